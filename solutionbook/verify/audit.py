"""Does each printed line follow from its printed numbers? Where a calculator would disagree, show more digits.

A line holds if its formula, worked from the rounded numbers, is within one unit of the result's last printed place.
Lines are taken last first, because a number that is given more digits must then earn them in its own line.
"""

from contextlib import suppress
from functools import lru_cache
from math import floor, log10, sin

import numpy as np

from solutionbook.algebra.calculus import value_at
from solutionbook.records import record
from solutionbook.trace import Expr, Quantity, Rounding, Solution
from solutionbook.trace.functions import Solved, System
from solutionbook.trace.printing.numbers import as_printed, figures_for, floats, last_place
from solutionbook.trace.tree import Add, Lookup, add
from solutionbook.trace.walk import all_quantities
from solutionbook.trace.worksheet import EXACT

MOST_EXTRA = 10  # significant figures beyond the problem's precision
MOST_EXTRA_DECIMALS = 2  # for a whole table; past that, a line may miss by the rounding of the entries it quotes
MOST_EXTRA_IN_SYSTEM = 3
FLOAT_NOISE = 1e-9
LEFTOVER = 1e-2  # after an iteration, a result below this share of its terms is mostly the iteration's error
ITERATION_NOISE = 1e-4  # and so need follow from them only to this share
MANY_LEAVES = 40

Polynomial = tuple[float, ...]


@record
class Audit:
    lines: int
    faults: tuple[str, ...]
    short_of_figures: bool = False  # every value is true, but some line needs more figures than a calculator has


def audit(solution: Solution) -> Audit:
    """Raises `Rounding.extra` wherever that is needed."""
    auditor = _Auditor(solution)
    worked = [quantity for quantity in reversed(all_quantities(solution)) if quantity.formula]
    faults = [f"{_called(q)} is not the value of its formula" for q in worked if not auditor.is_true(q)]
    printed = set(all_quantities(solution, printed=True))
    worked = [q for q in worked if q in printed and q.formula and q.formula.by_hand]
    auditor.again = not faults
    while auditor.again:
        auditor.again, auditor.passed, auditor.starved = False, set(), 0
        faults = [f"{_called(q)} does not follow from its printed numbers" for q in worked if not auditor.mend(q)]
    return Audit(len(worked), tuple(faults), bool(faults) and auditor.starved == len(faults))


def _called(quantity: Quantity) -> str:
    return quantity.name or (quantity.symbol and quantity.symbol.base) or "an intermediate result"


@lru_cache(maxsize=64)
def _weights(*stations: float) -> list[list[float]]:
    """For each coefficient of a polynomial, what it takes of the heights at these stations."""
    return list(np.linalg.inv(np.vander(stations, increasing=True)).tolist())


def _weighed(formula: Expr, lookup: Lookup, rule: list[tuple[float, float]]) -> float:
    return sum(weight * formula.estimate(lookup, x) for weight, x in rule)


class _Auditor:
    def __init__(self, solution: Solution) -> None:
        self.problem = solution.problem
        self.iterated = solution.accuracy != EXACT
        self.again = False  # a rounding was raised after a line that shares it had passed
        self.passed: set[Rounding] = set()
        self.starved = 0  # lines that failed with their numbers at the most figures allowed
        self._true: dict[Quantity, Polynomial] = {}
        self._printed: dict[tuple[Quantity, int], Polynomial] = {}
        self._true_lookup = lambda quantity, x: value_at(self._true.get(quantity) or self.true(quantity), x)
        self._unmoved: dict[tuple[int, float], tuple[Expr, float]] = {}  # holds each formula, so no id is used again
        self._terms: tuple[Expr | None, dict[Quantity, Expr]] = None, {}
        self._leaves: dict[Quantity, list[Quantity]] = {}
        self._steadied: set[System] = set()
        self._shifts: dict[tuple[int, Quantity, Polynomial, float], float] = {}
        self._held: set[tuple[Quantity, tuple[int, ...]]] = set()  # a later pass skips a line whose digits are the same
        self._new_lookup()
        self._span = max((self.problem.number(member.length) for member in self.problem.members.values()), default=1)

    def _new_lookup(self) -> None:
        self._printed_lookup = lambda quantity, x: value_at(self.printed(quantity), x)

    def true(self, quantity: Quantity) -> Polynomial:
        if quantity not in self._true:
            self._true[quantity] = floats(quantity.value, self.problem.sample)
        return self._true[quantity]

    def printed(self, quantity: Quantity) -> Polynomial:
        key = quantity, quantity.rounding.extra
        if (found := self._printed.get(key)) is None:
            value = as_printed(quantity.value, figures_for(self.problem, quantity))
            found = self.true(quantity) if value is quantity.value else floats(value, self.problem.sample)
            self._printed[key] = found
        return found

    def _stations(self, quantity: Quantity) -> tuple[float, ...]:
        return (0.0, 0.37 * self._span, 3.1 * self._span) if len(self.true(quantity)) > 1 else (0.37 * self._span,)

    def is_true(self, quantity: Quantity) -> bool:
        assert quantity.formula
        if isinstance(quantity.formula, Solved):  # floats lose digits to a large system's condition
            found = quantity.formula.system.estimate(self._true_lookup)
            return abs(found[quantity.formula.index] - self.true(quantity)[0]) <= 1e-5 * max(map(abs, found))
        for x in self._stations(quantity):
            expected = value_at(self.true(quantity), x)
            gap = abs(quantity.formula.estimate(self._true_lookup, x) - expected)
            if gap > FLOAT_NOISE * abs(expected) and gap > 100 * FLOAT_NOISE * self._scale(quantity.formula, x):
                return False
        return True

    def mend(self, quantity: Quantity) -> bool:
        assert quantity.formula
        self.passed.add(quantity.rounding)
        if isinstance(quantity.formula, Solved):
            self._steady(quantity.formula.system)
            return True
        if quantity not in self._leaves:
            self._leaves[quantity] = list(dict.fromkeys(quantity.formula.leaves()))
        leaves = self._leaves[quantity]
        digits = quantity, tuple([each.rounding.extra for each in (quantity, *leaves)])
        if digits not in self._held and any(self.printed(leaf) != self.true(leaf) for leaf in leaves):
            if not all(self._mend_at(quantity, quantity.formula, leaves, x) for x in self._stations(quantity)):
                return False
            if len(self.true(quantity)) > 1 and quantity.rounding.extra:
                self._mend_coefficients(quantity, quantity.formula, leaves)
        self._held.add(digits)
        return True

    def _mend_coefficients(self, quantity: Quantity, formula: Expr, leaves: list[Quantity]) -> None:
        """A function with further digits can hold at every station, and yet show one that its line does not give."""
        shown = {abs(true): abs(size) for true, size in zip(self.true(quantity), self.printed(quantity), strict=False)}
        for leaf in (leaf for leaf in leaves if len(self.true(leaf)) == 1 and abs(self.true(leaf)[0]) in shown):
            while self._can_raise(leaf, quantity) and self._is_coarser(leaf, shown[abs(self.true(leaf)[0])]):
                self._raise([leaf])
        units = floats(last_place(quantity.value, figures_for(self.problem, quantity)), self.problem.sample)
        stations = [self._span * (k + 1) / len(units) for k in range(len(units))]
        for unit, printed, weights in zip(units, self.printed(quantity), _weights(*stations), strict=False):
            rule = list(zip(weights, stations, strict=True))
            while unit and abs(_weighed(formula, self._printed_lookup, rule) - printed) > abs(unit) * 1.0001:
                open_ = [q for q in leaves if self._can_raise(q, quantity) and self.printed(q) != self.true(q)]
                true = _weighed(formula, self._true_lookup, rule)
                shifts = {q: abs(_weighed(formula, self._with(q, self.printed(q)), rule) - true) for q in open_}
                if max(shifts.values(), default=0) < abs(unit) / 10:  # the miss is a table's, whose digits are fixed
                    break
                self._raise(self._twins(max(shifts, key=shifts.__getitem__), open_))

    def _is_coarser(self, leaf: Quantity, copy: float) -> bool:
        true = abs(self.true(leaf)[0])
        return abs(abs(self.printed(leaf)[0]) - true) > abs(copy - true) + FLOAT_NOISE * true

    def _with(self, leaf: Quantity, other: Polynomial) -> Lookup:
        """True values, but for this one."""
        return lambda quantity, x: value_at(other if quantity is leaf else self.true(quantity), x)

    def _steady(self, system: System) -> None:
        """Its solution is stated, not worked. Its coefficients get the digits that a spreadsheet needs."""
        if system in self._steadied:
            return
        self._steadied.add(system)
        exact = system.estimate(self._true_lookup)
        allowed = max(map(abs, exact)) * 10.0**-self.problem.options.precision
        leaves = [leaf for entry in system.entries for leaf in entry.leaves()]
        for _ in range(MOST_EXTRA_IN_SYSTEM):
            with suppress(ZeroDivisionError):
                if all(
                    abs(a - b) <= allowed for a, b in zip(system.estimate(self._printed_lookup), exact, strict=True)
                ):
                    return
            self._raise([leaf for leaf in leaves if self.printed(leaf) != self.true(leaf)])

    def _unit(self, quantity: Quantity, x: float) -> float:
        """One unit in the last printed place; nothing for a plain zero."""
        figures = figures_for(self.problem, quantity)
        unit = abs(value_at(floats(last_place(quantity.value, figures), self.problem.sample), x))
        if not unit and figures.decimals is not None and not self.problem.symbols:
            unit = 10.0**-figures.decimals
        if quantity.value.denominator:  # whose own coefficients are rounded too
            unit += abs(value_at(self.printed(quantity), x) - value_at(self.true(quantity), x))
        return unit

    def _mend_at(self, quantity: Quantity, formula: Expr, leaves: list[Quantity], x: float) -> bool:
        unit, scale = self._unit(quantity, x), 0.0
        while (miss := self._miss(quantity, formula, x)) > unit * 1.0001:
            scale = scale or self._scale(formula, x)
            zero = 10.0 ** (floor(log10(scale)) + 1 - self.problem.options.precision) if scale and not unit else 0
            errors = self._errors(formula, leaves, x)
            fixed = sum(error for leaf, error in errors.items() if not self._can_raise(leaf, quantity))
            excused = sum(error for leaf, error in errors.items() if self._is_excused(leaf, quantity))
            leftover = self.iterated and abs(value_at(self.true(quantity), x)) < LEFTOVER * scale
            noise = scale * (ITERATION_NOISE if leftover else FLOAT_NOISE / 1e3)
            if miss <= max(unit * 1.0001, zero, noise) + excused * 1.0001:
                return True
            culprits = [leaf for leaf in errors if self._can_raise(leaf, quantity)]
            if not culprits:
                self.starved += fixed != excused
                return miss <= 2 * (unit + fixed) and fixed == excused
            worst = max(culprits, key=errors.__getitem__)
            self._raise(culprits if len(leaves) > MANY_LEAVES else self._twins(worst, culprits))
        return True

    def _twins(self, leaf: Quantity, others: list[Quantity]) -> list[Quantity]:
        """A number that stands twice in a line has the same digits both times."""
        size, extra = [abs(c) for c in self.true(leaf)], leaf.rounding.extra
        return [other for other in others if other.rounding.extra == extra and [*map(abs, self.true(other))] == size]

    def _miss(self, quantity: Quantity, formula: Expr, x: float) -> float:
        try:
            return abs(formula.estimate(self._printed_lookup, x) - value_at(self.printed(quantity), x))
        except ZeroDivisionError:  # a denominator that cancels in too few digits
            return float("inf")

    def _is_excused(self, leaf: Quantity, result: Quantity) -> bool:
        """A column of a table may miss its sum by the rounding of its entries."""
        rounding = leaf.rounding
        return rounding is result.rounding or (rounding.decimals is not None and rounding.extra >= MOST_EXTRA_DECIMALS)

    def _can_raise(self, leaf: Quantity, result: Quantity) -> bool:
        return not self._is_excused(leaf, result) and leaf.rounding.extra < MOST_EXTRA

    def _raise(self, leaves: list[Quantity]) -> None:
        for rounding in {leaf.rounding for leaf in leaves}:
            rounding.extra += 1
            self.again |= rounding in self.passed
        self._new_lookup()

    def _errors(self, formula: Expr, leaves: list[Quantity], x: float) -> dict[Quantity, float]:
        """How far the rounding of each number moves the result."""
        rounded = [leaf for leaf in leaves if self.printed(leaf) != self.true(leaf)]
        if len(leaves) > MANY_LEAVES:
            return {leaf: abs(value_at(self.printed(leaf), x) - value_at(self.true(leaf), x)) for leaf in rounded}
        return {leaf: self._shift(formula, leaf, self.printed(leaf), x) for leaf in rounded}

    def _shift(self, formula: Expr, leaf: Quantity, other: Polynomial, x: float) -> float:
        """Remembered, since each digit that a line is given changes only one of its numbers."""
        if (key := (id(formula), leaf, other, x)) not in self._shifts:
            self._shifts[key] = self._moved(formula, leaf, other, x)
        return self._shifts[key]

    def _moved(self, formula: Expr, leaf: Quantity, other: Polynomial, x: float) -> float:
        formula = self._holding(formula).get(leaf, formula)
        try:
            moved = formula.estimate(self._with(leaf, other), x)
        except ZeroDivisionError:
            return float("inf")
        if (key := (id(formula), x)) not in self._unmoved:
            self._unmoved[key] = formula, formula.estimate(self._true_lookup, x)
        return abs(moved - self._unmoved[key][1])

    def _holding(self, formula: Expr) -> dict[Quantity, Expr]:
        """The terms of a sum in which each number stands, so that a long sum is not worked whole for each."""
        if self._terms[0] is not formula:
            found: dict[Quantity, list[Expr]] = {}
            for term in formula.terms if isinstance(formula, Add) else ():
                for leaf in set(term.leaves()):
                    found.setdefault(leaf, []).append(term)
            self._terms = formula, {leaf: add(terms) for leaf, terms in found.items()}
        return self._terms[1]

    def _scale(self, formula: Expr, x: float) -> float:
        """The size of the largest term, found by nudging each coefficient of each number."""
        leaves = list(dict.fromkeys(formula.leaves()))
        if len(leaves) > MANY_LEAVES:
            return max(
                self._jostled(formula, leaves, x), *(abs(t.estimate(self._true_lookup, x)) for t in formula.children)
            )
        nudged = (
            (leaf, tuple(size * (1 + 1e-6 * (i == k)) for i, size in enumerate(self.true(leaf))))
            for leaf in leaves
            for k in range(len(self.true(leaf)))
        )
        return max((self._shift(formula, leaf, other, x) * 1e6 for leaf, other in nudged), default=0.0)

    def _jostled(self, formula: Expr, leaves: list[Quantity], x: float) -> float:
        """All nudged at once, by unlike amounts. This finds the terms of a long sum even inside brackets."""
        nudges = {leaf: 1 + 1e-6 * sin(i * i) for i, leaf in enumerate(leaves)}
        moved = formula.estimate(lambda q, at: value_at(self.true(q), at) * nudges.get(q, 1), x)
        return abs(moved - formula.estimate(self._true_lookup, x)) * 1e6
