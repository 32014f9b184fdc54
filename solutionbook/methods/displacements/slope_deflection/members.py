"""The slope-deflection equations of the members."""

from collections.abc import Mapping, Sequence

from solutionbook.algebra import Value
from solutionbook.algebra.value import Known
from solutionbook.mechanics.skeleton import End, ends_of
from solutionbook.methods.shared.joints.derivations import derive_member_stiffness
from solutionbook.methods.shared.joints.known_moments import moment_letter, pinned_moment
from solutionbook.methods.shared.joints.sway import DrawnSway
from solutionbook.methods.shared.joints.unknowns import Freedom, JointUnknowns
from solutionbook.methods.shared.writing.equations import without_factor
from solutionbook.methods.shared.writing.prose import abridged, agreeing, worded
from solutionbook.problem.dimension import ANGLE, MOMENT, RIGIDITY
from solutionbook.problem.model import Detail, Member
from solutionbook.problem.quantities import Name, end_label, end_name
from solutionbook.records import record
from solutionbook.trace import (
    Equation,
    Expr,
    Inline,
    Letter,
    Numbers,
    Part,
    Quantity,
    Stated,
    Table,
    Worksheet,
    add,
    derived,
    expr,
    given,
    letters,
)


@record
class LinearForm:
    """A constant, and a coefficient for each unknown that it depends on."""

    constant: Quantity
    coefficients: Mapping[Freedom, Quantity]

    @property
    def is_zero(self) -> bool:
        return not self.coefficients and not self.constant.value

    def at(self, sizes: Mapping[Freedom, Expr]) -> Expr:
        terms = [
            sizes[freedom] if coefficient.value == 1 else coefficient * sizes[freedom]
            for freedom, coefficient in self.coefficients.items()
        ]
        return add([self.constant, *terms] if self.constant.value or not terms else terms)

    def without(self, factor: Value) -> "LinearForm":
        coefficients = without_factor(list(self.coefficients.values()), factor)
        return LinearForm(self.constant, dict(zip(self.coefficients, coefficients, strict=True)))


def resolved(formula: Expr) -> Quantity:
    """A constant term, which takes the value of a known EI."""
    return formula if isinstance(formula, Quantity) else Quantity(formula.value.resolved(), formula, dimension=MOMENT)


class MemberEquations:
    def __init__(
        self,
        work: Worksheet,
        unknowns: JointUnknowns,
        symbols: Mapping[Freedom, Letter],
        fixed: Mapping[End, Quantity],
        drawn: Sequence[DrawnSway],
        imposed: Mapping[str, Quantity],
    ) -> None:
        self.work, self.unknowns, self.symbols = work, unknowns, symbols
        self.fixed, self.drawn, self.imposed = fixed, drawn, imposed
        self.skeleton = unknowns.skeleton
        self.known: dict[End, Quantity] = {end: fixed[end] for end in self.skeleton.overhangs}
        self.moments: dict[End, LinearForm] = {}
        self.sample = self._sample()

    def write(self) -> None:
        work, released = self.work, self.unknowns.released
        work.step("Slope-deflection equations")
        derive_member_stiffness(work, bool(released), swaying=bool(self.imposed or self.drawn))
        with work.from_detail(Detail.FULL):
            work.say("Add these effects to the fixed-end moment, one for each end's rotation and one for the chord's.")
        self._general_forms()
        if any(self._loaded(end) for end in released):
            work.say("The known end moment is the one that keeps its joint in balance:")
        self.known |= {end: pinned_moment(work, self.skeleton, end) for end in released}
        if len(released) < len(self.skeleton.ends):
            which = "one member of each sort" if self.unknowns.large else "each end in turn"
            work.say(f"For {which}, leaving out the terms that are zero", *self._rigidity_words(), ":")
        for member in self.skeleton.members:
            with work.silently(member not in self.sample):
                for end in self.skeleton.ends_of(member):
                    if end not in released:
                        self._write_end(end)
        if self.unknowns.large:
            rows: list[list[Inline]] = [
                [moment_letter(e), Numbers(m.at(self.symbols))] for e, m in self.moments.items()
            ]
            work.add(Table([["moment", "equals"]], rows, "All the equations, each worked in the same way"))

    def chords(self, sizes: Mapping[Freedom, Expr]) -> dict[str, Expr]:
        turned = {*self.imposed, *(name for one in self.drawn for name in one.chords)}
        return {name: self._chord(self.work.problem.members[name], sizes, True) for name in turned}

    def _sample(self) -> list[Member]:
        """Every member; or in a large structure, one of each sort."""
        if not self.unknowns.large:
            return self.skeleton.members
        sorts: dict[tuple[bool, ...], Member] = {}
        for member in self.skeleton.members:
            turning = sorted(end in self.unknowns.turn_of for end in ends_of(member))
            swaying = any(member.name in one.chords for one in self.drawn)
            sorts.setdefault((*turning, swaying, member.name in self.imposed), member)
        return list(sorts.values())

    def _general_forms(self) -> None:
        work, released = self.work, self.unknowns.released
        moment, far_moment, near, far, theta_n, theta_f, psi, ei, span = letters(
            "M_nf M_fn FEM_nf FEM_fn θ_n θ_f ψ EI L"
        )
        turned = bool(self.imposed) or any(one.chords for one in self.drawn)
        chord = psi if turned else expr(0)
        open_ends = [end for end in self.skeleton.ends if end not in released and end not in self.skeleton.across]
        propped = [end for end in open_ends if end[::-1] in released]
        n, f = letters("n f")
        if open_ends and not turned:
            work.say("No chord turns, so the equations have no term in the chord rotation ", psi, ".")
        if len(propped) < len(open_ends):
            work.say("For the near end ", n, " of a member whose far end is ", f, ":")
            work.add(Equation(moment, near + 2 * ei / span * (2 * theta_n + theta_f - 3 * chord), in_letters=True))
        if propped:
            names, loaded = [end_label(*end) for end in propped], any(self._loaded(end[::-1]) for end in propped)
            state, each = "known" if loaded else "zero", agreeing(names, "", " of each")
            words = "In {} the moment at the far end $f$ is {}, so the near end $n${} takes the modified equation:"
            work.say(*worded(words, abridged(names), state, each))
            carried = far_moment / 2 if loaded else expr(0)
            work.add(Equation(moment, near - far / 2 + carried + 3 * ei / span * (theta_n - chord), in_letters=True))
        if across := self.skeleton.across:
            multiple = self.skeleton.stiffness_across(next(iter(across)))
            work.say(f"For {abridged(end_name(*end) for end in across)}, across the axis of symmetry:")
            turn = theta_n - chord if multiple > 4 else theta_n  # a symmetric span's chord stays level
            work.add(Equation(moment, near + multiple * ei / span * turn, in_letters=True))
        if links := [m.label for m in self.skeleton.members if all(end in released for end in ends_of(m))]:
            work.state(f"Both end moments of {abridged(links)} are known, so no equation is needed there.")

    def _loaded(self, end: End) -> bool:
        """Whether a pinned end carries a moment from a couple or an overhang."""
        carries = self.skeleton.couple(end[0]) or self.skeleton.overhangs_at(end[0])
        return bool(carries) and end not in self.skeleton.hinged

    def _rigidity_words(self) -> list[Part]:
        """A known movement gives a constant term, which needs the value of EI."""
        moved = self.imposed or any(self.skeleton.imposed_rotation(end) for end in self.skeleton.ends)
        names = self.unknowns.rigidity(self.skeleton.members[0]).value.letters
        known = [given("EI", name.value, RIGIDITY) for name in names if moved and isinstance(name, Known)]
        return [", and with ", Stated(known[0]), " in the constant terms"] if known else []

    def _write_end(self, end: End) -> None:
        work = self.work
        if not self.symbols:
            self.moments[end] = LinearForm(
                work.line(Name("M", *end), self._formula(end, {}, True), in_letters=False), {}
            )
            return
        involved = [self.unknowns.turn_of.get(end), self.unknowns.turn_of.get(end[::-1])]
        involved_sways = [one.sway for one in self.drawn if work.problem.between(*end).name in one.chords]
        freedoms = [f for f in self.symbols if f in involved or f in involved_sways]
        coefficients = {f: derived(self._formula(end, {f: expr(1)}, False)) for f in freedoms}
        self.moments[end] = LinearForm(resolved(self._formula(end, {}, True)), coefficients)
        formula = self._formula(end, self.symbols, True)
        work.add(Equation(moment_letter(end), formula, also=(self.moments[end].at(self.symbols),)))

    def _formula(self, end: End, sizes: Mapping[Freedom, Expr], loaded: bool) -> Expr:
        """With these sizes of the unknowns; and if `loaded`, with the loads and the known movements."""
        member, far = self.work.problem.between(*end), end[::-1]
        rigidity, span = self.unknowns.rigidity(member), self.unknowns.length(member)
        near_turn, far_turn = (self._rotation(one, sizes, loaded) for one in (end, far))
        chord = self._chord(member, sizes, loaded)
        fixed = _present(self.fixed[end]) if loaded else expr(0)
        if end in self.skeleton.across:
            return fixed + self.skeleton.stiffness_across(end) * rigidity / span * (near_turn - chord)
        if far not in self.unknowns.released:
            return fixed + 2 * rigidity / span * (2 * near_turn + far_turn - 3 * chord)
        carried = -(_present(self.fixed[far]) / 2) + _present(self.known[far]) / 2 if loaded else expr(0)
        return fixed + carried + 3 * rigidity / span * (near_turn - chord)

    def _rotation(self, end: End, sizes: Mapping[Freedom, Expr], loaded: bool) -> Expr:
        if end in self.unknowns.turn_of:
            return sizes.get(self.unknowns.turn_of[end], expr(0))
        if not loaded:
            return expr(0)
        return _present(given(Letter("θ", end[0]), self.skeleton.imposed_rotation(end), ANGLE))

    def _chord(self, member: Member, sizes: Mapping[Freedom, Expr], loaded: bool) -> Expr:
        turning = [one for one in self.drawn if member.name in one.chords and one.sway in sizes]
        swayed = [one.turned_by(member, sizes[one.sway]) for one in turning]
        return add([*swayed, self.imposed.get(member.name, 0) if loaded else 0])


def _present(quantity: Quantity) -> Expr:
    return quantity if quantity.value else expr(0)
