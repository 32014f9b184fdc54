"""A finished picture. Points are complex numbers, in printer's points from the bottom left corner, with y up."""

from __future__ import annotations

from cmath import phase
from math import degrees, inf
from typing import NamedTuple

from solutionbook.records import record

Point = complex
UP, DOWN, LEFT, RIGHT = 1j, -1j, -1 + 0j, 1 + 0j

# Colour only ever repeats what a shape or a word already says, and each is dark enough to photocopy.
BLACK, WHITE, GREY, PALE = "#000000", "#ffffff", "#555555", "#e2e2e2"
BLUE, RED = "#17457f", "#9c1c1c"
PALE_BLUE, PALE_RED = "#dbe6f4", "#f6e3df"


class Pen(NamedTuple):
    width: float = 0.6
    colour: str = BLACK
    dash: tuple[float, ...] = ()


THIN, FINE = Pen(), Pen(0.4, GREY)
DASHED = Pen(0.5, GREY, (2.5, 2))


class Probe(NamedTuple):
    """What lets a screen read a curve at the pointer."""

    points: tuple[Point, ...]  # where its axis starts and stops, and the tip of the largest ordinate at the start
    curve: object

    def moved(self, by: Point, scale: float) -> Probe:
        return Probe(tuple([point * scale + by for point in self.points]), self.curve)


class Path(NamedTuple):
    """A polyline, or with a fill a polygon."""

    points: tuple[Point, ...]
    pen: Pen | None
    fill: str | None = None
    probes: tuple[Probe, ...] = ()

    def moved(self, by: Point, scale: float = 1) -> Path:
        probes = self.probes and tuple([probe.moved(by, scale) for probe in self.probes])
        return Path(tuple([point * scale + by for point in self.points]), self.pen, self.fill, probes)


class Circle(NamedTuple):
    centre: Point
    radius: float
    pen: Pen | None
    fill: str | None = None

    def moved(self, by: Point, scale: float = 1) -> Circle:
        return Circle(self.centre * scale + by, self.radius * scale, self.pen, self.fill)


class Run(NamedTuple):
    """Characters in one style. The offset from the start of the text's baseline and the size are in ems."""

    text: str
    offset: Point
    width: float
    size: float = 1
    italic: bool = False


class Lettering(NamedTuple):
    """One line of runs, measured in ems."""

    runs: tuple[Run, ...]
    width: float
    ascent: float
    descent: float
    plain: str
    strokes: tuple[tuple[Point, ...], ...] = ()  # root signs, which fonts cannot stretch


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @staticmethod
    def around(points: tuple[Point, ...] | list[Point], margin: float = 0) -> Box:
        xs, ys = [point.real for point in points], [point.imag for point in points]
        return Box(min(xs) - margin, min(ys) - margin, max(xs) + margin, max(ys) + margin)

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def centre(self) -> Point:
        return complex(self.left + self.right, self.bottom + self.top) / 2

    def overlaps(self, other: Box) -> bool:
        return (
            self.left < other.right and other.left < self.right and self.bottom < other.top and other.bottom < self.top
        )


class Text(NamedTuple):
    start: Point  # of the baseline
    lettering: Lettering
    size: float
    colour: str = BLACK
    way: Point = RIGHT  # along the baseline

    @property
    def extent(self) -> Box:
        """In its own axes, from the start of the baseline."""
        size, line = self.size, self.lettering
        return Box(0, -line.descent * size, line.width * size, line.ascent * size)

    @property
    def corners(self) -> list[Point]:
        left, bottom, right, top = self.extent
        corners = ((left, bottom), (right, bottom), (right, top), (left, top))
        return [self.start + complex(*corner) * self.way for corner in corners]

    @property
    def box(self) -> Box:
        if self.way != RIGHT:
            return Box.around(self.corners)
        x, y, size, line = self.start.real, self.start.imag, self.size, self.lettering
        return Box(x, y - line.descent * size, x + line.width * size, y + line.ascent * size)

    def at(self, offset: Point) -> Point:
        """The point that is this many ems along and above the start of the baseline."""
        return self.start + offset * self.size * self.way

    @property
    def degrees(self) -> float:
        """Of the baseline, anticlockwise."""
        return degrees(phase(self.way))

    @property
    def strokes(self) -> list[Path]:
        pen = Pen(round(0.055 * self.size, 2), self.colour)
        return [Path(tuple(map(self.at, points)), pen) for points in self.lettering.strokes]

    def moved(self, by: Point, scale: float = 1) -> Text:
        return Text(self.start * scale + by, self.lettering, self.size * scale, self.colour, self.way)


Shape = Path | Circle | Text


@record
class Scene:
    width: float
    height: float
    shapes: tuple[Shape, ...]  # painted in order
    title: str = ""  # for a reader who cannot see it

    @property
    def smallest_text(self) -> float:
        return min((shape.size for shape in self.shapes if isinstance(shape, Text)), default=inf)


def unit(vector: Point) -> Point:
    return vector / abs(vector) if abs(vector) > 1e-9 else 0j


def sign_of(number: float) -> int:
    return (number > 0) - (number < 0)


def dot(first: Point, second: Point) -> float:
    return first.real * second.real + first.imag * second.imag
