"""The fixed-end actions of one member's loads, as formulas. It serves plane, grid and space members alike.

loaded = MemberLoads(work, member)                       # or (work, member, axis=member.axes[1], loads=live_loads)
loaded.introduce()                                       # prints L, w, P, a and b, and resolves inclined loads
moments = [work.line(..., loaded.moment(node), MOMENT) for node in member.nodes]
loaded.shear(member.start, member.axes[1], moments)      # the force on that end, along that direction
loaded.axial(member.start), loaded.torque(member.start)  # along and about the member, from its start to its end
"""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import assert_never

from solutionbook.algebra import ONE, Value, Vector
from solutionbook.algebra.vector import AXES
from solutionbook.mechanics.resultants import resultants
from solutionbook.methods.shared.fixed_ends.table import Case, FixedEndTable
from solutionbook.problem.dimension import FORCE, INTENSITY, LENGTH, MOMENT, RIGIDITY
from solutionbook.problem.loads import (
    Distributed,
    Load,
    MemberForce,
    MemberLoad,
    Misfit,
    OnMember,
    PointLoad,
    PolynomialLoad,
    Resultant,
    SpreadLoad,
    Temperature,
)
from solutionbook.problem.model import Member, Problem
from solutionbook.trace import (
    Expr,
    Letter,
    Line,
    Part,
    Quantity,
    Stated,
    Strong,
    Worksheet,
    add,
    given,
    part,
    times,
)

SHORT_FORMULA = 4  # quantities, as in Pab²/L²


def signed(problem: Problem, coefficient: Value, tree: Expr) -> Expr:
    return times(coefficient, tree, problem.number(coefficient))


def sum_of_parts(terms: Iterable[Expr]) -> Expr:
    """A sum that shows each term's value before the total."""
    kept = [term for term in terms if term.value]
    return add(map(part, kept)) if len(kept) > 1 else add(kept)


def stated(data: Iterable[Quantity]) -> list[Part]:
    """`, w = 60 kN/m, a = 2 m`, but never `P = P`."""
    told = (q for q in data if not (q.symbol and not q.symbol.sub and q.value == Value.letter(q.symbol.base)))
    return [item for quantity in told for item in (", ", Stated(quantity))]


def resultant_size(resultant: Resultant) -> Expr:
    """P, M, W, w·c or w·c/2."""
    if isinstance(resultant.load, PolynomialLoad):
        return given("W", resultant.height, FORCE)
    if resultant.base is None:
        return given("M", resultant.height, MOMENT) if resultant.couple else given("P", resultant.height, FORCE)
    area = given("w", resultant.height, INTENSITY) * Quantity(resultant.base, dimension=LENGTH)
    return area if resultant.divisor == 1 else area / resultant.divisor


class MemberLoads:
    def __init__(
        self, work: Worksheet, member: Member, axis: Vector | None = None, loads: Iterable[Load] | None = None
    ) -> None:
        """`axis` is that of a positive end moment: in a plane structure it defaults to the problem's convention."""
        self.work, self.problem, self.member = work, work.problem, member
        self.axis = axis or AXES["z"] * self.problem.sense
        own = self.problem.loads_on(member) if loads is None else loads
        self.loads = [load for load in own if isinstance(load, OnMember) and load.member == member.name]
        self.length = given("L", member.length, LENGTH)
        self._resolved: list[Quantity] = []

    @cached_property
    def rigidity(self) -> Quantity | None:
        """With the value of a known EI, which a moment from temperature or support movement needs."""
        rigidity = self.member.EIz if self.axis.dot(self.member.axes[2]) else self.member.EIy
        return None if rigidity is None else given("EI", rigidity.resolved(), RIGIDITY)

    @cached_property
    def cases(self) -> list[Case]:
        """The loads that bend the member in this plane."""
        bending = [load for load in self.loads if self._share(load)]
        found = []
        for load in bending:
            alike = [other for other in bending if type(other) is type(load)]
            tag = str(alike.index(load) + 1) if len(alike) > 1 else ""
            found.append(self._case(load, tag))
        return found

    def _case(self, load: MemberLoad, tag: str) -> Case:
        table = FixedEndTable(self.member, self.length, _distance(self.problem), tag)
        match load:
            case PointLoad() if load.couple:
                size = given(Letter("M", tag), load.size, MOMENT)
                return self._with_signs(load, [size], table.couple(load, self._across(load, size)))
            case PointLoad():
                size = given(Letter("P", tag), load.size, FORCE)
                return self._with_signs(load, [size], table.point(load, self._across(load, size)))
            case SpreadLoad():
                return self._spread(load, table)
            case PolynomialLoad():
                size = given(Letter("w", tag), load.intensity(self.problem.x), INTENSITY)
                return self._with_signs(load, [size], table.polynomial(load, self._across(load, size)))
            case Temperature():
                return self._gradient(load, tag)
            case Misfit():
                raise ValueError("A lack of fit does not bend a member.")
            case _:
                assert_never(load)

    @property
    def grows(self) -> bool:
        """Whether these loads change its length, and it has an EA to resist that."""
        imposed = any(isinstance(load, Temperature | Misfit) for load in self.loads)
        return imposed and self.member.EA is not None and bool(self.problem.elongation(self.member))

    @property
    def has_one_short_formula(self) -> bool:
        """Whether it carries a single load, at right angles to it, whose formula fits in a cell of a table."""
        if len(self.cases) != 1 or self._resolved:
            return False
        return all(len(list(moment.leaves())) <= SHORT_FORMULA for moment in self.cases[0].moments)

    def introduce(self, *more: Part) -> None:
        span = stated([self.length])[1:]
        parts: list[Part] = [Strong(self.member.label), *([" (", *span, ")"] if span else [])]
        for i, case in enumerate(self.cases):
            parts += ["; " if i else ": ", case.kind]
            parts += stated(case.data)
        self.work.say(*parts, *more, ".")
        self.work.add(*(Line(quantity, "At right angles to it:", in_letters=False) for quantity in self._resolved))

    def moment(self, node: str, *more: Expr) -> Expr:
        """With both ends fixed. `more` are further terms of the sum."""
        return sum_of_parts([*(case.moments[node == self.member.end] for case in self.cases), *more])

    def shear(self, node: str, direction: Vector, moments: Sequence[Expr]) -> Expr:
        """By moments about the far end, given the two end moments."""
        couples = [
            signed(self.problem, resultant.load.direction.dot(self.axis), resultant_size(resultant))
            for resultant in resultants(self.loads)
            if resultant.couple
        ]
        turning = add(term for term in (*moments, *couples) if term.value) / self.length
        arm = self.member.away_from(node).cross(direction).dot(self.axis)
        return sum_of_parts([*self._levered(node, direction), signed(self.problem, arm, turning)])

    def axial(self, node: str) -> Expr:
        """From the loads, and from temperature and lack of fit where the member has EA."""
        terms, growth = self._levered(node, self.member.axes[0]), self.problem.elongation(self.member)
        if self.grows and self.member.EA is not None:
            worked = self.work.values.get(f"e_{self.member.name}")
            free = worked if worked and worked.value == growth else given("e", growth, LENGTH)
            push = given("EA", self.member.EA.resolved(), FORCE) * free / self.length
            terms.append(push if node == self.member.start else -push)
        return sum_of_parts(terms)

    def torque(self, node: str) -> Expr:
        return sum_of_parts(self._levered(node, self.member.axes[0], couple=True))

    def _levered(self, node: str, direction: Vector, couple: bool = False) -> list[Expr]:
        """Each load shared between the ends as a simple span shares it."""
        terms = []
        for resultant in resultants(self.loads):
            if resultant.couple == couple:
                size, rest = resultant_size(resultant), self.member.length - resultant.at
                arm = given("b", rest, LENGTH) if node == self.member.start else given("a", resultant.at, LENGTH)
                share = size / 2 if rest == resultant.at else size * arm / self.length
                terms.append(signed(self.problem, -resultant.load.direction.dot(direction), share))
        return terms

    def _share(self, load: MemberLoad) -> Value:
        """How much of the load turns the member positively about its start."""
        along = self.member.axes[0]
        if isinstance(load, Temperature):
            top = self.member.axes[1 if self.problem.plane else 2]
            return along.cross(top).dot(self.axis) if load.curvature and self.rigidity else Value(0)
        if isinstance(load, Misfit):
            return Value(0)
        if load.couple:
            return load.direction.dot(self.axis)
        return along.cross(load.direction).dot(self.axis)

    def _sign(self, load: MemberLoad) -> int:
        return 1 if self.problem.number(self._share(load)) > 0 else -1

    def _across(self, load: MemberForce, size: Quantity) -> Quantity:
        """Its part at right angles to the member, per length of member."""
        shares = [self._share(load) * self._sign(load), ONE if isinstance(load, PointLoad) else load.projection]
        if all(share == ONE for share in shares) or not size.value:
            return size
        tree: Expr = size
        for share in (share for share in shares if share != ONE):
            level = sum(map(bool, self.member.axes[0])) == 1
            tree *= Quantity(share) if level else Quantity(share * self.member.length) / self.length
        assert size.symbol
        symbol = Letter(size.symbol.base, f"{size.symbol.sub}n")
        name, meaning = f"{symbol.base}{symbol.sub}_{self.member.name}", f"the load across {self.member.name}"
        self._resolved.append(self.work.define(name, tree, size.dimension, meaning, symbol=symbol))
        return self._resolved[-1]

    def _with_signs(self, load: MemberForce, sizes: Sequence[Quantity], case: Case) -> Case:
        """A case of the table, with the load's own sizes among its data and its moments in the positive sense."""
        sign, kind = self._sign(load), case.kind
        if isinstance(load, Distributed) and load.projection != ONE:
            kind += ", per projected length"
        at_start = sign if load.couple else -sign
        return Case(kind, [*sizes, *case.data], (at_start * case.moments[0], sign * case.moments[1]))

    def _gradient(self, load: Temperature, tag: str) -> Case:
        assert self.rigidity and load.depth
        alpha, depth = given(Letter("α", tag), load.alpha), given(Letter("d", tag), load.depth, LENGTH)
        difference = given(Letter("ΔT", tag), load.bottom - load.top)
        moment = self._sign(load) * (self.rigidity * alpha * difference / depth)
        return Case("a temperature difference, bottom less top", [difference, alpha, depth], (moment, -moment))

    def _spread(self, load: SpreadLoad, table: FixedEndTable) -> Case:
        if load.uniform:
            size = given(Letter("w", table.tag), load.sizes[0], INTENSITY)
            return self._with_signs(load, [size], table.uniform(load, self._across(load, size)))
        marks = ("a", "b") if all(load.sizes) else ("", "")  # a triangle has only one height to name
        first = given(Letter("w", table.tag + marks[0]), load.sizes[0], INTENSITY)
        last = given(Letter("w", table.tag + marks[1]), load.sizes[1], INTENSITY)
        case = table.linear(load, self._across(load, first), self._across(load, last))
        return self._with_signs(load, [size for size in (first, last) if size.value], case)


def _distance(problem: Problem) -> Quantity:
    return Quantity(problem.x, symbol=Letter(next(iter(problem.x.letters))[-1]), dimension=LENGTH)
