"""Results that lie along a structure and need no node: `M(2)`, `V(BC at 1.5)`, `Mmax`, `x_Mmax`, `x0_1`.

With `quantities.py`, only this module knows how names are spelt.
"""

from __future__ import annotations

from dataclasses import field, replace
from enum import IntEnum

from solutionbook.algebra import Value
from solutionbook.problem.quantities import Effect, Head, Role, end_label, end_name
from solutionbook.records import record

Ends = tuple[str, str]  # the first and last nodes of a member, or of a straight run of members

# What may stand before a position in brackets.
AT_A_SECTION: dict[str, Head] = {
    "M": Head(Role.SECTION_FORCE, couple=True, effect=Effect.BENDING),
    "V": Head(Role.SECTION_FORCE, effect=Effect.SHEAR),
    "N": Head(Role.SECTION_FORCE, effect=Effect.AXIAL),
    "ux": Head(Role.SECTION_MOVEMENT, "x"),
    "uy": Head(Role.SECTION_MOVEMENT, "y"),
    "rz": Head(Role.SECTION_MOVEMENT, "z", couple=True),
    "T": Head(Role.SECTION_FORCE),
    "y": Head(Role.POSITION),
}
# What belongs to a whole structure or, with its ends, to a run.
OVERALL: dict[str, Head] = {
    "Mmax": Head(Role.EXTREME, couple=True, effect=Effect.BENDING),
    "Mmin": Head(Role.EXTREME, couple=True, effect=Effect.BENDING),
    "Vmax": Head(Role.EXTREME, effect=Effect.SHEAR),
    "Mmid": Head(Role.SECTION_FORCE, couple=True, effect=Effect.BENDING),
    "H": Head(Role.THRUST),
    "Tmax": Head(Role.EXTREME),
    "lowest": Head(Role.EXTREME),
    "length": Head(Role.POSITION),
}
# The heads, in either table, that only some kinds of structure have.
ONLY_IN: dict[str, tuple[str, ...]] = {
    "H": ("arch", "cable"),
    **dict.fromkeys(("T", "y", "Tmax", "lowest", "length"), ("cable",)),
}


class Side(IntEnum):
    """Where a section lies beside a position at which something may jump."""

    BEFORE = -1  # on a beam, just to the left
    ON = 0
    AFTER = 1

    @property
    def mark(self) -> str:
        return {Side.BEFORE: "-", Side.ON: "", Side.AFTER: "+"}[self]


@record
class Section:
    """A position: the structure's own x or, with `ends`, the distance from the first of them."""

    at: Value
    spelling: str = field(compare=False)  # of the position alone, as in the file: `2`, `L/2`
    side: Side = Side.ON
    ends: Ends | None = None
    node: str | None = field(default=None, compare=False)  # if the position was given by a node's name

    @staticmethod
    def chosen(at: Value, side: Side = Side.ON) -> Section:
        """A position that the program chose, which is spelt in its shortest decimals."""
        if at.letters:
            return Section(at, repr(at).replace("**", "^"), side)
        return Section(at, f"{at.number() + 0.0:.12g}", side)

    def on(self, side: Side) -> Section:
        return replace(self, side=side)

    def __str__(self) -> str:
        position = self.spelling + self.side.mark
        return f"{end_name(*self.ends)} at {position}" if self.ends else position


class Along:
    """The name of a result that no node locates. Each kind is a record, and its `str` is its spelling."""

    head: str  # names of one family share it

    @property
    def kind(self) -> Head:
        return Head(Role.POSITION)

    @property
    def role(self) -> Role:
        return self.kind.role

    @property
    def effect(self) -> Effect | None:
        return self.kind.effect

    @property
    def couple(self) -> bool:
        return self.kind.couple

    @property
    def axis(self) -> str:
        return self.kind.axis


@record
class AtSection(Along):
    """`M(2)`, `V(2-)`, `uy(L/2)`, `M(BC at 1.5)`."""

    head: str  # a key of `AT_A_SECTION`
    section: Section

    @property
    def kind(self) -> Head:
        return AT_A_SECTION[self.head]

    def on(self, side: Side) -> AtSection:
        return AtSection(self.head, self.section.on(side))

    def __str__(self) -> str:
        return f"{self.head}({self.section})"


@record
class Overall(Along):
    """`Mmax` of the whole structure, or `Mmax_AC` of a run."""

    head: str  # a key of `OVERALL`
    ends: Ends | None = None

    @property
    def kind(self) -> Head:
        return OVERALL[self.head]

    @property
    def label(self) -> str:
        """Its run as a page prints it, if it has one."""
        return end_label(*self.ends) if self.ends else ""

    def __str__(self) -> str:
        return f"{self.head}_{end_name(*self.ends)}" if self.ends else self.head


THRUST = Overall("H")


@record
class Location(Along):
    """`x_Mmax`: where an extreme is. It comes with its extreme, so `find` holds only that."""

    extreme: Overall
    head = "x"

    def __str__(self) -> str:
        return f"x_{self.extreme}"


@record
class Contraflexure(Along):
    """`x0_1`, the first point from the left at which the moment changes sign. Without a number, all of them."""

    number: int | None = None
    head = "x0"

    def __str__(self) -> str:
        return f"x0_{self.number}" if self.number else "contraflexure"
