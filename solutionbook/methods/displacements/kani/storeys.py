"""Storey moments and displacement factors. A joint that can move up and down counts as a storey on its side."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from solutionbook.algebra import ONE, Value, total
from solutionbook.mechanics.skeleton import End, ends_of
from solutionbook.methods.shared.fixed_ends.member_loads import signed
from solutionbook.methods.shared.iteration.joint_stiffness import Joints
from solutionbook.methods.shared.joints.sway import DrawnSway
from solutionbook.methods.shared.writing.matrix_algebra import round_alike
from solutionbook.methods.shared.writing.prose import abridged, plural, with_unit
from solutionbook.problem.dimension import FORCE, LENGTH, MOMENT
from solutionbook.problem.model import Member
from solutionbook.trace import (
    Equation,
    Expr,
    Inline,
    Letter,
    Line,
    Part,
    Quantity,
    Sigma,
    Table,
    add,
    expr,
    given,
    letter,
    letters,
)

WRITTEN_OUT = 2  # storeys; past this, one of each sort is worked in full
PINNED = Fraction(3, 4)  # m, for a column with a pinned end


def columns_of(joints: Joints, drawn: DrawnSway) -> list[Member]:
    """Those that resist the sway."""
    return [member for member in drawn.sway.turned if not all(end in joints.released for end in ends_of(member))]


class Storey:
    moment: Quantity

    def __init__(self, joints: Joints, drawn: DrawnSway) -> None:
        self.joints, self.drawn, self.work, self.problem = joints, drawn, joints.work, joints.problem
        self.number, self.columns = drawn.number, columns_of(joints, drawn)
        self.level = bool(drawn.sway.direction.x)
        self.title = f"{'storey' if self.level else 'sway'} {self.number}"
        self.reference = max(self.columns, key=lambda member: self.problem.number(member.length))
        self.height = given(Letter("h", "r"), self.reference.length, LENGTH)
        chord = drawn.chords[self.reference.name].value
        self.plain = all(drawn.chords[m.name].value == chord and not joints.is_propped(m) for m in self.columns)
        self.ratios: dict[Member, Expr] = dict.fromkeys(self.columns, expr(1))
        self.factors: dict[Member, Quantity] = {}

    def write(self, starts: Mapping[End, Quantity]) -> None:
        self._storey_moment(starts)
        if not self.plain:
            self.ratios = {column: self._ratio(column) for column in self.columns}
        work, stiffness = self.work, {m: self.joints.stiffness[m.start, m.end] for m in self.columns}
        terms = add(self.share(m) * self.ratios[m] ** (1 if self.plain else 2) * stiffness[m] for m in self.columns)
        symbol, meaning = Letter("ΣK" if self.plain else "ΣmC²K"), f"the stiffness of {self.title} against sway"
        whole = work.line(f"sum_K_s{self.number}", terms, meaning=meaning, symbol=symbol, in_letters=False)
        for first, *others in self.alike():
            self.factors |= {column: self._factor(column, whole) for column in (first, *others)}
            note = f"and likewise for {abridged(column.name for column in others)}" if others else ""
            work.add(Line(self.factors[first], note=note))
        round_alike(self.factors.values())

    def alike(self) -> list[list[Member]]:
        groups: dict[tuple[Value, Value], list[Member]] = {}
        for column in self.columns:
            stiffness = self.joints.stiffness[column.start, column.end]
            groups.setdefault((stiffness.value, self.ratios[column].value), []).append(column)
        return list(groups.values())

    def _factor(self, column: Member, whole: Quantity) -> Quantity:
        formula = Fraction(-3, 2) * (self.ratios[column] * self.joints.stiffness[column.start, column.end] / whole)
        meaning, symbol = f"the displacement factor of {column.name} in {self.title}", Letter("ν", column.name)
        name = f"nu_s{self.number}_{column.name}"
        return self.work.define(name, formula, meaning=meaning, symbol=symbol, resolve=True)

    def share(self, column: Member) -> Fraction:
        return PINNED if self.joints.is_propped(column) else Fraction(1)

    def adds_up(self) -> bool:
        weighted = (self.ratios[m].value * self.factors[m].value * self.share(m) for m in self.columns)
        return total(weighted) == Fraction(-3, 2)

    def size(self, contribution: Quantity) -> Expr:
        """The sway, from the reference column's displacement contribution."""
        member = self.reference
        assert member.EI
        stiffness = (3 if self.joints.is_propped(member) else 6) * given("EI", member.EI)
        bent = contribution * given("h", member.length, LENGTH) ** 2 / stiffness
        return signed(self.problem, -self.drawn.chords[member.name].value * member.length, bent)

    def _storey_moment(self, starts: Mapping[End, Quantity]) -> None:
        work, drawn = self.work, self.drawn
        force = drawn.work_of(self.problem.loads) + drawn.moment_work(starts)
        meaning, symbol = f"the shear in {self.title} while the joints are held", Letter("Q", drawn.symbol.sub)
        note = "" if force.value else "so the storey moment is zero"
        self.shear = work.line(f"Q_{self.number}", force, FORCE, meaning, symbol=symbol, in_letters=False, note=note)
        sign = drawn.chords[self.reference.name].value * self.reference.length
        formula, symbol = signed(self.problem, sign, self.shear * self.height / 3), Letter("M", f"r{drawn.symbol.sub}")
        with work.silently(not self.shear.value):
            self.moment = work.line(f"Mr_{self.number}", formula, MOMENT, f"the moment of {self.title}", symbol=symbol)

    def _ratio(self, column: Member) -> Quantity:
        height: Expr = given("h", column.length, LENGTH)
        if self.joints.is_propped(column):
            height = given(None, Fraction(3, 2)) * height
        turn = self.drawn.chords[column.name].value / self.drawn.chords[self.reference.name].value
        formula = signed(self.problem, turn * column.length / self.reference.length, self.height / height)
        note = "(it turns the other way)" if self.problem.number(turn) < 0 else ""
        name, meaning = f"C_s{self.number}_{column.name}", f"the height ratio of {column.name} in {self.title}"
        return self.work.line(
            name, formula, meaning=meaning, symbol=Letter("C", column.name), general=formula, note=note
        )


def write_storeys(joints: Joints, drawn: Sequence[DrawnSway], starts: Mapping[End, Quantity]) -> list[Storey]:
    work, storeys = joints.work, [Storey(joints, one) for one in drawn]
    level = all(storey.level for storey in storeys)
    work.step(("Storey" if level else "Sway") + f" {plural('moment', len(storeys))} and displacement factors")
    _explain(joints, storeys, starts)
    shown = set()
    for storey in storeys:
        with work.silently(len(storeys) > WRITTEN_OUT and (storey.plain, storey.level) in shown):
            if len(storeys) > 1:
                work.heading(storey.title.capitalize())
            storey.write(starts)
        shown.add((storey.plain, storey.level))
    if len(storeys) > WRITTEN_OUT:
        _tabulate(joints, storeys)
    return storeys


def _explain(joints: Joints, storeys: Sequence[Storey], starts: Mapping[End, Quantity]) -> None:
    work, (shear, height, nu, ratio, stiffness, m) = joints.work, letters("Q h_r ν C K m")
    level = all(storey.level for storey in storeys)
    column = "column" if level else "member"
    force = "the horizontal load above the storey, positive to the right" if level else "the load along the sway"
    loaded = any(starts[end].value for s in storeys for member in s.drawn.sway.turned for end in ends_of(member))
    more = (
        f" A {column} with fixed-end moments adds their sum over its length, and a load between its ends counts by the "
        "share that a simple span passes to the moving end."
    )
    if not level:
        work.say(
            "A joint that can move up and down is treated like a storey, with the members that hold it as columns."
        )
    against = level and work.problem.sense > 0
    sign = ". The minus is there because a sway to the right turns the columns clockwise." if against else "."
    sign = sign if level else ". It takes the sign of the turn that the sway gives to that member."
    moment = -(shear * height / 3) if against else shear * height / 3
    work.say(
        *("The shear ", shear, f" is {force}.{more * loaded} The storey moment is ", Equation(letter("M_r"), moment)),
        *(", where ", height, f" is the length of the longest {column}{sign}"),
    )
    sharing = f"The {column}s share it by their displacement factors ", nu
    if all(storey.plain for storey in storeys):
        work.say(*sharing, ". They are alike in length and in their ends, so only their stiffnesses count.")
        return
    pinned = any(joints.is_propped(member) for storey in storeys for member in storey.columns)
    ends: list[Part] = [f"No {column} is pinned, so "]
    if pinned:
        ends = [f"A {column} with a pinned end acts like a fixed one 1.5 times as long, and has "]
        ends += [Equation(m, expr(PINNED)), "; otherwise "]
    corrected = ". Each is corrected by the ratio "
    work.say(*sharing, corrected, Equation(ratio, height / Letter("h")), ". ", *ends, Equation(m, expr(1)), ".")
    work.add(Equation(nu, Fraction(-3, 2) * (ratio * stiffness / Sigma(m * ratio**2 * stiffness)), in_letters=True))


def _tabulate(joints: Joints, storeys: Sequence[Storey]) -> None:
    problem, rows, rules = joints.problem, list[list[Inline]](), []
    for storey in storeys:
        rules.append(len(rows))
        for column, *others in storey.alike():
            first: list[Inline] = [str(storey.number), storey.shear, storey.height, storey.moment]
            ratio = storey.ratios[column] if not storey.plain else ONE
            names = abridged((member.name for member in (column, *others)), 4)
            own: list[Inline] = [names, joints.stiffness[column.start, column.end], ratio, storey.factors[column]]
            rows.append([*(first if len(rows) == rules[-1] else [""] * 4), *own])
    sized = zip(letters("Q h_r M_r"), (FORCE, LENGTH, MOMENT), strict=True)
    head = ["sway", *(with_unit(problem, *each) for each in sized), "members", *letters("K C ν")]
    joints.work.add(Table([head], rows, "Storey moments and displacement factors", rules=tuple(rules[1:])))
