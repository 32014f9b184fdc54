"""A process that does one job at a time for the server, and ends when the server does, however that happens."""

import gc
import os
import pickle
import sys
from contextlib import suppress
from itertools import count
from queue import SimpleQueue
from threading import Thread
from typing import BinaryIO

from solutionbook.resources import PROBLEMS
from solutionbook.web.answering import answer
from solutionbook.web.messages import LENGTH_BYTES, Job, framed

FULL_COLLECTION = 100  # jobs
MOST_MEMORY = 2 * 1024**3


def main() -> None:
    _cap_memory()
    source, sink = _take_pipes()
    waiting: SimpleQueue[Job] = SimpleQueue()
    Thread(target=_listen, args=(source, waiting), daemon=True).start()
    _warm_up()
    reply = None  # says that we are ready
    for replies in count(1):
        try:
            sink.write(framed(reply))
            sink.flush()
        except OSError:
            os._exit(0)
        gc.collect(0 if replies % FULL_COLLECTION else 2)  # between jobs, so that it seldom falls due within one
        reply = answer(waiting.get())


def _cap_memory() -> None:
    """So that a runaway problem is refused before the computer swaps. Address space that is only reserved is free."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
        if soft == resource.RLIM_INFINITY or soft > MOST_MEMORY:
            with suppress(ValueError, OSError):  # macOS may refuse
                resource.setrlimit(resource.RLIMIT_DATA, (MOST_MEMORY, hard))


def _take_pipes() -> tuple[BinaryIO, BinaryIO]:
    """Away from the standard streams, where a stray `print` would spoil a reply."""
    source, sink = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    return source, sink


def _listen(source: BinaryIO, waiting: SimpleQueue[Job]) -> None:
    """In a thread, so that the end of the pipe is noticed in the middle of a long job too."""
    try:
        while length := source.read(LENGTH_BYTES):
            waiting.put(pickle.loads(source.read(int.from_bytes(length))))
    finally:
        os._exit(0)


def _warm_up() -> None:
    gc.set_threshold(1_000_000, 20, 20)  # a trace is many small objects, none of them dead before the job ends
    text = (PROBLEMS / "two-spans.yaml").read_text("utf-8")
    for name in ("methods", "drawing", "solution"):
        answer(Job(name, text))
    gc.collect()
    gc.freeze()


if __name__ == "__main__":
    main()
