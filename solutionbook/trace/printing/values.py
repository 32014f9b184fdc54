"""A value as a textbook writes it: 188.3, −5253/EI, 69P/56, −150 − 100x − 30x²."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from enum import IntEnum
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from solutionbook.algebra import Value
from solutionbook.algebra import polynomial as poly
from solutionbook.algebra.calculus import coefficients
from solutionbook.algebra.division import divide
from solutionbook.algebra.inverses import Inverse
from solutionbook.algebra.source import VARIABLE_MARK, in_reading_order, label
from solutionbook.algebra.value import Denominator, Known, Radical
from solutionbook.records import record
from solutionbook.trace.printing.notation import (
    MINUS,
    SLASH,
    Digits,
    Fenced,
    Frac,
    Gap,
    Ident,
    Math,
    Operator,
    Row,
    Scripts,
    Surd,
    Words,
    row,
)
from solutionbook.trace.printing.numbers import (
    LONGEST_WHOLE,
    SMALLEST_PLAIN,
    Figures,
    decimal_terms,
    is_whole_at,
    with_monic_denominator,
)

GREEK = {"alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "Delta": "Δ", "theta": "θ", "phi": "φ", "lambda": "λ"}
TIMES = Operator("×")
UNITY = Digits("1")


class Binding(IntEnum):
    """How tightly a piece holds together, which decides where brackets go."""

    SUM = 0
    QUOTIENT = 1  # with a slash
    PRODUCT = 2
    ATOM = 3


@record
class Piece:
    """Notation with its sign held apart, so that a sum never prints `+ −`. A sum's own first sign is in its body."""

    body: Math
    binding: Binding = Binding.ATOM
    negative: bool = False

    @property
    def signed(self) -> Math:
        return row(MINUS, self.body) if self.negative else self.body

    def with_sign(self, negative: bool) -> Piece:
        return Piece(self.body, self.binding, negative)

    def held(self, binding: Binding) -> Math:
        """In brackets if it is negative or binds less tightly than this."""
        return fenced(self.signed) if self.negative or self.binding < binding else self.body


def fenced(body: Math) -> Fenced:
    items = body.items if isinstance(body, Row) else (body,)
    return Fenced(body, *("[]" if any(isinstance(item, Fenced) and item.open == "(" for item in items) else "()"))


def summed(pieces: Sequence[Piece]) -> Piece:
    if len(pieces) < 2:
        return pieces[0] if pieces else Piece(Digits("0"))
    items = [pieces[0].signed]
    for piece in pieces[1:]:
        items += [Operator("−" if piece.negative else "+"), piece.body]
    return Piece(row(*items), Binding.SUM)


def first_of(math: Math) -> Math:
    while isinstance(math, Row | Scripts):
        math = math.items[0] if isinstance(math, Row) else math.base
    return math


def starts_with_a_factor(below: Math) -> bool:
    """Whether it is a number times letters, which under a bare number needs brackets: 3/4L reads as three quarters."""
    if not isinstance(below, Row) or not isinstance(below.items[0], Digits):
        return False
    return isinstance(first_of(below.items[1]), Ident)


def side_by_side(items: Iterable[Math]) -> Math:
    joined: list[Math] = []
    for item in items:
        if joined and (isinstance(first_of(item), Digits) or _unraised(item) == _unraised(joined[-1])):
            joined.append(TIMES)  # a letter follows itself where it is put in for x: wL × L
        joined.append(item)
    return row(*joined) if joined else UNITY


def _unraised(math: Math) -> Math:
    return math.base if isinstance(math, Scripts) and not math.sub else math


def inverse_of(function: str, argument: Math) -> Math:
    return row(Words(function), Fenced(argument))


def power_of(base: Math, power: int) -> Math:
    if power == 1:
        return base
    raised = Digits(str(power).replace("-", "−"))
    if isinstance(base, Scripts) and not base.sup:
        return replace(base, sup=raised)
    whole = isinstance(base, Digits | Fenced) or (isinstance(base, Ident) and len(base.text) == 1)
    return Scripts(base if whole else Fenced(base), sup=raised)


class ValueWriter(NamedTuple):
    figures: Figures
    flat: bool = False  # a slash for a fraction: in a label, a sentence or another fraction
    put_in: bool = False  # the value of a known EI in place of its letters
    position: Piece | None = None  # in place of x
    lengths: tuple[Value, ...] = ()  # sums such as a + b, which are kept whole where they are a factor

    def write(self, value: Value) -> Piece:
        """A solution prints most of its values several times, so they are remembered."""
        terms = tuple([(key, size.as_integer_ratio()) for key, size in value.terms.items()])
        slot = _slot(self, terms, value.denominator, value.exact)
        if not slot:
            slot.append(self._function(value))
        return slot[0]

    def _function(self, value: Value) -> Piece:
        variable = next((name for name in value.letters if name.startswith(VARIABLE_MARK)), None)
        if not variable:
            return self._constant(value)
        x, sizes = Value.letter(variable), coefficients(value)
        terms = [self._constant(size * x**power if power else size) for power, size in enumerate(sizes) if size]
        if len(sizes) == 2 and terms[0].negative and not terms[-1].negative:
            terms.reverse()  # x − 3
        return summed([piece if piece.binding or not i else Piece(fenced(piece.body)) for i, piece in enumerate(terms)])

    def _constant(self, value: Value) -> Piece:
        exact = self.figures.fractions(value)
        value = value if exact else with_monic_denominator(value)
        terms = value.terms if exact else decimal_terms(value.terms)
        terms, denominator = _with_roots_below(terms, value.denominator) if exact else (terms, value.denominator)
        below = [(self._sum(dict(factor), exact).body, times) for factor, times in denominator]
        if len(terms) < 2:
            (((letters, root), size),) = terms.items() or [(poly.UNIT, Fraction(0))]
            return self._term(size, root, letters, exact, [], below)
        letters, size = poly.common_letters(terms), poly.content(terms) if exact else Fraction(1)
        if not below and (not exact or (not letters and size.denominator == 1)):
            return self._sum(terms, exact)
        size = -size if all(coefficient < 0 for coefficient in terms.values()) else size
        inner = poly.multiply(terms, {(poly.reciprocal(letters), 1): 1 / size}, exact=True)
        if not letters and not below and len(terms) == 2 and any(c.denominator == 1 for c in terms.values()):
            return self._sum(terms, exact)
        sign, sums = self._factors(inner, exact)
        return self._term(sign * size, 1, letters, exact, sums, below)

    def _factors(self, terms: poly.Terms, exact: bool) -> tuple[int, list[tuple[Math, int]]]:
        """A sign, and the sums with their powers: first the lengths that divide it, then what is left."""
        found = []
        for length in self.lengths if exact else ():
            whole, times = {key: size / poly.content(length.terms) for key, size in length.terms.items()}, 0
            while quotient := divide(terms, tuple(whole.items()), exact):
                terms, times = quotient, times + 1
            found += [(self._sum(whole, exact).body, times)] if times else []
        sign = -1 if found and sum(terms.values()) < 0 else 1  # −(L − a)(2L − a), and not (L − a)(a − 2L)
        terms = {key: sign * size for key, size in terms.items()}
        if terms != {poly.UNIT: 1}:
            found.append((self._sum(terms, exact).body, 1))
        return sign, found

    def _sum(self, terms: poly.Terms, exact: bool) -> Piece:
        ordered = sorted((terms if exact else decimal_terms(terms)).items(), key=_reading_place)
        lead = next((item for item in ordered if item[1] > 0), ordered[0])
        ordered.sort(key=lambda item: item is not lead)
        return summed([self._term(size, root, letters, exact, [], []) for (letters, root), size in ordered])

    def _term(
        self,
        size: Fraction,
        root: int,
        letters: poly.Letters,
        exact: bool,
        sums: list[tuple[Math, int]],
        factors: list[tuple[Math, int]],
    ) -> Piece:
        number = Digits(str(abs(size.numerator))) if exact else self._decimal(abs(size))
        ordered = in_reading_order(letters)
        above = ([Surd(Digits(str(root)))] if root > 1 else []) + [self._letter(n, p) for n, p in ordered if p > 0]
        above = above if number == UNITY else [number, *above]
        below = [self._letter(name, -power) for name, power in ordered if power < 0]
        below = [Digits(str(size.denominator)), *below] if exact and size.denominator > 1 else below
        negative = size < 0 and bool(exact or self.figures.decimal(size))
        alone = len(sums) == 1 and sums[0][1] == 1 and not above and not self.flat and (below or factors)
        above += [inner if alone else power_of(Fenced(inner), times) for inner, times in sums]
        bare = not below and len(factors) == 1 and factors[0][1] == 1 and not self.flat
        below += [factor if bare else power_of(Fenced(factor), times) for factor, times in factors]
        top, bottom = side_by_side(above), side_by_side(below)
        if not below:
            return Piece(top, Binding.PRODUCT if isinstance(top, Row | Scripts) else Binding.ATOM, negative)
        if not self.flat:
            return Piece(Frac(top, bottom), Binding.PRODUCT, negative)
        loose = isinstance(bottom, Row) and (factors or TIMES in bottom.items)
        loose = loose or (isinstance(top, Digits) and starts_with_a_factor(bottom))
        return Piece(row(top, SLASH, fenced(bottom) if loose else bottom), Binding.QUOTIENT, negative)

    def _letter(self, name: str, power: int) -> Math:
        if isinstance(name, Radical):
            return Surd(self._replace(flat=True).write(name.radicand).signed)
        if isinstance(name, Inverse):
            called = inverse_of(name.function, self._replace(flat=True).write(name.argument).signed)
            return row(Gap(), called) if power == 1 else power_of(Fenced(called), power)
        if isinstance(name, Known) and self.put_in:
            writer = ValueWriter(Figures(self.figures.significant + 3, exact=self.figures.exact), flat=True)
            return power_of(writer.write(name.value).held(Binding.ATOM), power)
        if self.position and name.startswith(VARIABLE_MARK):
            return power_of(self.position.held(Binding.ATOM), power)
        return power_of(user_symbol(label(name)), power)

    def _decimal(self, size: Fraction) -> Math:
        number = self.figures.decimal(size)
        if self.figures.decimals is not None:
            return Digits(f"{number:f}")
        if is_whole_at(size, self.figures.place(size)):  # a rounded number keeps its last zeros, as in 25.70
            number = number.normalize()
        if not number or SMALLEST_PLAIN <= number.adjusted() < LONGEST_WHOLE:
            return Digits(f"{number:f}")
        mantissa = number.scaleb(-number.adjusted())
        return row(Digits(f"{mantissa:f}"), Operator("×", tight=True), power_of(Digits("10"), number.adjusted()))


def _with_roots_below(terms: poly.Terms, denominator: Denominator) -> tuple[poly.Terms, Denominator]:
    """A value holds h/√(a² + h²) as h√(a² + h²)/(a² + h²), which nobody writes."""
    if not denominator:
        return terms, denominator
    powers = dict(denominator)
    for name, power in poly.common_letters(terms):
        if not isinstance(name, Radical) or power != 1:
            continue
        for factor, times in powers.items():
            if times and (ratio := (name.radicand / Value.from_terms(dict(factor))).fraction):
                terms = poly.multiply(terms, {(((name, -2),), 1): ratio}, exact=True)
                powers[factor] -= 1
                break
    return terms, tuple((factor, times) for factor, times in powers.items() if times)


@lru_cache(maxsize=4096)
def _slot(*spelling: object) -> list[Piece]:
    """A `Value` is no key itself: equal ones may print differently, and its hash is slow."""
    return []


def _reading_place(item: tuple[poly.Key, Fraction]) -> tuple[bool, list[tuple[str, int]], int]:
    (letters, root), _ = item
    return not letters and root == 1, [(name, -power) for name, power in letters], root


def user_symbol(text: str) -> Math:
    """`L1`, `w_d` and `Mp` take a subscript, and `alpha` its Greek letter."""
    base, _, sub = ("M_p" if text == "Mp" else text).partition("_")
    if not sub and (stem := base.rstrip("0123456789")) not in ("", base):
        base, sub = stem, base[len(stem) :]
    head = Ident(GREEK.get(base, base))
    return Scripts(head, Digits(sub) if sub.isdigit() else Ident(sub)) if sub else head
