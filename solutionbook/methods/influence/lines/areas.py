"""The areas under a line, each of one sign: triangles and trapezoids where it is straight, and integrals elsewhere."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from solutionbook.algebra import Value
from solutionbook.methods.influence.lines.line import Line, Piece, distance
from solutionbook.problem.along import Side
from solutionbook.problem.dimension import LENGTH
from solutionbook.records import record
from solutionbook.trace import Brackets, Expr, Inline, Integral, Letter, Quantity, derived, given
from solutionbook.trace import Line as Worked
from solutionbook.trace.usual_slips import UsualSlip


@record(eq=False)
class Stretch:
    """A part of one piece, within which the line keeps its sign."""

    piece: Piece
    start: Quantity
    stop: Quantity


@record(eq=False)
class Area:
    start: Quantity
    stop: Quantity
    size: Quantity


class Areas:
    """Each area is worked and named once, where it is first needed."""

    def __init__(self, line: Line) -> None:
        self.line, self.work, self.problem = line, line.work, line.problem
        self._found: dict[tuple[Value, Value], Area] = {}
        self._heights: dict[Value, Quantity] = {}
        self._zeros_given = not line.curved  # those of a straight line stand under its table

    def between(self, start: Quantity, stop: Quantity, sign: int = 0) -> list[Area]:
        """With a sign, only those that have it. Two triangles that meet at their peak count as one."""
        self._give_zeros()
        groups: list[list[Stretch]] = []
        for stretch in self.stretches(start, stop):
            if not self._sign(stretch) or self._sign(stretch) == -sign:
                continue
            if groups and len(groups[-1]) == 1 and self._make_a_triangle(groups[-1][0], stretch):
                groups[-1].append(stretch)
            else:
                groups.append([stretch])
        return [self._area(group) for group in groups]

    def of_sign(self, sign: int) -> list[Area]:
        return self.between(given(None, self.line.start), given(None, self.line.stop), sign)

    def stretches(self, start: Quantity, stop: Quantity) -> list[Stretch]:
        line, sign = self.line, self.work.sign
        marks = {x: given(None, x) for x in line.corners} | line.zeros
        inner = [mark for x, mark in marks.items() if sign(x - start.value) > 0 and sign(stop.value - x) > 0]
        stops = [start, *sorted(inner, key=lambda mark: self.problem.number(mark.value)), stop]
        return [Stretch(line.piece_at(left.value, Side.AFTER), left, right) for left, right in pairwise(stops)]

    def _give_zeros(self) -> None:
        if not self._zeros_given:
            self._zeros_given = True
            for zero in self.line.zeros.values():
                self.work.state("The formula of the line is zero at ", zero.symbol or "", " = ", zero, ".")

    def _sign(self, stretch: Stretch) -> int:
        return self.work.sign(stretch.piece.height((stretch.start.value + stretch.stop.value) / 2))

    def _make_a_triangle(self, left: Stretch, right: Stretch) -> bool:
        if left.piece.curve or right.piece.curve or left.stop.value != right.start.value:
            return False
        feet = left.piece.height(left.start.value), right.piece.height(right.stop.value)
        return not any(feet) and left.piece.height(left.stop.value) == right.piece.height(right.start.value)

    def _area(self, group: Sequence[Stretch]) -> Area:
        start, stop, line = group[0].start, group[-1].stop, self.line
        if (start.value, stop.value) not in self._found:
            formula, without_half = self._formula(group)
            number = len(self._found) + 1
            size = self.work.define(
                f"area{number}_{line.response}",
                formula,
                line.dimension * LENGTH,
                f"area {number} under the influence line for {line.about.meaning}",
                symbol=Letter("A", str(number)),
            )
            self.work.add(Worked(size, _limits(start, stop), in_letters=False))
            if without_half:
                hint = "You seem to have taken a triangle's area as its base times its height. It is half of that."
                self.work.claim(UsualSlip(hint, {size: without_half}))
            self._found[start.value, stop.value] = Area(start, stop, size)
        return self._found[start.value, stop.value]

    def _formula(self, group: Sequence[Stretch]) -> tuple[Expr, Expr | None]:
        """The area and, for a triangle, twice that."""
        piece, start, stop = group[0].piece, group[0].start, group[-1].stop
        if piece.curve:
            origin = given(None, piece.origin)
            return Integral(piece.curve, distance(origin, start), distance(origin, stop)), None
        base = distance(start, stop)
        heights = [self._height(piece, end) for end in (start, group[0].stop) if piece.height(end.value)]
        if len(heights) == 1:
            return base * heights[0] / 2, base * heights[0]
        if heights[0].value == heights[1].value:
            return base * heights[0], None
        return base * Brackets(heights[0] + heights[1]) / 2, None

    def _height(self, piece: Piece, x: Quantity) -> Quantity:
        """An ordinate that no table has given gets a line of its own."""
        if x.value not in (piece.start, piece.stop) and self.line.has_ordinate(x.value):
            return self.line.ordinate(x.value)
        formula = self.line.within(piece, x)
        if isinstance(formula, Quantity):
            return formula
        if x.value not in self._heights:
            self._heights[x.value] = derived(formula, Letter("y"), self.line.dimension)
            self.work.add(Worked(self._heights[x.value], ("At ", Letter("x"), " = ", x.value, ":"), in_letters=False))
        return self._heights[x.value]


def _limits(start: Quantity, stop: Quantity) -> Inline:
    return "From ", Letter("x"), " = ", start.value, " to ", stop.value, ":"


def area_labels(line: Line, areas: Sequence[Area]) -> list[tuple[float, Inline]]:
    """Each near the centroid of its area."""
    number, found = line.problem.number, list[tuple[float, Inline]]()
    for area in dict.fromkeys(areas):
        start, stop = area.start.value, area.stop.value
        xs = [start + (stop - start) * step / 8 for step in (1, 3, 5, 7)]
        weights = [abs(line.number_at(number(x))) ** 2 for x in xs]
        middle = sum(number(x) * weight for x, weight in zip(xs, weights, strict=True)) / (sum(weights) or 1)
        found.append((middle, area.size.symbol or ""))
    return found
