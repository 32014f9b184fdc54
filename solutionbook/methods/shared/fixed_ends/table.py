"""The table of fixed-end moments: for each way of loading a member, its name, its data and its two formulas.

A force's formulas are the sizes of the moments, which hog at both ends. `member_loads.py` gives them their signs.
"""

from collections.abc import Sequence

from solutionbook.problem.dimension import LENGTH
from solutionbook.problem.loads import Distributed, PointLoad, PolynomialLoad, SpreadLoad
from solutionbook.problem.model import Member
from solutionbook.records import record
from solutionbook.trace import Expr, Integral, Letter, Quantity, add, expr, given, part


@record
class Case:
    """One load as the table lists it."""

    kind: str
    data: Sequence[Quantity]
    moments: tuple[Expr, Expr]  # at the member's start and at its end


@record
class FixedEndTable:
    """The formulas for one load of one member."""

    member: Member
    length: Quantity
    x: Quantity
    tag: str  # the subscript that tells this load's data from those of others like it

    def point(self, load: PointLoad, force: Quantity) -> Case:
        span, (a, b) = self.length, self._position(load)
        if a.value == b.value:
            return Case("a central point load", [], (force * span / 8, force * span / 8))
        return Case("a point load", [a, b], (force * a * b**2 / span**2, force * a**2 * b / span**2))

    def couple(self, load: PointLoad, couple: Quantity) -> Case:
        """Both moments are positive in the sense of the couple."""
        span, (a, b) = self.length, self._position(load)
        if a.value == b.value:
            return Case("a central couple", [], (couple / 4, couple / 4))
        return Case("a couple", [a, b], (couple * b * (2 * a - b) / span**2, couple * a * (2 * b - a) / span**2))

    def uniform(self, load: SpreadLoad, w: Quantity) -> Case:
        span, c = self.length, given(Letter("c", self.tag), load.stop - load.start, LENGTH)
        if c.value == span.value:
            return Case("a uniform load", [], (w * span**2 / 12, w * span**2 / 12))
        if not load.start:
            return self._uniform_from_end(self.member.start, w, c)
        if load.stop == span.value:
            return self._uniform_from_end(self.member.end, w, c)
        middle = (load.start + load.stop) / 2
        a = given(Letter("a", f"w{self.tag}"), middle, LENGTH)
        b = given(Letter("b", f"w{self.tag}"), span.value - middle, LENGTH)

        def moment(near: Quantity, far: Quantity) -> Expr:
            return w * c / span**2 * (near * far**2 + (near - 2 * far) * c**2 / 12)

        return Case("a uniform load on a part, placed by its middle", [c, a, b], (moment(a, b), moment(b, a)))

    def linear(self, load: SpreadLoad, first: Quantity, last: Quantity) -> Case:
        span = self.length
        if load.stop - load.start != span.value:
            return self._linear_on_a_part(load, first, last)

        def triangles(near: Quantity, far: Quantity) -> Expr:
            return add(w * span**2 / below for w, below in ((near, 20), (far, 30)) if w.value)

        moments = triangles(first, last), triangles(last, first)
        if all(load.sizes):
            return Case("a linear load, as two triangles", [], moments)
        peak = self.member.start if first.value else self.member.end
        return Case(f"a triangular load, greatest at {peak}", [], moments)

    def polynomial(self, load: PolynomialLoad, w: Quantity) -> Case:
        kind = f"a curved load, measured from {self.member.start} and summed as point loads"
        if load.stop - load.start == self.length.value:
            return Case(kind, [], self._integrals(w, expr(0), self.length))
        start, stop = self._limits(load)
        return Case(kind, [start, stop], self._integrals(w, start, stop))

    def _uniform_from_end(self, node: str, w: Quantity, c: Quantity) -> Case:
        span = self.length
        if c.value * 2 == span.value:
            kind, data = f"a uniform load on the half next to {node}", []
            near, far = 11 * w * span**2 / 192, 5 * w * span**2 / 192
        else:
            kind, data = f"a uniform load on a part next to {node}", [c]
            near = w * c**2 * (6 * span**2 - 8 * c * span + 3 * c**2) / (12 * span**2)
            far = w * c**3 * (4 * span - 3 * c) / (12 * span**2)
        return Case(kind, data, (near, far) if node == self.member.start else (far, near))

    def _linear_on_a_part(self, load: SpreadLoad, first: Quantity, last: Quantity) -> Case:
        start, stop = self._limits(load)
        rise = add(term for term in (last, -first) if term.value)
        run, reach = (self.x - start, stop - start) if load.start else (self.x, stop)
        w = add(term for term in (first, rise * run / reach) if term.value)
        kind = f"a linear load on a part, measured from {self.member.start}"
        return Case(kind, [start, stop], self._integrals(w, start, stop))

    def _integrals(self, w: Expr, start: Expr, stop: Expr) -> tuple[Expr, Expr]:
        """Pab²/L² and Pa²b/L², summed over the elements w·dx."""
        span, x = self.length, self.x
        at_start = Integral(part(w * (x * (span - x) ** 2)), start, stop) / span**2
        at_end = Integral(part(w * (x**2 * (span - x))), start, stop) / span**2
        return at_start, at_end

    def _position(self, load: PointLoad) -> tuple[Quantity, Quantity]:
        a = given(Letter("a", self.tag), load.at, LENGTH)
        return a, given(Letter("b", self.tag), self.member.length - load.at, LENGTH)

    def _limits(self, load: Distributed) -> tuple[Quantity, Quantity]:
        start = given(Letter("x", f"{self.tag}a"), load.start, LENGTH)
        return start, given(Letter("x", f"{self.tag}b"), load.stop, LENGTH)
