"""A node within a straight span of one section is only a point on it, so the span's pieces are one member."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from solutionbook.algebra import ZERO, Value, total
from solutionbook.mechanics.moved_loads import has_movable_loads, movable_on, moved
from solutionbook.mechanics.skeleton import Skeleton
from solutionbook.mechanics.stability import static_indeterminacy
from solutionbook.methods.reductions.points_on_spans import MergedSpans, Span
from solutionbook.methods.reductions.span_deflections import end_movements
from solutionbook.problem.loads import Load, Misfit, NodeLoad, PointLoad, SpreadLoad, Temperature
from solutionbook.problem.model import Member, Problem
from solutionbook.problem.quantities import Name, Role


def merge_spans(problem: Problem) -> MergedSpans | None:
    """None if no node is a mere point on a span, or if the question is about nothing else."""
    joints = Skeleton(problem).members_at
    points = {node for node, members in joints.items() if len(members) == 2 and _is_point_on_span(problem, node)}
    if not points or not has_movable_loads(problem):
        return None
    spans = _spans(problem, points)
    if any(other.far(span.member.start) == span.member.end for span in spans for other in _at_start(problem, span)):
        return None  # a tie joins a span's two ends, and has the name that the span would take
    smaller = _merged(problem, spans)
    asked = any(name.role is Role.DISPLACEMENT and name.node in points for name in problem.find)
    if asked and (len(Skeleton(smaller).members) == 1 or not static_indeterminacy(problem)):
        return None  # the method would have nothing to do, and that point's displacement is its whole task
    ends = [
        end
        for span in spans
        for name in span.displacements_asked(problem, smaller)
        for end in end_movements(smaller, span.member, name)
    ]
    return MergedSpans(problem, replace(smaller, find=tuple(dict.fromkeys([*smaller.find, *ends]))), spans)


def _at_start(problem: Problem, span: Span) -> Sequence[Member]:
    return problem.members_at[span.member.start]


def _is_point_on_span(problem: Problem, node: str) -> bool:
    if len(problem.members_at[node]) != 2 or any(restraint.node == node for restraint in problem.restraints):
        return False
    first, second = pieces = problem.members_at[node]
    if any(piece.EI is None or node in piece.hinges or any(problem.each(Misfit, piece.name)) for piece in pieces):
        return False
    if first.away_from(node) != -second.away_from(node) or (first.EI, first.EA) != (second.EI, second.EA):
        return False
    way = first.axes[0].dot(second.axes[0])
    stretched_alike = problem.elongation(first) / first.length == problem.elongation(second) / second.length
    return stretched_alike and problem.curvature(first) == problem.curvature(second) * way


def _spans(problem: Problem, points: set[str]) -> list[Span]:
    """Each runs the way of the first of its pieces in the file."""
    spans, merged = [], set[Member]()
    for member in problem.members.values():
        if member in merged or points.isdisjoint(member.nodes):
            continue
        behind = _run(problem, points, member, member.start)
        nodes = [*reversed(behind), *_run(problem, points, member, member.end)]
        pieces = [problem.between(*pair) for pair in pairwise(nodes)]
        hinges = frozenset(node for piece in pieces for node in piece.hinges)
        length = total(piece.length for piece in pieces)
        whole = replace(member, start=nodes[0], end=nodes[-1], length=length, hinges=hinges)
        spans.append(Span(whole, nodes, pieces))
        merged.update(pieces)
    return spans


def _run(problem: Problem, points: set[str], member: Member, node: str) -> list[str]:
    """The nodes from this end of a member onward, as far as the next joint."""
    nodes = [node]
    while node in points:
        member = next(other for other in problem.members_at[node] if other is not member)
        node = member.far(node)
        nodes.append(node)
    return nodes


def _merged(problem: Problem, spans: Sequence[Span]) -> Problem:
    whole_of = {piece.name: span.member for span in spans for piece in span.pieces}
    points = {node for span in spans for node in span.points}
    members = [whole_of.get(name, member) for name, member in problem.members.items()]
    gone: set[Load] = {load for span in spans for piece in span.pieces for load in problem.loads_on(piece)}
    gone |= {load for node in points for load in problem.loads_at(node)}
    loads = [load for load in problem.loads if load not in gone]
    loads += [load for span in spans for load in _joined(list(_loads_along(problem, span)))]
    return replace(
        problem,
        nodes={node: point for node, point in problem.nodes.items() if node not in points},
        members={member.name: member for member in members},
        loads=tuple(loads),
        find_along=(),  # sections are on the members as given, so the closing steps work them
        find=tuple(_on_whole_spans(problem, name, whole_of) for name in problem.find if name.node not in points),
    )


def _on_whole_spans(problem: Problem, name: Name, whole_of: dict[str, Member]) -> Name:
    if not name.node or not name.far or problem.between(*name.ends).name not in whole_of:
        return name
    return replace(name, far=whole_of[problem.between(*name.ends).name].far(name.node))


def _loads_along(problem: Problem, span: Span) -> Iterator[Load]:
    """From the span's start to its end. All its pieces are warmed alike, so the first speaks for them."""
    name = span.member.name
    distance: Value = ZERO
    for piece, (near, far) in zip(span.pieces, pairwise(span.nodes), strict=True):
        forward = piece.start == near
        for load in movable_on(problem, piece.name):
            if piece is span.pieces[0] or not isinstance(load, Temperature):
                yield moved(load, name, distance if forward else distance + piece.length, forward)
        distance += piece.length
        if far in span.points:
            for own in problem.each(NodeLoad, far):
                yield PointLoad(name, distance, own.size, own.direction, own.couple, case=own.case, place=own.place)


def _joined(loads: Sequence[Load]) -> list[Load]:
    """A distributed load that runs on past a point is one load again."""
    joined: list[Load] = []
    for load in loads:
        for index, before in enumerate(joined):
            if isinstance(before, SpreadLoad) and isinstance(load, SpreadLoad) and _continues(before, load):
                joined[index] = replace(before, stop=load.stop, sizes=(before.sizes[0], load.sizes[1]))
                break
        else:
            joined.append(load)
    return joined


def _continues(before: SpreadLoad, after: SpreadLoad) -> bool:
    alike = (before.direction, before.projection, before.case) == (after.direction, after.projection, after.case)
    meets = before.stop == after.start and before.sizes[1] == after.sizes[0]
    return alike and meets and before.slope == after.slope
