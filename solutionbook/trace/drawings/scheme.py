"""Kani's scheme: the joints as boxes on a grid, not to scale."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from solutionbook.problem.model import Problem
from solutionbook.trace.blocks import Drawing, Inline

Side = Literal["left", "right", "up", "down"]


@dataclass(frozen=True)
class Arm:
    """One member's end."""

    far: str  # empty for an overhang
    start: Inline  # its fixed-end moment
    factor: Inline = ()
    rotations: Sequence[Inline] = ()  # cycle by cycle
    sways: Sequence[Inline] = ()  # a member's are given at its left or upper end


@dataclass(frozen=True)
class SchemeJoint:
    name: str
    column: int
    row: int  # from the bottom
    arms: Mapping[Side, Arm]
    moment: Inline | None  # None where the joint is not iterated on
    fixed: bool


@dataclass(frozen=True)
class Scheme(Drawing, drawer="scheme"):
    source: Problem  # which says how its numbers are printed
    joints: Sequence[SchemeJoint]
