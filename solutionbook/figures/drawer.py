"""The two functions that a kind of drawing may register with."""

from functools import singledispatch
from importlib import import_module

from solutionbook.figures.primitives.canvas import Canvas
from solutionbook.trace.blocks import Drawing


def load_drawer(drawing: Drawing) -> None:
    """Import the module that registers this drawing's functions. Most solutions need only a few of them."""
    import_module(f"solutionbook.figures.drawers.{drawing.drawer}")


@singledispatch
def draw(drawing: Drawing, canvas: Canvas) -> None:
    """Put one panel on an empty canvas, anywhere: it is cropped to its ink. Stacked panels line up by their x."""
    raise TypeError(f"{type(drawing).__name__} has no drawer: register one in drawers/{drawing.drawer}.py")


@singledispatch
def parts(drawing: Drawing, width: float) -> list[Drawing]:
    """The pieces in which to draw something that would be unreadable at this width."""
    return [drawing]
