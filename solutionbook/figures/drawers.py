"""Every module that registers a drawer. Importing it is what registers it."""

from solutionbook.figures import (
    bar_forces,
    column,
    curves,
    diagram,
    envelope,
    free_bodies,
    free_length,
    plot,
    scheme,
    signs,
    sketch,
    tangents,
)

__all__ = [
    "bar_forces",
    "column",
    "curves",
    "diagram",
    "envelope",
    "free_bodies",
    "free_length",
    "plot",
    "scheme",
    "signs",
    "sketch",
    "tangents",
]
