"""Area diagrams, the conjugate beam and its free bodies, and tangents to the elastic curve."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from solutionbook.algebra import Value
from solutionbook.algebra.calculus import at, float_roots
from solutionbook.figures import symbols
from solutionbook.figures.actions import PENS
from solutionbook.figures.canvas import BACK, SMALL, Canvas
from solutionbook.figures.dimensions import dimension
from solutionbook.figures.drawer import draw
from solutionbook.figures.labels import around, beside
from solutionbook.figures.scene import BLUE, DOWN, FINE, GREY, LEFT, PALE_BLUE, PALE_RED, RED, RIGHT, UP, Pen, Point
from solutionbook.figures.sketch import draw_sketch
from solutionbook.figures.structure import BEAM, Structure
from solutionbook.figures.supports import draw_supports
from solutionbook.figures.view import View, outline_of
from solutionbook.problem.dimension import LENGTH
from solutionbook.problem.model import Problem
from solutionbook.trace.blocks import Inline
from solutionbook.trace.curves import Action, AreaDiagram, Band, ConjugateBeam, FreeLength, Landmark, Tangent
from solutionbook.trace.numbers import floats, height
from solutionbook.trace.tree import given

OUTLINE, BASELINE, DIVIDER = Pen(0.8, BLUE), Pen(1.1), Pen(0.45, BLUE, (2.2, 1.6))
LOAD, CURVE, TANGENT = Pen(0.45, BLUE), Pen(1.3, BLUE), Pen(0.7, RED)
WIDEST = 370  # points of beam: wider than a sketch, for the areas have labels inside them
ARROW_GAP = 11


class Axis:
    """A beam on a canvas, with positions measured from its left end."""

    def __init__(self, problem: Problem, canvas: Canvas, view: View | None = None) -> None:
        shape = outline_of(problem)
        self.problem, self.canvas = problem, canvas
        self.view = view or View(problem, canvas, min(WIDEST, canvas.width - shape.margin) / shape.box.width)
        self.left, self.right = shape.box.left * self.view.scale, shape.box.right * self.view.scale

    def foot(self, x: Value | float) -> Point:
        return complex(self.left + (self.problem.number(x) if isinstance(x, Value) else x) * self.view.scale)

    def edge(self, band: Band, which: int = 1, steps: int = 16) -> list[tuple[Point, float]]:
        """Feet and ordinates, with a foot at each zero."""
        origin, start, stop = (self.problem.number(x) for x in (band.origin, band.start, band.stop))
        polynomial = floats(band.edges[which], self.problem.sample) or (0.0,)
        steps = steps if len(polynomial) > 2 else 1
        found = {
            x: height(polynomial, x - origin) for x in (start + (stop - start) * i / steps for i in range(steps + 1))
        }
        found |= {origin + u: 0.0 for u in float_roots(polynomial, start - origin, stop - origin)}
        return [(self.foot(x), found[x]) for x in sorted(found)]

    def ordinate(self, band: Band, foot: Point, which: int = 1) -> float:
        u = (foot.real - self.left) / self.view.scale - self.problem.number(band.origin)
        return height(floats(band.edges[which], self.problem.sample) or (0.0,), u)

    def rise(self, bands: Sequence[Band], tallest: float) -> complex:
        """The points on the page for a unit ordinate."""
        ordinates = [0.0, *(y for band in bands for which in (0, 1) for _, y in self.edge(band, which))]
        peak = max(map(abs, ordinates))
        return UP * min(tallest / peak, 1.5 * tallest / (max(ordinates) - min(ordinates))) if peak else 0j

    def outline(self, stretches: Sequence[Band], rise: complex) -> None:
        points = [point for band in stretches for point in self.edge(band)]
        self.canvas.line([points[0][0], *(foot + rise * y for foot, y in points), points[-1][0]], OUTLINE)
        for above, group in groupby(pairwise(points), lambda pair: pair[0][1] + pair[1][1] > 0):
            edge = [point for pair in group for point in pair]
            shape = [edge[0][0], *(foot + rise * y for foot, y in edge), edge[-1][0]]
            self.canvas.tint(shape, PALE_BLUE if above else PALE_RED)

    def name(self, point: Landmark, way: Point = DOWN) -> None:
        foot = self.foot(point[0])
        symbols.tick(self.canvas, foot, UP, 2)
        self.canvas.label(point[1], around(foot, way, 1.5), SMALL, rank=0.5)


@draw.register
def _(diagram: AreaDiagram, canvas: Canvas) -> None:
    axis = Axis(diagram.problem, canvas)
    rise = axis.rise([*diagram.stretches, *diagram.areas], 62)
    axis.outline(diagram.stretches, rise)
    canvas.line((axis.left, axis.right), BASELINE)
    for area in diagram.areas:
        _area(axis, area, rise)
    _ordinates(axis, diagram.stretches, rise)
    for point in diagram.points:
        foot = axis.foot(point[0])
        near = [band for band in diagram.stretches if point[0] in (band.start, band.stop)]
        axis.name(point, UP if sum(axis.ordinate(band, foot) * rise.imag for band in near) < -1 else DOWN)


def _area(axis: Axis, area: Band, rise: complex) -> None:
    under, over = ([foot + rise * y for foot, y in axis.edge(area, which)] for which in (0, 1))
    axis.canvas.line([*under, *over[::-1], under[0]], DIVIDER, BACK)
    for start, stop in (*pairwise(under), (under[0], over[0]), (under[-1], over[-1])):
        axis.canvas.ink.add_line(start, stop, 0.2)
    left, right = under[0].real, under[-1].real
    feet = [complex(left + (right - left) * step / 10) for step in range(1, 10)]
    heights = {foot: [axis.ordinate(area, foot, which) for which in (0, 1)] for foot in feet}
    weights = {foot: abs(high - low) for foot, (low, high) in heights.items()}
    middle = sum(foot * weight for foot, weight in weights.items()) / (sum(weights.values()) or 1)
    centres = [foot + rise * sum(heights[foot]) / 2 for foot in sorted(feet, key=lambda foot: abs(foot - middle))]
    roomy = max(weights.values()) * rise.imag > 8 and right - left > 12
    if roomy:
        axis.canvas.label(area.label, [(centre, 0j) for centre in centres], SMALL, BLUE, rank=0)
        return
    way = UP if centres[0].imag >= 0 else DOWN
    top = max(abs(axis.ordinate(area, complex(centres[0].real), which)) for which in (0, 1)) * rise.imag
    _with_leader(axis.canvas, area.label, centres[0], complex(centres[0].real) + way * (top + 9), way)


def _with_leader(canvas: Canvas, label: Inline, target: Point, end: Point, way: Point) -> None:
    """For an area too thin to hold its name."""
    tries = [end + way * 5 * far + side for far in range(14) for side in (0, -9, 9)]
    end = next((each for each in tries if not canvas.ink.blocks(each + way * 6, each + way * 6, 6.5)), end)
    canvas.line((target, end), FINE)
    canvas.text(label, end, way, SMALL, BLUE)


def _ordinates(axis: Axis, stretches: Sequence[Band], rise: complex) -> None:
    written: set[tuple[Value, Value]] = set()
    for band in stretches:
        ends = [(x, at(band.edges[1], x - band.origin)) for x in (band.start, band.stop)]
        for (x, value), inward in zip(ends, (RIGHT, LEFT), strict=True):
            if not value or (x, value) in written:
                continue
            written.update(ends if ends[0][1] == ends[1][1] else [(x, value)])
            tip = axis.foot(x) + rise * axis.problem.number(value)
            out = UP if tip.imag > 0 else DOWN
            spots = [(tip, out), (tip, (out + inward) * 0.707), (tip, (out - inward) * 0.707), (tip, -inward)]
            axis.canvas.label(value, spots, SMALL, optional=len(stretches) > 10, target=tip)


@draw.register
def _(beam: ConjugateBeam, canvas: Canvas) -> None:
    axis = Axis(beam.problem, canvas, View(beam.problem, canvas))
    rise = axis.rise(beam.load, 38)
    axis.outline(beam.load, rise)
    for band in beam.load:
        left, right = axis.foot(band.start), axis.foot(band.stop)
        count = round(abs(right - left) / ARROW_GAP)
        for foot in (left + (right - left) * (i + 0.5) / count for i in range(count)):
            if abs(reach := rise * axis.ordinate(band, foot)) > 6:
                symbols.arrow(canvas, foot, foot + reach, LOAD)
    draw_sketch(beam.sketch, canvas)


@draw.register
def _(body: FreeLength, canvas: Canvas) -> None:
    number = body.problem.number
    (start, first), (stop, last) = body.ends
    places = sorted({action.x for action in body.actions} | {start, stop}, key=number)
    scale = min(canvas.width - 110, max(200, 62 * len(places))) / number(stop - start)
    feet = {x: complex(number(x - start) * scale) for x in places}
    canvas.line((feet[start], feet[stop]), BEAM)
    for x in places:
        _actions_at(canvas, feet[x], [a for a in body.actions if a.x == x], LEFT if x == start else RIGHT)
    for x, name, way in ((start, first, RIGHT), (stop, last, LEFT)):
        canvas.label(name, around(feet[x] + way * 2, (DOWN + way) * 0.707), SMALL, rank=0.5)
    level = UP * (canvas.place_labels().bottom - 14)
    lengths = [given(None, after - before, LENGTH) for before, after in pairwise(places)]
    gaps = [abs(feet[after] - feet[before]) for before, after in pairwise(places)]
    if any(canvas.lettering(length).width * SMALL > 2 * gap for length, gap in zip(lengths, gaps, strict=True)):
        places, lengths = [start, stop], [given(None, stop - start, LENGTH)]
    for x in places:
        canvas.line((feet[x] + level - UP * 3, feet[x] + level + UP * 5), FINE)
    for (before, after), length in zip(pairwise(places), lengths, strict=True):
        dimension(canvas, feet[before] + level, feet[after] + level, length)


def _actions_at(canvas: Canvas, foot: Point, actions: Sequence[Action], outward: Point) -> None:
    """Resultants stand above the beam, and reactions and the actions at a cut below it or beyond its end."""
    if resultants := [action.label for action in actions if action.resultant]:
        symbols.arrow(canvas, foot + UP, foot + UP * 24)
        parts = [part for label in resultants for part in (" + ", *(label if isinstance(label, tuple) else (label,)))]
        canvas.label(tuple(parts[1:]), around(foot + UP * 24, UP)[:3], SMALL, rank=0)
    pen = PENS["reaction"]
    for action in (action for action in actions if not action.resultant):
        if action.couple:
            spots = symbols.couple(canvas, foot, outward, action.positive, 12, 130, pen)
        else:
            near, far = foot + DOWN * 2, foot + DOWN * 23
            symbols.arrow(canvas, *((far, near) if action.positive else (near, far)), pen)
            spots = symbols.arrow_spots(near, far)
        canvas.label(action.label, spots, SMALL, pen.colour, rank=0)


@draw.register
def _(tangent: Tangent, canvas: Canvas) -> None:
    axis = Axis(tangent.problem, canvas)
    structure = Structure(replace(tangent.problem, loads=()), canvas, axis.view)
    (x0, y0), places = tangent.touches, [tangent.touches[0], *(x for x, _, _ in tangent.deviations)]
    margin = 14 / axis.view.scale
    line = [(x, y0 + tangent.slope * (x - x0)) for x in (min(places) - margin, max(places) + margin)]
    peak = max(abs(y) for _, y in tangent.curve) or 1
    rise = UP * min(30 / peak, 78 / max(peak, *(abs(y) for _, y in line)))
    structure.members(Pen(0.6, GREY))
    draw_supports(structure, values=False)
    canvas.line([axis.foot(x) + rise * y for x, y in tangent.curve], CURVE)
    ends = [axis.foot(x) + rise * y for x, y in line]
    canvas.line(ends, TANGENT)
    canvas.circle(axis.foot(x0) + rise * y0, 1.4, None, RED)
    structure.hinges()
    for x, y, label in tangent.deviations:
        _deviation(canvas, axis.foot(x) + rise * (y0 + tangent.slope * (x - x0)), axis.foot(x) + rise * y, label)
    side = DOWN if (ends[0] + ends[1]).imag < -1 else UP
    canvas.label(tangent.label, beside(ends[0], ends[1], side), SMALL, RED, rank=2)
    structure.names()
    for point in tangent.points:
        axis.name(point, UP)


def _deviation(canvas: Canvas, on_tangent: Point, on_curve: Point, label: Inline) -> None:
    if abs(on_curve - on_tangent) > 7:
        symbols.arrow(canvas, on_tangent, on_curve, Pen(0.6, RED))
    else:
        canvas.line((on_tangent, on_curve), TANGENT)
    spots = beside(on_tangent, on_curve, RIGHT)
    spots += around(on_tangent, DOWN if on_tangent.imag < on_curve.imag else UP)
    canvas.label(label, spots, SMALL, RED, rank=0, target=(on_tangent + on_curve) / 2)
