"""A book writes 11.66Mp/L² for (6 + 4√2)Mp/L², so that the reader can compare it with other results."""

from math import floor, log10, sqrt

from solutionbook.problem.model import Problem
from solutionbook.trace import Quantity, Rounding


def in_decimals(problem: Problem, result: Quantity) -> Quantity:
    """Print a multiple of letters with a decimal in place of its square roots. The value stays exact."""
    value = result.value
    has_root = any(root > 1 for _, root in value.terms)
    if value.letters and has_root and not value.denominator and len({letters for letters, _ in value.terms}) == 1:
        size = abs(sum(float(size) * sqrt(root) for (_, root), size in value.terms.items()))
        result.rounding = Rounding(decimals=max(0, problem.options.precision - 1 - floor(log10(size))))
    return result
