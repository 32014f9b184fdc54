"""What an iteration reaches once its further cycles are too small to print."""

from collections.abc import Iterable
from fractions import Fraction

from solutionbook.algebra import Value
from solutionbook.methods.shared.iteration.table_scale import inexact
from solutionbook.problem.dimension import MOMENT
from solutionbook.problem.model import Problem
from solutionbook.records import record
from solutionbook.trace import Expr, Quantity, Rounding
from solutionbook.trace.tree import Lookup

LARGEST_DENOMINATOR = 1000  # of a fraction that is worth writing in place of a decimal
COINCIDENCE = Fraction(1, 10**15)


@record(eq=False)
class Converged(Expr):
    """The value of a formula that sums an endless iteration. A reader reaches it by going on, and not by one line."""

    formula: Expr
    as_fraction: bool = False
    by_hand = False

    @property
    def children(self) -> tuple[Expr, ...]:
        return tuple(self.formula.leaves())

    def evaluate(self) -> Value:
        value = self.formula.value
        return _nearest_fraction(value) if self.as_fraction else inexact(value)

    def estimate(self, lookup: Lookup, x: float) -> float:
        return self.formula.estimate(lookup, x)


def at_the_limit(formula: Expr, rounding: Rounding | None = None) -> Quantity:
    """A nameless moment that the iteration tends to."""
    converged = Converged(formula)
    return Quantity(converged.value, converged, dimension=MOMENT, rounding=rounding or Rounding())


def are_fractions(problem: Problem, limits: Iterable[Value]) -> bool:
    """Whether these limits are to be written as fractions: in a problem in letters, where all are simple ones."""
    return bool(problem.symbols) and all(map(_is_simple_fraction, limits))


def _is_simple_fraction(value: Value) -> bool:
    sizes = inexact(value).terms.values()
    return all(abs(size.limit_denominator(LARGEST_DENOMINATOR) - size) < COINCIDENCE * abs(size) for size in sizes)


def _nearest_fraction(value: Value) -> Value:
    terms = {key: size.limit_denominator(LARGEST_DENOMINATOR) for key, size in inexact(value).terms.items()}
    return Value.from_terms(terms, value.denominator)
