"""The cases added up: at a node, or where the beam is level."""

from collections.abc import Sequence
from itertools import pairwise

from solutionbook.algebra import Value
from solutionbook.algebra.calculus import at
from solutionbook.methods.deflections.standard_cases.lookup import Entry, Reading
from solutionbook.methods.shared.area_method.beam_axis import Point
from solutionbook.methods.shared.area_method.beam_results import Results
from solutionbook.methods.shared.closing.diagrams import x_symbol
from solutionbook.methods.shared.closing.elastic_curve import Arc, Place
from solutionbook.methods.shared.closing.largest_deflection import LARGEST, Peak, zero_slope
from solutionbook.methods.shared.writing.prose import listed, listed_parts
from solutionbook.problem.dimension import ANGLE, LENGTH
from solutionbook.problem.model import Name
from solutionbook.trace import Expr, Inline, Letter, Part, Quantity, Stated, add, given
from solutionbook.trace.naming import describe
from solutionbook.trace.printing.numbers import floats


def worth_stating(size: Quantity) -> bool:
    """Not so for `w = w`, where the question uses the table's own letter."""
    return not size.symbol or size.value != Value.letter(size.symbol.base)


class Superposition:
    def __init__(self, results: Results, entries: Sequence[Entry]) -> None:
        self.results, self.entries = results, entries
        self.work, self.beam, self.problem = results.work, results.beam, results.problem
        self._totals: dict[Name, Expr] = {}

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
            self.work.say("No case turns it." if name.couple else "No case moves it.")
        with self.work.silently(len(parts) == len(self.entries) == 1):  # the only case has just given it
            return self.results.record(name, add(parts), add(parts) if parts else None)

    def _parts(self, name: Name, x: Quantity, near: Point | None = None) -> list[Quantity]:
        """A line for each case that adds something."""
        about, parts, idle = describe(self.problem, name), [], []
        middle = (near.x + self.beam.points[near.index + 1].x) / 2 if near else None
        varying = x.value == self.problem.x
        for entry in self.entries:
            reading = entry.read(x, middle)
            formula = self.problem.sense * reading.slope if name.couple else reading.deflection
            if not formula.value:
                idle.append(str(entry.number))
                continue
            self.work.say(*self._data(entry, reading, formula, near is not None))
            stem = f"thetax_{near.name}" if near and varying else str(name)
            meaning = "the slope at x" if varying else about.meaning
            symbol = Letter("θ") if varying else about.symbol
            parts.append(
                self.work.line(
                    f"case_{entry.number}_{stem}", formula, about.dimension, f"{meaning} in case {entry.number}",
                    symbol=entry.symbol(symbol) if len(self.entries) > 1 else symbol, general=formula,
                    sense=None if varying else about.sense,
                )
            )  # fmt: skip
        if idle and parts:
            self.work.say(f"Case {idle[0]} adds nothing." if len(idle) == 1 else f"Cases {listed(idle)} add nothing.")
        return parts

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
        for start, stop in pairwise(beam.points):
            x, middle = given(None, problem.x), (start.x + stop.x) / 2
            curve = add(entry.read(x, middle).deflection for entry in self.entries).value
            deflection = floats(at(curve, start.x + problem.x), problem.sample)
            first, last = (point.name if point.name in beam.nodes else None for point in (start, stop))
            origin, length = problem.number(beam.origin + start.x), problem.number(stop.x - start.x)
            arcs.append(Arc(origin, 0.0, length, deflection, (first, last)))
        return arcs

    def peak(self, place: Place) -> Peak:
        work, beam = self.work, self.beam
        start, stop = beam.points[place.arc : place.arc + 2]
        if place.node:
            point = beam.nodes[place.node]
            level = point not in (beam.first, beam.last)
            work.say(f"The beam is {'level, and so ' if level else ''}farthest from its axis at {point.name}.")
            deflection = self.deflection(point)
            return Peak(given(None, beam.origin + point.x), deflection, deflection)
        if all(entry.case.mirror == "middle" for entry in self.entries) and self._is_midspan(place):
            work.say("Every case is symmetrical, so the beam is level at midspan, and deflects most there.")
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
        work.say(
            "The deflection is largest where the slope is zero. With ", problem.x, f" from {first}, that is between ",
            given(None, start.x, LENGTH), " and ", given(None, stop.x, LENGTH), ", so take the slope there.",
        )  # fmt: skip
        parts = self._parts(Name("rz", first), given(x_symbol(problem), problem.x), start)
        slope = parts[0]
        if len(parts) > 1:
            slope = work.line(f"thetax_{first}", add(parts), ANGLE, f"the slope at x from {first}", symbol="θ")
        return zero_slope(work, slope, problem.number(start.x) + place.u, stop.x, first, first)
