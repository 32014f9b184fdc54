"""Support symbols, each turned to face its members."""

from collections.abc import Sequence

from solutionbook.algebra.vector import AXES
from solutionbook.figures.parts.structure import Structure
from solutionbook.figures.primitives import symbols
from solutionbook.figures.primitives.canvas import BACK, MIDDLE, SMALL, Canvas
from solutionbook.figures.primitives.labels import around
from solutionbook.figures.primitives.scene import DOWN, LEFT, PALE, RIGHT, THIN, UP, WHITE, Path, Pen, Point, dot, unit
from solutionbook.problem.dimension import ANGLE, FORCE, LENGTH, MOMENT
from solutionbook.problem.model import FREEDOMS, Restraint
from solutionbook.trace.tree import Letter, given

OUTLINE = Pen(0.7)


def pin(canvas: Canvas, at: Point, into: Point = DOWN) -> None:
    canvas.polygon((at, at + into * (11 + 6.5j), at + into * (11 - 6.5j)), OUTLINE, PALE, BACK)
    symbols.ground(canvas, at + into * 11, into)


def roller(canvas: Canvas, at: Point, into: Point = DOWN) -> None:
    canvas.polygon((at, at + into * (8 + 6j), at + into * (8 - 6j)), OUTLINE, PALE, BACK)
    _wheels(canvas, at + into * 8, into)


def fixed(canvas: Canvas, at: Point, into: Point) -> None:
    symbols.ground(canvas, at, into, 11, Pen(1.1))


def guided(canvas: Canvas, at: Point, into: Point, stand: float = 0) -> None:
    """A plate on rollers: it slides but cannot turn. It stands on a block beside a member that lies along it."""
    if stand:
        corners = [at + into * corner for corner in (-2.5 + 6j, stand + 6j, stand - 6j, -2.5 - 6j)]
        canvas.polygon(corners, OUTLINE, PALE, BACK)
    symbols.tick(canvas, at + into * stand, into * 1j, 8, Pen(1.4))
    _wheels(canvas, at + into * (stand + 0.6), into)


def clamp(canvas: Canvas, at: Point) -> None:
    """Holds a joint against rotation alone."""
    corners = tuple(at + corner * 4.5 for corner in (1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j))
    canvas.stamp([Path(corners, OUTLINE, PALE), Path(corners[::2], THIN), Path(corners[1::2], THIN)])


def _wheels(canvas: Canvas, at: Point, into: Point) -> None:
    for side in (3.3j, -3.3j):
        canvas.circle(at + into * (1.9 + side), 1.7, THIN, WHITE, MIDDLE)
    symbols.ground(canvas, at + into * 3.8, into)


def draw_supports(structure: Structure, values: bool = True) -> None:
    """With `values`, each spring has its stiffness beside it."""
    by_node: dict[str, list[Restraint]] = {}
    for restraint in structure.problem.restraints:
        by_node.setdefault(restraint.node, []).append(restraint)
    for node, restraints in by_node.items():
        rigid = [restraint for restraint in restraints if restraint.spring is None]
        into = (_plane if structure.problem.plane else _spatial)(structure, node, rigid) if rigid else None
        if into:
            structure.grounded[node] = into
            structure.taken[node].append(into)
        for restraint in restraints:
            if restraint.spring is not None:
                _spring(structure, restraint, values)


def _plane(structure: Structure, node: str, rigid: Sequence[Restraint]) -> Point | None:
    canvas, at, problem = structure.canvas, structure.view.nodes[node], structure.problem
    held = [structure.view.direction(restraint.direction) for restraint in rigid if not restraint.couple]
    clamped = len(held) < len(rigid) and problem.kind != "truss"
    if not held:
        clamp(canvas, at)
        return None
    unheld_beam = problem.kind == "beam" and not any(restraint.axis in "xn" for restraint in problem.restraints)
    if clamped and (len(held) > 1 or unheld_beam):
        return _built_in(structure, node)
    if len(held) > 1:
        into = _pin_side(structure, node)
        pin(canvas, at, into)
        return into
    ways = sorted((-held[0], held[0]), key=lambda way: round(way.imag, 2))
    into = structure.freest(node, ways, enough=0.75 if ways[0].imag < -0.1 else -1)
    if clamped:
        structure.walls.add(node)
        guided(canvas, at, into, 5 if structure.crowding(node, into) > -0.5 else 0)
    else:
        roller(canvas, at, into)
    return into


def _pin_side(structure: Structure, node: str) -> Point:
    """Below if there is room, unless it is one of several supports up a wall."""
    view = structure.view
    at, others = view.nodes[node], {restraint.node for restraint in structure.problem.restraints} - {node}
    if others and all(abs(view.nodes[other].real - at.real) < 1 for other in others):
        wall = structure.freest(node, (LEFT, RIGHT))
        if structure.crowding(node, wall) < 0.1:
            return wall
    return DOWN if structure.crowding(node, DOWN) < 0.4 else structure.freest(node, (DOWN, UP, LEFT, RIGHT), -0.6)


def _built_in(structure: Structure, node: str) -> Point:
    at = structure.view.nodes[node]
    into = structure.freest(node, (DOWN, LEFT, RIGHT, UP), enough=-0.55)
    structure.walls.add(node)
    if structure.crowding(node, into) < -0.3:
        fixed(structure.canvas, at, into)
    else:
        corners = [at + into * corner for corner in (-3 + 5j, 8 + 5j, 8 - 5j, -3 - 5j)]
        structure.canvas.polygon(corners, OUTLINE, PALE, BACK)
        fixed(structure.canvas, at + into * 8, into)
    return into


def _spatial(structure: Structure, node: str, rigid: Sequence[Restraint]) -> Point | None:
    canvas, at, kind = structure.canvas, structure.view.nodes[node], structure.problem.kind
    axes = {restraint.axis for restraint in rigid}
    turns = sorted(axis for axis in axes if axis.startswith("r"))
    if turns and axes >= set(FREEDOMS[kind]):
        return _wall(structure, node)
    if turns:
        equal = [part for axis in turns for part in (Letter("θ", axis[1]), " = ")]
        structure.note(node, (*equal, "0"))
    into = structure.freest(node, (DOWN, UP), enough=0.9)
    if axes >= {axis for axis in FREEDOMS[kind] if len(axis) == 1}:
        pin(canvas, at, into)
        return into
    for restraint in rigid:
        if restraint.axis == "z":
            roller(canvas, at, into)
        elif not restraint.couple:
            way = structure.view.direction(restraint.direction)
            way = structure.freest(node, (-way, way))
            canvas.line((at, at + way * 17), OUTLINE)
            symbols.hinge(canvas, at + way * 15.4, 1.6)
            symbols.ground(canvas, at + way * 17, way, 6)
            structure.taken[node].append(way)
    return into if "z" in axes else None


def _wall(structure: Structure, node: str) -> Point:
    """A hatched plate, in the coordinate plane that is most nearly square to the member."""
    problem, at = structure.problem, structure.view.nodes[node]
    away = problem.members_at[node][0].away_from(node).numbers(problem.sample)
    normal = max((2, 0, 1), key=lambda axis: round(abs(away[axis]), 6))
    first, second = (axis * 8.5 for i, axis in enumerate(structure.view.axes) if i != normal)
    corners = [at + first * a + second * b for a, b in ((1, 1), (-1, 1), (-1, -1), (1, -1))]
    structure.canvas.polygon(corners, OUTLINE, PALE, BACK)
    for step in (-1.5, -1, -0.5, 0, 0.5, 1, 1.5):
        low, high = max(-1, step - 1), min(1, step + 1)
        ends = (at + first * low + second * (step - low), at + first * high + second * (step - high))
        structure.canvas.line(ends, symbols.HATCH, BACK)
    return structure.view.direction(AXES["xyz"[normal]]) * (-1 if away[normal] > 0 else 1)


def _spring(structure: Structure, restraint: Restraint, values: bool) -> None:
    canvas, node = structure.canvas, restraint.node
    at = structure.view.nodes[node]
    if restraint.couple:
        way = structure.freest(node, (LEFT, RIGHT, DOWN, UP), enough=0.1)
        symbols.spiral(canvas, at, way)
        canvas.line((at + way * 9, at + way * 16))
        symbols.ground(canvas, at + way * 16, way, 6)
        middle, radius = at + way * 14, 7
    else:
        axis = structure.view.direction(restraint.direction)
        way = structure.freest(node, (-axis, axis), enough=0.75)
        symbols.zigzag(canvas, at, at + way * 24)
        symbols.ground(canvas, at + way * 24, way, 8)
        structure.grounded.setdefault(node, way)
        middle, radius = at + way * 13, 5
    structure.taken[node].append(way)
    if values and restraint.spring is not None:
        stiffness = given(None, restraint.spring, MOMENT / ANGLE if restraint.couple else FORCE / LENGTH)
        side = way if restraint.couple else way * (1j if dot(way * 1j, unit(structure.view.centre - at)) > 0 else -1j)
        spots = [*around(middle, side, radius), (at + way * 29, way)]
        sub = ""
        if restraint.couple:
            sub = "θ" if structure.problem.plane else restraint.axis
        canvas.label((Letter("k", sub), " = ", stiffness), spots, SMALL)
