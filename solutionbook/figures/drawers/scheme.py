"""Kani's scheme. Each joint gets a cell just large enough for its numbers, so that nothing can collide."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate

from solutionbook.figures.drawer import draw, parts
from solutionbook.figures.primitives.canvas import FRONT, SMALL, Canvas
from solutionbook.figures.primitives.lettering import set_line
from solutionbook.figures.primitives.scene import (
    BLACK,
    BLUE,
    DOWN,
    FINE,
    LEFT,
    RED,
    RIGHT,
    THIN,
    UP,
    Lettering,
    Pen,
    Point,
)
from solutionbook.records import record
from solutionbook.trace.blocks import Drawing, Inline
from solutionbook.trace.drawings.scheme import Scheme, SchemeJoint, Side

SIZE, LINE, PAD = 7.2, 8.4, 2.5  # of the numbers, from one to the next, and around them
MEMBER = Pen(1.1)
WAYS: dict[Side, Point] = {"left": LEFT, "right": RIGHT, "up": UP, "down": DOWN}
TALLEST = 600
STUB = 9  # of a member that is shown beyond its numbers


@record
class _Cell:
    joint: SchemeJoint
    inner: Point  # half the size of the inner box
    outer: Point
    reach: dict[Side, float]  # from the centre to the edge of its numbers


def _bare(canvas: Canvas, number: Inline) -> Lettering:
    """The caption gives the unit."""
    return set_line(canvas.printer.inline(number, units=False))


def _width(canvas: Canvas, items: Iterable[Inline]) -> float:
    return max((_bare(canvas, item).width * SIZE for item in items), default=0)


def _cell(canvas: Canvas, joint: SchemeJoint) -> _Cell:
    arms, inner, outer = joint.arms, 0j, complex(5, 5)
    if joint.moment is not None:
        upright = [arm.factor for side, arm in arms.items() if side in ("up", "down")]
        level = [arm.factor for side, arm in arms.items() if side in ("left", "right")]
        inner = complex(max(_width(canvas, [joint.moment]), 14) / 2 + PAD, 6)
        outer = complex(
            max(inner.real + max(_width(canvas, level), 2) + 2 * PAD, _width(canvas, upright) / 2 + PAD), 17
        )
    reach = {side: abs((outer * way.conjugate()).real) for side, way in WAYS.items()}
    reach["left"] = max(reach["left"], _width(canvas, [joint.name]) * 1.3 + 8)
    reach["up"] += 12
    for side, arm in arms.items():
        width, lines = _width(canvas, [arm.start, *arm.rotations]) + 2 * PAD, len(arm.rotations)
        if side in ("left", "right"):
            reach[side] = max(reach[side], _inset(joint, outer) + max(width, _width(canvas, arm.sways) + 2 * PAD))
            reach["down"] = max(reach["down"], LINE * lines + PAD)
            reach["up"] = max(reach["up"], LINE * (len(arm.sways) + 1.5))
        else:
            reach[side] = max(reach[side], outer.imag + LINE * max(lines + 1, len(arm.sways)) + 2 * PAD)
            reach["right"] = max(reach["right"], width)
            reach["left"] = max(reach["left"], _width(canvas, arm.sways) + 2 * PAD)
    return _Cell(joint, inner, outer, reach)


def _inset(joint: SchemeJoint, outer: Point) -> float:
    """How far from the centre a beam's numbers start: past the box, and past those of the columns."""
    return max(outer.real, 36 if "up" in joint.arms or "down" in joint.arms else 0)


def _bands(sizes: Sequence[float], room: float) -> Iterator[range]:
    """Runs of grid lines that fit in the room, as few and as even as may be."""

    def packed(limit: float) -> list[range]:
        found = [range(0)]
        for i in range(len(sizes)):
            fits = not found[-1] or sum(sizes[found[-1].start : i + 1]) <= limit
            found[-1:] = [range(found[-1].start, i + 1)] if fits else [found[-1], range(i, i + 1)]
        return found

    fewest = len(packed(room))
    yield from next(found for share in range(10, 21) if len(found := packed(room * share / 20)) == fewest)


def _extents(cells: Sequence[_Cell], upright: bool) -> list[tuple[int, float, float]]:
    """Each grid line in use, with the room that it needs before and after it."""
    before: Side = "down" if upright else "left"
    after: Side = "up" if upright else "right"
    found: dict[int, tuple[float, float]] = {}
    for cell in cells:
        line = cell.joint.row if upright else cell.joint.column
        low, high = found.get(line, (0, 0))
        found[line] = max(low, cell.reach[before] + 2), max(high, cell.reach[after] + 2)
    return [(line, *found[line]) for line in sorted(found)]


def _positions(cells: Sequence[_Cell], upright: bool, spare: float) -> dict[int, float]:
    extents = _extents(cells, upright)
    edges = accumulate((low + high + spare for _, low, high in extents), initial=0.0)
    return {line: edge + low for (line, low, _), edge in zip(extents, edges, strict=False)}


@parts.register
def split_scheme(scheme: Scheme, width: float) -> list[Drawing]:
    """Pieces that each fit on a page, from the top down and from left to right. A tenth too wide is shrunk."""
    canvas = Canvas(scheme.source, width)
    cells = [_cell(canvas, joint) for joint in scheme.joints]
    rows, columns = _extents(cells, True)[::-1], _extents(cells, False)
    pieces = []
    for across in _bands([low + high for _, low, high in rows], TALLEST):
        for along in _bands([low + high for _, low, high in columns], width * 1.12):
            wanted = {(columns[i][0], rows[j][0]) for i in along for j in across}
            pieces.append([joint for joint in scheme.joints if (joint.column, joint.row) in wanted])
    return [Scheme(scheme.source, joints) for joints in pieces if joints]


@draw.register
def draw_scheme(scheme: Scheme, canvas: Canvas) -> None:
    cells = [_cell(canvas, joint) for joint in scheme.joints]
    columns = _extents(cells, False)
    spare = (canvas.width - 2 * STUB - sum(low + high for _, low, high in columns)) / max(len(columns) - 1, 1)
    xs, ys = _positions(cells, False, min(max(spare, 0), 40)), _positions(cells, True, 2)
    centres = {cell.joint.name: complex(xs[cell.joint.column], ys[cell.joint.row]) for cell in cells}
    for cell in cells:
        centre = centres[cell.joint.name]
        for side, arm in cell.joint.arms.items():
            stop = centres.get(arm.far, centre + WAYS[side] * (cell.reach[side] + STUB * (not arm.far)))
            if arm.far not in centres or side in ("right", "up"):
                canvas.line((centre, stop), MEMBER)
            _numbers(canvas, cell, side, centre)
    for cell in cells:
        _joint(canvas, cell, centres[cell.joint.name])


def _corners(centre: Point, half: Point) -> list[Point]:
    return [centre + corner for corner in (half, half.conjugate(), -half, -half.conjugate())]


def _joint(canvas: Canvas, cell: _Cell, centre: Point) -> None:
    joint = cell.joint
    if joint.moment is not None:
        canvas.polygon(_corners(centre, cell.outer), THIN, layer=FRONT)
        canvas.polygon(_corners(centre, cell.inner), THIN, layer=FRONT)
        canvas.text(_bare(canvas, joint.moment), centre, size=SIZE)
        middle = (cell.inner + cell.outer) / 2
        for side, arm in joint.arms.items():
            if arm.factor != ():
                way = WAYS[side]
                canvas.text(arm.factor, centre + complex(way.real * middle.real, way.imag * middle.imag), size=SIZE)
    elif joint.fixed:
        canvas.polygon(_corners(centre, complex(4, 4)), THIN, BLACK, FRONT)
    else:
        canvas.circle(centre, 3)
    corner = complex(-cell.outer.real + 10, cell.outer.imag) if joint.moment is not None else complex(-2, 5)
    crowded = joint.moment is None and "left" in joint.arms and "up" not in joint.arms
    canvas.text(joint.name, centre + (8j if crowded else corner), UP if crowded else LEFT + UP, SMALL + 1)


def _numbers(canvas: Canvas, cell: _Cell, side: Side, centre: Point) -> None:
    arm, outer = cell.joint.arms[side], cell.outer
    width = _width(canvas, [arm.start, *arm.rotations])
    if side in ("left", "right"):
        inset = _inset(cell.joint, outer) + PAD
        right = centre + (inset + width if side == "right" else -inset)
        _listed(canvas, [arm.start], right + (LINE + 1) * UP)
        _listed(canvas, arm.rotations, right + 1.5 * DOWN, BLUE)
        _listed(canvas, arm.sways, centre + inset + _width(canvas, arm.sways) + LINE * (len(arm.sways) + 1.5) * UP, RED)
        return
    top = centre + (outer.imag + PAD) * WAYS[side] + (LINE * (len(arm.rotations) + 1) + 1) * UP * (side == "up")
    _listed(canvas, [arm.start], top + PAD + width)
    if arm.rotations:
        canvas.line((top + LINE * DOWN, top + LINE * DOWN + PAD + width), FINE)
    _listed(canvas, arm.rotations, top + PAD + width + (LINE + 0.7) * DOWN, BLUE)
    _listed(canvas, arm.sways, top - PAD, RED)


def _listed(canvas: Canvas, items: Sequence[Inline], top_right: Point, colour: str = BLACK) -> None:
    for i, item in enumerate(items):
        middle = top_right - _width(canvas, [item]) / 2 + (i + 0.5) * LINE * DOWN
        canvas.text(_bare(canvas, item), middle, size=SIZE, colour=colour)
