"""Which methods apply to a problem, and the way to run one. A method is imported only when it is asked for."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from importlib import import_module
from typing import Any

from solutionbook.algebra.effort import TooLarge, bounded_effort
from solutionbook.catalogue import CATALOGUE, CURVE_METHODS, METHOD_NAMES
from solutionbook.mechanics.freedoms import require_room_to_move
from solutionbook.mechanics.stability import require_stable, static_indeterminacy
from solutionbook.methods.curves import curve_kind, not_for_curves
from solutionbook.methods.declaration import DoesNotApply, Gives, Method, StoppedTooSoon
from solutionbook.methods.reductions import reduced_problem, solve_reduced
from solutionbook.methods.shared.closing.asked import asks_for_few_bars, bars_asked, is_answered_by_cuts
from solutionbook.methods.shared.closing.displacements import require_findable
from solutionbook.methods.shared.writing.prose import listed
from solutionbook.methods.usual import usual_method
from solutionbook.problem.combination import analysed, is_as_stated
from solutionbook.problem.errors import InputError
from solutionbook.problem.expressions.ordering import known_sign
from solutionbook.problem.loads import PolynomialLoad
from solutionbook.problem.model import Problem
from solutionbook.trace import Solution, Worksheet


def method_for(problem: Problem, name: str) -> Method[Any]:
    """The declaration of the method of this name, as it applies to the problem's kind of structure."""
    module = CURVE_METHODS[problem.kind].get(name) if problem.curve else CATALOGUE[name].module
    if module is None:
        return not_for_curves(name)
    method: Method[Any] = import_module(f"solutionbook.methods.{module}").METHOD
    return method


def method_of(solution: Solution) -> Method[Any]:
    return method_for(solution.problem, solution.method)


def first_to_solve(problem: Problem, names: Sequence[str]) -> str:
    """The first of these methods that does more than count, or else the first."""
    solving = (name for name in names if method_for(problem, name).gives is not Gives.COUNTS)
    return next(solving, names[0])


def objections(problem: Problem) -> dict[str, str | None]:
    """For each method, why it does not apply, or None if it does."""
    _require_solvable(problem)
    methods = {name: method_for(problem, name) for name in METHOD_NAMES}
    return {name: _objection(problem, method) or _late_objection(problem, method) for name, method in methods.items()}


def chosen(problem: Problem, asked: Sequence[str] = ()) -> list[str]:
    """What was asked for, or else what the file asks for, or else the usual method for the structure."""
    _require_solvable(problem)
    names = list(asked or problem.methods or [usual_method(problem)])
    if "all" in names:
        names = [name for name in names if name != "all"]
        names += [name for name, objection in objections(problem).items() if not objection]
    return list(dict.fromkeys(names))


def work_out(problem: Problem, name: str) -> Solution:
    """The solution by one method, not yet checked. Raises `InputError` if the method does not apply."""
    _require_solvable(problem)
    method = method_for(problem, name)
    if reason := _objection(problem, method):
        raise _refusal(problem, name, reason)
    try:
        work = _worked(_as_given_to(method, problem), method)
        _add_each_case(work, method, name)
    except DoesNotApply as late:
        raise _refusal(problem, name, str(late)) from None
    return _with_assumptions(work.solution(name, _title(problem, name), method.verifier))


def _title(problem: Problem, name: str) -> str:
    """Where the file names no method and cuts replace the usual one, the page is headed by what it shows."""
    if not problem.methods and is_answered_by_cuts(problem) and name == usual_method(problem):
        return method_for(problem, "sections").title
    return method_for(problem, name).title


def _with_assumptions(solution: Solution) -> Solution:
    """With no symbols a sign may still be open, as in 50 − 0.003EI where a support settles."""
    if not solution.problem.symbols and all(known_sign(answer.value) is not None for answer in solution.answers):
        return solution
    from solutionbook.methods.shared.assumptions.stating import with_assumptions

    return with_assumptions(solution)


def _worked(problem: Problem, method: Method[Any]) -> Worksheet:
    """The method's own steps and then its closing steps, again if an iteration stopped too soon."""
    work = Worksheet(problem)
    while True:
        try:
            _prepare_loads(work, method)
            _solve_and_close(work, method)
        except StoppedTooSoon as stop:
            work = Worksheet(problem, tightenings=(*work.tightenings, stop.tightening))
        else:
            return work


def _solve_and_close(work: Worksheet, method: Method[Any]) -> None:
    if method.cuts_for_few_bars and asks_for_few_bars(work.problem) and work.take_shortcut():
        from solutionbook.methods.shared.statics.cuts import answer_by_cuts

        answer_by_cuts(work)
    else:
        method.close(work, solve_reduced(work, method))


def _as_given_to(method: Method[Any], problem: Problem) -> Problem:
    if method.live_apart and (problem.factors or not {"dead", "live"}.issuperset(problem.cases)):
        return analysed(problem, live_apart=True)
    return problem


def _prepare_loads(work: Worksheet, method: Method[Any]) -> None:
    """Factors, loads along bars and curved loads each need a step of their own before the method's."""
    if method.gives is Gives.COUNTS:
        return
    if not is_as_stated(work.problem):
        from solutionbook.methods.shared.load_cases.preparation import prepare_loads

        prepare_loads(work, method.live_apart)
    if curved := list(work.problem.each(PolynomialLoad)):
        from solutionbook.methods.shared.load_cases.curved_loads import resolve_curved_loads

        resolve_curved_loads(work, curved)


def _add_each_case(work: Worksheet, method: Method[Any], name: str) -> None:
    """A determinate structure under several load cases is solved for each alone too."""
    problem = work.problem
    if len(problem.cases) > 1 and method.gives is Gives.RESPONSE and _is_determinate(problem):
        from solutionbook.methods.shared.load_cases.each_alone import solve_each_case

        solve_each_case(work, lambda alone: _one_case(alone, method, name))


def _one_case(alone: Problem, method: Method[Any], name: str) -> Solution:
    """Every reaction is wanted, and a question about a few bars would not find them all."""
    if bars := bars_asked(alone):
        alone = replace(alone, find=tuple(each for each in alone.find if each not in bars))
    return work_out(alone, usual_method(alone) if _objection(alone, method) else name)


def _is_determinate(problem: Problem) -> bool:
    if problem.curve:
        return curve_kind(problem).is_determinate(problem)
    return not static_indeterminacy(problem)


@lru_cache(maxsize=16)
def _require_solvable(problem: Problem) -> None:
    if problem.curve:
        curve_kind(problem).require_stable(problem)
        return
    require_stable(problem)
    require_room_to_move(problem)
    require_findable(problem)


def _objection(problem: Problem, method: Method[Any]) -> str | None:
    problem = _as_given_to(method, problem)
    for load in problem.loads:
        if type(load) not in method.loads:
            return f"it has no working for {load.called}"
    if reason := method.objection(problem):
        return reason
    for limit in method.limits:
        if (reason := limit(problem)) and limit(reduced_problem(problem, method)):
            return reason
    return None


def _late_objection(problem: Problem, method: Method[Any]) -> str | None:
    if not method.objects_late or not method.objects_late(problem):
        return None
    try:
        with bounded_effort():
            _worked(problem, method)
    except DoesNotApply as reason:
        return str(reason)
    except TooLarge:
        return "its expressions in letters grow too long for a page"
    return None


def _refusal(problem: Problem, name: str, reason: str) -> InputError:
    others = [f"`{other}`" for other, objection in objections(problem).items() if not objection and other != name]
    key = "method" if name in problem.methods else None
    return problem.error(f"`{name}` does not apply: {reason}.", key, f"The methods that apply are {listed(others)}.")
