"""The redundants' influence lines, from the deflections of the released structure by the reciprocal theorem."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from solutionbook.algebra import ZERO, linear
from solutionbook.mechanics.actions import Action, structure_of
from solutionbook.mechanics.redundants import support_moments
from solutionbook.methods.declaration import DoesNotApply
from solutionbook.methods.influence.lines.elastic_curve import ElasticCurves, span_lead
from solutionbook.methods.influence.lines.path import Path, Station
from solutionbook.methods.influence.lines.target import Inside
from solutionbook.methods.shared.force_method.coefficients import flexibility_coefficients, tabulate_cases
from solutionbook.methods.shared.force_method.inverse import invert
from solutionbook.methods.shared.force_method.released import Released
from solutionbook.methods.shared.force_method.system import work_out_cases
from solutionbook.methods.shared.force_method.virtual_work import VirtualWork
from solutionbook.methods.shared.writing.equations import rigidity_factor, without_factor
from solutionbook.methods.shared.writing.prose import agreeing, worded
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.dimension import FORCE
from solutionbook.problem.loads import NodeLoad
from solutionbook.problem.model import Problem
from solutionbook.trace import (
    At,
    Equation,
    Expr,
    Inline,
    Letter,
    Line,
    MatrixEquation,
    Quantity,
    Sigma,
    Table,
    add,
    derived,
    given,
    letters,
)

UNDECIDED = "members that do not stretch leave their axial forces undecided, so give them EA"
MOST_WRITTEN = 4  # formulas for the redundants that all have a line of their own


def with_support_moments(problem: Problem) -> Problem:
    """A beam of several spans is released into simple spans, where a unit case bends only two of them."""
    if problem.kind != "beam" or problem.redundants or len(moments := support_moments(structure_of(problem))) < 2:
        return problem
    return replace(problem, redundants=tuple(action.name for action in moments))


def straining(flexibilities: Sequence[Sequence[Quantity]]) -> list[int]:
    """The redundants that strain something. One that only pulls on members without EA is left out."""
    kept = [i for i, row in enumerate(flexibilities) if row[i].value]
    try:
        linear.solve([[flexibilities[i][j].value.resolved() for j in kept] for i in kept], [ZERO] * len(kept))
    except linear.Singular:
        raise DoesNotApply(UNDECIDED) from None
    return kept


class Redundants:
    """`along[station][i]` is redundant i under the unit load: a number at a floor beam, or a function on a member."""

    def __init__(self, released: Released, path: Path) -> None:
        self.work, self.released, self.path = released.work, released, path
        self.system = work_out_cases(released)
        virtual_work = VirtualWork(released)
        tabulate_cases(self.system, virtual_work)
        self.flexibilities = flexibility_coefficients(self.system, virtual_work)
        self.kept = straining(self.flexibilities)
        self.work.step("Deflections of the released structure")
        i = "i" if len(self.kept) > 1 else "".join(str(index + 1) for index in self.kept)
        self.work.state(*worded(f"$δ_{i}$ is the downward deflection of the load's path under $X_{i}$ = 1."))
        self.work.say(*worded(
            f"By Maxwell's reciprocal theorem, it is also the displacement along $X_{i}$ that a unit load at that "
            "place causes. So one deflected shape serves for every position of the load."
        ))  # fmt: skip
        self.curves = ElasticCurves(
            virtual_work,
            path,
            [self.system.units[index] for index in self.kept],
            [str(index + 1) for index in self.kept],
            [[row[index] for index in self.kept] for row in self.flexibilities],
        )
        self.work.step(agreeing(self.kept, "Influence line of the redundant", "Influence lines of the redundants"))
        self._compatibility()
        self.along = {station: self._at(station) for station in path.stations}
        self._write()

    def under(self, load: NodeLoad) -> list[Quantity]:
        """The redundants under a unit load on any joint."""
        gaps = [derived(formula) for formula in self.curves.under(load)]
        formulas = (self._closing(row, gaps) for row in range(len(self.kept)))
        return [Quantity(formula.value.resolved(), formula) for formula in formulas]

    def shares(self, force: Action | Inside, sideways: bool = False) -> list[Expr]:
        """The force under each unit redundant. Only a `sideways` load can call on one that pulls along a beam."""
        found: list[Expr] = []
        for unit in self.system.units:
            if isinstance(force, Inside):
                (segment,) = self.released.segments_of[force.member]
                found.append(At(unit.function(segment, force.effect), given(None, segment.x_at(force.at))))
            else:
                found.append(unit.case.force(force))
        idle = [share for index, share in enumerate(found) if index not in self.kept and share.value]
        inclined = any(restraint.axis == "n" for restraint in self.released.problem.restraints)
        if idle and (self.released.problem.kind != "beam" or inclined or sideways):
            raise DoesNotApply(UNDECIDED)
        return [found[index] for index in self.kept]

    @property
    def symbols(self) -> list[Letter]:
        return [self.system.unknowns[index].symbol for index in self.kept]

    def _compatibility(self) -> None:
        work = self.work
        work.say(*self.system.why_compatible())
        if len(self.kept) < len(self.flexibilities):
            work.state("A redundant whose coefficient is zero bends nothing, and is left out.")
        matrix = [dict(enumerate(self.flexibilities[i][j] for j in self.kept)) for i in self.kept]
        self._inverse = None
        if len(matrix) == 1:
            gap, f, X = Letter("δ", str(self.kept[0] + 1)), matrix[0][0].symbol or Letter("f"), self.symbols[0]
            work.add(Equation(X, -gap / f, general=Equation(gap + f * X, add([])), in_letters=True))
        elif matrix:
            gap, f, X, g, other, own = letters("δ_i f_ij X_j g_ij δ_j X_i")
            work.add(Equation(own, -Sigma(g * other), general=Equation(gap + Sigma(f * X), add([])), in_letters=True))
            work.state(*worded("The $g_ij$ are the entries of the inverse of the flexibility matrix."))
            sparse = [{j: entry for j, entry in row.items() if entry.value} for row in matrix]
            self._inverse = invert(work, sparse, rigidity_factor([f.value for row in sparse for f in row.values()]))
            work.add(MatrixEquation([Letter("F", "", "−1"), "=", self._inverse.shown]))

    def _closing(self, row: int, gaps: Sequence[Quantity]) -> Expr:
        """The value of one redundant that, with the others, closes these gaps."""
        if not any(gap.value for gap in gaps):
            return add([])
        if self._inverse is None:
            pair = gaps[0], self.flexibilities[self.kept[0]][self.kept[0]]
            gap, flexibility = without_factor(pair, rigidity_factor([each.value for each in pair]))
            return -gap / flexibility
        return -self._inverse.times(row, {column: gap for column, gap in enumerate(gaps) if gap.value})

    def _at(self, station: Station) -> list[Quantity]:
        member, found = station.member, []
        place = member.name if member else str(station.holder)
        where = f"on {place}, with x from {self.path.left_end(member)}" if member else f"at {place}"
        for row, index in enumerate(self.kept):
            unknown, formula = self.system.unknowns[index], self._closing(row, self.curves.along[station])
            meaning = f"redundant {index + 1} under a unit load {where}"
            dimension = unknown.dimension / FORCE
            name = f"{unknown.name}_{place}"
            found.append(self.work.define(name, formula, dimension, meaning, symbol=unknown.symbol, resolve=True))
        return found

    def _write(self) -> None:
        work, path = self.work, self.path
        leads = {each: span_lead(path, each) if each.member else (f"Load at {each.holder}", ":") for each in self.along}
        acting = [(station, size) for station, sizes in self.along.items() for size in sizes if size.value]
        repeats = Repeats(work, len(acting), shown=1, most=MOST_WRITTEN)
        for index, (station, size) in enumerate(acting):
            with repeats.working(index):
                work.add(Line(size, leads[station], in_letters=False))
        if not repeats.tabulated:
            return
        caption = "The redundants under the unit load"
        if path.floor_beams:
            rows: list[list[Inline]] = [[str(station.holder), *sizes] for station, sizes in self.along.items()]
            work.add(Table([["load at", *self.symbols]], rows, caption))
        else:
            rows = [[leads[station][:-1], size.symbol or "", size] for station, size in acting]
            work.add(Table([["load on", "", "formula"]], rows, caption, formulas=True))
