"""The displacement triangle of a sway, with the sway itself as a dimension."""

from solutionbook.figures.drawer import draw
from solutionbook.figures.parts.dimensions import dimension
from solutionbook.figures.primitives import symbols
from solutionbook.figures.primitives.canvas import SMALL, Canvas
from solutionbook.figures.primitives.labels import around, beside
from solutionbook.figures.primitives.scene import BLACK, DOWN, FINE, RIGHT, UP, Box, Pen, Point, dot, unit
from solutionbook.trace.drawings.triangle import DisplacementTriangle

WIDTH, HEIGHT = 115, 90  # points
SIDE = Pen(0.9)
DIMENSION_GAP = 7


@draw.register
def _(triangle: DisplacementTriangle, canvas: Canvas) -> None:
    extent = Box.around([complex(*point) for point in triangle.points])
    scale = min(WIDTH / (extent.width or 1e-9), HEIGHT / (extent.height or 1e-9))
    places = {point: complex(*point) * scale for point in triangle.points}
    middle = sum(places.values()) / len(places)
    for first, second, label in triangle.sides:
        start, stop = sorted((places[first], places[second]), key=abs)
        if start:
            canvas.line((start, stop), SIDE)
        else:
            symbols.arrow(canvas, start, stop, SIDE)
        normal = unit(stop - start) * 1j
        outward = normal if dot(normal, start - middle) >= 0 else -normal
        canvas.label(label, beside(start, stop, outward), SMALL, rank=0)
    for point, names in triangle.points.items():
        at = places[point]
        canvas.circle(at, 1.3, None, BLACK)
        canvas.label(names, around(at, unit(at - middle or UP), 2), SMALL, rank=0.5, target=at)
    _dimension_the_sway(canvas, triangle, places[triangle.lead])


def _dimension_the_sway(canvas: Canvas, triangle: DisplacementTriangle, lead: Point) -> None:
    """Outside all else, with a line to it from the origin and from the leading joint."""
    bounds = canvas.place_labels()
    if triangle.horizontal:
        level = bounds.bottom - DIMENSION_GAP
        ends, away = (complex(0, level), complex(lead.real, level)), DOWN
    else:
        level = bounds.right + DIMENSION_GAP
        ends, away = (complex(level, 0), complex(level, lead.imag)), RIGHT
    for point, end in zip((0j, lead), ends, strict=True):
        clear = (point + away * gap for gap in range(4, int(abs(end - point))))
        start = next((each for each in clear if not canvas.ink.crosses_words(each, end)), end - away * 3)
        canvas.line((start, end + away * 2.5), FINE)
    dimension(canvas, *ends, triangle.symbol, away)
