"""Stability and static indeterminacy, from the rank of the equations of equilibrium."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from solutionbook.mechanics.actions import Action, Holder, Structure, structure_of
from solutionbook.mechanics.rank import Elimination, Triple, between, cross, dot
from solutionbook.problem.loads import NodeLoad, PointLoad
from solutionbook.problem.model import Member, Problem

Freedom = tuple[Holder, str]  # of a joint, or of a member moving as a rigid body about its start
Mode = dict[Freedom, float]
ALL_FREEDOMS = ("x", "y", "z", "rx", "ry", "rz")
MOVES = 1e-7


def action_row(structure: Structure, action: Action) -> dict[Freedom, float]:
    """Its part in each equation of equilibrium, which is also the work it does in each rigid movement.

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
    """Also gives those actions that statics cannot find once it has the ones before them: the redundants."""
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
        moves = {node: move for node in problem.nodes if dot(move := movement_of(mode, node), move) > MOVES**2}
        if moves:
            return _movement(structure, moves)
    for load in problem.loads:
        if isinstance(load, NodeLoad | PointLoad) and load.couple:
            holder = load.node if isinstance(load, NodeLoad) else problem.members[load.member]
            axis = load.direction.numbers(problem.sample)
            if any(abs(dot(movement_of(mode, holder, "r"), axis)) > MOVES for mode in modes):
                what = f"joint {holder}" if isinstance(holder, str) else f"member {holder.name}"
                return f"nothing stops {what} from turning under the couple on it"
    return None


def _movement(structure: Structure, moves: dict[str, Triple]) -> str:
    problem, first = structure.problem, next(iter(moves.values()))
    axes = {axis for move in moves.values() for axis, size in zip("xyz", move, strict=True) if abs(size) > MOVES}
    upward = "y" if problem.plane else "z"
    way = " vertically" if axes == {upward} else " horizontally" if upward not in axes else ""
    if len(moves) == len(problem.nodes) and all(
        dot(d := between(first, move), d) < MOVES**2 for move in moves.values()
    ):
        return f"the whole {problem.kind.replace('-', ' ')} can slide{way}"
    names = list(moves) if len(moves) <= 6 else [*list(moves)[:5], f"{len(moves) - 5} more joints"]
    listed = " and ".join([", ".join(names[:-1]), names[-1]]) if len(names) > 1 else names[0]
    return f"{listed} can move{way} without deforming any member"


def require_stable(problem: Problem) -> None:
    structure = structure_of(problem)
    if moving := describe_mechanism(structure, idle_rotations(problem)):
        hinged = any(member.hinges and not member.bar for member in problem.members.values())
        mend = f"Add a support or a member that stops this movement{', or take out a hinge' * hinged}."
        raise problem.error(f"the structure is unstable (a mechanism): {moving}.", "supports", mend)
