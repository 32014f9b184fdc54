"""The kinds of load."""

from __future__ import annotations

from typing import Literal

from solutionbook.algebra import ONE, ZERO, Value, Vector
from solutionbook.problem.errors import Place
from solutionbook.records import record


@record(eq=False, kw_only=True)
class Load:
    """Sizes are positive where their sign is known, and directions are unit vectors. A couple's is its axis."""

    case: Literal["dead", "live"] = "dead"
    place: Place | None = None


@record(eq=False)
class NodeLoad(Load):
    node: str
    size: Value
    direction: Vector
    couple: bool = False


@record(eq=False)
class PointLoad(Load):
    """Strictly inside a bending member, but for a couple on a hinged end. One at an end is a `NodeLoad`."""

    member: str
    at: Value  # from the member's start, like every position in the model
    size: Value
    direction: Vector
    couple: bool = False


@record(eq=False)
class SpreadLoad(Load):
    """Uniform or linear, on one member. The intensity per length of member is `size × projection`."""

    member: str
    start: Value
    stop: Value
    sizes: tuple[Value, Value]
    direction: Vector
    projection: Value = ONE


@record(eq=False)
class Movement(Load):
    """A support settles or turns. Only its part along each restraint acts; under a spring, the base moves."""

    node: str
    size: Value
    direction: Vector
    rotation: bool = False


@record(eq=False)
class Temperature(Load):
    member: str
    alpha: Value
    top: Value  # top and bottom as the member is named in the model
    bottom: Value
    depth: Value | None = None

    @property
    def strain(self) -> Value:
        return self.alpha * (self.top + self.bottom) / 2

    @property
    def curvature(self) -> Value:
        """Positive like a sagging moment's."""
        return self.alpha * (self.bottom - self.top) / self.depth if self.depth else ZERO


@record(eq=False)
class Misfit(Load):
    member: str
    size: Value  # made too long by this
