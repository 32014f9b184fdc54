"""An influence line on its base, with any loads that stand on it; and an envelope."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from math import ceil, inf

from solutionbook.figures.drawer import Sizing, draw, parts, sizing, to_scale
from solutionbook.figures.drawers.sketch import draw_sketch
from solutionbook.figures.parts.dimensions import dimension
from solutionbook.figures.primitives import subjects, symbols
from solutionbook.figures.primitives.canvas import SMALL, TINY, Canvas
from solutionbook.figures.primitives.labels import around
from solutionbook.figures.primitives.scene import (
    BLUE,
    DASHED,
    DOWN,
    FINE,
    GREY,
    LEFT,
    PALE_BLUE,
    PALE_RED,
    RED,
    RIGHT,
    THIN,
    UP,
    Pen,
    Point,
)
from solutionbook.figures.primitives.view import View, outline_of
from solutionbook.problem.model import Problem
from solutionbook.trace.blocks import Drawing
from solutionbook.trace.drawings.influence import (
    EnvelopeDrawing,
    Labelled,
    LineDrawing,
    Standing,
    StructureAbove,
    TrainDrawing,
)
from solutionbook.trace.tree import given

CURVE, LOWER, LOAD = Pen(1.1, BLUE), Pen(1.0, RED, (3, 1.5)), Pen(0.9)
TALLEST, DEPTH = 40, 62  # points: of one ordinate, and from the highest to the lowest
ENVELOPE_DEPTH = 95
ARROW, BAND = 18, 8  # the heights of a force and of a distributed load
APART = 30  # points between two labelled ordinates
NUMBERED = 11  # points between two forces that both have room for a number
AXLES_APART, WHEEL = 30, 3.5
WIDTH = 340  # points of base line, where the row has room


@sizing.register(LineDrawing)
@sizing.register(EnvelopeDrawing)
def _(drawing: LineDrawing | EnvelopeDrawing) -> Sizing:
    """One to a row, since its labels need the width."""
    outline = outline_of(drawing.problem)
    least_scale = min(WIDTH / (outline.box.width or 1), 170 / (outline.box.height or 1e-9))
    return Sizing(outline=outline, margin=outline.margin, least_width=WIDTH, least_scale=least_scale, whole=True)


@sizing.register
def _(sketch: StructureAbove) -> Sizing:
    return replace(to_scale(sketch.problem), whole=True)


@parts.register
def _(sketch: StructureAbove, width: float) -> list[Drawing]:
    return [sketch]


@draw.register
def _(sketch: StructureAbove, canvas: Canvas) -> None:
    draw_sketch(sketch, canvas)


class _Plot:
    """Puts positions and ordinates on the canvas."""

    def __init__(self, problem: Problem, canvas: Canvas, rise: float) -> None:
        self.canvas, self.scale, self.rise = canvas, View(problem, canvas).scale, rise

    def at(self, x: float, height: float = 0) -> Point:
        return complex(x * self.scale, height * self.rise)

    def label(self, ordinate: Labelled) -> None:
        foot, tip = self.at(ordinate.x), self.at(ordinate.x, ordinate.height)
        if not ordinate.height:
            self.canvas.circle(foot, 1.4, THIN)
            self.canvas.label(ordinate.label, around(foot, DOWN, 2), SMALL, GREY, rank=2, target=foot)
            return
        self.canvas.line((foot, tip), FINE)
        outward = UP if tip.imag > 0 else DOWN
        spots = around(tip, outward, 0.5)
        names = subjects.ordinate(tip)
        rank = 2 if ordinate.optional else 0.5
        self.canvas.label(ordinate.label, spots, SMALL, optional=ordinate.optional, rank=rank, target=tip, names=names)

    def name(self, x: float, name: str, curve: Sequence[Point]) -> None:
        """On the side of the base that the curve leaves free."""
        foot = self.at(x)
        symbols.tick(self.canvas, foot, UP, 2)
        nearby = sum(_height_at(curve, foot.real + step) for step in (-6, 6))
        spots = around(foot, UP if nearby < -0.01 else DOWN, 1.5)
        self.canvas.label(name, spots, SMALL, GREY, optional=True, rank=1, names=subjects.joint(foot))


@draw.register
def _(line: LineDrawing, canvas: Canvas) -> None:
    heights = [0.0, *(height for _, height in line.points), *(end[1] for guide in line.guides for end in guide)]
    largest = max(map(abs, heights)) or 1
    plot = _Plot(line.problem, canvas, min(TALLEST / largest, DEPTH / (max(heights) - min(heights) or 1)))
    curve = [plot.at(*point) for point in line.points]
    left, right = curve[0].real, curve[-1].real
    covered = [(load.start * plot.scale, load.stop * plot.scale) for load in line.loads if load.stop is not None]
    for start, stop in covered if line.loads else [(left, right)]:
        shaded = _between(curve, start, stop)
        _shade(canvas, shaded)
        for end in (shaded[0], shaded[-1]):
            canvas.line((end.real, end), FINE)
    for x in (load.start * plot.scale for load in line.loads if load.stop is None):
        canvas.line((x, complex(x, _height_at(curve, x))), FINE)
    canvas.line((left, right))
    canvas.line((left, *curve, right), CURVE)
    for start_point, stop_point in line.guides:
        canvas.line((plot.at(*start_point), plot.at(*stop_point)), DASHED)
    for ordinate in _spaced(line.ordinates, plot.scale):
        plot.label(ordinate)
    for x, name in line.nodes:
        plot.name(x, name, curve)
    for x, label in line.areas:
        inside = complex(x * plot.scale, _height_at(curve, x * plot.scale) / 2)
        canvas.label(label, [(inside, 0j), *around(inside, UP if inside.imag > 0 else DOWN, 3)], SMALL, BLUE, rank=1.5)
    _draw_loads(plot, line.loads, max(heights) * plot.rise + (15 if any(heights) else 1))


def _spaced(ordinates: Sequence[Labelled], scale: float) -> list[Labelled]:
    """An optional ordinate is left out where its label would stand over the next one."""
    kept = [ordinate for ordinate in ordinates if not ordinate.optional]
    for ordinate in (ordinate for ordinate in ordinates if ordinate.optional):
        if all(abs(ordinate.x - other.x) * scale > APART for other in kept):
            kept.append(ordinate)
    return kept


def _height_at(curve: Sequence[Point], x: float) -> float:
    for first, second in pairwise(curve):
        if first.real <= x <= second.real and first.real < second.real:
            return first.imag + (second.imag - first.imag) * (x - first.real) / (second.real - first.real)
    return 0


def _between(curve: Sequence[Point], start: float, stop: float) -> list[Point]:
    start, stop = max(start, curve[0].real) + 1e-6, min(stop, curve[-1].real) - 1e-6
    inner = [point for point in curve if start < point.real < stop]
    return [complex(start, _height_at(curve, start)), *inner, complex(stop, _height_at(curve, stop))]


def _shade(canvas: Canvas, curve: Sequence[Point]) -> None:
    crossed = list(_with_crossings(curve))
    for fill, keep in ((PALE_BLUE, max), (PALE_RED, min)):
        outline = [complex(point.real, keep(point.imag, 0)) for point in crossed]
        if any(point.imag for point in outline):
            canvas.tint((outline[0].real, *outline, outline[-1].real), fill)


def _with_crossings(curve: Sequence[Point]) -> Iterator[Point]:
    yield curve[0]
    for first, second in pairwise(curve):
        if first.imag * second.imag < 0:
            yield first + (second - first) * first.imag / (first.imag - second.imag)
        yield second


def _draw_loads(plot: _Plot, loads: Sequence[Standing], level: float) -> None:
    """On a level above the line's labels. Distributed loads that overlap stand on each other, and forces on them."""
    canvas, bands = plot.canvas, list[tuple[float, float, float]]()
    for load in loads:
        if load.stop is None:
            continue
        start, stop = load.start * plot.scale, load.stop * plot.scale
        base = max([level, *(top + 12 for left, right, top in bands if left < stop - 1 and start < right - 1)])
        bands.append((start, stop, base + BAND))
        count = max(1, round((stop - start) / 11))
        for step in range(count + 1):
            foot = complex(start + (stop - start) * step / count, base)
            symbols.arrow(canvas, foot + BAND * UP, foot, Pen(0.4))
        canvas.line((complex(start, base + BAND), complex(stop, base + BAND)))
        spots = [(complex(start + (stop - start) * share, base + BAND), UP) for share in (0.5, 0.25, 0.75, 0.1, 0.9)]
        canvas.label(load.label, spots, SMALL, optional=True, rank=0.3)
    forces = sorted((load for load in loads if load.stop is None), key=lambda load: load.start)
    closest = min(((second.start - first.start) * plot.scale for first, second in pairwise(forces)), default=inf)
    for index, load in enumerate(forces):
        x = load.start * plot.scale
        tip = complex(x, max([level, *(top for left, right, top in bands if left <= x <= right)]))
        symbols.arrow(canvas, tip + ARROW * UP, tip, LOAD)
        if closest > APART or not load.short_label:
            canvas.label(load.label, around(tip + ARROW * UP, UP), SMALL, optional=True, rank=0.2)
        elif closest > NUMBERED or index in (0, len(forces) - 1):
            way = UP if closest > NUMBERED else (RIGHT if index else LEFT)
            canvas.text(load.short_label, tip + ARROW * UP, way, SMALL)
    if closest <= APART and forces[0].short_label:
        canvas.footnote("The numbers are those of the axles.")


@parts.register
def _(train: TrainDrawing, width: float) -> list[Drawing]:
    """A long train goes on in further rows, each of which starts with the axle that ended the last."""
    rows = ceil(len(train.gaps) / max(1, (width - AXLES_APART) // AXLES_APART))
    step = ceil(len(train.gaps) / rows)
    return [
        TrainDrawing(train.axles[first : first + step + 1], train.gaps[first : first + step], first + 1)
        for first in range(0, len(train.gaps), step)
    ]


@draw.register
def _(train: TrainDrawing, canvas: Canvas) -> None:
    apart = min(1.6 * AXLES_APART, (canvas.width - AXLES_APART) / len(train.gaps))
    canvas.line((-12, apart * len(train.gaps) + 12))
    for index, load in enumerate(train.axles):
        centre = complex(apart * index, WHEEL)
        canvas.circle(centre, WHEEL)
        canvas.text(f"({train.first + index})", centre.real, DOWN, TINY, GREY)
        symbols.arrow(canvas, centre + (WHEEL + ARROW) * UP, centre + WHEEL * UP, LOAD)
        canvas.text(given(None, load), centre + (WHEEL + ARROW) * UP, UP, SMALL)
    for index, gap in enumerate(train.gaps):
        dimension(canvas, complex(apart * index, -17), complex(apart * (index + 1), -17), given(None, gap), DOWN)


@draw.register
def _(envelope: EnvelopeDrawing, canvas: Canvas) -> None:
    depth = max(0, *envelope.largest) - min(0, *envelope.smallest) or 1
    hangs = envelope.bending and envelope.problem.options.diagram == "tension"
    plot = _Plot(envelope.problem, canvas, (-ENVELOPE_DEPTH if hangs else ENVELOPE_DEPTH) / depth)
    upper, lower = (
        [plot.at(x, size) for (x, _), size in zip(envelope.stations, sizes, strict=True)]
        for sizes in (envelope.largest, envelope.smallest)
    )
    canvas.tint((*upper, *lower[::-1]), PALE_BLUE)
    canvas.line((upper[0].real, upper[-1].real))
    canvas.line((upper[0].real, *upper, upper[-1].real), CURVE)
    canvas.line((lower[0].real, *lower, lower[-1].real), LOWER)
    for ordinate in envelope.ordinates:
        plot.label(ordinate)
    for x, name in envelope.nodes:
        plot.name(x, name, [(high + low) / 2 for high, low in zip(upper, lower, strict=True)])
