"""Listen on this computer alone, until Ctrl-C."""

import asyncio
import errno
import os
import socket
from collections.abc import Callable
from pathlib import Path

from aiohttp import web

from solutionbook.problem.errors import InputError
from solutionbook.web.guard import ADDRESS
from solutionbook.web.pool import Pool
from solutionbook.web.routes import application

JOB_SECONDS = 60.0


def serve(file: Path | None, port: int, ready: Callable[[str], None], seconds: float = JOB_SECONDS) -> None:
    """`ready` is given the page's address once it can be opened. Port 0 is any free one."""
    with _listening(port) as listener:
        asyncio.run(_run(listener, file, ready, seconds))


def _listening(port: int) -> socket.socket:
    try:
        return socket.create_server((ADDRESS, port))
    except OSError as error:
        another = f"another with `--port {port + 1 if 1024 <= port < 65535 else 8000}`."
        if error.errno == errno.EADDRINUSE:
            mend = f"If solutionbook is running there, open http://{ADDRESS}:{port}/. Otherwise choose {another}"
            raise InputError(f"Port {port} is already in use.", mend=mend) from None
        reason = os.strerror(error.errno or 0)
        raise InputError(f"Port {port} cannot be used ({reason}).", mend=f"Choose {another}") from None


async def _run(listener: socket.socket, file: Path | None, ready: Callable[[str], None], seconds: float) -> None:
    port, pool = listener.getsockname()[1], Pool(seconds)
    # A handler is cancelled when the page drops its request, which is how the pool learns that a job is stale.
    runner = web.AppRunner(
        application(pool, port, file),
        handler_cancellation=True,
        auto_decompress=False,
        access_log=None,
        shutdown_timeout=0.1,
    )
    await runner.setup()
    try:
        pool.start()
        await web.SockSite(runner, listener).start()
        ready(f"http://{ADDRESS}:{port}/")
        await asyncio.Event().wait()
    finally:
        await runner.cleanup()
        await pool.close()
