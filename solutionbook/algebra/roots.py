"""Square roots, and the sine and cosine of an angle in degrees."""

from fractions import Fraction
from math import isqrt, prod

from solutionbook.algebra import polynomial as poly
from solutionbook.algebra.value import ONE, ZERO, Radical, Sample, Value

MAX_RADICAND = 10**9  # past this a root is no longer tidy, and is slow to factor
PI = Fraction("3.14159265358979323846264338327950288419716939937510582")


def square_root(value: Value, sample: Sample | None) -> Value:
    if not value:
        return ZERO
    if value.number(sample) < 0:
        raise ValueError("the square root of a negative number")
    outside, inside = ONE, ONE
    constant, parts = factored(value)
    for part, times in parts:
        if part.number(sample) < 0:
            part, constant = -part, constant * (-1) ** abs(times)
        outside *= part ** (times // 2)
        inside *= part ** (times % 2)
    if inside != 1:
        name = Radical(f"√{inside.spelling()}")
        name.radicand = inside
        outside *= Value.letter(name)
    return outside * _root_of_number(constant)


def factored(value: Value) -> tuple[Value, list[tuple[Value, int]]]:
    """A constant, and the lettered factors with their powers."""
    common = poly.common_letters(value.terms)
    parts = [(Value.letter(name), power) for name, power in common]
    rest = poly.multiply(value.terms, {(poly.reciprocal(common), 1): Fraction(1)}, value.exact)
    constant = Value.from_terms(rest, (), value.exact)
    if constant.letters:
        frozen = tuple(sorted(rest.items()))
        factors = poly.factorise(frozen) if value.exact else ((frozen, 1),)
        sums = [(_primitive(dict(factor), value.exact), times) for factor, times in factors]
        terms = prod((part**times for part, times in sums), start=ONE).terms
        key = next(iter(rest))
        constant = Value(rest[key] / terms[key], value.exact) if key in terms else ONE
        parts += sums if key in terms else [(Value.from_terms(rest, (), value.exact), 1)]
    parts += [(Value.from_terms(dict(factor), (), value.exact), -times) for factor, times in value.denominator]
    return constant, parts


def rationalised(factor: poly.Factor) -> tuple[Value, poly.Factor] | None:
    """A multiplier and a divisor without radicals whose ratio is one over this sum, if it holds just one radical."""
    radicals = [name for name in poly.names_in(dict(factor)) if isinstance(name, Radical)]
    if len(radicals) != 1 or any(root != 1 for (_, root), _ in factor):
        return None
    conjugate = Value.from_terms({key: -size if radicals[0] in dict(key[0]) else size for key, size in factor})
    norm = conjugate * Value.from_terms(dict(factor))
    common = Value.from_terms({(poly.reciprocal(poly.common_letters(norm.terms)), 1): Fraction(1)})
    return conjugate * common, tuple((norm * common).terms.items())


def _primitive(terms: poly.Terms, exact: bool) -> Value:
    return Value.from_terms(terms, (), exact) / (poly.content(terms) if exact else 1)


def _root_of_number(value: Value) -> Value:
    number = value.fraction
    if number is not None and value.exact:
        whole = number.numerator * number.denominator
        if isqrt(whole) ** 2 == whole:
            return Value(Fraction(isqrt(whole), number.denominator))
        scale = 1
        for prime in (2, 3, 5):
            while whole % prime**2 == 0:
                whole, scale = whole // prime**2, scale * prime
        if whole <= MAX_RADICAND:
            primes = poly.primes_of(whole)
            root = prod(prime for prime in set(primes) if primes.count(prime) % 2)
            return Value.from_terms({((), root): Fraction(scale * isqrt(whole // root), number.denominator)})
    return Value(poly.approximate_root(poly.without_roots(value.terms)[poly.UNIT]), exact=False)


def cosine(degrees: Fraction) -> Value:
    angle = abs((degrees + 180) % 360 - 180)
    if angle > 90:
        return -cosine(180 - angle)
    squares = {0: 4, 30: 3, 45: 2, 60: 1, 90: 0}
    if angle in squares:
        return Value(squares[int(angle)]).sqrt() / 2
    square, term, result = poly.shortened((angle * PI / 180) ** 2), Fraction(1), Fraction(1)
    for order in range(2, 54, 2):
        term = poly.shortened(-term * square / (order * (order - 1)))
        result += term
    return Value(poly.shortened(result), exact=False)


def sine(degrees: Fraction) -> Value:
    return cosine(90 - degrees)
