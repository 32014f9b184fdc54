"""Displacements of a determinate structure by the unit-load method, also called virtual work."""

from solutionbook.methods.declaration import WITH_POLYNOMIALS, Method, Reduction
from solutionbook.methods.shared.closing.asked import asks_how_sections_move, sections_as_points
from solutionbook.methods.shared.closing.displacements import find_by_unit_load, still_to_find
from solutionbook.methods.shared.closing.finish import finish
from solutionbook.methods.shared.force_method.released import Released
from solutionbook.methods.shared.statics.end_forces import reactions_by_statics
from solutionbook.methods.statics import equilibrium
from solutionbook.problem.model import Problem
from solutionbook.trace import Worksheet


def objection(problem: Problem) -> str | None:
    if indeterminate := equilibrium.objection(problem):
        return f"{indeterminate} (`flexibility` solves it first, and then works `find` by unit load)"
    if not problem.find and not asks_how_sections_move(problem) and not problem.options.deflection_limit:
        return "it works out displacements, and `find` names none"
    return None if problem.loads else "there are no loads"


def solve(work: Worksheet) -> Released:
    reactions_by_statics(work)
    with sections_as_points(work):
        released = Released(work, ())
        find_by_unit_load(work, still_to_find(work), released)
    return released


METHOD = Method(
    title="Unit-load method",
    objection=objection,
    solve=solve,
    close=finish,
    loads=WITH_POLYNOMIALS,
    verifier="elastic",
    cuts_for_few_bars=True,
    reductions=(Reduction.MIRRORED_BARS,),
)
