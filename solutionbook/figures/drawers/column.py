"""The cross-section of an analogous column, with its elastic centre, its axes and the points where it is loaded."""

from collections.abc import Mapping

from solutionbook.figures.drawer import draw
from solutionbook.figures.primitives import symbols
from solutionbook.figures.primitives.canvas import BACK, SMALL, Canvas
from solutionbook.figures.primitives.labels import around, beside
from solutionbook.figures.primitives.scene import BLACK, BLUE, GREY, PALE, RED, UP, WHITE, Pen, Point, dot, unit
from solutionbook.figures.primitives.view import View
from solutionbook.problem.model import Member
from solutionbook.trace.blocks import Inline
from solutionbook.trace.drawings.column import AnalogousColumn

WIDEST, NARROWEST, HINGE = 8.0, 1.5, 9.0  # half widths, and the radius of an infinite area
EDGE, AXIS = Pen(1.7), Pen(0.5, BLUE, (7, 2, 1, 2))


@draw.register
def _(column: AnalogousColumn, canvas: Canvas) -> None:
    problem, view = column.problem, View(column.problem, canvas)
    least = min(problem.number(member.EI) for member in problem.members.values() if member.EI)
    halves = {
        member: max(WIDEST * least / problem.number(member.EI), NARROWEST) if member.EI else 0
        for member in problem.members.values()
    }
    strips = [_strip(view, member, halves) for member in halves]
    for pen in (EDGE, None):  # the second coat hides the edges where strips overlap
        for strip in strips:
            canvas.polygon(strip, pen, PALE, BACK)
    for node in column.hinges:
        canvas.polygon(symbols.arc(view.nodes[node], HINGE, 0, 6.283), Pen(0.6, BLACK, (2, 1.5)), WHITE)
        canvas.text("∞", view.nodes[node])
    centre = view.point(column.centre)
    for label, direction in column.axes:
        _axis(canvas, view, centre, view.direction(direction), label)
    if all(abs(centre - view.nodes[node]) > 1e-6 for node in column.hinges):
        canvas.circle(centre, 2, Pen(0.8, BLUE))
    for node, point in view.nodes.items():
        canvas.label(node, _clear_of_strips(point, _outward(view, node)), rank=0.2, target=point)
    for member, width in zip(halves, column.widths, strict=False):
        _width(canvas, view, member, halves[member], width)
    for label, place in column.loads:
        point = view.point(place)
        canvas.circle(point, 1.7, None, RED)
        inward = unit(view.centre - point) if problem.kind == "frame" else UP
        canvas.label(label, _clear_of_strips(point, inward or UP), SMALL, RED, target=point)


def _strip(view: View, member: Member, halves: Mapping[Member, float]) -> list[Point]:
    """Each end runs on far enough to square off its corner."""
    corners = []
    for node in member.nodes:
        inward = view.away(member, node)
        others = [other for other in view.problem.members_at[node] if other is not member]
        sine = max((abs(dot(inward * 1j, view.away(other, node))) for other in others), default=0)
        end = view.nodes[node] - inward * max((halves[other] for other in others), default=0) * sine**4
        corners += [end + inward * side * halves[member] for side in (1j, -1j)]
    return corners


def _axis(canvas: Canvas, view: View, centre: Point, way: Point, label: Inline) -> None:
    reaches = [dot(point - centre, way) for point in view.nodes.values()]
    tip = centre + way * (max(reaches) + 28)
    canvas.line((centre + way * (min(reaches) - 18), tip), AXIS, BACK)
    if label:
        canvas.stamp([symbols.head(tip, way, 4.5, BLUE)])
        canvas.label(label, around(tip, way), colour=BLUE, rank=0)


def _outward(view: View, node: str) -> Point:
    ways = [view.away(member, node) for member in view.problem.members_at[node]]
    return (unit(ways[0] * -1 - 1j) or -UP) if len(ways) == 1 else unit(-sum(ways)) or ways[0] * 1j


def _clear_of_strips(point: Point, way: Point) -> list[tuple[Point, Point]]:
    return [spot for radius in (WIDEST + 1, WIDEST + 6) for spot in around(point, way, radius)]


def _width(canvas: Canvas, view: View, member: Member, half: float, label: Inline) -> None:
    spots = beside(*view.ends[member.name], view.outside(member), gap=half)
    canvas.label(label, spots, SMALL, GREY, optional=True, footnote=(member.name, label))
