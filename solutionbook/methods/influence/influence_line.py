"""Influence lines by equilibrium, with the unit load at x. An indeterminate structure is released first."""

from solutionbook.methods.declaration import Gives, Method
from solutionbook.methods.influence.lines.by_statics import ByStatics
from solutionbook.methods.influence.lines.line import Line
from solutionbook.methods.influence.lines.scope import FORCES, LIMITS, objection, objects_late, task
from solutionbook.methods.influence.lines.steps import close, explain_the_brackets, line_step
from solutionbook.methods.influence.lines.target import responses_of
from solutionbook.trace import Worksheet


def solve(work: Worksheet) -> list[Line]:
    responses = responses_of(work.problem)
    route = ByStatics(work, responses)
    lines = [line_step(route, response) for response in responses]
    explain_the_brackets(work)
    return lines


METHOD = Method(
    title="Influence lines",
    objection=objection,
    solve=solve,
    close=close,
    verifier="influence",
    loads=FORCES,
    limits=LIMITS,
    objects_late=objects_late,
    gives=Gives.OWN_RESULTS,
    task=task,
)
