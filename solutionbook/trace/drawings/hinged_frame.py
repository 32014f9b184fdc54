"""A building frame with a hinge assumed in every member, and the free bodies that are cut out at those hinges."""

from collections.abc import Mapping, Sequence

from solutionbook.algebra import Value
from solutionbook.problem.model import Problem
from solutionbook.records import record
from solutionbook.trace.blocks import Drawing
from solutionbook.trace.drawings.common import Arrow


@record
class HingedFrame(Drawing, drawer="hinged_frame"):
    problem: Problem
    hinges: Mapping[str, Value]  # by member, the distance from its start


@record
class Arm:
    """The part of a member between a joint and its hinge, with the forces on it at the hinge."""

    member: str
    node: str
    length: Value
    arrows: Sequence[Arrow]


@record
class HingedBody(Drawing, drawer="hinged_frame"):
    """One joint, or all that is above a storey's hinges. It has every member that joins two of its joints."""

    whole: Problem
    joints: Sequence[str]
    arms: Sequence[Arm]
    centroid: Value | None = None  # the x of the columns' centroid, to be marked and dimensioned
