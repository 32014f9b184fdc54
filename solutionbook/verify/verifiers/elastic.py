"""Checks of one elastic solution: its equilibrium, and its agreement with the independent solution."""

from collections.abc import Iterator, Mapping

import numpy as np

from solutionbook.problem.model import Problem
from solutionbook.trace import Check, Solution
from solutionbook.trace.solution import Evidence
from solutionbook.trace.worksheet import EXACT
from solutionbook.verify.comparison import compare, scales
from solutionbook.verify.equilibrium import residuals
from solutionbook.verify.independent.loading import Array
from solutionbook.verify.independent.matrices import flexibility_matrix, stiffness_matrix
from solutionbook.verify.independent.reference import Reference, reference
from solutionbook.verify.verdicts import check_deflection_limit
from solutionbook.verify.wording import independent_check, with_letters

MATRIX_SHARE = 1e-6


def verify(solution: Solution) -> Iterator[Check]:
    if solution.accuracy is None:  # an approximation needs a verifier of its own, or `checked` refuses it
        return
    solved, values = reference(solution.problem), solution.numbers
    if any(action.name in values for action in solution.problem.reactions):
        yield _equilibrium(solution, solved, values, solution.accuracy)
    yield _independent(solution, solved, values, solution.accuracy)
    yield from check_deflection_limit(solution, solved, solution.accuracy)


def _equilibrium(solution: Solution, solved: Reference, values: Mapping[str, float], accuracy: float) -> Check:
    found = residuals(solution.problem, values, scales(solved)["force"])
    worst = max(found, key=lambda residual: residual.gap, default=None)
    if worst and worst.gap > 2 * accuracy:
        return Check("equilibrium", False, fault=f"{worst.equation} = {worst.value:.4g} on {worst.body} {worst.name}")
    return Check("equilibrium", True, solution.force_sums, evidence=Evidence.STATICS)


def _independent(solution: Solution, solved: Reference, values: Mapping[str, float], accuracy: float) -> Check:
    if accuracy > EXACT:  # of two peaks that are nearly equal, an iteration may rightly find either the larger
        values = {name: value for name, value in values.items() if name != "x_uy_max"}
    comparison = compare(solved, values, accuracy)
    faults = [str(each) for each in comparison.disagreements]
    entries = list(_matrix_entries(solution, values))
    faults += [f"{name} is not {expected:.7g}" for name, expected, agrees in entries if not agrees]
    count = comparison.compared + len(entries)
    if solution.problem.find_along:
        from solutionbook.verify.sections import section_faults

        compared, wrong = section_faults(solution, solved, accuracy)
        count, faults = count + compared, faults + wrong
    results = {1: "this result", 2: "both results compared"}.get(count, f"all {count} results compared")
    if comparison.worst >= EXACT:
        results += f", to within {max(comparison.worst, 1e-4):.2%} of the largest of its kind"
    sentence = f"An independent direct-stiffness solution{with_letters(solution.problem)} agrees with {results}."
    return independent_check(count, faults, sentence)


def _matrix_entries(solution: Solution, values: Mapping[str, float]) -> Iterator[tuple[str, float, bool]]:
    """Without loads every force is zero, so the matrix itself is all that there is to check."""
    problem: Problem = solution.problem
    if problem.loads:
        return
    if solution.redundants and (found := flexibility_matrix(problem, solution.redundants)):
        yield from _entries("f", found[0], values)
    if solution.unknowns and (matrix := stiffness_matrix(problem, solution.unknowns)) is not None:
        yield from _entries("S", matrix, values)


def _entries(head: str, matrix: Array, values: Mapping[str, float]) -> Iterator[tuple[str, float, bool]]:
    diagonal = np.sqrt(np.maximum(np.abs(matrix.diagonal()), 1e-8 * np.abs(matrix).max()))
    for (i, j), expected in np.ndenumerate(matrix):
        if (name := f"{head}_{i + 1}_{j + 1}") in values:
            yield name, expected, bool(abs(values[name] - expected) <= MATRIX_SHARE * diagonal[i] * diagonal[j] + 1e-14)
