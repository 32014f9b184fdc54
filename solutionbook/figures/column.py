"""The cross-section of an analogous column, with its elastic centre, its axes and the points where it is loaded."""

from solutionbook.figures import symbols
from solutionbook.figures.canvas import BACK, SMALL, Canvas
from solutionbook.figures.drawer import draw
from solutionbook.figures.labels import around, beside
from solutionbook.figures.scene import BLACK, BLUE, GREY, PALE, RED, THIN, UP, WHITE, Pen, Point, dot, unit
from solutionbook.figures.view import View
from solutionbook.problem.model import Member
from solutionbook.trace.blocks import Inline
from solutionbook.trace.column import AnalogousColumn

WIDEST, NARROWEST, HINGE = 8.0, 1.5, 9.0  # half widths, and the radius of an infinite area
AXIS = Pen(0.5, BLUE, (7, 2, 1, 2))


@draw.register
def _(column: AnalogousColumn, canvas: Canvas) -> None:
    problem, view = column.problem, View(column.problem, canvas)
    least = min(problem.number(member.EI) for member in problem.members.values() if member.EI)
    halves = {
        member: max(WIDEST * least / problem.number(member.EI), NARROWEST) if member.EI else 0
        for member in problem.members.values()
    }
    for member, half in halves.items():
        start, stop = view.ends[member.name]
        side = unit(stop - start) * 1j * half
        canvas.polygon([start + side, stop + side, stop - side, start - side], THIN, PALE, BACK)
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
