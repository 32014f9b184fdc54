"""A line as a calculator works it, from the numerals that the page shows."""

from __future__ import annotations

from collections.abc import Sequence
from math import floor, inf, log10

from solutionbook.algebra.calculus import value_at
from solutionbook.records import record
from solutionbook.trace.estimates import Rule, coefficient_rules, stations, weighed
from solutionbook.trace.rounding.numerals import Numeral, Numerals
from solutionbook.trace.tree import Expr, Quantity

MANY_NUMERALS = 40  # past this a line is taken to be a plain sum, since it is slow to nudge each in turn
NUDGE = 1e-6


@record(eq=False)
class Outcome:
    """One number that a line must give: a numeral of its result, or else the whole result at one position."""

    rule: Rule
    true: float
    numeral: Numeral | None = None


class Calculation:
    def __init__(self, quantity: Quantity, formula: Expr, numerals: Numerals, span: float) -> None:
        self.quantity, self.formula, self.numerals, self._span = quantity, formula, numerals, span
        self.inputs: dict[Numeral, set[Quantity]] = {}  # the rounded numerals of the formula, and where each stands
        for leaf in formula.leaves():
            for numeral in numerals.readings[leaf].numerals:
                if numeral.visible and not numeral.exact:
                    self.inputs.setdefault(numeral, set()).add(leaf)
        self.outcomes = self._outcomes() if self.inputs else []
        self._slopes: dict[Outcome, dict[Numeral, float]] = {}

    @property
    def is_long(self) -> bool:
        return len(self.inputs) > MANY_NUMERALS

    def _outcomes(self) -> Sequence[Outcome]:
        reading = self.numerals.readings[self.quantity]
        if not reading.is_simple:
            return [Outcome(((1.0, x),), value_at(reading.true, x)) for x in stations(reading.true, self._span)]
        rules = coefficient_rules(len(reading.true), self._span)
        return [
            Outcome(tuple((share / term.weight, x) for share, x in rules[term.power]), term.numeral.true, term.numeral)
            for term in reading.above
            if term.numeral.visible and term.weight
        ]

    def worked(self, outcome: Outcome) -> float:
        try:
            return weighed(self.formula, self.numerals.shown_at, outcome.rule)
        except ZeroDivisionError:  # a denominator that cancels in too few digits
            return inf

    def slopes(self, outcome: Outcome) -> dict[Numeral, float]:
        """How much the outcome changes for a unit change in each rounded numeral."""
        if outcome not in self._slopes:
            if self.is_long:
                self._slopes[outcome] = dict.fromkeys(self.inputs, 1.0)
            else:
                unmoved = weighed(self.formula, self.numerals.true_at, outcome.rule)
                moved = {numeral: self._nudged(outcome, numeral) for numeral in self.inputs}
                self._slopes[outcome] = {n: (size - unmoved) / (NUDGE * n.true) for n, size in moved.items()}
        return self._slopes[outcome]

    def _nudged(self, outcome: Outcome, numeral: Numeral) -> float:
        readings = self.numerals.readings
        changed = {leaf: readings[leaf].changed(numeral, numeral.true * (1 + NUDGE)) for leaf in self.inputs[numeral]}
        return weighed(self.formula, lambda q, x: value_at(changed.get(q) or readings[q].true, x), outcome.rule)

    def largest_term(self, outcome: Outcome) -> float:
        sizes = [abs(slope * numeral.true) for numeral, slope in self.slopes(outcome).items()]
        if self.is_long or not outcome.true:
            sizes += [abs(weighed(term, self.numerals.true_at, outcome.rule)) for term in self.formula.summands]
        return max(sizes)

    def unit(self, outcome: Outcome) -> float:
        """One unit in the last place of the result. A zero is measured against the largest term of its line."""
        if outcome.numeral:
            return outcome.numeral.unit
        reading, x = self.numerals.readings[self.quantity], outcome.rule[0][1]
        moved = (value_at(reading.changed(numeral, numeral.true + numeral.unit), x) for numeral in reading.numerals)
        if unit := sum(abs(size - outcome.true) for size in moved):
            return unit
        largest = self.largest_term(outcome)
        return 10.0 ** (floor(log10(largest)) + 1 - self.numerals.problem.options.precision) if largest else 0.0
