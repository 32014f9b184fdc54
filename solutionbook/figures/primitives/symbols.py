"""The draughtsman's stock: arrows, ground, hinges, springs. Directions are unit vectors on the page."""

from cmath import phase, rect
from math import pi, radians

from solutionbook.figures.primitives.canvas import FRONT, MIDDLE, Canvas
from solutionbook.figures.primitives.labels import Spot, around, beside
from solutionbook.figures.primitives.scene import THIN, WHITE, Box, Path, Pen, Point, unit

FORCE_PEN = Pen(1.0)
HATCH = Pen(0.4)
HINGE_RADIUS = 2.3


def head(tip: Point, way: Point, length: float, colour: str) -> Path:
    return Path((tip, tip - way * length * (1 + 0.32j), tip - way * length * (1 - 0.32j)), None, colour)


def arrow(
    canvas: Canvas, tail: Point, tip: Point, pen: Pen = FORCE_PEN, double: bool = False, layer: int = MIDDLE
) -> None:
    """A `double` head makes it a moment vector."""
    way = unit(tip - tail)
    length = min(2.4 + 3.6 * pen.width, abs(tip - tail))
    canvas.line((tail, tip - way * length * 0.8), pen, layer)
    canvas.stamp([head(tip - way * length * 0.85 * i, way, length, pen.colour) for i in range(1 + double)], layer)


def arrow_spots(near: Point, far: Point) -> list[Spot]:
    """For the label of an arrow: beyond its far end, or else along its shaft."""
    out = unit(far - near)
    side = out * 1j if (out * 1j).imag + 0.5 * (out * 1j).real > 0 else out * -1j
    ends = around(far, out)
    return [ends[0], (far - out * 4, side), (far - out * 4, -side), *ends[1:3], *beside(near, far, side)]


def arc(centre: Point, radius: float, start: float, sweep: float) -> list[Point]:
    steps = max(4, round(abs(sweep) * 5))
    return [centre + rect(radius, start + sweep * i / steps) for i in range(steps + 1)]


def couple(
    canvas: Canvas,
    centre: Point,
    facing: Point,
    anticlockwise: bool,
    radius: float = 11,
    degrees: float = 200,
    pen: Pen = FORCE_PEN,
) -> list[Spot]:
    """A curved arrow that bulges towards `facing`. It gives the spots for its label."""
    sense = 1 if anticlockwise else -1
    sweep, length = radians(degrees) * sense, 2 + 3.4 * pen.width
    start, taken = phase(facing) - sweep / 2, sense * length / radius
    curve = arc(centre, radius, start, sweep - 0.8 * taken)
    canvas.line(curve, pen)
    canvas.arcs.append(Box.around([*curve, centre + rect(radius, start + sweep)], 2))
    tip, neck = centre + rect(radius, start + sweep), centre + rect(radius, start + sweep - taken)
    canvas.stamp([head(tip, unit(tip - neck), length, pen.colour)])
    upwards = 1 if facing.real >= 0 else -1
    ways = [facing * rect(1, radians(turn * upwards)) for turn in (0, 45, -45, 90, -90) if abs(turn) < degrees / 2 + 30]
    return [(centre + way * (radius + 1), way) for way in ways]


def ground(canvas: Canvas, centre: Point, into: Point, half: float = 10, pen: Pen = THIN) -> None:
    """A line with hatching behind it, 4 points deep."""
    along, count = into * 1j, round(half / 1.6)
    roots = [centre + along * (half - (2 * half - 3.4) * i / (count - 1)) for i in range(count)]
    strokes = [Path((root, root + into * 4 - along * 3.4), HATCH) for root in roots]
    paths = [*strokes, Path((centre - along * half, centre + along * half), pen)]
    square = min(abs(into.real), abs(into.imag)) < 0.01
    for group in [paths] if square else [[stroke] for stroke in strokes]:
        canvas.stamp(group)
    if not square:
        canvas.line(paths[-1].points, pen)


def hinge(canvas: Canvas, at: Point, radius: float = HINGE_RADIUS) -> None:
    canvas.circle(at, radius, Pen(0.8), WHITE, FRONT)


def zigzag(canvas: Canvas, start: Point, stop: Point) -> None:
    span, side = stop - start, unit(stop - start) * 3.6j
    coils = [start + span * (0.2 + 0.65 * (i + 0.5) / 6) + side * (-1) ** i for i in range(6)]
    canvas.stamp([Path((start, start + span * 0.2, *coils, start + span * 0.85, stop), Pen(0.7))])


def spiral(canvas: Canvas, centre: Point, towards: Point, radius: float = 9) -> None:
    """It ends at `radius` from the centre, in the given direction."""
    turns = [centre + towards * rect(radius * (1 - i / 44), i * pi / 10) for i in range(38)]
    canvas.stamp([Path(tuple(turns), THIN)])


def tick(canvas: Canvas, at: Point, across: Point, half: float = 3, pen: Pen = THIN) -> None:
    canvas.line((at - across * half, at + across * half), pen)
