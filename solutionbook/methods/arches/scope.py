"""What the methods for arches share in saying where they apply."""

from solutionbook.problem.model import Problem
from solutionbook.problem.quantities import Role


def asks_for_no_line(problem: Problem) -> str | None:
    """An objection, for a file that has nothing but a travelling load."""
    if problem.influence and not problem.loads:
        return "the file has no loads, and asks for influence lines"
    return None


def asks_for_movement(problem: Problem) -> bool:
    return any(name.role in (Role.DISPLACEMENT, Role.SECTION_MOVEMENT) for name in problem.asked)


def may_object_late(problem: Problem) -> bool:
    """Only letters can leave an integral or an extreme without a short form."""
    return bool(problem.symbols)
