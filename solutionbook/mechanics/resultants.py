"""Loads as single forces and couples: a uniform load is one rectangle, and a linear one is two triangles."""

from collections.abc import Iterable, Iterator

from solutionbook.algebra import ZERO, Value, Vector
from solutionbook.problem.loads import Load, NodeLoad, PointLoad, SpreadLoad
from solutionbook.problem.model import Problem
from solutionbook.records import record


@record(eq=False)
class Resultant:
    load: NodeLoad | PointLoad | SpreadLoad
    height: Value  # the size of a force or a couple, or the intensity of a distributed load
    at: Value = ZERO  # along its member
    base: Value | None = None  # the loaded length, projected if the load is
    triangle: bool = False

    @property
    def size(self) -> Value:
        return self.height if self.base is None else self.height * self.base / (2 if self.triangle else 1)

    @property
    def couple(self) -> bool:
        return not isinstance(self.load, SpreadLoad) and self.load.couple

    def point(self, problem: Problem) -> Vector:
        if isinstance(self.load, NodeLoad):
            return problem.nodes[self.load.node]
        member = problem.members[self.load.member]
        return problem.nodes[member.start] + member.axes[0] * self.at


def resultants(loads: Iterable[Load]) -> Iterator[Resultant]:
    for load in loads:
        if isinstance(load, NodeLoad):
            yield Resultant(load, load.size)
        elif isinstance(load, PointLoad):
            yield Resultant(load, load.size, load.at)
        elif isinstance(load, SpreadLoad):
            yield from _of_spread(load)


def _of_spread(load: SpreadLoad) -> Iterator[Resultant]:
    length = load.stop - load.start
    base = length * load.projection
    if load.sizes[0] == load.sizes[1]:
        yield Resultant(load, load.sizes[0], load.start + length / 2, base)
        return
    for thirds, height in enumerate(load.sizes, 1):
        if height:
            yield Resultant(load, height, load.start + length * thirds / 3, base, triangle=True)
