"""The terms of the strain energy: each segment under one kind of force, each bar and each spring."""

from solutionbook.algebra.calculus import coefficients
from solutionbook.mechanics.sections import AXIAL, Effect, Segment
from solutionbook.methods.forces.least_work.expressions import Linear
from solutionbook.methods.shared.writing.integrals import expanded_integral
from solutionbook.records import record
from solutionbook.trace import (
    Brackets,
    Equation,
    Expr,
    Inline,
    Integral,
    Letter,
    Quantity,
    Sigma,
    Term,
    expr,
)
from solutionbook.trace.tree import Div


@record
class Kind:
    """One term of the strain energy: bending, twisting or stretching of members, or bars, or springs."""

    words: str
    force: Letter
    rigidity: Letter
    effect: Effect | None = None

    @property
    def source(self) -> str:
        if not self.effect:
            return f"the {self.words}"
        if self.effect.bending:
            return "bending"
        return "axial strain" if self.effect == AXIAL else "twisting"

    def summed(self, top: Expr, below: int = 1, rate: Term = 1) -> Expr:
        term = (top * Letter("L") if self is BARS else top) / (below * self.rigidity) * rate
        return Sigma(Integral(term) if self.effect else term)


BARS = Kind("bars", Letter("N"), Letter("EA"))
SPRINGS = Kind("springs", Letter("R"), Letter("k"))


@record(eq=False)
class EnergyTerm:
    """A segment under one kind of force, a bar or a spring."""

    kind: Kind
    name: str
    label: Inline
    force: Linear
    rigidity: Quantity | None  # None: it does not deform, and stores nothing
    length: Quantity | None = None
    segment: Segment | None = None
    place: str = ""  # a bar's name as it is printed

    @property
    def lead(self) -> Inline:
        return (*self.label, ":") if isinstance(self.label, tuple) else (self.label, ":")

    def work_in_full(self, force: Quantity, slope: Quantity, lead: Inline) -> tuple[list[Equation], Expr]:
        """`work_of`, with its integral multiplied out and integrated on a line of its own."""
        term = self.work_of(Brackets(force), Brackets(slope))
        if not self.segment or not isinstance(term, Div) or not isinstance(term.top, Integral):
            return [], self.work_of(force, slope)
        working, value = expanded_integral(term.top, self.segment.structure.problem.x, lead)
        return [working], value / term.bottom

    def work_of(self, force: Expr, slope: Expr) -> Expr:
        """Its term of a derivative of the energy."""
        assert self.rigidity
        if not self.length:
            return force * slope / self.rigidity
        if any(len(coefficients(size.value)) > 1 for size in (self.force.constant, *self.force.slopes.values())):
            return Integral(force * slope, expr(0), self.length) / self.rigidity
        return force * slope * self.length / self.rigidity
