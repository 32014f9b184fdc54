"""A truss with the line of a section: straight where that parts the joints, and otherwise bent or closed."""

from cmath import rect
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise, permutations
from math import radians

from solutionbook.figures.drawer import Sizing, draw, sizing, to_modest_scale
from solutionbook.figures.drawers.sketch import draw_sketch
from solutionbook.figures.primitives.canvas import Canvas
from solutionbook.figures.primitives.labels import around
from solutionbook.figures.primitives.scene import RED, Pen, Point, dot, unit
from solutionbook.figures.primitives.view import View
from solutionbook.trace.drawings.common import Sketch
from solutionbook.trace.drawings.cut_truss import CutTruss
from solutionbook.trace.tree import Letter

CUT = Pen(0.9, RED, (5, 2.5))
OVERRUN, CLEARANCE = 15, 7  # points: past the outermost bar, and from a straight cut to the nearest joint

Segment = tuple[Point, Point]


@sizing.register
def _(drawing: CutTruss) -> Sizing:
    """The question has shown the truss at full size, so this one may be smaller."""
    return to_modest_scale(drawing.problem)


@draw.register
def _(drawing: CutTruss, canvas: Canvas) -> None:
    line = cut_line(View(drawing.problem, canvas), drawing.kept)
    canvas.line(line, CUT)
    ends = [(line[0], line[1]), (line[-1], line[-2])]
    if not _open_ends(line):
        ends = [(line[0], sum(line) / len(line))]
    for end, inner in ends:
        canvas.label(Letter(drawing.letter), around(end, unit(end - inner), 2), colour=RED, rank=0)
    draw_sketch(Sketch(drawing.problem), canvas)


def cut_line(view: View, kept: Sequence[str]) -> list[Point]:
    cut, whole = list[Segment](), list[Segment]()
    for member in view.problem.members.values():
        near, far = sorted(member.nodes, key=lambda node: node not in kept)
        group = cut if near in kept and far not in kept else whole
        group.append((view.nodes[near], view.nodes[far]))
    sides = [[point for node, point in view.nodes.items() if (node in kept) == inside] for inside in (True, False)]
    return _straight(view, kept, cut) or _bent(cut, whole, sides)


def _straight(view: View, kept: Sequence[str], cut: Sequence[Segment]) -> list[Point]:
    """Upright or level if there is room, and otherwise at the slope that keeps furthest from the joints."""

    def limits(normal: Point) -> tuple[float, float]:
        inside = max(dot(view.nodes[node], normal) for node in kept)
        return inside, min(dot(point, normal) for node, point in view.nodes.items() if node not in kept)

    def gap(normal: Point) -> float:
        inside, outside = limits(normal)
        return outside - inside

    normal = max((1 + 0j, -1 + 0j, 1j, -1j), key=gap)
    if gap(normal) < 2 * CLEARANCE:
        normal = max((rect(1, radians(angle)) for angle in range(0, 360, 3)), key=gap)
    if gap(normal) < 2 * CLEARANCE:
        return []
    level, along = sum(limits(normal)) / 2, normal * 1j
    crossings = [near + (far - near) * (level - dot(near, normal)) / dot(far - near, normal) for near, far in cut]
    crossings.sort(key=lambda point: dot(point, along))
    return [crossings[0] - along * OVERRUN, crossings[-1] + along * OVERRUN]


def _bent(cut: Sequence[Segment], whole: Sequence[Segment], sides: Sequence[Sequence[Point]]) -> list[Point]:
    """Through the middle of each cut bar, or else in a loop round a part that lies within the other."""

    def faults(line: list[Point]) -> int:
        crossings = sum(_crosses(piece, bar) for piece in pairwise(line) for bar in (*whole, *cut))
        return abs(crossings - len(cut)) + 2 * sum(_is_enclosed(end, whole, cut) for end in _open_ends(line))

    through = min(_lines_through(cut), key=lambda line: (faults(line), _length(line)))
    loops = [_loop_round(joints, gap) for gap in (1.5 * CLEARANCE, CLEARANCE) for joints in sides]
    return _smoothed(min([through, *loops], key=faults))


def _lines_through(cut: Sequence[Segment]) -> Iterator[list[Point]]:
    """In every order of the bars. Each crosses them squarely, with the kept part always on the same hand."""
    reach = min(abs(far - near) for near, far in cut) / 4
    overrun = max(OVERRUN, reach + 2)
    for order in permutations(((near + far) / 2, unit(far - near) * 1j) for near, far in cut):
        points = [middle + way * step for middle, way in order for step in (-reach, reach)]
        (first, inward), (last, outward) = order[0], order[-1]
        yield [first - inward * overrun, *points, last + outward * overrun]


def _loop_round(joints: Sequence[Point], gap: float) -> list[Point]:
    """Their convex outline, this far out."""
    ways = [rect(1, radians(angle)) for angle in range(1, 360, 20)]
    loop = [max(joints, key=partial(dot, way)) + way * gap for way in ways]
    return [*loop, loop[0]]


def _open_ends(line: Sequence[Point]) -> list[Point]:
    return [] if line[0] == line[-1] else [line[0], line[-1]]


def _is_enclosed(point: Point, whole: Sequence[Segment], cut: Sequence[Segment]) -> bool:
    """Whether there are bars on every side of it, so that a cut cannot end there."""
    rays = [(point, point + rect(1e4, radians(angle))) for angle in range(7, 360, 60)]
    return all(any(_crosses(ray, bar) for bar in (*whole, *cut)) for ray in rays)


def _length(line: Sequence[Point]) -> float:
    return sum(abs(stop - start) for start, stop in pairwise(line))


def _crosses(first: Segment, second: Segment) -> bool:
    def parts(line: Segment, ends: Segment) -> bool:
        normal = (line[1] - line[0]) * 1j
        return dot(ends[0] - line[0], normal) * dot(ends[1] - line[0], normal) < 0

    return parts(first, second) and parts(second, first)


def _smoothed(line: list[Point]) -> list[Point]:
    """With its corners cut off twice."""
    for _ in range(2):
        inner = [start + (stop - start) * share for start, stop in pairwise(line) for share in (0.25, 0.75)]
        line = [line[0], *inner, line[-1]]
    return line
