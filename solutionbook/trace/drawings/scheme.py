"""Kani's scheme: the joints as boxes on a grid, not to scale."""

from collections.abc import Mapping, Sequence
from typing import Literal

from solutionbook.problem.model import Problem
from solutionbook.records import record
from solutionbook.trace.blocks import Drawing, Inline

Side = Literal["left", "right", "up", "down"]


@record
class Arm:
    """One member's end."""

    far: str  # empty for an overhang
    start: Inline  # its fixed-end moment
    factor: Inline = ()
    rotations: Sequence[Inline] = ()  # cycle by cycle
    sways: Sequence[Inline] = ()  # a member's are given at its left or upper end


@record
class SchemeJoint:
    name: str
    column: int
    row: int  # from the bottom
    arms: Mapping[Side, Arm]
    moment: Inline | None  # None where the joint is not iterated on
    fixed: bool


@record
class Scheme(Drawing, drawer="scheme"):
    source: Problem  # which says how its numbers are printed
    joints: Sequence[SchemeJoint]
