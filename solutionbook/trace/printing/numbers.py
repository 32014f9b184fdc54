"""Rounding as on paper: what a value becomes once it is printed."""

from decimal import Decimal
from fractions import Fraction
from functools import cache
from math import floor, log10, prod
from typing import NamedTuple

from solutionbook.algebra import Sample, Value
from solutionbook.algebra import polynomial as poly
from solutionbook.algebra.calculus import split_variable
from solutionbook.algebra.letters import evaluate
from solutionbook.algebra.source import is_tidy
from solutionbook.problem.model import Problem
from solutionbook.trace.tree import Quantity, Rounding

DATA_FIGURES = 8  # data with no more figures than this is printed as it was given
LONGEST_WHOLE = 7  # digits before the point, past which a power of ten is used
SMALLEST_PLAIN = -4


class Figures(NamedTuple):
    """How one number is written."""

    significant: int
    decimals: int | None = None
    exact: bool = False
    data: bool = False

    def fractions(self, value: Value) -> bool:
        return self.exact and self.decimals is None and is_tidy(value, 10**5)

    def place(self, size: Fraction) -> int:
        """The power of ten of the last digit printed."""
        if self.decimals is not None:
            return -self.decimals
        first = leading_place(size)
        shift = DATA_FIGURES - 1 - first
        if self.data and size.numerator * 10 ** max(shift, 0) % (size.denominator * 10 ** max(-shift, 0)) == 0:
            return first + 1 - max(DATA_FIGURES, self.significant)
        last = first + 1 - self.significant
        return last if first >= LONGEST_WHOLE else min(last, 0)

    def decimal(self, size: Fraction) -> Decimal:
        return Decimal("{}E{}".format(*self._digits(size)))

    def rounded(self, size: Fraction) -> Fraction:
        whole, place = self._digits(size)
        return Fraction(whole * 10**place) if place >= 0 else Fraction(whole, 10**-place)

    def _digits(self, size: Fraction) -> tuple[int, int]:
        """As a whole number, and the power of ten of its last. Halves round away from zero."""
        place = self.place(size)
        top, bottom = abs(size.numerator) * 10 ** max(-place, 0), size.denominator * 10 ** max(place, 0)
        # The nudge keeps a half that an iteration holds as 0.49999… from rounding down.
        whole = (2 * top * (10**24 + 1) + bottom * 10**24) // (2 * bottom * 10**24)
        return -whole if size.numerator < 0 else whole, place


def leading_place(size: Fraction) -> int:
    return floor(log10(abs(size.numerator)) - log10(size.denominator) + 1e-12) if size else 0


def figures_for(problem: Problem, quantity: Quantity, rounding: Rounding | None = None) -> Figures:
    rounding = rounding or quantity.rounding
    return Figures(
        problem.options.precision + rounding.extra,
        None if rounding.decimals is None else rounding.decimals + rounding.extra,
        rounding.exact or bool(problem.symbols),
        quantity.formula is None and quantity.value.exact,
    )


def is_rounded(problem: Problem, quantity: Quantity) -> bool:
    return as_printed(quantity.value, figures_for(problem, quantity)) != quantity.value


def as_printed(value: Value, figures: Figures) -> Value:
    if _is_whole(value) or figures.fractions(value):
        return value
    if (size := value.fraction) is not None:
        return Value(figures.rounded(size))

    def cut(terms: poly.Terms) -> poly.Terms:
        return {key: figures.rounded(size) for key, size in decimal_terms(terms).items()}

    value = with_monic_denominator(value)
    below = tuple((tuple(sorted(cut(dict(factor)).items())), times) for factor, times in value.denominator)
    return Value.from_terms(cut(value.terms), below)


def _is_whole(value: Value) -> bool:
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
