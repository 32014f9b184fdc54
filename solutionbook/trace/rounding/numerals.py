"""The decimal numbers of a solution. Numbers of one size are one numeral, and so have one spelling."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from math import floor, prod

from solutionbook.algebra import Value
from solutionbook.algebra import polynomial as poly
from solutionbook.algebra.calculus import split_variable, value_at
from solutionbook.algebra.letters import evaluate
from solutionbook.problem.dimension import NUMBER, Dimension
from solutionbook.problem.model import Problem
from solutionbook.records import record
from solutionbook.trace.printing.numbers import (
    Figures,
    decimal_terms,
    digits_at,
    figures_for,
    floats,
    is_whole_at,
    leading_place,
    rounded_at,
    with_monic_denominator,
)
from solutionbook.trace.tree import Quantity, Rounding

Polynomial = tuple[float, ...]
CHANCE_DENOMINATOR = 1000  # two numbers with a larger one are not equal by chance
HALF = 0.5 + 1e-6  # so that a half rounds up, whatever floats make of it
MOST_DRIFT = 0.99  # units of the last place, between a true value and the calculator's result that stands for it


@dataclass(eq=False)
class Numeral:
    """A positive number as the page spells it: `digits` × 10 to the power `place`."""

    size: Fraction
    true: float
    usual_place: int  # at the problem's precision, or at its table's decimals
    place: int
    table: Rounding | None = None  # whose entries all have one number of decimals
    digits: int = 0
    shown: float = 0.0
    exact: bool = False  # its digits are the whole of it
    visible: bool = False  # somewhere on the page; a number that is only behind others is never rounded
    answer: bool = False
    named: bool = False  # a result that a student may look up
    reported: bool = False  # an answer, a named result or the result of a whole line, which a diagram may show
    fixed: bool = False  # data, or the result of a line with nothing rounded in it, so its digits are the true ones
    after_table: bool = False  # worked from a table's entries, and so no better than they are
    needed: bool = False  # a later line asked for its figures, so it is not shortened
    held: bool = False  # its last digit was chosen to suit several lines, and no one line decides it
    users: list[Quantity] = field(default_factory=list)  # in the order of the working

    @property
    def unit(self) -> float:
        return 10.0**self.place

    @property
    def figures(self) -> int:
        return leading_place(self.size) + 1 - self.place

    @property
    def extra(self) -> int:
        """How many more figures than usual it has."""
        return self.usual_place - self.place

    @property
    def is_a_half(self) -> bool:
        """Whether it lies midway between two spellings, or very nearly."""
        return abs(self.true / self.unit % 1 - 0.5) < 0.01

    @property
    def is_in_thirds(self) -> bool:
        """Any reader knows thirds, and would take 0.6666 for a slip."""
        return 6 % self.size.denominator == 0

    def may_be(self, digits: int) -> bool:
        """Whether a calculator's result is near enough to the true value to be printed for it."""
        if abs(digits - self.true / self.unit) > MOST_DRIFT:
            return digits == digits_at(self.size, self.place)  # floats cannot tell, at a precision of twelve
        return self.rounds_to_its_answer(digits) or digits == digits_at(self.size, self.place)

    def digits_of(self, worked: float) -> int:
        """A calculator's result, in units of the last place."""
        return floor(worked / self.unit + HALF)

    def may_end_at(self, place: int, worked: float) -> bool:
        """Whether a calculator's result could stand for it, if it were cut short at this place."""
        unit = 10.0**place
        return abs(floor(worked / unit + HALF) - self.true / unit) <= MOST_DRIFT

    def rounds_to_its_answer(self, digits: int) -> bool:
        """Whether a reader who rounds these digits gets the answer as it is listed. 124.45 is not 124.4."""
        if not self.answer or self.extra <= 0:
            return True
        scale: int = 10**self.extra
        return (2 * digits + scale) // (2 * scale) == digits_at(self.size, self.usual_place)

    def round_to(self, place: int) -> None:
        digits, self.exact = rounded_at(self.size, place)
        self.place = place
        self.spell(digits)

    def spell(self, digits: int) -> None:
        self.digits = digits
        self.shown = self.true if self.exact or not self.visible else digits * self.unit


@record(eq=False)
class Coefficient:
    """One term of a value: a numeral, times its sign and the sample of its letters, times a power of x."""

    numeral: Numeral
    weight: float
    power: int = 0


@record(eq=False)
class Reading:
    """A value in terms of its numerals. One that is printed as a fraction has none."""

    true: Polynomial
    numerals: Sequence[Numeral] = ()
    above: Sequence[Coefficient] = ()
    below: Sequence[tuple[Sequence[Coefficient], int]] = ()  # the factors of a denominator, with their powers

    @property
    def is_simple(self) -> bool:
        """Whether each power of x has one numeral, so that a calculation gives each numeral by itself."""
        return bool(self.above) and not self.below and len({term.power for term in self.above}) == len(self.above)

    def shown(self) -> Polynomial:
        return self._polynomial({numeral: numeral.shown for numeral in self.numerals})

    def changed(self, numeral: Numeral, size: float) -> Polynomial:
        """The true value, but for this one numeral."""
        return self._polynomial({each: each.true for each in self.numerals} | {numeral: size})

    def _polynomial(self, sizes: dict[Numeral, float]) -> Polynomial:
        if not self.above:
            return self.true
        found = [0.0] * len(self.true)
        for term in self.above:
            found[term.power] += term.weight * sizes[term.numeral]
        if not self.below:
            return tuple(found)
        divisor = prod(sum(t.weight * sizes[t.numeral] for t in factor) ** times for factor, times in self.below)
        return tuple(size / divisor if divisor else float("inf") for size in found)


class Numerals:
    """All the numerals of one solution, and each quantity in terms of them."""

    def __init__(self, problem: Problem, quantities: Sequence[Quantity], visible: Iterable[Quantity]) -> None:
        self.problem = problem
        self.plain: dict[float, Numeral] = {}
        self.tabled: dict[Rounding, dict[float, Numeral]] = {}
        self._from_tables: dict[tuple[float, Dimension], Numeral] = {}
        self._usual = Figures(problem.options.precision)
        self._plain_readings: dict[Hashable, Reading] = {}
        in_tables = [quantity for quantity in quantities if quantity.rounding.decimals is not None]
        self.readings = {quantity: self._read(quantity) for quantity in in_tables}
        self._adopt_spellings_of_tables(quantities)
        self.readings |= {quantity: self._read(quantity) for quantity in quantities if quantity not in self.readings}
        for quantity in quantities:
            for numeral in self.readings[quantity].numerals:
                numeral.users.append(quantity)
                numeral.named |= bool(quantity.name)
        for quantity in visible:
            for numeral in self.readings[quantity].numerals:
                numeral.visible = True
        self._shown: dict[Quantity, Polynomial] = {}

    def every(self) -> list[Numeral]:
        groups = (self.plain, *self.tabled.values())
        return list(dict.fromkeys(numeral for group in groups for numeral in group.values()))

    def of_value(self, value: Value) -> list[Numeral]:
        """Of a value that a sentence or a cell prints with no quantity round it."""
        if not value or self._usual._replace(exact=bool(self.problem.symbols)).fractions(value):
            return []
        return [self._plain(abs(size), self._usual, alone=True) for size in decimal_terms(value.terms).values()]

    def true_at(self, quantity: Quantity, x: float) -> float:
        return value_at(self.readings[quantity].true, x)

    def shown_at(self, quantity: Quantity, x: float) -> float:
        if (polynomial := self._shown.get(quantity)) is None:
            polynomial = self._shown[quantity] = self.readings[quantity].shown()
        return polynomial[0] if len(polynomial) == 1 else value_at(polynomial, x)

    def respelt(self, numeral: Numeral) -> None:
        """Forget what was worked out from its earlier digits."""
        for quantity in numeral.users:
            self._shown.pop(quantity, None)

    def _adopt_spellings_of_tables(self, quantities: Sequence[Quantity]) -> None:
        """A moment that a table holds is spelt as it is there. A factor that only chances to equal it is not."""
        if not self._from_tables:
            return
        for quantity, reading in self.readings.items():
            if quantity.name:  # a figure may label it with the bare value
                self.plain |= {n.true: n for n in reading.numerals if n.size.denominator > CHANCE_DENOMINATOR}
        outside = [quantity for quantity in quantities if quantity not in self.readings]
        for quantity in (quantity for quantity in outside if quantity.formula and quantity.dimension != NUMBER):
            for size in decimal_terms(quantity.value.terms).values():
                numeral = self._from_tables.get((abs(float(size)), quantity.dimension))
                if numeral and numeral.figures > 1:
                    self.plain[numeral.true] = numeral

    def _read(self, quantity: Quantity) -> Reading:
        """Most quantities repeat a value, whose reading is remembered."""
        value, rounding = quantity.value, quantity.rounding
        if value.denominator or rounding.decimals is not None:
            return self._read_afresh(quantity)
        terms = tuple([(key, size.as_integer_ratio()) for key, size in value.terms.items()])
        key = terms, value.exact, rounding.extra, rounding.exact, quantity.formula is None
        if (reading := self._plain_readings.get(key)) is None:
            reading = self._plain_readings[key] = self._read_afresh(quantity)
        return reading

    def _read_afresh(self, quantity: Quantity) -> Reading:
        value, figures = quantity.value, figures_for(self.problem, quantity)
        true = floats(value, self.problem.sample)
        if not value or figures.fractions(value):
            return Reading(true)
        value = with_monic_denominator(value)
        above = self._coefficients(quantity, value.terms, figures)
        below = [(self._coefficients(quantity, dict(factor), figures), times) for factor, times in value.denominator]
        numerals = [term.numeral for terms in (above, *(factor for factor, _ in below)) for term in terms]
        return Reading(true, numerals, above, below)

    def _coefficients(self, quantity: Quantity, terms: poly.Terms, figures: Figures) -> list[Coefficient]:
        found = []
        for (letters, _), size in decimal_terms(terms).items():
            power, weight = 0, 1.0
            if letters:
                power, others = split_variable(letters)
                weight = evaluate([((others, 1), Fraction(1))], self.problem.sample)
            if size.numerator < 0:
                size, weight = -size, -weight
            numeral = self._plain(size, figures) if figures.decimals is None else self._tabled(size, figures, quantity)
            found.append(Coefficient(numeral, weight, power))
        return found

    def _plain(self, size: Fraction, figures: Figures, alone: bool = False) -> Numeral:
        """The numeral of this size, with the digits that the most demanding of its quantities asks for."""
        true = size.numerator / size.denominator
        numeral = self.plain.get(true)
        if numeral is None:
            usual = self._usual.place(size)
            numeral = self.plain[true] = Numeral(
                size, true, usual, usual if figures == self._usual else figures.place(size)
            )
        elif numeral.table:
            if figures.data and not is_whole_at(size, numeral.place) and is_whole_at(size, figures.place(size)):
                numeral = Numeral(size, true, self._usual.place(size), figures.place(size))  # data is never cut short
                numeral.round_to(numeral.place)
        elif not alone and (figures != self._usual or numeral.place > numeral.usual_place):
            numeral.place = min(numeral.place, figures.place(size))
        return numeral

    def _tabled(self, size: Fraction, figures: Figures, quantity: Quantity) -> Numeral:
        true, entries = size.numerator / size.denominator, self.tabled.setdefault(quantity.rounding, {})
        if true not in entries:
            entries[true] = Numeral(size, true, figures.place(size), figures.place(size), quantity.rounding)
        self._from_tables[true, quantity.dimension] = entries[true]
        return entries[true]
