"""A member, or several in a straight line, walked in the direction that a load names them."""

from __future__ import annotations

from dataclasses import dataclass

from solutionbook.algebra import ZERO, Value, Vector
from solutionbook.problem.model import Member, Problem, end_name
from solutionbook.problem.names import node_pair
from solutionbook.problem.tree import Node


@dataclass(frozen=True)
class Leg:
    member: Member
    near: str
    offset: Value  # of the near end, from the start of the run

    @property
    def forward(self) -> bool:
        return self.near == self.member.start

    @property
    def far(self) -> str:
        return self.member.far(self.near)

    @property
    def reach(self) -> Value:
        return self.offset + self.member.length

    def local(self, position: Value) -> Value:
        """A position on the run, measured instead from the member's own start."""
        return position - self.offset if self.forward else self.reach - position


@dataclass(frozen=True)
class Run:
    legs: tuple[Leg, ...]

    @property
    def name(self) -> str:
        return end_name(self.legs[0].near, self.legs[-1].far)

    @property
    def length(self) -> Value:
        return self.legs[-1].reach

    def bottom(self, plane: bool) -> Vector:
        """In a plane, the walker's right."""
        leg = self.legs[0]
        return leg.member.axes[1] * (-1 if leg.forward else 1) if plane else -leg.member.axes[2]


def read_runs(node: Node, problem: Problem) -> list[Run]:
    items = node.words("`member`")
    if not items:
        raise node.error("`member` names no member.", "Name one, list several, or write `all`.")
    if len(items) == 1 and items[0].word("`member`").lower() == "all":
        return [Run((Leg(member, member.start, ZERO),)) for member in problem.members.values()]
    runs, seen = [], set()
    for item in items:
        runs.append(_run(item, problem))
        for leg in runs[-1].legs:
            if leg.member in seen:
                raise item.error(f"the member {leg.member.name} is in this list twice.", "Name it once.")
            seen.add(leg.member)
    return runs


def _run(item: Node, problem: Problem) -> Run:
    start, end = node_pair(item.word("`member`"), problem.nodes, item.place)
    line = problem.nodes[end] - problem.nodes[start]
    legs: list[Leg] = []
    node = start
    while node != end:
        ahead = (m for m in problem.members_at[node] if _heads_along(m.away_from(node), line, problem))
        member = next((m for m in problem.members_at[node] if m.far(node) == end), None) or next(ahead, None)
        if member is None:
            names = ", ".join(m.name_from(start) for m in problem.members_at[start])
            message = f"{end_name(start, end)} is neither a member nor a straight run of members."
            raise item.error(message, f"The members at {start} are {names}. Several may be listed in brackets.")
        legs.append(Leg(member, node, legs[-1].reach if legs else ZERO))
        node = member.far(node)
    return Run(tuple(legs))


def _heads_along(direction: Vector, line: Vector, problem: Problem) -> bool:
    return not direction.cross(line) and problem.number(direction.dot(line)) > 0
