"""Checks the results that are given for each load case alone."""

from collections.abc import Iterator

from solutionbook.problem.combination import case_alone, name_in_case
from solutionbook.trace import Check, Solution, Text
from solutionbook.trace.worksheet import EXACT
from solutionbook.verify.comparison import compare


def check_cases(solution: Solution) -> Iterator[Check]:
    """Each case is solved again by the independent solver, under its own loads."""
    problem, values = solution.problem, solution.values
    if len(problem.cases) < 2:
        return
    faults, count = [], 0
    for case in problem.cases:
        names = {name: name_in_case(name, case) for name in values}
        own = {name: problem.number(values[marked].value) for name, marked in names.items() if marked in values}
        if own:
            comparison = compare(case_alone(problem, case), own, solution.accuracy or EXACT)
            faults += [f"under {case} load alone, {each}" for each in comparison.disagreements]
            count += comparison.compared
    if count:
        sentence = "The results of each load case alone agree with an independent solution for that case."
        yield Check("load cases", not faults, (Text((sentence,)),), "; ".join(faults[:3]))
