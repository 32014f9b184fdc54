"""Functions of position: values that are polynomials in the distance along a member."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise

from solutionbook.algebra import polynomial as poly
from solutionbook.algebra.source import VARIABLE_MARK
from solutionbook.algebra.value import ONE, ZERO, Number, Radical, Sample, Value, factored, total

_GOLDEN = (5**0.5 - 1) / 2


def variable(label: str = "x") -> Value:
    return Value.letter(VARIABLE_MARK + label)


def varies(value: Value) -> bool:
    """Whether it is a function of position."""
    return any(name.startswith(VARIABLE_MARK) for name in value.letters)


def is_polynomial(function: Value) -> bool:
    """Whether the variable stands only to whole positive powers: never below the line, and never under a root."""
    below = (letters for factor, _ in function.denominator for (letters, _), _ in factor)
    if any(split_variable(letters)[0] for letters in below):
        return False
    if any(isinstance(name, Radical) and varies(name.radicand) for name in function.letters):
        return False
    return all(split_variable(letters)[0] >= 0 for letters, _ in function.terms)


def _variable_of(function: Value) -> Value:
    return next((Value.letter(name) for name in function.letters if name.startswith(VARIABLE_MARK)), ZERO)


@lru_cache(maxsize=1024)
def split_variable(letters: poly.Letters) -> tuple[int, poly.Letters]:
    """The power of the variable in a term, and its other letters."""
    power = sum(power for name, power in letters if name.startswith(VARIABLE_MARK))
    return power, tuple(item for item in letters if not item[0].startswith(VARIABLE_MARK))


def coefficients(function: Value) -> list[Value]:
    """From the constant term up; empty for zero."""
    by_power: dict[int, poly.Terms] = {}
    for (letters, root), size in function.terms.items():
        power, rest = split_variable(letters)
        by_power.setdefault(power, {})[rest, root] = size
    powers = range(max(by_power, default=-1) + 1)
    return [Value.from_terms(by_power.get(power, {}), function.denominator, function.exact) for power in powers]


def _horner(sizes: Sequence[Value], position: Number) -> Value:
    result = ZERO
    for size in reversed(sizes):
        result = result * position + size
    return result


def at(function: Value, position: Number) -> Value:
    """The position may itself be a function, which moves the origin: `at(f, length - x)`."""
    return _horner(coefficients(function), position)


def derivative(function: Value) -> Value:
    sizes = [size * power for power, size in enumerate(coefficients(function))]
    return _horner(sizes[1:], _variable_of(function))


def integral(function: Value, lower: Number, upper: Number) -> Value:
    """With the variable as the upper limit, this is an antiderivative."""
    sizes = [ZERO, *(size / (power + 1) for power, size in enumerate(coefficients(function)))]
    return _horner(sizes, upper) - _horner(sizes, lower)


def shape_of(sample: Sample, function: Value, start: Value, stop: Value) -> Iterator[Value]:
    """The values whose signs say where a polynomial is positive, and whether it has a peak between these limits."""
    yield at(function, start)
    yield at(function, stop)
    sizes = coefficients(function)
    if len(sizes) > 2:
        span = stop - start  # so that a slope compares in size with an ordinate
        yield from shape_of(sample, derivative(function) * span, start, stop)
    if len(sizes) == 3:
        vertex = -sizes[1] / sizes[2] / 2
        if start.number(sample) < vertex.number(sample) < stop.number(sample):
            yield at(function, vertex)


def value_at(sizes: Sequence[float], position: float) -> float:
    """The value of a polynomial in floats, whose coefficients run from the constant term up."""
    result = 0.0
    for size in reversed(sizes):
        result = result * position + size
    return result


def float_roots(sizes: Sequence[float], lower: float, upper: float) -> list[float]:
    """Where a polynomial changes sign strictly between the limits."""
    if len(sizes) < 2:
        return []

    turns = float_roots([size * power for power, size in enumerate(sizes)][1:], lower, upper)
    noise = 1e-11 * value_at([abs(size) for size in sizes], max(abs(lower), abs(upper)))
    stations = [position for position in (lower, *turns, upper) if abs(value_at(sizes, position)) > noise]
    found = []
    for left, right in pairwise(stations):
        rising = value_at(sizes, left) < 0
        if rising != (value_at(sizes, right) < 0):
            for _ in range(60):
                middle = (left + right) / 2
                left, right = (middle, right) if (value_at(sizes, middle) < 0) == rising else (left, middle)
            found.append(left)
    return found


def float_peak(height: Callable[[float], float], left: float, right: float, tolerance: float) -> float:
    """Where a function with one peak between these limits is greatest, by golden-section search."""
    first, second = right - _GOLDEN * (right - left), left + _GOLDEN * (right - left)
    at_first, at_second = height(first), height(second)
    while right - left > tolerance:
        if at_first >= at_second:
            right, second, at_second = second, first, at_first
            first = right - _GOLDEN * (right - left)
            at_first = height(first)
        else:
            left, first, at_first = first, second, at_second
            second = left + _GOLDEN * (right - left)
            at_second = height(second)
    return float(left + right) / 2


def root_near(function: Value, guess: float, scale: Value = ONE, sample: Sample | None = None) -> Value | None:
    """The root nearest the guess, exact up to a quadratic factor.

    A higher root is a decimal times `scale`, a length that carries the letters. It is None where the letters do not
    factor out in that way, for then no short formula exists.
    """
    sizes = coefficients(function)
    if len(sizes) > 3:
        ratios = [size * scale**power / sizes[-1] / scale ** (len(sizes) - 1) for power, size in enumerate(sizes)]
        if not any(ratio.letters for ratio in ratios):
            return _numeric_root(ratios, guess / scale.number(sample)) * scale
        parts = [coefficients(part) for part, times in factored(function)[1] if times > 0]
        roots = [root for part in parts if len(part) <= 3 for root in _low_roots(part, sample)]
        return next((r for r in roots if abs(r.number(sample) - guess) < 1e-7 * scale.number(sample)), None)
    return min(_low_roots(sizes, sample), key=lambda root: abs(root.number(sample) - guess), default=None)


def _low_roots(sizes: Sequence[Value], sample: Sample | None) -> list[Value]:
    if len(sizes) < 3:
        return [-sizes[0] / sizes[1]] if len(sizes) == 2 else []
    middle = -sizes[1] / sizes[2] / 2
    square = middle**2 - sizes[0] / sizes[2]
    if square.number(sample) < 0:
        return []
    return [middle - square.sqrt(sample), middle + square.sqrt(sample)]


def _numeric_root(sizes: Sequence[Value], guess: float) -> Value:
    tidy = Fraction(guess).limit_denominator(1000)
    if not _horner(sizes, tidy):
        return Value(tidy)
    slopes = [size * power for power, size in enumerate(sizes)][1:]
    root = Value(Fraction(guess), exact=False)
    for _ in range(6):
        if slope := total(size * root**power for power, size in enumerate(slopes)):
            root -= _horner(sizes, root) / slope
    return root
