"""A member, or several in a line, walked in the direction that a load names them."""

from __future__ import annotations

from collections import Counter
from functools import cached_property
from itertools import pairwise
from math import acos, degrees

from solutionbook.algebra import ZERO, Value, Vector
from solutionbook.problem import limits
from solutionbook.problem.errors import Place
from solutionbook.problem.model import Member, Problem
from solutionbook.problem.names import node_pair
from solutionbook.problem.quantities import end_name
from solutionbook.problem.text.tree import Node
from solutionbook.records import record

MOST_BEND = 1.0  # degrees at a node, as rounded coordinates make
NOTICED_BEND = 20.0  # up to this, a refusal says by how much the run bends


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

    def bottom(self, plane: bool) -> Vector:
        """In a plane, the walker's right."""
        if plane:
            return -self.member.axes[1] if self.forward else self.member.axes[1]
        return -self.member.axes[2]


@record
class Run:
    legs: tuple[Leg, ...]
    origin: Value | None = None  # the x of its start, where positions are the structure's own x
    portion: tuple[str, Value] | None = None  # its name and length, if it is only a part of an arch's span

    @property
    def name(self) -> str:
        if self.portion:
            return self.portion[0]
        return end_name(self.legs[0].near, self.legs[-1].far)

    @property
    def length(self) -> Value:
        return self.portion[1] if self.portion else self.legs[-1].reach

    def as_written(self, position: Value) -> Value:
        """A distance from the run's start, as the file would give it."""
        return position if self.origin is None else position + self.origin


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
        counts = Counter(run.name if run.portion else leg.member.name for run in runs for leg in run.legs)
        if twice := next((name for name, count in counts.items() if count > 1), None):
            raise node.error(f"the member {twice} is in this list twice.", "Name it once.")
        self._count(len(counts), node)
        return runs

    def whole(self, load: Node) -> Run | None:
        """All of a structure that lies along x, for a load that is placed by x. None for any other structure."""
        if not self.problem.lies_along_x:
            return None
        self._count(len(self.problem.members), load)
        return self.beam

    @cached_property
    def beam(self) -> Run:
        members = list(self.problem.members.values())
        return Run(_legs(members[0].start, members), self.problem.nodes[members[0].start].x)

    def _count(self, members: int, node: Node) -> None:
        self._walked += members
        things = "members named by loads, counting each one in a run"
        limits.at_most(self._walked, limits.LOADED_MEMBERS, things, node.place, "Name only the loaded members.")

    def _named(self, item: Node) -> Run:
        return self.between(*node_pair(item.word("`member`"), self.problem.nodes, item.place), item)

    def between(self, start: str, end: str, item: Node | None = None) -> Run:
        """If there is no such run, the error points at the item."""
        if (start, end) not in self._traced:
            self._traced[start, end] = self._trace(start, end, item or Node(Place(self.problem.file)))
        return self._traced[start, end]

    def _under_curve(self, start: str, end: str) -> Run:
        """The part of the span between two points of a curve, whose positions are horizontal distances."""
        (span,), nodes = self.problem.members.values(), self.problem.nodes
        forward = self.problem.number(nodes[end].x - nodes[start].x) > 0
        near, sign = (span.start, 1) if forward else (span.end, -1)
        leg = Leg(span, near, (nodes[near].x - nodes[start].x) * sign)
        return Run((leg,), portion=(end_name(start, end), (nodes[end].x - nodes[start].x) * sign))

    def _trace(self, start: str, end: str, item: Node) -> Run:
        if self.problem.curve and not (self.problem.members_at[start] and self.problem.members_at[end]):
            return self._under_curve(start, end)
        path = self._straight(start, end) or self._bending(start, end, MOST_BEND)
        if path:
            return Run(_legs(start, path))
        message = f"{end_name(start, end)} is neither a member nor a straight run of members."
        if path := self._bending(start, end, NOTICED_BEND):
            legs = _legs(start, path)
            bend, node = max((self._bend(a.member, b.member, b.near), b.near) for a, b in pairwise(legs))
            names = ", ".join(leg.member.name_from(leg.near) for leg in legs)
            mend = f"It bends by {bend:.3g}° at {node}, and {MOST_BEND:g}° is allowed. List its members: `[{names}]`."
            raise item.error(message, mend)
        names = ", ".join(other.name_from(start) for other in self.problem.members_at[start])
        raise item.error(message, f"The members at {start} are {names}. Several may be listed in brackets.")

    def _straight(self, start: str, end: str) -> list[Member] | None:
        line = self.problem.nodes[end] - self.problem.nodes[start]
        path, node = [], start
        while node != end:
            members = self.problem.members_at[node]
            ahead = (member for member in members if self._heads_along(member.away_from(node), line))
            member = next((member for member in members if member.far(node) == end), None) or next(ahead, None)
            if member is None:
                return None
            path.append(member)
            node = member.far(node)
        return path

    def _heads_along(self, direction: Vector, line: Vector) -> bool:
        return self.problem.number(direction.dot(line)) > 0 and not direction.cross(line)

    def _bending(self, start: str, end: str, most: float) -> list[Member] | None:
        """Members that lead from one node to the other, turning by no more than `most` degrees at each node."""
        for first in self.problem.members_at[start]:
            path, node = [first], first.far(start)
            while node not in (start, end) and len(path) < len(self.problem.members):
                bends = {other: self._bend(path[-1], other, node) for other in self.problem.members_at[node]}
                straightest = min(bends, key=bends.__getitem__)
                if bends[straightest] > most + 1e-9:
                    break
                path.append(straightest)
                node = straightest.far(node)
            if node == end:
                return path
        return None

    def _bend(self, before: Member, after: Member, node: str) -> float:
        """In degrees. An angle that depends on letters could be any, so it counts as the sharpest."""
        cosine = -before.away_from(node).dot(after.away_from(node))
        if cosine.letters:
            return 180.0
        return degrees(acos(max(-1.0, min(1.0, cosine.number()))))


def _legs(start: str, path: list[Member]) -> tuple[Leg, ...]:
    legs = [Leg(path[0], start, ZERO)]
    for member in path[1:]:
        legs.append(Leg(member, legs[-1].far, legs[-1].reach))
    return tuple(legs)
