"""An order as a person would write it: 2P > wL, and not PL − wL²/2 > 0."""

from collections.abc import Iterator
from fractions import Fraction

from solutionbook.algebra import Value
from solutionbook.algebra import polynomial as poly
from solutionbook.algebra.effort import TooLarge, bounded_effort
from solutionbook.algebra.source import is_tidy
from solutionbook.algebra.value import Radical, factored
from solutionbook.problem.expressions.ordering import known_sign
from solutionbook.problem.model import Problem
from solutionbook.trace.orders import Order

MOST_FACTORED = 24  # terms
LARGEST_WHOLE = 1000  # past this, a coefficient reads better as a decimal


def simplified(problem: Problem, order: Order) -> list[Order]:
    """Orders between sums of positive terms, which together imply this one."""
    try:
        with bounded_effort():
            sums = list(_sums_of(problem, (order.larger - order.smaller).resolved()))
    except TooLarge:
        return [order]
    return [_as_order(problem, each, order.step) for each in sums]


def _sums_of(problem: Problem, value: Value) -> Iterator[Value]:
    """The factors that could change sign. While none does, neither does the value."""
    if known_sign(value) is not None:
        return
    factors = [(Value.from_terms(dict(factor), exact=value.exact), times) for factor, times in value.denominator]
    above = Value.from_terms(value.terms, exact=value.exact)
    factors += factored(above)[1] if len(above.terms) <= MOST_FACTORED else [(above, 1)]
    for factor, times in factors:
        if times % 2 and known_sign(factor) is None:
            yield from _without_root(problem, factor)


def _without_root(problem: Problem, value: Value) -> Iterator[Value]:
    """p + q√r has the sign of the larger of its two parts, and squaring shows which that is."""
    roots = [name for name in value.letters if isinstance(name, Radical)]
    if len(roots) != 1 or len(value.terms) > 4:
        yield value
        return
    plain = Value.from_terms({key: size for key, size in value.terms.items() if roots[0] not in dict(key[0])})
    rooted = value - plain
    yield from _sums_of(problem, roots[0].radicand)
    parts = [plain, rooted / Value.letter(roots[0])]
    if problem.number(plain) * problem.number(rooted) < 0:
        excess = plain**2 - rooted**2
        parts = [excess, parts[0] if problem.number(excess) > 0 else parts[1]]
    for part in parts:
        yield from _sums_of(problem, part)


def _as_order(problem: Problem, value: Value, step: int) -> Order:
    if problem.number(value) < 0:
        value = -value
    if len(roots := {root for _, root in value.terms}) == 1:
        value /= Value(roots.pop()).sqrt()
    scale = poly.content(value.terms)
    exact = is_tidy(value) and all(abs(size / scale) <= LARGEST_WHOLE for size in value.terms.values())
    terms = value.terms if exact else poly.without_roots(value.terms)
    if not exact:
        scale = next(size for size in terms.values() if size > 0)
    terms = poly.multiply(terms, {(poly.reciprocal(poly.common_letters(terms)), 1): Fraction(1) / scale}, True)
    smaller = Value.from_terms({key: -size for key, size in terms.items() if size < 0}, exact=exact)
    return Order(smaller, Value.from_terms({key: size for key, size in terms.items() if size > 0}, exact=exact), step)
