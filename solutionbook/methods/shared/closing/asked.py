"""What a question asks for, as far as that decides how its solution ends."""

from solutionbook.mechanics.stability import static_indeterminacy
from solutionbook.problem.model import Problem
from solutionbook.problem.quantities import Role


def is_deflection_question(problem: Problem) -> bool:
    """It asks only how a determinate structure moves, so that the forces are a means and no part of the answer."""
    only_movements = bool(problem.find) and all(name.role is Role.DISPLACEMENT for name in problem.find)
    return only_movements and not static_indeterminacy(problem)
