"""The forces in the rib, from the part to the left of a section: the loads on it, and what acts at its springing."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import pairwise

from solutionbook.algebra import ZERO, Value, calculus
from solutionbook.methods.arches.axis import Axis, Parabola, Point, Station
from solutionbook.problem.dimension import FORCE, INTENSITY, LENGTH, MOMENT, NUMBER, Dimension
from solutionbook.problem.loads import Distributed, Force, NodeLoad, PointLoad, Resultant, SpreadLoad
from solutionbook.records import record
from solutionbook.trace import Equation, Expr, Inline, Letter, Line, Quantity, add, derived, expr, given, times


class Loading:
    """Loads by their horizontal distance from the left springing.

    The sums are of those to the left of `reach`. With `closed`, a load at `reach` itself is among them.
    """

    def __init__(self, axis: Axis, loads: Iterable[Force]) -> None:
        self.axis = axis
        self.loads = [self._on_the_span(load) for load in loads]
        self.points = [load for load in self.loads if isinstance(load, PointLoad)]
        self._heights = {load: axis.station(load.at).y for load in self.points if load.direction.x}

    @cached_property
    def cuts(self) -> list[Value]:
        """The ends of the stretches over which the loading is one formula."""
        places = {ZERO, self.axis.span.value, *(at for load in self.loads for at in load.positions)}
        return sorted(places, key=self.axis.problem.number)

    def write_heights(self) -> None:
        """A sideways load needs the height of the axis where it acts."""
        for load, height in self._heights.items():
            if height.formula:
                lead = "The load at ", Letter("x"), " = ", given(None, load.at, LENGTH), " acts at the height"
                self.axis.work.add(Line(height, lead, in_letters=False))

    def moments(self, x: Quantity, y: Expr, reach: Value, closed: bool) -> list[Expr]:
        """About the point (x, y), with clockwise positive, so that each adds to the sagging moment there."""
        terms: list[Expr] = []
        for load in self._before(reach, closed):
            if isinstance(load, PointLoad):
                terms += self._moments_of_point(load, x, y)
            elif self._ends_before(load, reach):
                terms += [self._upward(load, _size(each) * _arm(x, each.at)) for each in load.resultants()]
            else:
                terms += [self._upward(load, term) for term in _integrated(load, x, 2)]
        return [term for term in terms if term.value]

    def upward(self, x: Quantity, reach: Value, closed: bool) -> list[Expr]:
        terms: list[Expr] = []
        for load in self._before(reach, closed):
            if isinstance(load, PointLoad):
                terms.append(self._upward(load, self._size(load)))
            elif self._ends_before(load, reach):
                terms += [self._upward(load, _size(each)) for each in load.resultants()]
            else:
                terms += [self._upward(load, term) for term in _integrated(load, x, 1)]
        return [term for term in terms if term.value]

    def rightward(self, reach: Value, closed: bool) -> list[Expr]:
        points = (load for load in self._before(reach, closed) if isinstance(load, PointLoad) and load.direction.x)
        return [self._times(load.direction.x, self._size(load)) for load in points]

    def _moments_of_point(self, load: PointLoad, x: Quantity, y: Expr) -> Iterator[Expr]:
        size = self._size(load)
        if load.couple:
            yield -self._times(load.direction.z, size)
            return
        yield self._upward(load, size * _arm(x, load.at))
        if load.direction.x:
            height = self._heights[load]
            yield -self._times(load.direction.x, size * (y - height if height.value else y))

    def _before(self, reach: Value, closed: bool) -> Iterator[PointLoad | Distributed]:
        for load in self.loads:
            side = self.axis.work.sign(reach - load.positions[0])
            if side > 0 or (side == 0 and closed):
                yield load

    def _ends_before(self, load: Distributed, reach: Value) -> bool:
        return self.axis.work.sign(reach - load.stop) >= 0

    def _size(self, load: PointLoad) -> Quantity:
        return given(None, load.size, MOMENT if load.couple else FORCE)

    def _upward(self, load: PointLoad | Distributed, size: Expr) -> Expr:
        return self._times(load.direction.y, size)

    def _times(self, cosine: Value, size: Expr) -> Expr:
        return times(cosine, size, self.axis.problem.number(cosine))

    def _on_the_span(self, load: Force) -> PointLoad | Distributed:
        if not isinstance(load, NodeLoad):
            return load
        at = self.axis.problem.nodes[load.node].x - self.axis.origin.x
        return PointLoad(self.axis.rib.name, at, load.size, load.direction, load.couple)


def _arm(x: Quantity, start: Value) -> Expr:
    if x.formula is None and not calculus.varies(x.value):
        return given(None, x.value - start, LENGTH)
    return x - given(None, start, LENGTH) if start else x


def _size(resultant: Resultant) -> Expr:
    if resultant.base is None:
        return given(None, resultant.height, FORCE)
    return given(None, resultant.height, INTENSITY) * given(None, resultant.base, LENGTH) / resultant.divisor


def _integrated(load: Distributed, x: Quantity, order: int) -> Iterator[Expr]:
    """From its start as far as x, term by term: once for its force, and twice for its moment about x."""
    sizes = [load.sizes[0], load.slope] if isinstance(load, SpreadLoad) else load.from_edge(start=True)
    for power, size in enumerate(sizes):
        divisor = (power + 1) * (power + 2) if order == 2 else power + 1
        if size:
            yield given(None, size) * _arm(x, load.start) ** (power + order) / divisor


@record(eq=False)
class Stretch:
    """The forces between two cuts. The bending moment is `bending`, less `beyond` times the height y."""

    start: Value
    stop: Value
    bending: Quantity  # a polynomial in x. On a parabola it is the whole moment
    beyond: Expr
    upward: Quantity  # the resultant of the forces on the left part, as a polynomial in x
    rightward: Expr

    def moment(self, point: Point) -> Expr:
        bending = point.at(self.bending) if self.bending.value else expr(0)
        return bending - self.beyond * point.y

    def axial(self, point: Point) -> Expr:
        """Tension is positive."""
        return -self._upward(point) * point.sine - self.rightward * point.cosine

    def shear(self, point: Point) -> Expr:
        return self._upward(point) * point.cosine - self.rightward * point.sine

    @property
    def limits(self) -> Inline:
        return given(None, self.start), " ≤ ", Letter("x"), " ≤ ", given(None, self.stop), ":"

    def _upward(self, point: Point) -> Expr:
        return point.at(self.upward) if self.upward.value else expr(0)


@record(eq=False)
class Forces:
    """A loading, with what acts on the rib at the left springing. What is absent there is the constant zero."""

    loading: Loading
    upward: Expr
    rightward: Expr
    sagging: Expr

    def moment(self, station: Station, closed: bool = False) -> Expr:
        x, reach = station.x, station.x.value
        y = station.y if self.rightward.value or self.loading.rightward(reach, closed) else expr(0)
        loads = self.loading.moments(x, y, reach, closed or not reach)
        return add(term for term in (self.sagging, self.upward * x, *loads, -self.rightward * y) if term.value)

    def upward_at(self, x: Quantity, closed: bool) -> Expr:
        return add([self.upward, *self.loading.upward(x, x.value, closed)])

    def rightward_at(self, x: Value, closed: bool) -> Expr:
        return add([self.rightward, *self.loading.rightward(x, closed)])

    def stretches(
        self, name: str, symbol: Letter, meaning: str, shear: Letter | None = None, per: Dimension = NUMBER
    ) -> list[Stretch]:
        """Write the moment in each stretch as a function of x. With `shear` as its symbol, the upward force follows.

        `per` is what a unit load measures.
        """
        axis, found = self.loading.axis, []
        for number, (start, stop) in enumerate(pairwise(self.loading.cuts), 1):
            rightward = self.rightward_at(start, True)
            rightward = rightward if rightward.value else expr(0)
            beyond = expr(0) if isinstance(axis, Parabola) else rightward
            words = f"{'the terms without y of ' if beyond.value else ''}{meaning}, in stretch {number}"
            bending = axis.work.define(f"{name}_{number}", self._bending(start), MOMENT / per, words, symbol=symbol)
            upward = add([self.upward, *self.loading.upward(axis.variable, start, True)])
            found.append(Stretch(start, stop, bending, beyond, derived(upward, shear, FORCE / per), rightward))
            _write(axis, found[-1], symbol)
        if shear:
            axis.work.state("The upward sum of the same forces:")
            axis.work.add(*(Line(each.upward, each.limits, in_letters=False) for each in found))
        return found

    def _bending(self, start: Value) -> Expr:
        """On a circle, y is no polynomial, and its terms are left out."""
        axis = self.loading.axis
        x, y = axis.variable, axis.y if isinstance(axis, Parabola) else expr(0)
        terms = (self.sagging, self.upward * x, *self.loading.moments(x, y, start, True), -self.rightward * y)
        return add(term for term in terms if term.value)


def _write(axis: Axis, stretch: Stretch, symbol: Letter) -> None:
    if not stretch.beyond.value:
        axis.work.add(Line(stretch.bending, stretch.limits, in_letters=False))
        return
    assert stretch.bending.formula
    thrust = stretch.beyond * Letter("y")
    tidied = (stretch.bending - thrust,) if len(stretch.bending.formula.summands) > 1 else ()
    axis.work.add(Equation(symbol, stretch.bending.formula - thrust, stretch.limits, also=tidied))
