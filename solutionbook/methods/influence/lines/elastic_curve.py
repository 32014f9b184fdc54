"""The downward deflection of a released structure along the load's path, under cases that load only its joints."""

from __future__ import annotations

from collections.abc import Sequence

from solutionbook.algebra import ONE, ZERO, Value
from solutionbook.algebra.vector import AXES
from solutionbook.mechanics.sections import effects_in
from solutionbook.methods.influence.lines.path import DOWN, Path, Station
from solutionbook.methods.shared.force_method.case_figures import show_state
from solutionbook.methods.shared.force_method.states import State, under_unit_load
from solutionbook.methods.shared.force_method.virtual_work import VirtualWork
from solutionbook.methods.shared.statics.load_case import Tag
from solutionbook.methods.shared.writing.prose import agreeing, listed, worded
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.dimension import FORCE, LENGTH, MOMENT
from solutionbook.problem.loads import NodeLoad, PointLoad
from solutionbook.problem.model import Detail, Member
from solutionbook.trace import (
    At,
    Brackets,
    Equation,
    Expr,
    Inline,
    Letter,
    Line,
    Quantity,
    Table,
    add,
    derived,
    expr,
    given,
    letters,
)
from solutionbook.trace.drawings.common import Arrow

MOST_WORKED = 3  # joints, or spans under one case, that are all written out

Point = tuple[str, Member | None]  # a node, or the end of a member that has been cut from it


def span_formula(x: Expr, L: Expr, EI: Expr, left: Expr, right: Expr) -> Expr:
    """The sag of a member below its chord, under sagging moments at its two ends."""
    ends = [moment * Brackets(arm) for moment, arm in ((left, 2 * L - x), (right, L + x)) if _counts(moment)]
    return x * Brackets(L - x) * Brackets(add(ends)) / (6 * EI * L) if ends else expr(0)


def _counts(moment: Expr) -> bool:
    return isinstance(moment, Letter) or bool(moment.value)


class ElasticCurves:
    """`along[station][i]` is the deflection under case i: a number at a node, and a function of x on a member."""

    def __init__(
        self,
        virtual_work: VirtualWork,
        path: Path,
        cases: Sequence[State],
        marks: Sequence[str],
        along_redundants: Sequence[Sequence[Expr]] = (),
    ) -> None:
        """`along_redundants[j][i]`, where it is known, is the displacement along redundant j under case i."""
        self.virtual_work, self.released, self.path = virtual_work, virtual_work.released, path
        self.work, self.problem = virtual_work.work, virtual_work.problem
        self.cases, self.marks, self.along_redundants = cases, marks, along_redundants
        self._at_points = self._joints()
        self.along = {
            station: self._at_points[str(station.holder), None] for station in path.stations if not station.member
        }
        if not path.floor_beams:
            self.along = self._spans()

    def under(self, load: NodeLoad | PointLoad) -> list[Expr]:
        """The displacement along any other unit load, in each case. It writes nothing."""
        with self.work.silently():
            unit = self._unit_case(load, load.holder)
            return [self.virtual_work.product(case, unit).formula for case in self.cases]

    def _ends(self, member: Member) -> list[Point]:
        """From the left."""
        left, structure = self.path.left_end(member), self.released.structure
        found: list[Point] = []
        for node in (left, member.far(left)):
            cut = any(a in self.released.redundants and not a.couple for a in structure.at_end(member, node))
            found.append((node, member if cut else None))
        return found

    def _joints(self) -> dict[Point, list[Quantity]]:
        """By virtual work, with a unit load at each point that is not on a support."""
        points: list[Point] = []
        for station in self.path.stations:
            points += self._ends(station.member) if station.member else [(str(station.holder), None)]
        found, units = {}, {}
        for point in dict.fromkeys(points):
            if (known := self._known_at(point)) is not None:
                found[point] = known
                continue
            with self.work.silently():
                unit = self._unit_case(self._load_at(point), self._name(point))
                moves = any(self.virtual_work.product(case, unit).formula.value for case in self.cases)
            if moves:
                units[point] = unit
            else:
                found[point] = [given(None, ZERO) for _ in self.cases]
        if still := [self._name(point) for point, sizes in found.items() if not any(size.value for size in sizes)]:
            self.work.say(f"{listed(still)} {agreeing(still, 'does', 'do')} not move up or down.")
        return found | self._by_virtual_work(units)

    def _known_at(self, point: Point) -> list[Quantity] | None:
        """At a support it is zero, and at a support that was taken away it has been found already."""
        node, member = point
        for action in self.released.structure.on[node] if member is None else ():
            if not action.restraint or action.couple or action.direction != AXES["y"] or action.restraint.spring:
                continue
            if action not in self.released.redundants:
                return [given(None, ZERO) for _ in self.cases]
            if self.along_redundants:
                upward = self.along_redundants[self.released.redundants.index(action)]
                found = [self._define(point, index, -size) for index, size in enumerate(upward)]
                self.work.add(*(Line(each, f"At {node}:") for each in found))
                return found
        return None

    def _by_virtual_work(self, units: dict[Point, State]) -> dict[Point, list[Quantity]]:
        work, found = self.work, {}
        repeats = Repeats(work, len(units), shown=1, most=1 if self.released.structure.bars else MOST_WORKED)
        shown = [unit for index, unit in enumerate(units.values()) if repeats.is_shown(index)]
        if units:
            names, where = listed(map(self._name, units)), agreeing(units, "there", "at each in turn")
            rest = " The first is written out, and the rest are alike." if repeats.tabulated else ""
            work.say(f"Virtual work gives the deflection at {names}, with a unit load {where}.{rest}")
        for unit in shown:
            show_state(
                unit, self.released.sketch({}, False, [*unit.bodies.applied, *unit.reaction_arrows()]), unit.title
            )
        for index, (point, unit) in enumerate(units.items()):
            with repeats.working(index):
                if self.released.structure.bars:
                    self.virtual_work.tabulate([*self.cases[:2], unit], [(case, unit) for case in self.cases[:2]])
                elif not index:
                    self.virtual_work.tabulate([*self.cases, *shown])
                sums = [self.virtual_work.product(case, unit) for case in self.cases]
                found[point] = [self._define(point, number, each.formula) for number, each in enumerate(sums)]
                for size, each in zip(found[point], sums, strict=True):
                    work.add(*each.workings, Line(size, general=each.general, in_letters=False))
        if repeats.tabulated:
            head: list[Inline] = ["joint", *(Letter("δ", mark) for mark in self.marks)]
            work.add(
                Table([head], [[self._name(point), *sizes] for point, sizes in found.items()], "Downward deflections")
            )
        return found

    def _name(self, point: Point) -> str:
        node, member = point
        return member.name_from(node) if member else node

    def _load_at(self, point: Point) -> NodeLoad | PointLoad:
        node, member = point
        if member is None:
            return NodeLoad(node, ONE, DOWN)
        return PointLoad(member.name, ZERO if node == member.start else member.length, ONE, DOWN)

    def _unit_case(self, load: NodeLoad | PointLoad, name: str) -> State:
        node, member = load.holder, None
        if isinstance(load, PointLoad):
            member = load.member
            node = self.problem.members[member].nodes[bool(load.at)]
        tag = Tag(name, f"under a unit load at {name}", MOMENT if load.couple else FORCE)
        unit = under_unit_load(self.released, load, tag, Arrow(node, load.direction, "1", load.couple, member, "load"))
        unit.title = (f"Unit load at {name}",)
        unit.solve()
        return unit

    def _define(self, point: Point, index: int, formula: Expr) -> Quantity:
        name, mark, case = self._name(point), self.marks[index], self.cases[index]
        return self.work.define(
            f"sag{mark}_{name}",
            formula,
            LENGTH / case.case.tag.per,
            f"the downward deflection at {name} {case.case.tag.words}",
            symbol=Letter("δ", f"{name},{mark}" if mark else name),
            resolve=self.virtual_work.mixed,
        )

    def _spans(self) -> dict[Station, list[Quantity]]:
        work = self.work
        found = {station: [self._span(station, i) for i in range(len(self.cases))] for station in self.path.stations}
        x, L, EI, left, right, first, last = letters("x L EI m_a m_b δ_a δ_b")
        work.state(*worded(
            "In a member of length $L$, with $x$ from its left end, the moment runs straight from $m_a$ to $m_b$ "
            "(sagging), and the ends deflect by $δ_a$ and $δ_b$. Integrating the curvature twice gives"
        ))  # fmt: skip
        chord = first * Brackets(L - x) / L + last * x / L
        work.add(Equation(Letter("δ"), chord + span_formula(x, L, EI, left, right), in_letters=True))
        with work.from_detail(Detail.FULL):
            work.say(*worded(
                "The first two terms are the chord. The last is zero at both ends, and its second derivative is minus "
                "the moment over $EI$, as that of a downward deflection must be."
            ))  # fmt: skip
        moving = [(station, curve) for station, curves in found.items() for curve in curves if curve.value]
        repeats = Repeats(work, len(moving), most=2 * MOST_WORKED)
        for index, (station, curve) in enumerate(moving):
            with repeats.working(index):
                work.add(Line(curve, span_lead(self.path, station), in_letters=False))
        if repeats.tabulated:
            rows: list[list[Inline]] = [
                [span_lead(self.path, each)[:-1], size.symbol or "", size] for each, size in moving
            ]
            work.add(
                Table([["member", "", "deflection"]], rows, "The elastic curves; the rest are zero", formulas=True)
            )
        return found

    def _span(self, station: Station, index: int) -> Quantity:
        member, case, mark = station.member, self.cases[index], self.marks[index]
        assert member
        ends = self._ends(member)
        first, last = (self._at_points[point][index] for point in ends)
        x, L = given(None, self.problem.x), given(None, member.length)
        terms = [size * share / L for size, share in ((first, Brackets(L - x)), (last, x)) if size.value]
        if member.EI:
            left, right = (self._sagging(case, member, node) for node, _ in ends)
            terms.append(span_formula(x, L, given(None, member.EI), left, right))
        if not add(terms).value:
            return given(None, ZERO)
        return self.work.define(
            f"curve{mark}_{member.name}",
            add(terms),
            LENGTH / case.case.tag.per,
            f"the downward deflection in {member.name} {case.case.tag.words}, with x from {ends[0][0]}",
            symbol=Letter("δ", mark),
            resolve=self.virtual_work.mixed,
        )

    def _sagging(self, case: State, member: Member, node: str) -> Quantity:
        (segment,) = self.released.segments_of[member]
        position: Value = ZERO if node == member.start else member.length
        moment = At(case.function(segment, effects_in(self.problem)[0]), given(None, segment.x_at(position)))
        return derived(moment if self.path.left_end(member) == member.start else -moment)


def span_lead(path: Path, station: Station) -> tuple[str | Expr, ...]:
    """`BC, x from B:`"""
    assert station.member
    return f"{station.member.label}, ", given(None, path.problem.x), f" from {path.left_end(station.member)}", ":"
