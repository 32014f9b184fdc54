"""Influence lines by equilibrium, with the unit load at x. An indeterminate structure is released first."""

from solutionbook.methods.declaration import Gives, Method
from solutionbook.methods.influence.lines.by_statics import ByStatics
from solutionbook.methods.influence.lines.closing import close
from solutionbook.methods.influence.lines.fixed_loads import load_positions
from solutionbook.methods.influence.lines.line import Line
from solutionbook.methods.influence.lines.scope import FORCES, LIMITS, objection, task
from solutionbook.methods.influence.lines.showing import draw_under_structure, tabulate, title_for
from solutionbook.methods.influence.lines.target import responses_of
from solutionbook.problem.influence import Response
from solutionbook.trace import Worksheet


def solve(work: Worksheet) -> list[Line]:
    responses = responses_of(work.problem)
    route = ByStatics(work, responses)
    return [line_step(route, response) for response in responses]


def line_step(route: ByStatics, response: Response) -> Line:
    """One step: the formulas of a line, its table, and its drawing."""
    problem = route.work.problem
    route.work.step(f"Influence line for {title_for(problem, response)}")
    line = route.line(response)
    tabulate(line, route.path, load_positions(route.path, problem))
    draw_under_structure(line, route.path)
    return line


METHOD = Method(
    title="Influence lines",
    objection=objection,
    solve=solve,
    close=close,
    verifier="influence",
    loads=FORCES,
    limits=LIMITS,
    objects_late=lambda problem: problem.kind == "frame" or bool(problem.symbols),
    gives=Gives.OWN_RESULTS,
    task=task,
)
