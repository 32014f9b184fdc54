"""The numerals that stand in one column of a table, and so should have one number of decimals."""

from collections.abc import Iterator, Sequence

from solutionbook.algebra import Value
from solutionbook.trace.blocks import Inline, Table
from solutionbook.trace.printing.columns import number_columns
from solutionbook.trace.printing.numbers import shortest_place
from solutionbook.trace.rounding.numerals import Numeral, Numerals
from solutionbook.trace.tree import Quantity

MOST_EXTRA = 2  # figures that the largest entry may take, beyond the problem's precision, to match a smaller one


class Column:
    def __init__(self, numerals: Sequence[Numeral]) -> None:
        self.numerals = numerals
        self.aligning = False
        self._largest = max(numeral.usual_place for numeral in numerals)

    def shorten_small_entries(self) -> None:
        """Beside 120.51 a person writes 3.20, and does not write 120.512 for the sake of 3.199."""
        for numeral in self.numerals:
            far_smaller = self._largest - numeral.usual_place in (2, 3)
            if far_smaller and numeral.place == numeral.usual_place and numeral.figures > 3:
                numeral.place += 1

    def behind(self) -> list[tuple[Numeral, int]]:
        """The rounded entries that have too few decimals, each with the place that it should end at."""
        rounded = [numeral for numeral in self.numerals if not numeral.exact]
        if not rounded:
            return []
        finest = max(numeral.usual_place for numeral in rounded) - MOST_EXTRA
        places = [shortest_place(n.digits, n.place) if n.exact else n.place for n in self.numerals]
        target = min((place for place in places if place >= finest), default=finest)
        return [(numeral, target) for numeral in rounded if numeral.place > target]


def columns_of(table: Table, numerals: Numerals) -> Iterator[Column]:
    for cells in number_columns(table).values():
        found = [numeral for cell in cells.values() for numeral in _numerals_in(cell, numerals) if not numeral.table]
        if len(set(found)) > 1:
            yield Column(list(dict.fromkeys(found)))


def _numerals_in(cell: Inline, numerals: Numerals) -> Sequence[Numeral]:
    if isinstance(cell, Quantity):
        return numerals.readings[cell].numerals
    return numerals.of_value(cell) if isinstance(cell, Value) else []
