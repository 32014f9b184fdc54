"""A moment within a span: the free moment of a simple span, added to the line that joins the end moments."""

from solutionbook.algebra import Value
from solutionbook.mechanics.actions import Action, Structure
from solutionbook.mechanics.free_bodies import is_inclined
from solutionbook.methods.shared.statics.load_case import LoadCase
from solutionbook.problem.loads import Load, PointLoad, SpreadLoad
from solutionbook.problem.model import Detail, Member, Problem
from solutionbook.records import record
from solutionbook.trace import Expr, Letter, add, expr, given, part, times
from solutionbook.trace.tree import is_constant

FREE_MOMENT = Letter("M", "", "0")
END_LINE = Letter("M", "e")


@record
class SpanMoment:
    formula: Expr
    general: Expr | None  # the same in letters


def has_standard_loads(case: LoadCase, member: Member) -> bool:
    """Whether its free moment comes from the formulas that a student knows by heart."""
    loads = case.loads.get(member, ())
    return case.work.problem.plane and all(isinstance(load, PointLoad | SpreadLoad) for load in loads)


def covers_evenly(member: Member, load: Load) -> bool:
    """Whether it is a uniform load on the whole member."""
    return isinstance(load, SpreadLoad) and load.uniform and load.stop - load.start == member.length


def is_whole_span(structure: Structure, member: Member) -> bool:
    """Whether it is a beam or a column with a support or a corner at each end."""

    def holds(action: Action) -> bool:
        return action.member is None or bool(action.member.axes[0].cross(member.axes[0]))

    return not is_inclined(member) and all(any(map(holds, structure.on[node])) for node in member.nodes)


def span_moment(case: LoadCase, member: Member, at: Value, after: bool = False) -> SpanMoment:
    """At this distance along a member that `has_standard_loads`: just before any couple there, or just `after`."""
    loads = [load for load in case.loads.get(member, ()) if isinstance(load, PointLoad | SpreadLoad)]
    free = add(_free_moment(case, member, load, at, after) for load in loads)
    line = _line_of_end_moments(case, member, at)
    if case.work.detail is Detail.BRIEF:  # which has no sentence to define the symbols
        return SpanMoment(free + line, None)
    if is_constant(line, 0):
        return SpanMoment(free, FREE_MOMENT)
    if is_constant(free, 0):
        return SpanMoment(line, END_LINE)
    return SpanMoment(part(free) + part(line), FREE_MOMENT + END_LINE)


def _free_moment(case: LoadCase, member: Member, load: PointLoad | SpreadLoad, at: Value, after: bool) -> Expr:
    problem = case.work.problem
    if isinstance(load, PointLoad) and load.couple:
        return _under_couple(problem, member, load, at, after)
    across = -load.direction.dot(member.axes[1])
    if isinstance(load, PointLoad):
        moment = _under_force(problem, member, given("P", load.size), load.at, at)
    elif covers_evenly(member, load):
        sign = 1 if problem.number(across) > 0 else -1
        if across * sign == load.projection:  # a load per projected length, so the span is projected too
            return sign * _under_uniform_load(load, at * load.projection, member.length * load.projection)
        moment = times(load.projection, _under_uniform_load(load, at, member.length))
    else:
        moment = times(load.projection, _under_other_spread(problem, member, load, at))
    return times(across, moment, problem.number(across))


def _under_force(problem: Problem, member: Member, force: Expr, position: Value, at: Value) -> Expr:
    """PL/4 under a central load, and otherwise Pab/L."""
    length = given("L", member.length)
    if at == position and at * 2 == member.length:
        return force * length / 4
    first, second = sorted((at, position), key=problem.number)
    return force * first * (member.length - second) / length


def _under_couple(problem: Problem, member: Member, load: PointLoad, at: Value, after: bool) -> Expr:
    """The reaction C/L times the distance from the end on this side of the couple."""
    turn = load.direction.dot(member.axes[0].cross(member.axes[1]))
    is_beyond = after if at == load.at else problem.number(at - load.at) > 0
    arm, sign = (member.length - at, -turn) if is_beyond else (at, turn)
    return times(sign, given("C", load.size) * arm / given("L", member.length), problem.number(sign))


def _under_other_spread(problem: Problem, member: Member, load: SpreadLoad, at: Value) -> Expr:
    """wL²/16 at the middle for each triangle on the whole span. Otherwise each resultant counts as a point load."""
    if load.stop - load.start == member.length == at * 2:
        return add(given("w", size) * given("L", member.length) ** 2 / 16 for size in load.sizes if size)
    moments = []
    for piece in _parted_at(problem, load, at):
        for resultant in piece.resultants():
            force = given("w", resultant.height) * (piece.stop - piece.start) / resultant.divisor
            moments.append(_under_force(problem, member, force, resultant.at, at))
    return add(moments)


def _parted_at(problem: Problem, load: SpreadLoad, at: Value) -> list[SpreadLoad]:
    """A resultant may stand for a load only on one side of the section."""
    if problem.number(at - load.start) <= 0 or problem.number(load.stop - at) <= 0:
        return [load]
    return [load.before(at), load.beyond(at)]


def _under_uniform_load(load: SpreadLoad, at: Value, span: Value) -> Expr:
    size = given("w", load.sizes[0])
    if at * 2 == span:
        return size * given("L", span) ** 2 / 8
    return size * at * (span - at) / 2


def end_ordinate(case: LoadCase, member: Member, node: str) -> Expr:
    """The bending moment at this end, positive with tension at the bottom."""
    moments = [action for action in case.structure.at_end(member, node) if action.bending]
    if not moments or not case.force(moments[0]).value:
        return expr(0)
    sign = case.work.problem.sense * (-1 if node == member.start else 1)
    return case.force(moments[0]).scaled(sign)


def _line_of_end_moments(case: LoadCase, member: Member, at: Value) -> Expr:
    start, end = (end_ordinate(case, member, node) for node in member.nodes)
    if at * 2 == member.length:
        return (start + end) / 2
    weighted = [start * (member.length - at), end * at]
    return add(weighted) / given("L", member.length)
