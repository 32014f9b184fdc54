"""Steps that come before a method, and make its problem smaller.

Each reduction maps a problem to a smaller one, says so on the page, and maps the results back. A method only declares
which it accepts. Its closing steps and its verifier see the problem as given.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any, Protocol, TypeVar

from solutionbook.methods.declaration import Method, Objection, Reduction
from solutionbook.problem.model import Problem
from solutionbook.trace import Worksheet

Found = TypeVar("Found")


class Reduced(Protocol):
    """One reduction of one problem."""

    @property
    def smaller(self) -> Problem: ...

    def introduce(self, work: Worksheet) -> None:
        """Write the step that says what is left to solve, and why."""

    def restore(self, work: Worksheet) -> None:
        """From the smaller problem's results, name those of the larger, and put that back on the worksheet."""


def solve_reduced(work: Worksheet, method: Method[Found]) -> Found:
    """The method's own steps, between those of its reductions."""
    reductions = _reductions(work.problem, method.reductions, method.objection)
    if not reductions or not work.take_shortcut():
        return method.solve(work)
    for reduced in reductions:
        reduced.introduce(work)
        work.problem = reduced.smaller
    found = method.solve(work)
    for reduced in reversed(reductions):
        reduced.restore(work)
    return found


def reduced_problem(problem: Problem, method: Method[Any]) -> Problem:
    """What the method itself is given."""
    reductions = _reductions(problem, method.reductions, method.objection)
    return reductions[-1].smaller if reductions else problem


@lru_cache(maxsize=16)
def _reductions(problem: Problem, accepted: tuple[Reduction, ...], objection: Objection) -> Sequence[Reduced]:
    """Without loads the question is the whole structure's matrix, so nothing is reduced."""
    if not problem.plane or not problem.loads or not Worksheet(problem).take_shortcut():
        return ()
    found, names = [], frozenset(problem.nodes)
    for reduction in sorted(accepted, key=lambda reduction: reduction.value):
        reduced = _find(reduction, problem, names)
        if reduced and reduced.smaller.freedoms == problem.freedoms and not objection(reduced.smaller):
            found.append(reduced)
            problem = reduced.smaller
    return found


def _find(reduction: Reduction, problem: Problem, names: frozenset[str]) -> Reduced | None:
    """Each module is imported only once it may serve, which keeps a small problem quick to start."""
    if reduction is Reduction.MERGED_SPANS:
        from solutionbook.methods.reductions.merged_spans import merge_spans

        return merge_spans(problem)
    from solutionbook.mechanics.symmetry import mirror_of

    mirror = mirror_of(problem)
    if not mirror:
        return None
    from solutionbook.methods.reductions.halving import use_symmetry

    return use_symmetry(replace(mirror, reserved=names), reduction)
