"""A member divided in two at a new node, which changes nothing in how the structure behaves."""

from collections.abc import Iterator
from dataclasses import replace
from typing import assert_never

from solutionbook.algebra import ZERO, Value
from solutionbook.algebra.calculus import coefficients
from solutionbook.problem.loads import (
    Load,
    MemberLoad,
    Misfit,
    NodeLoad,
    PointLoad,
    PolynomialLoad,
    SpreadLoad,
    Temperature,
)
from solutionbook.problem.model import Member, Problem


def divided(problem: Problem, member: Member, at: Value, node: str) -> Problem:
    """`at` is measured from the member's start, and lies strictly within it."""
    first = replace(member, end=node, length=at, hinges=member.hinges & {member.start})
    second = replace(member, start=node, length=member.length - at, hinges=member.hinges & {member.end})
    members = list(problem.members.values())
    index = members.index(member)
    members[index : index + 1] = first, second
    nodes = {**problem.nodes, node: problem.nodes[member.start] + member.axes[0] * at}
    if problem.kind == "beam":
        nodes = dict(sorted(nodes.items(), key=lambda item: problem.number(item[1].x)))
    own = problem.loads_on(member)
    loads = [load for load in problem.loads if load not in own]
    for load in own:
        if isinstance(load, PointLoad) and load.at == at:
            loads.append(NodeLoad(node, load.size, load.direction, load.couple, case=load.case, place=load.place))
        else:
            loads += [*_share(problem, load, first, ZERO), *_share(problem, load, second, at)]
    return replace(problem, nodes=nodes, members={each.name: each for each in members}, loads=tuple(loads))


def _share(problem: Problem, load: MemberLoad, piece: Member, offset: Value) -> Iterator[Load]:
    """What acts on a piece that starts at this distance along the load's member."""
    match load:
        case PointLoad():
            if 0 <= problem.number(load.at - offset) <= problem.number(piece.length):
                yield replace(load, member=piece.name, at=load.at - offset)
        case SpreadLoad() | PolynomialLoad():
            start = max(load.start, offset, key=problem.number)
            stop = min(load.stop, offset + piece.length, key=problem.number)
            if problem.number(stop - start) > 0:
                yield replace(_between(problem, load, start, stop, offset), member=piece.name)
        case Temperature():
            yield replace(load, member=piece.name)
        case Misfit():
            yield replace(load, member=piece.name, size=load.size * piece.length / problem.members[load.member].length)
        case _:
            assert_never(load)


def _between(
    problem: Problem, load: SpreadLoad | PolynomialLoad, start: Value, stop: Value, offset: Value
) -> SpreadLoad | PolynomialLoad:
    """The part of a load between two positions, measured from `offset`."""
    if isinstance(load, PolynomialLoad):
        shifted = tuple(coefficients(load.intensity(problem.x + offset)))
        return replace(load, start=start - offset, stop=stop - offset, coefficients=shifted, abscissa=None)
    near, far = load.intensity(start), load.intensity(stop)
    return replace(load, start=start - offset, stop=stop - offset, sizes=(near, far))
