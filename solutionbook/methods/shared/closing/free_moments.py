"""A moment within a span: the free moment of a simple span, added to the line that joins the end moments."""

from solutionbook.algebra import Value
from solutionbook.mechanics.actions import Action, Structure
from solutionbook.mechanics.free_bodies import is_inclined
from solutionbook.methods.shared.statics.load_case import LoadCase
from solutionbook.problem.loads import Load, PointLoad, SpreadLoad
from solutionbook.problem.model import Detail, Member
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
    return case.work.problem.plane and all(_is_standard(member, load) for load in case.loads.get(member, ()))


def _is_standard(member: Member, load: Load) -> bool:
    if isinstance(load, PointLoad):
        return not load.couple
    if isinstance(load, SpreadLoad):
        return load.sizes[0] == load.sizes[1] and load.stop - load.start == member.length
    return False


def is_whole_span(structure: Structure, member: Member) -> bool:
    """Whether it is a beam or a column with a support or a corner at each end."""

    def holds(action: Action) -> bool:
        return action.member is None or bool(action.member.axes[0].cross(member.axes[0]))

    return not is_inclined(member) and all(any(map(holds, structure.on[node])) for node in member.nodes)


def span_moment(case: LoadCase, member: Member, at: Value) -> SpanMoment:
    """At this distance from the start of a member that `has_standard_loads`."""
    loads = [load for load in case.loads.get(member, ()) if isinstance(load, PointLoad | SpreadLoad)]
    free = add(_free_moment(case, member, load, at) for load in loads)
    line = _line_of_end_moments(case, member, at)
    if case.work.detail is Detail.BRIEF:  # which has no sentence to define the symbols
        return SpanMoment(free + line, None)
    if is_constant(line, 0):
        return SpanMoment(free, FREE_MOMENT)
    if is_constant(free, 0):
        return SpanMoment(line, END_LINE)
    return SpanMoment(part(free) + part(line), FREE_MOMENT + END_LINE)


def _free_moment(case: LoadCase, member: Member, load: PointLoad | SpreadLoad, at: Value) -> Expr:
    """wL²/8 and PL/4 at the middle; elsewhere wab/2 and Pab/L."""
    problem, length = case.work.problem, given("L", member.length)
    across = -load.direction.dot(member.axes[1])
    if isinstance(load, SpreadLoad):
        sign = 1 if problem.number(across) > 0 else -1
        if across * sign == load.projection:  # a load per projected length, so the span is projected too
            return sign * _under_uniform_load(load, at * load.projection, member.length * load.projection)
        moment = times(load.projection, _under_uniform_load(load, at, member.length))
    elif at == load.at and at * 2 == member.length:
        moment = given("P", load.size) * length / 4
    else:
        first, second = sorted((at, load.at), key=problem.number)
        moment = given("P", load.size) * first * (member.length - second) / length
    return times(across, moment, problem.number(across))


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
