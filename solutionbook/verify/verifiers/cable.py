"""Checks of a cable. It is followed from its left support under the solution's pull and reaction, with every piece in
equilibrium. It must then reach the right support, meet the datum, and give every result. No simple beam is used.
"""

from collections.abc import Iterator
from math import hypot

from solutionbook.algebra.calculus import value_at
from solutionbook.problem.along import AtSection, Side
from solutionbook.problem.cable import cable_of, supports_of
from solutionbook.trace import Check, Solution, Text
from solutionbook.trace.cable_claims import AtPoint, PieceLength, Trials
from solutionbook.trace.drawings.cable import CableDrawing
from solutionbook.trace.drawings.common import Diagram
from solutionbook.trace.printing.numbers import floats
from solutionbook.trace.solution import Evidence
from solutionbook.verify.independent.hanging import Walk
from solutionbook.verify.independent.loading import Loading, Term, integral, node_loads
from solutionbook.verify.page.reading import drawings_in
from solutionbook.verify.wording import independent_check, summary, with_letters

SHARE = 1e-6  # of the largest force, or of the span
TIE = 1e-9

Reading = tuple[str, float, float, float]  # what it is, its value in the solution, its true value, and its scale


def verify(solution: Solution) -> Iterator[Check]:
    if not solution.numbers["H"] > 0:
        yield Check("equilibrium", False, fault="the cable is not in tension")
        return
    cable = _Cable(solution)
    faults = _faults(list(cable.balance()))
    girder = " The girder balances, with no moment at its hinges." if cable.girder else ""
    sentence = f"The cable is in tension throughout.{girder}"
    yield Check("equilibrium", not faults, (*solution.force_sums, Text((sentence,))), summary(faults), Evidence.STATICS)
    readings = [*cable.geometry(), *cable.results(), *cable.girder_results(), *cable.working(), *cable.drawings()]
    sentence = (
        f"The cable was followed again{with_letters(solution.problem)} from {cable.cable.left}, with every piece in "
        f"equilibrium. It reaches {cable.cable.right}, hangs as the question says, and gives the same results."
    )
    yield independent_check(len(readings), _faults(readings), sentence)


def _faults(readings: list[Reading]) -> list[str]:
    return [
        f"{what} = {shown:.7g}, not {true:.7g}"
        for what, shown, true, scale in readings
        if not abs(shown - true) <= SHARE * scale
    ]


def _leftmost(peaks: list[tuple[float, float]], scale: float) -> tuple[float, float]:
    """The largest, with its position."""
    most = max(size for _, size in peaks)
    return next(peak for peak in peaks if peak[1] >= most - TIE * scale)


class _Cable:
    def __init__(self, solution: Solution) -> None:
        problem = self.problem = solution.problem
        self.solution, self.values, self.cable = solution, solution.numbers, cable_of(problem)
        self.left, self.right = (complex(*point.numbers(problem.sample)[:2]) for point in supports_of(problem))
        self.span, self.pull = (self.right - self.left).real, self.values["H"]
        (member,) = problem.members.values()
        loads = list(Loading.of(problem, member).terms[1])
        self.lifts = [self.values[f"Ry_{node}"] for node in problem.nodes]
        self.girder = None
        if self.cable.girder:
            hangers = self.values["w_h"]
            self.girder = Walk(
                [Term(self.values[f"Rg_{self.cable.left}"], 0.0, 0), Term(hangers, 0.0, 1), *loads], self.span
            )
            loads = [Term(-hangers, 0.0, 1)]
        else:
            self.lifts = [
                lift + node_loads(problem, node)[1] for lift, node in zip(self.lifts, problem.nodes, strict=True)
            ]
        self.loads = loads
        self.walk = Walk([Term(self.lifts[0], 0.0, 0), *loads], self.span)
        self.steepest = _leftmost([(x, abs(size)) for x, size in self.walk.peaks(0)], self.pull)
        self.force = hypot(self.pull, self.steepest[1])
        self.size = self.walk.length(self.pull, 0.0, self.span)

    def level(self, x: float) -> float:
        return self.left.imag - self.walk.moment(x) / self.pull

    def balance(self) -> Iterator[Reading]:
        yield "ΣFy", integral(self.walk.terms, self.span) + self.lifts[1], 0.0, self.force
        for node, sign in ((self.cable.left, -1), (self.cable.right, 1)):
            yield self._named(f"Rx_{node}", sign * self.pull, self.force)
        if self.girder:
            yield self._named(f"Rg_{self.cable.right}", -integral(self.girder.terms, self.span), self.force)
            for x in (self.span / 2, self.span):
                yield "the moment at a hinge", self.girder.moment(x), 0.0, self.force * self.span

    def geometry(self) -> Iterator[Reading]:
        yield f"the level at {self.cable.right}", self.level(self.span), self.right.imag, self.size
        found = {
            "through": self.level(self.problem.number(self.cable.at) - self.left.real),
            "sag": (self.left + self.right).imag / 2 - self.level(self.span / 2),
            "lowest": self.level(self._lowest()),
            "pull": self.pull,
            "length": self.size,
        }
        key = self.cable.fixed_by
        yield f"`{key}`", found[key], self.problem.number(self.cable.size), self.force if key == "pull" else self.size

    def results(self) -> Iterator[Reading]:
        yield self._named("Tmax", self.force, self.force)
        yield self._named("x_Tmax", self.left.real + self.steepest[0], self.span)
        yield self._named("x_lowest", self.left.real + self._lowest(), self.span)
        yield self._named("lowest", self.level(self._lowest()), self.size)
        if "length" in self.values or not self.problem.symbols:
            yield self._named("length", self.size, self.size)
        for name, quantity in self.solution.values.items():
            if isinstance(asked := quantity.identity, AtSection):
                x, after = self.problem.number(asked.section.at), asked.section.side is Side.AFTER
                yield name, self.values[name], *self._at(asked.head, x, after)

    def girder_results(self) -> Iterator[Reading]:
        if not self.girder:
            return
        scale = self.force * self.span
        for name, sign in (("Mmax", 1), ("Mmin", -1)):
            _, size = _leftmost([(x, sign * size) for x, size in self.girder.peaks(1)], scale)
            yield self._named(name, sign * size, scale)
            yield (
                f"the moment at x_{name}",
                self.girder.moment(self.values[f"x_{name}"] - self.left.real),
                sign * size,
                scale,
            )
        if "Vmax" in self.values:
            yield "Vmax", abs(self.values["Vmax"]), max(abs(size) for _, size in self.girder.peaks(0)), self.force

    def working(self) -> Iterator[Reading]:
        number = self.problem.number
        for point in self.solution.claimed(AtPoint):
            yield (
                str(point.quantity.name),
                number(point.quantity.value),
                *self._at(point.head, number(point.x), point.after),
            )
        for piece in self.solution.claimed(PieceLength):
            length = self.walk.length(self.pull, *(number(x) - self.left.real for x in (piece.start, piece.stop)))
            yield str(piece.quantity.name), number(piece.quantity.value), length, self.size
        for pull, tried in (pair for trials in self.solution.claimed(Trials) for pair in trials.pairs):
            yield "a trial length", number(tried.value), self._length_under(number(pull.value)), self.size

    def drawings(self) -> Iterator[Reading]:
        for drawing in drawings_in(self.solution, CableDrawing):
            for point in drawing.points if drawing.pull else ():
                yield "a level in the drawing", point.imag, self.level(point.real - self.left.real), self.size
        for diagram in drawings_in(self.solution, Diagram):
            head = "M" if diagram.kind == "moment" else "V"
            for stretch in (each for stretches in diagram.stretches.values() for each in stretches):
                start, stop = map(self.problem.number, (stretch.start, stretch.stop))
                for x in (start + share * (stop - start) for share in (0.13, 0.47, 0.89)):
                    drawn = value_at(floats(stretch.function, self.problem.sample), x)
                    yield f"the {diagram.kind} diagram", drawn, *self._at(head, self.left.real + x, False)

    def _named(self, name: str, true: float, scale: float) -> Reading:
        return name, self.values.get(name, float("nan")), true, scale

    def _lowest(self) -> float:
        peaks = self.walk.peaks(1)
        return _leftmost(peaks, max(abs(size) for _, size in peaks))[0]

    def _at(self, head: str, x: float, after: bool) -> tuple[float, float]:
        """A result at the structure's own x, and its scale."""
        x -= self.left.real
        if head == "y":
            return self.level(x), self.size
        if head == "T":
            return hypot(self.pull, self.walk.shear(x, after)), self.force
        assert self.girder
        if head == "M":
            return self.girder.moment(x), self.force * self.span
        return self.girder.shear(x, after), self.force

    def _length_under(self, pull: float) -> float:
        """The left support's force is whatever brings the cable to the right one."""
        lift = -(pull * (self.right - self.left).imag + integral(self.loads, self.span, 1)) / self.span
        return Walk([Term(lift, 0.0, 0), *self.loads], self.span).length(pull, 0.0, self.span)
