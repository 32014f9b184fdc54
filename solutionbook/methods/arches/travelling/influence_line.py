"""Influence lines for an arch: the thrust under a unit load first, and then each result by superposition."""

from collections.abc import Sequence

from solutionbook.methods.arches.axis import describe_axis
from solutionbook.methods.arches.scope import may_object_late
from solutionbook.methods.arches.travelling.formulas import Formulas
from solutionbook.methods.arches.travelling.ordinates import Ordinates
from solutionbook.methods.arches.travelling.responses import has_polynomial_lines
from solutionbook.methods.declaration import Gives, Method
from solutionbook.methods.influence.lines import steps
from solutionbook.methods.influence.lines.line import Line
from solutionbook.methods.influence.lines.path import asked
from solutionbook.methods.influence.lines.scope import FORCES, task
from solutionbook.problem.along import AtSection
from solutionbook.problem.loads import NodeLoad
from solutionbook.problem.model import Problem
from solutionbook.trace import Worksheet


def objection(problem: Problem) -> str | None:
    if not problem.influence or not problem.influence.responses:
        return "the file names no quantity under `influence`"
    return objection_to_lines(problem)


def objection_to_lines(problem: Problem) -> str | None:
    if not has_polynomial_lines(problem):
        return "its lines have no formula in letters, so give them numbers" if problem.symbols else None
    if any(load.direction.x for load in problem.forces):
        return "a load is not vertical, so no influence line gives its effect"
    cuts = {each.section.at for each in asked(problem).responses if isinstance(each, AtSection)}
    if any(load.couple or problem.nodes[load.node].x in cuts for load in problem.each(NodeLoad)):
        return "a load stands on a springing, where no influence line gives its effect"
    return None


def solve(work: Worksheet) -> list[Line]:
    axis, responses = describe_axis(work), asked(work.problem).responses
    if has_polynomial_lines(work.problem):
        return list(map(Formulas(axis).line, responses))
    ordinates = Ordinates(axis)
    for response in responses:
        ordinates.line(response)
    return []


def close(work: Worksheet, lines: Sequence[Line]) -> None:
    if lines:
        steps.close(work, lines)


METHOD = Method(
    title="Influence lines",
    objection=objection,
    solve=solve,
    close=close,
    verifier="arch_lines",
    loads=FORCES,
    objects_late=may_object_late,
    gives=Gives.OWN_RESULTS,
    task=task,
)
