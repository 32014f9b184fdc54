"""An arch: its axis through three points, its hinges and its tie. The rib's rigidities are those of the span."""

from typing import Literal

from solutionbook.problem.curve import Curve
from solutionbook.problem.model import Member, Problem
from solutionbook.records import record

Shape = Literal["parabola", "circle"]


@record(eq=False)
class Arch(Curve):
    third: str  # the point of the axis between the springings
    shape: Shape
    secant: bool  # I = Ic·sec θ, and the span's EI is that at the crown
    hinged: bool  # at the third point
    fixed: bool  # at both springings
    tie: Member | None = None  # a bar between the springings, with no EA if it is rigid


def arch_of(problem: Problem) -> Arch:
    assert isinstance(problem.curve, Arch)
    return problem.curve


def rib_of(problem: Problem) -> Member:
    """The level member that stands for the span. It has the rib's EI and EA, and the loads."""
    return next(iter(problem.members.values()))
