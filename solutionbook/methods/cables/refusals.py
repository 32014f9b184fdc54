"""Why a cable cannot hang as its file says, where that shows only from its loads."""

from solutionbook.problem.cable import cable_of
from solutionbook.problem.errors import InputError
from solutionbook.problem.model import Problem


def in_compression(problem: Problem, moment_sign: int) -> InputError:
    """The sign is that of the simple beam's moment at the point that the file gives."""
    key = cable_of(problem).fixed_by
    if not moment_sign:
        cause = "these loads keep the cable on its chord there, so it could be anywhere else only if it were slack."
        return problem.error(cause, key, "Fix its shape by another point, or by its `pull` or `length`.")
    loads, side = ("below", "above") if moment_sign > 0 else ("above", "below")
    cause = f"the cable would need compression: the loads take it {loads} its chord there, and `{key}` puts it {side}."
    return problem.error(cause, key, "Check the directions of the loads. A y is measured upward, and a sag downward.")


def no_formula(problem: Problem, what: str) -> InputError:
    mend = "Give numbers for the lengths, or fix the shape by `sag`, `through` or `pull`."
    return problem.error(f"{what} has no formula in these letters.", cable_of(problem).fixed_by, mend)
