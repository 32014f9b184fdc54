"""The worst that a moving load can do to each result that is named for an arch."""

from solutionbook.methods.arches.axis import describe_axis
from solutionbook.methods.arches.scope import may_object_late
from solutionbook.methods.arches.travelling import influence_line
from solutionbook.methods.arches.travelling.absolute import SIGNS, Envelope
from solutionbook.methods.arches.travelling.formulas import Formulas
from solutionbook.methods.arches.travelling.responses import has_polynomial_lines
from solutionbook.methods.declaration import Gives, Method
from solutionbook.methods.influence.lines.path import asked
from solutionbook.methods.influence.lines.scope import FORCES
from solutionbook.methods.influence.lines.showing import title_for
from solutionbook.methods.influence.moving_load import task
from solutionbook.methods.influence.moving_load.extremes import Extremes
from solutionbook.methods.shared.writing.prose import listed
from solutionbook.problem.along import Overall
from solutionbook.problem.arch import arch_of
from solutionbook.problem.loads import Force, PolynomialLoad, SpreadLoad
from solutionbook.problem.model import Problem
from solutionbook.trace import Part, Worksheet
from solutionbook.trace.naming import describe


def objection(problem: Problem) -> str | None:
    if not problem.influence or not problem.influence.moving:
        return "the file has no `moving` load"
    if not has_polynomial_lines(problem):
        return "it takes a three-hinged arch, or a parabola with `variation: secant` and no `EA`"
    if Overall("Vmax") in problem.find_along:
        return "on an arch it finds the extremes of shear only at the sections that `influence` names"
    if _absolute_extremes(problem):
        moving = problem.influence.moving
        if not all(_is_plain(load) for load in problem.forces):
            return "to search every section of an arch, it takes point loads and uniform loads only"
        alone = len(moving.axles) + bool(moving.udl) == 1 and not moving.length and not problem.loads
        nodes = list(problem.nodes.values())
        if problem.symbols and not (
            alone and nodes[0].y == nodes[2].y and 2 * nodes[1].x == nodes[2].x and _is_parabola(problem)
        ):
            return "the worst section has no short form in these letters, so give them numbers"
    return influence_line.objection_to_lines(problem)


def _is_parabola(problem: Problem) -> bool:
    return arch_of(problem).shape == "parabola"


def _is_plain(load: Force) -> bool:
    return load.uniform if isinstance(load, SpreadLoad) else not (load.couple or isinstance(load, PolynomialLoad))


def _absolute_extremes(problem: Problem) -> list[Overall]:
    """Those in `find`, or the largest moment where nothing else is asked."""
    names = [name for name in SIGNS if name in problem.find_along]
    return names if names or asked(problem).responses else [Overall("Mmax")]


def _task(problem: Problem) -> tuple[Part, ...]:
    wanted = [describe(problem, name).meaning for name in _absolute_extremes(problem)]
    return (*task(problem), f"Find {listed(wanted)} anywhere in the arch." if wanted else "")


def solve(work: Worksheet) -> None:
    formulas = Formulas(describe_axis(work))
    for response in asked(work.problem).responses:
        line = formulas.line(response)
        work.step(f"Extremes of {title_for(work.problem, response)}")
        extremes = Extremes(line, formulas.path)
        work.answer(*extremes.worst(1), *extremes.worst(-1))
    if names := _absolute_extremes(work.problem):
        envelope = Envelope(formulas)
        for name in names:
            envelope.work_out(name)


METHOD = Method(
    title="Moving loads",
    objection=objection,
    solve=solve,
    close=lambda work, _: None,
    verifier="arch_lines",
    loads=FORCES,
    objects_late=may_object_late,
    gives=Gives.OWN_RESULTS,
    task=_task,
)
