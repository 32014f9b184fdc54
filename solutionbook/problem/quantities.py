"""What a quantity is and where it acts. Its spelling (`Ry_B`, `FEM_AB`) follows from those.

Only this module knows how names are spelt. Everything else asks a name for its `role`, `axis` and `couple`.
"""

from __future__ import annotations

from dataclasses import field
from enum import Enum, auto
from typing import NamedTuple

from solutionbook.problem.errors import Place
from solutionbook.records import record


class Role(Enum):
    """The kind of a quantity."""

    # Results, which every method names alike.
    REACTION = auto()
    DISPLACEMENT = auto()  # a rotation too
    END_FORCE = auto()  # a moment or a torque too
    SPAN_MOMENT = auto()
    # Results along a structure, whose names are in `along.py`.
    SECTION_FORCE = auto()  # a moment too
    SECTION_MOVEMENT = auto()
    THRUST = auto()  # of an arch, or the horizontal pull of a cable
    EXTREME = auto()
    POSITION = auto()
    ORDINATE = auto()  # of an influence line
    # A method's working.
    DEGREE = auto()  # of static or kinematic indeterminacy
    REDUNDANT = auto()
    NUMBERED_DISPLACEMENT = auto()  # along a redundant, or an unknown of the stiffness method
    FLEXIBILITY = auto()
    STIFFNESS = auto()
    RESTRAINT_ACTION = auto()
    FIXED_END_MOMENT = auto()
    DISTRIBUTION_FACTOR = auto()
    ROTATION_FACTOR = auto()
    DEFLECTION_CHECK = auto()  # a span's largest deflection, its limit, or their ratio
    OTHER = auto()  # working that only its own method needs to tell apart


class Effect(Enum):
    """What a force inside a member does to it. The value is its letter."""

    BENDING = "M"
    SHEAR = "V"
    AXIAL = "N"
    TORSION = "T"


class Head(NamedTuple):
    """What the part of a result's name before its place stands for."""

    role: Role
    axis: str = ""  # x, y or z; n is the normal of an inclined roller
    couple: bool = False
    effect: Effect | None = None


HEADS: dict[str, Head] = {
    **{f"R{axis}": Head(Role.REACTION, axis) for axis in "xyzn"},
    **{f"M{axis}": Head(Role.REACTION, axis, couple=True) for axis in "xyz"},
    **{f"u{axis}": Head(Role.DISPLACEMENT, axis) for axis in "xyz"},
    **{f"r{axis}": Head(Role.DISPLACEMENT, axis, couple=True) for axis in "xyz"},
    "M": Head(Role.END_FORCE, couple=True, effect=Effect.BENDING),
    "V": Head(Role.END_FORCE, effect=Effect.SHEAR),
    "N": Head(Role.END_FORCE, effect=Effect.AXIAL),
    "T": Head(Role.END_FORCE, couple=True, effect=Effect.TORSION),
    **{f"V{axis}": Head(Role.END_FORCE, axis, effect=Effect.SHEAR) for axis in "yz"},
    **{f"M{where}": Head(Role.SPAN_MOMENT, couple=True, effect=Effect.BENDING) for where in ("mid", "max", "min")},
}
# At a member's end in a space frame, `My` and `Mz` are bending moments about the member's own axes.
_END_HEADS = HEADS | {f"M{axis}": Head(Role.END_FORCE, axis, True, Effect.BENDING) for axis in "yz"}

# The stems of the working's names that the file format fixes.
STEMS = {
    "dsi": Role.DEGREE,
    "dki": Role.DEGREE,
    "X": Role.REDUNDANT,
    "D": Role.NUMBERED_DISPLACEMENT,
    "f": Role.FLEXIBILITY,
    "S": Role.STIFFNESS,
    "ADL": Role.RESTRAINT_ACTION,
    "FEM": Role.FIXED_END_MOMENT,
    "DF": Role.DISTRIBUTION_FACTOR,
    "RF": Role.ROTATION_FACTOR,
    "uy": Role.DEFLECTION_CHECK,
}


def end_name(near: str, far: str) -> str:
    """`AB`, or `A1-B1` where a node's name is longer than one character."""
    return near + far if len(near) == len(far) == 1 else f"{near}-{far}"


def end_label(near: str, far: str) -> str:
    """As a page prints it. With a numbered node it is 1–3 or 2–B, since 13 and 2B would read as numbers."""
    return f"{near}–{far}" if near.isdigit() or far.isdigit() else end_name(near, far)


@record
class Name:
    """A result that a file can name: `Name("uy", "C")`, `Name("N", "B", "C")`, or `Name("uy")` for `uy_max`."""

    head: str  # a key of `HEADS`
    node: str | None = None
    far: str | None = None  # the other node, when it names a member's end
    place: Place | None = field(default=None, compare=False)  # in the file

    @staticmethod
    def reaction(freedom: str, node: str) -> Name:
        """The reaction that holds a freedom, such as `y` or `rz`."""
        return Name(_REACTION_HEADS[freedom], node)

    @staticmethod
    def displacement(freedom: str, node: str, far: str | None = None) -> Name:
        """The movement along a freedom, such as `y` or `rz`."""
        return Name(_DISPLACEMENT_HEADS[freedom], node, far)

    @property
    def role(self) -> Role:
        return self._head.role

    @property
    def axis(self) -> str:
        """Global for a reaction or a displacement, and the member's own in a space frame's end force; else empty."""
        return self._head.axis

    @property
    def couple(self) -> bool:
        """Whether it is a moment, a torque or a rotation."""
        return self._head.couple

    @property
    def effect(self) -> Effect | None:
        """Of a force inside a member."""
        return self._head.effect

    @property
    def freedom(self) -> str:
        """Of a reaction or a displacement, as `Restraint.axis` spells it: `y`, `rz`."""
        return _freedom(self._head)

    @property
    def ends(self) -> tuple[str, str]:
        """The near and far nodes of the member that it lies in."""
        if self.node is None or self.far is None:
            raise ValueError(f"{self} is not in a member")
        return self.node, self.far

    @property
    def where(self) -> str:
        """Its place as it is spelt: `B`, `BC` or `max`."""
        if self.node is None:
            return "max"
        return end_name(self.node, self.far) if self.far else self.node

    @property
    def label(self) -> str:
        """Its place as a sentence or a table prints it."""
        return end_label(self.node, self.far) if self.node and self.far else self.where

    @property
    def _head(self) -> Head:
        return (_END_HEADS if self.far else HEADS)[self.head]

    def __str__(self) -> str:
        return f"{self.head}_{self.where}"


@record
class Working:
    """The name of a quantity in a method's working: `Working("f", ("1", "2"))` is `f_1_2`."""

    head: str  # quantities of one family share it
    indices: tuple[str, ...] = ()

    @staticmethod
    def spelt(text: str) -> Working:
        head, *indices = text.split("_")
        return Working(head, tuple(indices))

    @staticmethod
    def of(role: Role, *numbers: int) -> Working:
        """`X_1` or `f_1_2`."""
        return Working(next(stem for stem, own in STEMS.items() if own is role), tuple(map(str, numbers)))

    @property
    def role(self) -> Role:
        return STEMS.get(self.head, Role.OTHER)

    def __str__(self) -> str:
        return "_".join((self.head, *self.indices))


def _freedom(head: Head) -> str:
    return f"r{head.axis}" if head.couple else head.axis


def _heads_by_freedom(role: Role) -> dict[str, str]:
    return {_freedom(head): spelling for spelling, head in HEADS.items() if head.role is role}


_REACTION_HEADS = _heads_by_freedom(Role.REACTION)
_DISPLACEMENT_HEADS = _heads_by_freedom(Role.DISPLACEMENT)
