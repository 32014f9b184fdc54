"""A diagram in simple areas, and the conjugate beam under its load."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from solutionbook.algebra import Value
from solutionbook.algebra.calculus import at, float_roots, value_at
from solutionbook.figures.drawer import draw, parts
from solutionbook.figures.drawers.sketch import draw_sketch
from solutionbook.figures.primitives import symbols
from solutionbook.figures.primitives.canvas import BACK, SMALL, Canvas
from solutionbook.figures.primitives.labels import around
from solutionbook.figures.primitives.scene import BLUE, DOWN, FINE, LEFT, PALE_BLUE, PALE_RED, RIGHT, UP, Pen, Point
from solutionbook.figures.primitives.view import View, in_rows, outline_of
from solutionbook.problem.model import Problem
from solutionbook.trace.blocks import Drawing, Inline
from solutionbook.trace.drawings.curves import AreaDiagram, Band, ConjugateBeam, Landmark
from solutionbook.trace.printing.numbers import floats

OUTLINE, BASELINE, DIVIDER = Pen(0.8, BLUE), Pen(1.1), Pen(0.45, BLUE, (2.2, 1.6))
LOAD = Pen(0.45, BLUE)
WIDEST = 370  # points of beam: wider than a sketch, for the areas have labels inside them
LEAST_SPAN = 62
ARROW_GAP = 11
SUPPORT_ROOM = 12  # points on each side of a support, and its hatching, where no arrow hangs


class Axis:
    """A beam on a canvas, with positions measured from its left end."""

    def __init__(self, problem: Problem, canvas: Canvas, view: View | None = None, origin: Value | None = None) -> None:
        shape = outline_of(problem)
        self.problem, self.canvas = problem, canvas
        self.view = view or View(problem, canvas, min(WIDEST, canvas.width - shape.margin) / shape.box.width)
        self.left, self.right = shape.box.left * self.view.scale, shape.box.right * self.view.scale
        self.zero = self.left if origin is None else problem.number(origin) * self.view.scale

    def foot(self, x: Value | float) -> Point:
        return complex(self.zero + (self.problem.number(x) if isinstance(x, Value) else x) * self.view.scale)

    def edge(self, band: Band, which: int = 1, steps: int = 16) -> list[tuple[Point, float]]:
        """Feet and ordinates, with a foot at each zero."""
        origin, start, stop = (self.problem.number(x) for x in (band.origin, band.start, band.stop))
        polynomial = floats(band.edges[which], self.problem.sample) or (0.0,)
        steps = steps if len(polynomial) > 2 else 1
        found = {
            x: value_at(polynomial, x - origin) for x in (start + (stop - start) * i / steps for i in range(steps + 1))
        }
        found |= {origin + u: 0.0 for u in float_roots(polynomial, start - origin, stop - origin)}
        return [(self.foot(x), found[x]) for x in sorted(found)]

    def ordinate(self, band: Band, foot: Point, which: int = 1) -> float:
        u = (foot.real - self.zero) / self.view.scale - self.problem.number(band.origin)
        return value_at(floats(band.edges[which], self.problem.sample) or (0.0,), u)

    def rise(self, bands: Sequence[Band], tallest: float) -> complex:
        """The points on the page for a unit ordinate."""
        ordinates = [0.0, *(y for band in bands for which in (0, 1) for _, y in self.edge(band, which))]
        peak = max(map(abs, ordinates))
        return UP * min(tallest / peak, 1.5 * tallest / (max(ordinates) - min(ordinates))) if peak else 0j

    def outline(self, stretches: Sequence[Band], rise: complex) -> None:
        if not (points := [point for band in stretches for point in self.edge(band)]):
            return
        for above, group in groupby(pairwise(points), lambda pair: pair[0][1] + pair[1][1] > 0):
            edge = [point for pair in group for point in pair]
            shape = [edge[0][0], *(foot + rise * y for foot, y in edge), edge[-1][0]]
            self.canvas.tint(shape, PALE_BLUE if above else PALE_RED)
        self.canvas.line([points[0][0], *(foot + rise * y for foot, y in points), points[-1][0]], OUTLINE, BACK)

    def name(self, point: Landmark, way: Point = DOWN) -> None:
        foot = self.foot(point[0])
        symbols.tick(self.canvas, foot, UP, 2)
        self.canvas.label(point[1], around(foot, way, 1.5), SMALL, rank=0.5)


def _rows(problem: Problem, width: float) -> Iterator[tuple[Problem, Value, Callable[[Value], bool]]]:
    """Each row of a long beam, with the x of the whole beam's left end and a test for the positions in the row."""
    origin = left_end(problem)
    for row in in_rows(problem, width, LEAST_SPAN):
        box, slack = outline_of(row).box, 1e-9 * outline_of(row).box.width

        def holds(x: Value, low: float = box.left - slack, high: float = box.right + slack) -> bool:
            return low <= problem.number(origin + x) <= high

        yield row, origin, holds


def left_end(problem: Problem) -> Value:
    return min((place.x for place in problem.nodes.values()), key=problem.number)


def _within(bands: Sequence[Band], holds: Callable[[Value], bool]) -> list[Band]:
    return [band for band in bands if holds((band.start + band.stop) / 2)]


@parts.register
def _(diagram: AreaDiagram, width: float) -> list[Drawing]:
    return [
        AreaDiagram(
            row, _within(diagram.stretches, holds), _within(diagram.areas, holds),
            [point for point in diagram.points if holds(point[0])], origin,
        )
        for row, origin, holds in _rows(diagram.problem, width)
    ]  # fmt: skip


@parts.register
def _(beam: ConjugateBeam, width: float) -> list[Drawing]:
    return [
        ConjugateBeam(replace(beam.sketch, problem=row), _within(beam.load, holds), origin)
        for row, origin, holds in _rows(beam.problem, width)
    ]


@draw.register
def _(diagram: AreaDiagram, canvas: Canvas) -> None:
    axis = Axis(diagram.problem, canvas, origin=diagram.origin)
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
    axis = Axis(beam.problem, canvas, View(beam.problem, canvas), beam.origin)
    rise = axis.rise(beam.load, 38)
    axis.outline(beam.load, rise)
    walls = {r.node for r in beam.problem.restraints if r.axis == "rz"}  # drawn beside the beam, not under it
    supports = [axis.view.nodes[r.node] for r in beam.problem.restraints if r.node not in walls]
    for band in beam.load:
        left, right = axis.foot(band.start), axis.foot(band.stop)
        count = round(abs(right - left) / ARROW_GAP)
        for foot in (left + (right - left) * (i + 0.5) / count for i in range(count)):
            reach = rise * axis.ordinate(band, foot)
            on_support = reach.imag < 0 and any(abs(foot - x) < SUPPORT_ROOM for x in supports)
            if abs(reach) > 6 and not on_support:
                symbols.arrow(canvas, foot, foot + reach, LOAD)
    draw_sketch(beam.sketch, canvas)
