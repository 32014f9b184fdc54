"""The restrained structure: its end moments under the loads, the actions ADL in its restraints, and the loads AD."""

from collections.abc import Mapping
from dataclasses import replace

from solutionbook.mechanics.skeleton import End
from solutionbook.mechanics.sway import Sway
from solutionbook.methods.shared.fixed_ends.moments import fixed_end_moments, release_pinned_ends
from solutionbook.methods.shared.joints.holding_forces import HeldState, Props
from solutionbook.methods.shared.joints.known_moments import applied_couple
from solutionbook.methods.shared.joints.sway import DrawnSway
from solutionbook.methods.shared.joints.sway_bodies import joint_drawing
from solutionbook.methods.shared.joints.unknowns import Freedom, JointUnknowns, Turn
from solutionbook.methods.shared.statics.free_body_figures import FreeBodyRows
from solutionbook.methods.shared.writing.prose import abridged
from solutionbook.problem.dimension import FORCE, MOMENT
from solutionbook.problem.loads import Load, NodeLoad
from solutionbook.problem.model import Detail, Restraint
from solutionbook.trace import Expr, Inline, Letter, Quantity, Table, Worksheet, add, letter
from solutionbook.trace.drawings.common import Sketch
from solutionbook.trace.naming import describe


class Restrained:
    def __init__(self, work: Worksheet, unknowns: JointUnknowns, drawn: Mapping[Sway, DrawnSway]) -> None:
        self.work, self.unknowns, self.drawn = work, unknowns, drawn
        self.problem, self.skeleton = work.problem, unknowns.skeleton
        self.joint_loads = [load for load in self.problem.loads if self._along_an_unknown(load)]
        self.other_loads = [load for load in self.problem.loads if load not in self.joint_loads]
        self.fixed: dict[End, Quantity] = {}  # with both ends fixed
        self.moments: dict[End, Quantity] = {}  # as this structure holds its members

    def write_moments(self) -> None:
        work, unknowns = self.work, self.unknowns
        work.step("The restrained structure" if unknowns.freedoms else "Fixed-end moments")
        if unknowns.freedoms:
            self._draw()
            work.heading("Fixed-end moments")
        self.fixed = fixed_end_moments(work, unknowns.sways, title=None)
        self.moments = release_pinned_ends(work, self.skeleton, unknowns.released, self.fixed)

    def write_actions(self) -> tuple[list[Quantity], list[Quantity]]:
        """ADL, then AD."""
        work, unknowns = self.work, self.unknowns
        work.step("Actions along the unknowns")
        if not self.other_loads:
            work.state(
                "No load is left on the restrained structure, so each restraint's action ", letter("ADL"), " is zero."
            )
        with work.silently(not self.other_loads):
            held = self._restraint_actions()
        applied = self._joint_actions()
        if unknowns.large:
            self._tabulate(held, applied)
        return held, applied

    def _restraint_actions(self) -> list[Quantity]:
        work, unknowns = self.work, self.unknowns
        work.say(
            letter("ADL"), " is the action in each restraint of the restrained structure, positive like its unknown.",
            " At a joint it is the sum of the end moments there." if unknowns.turns else "",
        )  # fmt: skip
        if any(unknowns.spring_offset(spring).value for spring in unknowns.springs):
            work.say(*unknowns.spring_words())
        springs = {spring: self._spring(spring) for spring in unknowns.springs if unknowns.spring_offset(spring).value}
        sample = [*unknowns.turns[:1], *unknowns.modes[-1:]]
        props = Props(work, list(self.drawn.values()), joints_balance=False)
        acting = {end: moment for end, moment in self.moments.items() if moment.value}
        forces = {spring: force for spring, force in springs.items() if not spring.couple}
        state = HeldState("R", "R", "in the restrained structure", acting, self.other_loads, forces)
        held, explained = [], False
        for number, freedom in enumerate(unknowns.freedoms, 1):
            name, symbol, meaning = f"ADL_{number}", letter(f"ADL_{number}"), f"the restraint action along D{number}"
            with work.silently(unknowns.large and freedom not in sample):
                if isinstance(freedom, Turn):
                    formula = self._clamp_moment(freedom, springs, symbol, props.rows)
                    held.append(work.line(name, formula, MOMENT, meaning))
                    continue
                if work.writing and not explained:
                    props.rows.end_row()
                    props.introduce(self.other_loads)
                    explained = True
                self.drawn[freedom].name_load_work(work, self.other_loads)
                held.append(props.force(self.drawn[freedom], state, name, symbol, meaning))
        return held

    def _along_an_unknown(self, load: Load) -> bool:
        if not isinstance(load, NodeLoad) or load.node in self.skeleton.roots:
            return False
        if load.couple:
            return any(turn.node == load.node and not turn.lead.far for turn in self.unknowns.turns)
        return any(mode.move(load.node).dot(load.direction) for mode in self.unknowns.modes)

    def _draw(self) -> None:
        problem, unknowns = self.problem, self.unknowns
        clamps = list(dict.fromkeys(turn.node for turn in unknowns.turns))
        props = [Restraint(mode.node, mode.lead.axis, mode.direction) for mode in unknowns.modes]
        holds = ([f"clamp {abridged(clamps)}"] if clamps else []) + (
            [f"prop {abridged(p.node for p in props)}"] if props else []
        )
        later = " Loads that act on a joint along an unknown come later, as AD." if self.joint_loads else ""
        self.work.say(f"Hold every unknown at zero: {', and '.join(holds)}.{later}")
        if (
            unknowns.large or self.work.detail is Detail.BRIEF
        ):  # the figure of the unknowns has shown where the restraints are
            return
        held = {(prop.node, prop.axis) for prop in props}
        restraints = (*(r for r in problem.restraints if (r.node, r.axis) not in held), *props)
        restrained = replace(problem, restraints=restraints, loads=tuple(self.other_loads))
        self.work.figure(Sketch(restrained, clamps=clamps), "The restrained structure")

    def _spring(self, spring: Restraint) -> Quantity:
        """Its reaction while its joint is held and its base has moved."""
        known, formula = describe(self.problem, spring.quantity), self.unknowns.spring_reaction(spring, ())
        symbol, meaning = replace(known.symbol, sup="0"), f"{known.meaning}, in the restrained structure"
        name, lead = f"held_{spring.name}", f"Spring at {spring.node}:"
        return self.work.line(name, formula, known.dimension, meaning, symbol=symbol, resolve=True, lead=lead)

    def _clamp_moment(
        self, turn: Turn, springs: Mapping[Restraint, Quantity], symbol: Letter, rows: FreeBodyRows
    ) -> Expr:
        if turn.lead.far:
            return self.moments[turn.ends[0]]
        moments = {end: self.moments[end] for end in (*turn.ends, *self.skeleton.overhangs_at(turn.node))}
        coils = [moment for spring, moment in springs.items() if spring.couple and spring.node == turn.node]
        acting = {end: moment for end, moment in moments.items() if moment.value}
        if len(acting) + len(coils) > 1 and self.work.detail > Detail.BRIEF:
            rows.draw(joint_drawing(self.problem, turn.node, acting, [symbol, *coils]), f"Joint {turn.node}")
        return add([*moments.values(), *(-moment for moment in coils)])

    def _joint_actions(self) -> list[Quantity]:
        work, found = self.work, []
        if self.joint_loads:
            rest = "." if self.unknowns.large else "; those not listed are zero."
            work.say(letter("AD"), f" is the load on the joints along each unknown{rest}")
        else:
            work.state("No load acts on a joint along an unknown, so every ", letter("AD"), " is zero.")
        for number, freedom in enumerate(self.unknowns.freedoms, 1):
            if isinstance(freedom, Sway):
                formula = self.drawn[freedom].work_of(self.joint_loads)
            else:
                formula = add([] if freedom.lead.far else [applied_couple(self.skeleton, freedom.node)])
            with work.silently(not formula.value or self.unknowns.large):
                found.append(self._joint_load(number, freedom, formula))
        return found

    def _joint_load(self, number: int, freedom: Freedom, formula: Expr) -> Quantity:
        dimension = MOMENT if isinstance(freedom, Turn) else FORCE
        return self.work.line(f"AD_{number}", formula, dimension, f"the joint load along D{number}", in_letters=False)

    def _tabulate(self, held: list[Quantity], applied: list[Quantity]) -> None:
        cells: list[list[Inline]] = [[str(i), *pair] for i, pair in enumerate(zip(held, applied, strict=True), 1)]
        head: list[Inline] = [letter("i"), letter("ADL_i"), letter("AD_i")]
        self.work.add(Table([head], cells, "The actions along every unknown, each worked in the same way"))
