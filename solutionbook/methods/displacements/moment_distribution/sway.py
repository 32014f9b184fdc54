"""The correction for sway: prop the structure, try each sway by itself, and mix them until no prop is needed."""

from collections.abc import Collection, Mapping, Sequence

from solutionbook.algebra import Value
from solutionbook.mechanics.skeleton import End
from solutionbook.mechanics.sway import Sways
from solutionbook.methods.displacements.moment_distribution.tables import PROPPED, Tables
from solutionbook.methods.displacements.moment_distribution.trial_sway import TrialSway, round_moment
from solutionbook.methods.shared.iteration.joint_stiffness import SPRING, label_of, place_of, subscript_of
from solutionbook.methods.shared.iteration.table_scale import settled_rounding
from solutionbook.methods.shared.joints.choices import SWAY_IGNORED
from solutionbook.methods.shared.joints.holding_forces import HeldState, Props
from solutionbook.methods.shared.joints.sway import DrawnSway
from solutionbook.methods.shared.joints.unknowns import JointUnknowns
from solutionbook.methods.shared.writing.equations import Unknown, linear_sum, solve_equations
from solutionbook.methods.shared.writing.prose import (
    agreeing,
    listed_parts,
    nodes_named,
    plural,
    with_unit,
    worded,
)
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.dimension import FORCE, MOMENT
from solutionbook.problem.model import Detail, Restraint
from solutionbook.problem.quantities import Name
from solutionbook.records import record
from solutionbook.trace import Equation, Expr, Inline, Letter, Quantity, Table, add, expr
from solutionbook.trace.drawings.common import Arrow, Sketch
from solutionbook.trace.usual_slips import UsualSlip

MOST_TRIALS = 3  # with more sways, only the first trial is printed in full and the forces are tabulated
LAST_STATE_DRAWN = {Detail.BRIEF: PROPPED, Detail.NORMAL: 1, Detail.FULL: MOST_TRIALS}


@record
class ProppedState:
    """The structure on its props: under the loads, or in one trial sway."""

    moments: Mapping[End, Quantity]
    springs: Mapping[Restraint, Quantity]
    forces: Sequence[Quantity]  # in the props


class SwayCorrection:
    def __init__(self, tables: Tables, sways: Sways, drawn: Sequence[DrawnSway]) -> None:
        self.tables, self.sways, self.drawn = tables, sways, drawn
        self.work, self.problem, self.joints = tables.work, tables.work.problem, tables.joints
        self.unknowns = JointUnknowns(sways, [one.sway for one in drawn])
        self.several = len(drawn) > 1
        self.repeats = Repeats(self.work, len(drawn), shown=1, most=MOST_TRIALS)
        self.sizes: list[Quantity] = []  # of the trial sways
        self.corrections: list[Quantity] = []
        self.props = Props(self.work, drawn)

    def write(self, fixed: Mapping[End, Quantity]) -> None:
        work = self.work
        propped = self._sway_prevented(fixed)
        if not any(force.value for force in propped.forces):
            props = agreeing(self.drawn, "prop carries", "props carry")
            work.state(f"The {props} nothing, so there is no sway, and the sums are the final moments.")
            with work.silently():
                moments = self._final_moments(propped, [])
            self._reactions(moments, propped, [])
            return
        moment = round_moment(self.drawn, propped.forces, propped.moments.values())
        trials = [self._trial(sway, moment) for sway in self.drawn]
        self._correction_factors(propped, trials)
        work.step("Final moments")
        self._reactions(self._final_moments(propped, trials), propped, trials)

    def size_of(self, sway: DrawnSway) -> Expr:
        """The true size of a sway."""
        if not self.sizes:
            return expr(0)
        return self.corrections[sway.number - 1] * self.sizes[sway.number - 1]

    def _sway_prevented(self, fixed: Mapping[End, Quantity]) -> ProppedState:
        work, count = self.work, len(self.drawn)
        work.step("Distribution with sway prevented")
        nodes = nodes_named(dict.fromkeys(one.sway.node for one in self.drawn))
        work.state(f"Put {agreeing(self.drawn, 'a prop', 'props')} at {nodes}, so that the joints can only turn.")
        if not self.repeats.tabulated and work.detail > Detail.BRIEF:
            arrows = [self._prop_arrow(prop) for prop in self.drawn]
            work.figure(Sketch(self.problem, arrows=arrows), plural("The loads and the holding force", count))
        moments = self.tables.with_sway_prevented(fixed)
        work.heading(plural("Holding force", count))
        self.props.introduce(self.problem.loads)
        if self.drawn[0].sway not in self.sways.modes:
            work.state("Each force below is the total of the props at and above one storey.")
        reactions = {spring: self.unknowns.spring_reaction(spring, ()) for spring in self.sways.skeleton.springs}
        springs = self._springs(PROPPED, reactions)
        for prop in self.drawn:
            prop.name_load_work(work, self.problem.loads)
        forces = self._holding_forces(PROPPED, moments, springs)
        return ProppedState(moments, springs, forces)

    def _prop_arrow(self, prop: DrawnSway) -> Arrow:
        return Arrow(prop.sway.node, prop.sway.direction, _force_letter(prop, PROPPED), style="unknown")

    def _trial(self, sway: DrawnSway, moment: Quantity) -> ProppedState:
        work, number = self.work, sway.number
        if self.repeats.is_shown(number - 1):
            work.step(f"Trial sway {number}" if self.several else "Trial sway")
        with self.repeats.working(number - 1):
            trial = TrialSway(self.joints, self.unknowns, sway)
            size = trial.write_size(moment)
            title = f"trial sway {number}" if self.several else "the trial sway"
            moments = self.tables.in_sway(trial.write_fixed_end_moments(size), number, title)
            springs = self._springs(number, self._spring_reactions(sway, size))
            work.state(f"The {agreeing(self.drawn, 'force that holds', 'forces that hold')} it in this position:")
            forces = self._holding_forces(number, moments, springs)
        if self.repeats.tabulated and number == 1:
            work.state(
                "The other sways are tried in the same way. Their sums and forces are in the tables that follow."
            )
        self.sizes.append(size)
        return ProppedState(moments, springs, forces)

    def _spring_reactions(self, sway: DrawnSway, size: Quantity) -> dict[Restraint, Expr]:
        unknowns = self.unknowns
        return {
            spring: -(unknowns.spring_rate(spring) * unknowns.spring_stretch(spring, sway.sway, size))
            for spring in self.sways.skeleton.springs
        }

    def _springs(self, state: int, reactions: Mapping[Restraint, Expr]) -> dict[Restraint, Quantity]:
        when = "propped" if state == PROPPED else f"in trial sway {state}"
        return {
            spring: self.work.line(
                f"spring_s{state}_{spring.name}",
                formula,
                FORCE,
                f"the spring's reaction at {spring.node} {when}",
                symbol=Letter("S", spring.node, f"({state})"),
                resolve=True,
                lead=f"The spring at {spring.node} pushes back:",
            )
            for spring, formula in reactions.items()
            if formula.value
        }

    def _holding_forces(
        self, number: int, moments: Mapping[End, Quantity], springs: Mapping[Restraint, Quantity]
    ) -> list[Quantity]:
        """In the state of this number. The free bodies of the later trials are those of the first."""
        loaded = number == PROPPED
        when = "under the loads" if loaded else f"in trial sway {number}"
        acting = {end: moment for end, moment in moments.items() if self.tables.counts(moment)}
        drawn = number <= LAST_STATE_DRAWN[self.work.detail]
        state = HeldState(
            str(number), f"({number})", when, acting, self.problem.loads if loaded else (), springs, drawn
        )
        forces = []
        for prop in self.drawn:
            name, meaning = f"F_{prop.number}_{number}", f"the force that holds sway {prop.number} {when}"
            forces.append(self.props.force(prop, state, name, _force_letter(prop, number), meaning))
        return forces

    def _correction_factors(self, propped: ProppedState, trials: Sequence[ProppedState]) -> None:
        work = self.work
        work.step(plural("Correction factor", len(trials)))
        symbols = [Letter("c", one.symbol.sub) for one in self.drawn]
        self._explain_correction(symbols)
        matrix = [[trial.forces[i] for trial in trials] for i in range(len(trials))]
        right = [force.scaled(-1) for force in propped.forces]
        for i, row in enumerate(matrix):
            left = linear_sum(row, symbols)
            general = None if self.repeats.tabulated else Equation(propped.forces[i] + left, expr(0))
            work.add(Equation(left, right[i], general=general, label=str(i + 1) if self.several else ""))
        wanted = [
            Unknown(f"c_{number}", symbol, meaning=f"the correction factor of trial sway {number}")
            for number, symbol in enumerate(symbols, 1)
        ]
        self.corrections = solve_equations(work, matrix, right, wanted)
        if self.problem.kind == "frame":
            work.claim(UsualSlip(SWAY_IGNORED, dict.fromkeys(self.corrections, expr(0))))

    def _explain_correction(self, symbols: Sequence[Letter]) -> None:
        if not self.several:
            words = "The real structure has no prop. Add {} times the trial sway, so that the holding force vanishes."
            self.work.say(*worded(words, symbols[0]))
            return
        named = (symbols[0], " and the like") if self.repeats.tabulated else listed_parts(symbols)
        words = (
            "The real structure has no props. Add the trial sways, multiplied by {}, so that every holding force "
            "vanishes."
        )
        self.work.say(*worded(words, named))

    def _final_moments(self, propped: ProppedState, trials: Sequence[ProppedState]) -> dict[End, Quantity]:
        work = self.work
        ends = [end for end in self.joints.ends if end not in self.tables.known]
        swayed = "each $c$ times that in its trial sway" if self.several else "$c$ times that in the trial sway"
        work.say(*worded(f"Each is the moment with sway prevented, plus {swayed}."))
        repeats = Repeats(work, len(ends))
        found = {}
        for index, end in enumerate(ends):
            with repeats.working(index):
                found[end] = self._final_moment(end, propped, trials, in_letters=index == 0)
        if self.tables.in_decimals:
            self._round_alike(found.values())
        if repeats.tabulated and trials:
            self._tabulate([propped, *trials], found)
        return found

    def _round_alike(self, moments: Collection[Quantity]) -> None:
        """Moments that come from tables in decimals have one number of decimals too."""
        rounding = settled_rounding(self.problem, [moment.value for moment in moments])
        for moment in moments:
            if moment.value:
                moment.rounding = rounding

    def _final_moment(
        self, end: End, propped: ProppedState, trials: Sequence[ProppedState], in_letters: bool
    ) -> Quantity:
        terms: list[Expr] = [propped.moments[end]] if self.tables.counts(propped.moments[end]) else []
        for factor, trial in zip(self.corrections, trials, strict=True):
            if self.tables.counts(trial.moments[end]):
                terms.append(factor * trial.moments[end])
        if end[1] != SPRING:
            return self.work.line(Name("M", *end), add(terms), in_letters=in_letters)
        symbol = Letter("M", subscript_of(end))
        return self.work.line(f"Mspring_{end[0]}", add(terms), MOMENT, f"the moment {place_of(end)}", symbol=symbol)

    def _tabulate(self, states: Sequence[ProppedState], finals: Mapping[End, Quantity]) -> None:
        head: list[Inline] = ["end", *(Letter("M", "", f"({i})") for i in range(len(states))), Letter("M")]
        rows: list[list[Inline]] = [["factor", Value(1), *self.corrections, ""]]
        for end, final in finals.items():
            moments = (state.moments[end] for state in states)
            rows.append([label_of(end), *(moment if moment.value else "" for moment in moments), final])
        caption = with_unit(self.problem, "End moments, each worked in the same way", MOMENT)
        self.work.add(Table([head], rows, caption, rules=(1,)))

    def _reactions(
        self, moments: Mapping[End, Quantity], propped: ProppedState, trials: Sequence[ProppedState]
    ) -> None:
        self.tables.name_results(moments)
        for spring in self.sways.skeleton.springs:
            pairs = zip(self.corrections, trials, strict=True)
            swayed = [factor * trial.springs[spring] for factor, trial in pairs if spring in trial.springs]
            formula = add([propped.springs.get(spring, 0), *swayed])
            self.work.line(spring.quantity, formula, lead=f"The spring at {spring.node}:")


def _force_letter(prop: DrawnSway, state: int) -> Letter:
    return Letter("F", prop.symbol.sub, f"({state})")
