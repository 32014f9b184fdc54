"""The size of a trial sway, and the fixed-end moments that it causes while the joints are locked."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from math import log10

from solutionbook.mechanics.skeleton import End, ends_of
from solutionbook.methods.shared.fixed_ends.member_loads import signed
from solutionbook.methods.shared.iteration.joint_stiffness import Joints, place_of
from solutionbook.methods.shared.joints.sway import DrawnSway
from solutionbook.methods.shared.joints.unknowns import JointUnknowns
from solutionbook.methods.shared.writing.prose import worded
from solutionbook.problem.dimension import LENGTH, MOMENT
from solutionbook.problem.model import Detail, Member
from solutionbook.problem.quantities import end_name
from solutionbook.trace import Expr, Letter, Quantity, expr, given

USUAL_TRIAL_MOMENT = 100


def round_moment(drawn: Sequence[DrawnSway], forces: Sequence[Quantity], moments: Iterable[Quantity]) -> Quantity:
    """A power of ten near the moments that the sway will cause, so that the correction factors are near one.

    `forces` and `moments` are those with sway prevented.
    """
    number = drawn[0].problem.number
    sizes = [abs(number(moment.value)) / 3 for moment in moments]
    for sway, force in zip(drawn, forces, strict=True):
        if sway.chords and force.value:
            sizes.append(abs(number(force.value)) / sum(2 * abs(number(psi.value)) for psi in sway.chords.values()))
    if any(force.value.letters for force in forces) or not any(sizes):
        return given("M", USUAL_TRIAL_MOMENT, MOMENT)
    return given("M", Fraction(10) ** round(log10(max(sizes)) + 0.3), MOMENT)


class TrialSway:
    def __init__(self, joints: Joints, unknowns: JointUnknowns, drawn: DrawnSway) -> None:
        self.joints, self.unknowns, self.drawn = joints, unknowns, drawn
        self.work, self.problem = joints.work, joints.problem
        self.bent = [m for m in drawn.sway.turned if not all(end in joints.released for end in ends_of(m))]

    def write_size(self, moment: Quantity) -> Quantity:
        """The sway that gives this moment to the member that it bends most."""
        work, drawn = self.work, self.drawn
        symbol = replace(drawn.symbol, base="Δ′")
        others = " while the other props hold" if len(self.unknowns.modes) > 1 else ""
        opening = worded(
            "Take the loads off, lock the joints against turning, and give the structure a sway {}", symbol
        )
        if self.bent:
            member = max(self.bent, key=self._order_of_moment)
            choice = f". Any size will do, so choose one that gives {member.label} a round moment, "
            work.say(*opening, others, choice, moment, ".")
            if work.detail is Detail.BRIEF:
                work.state("Choose ", symbol, f" to give {member.name} a moment of ", moment, ".")
            formula = self._size_for(member, moment)
        else:
            work.say(*opening, others, ". It bends no member, and any size will do.")
            formula = expr(1)
        meaning = f"the size of trial sway {drawn.number}"
        return work.line(f"Delta_s{drawn.number}", formula, LENGTH, meaning, symbol=symbol)

    def write_fixed_end_moments(self, size: Quantity) -> dict[End, Quantity]:
        work, number = self.work, self.drawn.number
        found = {}
        for member in self.bent:
            first, *others = (end for end in ends_of(member) if end not in self.joints.released)
            found[first] = work.line(
                f"FEM_s{number}_{end_name(*first)}",
                self._moment(member, size),
                MOMENT,
                f"the fixed-end moment {place_of(first)} in trial sway {number}",
                symbol=Letter("FEM", end_name(*first)),
                resolve=True,
                note="at both ends" if others else f"({first[1]} is released)",
            )
            for end in others:
                found[end] = found[first]
                work.alias(f"FEM_s{number}_{end_name(*end)}", found[first])
        return found

    def _order_of_moment(self, member: Member) -> float:
        """Rounded, so that the first of equal members is chosen."""
        return round(log10(abs(self.problem.number(self._moment(member, expr(1)).value))), 9)

    def _stiffness(self, member: Member) -> Expr:
        multiple = 3 if self.joints.is_propped(member) else 6
        return multiple * self.unknowns.rigidity(member)

    def _moment(self, member: Member, size: Expr) -> Expr:
        length, chord = given("L", member.length, LENGTH), self.drawn.chords[member.name]
        if self.drawn.sway.shearing:
            return signed(self.problem, -chord.value * member.length, self._stiffness(member) * size / length**2)
        return -(self._stiffness(member) * chord * size / length)

    def _size_for(self, member: Member, moment: Quantity) -> Expr:
        length, chord = given("L", member.length, LENGTH), self.drawn.chords[member.name]
        if self.drawn.sway.shearing:
            return moment * length**2 / self._stiffness(member)
        size = moment * length / (self._stiffness(member) * chord)
        return size if self.problem.number(chord.value) > 0 else -size
