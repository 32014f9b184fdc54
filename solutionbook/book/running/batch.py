"""Many tasks through an executor, each done once and remembered as soon as it is."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from threading import RLock
from typing import Protocol

from solutionbook.book.running.cache import Cache, Product
from solutionbook.book.running.executors import Immediate
from solutionbook.book.running.interrupts import uninterrupted

# From a label and the number of tasks, to the function that counts one off.
Progress = Callable[[str, int], AbstractContextManager[Callable[[], None]]]

# A Dask worker may have several threads, but neither matplotlib nor a Typst compiler can be shared between them.
_ONE_AT_A_TIME = RLock()


class Task(Protocol):
    """It is sent to another process, perhaps on another computer, so it carries all that it needs.

    It names a file by a string and never by a `Path`, which another system may be unable to unpickle.
    """

    def key(self) -> str: ...
    def __call__(self) -> Product: ...


def quietly(label: str, total: int) -> AbstractContextManager[Callable[[], None]]:
    return nullcontext(lambda: None)


@dataclass
class Batch:
    executor: Executor = field(default_factory=Immediate)
    in_hand: int = 1  # more tasks at once would only fill the memory
    cache: Cache | None = None
    progress: Progress = quietly
    done: Counter[str] = field(default_factory=Counter)  # by label
    recalled: Counter[str] = field(default_factory=Counter)

    def run(self, label: str, tasks: Sequence[Task]) -> list[Product]:
        return list(self.in_order(label, tasks))

    def in_order(self, label: str, tasks: Sequence[Task]) -> Iterator[Product]:
        """In the order of the tasks, whichever finished first. Only those that are early are held."""
        early: dict[int, Product] = {}
        due = 0
        for index, product in self.each(label, tasks):
            early[index] = product
            while due in early:
                yield early.pop(due)
                due += 1

    def each(self, label: str, tasks: Sequence[Task]) -> Iterator[tuple[int, Product]]:
        """Each task's index and product, as they finish."""
        alike: dict[str, list[int]] = {}
        for index, task in enumerate(tasks):
            alike.setdefault(task.key(), []).append(index)
        with self.progress(label, len(alike)) as advance:
            for key, product in self._products(label, {key: tasks[first] for key, (first, *_) in alike.items()}):
                advance()
                yield from ((index, product) for index in alike[key])

    def _products(self, label: str, tasks: dict[str, Task]) -> Iterator[tuple[str, Product]]:
        running: dict[Future[Product], str] = {}
        for key, task in tasks.items():
            if self.cache and (product := self.cache.get(key)):
                self.recalled[label] += 1
                yield key, product
                continue
            running[self.executor.submit(_perform, task)] = key
            if len(running) >= self.in_hand:
                yield from self._finished(label, running)
        while running:
            yield from self._finished(label, running)

    def _finished(self, label: str, running: dict[Future[Product], str]) -> Iterator[tuple[str, Product]]:
        done = wait(running, return_when=FIRST_COMPLETED).done
        # A failure ends the run, so whatever finished with it is kept first.
        for future in sorted(done, key=lambda future: future.exception() is not None):
            key, product = running.pop(future), future.result()
            self.done[label] += product.keep
            if self.cache and product.keep:
                with uninterrupted():  # or `zipfile` would raise an error of its own in place of Ctrl-C
                    self.cache.put(key, product)
            yield key, product


def _perform(task: Task) -> Product:
    with _ONE_AT_A_TIME:
        return task()
