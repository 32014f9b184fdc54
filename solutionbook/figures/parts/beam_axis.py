"""A beam as one axis on a canvas, for the figures of the area methods."""

from solutionbook.algebra import Value
from solutionbook.figures.primitives import subjects, symbols
from solutionbook.figures.primitives.canvas import SMALL, Canvas
from solutionbook.figures.primitives.labels import around
from solutionbook.figures.primitives.scene import DOWN, UP, Point
from solutionbook.figures.primitives.view import View, outline_of
from solutionbook.problem.model import Problem
from solutionbook.trace.drawings.curves import Landmark

WIDEST = 370  # points of beam: wider than a sketch, for the areas have labels inside them


class Axis:
    """Positions are measured from `origin`, the x of the left end of the whole beam."""

    def __init__(self, problem: Problem, canvas: Canvas, scale: float | None, origin: Value | None = None) -> None:
        shape = outline_of(problem)
        self.problem, self.canvas = problem, canvas
        self.view = View(problem, canvas, scale or min(WIDEST, canvas.width - shape.margin) / shape.box.width)
        self.left, self.right = shape.box.left * self.view.scale, shape.box.right * self.view.scale
        self.zero = self.left if origin is None else problem.number(origin) * self.view.scale

    def foot(self, x: Value | float) -> Point:
        return complex(self.zero + (self.problem.number(x) if isinstance(x, Value) else x) * self.view.scale)

    def holds(self, x: Value | float) -> bool:
        """Whether this position is in the stretch that is drawn."""
        return self.left - 0.01 <= self.foot(x).real <= self.right + 0.01

    def name(self, point: Landmark, *ways: Point) -> None:
        """On the first of these sides that has room."""
        foot = self.foot(point[0])
        symbols.tick(self.canvas, foot, UP, 2)
        spots = [*((foot + way * 1.5, way) for way in ways), *around(foot, ways[0] if ways else DOWN, 1.5)]
        self.canvas.label(point[1], spots, SMALL, rank=0.5, names=subjects.joint(foot))


def left_end(problem: Problem) -> Value:
    return min((place.x for place in problem.nodes.values()), key=problem.number)
