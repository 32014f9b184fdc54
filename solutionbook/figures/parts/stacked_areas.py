"""A diagram by parts: its positive areas stacked above the axis, and its negative ones below.

So no two areas overlap, and what is shaded is exactly what a table of the areas lists.
"""

from collections.abc import Sequence
from itertools import pairwise

from solutionbook.algebra import Value
from solutionbook.algebra.calculus import value_at
from solutionbook.problem.model import Problem
from solutionbook.records import record
from solutionbook.trace.drawings.curves import Band
from solutionbook.trace.printing.numbers import floats

STEPS = 16  # along a curved edge
THINNEST, ENLARGED = 6, 11  # points: a length of the diagram that is nowhere this tall is drawn that tall

Section = tuple[float, float, float]  # a position, and the ordinates there of an area's inner and outer edges


@record(eq=False)
class Bay:
    """The diagram between two neighbouring places where an area starts or stops."""

    start: float
    stop: float
    sections: dict[Band, list[Section]]  # of each area in it, at the same positions

    def reach(self, index: int) -> tuple[float, float]:
        """How far below and above the axis it reaches at one of those positions."""
        ordinates = [0.0, *(sections[index][2] for sections in self.sections.values())]
        return min(ordinates), max(ordinates)

    @property
    def extremes(self) -> tuple[float, float]:
        ordinates = [0.0, *(outer for sections in self.sections.values() for _, _, outer in sections)]
        return min(ordinates), max(ordinates)


class StackedAreas:
    """`tallest` is the height in points of the largest ordinate."""

    def __init__(self, problem: Problem, areas: Sequence[Band], tallest: float) -> None:
        self.problem = problem
        ends = {area: (self._place(area.start), self._place(area.stop)) for area in areas}
        places = sorted({place for pair in ends.values() for place in pair})
        self.bays = [
            self._bay(start, stop, [area for area, (low, high) in ends.items() if low <= start and stop <= high])
            for start, stop in pairwise(places)
        ]
        low = min((bay.extremes[0] for bay in self.bays), default=0)
        high = max((bay.extremes[1] for bay in self.bays), default=0)
        scale = min(tallest / max(high, -low), 1.5 * tallest / (high - low)) if high > low else 0
        self.scales = dict.fromkeys(self.bays, scale)  # points to a unit ordinate
        self.to_scale = True
        for run in self._runs({self._place(area.origin) for area in areas}):
            peak = max(abs(extreme) for bay in run for extreme in bay.extremes)
            if 0 < peak * scale < THINNEST:
                self.scales |= dict.fromkeys(run, ENLARGED / peak)
                self.to_scale = False

    @property
    def depth(self) -> float:
        """Of the lowest point below the axis, in points."""
        return max((-bay.extremes[0] * scale for bay, scale in self.scales.items()), default=0)

    def sections(self, area: Band) -> list[Section]:
        """From left to right, with the ordinates in points."""
        return [
            (x, inner * scale, outer * scale)
            for bay, scale in self.scales.items()
            for x, inner, outer in bay.sections.get(area, ())
        ]

    def scale_at(self, x: float) -> float:
        return next((scale for bay, scale in self.scales.items() if bay.start <= x <= bay.stop), 0)

    def reach_at(self, x: float) -> tuple[float, float]:
        """How many points below and above the axis the diagram reaches here."""
        reaches = [0.0]
        for bay, scale in self.scales.items():
            if bay.start - 1e-9 <= x <= bay.stop + 1e-9:
                reaches += [scale * section_at(sections, x)[1] for sections in bay.sections.values()]
        return min(reaches), max(reaches)

    def _place(self, x: Value) -> float:
        return float(f"{self.problem.number(x):.12g}")

    def _bay(self, start: float, stop: float, areas: Sequence[Band]) -> Bay:
        heights = {area: floats(area.edges[1] - area.edges[0], self.problem.sample) or (0.0,) for area in areas}
        steps = STEPS if any(len(height) > 2 for height in heights.values()) else 1
        places = [start + (stop - start) * step / steps for step in range(steps + 1)]
        stacks = {True: [0.0] * len(places), False: [0.0] * len(places)}  # above the axis, and below
        sections = {}
        for area, height in heights.items():
            origin = self.problem.number(area.origin)
            above = value_at(height, (start + stop) / 2 - origin) > 0
            outer = [inner + value_at(height, x - origin) for x, inner in zip(places, stacks[above], strict=True)]
            sections[area] = list(zip(places, stacks[above], outer, strict=True))
            stacks[above] = outer
        return Bay(start, stop, sections)

    def _runs(self, joints: set[float]) -> list[list[Bay]]:
        """The lengths that may have scales of their own: at a joint between them, the diagram jumps or is zero."""
        runs = [self.bays[:1]] if self.bays else []
        for before, bay in pairwise(self.bays):
            left, right = before.reach(-1), bay.reach(0)
            slack = 1e-9 * max(map(abs, (*before.extremes, *bay.extremes)))
            jumps = abs(left[0] - right[0]) + abs(left[1] - right[1]) > slack
            if bay.start in joints and (jumps or right[1] - right[0] <= slack):
                runs.append([])
            runs[-1].append(bay)
        return runs


def section_at(sections: Sequence[Section], x: float) -> tuple[float, float]:
    """The ordinates of an area's inner and outer edges, between those that were worked out."""
    for (left, *first), (right, *second) in pairwise(sections):
        if left < right and x <= right:
            share = (x - left) / (right - left)
            return first[0] + (second[0] - first[0]) * share, first[1] + (second[1] - first[1]) * share
    return sections[-1][1:]
