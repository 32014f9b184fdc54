"""Where a book's work runs: in this process, on this computer's cores, or on a Dask cluster."""

import os
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any, TypeVar

from solutionbook.problem.errors import InputError

T = TypeVar("T")
Workers = tuple[Executor, int]  # and how many tasks to keep in its hands

CONNECT_SECONDS = 10


class Immediate(Executor):
    def submit(self, fn: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        future: Future[T] = Future()
        future.set_result(fn(*args, **kwargs))
        return future


def workers(jobs: int | None = None, scheduler: str | None = None) -> AbstractContextManager[Workers]:
    # A book is shared out by problems. Typst's own threads would only take cores that `jobs` did not give it.
    os.environ.setdefault("RAYON_NUM_THREADS", "1")
    if scheduler:
        from solutionbook.book.running.cluster import connected

        return connected(scheduler, CONNECT_SECONDS)
    jobs = jobs or (len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()) or 1
    return nullcontext((Immediate(), 1)) if jobs == 1 else _processes(jobs)


@contextmanager
def _processes(jobs: int) -> Iterator[Workers]:
    from solutionbook.book.running.processes import Processes

    most = min(jobs, 61) if os.name == "nt" else jobs
    pool = Processes(most)
    try:
        yield pool, 3 * most
    except BrokenExecutor:
        mend = "Run it again, with fewer `--jobs`: what was finished is in the cache."
        raise InputError("A worker process was stopped, perhaps for lack of memory.", mend=mend) from None
    finally:
        pool.shutdown(cancel_futures=True)
