"""Tangents to the elastic curve, and the deviations from them."""

from solutionbook.figures.drawer import draw
from solutionbook.figures.parts.beam_axis import Axis, left_end
from solutionbook.figures.parts.structure import Structure
from solutionbook.figures.parts.supports import draw_supports
from solutionbook.figures.primitives import symbols
from solutionbook.figures.primitives.canvas import SMALL, Canvas
from solutionbook.figures.primitives.labels import around, beside
from solutionbook.figures.primitives.scene import BLUE, DOWN, GREY, RED, RIGHT, UP, Pen, Point, unit
from solutionbook.figures.primitives.view import only
from solutionbook.problem.model import Problem
from solutionbook.trace.blocks import Inline
from solutionbook.trace.drawings.curves import Tangent

CURVE, TANGENT = Pen(1.3, BLUE), Pen(0.7, RED)
LONG = 7  # members, past which only those near the tangent are drawn
OVERRUN, SHORT = 14, 34  # points: of the tangent past its last deviation, and half of a second tangent


@draw.register
def _(tangent: Tangent, canvas: Canvas) -> None:
    (x0, y0), second = tangent.touches, tangent.second
    places = [x0, *(x for x, _, _ in tangent.deviations), *(second[:1] if second else ())]
    problem = _around(tangent.problem, min(places), max(places))
    axis = Axis(problem, canvas, None, left_end(tangent.problem))
    curve = [(x, y) for x, y in tangent.curve if axis.holds(x)]
    margin = OVERRUN / axis.view.scale
    line = [(x, y0 + tangent.slope * (x - x0)) for x in (min(places) - margin, max(places) + margin)]
    peak = max(abs(y) for _, y in curve) or 1
    rise = UP * min(34 / peak, 80 / max(peak, *(abs(y) for _, y in line)))
    structure = Structure(problem, canvas, axis.view)
    structure.members(Pen(0.6, GREY))
    draw_supports(structure, values=False)
    structure.hinges()
    canvas.line([axis.foot(x) + rise * y for x, y in curve], CURVE)
    start, stop = (axis.foot(x) + rise * y for x, y in line)
    _tangent(canvas, start, axis.foot(x0) + rise * y0, stop, tangent.label)
    if second:
        x, y, slope, label = second
        touch, reach = axis.foot(x) + rise * y, unit(axis.view.scale + rise * slope) * SHORT
        _tangent(canvas, touch - reach, touch, touch + reach, label)
    for x, y, label in tangent.deviations:
        _deviation(canvas, axis.foot(x) + rise * (y0 + tangent.slope * (x - x0)), axis.foot(x) + rise * y, label)
    structure.names()
    for point in tangent.points:
        axis.name(point, UP)


def _around(problem: Problem, low: float, high: float) -> Problem:
    if len(problem.members) <= LONG:
        return problem
    origin, slack = problem.number(left_end(problem)), 1e-6 * (high - low)
    near = {
        name for name, place in problem.nodes.items() if low - slack <= problem.number(place.x) - origin <= high + slack
    }
    return only(problem, [member for member in problem.members.values() if near & {*member.nodes}]) if near else problem


def _tangent(canvas: Canvas, start: Point, touch: Point, stop: Point, label: Inline) -> None:
    canvas.line((start, stop), TANGENT)
    canvas.circle(touch, 1.4, None, RED)
    canvas.label(label, beside(start, stop, DOWN if (start + stop).imag < -1 else UP), SMALL, RED, rank=2)


def _deviation(canvas: Canvas, on_tangent: Point, on_curve: Point, label: Inline) -> None:
    if abs(on_curve - on_tangent) > 7:
        symbols.arrow(canvas, on_tangent, on_curve, Pen(0.6, RED))
    else:
        canvas.line((on_tangent, on_curve), TANGENT)
    spots = beside(on_tangent, on_curve, RIGHT)
    spots += around(on_tangent, DOWN if on_tangent.imag < on_curve.imag else UP)
    canvas.label(label, spots, SMALL, RED, rank=0, target=(on_tangent + on_curve) / 2)
