"""What the common figures show, in the structure's own terms. Nothing here says where ink goes."""

from collections.abc import Mapping, Sequence
from dataclasses import field
from typing import Literal

from solutionbook.algebra import Value, Vector
from solutionbook.problem.model import Problem
from solutionbook.records import record
from solutionbook.trace.blocks import Drawing, Inline
from solutionbook.trace.tree import Quantity

Point3 = tuple[float, float, float]


@record
class Arrow:
    """A force or couple at a node, as it is drawn: a negative result comes reversed, with its size as the label."""

    node: str
    direction: Vector  # for a couple, its axis by the right-hand rule
    label: Inline
    couple: bool = False
    member: str | None = None  # it acts on this member's end and not on the joint: one of a pair at a hinge or a cut
    style: Literal["load", "reaction", "unknown"] = "reaction"


@record
class Cut:
    """A bar cut through, with a pair of tensile arrows if it has a label. With `node`, any member cut at that end."""

    member: str
    label: Inline = ()
    node: str | None = None


@record
class Station:
    """A named point along a member: under a load, or at a section."""

    member: str
    at: Value
    label: Inline


@record
class Sketch(Drawing, drawer="sketch"):
    """The structure. A released or restrained one is a copy of the problem with other restraints, hinges or loads."""

    problem: Problem
    dimensions: bool = False
    rigidities: bool = False
    supports: bool = True
    arrows: Sequence[Arrow] = ()
    cuts: Sequence[Cut] = ()
    stations: Sequence[Station] = ()
    clamps: Sequence[str] = ()  # joints held against rotation by an imaginary clamp
    member_notes: Mapping[str, Inline] = field(default_factory=dict)
    node_notes: Mapping[str, Inline] = field(default_factory=dict)
    # A displaced shape to draw over it: for each member, displacements at equal steps from its start to its end.
    displaced: Mapping[str, Sequence[Point3]] = field(default_factory=dict)


@record
class Stretch:
    """A polynomial in x between two positions. All three are measured from the member's start."""

    start: Value
    stop: Value
    function: Value
    worked: Quantity | None = None  # the function as the working has it, which may measure x from elsewhere


@record
class Mark:
    """A peak within a member, or with a zero ordinate a point of contraflexure."""

    member: str
    at: Value
    ordinate: Value
    worked: Quantity | None = None  # `at` as a line found it, so that the figure shows the same digits


@record
class Diagram(Drawing, drawer="diagram"):
    """Ordinates along the members. The drawer labels the ends of each stretch and the marks.

    A moment is positive with tension at the member's bottom, and is drawn on the side that the problem asks for. In
    a space frame `axis` says along which of the member's local axes its top lies (1 for y, 2 for z).
    """

    problem: Problem
    kind: Literal["shear", "moment", "axial", "torque"]
    stretches: Mapping[str, Sequence[Stretch]]
    marks: Sequence[Mark] = ()
    axis: int | None = None
    bars: Sequence[tuple[str, Value]] = ()  # forces written beside their bars, whose areas would cover the frame
    turned: Sequence[str] = ()  # members whose moments have the opposite sign in the working
    is_answer: bool = False  # the question asks for it, so it is drawn larger than one that serves the working


@record
class BarForces(Drawing, drawer="bar_forces"):
    """Each bar with its force, tension told from compression."""

    problem: Problem
    forces: Mapping[str, Value]
    arrows: Sequence[Arrow] = ()


@record
class FreeBodies(Drawing, drawer="free_bodies"):
    """The members drawn apart, each with its loads and with the arrows that name it as their `member`."""

    problem: Problem
    arrows: Sequence[Arrow]


@record
class Plot(Drawing, drawer="plot"):
    """Series against 0, 1, 2 …: how end moments settle, cycle by cycle."""

    series: Sequence[tuple[Inline, Sequence[float]]]
    x_label: Inline
    y_label: Inline


@record
class SignSketch(Drawing, drawer="signs"):
    """The sign convention of this problem."""

    problem: Problem
