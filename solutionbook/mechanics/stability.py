"""Stability and static indeterminacy, from the rank of the equations of equilibrium."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from solutionbook.mechanics.actions import Action, Holder, Structure, structure_of
from solutionbook.mechanics.free_bodies import holder_of
from solutionbook.mechanics.rank import Elimination, Triple, between, cross, dot
from solutionbook.problem.model import Member, Problem

Freedom = tuple[Holder, str]  # of a joint, or of a member moving as a rigid body about its start
Mode = dict[Freedom, float]
TRANSLATIONS = ("x", "y", "z")
ROTATIONS = ("rx", "ry", "rz")
ALL_FREEDOMS = (*TRANSLATIONS, *ROTATIONS)
MOVES = 1e-7  # the least movement, as a share of the structure's size, that is not rounding error
MOST_NAMED = 6  # joints, in a message


def action_row(structure: Structure, action: Action) -> dict[Freedom, float]:
    """An action's part in each equation of equilibrium, which is also the work it does in each rigid movement.

    Lengths are in units of the structure's size.
    """
    row: dict[Freedom, float] = {}
    direction, nothing = structure.directions[action], (0.0, 0.0, 0.0)
    for holder, node, sign in action.pushes:
        origin = holder.start if isinstance(holder, Member) else node
        arm = between(structure.points[origin], structure.points[node], structure.size)
        parts = (*nothing, *direction) if action.couple else (*direction, *cross(arm, direction))
        row |= {(holder, axis): sign * size for axis, size in zip(ALL_FREEDOMS, parts, strict=True) if size}
    return row


def eliminate(structure: Structure, actions: Iterable[Action]) -> tuple[Elimination[Freedom], list[Action]]:
    """The equations of equilibrium, eliminated, and the redundants: the actions that depend on those before them."""
    elimination: Elimination[Freedom] = Elimination()
    return elimination, [action for action in actions if not elimination.add(action_row(structure, action))]


@lru_cache(maxsize=16)
def _whole(problem: Problem) -> Elimination[Freedom]:
    structure = structure_of(problem)
    return eliminate(structure, structure.actions)[0]


def static_indeterminacy(problem: Problem) -> int:
    return len(structure_of(problem).actions) - _whole(problem).rank


def free_modes(structure: Structure, elimination: Elimination[Freedom]) -> list[Mode]:
    """Every way of moving in which nothing deforms."""
    freedoms = [(holder, axis) for holder in structure.holders for axis in structure.problem.freedoms]
    return [elimination.solution({freedom: 1.0}) for freedom in freedoms if not elimination.fixes(freedom)]


def idle_rotations(problem: Problem) -> list[Mode]:
    """In a stable structure these are the rotations that nothing resists and nothing loads."""
    return free_modes(structure_of(problem), _whole(problem))


def movement_of(mode: Mode, holder: Holder, prefix: str = "") -> Triple:
    return (
        mode.get((holder, prefix + "x"), 0.0),
        mode.get((holder, prefix + "y"), 0.0),
        mode.get((holder, prefix + "z"), 0.0),
    )


def describe_mechanism(structure: Structure, modes: Sequence[Mode]) -> str | None:
    """What can move, as a clause, or None if these are only idle rotations."""
    problem = structure.problem
    for mode in modes:
        movements = {node: movement_of(mode, node) for node in problem.nodes}
        moves = {node: move for node, move in movements.items() if _is_movement(move)}
        if moves:
            return _movement(problem, moves)
    for load in problem.forces:
        if load.couple:
            holder = holder_of(problem, load)
            axis = load.direction.numbers(problem.sample)
            if any(abs(dot(movement_of(mode, holder, "r"), axis)) > MOVES for mode in modes):
                what = f"joint {holder}" if isinstance(holder, str) else f"member {holder.name}"
                return f"nothing stops {what} from turning under the couple on it"
    return None


def _is_movement(move: Triple) -> bool:
    return dot(move, move) > MOVES**2


def _movement(problem: Problem, moves: dict[str, Triple]) -> str:
    way = _way(problem, moves.values())
    first = next(iter(moves.values()))
    all_alike = not any(_is_movement(between(first, move)) for move in moves.values())
    if all_alike and len(moves) == len(problem.nodes):
        return f"the whole {problem.kind.replace('-', ' ')} can slide{way}"
    names = list(moves)
    if len(names) > MOST_NAMED:
        names[MOST_NAMED - 1 :] = [f"{len(moves) - MOST_NAMED + 1} more joints"]
    *others, last = names
    joints = f"{', '.join(others)} and {last}" if others else last
    return f"{joints} can move{way} without deforming any member"


def _way(problem: Problem, moves: Iterable[Triple]) -> str:
    axes = {axis for move in moves for axis, size in zip(TRANSLATIONS, move, strict=True) if abs(size) > MOVES}
    upward = "y" if problem.plane else "z"
    if axes == {upward}:
        return " vertically"
    if upward not in axes:
        return " horizontally"
    return ""


def require_stable(problem: Problem) -> None:
    """Raise `InputError`, saying what can move, if the structure is a mechanism."""
    structure = structure_of(problem)
    if moving := describe_mechanism(structure, idle_rotations(problem)):
        mend = "Add a support or a member that stops this movement."
        if any(member.hinges and not member.bar for member in problem.members.values()):
            mend = "Add a support or a member that stops this movement, or take out a hinge."
        raise problem.error(f"the structure is unstable (a mechanism): {moving}.", "supports", mend)
