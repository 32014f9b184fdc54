"""The forces in the real structure, from those in the released one and the redundants."""

from collections.abc import Sequence

from solutionbook.algebra import ZERO, Value
from solutionbook.mechanics.actions import Action
from solutionbook.mechanics.sections import Effect, Segment, effects_in
from solutionbook.methods.shared.closing.section_forces import x_symbol
from solutionbook.methods.shared.force_method.states import State, as_solved
from solutionbook.methods.shared.force_method.system import ForceSystem
from solutionbook.methods.shared.statics.end_forces import moment_sense
from solutionbook.methods.shared.writing.prose import agreeing, listed_parts, with_unit, worded
from solutionbook.methods.shared.writing.repeats import MANY, Repeats
from solutionbook.problem.dimension import LENGTH
from solutionbook.problem.loads import NodeLoad
from solutionbook.problem.model import Detail, Problem
from solutionbook.records import record
from solutionbook.trace import (
    At,
    Brackets,
    Equation,
    Expr,
    Inline,
    Line,
    Quantity,
    Stated,
    Table,
    add,
    derived,
    expr,
    given,
)

SAMPLES, MOST_WRITTEN = 2, 6  # sums that are written out: where a table has the rest, and where there is no table
MOST_COLUMNS = 6  # unit cases in that table
MOST_LISTED = 3 * MANY


@record
class _End:
    """Where a member's end moment is read from the functions."""

    segment: Segment
    x: Value
    same_sign: bool


@record
class _Sum:
    force: Quantity
    shares: Sequence[Expr]  # its value under the loads, and in each unit case
    end: _End | None


def superpose(system: ForceSystem, redundants: Sequence[Quantity], title: str = "", opening: str = "") -> None:
    """Reactions, bar forces and end moments: the released structure's, plus each redundant times its unit case.

    Where the cases needed no reactions, statics finds those of the real structure instead.
    """
    released, work = system.released, system.released.work
    structure = released.structure
    for action, redundant in zip(released.redundants, redundants, strict=True):
        work.define(action.name, redundant, rounding=redundant.rounding)
    if len(redundants) <= MANY:
        work.listed += [redundant.name for redundant in redundants if redundant.name]
        if work.problem.redundants:
            work.answer(*redundants)
    reactions = _unknown(system, structure.reactions)
    if not released.needs_reactions:
        _reactions_by_statics(system, reactions)
        reactions = []
    bars = _unknown(system, structure.bars)
    moments = _unknown(system, [action for action in structure.actions if action.member and action.couple])
    sources = _sources(system, moments)
    summed = [action for action in moments if action not in sources]
    sums = [_sums(system, redundants, group) for group in (reactions, bars, summed)]
    carried = [_carry(system, action, source) for action, source in sources.items()]
    if any(sums):
        work.step(title or "Superposition")
        work.say(opening or _superposition_rule(system))
    for group in filter(None, sums):
        _write(system, group)
    carried = [force for force in carried if force.value]
    if 0 < len(carried) <= MANY and (any(sums) or released.span_by_span):
        work.state("The moments at a joint balance, so ", *listed_parts([_balanced(force) for force in carried]), ".")


def _unknown(system: ForceSystem, actions: Sequence[Action]) -> list[Action]:
    return [action for action in actions if str(action.name) not in system.released.work.values]


def _reactions_by_statics(system: ForceSystem, reactions: Sequence[Action]) -> None:
    """From the whole structure. Simple spans are left to the closing steps, which take them one by one."""
    released, work = system.released, system.released.work
    if released.span_by_span or not reactions:
        return
    work.step(agreeing(reactions, "Other reaction", "Other reactions"))
    work.say(
        f"With {agreeing(system.units, 'the redundant', 'the redundants')} known, statics gives the rest. ",
        moment_sense(work.problem),
    )
    case = as_solved(released).case
    if work.detail is Detail.BRIEF:  # the figure of the released structure shows the same forces
        case.rows = None
    case.solve(reactions)


def _sources(system: ForceSystem, moments: Sequence[Action]) -> dict[Action, Action]:
    """The end moments that only repeat another moment at their joint, each with that other."""
    problem, structure = system.released.problem, system.released.structure
    found: dict[Action, Action] = {}
    for action in moments if problem.plane else ():
        others = [other for other in structure.on[action.node] if other.couple and other is not action]
        if len(others) != 1 or any(load.couple for load in problem.each(NodeLoad, action.node)):
            continue
        if others[0].member:
            is_earlier = others[0] not in moments or moments.index(others[0]) < moments.index(action)
        else:
            is_earlier = system.released.needs_reactions or not _unknown(system, others)
        if is_earlier:
            found[action] = others[0]
    return found


def _carry(system: ForceSystem, action: Action, source: Action) -> Quantity:
    work = system.released.work
    known = work.values[str(source.name)]
    return work.define(action.name, -known if source.member else known, rounding=known.rounding)


def _balanced(force: Quantity) -> Inline:
    assert force.symbol and force.formula
    return Equation(force.symbol, force.formula)


def _superposition_rule(system: ForceSystem) -> str:
    if len(system.units) == 1:
        added = "the redundant times its value in the unit case"
    else:
        added = "each redundant times its value in that unit case"
    if system.real:
        return f"Each force is its value in the released structure under the loads, plus {added}."
    return f"The released structure moves freely and carries nothing, so a force comes only from {added}."


def _sums(system: ForceSystem, redundants: Sequence[Quantity], group: Sequence[Action]) -> list[_Sum]:
    """Names every force of the group, and gives those that are not zero in every case."""
    work, found = system.released.work, []
    for action in group:
        end = _end_of(system, action) if action.member and not action.bar else None
        base = _in_case(system.real, action, end) if system.real else expr(0)
        shares = [_in_case(unit, action, end) for unit in system.units]
        formula = add([base, *(share * size for share, size in zip(shares, redundants, strict=True) if share.value)])
        if end and not end.same_sign:
            formula = -Brackets(formula) if sum(bool(each.value) for each in (base, *shares)) > 1 else -formula
        force = work.define(action.name, formula)
        if any(each.value for each in (base, *shares)):
            found.append(_Sum(force, [base, *shares], end))
    return found


def _write(system: ForceSystem, sums: Sequence[_Sum]) -> None:
    work = system.released.work
    if sums[0].end:
        work.say(_end_moment_rule(work.problem))
    elif not any(share.value for each in sums for share in each.shares[1:]):
        unchanged = listed_parts([Stated(each.force) for each in sums])
        adds = agreeing(system.units, "The redundant adds", "The redundants add")
        work.state(*worded("{} nothing to {}.", adds, unchanged))
        return
    is_truss = not system.released.structure.beams  # whose closing steps have a table of their own
    fits_a_table = len(system.units) <= MOST_COLUMNS and not is_truss
    most = MOST_WRITTEN if fits_a_table else MANY
    repeats = Repeats(work, len(sums), SAMPLES, most if len(system.units) <= MANY else SAMPLES)
    for index, each in enumerate(sums):
        with repeats.working(index):
            work.add(Line(each.force, _lead(system, each.end), in_letters=False))
    if not repeats.tabulated:
        return
    if fits_a_table:
        work.add(_table(system, sums))
    elif is_truss or len(sums) > MOST_LISTED:
        work.state("The rest are found in the same way, and are given with the other results.")
    else:
        work.state("In the same way, ", *listed_parts([Stated(each.force) for each in sums[SAMPLES:]]), ".")


def _lead(system: ForceSystem, end: _End | None) -> Inline:
    if not end:
        return ()
    released = system.released
    return f"{released.label_of(end.segment)}, at ", released.problem.x, " = ", given(None, end.x), ":"


def _end_moment_rule(problem: Problem) -> str:
    if not problem.plane:
        return (
            "The moments and torques on the ends of the members come from the tabulated functions at those ends. The "
            "sign changes where an end action's positive sense is opposite to its function's."
        )
    same, other = ("first", "second") if problem.convention == "cw" else ("second", "first")
    return (
        f"An end moment has the sign of the bending moment at a member's {same} node, and the opposite sign at its "
        f"{other}."
    )


def _end_of(system: ForceSystem, action: Action) -> _End:
    released, member = system.released, action.member
    assert member
    at_start, effect = action.node == member.start, _effect_of(released.problem, action)
    segment = released.segments_of[member][0 if at_start else -1]
    same_way = released.problem.number(action.direction.dot(member.axes[effect.axis])) * effect.sign > 0
    return _End(segment, segment.x_at(ZERO if at_start else member.length), same_way == at_start)


def _effect_of(problem: Problem, action: Action) -> Effect:
    name = action.name
    return next(each for each in effects_in(problem) if (each.kind, each.local) == (name.effect, name.axis))


def _in_case(state: State, action: Action, end: _End | None) -> Expr:
    if end:
        function = state.function(end.segment, _effect_of(state.released.problem, action))
        return derived(At(function, expr(end.x))) if function.value else expr(0)
    force = state.case.force(action)
    return force if force.value or force.name else expr(0)


def _table(system: ForceSystem, sums: Sequence[_Sum]) -> Table:
    released, problem = system.released, system.released.problem
    first = 0 if system.real else 1
    cases: list[Inline] = ["loads", *(Equation(unknown.symbol, expr(1)) for unknown in system.unknowns)]
    head: list[Inline] = ["", *cases[first:], "final"]
    if sums[0].end:
        head = ["", "segment", with_unit(problem, x_symbol(problem), LENGTH), *cases[first:], "sign", "final"]
    if len({each.force.dimension for each in sums}) == 1:
        head[-1] = with_unit(problem, "final", sums[0].force.dimension)
    rows: list[list[Inline]] = []
    for each in sums:
        cells: list[Inline] = [*each.shares[first:]]
        if end := each.end:
            cells = [released.label_of(end.segment), given(None, end.x), *cells, "+" if end.same_sign else "−"]
        rows.append([each.force.symbol or "", *cells, each.force])
    return Table(
        [head], rows, "The value in each case, and the sum with the redundants put in", formulas=bool(sums[0].end)
    )
