"""Where a book's work runs: in this process, on this computer's cores, or on a Dask cluster."""

import os
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any, TypeVar

from solutionbook.book.running.cache import version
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
        return _cluster(scheduler)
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


@contextmanager
def _cluster(address: str) -> Iterator[Workers]:
    try:
        from distributed import Client
    except ImportError:
        mend = "Install it with `pip install 'solutionbook[dask]'`, here and on each worker."
        raise InputError("`--scheduler` needs Dask, which is missing.", mend=mend) from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError):
        mend = "Give the address that `dask scheduler` printed when it started."
        raise InputError(f"No Dask scheduler answers at {address}.", mend=mend) from None
    with client:
        _require_same_version(client)
        yield client.get_executor(pure=False), 4 * sum(client.nthreads().values())


def _require_same_version(client: Any) -> None:
    """Or the cache would hold another version's work under this one's name."""
    try:
        versions = set(client.run(version).values())
    except ImportError:
        versions = {""}
    if not versions:
        raise InputError("The Dask cluster has no workers.", mend="Start some with `dask worker ADDRESS`.")
    if versions != {version()}:
        raise InputError("The Dask workers lack this version of solutionbook.", mend="Install the same one on each.")
