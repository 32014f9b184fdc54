"""The worst that a moving load can do to each result that is named for an arch."""

from solutionbook.methods.arches.axis import describe_axis
from solutionbook.methods.arches.scope import may_object_late
from solutionbook.methods.arches.travelling import influence_line
from solutionbook.methods.arches.travelling.formulas import Formulas
from solutionbook.methods.arches.travelling.responses import has_polynomial_lines
from solutionbook.methods.declaration import Gives, Method
from solutionbook.methods.influence.lines.path import asked
from solutionbook.methods.influence.lines.scope import FORCES
from solutionbook.methods.influence.lines.showing import title_for
from solutionbook.methods.influence.moving_load import task
from solutionbook.methods.influence.moving_load.extremes import Extremes
from solutionbook.problem.model import Problem
from solutionbook.problem.quantities import Role
from solutionbook.trace import Worksheet


def objection(problem: Problem) -> str | None:
    if not problem.influence or not problem.influence.moving:
        return "the file has no `moving` load"
    if not has_polynomial_lines(problem):
        return "it takes a three-hinged arch, or a parabola with `variation: secant` and no `EA`"
    if any(name.role is Role.EXTREME for name in problem.find_along):
        return "on an arch it finds extremes only at the sections that `influence` names"
    return influence_line.objection(problem)


def solve(work: Worksheet) -> None:
    formulas = Formulas(describe_axis(work))
    for response in asked(work.problem).responses:
        line = formulas.line(response)
        work.step(f"Extremes of {title_for(work.problem, response)}")
        extremes = Extremes(line, formulas.path)
        work.answer(*extremes.worst(1), *extremes.worst(-1))


METHOD = Method(
    title="Moving loads",
    objection=objection,
    solve=solve,
    close=lambda work, _: None,
    verifier="arch_lines",
    loads=FORCES,
    objects_late=may_object_late,
    gives=Gives.OWN_RESULTS,
    task=task,
)
