"""The displacement triangle of a sway."""

from collections.abc import Mapping, Sequence

from solutionbook.records import record
from solutionbook.trace.blocks import Drawing, Inline

Movement = tuple[float, float]  # to the right, and up


@record
class DisplacementTriangle(Drawing, drawer="triangle"):
    """Each joint's movement, drawn from one point. The side between a member's ends is at right angles to it."""

    points: Mapping[Movement, str]  # with the names of the joints that move so; the origin is those that stay
    sides: Sequence[tuple[Movement, Movement, Inline]]
    lead: Movement  # that of the joint by which the sway is measured
    horizontal: bool  # whether the sway is the horizontal part of that movement, or else the vertical
    symbol: Inline  # of the sway
