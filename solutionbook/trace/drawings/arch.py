"""An arch on its true curve. Positions are horizontal distances from the left springing."""

from collections.abc import Sequence
from typing import Literal

from solutionbook.algebra import Value
from solutionbook.problem.model import Problem
from solutionbook.records import record
from solutionbook.trace.blocks import Drawing, Inline
from solutionbook.trace.drawings.influence import LineDrawing, Point


@record
class Action:
    """A force or a couple on a springing or on a cut, as it is drawn."""

    x: float
    way: complex  # of a force; for a couple, 1 is counterclockwise and −1 clockwise
    label: Inline
    couple: bool = False
    style: Literal["reaction", "unknown"] = "reaction"


@record
class ElasticCentre:
    """It is joined to the springings by rigid arms, and the redundants act there."""

    point: Point
    labels: tuple[Inline, Inline, Inline]  # of the thrust, the shear and the moment


@record
class ArchSketch(Drawing, drawer="arch"):
    problem: Problem
    supports: bool = True
    dimensions: bool = False  # with the rigidities
    actions: Sequence[Action] = ()
    cut: Value | None = None  # only the part to the left is drawn, with the loads that `problem` has
    cut_height: Inline = ()  # labels the height of the cut
    section: float | None = None  # marked on the whole arch
    travelling: bool = False  # its one load is the unit load, at x
    tie: bool = True  # whether a tied arch is drawn with its tie
    centre: ElasticCentre | None = None
    thrust_line: Sequence[Point] = ()


@record
class ArchMoments(LineDrawing, drawer="influence"):
    """The bending moment on a level base."""

    upward: int = 1  # −1 where a sagging moment is drawn below the base
