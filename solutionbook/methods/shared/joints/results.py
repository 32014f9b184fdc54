"""Solving for the joints' unknowns, and what follows: the springs' reactions and the displacements asked for."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from solutionbook.algebra import ONE, Value
from solutionbook.algebra.value import Known
from solutionbook.mechanics.skeleton import End, ends_of
from solutionbook.mechanics.sway import Sway
from solutionbook.methods.shared.fixed_ends.member_loads import signed
from solutionbook.methods.shared.iteration.table_scale import TableScale
from solutionbook.methods.shared.joints.choices import expect_sway_ignored
from solutionbook.methods.shared.joints.unknowns import Freedom, JointUnknowns
from solutionbook.methods.shared.writing.equations import Unknown, rigidity_factor, solve_equations, without_factor
from solutionbook.methods.shared.writing.matrix_algebra import packed
from solutionbook.methods.shared.writing.prose import listed_parts, with_unit
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.dimension import ANGLE, FORCE, LENGTH, MOMENT, RIGIDITY, Dimension
from solutionbook.problem.model import Member
from solutionbook.problem.quantities import Name, Role, end_name
from solutionbook.trace import Expr, Inline, Letter, Quantity, Stated, Table, Worksheet, add, given

IN_A_SENTENCE = 4


def common_rigidity(matrix: Sequence[Sequence[Quantity]]) -> Value:
    """EI or EA, if it is a factor of every coefficient; otherwise one."""
    factor = rigidity_factor([entry.value for row in matrix for entry in row if entry.value])
    known = [Value.letter(name) for name in factor.letters if isinstance(name, Known)]
    return factor if factor in (*known, *(Value.letter("E") * Value.letter(name) for name in "IA")) else ONE


def solve_for_displacements(
    work: Worksheet, matrix: Sequence[Sequence[Quantity]], right: Sequence[Quantity], wanted: Sequence[Unknown]
) -> list[Quantity]:
    """As a person does it: for EIθ and EIΔ, so that EI need not be carried through the elimination."""
    factor = common_rigidity(matrix)
    turning = [i for i, unknown in enumerate(wanted) if unknown.dimension == ANGLE]
    if factor == ONE or len(wanted) == 1:
        found = solve_equations(work, matrix, right, wanted)
        expect_sway_ignored(work, matrix, right, found, turning)
        return found
    axial = any(name == "A" or (isinstance(name, Known) and name.label == "EA") for name in factor.letters)
    label, dimension = ("EA", FORCE) if axial else ("EI", RIGIDITY)
    products = [_times_rigidity(unknown, label, dimension) for unknown in wanted]
    symbols = [one.symbol for one in products]
    named = listed_parts(symbols) if len(symbols) < 6 else (symbols[0], ", ", symbols[1], " and so on")
    work.say(Letter(label), " is a factor of every coefficient, so solve for ", *named, ".")
    rows = [[without_factor([entry], factor)[0] if entry.value else entry for entry in row] for row in matrix]
    solved = solve_equations(work, rows, right, products)
    expect_sway_ignored(work, rows, right, solved, turning)
    found = []
    for unknown, product in zip(wanted, solved, strict=True):
        found.append(unknown.define(work, product / given(label, factor, dimension)))
        found[-1].rounding = product.rounding
    stated: list[Inline] = [Stated(quantity) for quantity in found]
    if len(found) <= IN_A_SENTENCE:
        work.state("So ", *listed_parts(stated), ".")
    elif not Repeats(work, len(found)).tabulated:
        work.add(packed(stated, 3, "The displacements"))
    return found


def _times_rigidity(unknown: Unknown, rigidity: str, dimension: Dimension) -> Unknown:
    """EIθ for θ."""
    space = " " if unknown.symbol.base.isascii() else ""  # or `EID` would read as one word
    return Unknown(
        f"{rigidity}_{unknown.name}",
        replace(unknown.symbol, base=rigidity + space + unknown.symbol.base),
        dimension * replace(unknown.dimension, angle=0),
        f"{rigidity} times {unknown.meaning}",
    )


def spring_reactions(work: Worksheet, unknowns: JointUnknowns, found: Mapping[Freedom, Quantity]) -> None:
    if unknowns.springs:
        work.say(*unknowns.spring_words())
    for spring in unknowns.springs:
        work.line(spring.quantity, unknowns.spring_reaction(spring, found.items()))


def tabulate_end_moments(work: Worksheet, members: list[Member]) -> None:
    """An end beyond an axis of symmetry has no moment yet."""
    moments = {member: [work.values.get(str(Name("M", *end))) for end in ends_of(member)] for member in members}
    every = [moment for pair in moments.values() for moment in pair if moment and moment.value]
    if not any(moment.value.letters or moment.rounding.decimals is not None for moment in every):
        # One number of decimals, or the smallest moment would call for nine figures in every coefficient.
        rounding = TableScale(work.problem, [moment.value for moment in every], 1, iterated=False).rounding
        for moment in every:
            moment.rounding = rounding
    cells: list[list[Inline]] = [[member.label, *(one or "" for one in pair)] for member, pair in moments.items()]
    caption = with_unit(work.problem, "End moments, each worked in the same way", MOMENT)
    work.add(Table([["member", "first end", "second end"]], cells, caption))


class Displacements:
    def __init__(
        self,
        work: Worksheet,
        unknowns: JointUnknowns,
        found: Mapping[Freedom, Quantity],
        fixed: Mapping[End, Quantity],
        chords: Mapping[str, Expr],
    ) -> None:
        """`chords` are the members' rotations ψ, but for any part that the fixed-end moments already hold."""
        self.work, self.unknowns, self.found, self.fixed, self.chords = work, unknowns, found, fixed, chords
        self.problem, self.skeleton = work.problem, unknowns.skeleton

    def write(self) -> None:
        """Those of overhangs or from axial strain, and the largest deflection, are left to the closing steps."""
        work = self.work
        asked = [name for name in self.problem.find if str(name) not in work.values and self._within(name)]
        if asked:
            work.step("Displacements asked for")
        if any(self._end(name) in self.unknowns.released for name in asked):
            work.say(
                "A rotation that was left out follows from its member's end moments: solve the member's two "
                "slope-deflection equations for it."
            )
        if any(not name.couple and self._imposed(name).value for name in asked):
            work.say(Letter("δ", "0"), " is the joint's known movement, from the supports and any changes of length.")
        for name in asked:
            own_unknown = self._end(name) is not None and self._end(name) not in self.unknowns.released
            work.line(name, self._formula(name), in_letters=not own_unknown)
        for freedom in self.found:
            if str(name := freedom.lead) not in work.values:
                work.define(name, self._translation(name) if isinstance(freedom, Sway) else self.found[freedom])

    def _formula(self, name: Name) -> Expr:
        return self._rotation(name) if name.couple else self._translation(name)

    def _within(self, name: Name) -> bool:
        """Whether the joints' unknowns give this result."""
        if name.role is not Role.DISPLACEMENT:
            return False
        if name.node not in self.skeleton.members_at or name.far in self.skeleton.roots:
            return False
        if name.couple:
            return self._end(name) is not None
        return name.axis == "y" or all(member.EA is None for member in self.skeleton.members)

    def _end(self, name: Name) -> End | None:
        """An end that turns by this much."""
        if not name.couple or name.node is None:
            return None
        return (name.node, name.far) if name.far else next(iter(self.skeleton.rigid_ends(name.node)), None)

    def _imposed(self, name: Name) -> Quantity:
        return given("δ_0", getattr(self.unknowns.sways.imposed.move(name.node or ""), name.axis), LENGTH)

    def _translation(self, name: Name) -> Expr:
        node, axis = name.node or "", name.axis
        imposed = self._imposed(name)
        swayed = [
            signed(self.problem, getattr(mode.move(node), axis), self.found[mode]) for mode in self.unknowns.modes
        ]
        return add([*swayed, imposed if imposed.value else 0])

    def _rotation(self, name: Name) -> Expr:
        end = self._end(name)
        assert end
        if end in self.unknowns.turn_of:
            return self.found[self.unknowns.turn_of[end]]
        if end not in self.unknowns.released:
            return given(Letter("θ", end[0]), self.skeleton.imposed_rotation(end), ANGLE)
        member = self.problem.between(*end)
        length, rigidity = given("L", member.length, LENGTH), self.unknowns.rigidity(member)
        near = self.work.values[str(Name("M", *end))] - self.fixed[end]
        if end in self.skeleton.across:
            return length * near / (self.skeleton.stiffness_across(end) * rigidity)
        far = self.work.values[str(Name("M", *end[::-1]))] - self.fixed[end[::-1]]
        bent = length * (2 * near - far) / (6 * rigidity)
        chord = self.chords.get(member.name)
        if chord is None:
            return bent
        label = end_name(*end)
        meaning = f"the chord rotation of {label}"
        return bent + self.work.line(
            f"chord_{label}", chord, ANGLE, meaning, symbol=Letter("ψ", label), in_letters=False
        )
