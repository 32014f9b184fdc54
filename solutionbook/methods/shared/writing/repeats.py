"""A calculation that is done many times: the first few are shown in full, and the rest are tabulated."""

from contextlib import AbstractContextManager

from solutionbook.problem.model import Detail, Problem
from solutionbook.records import record
from solutionbook.trace import Worksheet

MANY = 12  # past this many unknowns, the working shows a sample of each calculation and tabulates the rest
MANY_IN_FULL = 40  # the same at `detail: full`, past which even a reader who is stuck gains nothing


def is_many(problem: Problem, count: int, most: int = MANY) -> bool:
    """Whether so many repeats are too many to write out at this problem's depth."""
    if problem.options.detail is Detail.FULL:
        return count > max(most, MANY_IN_FULL)
    return count > most


@record
class Repeats:
    work: Worksheet
    count: int
    shown: int = 2  # how many are written out where the rest are tabulated
    most: int = MANY  # up to this many, every one is written out
    at_every_depth: bool = False  # where writing a repeat would name more quantities, which no depth may do

    @property
    def tabulated(self) -> bool:
        """Whether some are left to a table, which the caller then writes."""
        if self.at_every_depth:
            return self.count > self.most
        return is_many(self.work.problem, self.count, self.most)

    def is_shown(self, index: int) -> bool:
        return not self.tabulated or index < self.shown

    def working(self, index: int) -> AbstractContextManager[None]:
        """Within this, the repeat of this index is worked, and written only if it is one of those shown."""
        return self.work.silently(not self.is_shown(index))
