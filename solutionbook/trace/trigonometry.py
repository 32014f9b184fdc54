"""Formula nodes for a circular arc: its angle θ, and integrals of sums of sin θ and cos θ, which are exact.

Within an integral over θ, the position that `estimate` is given is the angle. In exact values sin θ and cos θ are two
letters, so that an integrand multiplies out to a polynomial in them.
"""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from functools import cache
from math import cos, pi, sin
from typing import Literal, NamedTuple

from solutionbook.algebra import ONE, PI, ZERO, Value, total
from solutionbook.algebra import polynomial as poly
from solutionbook.records import record
from solutionbook.trace.functions import Applied, Between, Brackets, Integral, InverseOf
from solutionbook.trace.tree import Expr, Letter, Lookup

THETA = Letter("θ")
_SINE, _COSINE = "#sin", "#cos"
_TIDY_SQUARES = {Fraction(1, 4): 6, Fraction(1, 2): 4, Fraction(3, 4): 3, Fraction(1): 2}  # sin² of π over each

Wave = tuple[Literal["sin", "cos"], int]  # sin kθ or cos kθ. A constant is ("cos", 0)


class Angle(NamedTuple):
    """In radians, with its exact sine and cosine."""

    radians: Value
    sine: Value
    cosine: Value


class AlongAxis(Integral):
    """∫ … ds in a general formula."""

    differential = "s"


class OverAngle(Integral):
    """∫ … dθ, as it is shown before its antiderivative."""

    differential = "θ"


class Theta(Brackets):
    def estimate(self, lookup: Lookup, x: float) -> float:
        return x


@record(eq=False)
class Sine(Applied):
    word = "sin"
    multiple: int = 1

    def evaluate(self) -> Value:
        assert self.multiple == 1
        return Value.letter(_SINE)

    def estimate(self, lookup: Lookup, x: float) -> float:
        return sin(self.multiple * x)


@record(eq=False)
class Cosine(Applied):
    word = "cos"
    multiple: int = 1

    def evaluate(self) -> Value:
        assert self.multiple == 1
        return Value.letter(_COSINE)

    def estimate(self, lookup: Lookup, x: float) -> float:
        return cos(self.multiple * x)


class Arcsine(InverseOf):
    """Exact for a tidy part of π, and otherwise with all the digits that a value carries, so that sums cancel."""

    def evaluate(self) -> Value:
        sine = self.body.value
        if not sine or sine.letters:
            return super().evaluate()
        if (square := (sine * sine).fraction) in _TIDY_SQUARES:
            return PI / _TIDY_SQUARES[square] * (1 if sine.number() > 0 else -1)
        return _decimal_arcsine(sine)


@record(eq=False)
class Amplitude(Brackets):
    """The coefficient of one wave in the antiderivative of its body. For the constant, it is that of θ."""

    by_hand = False
    wave: Wave
    found: Value
    degree: int  # the highest multiple of θ in the body

    def evaluate(self) -> Value:
        return self.found

    def estimate(self, lookup: Lookup, x: float) -> float:
        """Fourier's coefficient, for which a mean over this many angles is exact."""
        kind, multiple = self.wave
        count = self.degree + multiple + 1
        angles = [2 * pi * step / count for step in range(count)]
        weight = cos if kind == "sin" or not multiple else sin
        mean = sum(self.body.estimate(lookup, angle) * weight(multiple * angle) for angle in angles) / count
        if not multiple:
            return mean
        return 2 * mean / multiple * (1 if kind == "sin" else -1)


@record(eq=False)
class BetweenAngles(Between):
    found: Value

    def evaluate(self) -> Value:
        return self.found


def _decimal_arcsine(sine: Value) -> Value:
    """From the series for the inverse tangent of an eighth of the angle."""
    sine = sine.without_pi() * Value(1, exact=False)
    tangent = sine / (1 + (1 - sine * sine).sqrt())
    for _ in range(2):
        tangent /= 1 + (1 + tangent * tangent).sqrt()
    power, square, result = tangent.fraction or Fraction(0), (tangent * tangent).fraction or Fraction(0), Fraction(0)
    for order in range(1, 76, 2):
        result = poly.shortened(result + power / order)
        power = poly.shortened(-power * square)
    return Value(8 * result, exact=False)


def wave_formula(wave: Wave) -> Expr:
    """A term of an antiderivative, in which the constant has become θ."""
    kind, multiple = wave
    if not multiple:
        return Theta(THETA)
    return (Sine if kind == "sin" else Cosine)(multiple * THETA, multiple)


def antiderivative(integrand: Value) -> dict[Wave, Value]:
    """Of a polynomial in sin θ and cos θ: the coefficient of θ, and those of the waves."""
    by_powers: dict[tuple[int, int], poly.Terms] = {}
    for (letters, root), size in integrand.terms.items():
        powers = dict(letters)
        rest = tuple(item for item in letters if item[0] not in (_SINE, _COSINE))
        by_powers.setdefault((powers.get(_SINE, 0), powers.get(_COSINE, 0)), {})[rest, root] = size
    found: dict[Wave, Value] = {}
    for (sines, cosines), terms in by_powers.items():
        factor = Value.from_terms(terms, integrand.denominator, integrand.exact)
        for (kind, multiple), share in _as_waves(sines, cosines).items():
            wave: Wave = ("cos", 0)
            if multiple:
                wave, share = (
                    (("sin", multiple), share / multiple) if kind == "cos" else (("cos", multiple), -share / multiple)
                )
            found[wave] = found.get(wave, ZERO) + factor * share
    order = sorted(found, key=lambda wave: (wave[1], wave[0] == "cos"))
    return {wave: found[wave] for wave in order if found[wave]}


@cache
def _as_waves(sines: int, cosines: int) -> Mapping[Wave, Fraction]:
    """sinᵐθ·cosⁿθ as a sum of sines or of cosines of multiples of θ, from their exponential forms."""
    series = {0: Fraction(1)}
    for sign in (-1,) * sines + (1,) * cosines:
        multiples = {each + step for each in series for step in (-1, 1)}
        series = {k: (series.get(k - 1, Fraction(0)) + sign * series.get(k + 1, Fraction(0))) / 2 for k in multiples}
    kind: Literal["sin", "cos"] = "sin" if sines % 2 else "cos"
    turn = -1 if sines // 2 % 2 else 1
    return {(kind, k): size * turn * (2 if k else 1) for k, size in series.items() if k >= 0 and size}


def value_between(waves: Mapping[Wave, Value], lower: Angle, upper: Angle) -> Value:
    return total(size * (_wave_at(wave, upper) - _wave_at(wave, lower)) for wave, size in waves.items())


def _wave_at(wave: Wave, angle: Angle) -> Value:
    kind, multiple = wave
    if not multiple:
        return angle.radians
    sine, cosine = ZERO, ONE
    for _ in range(multiple):
        sine, cosine = sine * angle.cosine + cosine * angle.sine, cosine * angle.cosine - sine * angle.sine
    return sine if kind == "sin" else cosine
