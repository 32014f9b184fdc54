"""One case applied to the beam at hand: its sketch, and its formulas with the right origin and signs."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from solutionbook.algebra import ZERO, Value
from solutionbook.algebra.vector import AXES
from solutionbook.methods.deflections.standard_cases.cases import Case, Kind
from solutionbook.methods.deflections.standard_cases.formulas import Sizes
from solutionbook.methods.shared.area_method.beam_axis import Beam
from solutionbook.problem.dimension import ANGLE, FORCE, INTENSITY, LENGTH, MOMENT, NUMBER, Dimension
from solutionbook.problem.loads import Load, NodeLoad, PointLoad, SpreadLoad
from solutionbook.problem.model import Member
from solutionbook.records import record
from solutionbook.trace import Expr, Letter, Quantity, derived, expr, given
from solutionbook.trace.drawings.common import Sketch, Station

SYMBOLS: dict[Kind, tuple[str, Dimension]] = {
    "force": ("P", FORCE),
    "couple": ("M", MOMENT),
    "spread": ("w", INTENSITY),
    "settlement": ("Δ", LENGTH),
    "rotation": ("φ", ANGLE),
    "curvature": ("κ", NUMBER / LENGTH),
}


@record
class Reading:
    """Upward and counterclockwise."""

    deflection: Expr
    slope: Expr
    sizes: Sizes
    from_right: bool


class Entry:
    def __init__(self, beam: Beam, case: Case, number: int, cantilever: bool) -> None:
        self.beam, self.case, self.number, self.cantilever = beam, case, number, cantilever
        self.sign = -1 if beam.problem.number(case.size.value) < 0 else 1
        symbol, dimension = SYMBOLS[case.kind]
        size = self.sign * case.size
        worked = any(leaf.formula for leaf in size.leaves())
        self.load = derived(size, symbol, dimension) if worked else given(symbol, size.value, dimension)

    def read(self, x: Expr, near: Value | None = None) -> Reading:
        """At x from the left end. A varying x comes with a position `near` it, which picks the formula."""
        case, length, number = self.case, self.beam.last.x, self.beam.problem.number
        position, a, from_right, sign = x.value if near is None else near, case.a, case.from_right, self.sign
        along = length - position if from_right else position
        if case.mirror and number(along - (a if case.mirror == "load" else length / 2)) > 0:
            along, from_right = length - along, not from_right
            a = length - a if case.mirror == "load" else a
            sign *= -1 if case.kind == "couple" else 1
        span = given("L", length, LENGTH)
        place = self._place(x, from_right, span) if near is not None else given("x", along, LENGTH)
        reach = span if a == length else given("a", a, LENGTH)
        rigidity = given("EI", next(iter(self.beam.problem.members.values())).EI or ZERO)
        at = span if place.value == length else place
        sizes = Sizes(self.load, span, reach, given("b", length - a, LENGTH), at, rigidity, number(along - a) > 0)
        down, rate = (expr(0), expr(0)) if self._at_rest(place) else case.formula(sizes)
        return Reading(-sign * down, (sign if from_right else -sign) * rate, sizes, from_right)

    def _at_rest(self, place: Quantity) -> bool:
        return self.cantilever and not place.value and self.case.kind not in ("settlement", "rotation")

    def _place(self, x: Expr, from_right: bool, span: Quantity) -> Quantity:
        """From the right-hand end, it is written out as L − x."""
        assert isinstance(x, Quantity)
        return Quantity(span.value - x.value, span - x, inline=True) if from_right else x

    def sketch(self) -> Sketch | None:
        """The span as one member, with this case's load alone. Supports that move need none."""
        beam, problem = self.beam, self.beam.problem
        if not self.case.stands:
            return None
        ends = beam.first.name, beam.last.name
        rigidity = next(iter(problem.members.values())).EI
        member = Member(*ends, beam.last.x, (AXES["x"], AXES["y"], AXES["z"]), EIz=rigidity)
        restraints = tuple(r for r in problem.restraints if r.node in ends)
        nodes = {node: problem.nodes[node] for node in ends}
        alone = replace(
            problem, nodes=nodes, members={member.name: member}, restraints=restraints, loads=(*self._loads(member),)
        )
        inner = [Station(member.name, point.x, name) for name, point in beam.nodes.items() if name not in ends]
        return Sketch(alone, dimensions=True, stations=inner)

    def _loads(self, member: Member) -> Iterator[Load]:
        case, length, size = self.case, member.length, self.load.value
        stands = [(length - at, share) for at, share in case.stands[::-1]] if case.from_right else case.stands
        direction = AXES["y"] * -self.sign
        if case.kind == "spread":
            for (start, first), (stop, last) in pairwise(stands):
                yield SpreadLoad(member.name, start, stop, (first * size, last * size), direction)
            return
        couple = case.kind == "couple"
        if couple:
            direction = AXES["z"] * self.sign * (1 if case.from_right == self.cantilever else -1)
        for at, _ in stands:
            if at and at != length:
                yield PointLoad(member.name, at, size, direction, couple)
            else:
                yield NodeLoad(member.end if at else member.start, size, direction, couple)

    def symbol(self, total: Letter) -> Letter:
        return replace(total, sub=f"{total.sub},{self.number}".lstrip(","))
