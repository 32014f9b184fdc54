"""Working a formula again in floats. The choice of digits and the audit both do it."""

from collections.abc import Sequence
from functools import lru_cache

from solutionbook.problem.model import Problem
from solutionbook.trace.tree import Expr, Lookup

Rule = tuple[tuple[float, float], ...]  # weights, each with the position x whose value it multiplies


def span_of(problem: Problem) -> float:
    """The scale of x: the length of the longest member."""
    return max((problem.number(member.length) for member in problem.members.values()), default=1.0)


def stations(polynomial: Sequence[float], span: float) -> tuple[float, ...]:
    """Positions, none of them special to a structure, at which two functions of x are compared."""
    return (0.0, 0.37 * span, 3.1 * span) if len(polynomial) > 1 else (0.37 * span,)


@lru_cache(maxsize=64)
def coefficient_rules(count: int, span: float) -> tuple[Rule, ...]:
    """For each coefficient of a polynomial that has so many, how to get it from the polynomial's values."""
    if count == 1:
        return (((1.0, 0.37 * span),),)
    import numpy

    shares = [index / (count - 1) for index in range(count)]
    inverse = numpy.linalg.inv(numpy.vander(shares, increasing=True)).tolist()
    return tuple(
        tuple(
            (weight / span**power, share * span)
            for weight, share in zip(row, shares, strict=True)
            if abs(weight) > 1e-9
        )
        for power, row in enumerate(inverse)
    )


def weighed(formula: Expr, lookup: Lookup, rule: Rule) -> float:
    return sum([weight * formula.estimate(lookup, x) for weight, x in rule])
