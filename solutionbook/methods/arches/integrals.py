"""Integrals along an arch: of polynomials in x, over the angle of a circle, or else by Simpson's rule."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache

from solutionbook.algebra import Value
from solutionbook.methods.arches.axis import AnyX, Axis, Circle, Parabola, Point
from solutionbook.methods.arches.integrands import Product, ranges_of
from solutionbook.methods.arches.simpson import simpsons_table
from solutionbook.methods.shared.writing.integrals import expanded_integral
from solutionbook.methods.shared.writing.prose import worded
from solutionbook.problem.dimension import ANGLE, LENGTH
from solutionbook.problem.model import Detail
from solutionbook.trace import Equation, Expr, Integral, Letter, Quantity, Rounding, add, derived, expr, given, part
from solutionbook.trace.trigonometry import (
    THETA,
    AlongAxis,
    Amplitude,
    Angle,
    Arcsine,
    BetweenAngles,
    Cosine,
    OverAngle,
    Sine,
    antiderivative,
    value_between,
    wave_formula,
)

Worked = Callable[[Product], Expr]  # writes whatever working an integral still needs, and gives its formula


class AnyAngle(Point):
    """Any point of a circle."""

    def __init__(self, axis: Circle) -> None:
        self.axis = axis

    @property
    def x(self) -> Expr:
        return self.axis.centre_x - self.axis.radius * self.sine

    @property
    def y(self) -> Expr:
        above_centre = self.axis.radius * self.cosine
        return above_centre + self.axis.centre_y if self.axis.centre_y.value else above_centre

    @property
    def rise(self) -> Expr:
        return self.y - self.axis.chord_slope * self.x

    @property
    def sine(self) -> Expr:
        return Sine(THETA)

    @property
    def cosine(self) -> Expr:
        return Cosine(THETA)


@lru_cache(maxsize=1)
def integrals_along(axis: Axis) -> Integrals:
    """The same for every step of one solution."""
    return Integrals(axis)


class Integrals:
    """It explains its way of integrating once, and works each limit of a circle once."""

    def __init__(self, axis: Axis) -> None:
        self.axis, self.work = axis, axis.work
        self._limits: dict[Value, tuple[Quantity, Angle]] = {}
        self._said: set[str] = set()

    def general(self, product: Product, rigidity: Expr | None = None) -> Expr:
        """In letters, over a rigidity."""
        kind = Integral if product.over_x else AlongAxis
        if not product.factors:
            return kind(1 / rigidity if rigidity else Letter(""))
        return kind(product.in_letters / rigidity if rigidity else product.in_letters)

    def prepare(self, products: Sequence[Product]) -> Worked:
        """For integrals that are worked together. They share their limits, or their Simpson's table."""
        axis = self.axis
        live = [product for product in products if not (axis.level and product.parity < 0)]
        half = axis.level and all(product.parity == 1 for product in live)
        is_polynomial = isinstance(axis, Parabola) and all(product.over_x for product in live)
        if is_polynomial and len(ranges_of(axis, live, False)) == 1:
            half = False
        if len(live) < len(products):
            self._once("The integral of an antisymmetric function over a symmetric arch is zero.")
        if half and live:
            self._once("The integrands are symmetric about the crown, so integrate over the left half and double.")
        worked = self._by_kind(live, half, is_polynomial)

        def formula(product: Product) -> Expr:
            if product not in live:
                return expr(0)
            return 2 * worked(product) if half else worked(product)

        return formula

    def _by_kind(self, products: Sequence[Product], half: bool, is_polynomial: bool) -> Worked:
        axis = self.axis
        if isinstance(axis, Circle):
            self._introduce_the_angle(axis)
            for ends in ranges_of(axis, products, half):
                for end in ends:
                    self._limit(axis, end)
            return lambda product: self._over_the_angle(axis, product, half)
        assert isinstance(axis, Parabola)
        if is_polynomial or not products:
            return lambda product: self._over_x(axis, product, half)
        return simpsons_table(axis, products, half, explain=self._is_new("Simpson")).__getitem__

    def _over_x(self, axis: Parabola, product: Product, half: bool) -> Expr:
        point, found = AnyX(axis), []
        for start, stop in ranges_of(axis, [product], half):
            body = product.of([field.at(point, start) for field in product.factors])
            if body.value:
                found.append(Integral(body, given(None, start), given(None, stop)))
        if self.work.detail is Detail.FULL and product.factors:
            expanded = [expanded_integral(integral, axis.problem.x) for integral in found]
            self.work.add(*(equation for equation, _ in expanded))
            return add(value for _, value in expanded)
        return add(map(part, found)) if len(found) > 1 else add(found)

    def _introduce_the_angle(self, axis: Circle) -> None:
        if not self._is_new("angle"):
            return
        point = AnyAngle(axis)
        self.work.state(
            "Integrate over the slope ", THETA, ", with ", Equation(Letter("x"), point.x), ", ",
            Equation(Letter("y"), point.y), *worded(" and d$s$ = $R$ d$θ$. The limits are in radians."),
        )  # fmt: skip
        self.work.say("Multiply each integrand out, and turn its powers of sin and cos into multiple angles.")

    def _limit(self, axis: Circle, x: Value) -> tuple[Quantity, Angle]:
        if x not in self._limits:
            station, nodes = axis.station(x), axis.problem.nodes
            node = next((node for node, point in nodes.items() if point.x - axis.origin.x == x), None)
            mark = node or str(
                1 + sum(limit.symbol.sub not in nodes for limit, _ in self._limits.values() if limit.symbol)
            )
            formula = Arcsine((axis.centre_x - station.x) / axis.radius, "asin", axis.problem.sample)
            limit = self.work.line(
                f"theta_{mark}", formula, ANGLE, "the slope of the axis at a limit of the integrals",
                symbol=Letter("θ", mark), rounding=Rounding(exact=formula.value.has_pi),
                lead=(Letter("x"), " = ", given(None, x, LENGTH), ":"), in_letters=False,
            )  # fmt: skip
            self._limits[x] = limit, Angle(limit.value, station.sine.value, station.cosine.value)
        return self._limits[x]

    def _over_the_angle(self, axis: Circle, product: Product, half: bool) -> Expr:
        point, values = AnyAngle(axis), []
        for start, stop in ranges_of(axis, [product], half):
            factors = product.of([field.at(point, start) for field in product.factors])
            body = axis.radius * factors * (point.cosine if product.over_x else 1)
            waves = antiderivative(body.value)
            if not waves:
                continue
            (lower, first), (upper, last) = self._limit(axis, stop), self._limit(axis, start)
            degree = max(multiple for _, multiple in waves)
            sizes = {wave: derived(Amplitude(body, wave, size, degree + 2)) for wave, size in waves.items()}
            terms = add(size * wave_formula(wave) for wave, size in sizes.items())
            bracket = BetweenAngles(terms, lower, upper, value_between(waves, first, last))
            values.append(derived(bracket))
            self.work.add(Equation(OverAngle(body, lower, upper), bracket, also=(values[-1],)))
        return add(values)

    def _is_new(self, topic: str) -> bool:
        new = topic not in self._said
        self._said.add(topic)
        return new

    def _once(self, sentence: str) -> None:
        if self._is_new(sentence):
            self.work.state(sentence)
