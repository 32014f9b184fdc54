"""The figure of the column analogy."""

from collections.abc import Sequence

from solutionbook.algebra import Vector
from solutionbook.problem.model import Problem
from solutionbook.records import record
from solutionbook.trace.blocks import Drawing, Inline


@record
class AnalogousColumn(Drawing, drawer="column"):
    """The column's cross-section: each member of `problem` as a strip of width 1/EI."""

    problem: Problem
    centre: Vector
    axes: Sequence[tuple[Inline, Vector]] = ()  # lines through the centre, and the way each points
    hinges: Sequence[str] = ()  # nodes with an infinite area
    widths: Sequence[Inline] = ()  # a label for each member, or none
    loads: Sequence[tuple[Inline, Vector]] = ()  # the points where they press on the section
