"""How finely an iteration table works: its tolerance, its decimals, and the letters that stand outside it."""

from collections.abc import Iterable
from fractions import Fraction
from math import floor, log10

from solutionbook.algebra import ONE, ZERO, Value, total
from solutionbook.algebra.polynomial import Letters
from solutionbook.algebra.value import Denominator
from solutionbook.problem.dimension import MOMENT
from solutionbook.problem.model import Problem
from solutionbook.trace import Inline, Part, Quantity, Rounding, given
from solutionbook.trace.printing.numbers import decimal_terms

Unit = tuple[Letters, Denominator]  # what a coefficient multiplies: 1, wL², PL
MOST_DECIMALS = 9  # beyond the problem's precision


def coefficients_of(value: Value) -> dict[Unit, float]:
    return {(letters, value.denominator): float(size) for (letters, _), size in decimal_terms(value.terms).items()}


def value_of(unit: Unit) -> Value:
    return Value.from_terms({(unit[0], 1): Fraction(1)}, unit[1])


def inexact(value: Value) -> Value:
    """An iteration runs in decimals, since exact fractions grow with every cycle."""
    return Value.from_terms(value.terms, value.denominator, exact=False) if value.exact else value


def round_down(size: float) -> Fraction:
    """To 1, 2 or 5 times a power of ten."""
    power = Fraction(10) ** _place(size)
    return next((power * step for step in (5, 2) if power * step <= size * (1 + 1e-9)), power)


def _place(size: float) -> int:
    return floor(log10(size) + 1e-9)


def settled_rounding(problem: Problem, moments: Iterable[Value]) -> Rounding:
    """One number of decimals for these results of an iteration, which gives the largest the problem's precision.

    One that begins with 1 has a figure more, as in the tables.
    """
    sizes = [abs(size) for moment in moments for size in coefficients_of(moment).values()]
    return Rounding(decimals=max(problem.options.precision - 1 - _place(max(sizes, default=2) / 2), 0), settled=True)


class TableScale:
    def __init__(
        self,
        problem: Problem,
        moments: Iterable[Value],
        share: float,
        exact: bool = False,
        iterated: bool = True,
        last_places: float | None = None,
    ) -> None:
        """The default tolerance is `share` of the largest moment, and at most `last_places` units of its last figure.

        An `exact` table closes without a remainder. In letters it keeps its fractions.
        """
        self.problem = problem
        self.largest: dict[Unit, float] = {}
        for moment in moments:
            for unit, size in coefficients_of(moment).items():
                self.largest[unit] = max(self.largest.get(unit, 0), abs(size))
        self.tolerances = {unit: self._tolerance(size, share, last_places) for unit, size in self.largest.items()}
        self.rounding = Rounding()
        self.factor = ONE
        if exact and problem.symbols:
            return
        converging = iterated and not exact
        self.rounding = Rounding(decimals=self._decimals(converging), settled=converging)
        if len(self.largest) == 1:
            self.factor = value_of(next(iter(self.largest)))

    def _tolerance(self, largest: float, share: float, last_places: float | None) -> Fraction:
        if asked := self.problem.options.tolerance:
            return max(decimal_terms(asked.resolved().terms).values())
        if last_places is None:
            return round_down(share * largest)
        # A largest moment that begins with 1 has one more figure, so that 100 is worked as finely as 99.
        last_place = 10.0 ** (_place(largest / 2) + 1 - self.problem.options.precision)
        return round_down(min(share * largest, last_places * last_place))

    def _decimals(self, to_tolerance: bool) -> int:
        """The largest moment has the problem's precision, and an entry as small as the tolerance still shows."""
        wanted = [self.problem.options.precision - 1 - _place(size) for size in self.largest.values()]
        most = max(wanted, default=0) + MOST_DECIMALS
        if to_tolerance and not self.problem.options.cycles:
            wanted += [-_place(2 * float(tolerance)) for tolerance in self.tolerances.values()]
        return max(min(max(wanted, default=0), most), 0)

    def in_last_places(self, moment: Value) -> float:
        """Its size in units of the table's last decimal."""
        return max(map(abs, coefficients_of(moment).values()), default=0) * 10.0 ** (self.rounding.decimals or 0)

    @property
    def tolerance(self) -> Quantity:
        return given(None, inexact(total(value_of(unit) * size for unit, size in self.tolerances.items())), MOMENT)

    def is_small(self, moment: Value) -> bool:
        least = min(self.tolerances.values(), default=0)
        return all(abs(size) < self.tolerances.get(unit, least) for unit, size in coefficients_of(moment).items())

    def copy(self, moment: Quantity) -> Quantity:
        """A moment from an earlier step, to the table's decimals."""
        return Quantity(moment.value, moment, moment.symbol, MOMENT, rounding=self.rounding)

    def cell(self, moment: Quantity) -> Inline:
        if not moment.value:
            return ZERO
        return moment if self.factor == ONE else moment.scaled(1 / self.factor)

    def unit(self) -> tuple[Part, ...]:
        """For a caption: ` (kN·m)` or ` (in units of wL²)`."""
        if self.factor != ONE:
            return " (in units of ", self.factor, ")"
        lettered = self.problem.symbols or any(letters for letters, _ in self.largest)
        return () if lettered else (f" ({self.problem.units.label(MOMENT)})",)
