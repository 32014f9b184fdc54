"""A diagram's functions as curves on the page."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from solutionbook.algebra import ZERO, Value
from solutionbook.algebra.calculus import float_roots, value_at
from solutionbook.figures.primitives.scene import UP, Point, Probe, dot, sign_of, unit
from solutionbook.figures.primitives.view import View
from solutionbook.problem.model import Member
from solutionbook.records import record
from solutionbook.trace.drawings.common import Diagram, Stretch
from solutionbook.trace.printing.numbers import floats

Samples = list[tuple[float, float]]  # positions and ordinates
Edge = list[tuple[Point, Point]]  # points on a member, each with the tip of its ordinate


@record
class Curve:
    """One polynomial along a member. Its zeros are among its samples."""

    member: Member
    stretch: Stretch
    ordinates: Sequence[float]
    edge: Edge

    @property
    def constant(self) -> bool:
        return len(set(self.ordinates)) == 1

    def tip_near(self, end: int, distance: float) -> Point:
        """On the outline, this far along from the first (0) or last (−1) foot."""
        edge = self.edge if end == 0 else self.edge[::-1]
        for (foot, tip), (next_foot, next_tip) in pairwise(edge):
            if (step := abs(next_foot - foot)) > distance:
                return tip + (next_tip - tip) * distance / step
            distance -= step
        return edge[-1][1]


@record(eq=False)
class Plotted:
    """One stretch of a diagram, as a `Probe` carries it."""

    diagram: Diagram
    member: Member
    stretch: Stretch
    peak: float  # of the whole diagram
    sense: int  # what turns its function into the value that is written
    signed: bool


class Ordinates:
    """The scale suits the whole diagram, even where the view shows only part of a long structure."""

    def __init__(self, diagram: Diagram, view: View) -> None:
        self.diagram, self.view, self.problem = diagram, view, diagram.problem
        sampled = {
            name: [(stretch, self._samples(stretch)) for stretch in _merged(stretches)]
            for name, stretches in diagram.stretches.items()
        }
        heights = {name: [0, *(y for _, samples in each for _, y in samples)] for name, each in sampled.items()}
        low, high = (pick((pick(ys) for ys in heights.values()), default=0) for pick in (min, max))
        self.peak = max(high, -low)
        self.scale = self._scale(high - low) if self.peak else 0
        members = [member for name, member in self.problem.members.items() if name in sampled]
        self.sides = {member: self._side(member, max(heights[member.name], key=abs)) for member in members}
        self.curves = {member: [self._curve(member, *each) for each in sampled[member.name]] for member in members}

    def point(self, member: Member, at: Value | float, ordinate: float) -> tuple[Point, Point]:
        foot = self.view.along(member, at)
        return foot, foot + self.sides[member] * ordinate * self.scale

    def sense(self, member: Member) -> int:
        """On a beam sagging is positive, whichever way the member is named."""
        leftwards = self.view.away(member, member.start).real < 0
        return -1 if leftwards and self.problem.kind == "beam" and self.diagram.kind == "moment" else 1

    def probe(self, curve: Curve, signed: bool) -> Probe:
        start, tallest = self.point(curve.member, curve.stretch.start, self.peak)
        plotted = Plotted(self.diagram, curve.member, curve.stretch, self.peak, self.sense(curve.member), signed)
        return Probe((start, curve.edge[-1][0], tallest), plotted)

    def lobes(self, member: Member) -> Iterator[tuple[bool, Edge]]:
        """Each area that lies on one side of the member, and whether it is positive."""
        strips = [
            (sign_of(first + second), points)
            for curve in self.curves[member]
            for (first, second), points in zip(pairwise(curve.ordinates), pairwise(curve.edge), strict=True)
        ]
        for sign, group in groupby(strips, lambda strip: strip[0]):
            if sign:
                yield sign * self.sense(member) > 0, [point for _, points in group for point in points]

    def _scale(self, spread: float) -> float:
        if self.problem.kind == "beam":
            return min(32 / self.peak, 54 / spread)
        return min(26, 0.28 * self.view.typical) / self.peak

    def _samples(self, stretch: Stretch) -> Samples:
        polynomial = floats(stretch.function, self.problem.sample) or (0.0,)
        start, stop = self.problem.number(stretch.start), self.problem.number(stretch.stop)
        steps = 1 if len(polynomial) < 3 else 16
        points = {x: value_at(polynomial, x) for x in (start + (stop - start) * i / steps for i in range(steps + 1))}
        return sorted((points | dict.fromkeys(float_roots(polynomial, start, stop), 0.0)).items())

    def _curve(self, member: Member, stretch: Stretch, samples: Samples) -> Curve:
        ordinates = [y if abs(y) > 1e-9 * self.peak else 0.0 for _, y in samples]
        return Curve(member, stretch, ordinates, [self.point(member, x, y) for x, y in samples])

    def _side(self, member: Member, largest: float) -> Point:
        """Where a positive ordinate goes."""
        problem, diagram = self.problem, self.diagram
        top = self.view.direction(member.axes[diagram.axis or (1 if problem.plane else 2)])
        along = self.view.away(member, member.start)
        if abs(dot(top, along)) > 0.95:
            top = along * (1j if dot(top, along * 1j) > 0 else -1j)
        if diagram.kind == "moment":
            return -top if problem.options.diagram == "tension" else top
        if problem.kind == "beam":
            return UP
        if diagram.kind == "axial":  # the side means nothing, and outside the frame nothing overlaps
            return self.view.outside(member) * (sign_of(largest) or 1)
        return top


def middle_of(edge: Edge) -> tuple[Point, float]:
    """About the centre of a lobe, and its depth there."""
    strips = [(abs(b - a) * (abs(p - a) + abs(q - b)), a, p, b, q) for (a, p), (b, q) in pairwise(edge)]
    remaining = sum(area for area, *_ in strips) / 2
    for area, foot, tip, next_foot, next_tip in strips:
        if area and area >= remaining:
            first, second, part = abs(tip - foot), abs(next_tip - next_foot), remaining / area
            depth = (first**2 + (second**2 - first**2) * part) ** 0.5
            share = part * (first + second) / (first + depth or 1)
            return foot + (next_foot - foot) * share + unit(tip + next_tip - foot - next_foot) * depth / 2, depth
        remaining -= area
    return edge[0][0], 0


def _merged(stretches: Sequence[Stretch]) -> list[Stretch]:
    found: list[Stretch] = []
    for stretch in stretches:
        if found and found[-1].stop == stretch.start and found[-1].function - stretch.function == ZERO:
            found[-1] = Stretch(found[-1].start, stretch.stop, stretch.function)
        else:
            found.append(stretch)
    return found
