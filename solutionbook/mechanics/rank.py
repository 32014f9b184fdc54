"""Sparse elimination in floats, for questions of rank. Callers scale their rows so that entries are near one."""

from collections.abc import Hashable, Mapping
from heapq import heapify, heappop, heappush
from typing import Generic, TypeVar

K = TypeVar("K", bound=Hashable)
Triple = tuple[float, float, float]
NOISE = 1e-9  # a row with no larger entry is rounding error
NEGLIGIBLE = NOISE / 1e4  # an entry so small is dropped


class Elimination(Generic[K]):
    """Takes equations `row · unknowns = right` one at a time, and keeps those that are independent."""

    def __init__(self) -> None:
        self._order: dict[K, int] = {}
        self._rows: list[tuple[K, dict[K, float], float]] = []
        self.misfit = 0.0  # the most by which a dependent equation disagreed with the others

    @property
    def rank(self) -> int:
        return len(self._rows)

    def fixes(self, key: K) -> bool:
        return key in self._order

    def add(self, row: Mapping[K, float], right: float = 0.0) -> bool:
        """Keep the equation if it is independent of those before it, and say whether it was."""
        rest, right = self._reduced(row, right)
        if all(abs(size) < NOISE for size in rest.values()):
            self.misfit = max(self.misfit, abs(right))
            return False
        pivot = max(rest, key=lambda key: abs(rest[key]))
        scale = rest.pop(pivot)
        scaled = {key: size / scale for key, size in rest.items() if abs(size) > NEGLIGIBLE}
        self._order[pivot] = len(self._rows)
        self._rows.append((pivot, scaled, right / scale))
        return True

    def _reduced(self, row: Mapping[K, float], right: float) -> tuple[dict[K, float], float]:
        """What is left of an equation once the earlier pivots are eliminated from it, in their order."""
        rest = dict(row)
        waiting = [self._order[key] for key in rest if key in self._order]
        heapify(waiting)
        while waiting:
            pivot, earlier, its_right = self._rows[heappop(waiting)]
            scale = rest.pop(pivot)
            if abs(scale) < NEGLIGIBLE:
                continue
            right -= scale * its_right
            for key, size in earlier.items():
                if key not in rest and key in self._order:
                    heappush(waiting, self._order[key])
                rest[key] = rest.get(key, 0.0) - scale * size
        return rest, right

    def solution(self, free: Mapping[K, float] | None = None) -> dict[K, float]:
        """Unknowns that the equations leave free are zero unless they are given."""
        values = dict(free or {})
        for pivot, row, right in reversed(self._rows):
            values[pivot] = right - sum(size * values.get(key, 0.0) for key, size in row.items())
        return values


def cross(a: Triple, b: Triple) -> Triple:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def dot(a: Triple, b: Triple) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def between(start: Triple, end: Triple, scale: float = 1.0) -> Triple:
    return (end[0] - start[0]) / scale, (end[1] - start[1]) / scale, (end[2] - start[2]) / scale
