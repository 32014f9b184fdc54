"""The kinds of load, and what every kind can say of itself.

`Load` is a closed union. Code that serves all kinds calls their methods, or else matches on them and ends in
`assert_never`, so that mypy objects to a kind that it forgets. Code that picks kinds out with `Problem.each` belongs to
a method, which is given only the kinds that it declares in `Method.loads`.

Sizes are positive where their sign is known, and directions are unit vectors. A couple's direction is its axis.
Positions are measured from the member's start.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import fields, replace
from functools import cached_property
from typing import ClassVar, Self, get_args

from solutionbook.algebra import ONE, ZERO, Value, Vector, calculus, total
from solutionbook.algebra.calculus import variable
from solutionbook.problem.dimension import ANGLE, FORCE, INTENSITY, LENGTH, MOMENT, NUMBER, Dimension
from solutionbook.problem.errors import Place
from solutionbook.records import record


@record(eq=False)
class Resultant:
    """A load, or one simple shape of a distributed load, as a single force or couple."""

    load: Force
    height: Value  # the size of a force or a couple, or the greatest intensity of the shape
    at: Value = ZERO  # along its member
    base: Value | None = None  # the loaded length, projected if the load is
    divisor: int = 1  # of height × base, for the area: 2 for a triangle

    @property
    def size(self) -> Value:
        if self.base is None:
            return self.height
        return self.height * self.base / self.divisor

    @property
    def couple(self) -> bool:
        return self.load.couple


@record(eq=False, kw_only=True)
class _Load(ABC):
    called: ClassVar[str]  # the kind in words, for a method that cannot take it
    case: str = "dead"
    place: Place | None = None

    @property
    @abstractmethod
    def holder(self) -> str:
        """The name of the node or the member on which it acts."""

    @property
    @abstractmethod
    def amounts(self) -> tuple[Value, ...]:
        """The values to which its effects are proportional."""

    @property
    @abstractmethod
    def measure(self) -> tuple[str, Dimension]:
        """The usual letter for its amounts, and what they measure."""

    @abstractmethod
    def resized(self, amounts: Sequence[Value]) -> Self:
        """The same load with other `amounts`."""

    @abstractmethod
    def gauges(self, span: float, stiffness: float) -> list[tuple[Value, float]]:
        """Its values, each with the size at which it does as much to a typical member as a unit force does."""

    def scaled(self, factor: Value) -> Self:
        return self.resized([amount * factor for amount in self.amounts])

    @property
    def form(self) -> tuple[object, ...]:
        """Equal for loads that differ only in size and case, and so can be added into one."""
        empty = replace(self.scaled(ZERO), case="", place=None)
        return type(self), *(getattr(empty, each.name) for each in fields(self))


@record(eq=False)
class OnNode(_Load):
    """What the loads on a node have in common."""

    node: str

    @property
    def holder(self) -> str:
        return self.node


@record(eq=False)
class OnMember(_Load):
    """What the loads on a member have in common."""

    member: str

    @property
    def holder(self) -> str:
        return self.member

    @property
    @abstractmethod
    def positions(self) -> tuple[Value, ...]:
        """Where it stands, or where it begins and ends. None for what acts on the member as a whole."""


class _OfOneSize:
    """What the loads with a single `size` have in common."""

    size: Value

    @property
    def amounts(self) -> tuple[Value, ...]:
        return (self.size,)

    def resized(self, amounts: Sequence[Value]) -> Self:
        return replace(self, size=amounts[0])  # type: ignore[type-var]  # every subclass is a record


class _Concentrated(_OfOneSize):
    """What a force or a couple at a point has, whether it is on a joint or within a member."""

    couple: bool

    @property
    def measure(self) -> tuple[str, Dimension]:
        return ("M", MOMENT) if self.couple else ("P", FORCE)

    def gauges(self, span: float, stiffness: float) -> list[tuple[Value, float]]:
        return [(self.size, span / 2 if self.couple else 1)]


@record(eq=False)
class NodeLoad(_Concentrated, OnNode):
    """A force or a couple on a joint."""

    called = "a load on a joint"
    size: Value
    direction: Vector
    couple: bool = False

    def resultants(self) -> list[Resultant]:
        return [Resultant(self, self.size)]


@record(eq=False)
class PointLoad(_Concentrated, OnMember):
    """Strictly inside a bending member, but for a couple on a hinged end. One at an end is a `NodeLoad`."""

    called = "a point load within a member"
    at: Value
    size: Value
    direction: Vector
    couple: bool = False

    @property
    def positions(self) -> tuple[Value, ...]:
        return (self.at,)

    def resultants(self) -> list[Resultant]:
        return [Resultant(self, self.size, self.at)]


@record(eq=False)
class SpreadLoad(OnMember):
    """Uniform or linear, on one member. The intensity per length of member is `size × projection`."""

    called = "a uniform or linear load"
    couple: ClassVar[bool] = False
    start: Value
    stop: Value
    sizes: tuple[Value, Value]
    direction: Vector
    projection: Value = ONE

    @property
    def positions(self) -> tuple[Value, ...]:
        return self.start, self.stop

    @property
    def uniform(self) -> bool:
        return self.sizes[0] == self.sizes[1]

    @property
    def amounts(self) -> tuple[Value, ...]:
        return self.sizes

    @property
    def measure(self) -> tuple[str, Dimension]:
        return "w", INTENSITY

    def resized(self, amounts: Sequence[Value]) -> Self:
        return replace(self, sizes=(amounts[0], amounts[1]))

    def gauges(self, span: float, stiffness: float) -> list[tuple[Value, float]]:
        return [(size, 2 / span) for size in self.sizes]

    @property
    def slope(self) -> Value:
        """How fast its size grows along the member."""
        return (self.sizes[1] - self.sizes[0]) / (self.stop - self.start)

    def intensity(self, position: Value) -> Value:
        """The position may itself be a function of x."""
        return self.sizes[0] + self.slope * (position - self.start)

    def before(self, position: Value) -> Self:
        """The part between its start and a position within it."""
        return replace(self, stop=position, sizes=(self.sizes[0], self.intensity(position)))

    def beyond(self, position: Value) -> Self:
        """The part between a position within it and its stop."""
        return replace(self, start=position, sizes=(self.intensity(position), self.sizes[1]))

    def resultants(self) -> list[Resultant]:
        """One rectangle, or two triangles, each as tall as one of its ends."""
        length = self.stop - self.start
        base = length * self.projection
        if self.uniform:
            return [Resultant(self, self.sizes[0], self.start + length / 2, base)]
        return [
            Resultant(self, height, self.start + length * thirds / 3, base, divisor=2)
            for thirds, height in enumerate(self.sizes, 1)
            if height
        ]


@record
class Abscissa:
    """How the file measures the x of a polynomial load, which may run over several members."""

    node: str  # the first of the run
    at_node: Value  # x there
    at_start: Value  # x at the start of the load's own member
    forward: bool  # whether x grows towards that member's end


@record(eq=False)
class PolynomialLoad(OnMember):
    """Of the second degree or higher, on one member. Per length of member it is `intensity × projection`."""

    called = "a load that is a polynomial in x"
    couple: ClassVar[bool] = False
    start: Value
    stop: Value
    coefficients: tuple[Value, ...]  # of the distance from the member's start, from the constant term up
    direction: Vector
    projection: Value = ONE
    abscissa: Abscissa | None = None  # None for a part that is cut off for a drawing

    @property
    def positions(self) -> tuple[Value, ...]:
        return self.start, self.stop

    @property
    def amounts(self) -> tuple[Value, ...]:
        return self.coefficients

    @property
    def measure(self) -> tuple[str, Dimension]:
        return "w", INTENSITY

    def resized(self, amounts: Sequence[Value]) -> Self:
        return replace(self, coefficients=tuple(amounts))

    def gauges(self, span: float, stiffness: float) -> list[tuple[Value, float]]:
        positions = self.start, (self.start + self.stop) / 2, self.stop
        return [(self.intensity(position), 2 / span) for position in positions]

    def intensity(self, position: Value) -> Value:
        """The position may itself be a function of x."""
        return total(size * position**power for power, size in enumerate(self.coefficients) if size)

    def before(self, position: Value) -> Self:
        """The part between its start and a position within it."""
        return replace(self, stop=position)

    def as_written(self, x: Value) -> Value:
        """As a function of the file's own x."""
        assert self.abscissa
        beyond = x - self.abscissa.at_start
        return self.intensity(beyond if self.abscissa.forward else -beyond)

    def from_edge(self, start: bool) -> list[Value]:
        """Its coefficients in the distance from where it starts, or from where it stops."""
        return calculus.coefficients(self.intensity(self.start + variable() if start else self.stop - variable()))

    @cached_property
    def simpler_from_start(self) -> bool:
        """Whether it has no more terms from its start than from its stop."""
        first, last = (sum(map(bool, self.from_edge(start))) for start in (True, False))
        return first <= last

    def resultants(self) -> list[Resultant]:
        """One force for each power of the distance from the simpler edge: the area of its spandrel."""
        length, found = self.stop - self.start, []
        for power, size in enumerate(self.from_edge(self.simpler_from_start)):
            if size:
                arm = length * (power + 1) / (power + 2)
                at = self.start + arm if self.simpler_from_start else self.stop - arm
                found.append(Resultant(self, size * length ** (power + 1) / (power + 1) * self.projection, at))
        return found


@record(eq=False)
class Movement(_OfOneSize, OnNode):
    """A support settles or turns. Only its part along each restraint acts; under a spring, the base moves."""

    called = "a movement of a support"
    size: Value
    direction: Vector
    rotation: bool = False

    @property
    def measure(self) -> tuple[str, Dimension]:
        return ("θ", ANGLE) if self.rotation else ("Δ", LENGTH)

    def gauges(self, span: float, stiffness: float) -> list[tuple[Value, float]]:
        return [(self.size, (1 if self.rotation else span) / stiffness / 10)]


@record(eq=False)
class Temperature(OnMember):
    """A change of temperature, which varies linearly through the member's depth."""

    called = "a change of temperature"
    alpha: Value
    top: Value  # top and bottom as the member is named in the model
    bottom: Value
    depth: Value | None = None

    @property
    def positions(self) -> tuple[Value, ...]:
        return ()

    @property
    def strain(self) -> Value:
        return self.alpha * (self.top + self.bottom) / 2

    @property
    def curvature(self) -> Value:
        """Positive like a sagging moment's."""
        return self.alpha * (self.bottom - self.top) / self.depth if self.depth else ZERO

    @property
    def amounts(self) -> tuple[Value, ...]:
        return self.top, self.bottom

    @property
    def measure(self) -> tuple[str, Dimension]:
        return "ΔT", NUMBER

    def resized(self, amounts: Sequence[Value]) -> Self:
        return replace(self, top=amounts[0], bottom=amounts[1])

    def gauges(self, span: float, stiffness: float) -> list[tuple[Value, float]]:
        return [(self.strain, 0.01 / stiffness), (self.curvature, 0.1 / stiffness / span)]


@record(eq=False)
class Misfit(_OfOneSize, OnMember):
    """A member that was made too long by `size`."""

    called = "a lack of fit"
    size: Value

    @property
    def positions(self) -> tuple[Value, ...]:
        return ()

    @property
    def measure(self) -> tuple[str, Dimension]:
        return "e", LENGTH

    def gauges(self, span: float, stiffness: float) -> list[tuple[Value, float]]:
        return [(self.size, span / stiffness / 10)]


Distributed = SpreadLoad | PolynomialLoad
MemberForce = PointLoad | Distributed
Force = NodeLoad | MemberForce  # what enters the equations of equilibrium
Imposed = Movement | Temperature | Misfit  # what moves a determinate structure without loading it
Load = Force | Imposed
MemberLoad = MemberForce | Temperature | Misfit
JointLoad = NodeLoad | Movement

_KINDS = frozenset(get_args(Load))


def require_known(loads: Iterable[object]) -> None:
    """Raise `TypeError` for a load whose own class is not in `Load`. A subclass would pass for its parent."""
    for load in loads:
        if type(load) not in _KINDS:
            raise TypeError(f"{type(load).__name__} is not one of the kinds in solutionbook.problem.loads.Load.")


def forces_among(loads: Iterable[Load]) -> list[Force]:
    return [load for load in loads if not isinstance(load, Imposed)]
