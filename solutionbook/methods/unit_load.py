"""Displacements of a determinate structure by the unit-load method, also called virtual work."""

from solutionbook.methods import equilibrium
from solutionbook.methods.shared.closing import finish_briefly
from solutionbook.methods.shared.displacements import find_by_unit_load, still_to_find
from solutionbook.methods.shared.end_forces import reactions_by_statics
from solutionbook.methods.shared.released import Released
from solutionbook.problem.model import Problem
from solutionbook.trace import Worksheet

TITLE = "Unit-load method"


def objection(problem: Problem) -> str | None:
    if indeterminate := equilibrium.objection(problem):
        return f"{indeterminate} (`flexibility` solves it first, and then works `find` by unit load)"
    if not problem.find and not problem.options.deflection_limit:
        return "it works out displacements, and `find` names none"
    return None if problem.loads else "there are no loads"


def solve(work: Worksheet) -> None:
    reactions_by_statics(work)
    released = Released(work, ())
    find_by_unit_load(work, still_to_find(work), released)
    finish_briefly(work, released)
