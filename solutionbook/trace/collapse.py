"""What a page on plastic collapse asserts, for its verifier. Moments and rotations are positive sagging."""

from collections.abc import Mapping, Sequence

from solutionbook.records import record
from solutionbook.trace.claims import Claim
from solutionbook.trace.tree import Quantity


@record
class PlasticHinge:
    member: str
    at: float  # from the member's start
    side: int  # below zero if it lies just before whatever else is at that place, and above zero if just after
    rotation: float


@record(eq=False)
class UpperBound(Claim):
    """These rotations make a mechanism, and its work equation gives this factor."""

    hinges: Sequence[PlasticHinge]
    factor: Quantity


@record(eq=False)
class LowerBound(Claim):
    """These moments, at each member's start and end, balance the factored loads and lead nowhere above Mp."""

    end_moments: Mapping[str, tuple[float, float]]
