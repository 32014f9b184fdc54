"""A structure made determinate by its releases: its plan of statics, its segments and its sketch."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import count
from string import ascii_uppercase

from solutionbook.mechanics.actions import Action, structure_of
from solutionbook.mechanics.free_bodies import loads_by_holder
from solutionbook.mechanics.redundants import released_problem
from solutionbook.mechanics.sections import AXIAL, Effect, Segment, effects_in, simplest_segments
from solutionbook.mechanics.statics import needed_moves, plan_statics
from solutionbook.methods.shared.writing.repeats import MANY, Repeats
from solutionbook.problem.loads import Imposed, Load, Movement
from solutionbook.problem.model import Member
from solutionbook.problem.quantities import end_label, end_name
from solutionbook.trace import Inline, Worksheet
from solutionbook.trace.drawings.common import Arrow, Cut, Sketch, Station

MANY_SEGMENTS = 2 * MANY
MANY_BARS = 3 * MANY


class Released:
    """With no redundants, this is a determinate structure as it stands."""

    def __init__(self, work: Worksheet, redundants: Sequence[Action]) -> None:
        self.work, self.problem, self.redundants = work, work.problem, redundants
        self.structure = structure_of(work.problem)
        self.span_by_span = self._is_simple_spans()
        self.plan = plan_statics(self.structure, set(redundants), self.span_by_span, work.take_shortcut)
        self.cuts_step: int | None = None  # the step that has drawn its cuts under the loads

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
    def stretches(self) -> bool:
        """Whether axial force strains any member that bends."""
        return any(member.EA for member in self.structure.beams)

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

    @cached_property
    def needed_by_cuts(self) -> list[Action]:
        """The bar forces, and the actions that stand in the equations of the cuts."""
        sections = [(segment, effect) for segment in self.segments for effect in self.counted(segment.member)]
        terms = (term for segment, effect in sections for term in segment.terms(effect, {}))
        return [*self.structure.bars, *(term.action for term in terms if term.action)]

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
        return f"{self.label_of(segment)}, ", self.problem.x, f" from {self.ends_of(segment)[0]}:"

    def ends_of(self, segment: Segment) -> tuple[str, str]:
        """Its origin first."""
        found = self.segments_of[segment.member]
        index = found.index(segment)
        start = self.stations[found[index - 1]] if index else segment.member.start
        stop = self.stations.get(segment, segment.member.end)
        return (start, stop) if segment.forward else (stop, start)

    def name_of(self, segment: Segment) -> str:
        return end_name(*self.ends_of(segment))

    def label_of(self, segment: Segment) -> str:
        """Its name as a page prints it."""
        return end_label(*self.ends_of(segment))

    def counted(self, member: Member) -> list[Effect]:
        """The forces that do work in this member."""
        lengthens = bool(self.problem.elongation(member))
        found = effects_in(self.problem)
        return [e for e in found if e.bending or e.rigidity(member) or (e == AXIAL and lengthens)]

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

    def cut_bars(self, labels: Mapping[Action, Inline]) -> list[Cut]:
        """The redundant bars. One that has a label is drawn with its pair of forces."""
        return [Cut(bar.member.name, labels.get(bar, ())) for bar in self.redundants if bar.member and bar.bar]

    def _arrows(self, action: Action, label: Inline) -> list[Arrow]:
        """One for a reaction; within the structure, an equal and opposite pair."""
        arrow = Arrow(action.node, action.direction, label, action.couple, style="unknown")
        if not action.member:
            return [arrow]
        others = [m.name for m in self.problem.members_at[action.node] if m is not action.member and not m.bar]
        pair = [replace(arrow, member=action.member.name)]
        opposite = replace(arrow, direction=-action.direction, member=others[0] if len(others) == 1 else None)
        return [*pair, opposite] if others else pair


def carries_forces(loads: Iterable[Load]) -> bool:
    """Temperature, lack of fit and support movement move a determinate structure without loading it."""
    return any(not isinstance(load, Imposed) for load in loads)
