"""The one path of members that makes the column's section, and which stresses its supports and hinges allow."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from itertools import pairwise

from solutionbook.algebra import ONE, Value, Vector
from solutionbook.algebra.vector import AXES
from solutionbook.mechanics.rank import Elimination
from solutionbook.mechanics.skeleton import Skeleton
from solutionbook.problem.model import Member, Problem
from solutionbook.problem.quantities import end_name
from solutionbook.records import record


@record(eq=False)
class Leg:
    """A member as the walk round the structure meets it."""

    member: Member
    start: str
    end: str

    @property
    def name(self) -> str:
        return end_name(self.start, self.end)

    @property
    def way(self) -> int:
        return 1 if self.start == self.member.start else -1

    @property
    def direction(self) -> Vector:
        return self.member.away_from(self.start)


@record(eq=False)
class Coordinate:
    """A distance from one of the axes that the column bends about. It grows by `gradient · step`."""

    name: str
    gradient: Vector


def walk(problem: Problem, skeleton: Skeleton) -> list[str] | None:
    """The nodes in order, clockwise or from left to right; a ring ends where it began. None if there is no one path."""
    if any(len(members) > 2 for members in skeleton.members_at.values()):
        return None
    ends = [node for node, members in skeleton.members_at.items() if len(members) == 1]
    nodes = [min(ends or skeleton.nodes, key=lambda node: problem.nodes[node].numbers(problem.sample))]
    left = set(skeleton.members)
    while onward := [member for member in skeleton.members_at[nodes[-1]] if member in left]:
        left.remove(onward[0])
        nodes.append(onward[0].far(nodes[-1]))
    points = [problem.nodes[node] for node in nodes]
    area = sum(problem.number((a - points[0]).cross(b - points[0]).z) for a, b in pairwise(points))
    size = sum(problem.number(member.length) for member in skeleton.members)
    return None if left else nodes[::-1] if area > 1e-9 * size**2 else nodes


class Outline:
    def __init__(self, problem: Problem, nodes: list[str]) -> None:
        self.problem, self.path, self.nodes = problem, nodes, list(dict.fromkeys(nodes))
        self.legs = [Leg(problem.between(start, end), start, end) for start, end in pairwise(nodes)]
        self.ring = nodes[0] == nodes[-1]
        self.feet = [] if self.ring else [nodes[0], nodes[-1]]
        self.flexible = [leg for leg in self.legs if leg.member.EI]
        self.straight = not any(leg.direction.cross(self.legs[0].direction) for leg in self.legs)

    @cached_property
    def hinges(self) -> list[str]:
        """Where the indeterminate moment is zero: at hinges, and at supports that are free to turn."""
        clamped = {restraint.node for restraint in self.problem.reactions if restraint.couple}
        pinned = {node for leg in self.legs for node in leg.member.hinges} | (set(self.feet) - clamped)
        return [node for node in self.nodes if node in pinned]

    @cached_property
    def slides(self) -> list[tuple[str, Vector]]:
        """Each support that can slide, and the line of its one force. One with no force has both."""
        found = []
        for foot in self.feet:
            forces = [r.direction for r in self.problem.restraints if r.node == foot and not r.couple]
            found += [(foot, way) for way in (forces or [AXES["x"], AXES["y"]]) if len(forces) < 2]
        return found

    @cached_property
    def neutral_directions(self) -> list[Vector]:
        """Directions in which the indeterminate moment cannot change."""
        first, *others = [self.problem.nodes[node] for node in self.hinges] or [Vector()]
        return [*(way for _, way in self.slides), *(other - first for other in others)]

    @cached_property
    def coordinates(self) -> list[Coordinate]:
        along, level = self.legs[0].direction, self.neutral_directions
        if any(way.cross(level[0]) for way in level):
            return []
        if self.straight:
            gradient = AXES["z"].cross(level[0]) if level else along
            rate = gradient.dot(along)
            return [Coordinate("x" if along.x else "y", gradient / rate)] if rate else []
        if not level:
            return [Coordinate("x", AXES["x"]), Coordinate("y", AXES["y"])]
        way = level[0]
        return [Coordinate("y", Vector(-way.y / way.x, ONE)) if way.x else Coordinate("x", AXES["x"])]

    @cached_property
    def origin(self) -> str:
        return self.hinges[0] if self.hinges else self.nodes[0]

    def offset(self, node: str, coordinate: Coordinate) -> Value:
        return coordinate.gradient.dot(self.problem.nodes[node] - self.problem.nodes[self.origin])

    @property
    def stresses(self) -> int:
        """How many independent ways the column has of being stressed."""
        return len(self.coordinates) + (not self.hinges)

    def resists_all(self) -> bool:
        """Whether each of those strains some member that bends."""
        elimination: Elimination[int] = Elimination()
        for node in (node for leg in self.flexible for node in (leg.start, leg.end)):
            sizes = [self.problem.number(self.offset(node, each)) for each in self.coordinates]
            elimination.add(dict(enumerate(sizes + ([] if self.hinges else [1.0]))))
        return elimination.rank == self.stresses

    @cached_property
    def bare(self) -> Problem:
        """For drawing: no overhangs, supports or loads."""
        nodes = {node: self.problem.nodes[node] for node in self.nodes}
        members = {leg.member.name: leg.member for leg in self.legs}
        return replace(self.problem, nodes=nodes, members=members, restraints=(), loads=())
