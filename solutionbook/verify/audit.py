"""Check the arithmetic of a solution: each value is that of its formula, and each printed line can be reproduced.

The audit changes nothing. It reads the numbers as the printer rounds them, once `trace.rounding` has chosen the digits.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from math import sin

from solutionbook.algebra.calculus import coefficients, value_at
from solutionbook.problem.model import Problem
from solutionbook.trace import Check, Expr, MatrixEquation, Quantity, Solution, Table, Text
from solutionbook.trace.estimates import coefficient_rules, span_of, stations, weighed
from solutionbook.trace.functions import Solved
from solutionbook.trace.printing.numbers import (
    as_answer,
    as_printed,
    decimal_terms,
    figures_for,
    floats,
    is_whole,
    last_place,
)
from solutionbook.trace.walk import all_quantities, page_blocks, printed_lines, with_sources

FLOAT_NOISE = 1e-9  # as a share of a value
SUM_NOISE = 1e-7  # as a share of the largest term of a sum
SYSTEM_NOISE = 1e-5  # floats lose more digits to the condition of a large system
HALF_A_UNIT = 0.501
NUDGE = 1e-6

Polynomial = tuple[float, ...]


def audit(solution: Solution, on_page: Mapping[Quantity, Polynomial] | None = None) -> Check:
    """`on_page` saves time where the caller has it: each quantity of the page or behind it, in floats."""
    if on_page is None:
        on_page = {q: floats(q.value, solution.problem.sample) for q in all_quantities(solution, printed=True)}
    auditor = _Auditor(solution.problem, on_page)
    lines = dict.fromkeys(printed_lines(page_blocks(solution)))
    faults = auditor.false_values(with_sources(solution.values.values(), known=on_page))
    if not faults:
        missed = [q for q in lines if q.formula and not q.approximate and not auditor.is_reproduced(q, q.formula)]
        faults = _listed(missed, "does not follow from its printed numbers")
    return Check("audit", not faults, (Text((_wording(solution, lines, on_page),)),), faults)


def false_values(solution: Solution) -> str:
    """The first half of the audit alone: what is wrong with the values, before any is rounded."""
    return _Auditor(solution.problem, {}).false_values(all_quantities(solution))


def _wording(solution: Solution, lines: Collection[Quantity], on_page: Iterable[Quantity]) -> str:
    """What holds of this page, and no more."""
    sentences = ["Each line was worked again from its printed numbers, and gives its printed result."]
    if solution.problem.symbols:
        sentences = [
            "Each line was worked again as it is printed, with numbers standing in for the letters, and agrees."
        ]
    if any(quantity.approximate for quantity in lines):
        sentences.append("Where the sign is ≈, it does so only to within the rounding of those numbers.")
    has_tables = any(isinstance(block, Table | MatrixEquation) for block in page_blocks(solution))
    if has_tables and any(quantity.approximate and quantity not in lines for quantity in on_page):
        sentences.append("An entry or a sum in a table or a matrix may miss its last figure by rounding.")
    if any(as_answer(solution.problem, answer).spelt != answer.spelt for answer in solution.answers if answer.spelt):
        sentences.append("The answers leave off the further figures that the working carries.")
    return " ".join(sentences)


def _listed(quantities: Sequence[Quantity], fault: str) -> str:
    return "; ".join(f"{_called(quantity)} {fault}" for quantity in quantities[:3])


def _called(quantity: Quantity) -> str:
    return quantity.name or (quantity.symbol and quantity.symbol.base) or "an intermediate result"


class _Auditor:
    def __init__(self, problem: Problem, true: Mapping[Quantity, Polynomial]) -> None:
        self.problem, self.span = problem, span_of(problem)
        self._true = dict(true)
        self._printed: dict[Quantity, Polynomial] = {}
        self.true_at = self._true_at  # one object, which a `System` remembers

    def true(self, quantity: Quantity) -> Polynomial:
        if quantity not in self._true:
            self._true[quantity] = floats(quantity.value, self.problem.sample)
        return self._true[quantity]

    def _true_at(self, quantity: Quantity, x: float) -> float:
        polynomial = self._true.get(quantity) or self.true(quantity)
        return polynomial[0] if len(polynomial) == 1 else value_at(polynomial, x)

    def printed(self, quantity: Quantity) -> Polynomial:
        if quantity not in self._printed:
            self._printed[quantity] = self._as_printed(quantity)
        return self._printed[quantity]

    def _as_printed(self, quantity: Quantity) -> Polynomial:
        value = quantity.value
        if not quantity.spelt and is_whole(value):
            return self.true(quantity)
        figures = figures_for(self.problem, quantity)
        if (size := value.fraction) and not figures.fractions(value):
            digits, place = figures.digits(size)
            return (digits / 10**-place if place < 0 else float(digits * 10**place),)
        printed = as_printed(value, figures)
        return self.true(quantity) if printed is value else floats(printed, self.problem.sample)

    def printed_at(self, quantity: Quantity, x: float) -> float:
        polynomial = self._printed.get(quantity) or self.printed(quantity)
        return polynomial[0] if len(polynomial) == 1 else value_at(polynomial, x)

    def false_values(self, quantities: Sequence[Quantity]) -> str:
        wrong = [q for q in reversed(quantities) if q.formula and not self.is_true(q, q.formula)]
        return _listed(wrong, "is not the value of its formula")

    def is_true(self, quantity: Quantity, formula: Expr) -> bool:
        """Whether floats agree with the exact arithmetic that gave the value."""
        if isinstance(formula, Solved):
            found = formula.system.estimate(self.true_at)
            return abs(found[formula.index] - self.true(quantity)[0]) <= SYSTEM_NOISE * max(map(abs, found))
        for x in stations(self.true(quantity), self.span):
            expected = self.true_at(quantity, x)
            gap = abs(formula.estimate(self.true_at, x) - expected)
            if gap > FLOAT_NOISE * abs(expected) and gap > SUM_NOISE * self._size_of_terms(formula, x):
                return False
        return True

    def is_reproduced(self, quantity: Quantity, formula: Expr) -> bool:
        """Whether the formula, worked from its printed numbers, rounds to the printed result."""
        if all(self.printed(leaf) == self.true(leaf) for leaf in formula.leaves()):
            return True  # nothing was rounded on the way, and `is_true` has checked the rest
        units = self._units(quantity)
        if not self._has_plain_coefficients(quantity):
            return all(self._agrees_at(quantity, formula, units, x) for x in stations(units, self.span))
        printed = (*self.printed(quantity), *[0.0] * len(units))  # its highest terms may have rounded to zero
        for size, unit, rule in zip(printed, units, coefficient_rules(len(units), self.span), strict=False):
            excess = abs(weighed(formula, self.printed_at, rule) - size) - HALF_A_UNIT * abs(unit)
            if unit and excess > 0:
                noise = sum(abs(weight) * self._size_of_terms(formula, x) for weight, x in rule)
                if excess > FLOAT_NOISE * noise:
                    return False
        return True

    def _units(self, quantity: Quantity) -> Polynomial:
        """One unit in the last printed place of each coefficient."""
        figures = figures_for(self.problem, quantity)
        if size := quantity.value.fraction:
            return (10.0 ** figures.place(size),)
        return floats(last_place(quantity.value, figures), self.problem.sample)

    def _has_plain_coefficients(self, quantity: Quantity) -> bool:
        """Whether it is printed in decimals, with one number for each power of x."""
        value = quantity.value
        if not value or value.denominator or figures_for(self.problem, quantity).fractions(value):
            return False
        return len(value.terms) == 1 or all(len(decimal_terms(size.terms)) < 2 for size in coefficients(value))

    def _agrees_at(self, quantity: Quantity, formula: Expr, units: Polynomial, x: float) -> bool:
        """A zero must come out as zero. A sum of letters is compared at the sample, to the problem's precision."""
        miss = abs(formula.estimate(self.printed_at, x) - self.printed_at(quantity, x))
        if not miss:
            return True
        share = 10.0 ** (2 - self.problem.options.precision) if quantity.value else FLOAT_NOISE
        scale = max(self._size_of_terms(formula, x), abs(self.true_at(quantity, x)))
        return miss <= abs(value_at(units, x)) + share * scale

    def _size_of_terms(self, formula: Expr, x: float) -> float:
        """Nudging every number by an unlike amount finds the size of terms that cancel, even inside brackets."""
        nudged = {
            leaf: [size * (1 + NUDGE * sin(index**2 + 3 * power)) for power, size in enumerate(self.true(leaf))]
            for index, leaf in enumerate(formula.leaves(), 1)
        }
        moved = formula.estimate(lambda quantity, at: value_at(nudged[quantity], at), x)
        terms = [term.estimate(self.true_at, x) for term in formula.summands]
        return max(abs(moved - sum(terms)) / NUDGE, *map(abs, terms))
