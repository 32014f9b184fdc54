"""A floor's patterns of live load, and the envelope of its bending moments."""

from collections.abc import Sequence

from solutionbook.algebra import Value
from solutionbook.records import record
from solutionbook.trace.blocks import Drawing


@record
class FloorJoint:
    name: str
    x: float
    above: bool  # whether it has a column there
    below: bool
    propped: bool  # on a support, with no column


@record
class LivePattern(Drawing, drawer="envelope"):
    joints: Sequence[FloorJoint]
    live: Sequence[bool]  # span by span


@record
class SpanEnvelope:
    """Sagging is positive, and positions are shares of the span from its left end."""

    shares: Sequence[float]
    largest: Sequence[float]
    smallest: Sequence[float]
    at_ends: Sequence[tuple[float, Value]]
    at_middle: Sequence[Value]  # the largest and the smallest; nothing for an overhang


@record
class Envelope(Drawing, drawer="envelope"):
    joints: Sequence[FloorJoint]
    spans: Sequence[SpanEnvelope]
    sagging_below: bool
    peak: float = 0  # the moment that sets the scale, where a long floor is drawn in parts
