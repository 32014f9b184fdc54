"""A building frame with its assumed hinges, and a joint or the upper storeys cut out at those hinges."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise

from solutionbook.algebra import Value
from solutionbook.figures.drawer import Sizing, draw, sizing, to_scale
from solutionbook.figures.drawers.sketch import draw_sketch
from solutionbook.figures.parts.actions import PENS
from solutionbook.figures.parts.dimensions import dimension
from solutionbook.figures.parts.structure import BEAM
from solutionbook.figures.primitives import subjects, symbols
from solutionbook.figures.primitives.canvas import SMALL, Canvas
from solutionbook.figures.primitives.labels import around, beside
from solutionbook.figures.primitives.scene import DASHED, DOWN, FINE, GREY, LEFT, RIGHT, UP, Point, dot, unit
from solutionbook.figures.primitives.view import outline_of
from solutionbook.problem.dimension import FORCE, LENGTH
from solutionbook.problem.loads import NodeLoad
from solutionbook.trace.drawings.common import Arrow, Sketch
from solutionbook.trace.drawings.hinged_frame import Arm, HingedBody, HingedFrame
from solutionbook.trace.tree import given

BEAM_ARM, COLUMN_ARM = 48, 36  # points: a joint's arms are not to scale
ARROW, LOAD = 19, 26
TALLEST = 330


@sizing.register
def _(frame: HingedFrame) -> Sizing:
    return replace(to_scale(frame.problem), scale_alone=outline_of(frame.problem).small_scale)


@draw.register
def _(frame: HingedFrame, canvas: Canvas) -> None:
    view = draw_sketch(Sketch(frame.problem), canvas).view
    for name, position in frame.hinges.items():
        symbols.hinge(canvas, view.along(frame.problem.members[name], position))


@draw.register
def _(body: HingedBody, canvas: Canvas) -> None:
    scale = _scale(body, canvas.width)
    nodes = {joint: outline_of(body.whole).nodes[joint] * scale for joint in body.joints}
    for member in body.whole.members.values():
        if member.start in nodes and member.end in nodes:
            _draw_member(canvas, nodes[member.start], nodes[member.end])
    for arm in body.arms:
        _draw_arm(canvas, body, arm, nodes[arm.node], scale)
    for joint, at in nodes.items():
        _draw_load(canvas, body, joint, at)
        canvas.label(joint, around(at, unit(UP + RIGHT), 1.5), SMALL, rank=0.2, names=subjects.joint(at))
    if len(nodes) > 1:
        _dimension_storeys(canvas, body, nodes, scale)


def _scale(body: HingedBody, width: float) -> float:
    """The narrowest bay has room for the labels of two columns, where the page allows."""
    points = [outline_of(body.whole).nodes[joint] for joint in body.joints]
    across, up = (sorted({dot(point, way) for point in points}) for way in (RIGHT, UP))
    if len(across) == 1:
        return 1
    cut = body.whole.number(body.arms[0].length)
    wanted = max(56 / min(b - a for a, b in pairwise(across)), 20 / cut)
    return min(wanted, (width - 150) / (across[-1] - across[0]), TALLEST / (up[-1] - up[0] + cut))


def _draw_member(canvas: Canvas, start: Point, stop: Point) -> None:
    lap = unit(stop - start) * BEAM.width / 2
    canvas.line((start - lap, stop + lap), BEAM)


def _draw_arm(canvas: Canvas, body: HingedBody, arm: Arm, at: Point, scale: float) -> None:
    x, y, _ = body.whole.members[arm.member].away_from(arm.node).numbers(body.whole.sample)
    out, alone = complex(x, y), len(body.joints) == 1
    reach = body.whole.number(arm.length) * scale
    if alone:
        reach = BEAM_ARM if x else COLUMN_ARM
    hinge = at + out * reach
    _draw_member(canvas, at, hinge)
    symbols.hinge(canvas, hinge)
    for arrow in arm.arrows:
        _draw_force(canvas, body, arrow, hinge, out)
    if alone:
        ways = [body.whole.members[each.member].away_from(each.node) for each in body.arms]
        free_side = RIGHT if any(way.x == -1 for way in ways) else LEFT
        spots = beside(at + out * 8, hinge, DOWN if x else free_side, gap=1.5)
        canvas.label(given(None, arm.length, LENGTH), spots, SMALL, GREY, rank=0.5)


def _draw_force(canvas: Canvas, body: HingedBody, arrow: Arrow, hinge: Point, out: Point) -> None:
    """An axial force stands beyond the hinge. A shear stands above a beam's, and to the left of a column's."""
    x, y, _ = arrow.direction.numbers(body.whole.sample)
    way, pen = complex(x, y), PENS[arrow.style]
    side = out
    if not dot(way, out):
        side = UP if out.real else LEFT
    near, far = hinge + side * 3.5, hinge + side * (3.5 + ARROW)
    symbols.arrow(canvas, *((near, far) if dot(way, side) > 0 else (far, near)), pen)
    spots = symbols.arrow_spots(near, far)
    if side == LEFT and len(body.joints) > 1:  # the next column is near
        spots = [(far + RIGHT * 7 + UP, UP), (far + RIGHT * 5 + UP, UP), *spots]
    canvas.label(arrow.label, spots, SMALL, pen.colour, rank=0)


def _draw_load(canvas: Canvas, body: HingedBody, joint: str, at: Point) -> None:
    """From the side that has no beam, or else just above the beams."""
    problem = body.whole
    push = sum((load.size * load.direction.x for load in problem.each(NodeLoad, joint)), Value(0))
    if not push:
        return
    sign = 1 if problem.number(push) > 0 else -1
    beams = {problem.number(member.away_from(joint).x) for member in problem.members_at[joint]}
    side = next((side for side in (-sign, sign) if side not in beams), 0)
    near = at + RIGHT * side * 2
    if not side:
        side, near = -1, at + LEFT * 3 + UP * 7
    far = near + RIGHT * side * LOAD
    symbols.arrow(canvas, *((near, far) if side == sign else (far, near)))
    spots = symbols.arrow_spots(near, far)
    canvas.label(given(None, push * sign, FORCE), spots if near.imag == at.imag else spots[1:], SMALL, rank=0)


def _dimension_storeys(canvas: Canvas, body: HingedBody, nodes: Mapping[str, Point], scale: float) -> None:
    """The heights above the cut; and, with a centroid, the bays and its place among them."""
    problem, first = body.whole, body.arms[0]
    cut = problem.nodes[first.node].y - first.length
    box = canvas.place_labels()
    heights = sorted({cut, *(problem.nodes[joint].y for joint in nodes)}, key=problem.number)
    stops = [(height, complex(box.right + 12, problem.number(height) * scale)) for height in heights]
    _chain(canvas, stops, RIGHT)
    if body.centroid is None:
        return
    places = [problem.nodes[arm.node].x for arm in body.arms]
    bays = [(x, complex(problem.number(x) * scale, box.bottom - 15)) for x in places]
    _chain(canvas, bays, UP)
    below = complex(problem.number(body.centroid) * scale, box.bottom - 33)
    canvas.line((below, below + UP * 14), DASHED)
    canvas.label("centroid", around(below, RIGHT, 2), SMALL)
    _chain(canvas, [(places[0], complex(bays[0][1].real, below.imag)), (body.centroid, below)], UP)


def _chain(canvas: Canvas, stops: list[tuple[Value, Point]], side: Point) -> None:
    for _, point in stops:
        symbols.tick(canvas, point, side, 3, FINE)
    for (low, start), (high, stop) in pairwise(stops):
        dimension(canvas, start, stop, given(None, high - low, LENGTH), side)
