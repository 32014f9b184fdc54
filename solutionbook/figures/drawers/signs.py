"""The sign convention, as a few small pictures."""

from collections.abc import Callable

from solutionbook.figures.drawer import Sizing, draw, sizing
from solutionbook.figures.primitives import symbols
from solutionbook.figures.primitives.canvas import SMALL, Canvas
from solutionbook.figures.primitives.scene import DOWN, LEFT, PALE, RIGHT, THIN, UP, Pen, Point, unit
from solutionbook.figures.primitives.view import outline_of
from solutionbook.problem.model import Problem
from solutionbook.trace.drawings.common import SignSketch
from solutionbook.trace.tree import Letter

PEN = Pen(0.7)
CELL = 60 + 46j

Picture = Callable[[Canvas, Point, Problem], None]


@sizing.register
def _(drawing: SignSketch) -> Sizing:
    return Sizing(fills_gap=True)


@draw.register
def _(drawing: SignSketch, canvas: Canvas) -> None:
    problem = drawing.problem
    bends = any(not member.bar for member in problem.members.values())
    pictures: dict[str, Picture] = {"axes": _axes}
    if bends:
        pictures |= {"end moment": _end_moment} if problem.plane else {"moment": _moment_vector}
        pictures |= {"sagging": _sagging, "shear": _shear}
    if problem.curve and not any(restraint.couple for restraint in problem.restraints):
        del pictures["end moment"]
    if problem.kind != "grid" and "x" in problem.freedoms:
        pictures["tension"] = _tension
    rows = -(-len(pictures) // max(1, int(canvas.width / CELL.real)))
    columns = -(-len(pictures) // rows)
    for i, (name, picture) in enumerate(pictures.items()):
        row, column = divmod(i, columns)
        indent = (columns - min(columns, len(pictures) - row * columns)) / 2
        centre = complex((column + indent) * CELL.real, -row * CELL.imag)
        picture(canvas, centre, problem)
        canvas.text(name, centre - 13j, DOWN, SMALL)


def _axes(canvas: Canvas, centre: Point, problem: Problem) -> None:
    origin = centre - 11 - 9j
    for name, axis in zip("xyz", outline_of(problem).axes, strict=True):
        if way := unit(axis):
            symbols.arrow(canvas, origin, origin + way * 21, PEN)
            if way == UP:
                canvas.text(Letter(name), origin + UP * 18 + LEFT, LEFT, SMALL)
            else:
                canvas.text(Letter(name), origin + way * 21, RIGHT, SMALL)


def _end_moment(canvas: Canvas, centre: Point, problem: Problem) -> None:
    symbols.couple(canvas, centre - 1j, UP, problem.convention == "ccw", 9.5, 270, PEN)
    canvas.text("+", centre - 1j, size=SMALL)


def _moment_vector(canvas: Canvas, centre: Point, _: Problem) -> None:
    """The right-hand rule: seen from the side, the near half of the turn goes down."""
    symbols.arrow(canvas, centre - 18, centre + 20, PEN, double=True)
    turn = [centre - 5 + complex(point.real * 0.45, point.imag) for point in symbols.arc(0, 9, 0.5, 4.6)]
    canvas.line(turn, PEN)
    canvas.stamp([symbols.head(turn[-1] + 2.5 + 3.2j, unit(2.5 + 3.2j), 4.5, PEN.colour)])


def _element(canvas: Canvas, centre: Point) -> None:
    canvas.polygon([centre + corner for corner in (-9 - 4j, 9 - 4j, 9 + 4j, -9 + 4j)], THIN, PALE)


def _sagging(canvas: Canvas, centre: Point, _: Problem) -> None:
    top, bottom = (symbols.arc(centre + 27j, radius, -1.95, 0.76) for radius in (24, 31))
    canvas.polygon([*top, *reversed(bottom)], THIN, PALE)
    for side in (LEFT, RIGHT):
        symbols.couple(canvas, centre + side * 10 + 1j, side, side == RIGHT, 9, 140, PEN)


def _shear(canvas: Canvas, centre: Point, _: Problem) -> None:
    _element(canvas, centre)
    symbols.arrow(canvas, centre - 13 - 9j, centre - 13 + 9j, PEN)
    symbols.arrow(canvas, centre + 13 + 9j, centre + 13 - 9j, PEN)


def _tension(canvas: Canvas, centre: Point, _: Problem) -> None:
    _element(canvas, centre)
    for side in (LEFT, RIGHT):
        symbols.arrow(canvas, centre + side * 9, centre + side * 23, PEN)
