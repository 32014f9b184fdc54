"""The forces in the real structure, from those in the released one and the redundants."""

from collections.abc import Mapping, Sequence

from solutionbook.algebra import ZERO, Value
from solutionbook.mechanics.actions import Action
from solutionbook.mechanics.sections import Segment, effects_in
from solutionbook.methods.shared.closing.diagrams import x_symbol
from solutionbook.methods.shared.force_method.released import State
from solutionbook.methods.shared.force_method.system import ForceSystem
from solutionbook.methods.shared.writing.prose import agreeing, listed_parts, with_unit
from solutionbook.methods.shared.writing.repeats import MANY, Repeats
from solutionbook.problem.dimension import LENGTH, MOMENT
from solutionbook.problem.model import Problem
from solutionbook.records import record
from solutionbook.trace import (
    At,
    Equation,
    Expr,
    Inline,
    Line,
    Part,
    Quantity,
    Stated,
    Table,
    add,
    derived,
    expr,
    given,
)
from solutionbook.trace.naming import describe

SAMPLES = 3  # sums that are written out, where there are many
MOST_SUMS = 3 * MANY


def superpose(system: ForceSystem, redundants: Sequence[Quantity], title: str = "", opening: str = "") -> None:
    """Reactions, bar forces and end moments: the released structure's, plus each redundant times its unit case."""
    released, work = system.released, system.released.work
    structure, large = released.structure, Repeats(work, len(redundants)).tabulated
    work.step(title or "Superposition")
    work.say(opening or _superposition_rule(system))
    for action, redundant in zip(released.redundants, redundants, strict=True):
        with work.silently(large):
            work.line(action.name, redundant)
    if not large:
        work.answer(*redundants)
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
    work = system.released.work
    large = Repeats(work, len(redundants)).tabulated
    zero, lines = list[Inline](), dict[Action, Line]()
    ends = {action: _end_of(system, action) for action in group if action.member and not action.bar}
    for action in group:
        shares = [_in_case(unit, action, ends.get(action)) for unit in system.units]
        terms = [share * size for share, size in zip(shares, redundants, strict=True)]
        base = _in_case(system.real, action, ends.get(action)) if system.real else expr(0)
        force = work.define(action.name, add([base, *(term for term in terms if term.value or not large)]))
        if any(each.value for each in (base, *shares)):
            lines[action] = Line(force, in_letters=False)
        else:
            zero.append(force.symbol or "")
    shown = list(lines)
    if large or Repeats(work, len(group), most=MOST_SUMS).tabulated:
        shown = shown[:SAMPLES]
    if ends and shown and work.problem.options.integration != "diagrams":  # whose own table is of ordinates
        work.add(_ordinate_table(system, {action: ends[action] for action in shown}))
    work.add(*(lines[action] for action in shown))
    rest = [Stated(line.quantity) for action, line in lines.items() if action not in shown]
    if len(rest) > MOST_SUMS:
        work.say("The rest are found in the same way, and are given with the other results.")
    elif rest:
        work.say("In the same way, ", *listed_parts(rest), ".")
    if zero:
        work.say(*listed_parts(zero), f" {agreeing(zero, 'is', 'are')} zero in every case.")


def _end_moment_rule(problem: Problem) -> str:
    if not problem.plane:
        return (
            "The moments and torques on the ends of the members come from the tabulated functions at those ends. The "
            "sign changes where an end action's positive sense is opposite to its function's."
        )
    by_ordinates = problem.options.integration == "diagrams"
    source = "take the table's ordinates at that end" if by_ordinates else "evaluate the table's functions at that end"
    same, other = ("first", "second") if problem.convention == "cw" else ("second", "first")
    return (
        f"For an end moment, {source}. It has the sign of the bending "
        f"moment at a member's {same} node, and the opposite sign at its {other}."
    )


@record
class _End:
    """Where a member's end moment is read from the functions, and what each case gives there."""

    segment: Segment
    x: Value
    same_sign: bool
    ordinates: Mapping[State, Expr]


def _cases(system: ForceSystem) -> list[State]:
    return [system.real, *system.units] if system.real else list(system.units)


def _end_of(system: ForceSystem, action: Action) -> _End:
    released, member = system.released, action.member
    assert member
    at_start = action.node == member.start
    effect = next(effect for effect in effects_in(released.problem) if effect.name == action.name.head)
    segment = released.segments_of[member][0 if at_start else -1]
    x = segment.x_at(ZERO if at_start else member.length)
    functions = {state: state.function(segment, effect) for state in _cases(system)}
    ordinates = {state: derived(At(each, expr(x))) if each.value else expr(0) for state, each in functions.items()}
    same_way = released.problem.number(action.direction.dot(member.axes[effect.axis])) * effect.sign > 0
    return _End(segment, x, same_way == at_start, ordinates)


def _in_case(state: State, action: Action, end: _End | None) -> Expr:
    if end:
        ordinate = end.ordinates[state]
        return ordinate if end.same_sign or not ordinate.value else derived(-ordinate)
    force = state.case.force(action)
    return force if force.value or force.name else expr(0)


def _ordinate_table(system: ForceSystem, ends: Mapping[Action, _End]) -> Table:
    released, problem, cases = system.released, system.released.problem, _cases(system)
    if Repeats(released.work, len(system.units)).tabulated:
        cases = [state for state in cases if any(end.ordinates[state].value for end in ends.values())]
    names: dict[State | None, Part] = {system.real: "loads"}
    names |= {unit: Equation(X.symbol, expr(1)) for unit, X in zip(system.units, system.unknowns, strict=True)}
    heads = [with_unit(problem, names[state], MOMENT / state.case.tag.per) for state in cases]
    rows: list[list[Inline]] = [
        [
            describe(problem, action.name).symbol,
            released.name_of(end.segment),
            given(None, end.x),
            *(end.ordinates[state] for state in cases),
            "same" if end.same_sign else "opposite",
        ]
        for action, end in ends.items()
    ]
    head = ["for", "segment", with_unit(problem, x_symbol(problem), LENGTH), *heads, "sign"]
    return Table([head], rows, "Ordinates at the ends of the members, in each case")
