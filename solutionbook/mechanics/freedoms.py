"""The unknown joint displacements of a structure."""

from solutionbook.mechanics.actions import structure_of
from solutionbook.mechanics.rank import Elimination, between, cross, dot
from solutionbook.mechanics.stability import ALL_FREEDOMS, Freedom, Mode, action_row, idle_rotations
from solutionbook.problem.model import Member, Name, Problem


def free_displacements(problem: Problem, stretching: bool) -> list[Name]:
    """Independent joint displacements, and the rotations of hinged ends. With `stretching`, every member stretches."""
    structure = structure_of(problem)
    held: Elimination[Freedom] = Elimination()
    for action in structure.reactions:
        if action.restraint and action.restraint.spring is None:
            held.add(action_row(structure, action))
    for mode in idle_rotations(problem):
        held.add({freedom: size for freedom, size in mode.items() if isinstance(freedom[0], str)})
    for member in problem.members.values():
        for row in _undeformed(problem, member, stretching):
            held.add({freedom: size for freedom, size in row.items() if freedom[1] in problem.freedoms})
    joints = [
        (node, axis)
        for turning in (2, 1)
        for node in problem.nodes
        for axis in problem.freedoms
        if len(axis) == turning
    ]
    names = [
        Name(axis if len(axis) == 2 else f"u{axis}", node) for node, axis in joints if held.add({(node, axis): 1.0})
    ]
    heads = ["rz"] if problem.plane else ["ry"] if problem.kind == "grid" else ["ry", "rz"]
    ends = [(m, node) for m in structure.beams for node in m.nodes if node in m.hinges and m.EI]
    return names + [Name(head, node, member.far(node)) for member, node in ends for head in heads]


def _undeformed(problem: Problem, member: Member, stretching: bool) -> list[Mode]:
    """The conditions that a member puts on its joints by not stretching, or by not bending."""
    structure = structure_of(problem)
    along, *across = (axis.numbers(problem.sample) for axis in member.axes)

    def relative(direction: tuple[float, float, float], scale: float) -> Mode:
        ends = ((member.start, -scale), (member.end, scale))
        return {(node, axis): sign * size for node, sign in ends for axis, size in zip("xyz", direction, strict=True)}

    rows = [relative(along, 1)] if member.EA is None and not stretching else []
    if not member.bar and member.EI is None:
        length = dot(between(structure.points[member.start], structure.points[member.end], structure.size), along)
        for axis in across:
            for node in (node for node in member.nodes if node not in member.hinges):
                turn: Mode = {(node, name): size * length for name, size in zip(ALL_FREEDOMS[3:], axis, strict=True)}
                rows.append(relative(cross(axis, along), -1) | turn)
    return rows
