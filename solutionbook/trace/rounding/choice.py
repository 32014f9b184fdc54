"""Decide the digits of every numeral, as a careful person with a calculator would.

Each line is worked from the numerals as they are printed. A reported result is correctly rounded. A step on the way, a
guard figure and the result of an iteration are written as the calculator gives them, within a unit of the truth. Where
a line is further out, a step on the way loses a figure that its numbers do not support. Otherwise a numeral of the line
gets one more, and the lines that use that numeral are worked again. `mending` takes up the lines that still miss.
"""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from heapq import heappop, heappush
from math import isfinite

from solutionbook.trace.estimates import span_of
from solutionbook.trace.functions import Solved, System
from solutionbook.trace.printing.numbers import digits_at, is_whole_at
from solutionbook.trace.rounding.columns import Column
from solutionbook.trace.rounding.lines import Calculation, Outcome
from solutionbook.trace.rounding.numerals import Numeral, Numerals
from solutionbook.trace.tree import Neg, Quantity

# Figures beyond the problem's precision that a numeral may be given:
MOST_FOR_LAST_PLACE = 2  # to make the last place of a line exact
MOST_FOR_SYSTEM = 3  # as a coefficient of equations whose solution is only stated
MOST_EXTRA = 10  # to keep a line from being plainly wrong
MOST_IN_TABLE = 2  # decimals, since they go to every entry
MOST_FOR_ONE_LINE = 10  # figures in all, over every numeral, to make the last place of one line exact
MOST_SPOILT = 3  # lines that an attempt may leave missing before it is given up
FEWEST_FIGURES = 3  # of a result that is shortened, unless it is a small difference of a table's entries
# In units of a result's last place:
MOST_MISS = 1.5  # of an approximate line
ZERO_MISS = 3  # times as much for a sum that should be zero, whose terms need no figures for its sake
# As shares of a line's largest term:
FLOAT_NOISE = 1e-12
LEFTOVER = 1e-2  # after an iteration, a smaller result is mostly the iteration's error
ITERATION_NOISE = 1e-4  # and so need follow from its terms only this closely

Change = Callable[[], None] | None  # None is to give the numbers of a line more figures


@dataclass
class _Trial:
    """An attempt to make one line exact, which can be undone."""

    lengthens: bool  # whether numerals may be lengthened for the sake of a last place
    let_be: set[Quantity]  # the other lines that were approximate already
    earlier: dict[Numeral, tuple[int, int, bool, bool]] = field(default_factory=dict)  # place, digits, needed, held
    figures: int = 0  # added so far


class _TooDear(Exception):
    """The attempt would take too many figures."""


class DigitChooser:
    def __init__(self, numerals: Numerals, printed_lines: set[Quantity], columns: Sequence[Column], iterated: bool):
        self.numerals, self.printed_lines, self.iterated = numerals, printed_lines, iterated
        self.approximate: set[Quantity] = set()
        self.short_of_figures: set[Quantity] = set()  # lines that need more figures than a calculator has
        self._columns: dict[Numeral, list[Column]] = {}
        for column in columns:
            for numeral in column.numerals:
                self._columns.setdefault(numeral, []).append(column)
        self.calculations: list[Calculation] = []
        self._index_of: dict[Calculation, int] = {}
        self._lines_with: dict[Numeral, list[int]] = {}
        self._waiting: list[int] = []  # a heap, so that the earliest line is always worked first
        self._queued: set[int] = set()
        self._trial: _Trial | None = None
        self._all_columns = columns

    def choose(self, quantities: Sequence[Quantity]) -> None:
        """The quantities are in the order of the working."""
        for numeral in self.numerals.every():
            numeral.round_to(numeral.place)
        for column in dict.fromkeys(column for columns in self._columns.values() for column in columns):
            self._align(column)
        for system in dict.fromkeys(q.formula.system for q in quantities if isinstance(q.formula, Solved)):
            self._steady(system)
        span = span_of(self.numerals.problem)
        for quantity in quantities:
            formula = quantity.formula
            if formula and formula.by_hand and not isinstance(formula, Solved) and self._is_seen(quantity):
                self._add(Calculation(quantity, formula, self.numerals, span))
        for numeral in self.numerals.every():
            numeral.fixed |= not numeral.users or numeral.users[0].formula is None
            ends_a_line = any(user in self.printed_lines and not user.inline for user in numeral.users)
            numeral.reported = numeral.answer or numeral.named or ends_a_line
        self._settle()

    def _settle(self) -> None:
        while self._waiting:
            index = heappop(self._waiting)  # it stays in `_queued`, so that its own result does not queue it again
            if self._work(self.calculations[index]):
                self._queued.remove(index)
            else:
                heappush(self._waiting, index)

    def attempt(self, line: Calculation, change: Change) -> bool:
        """Make a change for this line's sake, and undo it unless fewer lines then miss."""
        before, short = self.approximate.copy(), self.short_of_figures.copy()
        self._trial = trial = _Trial(change is None, before - {line.quantity})
        self._queue([self._index_of[line]])
        try:
            if change:
                change()
            self._settle()
            gained = (before - self.approximate) & self.printed_lines
            lost = (self.approximate - before) & self.printed_lines
            is_better = len(gained) > len(lost)
        except _TooDear:
            is_better = False
        self._trial = None
        if is_better and self.short_of_figures <= short:
            return True
        self.approximate, self.short_of_figures, self._waiting, self._queued = before, short, [], set()
        for numeral, (place, digits, needed, held) in trial.earlier.items():
            numeral.needed, numeral.held = needed, held
            numeral.round_to(place)
            numeral.spell(digits)
            self.numerals.respelt(numeral)
        for column in self._all_columns:
            column.aligning = False
        return False

    def hold(self, numeral: Numeral, digits: int) -> None:
        """Give it these digits, whatever its own line would make of them."""
        self._remember(numeral)
        numeral.held = True
        numeral.spell(digits)
        self._changed(numeral)

    def shorten(self, numeral: Numeral, place: int) -> None:
        self._remember(numeral)
        numeral.held = False
        numeral.round_to(place)
        self._changed(numeral)

    def stands_alone(self, numeral: Numeral) -> bool:
        """Whether its decimals are its own affair, and not those of a table or a column."""
        return not numeral.table and numeral not in self._columns

    def _remember(self, numeral: Numeral) -> None:
        if self._trial:
            self._trial.earlier.setdefault(numeral, (numeral.place, numeral.digits, numeral.needed, numeral.held))

    def _is_seen(self, quantity: Quantity) -> bool:
        """Whether it has a line, or a result on the page that a reader might work out. A bare copy has neither."""
        if quantity in self.printed_lines:
            return True
        source = quantity.formula.body if isinstance(quantity.formula, Neg) else quantity.formula
        numerals = self.numerals.readings[quantity].numerals
        if isinstance(source, Quantity) and self.numerals.readings[source].numerals == numerals:
            return False
        return any(numeral.visible for numeral in numerals)

    def _add(self, line: Calculation) -> None:
        results = self.numerals.readings[line.quantity].numerals
        for numeral in results:
            if not line.inputs:
                numeral.fixed = True
            if numeral.users[0] is line.quantity:
                numeral.after_table = any(each.table or each.after_table for each in line.inputs)
        if line.outcomes:
            for numeral in {*line.inputs, *results}:
                self._lines_with.setdefault(numeral, []).append(len(self.calculations))
            self._queue([len(self.calculations)])
            self._index_of[line] = len(self.calculations)
            self.calculations.append(line)

    def _queue(self, indices: Iterable[int]) -> None:
        for index in indices:
            if index not in self._queued:
                self._queued.add(index)
                heappush(self._waiting, index)

    def _work(self, line: Calculation) -> bool:
        """Settle the line's result. False if instead a numeral was given a figure, so that it must be worked again."""
        self.approximate.discard(line.quantity)
        self.short_of_figures.discard(line.quantity)
        for outcome in line.outcomes:
            worked = line.worked(outcome)
            if not self._is_exact(line, outcome, worked):
                if outcome.numeral and (place := self._supported_place(line, outcome, worked)) is not None:
                    self.shorten(outcome.numeral, place)
                    return False
                if culprits := self._culprits(line, outcome, worked):
                    self._lengthen(culprits)
                    return False
                self.approximate.add(line.quantity)
                if self._trial and len((self.approximate - self._trial.let_be) & self.printed_lines) > MOST_SPOILT:
                    raise _TooDear
                if any(numeral.extra >= MOST_EXTRA for numeral in line.inputs):
                    self.short_of_figures.add(line.quantity)
            if outcome.numeral and self._may_drift(line, outcome.numeral):
                self._write(outcome.numeral, worked)
        return True

    def _is_exact(self, line: Calculation, outcome: Outcome, worked: float) -> bool:
        if not isfinite(worked):
            return False
        if numeral := outcome.numeral:
            digits = numeral.digits_of(worked)
            if self._may_drift(line, numeral):
                return numeral.may_be(digits)
            return digits == numeral.digits
        miss = abs(worked - self.numerals.shown_at(line.quantity, outcome.rule[0][1]))
        if not outcome.true:
            return not miss or miss <= FLOAT_NOISE * line.largest_term(outcome)
        return miss <= line.unit(outcome) / 2

    def _may_drift(self, line: Calculation, numeral: Numeral) -> bool:
        """Whether this line decides the numeral's last digit. The first line to give a number does."""
        if numeral.exact or numeral.held or numeral.users[0] is not line.quantity:
            return False
        if sum(outcome.numeral is numeral for outcome in line.outcomes) > 1:
            return False  # two terms of one result, which the line may round differently
        if numeral.fixed or (numeral.is_in_thirds and numeral.named and not numeral.table):
            return False
        if numeral.extra > 0 and not numeral.table:
            return True  # a guard figure
        return self.may_round_either_way(numeral)

    def may_round_either_way(self, numeral: Numeral) -> bool:
        """A reported result is correctly rounded, unless it comes from an iteration that does not close exactly."""
        if numeral.table:
            return self.iterated or not numeral.answer
        return self.iterated or not numeral.reported

    def _supported_place(self, line: Calculation, outcome: Outcome, worked: float) -> int | None:
        """Where a result that misses should end, if it has more figures than the numbers of its line support."""
        result = outcome.numeral
        if not result or result.needed or result.extra > 0 or not isfinite(worked) or not self.stands_alone(result):
            return None
        if result.exact:  # 0.39993 is 0.4, whose zeros are not printed
            is_near = abs(worked - result.true) <= MOST_MISS * 10.0**result.usual_place
            ends_in_zero = result.place < 0 and is_whole_at(result.size, result.place + 1)
            return result.place + 1 if is_near and ends_in_zero else None
        if result.reported or not self._may_drift(line, result):
            return None
        doubt = max((abs(slope) * numeral.unit for numeral, slope in line.slopes(outcome).items()), default=0)
        if not result.after_table and doubt < 5 * result.unit:
            return None  # no figure has cancelled, so one more in the line will do
        for place in (result.usual_place + 1, result.usual_place + 2):
            figures = result.figures - (place - result.place)
            may_spare = figures >= FEWEST_FIGURES and place == result.usual_place + 1
            is_small = result.after_table and figures > 1 and 10.0**place < 10 * doubt and place < 0
            if result.place < place <= 0 and (may_spare or is_small) and result.may_end_at(place, worked):
                return place
        return None

    def _write(self, numeral: Numeral, worked: float) -> None:
        digits = numeral.digits_of(worked) if isfinite(worked) else 0
        if not numeral.may_be(digits):
            digits = digits_at(numeral.size, numeral.place)
        if digits != numeral.digits:
            self._remember(numeral)
            numeral.spell(digits)
            self._changed(numeral)

    def _culprits(self, line: Calculation, outcome: Outcome, worked: float) -> list[Numeral]:
        """The numerals to lengthen for a line that misses. None, if it is to stand as approximate."""
        result = outcome.numeral
        tolerance = self._tolerance(line, outcome, worked)
        if not (self._trial and self._trial.lengthens) and abs(worked - outcome.true) <= tolerance:
            return []
        errors = {n: slope * (n.shown - n.true) for n, slope in line.slopes(outcome).items() if n is not result}
        errors = {numeral: error for numeral, error in errors.items() if error}
        if abs(worked - outcome.true) <= tolerance:
            return self._for_last_place(line, outcome, worked, errors)
        open_errors = {n: abs(error) for n, error in errors.items() if _can_grow(n, result, MOST_EXTRA)}
        worst = max(open_errors.values(), default=0)
        if sum(open_errors.values()) < tolerance / 4:  # the miss comes from numerals that cannot grow
            if sum(abs(error) for n, error in errors.items() if not n.table) > tolerance:
                self.short_of_figures.add(line.quantity)
            return []
        return [numeral for numeral, error in open_errors.items() if error >= worst / (3 if line.is_long else 1)]

    def _tolerance(self, line: Calculation, outcome: Outcome, worked: float) -> float:
        """How far an approximate line may miss the true value."""
        result = outcome.numeral
        tolerance = MOST_MISS * line.unit(outcome)
        if not outcome.true:
            tolerance *= ZERO_MISS
        elif result and result.extra > 0:
            tolerance *= 2  # in a figure that is only a guard
        if result and (result.exact or result.users[0] is not line.quantity):
            # It may have been used to find the line's own numbers, and then more figures in those would never end.
            tolerance = max(tolerance, MOST_MISS * 10.0**result.usual_place)
        if abs(worked - outcome.true) <= tolerance:
            return tolerance  # enough, and the terms of the line need not be measured
        largest = line.largest_term(outcome)
        leftover = self.iterated and abs(outcome.true) < LEFTOVER * largest
        return max(tolerance, largest * (ITERATION_NOISE if leftover else FLOAT_NOISE))

    def _for_last_place(
        self, line: Calculation, outcome: Outcome, worked: float, errors: dict[Numeral, float]
    ) -> list[Numeral]:
        """The fewest figures that promise to make the line exact."""
        result = outcome.numeral
        if not self._trial or line.quantity in self._trial.let_be:
            return []
        if not result or line.is_long or line.quantity not in self.printed_lines:
            return []
        if result.is_a_half and not result.table and result.extra < MOST_FOR_LAST_PLACE:
            return [result]  # 68.125, which the least error in the line would tip to 68.12
        slopes = line.slopes(outcome)
        choices = [n for n in errors if not n.table and _can_grow(n, result, MOST_FOR_LAST_PLACE)]
        gains = {n: slopes[n] * (digits_at(n.size, n.place - 1) * n.unit / 10 - n.shown) for n in choices}
        enough = [n for n in choices if self._is_exact(line, outcome, worked + gains[n])]
        if enough:
            return [min(enough, key=_cost)]
        if choices and self._is_exact(line, outcome, worked - sum(errors[n] for n in choices)):
            return [max(choices, key=lambda numeral: abs(errors[numeral]))]
        return []

    def _lengthen(self, numerals: Iterable[Numeral]) -> None:
        """By one figure each. An entry of a table takes the whole table with it."""
        numerals = list(numerals)
        if self._trial and any(numeral.table for numeral in numerals):
            raise _TooDear
        for table in dict.fromkeys(numeral.table for numeral in numerals if numeral.table):
            table.extra += 1
            for entry in self.numerals.tabled[table].values():
                self._round(entry, entry.place - 1)
        for numeral, place in [(numeral, numeral.place - 1) for numeral in numerals if not numeral.table]:
            self._round(numeral, place)

    def _round(self, numeral: Numeral, place: int) -> None:
        if place >= numeral.place:
            return
        self._remember(numeral)
        numeral.needed, numeral.held = True, False
        numeral.round_to(place)
        if (
            not numeral.table
            and not numeral.rounds_to_its_answer(numeral.digits)
            and numeral.extra <= MOST_FOR_LAST_PLACE
        ):
            numeral.round_to(place - 1)
        if self._trial:
            self._trial.figures += 1
            if self._trial.figures > MOST_FOR_ONE_LINE or numeral.extra > MOST_FOR_LAST_PLACE:
                raise _TooDear
        self._changed(numeral)
        for column in self._columns.get(numeral, ()):
            self._align(column)

    def _align(self, column: Column) -> None:
        if not column.aligning:
            column.aligning = True
            while behind := column.behind():
                for numeral, place in behind:
                    self._round(numeral, place)
            column.aligning = False

    def _changed(self, numeral: Numeral) -> None:
        self.numerals.respelt(numeral)
        self._queue(self._lines_with.get(numeral, ()))

    def _steady(self, system: System) -> None:
        """Its solution is stated, not worked. Its coefficients get the digits that a spreadsheet needs."""
        readings = self.numerals.readings
        exact = system.estimate(self.numerals.true_at)
        allowed = max(map(abs, exact)) * 10.0**-self.numerals.problem.options.precision
        entries = dict.fromkeys(n for entry in system.entries for q in entry.leaves() for n in readings[q].numerals)
        for _ in range(MOST_FOR_SYSTEM):
            with suppress(ZeroDivisionError):
                found = system.estimate(lambda quantity, x: self.numerals.shown_at(quantity, x))
                if all(abs(a - b) <= allowed for a, b in zip(found, exact, strict=True)):
                    return
            self._lengthen(n for n in entries if n.shown != n.true and _can_grow(n, None, MOST_FOR_SYSTEM))


def _can_grow(numeral: Numeral, result: Numeral | None, most: int) -> bool:
    if not numeral.table:
        return numeral.extra < most
    in_one_table = result is not None and result.table is numeral.table  # more decimals would go to both sides
    return not in_one_table and not numeral.table.settled and numeral.extra < MOST_IN_TABLE


def _cost(numeral: Numeral) -> tuple[bool, int, bool]:
    """A datum has no line of its own to satisfy, so it is the cheapest to lengthen. An answer is the dearest."""
    return numeral.users[0].formula is not None, numeral.extra, numeral.answer
