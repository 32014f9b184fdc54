"""The checks of every run: those of the method's verifier, the method's own, and the audit of the printed lines."""

from dataclasses import replace
from importlib import import_module

from solutionbook.trace import Check, Solution, Text
from solutionbook.trace.solution import Evidence
from solutionbook.trace.worksheet import EXACT
from solutionbook.verify.audit import audit
from solutionbook.verify.independent.solver import Unsolvable


class CheckFailed(Exception):
    """The solution failed its own checks, so there is no report. The fault is ours, not the user's."""

    faults = ""  # what each failed check found


def checked(solution: Solution) -> Solution:
    """Verify a solution, and raise `CheckFailed` if any check fails."""
    checks = [*_verified(solution), *solution.checks]
    checks.append(_audited(solution, sound=all(check.passed for check in checks)))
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
        checks: list[Check] = list(verifier.verify(solution))
    except Unsolvable as error:
        return [Check("independent solution", False, fault=str(error))]
    if not any(check.evidence is Evidence.INDEPENDENT for check in checks):
        checks.append(Check("independent solution", False, fault="the method's verifier made no such check"))
    return checks


def _audited(solution: Solution, sound: bool) -> Check:
    result = audit(solution)
    if sound and result.short_of_figures:
        raise solution.problem.error(
            f"`{solution.method}` has to subtract numbers here that agree to more figures than a calculator holds.",
            mend="Try another method. Look too for members that are nearly in line, or far stiffer than the rest.",
        )
    sentence = "Each line was worked again from its rounded, printed numbers, and agrees to a unit in its last figure."
    if solution.problem.symbols:
        sentence = "Each line was worked again as it is printed, with numbers standing in for the letters, and agrees."
    if solution.accuracy != EXACT:
        sentence += " A sum of a table's entries may miss by their rounding."
    return Check("audit", not result.faults, (Text((sentence,)),), "; ".join(result.faults[:3]))
