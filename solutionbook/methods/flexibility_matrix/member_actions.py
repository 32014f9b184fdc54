"""The member actions Q, their flexibilities F, and the deformations that need no force."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from solutionbook.algebra import Value
from solutionbook.mechanics.actions import Action
from solutionbook.methods.shared.equations import MANY, rigidity_factor
from solutionbook.methods.shared.fixed_end_actions import at_end, bending_planes, lack_of_fit, thermal_lengthening
from solutionbook.methods.shared.matrix_algebra import Sparse, cell, in_front, matrix_of, packed, side_by_side
from solutionbook.methods.shared.member_loads import signed
from solutionbook.methods.shared.prose import listed, listed_parts
from solutionbook.methods.shared.released import Released
from solutionbook.problem.dimension import ANGLE, FORCE, LENGTH, MOMENT, RIGIDITY, Dimension
from solutionbook.problem.model import Member, Temperature
from solutionbook.trace import (
    Equation,
    Expr,
    Inline,
    Letter,
    Line,
    MatrixEquation,
    Part,
    Quantity,
    add,
    expr,
    given,
    letter,
    letters,
)
from solutionbook.trace.drawings import Arrow, FreeBodies, Sketch
from solutionbook.trace.naming import describe

LARGEST_SHOWN = 14  # rows of F; a larger one is left to its table


def deformation(action: Action) -> Dimension:
    return ANGLE if action.couple else LENGTH


class MemberActions:
    def __init__(self, released: Released) -> None:
        self.work, self.problem, self.structure = released.work, released.problem, released.structure
        springs = [a for a in self.structure.reactions if a.restraint and a.restraint.spring is not None]
        self.actions = [*(a for member in self.problem.members.values() for a in self._of(member)), *springs]
        self.base = "P" if "Q" in self.problem.symbols else "Q"
        self.symbols = [Letter(self.base, str(i + 1)) for i in range(len(self.actions))]
        self.F: list[Sparse] = [{} for _ in self.actions]  # without `factor`
        self.factor = Value(1)

    def _of(self, member: Member) -> Iterator[Action]:
        """Those along which it deforms."""
        problem, names = self.problem, []
        for plane in bending_planes(problem, member):
            if plane.rigidity or plane.curving(problem, member):
                names += [at_end(plane.moment, member, node) for node in member.nodes]
        names += [at_end("T", member, member.start)]
        if member.EA or problem.elongation(member):
            names += [at_end("N", member, member.start)]
        return (action for name in names if (action := self.structure.named(name)))

    def introduce(self) -> None:
        work, problem = self.work, self.problem
        work.step("Member actions")
        if not self.actions:
            work.say("No member can deform, so there is no member action to number.")
            return
        heads = {action.name.head[0] for action in self.actions if action.member}
        kinds = [
            words
            for head, words in (("M", "the end moments"), ("T", "the torques"), ("N", "the axial forces"))
            if head in heads
        ]
        kinds += ["the springs' reactions"] * any(action.restraint for action in self.actions)
        unstretched = "x" in problem.freedoms and any(
            m.EA is None and not problem.elongation(m) for m in problem.members.values()
        )
        work.say(
            "Number the actions ", Letter(self.base), f" that deform the structure: {listed(kinds)}. ",
            "Tension is positive. " * ("N" in heads),
            "A hinged end has no moment. " * any(member.hinges for member in self.structure.beams),
            "The axial force in a member that does not stretch does no work, and is left out. " * unstretched,
            "So are the moments in a member that does not bend." * any(not m.EI for m in self.structure.beams) if unstretched
            else "The moments in a member that does not bend do no work, and are left out." * any(not m.EI for m in self.structure.beams),
        )  # fmt: skip
        self._draw()
        work.add(
            packed(
                [
                    Equation(q, describe(problem, a.name).symbol)
                    for q, a in zip(self.symbols, self.actions, strict=True)
                ],
                6,
            )
        )

    def _draw(self) -> None:
        problem, numbered = replace(self.problem, loads=()), list(zip(self.actions, self.symbols, strict=True))
        arrows = [
            Arrow(a.node, a.direction, q, a.couple, a.member.name if a.member else None, "unknown") for a, q in numbered
        ]
        springs = [arrow for arrow in arrows if not arrow.member]
        if problem.plane and self.structure.beams and len(problem.members) <= MANY and not springs:
            ends = []
            for (action, _), arrow in zip(numbered, arrows, strict=True):
                pull = replace(arrow, direction=-arrow.direction) if action.bar else arrow
                other = replace(pull, node=action.name.far or "", direction=-pull.direction)
                ends += [pull] if action.couple else [pull, other]
            self.work.figure(FreeBodies(problem, ends), "The member actions, in their positive senses")
            return
        on_member: dict[str, list[Letter]] = {}
        for action, symbol in numbered:
            if action.member:
                on_member.setdefault(action.member.name, []).append(symbol)
        notes: dict[str, Inline] = {
            name: (found[0], ", " if len(found) == 2 else " to ", found[-1]) if found[1:] else found[0]
            for name, found in on_member.items()
        }
        self.work.figure(Sketch(problem, arrows=springs, member_notes=notes), "The actions of each member")

    def write_flexibilities(self) -> None:
        work = self.work
        sizes = {i: formula for i in range(len(self.actions)) if (formula := self._flexibility(i))}
        if not sizes:
            return
        work.step("Member flexibilities")
        work.say(*self._rules())
        shared = rigidity_factor([formula.value for formula in sizes.values()])
        bending = all(self.actions[i].name.head[0] == "M" and self.actions[i].member for i in sizes)
        self.factor = shared * Fraction(1, 6) if bending and shared != 1 else shared
        named: dict[tuple[object, str], Quantity] = {}
        for i, formula in sizes.items():
            action = self.actions[i]
            if (key := (action.member or action.node, action.name.head)) not in named:
                named[key] = self._define(action, formula, resolve=shared == 1)
            self._enter(i, named[key])
        self._list(list(named.values()))
        self._show()

    def _flexibility(self, index: int) -> Expr | None:
        action = self.actions[index]
        if not (member := action.member):
            assert action.restraint and action.restraint.spring
            return 1 / given("k", action.restraint.spring)
        head, length = action.name.head, given("L", member.length, LENGTH)
        if head[0] == "M":
            rigidity = member.EIy if head == "My" else member.EIz
            return None if rigidity is None else length / (6 * given(Letter("EI", head[1:]), rigidity, RIGIDITY))
        size, symbol = (member.GJ, "GJ") if head == "T" else (member.EA, "EA")
        return None if size is None else length / given(symbol, size)

    def _define(self, action: Action, formula: Expr, resolve: bool) -> Quantity:
        head, place = action.name.head, action.member.name if action.member else action.node
        what = {"M": "bending", "T": "twisting", "N": "axial"}[head[0]] if action.member else "spring"
        meaning = f"the {what} flexibility {'of' if action.member else 'at'} {place}" + ", L/6EI" * (what == "bending")
        alone = (
            len({a.name.head for a in self.actions if a.member is action.member and (a.member or a.node == place)}) == 1
        )
        dimension = deformation(action) / (MOMENT if action.couple else FORCE)
        symbol = Letter("c", place, "" if alone else head)
        return self.work.define(f"c{head}_{place}", formula, dimension, meaning, symbol=symbol, resolve=resolve)

    def _enter(self, index: int, size: Quantity) -> None:
        action, bare = self.actions[index], 1 / self.factor
        if not (action.member and action.name.head[0] == "M"):
            self.F[index][index] = size if self.factor == 1 else size.scaled(bare)
            return
        unit = size if self.factor == 1 else cell(size * Quantity(bare))
        self.F[index][index] = cell(2 * unit)
        if (
            index
            and (before := self.actions[index - 1]).member is action.member
            and before.name.head == action.name.head
        ):
            self.F[index][index] = self.F[index - 1][index - 1]
            self.F[index][index - 1] = self.F[index - 1][index] = cell(-unit)

    def _rules(self) -> list[Part]:
        L, EI, EA, GJ, k, c = letters("L EI EA GJ k c")
        heads = {a.name.head[0] if a.member else "spring" for i, a in enumerate(self.actions) if self._flexibility(i)}
        parts: list[Part] = ["A member's flexibility gives its deformations from its actions. "]
        if "M" in heads:
            parts += [
                "An end moment turns its own end by ",
                2 * c,
                " and the other by ",
                -c,
                ", measured from the chord, ",
            ]
            parts += ["where ", Equation(c, L / (6 * EI)), ". "]
        for head, words, formula in (
            ("N", "an axial force", L / EA),
            ("T", "a torque", L / GJ),
            ("spring", "a spring", 1 / k),
        ):
            parts += [f"For {words} the flexibility is ", Equation(c, formula), ". "] * (head in heads)
        return parts

    def _list(self, sizes: Sequence[Quantity]) -> None:
        """Those that are worked from the same numbers share a line."""
        alike: dict[tuple[object, ...], list[Quantity]] = {}
        for size in sizes:
            leaves = size.formula.leaves() if size.formula else ()
            alike.setdefault(tuple((leaf.symbol, leaf.value) for leaf in leaves), []).append(size)
        for first, *others in alike.values():
            for other in others:
                other.rounding = first.rounding
            symbols = [other.symbol or "" for other in others]
            named = (
                listed_parts(symbols)
                if len(others) < 5
                else (symbols[0], ", …, ", symbols[-1])
                if len(alike) > 1
                else ("all the others",)
            )
            self.work.add(Line(first, note=("and likewise ", *named) if others else ()))

    def _show(self) -> None:
        count = len(self.actions)
        self.work.say(
            "The unassembled flexibility matrix ", Letter("F"), " has these on its diagonal, member by member."
        )
        if count <= LARGEST_SHOWN:
            shown = replace(matrix_of(self.F, range(count), (self.symbols, self.symbols)), factor=in_front(self.factor))
            self.work.add(MatrixEquation([Letter("F"), "=", shown]))
            return
        coupled = any(len(row) > 1 for row in self.F)
        rows: list[list[Inline]] = [
            [str(i + 1), row.get(i, expr(0)), *([row.get(i + 1, expr(0))] * coupled)] for i, row in enumerate(self.F)
        ]
        head: list[Inline] = [Letter("i"), letter("F_i,i"), *([letter("F_i,i+1")] * coupled)]
        times: tuple[Part, ...] = (
            () if self.factor == 1 else (", each to be multiplied by ", in_front(self.factor) or "")
        )
        self.work.add(
            side_by_side(
                head, rows, ("The entries of ", Letter("F"), *times, "; it is symmetric, and the rest are zero")
            )
        )

    def free_deformations(self) -> dict[str, Sparse]:
        """By cause: `T` for temperature and `M` for lack of fit."""
        formulas = {
            cause: {i: formula for i, action in enumerate(self.actions) if (formula := self._free(action, cause)).value}
            for cause in "TM"
        }
        if any(formulas.values()):
            self.work.say(
                "Temperature and lack of fit "
                if all(formulas.values())
                else "Temperature "
                if formulas["T"]
                else "Lack of fit ",
                "would change the members even if they were free. Along their actions these deformations are:",
            )
        return {
            cause: {i: self._free_line(i, cause, f) for i, f in found.items()}
            for cause, found in formulas.items()
            if found
        }

    def _free(self, action: Action, cause: str) -> Expr:
        problem, member = self.problem, action.member
        if member and action.name.head == "N":
            return (thermal_lengthening if cause == "T" else lack_of_fit)(problem, member)
        plane = (
            next((p for p in bending_planes(problem, member) if p.moment == action.name.head), None) if member else None
        )
        if cause != "T" or not member or not plane or not (curving := plane.curving(problem, member)):
            return expr(0)
        share = curving / problem.curvature(member) * (-1 if action.node == member.start else 1)
        return add(
            signed(
                problem,
                share,
                given("α", load.alpha)
                * given("ΔT", load.bottom - load.top)
                * given("L", member.length)
                / (2 * given("d", load.depth)),
            )
            for load in problem.each(Temperature, member.name)
            if load.depth and load.curvature
        )

    def _free_line(self, index: int, cause: str, formula: Expr) -> Quantity:
        action, words = self.actions[index], "temperature" if cause == "T" else "lack of fit"
        meaning, symbol = (
            f"the deformation along {self.base}{index + 1} from {words}",
            Letter("e", f"{index + 1},{cause}"),
        )
        assert action.member
        lead = f"{action.member.name_from(action.node)}, {words}:"
        return self.work.line(f"e_{index + 1}_{cause}", formula, deformation(action), meaning, symbol=symbol, lead=lead)
