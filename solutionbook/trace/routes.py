"""A solution's public `values`, which keep their names and meanings whichever route the page takes.

A shorter route has other redundants or unknowns than the general one, or fewer. The page and `working` show its
quantities. `values` shows the general route's, which is worked when they are first asked for.
"""

from collections.abc import Iterable
from dataclasses import replace

from solutionbook.problem.along import Along
from solutionbook.problem.quantities import Name
from solutionbook.trace.solution import Solution
from solutionbook.trace.tree import Quantity


def general_route(solution: Solution) -> Solution:
    """The checked solution by the same method with no shortcut."""
    return solution.general() if solution.general else solution


def public_values(solution: Solution) -> dict[str, Quantity]:
    """The results as the page has them, and the general route's working. Each `step` is a step of the page."""
    general = general_route(solution)
    if general is solution:
        return dict(solution.values)
    results = {name: own for name, own in solution.values.items() if name in general.values and _is_result(own)}
    steps = _matching_steps(general, solution)
    working = {
        name: replace(quantity, step=steps.get(quantity.step, quantity.step))
        for name, quantity in general.values.items()
    }
    return working | results


def listed_answers(solution: Solution) -> dict[str, Quantity]:
    """The answers that the JSON and the CSV give. The page boxes only those that its question needs."""
    names = (*solution.listed, *(answer.name for answer in solution.answers if answer.name))
    return {name: solution.values[name] for name in names if name in solution.values}


def refers_to_general_route(solution: Solution, names: Iterable[str]) -> bool:
    """Whether one of these names is in the general route's working, and is missing or different on the page."""
    for name in names:
        own = solution.values.get(name)
        if own and _is_result(own):
            continue
        general = general_route(solution).values.get(name)
        # `X_1` may stand for another redundant of the same size, which only its meaning tells apart.
        if general and (not own or own.value != general.value or own.meaning != general.meaning):
            return True
    return False


def _is_result(quantity: Quantity) -> bool:
    return isinstance(quantity.identity, Name | Along)


def _matching_steps(general: Solution, short: Solution) -> dict[int, int]:
    """For each step of the general route, the short one's of that title, or else the last that had a match."""
    numbers = {step.title: step.number for step in reversed(short.steps)}
    matching, latest = {}, 1
    for step in general.steps:
        latest = numbers.get(step.title, latest)
        matching[step.number] = latest
    return matching
