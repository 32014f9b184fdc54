"""Where the load travels, as a row of stations: the nodes that it reaches, and the members that it runs on."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

from solutionbook.algebra import ONE, Value, Vector
from solutionbook.mechanics.actions import Holder
from solutionbook.problem.influence import Influence
from solutionbook.problem.loads import NodeLoad, PointLoad
from solutionbook.problem.model import Member, Problem
from solutionbook.records import record

DOWN = Vector(y=-ONE)


@record
class Station:
    """A node, or a length of a member, by the structure's own x."""

    holder: Holder
    start: Value
    stop: Value

    @property
    def member(self) -> Member | None:
        return self.holder if isinstance(self.holder, Member) else None


def asked(problem: Problem) -> Influence:
    assert problem.influence
    return problem.influence


def unloaded(problem: Problem) -> Problem:
    """The structure alone, on which the unit load is placed."""
    return replace(problem, loads=(), stated_loads=(), factors={}, find=(), find_along=())


class Path:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.floor_beams = asked(problem).floor_beams
        self.nodes = [Station(node, problem.nodes[node].x, problem.nodes[node].x) for node in asked(problem).deck]
        self.start, self.stop = self.nodes[0].start, self.nodes[-1].stop
        self.stations = self.nodes
        if not self.floor_beams:
            self.stations = [
                Station(problem.between(str(left.holder), str(right.holder)), left.start, right.start)
                for left, right in pairwise(self.nodes)
            ]

    def x_on(self, member: Member, at: Value) -> Value:
        """The x of a point at this distance from the member's start."""
        return self.problem.nodes[member.start].x + member.axes[0].x * at

    def parted_at(self, member: Member, at: Value) -> list[Station]:
        """The stations, with a member that the load runs on divided at this distance from its start."""
        x, found = self.x_on(member, at), []
        for station in self.stations:
            if station.holder is member:
                found += [replace(station, stop=x), replace(station, start=x)]
            else:
                found.append(station)
        return found

    def unit_load(self, station: Station) -> NodeLoad | PointLoad:
        """At the node, or at x on the member."""
        member, problem = station.member, self.problem
        if member is None:
            return NodeLoad(str(station.holder), ONE, DOWN)
        return PointLoad(member.name, (problem.x - problem.nodes[member.start].x) * member.axes[0].x, ONE, DOWN)

    def left_end(self, member: Member) -> str:
        return member.start if self.problem.number(member.axes[0].x) > 0 else member.end

    def node_at(self, x: Value) -> str | None:
        """The node of the path at this x; on a beam or an arch, any node."""
        names = self.problem.nodes if self.problem.kind in ("beam", "arch") else asked(self.problem).deck
        return next((name for name in names if self.problem.nodes[name].x == x), None)
