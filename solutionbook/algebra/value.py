"""The one number type: a sum of terms in letters, square roots and π, over a factored denominator.

Arithmetic is exact until that stops paying (many different roots, or huge fractions). From there a value carries
about 50 digits, and a sum that cancels to rounding noise is zero, so `if value:` is always a safe test.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import lru_cache
from math import pi, prod, sqrt

from solutionbook.algebra import polynomial as poly
from solutionbook.algebra.division import Zero, divide
from solutionbook.algebra.effort import spend
from solutionbook.algebra.letters import DefinedLetter, Sample, evaluate
from solutionbook.algebra.polynomial import UNIT, Factor, Letters, Terms
from solutionbook.algebra.source import python_source

__all__ = ["ONE", "PI", "ZERO", "Known", "Number", "Radical", "Sample", "Value", "factored", "total"]

Denominator = tuple[tuple[Factor, int], ...]

LONG_SUM = 8
_NOUGHT = Fraction(0)


class Radical(DefinedLetter):
    """A letter that stands for the square root of a sum of letters."""

    rank = 6
    radicand: Value

    def number(self, at: Sample) -> float:
        return sqrt(abs(self.radicand.number(at)))

    def source(self) -> str:
        return f"sqrt({python_source(self.radicand)})"


class Known(DefinedLetter):
    """A letter with a value, such as EI = 8000. It stays a factor until it is added to something without it."""

    rank = 3
    value: Value

    def number(self, at: Sample) -> float:
        return self.value.number(at)


class _Pi(DefinedLetter):
    """The constant π. Arithmetic treats it as a letter, but like a square root it is a number to everyone else."""

    rank = -1
    label = "π"

    def number(self, at: Sample) -> float:
        return pi

    def source(self) -> str:
        return "pi"


class Value:
    __slots__ = ("denominator", "exact", "terms")

    terms: Terms
    denominator: Denominator
    exact: bool

    def __init__(self, number: int | Fraction = 0, exact: bool = True) -> None:
        self.terms = {UNIT: Fraction(number)} if number else {}
        self.denominator = ()
        self.exact = exact or not number

    @staticmethod
    def of(number: Number) -> Value:
        return number if isinstance(number, Value) else _plain(number)

    @staticmethod
    def letter(name: str) -> Value:
        return _raw({(((name, 1),), 1): Fraction(1)}, (), True)

    @staticmethod
    def known(label: str, value: Value) -> Value:
        name = Known(f"{label}={value.spelling()}")
        name.label, name.value = label, value
        return Value.letter(name)

    @staticmethod
    def from_terms(terms: Terms, denominator: Denominator = (), exact: bool = True) -> Value:
        return _tidied({key: size for key, size in terms.items() if size}, denominator, exact)

    @property
    def letters(self) -> set[str]:
        """Every letter as it stands, a `Radical` or a `Known` counting as one. π is no letter."""
        if not self.denominator and len(self.terms) == 1 and UNIT in self.terms:
            return set()
        found = {name for letters, _ in self.terms for name, _ in letters}
        for factor, _ in self.denominator:
            found.update(name for (letters, _), _ in factor for name, _ in letters)
        found.discard(poly.PI_NAME)
        return found

    @property
    def fraction(self) -> Fraction | None:
        """The value as a plain fraction, if it has no letter, no root and no π."""
        if self.denominator or len(self.terms) > 1:
            return None
        return self.terms.get(UNIT) if self.terms else _NOUGHT

    def spelling(self) -> str:
        return repr((sorted(self.terms.items()), self.denominator))

    def number(self, sample: Sample | None = None) -> float:
        """The value as a float. A letter that the sample lacks takes a fixed number of its own."""
        if not self.terms:
            return 0.0
        if not self.denominator and len(self.terms) == 1 and (size := self.terms.get(UNIT)) is not None:
            top, bottom = size.as_integer_ratio()
            return top / bottom
        at = sample or {}
        if not self.denominator:
            return evaluate(self.terms.items(), at)
        below = prod(evaluate(factor, at) ** times for factor, times in self.denominator)
        return evaluate(self.terms.items(), at) / below

    def substitute(self, values: Mapping[str, Value]) -> Value:
        if not any(name in values or isinstance(name, Radical) for name in self.letters):
            return self
        result = _substituted(self.terms.items(), values, self.exact)
        for factor, times in self.denominator:
            result /= _substituted(factor, values, self.exact) ** times
        return result

    def resolved(self) -> Value:
        """With each `Known` letter replaced by its value."""
        known: dict[str, Value] = {name: name.value for name in self.letters if isinstance(name, Known)}
        return self.substitute(known) if known else self

    @property
    def has_pi(self) -> bool:
        return poly.has_pi(self.terms) or any(poly.has_pi(dict(factor)) for factor, _ in self.denominator)

    def without_pi(self) -> Value:
        """With π worked out as a decimal. A value that does not hold it stays exact."""
        return _pi_worked_out(self.terms, self.denominator) if self.has_pi else self

    def sqrt(self, sample: Sample | None = None) -> Value:
        """The positive root. The sample settles the sign of a factor such as L − a."""
        return _square_root(self.without_pi(), sample)

    def inverse(self) -> Value:
        if not self.terms:
            raise ZeroDivisionError("division by zero")
        if len(self.terms) == 1:
            (((letters, root), size),) = self.terms.items()
            inverted = Fraction(size.denominator, size.numerator * root)
            result = _tidied({(poly.reciprocal(letters), root): inverted}, (), self.exact)
        else:
            result = _inverse_of_sum(self.terms, self.exact)
        for factor, times in self.denominator:
            result *= _raw(dict(factor), (), self.exact) ** times
        return result

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Value) and self.terms == other.terms and self.denominator == other.denominator:
            return True
        if self.exact and (size := self.fraction) is not None:
            if isinstance(other, int):
                return size == other
            if isinstance(other, Value) and other.exact and other.fraction is not None:
                return False
        return isinstance(other, Number) and not self - other

    def __hash__(self) -> int:
        return hash(float(f"{self.number():.8e}"))

    def __repr__(self) -> str:
        return python_source(self)

    def __neg__(self) -> Value:
        if not self.terms:
            return self
        return _raw({key: -size for key, size in self.terms.items()}, self.denominator, self.exact)

    def __add__(self, other: Number) -> Value:
        if not isinstance(other, Value):
            if not isinstance(other, int | Fraction):
                return NotImplemented
            other = _plain(other)
        if not other.terms:
            return self
        if not self.terms:
            return other
        exact = self.exact and other.exact
        if not exact and _pi_below(self.denominator + other.denominator):
            return self.without_pi() + other.without_pi()
        first, second = (self.terms, other.terms) if exact else (_decimal(self), _decimal(other))
        if self.denominator == other.denominator:
            return _tidied(poly.add(first, second, exact), self.denominator, exact)
        mine, theirs = dict(self.denominator), dict(other.denominator)
        common = {factor: max(mine.get(factor, 0), theirs.get(factor, 0)) for factor in mine | theirs}
        terms = poly.add(_over(first, mine, common, exact), _over(second, theirs, common, exact), exact)
        return _tidied(terms, tuple(sorted(common.items())), exact)

    def __mul__(self, other: Number) -> Value:
        if not isinstance(other, Value):
            if not isinstance(other, int | Fraction):
                return NotImplemented
            other = _plain(other)
        if not self.terms or not other.terms:
            return ZERO
        if self is ONE or other is ONE:  # most components of most directions
            return other if self is ONE else self
        exact = self.exact and other.exact
        below = self.denominator or other.denominator
        if exact and not below and (scaled := poly.scaled(self.terms, other.terms)):
            return _raw(scaled, (), True)
        if self.denominator and other.denominator:
            times = dict(self.denominator)
            for factor, power in other.denominator:
                times[factor] = times.get(factor, 0) + power
            below = tuple(sorted(times.items()))
        if below or min(len(self.terms), len(other.terms)) > LONG_SUM:
            spend(len(self.terms) * len(other.terms))
        return _tidied(poly.multiply(self.terms, other.terms, exact), below, exact)

    def __sub__(self, other: Number) -> Value:
        if other is ZERO:
            return self
        return self + -other if isinstance(other, Number) else NotImplemented

    def __truediv__(self, other: Number) -> Value:
        return self * Value.of(other).inverse() if isinstance(other, Number) else NotImplemented

    def __pow__(self, power: int) -> Value:
        base = self if power >= 0 else self.inverse()
        result = base if power else ONE
        for _ in range(abs(power) - 1):
            result *= base
        return result

    def __radd__(self, other: Number) -> Value:
        return self + other

    def __rsub__(self, other: Number) -> Value:
        return -self + other

    def __rmul__(self, other: Number) -> Value:
        return self * other

    def __rtruediv__(self, other: Number) -> Value:
        return self.inverse() * other


Number = Value | int | Fraction
ZERO = Value(0)
ONE = Value(1)


def total(values: Iterable[Number]) -> Value:
    return sum(map(Value.of, values), ZERO)


def _plain(number: int | Fraction) -> Value:
    return _whole(number) if type(number) is int else Value(number)


@lru_cache(maxsize=256)
def _whole(number: int) -> Value:
    """Signs and small factors come up all the time, and arithmetic has short ways with `ZERO` and `ONE` themselves."""
    if number in (0, 1):
        return ONE if number else ZERO
    return Value(number)


def _raw(terms: Terms, denominator: Denominator, exact: bool) -> Value:
    value = Value.__new__(Value)
    value.terms, value.denominator, value.exact = terms, denominator, exact
    return value


PI = Value.letter(_Pi(poly.PI_NAME))


def _pi_below(denominator: Denominator) -> bool:
    return any(poly.has_pi(dict(factor)) for factor, _ in denominator)


def _pi_degree(terms: Terms, denominator: Denominator) -> int:
    """How far apart the powers of π lie, above the line or below it."""

    def spread(keys: Iterable[poly.Key]) -> int:
        powers = [poly.power_of_pi(letters) for letters, _ in keys]
        return max(powers) - min(powers)

    return max(spread(terms), sum(spread(dict(factor)) * times for factor, times in denominator))


def _pi_worked_out(terms: Terms, denominator: Denominator) -> Value:
    result = _tidied(poly.without_roots(terms), (), False)
    for factor, times in denominator:
        if poly.has_pi(dict(factor)):
            result /= _raw(poly.without_roots(dict(factor)), (), False) ** times
        else:
            result *= _raw({UNIT: Fraction(1)}, ((factor, times),), True)
    return result


def _decimal(value: Value) -> Terms:
    return poly.without_roots(value.terms) if value.exact else value.terms


def _over(terms: Terms, own: dict[Factor, int], common: dict[Factor, int], exact: bool) -> Terms:
    for factor, times in common.items():
        for _ in range(times - own.get(factor, 0)):
            spend(len(terms) * len(factor))
            terms = poly.multiply(terms, dict(factor), exact)
    return terms


@lru_cache(maxsize=4096)
def _special(letters: Letters) -> tuple[Letters, bool]:
    """The known letters of a term, and whether it has a radical to some power other than one."""
    known = tuple(item for item in letters if isinstance(item[0], Known))
    return known, any(isinstance(name, Radical) and power != 1 for name, power in letters)


def _tidied(terms: Terms, denominator: Denominator, exact: bool) -> Value:
    if not terms:
        return ZERO
    if exact and not denominator and len(terms) == 1 and UNIT in terms and poly.worth_keeping_exact(terms):
        return _raw(terms, (), True)  # a plain fraction, as most values are
    if not exact or not poly.worth_keeping_exact(terms):
        terms, exact = poly.without_roots(terms), False
    if denominator:
        if _pi_below(denominator) and (not exact or _pi_degree(terms, denominator) > poly.MAX_PI_DEGREE):
            return _pi_worked_out(terms, denominator)
        terms, denominator = _cancelled(terms, denominator, exact)
    value = _raw(terms, denominator, exact)
    if len(terms) == 1 and not _special(next(iter(terms))[0])[1]:
        return value
    special = {_special(letters) for letters, _ in terms}
    if any(radical for _, radical in special):
        return _with_radicals_squared(value)
    return value.resolved() if len(special) > 1 else value


def _cancelled(terms: Terms, denominator: Denominator, exact: bool) -> tuple[Terms, Denominator]:
    left = []
    for factor, times in denominator:
        while times and len(terms) > 1 and (quotient := _quotient(terms, factor, exact)):
            terms, times = quotient, times - 1
        if times:
            left.append((factor, times))
    return terms, tuple(left)


def _quotient(terms: Terms, factor: Factor, exact: bool) -> Terms | None:
    spend(1 + len(terms) // 4)
    if not exact:
        return divide(terms, tuple(poly.without_roots(dict(factor)).items()), exact)
    zero, surd = _tests_for(factor)
    if zero and zero.rules_out(terms):
        return None
    if (quotient := divide(terms, factor, exact)) or not surd:
        return quotient
    # Plain division misses that (a² + b²) − c² is a multiple of √(a² + b²) + c. The conjugate shows it.
    spend(len(terms) * len(factor))
    top = _raw(terms, (), True) * surd[0]
    return divide(top.terms, surd[1], True) if top.exact else None


@lru_cache(maxsize=512)
def _tests_for(factor: Factor) -> tuple[Zero | None, tuple[Value, Factor] | None]:
    if any(root != 1 for (_, root), _ in factor):
        return None, None
    if not (surd := _rationalised(factor)):
        return Zero(factor), None
    (radical,) = (name for name in poly.names_in(dict(factor)) if isinstance(name, Radical))
    plain = all(root == 1 for (_, root), _ in surd[1])
    return Zero(factor, radical, surd[1]) if plain else None, surd


def _with_radicals_squared(value: Value) -> Value:
    by_squares: dict[tuple[tuple[Radical, int], ...], Terms] = {}
    for (letters, root), size in value.terms.items():
        kept = tuple((n, 1 if isinstance(n, Radical) else p) for n, p in letters if not isinstance(n, Radical) or p % 2)
        squares = tuple((name, power // 2) for name, power in letters if isinstance(name, Radical) and power != 1)
        by_squares.setdefault(squares, {})[kept, root] = size
    result = total(
        prod((name.radicand**power for name, power in squares), start=_raw(terms, (), value.exact))
        for squares, terms in by_squares.items()
    )
    return result * _raw({UNIT: Fraction(1)}, value.denominator, value.exact) if value.denominator else result


def _inverse_of_roots(terms: Terms) -> Value:
    """One over a sum of square roots, by conjugates while there are few."""
    primes = sorted({prime for _, root in terms for prime in poly.primes_of(root)})
    if len(primes) > 3:
        return _raw(poly.without_roots(terms), (), False).inverse()
    conjugate = _raw({key: -size if key[1] % primes[0] == 0 else size for key, size in terms.items()}, (), True)
    return conjugate * (conjugate * _raw(terms, (), True)).inverse()


def _inverse_of_sum(terms: Terms, exact: bool) -> Value:
    head = poly.leading(terms, tuple(poly.names_in(terms)))[0]
    lead = _raw({((), root): size for (letters, root), size in terms.items() if letters == head}, (), exact)
    scale = _inverse_of_roots(lead.terms) if len(lead.terms) > 1 else lead.inverse()
    exact = exact and scale.exact
    shift = {(poly.reciprocal(poly.common_letters(terms)), 1): Fraction(1)}
    outside = poly.multiply(scale.terms, shift, exact)
    if len(lead.terms) == len(terms):
        return _tidied(outside, (), exact)
    monic = poly.multiply(terms if exact else poly.without_roots(terms), outside, exact)
    if not exact:
        return _tidied(outside, ((tuple(sorted(poly.without_roots(monic).items())), 1),), False)
    factors = []
    for factor, times in poly.factorise(tuple(sorted(monic.items()))):
        part = dict(factor)
        size = poly.content(part)
        first = part[poly.leading(part, tuple(poly.names_in(part)))]
        factors.append((tuple((key, c / size if first > 0 else -c / size) for key, c in factor), times))
        outside = {key: c * abs(first / size) ** times for key, c in outside.items()}
    return _tidied(outside, tuple(sorted(factors)), True)


def _substituted(terms: Iterable[tuple[poly.Key, Fraction]], values: Mapping[str, Value], exact: bool) -> Value:
    def letter(name: str) -> Value:
        if isinstance(name, Radical) and name.radicand.letters & values.keys():
            return name.radicand.substitute(values).sqrt()
        return values[name] if name in values else Value.letter(name)

    return total(
        prod((letter(name) ** power for name, power in letters), start=_raw({((), root): size}, (), exact))
        for (letters, root), size in terms
    )


def _square_root(value: Value, sample: Sample | None) -> Value:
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
        name.radicand, name.label = inside, str(name)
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


def _rationalised(factor: poly.Factor) -> tuple[Value, poly.Factor] | None:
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
    if value.exact and value.fraction is not None and (root := poly.exact_root(value.fraction)):
        return Value.from_terms(root)
    return Value(poly.approximate_root(poly.without_roots(value.terms)[UNIT]), exact=False)
