"""The two functions that a kind of drawing may register with."""

from functools import singledispatch

from solutionbook.figures.canvas import Canvas
from solutionbook.trace.blocks import Drawing


@singledispatch
def draw(drawing: Drawing, canvas: Canvas) -> None:
    """Put one panel on an empty canvas, anywhere: it is cropped to its ink. Stacked panels line up by their x."""
    raise TypeError(f"{type(drawing).__name__} has no drawer: register one, and list its module in drawers.py")


@singledispatch
def parts(drawing: Drawing, width: float) -> list[Drawing]:
    """The pieces in which to draw something that would be unreadable at this width."""
    return [drawing]
