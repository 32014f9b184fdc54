"""What the verifiers share in reporting a check."""

from collections.abc import Sequence

from solutionbook.problem.model import Problem
from solutionbook.trace import Check, Text
from solutionbook.trace.solution import Evidence

MOST_FAULTS = 3  # in a message


def independent_check(compared: int, faults: Sequence[str], sentence: str) -> Check:
    """The outcome of comparing a solution with an independent one. It fails if nothing could be compared."""
    faults = faults if compared else ["no result could be compared"]
    return Check("independent solution", not faults, (Text((sentence,)),), summary(faults), Evidence.INDEPENDENT)


def summary(faults: Sequence[str]) -> str:
    return "; ".join(faults[:MOST_FAULTS])


def with_letters(problem: Problem) -> str:
    return ", with numbers standing in for the letters," if problem.symbols else ""
