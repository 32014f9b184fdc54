"""The forces in a released structure under one case: the loads, a unit redundant or a unit load."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from solutionbook.algebra import ONE, ZERO
from solutionbook.mechanics.actions import Action
from solutionbook.mechanics.sections import AXIAL, Effect, Segment
from solutionbook.methods.shared.closing.section_forces import effect_symbol, effect_words
from solutionbook.methods.shared.force_method.case_bodies import CaseBodies
from solutionbook.methods.shared.force_method.released import Released
from solutionbook.methods.shared.statics.load_case import REAL, LoadCase, Tag, known_actions
from solutionbook.problem.dimension import FORCE, MOMENT
from solutionbook.problem.loads import Load
from solutionbook.trace import Expr, Figure, Letter, Line, Panel, Part, Quantity, Worksheet, given
from solutionbook.trace.drawings.common import Arrow
from solutionbook.trace.tree import Add

CUTS_TOGETHER = 6  # in one figure
SAMPLE_LINES = 8  # of statics in each case, where the structure is large
UNDER_LOADS = Tag("0", "in the released structure under the loads")


class State:
    """The forces in a released structure under one case. Each is worked when it is first asked for."""

    def __init__(self, released: Released, case: LoadCase, virtual: bool) -> None:
        self.released, self.case, self.virtual = released, case, virtual
        self.bodies = case.rows = CaseBodies(case.work, released.drawn_stations)
        if case.tag.mark:  # the real structure, once it is solved, is whole again
            acting = {action: force for action, force in case.forces.items() if force.value}
            self.bodies.released_bars = released.cut_bars(acting)
        self.title: tuple[Part, ...] = ("loads",)  # heads its column in a table
        self.written: dict[Segment, dict[Effect, Quantity]] = {}  # the forces at cuts that get a line
        self._functions: dict[tuple[Segment, Effect], Quantity] = {}

    @property
    def mark(self) -> str:
        return self.case.tag.mark

    def symbol(self, effect: Effect) -> Letter:
        """M under the loads, m₁ under the first unit redundant, and m under the only unit load."""
        mark = self.mark if self.released.redundants else self.mark.removeprefix("u")
        return effect_symbol(effect, mark if self.virtual else "", self.virtual)

    def times(self, other: State, effect: Effect) -> Expr:
        """`M·m₁`, or `m₁²`, in letters."""
        return self.symbol(effect) ** 2 if other is self else self.symbol(effect) * other.symbol(effect)

    def reaction_arrows(self) -> list[Arrow]:
        """None where the reactions were not worked on the page."""
        return self.case.reaction_arrows() if self.released.needs_reactions else []

    def work_out(self) -> None:
        self.solve()
        write_cuts([self])

    def solve(self) -> None:
        """The reactions and bar forces, each below its free body. The forces at the cuts are left to `write_cuts`."""
        released, case = self.released, self.case
        sampled = case.lines_left == SAMPLE_LINES
        if released.needs_reactions:
            self._solve_reactions()
        case.solve(released.needed_by_cuts)
        with case.work.silently():
            case.solve(released.structure.reactions)
        if sampled:
            case.lines_left = SAMPLE_LINES // 2
        for segment in released.segments:
            if forces := self._forces_to_write(segment):
                self.written[segment] = forces

    def _solve_reactions(self) -> None:
        case, reactions = self.case, self.released.structure.reactions
        sampled = case.lines_left == SAMPLE_LINES
        case.solve(reactions)
        unwritten = [a for a in reactions if a not in self.released.redundants and not case.forces[a].name]
        if unwritten and not sampled and case.lines_left > 0:
            case.work.say("The other reactions are zero.")

    def _forces_to_write(self, segment: Segment) -> dict[Effect, Quantity]:
        """Works every force at a cut in this segment. Zeros get no line, and a large case has only a sample."""
        case, released = self.case, self.released
        forces = {effect: self.function(segment, effect) for effect in released.counted(segment.member)}
        acting = {effect: force for effect, force in forces.items() if force.value and case.lines_left > 0}
        if not self.virtual and not released.stretches:  # temperature or lack of fit needs only a unit case's n
            acting.pop(AXIAL, None)
        if self.virtual and released.is_large:
            acting = {effect: force for effect, force in acting.items() if _has_several_terms(force)}
        case.lines_left -= len(acting)
        return acting

    def cut_panel(self, segment: Segment, titled: bool) -> Panel:
        drawing = self.case.cut_drawing(segment, {effect: self.symbol(effect) for effect in self.written[segment]})
        name = self.released.label_of(segment)
        return self.bodies.panel(drawing, (f"{name}, ", *self.title) if titled else f"Cut in {name}")

    def function(self, segment: Segment, effect: Effect) -> Quantity:
        if (segment, effect) not in self._functions:
            self._functions[segment, effect] = self._define(segment, effect)
        return self._functions[segment, effect]

    def _define(self, segment: Segment, effect: Effect) -> Quantity:
        case, released = self.case, self.released
        formula = case.formula(segment.terms(effect, case.loads))
        if case.lines_left <= 0 and not formula.value:
            return given(None, ZERO)
        symbol, name = self.symbol(effect), released.name_of(segment)
        meaning = f"the {effect_words(effect)} in {name} {case.tag.words}".strip()
        return case.work.define(
            f"{symbol.base}{effect.local}{self.mark or 'real'}_{name}",
            formula,
            (MOMENT if effect.couple else FORCE) / case.tag.per,
            f"{meaning}, with x from {released.ends_of(segment)[0]}",
            symbol=symbol,
        )


def _has_several_terms(force: Quantity) -> bool:
    return isinstance(force.formula, Add) and sum(bool(term.value) for term in force.formula.terms) > 1


def under_loads(released: Released) -> State:
    return with_forces(released, _zeros(released), UNDER_LOADS)


def as_solved(released: Released) -> State:
    """The real structure, whose redundants the worksheet already holds."""
    return with_forces(released, known_actions(released.work, released.structure), REAL)


def with_forces(released: Released, known: Mapping[Action, Quantity], tag: Tag) -> State:
    return State(released, _case(released, released.problem.loads, known, tag), virtual=False)


def under_redundant(released: Released, index: int) -> State:
    unit, number = released.redundants[index], str(index + 1)
    tag = Tag(number, f"in the released structure under X_{number} = 1", MOMENT if unit.couple else FORCE)
    state = State(released, _case(released, (), _zeros(released) | {unit: given(None, ONE)}, tag), virtual=True)
    state.title = Letter("X", number), " = 1"
    return state


def under_unit_load(released: Released, load: Load, tag: Tag, arrow: Arrow) -> State:
    state = State(released, _case(released, [load], _zeros(released), tag), virtual=True)
    state.bodies.applied, state.bodies.with_real_loads = [arrow], False
    return state


def trial_of(released: Released, load: Load) -> State:
    """A unit load on a worksheet of its own, so that nothing is written or named."""
    case = LoadCase(Worksheet(released.problem), released.structure, released.plan, [load], _zeros(released), Tag("t"))
    case.lines_left = 0
    return State(released, case, virtual=True)


def _zeros(released: Released) -> dict[Action, Quantity]:
    return {action: given(None, ZERO) for action in released.redundants}


def _case(released: Released, loads: Iterable[Load], known: Mapping[Action, Quantity], tag: Tag) -> LoadCase:
    case = LoadCase(released.work, released.structure, released.plan, loads, known, tag)
    if released.is_large:
        case.lines_left = SAMPLE_LINES
    return case


def write_cuts(states: Sequence[State], drawn: bool = True) -> None:
    """For cases that have been solved: the free body behind each cut, and then the forces on the faces."""
    released, work = states[0].released, states[0].released.work
    if not work.writing:
        return
    cuts = [(state, segment) for state in states for segment in state.written]
    for first in range(0, len(cuts), CUTS_TOGETHER):
        group = cuts[first : first + CUTS_TOGETHER]
        if drawn:
            work.add(Figure([state.cut_panel(segment, titled=len(states) > 1) for state, segment in group]))
        for state, segment in group:
            force, *others = state.written[segment].values()
            work.add(Line(force, released.cut_lead(segment), in_letters=False))
            work.add(*(Line(other, in_letters=False) for other in others))
    if drawn and any(not state.virtual for state, _ in cuts):
        released.cuts_step = work.step_number
    if released.is_large:
        work.say("The other forces follow in the same way.")
