"""A member's loads put on another member: a longer span, a part of it, or its mirror image."""

from dataclasses import replace

from solutionbook.algebra import Value
from solutionbook.problem.loads import Misfit, Movement, NodeLoad, PointLoad, SpreadLoad, Temperature
from solutionbook.problem.model import Problem

Movable = PointLoad | SpreadLoad | Temperature | Misfit


def has_movable_loads(problem: Problem) -> bool:
    """Whether every load is of a kind that can be moved. A problem with another kind is not reduced."""
    return all(isinstance(load, Movable | NodeLoad | Movement) for load in problem.loads)


def movable_on(problem: Problem, member: str) -> list[Movable]:
    return [load for load in problem.loads_on(problem.members[member]) if isinstance(load, Movable)]


def moved(load: Movable, member: str, origin: Value, forward: bool) -> Movable:
    """The load on `member`, where its own member starts at `origin` and runs the same way or the opposite one."""
    match load:
        case PointLoad():
            return replace(load, member=member, at=origin + load.at if forward else origin - load.at)
        case SpreadLoad() if forward:
            return replace(load, member=member, start=origin + load.start, stop=origin + load.stop)
        case SpreadLoad():
            start, stop = origin - load.stop, origin - load.start
            return replace(load, member=member, start=start, stop=stop, sizes=load.sizes[::-1])
        case Temperature() if not forward:
            return replace(load, member=member, top=load.bottom, bottom=load.top)
        case _:
            return replace(load, member=member)
