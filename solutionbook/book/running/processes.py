"""Worker processes on this computer, which leave Ctrl-C to the main process and never outlive it."""

import atexit
import gc
import os
import signal
import threading
from collections.abc import Callable
from concurrent.futures import Future, ProcessPoolExecutor
from multiprocessing import get_context, parent_process
from typing import Any, TypeVar

from solutionbook.book.running.interrupts import uninterrupted

T = TypeVar("T")


class Processes(ProcessPoolExecutor):
    def __init__(self, count: int) -> None:
        # Not forked: a copy of a process that has used Typst waits for ever on threads that it does not have.
        super().__init__(count, get_context("spawn"), _start_worker, (gc.get_threshold(),))

    def submit(self, fn: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        """This may start a worker, which would print a traceback if Ctrl-C came while it was still importing."""
        with uninterrupted():
            return super().submit(fn, *args, **kwargs)


def _start_worker(thresholds: tuple[int, int, int]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(*thresholds)
    atexit.register(gc.freeze)  # spares the full collection at exit, which the main process would wait for
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := parent_process():
        parent.join()
        os._exit(1)
