"""A bound on the work done in letters. It counts terms and not seconds, so every machine refuses the same problems."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

MOST_TERMS_HANDLED = 80_000  # a second or two
_left: ContextVar[list[int] | None] = ContextVar("left", default=None)


class TooLarge(ArithmeticError):
    """An expression in letters has outgrown anything that a page could hold."""


@contextmanager
def bounded_effort() -> Iterator[None]:
    token = _left.set([MOST_TERMS_HANDLED])
    try:
        yield
    finally:
        _left.reset(token)


def spend(terms: int) -> None:
    """Only long sums, and fractions over sums of letters, are charged: nothing else grows beyond bounds."""
    if left := _left.get():
        left[0] -= terms
        if left[0] < 0:
            raise TooLarge
