"""A free body, drawn small so that several stand in a row above their equations."""

from collections.abc import Sequence
from itertools import pairwise

from solutionbook.algebra import ZERO, Value, Vector
from solutionbook.algebra.calculus import varies
from solutionbook.figures.drawer import draw
from solutionbook.figures.parts.actions import PENS, is_anticlockwise
from solutionbook.figures.parts.cut_away import FACE, cut_away, distance_from
from solutionbook.figures.parts.cut_bar import draw_cut_bar
from solutionbook.figures.parts.dimensions import dimension, draw_dimensions
from solutionbook.figures.parts.loads import draw_loads
from solutionbook.figures.parts.structure import BAR, Structure, pen_of
from solutionbook.figures.primitives import symbols
from solutionbook.figures.primitives.canvas import SMALL, Canvas
from solutionbook.figures.primitives.labels import around
from solutionbook.figures.primitives.scene import BLACK, DASHED, DOWN, FINE, GREY, UP, Box, Pen, Point, dot, unit
from solutionbook.figures.primitives.view import View, outline_of
from solutionbook.problem.dimension import LENGTH, NUMBER
from solutionbook.problem.loads import NodeLoad
from solutionbook.problem.model import Member, Problem
from solutionbook.trace.blocks import Inline
from solutionbook.trace.drawings.common import Arrow
from solutionbook.trace.drawings.free_body import CutFace, FreeBodyDiagram, MomentCentre
from solutionbook.trace.tree import given

STUB, ARROW, RADIUS = 17, 17, 12  # points: a member cut beside a joint, a force on a face, a couple on a face
MARGIN = 90  # for the arrows and labels on both sides
CENTRE_PEN = Pen(0.6)
GAPS = range(14, 70, 3)  # from a member to its dimension line
CHAIN_GAP = 15  # between two dimension lines

Chain = list[tuple[Value, Value, Inline]]  # the two ends of each length along a member, and its label


class _Body(Structure):
    """A piece of a structure, whose nodes also have the stubs of the members that were cut away."""

    def __init__(self, drawing: FreeBodyDiagram, canvas: Canvas) -> None:
        whole, piece = drawing.whole, cut_away(drawing)
        view = View(piece, canvas, _scale(drawing, piece, canvas.width))
        self.faces: dict[tuple[Member, str], list[Arrow]] = {}
        for arrow in drawing.arrows:
            if arrow.member:
                self.faces.setdefault((whole.members[arrow.member], arrow.node), []).append(arrow)
        inside = {(name, node) for name in drawing.members for node in whole.members[name].nodes}
        if drawing.cut:
            inside.add((drawing.cut.member, drawing.cut.kept))
        self.stubs = {
            (member, node): view.direction(member.away_from(node))
            for member, node in self.faces
            if (member.name, node) not in inside
        }
        super().__init__(piece, canvas, view)

    def member_ways(self, node: str) -> list[Point]:
        ways = [*super().member_ways(node), *(way for (_, at), way in self.stubs.items() if at == node)]
        return ways or [UP]  # at a joint whose bars all carry nothing, none is drawn


def _scale(drawing: FreeBodyDiagram, piece: Problem, width: float) -> float:
    if not piece.members:
        return 1
    outline = outline_of(piece)
    zoom = min(1.9, max(outline.zoom, 0.75 + 0.25 * len(piece.loads) / len(piece.members)))
    if len(piece.members) == 1:
        across, up = (68 if drawing.cut else 100) * zoom, 52 * zoom
    elif outline.flat:
        across, up = (35 + 42 * len(piece.members)) * zoom, 1
    else:
        across = max(130, 58 * outline.box.width / outline.typical)
        up = max(75, 45 * outline.box.height / outline.typical)
    scale = min(across / (outline.box.width or 1e-9), up / (outline.box.height or 1e-9))
    centres = [complex(*centre.point.numbers(piece.sample)[:2]) for centre in drawing.centres if centre.lines_from]
    box = Box.around([*outline.nodes.values(), *centres])  # a moment centre may lie well off the body
    return min(scale, (width - MARGIN) / (box.width or 1e-9), 400 / (box.height or 1e-9))


@draw.register
def _(drawing: FreeBodyDiagram, canvas: Canvas) -> None:
    body = _Body(drawing, canvas)
    body.members(without=[cut.member for cut in drawing.released_bars])
    for cut in drawing.released_bars:
        draw_cut_bar(body, cut)
    for (member, node), arrows in body.faces.items():
        _draw_end(body, member, node, arrows)
    if drawing.cut:
        face = body.view.nodes[FACE]
        out = unit(face - body.view.nodes[drawing.cut.kept])
        symbols.tick(canvas, face, out * 1j, 3.5)
        _draw_face(body, face, out, drawing.cut.arrows)
    _draw_joints(body, drawing)
    on_joints = [arrow for arrow in drawing.arrows if not arrow.member]
    fixing = [arrow for arrow in on_joints if arrow.couple and _is_plain_end(body, arrow.node)]
    for arrow in fixing:
        _draw_face(body, body.view.nodes[arrow.node], -body.member_ways(arrow.node)[0], [arrow])
    draw_loads(body, arrows=[arrow for arrow in on_joints if arrow not in fixing])
    for centre in drawing.centres:
        _draw_centre(body, centre)
    _draw_names(body, drawing)
    if len(body.problem.members) == 1 and (drawing.dimensions or drawing.cut):
        _dimension_the_member(body, drawing)
    elif drawing.cut and varies(drawing.cut.position):
        _dimension_the_cut(body, drawing)
    elif drawing.dimensions:
        draw_dimensions(canvas, body.view)
    if drawing.axis:
        _draw_axis(body, *drawing.axis)
    if drawing.pieces > 1:
        body.axes()


def _is_plain_end(body: _Body, node: str) -> bool:
    """Where a reaction's moment can curve round the end of the one member, clear of its loads."""
    loads = body.problem.each(NodeLoad, node)
    return body.problem.plane and len(body.member_ways(node)) == 1 and not any(load.couple for load in loads)


def _draw_axis(body: _Body, direction: Vector, name: Inline) -> None:
    """A small grey arrow beside the body."""
    box, way = body.canvas.place_labels(), body.view.direction(direction)
    corners = [complex(x, y) for y in (box.top - 14, box.bottom + 8) for x in (box.left + 10, box.right - 10)]
    clear = (corner for corner in corners if not body.canvas.ink.blocks(corner - way * 7, corner + way * 15, 6))
    middle = next(clear, complex(box.right + 12, box.top - 14))
    symbols.arrow(body.canvas, middle - way * 7, middle + way * 7, Pen(0.5, GREY))
    body.canvas.label(name, around(middle + way * 7, way), SMALL, GREY)


def _draw_end(body: _Body, member: Member, node: str, arrows: Sequence[Arrow]) -> None:
    """The actions on a member's own end, or on the stub that is left of it."""
    canvas, at = body.canvas, body.view.nodes[node]
    out = body.stubs.get((member, node))
    if out is None:
        out = -body.view.direction(member.away_from(node))
        body.taken[node].append(out)
        _draw_face(body, at, out, arrows)
    elif member.bar:
        face = at + out * (STUB if body.problem.members else STUB / 2)
        canvas.line((at, face), BAR)
        for arrow in arrows:
            _draw_force(body, arrow, face + out * 1.5, face + out * (ARROW + 3))
    else:
        face = at + out * (STUB + 4 * len(body.member_ways(node)) - 4)
        canvas.line((at, face), pen_of(member))
        _draw_face(body, face, out, arrows)


def _draw_face(body: _Body, face: Point, out: Point, arrows: Sequence[Arrow]) -> None:
    """A shear lies across the face, a couple curves round it, and an axial force stands beyond both."""
    canvas, view = body.canvas, body.view
    curved = [arrow for arrow in arrows if arrow.couple and body.problem.plane]
    reach = {out: RADIUS + 5.0 if curved else 6.0}
    for arrow in (arrow for arrow in arrows if arrow not in curved):
        way = view.direction(arrow.direction)
        side = out if abs(dot(way, out)) > 0.95 else _side_for(body, way)
        start = reach.get(side, -ARROW / 3)
        near = face + side * start + (0 if side == out else out * 3.5)
        _draw_force(body, arrow, near, near + side * (ARROW + 4 * (side != out)))
        reach[side] = start + ARROW + 8
    for arrow in curved:
        pen, turn = PENS[arrow.style], is_anticlockwise(view, arrow.direction)
        spots = symbols.couple(canvas, face + out * 2, out, turn, RADIUS, 120, pen)
        crowded = len(arrows) > 2 or abs(out.real) > 0.9
        canvas.label(arrow.label, [*spots[1:2], *spots] if crowded else spots, SMALL, pen.colour, rank=0)


def _side_for(body: _Body, way: Point) -> Point:
    """The end of a shear's arrow that bears its label: below a beam, whose loads are above, and left of a column."""
    if not body.problem.members and body.problem.kind == "beam":
        return UP  # the reaction is below the joint
    if not body.problem.members and abs(towards := sum(dot(way, stub) for stub in body.stubs.values())) > 0.5:
        return -way if towards > 0 else way  # outside a corner, where the other member's labels are not
    return min((way, -way), key=lambda side: side.imag + 0.5 * side.real)


def _draw_force(body: _Body, arrow: Arrow, near: Point, far: Point) -> None:
    pen = PENS[arrow.style]
    outward = dot(far - near, body.view.direction(arrow.direction)) > 0
    tail, tip = (near, far) if outward else (far, near)
    symbols.arrow(body.canvas, tail, tip, pen, arrow.couple)
    body.canvas.label(arrow.label, symbols.arrow_spots(near, far), SMALL, pen.colour, rank=0)


def _draw_joints(body: _Body, drawing: FreeBodyDiagram) -> None:
    for node in drawing.joints:
        members, at = drawing.whole.members_at[node], body.view.nodes[node]
        rigid = [member for member in members if not member.bar and node not in member.hinges]
        if not rigid or (len(rigid) == 1 and any(node in member.hinges and not member.bar for member in members)):
            symbols.hinge(body.canvas, at)
        elif not body.problem.members:
            body.canvas.circle(at, 1.8, None, BLACK)
        else:
            pinned = [member for member in body.problem.members_at[node] if member.bar or node in member.hinges]
            for member in pinned:
                symbols.hinge(body.canvas, at + body.view.away(member, node) * 3.8)
    body.ticks()


def _draw_centre(body: _Body, centre: MomentCentre) -> None:
    at = body.view.point(centre.point)
    body.canvas.circle(at, 4.2, CENTRE_PEN, None)
    for across in (1 + 1j, 1 - 1j):  # crossed, so that it is not taken for a hinge
        symbols.tick(body.canvas, at, unit(across), 4.2, CENTRE_PEN)
    for node in centre.lines_from:
        body.canvas.line((body.view.nodes[node], at), DASHED)
    if centre.label != ():
        body.canvas.label(centre.label, around(at, unit(at - body.view.centre or UP), 4), SMALL, rank=0.2, target=at)


def _draw_names(body: _Body, drawing: FreeBodyDiagram) -> None:
    view = body.view
    for node, at in view.nodes.items():
        if node == FACE:
            continue
        spots = [spot for radius in (2, 5, 8) for spot in around(at, body.freest(node), radius)]
        if len(body.problem.members_at[node]) == 1 and node not in drawing.joints:
            inward = body.member_ways(node)[0]
            sides = sorted((inward * 1j, inward * -1j), key=lambda side: side.imag - 0.5 * side.real)
            spots = [*((at + inward * step, side) for step in (5, 9) for side in sides), *spots]
        body.canvas.label(node, spots, SMALL, rank=0.2, target=at)
    for station in drawing.stations:
        point = _on_member(body, drawing, station.member, station.at)
        if point is not None:
            symbols.tick(body.canvas, point, view.direction(drawing.whole.members[station.member].axes[1]))
            body.canvas.label(station.label, around(point, DOWN, 2.5), SMALL, rank=0.2, target=point)


def _on_member(body: _Body, drawing: FreeBodyDiagram, name: str, position: Value) -> Point | None:
    """None for a point that is not on the body."""
    member, cut = drawing.whole.members[name], drawing.cut
    if name in drawing.members:
        return body.view.along(member, position)
    if cut is None or cut.member != name:
        return None
    short, distance = body.problem.between(cut.kept, FACE), distance_from(member, cut.kept, position)
    return body.view.along(short, distance) if body.problem.number(short.length - distance) > 0 else None


def _dimension_the_member(body: _Body, drawing: FreeBodyDiagram) -> None:
    """A chain through the points where loads stand, begin or end. A cut at x also has its x."""
    piece = body.problem
    (member,) = piece.members.values()
    stops = {ZERO, member.length, *(position for load in piece.loads_on(member) for position in load.positions)}
    cut = drawing.cut if drawing.cut and varies(drawing.cut.position) else None
    if cut:
        stops = (stops - {member.length}) | {_origin(drawing.whole, cut)}
    ordered = sorted(stops, key=piece.number)
    chains: list[Chain] = [[(start, stop, given(None, stop - start, LENGTH)) for start, stop in pairwise(ordered)]]
    if cut:
        to_the_cut = _to_the_cut(drawing.whole, cut, member)
        if ordered[-1] == to_the_cut[0]:
            chains[0].append(to_the_cut)
        else:
            chains.append([to_the_cut])
    _draw_chains(body, member, chains)


def _origin(whole: Problem, cut: CutFace) -> Value:
    """Of the cut's dimension, from the node that is kept."""
    return distance_from(whole.members[cut.member], cut.kept, cut.origin)


def _to_the_cut(whole: Problem, cut: CutFace, kept: Member) -> tuple[Value, Value, Inline]:
    distance = kept.length - _origin(whole, cut)
    return _origin(whole, cut), kept.length, given(None, distance, NUMBER if varies(distance) else LENGTH)


def _dimension_the_cut(body: _Body, drawing: FreeBodyDiagram) -> None:
    assert drawing.cut
    piece = body.problem
    member = piece.between(drawing.cut.kept, FACE)
    _draw_chains(body, member, [[_to_the_cut(drawing.whole, drawing.cut, member)]])


def _draw_chains(body: _Body, member: Member, chains: Sequence[Chain]) -> None:
    """Beside the member, on the side where they can stand nearer. The labels and they keep clear of each other."""
    canvas, view = body.canvas, body.view
    first, last = view.along(member, chains[0][0][0]), view.along(member, chains[-1][-1][1])
    along = unit(last - first)
    usual, other = sorted((along * 1j, along * -1j), key=lambda side: side.imag - 0.5 * side.real)

    reaches = (-3, 0, 3, 7, 11) if len(chains) > 1 else (-3, 0, 3)  # of its ticks, and of labels between two chains

    def gap_on(side: Point) -> int:
        start, stop = first + along * 5, last - along * 5

        def is_clear(gap: int) -> bool:
            offsets = [side * (gap + CHAIN_GAP * level) for level in range(len(chains))]
            ticked = [offset + side * reach for offset in offsets for reach in reaches]
            if any(canvas.ink.crosses_words(first - along + offset, last + along + offset) for offset in ticked):
                return False
            return not any(canvas.ink.blocks(start + offset, stop + offset, 3) for offset in offsets)

        return next(filter(is_clear, GAPS), GAPS[-1])

    if len(chains) > 1 or len(chains[0]) > 1:  # these would leave the labels of the end forces no room
        canvas.place_labels()
    side = usual if gap_on(usual) <= gap_on(other) + 14 else other
    gap = gap_on(side)
    for level, chain in enumerate(chains):
        offset = side * (gap + CHAIN_GAP * level)
        for start, stop, label in chain:
            ends = view.along(member, start) + offset, view.along(member, stop) + offset
            for end in ends:
                symbols.tick(canvas, end, side, 2.5, FINE)
            dimension(canvas, *ends, label, side)
