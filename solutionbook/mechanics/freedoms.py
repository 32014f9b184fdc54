"""The joint displacements that the supports, and members that do not deform, leave free."""

from collections.abc import Iterator

from solutionbook.mechanics.actions import structure_of
from solutionbook.mechanics.rank import Elimination, Triple, cross
from solutionbook.mechanics.stability import ALL_FREEDOMS, MOVES, Freedom, Mode, action_row, idle_rotations
from solutionbook.problem.loads import Misfit, Movement, Temperature
from solutionbook.problem.model import Member, Name, Problem


def free_displacements(problem: Problem, stretching: bool) -> list[Name]:
    """Independent joint displacements, and the rotations of hinged ends. With `stretching`, every member stretches."""
    structure = structure_of(problem)
    held = _restrain(problem, stretching)[0]
    for mode in idle_rotations(problem):
        held.add({freedom: size for freedom, size in mode.items() if isinstance(freedom[0], str)})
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
    for axis, sag in zip(across, (0, curving) if problem.plane else (-curving, 0), strict=True):
        for node in (node for node in member.nodes if node not in member.hinges):
            turn: Mode = {(node, name): part for name, part in zip(ALL_FREEDOMS[3:], axis, strict=True)}
            yield relative(cross(axis, along), -size / length) | turn, sag if node == member.end else -sag


def _restrain(problem: Problem, stretching: bool) -> tuple[Elimination[Freedom], float]:
    """All that the supports and the undeforming members require, and the largest movement that they impose."""
    structure = structure_of(problem)
    conditions = [
        (
            action_row(structure, action),
            problem.number(action.movement(problem)) / (1 if action.couple else structure.size),
        )
        for action in structure.reactions
        if action.restraint and action.restraint.spring is None
    ]
    conditions += [each for member in problem.members.values() for each in _undeformed(problem, member, stretching)]
    held: Elimination[Freedom] = Elimination()
    for row, right in conditions:
        held.add({freedom: part for freedom, part in row.items() if freedom[1] in problem.freedoms}, right)
    return held, max((abs(right) for _, right in conditions), default=0)


def require_room_to_move(problem: Problem) -> None:
    """Members that do not stretch or bend cannot be forced to."""
    if not any(problem.each(Movement)) and not any(problem.each(Temperature)) and not any(problem.each(Misfit)):
        return
    for stretching, verb, mend in (
        (True, "rigid members to bend", "Give those members a finite `EI`."),
        (False, "members without `EA` to change length", "Give them `EA`, or `E` and `A`, in `section` or one by one."),
    ):
        held, largest = _restrain(problem, stretching)
        if held.misfit > MOVES * largest:
            raise problem.error(f"the temperature, lack of fit or support movement needs {verb}.", "loads", mend)
