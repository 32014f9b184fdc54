"""A problem as the methods see it: frozen, validated, and in the file's units.

Every structure lives in three dimensions. Its kind only says which of the six freedoms of a joint count.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import field
from enum import IntEnum
from functools import cached_property
from typing import TYPE_CHECKING, Literal, TypeVar

from solutionbook.algebra import ZERO, Sample, Value, Vector, total
from solutionbook.algebra.calculus import variable
from solutionbook.algebra.vector import AXES
from solutionbook.problem.along import Along
from solutionbook.problem.dimension import Units
from solutionbook.problem.errors import InputError, Place
from solutionbook.problem.loads import (
    Distributed,
    Force,
    JointLoad,
    Load,
    MemberLoad,
    Misfit,
    Movement,
    OnMember,
    OnNode,
    Temperature,
    forces_among,
    require_known,
)
from solutionbook.problem.quantities import Effect, Name, end_label, end_name
from solutionbook.records import record

if TYPE_CHECKING:
    from solutionbook.problem.curve import Curve
    from solutionbook.problem.influence import Influence

Kind = Literal["beam", "frame", "truss", "grid", "space-frame", "space-truss", "arch", "cable"]

FREEDOMS: dict[Kind, tuple[str, ...]] = {
    "beam": ("x", "y", "rz"),
    "frame": ("x", "y", "rz"),
    "truss": ("x", "y"),
    "grid": ("z", "rx", "ry"),
    "space-frame": ("x", "y", "z", "rx", "ry", "rz"),
    "space-truss": ("x", "y", "z"),
    "arch": ("x", "y", "rz"),
    "cable": ("x", "y"),
}


def local_axes(span: Vector, kind: Kind, sample: Sample) -> tuple[Vector, Vector, Vector]:
    """Along the member, then local y and z. In a plane, y points to the member's top; otherwise z does."""
    along = span / span.length(sample)
    if kind in ("beam", "frame", "truss", "grid"):
        return along, AXES["z"].cross(along), AXES["z"]
    level = AXES["z"].cross(span)
    across = level / level.length(sample) if level else AXES["y"]
    return along, across, along.cross(across)


@record(eq=False)
class Member:
    start: str
    end: str
    length: Value
    axes: tuple[Vector, Vector, Vector]
    bar: bool = False
    EIy: Value | None = None  # None: does not bend (rigid, or a bar). The two differ only in a space frame
    EIz: Value | None = None
    EA: Value | None = None  # None: does not stretch
    GJ: Value | None = None  # None outside grids and space frames; zero releases the torque
    hinges: frozenset[str] = frozenset()  # the ends where bending is released, by the member or by `hinges`
    typed: Mapping[str, str] = field(default_factory=dict)  # as written, but for parameters: {"E": "200 GPa"}
    Mp: Value | None = None  # the plastic moment, which only a collapse analysis reads

    @property
    def name(self) -> str:
        return end_name(self.start, self.end)

    @property
    def label(self) -> str:
        """Its name as a sentence or a table prints it."""
        return end_label(self.start, self.end)

    @property
    def EI(self) -> Value | None:
        return self.EIz

    @property
    def nodes(self) -> tuple[str, str]:
        return self.start, self.end

    def far(self, node: str) -> str:
        return self.end if node == self.start else self.start

    def name_from(self, node: str) -> str:
        return end_name(node, self.far(node))

    def away_from(self, node: str) -> Vector:
        """The unit vector from this end into the member."""
        return self.axes[0] if node == self.start else -self.axes[0]


@record(eq=False)
class Restraint:
    """One reaction. `axis` is a freedom, or `n` for the normal of an inclined roller."""

    node: str
    axis: str
    direction: Vector  # of a positive reaction; for a moment, its axis, so that `convention: cw` gives −z
    spring: Value | None = None
    angled: bool = False  # a roller that was given an `angle` has both Rx and Ry, even where one of them is zero

    @property
    def couple(self) -> bool:
        return self.quantity.couple

    @cached_property
    def quantity(self) -> Name:
        return Name.reaction(self.axis, self.node)

    @property
    def name(self) -> str:
        return str(self.quantity)


class Detail(IntEnum):
    """How much a solution says. Each depth prints all that the one before it does."""

    BRIEF = 1  # the model answer: figures, formulas and tables
    NORMAL = 2  # with what is done, and why
    FULL = 3  # with where each formula comes from, and every repeat


@record
class Options:
    shortcuts: bool = True
    detail: Detail = Detail.NORMAL
    precision: int = 4
    diagram: Literal["tension", "compression"] = "tension"
    integration: Literal["integrals", "diagrams"] = "integrals"
    modified: bool = True
    balancing: Literal["together", "in-turn"] = "together"
    cycles: int | None = None
    tolerance: Value | None = None  # a moment, in the file's units
    floor: tuple[str, ...] = ()
    deflection_limit: Value | None = None  # a length, which may hold the letter `span`


@record(eq=False)
class Symmetry:
    """Marks a problem as the left half of one that is its own mirror image about a vertical axis."""

    x: Value  # of the axis
    sign: int  # 1 if the loads are symmetric, and −1 if they are antisymmetric
    names: frozenset[str] = frozenset()  # of the whole structure's nodes, which no new point may take
    beyond: Mapping[str, str] = field(default_factory=dict)  # far ends of whole spans across it, each with its near end


L = TypeVar("L", bound=Load)


@record(eq=False)
class Problem:
    kind: Kind
    nodes: Mapping[str, Vector]
    members: Mapping[str, Member]  # by `Member.name`
    restraints: tuple[Restraint, ...]
    loads: tuple[Load, ...] = ()  # as they are analysed: factored, and with none along a bar
    stated_loads: tuple[Load, ...] = ()  # as the file gives them; `combination.py` leads from these to `loads`
    factors: Mapping[str, Value] = field(default_factory=dict)  # by load case
    title: str = ""
    statement: str = ""  # empty: one is generated
    source: str = ""
    units: Units = field(default_factory=Units)
    convention: Literal["ccw", "cw"] = "ccw"
    symbols: tuple[str, ...] = ()
    sample: Sample = field(default_factory=dict)  # numbers for every letter, in keeping with `assumptions`
    assumptions: tuple[tuple[Value, Value], ...] = ()  # (smaller, larger): orders that the letters left open
    parameters: Mapping[str, Value] = field(default_factory=dict)
    methods: tuple[str, ...] = ()  # as asked for; may be ("all",)
    find: tuple[Name, ...] = ()
    find_along: tuple[Along, ...] = ()  # the rest of `find`: results that no node locates
    influence: Influence | None = None  # None unless the file asks for influence lines or has a moving load
    redundants: tuple[Name, ...] = ()
    unknowns: tuple[Name, ...] = ()
    options: Options = field(default_factory=Options)
    file: str = "problem"
    places: Mapping[str, Place] = field(default_factory=dict)  # where each top-level key stands
    warnings: tuple[str, ...] = ()  # about what the file may not mean, for every front end to show
    curve: Curve | None = None  # of an arch or a cable, whose one member is its span
    symmetry: Symmetry | None = None  # only in a half structure, never in a problem as given

    def __post_init__(self) -> None:
        require_known(self.loads)

    @property
    def plane(self) -> bool:
        return "z" not in FREEDOMS[self.kind]

    @property
    def lies_along_x(self) -> bool:
        """Whether an x alone names a point of it."""
        return self.kind == "beam" or self.curve is not None

    @property
    def wanted(self) -> tuple[Name | Along, ...]:
        """All that the file's `find` names."""
        return *self.find, *self.find_along

    @property
    def sense(self) -> int:
        """What turns a right-handed moment or rotation into one in the problem's convention."""
        return -1 if self.plane and self.convention == "cw" else 1

    @property
    def x(self) -> Value:
        """The distance along a member."""
        return variable(next(name for name in ("x", "s", "ξ") if name not in self.symbols))

    @cached_property
    def freedoms(self) -> tuple[str, ...]:
        """A beam that nothing pushes or pulls along its length has no x."""
        return FREEDOMS[self.kind][1:] if self.kind == "beam" and not self._acts_axially() else FREEDOMS[self.kind]

    @cached_property
    def reactions(self) -> tuple[Restraint, ...]:
        """The restraints that count."""
        return tuple(r for r in self.restraints if r.axis in self.freedoms or r.axis == "n")

    @cached_property
    def members_at(self) -> Mapping[str, tuple[Member, ...]]:
        found: dict[str, tuple[Member, ...]] = dict.fromkeys(self.nodes, ())
        for member in self.members.values():
            for node in member.nodes:
                found[node] += (member,)
        return found

    def between(self, near: str, far: str) -> Member:
        return self.members.get(end_name(near, far)) or self.members[end_name(far, near)]

    def each(self, kind: type[L], on: str | None = None) -> Iterator[L]:
        """The loads of one kind, or only those on one member (for a node's kinds, on one node).

        It passes over every other kind. So it is for a method, which is never given a kind that it has not declared,
        and for a question about this kind alone. To take in all the loads, use `loads`, `forces` or `loads_on`.
        """
        loads = self.loads if on is None else self._loads_on.get(on, ())
        return (load for load in loads if isinstance(load, kind))

    @cached_property
    def forces(self) -> tuple[Force, ...]:
        """The loads that enter the equations of equilibrium."""
        return tuple(forces_among(self.loads))

    @property
    def asked(self) -> tuple[Name | Along, ...]:
        """All that `find` names."""
        return (*self.find, *self.find_along)

    @property
    def cases(self) -> list[str]:
        """The load cases that the file names, in its order."""
        return list(dict.fromkeys(load.case for load in self.stated_loads))

    @property
    def warnings_by_line(self) -> list[str]:
        """The warnings without the name of the file, for a reader who knows which it is: `line 3: …`."""
        return [warning.removeprefix(self.file).lstrip(",: ") for warning in self.warnings]

    def loads_on(self, member: Member) -> list[MemberLoad]:
        return [load for load in self._loads_on.get(member.name, ()) if isinstance(load, OnMember)]

    def distributed_on(self, member: Member) -> list[Distributed]:
        return [load for load in self.loads_on(member) if isinstance(load, Distributed)]

    def loads_at(self, node: str) -> list[JointLoad]:
        return [load for load in self._loads_on.get(node, ()) if isinstance(load, OnNode)]

    def movement(self, restraint: Restraint) -> Value:
        """How far the support moves in the positive sense of this reaction."""
        moves = (move for move in self.each(Movement, restraint.node) if move.rotation == restraint.couple)
        return total(move.size * move.direction.dot(restraint.direction) for move in moves)

    def elongation(self, member: Member) -> Value:
        """Its free change of length from temperature and lack of fit. A beam without EA ignores it."""
        if self.kind == "grid" or (self.kind == "beam" and member.EA is None):
            return ZERO
        warming = total(load.strain for load in self.each(Temperature, member.name)) * member.length
        return warming + total(load.size for load in self.each(Misfit, member.name))

    def curvature(self, member: Member) -> Value:
        return total(load.curvature for load in self.each(Temperature, member.name))

    def number(self, value: Value) -> float:
        """For comparing, ordering and drawing; never for a result."""
        return value.number(self.sample)

    def error(self, message: str, key: str | None = None, mend: str = "") -> InputError:
        """An error that points at a top-level key of the file."""
        return InputError(message, self.places.get(key or "") or Place(self.file), mend)

    @cached_property
    def _loads_on(self) -> dict[str, list[Load]]:
        found: dict[str, list[Load]] = {}
        for load in self.loads:
            found.setdefault(load.holder, []).append(load)
        return found

    def _acts_axially(self) -> bool:
        pushed = any(load.direction.x for load in self.forces) or any(move.direction.x for move in self.each(Movement))
        held = any(restraint.axis == "x" for restraint in self.restraints)
        lengthened = held and any(self.elongation(member) for member in self.members.values())
        names = (*self.find, *self.redundants, *self.unknowns)
        named = any(name.freedom == "x" or name.effect is Effect.AXIAL for name in names)
        others = (*self.find_along, *(self.influence.responses if self.influence else ()))
        named |= any((name.axis == "x" and not name.couple) or name.effect is Effect.AXIAL for name in others)
        return pushed or lengthened or named or any(restraint.axis == "n" for restraint in self.restraints)
