"""The axis of an arch in floats, for figures and for finding extremes. The left springing is the origin."""

from math import asin, atan, cos, hypot, sin, sqrt

from solutionbook.problem.arch import arch_of
from solutionbook.problem.model import Problem


class ArchLine:
    def __init__(self, problem: Problem) -> None:
        arch, nodes = arch_of(problem), problem.nodes
        self.origin = complex(*nodes[arch.left].numbers(problem.sample)[:2])
        a, b, _ = (nodes[arch.third] - nodes[arch.left]).numbers(problem.sample)
        self.span, self.drop, _ = (nodes[arch.right] - nodes[arch.left]).numbers(problem.sample)
        c, d = self.span, self.drop
        self.circular = arch.shape == "circle"
        self._bow = (b - d * a / c) / (a * (c - a))  # of a parabola: its height above the chord is this × x(L − x)
        near, far, twice_area = a * a + b * b, c * c + d * d, 2 * (a * d - b * c)
        self.centre = complex(near * d - far * b, far * a - near * c) / twice_area  # of a circle
        self.radius = hypot(self.centre.real, self.centre.imag)

    def height(self, x: float) -> float:
        if self.circular:
            return self.centre.imag + sqrt(max(0.0, self.radius**2 - (x - self.centre.real) ** 2))
        return self._bow * x * (self.span - x) + self.drop * x / self.span

    def slope(self, x: float) -> float:
        """In radians, and positive where the axis rises to the right."""
        if self.circular:
            return asin(max(-1.0, min(1.0, (self.centre.real - x) / self.radius)))
        return atan(self._bow * (self.span - 2 * x) + self.drop / self.span)

    def tangent(self, x: float) -> complex:
        return complex(cos(self.slope(x)), sin(self.slope(x)))

    def stations(self, start: float, stop: float, steps: int = 64) -> list[float]:
        """Values of x for a smooth curve. On a circle they are closer where it is steep."""
        if not self.circular:
            return [start + (stop - start) * step / steps for step in range(steps + 1)]
        first, last = self.slope(start), self.slope(stop)
        angles = (first + (last - first) * step / steps for step in range(1, steps))
        return [start, *(self.centre.real - self.radius * sin(angle) for angle in angles), stop]

    @property
    def top(self) -> float:
        return max(map(self.height, self.stations(0, self.span)))
