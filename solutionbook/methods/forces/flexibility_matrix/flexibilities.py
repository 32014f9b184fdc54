"""The members' flexibilities, the unassembled matrix F, and the deformations that need no force."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from math import floor, log10
from statistics import median_low

from solutionbook.algebra import ONE, Value
from solutionbook.mechanics.actions import Action
from solutionbook.methods.forces.flexibility_matrix.member_actions import MemberActions
from solutionbook.methods.shared.fixed_ends.actions import bending_planes, lack_of_fit, thermal_lengthening
from solutionbook.methods.shared.fixed_ends.member_loads import signed
from solutionbook.methods.shared.writing.equations import rigidity_factor
from solutionbook.methods.shared.writing.matrix_algebra import Sparse, cell, in_front, matrix_of, packed
from solutionbook.methods.shared.writing.prose import listed, listed_parts, worded
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.dimension import ANGLE, FORCE, LENGTH, MOMENT, RIGIDITY
from solutionbook.problem.loads import Temperature
from solutionbook.problem.model import Detail
from solutionbook.problem.quantities import Effect
from solutionbook.trace import (
    Brackets,
    Equation,
    Expr,
    Inline,
    Integral,
    Letter,
    Line,
    Matrix,
    MatrixEquation,
    Part,
    Quantity,
    Stated,
    Table,
    add,
    expr,
    given,
    letter,
    letters,
)

CAUSES = {"T": "temperature", "M": "lack of fit"}
LARGEST_SHOWN = 14  # rows of F; a larger one is left to its table
SAMPLE_LINES = 4
_END_MOMENTS = [[expr(2), expr(-1)], [expr(-1), expr(2)]]
_KINDS: dict[Effect | None, str] = {Effect.BENDING: "bending", Effect.TORSION: "twisting", Effect.AXIAL: "axial"}


def _kind(action: Action) -> str:
    return _KINDS[action.name.effect] if action.member else "spring"


def _place(action: Action) -> str:
    return action.member.name if action.member else action.node


def _flexibility(action: Action, resolve: bool = False) -> Expr | None:
    if not (member := action.member):
        assert action.restraint and action.restraint.spring
        return 1 / given("k", action.restraint.spring)
    name, length = action.name, given("L", member.length, LENGTH)
    if action.bending:
        rigidity = member.EIy if name.axis == "y" else member.EIz
        symbol = Letter("EI", name.axis if member.EIy != member.EIz else "")
        if rigidity is None:
            return None
        return length / (6 * given(symbol, rigidity.resolved() if resolve else rigidity, RIGIDITY))
    label, size = ("GJ", member.GJ) if name.effect is Effect.TORSION else ("EA", member.EA)
    return None if size is None else length / given(label, size)


class Flexibilities:
    def __init__(self, members: MemberActions) -> None:
        self.members, self.actions, self.work, self.problem = members, members.actions, members.work, members.problem
        self._formulas = {i: formula for i, action in enumerate(self.actions) if (formula := _flexibility(action))}
        self.rigidity = rigidity_factor([formula.value for formula in self._formulas.values()])
        if self.rigidity == ONE:  # a known EI is no common factor, so it goes in as its number
            self._formulas = {i: formula for i in self._formulas if (formula := _flexibility(self.actions[i], True))}
        self.factor = self._common_factor()
        self.rows: list[Sparse] = [{} for _ in self.actions]  # F without its factor
        self.free: dict[str, Sparse] = {}  # by cause
        self._sampled = False  # whether some members were left unworked
        self._blocks: dict[Quantity, tuple[int, int]] = {}  # the rows of the two end moments that share an L/6EI

    def write(self) -> None:
        free = {cause: self._free_formulas(cause) for cause in CAUSES}
        self.work.step("Flexibility matrices")
        if not self._formulas:
            self.work.state(*worded("No member deforms under force, so $F$ is zero."))
        if self._formulas:
            self._introduce(self._fill())
            self._show()
        if causes := [words for cause, words in CAUSES.items() if free[cause]]:
            symbols = listed_parts([Letter("e", cause) for cause in CAUSES if free[cause]])
            opening = worded("{} would deform the members by {} with no force.", listed(causes).capitalize(), symbols)
            curved = " An end turns by half of the curvature times the length; $ΔT$ is bottom less top."
            any_curved = any(self.actions[i].couple for i in free["T"])
            self.work.state(*opening, *worded(curved if any_curved else ""))
        self.free = {cause: self._free_lines(cause, formulas) for cause, formulas in free.items() if formulas}

    def _common_factor(self) -> Value:
        """1/6EI where all is bending, 1/EA in a truss, or else a power of ten that spares the zeros."""
        if self.rigidity != ONE:
            return self.rigidity / 6 if all(self.actions[i].bending for i in self._formulas) else self.rigidity
        sizes = [formula.value.resolved() for formula in self._formulas.values()]
        if not sizes or any(size.letters for size in sizes):
            return ONE
        power = floor(log10(median_low(size.number() for size in sizes)))
        return Value(Fraction(10) ** power) if power < -2 else ONE

    def _fill(self) -> list[Quantity]:
        """One flexibility for each way in which a member deforms. Its two end moments share theirs."""
        first: dict[tuple[str, str], int] = {}
        ways = [place for place, _ in {(_place(self.actions[i]), self.actions[i].name.head) for i in self._formulas}]
        found: list[Quantity] = []
        for i, formula in self._formulas.items():
            action = self.actions[i]
            j = first.setdefault((_place(action), action.name.head), i)
            if j < i:
                self.rows[i][i] = self.rows[j][j]
                self.rows[i][j] = self.rows[j][i] = cell(-self._without_factor(found[-1]))
                self._blocks[found[-1]] = j, i
                continue
            found.append(self._define(action, formula, alone=ways.count(_place(action)) == 1))
            bare = self._without_factor(found[-1])
            self.rows[i][i] = cell(2 * bare) if action.bending else bare
        return found

    def _without_factor(self, size: Quantity) -> Quantity:
        if self.factor == ONE:
            return size
        return (
            size.scaled(1 / self.factor)
            if self.rigidity in (ONE, self.factor)
            else cell(size * Quantity(1 / self.factor))
        )

    def _define(self, action: Action, formula: Expr, alone: bool) -> Quantity:
        head, place, kind = action.name.head, _place(action), _kind(action)
        meaning = f"the {kind} flexibility {'of' if action.member else 'at'} {place}" + (
            ", L/6EI" if kind == "bending" else ""
        )
        dimension = ANGLE / MOMENT if action.couple else LENGTH / FORCE
        symbol, resolve = Letter("c", place, "" if alone else head), self.rigidity == ONE
        return self.work.define(f"c{head}_{place}", formula, dimension, meaning, symbol=symbol, resolve=resolve)

    def _introduce(self, sizes: Sequence[Quantity]) -> None:
        L, EI, EA, GJ, k, c = letters("L EI EA GJ k c")
        kinds = {_kind(self.actions[i]) for i in self._formulas}
        rules = {"axial": ("an axial force", L / EA), "twisting": ("a torque", L / GJ), "spring": ("a spring", 1 / k)}
        each = [(Equation(c, rule), f" for {what}") for kind, (what, rule) in rules.items() if kind in kinds]
        bending = worded(
            " Measured from the chord, a unit end moment turns its own end by {} and the other by {}, where {}.",
            *(2 * c, -c, Equation(c, L / (6 * EI))),
        )
        self.work.say(
            "A flexibility is the deformation that a unit action causes",
            *((": ", *listed_parts(each)) if each else ()),
            "." + (" It is zero where a member cannot deform." if len(self._formulas) < len(self.actions) else ""),
            *(bending if "bending" in kinds else ()),
        )
        if self._blocks and self.work.detail is not Detail.NORMAL:  # whose lines for the members show the same
            self.work.add(MatrixEquation([letter("F_member"), "=", L / (6 * EI), Matrix(_END_MOMENTS)]))
        if "bending" in kinds and self.work.detail is Detail.FULL:
            self._derive_bending()
        with self.work.from_detail(Detail.NORMAL if len(self.actions) <= LARGEST_SHOWN else Detail.BRIEF):
            self._list(sorted(sizes, key=lambda size: size not in self._blocks))

    def _derive_bending(self) -> None:
        x, L, EI = letters("x L EI")
        near, far = Brackets(1 - x / L), Brackets(x / L)
        self.work.say(
            *worded("These come from virtual work. A unit moment at one end gives a bending moment that falls in a "
            "straight line to zero at the other, {} in size. A unit moment at the other end, turning the same way, "
            "gives {} with the opposite sign. Integrate their products over the length:", 1 - x / L, x / L)
        )  # fmt: skip
        own = Equation(Integral(near**2 / EI, expr(0), L), L / (3 * EI), "Its own end:", in_letters=True)
        other = Equation(-Integral(near * far / EI, expr(0), L), -(L / (6 * EI)), "The other end:", in_letters=True)
        self.work.add(own, other)

    def _list(self, sizes: Sequence[Quantity]) -> None:
        """Those that are worked from the same numbers share a line."""
        alike: dict[tuple[object, ...], list[Quantity]] = {}
        for size in sizes:
            leaves = size.formula.leaves() if size.formula else ()
            alike.setdefault((size in self._blocks, *((leaf.symbol, leaf.value) for leaf in leaves)), []).append(size)
        self._sampled = Repeats(self.work, len(alike)).tabulated
        groups = list(alike.values())
        for first, *others in groups[:SAMPLE_LINES] if self._sampled else groups:
            symbols: list[Inline] = [self._symbol(other) for other in others]
            if len(others) > 4:
                symbols = ["all the others" if len(alike) == 1 else f"for {len(others)} more"]
            note = ("and likewise ", *listed_parts(symbols)) if others else ()
            self.work.add(self._block(first, note) if first in self._blocks else Line(first, note=note))
        if self._sampled:
            self.work.say("The others are worked in the same way.")

    def _symbol(self, size: Quantity) -> Letter:
        assert size.symbol
        return replace(size.symbol, base="F") if size in self._blocks else size.symbol

    def _block(self, size: Quantity, note: Inline) -> MatrixEquation:
        pair = self._blocks[size]
        shown = replace(matrix_of((self.rows[i] for i in pair), pair), factor=in_front(self.factor))
        return MatrixEquation([self._symbol(size), "=", Matrix(_END_MOMENTS, size.formula), "=", shown], note=note)

    def _show(self) -> None:
        count, symbols = len(self.actions), self.members.symbols
        self.work.say(*worded("The unassembled flexibility matrix $F$ has these along its diagonal, member by member."))
        if count <= LARGEST_SHOWN:
            shown = replace(matrix_of(self.rows, range(count), (symbols, symbols)), factor=in_front(self.factor))
            self.work.add(MatrixEquation([Letter("F"), "=", shown]))
        elif self._sampled:
            self._tabulate()

    def _tabulate(self) -> None:
        steps = range(1 + any(len(row) > 1 for row in self.rows))
        rows: list[list[Inline]] = [
            [str(i + 1), *(row.get(i + k, expr(0)) for k in steps)] for i, row in enumerate(self.rows)
        ]
        head: list[Inline] = [Letter("i"), *letters("F_i,i F_i,i+1")[: len(steps)]]
        caption = worded("The entries of $F${}; it is symmetric, and the rest are zero", self.times_factor())
        self.work.add(Table([head], rows, caption))

    def times_factor(self) -> tuple[Part, ...]:
        front = in_front(self.factor)
        return (", to be multiplied by ", front) if front else ()

    def _free_formulas(self, cause: str) -> dict[int, Expr]:
        return {i: formula for i, action in enumerate(self.actions) if (formula := self._free(action, cause)).value}

    def _free(self, action: Action, cause: str) -> Expr:
        problem, member = self.problem, action.member
        if member and action.name.effect is Effect.AXIAL:
            return (thermal_lengthening if cause == "T" else lack_of_fit)(problem, member)
        if not member or cause != "T" or not action.bending or not problem.curvature(member):
            return expr(0)
        plane = next(plane for plane in bending_planes(problem, member) if plane.moment == action.name.head)
        share = plane.curving(problem, member) / problem.curvature(member) * (-1 if action.node == member.start else 1)
        terms = []
        for load in (load for load in problem.each(Temperature, member.name) if load.curvature):
            alpha, difference = given("α", load.alpha), given("ΔT", load.bottom - load.top)
            turn = alpha * difference * given("L", member.length) / (2 * given("d", load.depth or ONE))
            terms.append(signed(problem, share, turn))
        return add(terms)

    def _free_lines(self, cause: str, formulas: Mapping[int, Expr]) -> Sparse:
        found, repeats = Sparse(), Repeats(self.work, len(formulas), SAMPLE_LINES)
        for i, formula in formulas.items():
            action, words = self.actions[i], CAUSES[cause]
            name, meaning = f"e_{i + 1}_{cause}", f"the deformation along {self.members.base}{i + 1} from {words}"
            end = f" at {action.node}" if action.couple else ""
            lead = f"{_place(action)}{end}, {words}:"
            symbol, dimension = Letter("e", f"{i + 1},{cause}"), ANGLE if action.couple else LENGTH
            with repeats.working(len(found)):
                found[i] = self.work.line(name, formula, dimension, meaning, symbol=symbol, lead=lead)
        if repeats.tabulated:
            self.work.add(packed([Stated(size) for size in list(found.values())[SAMPLE_LINES:]], 4))
        return found
