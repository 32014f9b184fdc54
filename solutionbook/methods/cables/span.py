"""The loads on a cable's span, and the formulas of statics for all that lies to the left of a section.

Positions are the structure's own x, and loads are positive downward.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from string import ascii_uppercase

from solutionbook.algebra import ZERO, Value, total
from solutionbook.algebra.calculus import varies
from solutionbook.mechanics.curves.hanging import Bay, Hanging
from solutionbook.problem.cable import cable_of, supports_of
from solutionbook.problem.dimension import FORCE, INTENSITY, LENGTH
from solutionbook.problem.loads import Distributed, NodeLoad, PointLoad, SpreadLoad
from solutionbook.problem.model import Problem
from solutionbook.problem.quantities import end_label, end_name
from solutionbook.records import record
from solutionbook.trace import Brackets, Expr, Letter, Quantity, add, expr, given
from solutionbook.trace.printing.numbers import floats

RISE = Letter("Δy")  # how far the supports differ in level
Place = Value | Quantity  # a datum, or a position that the working has found


@record
class Spread:
    start: Value
    stop: Value
    coefficients: Sequence[Expr]  # of the distance from its start, from the constant term up
    resultants: Sequence[tuple[Expr, Value]]  # each with its position


@record
class Piece:
    """A part of the span within which no load begins or ends."""

    start: Value
    stop: Value
    ends: tuple[str, str]  # the names of those points
    intensity: Value  # as a function of x

    @property
    def name(self) -> str:
        return end_name(*self.ends)

    @property
    def label(self) -> str:
        return end_label(*self.ends)


class Span:
    def __init__(self, problem: Problem, points: Sequence[tuple[Expr, Value]], spreads: Sequence[Spread]) -> None:
        self.problem, self.cable = problem, cable_of(problem)
        self.points, self.spreads = points, spreads
        self.left, self.right = supports_of(problem)
        self.length = given("L", self.right.x - self.left.x, LENGTH)
        self.middle = (self.left.x + self.right.x) / 2

    @cached_property
    def uniform(self) -> Expr | None:
        """The load, where it is the same over the whole span and there is no other."""
        if len(self.pieces) > 1 or not self.spreads or any(len(each.coefficients) > 1 for each in self.spreads):
            return None
        if len(self.spreads) > 1:
            return Brackets(add(each.coefficients[0] for each in self.spreads))
        return self.spreads[0].coefficients[0]

    @cached_property
    def pieces(self) -> list[Piece]:
        edges = (edge for spread in self.spreads for edge in (spread.start, spread.stop))
        stations = sorted({self.left.x, self.right.x, *edges, *(at for _, at in self.points)}, key=self.problem.number)
        spare = [
            name
            for name in ascii_uppercase[2:]
            if name not in (*self.problem.nodes, *self.problem.symbols, *"HILMORTV")
        ]
        if len(stations) - 2 > len(spare):
            spare = [f"P{number}" for number in range(1, len(stations))]
        names = [self.cable.left, *spare[: len(stations) - 2], self.cable.right]
        return [
            Piece(start, stop, ends, self._intensity(start))
            for (start, stop), ends in zip(pairwise(stations), pairwise(names), strict=True)
        ]

    def piece_at(self, x: Value, after: bool = False) -> Piece:
        """At the junction of two, the left one unless `after`."""
        for piece in self.pieces[:-1]:
            if self._is_before(x, piece.stop) and not (after and x == piece.stop):
                return piece
        return self.pieces[-1]

    def has_point_load(self, x: Value) -> bool:
        return bool(total(force.value for force, at in self.points if at == x))

    def distance(self, place: Place, origin: Value) -> Expr:
        if isinstance(place, Value):
            return given(None, place - origin, LENGTH) if place != origin else expr(0)
        return Brackets(place - given(None, origin, LENGTH)) if origin else place

    def loads_left(self, place: Place, piece: Piece) -> Expr:
        terms = [force for force, _ in self._passed(piece)]
        for spread in self._covering(piece.start):
            reach = self.distance(place, spread.start)
            terms += [size * _power(reach, n) / n for n, size in enumerate(spread.coefficients, 1)]
        return add(terms)

    def moment_left(self, place: Place, piece: Piece) -> Expr:
        """Of the loads to the left of the section, about it."""
        terms = [force * self.distance(place, at) for force, at in self._passed(piece)]
        for spread in self._covering(piece.start):
            reach = self.distance(place, spread.start)
            terms += [size * _power(reach, n) / (n * (n - 1)) for n, size in enumerate(spread.coefficients, 2)]
        return add(terms)

    @property
    def resultants(self) -> list[tuple[Expr, Value]]:
        return [*self.points, *(each for spread in self.spreads for each in spread.resultants)]

    @cached_property
    def variable(self) -> Quantity:
        return given(None, self.problem.x)

    @cached_property
    def hanging(self) -> Hanging:
        number, sample = self.problem.number, self.problem.sample
        reaction = total(force.value * (self.right.x - at) for force, at in self.resultants) / self.length.value
        bays = []
        for piece in self.pieces:
            moment = reaction * (self.problem.x - self.left.x) - self.moment_left(self.variable, piece).value
            bays.append(Bay(number(piece.start), number(piece.stop), floats(moment, sample)))
        left, right = (complex(number(point.x), number(point.y)) for point in (self.left, self.right))
        return Hanging(left, right, bays)

    def _is_before(self, first: Value, second: Value) -> bool:
        return first == second or self.problem.number(second - first) > 0

    def _passed(self, piece: Piece) -> list[tuple[Expr, Value]]:
        """The forces that lie wholly to the left of this piece."""
        ended = [spread for spread in self.spreads if self._is_before(spread.stop, piece.start)]
        points = [(force, at) for force, at in self.points if self._is_before(at, piece.start)]
        return [*points, *(each for spread in ended for each in spread.resultants)]

    def _covering(self, start: Value) -> list[Spread]:
        return [s for s in self.spreads if self._is_before(s.start, start) and not self._is_before(s.stop, start)]

    def _intensity(self, start: Value) -> Value:
        return total(
            size.value * (self.problem.x - spread.start) ** power
            for spread in self._covering(start)
            for power, size in enumerate(spread.coefficients)
        )


def _power(reach: Expr, power: int) -> Expr:
    return reach**power if reach.value else expr(0)


def loaded_span(problem: Problem) -> Span:
    """Under the problem's own loads, but for any that stand on a support."""
    origin = supports_of(problem)[0].x
    points = [(_downward(load, given(None, load.size, FORCE)), origin + load.at) for load in problem.each(PointLoad)]
    spreads = [_spread(load, origin) for load in problem.forces if isinstance(load, Distributed)]
    return Span(problem, sorted(points, key=lambda point: problem.number(point[1])), spreads)


def uniform_span(problem: Problem, load: Quantity) -> Span:
    left, right = supports_of(problem)
    resultant = load * given("L", right.x - left.x, LENGTH), (left.x + right.x) / 2
    return Span(problem, [], [Spread(left.x, right.x, [load], [resultant])])


def load_on_support(problem: Problem, node: str) -> Expr:
    return add(_downward(load, given(None, load.size, FORCE)) for load in problem.each(NodeLoad, node))


def _downward(load: NodeLoad | PointLoad | Distributed, size: Expr) -> Expr:
    return -size if load.direction.y == 1 else size


def _spread(load: Distributed, origin: Value) -> Spread:
    if isinstance(load, SpreadLoad):
        first, last = load.sizes
        sizes = [first] if load.uniform else [first, (last - first) / (load.stop - load.start)]
    else:
        sizes = load.from_edge(start=True)
    symbol = "w" if len(sizes) == 1 else None
    coefficients = [_downward(load, given(symbol, size, INTENSITY)) if size else expr(0) for size in sizes]
    resultants = []
    for each in load.resultants():
        force: Expr = given(None, each.height)
        if each.base is not None:
            force = force * given(None, each.base, LENGTH) / each.divisor
        resultants.append((_downward(load, force), origin + each.at))
    return Spread(origin + load.start, origin + load.stop, coefficients, resultants)


def chord_level(span: Span, place: Place) -> Expr:
    """The y of the straight line between the supports."""
    start = given(None, span.left.y, LENGTH) if span.left.y != ZERO else expr(0)
    return start + chord_rise(span, span.distance(place, span.left.x))


def chord_rise(span: Span, over: Expr) -> Expr:
    """This quantity times the slope of the chord, which is written as its height over the span."""
    rise = span.right.y - span.left.y
    if not rise:
        return expr(0)
    sign = 1 if span.problem.number(rise) > 0 else -1
    height = given(RISE, rise * sign, LENGTH)
    product = height * over if varies(over.value) else over * height  # 3x, and not x × 3
    return sign * (product / span.length)
