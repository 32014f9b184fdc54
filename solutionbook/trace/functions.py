"""Formula nodes beyond arithmetic: calculus along a member, roots, extremes and linear solves."""

from __future__ import annotations

from functools import cached_property
from math import sqrt
from typing import ClassVar

from solutionbook.algebra import Sample, Value, calculus, linear
from solutionbook.algebra.inverses import Function, inverse, inverse_of_float
from solutionbook.records import record
from solutionbook.trace.tree import Expr, Lookup, Unary

# Four-point Gauss quadrature is exact to the seventh degree, which only a curved load goes past.
_GAUSS = tuple(
    (0.5 + side * sqrt(3 / 7 + spread * 2 / 7 * sqrt(6 / 5)) / 2, (18 - spread * sqrt(30)) / 72)
    for spread in (-1, 1)
    for side in (-1, 1)
)


@record(eq=False)
class Sqrt(Unary):
    sample: Sample | None = None

    def evaluate(self) -> Value:
        return self.body.value.sqrt(self.sample)

    def estimate(self, lookup: Lookup, x: float) -> float:
        return sqrt(abs(self.body.estimate(lookup, x)))


@record(eq=False)
class InverseOf(Unary):
    """`asin` or `asinh`."""

    function: Function
    sample: Sample | None = None

    def evaluate(self) -> Value:
        return inverse(self.function, self.body.value, self.sample)

    def estimate(self, lookup: Lookup, x: float) -> float:
        return inverse_of_float(self.function, self.body.estimate(lookup, x))


@record(eq=False)
class Abs(Unary):
    sample: Sample | None = None

    def evaluate(self) -> Value:
        return -self.body.value if self.body.value.number(self.sample) < 0 else self.body.value

    def estimate(self, lookup: Lookup, x: float) -> float:
        return abs(self.body.estimate(lookup, x))


class Brackets(Unary):
    """Keeps a sum or a product together on the page."""

    def evaluate(self) -> Value:
        return self.body.value

    def estimate(self, lookup: Lookup, x: float) -> float:
        return self.body.estimate(lookup, x)


@record(eq=False)
class Macaulay(Unary):
    """⟨x − a⟩ⁿ, which is zero where x < a. It is no polynomial, so it is only for show."""

    power: int


class Applied(Unary):
    """A function that prints as its upright name and its argument: sin θ. Each subclass gives the value."""

    word: ClassVar[str]


class Sigma(Unary):
    """Σ in a general formula."""


@record(eq=False)
class Integral(Unary):
    """Over x. Without limits it is part of a general formula."""

    lower: Expr | None = None
    upper: Expr | None = None
    differential: ClassVar[str] = ""  # for a subclass that is over something else

    @property
    def children(self) -> tuple[Expr, ...]:
        return tuple(child for child in (self.body, self.lower, self.upper) if child)

    def evaluate(self) -> Value:
        assert self.lower and self.upper
        return calculus.integral(self.body.value, self.lower.value, self.upper.value)

    def estimate(self, lookup: Lookup, x: float) -> float:
        assert self.lower and self.upper
        lower = self.lower.estimate(lookup, x)
        span = self.upper.estimate(lookup, x) - lower
        return span * sum(weight * self.body.estimate(lookup, lower + span * share) for share, weight in self._rule)

    @cached_property
    def _rule(self) -> tuple[tuple[float, float], ...]:
        """Gauss's points and weights, enough of them to be exact."""
        degree = max((calculus.split_variable(letters)[0] for letters, _ in self.body.value.terms), default=0)
        if degree < 2 * len(_GAUSS):
            return _GAUSS
        from numpy.polynomial.legendre import leggauss

        points, weights = leggauss(degree // 2 + 1)
        return tuple(zip(((points + 1) / 2).tolist(), (weights / 2).tolist(), strict=True))


@record(eq=False)
class At(Unary):
    """A function of x at one position. It prints with the position in place of x."""

    position: Expr

    @property
    def children(self) -> tuple[Expr, ...]:
        return self.body, self.position

    def evaluate(self) -> Value:
        return calculus.at(self.body.value, self.position.value)

    def estimate(self, lookup: Lookup, x: float) -> float:
        return self.body.estimate(lookup, self.position.estimate(lookup, x))


@record(eq=False)
class Between(Unary):
    """An antiderivative between its limits. It prints in square brackets."""

    lower: Expr
    upper: Expr

    @property
    def children(self) -> tuple[Expr, ...]:
        return self.body, self.lower, self.upper

    def evaluate(self) -> Value:
        return calculus.at(self.body.value, self.upper.value) - calculus.at(self.body.value, self.lower.value)

    def estimate(self, lookup: Lookup, x: float) -> float:
        upper, lower = (self.body.estimate(lookup, limit.estimate(lookup, x)) for limit in (self.upper, self.lower))
        return upper - lower


@record(eq=False)
class Root(Unary):
    """Where a function of x is zero. `found` comes from `calculus.root_near`, and `guess` is its float."""

    found: Value
    guess: float

    def evaluate(self) -> Value:
        return self.found

    def estimate(self, lookup: Lookup, x: float) -> float:
        here, step = self.guess, 1e-6 * (abs(self.guess) or 1)
        for _ in range(12):
            height = self.body.estimate(lookup, here)
            rise = self.body.estimate(lookup, here + step) - height
            if not rise or abs(height) < 1e-7 * abs(rise):
                break
            here -= height * step / rise
        return here


@record(eq=False)
class Extreme(Expr):
    """`max` or `min` of several values."""

    choices: tuple[Expr, ...]
    largest: bool = True
    sample: Sample | None = None

    @property
    def children(self) -> tuple[Expr, ...]:
        return self.choices

    def evaluate(self) -> Value:
        pick = max if self.largest else min
        return pick((choice.value for choice in self.choices), key=lambda value: value.number(self.sample))

    def estimate(self, lookup: Lookup, x: float) -> float:
        return (max if self.largest else min)(choice.estimate(lookup, x) for choice in self.choices)


@record(eq=False)
class System:
    """Equations too many to solve on the page. The rows are sparse, and map a column to its coefficient."""

    rows: tuple[dict[int, Expr], ...]
    right: tuple[Expr, ...]

    @cached_property
    def entries(self) -> tuple[Expr, ...]:
        return (*(entry for row in self.rows for entry in row.values()), *self.right)

    @cached_property
    def solution(self) -> list[Value]:
        rows = [{j: entry.value for j, entry in row.items()} for row in self.rows]
        return linear.solve_sparse(rows, [entry.value for entry in self.right])

    @cached_property
    def _last(self) -> list[tuple[Lookup, list[float]]]:
        return []

    def estimate(self, lookup: Lookup) -> list[float]:
        """Remembered for the last lookup, so a lookup whose numbers change must be a new object."""
        if not self._last or self._last[0][0] is not lookup:
            import numpy

            matrix = numpy.zeros((len(self.right),) * 2)
            for i, row in enumerate(self.rows):
                for j, entry in row.items():
                    matrix[i, j] = entry.estimate(lookup, 0)
            try:
                found = numpy.linalg.solve(matrix, [entry.estimate(lookup, 0) for entry in self.right]).tolist()
            except numpy.linalg.LinAlgError as error:
                raise ZeroDivisionError from error
            self._last[:] = [(lookup, found)]
        return self._last[0][1]


@record(eq=False)
class Solved(Expr):
    system: System
    index: int

    @property
    def children(self) -> tuple[Expr, ...]:
        return self.system.entries

    def evaluate(self) -> Value:
        return self.system.solution[self.index]

    def estimate(self, lookup: Lookup, x: float) -> float:
        return self.system.estimate(lookup)[self.index]
