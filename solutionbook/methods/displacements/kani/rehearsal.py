"""The cycles in floats: how many are needed, where they lead, and the leap over those that are not printed."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from solutionbook.algebra import Value, total
from solutionbook.methods.displacements.kani.stations import Station
from solutionbook.methods.shared.iteration.table_scale import TableScale, coefficients_of, value_of
from solutionbook.records import record
from solutionbook.trace import Expr, Quantity
from solutionbook.trace.tree import Lookup

Array = NDArray[np.float64]
ONE_BY_ONE = 200  # cycles; further on, the count grows by a fiftieth at a time
MOST_CYCLES = 10**12
NEAR = 1 / 3  # of the tolerance, since an end moment adds up several contributions


class Rehearsal:
    """The stations' sums after any number of cycles. `number` gives the factors and weights."""

    def __init__(self, stations: Sequence[Station], number: Callable[[Expr], float]) -> None:
        source = {key: (j, one.factor) for j, station in enumerate(stations) for key, one in station.outputs.items()}
        self.weights = np.zeros((len(stations),) * 2)
        for i, station in enumerate(stations):
            for weight, key in station.inputs:
                self.weights[i, source[key][0]] += number(weight) * number(source[key][1])
        self._unit = np.eye(len(stations))
        self._cycle = np.linalg.solve(self._unit - np.tril(self.weights), np.triu(self.weights))
        self._largest_factors = np.array([[max(abs(number(o.factor)) for o in s.outputs.values())] for s in stations])

    def limit(self, moments: Array) -> Array:
        return np.asarray(np.linalg.solve(self._unit - self.weights, moments), float)

    def after(self, cycles: int, sums: Array, moments: Array) -> Array:
        limit = self.limit(moments)
        return np.asarray(limit + np.linalg.matrix_power(self._cycle, cycles) @ (sums - limit), float)

    def cycles_needed(self, moments: Sequence[Value], scale: TableScale, settled: bool) -> int:
        """Until no contribution changes by the tolerance; and if `settled`, until none is that far from its limit."""
        parts = [coefficients_of(moment) for moment in moments]
        columns = [[part.get(unit, 0) / float(size) for unit, size in scale.tolerances.items()] for part in parts]
        left, count = -self.limit(np.array(columns)), 0
        while count < MOST_CYCLES:
            before, left, count = left, self._cycle @ left, count + 1
            change, distance = (np.abs(self._largest_factors * each).max() for each in (left - before, left))
            if change < 1 and (distance < NEAR or not settled):
                break
            if count > ONE_BY_ONE:
                left, count = np.linalg.matrix_power(self._cycle, count // 50) @ left, count + count // 50
        return count

    def history(self, cycles: int, moments: Array) -> Iterator[Array]:
        limit = self.limit(moments)
        left = -limit
        for _ in range(cycles + 1):
            yield limit + left
            left = self._cycle @ left


@record(eq=False)
class Leap:
    """From the sums of one cycle to those of a later one, so that a slow iteration costs no more than a quick one."""

    stations: Sequence[Station]
    sums: Sequence[Quantity]
    cycles: int

    @cached_property
    def entries(self) -> tuple[Expr, ...]:
        weights = [leaf for s in self.stations for weight, _ in s.inputs for leaf in weight.leaves()]
        factors = [one.factor for s in self.stations for one in s.outputs.values()]
        return tuple(dict.fromkeys([*(s.moment for s in self.stations), *self.sums, *factors, *weights]))

    @cached_property
    def values(self) -> list[Value]:
        parts = [coefficients_of(each.value) for each in (*self.sums, *(s.moment for s in self.stations))]
        units = list(dict.fromkeys(unit for part in parts for unit in part))
        sums, moments = np.split(np.array([[part.get(unit, 0) for unit in units] for part in parts]), 2)
        rows = Rehearsal(self.stations, lambda each: each.value.number()).after(self.cycles, sums, moments).tolist()
        return [
            total(Value(Fraction(size), exact=False) * value_of(unit) for unit, size in zip(units, row, strict=True))
            for row in rows
        ]

    @cached_property
    def _last(self) -> list[tuple[Lookup, list[float]]]:
        return []

    def estimate(self, lookup: Lookup) -> list[float]:
        """Remembered for the last lookup, as a linear solve is."""
        if not self._last or self._last[0][0] is not lookup:
            sums = np.array([lookup(each, 0) for each in self.sums])
            moments = np.array([lookup(station.moment, 0) for station in self.stations])
            try:
                with np.errstate(all="ignore"):
                    rehearsal = Rehearsal(self.stations, lambda each: each.estimate(lookup, 0))
                    self._last[:] = [(lookup, rehearsal.after(self.cycles, sums, moments).tolist())]
            except np.linalg.LinAlgError as error:
                raise ZeroDivisionError from error
        return self._last[0][1]


@record(eq=False)
class Landing(Expr):
    """One station's sum at the end of a leap."""

    leap: Leap
    index: int
    by_hand = False

    @property
    def children(self) -> tuple[Expr, ...]:
        return self.leap.entries

    def evaluate(self) -> Value:
        return self.leap.values[self.index]

    def estimate(self, lookup: Lookup, x: float) -> float:
        return self.leap.estimate(lookup)[self.index]
