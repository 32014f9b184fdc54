"""Vectors of exact values. Plane structures use them too, with z out of the page."""

from __future__ import annotations

from collections.abc import Iterator

from solutionbook.algebra.value import ONE, ZERO, Number, Sample, Value
from solutionbook.records import record


@record
class Vector:
    x: Value = ZERO
    y: Value = ZERO
    z: Value = ZERO

    def __iter__(self) -> Iterator[Value]:
        return iter((self.x, self.y, self.z))

    def __bool__(self) -> bool:
        return bool(self.x.terms or self.y.terms or self.z.terms)

    def __add__(self, other: Vector) -> Vector:
        return Vector(self.x + other.x, self.y + other.y, self.z + other.z)

    def __sub__(self, other: Vector) -> Vector:
        return Vector(self.x - other.x, self.y - other.y, self.z - other.z)

    def __neg__(self) -> Vector:
        return Vector(-self.x, -self.y, -self.z)

    def __mul__(self, scale: Number) -> Vector:
        size = Value.of(scale)
        return Vector(self.x * size, self.y * size, self.z * size)

    def __truediv__(self, scale: Number) -> Vector:
        return self * Value.of(scale).inverse()

    def dot(self, other: Vector) -> Value:
        result = ZERO
        for first, second in ((self.x, other.x), (self.y, other.y), (self.z, other.z)):
            if first.terms and second.terms:  # most directions lie along an axis
                result += first * second
        return result

    def cross(self, other: Vector) -> Vector:
        return Vector(
            self.y * other.z - self.z * other.y,
            self.z * other.x - self.x * other.z,
            self.x * other.y - self.y * other.x,
        )

    def length(self, sample: Sample | None = None) -> Value:
        parts = [part for part in self if part]
        if len(parts) == 1:
            return parts[0] if parts[0].number(sample) > 0 else -parts[0]
        return self.dot(self).sqrt(sample)

    def numbers(self, sample: Sample | None = None) -> tuple[float, float, float]:
        return self.x.number(sample), self.y.number(sample), self.z.number(sample)


AXES = {"x": Vector(x=ONE), "y": Vector(y=ONE), "z": Vector(z=ONE)}
