"""A structure made determinate by its releases, and the forces in it under the loads or under a unit load."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import count
from string import ascii_uppercase

from solutionbook.algebra import ONE, ZERO
from solutionbook.mechanics.actions import Action, structure_of
from solutionbook.mechanics.free_bodies import loads_by_holder
from solutionbook.mechanics.redundants import released_problem
from solutionbook.mechanics.sections import AXIAL, Effect, Segment, effects_in, simplest_segments
from solutionbook.mechanics.statics import Move, plan_statics
from solutionbook.methods.shared.closing.diagrams import effect_symbol, effect_words
from solutionbook.methods.shared.force_method.case_bodies import CaseBodies
from solutionbook.methods.shared.statics.load_case import REAL, LoadCase, Tag, known_actions
from solutionbook.methods.shared.writing.repeats import MANY, Repeats
from solutionbook.problem.dimension import FORCE, MOMENT
from solutionbook.problem.loads import Imposed, Load, Movement, NodeLoad
from solutionbook.problem.model import Member, Problem, end_name
from solutionbook.trace import Expr, Inline, Letter, Line, Part, Quantity, Worksheet, given
from solutionbook.trace.drawings.common import Arrow, Cut, Sketch, Station
from solutionbook.trace.tree import Add

CUTS_TOGETHER = 6  # in one figure
SAMPLE_LINES = 8  # of statics in each case, where the structure is large
MANY_SEGMENTS = 2 * MANY
MANY_BARS = 3 * MANY
UNDER_LOADS = Tag("0", "in the released structure under the loads")


class Released:
    """With no redundants, this is a determinate structure as it stands."""

    def __init__(self, work: Worksheet, redundants: Sequence[Action]) -> None:
        self.work, self.problem, self.redundants = work, work.problem, redundants
        self.structure = structure_of(work.problem)
        self.span_by_span = self._is_simple_spans()
        self.plan = plan_statics(self.structure, set(redundants), self.span_by_span, work.take_shortcut)

    @cached_property
    def segments_of(self) -> dict[Member, list[Segment]]:
        return self._simplest_segments(self.problem.loads)

    def _simplest_segments(self, loads: Iterable[Load]) -> dict[Member, list[Segment]]:
        held, known = loads_by_holder(self.problem, loads), set(self.redundants)
        return {member: simplest_segments(self.structure, member, known, held) for member in self.structure.beams}

    @cached_property
    def segments(self) -> list[Segment]:
        return [segment for found in self.segments_of.values() for segment in found]

    def work_from_free_ends(self) -> None:
        """Measure x from a cantilever's free ends throughout, however many loads that passes. Call it first of all."""
        if not self.is_cantilever or len(self.redundants) > MANY or not self._reactions_behind(self.segments_of):
            return
        from_free_ends = self._simplest_segments(())
        if not self._reactions_behind(from_free_ends) and self.work.take_shortcut():
            self.segments_of = from_free_ends

    @property
    def is_cantilever(self) -> bool:
        return len({action.node for action in self.structure.reactions if action not in self.redundants}) == 1

    @cached_property
    def needs_reactions(self) -> bool:
        """Whether each case writes out its reactions. A cantilever's and a row of simple spans' forces need none."""
        kept = [action for action in self.structure.reactions if action not in self.redundants]
        springs = [action for action in kept if action.restraint and action.restraint.spring is not None]
        if springs or any(action.movement(self.problem) for action in kept):
            return True
        if self.is_large or not self.segments:
            return True
        return not self.span_by_span and self._reactions_behind(self.segments_of)

    def _reactions_behind(self, segments_of: Mapping[Member, Sequence[Segment]]) -> bool:
        """Whether the forces in these segments, or in the bars, are found by way of a reaction."""
        segments = [segment for found in segments_of.values() for segment in found]
        terms = (term for s in segments for effect in effects_in(self.problem) for term in s.terms(effect, {}))
        moves = needed_moves(self.plan, [*self.structure.bars, *(term.action for term in terms if term.action)])
        return any(action.restraint for move in moves for action in move.unknowns)

    @property
    def many_segments(self) -> bool:
        return Repeats(self.work, len(self.segments), most=MANY_SEGMENTS).tabulated

    @property
    def is_large(self) -> bool:
        """Whether only a sample of each case's statics is written out, and its zeros are left without names."""
        counts = (self.segments, MANY_SEGMENTS), (self.structure.bars, MANY_BARS), (self.redundants, MANY)
        return any(len(items) > most for items, most in counts)

    def _is_simple_spans(self) -> bool:
        """A beam hinged over every inner support, whose spans a person takes one at a time."""
        problem = self.problem
        hinged = {action.node for action in self.redundants if action.member and action.couple}
        props = sorted({r.node for r in problem.reactions}, key=self.structure.points.__getitem__)
        if problem.kind != "beam" or not hinged or not hinged >= {*props[1:-1]}:
            return False
        return all(len(move.unknowns) == 1 for move in plan_statics(self.structure, set(self.redundants), local=True))

    @cached_property
    def stations(self) -> dict[Segment, str]:
        """A name for the point where each segment stops short of its member's end: the next free letter."""
        symmetry = self.problem.symmetry
        nodes = {*self.problem.nodes, *(symmetry.names if symmetry else ())}
        later = [letter for letter in ascii_uppercase if letter > max(nodes) and letter not in "IO"]
        inner = [segment for segment in self.segments if segment.stop != segment.member.length]
        if all(len(node) == 1 for node in nodes) and len(later) >= len(inner):
            return dict(zip(inner, later, strict=False))
        numbered = (f"P{n}" for n in count(1) if f"P{n}" not in nodes)
        return dict(zip(inner, numbered, strict=False))

    @cached_property
    def drawn_stations(self) -> list[Station]:
        return [Station(segment.member.name, segment.stop, name) for segment, name in self.stations.items()]

    def cut_lead(self, segment: Segment) -> Inline:
        """`BA, x from B:`, before the equation of a cut."""
        return f"{self.name_of(segment)}, ", self.problem.x, f" from {self.ends_of(segment)[0]}:"

    def ends_of(self, segment: Segment) -> tuple[str, str]:
        """Its origin first."""
        found = self.segments_of[segment.member]
        index = found.index(segment)
        start = self.stations[found[index - 1]] if index else segment.member.start
        stop = self.stations.get(segment, segment.member.end)
        return (start, stop) if segment.forward else (stop, start)

    def name_of(self, segment: Segment) -> str:
        return end_name(*self.ends_of(segment))

    def counted(self, member: Member) -> list[Effect]:
        """The forces that do work in this member."""
        lengthens = bool(self.problem.elongation(member))
        found = effects_in(self.problem)
        return [e for e in found if e.bending or e.rigidity(member) or (e == AXIAL and lengthens)]

    def under_loads(self) -> State:
        zeros = {action: given(None, ZERO) for action in self.redundants}
        return self._state(self.problem.loads, zeros, UNDER_LOADS)

    def under_redundant(self, index: int) -> State:
        unit = self.redundants[index]
        known = {action: given(None, ONE if action is unit else ZERO) for action in self.redundants}
        words = f"in the released structure under X_{index + 1} = 1"
        state = self._state((), known, Tag(str(index + 1), words, MOMENT if unit.couple else FORCE), virtual=True)
        state.title = Letter("X", str(index + 1)), " = 1"
        return state

    def under_unit_load(self, load: Load, tag: Tag, arrow: Arrow) -> State:
        state = self._state([load], {action: given(None, ZERO) for action in self.redundants}, tag, virtual=True)
        state.bodies.applied, state.bodies.with_real_loads = [arrow], False
        return state

    def trial(self, load: Load) -> State:
        """The same on a worksheet of its own, so that nothing is written or named."""
        zeros = {action: given(None, ZERO) for action in self.redundants}
        case = LoadCase(Worksheet(self.problem), self.structure, self.plan, [load], zeros, Tag("trial"))
        case.lines_left = 0
        return State(self, case, virtual=True)

    def as_solved(self) -> State:
        """The real structure, whose redundants the worksheet already holds."""
        return self._state(self.problem.loads, known_actions(self.work, self.structure), REAL)

    def with_forces(self, known: Mapping[Action, Quantity], tag: Tag) -> State:
        return self._state(self.problem.loads, known, tag)

    def _state(self, loads: Iterable[Load], known: Mapping[Action, Quantity], tag: Tag, virtual: bool = False) -> State:
        case = LoadCase(self.work, self.structure, self.plan, loads, known, tag)
        if self.is_large:
            case.lines_left = SAMPLE_LINES
        return State(self, case, virtual)

    def sketch(
        self, labels: Mapping[Action, Inline], loaded: bool, arrows: Sequence[Arrow] = (), points: bool = True
    ) -> Sketch:
        """The released structure, with arrows for those redundants that have a label."""
        problem = released_problem(self.problem, self.redundants)
        held = {restraint.node for restraint in problem.restraints}
        loads = [load for load in problem.loads if not isinstance(load, Movement) or load.node in held]
        drawn, cuts = list(arrows), {}
        for action in self.redundants:
            label, member = labels.get(action, ()), action.member
            if member and not action.bending:
                cuts[member, action.node] = Cut(member.name, label) if action.bar else Cut(member.name, (), action.node)
            if label != () and not action.bar:
                drawn += self._arrows(action, label)
        stations = self.drawn_stations if points and (loaded or len(self.stations) <= MANY) else []
        problem = replace(problem, loads=tuple(loads) if loaded else ())
        return Sketch(problem, arrows=drawn, cuts=list(cuts.values()), stations=stations)

    def _arrows(self, action: Action, label: Inline) -> list[Arrow]:
        """One for a reaction; within the structure, an equal and opposite pair."""
        arrow = Arrow(action.node, action.direction, label, action.couple, style="unknown")
        if not action.member:
            return [arrow]
        others = [m.name for m in self.problem.members_at[action.node] if m is not action.member and not m.bar]
        pair = [replace(arrow, member=action.member.name)]
        opposite = replace(arrow, direction=-action.direction, member=others[0] if len(others) == 1 else None)
        return [*pair, opposite] if others else pair


class State:
    """The forces in a released structure under one case. Each is worked when it is first asked for."""

    def __init__(self, released: Released, case: LoadCase, virtual: bool) -> None:
        self.released, self.case, self.virtual = released, case, virtual
        self.bodies = case.rows = CaseBodies(case.work, released.drawn_stations)
        self.title: tuple[Part, ...] = ("loads",)  # heads its column in a table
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
        """The reactions, the bar forces, and every function that does work, each below its free body."""
        released, case = self.released, self.case
        sampled = case.lines_left == SAMPLE_LINES
        if released.needs_reactions:
            self._solve_reactions()
        sections = [(segment, effect) for segment in released.segments for effect in released.counted(segment.member)]
        terms = (term for segment, effect in sections for term in segment.terms(effect, {}))
        for move in needed_moves(released.plan, [*released.structure.bars, *(t.action for t in terms if t.action)]):
            with case.work.silently(released.span_by_span and _only_passes_on(released.problem, move)):
                case.solve(move.unknowns)
        with case.work.silently():
            case.solve(released.structure.reactions)
        if sampled:
            case.lines_left = SAMPLE_LINES // 2
        cuts = [(segment, acting) for segment in released.segments if (acting := self._forces_to_write(segment))]
        for first in range(0, len(cuts) if case.work.writing else 0, CUTS_TOGETHER):
            self._write_cuts(cuts[first : first + CUTS_TOGETHER])
        if sampled:
            case.work.say("The other forces follow in the same way.")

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
        if self.virtual and released.is_large:
            acting = {effect: force for effect, force in acting.items() if _has_several_terms(force)}
        case.lines_left -= len(acting)
        return acting

    def _write_cuts(self, cuts: Sequence[tuple[Segment, Mapping[Effect, Quantity]]]) -> None:
        """The free body behind each cut, and then the forces on their faces."""
        case, released, drawings = self.case, self.released, []
        for segment, forces in cuts:
            drawing = case.cut_drawing(segment, {effect: self.symbol(effect) for effect in forces})
            drawings.append((drawing, f"Cut in {released.name_of(segment)}"))
        self.bodies.draw_together(drawings)
        for segment, forces in cuts:
            first, *others = forces.values()
            case.work.add(Line(first, released.cut_lead(segment), in_letters=False))
            case.work.add(*(Line(force, in_letters=False) for force in others))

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


def _only_passes_on(problem: Problem, move: Move) -> bool:
    """Whether it is a joint's equation between just two actions, which says no more than that they are equal."""
    body = move.balances[0].body
    return body.kind == "joint" and len(move.terms[0]) == 2 and not problem.each(NodeLoad, body.nodes[0])


def _has_several_terms(force: Quantity) -> bool:
    return isinstance(force.formula, Add) and sum(bool(term.value) for term in force.formula.terms) > 1


def needed_moves(plan: Sequence[Move], actions: Iterable[Action]) -> list[Move]:
    """As much of a plan of statics as these actions need."""
    place = {action: index for index, move in enumerate(plan) for action in move.unknowns}
    needed, waiting = set[int](), [action for action in actions if action in place]
    while waiting:
        if (index := place[waiting.pop()]) not in needed:
            needed.add(index)
            waiting += [term.action for terms in plan[index].terms for term in terms if term.action in place]
    return [plan[index] for index in sorted(needed)]


def carries_forces(loads: Iterable[Load]) -> bool:
    """Temperature, lack of fit and support movement move a determinate structure without loading it."""
    return any(not isinstance(load, Imposed) for load in loads)
