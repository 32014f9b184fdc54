"""The checks of every run: those of the method's verifier, the method's own, and the audit of the printed lines."""

from dataclasses import replace
from importlib import import_module

from solutionbook.trace import Check, Solution
from solutionbook.trace.rounding.spelling import Rounded, with_digits
from solutionbook.trace.solution import Evidence
from solutionbook.verify.audit import audit, false_values
from solutionbook.verify.cases import check_cases
from solutionbook.verify.independent.solver import Unsolvable
from solutionbook.verify.page.inspection import inspect_page


class CheckFailed(Exception):
    """The solution failed its own checks, so there is no report. The fault is ours, not the user's."""

    faults = ""  # what each failed check found


def checked(solution: Solution) -> Solution:
    """Verify a solution, and raise `CheckFailed` if any check fails."""
    checks = [*_verified(solution), *solution.checks, inspect_page(solution)]
    if all(check.passed for check in checks):
        rounded = _with_digits(solution)
        solution = rounded.solution
        checks.append(audit(solution, rounded.on_page))
    elif false := false_values(solution):
        checks.append(Check("audit", False, fault=false))
    if failed := [check for check in checks if not check.passed]:
        faults = "; ".join(f"{check.name}: {check.fault}" for check in failed)
        error = CheckFailed(
            f"{solution.problem.file}: the solution by `{solution.method}` failed its own checks ({faults}), so no "
            "report was written.\nThis is a fault in solutionbook. Please report it with the problem file; another "
            "method may solve it meanwhile."
        )
        error.faults = faults
        raise error
    return replace(solution, checks=tuple(checks))


def _verified(solution: Solution) -> list[Check]:
    """The checks of the method's verifier, one of which must rest on an independent solution."""
    verifier = import_module(f"solutionbook.verify.verifiers.{solution.verifier}")
    try:
        checks: list[Check] = [*verifier.verify(solution), *check_cases(solution)]
    except Unsolvable as error:
        return [Check("independent solution", False, fault=str(error))]
    if not any(check.evidence is Evidence.INDEPENDENT for check in checks):
        checks.append(Check("independent solution", False, fault="the method's verifier made no such check"))
    return checks


def _with_digits(solution: Solution) -> Rounded:
    rounded = with_digits(solution)
    if rounded.short_of_figures and not false_values(solution):
        raise solution.problem.error(
            f"`{solution.method}` has to subtract numbers here that agree to more figures than a calculator holds.",
            mend="Try another method. Look too for members that are nearly in line, or far stiffer than the rest.",
        )
    return rounded
