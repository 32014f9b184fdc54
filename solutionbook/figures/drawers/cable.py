"""A cable to scale, with its loads, its supports or the forces on its ends, and any girder that it carries."""

from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from solutionbook.algebra import Value, Vector
from solutionbook.figures.drawer import draw
from solutionbook.figures.parts import supports
from solutionbook.figures.parts.actions import PENS, straight
from solutionbook.figures.parts.dimensions import dimension, draw_dimensions
from solutionbook.figures.parts.loads import draw_loads
from solutionbook.figures.parts.spread import SMALL_ARROW, SPACING
from solutionbook.figures.parts.structure import Structure
from solutionbook.figures.primitives import subjects, symbols
from solutionbook.figures.primitives.canvas import BACK, SMALL, Canvas
from solutionbook.figures.primitives.labels import around, beside
from solutionbook.figures.primitives.scene import (
    BLACK,
    BLUE,
    DASHED,
    DOWN,
    FINE,
    GREY,
    LEFT,
    RIGHT,
    UP,
    Box,
    Pen,
    Point,
    unit,
)
from solutionbook.figures.primitives.view import View
from solutionbook.problem.dimension import FORCE
from solutionbook.problem.loads import Distributed, NodeLoad, PointLoad
from solutionbook.problem.model import Problem
from solutionbook.trace.drawings.cable import CableDrawing, Height
from solutionbook.trace.tree import given

CABLE, HANGER = Pen(1.3), Pen(0.3, GREY)
WIDEST, TALLEST, FLATTEST = 310, 135, 26  # points. A flatter cable has its heights enlarged
WIDEST_PART, TALLEST_PART = 170, 90
ARROW = 24
PAST_A_SUPPORT, PAST_A_PULL = 26, 48  # how far out a height is dimensioned at an end of the cable
ABOVE_GIRDER = 56  # from the girder up to the cable's lowest point, for the girder's loads
HANGERS = 12


class _Page:
    """Where the cable lies on the canvas."""

    def __init__(self, drawing: CableDrawing, canvas: Canvas) -> None:
        self.canvas, self.shape = canvas, drawing.points
        box = Box.around(list(drawing.points))
        whole = all(name in [label for _, label in drawing.names] for name in drawing.beam.nodes)
        widest = min(WIDEST if whole else WIDEST_PART, canvas.width - 150)
        self.scale = min(widest / box.width, (TALLEST if whole else TALLEST_PART) / (box.height or 1e-9))
        self.stretch = 1.0
        if drawing.beam.symbols:  # letters have no scale, so it is given a usual shape
            self.scale = widest / box.width
            self.stretch = min(1.0, widest / 4 / (box.height * self.scale or 1))
        elif whole and 0 < box.height * self.scale < FLATTEST:
            self.stretch = round(1.5 * FLATTEST / (box.height * self.scale))
        self.points = [self.at(point) for point in drawing.points]
        self.box = Box.around(self.points)

    def at(self, point: Point) -> Point:
        return complex(point.real, point.imag * self.stretch) * self.scale

    def on_cable(self, x: float) -> Point:
        """At this x of the canvas."""
        pairs = list(pairwise(self.points))
        first, last = next((pair for pair in pairs if x <= pair[1].real), pairs[-1])
        return first + (last - first) * (x - first.real) / (last.real - first.real)

    def beam_at(self, beam: Problem, level: float) -> Structure:
        y = Value(Fraction(level / self.scale))
        moved = replace(beam, nodes={name: Vector(point.x, y) for name, point in beam.nodes.items()})
        return Structure(moved, self.canvas, View(moved, self.canvas, self.scale))


@draw.register
def _(drawing: CableDrawing, canvas: Canvas) -> None:
    page = _Page(drawing, canvas)
    canvas.line(page.points, CABLE)
    if drawing.chord:
        canvas.line((page.points[0], page.points[-1]), DASHED)
    _draw_ends(page, drawing)
    for height in drawing.heights:
        _draw_height(page, height, PAST_A_PULL if drawing.pulls else PAST_A_SUPPORT)
    _draw_names(page, drawing)
    if drawing.girder:
        _draw_girder(page, drawing.beam)
    else:
        _draw_loads(page, drawing)
    if drawing.dimensioned:
        draw_dimensions(canvas, page.beam_at(drawing.dimensioned, canvas.place_labels().bottom + 1).view)
    if page.stretch > 1:
        canvas.footnote(f"heights are drawn {page.stretch:g} times too large")


def _draw_ends(page: _Page, drawing: CableDrawing) -> None:
    if not drawing.pulls:
        supports.pin(page.canvas, page.points[0], LEFT)
        supports.pin(page.canvas, page.points[-1], RIGHT)
    for pull in drawing.pulls:
        at, way = page.at(pull.at), pull.way
        pen = PENS["reaction" if pull.known else "unknown"]
        straight(page.canvas, at + way * 2, at + way * (2 + ARROW), way, pull.label, pen)


def _draw_height(page: _Page, height: Height, clearance: float) -> None:
    first, last = (page.at(complex(height.x, y)) for y in (height.first, height.last))
    outward = 1 if first.real > page.box.centre.real else -1
    beyond = first.real >= page.box.right - 1e-6 or first.real <= page.box.left + 1e-6
    if beyond:  # at a support, so it stands clear of it
        first, last = first + clearance * outward, last + clearance * outward
        symbols.tick(page.canvas, last, RIGHT, 5, FINE)
    if height.guide is not None:
        page.canvas.line((page.at(complex(height.guide, height.first)), first), DASHED)
    dimension(page.canvas, first, last, height.label, RIGHT * outward if beyond else RIGHT)


def _draw_names(page: _Page, drawing: CableDrawing) -> None:
    canvas = page.canvas
    for point, name in drawing.names:
        at, way = page.at(point), unit(DOWN + LEFT)
        if point == drawing.points[0] or point == drawing.points[-1]:
            way = DOWN if drawing.pulls else UP
        elif at.real > page.box.centre.real:
            way = unit(DOWN + RIGHT)
        canvas.circle(at, 1.7, None, BLACK)
        canvas.label(name, around(at, way, 2.5), rank=0.2, target=at, names=subjects.joint(at))
    for first, last, note in drawing.notes:
        start, stop = page.at(first), page.at(last)
        spots = beside(start, stop, unit(stop - start) * 1j)
        canvas.label(note, spots, SMALL, BLUE, optional=True, names=subjects.member(start, stop))


def _draw_loads(page: _Page, drawing: CableDrawing) -> None:
    """A point load hangs from the cable. A spread load stands on a level line above it."""
    beam, canvas = drawing.beam, page.canvas
    hanging: dict[Value, list[NodeLoad | PointLoad]] = {}
    for load in beam.forces:
        if isinstance(load, NodeLoad):
            hanging.setdefault(beam.nodes[load.node].x, []).append(load)
        elif isinstance(load, PointLoad):
            hanging.setdefault(beam.nodes[beam.members[load.member].start].x + load.at, []).append(load)
    for x, loads in hanging.items():
        at = page.on_cable(beam.number(x) * page.scale)
        for index, load in enumerate(loads):
            near = at + DOWN * (2 + index * (ARROW + 2))
            way = UP * beam.number(load.direction.y)
            label = given(None, load.size, FORCE), f" ({load.case})" if len(beam.cases) > 1 else ""
            straight(canvas, near, near + DOWN * ARROW, way, label, symbols.FORCE_PEN)
    spread = tuple(load for load in beam.forces if isinstance(load, Distributed))
    if not spread and not drawing.spread:
        return
    level = canvas.place_labels().top + 4
    canvas.line((complex(page.box.left, level), complex(page.box.right, level)), FINE)
    if drawing.spread:
        _draw_uniform(page, level, drawing)
    else:
        draw_loads(page.beam_at(replace(beam, loads=spread), level))


def _draw_uniform(page: _Page, level: float, drawing: CableDrawing) -> None:
    start, stop = (complex(x, level + 13) for x in (page.box.left, page.box.right))
    count = round(abs(stop - start) / SPACING)
    page.canvas.line((start, stop), SMALL_ARROW)
    for tail in (start + (stop - start) * index / count for index in range(count + 1)):
        symbols.arrow(page.canvas, tail, tail + DOWN * 12, SMALL_ARROW)
    page.canvas.label(drawing.spread, beside(start, stop, UP))


def _draw_girder(page: _Page, beam: Problem) -> None:
    """A hanger passes behind a spread load, and stops short of a label."""
    canvas, level = page.canvas, page.box.bottom - ABOVE_GIRDER
    girder = page.beam_at(beam, level)
    girder.members()
    supports.draw_supports(girder)
    symbols.hinge(canvas, complex(page.box.centre.real, level))
    draw_loads(girder)
    canvas.place_labels()
    for index in range(1, HANGERS):
        top = page.on_cable(page.box.left + page.box.width * index / HANGERS)
        foot = complex(top.real, level)
        foot += UP * max((band.depth_over(foot, UP) for band in girder.bands), default=0)
        for y in range(round(top.imag), round(foot.imag), -2):
            point = complex(top.real, y)
            if canvas.ink.crosses_words(point + 2.5 + 2j, point - 2.5 - 2j):
                foot = point
                break
        canvas.line((top, foot), HANGER, BACK)
