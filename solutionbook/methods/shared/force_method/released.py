"""A structure made determinate by its releases, and the forces in it under the loads or under a unit load."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import count
from string import ascii_uppercase

from solutionbook.algebra import ONE, ZERO
from solutionbook.algebra.calculus import at, coefficients
from solutionbook.mechanics.actions import Action, structure_of
from solutionbook.mechanics.free_bodies import loads_by_holder
from solutionbook.mechanics.redundants import is_bending, released_problem
from solutionbook.mechanics.sections import AXIAL, Effect, Segment, effects_in, simplest_segments
from solutionbook.mechanics.statics import plan_statics
from solutionbook.methods.shared.closing.diagrams import effect_symbol, effect_words
from solutionbook.methods.shared.statics.load_case import REAL, LoadCase, Tag, known_actions
from solutionbook.methods.shared.writing.repeats import MANY, Repeats
from solutionbook.problem.dimension import FORCE, MOMENT
from solutionbook.problem.loads import Imposed, Load, Movement
from solutionbook.problem.model import Member, end_name
from solutionbook.trace import Inline, Letter, Line, Quantity, Worksheet, given
from solutionbook.trace.drawings.common import Arrow, BarForces, Cut, Diagram, Mark, Sketch, Station, Stretch
from solutionbook.trace.tree import Add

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
        self.plan = plan_statics(self.structure, set(redundants), local=self.span_by_span)

    @cached_property
    def segments_of(self) -> dict[Member, list[Segment]]:
        loads, known = loads_by_holder(self.problem, self.problem.loads), set(self.redundants)
        return {member: simplest_segments(self.structure, member, known, loads) for member in self.structure.beams}

    @cached_property
    def segments(self) -> list[Segment]:
        return [segment for found in self.segments_of.values() for segment in found]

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
        return self._state((), known, Tag(str(index + 1), words, MOMENT if unit.couple else FORCE), virtual=True)

    def under_unit_load(self, load: Load, tag: Tag) -> State:
        return self._state([load], {action: given(None, ZERO) for action in self.redundants}, tag, virtual=True)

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
            if member and not is_bending(action):
                cuts[member, action.node] = Cut(member.name, label) if action.bar else Cut(member.name, (), action.node)
            if label != () and not action.bar:
                drawn += self._arrows(action, label)
        named = self.stations if loaded and points else {}
        stations = [Station(segment.member.name, segment.stop, name) for segment, name in named.items()]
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
    """The forces in a released structure under one case. Each is worked, and printed, when it is first asked for."""

    def __init__(self, released: Released, case: LoadCase, virtual: bool) -> None:
        self.released, self.case, self.virtual = released, case, virtual
        self._functions: dict[tuple[Segment, Effect], Quantity] = {}

    @property
    def mark(self) -> str:
        return self.case.tag.mark

    def symbol(self, effect: Effect) -> Letter:
        """M under the loads, m₁ under the first unit redundant, and m under the only unit load."""
        mark = self.mark if self.released.redundants else self.mark.removeprefix("u")
        return effect_symbol(effect, mark if self.virtual else "", self.virtual)

    def work_out(self) -> None:
        """The reactions, the bar forces, and every function that does work."""
        released, case = self.released, self.case
        sampled = case.lines_left == SAMPLE_LINES
        case.solve(released.structure.reactions)
        unwritten = (
            a for a in released.structure.reactions if a not in released.redundants and not case.forces[a].name
        )
        if not sampled and case.lines_left > 0 and any(unwritten):
            case.work.say("The other reactions are zero.")
        pairs = [(segment, effect) for segment in released.segments for effect in released.counted(segment.member)]
        terms = (term for segment, effect in pairs for term in segment.terms(effect, {}))
        case.solve([*released.structure.bars, *(term.action for term in terms if term.action)])
        if sampled:
            case.lines_left = SAMPLE_LINES // 2
        for segment, effect in pairs:
            self.function(segment, effect)
        if sampled:
            case.work.say("The other forces follow in the same way.")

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
        quantity = case.work.define(
            f"{symbol.base}{bending_axis(effect)}{self.mark or 'real'}_{name}",
            formula,
            (MOMENT if effect.couple else FORCE) / case.tag.per,
            f"{meaning}, with x from {released.ends_of(segment)[0]}",
            symbol=symbol,
        )
        several = isinstance(formula, Add) and sum(bool(term.value) for term in formula.terms) > 1
        if quantity.value and case.lines_left > 0 and (several or not self.virtual):
            origin = f" from {released.ends_of(segment)[0]}:"
            case.work.add(Line(quantity, (f"{name}, ", released.problem.x, origin), in_letters=False))
            case.lines_left -= 1
        return quantity

    def diagram(self) -> tuple[Effect, Diagram | BarForces] | None:
        """Its bending moments, about the first axis that has any, or a truss's bar forces. None if there are none."""
        released, problem = self.released, self.released.problem
        bare = replace(released_problem(problem, released.redundants), loads=())
        if not released.segments:
            forces = {a.member.name: self.case.force(a).value for a in released.structure.bars if a.member}
            return (AXIAL, BarForces(bare, forces)) if any(forces.values()) else None
        for effect in (effect for effect in effects_in(problem) if effect.bending):
            stretches = self._stretches(effect)
            if any(stretch.function for found in stretches.values() for stretch in found):
                peaks = [mark for name, found in stretches.items() for each in found for mark in _vertex(name, each)]
                top = {"y": 2, "z": 1}.get(bending_axis(effect))
                return effect, Diagram(bare, "moment", stretches, peaks, axis=top)
        return None

    def _stretches(self, effect: Effect) -> dict[str, list[Stretch]]:
        x = self.released.problem.x
        return {
            member.name: [Stretch(s.start, s.stop, at(self.function(s, effect).value, s.x_at(x))) for s in found]
            for member, found in self.released.segments_of.items()
        }


def _vertex(member: str, stretch: Stretch) -> list[Mark]:
    """A parabola between two zeros would otherwise be drawn without any ordinate."""
    sizes = coefficients(stretch.function)
    if len(sizes) != 3 or at(stretch.function, stretch.start) or at(stretch.function, stretch.stop):
        return []
    middle = (stretch.start + stretch.stop) / 2
    return [Mark(member, middle, at(stretch.function, middle))]


def bending_axis(effect: Effect) -> str:
    """`y` or `z` where a member bends in two planes, and otherwise nothing."""
    return {"My": "y", "Mz": "z"}.get(effect.name, "")


def carries_forces(loads: Iterable[Load]) -> bool:
    """Temperature, lack of fit and support movement move a determinate structure without loading it."""
    return any(not isinstance(load, Imposed) for load in loads)
