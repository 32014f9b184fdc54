"""The displaced shape, in floats, from the forces in the members. It is for drawing and for finding where to look."""

from collections.abc import Mapping, Sequence

from solutionbook.algebra.calculus import value_at
from solutionbook.mechanics.actions import Action, Structure
from solutionbook.mechanics.rank import Elimination, Triple, cross, dot
from solutionbook.mechanics.sections import AXIAL, TORQUE, Effect, effects_in
from solutionbook.mechanics.stability import Freedom, Mode, action_row, movement_of
from solutionbook.problem.model import Member, Problem
from solutionbook.records import record

Polynomial = Sequence[float]
# The start and stop of each piece, and a function of the distance from the member's start.
Pieces = Sequence[tuple[float, float, Polynomial]]
STEPS = 16


def integrated(pieces: Pieces, initial: float = 0.0) -> Pieces:
    result = []
    for start, stop, polynomial in pieces:
        raised = [0.0, *(size / (power + 1) for power, size in enumerate(polynomial))]
        raised[0] = initial - value_at(raised, start)
        initial = value_at(raised, stop)
        result.append((start, stop, raised))
    return result


def _along(pieces: Pieces, x: float) -> float:
    return value_at(next((p for _, stop, p in pieces if x <= stop), pieces[-1][2]), x)


@record
class _Deformation:
    """How a member deforms if its start is held: local displacements and rotations along it."""

    axes: Sequence[Triple]
    moves: Mapping[int, Pieces]
    turns: Mapping[int, tuple[int, Pieces]]

    def at(self, x: float, couple: bool = False) -> Triple:
        if couple:
            sizes = {axis: sign * _along(pieces, x) for axis, (sign, pieces) in self.turns.items()}
        else:
            sizes = {axis: _along(pieces, x) for axis, pieces in self.moves.items()}
        a, b, c = (sum(size * self.axes[axis][i] for axis, size in sizes.items()) for i in range(3))
        return a, b, c


def strains(problem: Problem, member: Member, effect: Effect, pieces: Pieces) -> Pieces:
    """Curvature, twist or axial strain, with what temperature and lack of fit add."""
    rigidity = effect.rigidity(member)
    scale = 1 / problem.number(rigidity) if rigidity else 0.0
    free = 0.0
    if effect == AXIAL:
        free = problem.number(problem.elongation(member) / member.length)
    elif effect == effects_in(problem)[0]:
        free = problem.number(problem.curvature(member))
    return [(a, b, [scale * sum(p[:1]) + free, *(scale * size for size in p[1:])]) for a, b, p in pieces]


def _bent(problem: Problem, member: Member, forces: Mapping[Effect, Pieces]) -> _Deformation:
    moves, turns = {}, {}
    for effect, pieces in forces.items():
        once = integrated(strains(problem, member, effect, pieces))
        if effect.bending:
            moves[3 - effect.axis], turns[effect.axis] = integrated(once), (-effect.sign, once)
        elif effect == TORQUE:
            turns[0] = (1, once)
        elif effect == AXIAL:
            moves[0] = once
    return _Deformation([axis.numbers(problem.sample) for axis in member.axes], moves, turns)


class Deflection:
    def __init__(
        self, structure: Structure, actions: Mapping[Action, float], forces: Mapping[Member, Mapping[Effect, Pieces]]
    ) -> None:
        self.structure = structure
        self._bent = {member: _bent(structure.problem, member, forces[member]) for member in structure.beams}
        elimination: Elimination[Freedom] = Elimination()
        # Supports and forces first: where the moments are a little off, as after an iteration, a kink shows least.
        for action in sorted(structure.actions, key=lambda action: action.couple and not action.restraint):
            scale = 1 if action.couple else structure.size
            elimination.add(action_row(structure, action), self._work_of(action, actions[action]) / scale)
        self._mode: Mode = elimination.solution()

    def _work_of(self, action: Action, size: float) -> float:
        """The work that a unit of this action does in the rigid movements of the joints and members."""
        problem, member = self.structure.problem, action.member
        if restraint := action.restraint:
            scale = problem.number(action.direction.dot(restraint.direction))
            give = size * scale / problem.number(restraint.spring) if restraint.spring else 0.0
            return (problem.number(problem.movement(restraint)) - give) * scale
        assert member
        if member.bar:
            stretch = size * problem.number(member.length / member.EA) if member.EA else 0.0
            return -stretch - problem.number(problem.elongation(member))
        x = problem.number(member.length) if action.node == member.end else 0.0
        return -dot(self._bent[member].at(x, action.couple), self.structure.directions[action])

    def of_joint(self, node: str) -> Triple:
        a, b, c = (size * self.structure.size for size in movement_of(self._mode, node))
        return a, b, c

    def turn_at_start(self, member: Member) -> Triple:
        return movement_of(self._mode, member, "r")

    def along(self, member: Member) -> list[Triple]:
        if member.bar:
            return [self.of_joint(member.start), self.of_joint(member.end)]
        bent, length = self._bent[member], self.structure.problem.number(member.length)
        start, swing = self.of_joint(member.start), cross(self.turn_at_start(member), bent.axes[0])
        points = []
        for x in (length * step / STEPS for step in range(STEPS + 1)):
            a, b, c = (s + w * x + d for s, w, d in zip(start, swing, bent.at(x), strict=True))
            points.append((a, b, c))
        return points
