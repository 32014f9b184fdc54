"""A beam's elastic curve in floats. It says where to look for the largest deflection, and gives no result."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from solutionbook.algebra import Value
from solutionbook.algebra.calculus import float_roots, value_at
from solutionbook.mechanics.deflection import Polynomial
from solutionbook.problem.model import Problem
from solutionbook.problem.quantities import end_name
from solutionbook.records import record

EQUAL = 1e-10  # deflections this close, as a share of the larger, tie


@record(eq=False)
class Arc:
    """The upward deflection as a polynomial in u, which runs from `origin` to the right or, with `way` −1, the left."""

    origin: float
    start: float
    stop: float
    deflection: Polynomial
    nodes: tuple[str | None, str | None]  # at its start and its stop
    way: int = 1

    def x(self, u: float) -> float:
        return self.origin + self.way * u

    @property
    def slope(self) -> Polynomial:
        return [power * size for power, size in enumerate(self.deflection)][1:]


@record
class Place:
    """A node, or a point of zero slope."""

    arc: int
    u: float
    x: float
    size: float
    node: str | None = None


@record
class Span:
    """From support to support, or from the last support to the tip."""

    left: str
    right: str
    length: Value
    overhang: bool

    @property
    def name(self) -> str:
        return end_name(self.left, self.right)

    @property
    def title(self) -> str:
        return f"{'overhang' if self.overhang else 'span'} {self.name}"

    @property
    def heading(self) -> str:
        return f"{'Overhang' if self.overhang else 'Span'} {self.name}"


def spans_of(problem: Problem) -> list[Span]:
    held = {restraint.node for restraint in problem.restraints if not restraint.couple and restraint.direction.y}
    nodes = sorted(problem.nodes, key=lambda node: problem.number(problem.nodes[node].x))
    ends = [node for node in nodes if node in held or node in (nodes[0], nodes[-1])]
    return [Span(a, b, problem.nodes[b].x - problem.nodes[a].x, not {a, b} <= held) for a, b in pairwise(ends)]


def farthest(problem: Problem, arcs: Sequence[Arc], span: Span | None = None, equal: float = EQUAL) -> Place:
    """The leftmost of equals, in one span or in the whole beam."""
    chosen = list(enumerate(arcs))
    if span:
        left, right = (problem.number(problem.nodes[node].x) for node in (span.left, span.right))
        chosen = [(i, arc) for i, arc in chosen if left < arc.x((arc.start + arc.stop) / 2) < right]
    places = [place for index, arc in chosen for place in _candidates(index, arc)]
    largest = max(abs(place.size) for place in places)
    ties = [place for place in _local_extremes(places) if abs(place.size) >= largest * (1 - equal)]
    leftmost, reach = min(place.x for place in ties), max(arc.stop - arc.start for arc in arcs)
    return min((place for place in ties if place.x <= leftmost + 1e-9 * reach), key=lambda place: not place.node)


def _local_extremes(places: Sequence[Place]) -> Iterator[Place]:
    """The places that deflect no less than their neighbours. A node just short of a peak must not tie with it."""
    ordered = sorted(places, key=lambda place: place.x)
    for place in ordered:
        before = [other for other in ordered if other.x < place.x - EQUAL][-1:]
        after = [other for other in ordered if other.x > place.x + EQUAL][:1]
        neighbours = (other.size for other in (*before, *after) if other.size * place.size > 0)
        if abs(place.size) >= max(map(abs, neighbours), default=0) * (1 - EQUAL):
            yield place


def _candidates(index: int, arc: Arc) -> Iterator[Place]:
    for u, node in zip((arc.start, arc.stop), arc.nodes, strict=True):
        size = value_at(arc.deflection, u)
        if node or abs(value_at(arc.slope, u)) * (arc.stop - arc.start) < 1e-9 * abs(size):
            yield Place(index, u, arc.x(u), size, node)
    for u in float_roots(arc.slope, arc.start, arc.stop):
        yield Place(index, u, arc.x(u), value_at(arc.deflection, u))
