"""Checks of an iteration. One that was stopped early is held to its stated error, and its limit to the exact answer."""

from collections.abc import Iterator

from solutionbook.trace import Check, Solution
from solutionbook.trace.claims import Limit
from solutionbook.verify.comparison import compare
from solutionbook.verify.independent.reference import reference
from solutionbook.verify.verdicts import check_deflection_limit
from solutionbook.verify.verifiers import elastic
from solutionbook.verify.wording import independent_check, with_letters

LIMIT_SHARE = 1e-5  # a limit is found by iterating in floats
MARGIN = 1.05  # the method and the independent solver may take slightly different values as the largest of a kind


def verify(solution: Solution) -> Iterator[Check]:
    if solution.accuracy is not None:
        yield from elastic.verify(solution)
        return
    for limit in solution.claimed(Limit):
        solved, values = reference(solution.problem), solution.numbers
        final = compare(solved, limit.values, LIMIT_SHARE)
        early = compare(solved, values, MARGIN * limit.error + LIMIT_SHARE)
        faults = [f"the limit of {each}" for each in final.disagreements]
        faults += [
            f"{each}, which is past the stated error" for each in early.disagreements if each.name in limit.values
        ]
        if solution.problem.find_along:
            from solutionbook.verify.sections import section_faults

            _, wrong = section_faults(solution, solved, MARGIN * limit.error + LIMIT_SHARE)
            faults += [f"{each}, which is past the stated error" for each in wrong]
        sentence = (
            f"An independent direct-stiffness solution{with_letters(solution.problem)} agrees with the limits of all "
            f"{final.compared} results compared, and none of those results is further from it than is stated below."
        )
        yield independent_check(final.compared, faults, sentence)
        yield from check_deflection_limit(solution, solved, MARGIN * limit.error)
