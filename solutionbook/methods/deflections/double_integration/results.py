"""Slopes and deflections read from the finished equations: at nodes, at sections, and the largest."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise

from solutionbook.algebra import Value
from solutionbook.methods.deflections.double_integration.conditions import NEGATIVE_BRACKET
from solutionbook.methods.deflections.double_integration.curve import Curve, Order, rank_of
from solutionbook.methods.deflections.double_integration.terms import (
    Found,
    Term,
    acting_at,
    not_reached,
    opened,
    solved,
    worked_at,
)
from solutionbook.methods.shared.area_method.beam_axis import Side
from solutionbook.methods.shared.area_method.beam_results import Results
from solutionbook.methods.shared.area_method.level_point import why_there
from solutionbook.methods.shared.closing.along.points import movements_wanted
from solutionbook.methods.shared.closing.elastic_curve import Arc, Place
from solutionbook.methods.shared.closing.largest_deflection import Peak, searches, work_out_peaks, zero_slope
from solutionbook.methods.shared.writing.prose import worded
from solutionbook.problem.along import AtSection
from solutionbook.problem.dimension import LENGTH, MOMENT
from solutionbook.problem.quantities import Name
from solutionbook.records import record
from solutionbook.trace import At, Brackets, Expr, Letter, derived, given, part
from solutionbook.trace.printing.numbers import floats
from solutionbook.trace.usual_slips import UsualSlip


@record
class Wanted:
    name: Name | AtSection
    x: Value  # from the left end
    side: Side


class Solved:
    """The curve with every constant and reaction known."""

    def __init__(self, results: Results, curve: Curve, found: Found) -> None:
        self.results, self.curve, self.found = results, curve, found
        self.work, self.problem, self.beam = results.work, results.problem, results.beam
        self.rigidity = given(None, curve.rigidity)
        self._deflections: dict[Value, Expr] = {}  # those on the page, by x, so that none is worked twice

    def terms(self, order: Order, x: Value, side: Side) -> list[Term]:
        """Those of the piece that lies to this side of x."""
        return solved(self.curve.piece_at(x, side).terms[order], self.found)

    def at(self, order: Order, x: Value, side: Side) -> Expr:
        """The slope dy/dx, or the deflection."""
        terms = acting_at(self.problem, self.terms(order, x, side), x, rank_of(side))
        summed = worked_at(self.problem, terms, x)
        if self.problem.symbols and len(terms) > 1:  # or its fractions would stand within a fraction
            return 1 / self.rigidity * Brackets(summed)
        return (part(summed) if any(term.power for term in terms) or len(terms) > 1 else summed) / self.rigidity

    def wanted(self) -> list[Wanted]:
        """From left to right, and at one point the slope first."""
        found = [Wanted(name, p.x, side) for p in self.results.points() for name, side in self.results.at(p)]
        for name, spot in movements_wanted(self.work):
            if name.axis != "x":
                x = self.beam.nodes[spot.member.start].x + spot.at
                found.append(Wanted(name, x, "right" if spot.past else "left"))
        return sorted(found, key=lambda each: (self.problem.number(each.x), not each.name.couple))

    def write(self, wanted: Sequence[Wanted]) -> None:
        work, sense = self.work, self.problem.sense
        kinds = dict.fromkeys("slopes" if each.name.couple else "deflections" for each in wanted)
        work.step(" and ".join(sorted(kinds, reverse=True)).capitalize())
        self.results.announce()
        brackets = " Leave out every bracket that is negative there." if self.curve.has_brackets else ""
        work.say(f"Put each position into the equations, and divide by the rigidity.{brackets}")
        if sense < 0 and "slopes" in kinds:
            work.state("Rotations here are positive clockwise, so ", Letter("θ"), " = −", Letter("y′"), ".")
        for each in wanted:
            order, way = (Order.SLOPE, sense) if each.name.couple else (Order.DEFLECTION, 1)
            lead = (self.problem.x, " = ", each.x, ":")
            result = work.line(each.name, way * self.at(order, each.x, each.side), lead=lead, in_letters=False)
            if order is Order.DEFLECTION:
                self._deflections[each.x] = result
            if idle := not_reached(self.problem, self.terms(order, each.x, each.side), each.x):
                wrong = self.at(order, each.x, each.side) + worked_at(self.problem, idle, each.x) / self.rigidity
                work.claim(UsualSlip(NEGATIVE_BRACKET, {result: way * wrong}))
            if self.results.by_default:
                work.answer(result)

    def largest(self) -> None:
        self.work.step("Largest deflection")
        self.work.say("The deflection is largest where the slope is zero, unless an end or a hinge moves further.")
        arcs = list(self._arcs())
        work_out_peaks(self.work, searches(self.work, arcs, every_span=True), partial(self._peak, arcs))

    def _arcs(self) -> Iterator[Arc]:
        problem, number = self.problem, self.problem.number
        for start, stop in pairwise(self.beam.points):
            curve = opened(problem, self.terms(Order.DEFLECTION, start.x, "right"), start.x) / self.rigidity
            first, last = (point.name if point.name in self.beam.nodes else None for point in (start, stop))
            sizes = list(floats(curve.value, problem.sample))
            yield Arc(number(self.beam.origin), number(start.x), number(stop.x), sizes, (first, last))

    def _say_where_level(self, start: Value, stop: Value) -> None:
        work, problem = self.work, self.problem
        slope = opened(problem, self.terms(Order.SLOPE, start, "right"), start)
        first, last = (derived(At(slope, given(None, end))) for end in (start, stop))
        if problem.number(first.value) * problem.number(last.value) < 0:
            work.say(*worded(
                "{} is {} at {} and {} at {}, so it changes sign between them.",
                Order.SLOPE.symbol, first, (problem.x, " = ", start), last, (problem.x, " = ", stop),
            ))  # fmt: skip
        if self.curve.has_brackets:
            stretch = start, " ≤ ", problem.x, " ≤ ", stop
            work.state(*worded("For {}, keep the brackets that are not negative, and open them:", stretch))

    def _peak(self, arcs: Sequence[Arc], place: Place) -> Peak:
        work, problem, beam = self.work, self.problem, self.beam
        start, stop = beam.points[place.arc : place.arc + 2]
        if place.u in (arcs[place.arc].start, arcs[place.arc].stop):
            point = start if place.u == arcs[place.arc].start else stop
            if reason := why_there(self.results, point):
                work.state(f"The elastic curve is farthest from the axis {reason}.")
                deflection_there = self._deflections.get(point.x) or self.at(Order.DEFLECTION, point.x, "left")
                return Peak(given(None, beam.origin + point.x), deflection_there)
        self._say_where_level(start.x, stop.x)
        functions, as_printed = [], len(self.curve.pieces) == 1 and not self.curve.has_brackets
        for order, stem, what in ((Order.SLOPE, "EIslope", "slope"), (Order.DEFLECTION, "EIcurve", "deflection")):
            formula = opened(problem, self.terms(order, start.x, "right"), start.x)
            meaning = f"EI times the {what} in the stretch of zero slope, with x from {beam.first.name}"
            dimension = MOMENT * LENGTH if order is Order.SLOPE else MOMENT * LENGTH * LENGTH
            with work.silently(as_printed):
                functions.append(work.line(stem, formula, dimension, meaning, symbol=order.symbol, in_letters=False))
        slope, deflection = functions
        root = zero_slope(work, slope, place.u, beam.last.x, beam.first.name, beam.first.name)
        position = given(None, beam.origin) + root if beam.origin else root
        return Peak(position, part(At(deflection, root)) / self.rigidity)
