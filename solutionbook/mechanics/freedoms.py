"""The joint displacements that the supports, and members that do not deform, leave free."""

from collections.abc import Iterator

from solutionbook.mechanics.actions import structure_of
from solutionbook.mechanics.rank import Elimination, Triple, cross
from solutionbook.mechanics.stability import MOVES, ROTATIONS, TRANSLATIONS, Freedom, Mode, action_row, idle_rotations
from solutionbook.problem.loads import Imposed
from solutionbook.problem.model import Member, Problem
from solutionbook.problem.quantities import Name


def free_displacements(problem: Problem, stretching: bool) -> list[Name]:
    """Independent joint displacements, and the rotations of hinged ends. With `stretching`, every member stretches."""
    held, _ = _restrain(problem, stretching)
    for mode in idle_rotations(problem):
        held.add({(holder, axis): size for (holder, axis), size in mode.items() if isinstance(holder, str)})
    names = []
    for axes in (ROTATIONS, TRANSLATIONS):
        for node in problem.nodes:
            for axis in axes:
                if axis in problem.freedoms and held.add({(node, axis): 1.0}):
                    names.append(Name.displacement(axis, node))
    return names + _hinge_rotations(problem)


def _hinge_rotations(problem: Problem) -> list[Name]:
    if problem.plane:
        heads = ["rz"]
    elif problem.kind == "grid":
        heads = ["ry"]
    else:
        heads = ["ry", "rz"]
    bending = [member for member in structure_of(problem).beams if member.EI]
    ends = [(node, member.far(node)) for member in bending for node in member.nodes if node in member.hinges]
    return [Name(head, near, far) for near, far in ends for head in heads]


def _undeformed(problem: Problem, member: Member, stretching: bool) -> Iterator[tuple[Mode, float]]:
    """The conditions that a member puts on its joints by not stretching or not bending, but for imposed strains."""
    size, length = structure_of(problem).size, problem.number(member.length)
    along, *across = (axis.numbers(problem.sample) for axis in member.axes)

    def relative(direction: Triple, scale: float) -> Mode:
        ends = ((member.start, -scale), (member.end, scale))
        return {(node, axis): sign * part for node, sign in ends for axis, part in zip("xyz", direction, strict=True)}

    if member.EA is None and not stretching:
        yield relative(along, 1), problem.number(problem.elongation(member)) / size
    if member.bar or member.EI is not None:
        return
    curving = problem.number(problem.curvature(member)) * length / 2
    end_slopes = (0, curving) if problem.plane else (-curving, 0)  # about local y and z, measured from the chord
    for axis, slope in zip(across, end_slopes, strict=True):
        chord = relative(cross(axis, along), -size / length)
        for node, sign in ((member.start, -1), (member.end, 1)):
            if node not in member.hinges:
                turn: Mode = {(node, name): part for name, part in zip(ROTATIONS, axis, strict=True)}
                yield chord | turn, sign * slope


def _restrain(problem: Problem, stretching: bool) -> tuple[Elimination[Freedom], float]:
    """All that the supports and the undeforming members require, and the largest movement that they impose."""
    structure = structure_of(problem)
    conditions: list[tuple[Mode, float]] = []
    for action in structure.reactions:
        if action.restraint and action.restraint.spring is None:
            scale = 1 if action.couple else structure.size
            conditions.append((action_row(structure, action), problem.number(action.movement(problem)) / scale))
    for member in problem.members.values():
        conditions += _undeformed(problem, member, stretching)
    held: Elimination[Freedom] = Elimination()
    for row, right in conditions:
        held.add({(holder, axis): part for (holder, axis), part in row.items() if axis in problem.freedoms}, right)
    return held, max((abs(right) for _, right in conditions), default=0)


def require_room_to_move(problem: Problem) -> None:
    """Raise `InputError` if the imposed strains and movements would force a rigid member to stretch or bend."""
    if not any(isinstance(load, Imposed) for load in problem.loads):
        return
    for stretching, verb, mend in (
        (True, "rigid members to bend", "Give those members a finite `EI`."),
        (False, "members without `EA` to change length", "Give them `EA`, or `E` and `A`, in `section` or one by one."),
    ):
        held, largest = _restrain(problem, stretching)
        if held.misfit > MOVES * largest:
            raise problem.error(f"the temperature, lack of fit or support movement needs {verb}.", "loads", mend)
