"""Mend the lines that still miss their last place, each by the first of several small changes that pays.

No change takes a number more than a unit of its last place from the truth. A line that none mends is marked with ≈.
"""

from collections.abc import Iterator
from functools import partial
from math import isfinite

from solutionbook.trace.rounding.choice import FEWEST_FIGURES, Change, DigitChooser
from solutionbook.trace.rounding.lines import Calculation, Outcome
from solutionbook.trace.rounding.numerals import Numeral


def mend_last_places(chooser: DigitChooser) -> None:
    lines = [line for line in chooser.calculations if line.quantity in chooser.printed_lines]
    mender = _Mender(chooser, {outcome.numeral for line in lines for outcome in line.outcomes})
    for line in lines:
        if line.quantity in chooser.approximate and line.quantity.value:
            mender.mend(line)


class _Mender:
    def __init__(self, chooser: DigitChooser, results: set[Numeral | None]) -> None:
        """`results` are the numerals that printed lines give."""
        self.chooser, self._results = chooser, results

    def mend(self, line: Calculation) -> None:
        for change in self._changes(line):
            if self.chooser.attempt(line, change):
                return

    def _changes(self, line: Calculation) -> Iterator[Change]:
        """After a table, more figures would be false precision, so they are tried last."""
        after_table = any(numeral.table or numeral.after_table for numeral in line.inputs)
        if not after_table:
            yield None
        for outcome in line.outcomes:
            result, worked = outcome.numeral, line.worked(outcome)
            if result and isfinite(worked) and result.digits_of(worked) != result.digits:
                yield from self._other_digits(line, outcome, result, worked)
                break
        if after_table:
            yield None

    def _other_digits(self, line: Calculation, outcome: Outcome, result: Numeral, worked: float) -> Iterator[Change]:
        chooser = self.chooser
        may_shorten = not result.exact and chooser.stands_alone(result) and result.may_end_at(result.place + 1, worked)
        if may_shorten and result.extra > 0:
            yield partial(chooser.shorten, result, result.place + 1)
        is_free = _is_free(result) and (result.extra > 0 or chooser.may_round_either_way(result))
        if is_free and not result.held and result.may_be(result.digits_of(worked)):
            yield partial(chooser.hold, result, result.digits_of(worked))
        if not line.is_long:
            yield from self._other_inputs(line, outcome, result, worked)
        can_spare = result.extra == 0 and result.figures > FEWEST_FIGURES and result.place < 0
        if may_shorten and can_spare and not result.reported:
            yield partial(chooser.shorten, result, result.place + 1)

    def _other_inputs(self, line: Calculation, outcome: Outcome, result: Numeral, worked: float) -> Iterator[Change]:
        """Round the other way a number that no line gives, such as the limit of an iteration."""
        for numeral, slope in line.slopes(outcome).items():
            if numeral in self._results or numeral.held or not numeral.table or not _is_free(numeral):
                continue
            if not self.chooser.may_round_either_way(numeral):
                continue
            step = 1 if numeral.shown < numeral.true else -1
            moved = worked + slope * step * numeral.unit
            if numeral.may_be(numeral.digits + step) and result.may_be(result.digits_of(moved)):
                yield partial(self.chooser.hold, numeral, numeral.digits + step)


def _is_free(numeral: Numeral) -> bool:
    """Whether it may be rounded either way."""
    return not (numeral.exact or numeral.fixed or numeral.is_in_thirds)
