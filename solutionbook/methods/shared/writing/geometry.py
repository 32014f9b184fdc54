"""The table of lengths and direction cosines, which the working quotes."""

from collections.abc import Iterable, Iterator

from solutionbook.mechanics.free_bodies import is_inclined
from solutionbook.methods.shared.writing.prose import with_unit
from solutionbook.problem.dimension import LENGTH
from solutionbook.problem.model import Member, Problem
from solutionbook.trace import Inline, Letter, Table, given


def direction_cosines(problem: Problem, members: Iterable[Member]) -> Iterator[Table]:
    """One table for those of these members that are inclined, if any is."""
    inclined = [member for member in members if is_inclined(member)]
    if not inclined:
        return
    axes = "xy" if problem.plane or problem.kind == "grid" else "xyz"
    rows: list[list[Inline]] = []
    for member in inclined:
        span = problem.nodes[member.end] - problem.nodes[member.start]
        projections = [getattr(span, axis) for axis in axes]
        cosines = [getattr(member.axes[0], axis) for axis in axes]
        rows.append([member.label, *(given(None, size) for size in (*projections, member.length, *cosines))])
    spans, length = [Letter(f"Δ{axis}") for axis in axes], Letter("L")
    lengths = [with_unit(problem, symbol, LENGTH) for symbol in (*spans, length)]
    head: list[Inline] = ["member", *lengths, *(span / length for span in spans)]
    yield Table([head], rows, "Lengths and direction cosines of the inclined members")
