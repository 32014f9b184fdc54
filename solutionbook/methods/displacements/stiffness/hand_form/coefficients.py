"""Unit displacements: the end moments that each needs, and the stiffness coefficients that those add up to."""

from collections.abc import Mapping
from dataclasses import replace

from solutionbook.mechanics.skeleton import End, ends_of
from solutionbook.mechanics.sway import Sway, Translation
from solutionbook.methods.displacements.stiffness.hand_form.unknowns import arrow_along, unknown_letter
from solutionbook.methods.shared.fixed_ends.member_loads import signed
from solutionbook.methods.shared.joints.derivations import derive_member_stiffness
from solutionbook.methods.shared.joints.displaced import cropped, displaced_sketch
from solutionbook.methods.shared.joints.sway import DrawnSway
from solutionbook.methods.shared.joints.unknowns import Freedom, JointUnknowns, Turn
from solutionbook.methods.shared.writing.matrix_algebra import indices
from solutionbook.methods.shared.writing.prose import abridged, agreeing, listed_parts
from solutionbook.methods.shared.writing.repeats import MANY
from solutionbook.problem.dimension import ANGLE, FORCE, LENGTH, MOMENT
from solutionbook.problem.model import Detail, Member
from solutionbook.trace import (
    Equation,
    Expr,
    Letter,
    Line,
    Numbers,
    Part,
    Quantity,
    Worksheet,
    add,
    derived,
    expr,
    letters,
)

ARROWS = 4  # with more unknowns than this, a unit displacement is drawn without its holding actions


def _coefficient_letter(i: int, j: int) -> Letter:
    return Letter("S", indices(i, j))


class Coefficients:
    def __init__(self, work: Worksheet, unknowns: JointUnknowns, drawn: Mapping[Sway, DrawnSway]) -> None:
        self.work, self.unknowns, self.drawn = work, unknowns, drawn
        self.problem, self.freedoms = work.problem, unknowns.freedoms
        self.moved_by = {member: self._moving(member) for member in unknowns.skeleton.members}
        self.sample = [group[0] for group in (unknowns.turns, unknowns.modes) if group]

    def write(self) -> list[list[Quantity]]:
        """Column by column. Reciprocity gives what lies above the diagonal."""
        work, count, zero = self.work, len(self.freedoms), derived(0)
        work.step("Stiffness coefficients")
        derive_member_stiffness(work, bool(self.unknowns.released), swaying=bool(self.unknowns.modes))
        self._explain()
        matrix = [[zero] * count for _ in range(count)]
        for j, moved in enumerate(self.freedoms):
            column = {i: self._coefficient(held, moved) for i, held in enumerate(self.freedoms) if i >= j}
            if shown := not self.unknowns.large or moved in self.sample:
                acting = [i for i in range(count) if (column[i] if i >= j else matrix[i][j]).value]
                with work.from_detail(Detail.NORMAL):
                    self._draw(j, acting)
                self._recall(j, [i for i in acting if i < j], matrix)
            with work.silently(not shown):
                for i, formula in column.items():
                    if any(formula.leaves()) or count <= MANY:  # a large matrix leaves its zeros unnamed
                        matrix[i][j] = matrix[j][i] = self._define(i, j, formula)
        return matrix

    def end_moment(self, end: End, freedom: Freedom, sub: str = "") -> Expr:
        """On this end, for a unit value of one unknown."""
        member, released = self.problem.between(*end), self.unknowns.released
        if end in released:
            return expr(0)
        if end in self.unknowns.skeleton.across:
            return self._term(self.unknowns.skeleton.stiffness_across(end), member, [], sub)
        propped = end[::-1] in released
        if isinstance(freedom, Sway):
            return -self._term(3 if propped else 6, member, [freedom], sub)
        return self._term((3 if propped else 4) if end in freedom.ends else 2, member, [], sub)

    def _moving(self, member: Member) -> list[Freedom]:
        turns = [self.unknowns.turn_of.get(end) for end in ends_of(member)]
        return [f for f in self.freedoms if (member.name in f.chords if isinstance(f, Sway) else f in turns)]

    def _term(self, multiple: int, member: Member, modes: list[Sway], sub: str) -> Expr:
        """A multiple of EI/L, times the member's chord rotation in each of these sways."""
        span = self.unknowns.length(member, sub)
        shearing = [mode for mode in modes if mode.shearing]
        term = multiple * self.unknowns.rigidity(member, sub) / span ** (1 + len(shearing))
        for mode in shearing:
            term = signed(self.problem, mode.chords[member.name] * member.length, term)
        chords = [self.drawn[mode].chords[member.name] for mode in modes if not mode.shearing]
        for chord in dict.fromkeys(chords):
            term *= chord ** chords.count(chord)
        return term

    def _coefficient(self, held: Freedom, moved: Freedom) -> Expr:
        if isinstance(held, Sway) and isinstance(moved, Turn):
            held, moved = moved, held
        terms = []
        if isinstance(held, Turn):
            for end in held.ends:
                member = self.problem.between(*end)
                if moved in self.moved_by[member]:
                    terms.append(self.end_moment(end, moved, member.name))
        elif isinstance(moved, Sway):
            for member in (member for member in held.turned if member.name in moved.chords):
                multiple = (12, 3, 0)[sum(end in self.unknowns.released for end in ends_of(member))]
                terms.append(self._term(multiple, member, [held, moved], member.name))
        for spring in self.unknowns.springs:
            reaction = self.unknowns.spring_stretch(spring, moved, self.unknowns.spring_rate(spring))
            terms.append(self.unknowns.spring_stretch(spring, held, reaction))
        return add(terms)

    def _define(self, i: int, j: int, formula: Expr) -> Quantity:
        held, moved = self.freedoms[i], self.freedoms[j]
        dimension = (MOMENT if isinstance(held, Turn) else FORCE) / (ANGLE if isinstance(moved, Turn) else LENGTH)
        meaning, symbol = f"the action along D{i + 1} for a unit D{j + 1}", _coefficient_letter(i, j)
        with self.work.silently(not any(formula.leaves())):
            quantity = self.work.line(f"S_{i + 1}_{j + 1}", formula, dimension, meaning, symbol=symbol)
        self.work.alias(f"S_{j + 1}_{i + 1}", quantity)
        return quantity

    def _recall(self, j: int, earlier: list[int], matrix: list[list[Quantity]]) -> None:
        if self.unknowns.large:  # the columns before it were not all shown
            for i in earlier:
                self.work.add(Line(replace(matrix[i][j], symbol=_coefficient_letter(i, j))))
        elif earlier:
            known = [(_coefficient_letter(i, j), " = ", Numbers(matrix[i][j])) for i in earlier]
            self.work.say("By reciprocity ", *listed_parts(known), ".")

    def _draw(self, j: int, acting: list[int]) -> None:
        unknowns, moved, unit = self.unknowns, self.freedoms[j], Equation(unknown_letter(j + 1), expr(1))
        self.work.heading("Unit displacement ", unit)
        shape = moved if isinstance(moved, Sway) else Translation(unknowns.skeleton, {})
        rotations = dict.fromkeys(moved.ends, 1.0) if isinstance(moved, Turn) else {}
        shown = acting if len(self.freedoms) <= ARROWS else [j]
        arrows = [arrow_along(self.problem, self.freedoms[i], _coefficient_letter(i, j)) for i in shown]
        clamps = [turn.node for turn in unknowns.turns if turn is not moved and not turn.lead.far]
        sketch = displaced_sketch(shape, rotations, unknowns.released, arrows, clamps)
        self.work.figure(*((cropped(sketch), "Only the members that move") if unknowns.large else (sketch, ())))

    def _explain(self) -> None:
        unknowns = self.unknowns
        ei, span, psi, s_ij, s_ji, d_i, d_j = letters("EI L ψ S_ij S_ji D_i D_j")
        parts: list[Part] = ["Give each unknown in turn a unit value, with the others held. "]
        parts += [s_ij, " is the action that is then needed along ", d_i, " when ", d_j, " is the one that moves."]
        if len(self.freedoms) > 1:
            rest = "; one unknown of each sort is shown." if unknowns.large else "; those not worked out are zero."
            parts += [" By reciprocity ", Equation(s_ij, s_ji), rest]
        self.work.say(*parts)
        parts, member = [], "it" if unknowns.turns else "a member"
        if unknowns.turns:
            parts += ["Turning a member's end takes ", 4 * ei / span, " there and ", 2 * ei / span, " at the other. "]
        if unknowns.modes and all(mode.shearing for mode in unknowns.modes):
            parts += [f"Moving one end of {member} sideways takes end moments of ", 6 * ei / span**2]
            parts += [", against the turn of the chord, and a force of ", 12 * ei / span**3, ". "]
        elif unknowns.modes:
            parts += ["Turning a chord by ", psi, " takes ", -(6 * ei * psi / span), " at each end; by virtual work "]
            parts += ["the force along a sway is minus the sum of the end moments times that sway's ", psi, ". "]
        for end in list(unknowns.skeleton.across)[:1]:
            parts += ["For a span across the axis it takes ", unknowns.skeleton.stiffness_across(end) * ei / span, ". "]
        if unknowns.released:
            multiples = (["4"] if unknowns.turns else []) + (["6", "12"] if unknowns.modes else [])
            become = agreeing(multiples, "becomes", "each become")
            parts += [f"Where the far end is left free to turn, the {abridged(multiples)} {become} 3. "]
        self.work.say(*parts, *(["A spring adds its own stiffness."] if unknowns.springs else []))
