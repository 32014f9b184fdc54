"""What a question asks for, as far as that decides how its solution ends."""

from contextlib import AbstractContextManager, nullcontext

from solutionbook.mechanics.stability import static_indeterminacy
from solutionbook.problem.model import Problem
from solutionbook.problem.quantities import Role
from solutionbook.trace import Worksheet

MOVEMENTS = {Role.DISPLACEMENT, Role.SECTION_MOVEMENT}


def is_deflection_question(problem: Problem) -> bool:
    """It asks only how a determinate structure moves, so that the forces are a means and no part of the answer."""
    roles = {name.role for name in problem.wanted}
    return bool(roles) and roles <= MOVEMENTS and not static_indeterminacy(problem)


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
