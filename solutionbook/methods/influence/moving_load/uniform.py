"""A moving uniform load on a line: one of a given length, or one that covers whatever parts are worst."""

from collections.abc import Sequence

import numpy as np

from solutionbook.algebra import Value
from solutionbook.methods.influence.lines.areas import Area, Areas
from solutionbook.methods.influence.lines.line import Line, Piece, root_of
from solutionbook.methods.influence.moving_load.curves import SAME, Curve, Placing
from solutionbook.methods.influence.moving_load.train import Live
from solutionbook.methods.shared.writing.prose import worded
from solutionbook.problem.dimension import INTENSITY, LENGTH
from solutionbook.trace import Brackets, Equation, Letter, Quantity, add, derived, given
from solutionbook.trace.usual_slips import UsualSlip


def on_the_worst_parts(areas: Areas, intensity: Value, sign: int) -> Live:
    side = "above" if sign > 0 else "below"
    areas.work.say(f"The uniform load covers the parts where the line is {side} its base, and no others.")
    found = areas.of_sign(sign)
    return _live(intensity, found, _joined([(area.start.value, area.stop.value) for area in found]))


def _joined(stretches: Sequence[tuple[Value, Value]]) -> list[tuple[Value, Value]]:
    joined: list[tuple[Value, Value]] = []
    for start, stop in stretches:
        joined.append((joined.pop()[0] if joined and joined[-1][1] == start else start, stop))
    return joined


def _live(intensity: Value, areas: Sequence[Area], covered: Sequence[tuple[Value, Value]]) -> Live:
    if not areas:
        return Live()
    total = Brackets(add(area.size for area in areas)) if len(areas) > 1 else areas[0].size
    return Live([given("w", intensity, INTENSITY) * total], covered=covered, areas=areas)


def in_the_worst_place(areas: Areas, curve: Curve, intensity: Value, length: Value, sign: int) -> Live:
    line, work = areas.line, areas.work
    placing = curve.worst_covered(line.problem.number(length))[sign < 0]
    if sign * placing.effect <= 10 * SAME * max(map(abs, curve.areas())):
        work.state("The load cannot add to it wherever it stands, so it is left off.")
        return Live()
    if placing.corner:
        corner, end = placing.corner
        x = [line.start, *line.corners, line.stop][corner]
        start, stop = (given(None, x + length * (each - end), LENGTH) for each in (0, 1))
        which = "right" if end else "left"
        work.state(
            f"The load covers the most area with its {which} end at ", Letter("x"), " = ", given(None, x, LENGTH), "."
        )
    else:
        start = _with_equal_ordinates(line, curve, placing, length, "max" if sign > 0 else "min")
        stop = derived(start + length, dimension=LENGTH)
    if work.sign(start.value - line.start) < 0:
        start = given(None, line.start, LENGTH)
    if work.sign(stop.value - line.stop) > 0:
        stop = given(None, line.stop, LENGTH)
    return _live(intensity, areas.between(start, stop), [(start.value, stop.value)])


def _with_equal_ordinates(line: Line, curve: Curve, placing: Placing, length: Value, mark: str) -> Quantity:
    """The position of the load's left end."""
    work, problem = line.work, line.problem
    indices = curve.piece_at(placing.nearby + np.array([0, problem.number(length)])).tolist()
    first, last = (line.pieces[index - 1] if 0 < index <= len(line.pieces) else None for index in indices)
    name = f"position_{mark}_{line.response}"
    meaning = f"the position of the load's left end for the {mark}imum of {line.about.meaning}"
    work.say("A small shift of the load gains area at one end and loses it at the other. ",
             "So the area is greatest when the ordinates at its two ends are equal.")  # fmt: skip
    if first and last and (feet := _feet(first, last)):
        peak, a, span = given("x_p", first.stop), given("a", first.stop - feet[0]), given("L", feet[1] - feet[0])
        c = given("c", length)
        work.state(*worded(
            "The peak, at $x_p$, then divides the load's length $c$ as it divides the triangle's base $L$, of which a "
            "length $a$ lies to its left. The load's left end is at"
        ))  # fmt: skip
        start = work.line(name, peak - c * a / span, LENGTH, meaning, symbol="x")
        hint = "You seem to have centred the load on the peak. The peak must divide it as it divides the span."
        work.claim(UsualSlip(hint, {start: peak - c / 2}))
        return start
    heights = [
        given(None, piece.height(problem.x + shift) if piece else 0) for piece, shift in ((first, 0), (last, length))
    ]
    work.state(*worded("With its left end at $x$:"))
    guess = placing.position + problem.number(line.start)
    root = root_of(work, derived(heights[0] - heights[1]), guess, line.stop - line.start)
    return work.line(name, root.formula or root, LENGTH, meaning, symbol="x", solves=Equation(heights[0], heights[1]))


def _feet(left: Piece, right: Piece) -> tuple[Value, Value] | None:
    """Where the sides of a triangle meet its base, if these two pieces are those sides."""
    if left.curve or right.curve or left.stop != right.start or left.last.value != right.first.value:
        return None
    if not left.slope or not right.slope:
        return None
    return left.stop - left.last.value / left.slope, right.start - right.first.value / right.slope
