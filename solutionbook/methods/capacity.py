"""The sizes past which a method's working is too long to do or to read. `stiffness` takes any size."""

from solutionbook.mechanics.stability import static_indeterminacy
from solutionbook.problem.model import Problem

MOST_REDUNDANTS = {"flexibility": 100, "least-work": 100, "flexibility-matrix": 200}
MOST_SWAYS = {"moment-distribution": 12, "kani": 30}


def too_large(problem: Problem, method: str) -> str | None:
    """Asked only of a method that takes this kind of problem."""
    if method in MOST_REDUNDANTS and (degree := static_indeterminacy(problem)) > MOST_REDUNDANTS[method]:
        return f"it takes up to {MOST_REDUNDANTS[method]} redundants, and there are {degree}"
    if method in MOST_SWAYS and len(problem.nodes) > MOST_SWAYS[method]:
        from solutionbook.mechanics.sway import Sways
        from solutionbook.methods.shared.joint_unknowns import skeleton_of

        if (count := len(Sways(skeleton_of(problem)).modes)) > MOST_SWAYS[method]:
            return f"it takes up to {MOST_SWAYS[method]} independent movements of the joints, and there are {count}"
    return None
