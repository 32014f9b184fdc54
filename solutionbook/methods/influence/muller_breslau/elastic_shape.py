"""The line of a force that statics does not decide: the elastic curve under a unit of it, scaled."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from solutionbook.algebra import ONE, ZERO
from solutionbook.mechanics.actions import structure_of
from solutionbook.mechanics.redundants import choose_redundants
from solutionbook.methods.declaration import DoesNotApply
from solutionbook.methods.influence.lines.by_statics import working_on
from solutionbook.methods.influence.lines.elastic_curve import ElasticCurves, span_lead
from solutionbook.methods.influence.lines.line import Piece, straight_through
from solutionbook.methods.influence.lines.path import Path
from solutionbook.methods.influence.lines.redundants import UNDECIDED, straining
from solutionbook.methods.influence.muller_breslau.release import Release
from solutionbook.methods.shared.force_method.case_figures import show_diagrams, show_state
from solutionbook.methods.shared.force_method.coefficients import flexibility_coefficients, tabulate_cases
from solutionbook.methods.shared.force_method.released import Released
from solutionbook.methods.shared.force_method.releases import changes_made
from solutionbook.methods.shared.force_method.states import State, with_forces
from solutionbook.methods.shared.force_method.system import ForceSystem, flexibility_dimension, work_out_cases
from solutionbook.methods.shared.force_method.virtual_work import VirtualWork
from solutionbook.methods.shared.statics.load_case import Tag
from solutionbook.methods.shared.writing.equations import linear_sum, rigidity_factor, solve_equations, without_factor
from solutionbook.methods.shared.writing.prose import agreeing, in_turn, listed_parts, worded
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.dimension import FORCE
from solutionbook.problem.influence import Response
from solutionbook.problem.loads import NodeLoad
from solutionbook.problem.model import Detail
from solutionbook.trace import (
    Equation,
    Expr,
    Inline,
    Letter,
    Quantity,
    Table,
    Worksheet,
    add,
    derived,
    given,
    times,
)
from solutionbook.trace.naming import describe

MOST_WRITTEN = 4  # pieces of the line that all have a line of their own


class ElasticShape:
    """Making one writes the working, up to the formulas of the line."""

    def __init__(self, work: Worksheet, response: Response, release: Release, first: bool) -> None:
        self.work, self.response, self.factor = work, response, release.factor
        self.about = describe(work.problem, response)
        self.problem = replace(release.problem, redundants=(release.action.name,))
        self.path = Path(self.problem)
        with working_on(work, self.problem):
            self.released = Released(work, choose_redundants(structure_of(self.problem), simple_spans=True))
            self._introduce()
            with work.from_detail(Detail.NORMAL if first else Detail.FULL):
                system = work_out_cases(self.released)
            if not first and work.detail is Detail.NORMAL:
                work.say("Statics gives the forces in each unit case, as it did for the first line.")
                show_diagrams(self.released, system.units[:MOST_WRITTEN])
            virtual_work = VirtualWork(self.released)
            tabulate_cases(system, virtual_work)
            flexibilities = flexibility_coefficients(system, virtual_work)
            if 0 not in (kept := straining(flexibilities)):
                raise DoesNotApply(UNDECIDED)
            work.step("Elastic curve")
            state, self.opening = self._under_the_unit_force(system, flexibilities, kept[1:])
            work.state(*worded("$δ$ is the downward deflection of the load's path under this unit force."))
            along = [[self.opening], *([given(None, ZERO)] for _ in system.units[1:])]
            self.curves = ElasticCurves(virtual_work, self.path, [state], [""], along)

    def _introduce(self) -> None:
        work, redundants = self.work, self.released.redundants
        symbols = [Letter("X", str(number)) for number in range(1, len(redundants) + 1)]
        work.state(
            *worded("The structure is still stable, so it takes a force to displace it. Apply $X_1$ = 1, as drawn.")
        )
        if others := redundants[1:]:
            changes = in_turn(list(changes_made(self.problem, others)))
            work.state(*worded(
                f"It is still indeterminate, so to find its moments {changes} for the time being, with {{}} as "
                f"{agreeing(others, 'the redundant', 'the redundants')}.", listed_parts(symbols[1:]),
            ))  # fmt: skip
        work.figure(
            self.released.sketch(dict(zip(redundants, symbols, strict=True)), loaded=False), "The released structure"
        )

    def _under_the_unit_force(
        self, system: ForceSystem, f: Sequence[Sequence[Quantity]], others: Sequence[int]
    ) -> tuple[State, Quantity]:
        """The forces with only the response released, and the displacement at the release."""
        work, released = self.work, self.released
        if not others:
            return system.units[0], f[0][0]
        work.say(*worded("Only $X_1$ is really released. The others must close their own gaps."))
        unknowns = [system.unknowns[index] for index in others]
        unknowns = [
            replace(each, dimension=each.dimension / system.units[0].case.tag.per, sense=None) for each in unknowns
        ]
        factor = rigidity_factor([f[i][j].value for i in others for j in (0, *others)])
        matrix = [without_factor([f[i][j] for j in others], factor) for i in others]
        right = [derived(-size) for size in without_factor([f[i][0] for i in others], factor)]
        for number, (row, side) in enumerate(zip(matrix, right, strict=True), 1):
            work.add(
                Equation(
                    linear_sum(row, [each.symbol for each in unknowns]), side, label=str(number) if others[1:] else ""
                )
            )
        sizes = dict(zip(others, solve_equations(work, matrix, right, unknowns), strict=True))
        opening = work.line(
            f"opening_{self.response}",
            add([f[0][0], *(f[0][index] * size for index, size in sizes.items() if f[0][index].value)]),
            flexibility_dimension(released.redundants[0], released.redundants[0]),
            f"the displacement at the release of {self.response}, under a unit of it",
            symbol="Δ",
            lead="At the release:",
        )
        known = {
            action: sizes.get(index, given(None, ZERO if index else ONE))
            for index, action in enumerate(released.redundants)
        }
        state = with_forces(
            released, known, Tag("r", "under the unit force at the release", system.units[0].case.tag.per)
        )
        state.title = ("unit force",)
        with work.silently():
            state.solve()
        work.say("Adding the unit cases in these amounts gives the forces that bend the structure.")
        show_state(state, released.sketch({released.redundants[0]: "1"}, False), "The unit force")
        return state, opening

    def _scaled(self, deflection: Quantity) -> Expr:
        pair = deflection, self.opening
        above, below = without_factor(pair, rigidity_factor([each.value for each in pair]))
        return times(-self.factor, above / below)

    def joint_effect(self, load: NodeLoad) -> Expr:
        with working_on(self.work, self.problem):
            return self._scaled(derived(self.curves.under(load)[0]))

    def pieces(self) -> list[Piece]:
        work, path, symbol = self.work, self.path, self.about.symbol
        work.say("The line is this curve drawn upward, and scaled so that the displacement at the release is 1.")
        work.add(
            Equation(symbol, times(-self.factor, Letter("δ") / (self.opening.symbol or Letter("Δ"))), in_letters=True)
        )
        found, rows = {}, list[list[Inline]]()
        moving = [station for station, (size,) in self.curves.along.items() if size.value]
        repeats = Repeats(work, len(moving), shown=1, most=MOST_WRITTEN)
        for number, (station, (deflection,)) in enumerate(self.curves.along.items(), 1):
            if station not in moving:
                found[station] = given(None, ZERO)
                continue
            lead = span_lead(path, station) if station.member else (f"At {station.holder}", ":")
            where = (
                f"on {station.member.name}, with x from {path.left_end(station.member)}"
                if station.member
                else f"at {station.holder}"
            )
            meaning = f"{self.about.meaning}, under a unit load {where}"
            with repeats.working(moving.index(station)):
                found[station] = work.line(
                    f"line{number}_{self.response}", self._scaled(deflection), self.about.dimension / FORCE, meaning,
                    symbol=symbol, resolve=True, lead=lead, in_letters=False,
                )  # fmt: skip
            rows.append([lead[:-1], found[station]])
        if repeats.tabulated and not path.floor_beams:
            work.add(Table([["load on", symbol]], rows, "The line, piece by piece", formulas=True))
        if path.floor_beams:
            return straight_through([(station.start, size) for station, size in found.items()])
        return [Piece.of(size, station.start, station.stop, station.start) for station, size in found.items()]
