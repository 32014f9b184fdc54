"""The cases added up: at a node, or where the beam is level."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from solutionbook.algebra import ZERO, Value
from solutionbook.algebra.calculus import at
from solutionbook.methods.deflections.standard_cases.lookup import Entry, Reading
from solutionbook.methods.deflections.standard_cases.portions import Portion
from solutionbook.methods.shared.area_method.beam_axis import Point
from solutionbook.methods.shared.area_method.beam_results import Results
from solutionbook.methods.shared.closing.elastic_curve import Arc, Place
from solutionbook.methods.shared.closing.largest_deflection import LARGEST, Peak, zero_slope
from solutionbook.methods.shared.closing.section_forces import x_symbol
from solutionbook.methods.shared.writing.prose import listed, listed_parts
from solutionbook.problem.dimension import ANGLE, LENGTH
from solutionbook.problem.model import Detail
from solutionbook.problem.quantities import Name
from solutionbook.trace import Equation, Expr, Inline, Letter, Part, Quantity, Stated, add, given
from solutionbook.trace.naming import describe
from solutionbook.trace.printing.numbers import floats


def worth_stating(size: Quantity) -> bool:
    """Not so for `w = w`, where the question uses the table's own letter."""
    return not size.symbol or size.value != Value.letter(size.symbol.base)


class Superposition:
    """Of one portion, whose own points its methods take. An overhang has the `span` that it turns with."""

    def __init__(
        self, results: Results, portion: Portion, entries: Sequence[Entry], span: Superposition | None, alone: bool
    ) -> None:
        self.results, self.portion, self.entries, self.span = results, portion, entries, span
        self.work, self.beam, self.problem = results.work, portion.beam, results.problem
        self.single = alone and len(entries) == 1  # so that its one case is the whole result
        self._totals: dict[Name, Expr] = {}

    def has_found(self, name: Name) -> bool:
        return name in self._totals and (name.couple or not self.beam.prop(self.beam.nodes[name.node or ""]))

    def slope(self, point: Point) -> Expr:
        return self._total(self.beam.slope_name(point, self.beam.sides(point)[0]), point)

    def deflection(self, point: Point) -> Expr:
        return self._total(Name("uy", point.name), point)

    def _total(self, name: Name, point: Point) -> Expr:
        """With EI as a factor."""
        if name not in self._totals:
            self._totals[name] = self.work.values.get(str(name)) or self._sum(name, given("x", point.x, LENGTH))
        return self._totals[name]

    def _sum(self, name: Name, x: Quantity) -> Expr:
        parts = self._parts(name, x)
        if not parts:
            self.work.state("No case turns it." if name.couple else "No case moves it.")
        with self.work.silently(self.single and bool(parts)):  # the only case has just given it
            return self.results.record(name, add(parts), add(parts) if parts else None)

    def _root(self) -> tuple[Superposition, Point, Value]:
        """For an overhang: the span, their common support as a point of the span, and its position here."""
        assert self.span and self.portion.root
        name = self.portion.root.name
        return self.span, self.span.beam.nodes[name], self.beam.nodes[name].x

    def _with_the_span(self, name: Name, x: Quantity, stem: str) -> list[Expr]:
        """How an overhang moves as a rigid body."""
        span, root, root_x = self._root()
        if not span.has_found(Name("rz", root.name)):
            self.work.say(f"The overhang turns with the span, so first find the slope at {root.name}.")
        slope = span.slope(root)
        if name.couple:
            return [slope] if slope.value else []
        way = -1 if root_x else 1
        arm: Expr = x
        if root_x:  # x is measured from the tip
            arm = given("L", root_x, LENGTH) - x if x.formula else given("x", root_x - x.value, LENGTH)
        height = self.results.held[self.portion.root or root]
        formula = add(term for term in (height, way * self.problem.sense * slope * arm) if term.value)
        if not formula.value:
            return []
        about = describe(self.problem, name)
        where: Inline = (
            ("(", Stated(arm), f" from {root.name})") if isinstance(arm, Quantity) and not arm.formula else ()
        )
        return [
            self.work.line(
                f"rigid_{stem}", formula, LENGTH, f"{about.meaning} from the turning of {root.name}",
                symbol=replace(about.symbol, sub=f"{about.symbol.sub},0"), general=formula, sense=about.sense,
                lead=f"Turning with {root.name}:", note=where,
            )
        ]  # fmt: skip

    def _parts(self, name: Name, x: Quantity, near: Point | None = None) -> list[Expr]:
        """A line for each case that adds something."""
        about, idle = describe(self.problem, name), []
        parts = self._with_the_span(name, x, str(name)) if self.span else []
        middle = (near.x + self.beam.points[near.index + 1].x) / 2 if near else None
        varying, brief = x.value == self.problem.x, self.work.detail is Detail.BRIEF
        for entry in self.entries:
            reading = entry.read(x, middle)
            formula = self.problem.sense * reading.slope if name.couple else reading.deflection
            if not formula.value:
                idle.append(str(entry.number))
                continue
            self.work.say(*self._data(entry, reading, formula, near is not None))
            self._whole_curve(entry, name, x)
            stem = f"thetax_{near.name}" if near and varying else str(name)
            meaning = "the slope at x" if varying else about.meaning
            symbol = Letter("θ") if varying else about.symbol
            parts.append(
                self.work.line(
                    f"case_{entry.number}_{stem}", formula, about.dimension, f"{meaning} in case {entry.number}",
                    symbol=symbol if self.single else entry.symbol(symbol), general=formula,
                    sense=None if varying else about.sense, lead=f"Case {entry.number}:" if brief else (),
                )
            )  # fmt: skip
        if idle and parts:
            self.work.say(f"Case {idle[0]} adds nothing." if len(idle) == 1 else f"Cases {listed(idle)} add nothing.")
        return parts

    def _whole_curve(self, entry: Entry, name: Name, x: Quantity) -> None:
        """At full detail: the table's formula for any x, of which the one for this point is a special case."""
        if self.work.detail < Detail.FULL or x.formula or x.value == self.problem.x:
            return
        reading = entry.read(given(x_symbol(self.problem), self.problem.x), x.value)
        curve = self.problem.sense * reading.slope if name.couple else reading.deflection
        if curve.value:
            formula = Equation(Letter("θ" if name.couple else "δ"), curve)
            self.work.say(
                "At a distance ",
                self.problem.x,
                f" from {self.beam.first.name} nearby, the table has ",
                formula,
                ". Here that becomes:",
            )

    def _data(self, entry: Entry, reading: Reading, formula: Expr, shared_x: bool) -> tuple[Part, ...]:
        sizes, used = reading.sizes, set(formula.leaves())
        lengths = [sizes.a, sizes.b, *([] if shared_x else [sizes.x])]
        shown = [size for size in dict.fromkeys(lengths) if size in used and size is not sizes.L]
        origin, far = (self.beam.last, self.beam.first)[:: 1 if reading.from_right else -1]
        data: list[Inline] = [Stated(sizes.load)] if worth_stating(sizes.load) else []
        data += [
            (Stated(size) if worth_stating(size) else size, f" from {(far if size is sizes.b else origin).name}")
            for size in shown
        ]
        return (f"Case {entry.number}, with ", *listed_parts(data), ":") if data else (f"Case {entry.number}:",)

    def arcs(self) -> list[Arc]:
        """The elastic curve in floats, from the same formulas."""
        problem, beam, arcs = self.problem, self.beam, []
        rigid = self._rigid_curve() if self.span else ZERO
        for start, stop in pairwise(beam.points):
            x, middle = given(None, problem.x), (start.x + stop.x) / 2
            curve = add(entry.read(x, middle).deflection for entry in self.entries).value + rigid
            deflection = floats(at(curve, start.x + problem.x), problem.sample)
            first, last = (point.name if point.name in beam.nodes else None for point in (start, stop))
            origin, length = problem.number(beam.origin + start.x), problem.number(stop.x - start.x)
            arcs.append(Arc(origin, 0.0, length, deflection, (first, last)))
        return arcs

    def _rigid_curve(self) -> Value:
        """The height of an overhang that turns with the span and does not bend."""
        span, root, root_x = self._root()
        slope = add(entry.read(given("x", root.x, LENGTH)).slope for entry in span.entries).value
        return self.results.held[self.portion.root or root].value + slope * (self.problem.x - root_x)

    def peak(self, place: Place, arc: int) -> Peak:
        """`arc` counts within this portion."""
        work, beam = self.work, self.beam
        start, stop = beam.points[arc : arc + 2]
        if place.node:
            point = beam.nodes[place.node]
            level = point not in (beam.first, beam.last)
            work.state(f"The beam is {'level, and so ' if level else ''}farthest from its axis at {point.name}.")
            at_root = self.span and beam.prop(point)
            deflection = self.results.held[self.portion.root or point] if at_root else self.deflection(point)
            return Peak(given(None, beam.origin + point.x), deflection, deflection)
        if not self.span and all(entry.case.mirror == "middle" for entry in self.entries) and self._is_midspan(place):
            work.state("Every case is symmetrical, so the beam is level at midspan, and deflects most there.")
            position = given("x", beam.last.x / 2, LENGTH)
            parts = self._parts(LARGEST, position)
        else:
            position = self._level_point(start, stop, place)
            work.say("Put this position into the formula for the deflection.")
            parts = self._parts(LARGEST, position, start)
        return Peak(given(None, beam.origin) + position, add(parts), add(parts))

    def _is_midspan(self, place: Place) -> bool:
        length = self.problem.number(self.beam.last.x)
        return abs(place.x - self.problem.number(self.beam.origin) - length / 2) < 1e-9 * length

    def _level_point(self, start: Point, stop: Point, place: Place) -> Quantity:
        work, problem, first = self.work, self.problem, self.beam.first.name
        work.say("The deflection is largest where the slope is zero.")
        work.state(
            "With ", problem.x, f" from {first}, the beam is level between ", given(None, start.x, LENGTH), " and ",
            given(None, stop.x, LENGTH), ", so take the slope there.",
        )  # fmt: skip
        parts = self._parts(Name("rz", first), given(x_symbol(problem), problem.x), start)
        slope = parts[0]
        if len(parts) > 1 or not isinstance(slope, Quantity):
            slope = work.line(f"thetax_{first}", add(parts), ANGLE, f"the slope at x from {first}", symbol="θ")
        return zero_slope(work, slope, problem.number(start.x) + place.u, stop.x, first, first)
