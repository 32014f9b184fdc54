"""Every module that registers a drawer. Importing it is what registers it."""

from importlib import import_module

from solutionbook.figures import diagram, free_bodies, signs, sketch  # noqa: F401
from solutionbook.figures.drawer import draw
from solutionbook.trace.blocks import Drawing

# Most solutions need none of these, so they are imported on demand.
OCCASIONAL = ("bar_forces", "column", "curves", "envelope", "free_length", "joint", "plot", "scheme", "tangents")


def find_drawer(drawing: Drawing) -> None:
    for name in OCCASIONAL:
        if draw.dispatch(type(drawing)) is not draw.dispatch(object):
            return
        import_module(f"{__package__}.{name}")
