"""What a quantity measures, and its unit in a given problem."""

from __future__ import annotations

from functools import lru_cache

from solutionbook.records import record


@record
class Dimension:
    force: int = 0
    length: int = 0
    angle: int = 0

    def __mul__(self, other: Dimension) -> Dimension:
        return Dimension(self.force + other.force, self.length + other.length, self.angle + other.angle)

    def __truediv__(self, other: Dimension) -> Dimension:
        return self * other**-1

    def __pow__(self, power: int) -> Dimension:
        return Dimension(self.force * power, self.length * power, self.angle * power)


NUMBER = Dimension()
FORCE = Dimension(force=1)
LENGTH = Dimension(length=1)
ANGLE = Dimension(angle=1)
MOMENT = FORCE * LENGTH
INTENSITY = FORCE / LENGTH
RIGIDITY = FORCE * LENGTH**2


@record
class Units:
    force: str = "kN"
    length: str = "m"

    def label(self, dimension: Dimension, ascii_only: bool = False) -> str:
        """`kN·m²` for the page, or `kN*m^2` as a file would have it."""
        return _label(self, dimension, ascii_only)


@lru_cache(maxsize=256)
def _label(units: Units, dimension: Dimension, ascii_only: bool) -> str:
    powers = ((units.force, dimension.force), (units.length, dimension.length), ("rad", dimension.angle))
    raised = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")

    def written(unit: str, power: int) -> str:
        return unit if power == 1 else f"{unit}^{power}" if ascii_only else unit + str(power).translate(raised)

    times = "*" if ascii_only else "·"
    above = times.join(written(unit, power) for unit, power in powers if power > 0)
    below = [written(unit, -power) for unit, power in powers if power < 0]
    if not below:
        return above
    if not above and not ascii_only:  # after a number, `0.25 1/m` would be misread
        return times.join(f"{unit}⁻{str(-power).translate(raised)}" for unit, power in powers if power < 0)
    return f"{above or 1}/" + (below[0] if len(below) == 1 else f"({times.join(below)})")
