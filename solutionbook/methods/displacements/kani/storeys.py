"""Storey moments and displacement factors. A joint that can move up and down counts as a storey on its side."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from solutionbook.algebra import ONE, Value
from solutionbook.mechanics.skeleton import End, ends_of
from solutionbook.methods.displacements.kani.derivations import derive_displacement_factors
from solutionbook.methods.shared.fixed_ends.member_loads import signed
from solutionbook.methods.shared.iteration.joint_stiffness import Joints
from solutionbook.methods.shared.joints.choices import SWAY_IGNORED
from solutionbook.methods.shared.joints.holding_forces import HeldState, Props
from solutionbook.methods.shared.joints.sway import DrawnSway
from solutionbook.methods.shared.writing.prose import abridged, plural, with_unit, worded
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.dimension import FORCE, LENGTH, MOMENT
from solutionbook.problem.model import Detail, Member
from solutionbook.trace import (
    Equation,
    Expr,
    Inline,
    Letter,
    Line,
    Quantity,
    Sigma,
    Table,
    add,
    derived,
    expr,
    given,
    letter,
    letters,
)
from solutionbook.trace.usual_slips import UsualSlip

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
        self.horizontal = bool(drawn.sway.direction.x)
        self.title = f"{'storey' if self.horizontal else 'sway'} {self.number}"
        self.reference = max(self.columns, key=lambda member: self.problem.number(member.length))
        self.height = given(Letter("h", "r"), self.reference.length, LENGTH)
        chord = drawn.chords[self.reference.name].value
        # Whether the columns are alike in length and in their ends, so that no correction is needed.
        self.uniform = all(drawn.chords[m.name].value == chord and not joints.is_propped(m) for m in self.columns)
        self.ratios: dict[Member, Expr] = dict.fromkeys(self.columns, expr(1))
        self.factors: dict[Member, Quantity] = {}

    def write(self, props: Props, held: HeldState) -> None:
        self._storey_moment(props, held)
        if not self.uniform:
            self.ratios = {column: self._ratio(column) for column in self.columns}
        whole = self._sway_stiffness()
        for first, *others in self.alike():
            self.factors |= {column: self._factor(column, whole) for column in (first, *others)}
            note = f"and likewise for {abridged(column.label for column in others)}" if others else ""
            self.work.add(Line(self.factors[first], note=note))
        with self.work.from_detail(Detail.FULL):
            symbol = Letter("Σν" if self.uniform else "ΣmCν")
            self.work.add(Line(derived(self._weighted_factors(), symbol), "Check:", in_letters=False))

    def alike(self) -> list[list[Member]]:
        """The columns, grouped by their displacement factors."""
        groups: dict[tuple[Value, Value], list[Member]] = {}
        for column in self.columns:
            stiffness = self.joints.stiffness[column.start, column.end]
            groups.setdefault((stiffness.value, self.ratios[column].value), []).append(column)
        return list(groups.values())

    def _sway_stiffness(self) -> Quantity:
        terms: list[Expr] = []
        for column in self.columns:
            stiffness = self.joints.stiffness[column.start, column.end]
            if self.uniform:
                terms.append(stiffness)
            else:
                terms.append(self.pin_factor(column) * self.ratios[column] ** 2 * stiffness)
        symbol = Letter("ΣK" if self.uniform else "ΣmC²K")
        meaning = f"the stiffness of {self.title} against sway"
        return self.work.line(f"sum_K_s{self.number}", add(terms), meaning=meaning, symbol=symbol, in_letters=False)

    def _factor(self, column: Member, whole: Quantity) -> Quantity:
        formula = Fraction(-3, 2) * (self.ratios[column] * self.joints.stiffness[column.start, column.end] / whole)
        meaning, symbol = f"the displacement factor of {column.name} in {self.title}", Letter("ν", column.name)
        name = f"nu_s{self.number}_{column.name}"
        return self.work.define(name, formula, meaning=meaning, symbol=symbol, resolve=True)

    def pin_factor(self, column: Member) -> Fraction:
        """Kani's m."""
        return PINNED if self.joints.is_propped(column) else Fraction(1)

    def adds_up(self) -> bool:
        return self._weighted_factors().value == Fraction(-3, 2)

    def _weighted_factors(self) -> Expr:
        return add(self.pin_factor(column) * self.ratios[column] * self.factors[column] for column in self.columns)

    def size(self, contribution: Quantity) -> Expr:
        """The sway, from the reference column's displacement contribution."""
        member = self.reference
        assert member.EI
        stiffness = (3 if self.joints.is_propped(member) else 6) * given("EI", member.EI)
        bent = contribution * given("h", member.length, LENGTH) ** 2 / stiffness
        return signed(self.problem, -self.drawn.chords[member.name].value * member.length, bent)

    def _storey_moment(self, props: Props, held: HeldState) -> None:
        work, drawn = self.work, self.drawn
        meaning, symbol = f"the shear in {self.title} while the joints are held", Letter("Q", drawn.symbol.sub)
        self.shear = props.force(drawn, held, f"Q_{self.number}", symbol, meaning, against=True)
        sign = drawn.chords[self.reference.name].value * self.reference.length
        formula, symbol = signed(self.problem, sign, self.shear * self.height / 3), Letter("M", f"r{drawn.symbol.sub}")
        work.state("The storey moment, and the displacement factors:")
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
    work = joints.work
    storeys = [Storey(joints, sway) for sway in drawn]
    noun = "Storey" if all(storey.horizontal for storey in storeys) else "Sway"
    work.step(f"{noun} {plural('moment', len(storeys))} and displacement factors")
    props = Props(work, drawn)
    acting = {end: moment for end, moment in starts.items() if moment.value}
    held = HeldState("F", "F", "while the joints are held", acting, work.problem.loads)
    _explain_moments(joints, storeys, held)
    with work.from_detail(Detail.NORMAL):
        _explain_factors(joints, storeys)
    with work.from_detail(Detail.FULL):
        derive_displacement_factors(work)
    tabulated = Repeats(work, len(storeys), most=WRITTEN_OUT).tabulated
    sorts_shown = set()
    for storey in storeys:
        sort = storey.uniform, storey.horizontal
        with work.silently(tabulated and sort in sorts_shown and storey is not storeys[-1]):
            if len(storeys) > 1:
                work.heading(storey.title.capitalize())
                props.rows.end_row()
            storey.write(props, held)
        sorts_shown.add(sort)
    if tabulated:
        _tabulate(joints, storeys)
    if work.problem.kind == "frame":
        work.claim(UsualSlip(SWAY_IGNORED, {factor: expr(0) for each in storeys for factor in each.factors.values()}))
    return storeys


def _column_noun(storeys: Sequence[Storey]) -> str:
    return "column" if all(storey.horizontal for storey in storeys) else "member"


def _explain_moments(joints: Joints, storeys: Sequence[Storey], held: HeldState) -> None:
    work, column = joints.work, _column_noun(storeys)
    shear, height = letters("Q h_r")
    moment = shear * height / 3
    if all(storey.horizontal for storey in storeys):
        words = "With every joint held, the storey shear $Q$ keeps all above the storey from moving to the right."
        sign = ""
        if work.problem.sense > 0:
            moment = -moment
            sign = " The minus is there because a sway to the right turns the columns clockwise."
    else:
        work.say(
            "A joint that can move up and down is treated like a storey, with the members that hold it as columns."
        )
        words = "With every joint held, the shear $Q$ is the force that keeps the part from moving along the sway."
        sign = " It takes the sign of the turn that the sway gives to that member."
    loaded = {load.holder for load in held.loads} | {work.problem.between(*end).name for end in held.moments}
    if any(name in loaded for storey in storeys for name in storey.drawn.chords):
        words += (
            f" It takes in the fixed-end shear $V^F$ of each {column}, positive when it turns the {column} clockwise."
        )
    words += f" The storey moment is {{}}, where $h_r$ is the length of the longest {column}.{sign}"
    work.say(*worded(words, Equation(letter("M_r"), moment)))


def _explain_factors(joints: Joints, storeys: Sequence[Storey]) -> None:
    work, column = joints.work, _column_noun(storeys)
    height, nu, ratio, stiffness, m = letters("h_r ν C K m")
    opening = worded(f"The {column}s share it by their displacement factors $ν$. ")
    if all(storey.uniform for storey in storeys):
        work.say(*opening, "They are alike in length and in their ends, so only their stiffnesses count.")
        return
    corrected = worded("Each is corrected by the ratio {}. ", Equation(ratio, height / Letter("h")))
    if any(joints.is_propped(member) for storey in storeys for member in storey.columns):
        words = f"A {column} with a pinned end acts like a fixed one 1.5 times as long, and has {{}}; otherwise {{}}."
        work.say(*opening, *corrected, *worded(words, Equation(m, expr(PINNED)), Equation(m, expr(1))))
    else:
        work.say(*opening, *corrected, f"No {column} is pinned, so ", Equation(m, expr(1)), ".")
    work.add(Equation(nu, Fraction(-3, 2) * (ratio * stiffness / Sigma(m * ratio**2 * stiffness)), in_letters=True))


def _tabulate(joints: Joints, storeys: Sequence[Storey]) -> None:
    rows: list[list[Inline]] = []
    rules = []
    for storey in storeys:
        rules.append(len(rows))
        opening: list[Inline] = [str(storey.number), storey.shear, storey.height, storey.moment]
        for alike in storey.alike():
            column = alike[0]
            names = abridged((member.label for member in alike), 4)
            ratio = ONE if storey.uniform else storey.ratios[column]
            rows.append([*opening, names, joints.stiffness[column.start, column.end], ratio, storey.factors[column]])
            opening = ["" for _ in opening]
    sized = zip(letters("Q h_r M_r"), (FORCE, LENGTH, MOMENT), strict=True)
    head = ["sway", *(with_unit(joints.problem, *each) for each in sized), "members", *letters("K C ν")]
    joints.work.add(Table([head], rows, "Storey moments and displacement factors", rules=tuple(rules[1:])))
