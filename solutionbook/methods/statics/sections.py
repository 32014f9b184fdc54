"""The method of sections: the forces in chosen bars of a determinate plane truss, each from one equation of a cut."""

from solutionbook.methods.declaration import Method
from solutionbook.methods.report.statement import bars_wanted
from solutionbook.methods.shared.closing.asked import bars_asked
from solutionbook.methods.shared.closing.finish import finish
from solutionbook.methods.shared.statics.cuts import find_by_cuts
from solutionbook.methods.shared.statics.degree import static_degree
from solutionbook.methods.shared.writing.geometry import direction_cosines
from solutionbook.methods.statics import equilibrium
from solutionbook.problem.model import Problem
from solutionbook.trace import Worksheet


def objection(problem: Problem) -> str | None:
    if problem.kind != "truss":
        return "it takes plane trusses only"
    if indeterminate := equilibrium.objection(problem):
        return indeterminate
    if not bars_asked(problem):
        return f"it finds the forces in chosen bars, and `find` names none (such as `N_{next(iter(problem.members))}`)"
    return None if problem.loads else "there are no loads"


def solve(work: Worksheet) -> None:
    static_degree(work)
    work.say("The truss is stable and statically determinate, so each of its parts can be solved alone.")
    find_by_cuts(work)


def _close(work: Worksheet, _: None) -> None:
    """A displacement in `find` needs every bar force, so then the solution ends as any other does."""
    names = [str(name) for name in work.problem.find]
    if work.problem.find_along or not all(name in work.values for name in names):
        work.step("The whole truss")
        work.state("What is left to find needs the force in every bar.")
        work.add(*direction_cosines(work.problem, work.problem.members.values()))
        finish(work)
    else:
        work.answer(*(work.values[name] for name in names))


METHOD = Method(
    title="Method of sections",
    objection=objection,
    solve=solve,
    close=_close,
    verifier="elastic",
    own_geometry=True,
    task=bars_wanted,
)
