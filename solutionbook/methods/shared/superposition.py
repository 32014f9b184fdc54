"""The forces in the real structure, from those in the released one and the redundants."""

from collections.abc import Sequence

from solutionbook.algebra import ZERO
from solutionbook.mechanics.actions import Action
from solutionbook.mechanics.sections import effects_in
from solutionbook.methods.shared.equations import MANY
from solutionbook.methods.shared.force_method import ForceSystem
from solutionbook.methods.shared.prose import agreeing, listed_parts
from solutionbook.methods.shared.released import State
from solutionbook.problem.model import Problem
from solutionbook.trace import (
    At,
    Expr,
    Inline,
    Line,
    Quantity,
    Stated,
    add,
    derived,
    expr,
)

SAMPLES = 3  # sums that are written out, where there are many


def superpose(system: ForceSystem, redundants: Sequence[Quantity], title: str = "", opening: str = "") -> None:
    """Reactions, bar forces and end moments: the released structure's, plus each redundant times its unit case."""
    released, work = system.released, system.released.work
    structure, large = released.structure, len(redundants) > MANY
    work.step(title or "Superposition")
    work.say(opening or _superposition_rule(system))
    for action, redundant in zip(released.redundants, redundants, strict=True):
        with work.silently(large):
            work.line(action.name, redundant)
    work.answer(*(() if large else redundants))
    moments = [action for action in structure.actions if action.member and action.couple]
    for actions in (structure.reactions, structure.bars, moments):
        group = [action for action in actions if action not in released.redundants]
        if group and actions is moments:
            work.say(_end_moment_rule(work.problem))
        _add_up(system, redundants, group)


def _superposition_rule(system: ForceSystem) -> str:
    if len(system.units) == 1:
        added = "the redundant times its value in the unit case"
    else:
        added = "each redundant times its value in that unit case"
    if system.real:
        return f"Each force is its value in the released structure under the loads, plus {added}."
    return f"The released structure moves freely and carries nothing, so a force comes only from {added}."


def _add_up(system: ForceSystem, redundants: Sequence[Quantity], group: Sequence[Action]) -> None:
    work, large = system.released.work, len(redundants) > MANY
    zero, lines = list[Inline](), list[Line]()
    for action in group:
        shares = [_in_case(unit, action) for unit in system.units]
        terms = [share * size for share, size in zip(shares, redundants, strict=True)]
        base = _in_case(system.real, action) if system.real else expr(0)
        force = work.define(action.name, add([base, *(term for term in terms if term.value or not large)]))
        if any(each.value for each in (base, *shares)):
            lines.append(Line(force, in_letters=False))
        else:
            zero.append(force.symbol or "")
    shown = lines[:SAMPLES] if large or len(group) > 3 * MANY else lines
    work.add(*shown)
    rest = [Stated(line.quantity) for line in lines[len(shown) :]]
    if len(rest) > 3 * MANY:
        work.say("The rest are found in the same way, and are given with the other results.")
    elif rest:
        work.say("In the same way, ", *listed_parts(rest), ".")
    if zero:
        work.say(*listed_parts(zero), f" {agreeing(zero, 'is', 'are')} zero in every case.")


def _end_moment_rule(problem: Problem) -> str:
    if not problem.plane:
        return "The moments and torques on the ends of the members come from the tabulated functions at those ends."
    by_ordinates = problem.options.integration == "diagrams"
    source = "take the table's ordinates at that end" if by_ordinates else "evaluate the table's functions at that end"
    same, other = ("first", "second") if problem.convention == "cw" else ("second", "first")
    return (
        f"For an end moment, {source}. It has the sign of the bending "
        f"moment at a member's {same} node, and the opposite sign at its {other}."
    )


def _in_case(state: State, action: Action) -> Expr:
    if not action.member or action.bar:
        force = state.case.force(action)
        return force if force.value or force.name else expr(0)
    released, member, at_start = state.released, action.member, action.node == action.member.start
    effect = next(effect for effect in effects_in(released.problem) if effect.name == action.name.head)
    segment = released.segments_of[member][0 if at_start else -1]
    function = state.function(segment, effect)
    ordinate = At(function, expr(segment.x_at(ZERO if at_start else member.length)))
    same_way = released.problem.number(action.direction.dot(member.axes[effect.axis])) * effect.sign > 0
    return derived(ordinate if same_way == at_start else -ordinate) if function.value else expr(0)
