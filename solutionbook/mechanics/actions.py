"""The unknown forces of a structure: its reactions, its bar forces, and the actions on the ends of its members."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property, lru_cache

from solutionbook.algebra import ZERO, Value, Vector
from solutionbook.algebra.vector import AXES
from solutionbook.problem.model import Member, Problem, Restraint
from solutionbook.problem.quantities import Effect, Name
from solutionbook.records import record

Holder = str | Member  # what a force acts on: a joint or a bending member


@record(eq=False)
class Action:
    """`direction` is that of its positive sense on the member's end; of a reaction or a bar's pull, on the joint."""

    name: Name
    node: str
    direction: Vector
    couple: bool = False
    member: Member | None = None
    restraint: Restraint | None = None

    @property
    def bar(self) -> bool:
        return bool(self.member and self.member.bar)

    @property
    def bending(self) -> bool:
        """Whether it is a bending moment on a member's end."""
        return self.name.effect is Effect.BENDING

    def movement(self, problem: Problem) -> Value:
        """The work that a unit of it does as its support moves."""
        if not self.restraint:
            return ZERO
        return problem.movement(self.restraint) * self.direction.dot(self.restraint.direction)

    @cached_property
    def pushes(self) -> tuple[tuple[Holder, str, int], ...]:
        """What it acts on, at which node, and whether along `direction` or against it."""
        if not self.member:
            return ((self.node, self.node, 1),)
        if self.member.bar:
            return (self.node, self.node, 1), (self.member.end, self.member.end, -1)
        return (self.member, self.node, 1), (self.node, self.node, -1)


def end_directions(problem: Problem, member: Member, node: str) -> dict[str, Vector]:
    """The positive sense of each action on one end of a bending member, released or not."""
    inward, side = member.away_from(node), 1 if node == member.start else -1
    _, y, z = member.axes
    if problem.plane:
        axial = {"N": -inward} if "x" in problem.freedoms else {}
        return {**axial, "V": y * side, "M": AXES["z"] * problem.sense}
    if problem.kind == "grid":
        return {"V": z * side, "M": y, "T": -inward}
    return {"N": -inward, "Vy": y * side, "Vz": z * side, "T": -inward, "My": y, "Mz": z}


def is_released(member: Member, node: str, head: str) -> bool:
    effect = Name(head, node, member.far(node)).effect
    if effect is Effect.BENDING:
        return node in member.hinges
    return effect is Effect.TORSION and not member.GJ


def _reaction(problem: Problem, restraint: Restraint) -> Action:
    name, direction = restraint.quantity, restraint.direction
    if restraint.axis == "n":  # where one component of an inclined reaction is a redundant, it stands for the whole
        for axis in "xy":
            component = Name.reaction(axis, restraint.node)
            if component in problem.redundants:
                name, direction = component, direction / direction.dot(AXES[axis])
    return Action(name, restraint.node, direction, restraint.couple, restraint=restraint)


def _of_member(problem: Problem, member: Member) -> Iterator[Action]:
    if member.bar:
        yield Action(Name("N", member.start, member.end), member.start, member.axes[0], member=member)
        return
    for node in member.nodes:
        for head, direction in end_directions(problem, member, node).items():
            if not is_released(member, node, head):
                name = Name(head, node, member.far(node))
                yield Action(name, node, direction, name.couple, member)


class Structure:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.reactions = [_reaction(problem, restraint) for restraint in problem.reactions]
        self.of_member = {member: list(_of_member(problem, member)) for member in problem.members.values()}
        self.actions = [*self.reactions, *(action for found in self.of_member.values() for action in found)]
        self.bars = [action for action in self.actions if action.bar]
        self.beams = [member for member in problem.members.values() if not member.bar]
        self.holders: list[Holder] = [*self.beams, *problem.nodes]
        self.on: dict[Holder, list[Action]] = {holder: [] for holder in self.holders}
        for action in self.actions:
            for holder, _, _ in action.pushes:
                self.on[holder].append(action)
        self._named = {action.name: action for action in self.actions}
        self._named |= {Name("N", action.name.far, action.node): action for action in self.bars}
        self.points = {node: position.numbers(problem.sample) for node, position in problem.nodes.items()}
        self.directions = {action: action.direction.numbers(problem.sample) for action in self.actions}
        self.size = max(max(along) - min(along) for along in zip(*self.points.values(), strict=True))

    def named(self, name: Name) -> Action | None:
        return self._named.get(name)

    def is_free_end(self, node: str) -> bool:
        """Whether it is the tip of a cantilever or of an overhang."""
        members = self.problem.members_at[node]
        return len(members) == 1 and not members[0].bar and not any(action.restraint for action in self.on[node])

    def at_end(self, member: Member, node: str) -> list[Action]:
        return [action for action in self.of_member[member] if action.node == node]


@lru_cache(maxsize=16)
def structure_of(problem: Problem) -> Structure:
    return Structure(problem)
