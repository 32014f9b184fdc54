"""The method that a teacher would use on a problem whose file names none."""

from solutionbook.mechanics.stability import static_indeterminacy
from solutionbook.methods.curves import curve_kind
from solutionbook.methods.shared.closing.asked import asks_how_sections_move
from solutionbook.problem.model import Problem

MOST_REDUNDANTS = 6  # past this many, a teacher takes displacements as the unknowns


def usual_method(problem: Problem) -> str:
    if problem.curve:
        return curve_kind(problem).usual_method(problem)
    if problem.influence:
        return "moving-load" if problem.influence.moving else "influence-line"
    elastic = problem.find or problem.find_along or problem.redundants or problem.unknowns
    if problem.plane and not elastic and any(member.Mp for member in problem.members.values()):
        return "plastic-collapse"
    degree = static_indeterminacy(problem)
    if problem.unknowns:
        return "stiffness"
    if degree > MOST_REDUNDANTS and not problem.redundants:
        return "stiffness"
    if degree:
        return "flexibility"
    if (problem.find or asks_how_sections_move(problem)) and problem.loads:
        return "unit-load"
    return "equilibrium"
