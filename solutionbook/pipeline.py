"""From a problem to its checked report. Every way in (command line, API, book, web page) comes through here."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from solutionbook.algebra.effort import TooLarge, bounded_effort
from solutionbook.methods.registry import chosen, work_out
from solutionbook.methods.report import compose
from solutionbook.problem.model import Problem
from solutionbook.problem.names import method_names
from solutionbook.trace import Report, Solution
from solutionbook.verify.checks import checked


def solve_problem(problem: Problem, methods: Sequence[str] = ()) -> Report:
    """By these methods, or else the file's. Raises `InputError` or `CheckFailed`, so a report is always a sound one."""
    with within_limits(problem):
        names = chosen(problem, method_names(methods))
        return compose(problem, tuple(_solution(problem, name) for name in names))


def _solution(problem: Problem, method: str) -> Solution:
    with bounded_effort():
        return checked(work_out(problem, method))


@contextmanager
def within_limits(problem: Problem) -> Iterator[None]:
    """Some limits show only once the arithmetic is under way. They are the input's fault all the same."""
    try:
        yield
    except TooLarge as error:
        raise problem.error(
            "the expressions in letters grow too long for a page.",
            "symbols",
            "Give numbers for some of the letters, or write them as multiples of one (`2L`, `3EI`). A method with "
            "fewer unknowns may also do.",
        ) from error
    except OverflowError as error:
        raise problem.error(
            "the numbers grow too large to work with.", mend="Check the powers of ten and the units of the values."
        ) from error
    except MemoryError as error:
        raise problem.error(
            "the problem needs more memory than there is.", mend="Solve a part of the structure, or use fewer letters."
        ) from error
