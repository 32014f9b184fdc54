"""The slip of an EI or an EA that is out by a power of ten, as when GPa and mm⁴ are turned into kN and m wrongly."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from math import isclose

from solutionbook.algebra.value import Known
from solutionbook.marking.answers import main_rigidity
from solutionbook.marking.rework import Graph
from solutionbook.problem.dimension import RIGIDITY
from solutionbook.trace import Expr, Quantity
from solutionbook.trace.usual_slips import UsualSlip

POWERS_OF_TEN = [sign * power for power in (3, 6, 1, 2, 4, 9, 5, 7, 8, 12) for sign in (1, -1)]
COMMONEST = POWERS_OF_TEN[:8]


class NumericRigidity:
    """Where the question gives the rigidity no number, there is no such slip and all of this is empty."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph

    def slip(self, power: int) -> UsualSlip:
        """The rigidity taken as this power of ten times its value."""
        label, _ = main_rigidity(self.graph.problem)
        factor, way = f"{10 ** abs(power):,}", "large" if power > 0 else "small"
        hint = f"Your {label} seems to be {factor} times too {way}. Check the units and the powers of ten in it."
        return UsualSlip(hint, self._times(Fraction(10) ** power))

    @cached_property
    def movements(self) -> set[Quantity]:
        """The quantities that vary inversely as the rigidity."""
        return {quantity for quantity, ratio in self._ratios.items() if isclose(ratio, 0.1, rel_tol=1e-6)}

    def slips_behind(self, quantity: Quantity) -> Iterator[UsualSlip]:
        """For a quantity that depends on the rigidity in some other way, as a moment from a settlement does."""
        if not isclose(self._ratios.get(quantity, 1), 1, rel_tol=1e-6) and quantity not in self.movements:
            yield from map(self.slip, COMMONEST)

    @cached_property
    def _ratios(self) -> dict[Quantity, float]:
        """What each quantity is multiplied by when the rigidity is ten times as large."""
        graph, formulas = self.graph, self._times(Fraction(10))
        changes = graph.rework(graph.order, {}, formulas) if formulas else {}
        return {q: reading[0][-1] / true for q, reading in changes.items() if (true := graph.true(q)[0][-1])}

    def _times(self, factor: Fraction) -> dict[Quantity, Expr]:
        return {datum: Quantity(datum.value * factor**power) for datum, power in self._data.items()}

    @cached_property
    def _data(self) -> dict[Quantity, int]:
        """The given numbers that hold the rigidity, each with its power."""
        found = {}
        for datum in (quantity for quantity in self.graph.order if quantity.formula is None):
            if len(datum.value.terms) != 1:
                continue
            ((letters, _),) = datum.value.terms
            if power := sum(power for name, power in letters if isinstance(name, Known)):
                found[datum] = power
            elif datum.dimension == RIGIDITY and not letters:
                found[datum] = 1
        return found
