"""The stiffness method: its hand form where members only bend, and member matrices everywhere else."""

from importlib import import_module

from solutionbook.methods.shared import joints
from solutionbook.problem.model import Problem
from solutionbook.trace import Worksheet

TITLE = "The stiffness method"


def objection(problem: Problem) -> str | None:
    return None


def solve(work: Worksheet) -> None:
    import_module(f"{__name__}.{'hand' if only_bends(work.problem) else 'direct'}").solve(work)


def only_bends(problem: Problem) -> bool:
    stretching = "x" in problem.freedoms and any(member.EA is not None for member in problem.members.values())
    rigid = any(member.EI is None for member in problem.members.values())
    return not (stretching or rigid or joints.objection(problem))
