"""Distributed loads: bands of small arrows, joined across nodes and stacked where they overlap."""

from collections.abc import Sequence
from dataclasses import replace
from math import ceil

from solutionbook.algebra import ONE, Value
from solutionbook.figures.primitives import symbols
from solutionbook.figures.primitives.canvas import Canvas
from solutionbook.figures.primitives.labels import around, beside
from solutionbook.figures.primitives.scene import DASHED, THIN, Box, Pen, Point, dot, unit
from solutionbook.figures.primitives.view import View
from solutionbook.problem.dimension import INTENSITY
from solutionbook.problem.loads import SpreadLoad
from solutionbook.records import record
from solutionbook.trace.blocks import Part
from solutionbook.trace.tree import given

SMALL_ARROW = Pen(0.5)
SPACING = 9.5  # of the arrows: too close for a label to settle between two
OFF_MEMBER = 1.0


@record
class Band:
    start: Point
    stop: Point
    sizes: tuple[Value, Value]
    numbers: tuple[float, float]
    way: Point
    projected: bool
    suffix: str
    lift: float = 0  # from the member to the arrows' heads
    flipped: bool = False  # on the other side of the member, to keep clear of supports or of other loads
    height: float = 0  # of the longest arrow

    @property
    def along(self) -> Point:
        return unit(self.stop - self.start)

    @property
    def axial(self) -> bool:
        return abs(dot(self.way, self.along)) > 0.97

    @property
    def back(self) -> Point:
        """The side on which it stands."""
        if not self.axial:
            return self.way if self.flipped else -self.way
        return self.along * (1j if (self.along.real - 0.01 * self.along.imag > 0) != self.flipped else -1j)

    @property
    def base(self) -> tuple[Point, Point]:
        """A load per projected length stands on a line at right angles to itself."""
        rise = dot(self.stop - self.start, self.back) if self.projected else 0
        return (
            self.start + self.back * (self.lift + max(rise, 0)),
            self.stop + self.back * (self.lift + max(-rise, 0)),
        )

    @property
    def top(self) -> tuple[Point, Point]:
        peak = max(map(abs, self.numbers)) or 1
        first, second = (self.back * self.height * number / peak for number in self.numbers)
        return self.base[0] + first, self.base[1] + second

    def height_at(self, point: Point) -> float:
        """Over the nearest point of its own length."""
        share = max(0.0, min(1.0, dot(point - self.start, self.along) / abs(self.stop - self.start)))
        size = self.numbers[0] + (self.numbers[1] - self.numbers[0]) * share
        return self.height * max(size, 0) / max(map(abs, self.numbers))

    def depth_over(self, point: Point, way: Point) -> float:
        """How far one must go from a point on the member, in this direction, to get out of the band."""
        normal = self.along * 1j
        inside = -2 < dot(point - self.start, self.along) < abs(self.stop - self.start) + 2
        if not inside or abs(dot(point - self.start, normal)) > 2 or dot(way, self.back) < 0.7:
            return 0
        share = dot(point - self.start, self.along) / abs(self.stop - self.start)
        base = self.base[0] + (self.base[1] - self.base[0]) * share
        return (abs(base - point) + self.height) / dot(way, self.back)


def bands_of(view: View, loads: Sequence[SpreadLoad], both_cases: bool) -> list[Band]:
    problem = view.problem
    bands = []
    for load in loads:
        member = problem.members[load.member]
        ends = [(view.along(member, at), size) for at, size in zip((load.start, load.stop), load.sizes, strict=True)]
        (start, first), (stop, second) = sorted(ends, key=lambda end: _reading_order(end[0]))
        numbers, suffix = (problem.number(first), problem.number(second)), f" ({load.case})" if both_cases else ""
        if abs(stop - start) > 1e-6 and any(numbers):
            way = view.direction(load.direction)
            band = Band(start, stop, (first, second), numbers, way, load.projection != ONE, suffix)
            bands.append(replace(band, flipped=problem.kind == "beam" and way.imag > 0.5))
    return _stacked(_joined(sorted(bands, key=lambda band: _reading_order(band.start))))


def _reading_order(point: Point) -> tuple[float, float]:
    return round(point.real, 3), point.imag


def _joined(bands: Sequence[Band]) -> list[Band]:
    found: list[Band] = []
    for band in bands:
        before = next((i for i, other in enumerate(found) if _continues(other, band)), None)
        if before is None:
            found.append(band)
            continue
        first = found[before]
        sizes, numbers = (first.sizes[0], band.sizes[1]), (first.numbers[0], band.numbers[1])
        found[before] = replace(first, stop=band.stop, sizes=sizes, numbers=numbers)
    return found


def _continues(first: Band, second: Band) -> bool:
    if abs(first.stop - second.start) + abs(first.along - second.along) + abs(first.way - second.way) > 1e-6:
        return False
    slopes = [(band.numbers[1] - band.numbers[0]) / abs(band.stop - band.start) for band in (first, second)]
    alike = (first.suffix, first.projected, first.sizes[1]) == (second.suffix, second.projected, second.sizes[0])
    return alike and abs(slopes[0] - slopes[1]) <= 1e-9 * abs(slopes[0])


def _stacked(bands: Sequence[Band]) -> list[Band]:
    peak = max((abs(number) for band in bands for number in band.numbers), default=1)
    found: list[Band] = []
    for band in sorted(bands, key=lambda band: (band.axial, band.projected, band.suffix, -_length(band))):
        if band.axial and any(_overlap(other, band) > 1 and not other.axial for other in found):
            band = replace(band, flipped=True)
        lift = 5 if band.projected else OFF_MEMBER
        for lower in found:
            if (shared := _overlap(lower, band)) > 1:
                near_end = min(abs(band.start - lower.start), abs(band.stop - lower.stop)) < 25
                covered = _length(lower) - shared < 55 if lower.sizes[0] == lower.sizes[1] else near_end
                below = max(lower.height_at(end) for end in (band.start, band.stop))
                lift = max(lift, lower.lift + below + (14 if covered else 2.5))
        tapered = band.sizes[0] != band.sizes[1]
        height = 5 if band.axial else 9 + 5 * tapered + 6 * max(map(abs, band.numbers)) / peak
        found.append(replace(band, lift=lift, height=height))
    return found


def _length(band: Band) -> float:
    return abs(band.stop - band.start)


def _overlap(first: Band, second: Band) -> float:
    start, stop = ((end - first.start) / first.along for end in (second.start, second.stop))
    normal = first.along * 1j
    if abs(start.imag) + abs(stop.imag) > 0.1 or dot(first.back, normal) * dot(second.back, normal) < 0:
        return 0
    return min(stop.real, _length(first)) - max(start.real, 0)


def draw_band(canvas: Canvas, band: Band, avoid: Sequence[Point] = ()) -> None:
    """It leaves out an arrow that would lie on a couple, or on a point load at one of the points to `avoid`."""
    (first, last), (left, right) = band.base, band.top
    if band.axial:
        left, right = first + band.back * 4, last + band.back * 4
        count = max(1, round(abs(last - first) / 14))
        for i in range(count):
            middle, half = left + (right - left) * (i + 0.5) / count, min(5, abs(last - first) / 2)
            size = band.numbers[0] + (band.numbers[1] - band.numbers[0]) * (i + 0.5) / count
            way = band.way if size >= 0 else -band.way
            symbols.arrow(canvas, middle - way * half, middle + way * half, SMALL_ARROW)
    else:
        canvas.line((first, left, right, last))
        if band.lift > OFF_MEMBER:
            canvas.line((first, last), THIN if not band.projected else SMALL_ARROW)
        for end, foot in zip((band.start, band.stop), band.base, strict=True):
            if band.projected and abs(foot - end) > 8:
                canvas.line((end, foot), DASHED)
        _arrows(canvas, band, avoid)
    _label(canvas, band, left, right)


def _arrows(canvas: Canvas, band: Band, avoid: Sequence[Point]) -> None:
    (first, last), (left, right) = band.base, band.top
    count = max(1, ceil(abs(last - first) / SPACING))
    for i in range(count + 1):
        share = i / count
        tip, tail = first + (last - first) * share, left + (right - left) * share
        tip, tail = (tail, tip) if band.flipped else (tip, tail)
        foot = band.start + (band.stop - band.start) * share
        hidden = canvas.arcs and any(map(Box.around([tip, tail], 1).overlaps, canvas.arcs))
        if abs(tip - tail) > 4.5 and not hidden and all(abs(foot - point) > 3.5 for point in avoid):
            canvas.line((tail, tip), SMALL_ARROW)
            canvas.stamp([symbols.head(tip, unit(tip - tail), 4.2, SMALL_ARROW.colour)])


def _label(canvas: Canvas, band: Band, left: Point, right: Point) -> None:
    def words(end: int) -> tuple[Part, ...]:
        return given(None, band.sizes[end] * (1 if band.numbers[end] > 0 else -1), INTENSITY), band.suffix

    if band.sizes[0] == band.sizes[1]:
        normal = unit(right - left) * 1j
        side = normal if dot(normal, band.back) > 0 else -normal
        spots = [*beside(left, right, side, both=False, gap=0), (right, band.along), (left, -band.along)]
        canvas.label(words(0), spots, rank=0)
        return
    for end, (corner, other) in enumerate(((left, right), (right, left))):
        if band.numbers[end]:
            side, inward = band.back if band.numbers[end] > 0 else -band.back, unit(other - corner)
            spots = [
                (corner, side),
                (corner, unit(side + inward)),
                *around(corner, side),
                *((corner + side * rise, side) for rise in (5, 8, 11)),
            ]
            canvas.label(words(end), spots, rank=0)
