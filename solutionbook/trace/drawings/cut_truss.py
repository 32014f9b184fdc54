"""A truss with a section drawn through it."""

from collections.abc import Sequence

from solutionbook.problem.model import Problem
from solutionbook.records import record
from solutionbook.trace.blocks import Drawing


@record
class CutTruss(Drawing, drawer="cut_truss"):
    """The cut passes through every bar that joins a kept joint to another. Its letter stands at both of its ends."""

    problem: Problem
    kept: Sequence[str]
    letter: str
