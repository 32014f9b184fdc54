"""How a cable hangs, in floats: for drawing it, and for finding its pull by trial."""

from collections.abc import Sequence
from functools import cache
from math import cos, hypot, pi

from solutionbook.algebra.calculus import value_at
from solutionbook.records import record

STEPS = 24  # of a curved piece, where it is drawn
Polynomial = Sequence[float]


@record
class Bay:
    """A part of the span within which no load begins or ends."""

    start: float
    stop: float
    moment: Polynomial  # of the equivalent simple beam


@record
class Hanging:
    left: complex  # the supports
    right: complex
    bays: Sequence[Bay]

    @property
    def slope(self) -> float:
        chord = self.right - self.left
        return chord.imag / chord.real

    def chord(self, x: float) -> float:
        return self.left.imag + self.slope * (x - self.left.real)

    def moment(self, x: float) -> float:
        return value_at(next((bay for bay in self.bays if x <= bay.stop), self.bays[-1]).moment, x)

    def point(self, x: float, pull: float) -> complex:
        return complex(x, self.chord(x) - self.moment(x) / pull)

    def stations(self) -> list[float]:
        """Enough of them to draw it by."""
        found = [self.left.real]
        for bay in self.bays:
            steps = STEPS if len(bay.moment) > 2 else 1
            found += [bay.start + (bay.stop - bay.start) * step / steps for step in range(1, steps + 1)]
        return found

    def length(self, pull: float) -> float:
        found = 0.0
        for bay in self.bays:
            shear = [power * size / pull for power, size in enumerate(bay.moment)][1:]
            rule = quadrature() if len(shear) > 1 else ((0.5, 1.0),)
            width = bay.stop - bay.start
            slopes = ((self.slope - value_at(shear, bay.start + share * width), weight) for share, weight in rule)
            found += width * sum(weight * hypot(1, slope) for slope, weight in slopes)
        return found

    def pull_for_sag(self, sag: float) -> float:
        """At which it is nowhere further than this from its chord."""
        return max(abs(self.moment(x)) for x in self.stations()) / sag or 1.0

    def pull_for_length(self, length: float) -> float:
        """By halving: the greater the pull, the shorter the cable."""
        slack = self.pull_for_sag(length)
        taut = slack * 1e12
        while taut > slack * (1 + 1e-14):
            middle = (slack * taut) ** 0.5
            slack, taut = (middle, taut) if self.length(middle) > length else (slack, middle)
        return taut


@cache
def quadrature(count: int = 96) -> tuple[tuple[float, float], ...]:
    """Fejér's rule over an interval of one: each share with its weight. It suits a smooth curve of any depth."""
    angles = [pi * (index + 0.5) / count for index in range(count)]
    series = [sum(cos(2 * j * angle) / (4 * j * j - 1) for j in range(1, count // 2 + 1)) for angle in angles]
    return tuple(((1 - cos(angle)) / 2, (1 - 2 * part) / count) for angle, part in zip(angles, series, strict=True))
