"""Which methods apply to a problem, and the way to run one. A method is imported only when it is asked for."""

from collections.abc import Sequence
from functools import lru_cache
from importlib import import_module
from typing import cast

from solutionbook.algebra.effort import TooLarge, bounded_effort
from solutionbook.mechanics.freedoms import require_room_to_move
from solutionbook.mechanics.stability import require_stable, static_indeterminacy
from solutionbook.methods.capacity import too_large
from solutionbook.methods.interface import DoesNotApply, Method
from solutionbook.methods.shared.displacements import require_findable
from solutionbook.methods.shared.prose import listed
from solutionbook.problem.errors import InputError
from solutionbook.problem.model import Problem
from solutionbook.problem.names import METHOD_NAMES
from solutionbook.trace import Solution, Worksheet


def method_named(name: str) -> Method:
    return cast(Method, import_module(f"solutionbook.methods.{name.replace('-', '_')}"))


@lru_cache(maxsize=16)
def _require_solvable(problem: Problem) -> None:
    require_stable(problem)
    require_room_to_move(problem)
    require_findable(problem)


def _objection(problem: Problem, name: str) -> str | None:
    return method_named(name).objection(problem) or too_large(problem, name)


def objections(problem: Problem) -> dict[str, str | None]:
    """For each method, why it does not apply, or None if it does."""
    _require_solvable(problem)
    found = {name: _objection(problem, name) for name in METHOD_NAMES}
    for name in ("moment-distribution", "kani"):  # with letters, only the table can tell whether it closes
        if problem.symbols and not found[name]:
            try:
                with bounded_effort():
                    method_named(name).solve(Worksheet(problem))
            except DoesNotApply as reason:
                found[name] = str(reason)
            except TooLarge:
                found[name] = "its expressions in letters grow too long for a page"
    return found


def chosen(problem: Problem, asked: Sequence[str] = ()) -> list[str]:
    """What was asked for, or else what the file asks for, or else the usual method for the structure."""
    _require_solvable(problem)
    names = list(asked or problem.methods or [_usual(problem)])
    if "all" in names:
        names = [*(name for name in names if name != "all"), *(n for n, why in objections(problem).items() if not why)]
    return list(dict.fromkeys(names))


def _usual(problem: Problem) -> str:
    degree = static_indeterminacy(problem)
    if problem.unknowns or (degree > 6 and not problem.redundants):
        return "stiffness"
    if degree:
        return "flexibility"
    return "unit-load" if problem.find and problem.loads else "equilibrium"


def work_out(problem: Problem, name: str) -> Solution:
    _require_solvable(problem)
    if reason := _objection(problem, name):
        raise _refusal(problem, name, reason)
    method, work = method_named(name), Worksheet(problem)
    try:
        method.solve(work)
    except DoesNotApply as late:
        raise _refusal(problem, name, str(late)) from None
    return work.solution(name, method.TITLE)


def _refusal(problem: Problem, name: str, reason: str) -> InputError:
    others = [f"`{other}`" for other, why in objections(problem).items() if not why and other != name]
    key = "method" if name in problem.methods else None
    return problem.error(f"`{name}` does not apply: {reason}.", key, f"The methods that apply are {listed(others)}.")
