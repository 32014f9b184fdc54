"""Forces and couples at nodes and at the ends of members, placed where they have room."""

from collections.abc import Sequence

from solutionbook.algebra import Vector
from solutionbook.figures.parts.structure import COMPASS, Structure
from solutionbook.figures.primitives import symbols
from solutionbook.figures.primitives.canvas import NORMAL, SMALL, Canvas
from solutionbook.figures.primitives.labels import Spot
from solutionbook.figures.primitives.scene import BLUE, DOWN, LEFT, RED, RIGHT, UP, Pen, Point, dot, unit
from solutionbook.figures.primitives.subjects import Kind, at_spots
from solutionbook.figures.primitives.view import View
from solutionbook.trace.blocks import Inline
from solutionbook.trace.drawings.common import Arrow

PENS = {"load": symbols.FORCE_PEN, "reaction": Pen(1.0, BLUE), "unknown": Pen(1.0, RED)}
LOAD_LENGTH, REACTION_LENGTH = 26, 19


def straight(
    canvas: Canvas, near: Point, far: Point, way: Point, label: Inline, pen: Pen, double: bool = False
) -> None:
    """An arrow between two points, pointing the given way, with its label at the far one."""
    tail, tip = (near, far) if dot(far - near, way) > 0 else (far, near)
    symbols.arrow(canvas, tail, tip, pen, double)
    canvas.label(label, symbols.arrow_spots(near, far), colour=pen.colour, rank=0)


def is_anticlockwise(view: View, axis: Vector) -> bool:
    return view.problem.number(axis.z) > 0


def node_couple(structure: Structure, node: str, axis: Vector, label: Inline, pen: Pen) -> None:
    canvas, view = structure.canvas, structure.view
    at, into = view.nodes[node], structure.grounded.get(node)
    if not structure.problem.plane:
        held_force(structure, node, view.direction(axis), label, pen, double=True)
        return
    ways = [UP, DOWN] if structure.crowding(node, DOWN) < -0.5 else [UP]
    facing = structure.freest(node, [*ways, *COMPASS[2:], DOWN], enough=0.05)
    radius, degrees = 12, 150 if structure.crowding(node, facing) > -0.3 else 200
    if into and node in structure.walls and all(dot(into, way) < -0.3 for way in structure.member_ways(node)):
        facing, radius, degrees = into, 17, 125
    elif into and abs(dot(into, facing)) < 0.1:  # between the support and a member
        facing, radius, degrees = unit(facing - into * 0.4), 15, 105
    radius += 6 * structure.couples[node]
    structure.couples[node] += 1
    spots = symbols.couple(canvas, at, facing, is_anticlockwise(view, axis), radius, degrees, pen)
    canvas.label(label, spots, colour=pen.colour, rank=0, names=at_spots(Kind.COUPLE, spots))


def node_load(structure: Structure, node: str, way: Point, label: Inline, pen: Pen = symbols.FORCE_PEN) -> None:
    """It pushes on the node, or pulls where there is no room to push."""
    at, out = structure.view.nodes[node], structure.freest(node, (-way, way), enough=0.35)
    if structure.crowding(node, out) > 0.97:
        out = -way
        at += _sidestep(structure, node, way)
    pinned = all(member.bar or node in member.hinges for member in structure.problem.members_at[node])
    depth = max((band.depth_over(at, out) for band in structure.bands), default=0)
    length = max(30 if structure.couples[node] else LOAD_LENGTH, depth + 15)
    straight(structure.canvas, at + out * (2.8 if pinned else 1), at + out * length, way, label, pen)
    structure.taken[node].append(out)


def held_force(structure: Structure, node: str, way: Point, label: Inline, pen: Pen, double: bool = False) -> None:
    """A reaction or an unknown: it stands clear of the support, and of whatever else is drawn at the node."""
    at, members = structure.view.nodes[node], structure.member_ways(node)
    into = structure.grounded.get(node, DOWN)

    def crowding(out: Point) -> float:
        loaded = any(band.depth_over(at, out) for band in structure.bands)
        along = max(0.3, *(dot(out, other) for other in members))
        inward = dot(out, unit(structure.view.centre - at))
        busy = structure.crowding(node, out) > 0.97 and dot(out, into) < 0.97
        return along + 0.3 * loaded + 0.3 * busy - 0.1 * dot(out, into) + 0.05 * inward

    out = min((-way, way), key=crowding)
    if any(dot(out, other) > 0.97 for other in members):
        at += _sidestep(structure, node, way)
    length = REACTION_LENGTH + 4 * double
    clear = (
        gap
        for gap in range(4, 50, 2)
        if not structure.canvas.ink.blocks(at + out * gap, at + out * (gap + length), 1.5)
    )
    gap = max(next(clear, 4), round(max((band.depth_over(at, out) for band in structure.bands), default=0)) + 2)
    straight(structure.canvas, at + out * gap, at + out * (gap + length), way, label, pen, double)
    structure.taken[node].append(out)


def _sidestep(structure: Structure, node: str, way: Point) -> Point:
    """For an arrow that would lie on a member."""
    at = structure.view.nodes[node]
    sides = sorted((way * 1j, way * -1j), key=lambda side: -side.imag)
    ink = structure.canvas.ink
    return (
        next((side for side in sides if not ink.blocks(at + side * 7 - way * 10, at + side * 7 - way * 26)), sides[1])
        * 7
    )


def end_actions(
    canvas: Canvas, view: View, face: Point, out: Point, arrows: Sequence[Arrow], tight: bool = False, rank: int = 0
) -> None:
    """The actions on a cut face; `out` points away from the material. In a `tight` gap, couples bend the other way."""
    curved = view.problem.plane and any(arrow.couple for arrow in arrows)
    axial_gap = 14 if curved and not tight else 3  # from the face to an axial force, which stands beyond a couple
    used: list[Point] = []
    for arrow in sorted(arrows, key=lambda arrow: arrow.couple):
        pen, way = PENS[arrow.style], view.direction(arrow.direction)
        if arrow.couple and curved:
            turn = is_anticlockwise(view, arrow.direction)
            spots = symbols.couple(canvas, face, -out if tight else out, turn, 11, 135, pen)
            spots = [*spots[1:4:2], *spots[2::2], spots[0]] if tight or len(arrows) > 1 else spots
        else:
            side = min((way, -way), key=lambda side: round(-dot(side, out), 1) + 0.01 * _off(view, face, side))
            axial = dot(side, out) > 0.9
            near = face + side * axial_gap if axial else face + (side + out) * 1.5
            near += side * 24 * sum(dot(side, other) > 0.95 for other in used)  # behind those already there
            far = near + side * (13 if tight and axial else 19)
            used.append(side)
            symbols.arrow(canvas, *((near, far) if side == way else (far, near)), pen, arrow.couple)
            spots = symbols.arrow_spots(near, far)
            if axial:
                spots = [*_by_shaft(near, side), *spots]
        size = NORMAL if tight and len(arrows) == 1 else SMALL
        subject = at_spots(Kind.COUPLE, spots) if arrow.couple else None
        canvas.label(arrow.label, spots, size, pen.colour, optional=rank > 1, rank=rank, names=subject)


def _by_shaft(near: Point, out: Point) -> list[Spot]:
    """For an axial force: under its arrow or to the left, for a couple's label goes above or to the right."""
    side = min((out * 1j, out * -1j), key=lambda side: side.imag + 0.9 * side.real)
    by_side = [[(near + out * step + way, unit(out + way)) for step in (-1, 4)] for way in (side, -side)]
    return [*by_side[0], *((near + out * step + side * 1.5, side) for step in (14, 20)), *by_side[1]]


def _off(view: View, face: Point, side: Point) -> float:
    """Shear arrows go below a beam, whose loads are above, and outside a column."""
    return side.imag if abs(side.imag) > 0.5 else -dot(side, RIGHT if face.real > view.centre.real else LEFT)


def on_member_end(structure: Structure, arrow: Arrow, twins: Sequence[Arrow] = ()) -> None:
    """One of a pair at a released joint, drawn just inside its own member. Twin couples share one label."""
    canvas, view, pen = structure.canvas, structure.view, PENS[arrow.style]
    away = view.away(structure.problem.members[arrow.member or ""], arrow.node)
    at, way = view.nodes[arrow.node], view.direction(arrow.direction)
    if arrow.couple and structure.problem.plane:
        spots = symbols.couple(canvas, at + away * 7, away, is_anticlockwise(view, arrow.direction), 10, 150, pen)
        spots = sorted(spots[1:], key=lambda spot: -dot(spot[1], unit(at - view.centre) * 0.5 + UP))
        if len(twins) > 1:
            free = structure.freest(arrow.node)
            spots = [(at + free * gap, free) for gap in (8, 11, 16, 21)] + spots
        if len(twins) < 2 or arrow is twins[0]:
            canvas.label(arrow.label, spots, colour=pen.colour, rank=-1, names=at_spots(Kind.COUPLE, spots))
    elif abs(dot(way, away)) > 0.9:
        near = at + away * 6 + _sidestep(structure, arrow.node, -away)
        straight(canvas, near, near + away * REACTION_LENGTH, way, arrow.label, pen, arrow.couple)
    else:
        near = at + away * 10
        straight(canvas, near - way * 1.5, near - way * 22, way, arrow.label, pen, arrow.couple)


def draw_arrows(structure: Structure, arrows: Sequence[Arrow]) -> None:
    """Couples come first, so that forces stand clear of them. Arrows elsewhere in a long structure are left out."""
    problem = structure.problem
    for arrow in sorted(arrows, key=lambda arrow: arrow.couple != problem.plane):
        if arrow.node not in problem.nodes or (arrow.member and arrow.member not in problem.members):
            continue
        pen, way = PENS[arrow.style], structure.view.direction(arrow.direction)
        if arrow.member:
            paired = (other for other in arrows if other.node == arrow.node and other.member and other.couple)
            lettering = structure.canvas.lettering
            on_member_end(
                structure, arrow, [each for each in paired if lettering(each.label) == lettering(arrow.label)]
            )
        elif arrow.couple:
            node_couple(structure, arrow.node, arrow.direction, arrow.label, pen)
        elif arrow.style == "load" and arrow.node not in structure.grounded:
            node_load(structure, arrow.node, way, arrow.label, pen)
        else:
            held_force(structure, arrow.node, way, arrow.label, pen)
