"""Influence lines that are polynomials: of a three-hinged arch, and of a parabola with I = Ic·sec θ."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from solutionbook.algebra import ONE, ZERO, Value
from solutionbook.methods.arches.axis import AnyX, Axis, Parabola
from solutionbook.methods.arches.free_bodies import released
from solutionbook.methods.arches.integrals import integrals_along
from solutionbook.methods.arches.reactions import UnitState, unit_thrust
from solutionbook.methods.arches.redundants import Redundant, explain_the_section, flexibility_sums, redundants_of
from solutionbook.methods.arches.travelling.responses import Superposition
from solutionbook.methods.arches.virtual_work import work_out_sums
from solutionbook.methods.influence.lines.fixed_loads import load_positions
from solutionbook.methods.influence.lines.line import Found, Line, Piece
from solutionbook.methods.influence.lines.path import DOWN, Path
from solutionbook.methods.influence.lines.showing import draw_under_structure, tabulate, title_for
from solutionbook.methods.shared.writing.prose import worded
from solutionbook.problem.along import THRUST
from solutionbook.problem.dimension import FORCE, LENGTH, NUMBER, RIGIDITY
from solutionbook.problem.influence import Response
from solutionbook.problem.loads import PointLoad
from solutionbook.records import record
from solutionbook.trace import At, Inline, Integral, Letter, Quantity, derived, expr, given
from solutionbook.trace import Line as Worked
from solutionbook.trace.drawings.arch import ArchSketch
from solutionbook.trace.naming import describe

H = Letter("H")


@record(eq=False)
class Range:
    """Where the unit load may stand for these functions of its position to be the redundants."""

    start: Value
    stop: Value
    redundants: Sequence[Quantity]


class Formulas:
    """Making one writes the steps that find the thrust, and any other redundant, under a unit load at x."""

    def __init__(self, axis: Axis) -> None:
        self.axis, self.work, self.path = axis, axis.work, Path(axis.problem)
        self.states: Sequence[UnitState] = [unit_thrust(axis)]
        self.symbols: Sequence[Letter] = [H]
        if axis.arch.hinged:
            self.ranges = self._from_the_hinge()
        else:
            redundants = redundants_of(axis)
            self.states, self.symbols = (
                [each.state for each in redundants],
                [each.unknown.symbol for each in redundants],
            )
            self.ranges = [Range(ZERO, axis.span.value, self._by_reciprocity(redundants))]

    def line(self, response: Response) -> Line:
        """One step: the formulas of a line, its table and its drawing."""
        axis, work = self.axis, self.work
        work.step(f"Influence line for {title_for(axis.problem, response)}")
        sum_ = Superposition(axis, response, self.states, self.symbols)
        cuts = {ZERO, *(each.stop for each in self.ranges), *([sum_.cut] if sum_.cut is not None else [])}
        pieces = []
        for number, (start, stop) in enumerate(pairwise(sorted(cuts, key=axis.problem.number)), 1):
            function = self._function(sum_, start, stop, number)
            pieces.append(_in_the_files_x(axis, Piece.of(function, start, stop)))
        line = Line(work, Found(response, pieces, lambda load: expr(0)))  # no load is off the path
        line.section = None if sum_.cut is None else sum_.cut + axis.origin.x
        further = [point.x for point in axis.problem.nodes.values()] + load_positions(self.path, axis.problem)
        tabulate(line, self.path, [*further, *([] if line.section is None else [line.section])])
        draw_under_structure(line, self.path)
        return line

    def _function(self, sum_: Superposition, start: Value, stop: Value, number: int) -> Quantity:
        axis, work, response = self.axis, self.work, sum_.response
        redundants = next(each.redundants for each in self.ranges if work.sign(each.stop - stop) >= 0)
        if response == THRUST:
            return redundants[0]
        is_left = sum_.cut is not None and work.sign(sum_.cut - stop) >= 0
        known, free = describe(axis.problem, response), sum_.in_the_beam(axis.variable, is_left)
        return work.line(
            f"line{number}_{response}", sum_.with_redundants(free, redundants), known.dimension / FORCE,
            f"{known.meaning}, under a unit load at x in range {number}", symbol=known.symbol,
            lead=_limits(start, stop), in_letters=False,
        )  # fmt: skip

    def _draw_the_unit_load(self) -> None:
        axis = self.axis
        load = PointLoad(axis.rib.name, axis.third.x * 3 / 5, ONE, DOWN)
        problem = replace(axis.problem, loads=(load,)) if axis.arch.hinged else released(axis, [load])
        self.work.figure(ArchSketch(problem, tie=axis.arch.hinged, travelling=True), worded("The unit load at $x$"))

    def _from_the_hinge(self) -> list[Range]:
        axis, work, arch = self.axis, self.work, self.axis.arch
        work.step("The thrust under a unit load")
        work.state(*worded("Put a unit load at $x$. The beam's reactions are 1 − $x$/$L$ and $x$/$L$."))
        work.say(*worded(
            f"The moment at the hinge is zero, so $H$ = $M_0$/{{}} at {arch.third}. Take $M_0$ from the part that "
            "does not carry the load.", axis.rise_symbol,
        ))  # fmt: skip
        self._draw_the_unit_load()
        hinge, x, span = axis.station(axis.third.x, arch.third), axis.variable, axis.span
        moments = x / span * given(None, span.value - hinge.x.value, LENGTH), (1 - x / span) * hinge.x
        ranges = []
        for number, (ends, moment) in enumerate(
            zip(pairwise((ZERO, hinge.x.value, span.value)), moments, strict=True), 1
        ):
            meaning, thrust = f"the thrust under a unit load at x in range {number}", moment / hinge.rise
            line = work.line(
                f"line{number}_H", thrust, NUMBER, meaning, symbol=H, lead=_limits(*ends), in_letters=False
            )
            ranges.append(Range(*ends, [line]))
        return ranges

    def _by_reciprocity(self, redundants: Sequence[Redundant]) -> list[Quantity]:
        axis, work = self.axis, self.work
        work.step("The redundants under a unit load" if axis.arch.fixed else "The thrust under a unit load")
        work.state(*worded("Release the arch to a simple curved beam, and put a unit load at $x$."))
        work.say(*worded(
            "It opens a gap $Δ$ along a redundant, each unit of which closes it by $f$. By the reciprocal theorem "
            "$Δ$ is the deflection at $x$ under that redundant's unit moment. So integrate the moment twice, to $G$ "
            "and then $F$, and make the deflection zero at both springings."
        ))  # fmt: skip
        self._draw_the_unit_load()
        explain_the_section(axis)
        flexibilities = work_out_sums(integrals_along(axis), flexibility_sums(axis, redundants))
        return [self._redundant(*pair) for pair in zip(redundants, flexibilities, strict=True)]

    def _redundant(self, redundant: Redundant, flexibility: Quantity) -> Quantity:
        axis, work, mark = self.axis, self.work, redundant.mark
        assert isinstance(axis, Parabola) and axis.rib.EI
        x, span, moment = axis.variable, axis.span, redundant.state.moment
        once = derived(Integral(moment.at(AnyX(axis), ZERO), expr(0), x), Letter("G", mark))
        twice = derived(Integral(once, expr(0), x), Letter("F", mark))
        whole = derived(At(twice, span), Letter("F", f"{mark},L" if mark else "L"))
        work.add(*(Worked(each, in_letters=False) for each in (once, twice, whole)))
        rigidity, unknown = given("EI_c", axis.rib.EI, RIGIDITY), redundant.unknown
        gap = work.line(
            f"line_Delta{mark}", (whole * x / span - twice) / rigidity, NUMBER,
            f"the gap along {mark or 'H'} under a unit load at x", symbol=Letter("Δ", mark),
        )  # fmt: skip
        meaning = f"the redundant {mark or 'H'} under a unit load at x"
        return work.line(f"line_{mark or 'H'}", gap / flexibility, NUMBER, meaning, symbol=unknown.symbol, resolve=True)


def _limits(start: Value, stop: Value) -> Inline:
    return given(None, start), " ≤ ", Letter("x"), " ≤ ", given(None, stop), ":"


def _in_the_files_x(axis: Axis, piece: Piece) -> Piece:
    origin = axis.origin.x
    return replace(piece, start=piece.start + origin, stop=piece.stop + origin, origin=origin)
