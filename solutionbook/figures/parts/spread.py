"""Distributed loads: bands of small arrows, joined across nodes and stacked where they overlap."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from math import ceil

from solutionbook.algebra import ONE, Value
from solutionbook.algebra.calculus import value_at
from solutionbook.figures.primitives import symbols
from solutionbook.figures.primitives.canvas import Canvas
from solutionbook.figures.primitives.labels import around, beside
from solutionbook.figures.primitives.scene import DASHED, THIN, Box, Pen, Point, dot, unit
from solutionbook.figures.primitives.view import View
from solutionbook.problem.dimension import INTENSITY
from solutionbook.problem.loads import Distributed, PolynomialLoad, SpreadLoad
from solutionbook.problem.model import Member, Problem
from solutionbook.records import record
from solutionbook.trace.blocks import Part
from solutionbook.trace.curved_loads import formula_of, origin_of
from solutionbook.trace.tree import given

SMALL_ARROW = Pen(0.5)
SPACING = 9.5  # of the arrows: too close for a label to settle between two
OFF_MEMBER = 1.0
CURVE_STEPS = 48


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
    curve: tuple[float, ...] = ()  # a curved load at equal steps from start to stop
    formula: tuple[Part, ...] = ()  # labels a curved load, in place of its end values

    @cached_property
    def peak(self) -> float:
        return max(map(abs, self.curve or self.numbers))

    def number_at(self, share: float) -> float:
        """The load at this share of the way from start to stop."""
        points = self.curve or self.numbers
        index = min(int(share * (len(points) - 1)), len(points) - 2)
        return points[index] + (points[index + 1] - points[index]) * (share * (len(points) - 1) - index)

    def top_at(self, share: float) -> Point:
        first, last = self.base
        return first + (last - first) * share + self.back * self.height * self.number_at(share) / (self.peak or 1)

    @property
    def along(self) -> Point:
        return unit(self.stop - self.start)

    @property
    def axial(self) -> bool:
        return abs(dot(self.way, self.along)) > 0.97

    @cached_property
    def back(self) -> Point:
        """The side on which it stands."""
        if not self.axial:
            return self.way if self.flipped else -self.way
        return self.along * (1j if (self.along.real - 0.01 * self.along.imag > 0) != self.flipped else -1j)

    @cached_property
    def base(self) -> tuple[Point, Point]:
        """A load per projected length stands on a line at right angles to itself."""
        rise = dot(self.stop - self.start, self.back) if self.projected else 0
        return (
            self.start + self.back * (self.lift + max(rise, 0)),
            self.stop + self.back * (self.lift + max(-rise, 0)),
        )

    @property
    def top(self) -> tuple[Point, Point]:
        return self.top_at(0), self.top_at(1)

    def height_at(self, point: Point) -> float:
        """Over the nearest point of its own length."""
        share = max(0.0, min(1.0, dot(point - self.start, self.along) / abs(self.stop - self.start)))
        return self.height * max(self.number_at(share), 0) / self.peak

    def depth_over(self, point: Point, way: Point) -> float:
        """How far one must go from a point on the member, in this direction, to get out of the band."""
        normal = self.along * 1j
        inside = -2 < dot(point - self.start, self.along) < abs(self.stop - self.start) + 2
        if not inside or abs(dot(point - self.start, normal)) > 2 or dot(way, self.back) < 0.7:
            return 0
        share = dot(point - self.start, self.along) / abs(self.stop - self.start)
        base = self.base[0] + (self.base[1] - self.base[0]) * share
        return (abs(base - point) + self.height) / dot(way, self.back)


def bands_of(view: View, loads: Sequence[Distributed], both_cases: bool) -> list[Band]:
    bands = []
    for pieces in _pieces_of_each(view.problem, loads):
        load = pieces[0]
        band = _straight(view, load) if isinstance(load, SpreadLoad) else _curved(view, pieces)
        if abs(band.stop - band.start) > 1e-6 and band.peak:
            flipped = view.problem.kind == "beam" and band.way.imag > 0.5
            bands.append(replace(band, suffix=f" ({load.case})" if both_cases else "", flipped=flipped))
    return _stacked(_joined(sorted(bands, key=lambda band: _reading_order(band.start))))


def _pieces_of_each(problem: Problem, loads: Sequence[Distributed]) -> list[list[Distributed]]:
    """The pieces of one curve, on the members of one run, are drawn as one band."""
    groups: dict[object, list[Distributed]] = {}
    for load in loads:
        key: object = load
        if isinstance(load, PolynomialLoad) and load.abscissa:
            along = problem.members[load.member].axes[0] * (1 if load.abscissa.forward else -1)
            key = load.place, load.case, load.abscissa.node, load.as_written(problem.x), along, load.direction
        groups.setdefault(key, []).append(load)
    return list(groups.values())


def _straight(view: View, load: SpreadLoad) -> Band:
    member = view.problem.members[load.member]
    ends = [(view.along(member, at), size) for at, size in zip(load.positions, load.sizes, strict=True)]
    (start, first), (stop, second) = sorted(ends, key=lambda end: _reading_order(end[0]))
    numbers = view.problem.number(first), view.problem.number(second)
    return Band(start, stop, (first, second), numbers, view.direction(load.direction), load.projection != ONE, "")


def _curved(view: View, pieces: Sequence[Distributed]) -> Band:
    """The first piece's polynomial holds over the others too."""
    problem, load = view.problem, pieces[0]
    assert isinstance(load, PolynomialLoad)
    member = problem.members[load.member]
    reaches = [_on_line_of(problem, member, piece, at) for piece in pieces for at in piece.positions]
    limits = min(reaches, key=problem.number), max(reaches, key=problem.number)
    first, last = sorted(limits, key=lambda at: _reading_order(view.along(member, at)))
    sizes, lower, upper = [problem.number(size) for size in load.coefficients], *map(problem.number, (first, last))
    curve = tuple(value_at(sizes, lower + (upper - lower) * step / CURVE_STEPS) for step in range(CURVE_STEPS + 1))
    ends = load.intensity(first), load.intensity(last)
    numbers = problem.number(ends[0]), problem.number(ends[1])
    start, stop, way = view.along(member, first), view.along(member, last), view.direction(load.direction)
    formula = _formula(problem, load)
    return Band(start, stop, ends, numbers, way, load.projection != ONE, "", curve=curve, formula=formula)


def _on_line_of(problem: Problem, member: Member, load: Distributed, position: Value) -> Value:
    """A position on the load's member, measured instead from the start of another that is in line with it."""
    own = problem.members[load.member]
    point = problem.nodes[own.start] + own.axes[0] * position
    return position if own is member else (point - problem.nodes[member.start]).dot(member.axes[0])


def _formula(problem: Problem, load: PolynomialLoad) -> tuple[Part, ...]:
    """None in a figure that does not show where x starts. Along a beam from its left end, that goes without saying."""
    abscissa = load.abscissa
    if not abscissa or abscissa.node not in problem.nodes:
        return ()
    if problem.kind == "beam" and abscissa.forward and not abscissa.at_node and not problem.nodes[abscissa.node].x:
        return formula_of(problem, load)
    return *formula_of(problem, load), ", ", *origin_of(abscissa)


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
    if first.curve or second.curve:
        return False
    if abs(first.stop - second.start) + abs(first.along - second.along) + abs(first.way - second.way) > 1e-6:
        return False
    slopes = [(band.numbers[1] - band.numbers[0]) / abs(band.stop - band.start) for band in (first, second)]
    alike = (first.suffix, first.projected, first.sizes[1]) == (second.suffix, second.projected, second.sizes[0])
    return alike and abs(slopes[0] - slopes[1]) <= 1e-9 * abs(slopes[0])


def _stacked(bands: Sequence[Band]) -> list[Band]:
    peak = max((band.peak for band in bands), default=1)
    found: list[Band] = []
    for band in sorted(bands, key=lambda band: (band.axial, band.projected, band.suffix, -_length(band))):
        if band.axial and any(_overlap(other, band) > 1 and not other.axial for other in found):
            band = replace(band, flipped=True)
        lift = 5 if band.projected else OFF_MEMBER
        for lower in found:
            if (shared := _overlap(lower, band)) > 1:
                near_end = min(abs(band.start - lower.start), abs(band.stop - lower.stop)) < 25
                covered = _length(lower) - shared < 55 if lower.sizes[0] == lower.sizes[1] else near_end
                below = lower.height if lower.curve else max(lower.height_at(end) for end in (band.start, band.stop))
                covered = covered or bool(lower.curve)
                lift = max(lift, lower.lift + below + (14 if covered else 2.5))
        tapered = band.sizes[0] != band.sizes[1]
        extra = 12 if band.curve else 5 * tapered  # so that its shape can be seen
        height = 5 if band.axial else 9 + extra + 6 * band.peak / peak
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
            size = band.number_at((i + 0.5) / count)
            way = band.way if size >= 0 else -band.way
            symbols.arrow(canvas, middle - way * half, middle + way * half, SMALL_ARROW)
    else:
        steps = len(band.curve or band.numbers) - 1
        canvas.line((first, *(band.top_at(step / steps) for step in range(steps + 1)), last))
        if band.lift > OFF_MEMBER:
            canvas.line((first, last), THIN if not band.projected else SMALL_ARROW)
        for end, foot in zip((band.start, band.stop), band.base, strict=True):
            if band.projected and abs(foot - end) > 8:
                canvas.line((end, foot), DASHED)
        _arrows(canvas, band, avoid)
    _label(canvas, band, left, right)


def _arrows(canvas: Canvas, band: Band, avoid: Sequence[Point]) -> None:
    first, last = band.base
    count = max(1, ceil(abs(last - first) / SPACING))
    for i in range(count + 1):
        share = i / count
        tip, tail = first + (last - first) * share, band.top_at(share)
        tip, tail = (tail, tip) if band.flipped else (tip, tail)
        foot = band.start + (band.stop - band.start) * share
        hidden = canvas.arcs and any(map(Box.around([tip, tail], 1).overlaps, canvas.arcs))
        if abs(tip - tail) > 4.5 and not hidden and all(abs(foot - point) > 3.5 for point in avoid):
            canvas.line((tail, tip), SMALL_ARROW)
            canvas.stamp([symbols.head(tip, unit(tip - tail), 4.2, SMALL_ARROW.colour)])


def _label_curve(canvas: Canvas, band: Band) -> None:
    """Clear of the curve's highest point, and as near the middle of the band as there is room."""
    first, last = band.base
    rise = band.back * (band.height * max(max(band.curve), 0) / band.peak if not band.axial else 6)
    spots = [(first + (last - first) * share + rise, band.back) for share in (0.5, 0.35, 0.65, 0.2, 0.8)]
    canvas.label((*band.formula, band.suffix), spots, rank=0)


def _label(canvas: Canvas, band: Band, left: Point, right: Point) -> None:
    def words(end: int) -> tuple[Part, ...]:
        return given(None, band.sizes[end] * (1 if band.numbers[end] > 0 else -1), INTENSITY), band.suffix

    if band.formula:
        _label_curve(canvas, band)
        return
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
