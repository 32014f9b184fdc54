"""The powers and functions of an expression, with the bounds that keep each step of it quick."""

from collections.abc import Iterable
from fractions import Fraction

from solutionbook.algebra import ONE, ZERO, Value
from solutionbook.algebra.angles import PI, cosine, sine
from solutionbook.algebra.calculus import split_variable
from solutionbook.algebra.inverses import inverse
from solutionbook.problem import limits
from solutionbook.problem.dimension import ANGLE, Dimension
from solutionbook.problem.errors import InputError
from solutionbook.problem.expressions.scope import Scope
from solutionbook.problem.expressions.tokens import too_large

FUNCTIONS = ("sqrt", "sin", "cos", "tan", "asinh")
_LARGEST = 10**limits.MAGNITUDE


def bounded(value: Value) -> Value:
    below = [term for factor, times in value.denominator for term in factor * times]
    limits.at_most(len(value.terms) + len(below), limits.TERMS, "terms in this value", None, "Simplify it.")
    for (letters, _), size in (*value.terms.items(), *below):
        top, bottom = abs(size.numerator), size.denominator
        if top > bottom * _LARGEST or bottom > top * _LARGEST:
            raise too_large()
        of_x, others = split_variable(letters)
        if max(abs(of_x), sum(abs(power) for _, power in others)) > limits.DEGREE:
            raise InputError(f"the power of the letters is too large: the limit is {limits.DEGREE}.", mend="Lower it.")
    return value


def product(factors: Iterable[Value]) -> Value:
    result = ONE
    for factor in factors:
        result = bounded(result * factor)
    return result


def power(base: Value, exponent: Value, scope: Scope) -> Value:
    times = exponent.fraction
    if times is None or times.denominator > 2:
        raise InputError("an exponent must be a whole number or a half.", mend="Work this power out as a decimal.")
    if abs(times) > limits.EXPONENT:
        raise InputError(f"an exponent is too large: the limit is {limits.EXPONENT}.", mend="Check the powers.")
    if times.denominator == 2:
        base = _root(base, scope)
    count = abs(times.numerator)
    result = product([base] * count) if base.letters else bounded(base**count)
    return bounded(result.inverse()) if times < 0 else result


def apply(function: str, argument: Value, dimension: Dimension | None, scope: Scope) -> Value:
    if function == "sqrt":
        return _root(argument, scope)
    if function == "asinh":  # for a student's answer: the length of a cable in letters
        return inverse("asinh", argument, scope.ordering.sample if scope.ordering else None)
    if argument.has_pi and not argument.letters:  # nobody means π degrees
        argument, dimension = argument.without_pi(), dimension or ANGLE
    degrees = argument.fraction
    if degrees is None or dimension not in (None, ANGLE):
        raise InputError(f"`{function}` takes an angle in degrees, as a number.", mend=f"Write `{function}(30)`.")
    if dimension == ANGLE:
        degrees = in_degrees(degrees)
    if function == "tan":
        return bounded(sine(degrees) / cosine(degrees))
    return bounded(sine(degrees) if function == "sin" else cosine(degrees))


def in_degrees(radians: Fraction) -> Fraction:
    """Rounded, so that `30°` comes back from radians as exactly 30."""
    return round(radians * 180 / PI, 20)


def _root(value: Value, scope: Scope) -> Value:
    ordering = scope.ordering
    if value and not (ordering.assume(ZERO, value) if ordering else value.number() > 0):
        raise InputError("this takes the square root of a negative number.", mend="Check the signs under the root.")
    return bounded(value.sqrt(ordering.sample if ordering else None))
