"""What a question asks for, as far as that decides how its solution ends."""

from contextlib import AbstractContextManager, nullcontext

from solutionbook.mechanics.stability import static_indeterminacy
from solutionbook.problem.model import Problem
from solutionbook.problem.quantities import Name, Role
from solutionbook.trace import Worksheet

MOVEMENTS = {Role.DISPLACEMENT, Role.SECTION_MOVEMENT}
FEW_BARS = 6  # past this many, or past half of a truss's bars, it is as quick to solve every joint
SMALLEST_CUT = 7  # bars; a smaller truss is as quickly solved whole


def is_deflection_question(problem: Problem) -> bool:
    """It asks only how a determinate structure moves, so that the forces are a means and no part of the answer."""
    roles = {name.role for name in problem.wanted}
    return bool(roles) and roles <= MOVEMENTS and not static_indeterminacy(problem)


def bars_asked(problem: Problem) -> list[Name]:
    """The bar forces of a plane truss that `find` names."""
    return [name for name in problem.find if name.role is Role.END_FORCE and problem.kind == "truss"]


def asks_for_few_bars(problem: Problem) -> bool:
    """Whether it names only some bars of a determinate plane truss, so few that sections are the short way."""
    asked, bars = len(bars_asked(problem)), len(problem.members)
    if not asked or asked < len(problem.wanted) or not problem.loads:
        return False
    return bars >= SMALLEST_CUT and asked <= min(FEW_BARS, bars // 2) and not static_indeterminacy(problem)


def is_answered_by_cuts(problem: Problem) -> bool:
    """Whether a method that `cuts_for_few_bars` will do so."""
    return asks_for_few_bars(problem) and Worksheet(problem).take_shortcut()


def asks_how_sections_move(problem: Problem) -> bool:
    return any(name.role is Role.SECTION_MOVEMENT for name in problem.find_along)


def asks_for_peaks(problem: Problem) -> bool:
    """Whether it names an extreme or a point of contraflexure, which needs the functions along every member."""
    return any(name.role in (Role.EXTREME, Role.POSITION) for name in problem.find_along)


def sections_as_points(work: Worksheet) -> AbstractContextManager[object]:
    """Within this, each section whose movement is wanted is a node of the worksheet's problem, and `find` names it."""
    if not asks_how_sections_move(work.problem):
        return nullcontext()
    from solutionbook.methods.shared.closing.along.points import points_at_sections

    return points_at_sections(work)
