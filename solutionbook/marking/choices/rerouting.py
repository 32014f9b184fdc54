"""Choices that change the route itself. Each is solved afresh, and only when the sheet suggests it."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import combinations, islice
from typing import Any

from solutionbook.algebra.effort import TooLarge, bounded_effort
from solutionbook.marking.answers import bare_sizes, main_rigidity
from solutionbook.marking.choices.fit import Fit
from solutionbook.marking.choices.numbered import Coordinates, entries_of, numbered_in
from solutionbook.methods.declaration import Switch
from solutionbook.methods.registry import method_of, work_out
from solutionbook.methods.shared.writing.prose import listed
from solutionbook.pipeline import without_shortcuts
from solutionbook.problem.errors import InputError
from solutionbook.problem.model import Problem
from solutionbook.problem.quantities import Role, Working
from solutionbook.trace import Quantity
from solutionbook.trace.routes import general_route

BY_GENERAL_ROUTE = (
    "Your values follow the general route, and are marked against it. The report takes a shorter one: add "
    "`shortcuts: false` to the problem to see these steps."
)
MOST_NUMBERINGS = 2
MOST_LISTED = 8


def best_fit(fit: Fit) -> Fit:
    """Takes each choice in turn, and keeps it where the sheet then fits better."""
    turned = _best_of(fit, _other_convention)
    best = _best_of(_best_of(turned, _other_working), _general_route)
    if best is turned:
        return best
    return _best_of(best, _other_convention)  # which may show only now that the rest agrees


def _best_of(fit: Fit, find: Callable[[Fit], Iterator[Fit]]) -> Fit:
    best = fit
    for other in find(fit) if any(fit.misfit) else ():
        if other.misfit < best.misfit:
            best = other
        if not any(best.misfit):
            break
    return best


def _solved(fit: Fit, problem: Problem, note: str) -> Iterator[Fit]:
    """Nothing, if the method cannot take the problem that way."""
    with suppress(InputError, TooLarge):
        with bounded_effort():
            solution = work_out(problem, fit.solution.method)
        yield fit.by_route(solution, note)


def _other_convention(fit: Fit) -> Iterator[Fit]:
    """It takes two reversed values to suggest it, for one is a mistake."""
    problem = fit.solution.problem
    if not problem.plane or "convention" in problem.places or problem.convention == "cw":
        return
    known = (each for each in fit.as_read if each.key in fit.values)
    opposite = {each.name for each in known if fit.gauge.matches(each.value, fit.values[each.key], -1)}
    if len(opposite) < 2:
        return
    note = "You take clockwise moments and rotations as positive, and are marked that way."
    for other in _solved(fit, _clockwise(problem), note):
        if len(opposite - {answer.name for answer in other.astray}) >= 2:
            yield other


def _clockwise(problem: Problem) -> Problem:
    restraints = (replace(each, direction=-each.direction) if each.couple else each for each in problem.restraints)
    return replace(problem, convention="cw", restraints=tuple(restraints))


def _general_route(fit: Fit) -> Iterator[Fit]:
    """The results are the same by both routes, so only the working can tell them apart."""
    if fit.solution.shortened and (fit.refusals or fit.lacking or _wrong_working(fit)):
        for general in by_general_route(fit):
            yield _best_of(general, _other_working)


def by_general_route(fit: Fit) -> Iterator[Fit]:
    """Nothing, where only the short route is within the limits."""
    if not fit.solution.general:
        yield from _solved(fit, without_shortcuts(fit.solution.problem), BY_GENERAL_ROUTE)
    elif not (general := general_route(fit.solution)).shortened:
        yield fit.by_route(general, BY_GENERAL_ROUTE)


def _other_working(fit: Fit) -> Iterator[Fit]:
    yield from _other_options(fit)
    yield from _other_numbering(fit)


def _wrong_working(fit: Fit) -> list[Working]:
    return [quantity.identity for quantity in fit.wrong if isinstance(quantity.identity, Working)]


def _other_options(fit: Fit) -> Iterator[Fit]:
    """The method's switches, singly and then together."""
    problem = fit.solution.problem
    switches = [switch for switch in method_of(fit.solution).choices.switches if _is_suggested(switch, fit)]
    for count in range(1, len(switches) + 1):
        for together in combinations(switches, count):
            settings = {switch.option: _other_setting(switch, problem) for switch in together}
            note = " ".join(switch.notes[settings[switch.option]] for switch in together)
            yield from _solved(fit, _with_options(problem, **settings), note)


def _is_suggested(switch: Switch, fit: Fit) -> bool:
    changed = switch.changes is not None and any(map(switch.changes, _wrong_working(fit)))
    return (changed or bool(fit.lacking)) and (switch.matters is None or switch.matters(fit.solution.problem))


def _other_setting(switch: Switch, problem: Problem) -> Any:
    return next(setting for setting in switch.notes if setting != getattr(problem.options, switch.option))


def _with_options(problem: Problem, **settings: Any) -> Problem:
    return replace(problem, options=replace(problem.options, **settings))


def _other_numbering(fit: Fit) -> Iterator[Fit]:
    """Other redundants or unknowns, or another order. A question that names its own leaves no choice."""
    problem, numbered = fit.solution.problem, numbered_in(fit.solution)
    if not numbered or getattr(problem, numbered.field) or not (fit.refusals or any(map(_is_numbered, fit.wrong))):
        return
    if any(numbered.key(number + 1) not in fit.values for number in range(len(numbered.names))):
        return
    _, rigidity = main_rigidity(problem)
    entries = entries_of(numbered, bare_sizes(fit.sheet, problem), problem.number(rigidity))
    # Names that we lack, or working that is all unlike ours, show another choice even if no entry tells which.
    working = [answer for answer in fit.answers if _is_numbered(fit.values[answer.key])]
    unlike = bool(fit.lacking) or (not entries and len(working) > 1 and all(each in fit.astray for each in working))
    if not entries and not unlike:
        return
    for names in islice(Coordinates(fit.gauge.graph, numbered).better_choices(entries, unlike), MOST_NUMBERINGS):
        shown = [f"{numbered.key(number)} = {name}" for number, name in enumerate(names[:MOST_LISTED], 1)]
        if len(names) > MOST_LISTED:
            shown.append("so on")
        chosen: dict[str, Any] = {numbered.field: names}
        note = f"Your {numbered.field} are taken to be {listed(shown)}, and you are marked that way."
        yield from _solved(fit, replace(problem, **chosen), note)


def _is_numbered(quantity: Quantity) -> bool:
    return isinstance(quantity.identity, Working) and quantity.role is not Role.FIXED_END_MOMENT
