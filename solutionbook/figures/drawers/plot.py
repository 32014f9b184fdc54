"""Series against 0, 1, 2 …, told apart by their markers and dashes."""

from cmath import rect
from math import ceil, floor, log10, pi

from solutionbook.figures.drawer import draw
from solutionbook.figures.primitives.canvas import FRONT, SMALL, Canvas
from solutionbook.figures.primitives.scene import (
    BLACK,
    BLUE,
    DOWN,
    FINE,
    LEFT,
    RED,
    RIGHT,
    THIN,
    UP,
    WHITE,
    Path,
    Pen,
    Point,
)
from solutionbook.trace.drawings.common import Plot

HEIGHT = 120
DASHES: tuple[tuple[float, ...], ...] = ((), (4, 2), (1.2, 1.6), (5, 1.5, 1.2, 1.5))


@draw.register
def draw_plot(plot: Plot, canvas: Canvas) -> None:
    values = [value for _, series in plot.series for value in series]
    last = max([1, *(len(series) - 1 for _, series in plot.series)])
    low, high = min([0.0, *values]), max([0.0, *values])
    step = _round_step((high - low or 1) / 6)
    first, final = floor(low / step + 1e-9), max(ceil(high / step - 1e-9), floor(low / step) + 1)
    width = max(150, min(canvas.width - 130, 36 * last, 300))

    def point(x: float, y: float) -> Point:
        return complex(x / last * width, (y / step - first) / (final - first) * HEIGHT)

    canvas.line((HEIGHT * UP, 0, width))
    if first:
        canvas.line((point(0, 0), point(last, 0)), FINE)
    for level in range(first, final + 1):
        at = point(0, level * step)
        canvas.line((at - 3, at))
        canvas.text(f"{level * step:.10g}".replace("-", "−"), at - 3, LEFT, SMALL)
    for x in range(0, last + 1, max(1, round(_round_step(last / 12)))):
        at = complex(point(x, 0).real)
        canvas.line((at - 3j, at))
        canvas.text(str(x), at - 3j, DOWN, SMALL)
    canvas.text(plot.x_label, width / 2 - 15j, DOWN)
    canvas.text(plot.y_label, (HEIGHT + 5) * UP, UP)
    for i, (name, series) in enumerate(plot.series):
        pen = Pen(0.8, (BLACK, BLUE, RED)[i % 3], DASHES[i % 4])
        key = complex(width + 14, HEIGHT - 4 - 11.5 * i)
        points = [point(x, y) for x, y in enumerate(series)]
        for line in (points, [key, key + 22]):
            if len(line) > 1:
                canvas.line(line, pen)
        for at in (*points[:: len(points) // 25 + 1], key + 11):
            _marker(canvas, at, i, pen.colour)
        canvas.text(name, key + 23, RIGHT, SMALL)


def _round_step(least: float) -> float:
    power = 10.0 ** floor(log10(least))
    return next(power * step for step in (1, 2, 5, 10) if power * step >= least)


def _marker(canvas: Canvas, at: Point, index: int, colour: str) -> None:
    corners, turn = ((12, 0), (4, pi / 4), (3, pi / 2), (4, 0), (3, -pi / 2))[index % 5]
    outline = tuple(at + rect(1.8 if corners > 4 else 2.3, turn + 2 * pi * i / corners) for i in range(corners))
    canvas.stamp([Path(outline, THIN._replace(colour=colour), WHITE if index % 2 else colour)], FRONT)
