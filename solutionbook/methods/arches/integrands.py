"""What is integrated along an arch: products of functions that may change their formula at each cut."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise

from solutionbook.algebra import ZERO, Value, calculus
from solutionbook.methods.arches.axis import Axis, Point
from solutionbook.methods.arches.forces import Stretch
from solutionbook.records import record
from solutionbook.trace import Expr, Letter, expr
from solutionbook.trace.tree import multiply


@record(eq=False)
class Field:
    """A function along the rib."""

    symbol: Letter
    at: Callable[[Point, Value], Expr]  # at a point of the stretch that starts at this x
    cuts: Sequence[Value] = ()
    parity: int = 0  # on a level arch: 1 if it is symmetric about the crown, −1 if antisymmetric, and otherwise 0


UNITY = Field(Letter("1"), lambda *_: expr(1), parity=1)


@record(eq=False)
class Product:
    """An integrand. With no factors, its integral is a length."""

    factors: tuple[Field, ...]
    over_x: bool = False  # as where I = Ic·sec θ, which turns ds/I into dx/Ic

    @property
    def in_letters(self) -> Expr:
        return self.of([field.symbol for field in self.factors])

    @property
    def parity(self) -> int:
        parity = 1
        for field in self.factors:
            parity *= field.parity
        return parity

    def of(self, values: Sequence[Expr]) -> Expr:
        """The product of its factors' values."""
        if len(self.factors) == 2 and self.factors[0] is self.factors[1]:
            return values[0] ** 2
        return multiply(values)


def fields_of(axis: Axis, stretches: Sequence[Stretch], moment: Letter, axial: Letter) -> tuple[Field, Field]:
    """The bending moment and the axial force of a loading."""
    number, cuts = axis.problem.number, [stretch.start for stretch in stretches]

    def holding(start: Value) -> Stretch:
        return next(each for each in reversed(stretches) if each.start == start or number(each.start) < number(start))

    parity = int(_is_symmetric(axis, stretches))
    return (
        Field(moment, lambda point, start: holding(start).moment(point), cuts, parity),
        Field(axial, lambda point, start: holding(start).axial(point), cuts, parity),
    )


def _is_symmetric(axis: Axis, stretches: Sequence[Stretch]) -> bool:
    span, mirrored = axis.span.value, axis.span.value - axis.problem.x
    return axis.level and all(
        first.start == span - second.stop
        and first.rightward.value == second.rightward.value
        and first.bending.value == calculus.at(second.bending.value, mirrored)
        for first, second in zip(stretches, reversed(stretches), strict=True)
    )


def ranges_of(axis: Axis, products: Iterable[Product], half: bool) -> list[tuple[Value, Value]]:
    """The stretches over which every factor has one formula, of the whole span or of its left half."""
    number, stop = axis.problem.number, axis.span.value / (2 if half else 1)
    inner = {cut for product in products for field in product.factors for cut in field.cuts if cut and cut != stop}
    return list(pairwise([ZERO, *sorted((cut for cut in inner if number(cut) < number(stop)), key=number), stop]))
