"""The displacement of a point on a merged span: that of a simple span under its loads and its end moments.

To that is added the movement of the line between the span's ends. Where no standard formula serves, the point is left
to the closing steps, which use a unit load.
"""

from collections.abc import Iterator

from solutionbook.algebra import ZERO, Value
from solutionbook.algebra.vector import AXES
from solutionbook.mechanics.skeleton import Skeleton
from solutionbook.mechanics.sway import Sways
from solutionbook.methods.shared.writing.prose import worded
from solutionbook.problem.dimension import FORCE, INTENSITY, LENGTH, RIGIDITY
from solutionbook.problem.loads import MemberLoad, PointLoad, SpreadLoad
from solutionbook.problem.model import Member, Problem
from solutionbook.problem.quantities import Name
from solutionbook.trace import Expr, Letter, Quantity, Stated, Worksheet, add, given, times
from solutionbook.trace.naming import describe


def has_formulas(problem: Problem, span: Member) -> bool:
    """Whether standard cases give every displacement of this span, in the problem with whole spans."""
    members = problem.members.values()
    if any(member.EI is None or (member.EA is not None and "x" in problem.freedoms) for member in members):
        return False
    return all(_is_standard(load, span) for load in problem.loads_on(span))


def _is_standard(load: MemberLoad, span: Member) -> bool:
    if isinstance(load, SpreadLoad):
        return load.uniform and load.stop - load.start == span.length
    return isinstance(load, PointLoad)


def end_movements(problem: Problem, span: Member, name: Name) -> list[Name]:
    """The displacements of the span's ends that this one depends on, but for those that are held at zero."""
    sways = Sways(Skeleton(problem))
    axes = [axis for axis in "xy" if span.axes[1].dot(AXES[axis])] if name.couple else [name.axis]
    moves = [*sways.modes, sways.imposed]
    return [
        Name.displacement(axis, node)
        for node in span.nodes
        for axis in axes
        if any(move.move(node).dot(AXES[axis]) for move in moves)
    ]


class PointOnSpan:
    """One displacement or rotation, at a distance from the start of a span of `problem`."""

    def __init__(self, work: Worksheet, problem: Problem, span: Member, at: Value, name: Name) -> None:
        assert span.EI
        self.work, self.problem, self.span, self.name = work, problem, span, name
        self.a, self.b = given("a", at, LENGTH), given("b", span.length - at, LENGTH)
        self.L, self.EI = given("L", span.length, LENGTH), given("EI", span.EI, RIGIDITY)
        self.ends = end_movements(problem, span, name)
        # The formulas are for a movement towards the span's top, or a counterclockwise turn.
        self.sense = Value(problem.sense) if name.couple else span.axes[1].dot(AXES[name.axis])

    @property
    def is_ready(self) -> bool:
        """Whether the method has found how the span's ends move."""
        return all(str(end) in self.work.values for end in self.ends)

    def write(self) -> Quantity:
        about, parts = describe(self.work.problem, self.name), []
        for number, (cause, formula) in enumerate(self._parts(), 1):
            name, meaning = f"part{number}_{self.name}", f"part {number} of {about.meaning}"
            symbol = Letter(about.symbol.base, str(number))
            parts.append(self.work.line(name, formula, about.dimension, meaning, symbol=symbol, lead=f"{cause}:"))
        return self.work.line(self.name, add(parts))

    def state_distances(self) -> None:
        span, at = self.span, self.a.value
        words = worded(
            "{} is {} from {} and {} from {}.",
            self.name.node or "",
            Stated(self.a),
            span.start,
            Stated(self.b),
            span.end,
        )
        if any(load.couple or load.at != at for load in self.problem.each(PointLoad, span.name)):
            words += worded(" A load is $c$ from the end that lies on its side of {}.", self.name.node or "")
        self.work.state(*words)

    def _parts(self) -> Iterator[tuple[str, Expr]]:
        if self.sense:
            yield from ((cause, formula) for cause, formula in self._bending() if formula.value)
        if self.ends:
            yield "Movement of the ends", self._chord()

    def _bending(self) -> Iterator[tuple[str, Expr]]:
        span, down = self.span, -self.span.axes[1]
        for load in self.problem.loads_on(span):
            if isinstance(load, SpreadLoad):
                intensity = given("w", load.sizes[0], INTENSITY)
                yield "Uniform load", self._scaled(load.direction.dot(down) * load.projection, self._uniform(intensity))
            elif isinstance(load, PointLoad) and load.couple:
                yield "Couple", self._scaled(load.direction.z, self._couple(given("C", load.size), load.at))
            elif isinstance(load, PointLoad):
                force = given("P", load.size, FORCE)
                yield "Point load", self._scaled(load.direction.dot(down), self._force(force, load.at))
        for node, at in ((span.start, ZERO), (span.end, span.length)):
            moment = self.work.values[str(Name("M", node, span.far(node)))]
            yield f"Moment at {node}", self._scaled(Value(self.problem.sense), self._couple(moment, at))

    def _scaled(self, factor: Value, formula: Expr) -> Expr:
        return times(factor * self.sense, formula, self.problem.number(factor * self.sense))

    def _uniform(self, w: Quantity) -> Expr:
        a, b, L, EI = self.a, self.b, self.L, self.EI
        if self.name.couple:
            return -(w * (L**3 - 6 * L * a**2 + 4 * a**3) / (24 * EI))
        if a.value == b.value:
            return -(5 * w * L**4 / (384 * EI))
        return -(w * a * b * (L**2 + a * b) / (24 * EI))

    def _force(self, P: Quantity, at: Value) -> Expr:
        a, b, L, EI = self.a, self.b, self.L, self.EI
        if at == a.value and self.name.couple:
            return -(P * a * b * (b - a) / (3 * EI * L))
        if at == a.value == b.value:
            return -(P * L**3 / (48 * EI))
        if at == a.value:
            return -(P * a**2 * b**2 / (3 * EI * L))
        side, near, c = self._seen_from_its_side(at)
        if self.name.couple:
            return -side * (P * c * (L**2 - c**2 - 3 * near**2) / (6 * EI * L))
        return -(P * c * near * (L**2 - c**2 - near**2) / (6 * EI * L))

    def _couple(self, M: Quantity, at: Value) -> Expr:
        """An end moment is a couple with c = 0."""
        L, EI = self.L, self.EI
        side, near, c = self._seen_from_its_side(at)
        beyond = 3 * c**2 if c.value else 0
        if self.name.couple:
            return M * (3 * near**2 + beyond - L**2) / (6 * EI * L)
        if not c.value and self.a.value == self.b.value:
            return -side * (M * L**2 / (16 * EI))
        return -side * (M * near * (L**2 - near**2 - beyond) / (6 * EI * L))

    def _seen_from_its_side(self, at: Value) -> tuple[int, Quantity, Quantity]:
        """1 if the point lies before the load; its distance from the end on that side; the load's from the other."""
        if self.problem.number(at - self.a.value) >= 0:
            return 1, self.a, given("c", self.span.length - at, LENGTH)
        return -1, self.b, given("c", at, LENGTH)

    def _chord(self) -> Expr:
        terms = []
        for end in self.ends:
            movement, at_start = self.work.values[str(end)], end.node == self.span.start
            if self.name.couple:
                across = self.span.axes[1].dot(AXES[end.axis])
                terms.append(self._scaled(-across if at_start else across, movement))
            else:
                terms.append(movement * (self.b if at_start else self.a))
        return add(terms) / self.L
