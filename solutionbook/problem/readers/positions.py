"""Distances along a member: that they lie on it, and in which order where they are letters."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Iterator

from solutionbook.algebra import ZERO, Value, Vector
from solutionbook.problem.dimension import LENGTH
from solutionbook.problem.errors import InputError
from solutionbook.problem.expressions.expression import value_of
from solutionbook.problem.expressions.ordering import Ordering, known_sign
from solutionbook.problem.expressions.scope import Scope
from solutionbook.problem.model import Problem
from solutionbook.problem.readers.runs import Leg, Run
from solutionbook.problem.text.tree import Node, folded

_MIDDLE = ("mid", "middle", "midspan", "centre", "center")


class Positions:
    def __init__(self, problem: Problem, scope: Scope, ordering: Ordering) -> None:
        self.problem, self.scope, self.ordering = problem, scope, ordering
        self.compare = ordering.compare
        self._stations: dict[str, list[Value]] = {}

    def read(self, node: Node, run: Run, what: str = "load") -> Value:
        word = node.word("a position")
        if folded(word) in _MIDDLE and word not in self.scope.names:
            return run.length / 2
        at = value_of(node, LENGTH, self.scope)
        self.ordering.scale(at, 0.38 * self.problem.number(run.length) + abs(self.problem.number(run.as_written(ZERO))))
        if run.origin is not None:
            return self._by_x(node, at, run, run.origin)
        if self.compare(ZERO, at) > 0:
            mend = f"Positions are measured from {run.legs[0].near}, towards {run.legs[-1].far}."
            raise node.error(f"the position {self._shown(at)} is negative, so it is not on {run.name}.", mend)
        if self.compare(at, run.length) > 0:
            raise self._beyond(node, at, run, what)
        return at

    def _by_x(self, node: Node, x: Value, run: Run, origin: Value) -> Value:
        if self.compare(origin, x) > 0 or self.compare(x - origin, run.length) > 0:
            ends = f"from {self._shown(origin)} to {self._shown(origin + run.length)}"
            mend = "Without `member`, a position is an x, as under `nodes`."
            raise node.error(f"x = {self._shown(x)} is off the {self.problem.kind}, which runs {ends}.", mend)
        return x - origin

    def extent(self, first: Node | None, last: Node | None, run: Run) -> tuple[Value, Value]:
        """`from` and `to`, of which either may be the larger."""
        start = self.read(first, run) if first else ZERO
        stop = self.read(last, run) if last else run.length
        if (node := last or first) and start == stop:
            there = self._shown(run.as_written(start))
            message = f"the load runs from {there} to {there}, which is no length of {run.name}."
            raise node.error(message, "Give both `from` and `to`, with different values. A load at a point is `point`.")
        return start, stop

    def covered(self, run: Run, start: Value, stop: Value) -> Iterator[tuple[Leg, Value, Value]]:
        """Each member's share of a stretch of the run."""
        for leg in run.legs:
            if self.compare(start, leg.reach) < 0 and self.compare(leg.offset, stop) < 0:
                near = start if self.compare(leg.offset, start) < 0 else leg.offset
                far = stop if self.compare(stop, leg.reach) < 0 else leg.reach
                self.note(leg, near)
                self.note(leg, far)
                yield leg, near, far

    def note(self, leg: Leg, at: Value) -> None:
        """Where letters leave it open, a position lies beyond those that the file gave earlier on its member."""
        stations = self._stations.setdefault(leg.member.name, [])
        if not self.problem.symbols or at in (leg.offset, leg.reach):
            return
        here = leg.local(at)
        index = bisect(stations, False, key=lambda earlier: known_sign(here - earlier) == -1)
        while index and self.compare(stations[index - 1], here) > 0:
            index -= 1
        while index < len(stations) and self.compare(stations[index], here) <= 0:
            index += 1
        if not index or stations[index - 1] != here:
            stations.insert(index, here)

    def length_of(self, vector: Vector) -> Value:
        for part in vector:
            if known_sign(part) is None:
                self.ordering.assume(ZERO, part if self.problem.number(part) > 0 else -part)
        return vector.length(self.ordering.sample)

    def _shown(self, length: Value, unit: bool = True) -> str:
        if length.letters:
            return repr(length).replace("**", "^")
        return f"{length.number():.7g}" + f" {self.problem.units.length}" * unit

    def _beyond(self, node: Node, at: Value, run: Run, what: str) -> InputError:
        message = f"the {what} is {self._shown(at)} along {run.name}, which is only {self._shown(run.length)} long."
        mend = f"Positions are measured from {run.legs[0].near}."
        if self.problem.kind == "beam" and what == "load":
            nodes, number = self.problem.nodes, self.problem.number
            left = next(iter(nodes.values())).x
            for member in self.problem.members.values():
                inside = at + left - nodes[member.start].x
                if 0 < number(inside) <= number(member.length):
                    mend += f" If {self._shown(at)} is from the left end of the beam, write"
                    mend += f" `member: {member.name}, at: {self._shown(inside, unit=False)}`."
            if not left and number(at) <= max(number(point.x) for point in nodes.values()):
                mend += " Or leave `member` out, and positions are the beam's own x."
        return node.error(message, mend)
