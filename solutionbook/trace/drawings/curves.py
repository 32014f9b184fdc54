"""What the figures of the area methods show. Positions are measured from the beam's left end."""

from collections.abc import Sequence

from solutionbook.algebra import Value
from solutionbook.problem.model import Problem
from solutionbook.records import record
from solutionbook.trace.blocks import Drawing, Inline
from solutionbook.trace.drawings.common import Sketch

Landmark = tuple[Value, str]  # a position and its name


@record(eq=False)
class Band:
    """What lies between two polynomials in the distance from `origin`."""

    origin: Value
    start: Value
    stop: Value
    edges: tuple[Value, Value]
    label: Inline = ()
    peak: tuple[Value, Value] | None = None  # if it is tallest between its ends: that distance, and its height there


@record
class AreaDiagram(Drawing, drawer="curves"):
    """A diagram along a beam, drawn as its simple areas, with the ordinates at the ends of its stretches."""

    problem: Problem
    stretches: Sequence[Band]
    areas: Sequence[Band]
    points: Sequence[Landmark]
    origin: Value | None = None  # the x of the left end, where `problem` is only a stretch of the beam


@record
class ConjugateBeam(Drawing, drawer="curves"):
    """The sketch has the conjugate supports, and the load is simple areas. Arrows show which way each acts."""

    sketch: Sketch
    load: Sequence[Band]
    origin: Value | None = None

    @property
    def problem(self) -> Problem:
        return self.sketch.problem


@record
class Action:
    x: Value
    label: Inline
    positive: bool = True  # upward, or counterclockwise
    couple: bool = False
    resultant: bool = False  # of an area


@record
class FreeLength(Drawing, drawer="free_length"):
    """A length of the conjugate beam as a free body."""

    problem: Problem
    ends: tuple[Landmark, Landmark]
    actions: Sequence[Action]
    length: Inline = ()  # in place of the dimensions


@record
class Tangent(Drawing, drawer="tangents"):
    """The elastic curve, its tangent at one point, and the deviations of other points from that tangent."""

    problem: Problem
    curve: Sequence[tuple[float, float]]
    touches: tuple[float, float]
    slope: float
    label: Inline
    deviations: Sequence[tuple[float, float, Inline]]  # each point's position and deflection
    points: Sequence[Landmark] = ()  # besides the nodes
    second: tuple[float, float, float, Inline] | None = None  # another tangent: position, deflection, slope, label
