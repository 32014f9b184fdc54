"""Checks the results that are given for each load case alone."""

from collections.abc import Iterator, Mapping

from solutionbook.problem.along import AtSection
from solutionbook.problem.combination import case_alone, name_in_case
from solutionbook.trace import Check, Solution, Text
from solutionbook.trace.worksheet import EXACT
from solutionbook.verify.comparison import compare
from solutionbook.verify.independent.reference import reference


def _sections_alone(solution: Solution, case: str, own: Mapping[str, float]) -> list[str]:
    named = ((solution.values[key].identity, value) for key, value in own.items())
    at_sections = {name: value for name, value in named if isinstance(name, AtSection)}
    if not at_sections:
        return []
    from solutionbook.verify.sections import faults_at_sections

    solved = reference(case_alone(solution.problem, case))
    return [
        f"under {case} load alone, {f}" for f in faults_at_sections(solved, at_sections, solution.accuracy or EXACT)
    ]


def check_cases(solution: Solution) -> Iterator[Check]:
    """Each case is solved again by the independent solver, under its own loads."""
    problem, values = solution.problem, solution.values
    if len(problem.cases) < 2 or problem.curve:  # a curve's own verifier takes its cases
        return
    faults, count = [], 0
    for case in problem.cases:
        names = {name: name_in_case(name, case) for name in values}
        own = {name: problem.number(values[marked].value) for name, marked in names.items() if marked in values}
        if own:
            comparison = compare(case_alone(problem, case), own, solution.accuracy or EXACT)
            faults += [f"under {case} load alone, {each}" for each in comparison.disagreements]
            count += comparison.compared
            faults += _sections_alone(solution, case, own)
    if count:
        sentence = "The results of each load case alone agree with an independent solution for that case."
        yield Check("load cases", not faults, (Text((sentence,)),), "; ".join(faults[:3]))
