"""Influence lines that are no polynomials. The unit load is put at each position in turn, and the arch is solved."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from solutionbook.algebra import ONE, ZERO, Value
from solutionbook.methods.arches.axis import Axis
from solutionbook.methods.arches.flexibility import ARGUMENT
from solutionbook.methods.arches.forces import Loading
from solutionbook.methods.arches.free_bodies import released
from solutionbook.methods.arches.integrals import integrals_along
from solutionbook.methods.arches.integrands import fields_of
from solutionbook.methods.arches.reactions import simple_beam
from solutionbook.methods.arches.redundants import (
    Redundant,
    explain_the_section,
    flexibility_sums,
    gap_sum,
    redundants_of,
    solve_redundants,
)
from solutionbook.methods.arches.sections import forces_at_sections, sides_of
from solutionbook.methods.arches.travelling.responses import Superposition
from solutionbook.methods.arches.virtual_work import work_out_sums
from solutionbook.methods.influence.lines.path import DOWN, asked, unloaded
from solutionbook.methods.shared.writing.prose import with_unit, worded
from solutionbook.problem.along import THRUST, AtSection, Section, Side
from solutionbook.problem.dimension import FORCE, LENGTH
from solutionbook.problem.influence import Ordinate, Response
from solutionbook.problem.loads import PointLoad
from solutionbook.trace import Expr, Figure, Inline, Letter, Line, Panel, Quantity, Table, derived, given
from solutionbook.trace.drawings.arch import ArchSketch
from solutionbook.trace.drawings.influence import Labelled, LineDrawing, Point
from solutionbook.trace.naming import describe

PARTS = 8  # of the span, between the positions of the load


class Ordinates:
    """Making one writes the steps that find the redundants: under any fixed loads, and for each position."""

    def __init__(self, axis: Axis) -> None:
        self.axis, self.work, self.problem = axis, axis.work, axis.problem
        self.redundants: Sequence[Redundant]
        if self.problem.loads:
            found = solve_redundants(axis, ARGUMENT)
            self.redundants, self.flexibilities = found.redundants, found.flexibilities
            forces_at_sections(found.solved, asked(self.problem).responses)
        else:
            self.redundants = redundants_of(axis)
            self.work.step("Flexibility of the released arch")
            self.work.state(
                *worded("Release the arch to a simple curved beam. A unit of a redundant closes a gap by $f$.")
            )
            self.work.say("A unit pull on the springings causes the moment ", axis.rise_symbol, ".")
            explain_the_section(axis)
            self.flexibilities = work_out_sums(integrals_along(axis), flexibility_sums(axis, self.redundants))
        self.grid = [axis.span.value * part / PARTS for part in range(PARTS + 1)]
        self.spellings = {each.at - axis.origin.x: each.spelling for each in self._named_positions()}
        self.positions = sorted({*self.grid, *self.spellings, axis.third.x}, key=self.problem.number)
        self.sizes = self._redundants_at_each()

    def _named_positions(self) -> list[Section]:
        influence = asked(self.problem)
        return [*(each.section for each in influence.responses if isinstance(each, AtSection)), *influence.ordinates]

    def _redundants_at_each(self) -> dict[Value, list[Quantity]]:
        work, example = self.work, self.grid[PARTS // 4]
        work.step("The redundants under a unit load")
        work.say("The lines have no tidy formula. So put the unit load at each position in turn, such as this one.")
        sizes = {example: self._under_a_load(example)}
        with work.silently(), self._unnamed():
            sizes |= {x: self._under_a_load(x) for x in self.positions if x != example}
        work.state("The other positions are worked in the same way.")
        head = [with_unit(self.problem, Letter("x"), LENGTH), *(each.unknown.symbol for each in self.redundants)]
        rows: list[list[Inline]] = [[given(None, x + self.axis.origin.x), *sizes[x]] for x in self.positions]
        work.add(Table([head], rows, stub=0))
        return sizes

    @contextmanager
    def _unnamed(self) -> Iterator[None]:
        """The repeats would bury the answer sheet in names."""
        kept = dict(self.work.values)
        yield
        for name in self.work.values.keys() - kept.keys():
            quantity = self.work.values.pop(name)
            quantity.name, quantity.identity = None, None

    def _under_a_load(self, x: Value) -> list[Quantity]:
        axis, work = self.axis, self.work
        if x in (ZERO, axis.span.value):
            return [derived(0) for _ in self.redundants]
        load = PointLoad(axis.rib.name, x, ONE, DOWN)
        work.figure(ArchSketch(released(axis, [load]), tie=False), "The unit load on the released arch")
        forces, shear = (
            simple_beam(Loading(axis, [load]), virtual=True).forces,
            Letter("Q", "0") if axis.rib.EA else None,
        )
        stretches = forces.stretches("m0", Letter("M", "0"), "the moment under the unit load", shear, FORCE)
        loaded = fields_of(axis, stretches, Letter("M", "0"), Letter("N", "0"))
        sums = [gap_sum(axis, each, loaded) for each in self.redundants]
        gaps = work_out_sums(
            integrals_along(axis), [replace(s, name=f"unit_{s.name}", dimension=s.dimension / FORCE) for s in sums]
        )
        sizes = []
        for redundant, formula in zip(self.redundants, _closing(gaps, self.flexibilities), strict=True):
            sizes.append(Quantity(formula.value.resolved(), formula, redundant.unknown.symbol))
            work.add(Line(sizes[-1]))
        return sizes

    def line(self, response: Response) -> None:
        """One step: its ordinates by superposition, and its drawing."""
        axis, work, known = self.axis, self.work, describe(self.problem, response)
        work.step(f"Influence line for {known.meaning}")
        states, symbols = [each.state for each in self.redundants], [each.unknown.symbol for each in self.redundants]
        sum_ = Superposition(axis, response, states, symbols)
        places = [(x, side) for x in self.positions for side in sides_of(sum_.jumps and x == sum_.cut)]
        free = [derived(sum_.in_the_beam(given(None, x), self._is_left(sum_, x, side))) for x, side in places]
        ordinates = [self._ordinate(sum_, x, side, part) for (x, side), part in zip(places, free, strict=True)]
        title = with_unit(self.problem, known.symbol, known.dimension / FORCE)
        rows: list[list[Inline]] = [
            [(given(None, x + axis.origin.x), side.mark.replace("-", "−")), ordinate]
            for (x, side), ordinate in zip(places, ordinates, strict=True)
        ]
        head = [with_unit(self.problem, Letter("x"), LENGTH), title]
        if any(each.value for each in free):
            head.insert(1, "the beam's part")
            rows = [[x, part, ordinate] for (x, ordinate), part in zip(rows, free, strict=True)]
        if response != THRUST:  # whose table has been given
            work.add(Table([head], rows))
        wanted = {*self.spellings, self.grid[PARTS // 2]}
        work.answer(*(each for (x, _), each in zip(places, ordinates, strict=True) if x in wanted))
        if str(response) in work.values:
            work.answer(work.values[str(response)])
        number, origin = self.problem.number, axis.line.origin.real
        labels = [
            Labelled(origin + number(x), number(each.value), each.value, side, optional=x not in wanted)
            for (x, side), each in zip(places, ordinates, strict=True)
            if each.value
        ]
        nodes = [(number(point.x), node) for node, point in self.problem.nodes.items()]
        drawing = LineDrawing(self.problem, self._curve(sum_), labels, nodes, response=response)
        sketch = ArchSketch(unloaded(self.problem), section=None if sum_.cut is None else number(sum_.cut))
        work.add(Figure([Panel(sketch), Panel(drawing, ("Influence line for ", known.symbol))], stacked=True))

    def _is_left(self, sum_: Superposition, x: Value, side: Side) -> bool:
        if x == sum_.cut:
            return side is Side.BEFORE or x == self.axis.span.value
        return sum_.cut is not None and self.work.sign(sum_.cut - x) > 0

    def _ordinate(self, sum_: Superposition, x: Value, side: Side, in_the_beam: Quantity) -> Quantity:
        chosen = Section.chosen(x + self.axis.origin.x, side)
        position = replace(chosen, spelling=self.spellings.get(x, chosen.spelling))
        formula = sum_.with_redundants(in_the_beam, self.sizes[x])
        ordinate = self.work.define(Ordinate(sum_.response, position), formula)
        self.work.alias(Ordinate(sum_.response, chosen), ordinate)
        return ordinate

    def _curve(self, sum_: Superposition) -> list[Point]:
        """The simple beam's part is straight, and the redundants' part is a smooth curve through the ordinates."""
        axis, number, span = self.axis, self.problem.number, self.axis.span.value
        added = [
            sum(number(a.value * b.value) for a, b in zip(sum_.shares, self.sizes[x], strict=True)) for x in self.grid
        ]
        smooth = np.polyfit(np.linspace(-1, 1, PARTS + 1), added, PARTS)
        cut, points = sum_.cut or ZERO, list[Point]()
        for start, stop, is_left in ((ZERO, cut, True), (cut, span, False)):
            first, last = (number(sum_.in_the_beam(given(None, x), is_left).value) for x in (start, stop))
            for share in np.linspace(0, 1, 25).tolist() if start != stop else ():
                x = number(start) + share * number(stop - start)
                height = first + share * (last - first) + float(np.polyval(smooth, 2 * x / axis.line.span - 1))
                points.append((axis.line.origin.real + x, height))
        return points


def _closing(gaps: Sequence[Quantity], flexibilities: Sequence[Quantity]) -> list[Expr]:
    """The redundants that close these gaps. Where the thrust and the shear are coupled, by Cramer's rule."""
    sizes = [gap / flexibility for gap, flexibility in zip(gaps, flexibilities, strict=False)]
    if len(flexibilities) > len(gaps):
        first, second, _, joint = flexibilities
        determinant = first * second - joint**2
        sizes[:2] = (
            (gaps[0] * second - gaps[1] * joint) / determinant,
            (gaps[1] * first - gaps[0] * joint) / determinant,
        )
    return sizes
