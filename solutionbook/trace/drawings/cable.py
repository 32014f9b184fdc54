"""A cable, or the part of one to the left of a cut. Points are complex numbers in the structure's own coordinates."""

from collections.abc import Sequence

from solutionbook.problem.model import Problem
from solutionbook.records import record
from solutionbook.trace.blocks import Drawing, Inline
from solutionbook.trace.tree import Quantity


@record
class Height:
    """A vertical dimension. `guide` is the x from which a dashed level line leads to its first end."""

    x: float
    first: float
    last: float
    label: Inline
    guide: float | None = None


@record
class Pull:
    """A force on an end of the cable. Its arrow starts there."""

    at: complex
    way: complex
    label: Inline
    known: bool = False


@record
class CableDrawing(Drawing, drawer="cable"):
    beam: Problem  # a level beam with the same span, whose loads are drawn
    points: Sequence[complex]
    names: Sequence[tuple[complex, Inline]] = ()
    heights: Sequence[Height] = ()
    pulls: Sequence[Pull] = ()  # without any, the supports are drawn
    notes: Sequence[tuple[complex, complex, Inline]] = ()  # beside the straight piece between two points
    chord: bool = False
    girder: bool = False  # the beam is drawn, and hangs from the cable
    spread: Inline = ()  # the label of a uniform load over the whole span, in place of the beam's loads
    dimensioned: Problem | None = None  # a level beam whose loads' positions are dimensioned
    pull: Quantity | None = None  # under which this is the solved shape
