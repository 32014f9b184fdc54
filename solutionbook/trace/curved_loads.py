"""A polynomial load in the author's own x, as the question's words and its figure both give it."""

from solutionbook.problem.dimension import INTENSITY, LENGTH
from solutionbook.problem.loads import Abscissa, PolynomialLoad
from solutionbook.problem.model import Problem
from solutionbook.trace.blocks import Part
from solutionbook.trace.tree import Letter, Quantity, Rounding, given


def formula_of(problem: Problem, load: PolynomialLoad) -> tuple[Part, ...]:
    """With its unit. A coefficient that no decimal gives exactly stays a fraction."""
    value = load.as_written(problem.x)
    recurs = any(10**8 % size.denominator for size in value.terms.values())
    formula = Quantity(value, rounding=Rounding(exact=recurs))
    if problem.symbols:
        return (formula,)
    unit = f" {problem.units.label(INTENSITY)}"
    return ("(", formula, ")", unit) if len(value.terms) > 1 else (formula, unit)


def origin_of(abscissa: Abscissa) -> tuple[Part, ...]:
    if abscissa.at_node:
        return Letter("x"), " = ", given(None, abscissa.at_node, LENGTH), f" at {abscissa.node}"
    return Letter("x"), f" from {abscissa.node}"
