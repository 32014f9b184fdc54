"""A line in floats, and the search over every position of a load on it. The search has no steps.

Between two positions at which some load passes a corner of the line, the effect is one polynomial in the position. So
its extremes lie at those positions, or where the polynomial is level.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from solutionbook.algebra.calculus import float_roots, value_at
from solutionbook.methods.influence.lines.line import Line
from solutionbook.problem.along import Side
from solutionbook.records import record
from solutionbook.trace.printing.numbers import floats

Array = NDArray[np.float64]

PAD = 1e-9  # as a share of the path: the width of an end node, on which a load may stand
SAME = 1e-9  # as a share of an effect


@record
class Placing:
    """A position of a row of loads, with its effect."""

    effect: float
    position: float  # of the first load, from the start of the line
    nearby: float  # a position beside it at which no load is on a corner, which says on which piece each load is
    corner: tuple[int, int] | None = None  # the break of the curve on which a load stands, and that load


class Curve:
    """Polynomials in the distance from the line's start. The first and last pieces are its two end nodes."""

    def __init__(self, breaks: Array, sizes: Array, after: float = 0) -> None:
        self.breaks, self.sizes = breaks, sizes
        self._table = np.vstack([np.zeros(sizes.shape[1]), sizes, np.zeros(sizes.shape[1])])
        self._table[-1, 0] = after

    @staticmethod
    def of(line: Line, corners: Sequence[float] = ()) -> Curve:
        """With breaks at these distances, or else at the line's own corners."""
        problem, number = line.problem, line.problem.number
        stops = [number(piece.stop - line.start) for piece in line.pieces]
        inner = np.array(corners or [0.0, *stops])
        polynomials = [floats(piece.height(problem.x + line.start), problem.sample) for piece in line.pieces]
        rows = [polynomials[int(np.searchsorted(stops, middle))] for middle in (inner[1:] + inner[:-1]) / 2]
        first = line.beyond.get(Side.BEFORE, line.pieces[0].first)
        last = line.beyond.get(Side.AFTER, line.pieces[-1].last)
        rows = [(number(first.value),), *rows, (number(last.value),)]
        breaks = np.concatenate([[-PAD * inner[-1]], inner, [(1 + PAD) * inner[-1]]])
        terms = max(4, *map(len, rows))  # a beam's lines are cubics, and an arch's are quartics
        return Curve(breaks, np.array([[*row, *[0.0] * (terms - len(row))] for row in rows], dtype=float))

    @property
    def length(self) -> float:
        return float(self.breaks[-2])

    def piece_at(self, xs: Array) -> NDArray[np.intp]:
        """From −1, before the curve, to one past its last piece."""
        return np.searchsorted(self.breaks, xs) - 1

    def heights(self, xs: Array) -> Array:
        rows, found = self._table[self.piece_at(xs) + 1], np.zeros(np.shape(xs))
        for power in reversed(range(rows.shape[-1])):
            found = found * xs + rows[..., power]
        return found

    @cached_property
    def summed(self) -> Curve:
        """The area up to each position."""
        sizes = np.column_stack([np.zeros(len(self.sizes)), self.sizes / np.arange(1, self.sizes.shape[1] + 1)])
        powers = np.arange(sizes.shape[1])
        first, last = ((sizes * ends[:, None] ** powers).sum(axis=1) for ends in (self.breaks[:-1], self.breaks[1:]))
        before = np.concatenate([[0.0], np.cumsum(last - first)])
        sizes[:, 0] = before[:-1] - first
        return Curve(self.breaks, sizes, after=float(before[-1]))

    def areas(self) -> tuple[float, float]:
        """Above its base, and below."""
        stops = self.breaks.tolist()
        for row, start, stop in zip(self.sizes.tolist()[1:-1], stops[1:-2], stops[2:-1], strict=True):
            samples = [value_at(row, start + (stop - start) * step / 8) for step in range(9)]
            if min(samples) < 0 < max(samples) or any(row[2:]):
                stops += float_roots(row, start, stop)
        parts = np.diff(self.summed.heights(np.sort(stops)))
        return float(parts[parts > 0].sum()), float(parts[parts < 0].sum())

    def worst(self, loads: Array, offsets: Array) -> tuple[Placing, Placing]:
        """Where these loads give the most, and the least. Of equal positions, the leftmost."""
        events = (self.breaks[:, None] - offsets).ravel()
        order = np.argsort(events)
        wide = np.flatnonzero(np.diff(events[order]) > PAD * self.length / 10)
        first, last = order[wide], order[wide + 1]
        middles, halves = (events[first] + events[last]) / 2, (events[last] - events[first]) / 2
        sizes = self._about(middles[:, None] + offsets).transpose(0, 2, 1) @ loads
        steps = np.column_stack([-halves, halves, _level_points(sizes, halves)])
        effects = np.zeros_like(steps)
        for power in reversed(range(sizes.shape[1])):
            effects = effects * steps + sizes[:, power, None]

        def best(sign: int) -> Placing:
            near_enough = sign * effects >= (sign * effects).max() - SAME * np.abs(effects).max()
            row, column = (int(index) for index in np.argwhere(near_enough)[0])
            corner = divmod(int((first, last)[column][row]), len(offsets)) if column < 2 else None
            return Placing(float(effects[row, column]), middles[row] + steps[row, column], middles[row], corner)

        return best(1), best(-1)

    def worst_covered(self, length: float) -> tuple[Placing, Placing]:
        """For a unit intensity over this length, whose effect is the difference of two sums of the area."""
        return self.summed.worst(np.array([-1.0, 1.0]), np.array([0.0, length]))

    def over(self, loads: Array, offsets: Array, corner: int, load: int, sign: int) -> Placing:
        """With one load on a break, on whichever side of it is worse."""
        position = float(self.breaks[corner] - offsets[load])
        sides = position + np.array([-0.5, 0.5]) * PAD * self.length
        effects = self.heights(sides[:, None] + offsets) @ loads
        side = int(np.argmax(sign * effects))
        return Placing(float(effects[side]), position, float(sides[side]), (corner, load))

    def _about(self, xs: Array) -> Array:
        """The polynomial at each position, in the distance from that position."""
        sizes = self._table[self.piece_at(xs) + 1]
        count = sizes.shape[-1]
        for done in range(count - 1):
            for power in reversed(range(done, count - 1)):
                sizes[..., power] += sizes[..., power + 1] * xs
        return sizes


def _level_points(sizes: Array, halves: Array) -> Array:
    """For each polynomial, where its slope is zero within ±half. Its left end fills the spare places."""
    slopes = sizes[:, 1:] * np.arange(1, sizes.shape[1])
    found = np.repeat(-halves[:, None], slopes.shape[1] - 1, axis=1)
    if slopes.shape[1] > 3:
        for row, (slope, half) in enumerate(zip(slopes.tolist(), halves.tolist(), strict=True)):
            roots = float_roots(slope, -half, half)
            found[row, : len(roots)] = roots
        return found
    c, b, a = slopes.T
    with np.errstate(all="ignore"):
        larger = -(b + np.copysign(np.sqrt(b * b - 4 * a * c), b)) / 2
        roots_found = np.column_stack([larger / a, c / larger])
        return np.where(np.abs(roots_found) < halves[:, None], roots_found, found)
