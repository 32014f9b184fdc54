"""A free body: any piece of a structure, taken away from the rest, with everything that acts on it."""

from collections.abc import Sequence

from solutionbook.algebra import Value, Vector
from solutionbook.problem.model import Problem
from solutionbook.records import record
from solutionbook.trace.blocks import Drawing, Inline
from solutionbook.trace.drawings.common import Arrow, Cut, Station


@record
class CutFace:
    """Where a member is cut at a distance x. The length between the cut and the node `kept` is part of the body."""

    member: str
    kept: str
    position: Value  # of the cut, from the member's start, as a function of x
    origin: Value  # from where the cut is dimensioned, measured in the same way
    drawn_at: float  # the value of x at which the cut is drawn
    arrows: Sequence[Arrow]  # the actions on the face; their `node` and `member` are not used


@record
class MomentCentre:
    """A point about which moments are taken. One that is not a node of the body needs a label."""

    point: Vector
    label: Inline = ()
    lines_from: Sequence[str] = ()  # nodes from which a dashed line of action runs to it


@record
class FreeBodyDiagram(Drawing, drawer="free_body"):
    """The whole structure, a part, a member, a joint, or the length before a cut.

    The loads of `whole` that act on these members and joints are drawn. An arrow without a `member` acts on its
    joint, as a reaction does. One with a `member` acts on that member's end if the member is in the body, and
    otherwise on a short stub of it. Its style is "unknown" if it is sought, and "reaction" if it is known.
    """

    whole: Problem
    members: Sequence[str] = ()  # those that are wholly in the body, bars included
    joints: Sequence[str] = ()
    arrows: Sequence[Arrow] = ()
    cut: CutFace | None = None
    centres: Sequence[MomentCentre] = ()
    stations: Sequence[Station] = ()
    released_bars: Sequence[Cut] = ()  # those of `members` that are cut through as redundants
    dimensions: bool = False
    axis: tuple[Vector, Inline] | None = None  # an inclined direction in which forces are summed, and its name

    @property
    def pieces(self) -> int:
        """How many members it has, in whole or in part."""
        return len(self.members) + (self.cut is not None)
