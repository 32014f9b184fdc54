"""The three functions that a kind of drawing may register with. Only `draw` is required."""

from dataclasses import replace
from functools import singledispatch
from importlib import import_module
from math import inf

from solutionbook.figures.primitives.canvas import Canvas
from solutionbook.figures.primitives.view import Outline, outline_of
from solutionbook.problem.model import Problem
from solutionbook.records import record
from solutionbook.trace.blocks import Drawing


@record(kw_only=True)
class Sizing:
    """What a drawing asks of the figure that it stands in. Lengths are in points."""

    outline: Outline | None = None  # of the structure, if it is drawn at the scale that the figure's panels share
    margin: float = 0  # the width of what is drawn on both sides of the structure
    least_width: float = 0  # of the structure, for it to be read; this decides how many panels share a row
    least_scale: float = 0  # it is drawn at least this large, if its share of the row allows
    scale_alone: float = inf  # the largest scale that is of use, with a row to itself
    scale_in_row: float = inf  # the same beside other panels
    leads_row: bool = False  # it takes at least half the width, and a panel beside it makes do with the rest
    fills_gap: bool = False  # it can fit itself into what is left of a row
    whole: bool = False  # its `parts` stay on one page, as far as a page holds them
    continued: str = "(continued below)"  # the caption of each of its `parts` but the last


def to_scale(problem: Problem) -> Sizing:
    """The usual sizing of a structure with its supports and loads."""
    outline = outline_of(problem)
    return Sizing(
        outline=outline, margin=outline.margin, least_width=outline.least_width, scale_in_row=outline.modest_scale
    )


def to_modest_scale(problem: Problem) -> Sizing:
    """For a drawing that is no larger alone than it is in a row."""
    return replace(to_scale(problem), scale_alone=outline_of(problem).modest_scale)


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


@singledispatch
def sizing(drawing: Drawing) -> Sizing:
    """By default a drawing with a field named `problem` is to scale, and any other takes its size from the width."""
    problem = getattr(drawing, "problem", None)
    return to_scale(problem) if problem else Sizing()
