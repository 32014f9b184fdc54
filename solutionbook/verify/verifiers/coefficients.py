"""Checks of a solution by tension coefficients: those of any elastic solution, and its projections and coefficients."""

from collections.abc import Iterator

import numpy as np

from solutionbook.trace import Check, Quantity, Solution, Table
from solutionbook.trace.worksheet import EXACT
from solutionbook.verify.comparison import scales
from solutionbook.verify.independent.loading import floats
from solutionbook.verify.independent.reference import reference
from solutionbook.verify.page.reading import blocks_in
from solutionbook.verify.verifiers import elastic


def verify(solution: Solution) -> Iterator[Check]:
    yield from elastic.verify(solution)
    faults = list(_faults(solution))
    yield Check("tension coefficients", not faults, fault="; ".join(faults[:3]))


def _faults(solution: Solution) -> Iterator[str]:
    """Each bar's row of the table against its joints' coordinates, and its t against the independent force."""
    problem, solved = solution.problem, reference(solution.problem)
    margin = EXACT * scales(solved)["force"]
    step_of_lengths = solution.values[f"L_{next(iter(problem.members))}"].step
    table = next(table for step, table in blocks_in(solution, Table) if step.number == step_of_lengths)
    for (name, bar), row in zip(problem.members.items(), table.rows, strict=True):
        span = floats(problem, problem.nodes[bar.end]) - floats(problem, problem.nodes[bar.start])
        length = float(np.linalg.norm(span))
        shown = [problem.number(cell.value) for cell in row if isinstance(cell, Quantity)]
        if not np.allclose(shown, [*span[: len(shown) - 1], length], rtol=0, atol=EXACT * length):
            yield f"the projections or the length of {name} are wrong"
        if not abs(solution.numbers[f"t_{name}"] * length - solved.values[f"N_{name}"]) <= margin:
            yield f"t_{name} is not the bar's force over its length"
