"""Limits on the size of a problem, past which a method's working is too long to do or to read."""

from solutionbook.mechanics.stability import static_indeterminacy
from solutionbook.methods.declaration import Objection
from solutionbook.problem.model import Problem


def most_redundants(most: int) -> Objection:
    def objection(problem: Problem) -> str | None:
        degree = static_indeterminacy(problem)
        if degree > most:
            return f"it takes up to {most} redundants, and there are {degree}"
        return None

    return objection


def most_sways(most: int) -> Objection:
    def objection(problem: Problem) -> str | None:
        if len(problem.nodes) <= most:
            return None
        # Imported here because the force methods, which share this module, never need them.
        from solutionbook.mechanics.sway import Sways
        from solutionbook.methods.shared.joints.unknowns import skeleton_of

        count = len(Sways(skeleton_of(problem)).modes)
        if count > most:
            return f"it takes up to {most} independent movements of the joints, and there are {count}"
        return None

    return objection
