"""Shear, moment, axial force and torque, drawn along the members with their values."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from solutionbook.algebra import Value
from solutionbook.algebra.calculus import at
from solutionbook.figures.drawer import Sizing, draw, parts, sizing, to_scale
from solutionbook.figures.parts.ordinates import Curve, Ordinates, middle_of
from solutionbook.figures.parts.structure import Structure
from solutionbook.figures.primitives import symbols
from solutionbook.figures.primitives.canvas import SMALL, TINY, Canvas
from solutionbook.figures.primitives.labels import Spot, around, beside
from solutionbook.figures.primitives.scene import (
    BLUE,
    DASHED,
    FINE,
    GREY,
    PALE_BLUE,
    PALE_RED,
    UP,
    Pen,
    Point,
    dot,
    unit,
)
from solutionbook.figures.primitives.subjects import Subject, level_ordinate, ordinate
from solutionbook.figures.primitives.view import in_rows, outline_of
from solutionbook.problem.dimension import LENGTH
from solutionbook.problem.model import Member
from solutionbook.trace.blocks import Drawing, Part
from solutionbook.trace.drawings.common import Diagram, Mark
from solutionbook.trace.tree import Quantity, given

OUTLINE, END, BASELINE = Pen(0.8, BLUE), Pen(0.45, BLUE), Pen(1.1)
CROWDED = 12  # members, or stretches in one, past which the smaller values give way to the larger
FRAME_WIDTH, FRAME_HEIGHT = 175, 200  # points of structure; the ordinates and their values stand outside it
TALLEST_ANSWER = 265  # points of structure, at that width; a more slender frame is drawn narrower
LISTED = 6  # members, past which the positions of peaks and zeros are left to the text


@sizing.register
def _(diagram: Diagram) -> Sizing:
    """A frame's shear or moment diagram fills half the text's width at least, unless it would then be very tall."""
    usual, outline = to_scale(diagram.problem), outline_of(diagram.problem)
    usual = replace(usual, margin=usual.margin - 26)  # it has no supports or arrows at its sides
    if outline.flat:
        return usual
    least_width = usual.least_width * (0.8 if outline.count < 6 else 1.15)  # values crowd where three members meet
    least_scale = min(FRAME_WIDTH / (outline.box.width or 1e-9), FRAME_HEIGHT / (outline.box.height or 1e-9))
    least_width = max(least_width, 0.85 * FRAME_WIDTH)
    is_broad = outline.box.width * TALLEST_ANSWER >= outline.box.height * FRAME_WIDTH
    return replace(usual, least_width=least_width, least_scale=least_scale, leads_row=diagram.is_answer and is_broad)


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
        self.ordinates = Ordinates(diagram, self.structure.view)
        self.flat = self.problem.kind == "beam"
        # On a frame the side tells the sense of a moment, and a sign would depend on how the member is named.
        self.signed = diagram.kind != "moment" or self.flat
        self.crowded = len(self.problem.members) > CROWDED or any(
            len(each) > CROWDED for each in self.ordinates.curves.values()
        )
        self.listed = len(diagram.stretches) <= LISTED
        self.corners = {
            _key(self.structure.view.nodes[node])
            for node, members in self.problem.members_at.items()
            if sum(not member.bar for member in members) == 2 and not self.signed
        }
        self.written: set[tuple[Point, Point, str]] = set()

    def draw(self) -> None:
        view = self.structure.view
        for member in self.ordinates.curves:
            self._areas(member)
        for name, member in self.problem.members.items():
            self.structure.member(member, *view.ends[name], BASELINE if name in self.diagram.stretches else FINE)
        for point in view.nodes.values() if self.flat else ():
            symbols.tick(self.canvas, point, UP, 2)
        curves = [curve for curves in self.ordinates.curves.values() for curve in curves]
        for curve in sorted(curves, key=lambda curve: not curve.constant):
            (self._level if curve.constant else self._ends)(curve)
        marks = [mark for mark in self.diagram.marks if self.problem.members.get(mark.member) in self.ordinates.curves]
        for mark in marks:
            if mark.ordinate:
                self._peak(mark)
        self._contraflexure([mark for mark in marks if not mark.ordinate])
        self._bars()
        self.structure.names(quiet=True)
        if self.crowded:
            self.canvas.footnote("values are shown where there is room")
        if not self.ordinates.peak:
            self.canvas.footnote("zero throughout")

    def _areas(self, member: Member) -> None:
        curves = self.ordinates.curves[member]
        if not any(y for curve in curves for y in curve.ordinates):
            return
        probes = [self.ordinates.probe(curve, self.signed) for curve in curves]
        self.canvas.line([tip for curve in curves for _, tip in curve.edge], OUTLINE, probes=probes)
        for end in (0, -1):
            self.canvas.line(curves[end].edge[end], END)
        for positive, edge in self.ordinates.lobes(member):
            fill = PALE_BLUE if positive or not self.signed else PALE_RED
            self.canvas.tint([edge[0][0], *(tip for _, tip in edge), edge[-1][0]], fill)
            middle, depth = middle_of(edge)
            if self.signed and depth > 11 and not self.crowded:
                along = unit(edge[-1][0] - edge[0][0])
                spots = [(middle + along * step, 0j) for step in (0, 7, -7)]
                self.canvas.label("+" if positive else "−", spots, SMALL, BLUE, optional=True, rank=4)

    def _bars(self) -> None:
        for name, force in self.diagram.bars:
            if bar := self.problem.members.get(name):
                self.structure.member_note(bar, (force,), rank=0.5)

    def _level(self, curve: Curve) -> None:
        if not curve.ordinates[0]:
            return
        (start, first), (stop, last) = curve.edge[0], curve.edge[-1]
        out, foot, tip = unit(first - start), (start + stop) / 2, (first + last) / 2
        spots = [*beside(first, last, out, both=False, gap=0), ((foot + tip) / 2, 0j), (foot, -out)]
        top = level_ordinate(first, last)
        if self.diagram.kind == "axial" and self._stands_outside(foot, out):
            # The value goes inside the frame, which can then be drawn larger.
            spots, top, tip = beside(start, stop, -out, both=False), level_ordinate(start, stop), foot
        text = self._value(curve.member, curve.stretch.function, curve.ordinates[0], foot, tip, spots, top)
        self.written |= {self._place(*curve.edge[end], text) for end in (0, -1)}

    def _stands_outside(self, foot: Point, out: Point) -> bool:
        """Whether an ordinate points away from a simple frame, from a column at one of its sides."""
        across = [dot(point - foot, out) for point in self.structure.view.nodes.values()]
        return self.listed and abs(out.real) > 0.99 and max(across) < 0.01 and min(across) < -FRAME_WIDTH / 2

    def _ends(self, curve: Curve) -> None:
        for end, position in ((0, curve.stretch.start), (-1, curve.stretch.stop)):
            foot, tip = curve.edge[end]
            if not curve.ordinates[end]:
                self._zero(curve, foot)
                continue
            out, inward = unit(tip - foot), unit(curve.edge[-1 - end][0] - foot)
            own = [(tip + inward * step, unit(out + inward)) for step in (-3, 0, 3)]
            side = inward if self._is_shared(curve, foot, tip, inward) else 0j
            spots = [*own, (tip, out)] if side else [(tip, out), *own]
            spots += [(tip, unit(out - inward)), (tip, -inward), (tip - out * 4, -inward)]
            spots += [(curve.tip_near(end, step), unit(out + inward)) for step in (4, 8)]
            spots += [(foot + inward * step, unit(inward - out)) for step in (0, 6)]
            value, subject = at(curve.stretch.function, position), ordinate(tip, side)
            self._value(curve.member, value, curve.ordinates[end], foot, tip, spots, subject)

    def _ends_at(self, curve: Curve, foot: Point) -> Iterator[tuple[Point, Point]]:
        """For each other curve that ends at this foot: the tip of its ordinate there, and the way along it."""
        members = dict.fromkeys(member for node in curve.member.nodes for member in self.problem.members_at[node])
        for other in (other for member in members for other in self.ordinates.curves.get(member, ())):
            for end in (0, -1):
                base, tip = other.edge[end]
                if other is not curve and abs(base - foot) < 0.01:
                    yield tip, unit(other.edge[-1 - end][0] - base)

    def _is_shared(self, curve: Curve, foot: Point, tip: Point, inward: Point) -> bool:
        """Whether the next stretch has another ordinate close by, so that each label must keep to its own side."""
        for other, way in self._ends_at(curve, foot):
            same_side = abs(unit(other - foot) - unit(tip - foot)) < 0.5
            kinked = -0.999 < dot(way, inward) < -0.5 and abs(other - tip) < 20  # as at the apex of a roof
            if abs(other - tip) > 0.01 and (kinked or (same_side and dot(way, inward) < 0)):
                return True
        return False

    def _zero(self, curve: Curve, foot: Point) -> None:
        """It has no label, but a value that stood nearest to it would be read as the value there."""
        if all(abs(tip - foot) < 0.01 for tip, _ in self._ends_at(curve, foot)):
            self.canvas.subjects.add(ordinate(foot))

    def _place(self, foot: Point, tip: Point, text: str) -> tuple[Point, Point, str]:
        """A moment carries unchanged round a corner of two members, so there it is written once."""
        return _key(foot), 0 if _key(foot) in self.corners else _key(tip), text

    def _value(
        self, member: Member, value: Value, y: float, foot: Point, tip: Point, spots: Sequence[Spot], subject: Subject
    ) -> str:
        positive = self.ordinates.sense(member) > 0 if self.signed else y > 0
        value = value if positive else -value
        text = self.canvas.lettering(value).plain
        if (place := self._place(foot, tip, text)) not in self.written:
            self.written.add(place)
            size, rank = TINY if self.crowded else SMALL + 0.5, 1 - abs(y) / self.ordinates.peak
            spots = spots[:4] if self.crowded else spots  # further off, it might be taken for another member's
            self.canvas.label(value, spots, size, optional=self.crowded, rank=rank, target=tip, names=subject)
        else:
            self.canvas.subjects.add(subject, text)
        return text

    def _peak(self, mark: Mark) -> None:
        member, y = self.problem.members[mark.member], self.problem.number(mark.ordinate)
        foot, tip = self.ordinates.point(member, mark.at, y)
        out = unit(tip - foot)
        self.canvas.line((foot, tip), DASHED)
        self._value(member, mark.ordinate, y, foot, tip, [*around(tip, out)[:3], (foot, -out)], ordinate(tip))
        if self.listed:
            where = _position(mark), f" from {member.start}"
            spots = [(foot + out * step * 1j, -out) for step in (0, 6, -6)] if self.flat else []
            spots.append((tip + out * 9, out))  # beyond the peak's own value
            footnote = f"peak in {member.name}", where
            self.canvas.label(where, spots, TINY, GREY, optional=True, rank=2, footnote=footnote)

    def _contraflexure(self, marks: Sequence[Mark]) -> None:
        listed: dict[Member, list[Part]] = {}
        for mark in marks:
            member = self.problem.members[mark.member]
            self.canvas.circle(self.structure.view.along(member, mark.at), 1.6, None, BLUE)
            listed.setdefault(member, []).extend((" and ", _position(mark)))
        if self.listed:
            opening = "contraflexure at " if self.diagram.kind == "moment" else "zero at "
            for i, (member, words) in enumerate(listed.items()):
                lead = "" if i else opening
                where = f" from {member.start}" if self.flat else f" along {member.name}"
                self.canvas.footnote((lead, *words[1:], where), apart=not i)


def _position(mark: Mark) -> Quantity:
    return mark.worked or given(None, mark.at, LENGTH)


def _key(point: Point) -> Point:
    return complex(round(point.real, 2), round(point.imag, 2))
