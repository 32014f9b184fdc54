"""Sparse exact linear algebra. A row maps the names of unknowns to their coefficients."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Generic, TypeVar

from solutionbook.algebra.refinement import refined_solution
from solutionbook.algebra.value import ONE, ZERO, Value, total

K = TypeVar("K", bound=Hashable)
MOST_EXACT_STEPS = 10_000  # of elimination. The fractions of a longer one are too big to keep anyway


class Singular(ArithmeticError):
    """The equations do not fix every unknown."""


class Echelon(Generic[K]):
    """Rows taken one at a time, each reduced by those before it. Keys in `passive` are never pivots."""

    def __init__(self, rows: Iterable[Mapping[K, Value]] = (), passive: Iterable[K] = ()) -> None:
        self.rows: dict[K, dict[K, Value]] = {}  # pivot -> the rest of its row, scaled so that the pivot is one
        self.passive = set(passive)
        self._order: dict[K, int] = {}
        for row in rows:
            self.add(row)

    def reduced(self, row: Mapping[K, Value]) -> dict[K, Value]:
        rest = {key: size for key, size in row.items() if size}
        while pivots := [key for key in rest if key in self.rows]:
            pivot = min(pivots, key=self._order.__getitem__)
            scale = -rest.pop(pivot)
            for key, size in self.rows[pivot].items():
                if result := rest.get(key, ZERO) + scale * size:
                    rest[key] = result
                else:
                    rest.pop(key, None)
        return rest

    def add(self, row: Mapping[K, Value]) -> bool:
        """Whether the row was independent of the others."""
        rest = self.reduced(row)
        choices = [key for key in rest if key not in self.passive]
        if not choices:
            return False
        pivot = min(choices, key=lambda key: self._awkwardness(rest[key]))
        scale = rest.pop(pivot).inverse()
        self._order[pivot] = len(self.rows)
        self.rows[pivot] = {key: size * scale for key, size in rest.items()}
        return True

    def _awkwardness(self, pivot: Value) -> tuple[int, float]:
        return len(pivot.terms) + len(pivot.denominator), 0

    def completed(self, free: Mapping[K, Value]) -> dict[K, Value]:
        """The solution of `row · unknowns = 0` with these values for the keys that are not pivots; others are zero."""
        values = {key: size for key, size in free.items() if size}
        for pivot, row in reversed(self.rows.items()):
            if size := total(size * values[key] for key, size in row.items() if key in values):
                values[pivot] = -size
        return values


class _Steady(Echelon[int]):
    """Of the pivots with the fewest letters it takes the largest, since a long solve may go on in decimals."""

    def _awkwardness(self, pivot: Value) -> tuple[int, float]:
        return len({letters for letters, _ in pivot.terms}) + len(pivot.denominator), -abs(pivot.number())


def null_space(rows: Iterable[Mapping[K, Value]], unknowns: Iterable[K]) -> list[dict[K, Value]]:
    echelon = Echelon(rows)
    return [echelon.completed({key: ONE}) for key in unknowns if key not in echelon.rows]


def solve(matrix: Sequence[Sequence[Value]], right: Sequence[Value]) -> list[Value]:
    return solve_sparse([{j: size for j, size in enumerate(row) if size} for row in matrix], right)


def solve_sparse(rows: Sequence[Mapping[int, Value]], right: Sequence[Value]) -> list[Value]:
    count = len(right)
    effort = sum((i - min(row, default=i)) ** 2 for i, row in enumerate(rows))
    if effort > MOST_EXACT_STEPS and (found := refined_solution(rows, right)):
        return found
    echelon = _Steady(({**row, count: size} for row, size in zip(rows, right, strict=True)), passive=[count])
    if len(echelon.rows) < count:
        raise Singular
    values = echelon.completed({count: -ONE})
    return [values.get(index, ZERO) for index in range(count)]
