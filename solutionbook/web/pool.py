"""Warm worker processes. Unlike a thread, or a process of `concurrent.futures`, one can be stopped in mid-job."""

import asyncio
import os
import pickle
import subprocess
import sys
from asyncio.subprocess import PIPE, Process
from collections.abc import Coroutine
from contextlib import suppress
from typing import Any, TypeVar

from solutionbook.web.messages import LENGTH_BYTES, Job, Reply, error_reply, framed

FEWEST = 2  # the drawing and the solution are made side by side
MOST = 6
PATIENCE = 0.5  # seconds that a job waits for a worker before another is started
GRACE = 1.5  # seconds left to a job that nobody awaits: most end by themselves, and their worker stays warm
ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "RAYON_NUM_THREADS": "1"}  # each more counts against a worker's memory

T = TypeVar("T")
_GONE = (asyncio.IncompleteReadError, OSError)


class Pool:
    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._workers: set[Process] = set()
        self._idle: asyncio.LifoQueue[Process] = asyncio.LifoQueue()  # the last one used has the fullest caches
        self._tasks: set[asyncio.Task[Any]] = set()
        self._starting = 0
        self._closed = False

    def start(self) -> None:
        while not self._closed and len(self._workers) + self._starting < FEWEST:
            self._add()

    async def close(self) -> None:
        self._closed = True
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)
        await asyncio.gather(*map(_stop, self._workers))

    async def run(self, job: Job) -> Reply:
        try:
            async with asyncio.timeout(max(self._seconds, 30)):
                worker = await self._free()
        except TimeoutError:
            return error_reply(503, "Too many problems are being solved at once.", "Try again in a moment.")
        task = self._in_background(self._ask(worker, job))
        try:
            return await asyncio.shield(task)
        except asyncio.CancelledError:
            asyncio.get_running_loop().call_later(GRACE, task.cancel)
            raise

    async def _free(self) -> Process:
        while True:
            with suppress(TimeoutError):
                async with asyncio.timeout(PATIENCE):
                    return await self._idle.get()
            if not self._starting and len(self._workers) < MOST:
                self._add()

    async def _ask(self, worker: Process, job: Job) -> Reply:
        assert worker.stdin
        reply = None
        try:
            async with asyncio.timeout(self._seconds):
                worker.stdin.write(framed(job))
                reply = await _reply(worker)
            return reply
        except TimeoutError:
            mend = "Try another method or a smaller structure. `solutionbook solve` has no time limit."
            return error_reply(504, f"This takes longer than the page allows ({self._seconds:g} s).", mend)
        except _GONE:
            return error_reply(500, "The solver stopped unexpectedly.", "Try again, or try a smaller structure.")
        finally:
            if reply:
                self._idle.put_nowait(worker)
            else:
                await _stop(worker)
                self._workers.discard(worker)
                self.start()

    def _add(self) -> None:
        self._starting += 1
        self._in_background(self._warm())

    async def _warm(self) -> None:
        worker = None
        try:
            worker = await _spawn()
            with suppress(*_GONE):  # one that cannot start fails its first job, rather than be started for ever
                await _reply(worker)
            self._idle.put_nowait(worker)
        finally:
            self._starting -= 1
            if worker:
                self._workers.add(worker)

    def _in_background(self, work: Coroutine[Any, Any, T]) -> asyncio.Task[T]:
        task = asyncio.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
        return task


async def _spawn() -> Process:
    """A new interpreter on every system, with our module path, and out of reach of the terminal's Ctrl-C."""
    return await asyncio.create_subprocess_exec(
        *(sys.executable, "-P", "-m", "solutionbook.web.worker"),
        stdin=PIPE,
        stdout=PIPE,
        env={**ONE_THREAD, **os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
        start_new_session=os.name == "posix",
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )


async def _reply(worker: Process) -> Reply:
    assert worker.stdout
    length = int.from_bytes(await worker.stdout.readexactly(LENGTH_BYTES))
    reply: Reply = pickle.loads(await worker.stdout.readexactly(length))
    return reply


async def _stop(worker: Process) -> None:
    assert worker.stdin
    with suppress(ProcessLookupError):
        worker.kill()
    worker.stdin.close()
    await worker.communicate()
