"""A length of the conjugate beam as a free body."""

from collections.abc import Sequence
from itertools import pairwise

from solutionbook.figures.drawer import draw
from solutionbook.figures.parts.actions import PENS
from solutionbook.figures.parts.dimensions import dimension
from solutionbook.figures.parts.structure import BEAM
from solutionbook.figures.primitives import symbols
from solutionbook.figures.primitives.canvas import SMALL, Canvas
from solutionbook.figures.primitives.labels import around
from solutionbook.figures.primitives.scene import DOWN, FINE, LEFT, RIGHT, UP, Point
from solutionbook.problem.dimension import LENGTH
from solutionbook.trace.blocks import Inline
from solutionbook.trace.drawings.curves import Action, FreeLength
from solutionbook.trace.tree import given


@draw.register
def _(body: FreeLength, canvas: Canvas) -> None:
    number = body.problem.number
    (start, first), (stop, last) = body.ends
    places = sorted({action.x for action in body.actions} | {start, stop}, key=number)
    scale = min(canvas.width - 110, max(200, 62 * len(places))) / number(stop - start)
    feet = {x: complex(number(x - start) * scale) for x in places}
    canvas.line((feet[start], feet[stop]), BEAM)
    for x in places:
        _actions_at(canvas, feet[x], [a for a in body.actions if a.x == x], LEFT if x == start else RIGHT)
    for x, name, way in ((start, first, RIGHT), (stop, last, LEFT)):
        canvas.label(name, around(feet[x] + way * 2, (DOWN + way) * 0.707), SMALL, rank=0.5)
    level = UP * (canvas.place_labels().bottom - 14)
    lengths: list[Inline] = [given(None, after - before, LENGTH) for before, after in pairwise(places)]
    gaps = [abs(feet[after] - feet[before]) for before, after in pairwise(places)]
    crowded = any(canvas.lettering(length).width * SMALL > 2 * gap for length, gap in zip(lengths, gaps, strict=True))
    if crowded or body.length:
        places, lengths = [start, stop], [body.length or given(None, stop - start, LENGTH)]
    for x in places:
        canvas.line((feet[x] + level - UP * 3, feet[x] + level + UP * 5), FINE)
    for (before, after), length in zip(pairwise(places), lengths, strict=True):
        dimension(canvas, feet[before] + level, feet[after] + level, length)


def _actions_at(canvas: Canvas, foot: Point, actions: Sequence[Action], outward: Point) -> None:
    """Resultants stand above the beam, and reactions and the actions at a cut below it or beyond its end."""
    if resultants := [action.label for action in actions if action.resultant]:
        symbols.arrow(canvas, foot + UP, foot + UP * 24)
        parts = [part for label in resultants for part in (" + ", *(label if isinstance(label, tuple) else (label,)))]
        canvas.label(tuple(parts[1:]), around(foot + UP * 24, UP)[:3], SMALL, rank=0)
    pen = PENS["reaction"]
    for action in (action for action in actions if not action.resultant):
        if action.couple:
            spots = symbols.couple(canvas, foot, outward, action.positive, 12, 130, pen)
        else:
            near, far = foot + DOWN * 2, foot + DOWN * 23
            symbols.arrow(canvas, *((far, near) if action.positive else (near, far)), pen)
            spots = symbols.arrow_spots(near, far)
        canvas.label(action.label, spots, SMALL, pen.colour, rank=0)
