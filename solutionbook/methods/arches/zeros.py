"""The points of a stretch at which the moment or the shear is stationary, or the moment is zero."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import pairwise
from math import sqrt

from solutionbook.algebra import Value, calculus
from solutionbook.methods.arches.axis import Axis, Circle, Parabola
from solutionbook.methods.arches.forces import Stretch
from solutionbook.problem.dimension import LENGTH
from solutionbook.trace import Equation, Expr, Inline, Line, Quantity, Sqrt, derived, expr, given
from solutionbook.trace.functions import Root
from solutionbook.trace.printing.numbers import floats

SAME = 1e-7  # as a share of the span


class NoShortForm(Exception):
    """A position is the root of a long equation in letters."""


def peaks_of_moment(axis: Axis, stretch: Stretch) -> list[Quantity]:
    """There the resultant of the forces lies along the axis, so that the radial shear is zero."""
    upward, across, lead = stretch.upward, stretch.rightward, stretch.limits
    if isinstance(axis, Parabola):
        return _roots(axis, stretch, derived(upward - across * axis.slope), None, lead)
    assert isinstance(axis, Circle)
    plain = -across * (axis.centre_x - axis.variable)
    if calculus.varies(upward.value) or not across.value or not upward.value:
        return _roots(axis, stretch, plain, upward, lead)
    if not list(_guesses(axis, stretch, plain.value, upward.value)):
        return []
    sine = axis.work.sign(across.value) * upward / Sqrt(upward**2 + across**2, axis.problem.sample)
    peak = derived(axis.centre_x - axis.radius * sine, "x", LENGTH)
    axis.work.add(Line(peak, lead))
    return [peak]


def peaks_of_shear(axis: Axis, stretch: Stretch) -> list[Quantity]:
    upward, across = stretch.upward, stretch.rightward
    load = calculus.derivative(upward.value)
    rate = given(None, load) if load else expr(0)
    if isinstance(axis, Parabola):
        turning = given(None, calculus.derivative(axis.slope.value))
        equation = derived(rate * (1 + axis.slope**2) - (upward * axis.slope + across) * turning)
        return _roots(axis, stretch, equation, None, stretch.limits)
    assert isinstance(axis, Circle)
    reach = axis.centre_x - axis.variable
    return _roots(axis, stretch, derived(rate * (axis.radius**2 - reach**2) + upward * reach), across, stretch.limits)


def zeros_of_moment(axis: Axis, stretch: Stretch) -> list[Quantity]:
    if not isinstance(axis, Circle) or not stretch.beyond.value:
        return _roots(axis, stretch, stretch.bending, None, stretch.limits)
    plain = derived(stretch.bending - stretch.beyond * axis.centre_y)
    return _roots(axis, stretch, plain, -stretch.beyond, stretch.limits)


def _roots(axis: Axis, stretch: Stretch, plain: Expr, factor: Expr | None, lead: Inline) -> list[Quantity]:
    """Write each root of `plain + factor × the height above a circle's centre` that lies within the stretch."""
    equation, polynomial = plain, plain.value
    if factor and factor.value and isinstance(axis, Circle):
        equation = factor * axis.root_at(axis.variable) + plain
        square = axis.radius.value**2 - (axis.centre_x.value - axis.problem.x) ** 2
        polynomial = factor.value.without_pi() ** 2 * square - plain.value.without_pi() ** 2
    found = []
    for guess in _guesses(axis, stretch, plain.value, factor.value if factor else Value(0)):
        found.append(derived(Root(equation, _exactly(axis, polynomial, guess), guess), "x", LENGTH))
        axis.work.add(Line(found[-1], lead, solves=Equation(equation, expr(0))))
    return found


def _exactly(axis: Axis, polynomial: Value, guess: float) -> Value:
    """Midspan and the hinge are tried first, since symmetry may make a double root there."""
    for x in (axis.span.value / 2, axis.third.x):
        if abs(axis.problem.number(x) - guess) < SAME * axis.line.span and not calculus.at(polynomial, x):
            return x
    root = calculus.root_near(polynomial, guess, axis.span.value, axis.problem.sample)
    if root is None:
        raise NoShortForm
    return root


def _guesses(axis: Axis, stretch: Stretch, plain: Value, factor: Value) -> Iterator[float]:
    line, sample = axis.line, axis.problem.sample
    margin = SAME * line.span
    start, stop = axis.problem.number(stretch.start) + margin, axis.problem.number(stretch.stop) - margin
    first, second = floats(plain, sample), floats(factor, sample)
    if not factor:
        yield from calculus.float_roots(first, start, stop)
        return

    def function(x: float) -> float:
        above_centre = sqrt(max(0.0, line.radius**2 - (x - line.centre.real) ** 2))
        return calculus.value_at(first, x) + calculus.value_at(second, x) * above_centre

    for left, right in pairwise(line.stations(start, stop, 61)):
        if (function(left) < 0) != (function(right) < 0):
            yield _bisected(function, left, right)


def _bisected(function: Callable[[float], float], left: float, right: float) -> float:
    rising = function(left) < 0
    for _ in range(55):
        middle = (left + right) / 2
        left, right = (middle, right) if (function(middle) < 0) == rising else (left, middle)
    return left
