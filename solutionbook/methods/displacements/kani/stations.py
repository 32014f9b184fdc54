"""One cycle of Kani's method visits each joint and then each storey, and does the same thing at both."""

from dataclasses import field

from solutionbook.mechanics.skeleton import End
from solutionbook.records import record
from solutionbook.trace import Expr, Letter, Quantity

Key = End | tuple[str, int]  # a member's end for a rotation contribution; a member and a storey for a displacement one


@record
class Contribution:
    factor: Quantity
    label: str  # `BA`, in names
    symbol: Letter
    meaning: str


@record(eq=False)
class Station:
    """Its sum is `moment` plus the weighted `inputs`, and each contribution is its factor times that sum."""

    title: str  # `joint B`, `storey 1`
    label: str
    head: str  # of its contributions' names
    moment: Quantity
    inputs: list[tuple[Expr, Key]] = field(default_factory=list)
    outputs: dict[Key, Contribution] = field(default_factory=dict)
