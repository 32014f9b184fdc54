"""How a structure moves, with no member straining, when a force that statics decides is released. It writes nothing."""

from __future__ import annotations

from collections.abc import Mapping

from solutionbook.algebra import ZERO, Value, Vector, total
from solutionbook.algebra.linear import null_space
from solutionbook.mechanics.actions import Action, Holder, Structure
from solutionbook.problem.loads import NodeLoad
from solutionbook.problem.model import Member, Problem
from solutionbook.records import record
from solutionbook.trace.drawings.common import Point3

Freedom = tuple[Holder, str]  # a joint's, or that of a member about its start


@record(eq=False)
class Mechanism:
    problem: Problem
    movements: Mapping[Freedom, Value]

    def turn(self, holder: Holder) -> Value:
        return self.movements.get((holder, "rz"), ZERO)

    def of(self, holder: Holder, node: str) -> Vector:
        """The displacement of a joint, or of a member's end."""
        x, y = (self.movements.get((holder, axis), ZERO) for axis in "xy")
        arm = _arm(self.problem, holder, node)
        return Vector(x - self.turn(holder) * arm.y, y + self.turn(holder) * arm.x)

    def against(self, load: NodeLoad) -> Value:
        """How far the joint moves against a load, which is the response to a unit of it."""
        return -(
            self.turn(load.node) * load.direction.z
            if load.couple
            else self.of(load.node, load.node).dot(load.direction)
        )

    def shape(self) -> dict[str, list[Point3]]:
        """For a sketch."""
        return {
            name: [self.of(node if member.bar else member, node).numbers(self.problem.sample) for node in member.nodes]
            for name, member in self.problem.members.items()
        }


def mechanism_of(structure: Structure, released: Action, factor: Value) -> Mechanism | None:
    """With a displacement of `factor` along the released action. None if the rest of the structure is still stable."""
    rows = {action: _movement_along(structure.problem, action) for action in structure.actions}
    own = rows.pop(released)
    for mode in null_space(rows.values(), dict.fromkeys([*own, *(key for row in rows.values() for key in row)])):
        if along := total(size * mode.get(key, ZERO) for key, size in own.items()):
            return Mechanism(structure.problem, {key: size * factor / along for key, size in mode.items()})
    return None


def _arm(problem: Problem, holder: Holder, node: str) -> Vector:
    return problem.nodes[node] - problem.nodes[holder.start] if isinstance(holder, Member) else Vector()


def _movement_along(problem: Problem, action: Action) -> dict[Freedom, Value]:
    """The work of a unit of the action, for a unit of each freedom."""
    row: dict[Freedom, Value] = {}
    for holder, node, sign in action.pushes:
        push = action.direction * sign
        if action.couple:
            row[holder, "rz"] = push.z
        else:
            row |= {
                (holder, "x"): push.x,
                (holder, "y"): push.y,
                (holder, "rz"): _arm(problem, holder, node).cross(push).z,
            }
    return {key: size for key, size in row.items() if size}
