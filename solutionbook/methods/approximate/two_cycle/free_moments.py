"""The bending moment in a span of the floor from its own loads alone, with sagging positive."""

from collections.abc import Iterable, Iterator, Sequence

from solutionbook.algebra import Value
from solutionbook.mechanics.resultants import point_of, resultants
from solutionbook.methods.shared.fixed_ends.member_loads import resultant_size, signed
from solutionbook.problem.dimension import INTENSITY, LENGTH
from solutionbook.problem.loads import Load, SpreadLoad
from solutionbook.problem.model import Member, Problem
from solutionbook.trace import Expr, add, given


def at_midspan(problem: Problem, span: Member, loads: Sequence[Load]) -> Expr:
    """Of a simple span. A force gives half its moment about the nearer support."""
    length, middle, terms = given("L", span.length, LENGTH), span.length / 2, []
    for load in loads:
        if isinstance(load, SpreadLoad) and load.stop - load.start == span.length:
            first, last = (given("w", size * load.projection, INTENSITY) for size in load.sizes)
            uniform = first.value == last.value
            sizes = [given(f"w_{mark}", w.value, INTENSITY) for mark, w in (("a", first), ("b", last)) if w.value]
            terms.append(
                signed(problem, -load.direction.y, first * length**2 / 8 if uniform else add(sizes) * length**2 / 16)
            )
            continue
        for piece in resultants(_split(problem, [load], middle)):
            before, size = problem.number(piece.at - middle) <= 0, resultant_size(piece)
            if piece.couple:
                turning = piece.load.direction.z * span.axes[0].x
                terms.append(signed(problem, -turning if before else turning, size / 2))
            else:
                arm = given("a", piece.at if before else span.length - piece.at, LENGTH)
                moment = size * length / 4 if piece.at == middle else size * arm / 2
                terms.append(signed(problem, -piece.load.direction.y, moment))
    return add(terms)


def from_the_left(problem: Problem, span: Member, loads: Sequence[Load], at: Value) -> float:
    """Of the loads to the left of a section, which is `at` from the member's start. It is for drawing."""
    x, moment = problem.number(problem.nodes[span.start].x + span.axes[0].x * at), 0.0
    for piece in resultants(_split(problem, loads, at)):
        arm = x - problem.number(point_of(problem, piece).x)
        _, up, turning = piece.load.direction.numbers(problem.sample)
        if arm > 0:
            moment += problem.number(piece.size) * (up * arm - turning)
    return moment


def _split(problem: Problem, loads: Iterable[Load], at: Value) -> Iterator[Load]:
    for load in loads:
        if isinstance(load, SpreadLoad) and problem.number(load.start) < problem.number(at) < problem.number(load.stop):
            yield from (load.before(at), load.beyond(at))
        else:
            yield load
