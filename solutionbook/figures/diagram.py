"""Shear, moment, axial force and torque, drawn along the members."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

from solutionbook.algebra import Value
from solutionbook.algebra.calculus import at, float_roots
from solutionbook.figures import symbols
from solutionbook.figures.canvas import SMALL, Canvas
from solutionbook.figures.drawer import draw, parts
from solutionbook.figures.labels import Spot, around, beside
from solutionbook.figures.scene import BLUE, DASHED, GREY, PALE_BLUE, PALE_RED, UP, Pen, Point, dot, unit
from solutionbook.figures.structure import Structure
from solutionbook.figures.view import in_rows
from solutionbook.problem.dimension import LENGTH
from solutionbook.problem.model import Member
from solutionbook.trace.blocks import Drawing
from solutionbook.trace.drawings import Diagram, Mark, Stretch
from solutionbook.trace.numbers import floats, height
from solutionbook.trace.tree import given

OUTLINE, BASELINE = Pen(0.8, BLUE), Pen(1.1)
CROWDED = 12  # members, past which the smaller values give way to the larger
TINY = 7.5


@dataclass(frozen=True)
class Curve:
    """A stretch in floats: positions, the zeros among them, and ordinates."""

    stretch: Stretch
    positions: Sequence[float]
    ordinates: Sequence[float]


@parts.register
def _(diagram: Diagram, width: float) -> list[Drawing]:
    return [replace(diagram, problem=row) for row in in_rows(diagram.problem, width)]


@draw.register
def _(diagram: Diagram, canvas: Canvas) -> None:
    DiagramDrawer(diagram, canvas).draw()


class DiagramDrawer:
    def __init__(self, diagram: Diagram, canvas: Canvas) -> None:
        self.diagram, self.canvas, self.problem = diagram, canvas, diagram.problem
        self.structure = Structure(diagram.problem, canvas)
        self.view = self.structure.view
        self.curves = {name: list(map(self._curve, stretches)) for name, stretches in diagram.stretches.items()}
        ordinates = [0.0, *(y for curves in self.curves.values() for curve in curves for y in curve.ordinates)]
        self.peak = max(map(abs, ordinates))
        self.scale = self._scale(max(ordinates) - min(ordinates)) if self.peak else 0
        # On a frame the side tells the sense of a moment, and a sign would depend on how the member is named.
        self.signed = diagram.kind != "moment" or self.problem.kind == "beam"
        self.optional = len(self.problem.members) > CROWDED
        self.labelled: list[tuple[Point, Point, str]] = []

    def draw(self) -> None:
        members = [member for member in self.problem.members.values() if member.name in self.curves]
        for member in members:
            self._areas(member)
        self.structure.members(BASELINE)
        self.structure.hinges(1.8)
        if self.problem.kind == "beam":
            for point in self.view.nodes.values():
                symbols.tick(self.canvas, point, UP, 2)
        self._values(members)
        for mark in self.diagram.marks:
            if mark.member in self.problem.members:
                self._mark(mark)
        self.structure.names(quiet=True)
        if not self.peak:
            self.canvas.footnote("zero throughout")

    def _scale(self, spread: float) -> float:
        if self.problem.kind == "beam":
            return min(34 / self.peak, 54 / spread)
        return min(26, 0.28 * self.view.typical) / self.peak

    def _curve(self, stretch: Stretch) -> Curve:
        polynomial = floats(stretch.function, self.problem.sample) or (0.0,)
        start, stop = self.problem.number(stretch.start), self.problem.number(stretch.stop)
        steps = 1 if len(polynomial) < 3 else 16
        points = {x: height(polynomial, x) for x in (start + (stop - start) * i / steps for i in range(steps + 1))}
        points |= dict.fromkeys(float_roots(polynomial, start, stop), 0.0)
        return Curve(stretch, sorted(points), [points[x] for x in sorted(points)])

    def _sign(self, member: Member) -> int:
        """On a beam sagging is positive, whichever way the member is named."""
        start, stop = self.view.ends[member.name]
        return -1 if self.problem.kind == "beam" and self.diagram.kind == "moment" and stop.real < start.real else 1

    def _side(self, member: Member) -> Point:
        """Where a positive ordinate goes."""
        problem, diagram = self.problem, self.diagram
        top = self.view.direction(member.axes[diagram.axis or (1 if problem.plane else 2)])
        along = self.view.away(member, member.start)
        if abs(dot(top, along)) > 0.95:
            top = along * (1j if dot(top, along * 1j) > 0 else -1j)
        if diagram.kind == "moment":
            return -top if problem.options.diagram == "tension" else top
        return UP if problem.kind == "beam" else top

    def _areas(self, member: Member) -> None:
        side, noise = self._side(member) * self.scale, 1e-9 * self.peak
        points = [
            (self.view.along(member, x), y)
            for curve in self.curves[member.name]
            for x, y in zip(curve.positions, curve.ordinates, strict=True)
        ]
        if all(abs(y) <= noise for _, y in points):
            return
        self.canvas.line([points[0][0], *(foot + side * y for foot, y in points), points[-1][0]], OUTLINE)
        strips = [(first, second) for first, second in pairwise(points) if abs(first[0] - second[0]) > 1e-6]
        for sign, group in groupby(strips, lambda pair: ((y := pair[0][1] + pair[1][1]) > noise) - (y < -noise)):
            edge = [point for pair in group for point in pair]
            if sign:
                positive = sign * self._sign(member) > 0
                outline = [edge[0][0], *(foot + side * y for foot, y in edge), edge[-1][0]]
                self.canvas.tint(outline, PALE_BLUE if positive or not self.signed else PALE_RED)
                if self.signed and not self.optional:
                    self._sign_within(edge, side, "+" if positive else "−")

    def _sign_within(self, edge: Sequence[tuple[Point, float]], side: Point, sign: str) -> None:
        strips = [(abs(b - a) * abs(p + q), a, b, p, q) for (a, p), (b, q) in pairwise(edge)]
        middle = sum(area * (a + (b - a) * (p + 2 * q) / (3 * (p + q))) for area, a, b, p, q in strips if area)
        middle /= sum(area for area, *_ in strips)
        _, a, b, p, q = min(
            (strip for strip in strips if strip[0]),
            key=lambda s: abs(s[1] - middle) + abs(s[2] - middle) - abs(s[2] - s[1]),
        )
        rise = side * (p + (q - p) * abs(middle - a) / abs(b - a))
        if abs(rise) > 10:
            self.canvas.label(sign, [(middle + rise * 0.47, 0j)], SMALL, BLUE, optional=True, rank=4)

    def _values(self, members: Sequence[Member]) -> None:
        ends: list[tuple[Member, Point, Point, Value, float]] = []
        for member in members:
            for curve, start, stop in self._runs(member):
                stretch = curve.stretch
                if len(set(curve.ordinates)) == 1:
                    self._constant(member, stretch.function, curve.ordinates[0], start, stop)
                    continue
                for position, y, foot, other in (
                    (stretch.start, curve.ordinates[0], start, stop),
                    (stretch.stop, curve.ordinates[-1], stop, start),
                ):
                    if abs(y) > 1e-9 * self.peak:
                        ends.append((member, foot, unit(other - foot), at(stretch.function, position), y))
        for member, foot, inward, value, y in ends:
            out = self._side(member) * (1 if y > 0 else -1)
            tip = foot + out * abs(y) * self.scale
            corner = unit(out + inward)
            jump = any(
                abs(other - foot) < 0.01 and abs(abs(size) - abs(y)) > 1e-9 * self.peak for _, other, _, _, size in ends
            )
            slid = [(tip + inward * step, corner) for step in (-3, 0, 3, 8)]
            spots = [*slid, (tip, out)] if jump else [(tip, out), *slid]
            spots += [(tip, unit(out - inward)), (tip, -inward), (tip - out * 4, -inward), (tip, unit(inward - out))]
            self._value(member, value, y, foot, tip, spots)

    def _runs(self, member: Member) -> Iterator[tuple[Curve, Point, Point]]:
        """Neighbouring stretches with one function count as one."""
        for _, group in groupby(self.curves[member.name], lambda curve: curve.stretch.function):
            first, *rest = group
            last = rest[-1] if rest else first
            whole = replace(first.stretch, stop=last.stretch.stop)
            curve = Curve(whole, [], [*first.ordinates, *last.ordinates])
            yield curve, self.view.along(member, first.positions[0]), self.view.along(member, last.positions[-1])

    def _constant(self, member: Member, value: Value, y: float, start: Point, stop: Point) -> None:
        if abs(y) > 1e-9 * self.peak:
            out = self._side(member) * (1 if y > 0 else -1)
            rise, middle = out * abs(y) * self.scale, (start + stop) / 2
            spots = [
                *beside(start + rise, stop + rise, out, both=False, gap=0),
                (middle + rise / 2, 0j),
                (middle, -out),
            ]
            self._value(member, value, y, middle, middle + rise, spots)
            self.labelled += [(end, end + rise, self.labelled[-1][2]) for end in (start, stop)]

    def _value(self, member: Member, value: Value, y: float, foot: Point, tip: Point, spots: Sequence[Spot]) -> None:
        lettering = self.canvas.lettering(value * (self._sign(member) if self.signed else 1 if y > 0 else -1))
        # A moment carries round a corner of two members unchanged, so it is written once.
        corner = not self.signed and any(
            abs(point - foot) < 0.01 and len(self.problem.members_at[node]) == 2
            for node, point in self.view.nodes.items()
        )
        for other_foot, other_tip, text in self.labelled:
            if text == lettering.plain and abs(other_foot - foot) < 0.01 and (corner or abs(other_tip - tip) < 0.01):
                return
        self.labelled.append((foot, tip, lettering.plain))
        size = TINY if self.optional else SMALL + 0.5
        self.canvas.label(lettering, spots, size, optional=self.optional, rank=1 - abs(y) / self.peak, target=tip)

    def _mark(self, mark: Mark) -> None:
        member, y = self.problem.members[mark.member], self.problem.number(mark.ordinate)
        foot, out = self.view.along(member, mark.at), self._side(member) * (1 if y > 0 else -1)
        if mark.ordinate and self.peak:
            tip = foot + out * abs(y) * self.scale
            self.canvas.line((foot, tip), DASHED)
            self._value(member, mark.ordinate, y, foot, tip, [*around(tip, out)[:3], (foot, -out)])
            spots = [(foot, -out), (tip + out * 10, out), *around(foot, -out)[1:3]]
        else:
            self.canvas.circle(foot, 1.5, None, BLUE)
            spots = [(foot + way, way) for way in (unit(out * turn) for turn in (1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j))]
        if not self.optional:
            where = given(None, mark.at, LENGTH), f" from {member.start}"
            self.canvas.label(where, spots, TINY, GREY, optional=True, rank=2 if mark.ordinate else 3.5)
