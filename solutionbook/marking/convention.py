"""A student who takes moments and rotations as positive the other way round from the problem."""

from collections.abc import Sequence
from dataclasses import replace

from solutionbook.marking.answers import sense_words
from solutionbook.marking.carrying import Finding, follow
from solutionbook.marking.tolerance import Gauge
from solutionbook.problem.model import Problem
from solutionbook.problem.quantities import Role
from solutionbook.trace import Quantity


def reversed_throughout(gauge: Gauge, findings: Sequence[Finding]) -> list[Finding]:
    """The answers that are right but for their convention, if there are several and none is in ours."""
    turning = [f for f in findings if _turns(gauge.graph.problem, f.quantity) and f.quantity.value]
    found = [f for f in turning if gauge.matches(f.answer.value, f.quantity, -1)]
    return found if len(found) > 1 and all(finding.status != "right" for finding in turning) else []


def in_their_convention(gauge: Gauge, findings: Sequence[Finding]) -> list[Finding]:
    """Their reactions follow from their moments as they meant them, which shows once they make another slip too."""
    if not reversed_throughout(gauge, findings):
        return list(findings)
    meant = [
        replace(f.answer, value=-f.answer.value) if _turns(gauge.graph.problem, f.quantity) else f.answer
        for f in findings
        if f.status != "carried" or f.quantity.sense or _is_fixed_end(f.quantity)  # in a table it has no sense
    ]
    carried = {finding.answer.name: finding for finding in follow(gauge, meant) if finding.status == "carried"}
    return [
        replace(carried[f.answer.name], answer=f.answer) if f.status == "wrong" and f.answer.name in carried else f
        for f in findings
    ]


def _turns(problem: Problem, quantity: Quantity) -> bool:
    """Whether its sign is a matter of `convention`."""
    return problem.plane and ("↺" in sense_words(quantity.sense) or _is_fixed_end(quantity))


def _is_fixed_end(quantity: Quantity) -> bool:
    return quantity.role is Role.FIXED_END_MOMENT
