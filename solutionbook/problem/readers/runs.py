"""A member, or several in a straight line, walked in the direction that a load names them."""

from __future__ import annotations

from collections import Counter
from functools import cached_property

from solutionbook.algebra import ZERO, Value, Vector
from solutionbook.problem import limits
from solutionbook.problem.model import Member, Problem, end_name
from solutionbook.problem.names import node_pair
from solutionbook.problem.text.tree import Node
from solutionbook.records import record


@record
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

    @cached_property
    def reach(self) -> Value:
        return self.offset + self.member.length

    def local(self, position: Value) -> Value:
        """A position on the run, measured instead from the member's own start."""
        return position - self.offset if self.forward else self.reach - position


@record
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


class Runs:
    """Each run is traced once, however many loads name it."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._traced: dict[tuple[str, str], Run] = {}
        self._walked = 0

    def read(self, node: Node) -> list[Run]:
        items = node.words("`member`")
        if not items:
            raise node.error("`member` names no member.", "Name one, list several, or write `all`.")
        if len(items) == 1 and items[0].word("`member`").lower() == "all":
            runs = [Run((Leg(member, member.start, ZERO),)) for member in self.problem.members.values()]
        else:
            runs = [self._named(item) for item in items[: limits.MEMBERS + 1]]
        counts = Counter(leg.member.name for run in runs for leg in run.legs)
        if twice := next((name for name, count in counts.items() if count > 1), None):
            raise node.error(f"the member {twice} is in this list twice.", "Name it once.")
        self._walked += len(counts)
        things = "members named by loads, counting each one in a run"
        limits.at_most(self._walked, limits.LOADED_MEMBERS, things, node.place, "Name only the loaded members.")
        return runs

    def _named(self, item: Node) -> Run:
        ends = node_pair(item.word("`member`"), self.problem.nodes, item.place)
        if ends not in self._traced:
            self._traced[ends] = self._trace(*ends, item)
        return self._traced[ends]

    def _trace(self, start: str, end: str, item: Node) -> Run:
        problem = self.problem
        line = problem.nodes[end] - problem.nodes[start]
        legs: list[Leg] = []
        node = start
        while node != end:
            members = problem.members_at[node]
            ahead = (member for member in members if self._heads_along(member.away_from(node), line))
            member = next((member for member in members if member.far(node) == end), None) or next(ahead, None)
            if member is None:
                names = ", ".join(other.name_from(start) for other in problem.members_at[start])
                message = f"{end_name(start, end)} is neither a member nor a straight run of members."
                raise item.error(message, f"The members at {start} are {names}. Several may be listed in brackets.")
            legs.append(Leg(member, node, legs[-1].reach if legs else ZERO))
            node = member.far(node)
        return Run(tuple(legs))

    def _heads_along(self, direction: Vector, line: Vector) -> bool:
        return self.problem.number(direction.dot(line)) > 0 and not direction.cross(line)
