"""The correction for sway: prop the structure, try each sway by itself, and mix them until no prop is needed."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from math import log10

from solutionbook.algebra import Value
from solutionbook.mechanics.skeleton import End, ends_of
from solutionbook.mechanics.sway import Sways
from solutionbook.methods.displacements.moment_distribution.tables import Tables
from solutionbook.methods.shared.fixed_ends.member_loads import signed
from solutionbook.methods.shared.iteration.joint_stiffness import SPRING, label_of, place_of, subscript_of
from solutionbook.methods.shared.joints.results import reaction_name
from solutionbook.methods.shared.joints.sway import DrawnSway
from solutionbook.methods.shared.joints.sway_words import explain_holding
from solutionbook.methods.shared.joints.unknowns import JointUnknowns
from solutionbook.methods.shared.writing.equations import Unknown, linear_sum, solve_equations
from solutionbook.methods.shared.writing.prose import abridged, agreeing, listed_parts, with_unit, worded
from solutionbook.methods.shared.writing.repeats import MANY
from solutionbook.problem.dimension import FORCE, LENGTH, MOMENT
from solutionbook.problem.model import Member, Name, Restraint, end_name
from solutionbook.records import record
from solutionbook.trace import Equation, Expr, Inline, Letter, Quantity, Table, add, expr, given
from solutionbook.trace.drawings.common import Arrow, Sketch
from solutionbook.trace.naming import sense_along

FEW = 3  # with more sways, only the first trial is printed in full and the forces are tabulated


@record
class State:
    """The structure on its props: under the loads, or in one trial sway."""

    moments: Mapping[End, Quantity]
    springs: Mapping[Restraint, Quantity]
    forces: Sequence[Quantity]  # in the props


class SwayCorrection:
    def __init__(self, tables: Tables, sways: Sways, drawn: Sequence[DrawnSway]) -> None:
        self.tables, self.sways, self.drawn = tables, sways, drawn
        self.work, self.problem, self.joints = tables.work, tables.work.problem, tables.joints
        self.data = JointUnknowns(sways, [one.sway for one in drawn])
        self.several, self.many = len(drawn) > 1, len(drawn) > FEW
        self._lettered = False  # whether a holding force has been shown in letters
        self.sizes: list[Quantity] = []
        self.corrections: list[Quantity] = []

    def write(self, fixed: Mapping[End, Quantity]) -> None:
        propped = self._propped(fixed)
        if not any(force.value for force in propped.forces):
            props = agreeing(self.drawn, "prop carries", "props carry")
            self.work.say(f"The {props} nothing, so there is no sway, and the sums are the final moments.")
            with self.work.silently():
                moments = self._combined(propped, [])
            self._reactions(moments, propped, [])
            return
        moment = self._round_moment(propped)
        trials = [self._trial(one, moment) for one in self.drawn]
        self._correction_factors(propped, trials)
        self.work.step("Final moments")
        self._reactions(self._combined(propped, trials), propped, trials)

    def size_of(self, one: DrawnSway) -> Expr:
        return self.corrections[one.number - 1] * self.sizes[one.number - 1] if self.sizes else expr(0)

    def _propped(self, fixed: Mapping[End, Quantity]) -> State:
        work = self.work
        work.step("Distribution with sway prevented")
        leads = abridged(dict.fromkeys(one.sway.node for one in self.drawn))
        work.say(f"Put {agreeing(self.drawn, 'a prop', 'props')} at {leads}, so that the joints can only turn.")
        by_storeys = self.drawn[0].sway is not self.sways.modes[0]
        if not self.many:
            arrows = [Arrow(o.sway.node, o.sway.direction, self._symbol(o, 0), style="unknown") for o in self.drawn]
            work.figure(
                Sketch(self.problem, arrows=arrows), f"The loads and the holding force{'s' if self.several else ''}"
            )
        moments = self.tables.under_loads(fixed, final=False)
        work.heading("Holding force" + ("s" if self.several else ""))
        explain_holding(work, self.drawn)
        if by_storeys:
            work.say("Each force below is the total of the props at and above one storey.")
        springs = self._springs(0, {r: self.data.spring_reaction(r, ()) for r in self.sways.skeleton.springs})
        forces = [self._force(one, 0, one.holding_force(moments, one.load_work(work), springs)) for one in self.drawn]
        return State(moments, springs, forces)

    def _round_moment(self, propped: State) -> Quantity:
        """A power of ten near the moments that the sway will cause, so that the correction factors are near one."""
        number = self.problem.number
        sizes = [
            abs(number(force.value)) / sum(2 * abs(number(chord.value)) for chord in one.chords.values())
            for one, force in zip(self.drawn, propped.forces, strict=True)
            if one.chords and force.value
        ]
        sizes += [abs(number(moment.value)) / 3 for moment in propped.moments.values()]
        lettered = any(force.value.letters for force in propped.forces) or not any(sizes)
        return given("M", 100 if lettered else Fraction(10) ** round(log10(max(sizes)) + 0.3), MOMENT)

    def _trial(self, one: DrawnSway, moment: Quantity) -> State:
        work = self.work
        if one.number == 1 or not self.many:
            work.step(f"Trial sway {one.number}" if self.several else "Trial sway")
        with work.silently(self.many and one.number > 1):
            size = self._trial_size(one, moment)
            title = f"trial sway {one.number}" if self.several else "the trial sway"
            moments = self.tables.in_sway(self._sway_moments(one, size), one.number, title)
            stretched = {r: self.data.spring_stretch(r, one.sway, size) for r in self.sways.skeleton.springs}
            springs = self._springs(one.number, {r: -(self.data.spring_rate(r) * by) for r, by in stretched.items()})
            holding = "forces that hold" if self.several else "force that holds"
            work.say(f"The {holding} it in this position:")
            forces = [self._force(at, one.number, at.holding_force(moments, None, springs)) for at in self.drawn]
        if self.many and one.number == 1:
            work.say("The other sways are tried in the same way. Their sums and forces are in the tables that follow.")
        self.sizes.append(size)
        return State(moments, springs, forces)

    def _bent(self, one: DrawnSway) -> list[Member]:
        return [m for m in one.sway.turned if not all(end in self.joints.released for end in ends_of(m))]

    def _sway_moment(self, one: DrawnSway, member: Member, size: Expr) -> Expr:
        stiffness = (3 if self.joints.is_propped(member) else 6) * self.data.rigidity(member)
        length, chord = given("L", member.length, LENGTH), one.chords[member.name]
        if one.sway.shearing:
            return signed(self.problem, -chord.value * member.length, stiffness * size / length**2)
        return -(stiffness * chord * size / length)

    def _trial_size(self, one: DrawnSway, moment: Quantity) -> Quantity:
        work, symbol = self.work, replace(one.symbol, base="Δ′")
        name, meaning = f"Delta_s{one.number}", f"the size of trial sway {one.number}"
        others = " while the other props hold" if self.several else ""
        opening = (
            "Take the loads off, lock the joints against turning, and give the structure a sway ",
            symbol,
            others,
        )
        if not (bent := self._bent(one)):
            work.say(*opening, ". It bends no member, and any size will do.")
            return work.line(name, 1, LENGTH, meaning, symbol=symbol)
        per_unit = {m: self.problem.number(self._sway_moment(one, m, expr(1)).value) for m in bent}
        member = max(bent, key=lambda member: round(log10(abs(per_unit[member])), 9))
        work.say(*opening, f". Any size will do, so choose one that gives {member.name} a round moment, ", moment, ".")
        stiffness = (3 if self.joints.is_propped(member) else 6) * self.data.rigidity(member)
        length, chord = given("L", member.length, LENGTH), one.chords[member.name]
        if one.sway.shearing:
            return work.line(name, moment * length**2 / stiffness, LENGTH, meaning, symbol=symbol)
        sign = 1 if self.problem.number(chord.value) > 0 else -1
        return work.line(name, sign * (moment * length / (stiffness * chord)), LENGTH, meaning, symbol=symbol)

    def _sway_moments(self, one: DrawnSway, size: Quantity) -> dict[End, Quantity]:
        found = {}
        for member in self._bent(one):
            first, *other = (end for end in ends_of(member) if end not in self.joints.released)
            name, meaning = end_name(*first), f"the fixed-end moment {place_of(first)} in trial sway {one.number}"
            note = f"({first[1]} is released)" if not other else "at both ends"
            formula, symbol = self._sway_moment(one, member, size), Letter("FEM", name)
            found[first] = self.work.line(
                f"FEM_s{one.number}_{name}", formula, MOMENT, meaning, symbol=symbol, resolve=True, note=note
            )
            for end in other:
                found[end] = found[first]
                self.work.alias(f"FEM_s{one.number}_{end_name(*end)}", found[first])
        return found

    def _springs(self, state: int, reactions: Mapping[Restraint, Expr]) -> dict[Restraint, Quantity]:
        found = {}
        for spring, formula in reactions.items():
            if formula.value:
                name, symbol = f"spring_s{state}_{spring.name}", Letter("S", spring.node, f"({state})")
                meaning = f"the spring's reaction at {spring.node} " + (
                    f"in trial sway {state}" if state else "propped"
                )
                lead = f"The spring at {spring.node} pushes back:"
                found[spring] = self.work.line(name, formula, FORCE, meaning, symbol=symbol, resolve=True, lead=lead)
        return found

    def _symbol(self, prop: DrawnSway, state: int) -> Letter:
        return Letter("F", prop.symbol.sub, f"({state})")

    def _force(self, prop: DrawnSway, state: int, formula: Expr) -> Quantity:
        when = f"in trial sway {state}" if state else "under the loads"
        meaning = f"the force that holds sway {prop.number} {when}"
        first = not self._lettered and any(formula.leaves())
        self._lettered |= first
        with self.work.silently(self.many and not formula.value):
            name, symbol = f"F_{prop.number}_{state}", self._symbol(prop, state)
            sense = sense_along(self.problem, prop.sway.direction)
            return self.work.line(name, formula, FORCE, meaning, symbol=symbol, sense=sense, in_letters=first)

    def _correction_factors(self, propped: State, trials: Sequence[State]) -> None:
        work = self.work
        work.step("Correction factor" + ("s" if self.several else ""))
        symbols = [Letter("c", one.symbol.sub) for one in self.drawn]
        named = listed_parts(symbols) if not self.many else (symbols[0], " and the like")
        added = ("Add the trial sways, multiplied by ", *named, ", so that every holding force vanishes.")
        if not self.several:
            added = ("Add ", *named, " times the trial sway, so that the holding force vanishes.")
        work.say(f"The real structure has no {agreeing(symbols, 'prop', 'props')}. ", *added)
        matrix = [[trial.forces[i] for trial in trials] for i in range(len(trials))]
        right = [force.scaled(-1) for force in propped.forces]
        for i, (row, force) in enumerate(zip(matrix, propped.forces, strict=True)):
            general = None if self.many else Equation(add([force, linear_sum(row, symbols)]), expr(0))
            work.add(
                Equation(linear_sum(row, symbols), right[i], general=general, label=str(i + 1) if self.several else "")
            )
        meaning = "the correction factor of trial sway {}"
        wanted = [Unknown(f"c_{i}", symbol, meaning=meaning.format(i)) for i, symbol in enumerate(symbols, 1)]
        self.corrections = solve_equations(work, matrix, right, wanted)

    def _combined(self, propped: State, trials: Sequence[State]) -> dict[End, Quantity]:
        work, ends = self.work, [end for end in self.joints.ends if end not in self.tables.known]
        swayed_by = "each $c$ times that in its trial sway" if self.several else "$c$ times that in the trial sway"
        work.say(*worded(f"Each is the moment with sway prevented, plus {swayed_by}."))
        found: dict[End, Quantity] = {}
        for end in ends:
            swayed = [c * t.moments[end] for c, t in zip(self.corrections, trials, strict=True) if t.moments[end].value]
            formula = add([*([propped.moments[end]] if propped.moments[end].value else []), *swayed])
            with work.silently(len(ends) > MANY and len(found) > 1):
                if end[1] == SPRING:
                    name, symbol = f"Mspring_{end[0]}", Letter("M", subscript_of(end))
                    found[end] = work.line(name, formula, MOMENT, f"the moment {place_of(end)}", symbol=symbol)
                else:
                    found[end] = work.line(Name("M", *end), formula, in_letters=not found)
        if len(ends) > MANY and trials:
            self._tabulate([propped, *trials], found)
        return found

    def _tabulate(self, states: Sequence[State], finals: Mapping[End, Quantity]) -> None:
        head: list[Inline] = ["end", *(Letter("M", "", f"({i})") for i in range(len(states))), Letter("M")]
        rows: list[list[Inline]] = [["factor", Value(1), *self.corrections, ""]]
        for end, final in finals.items():
            moments = (state.moments[end] for state in states)
            rows.append([label_of(end), *(moment if moment.value else "" for moment in moments), final])
        caption = with_unit(self.problem, "End moments, each worked in the same way", MOMENT)
        self.work.add(Table([head], rows, caption, rules=(1,)))

    def _reactions(self, moments: Mapping[End, Quantity], propped: State, trials: Sequence[State]) -> None:
        self.tables.name_results(moments)
        for spring in self.sways.skeleton.springs:
            pairs = zip(self.corrections, trials, strict=True)
            swayed = [c * trial.springs[spring] for c, trial in pairs if spring in trial.springs]
            formula = add([propped.springs.get(spring, 0), *swayed])
            self.work.line(reaction_name(spring), formula, lead=f"The spring at {spring.node}:")
