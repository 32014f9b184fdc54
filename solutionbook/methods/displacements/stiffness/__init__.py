"""The stiffness method: its hand form where members only bend, and member matrices everywhere else."""

from importlib import import_module

from solutionbook.methods.declaration import WITH_POLYNOMIALS, Choices, Method, Reduction, no_objection
from solutionbook.methods.shared.closing.finish import finish
from solutionbook.methods.shared.joints import known_moments as joints
from solutionbook.problem.model import Problem
from solutionbook.trace import Worksheet


def solve(work: Worksheet) -> None:
    form = "hand_form" if only_bends(work.problem) else "matrix_form"
    import_module(f"{__name__}.{form}.working").solve(work)  # a run loads only the form that it uses


def only_bends(problem: Problem) -> bool:
    stretching = "x" in problem.freedoms and any(member.EA is not None for member in problem.members.values())
    rigid = any(member.EI is None for member in problem.members.values())
    return not (stretching or rigid or joints.objection(problem))


METHOD = Method(
    title="The stiffness method",
    objection=no_objection,
    solve=solve,
    close=finish,
    loads=WITH_POLYNOMIALS,
    verifier="elastic",
    matrix="stiffness",
    choices=Choices(times_rigidity=True),
    reductions=(Reduction.MERGED_SPANS, Reduction.HALF_FOR_DISPLACEMENTS),
)
