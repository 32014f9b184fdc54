"""A Dask cluster as an executor. Dask would wait for ever for one that is lost, so a thread keeps watch on it."""

import logging
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager, suppress
from functools import partial
from threading import Event, RLock, Thread
from typing import Any, TypeVar

from solutionbook.book.running.parcels import another_version, packed, running_version
from solutionbook.problem.errors import InputError

T = TypeVar("T")

SILENT_SECONDS = 15.0  # before the scheduler or the workers count as lost; time enough for Dask to restart a worker
WATCH_SECONDS = 0.5
CLOSE_SECONDS = 2
TASKS_A_THREAD = 4
RESUME = "Then run this again: what was finished is in the cache, unless you gave `--no-cache`."


@contextmanager
def connected(address: str, timeout: float) -> Iterator[tuple[Executor, int]]:
    """The executor, and how many tasks to keep in its hands."""
    try:
        from distributed import Client
    except ImportError:
        mend = "Install it with `pip install 'solutionbook[dask]'`, here and on each worker."
        raise InputError("`--scheduler` needs Dask, which is missing.", mend=mend) from None
    with _without_dasks_log():
        try:
            client = Client(address, timeout=timeout, set_as_default=False)
        except (OSError, ValueError, RuntimeError):
            mend = "Give the address that `dask scheduler` printed when it started."
            raise InputError(f"No Dask scheduler answers at {address}.", mend=mend) from None
        cluster = Cluster(client, address)
        try:
            yield cluster, TASKS_A_THREAD * cluster.start()
        finally:
            cluster.close()


@contextmanager
def _without_dasks_log() -> Iterator[None]:
    """Dask logs a traceback for each connection that breaks. We give the cause once, in words."""
    levels = {logger: logger.level for logger in map(logging.getLogger, ("distributed", "distributed.client"))}
    for logger in levels:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for logger, level in levels.items():
            logger.setLevel(level)


class Cluster(Executor):
    """Once the cluster is lost, every task that is unfinished or new fails with the cause."""

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._dask = client.get_executor(pure=False)
        self._lock, self._closed = RLock(), Event()
        self._unfinished: set[Future[Any]] = set()
        self._loss: InputError | None = None

    def start(self) -> int:
        """Check the workers, begin the watch, and return their number of threads."""
        workers = self._workers()
        if not workers:
            raise InputError("The Dask cluster has no workers.", mend="Start some with `dask worker ADDRESS`.")
        self._require_same_version()
        Thread(target=self._watch, daemon=True).start()
        return sum(worker["nthreads"] for worker in workers.values())

    def submit(self, fn: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        parcel, future = packed(partial(fn, *args, **kwargs)), Future[T]()
        with self._lock:
            if self._loss:
                future.set_exception(self._loss)
                return future
            self._unfinished.add(future)
        try:
            self._dask.submit(parcel).add_done_callback(partial(self._settle, future))
        except Exception:  # a closed client raises a bare `Exception` in some versions of Dask
            if self._client.status == "running":
                raise
            self._lose(self._scheduler_lost())
        return future

    def close(self) -> None:
        self._closed.set()
        with suppress(OSError):  # a scheduler that is lost cannot be told
            self._client.close(timeout=CLOSE_SECONDS)

    def _require_same_version(self) -> None:
        """Or the cache would hold another version's work under this one's name."""
        try:
            versions = self._client.run(running_version, callback_timeout=4 * SILENT_SECONDS)
        except (ImportError, AttributeError):
            raise another_version() from None
        except OSError:
            self._workers()  # raises if the scheduler is at fault
            raise InputError("A Dask worker does not answer.", mend="Restart it, and run this again.") from None
        if set(versions.values()) - {running_version()}:
            raise another_version()

    def _settle(self, future: Future[T], remote: Future[T]) -> None:
        """Pass on what became of a task."""
        from distributed import KilledWorker

        if remote.cancelled():  # as Dask does with every task when its connection breaks
            self._lose(self._scheduler_lost())
            return
        error = remote.exception()
        if isinstance(error, KilledWorker):
            fault = "Each Dask worker that took one of the tasks was stopped, perhaps for lack of memory."
            error = InputError(fault, mend=f"Give the workers more. {RESUME}")
        with self._lock:
            if future not in self._unfinished:
                return
            self._unfinished.remove(future)
            if error:
                future.set_exception(error)
            else:
                future.set_result(remote.result())

    def _watch(self) -> None:
        heartbeats: set[float] = set()
        heard = time.monotonic()
        while not self._closed.wait(WATCH_SECONDS):
            try:
                latest = {worker["last_seen"] for worker in self._workers().values()}
            except InputError as loss:
                self._lose(loss)
                return
            if latest - heartbeats:
                heartbeats, heard = latest, time.monotonic()
            elif time.monotonic() - heard > SILENT_SECONDS:
                fault = f"Every Dask worker at {self._address} was lost: none answered for {SILENT_SECONDS:g} seconds."
                self._lose(InputError(fault, mend=f"Start some with `dask worker {self._address}`. {RESUME}"))
                return

    def _workers(self) -> dict[str, dict[str, Any]]:
        try:
            return dict(self._client.sync(self._client.scheduler.identity, callback_timeout=SILENT_SECONDS)["workers"])
        except Exception:  # a timeout, a broken connection, or whatever a client raises as it closes itself
            raise self._scheduler_lost() from None

    def _scheduler_lost(self) -> InputError:
        fault = f"The connection to the Dask scheduler at {self._address} was lost."
        return InputError(fault, mend=f"Start the scheduler again, or mend the network. {RESUME}")

    def _lose(self, loss: InputError) -> None:
        with self._lock:
            self._loss = self._loss or loss
            while self._unfinished:
                self._unfinished.pop().set_exception(self._loss)
