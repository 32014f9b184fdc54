"""Kani's cycles as a linear recurrence in floats: how many are needed, their limit, and any cycle far ahead.

The sums S satisfy S = M + W·S, where W holds each contribution's factor times its weight. A cycle is one Gauss-Seidel
sweep of these equations, so it multiplies the distance from the limit by a fixed matrix.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from solutionbook.algebra import Value, total
from solutionbook.methods.displacements.kani.sums import ContributionSum
from solutionbook.methods.shared.iteration.table_scale import TableScale, coefficients_of, value_of
from solutionbook.records import record
from solutionbook.trace import Expr, Quantity, expr
from solutionbook.trace.functions import Solved, System
from solutionbook.trace.tree import Lookup

Array = NDArray[np.float64]
ONE_BY_ONE = 200  # cycles; further on, the count grows by a fiftieth at a time
MOST_CYCLES = 10**12
NEAR = 1 / 3  # of the tolerance, since an end moment adds up several contributions


class Recurrence:
    def __init__(self, sums: Sequence[ContributionSum], number: Callable[[Expr], float]) -> None:
        """`number` gives the factors and weights."""
        source = {key: (j, output.factor) for j, each in enumerate(sums) for key, output in each.outputs.items()}
        self._identity = np.eye(len(sums))
        self._weights = np.zeros_like(self._identity)
        for i, each in enumerate(sums):
            for weight, key in each.inputs:
                j, factor = source[key]
                self._weights[i, j] += number(weight) * number(factor)
        self._cycle = np.linalg.solve(self._identity - np.tril(self._weights), np.triu(self._weights))
        self._largest_factors = np.array([[max(abs(number(o.factor)) for o in each.outputs.values())] for each in sums])

    def limit(self, moments: Array) -> Array:
        return np.asarray(np.linalg.solve(self._identity - self._weights, moments), float)

    def after(self, cycles: int, sums: Array, moments: Array) -> Array:
        """The sums this many cycles after `sums`."""
        limit = self.limit(moments)
        return np.asarray(limit + np.linalg.matrix_power(self._cycle, cycles) @ (sums - limit), float)

    def cycles_needed(self, moments: Sequence[Value], scale: TableScale, settled: bool) -> int:
        """Until no contribution changes by the tolerance; and if `settled`, until none is that far from its limit."""
        parts = [coefficients_of(moment) for moment in moments]
        in_tolerances = [[part.get(unit, 0) / float(size) for unit, size in scale.tolerances.items()] for part in parts]
        error = -self.limit(np.array(in_tolerances))
        count = 0
        while count < MOST_CYCLES:
            before, error = error, self._cycle @ error
            count += 1
            near = not settled or self._largest_contribution(error) < NEAR
            if near and self._largest_contribution(error - before) < 1:
                break
            if count > ONE_BY_ONE:
                error = np.linalg.matrix_power(self._cycle, count // 50) @ error
                count += count // 50
        return count

    def history(self, cycles: int, moments: Array) -> Iterator[Array]:
        """The sums before the first cycle, and after each."""
        limit = self.limit(moments)
        error = -limit
        for _ in range(cycles + 1):
            yield limit + error
            error = self._cycle @ error

    def _largest_contribution(self, sums: Array) -> float:
        return float(np.abs(self._largest_factors * sums).max())


def limit_of_sums(sums: Sequence[ContributionSum]) -> list[Expr]:
    """The sums that a further cycle leaves unchanged."""
    source = {key: (j, output.factor) for j, each in enumerate(sums) for key, output in each.outputs.items()}
    rows = []
    for i, each in enumerate(sums):
        row = {i: expr(1)}
        for weight, key in each.inputs:
            j, factor = source[key]
            row[j] = row.get(j, 0) - weight * factor
        rows.append(row)
    system = System(tuple(rows), tuple(each.moment for each in sums))
    return [Solved(system, i) for i in range(len(sums))]


@record(eq=False)
class SkippedCycles:
    """From the sums of one cycle to those of a later one, so that a slow iteration costs no more than a quick one."""

    sums: Sequence[ContributionSum]
    before: Sequence[Quantity]  # their sizes in the last cycle that was worked
    cycles: int

    @cached_property
    def entries(self) -> tuple[Expr, ...]:
        """Every quantity that the later sums depend on."""
        moments = [each.moment for each in self.sums]
        factors = [output.factor for each in self.sums for output in each.outputs.values()]
        weights = [leaf for each in self.sums for weight, _ in each.inputs for leaf in weight.leaves()]
        return tuple(dict.fromkeys([*moments, *self.before, *factors, *weights]))

    @cached_property
    def values(self) -> list[Value]:
        """The later sums. In a problem in letters, each product of letters is a column of its own."""
        starts = [*self.before, *(each.moment for each in self.sums)]
        parts = [coefficients_of(start.value) for start in starts]
        units = list(dict.fromkeys(unit for part in parts for unit in part))
        before, moments = np.split(np.array([[part.get(unit, 0) for unit in units] for part in parts]), 2)
        recurrence = Recurrence(self.sums, lambda each: each.value.number())
        return [
            total(Value(Fraction(size), exact=False) * value_of(unit) for unit, size in zip(units, row, strict=True))
            for row in recurrence.after(self.cycles, before, moments).tolist()
        ]

    @cached_property
    def _estimates(self) -> dict[Lookup, list[float]]:
        return {}

    def estimate(self, lookup: Lookup) -> list[float]:
        """The later sums from other inputs. The last lookup's are remembered, since each sum asks in turn."""
        if lookup not in self._estimates:
            before = np.array([lookup(each, 0) for each in self.before])
            moments = np.array([lookup(each.moment, 0) for each in self.sums])
            try:
                with np.errstate(all="ignore"):
                    recurrence = Recurrence(self.sums, lambda each: each.estimate(lookup, 0))
                    later = recurrence.after(self.cycles, before, moments).tolist()
            except np.linalg.LinAlgError as error:
                raise ZeroDivisionError from error
            self._estimates.clear()
            self._estimates[lookup] = later
        return self._estimates[lookup]


@record(eq=False)
class SumAfterSkip(Expr):
    """One joint's or storey's sum in the first cycle after those that are skipped."""

    skipped: SkippedCycles
    index: int
    by_hand = False

    @property
    def children(self) -> tuple[Expr, ...]:
        return self.skipped.entries

    def evaluate(self) -> Value:
        return self.skipped.values[self.index]

    def estimate(self, lookup: Lookup, x: float) -> float:
        return self.skipped.estimate(lookup)[self.index]
