"""A continuous beam as the theorem sees it: spans between supports, each with its loads measured from its left end."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

from solutionbook.algebra import ONE, ZERO, Value
from solutionbook.algebra.vector import AXES
from solutionbook.methods.shared.writing.equations import rigidity_factor
from solutionbook.problem.loads import NodeLoad, PointLoad, SpreadLoad
from solutionbook.problem.model import Member, Problem, Restraint
from solutionbook.problem.quantities import end_name
from solutionbook.records import record


@record
class Point:
    """A force, positive downward, or a couple, positive clockwise."""

    at: Value
    size: Value
    couple: bool = False


@record
class Spread:
    start: Value
    stop: Value
    sizes: tuple[Value, Value]  # downward

    def intensity(self, at: Value) -> Value:
        first, last = self.sizes
        return first + (last - first) * (at - self.start) / (self.stop - self.start)

    def between(self, start: Value, stop: Value) -> Spread:
        return Spread(start, stop, (self.intensity(start), self.intensity(stop)))


SpanLoad = Point | Spread


@record(eq=False)
class Span:
    """From one support to the next, or an overhang. It may pass through nodes that have no support."""

    problem: Problem
    nodes: Sequence[str]  # from left to right

    @property
    def left(self) -> str:
        return self.nodes[0]

    @property
    def right(self) -> str:
        return self.nodes[-1]

    @property
    def name(self) -> str:
        return end_name(self.left, self.right)

    @property
    def length(self) -> Value:
        return self.position(self.right)

    @cached_property
    def members(self) -> list[Member]:
        return [self.problem.between(*pair) for pair in pairwise(self.nodes)]

    @cached_property
    def stepped(self) -> bool:
        return any(member.EI != self.members[0].EI for member in self.members)

    def far(self, node: str) -> str:
        return self.right if node == self.left else self.left

    def position(self, node: str) -> Value:
        return self.problem.nodes[node].x - self.problem.nodes[self.left].x

    def extent(self, member: Member) -> tuple[Value, Value]:
        start, stop = sorted(map(self.position, member.nodes), key=self.problem.number)
        return start, stop

    def member_at(self, position: Value) -> Member:
        """The one that goes on to the right from here."""
        return next(m for m in self.members if self.problem.number(self.extent(m)[1] - position) > 0)

    def hinged(self, node: str) -> bool:
        return node in self.members[0 if node == self.left else -1].hinges

    def loads(self, ends: Sequence[str] = ()) -> list[SpanLoad]:
        """All that acts between its ends, and on those of the `ends` given."""
        found: list[SpanLoad] = []
        for load in (load for member in self.members for load in self._on(member)):
            joined = next((each for each in found if _continues(each, load)), None)
            if isinstance(joined, Spread) and isinstance(load, Spread):
                found[found.index(joined)] = joined.between(joined.start, load.stop)
            else:
                found.append(load)
        for node in (*self.nodes[1:-1], *ends):
            found += (_point(self.position(node), load) for load in self.problem.each(NodeLoad, node))
        return [load for load in found if (load.size if isinstance(load, Point) else any(load.sizes))]

    def simply_supported(self, loads: Sequence[SpanLoad]) -> Problem:
        """For drawing, with the loads as the working takes them."""
        problem, axes = self.problem, (AXES["x"], AXES["y"], AXES["z"])
        member = Member(self.left, self.right, self.length, axes, EIz=ONE)
        held = ((self.left, "x"), (self.left, "y"), (self.right, "y"))
        return replace(
            problem,
            nodes={node: problem.nodes[node] for node in member.nodes},
            members={member.name: member},
            restraints=tuple(Restraint(node, axis, AXES[axis]) for node, axis in held),
            loads=tuple(_as_drawn(problem, member.name, load) for load in loads),
        )

    def _on(self, member: Member) -> Iterator[SpanLoad]:
        origin, way = self.position(member.start), member.axes[0].x
        for load in self.problem.each(PointLoad, member.name):
            yield _point(origin + way * load.at, load)
        for spread in self.problem.each(SpreadLoad, member.name):
            first, last = (-size * spread.projection * spread.direction.y for size in spread.sizes)
            start, stop = origin + way * spread.start, origin + way * spread.stop
            yield Spread(start, stop, (first, last)) if way == ONE else Spread(stop, start, (last, first))


def _point(at: Value, load: NodeLoad | PointLoad) -> Point:
    return Point(at, -load.size * (load.direction.z if load.couple else load.direction.y), load.couple)


def _as_drawn(problem: Problem, member: str, load: SpanLoad) -> PointLoad | SpreadLoad:
    sign = 1 if problem.number(load.size if isinstance(load, Point) else sum(load.sizes, ZERO)) >= 0 else -1
    if isinstance(load, Point):
        return PointLoad(member, load.at, load.size * sign, AXES["z" if load.couple else "y"] * -sign, load.couple)
    first, last = load.sizes
    return SpreadLoad(member, load.start, load.stop, (first * sign, last * sign), AXES["y"] * -sign)


def _continues(first: SpanLoad, second: SpanLoad) -> bool:
    """Whether they are one load that a node has cut in two."""
    if not isinstance(first, Spread) or not isinstance(second, Spread):
        return False
    return first.stop == second.start and first.between(second.start, second.stop) == second


class Beam:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.nodes = sorted(problem.nodes, key=lambda node: problem.number(problem.nodes[node].x))
        self.props = {r.node: r for r in problem.restraints if r.axis == "y"}
        self.clamps = {r.node: r for r in problem.restraints if r.couple}
        held = [index for index, node in enumerate(self.nodes) if node in self.props]
        self.supports = [self.nodes[index] for index in held]
        self.spans = [Span(problem, self.nodes[left : right + 1]) for left, right in pairwise(held)]
        outer = (self.nodes[: held[0] + 1], self.nodes[held[-1] :]) if held else ()
        self.overhangs = [Span(problem, nodes) for nodes in outer if len(nodes) > 1]

    def spans_at(self, support: str) -> list[Span]:
        index = self.supports.index(support)
        return self.spans[max(index - 1, 0) : index + 1]

    def couple(self, node: str) -> Value:
        """Clockwise."""
        return sum((_point(ZERO, load).size for load in self.problem.each(NodeLoad, node) if load.couple), ZERO)

    def sinking(self, support: str) -> Value:
        return -self.problem.movement(self.props[support])

    @cached_property
    def rigidity(self) -> Value:
        """The EI that the equations are multiplied by: the only one, or the letter that all share, or the least."""
        sizes = [member.EI for span in self.spans for member in span.members if member.EI]
        if all(size == sizes[0] for size in sizes):
            return sizes[0]
        shared = rigidity_factor(sizes)
        return min(sizes, key=self.problem.number) if shared == ONE else shared

    def ratio(self, member: Member) -> Value:
        assert member.EI
        return (member.EI / self.rigidity).resolved()

    @cached_property
    def uniform(self) -> bool:
        return all(self.ratio(member) == ONE for span in self.spans for member in span.members)

    @cached_property
    def transverse(self) -> Problem:
        """Without the restraints along the beam, which would hide an overhang."""
        return replace(self.problem, restraints=(*self.props.values(), *self.clamps.values()))
