"""A diagram in simple areas, and the conjugate beam under those areas as its load."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product

from solutionbook.algebra import ZERO, Value
from solutionbook.algebra.calculus import at
from solutionbook.figures.drawer import Sizing, draw, parts, sizing, to_scale
from solutionbook.figures.drawers.sketch import draw_sketch
from solutionbook.figures.parts.beam_axis import WIDEST, Axis, left_end
from solutionbook.figures.parts.stacked_areas import Section, StackedAreas, section_at
from solutionbook.figures.primitives import subjects, symbols
from solutionbook.figures.primitives.canvas import BACK, SMALL, Canvas
from solutionbook.figures.primitives.labels import text_at
from solutionbook.figures.primitives.scene import (
    BLUE,
    DASHED,
    DOWN,
    FINE,
    LEFT,
    PALE_BLUE,
    PALE_RED,
    RIGHT,
    THIN,
    UP,
    Pen,
    Point,
    unit,
)
from solutionbook.figures.primitives.view import in_rows, outline_of
from solutionbook.trace.blocks import Drawing, Inline
from solutionbook.trace.drawings.curves import AreaDiagram, Band, ConjugateBeam

OUTLINE, BASELINE, LOAD = Pen(0.6, BLUE), Pen(1.1), Pen(0.45, BLUE)
LEAST_SPAN = 62
ARROW_GAP = 11
CROWDED = 10  # areas, past which a value that has no clear place is left to the tables
HEADROOM = 16  # points between the conjugate beam and a load that hangs over it, for the names of its nodes
NOT_TO_SCALE = "the smaller ordinates are drawn enlarged"


@sizing.register
def _(diagram: AreaDiagram | ConjugateBeam) -> Sizing:
    """Every row of a long beam has a line to itself, and all have one scale."""
    length = outline_of(diagram.problem).box.width
    return replace(to_scale(diagram.problem), least_width=WIDEST / 2, least_scale=WIDEST / length)


@parts.register
def _(diagram: AreaDiagram, width: float) -> list[Drawing]:
    """Each row keeps all the areas, so that the rows' ordinates are to one scale."""
    origin = left_end(diagram.problem)
    return [replace(diagram, problem=row, origin=origin) for row in in_rows(diagram.problem, width, LEAST_SPAN)]


@parts.register
def _(beam: ConjugateBeam, width: float) -> list[Drawing]:
    rows = in_rows(beam.problem, width, LEAST_SPAN)
    return [ConjugateBeam(replace(beam.sketch, problem=row), beam.load, left_end(beam.problem)) for row in rows]


@draw.register
def _(diagram: AreaDiagram, canvas: Canvas) -> None:
    axis = Axis(diagram.problem, canvas, canvas.scale, diagram.origin)
    crowded = len(diagram.areas) > CROWDED
    stack = StackedAreas(diagram.problem, diagram.areas, min(24 + 8 * len(diagram.areas), 72))
    shown = _shade(axis, stack, diagram.areas)
    canvas.line((axis.left, axis.right), BASELINE)
    written = _ordinates(axis, stack, diagram)
    for area, sections in shown.items():
        if area.peak and (area.origin + area.peak[0], area.peak[1]) not in written:
            _peak(axis, sections, area.origin + area.peak[0], area.peak[1], optional=crowded)
    for point in (point for point in diagram.points if axis.holds(point[0])):
        axis.name(point, *_untinted(axis, stack, axis.problem.number(point[0])))
    thin = [area for area, sections in shown.items() if not _name_inside(axis, sections, area)]
    canvas.place_labels()  # the values choose before the names with leaders, which can stand anywhere
    for area in thin:
        _name_outside(axis, stack, shown[area], area)


@draw.register
def _(beam: ConjugateBeam, canvas: Canvas) -> None:
    """A load that acts downward would hang among the supports, so the whole load is then drawn above the beam."""
    axis = Axis(beam.problem, canvas, canvas.scale, beam.origin)
    stack = StackedAreas(beam.problem, beam.load, 34)
    lift = UP * (stack.depth + HEADROOM) if stack.depth else 0j
    _shade(axis, stack, beam.load, lift)
    if lift:
        canvas.line((axis.left + lift, axis.right + lift), THIN)
        for node in axis.view.nodes.values():
            lowest, _ = stack.reach_at((node.real - axis.zero) / axis.view.scale)
            canvas.line((node + UP * 3, node + lift + UP * lowest), DASHED, BACK)
    for bay in (bay for bay in stack.bays if axis.holds((bay.start + bay.stop) / 2)):
        count = round((bay.stop - bay.start) * axis.view.scale / ARROW_GAP)
        for x in (bay.start + (bay.stop - bay.start) * (i + 0.5) / count for i in range(count)):
            for reach in (reach for reach in stack.reach_at(x) if abs(reach) > 6):
                symbols.arrow(canvas, axis.foot(x) + lift, axis.foot(x) + lift + UP * reach, LOAD)
    draw_sketch(beam.sketch, canvas)


def _shade(axis: Axis, stack: StackedAreas, areas: Sequence[Band], lift: Point = 0j) -> dict[Band, list[Section]]:
    """It gives the areas that lie in this row, with their sections."""
    shown = {}
    for area in areas:
        sections = [section for section in stack.sections(area) if axis.holds(section[0])]
        if not sections or sections[0][0] == sections[-1][0]:
            continue
        inner = [axis.foot(x) + lift + UP * y for x, y, _ in sections]
        outer = [axis.foot(x) + lift + UP * y for x, _, y in sections]
        above = sum(y for _, _, y in sections) > 0
        axis.canvas.tint([*inner, *outer[::-1]], PALE_BLUE if above else PALE_RED)
        shown[area] = sections
        axis.canvas.line([inner[0], *outer, inner[-1]], OUTLINE)
    if not stack.to_scale:
        axis.canvas.footnote(NOT_TO_SCALE)
    return shown


def _untinted(axis: Axis, stack: StackedAreas, x: float) -> list[Point]:
    """The ways from a point of the axis in which its name would stand outside the areas, best first."""
    step = 9 / axis.view.scale
    left, right = stack.reach_at(x - step), stack.reach_at(x + step)
    depths = {
        DOWN: -min(left[0], right[0]),
        UP: max(left[1], right[1]),
        LEFT: left[1] - left[0] + (99 if axis.holds(x - step) else 0),
        RIGHT: right[1] - right[0] + (99 if axis.holds(x + step) else 0),
        unit(DOWN + LEFT): -left[0],
        unit(DOWN + RIGHT): -right[0],
        unit(UP + LEFT): left[1],
        unit(UP + RIGHT): right[1],
    }
    return sorted(depths, key=lambda way: max(depths[way], 1))


def _middles(axis: Axis, sections: Sequence[Section]) -> list[tuple[Point, float]]:
    """Points half way up an area, those nearest its centroid first, each with the area's depth there."""
    left, right = sections[0][0], sections[-1][0]
    edges = {x: section_at(sections, x) for x in (left + (right - left) * step / 14 for step in range(1, 14))}
    depths = {x: abs(outer - inner) for x, (inner, outer) in edges.items()}
    centroid = sum(x * depth for x, depth in depths.items()) / (sum(depths.values()) or 1)
    places = sorted(edges, key=lambda x: abs(x - centroid))
    return [(axis.foot(x) + UP * sum(edges[x]) / 2, depths[x]) for x in places]


def _is_clear(canvas: Canvas, area: Band, centre: Point) -> bool:
    box = text_at(canvas.lettering(area.label), SMALL, BLUE, (centre, 0j)).box
    return not canvas.ink.touches((box.left - 0.8, box.bottom - 0.8, box.right + 0.8, box.top + 0.8))


def _name_inside(axis: Axis, sections: Sequence[Section], area: Band) -> bool:
    """Whether the area had room for its name."""
    for centre, depth in _middles(axis, sections):
        if depth > SMALL and _is_clear(axis.canvas, area, centre):
            axis.canvas.text(area.label, centre, size=SMALL, colour=BLUE)
            return True
    return False


def _name_outside(axis: Axis, stack: StackedAreas, sections: Sequence[Section], area: Band) -> None:
    """Beyond the whole diagram, with a leader, and by choice on the side where it crosses the fewest areas."""
    canvas, targets = axis.canvas, [centre for centre, _ in _middles(axis, sections)[::3]]
    below, above = stack.reach_at((targets[0].real - axis.zero) / axis.view.scale)
    sides = sorted(((above, UP), (below, DOWN)), key=lambda side: abs(side[0] - targets[0].imag))
    for further, (reach, way), target, aside in product(range(8, 60, 6), sides, targets, (0, -10, 10)):
        end = complex(target.real + aside, reach) + way * further
        if _is_clear(canvas, area, end + way * 6) and not canvas.ink.crosses_words(target, end):
            canvas.line((target, end), FINE)
            canvas.text(area.label, end + way * 6, size=SMALL, colour=BLUE)
            return
    canvas.footnote((*(area.label if isinstance(area.label, tuple) else [area.label]), " has no room for its name"))


def _peak(axis: Axis, sections: Sequence[Section], x: Value, height: Value, optional: bool) -> None:
    """The greatest height of a curved segment. Where it stands on another area, this is its rise above that."""
    inner, outer = (axis.foot(x) + UP * y for y in section_at(sections, axis.problem.number(x)))
    axis.canvas.line((inner, outer), DASHED)
    _ordinate(
        axis.canvas,
        ("rise ", height) if abs(inner.imag) > 1e-6 else height,
        outer,
        RIGHT,
        unit(outer - inner),
        optional,
    )


def _ordinates(axis: Axis, stack: StackedAreas, diagram: AreaDiagram) -> set[tuple[Value, Value]]:
    """How far the areas reach above and below the axis at the ends of the stretches. It gives what it wrote."""
    number = axis.problem.number
    stretches = [band for band in diagram.stretches if axis.holds((band.start + band.stop) / 2)]
    ends = {band: [_reaches(axis, diagram.areas, band, x) for x in (band.start, band.stop)] for band in stretches}
    every = {end for pair in ends.values() for found in pair for end in found}
    written: set[tuple[Value, Value]] = set()
    for band, (first, last) in ends.items():
        scale = stack.scale_at(number(band.start + band.stop) / 2)
        for found, inward in ((first, RIGHT), (last, LEFT)):
            for x, value in (end for end in found if end not in written):
                written |= {(x, value), *(end for end in last if end[1] == value)}  # a level top is labelled once
                steps = any(at == x and other != value and number(other * value) > 0 for at, other in every)
                tip = axis.foot(x) + UP * scale * number(value)
                _ordinate(
                    axis.canvas, value, tip, inward, inward if steps else 0j, optional=len(diagram.areas) > CROWDED
                )
    return written


def _reaches(axis: Axis, areas: Sequence[Band], stretch: Band, x: Value) -> list[tuple[Value, Value]]:
    """At one end of a stretch: its position with the sum of the positive ordinates, and with that of the negative."""
    number, sums = axis.problem.number, {True: ZERO, False: ZERO}
    within = number(x) + (number(stretch.start + stretch.stop) / 2 - number(x)) * 1e-6
    for area in areas:
        if number(area.start) < within < number(area.stop):
            height = at(area.edges[1] - area.edges[0], x - area.origin)
            sums[number(height) > 0] += height
    return [(x, total) for total in sums.values() if total]


def _ordinate(canvas: Canvas, value: Inline, tip: Point, inward: Point, side: Point, optional: bool = False) -> None:
    """The label stays to one `side` of the tip, unless that is zero."""
    out = UP if tip.imag > 0 else DOWN
    spots = [(tip, way) for way in (out, unit(out + inward), unit(out - inward), -inward, unit(inward - out))]
    if side == inward:
        spots = spots[1:]
    canvas.label(value, spots, SMALL, optional=optional, target=tip, names=subjects.ordinate(tip, side))
