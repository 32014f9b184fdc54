"""Loads as single forces and couples, and where those act."""

from collections.abc import Iterable

from solutionbook.algebra import Vector
from solutionbook.problem.loads import Load, OnNode, Resultant, forces_among
from solutionbook.problem.model import Problem


def resultants(loads: Iterable[Load]) -> list[Resultant]:
    return [resultant for load in forces_among(loads) for resultant in load.resultants()]


def point_of(problem: Problem, resultant: Resultant) -> Vector:
    load = resultant.load
    if isinstance(load, OnNode):
        return problem.nodes[load.node]
    member = problem.members[load.member]
    return problem.nodes[member.start] + member.axes[0] * resultant.at
