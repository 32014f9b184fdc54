"""Rounding as on paper: what a value becomes once it is printed."""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache
from math import floor, log10, prod
from typing import NamedTuple

from solutionbook.algebra import Sample, Value
from solutionbook.algebra import polynomial as poly
from solutionbook.algebra.calculus import split_variable
from solutionbook.algebra.letters import evaluate
from solutionbook.algebra.source import is_tidy
from solutionbook.problem.model import Problem
from solutionbook.trace.tree import Quantity, Rounding, Spelling

DATA_FIGURES = 8  # data with no more figures than this is printed as it was given
LONGEST_WHOLE = 7  # digits before the point, past which a power of ten is used
SMALLEST_PLAIN = -4
NUDGE = 10**24


class Figures(NamedTuple):
    """How one number is written."""

    significant: int
    decimals: int | None = None
    exact: bool = False
    data: bool = False
    spelt: tuple[Spelling, ...] = ()  # digits that are already chosen

    def fractions(self, value: Value) -> bool:
        return self.exact and self.decimals is None and is_tidy(value, 10**5)

    def place(self, size: Fraction) -> int:
        """The power of ten of the last digit printed."""
        if spelling := self._spelling(size):
            return spelling.place
        if self.decimals is not None:
            return -self.decimals
        first = leading_place(size)
        last = first + 1 - self.significant
        if first < LONGEST_WHOLE:
            last = min(last, 0)
        if self.data and not is_whole_at(size, last):
            return next((place for place in range(last, first - DATA_FIGURES, -1) if is_whole_at(size, place)), last)
        return last

    def decimal(self, size: Fraction) -> Decimal:
        return Decimal("{}E{}".format(*self.digits(size)))

    def rounded(self, size: Fraction) -> Fraction:
        whole, place = self.digits(size)
        return Fraction(whole * 10**place) if place >= 0 else Fraction(whole, 10**-place)

    def digits(self, size: Fraction) -> tuple[int, int]:
        """As a whole number, and the power of ten of its last."""
        if spelling := self._spelling(size):
            digits, place = spelling.digits, spelling.place
        else:
            place = self.place(size)
            digits = digits_at(size, place)
        return -digits if size.numerator < 0 else digits, place

    def _spelling(self, size: Fraction) -> Spelling | None:
        for spelling in self.spelt:
            if spelling.size == abs(size.numerator) / size.denominator:
                return spelling
        return None


def rounded_at(size: Fraction, place: int) -> tuple[int, bool]:
    """Its size as a whole number of units of this place, and whether that is all of it. Halves round away from zero."""
    top, bottom = _in_units(size, place)
    whole, rest = divmod(top, bottom)
    if not rest:
        return whole, True
    noise = top // NUDGE  # of a long decimal, in which an iteration may hold a half as 0.49999…
    return whole + (2 * (rest + noise) >= bottom), min(rest, bottom - rest) <= noise


def digits_at(size: Fraction, place: int) -> int:
    return rounded_at(size, place)[0]


def is_whole_at(size: Fraction, place: int) -> bool:
    return rounded_at(size, place)[1]


def _in_units(size: Fraction, place: int) -> tuple[int, int]:
    if place < 0:
        return abs(size.numerator) * 10**-place, size.denominator
    return abs(size.numerator), size.denominator * 10**place


def shortest_place(digits: int, place: int) -> int:
    """The place of its last digit, once zeros after the point are left off."""
    while place < 0 and digits % 10 == 0:
        digits, place = digits // 10, place + 1
    return place


def leading_place(size: Fraction) -> int:
    return floor(log10(abs(size.numerator)) - log10(size.denominator) + 1e-12) if size else 0


def figures_for(problem: Problem, quantity: Quantity, rounding: Rounding | None = None) -> Figures:
    """As the quantity is printed in the working, or else as it would be under this rounding."""
    spelt = () if rounding else quantity.spelt
    rounding = rounding or quantity.rounding
    return Figures(
        problem.options.precision + rounding.extra,
        None if rounding.decimals is None else rounding.decimals + rounding.extra,
        rounding.exact or keeps_fractions(problem, quantity.value),
        quantity.formula is None and quantity.value.exact,
        spelt,
    )


def keeps_fractions(problem: Problem, value: Value) -> bool:
    """A problem in letters does. One whose only letter is the Mp that it seeks is worked in decimals, but for Mp/12."""
    if not problem.symbols or not _only_strength_is_a_letter(problem):
        return bool(problem.symbols)
    return bool(value.letters - problem.x.letters) and not any(root > 1 for _, root in value.terms)


@lru_cache(maxsize=64)
def _only_strength_is_a_letter(problem: Problem) -> bool:
    members = problem.members.values()
    data = [*(member.length for member in members), *(size for load in problem.forces for size in load.amounts)]
    return any(member.Mp and member.Mp.letters for member in members) and not any(size.letters for size in data)


def spellings_in(value: Value, spellings: Mapping[float, Spelling]) -> tuple[Spelling, ...]:
    """Those of a solution's spellings that this value needs."""
    sizes = (abs(size.numerator) / size.denominator for size in decimal_terms(value.terms).values())
    return tuple(spellings[size] for size in sizes if size in spellings)


def as_answer(problem: Problem, quantity: Quantity) -> Quantity:
    """Without the further figures that the working needed. One that has fewer, as in a table, keeps its spelling."""
    usual = Figures(problem.options.precision)
    spelt = tuple(each for each in quantity.spelt if each.place >= usual.place(Fraction(each.size)))
    rounding = Rounding(exact=quantity.rounding.exact)
    if (decimals := quantity.rounding.decimals) is not None:
        digits = abs(problem.number(quantity.value)) * 10 ** (decimals + quantity.rounding.extra)
        if digits < 10**problem.options.precision or problem.symbols:
            rounding = quantity.rounding
    return replace(quantity, inline=False, rounding=rounding, spelt=spelt)


def is_rounded(problem: Problem, quantity: Quantity) -> bool:
    return as_printed(quantity.value, figures_for(problem, quantity)) != quantity.value


def as_printed(value: Value, figures: Figures) -> Value:
    if is_whole(value) or figures.fractions(value):
        return value
    if (size := value.fraction) is not None:
        return Value(figures.rounded(size))

    def cut(terms: poly.Terms) -> poly.Terms:
        return {key: figures.rounded(size) for key, size in decimal_terms(terms).items()}

    value = with_monic_denominator(value)
    below = tuple((tuple(sorted(cut(dict(factor)).items())), times) for factor, times in value.denominator)
    return Value.from_terms(cut(value.terms), below)


def is_whole(value: Value) -> bool:
    """Most numbers on a page are small whole ones, which are printed as they are."""
    terms = value.terms.items()
    return not value.denominator and all(
        root == 1 and c.denominator == 1 and abs(c.numerator) < 1000 and not poly.power_of_pi(letters)
        for (letters, root), c in terms
    )


def with_monic_denominator(value: Value) -> Value:
    """Exact denominators have whole coefficients, which may be huge. In decimals, each starts with a one."""
    if value.denominator:
        value = value.without_pi()
    if not value.denominator:
        return value
    scale, below = Fraction(1), []
    for factor, times in value.denominator:
        terms = decimal_terms(dict(factor))
        first = abs(terms[poly.leading(terms, tuple(poly.names_in(terms)))])
        scale *= first**times
        below.append((tuple(sorted((key, size / first) for key, size in terms.items())), times))
    return Value.from_terms({key: size / scale for key, size in decimal_terms(value.terms).items()}, tuple(below))


def decimal_terms(terms: poly.Terms) -> poly.Terms:
    return terms if poly.is_rational(terms) else poly.without_roots(terms)


@cache
def _power_of_ten(place: int) -> Fraction:
    return Fraction(10) ** place


def last_place(value: Value, figures: Figures) -> Value:
    """One unit in the last printed place of each coefficient."""
    value = with_monic_denominator(value)
    units = {key: _power_of_ten(figures.place(size)) for key, size in decimal_terms(value.terms).items()}
    return Value.from_terms(units, value.denominator)


def floats(value: Value, sample: Sample) -> tuple[float, ...]:
    """A value as a polynomial in x with numbers for its letters, from the constant term up."""
    if (size := value.fraction) is not None:
        return (size.numerator / size.denominator,)
    sizes: dict[int, float] = {}
    for (letters, root), size in value.terms.items():
        power, rest = split_variable(letters)
        sizes[power] = sizes.get(power, 0.0) + evaluate([((rest, root), size)], sample)
    below = prod([evaluate(factor, sample) ** times for factor, times in value.denominator])
    return tuple([sizes.get(power, 0.0) / below for power in range(max(sizes) + 1)])
