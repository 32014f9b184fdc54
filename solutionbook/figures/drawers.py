"""Every module that registers a drawer. Importing it is what registers it."""

from solutionbook.figures import bar_forces, column, curves, diagram, envelope, free_bodies, plot, scheme, signs, sketch

__all__ = ["bar_forces", "column", "curves", "diagram", "envelope", "free_bodies", "plot", "scheme", "signs", "sketch"]
