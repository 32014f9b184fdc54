"""From a problem to its checked report. Every way in (command line, API, book, web page) comes through here."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache, partial

from numpy.linalg import LinAlgError

from solutionbook.algebra.effort import TooLarge, bounded_effort
from solutionbook.algebra.linear import Singular
from solutionbook.methods.declaration import Gives
from solutionbook.methods.registry import chosen, method_of, work_out
from solutionbook.methods.report.compose import compose
from solutionbook.problem.errors import InputError
from solutionbook.problem.model import Problem
from solutionbook.problem.names import method_names
from solutionbook.trace import Report, Solution
from solutionbook.verify.checks import CheckFailed, checked
from solutionbook.verify.conditioning import blame_uneven_stiffness


class SomeFailed(CheckFailed):
    """Under `all`, some methods failed and others did not. The report holds the sound ones, and names the rest."""

    def __init__(self, message: str, report: Report) -> None:
        super().__init__(message)
        self.report = report

    def __reduce__(self) -> tuple[type[CheckFailed], tuple[str]]:
        return CheckFailed, (str(self),)  # only the message crosses to another process


def solve_problem(problem: Problem, methods: Sequence[str] = ()) -> Report:
    """By these methods, or else the file's. Raises `InputError` or `CheckFailed`, so a report is always a sound one."""
    with within_limits(problem):
        return _report(problem, method_names(methods))


def _report(problem: Problem, asked: Sequence[str]) -> Report:
    """A method that only `all` asked for is left out if it proves not to serve, or if it fails."""
    solutions: list[Solution] = []
    left_out: list[tuple[str, str]] = []
    failures: dict[str, Exception] = {}
    named = asked or problem.methods
    for method in chosen(problem, asked):
        try:
            with within_limits(problem):
                solutions.append(_solution(problem, method))
        except InputError as error:
            if method in named or not (failures or _any_solves(solutions)):
                raise
            left_out.append((method, error.message))
        except Exception as error:  # a crash is as much our fault as a failed check, and spoils no other method
            if "all" not in named:
                raise
            failures[method] = error
            left_out.append((method, "its solution failed its own checks. This is a fault in solutionbook."))
    if failures and not _any_solves(solutions):
        raise next(iter(failures.values()))
    report = compose(problem, solutions, left_out)
    if failures:
        raise SomeFailed(_failures_in_words(problem, failures), report)
    return report


def _any_solves(solutions: Sequence[Solution]) -> bool:
    return any(method_of(solution).gives is not Gives.COUNTS for solution in solutions)


def _failures_in_words(problem: Problem, failures: Mapping[str, Exception]) -> str:
    lines = []
    for method, error in failures.items():
        faults = error.faults if isinstance(error, CheckFailed) else f"{type(error).__name__}: {error}"
        lines.append(f"{problem.file}: the solution by `{method}` failed its own checks ({faults}), and is left out.")
    lines.append("The other methods passed. This is a fault in solutionbook. Please report it with the problem file.")
    return "\n".join(lines)


def _solution(problem: Problem, method: str) -> Solution:
    try:
        with bounded_effort():
            solution = checked(work_out(problem, method))
    except (CheckFailed, LinAlgError, ZeroDivisionError, Singular):
        blame_uneven_stiffness(problem, method)
        raise
    if not solution.shortened:
        return solution
    return replace(solution, general=cache(partial(_general_route, solution)))


def _general_route(short: Solution) -> Solution:
    """The same method with no shortcut. Where only the short route is within the limits, it stands for both."""
    problem = without_shortcuts(short.problem)
    try:
        with within_limits(problem):
            return _solution(problem, short.method)
    except InputError:
        return short


def without_shortcuts(problem: Problem) -> Problem:
    return replace(problem, options=replace(problem.options, shortcuts=False))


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
