"""An influence line beneath its structure, with the loads that stand on it; and the envelopes of a moving load."""

from collections.abc import Sequence

from solutionbook.algebra import Value
from solutionbook.problem.influence import Response
from solutionbook.problem.model import Problem
from solutionbook.records import record
from solutionbook.trace.blocks import Drawing, Inline
from solutionbook.trace.drawings.common import Sketch

Point = tuple[float, float]  # the structure's own x, and an ordinate


@record
class Labelled:
    """An ordinate with its value, or a point where the line crosses zero with its position."""

    x: float
    height: float
    label: Inline
    side: int = 0  # at a jump, −1 for the left value and 1 for the right
    optional: bool = False  # its label is left out where there is no room


@record
class Standing:
    """A load on the line: a force at `start`, or a distributed one as far as `stop`."""

    start: float
    stop: float | None
    label: Inline
    short_label: Inline = ()  # for a force that stands too near the next one: its number


@record
class TrainDrawing(Drawing, drawer="influence"):
    """A row of axles, numbered from the left. It is not to scale, so that every label has room."""

    axles: Sequence[Value]
    gaps: Sequence[Value]
    first: int = 1  # the number of its first axle, where a long train is drawn in rows


@record
class StructureAbove(Sketch, drawer="influence"):
    """A sketch that stays in one piece, and on the same page as the line beneath it."""


@record
class LineDrawing(Drawing, drawer="influence"):
    """To the scale of `problem`, so that in a stacked figure it lines up under a sketch of the structure."""

    problem: Problem
    points: Sequence[Point]  # from left to right, joined by straight lines; two share an x at a jump
    ordinates: Sequence[Labelled] = ()
    nodes: Sequence[tuple[float, str]] = ()  # names along the base line
    loads: Sequence[Standing] = ()  # with any, only the areas under distributed loads are shaded
    areas: Sequence[tuple[float, Inline]] = ()  # labels of areas, each at an x within its area
    guides: Sequence[tuple[Point, Point]] = ()  # dashed lines of construction
    response: Response | None = None  # what it is the line of, for the verifier


@record
class EnvelopeDrawing(Drawing, drawer="influence"):
    """The largest and the smallest moment or shear at each section of a beam."""

    problem: Problem
    bending: bool
    stations: Sequence[tuple[float, int]]  # each section's x, and the side of that point on which it lies
    largest: Sequence[float]
    smallest: Sequence[float]
    ordinates: Sequence[Labelled] = ()
    nodes: Sequence[tuple[float, str]] = ()
