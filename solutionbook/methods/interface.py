"""All that a method must offer. Its module is named after it: `moment-distribution` is `moment_distribution`."""

from typing import Protocol

from solutionbook.problem.model import Problem
from solutionbook.trace import Worksheet


class DoesNotApply(Exception):
    """An objection that shows only once the work is under way. Its text is like that of `Method.objection`."""


class Method(Protocol):
    TITLE: str

    def objection(self, problem: Problem) -> str | None:
        """Why it cannot solve this stable structure, as a clause: `it takes beams only`."""

    def solve(self, work: Worksheet) -> None: ...
