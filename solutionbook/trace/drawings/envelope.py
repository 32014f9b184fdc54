"""A floor's patterns of live load, and the envelope of its bending moments."""

from collections.abc import Sequence
from dataclasses import dataclass

from solutionbook.algebra import Value
from solutionbook.trace.blocks import Drawing


@dataclass(frozen=True)
class FloorJoint:
    name: str
    x: float
    above: bool  # whether it has a column there
    below: bool
    propped: bool  # on a support, with no column


@dataclass(frozen=True)
class LivePattern(Drawing, drawer="envelope"):
    joints: Sequence[FloorJoint]
    live: Sequence[bool]  # span by span


@dataclass(frozen=True)
class SpanEnvelope:
    """Sagging is positive, and positions are shares of the span from its left end."""

    shares: Sequence[float]
    largest: Sequence[float]
    smallest: Sequence[float]
    at_ends: Sequence[tuple[float, Value]]
    at_middle: Sequence[Value]  # the largest and the smallest; nothing for an overhang


@dataclass(frozen=True)
class Envelope(Drawing, drawer="envelope"):
    joints: Sequence[FloorJoint]
    spans: Sequence[SpanEnvelope]
    sagging_below: bool
    peak: float = 0  # the moment that sets the scale, where a long floor is drawn in parts
