"""The equations of equilibrium that give a force, whatever the position of the load. It writes nothing."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from functools import cached_property

from solutionbook.algebra import ZERO
from solutionbook.algebra.vector import AXES
from solutionbook.mechanics.actions import Action, Structure
from solutionbook.mechanics.free_bodies import (
    Balance,
    FreeBody,
    Term,
    force_sum_across,
    free_body,
    is_inclined,
    point_on,
)
from solutionbook.mechanics.sections import Segment, sides_beyond
from solutionbook.mechanics.statics import Move, needed_moves
from solutionbook.mechanics.truss_cuts import cuts_through, sections_for
from solutionbook.methods.influence.lines.path import Station
from solutionbook.methods.influence.lines.target import Inside
from solutionbook.problem.model import Member, Problem
from solutionbook.problem.quantities import Effect
from solutionbook.records import record

Force = Action | Inside


@record(eq=False)
class Way:
    """Equations that give a force from others. There is nearly always one."""

    problem: Problem
    balances: tuple[Balance, ...]
    move: Move | None = None  # None for a section within a member, where the sum is itself the force
    cut: Segment | None = None  # for such a section: the member, and the end of it that is kept

    @cached_property
    def terms(self) -> list[list[Term]]:
        return [balance.action_terms(self.problem) for balance in self.balances]

    @property
    def unknowns(self) -> tuple[Action, ...]:
        return self.move.unknowns if self.move else ()

    @cached_property
    def knowns(self) -> list[Action]:
        actions = (term.action for terms in self.terms for term in terms if term.action)
        return [action for action in dict.fromkeys(actions) if action not in self.unknowns]

    def carries(self, balance: Balance, station: Station) -> bool:
        """Whether a load at this station stands on the free body."""
        if self.cut and station.holder is self.cut.member:
            return self.problem.nodes[self.cut.kept].x in (station.start, station.stop)
        return station.holder in balance.body.holders


class Ways:
    """For a determinate structure, or for a released one whose redundants are zero."""

    def __init__(self, structure: Structure, plan: Sequence[Move], redundants: Collection[Action]) -> None:
        self.structure, self.plan, self.redundants = structure, plan, redundants
        by_move = {move: self._by(move) for move in plan}
        self._planned = {action: by_move[move] for move in plan for action in move.unknowns}
        self._behind_reactions = {a for move in needed_moves(plan, structure.reactions) for a in move.unknowns}
        self._chosen: dict[Force, list[Way]] = {}

    def to(self, force: Force) -> list[Way]:
        """One way, or one for each side of a cut, so that the side without the load can be taken."""
        if force not in self._chosen:
            if isinstance(force, Inside):
                ways = self._to_a_section(force)
            elif force.bar and self.structure.problem.kind == "truss" and force not in self._behind_reactions:
                ways = self._to_a_bar(force)
            elif force.member and not force.bar and force not in self._behind_reactions:
                ways = self._to_an_end(force, force.member) or [self._planned[force]]
            else:
                ways = [self._planned[force]]
            self._chosen[force] = [way for way in ways if not self.needs(way)][:1] or ways
        return self._chosen[force]

    def needs(self, way: Way) -> list[Action]:
        return [action for action in way.knowns if action not in self.redundants]

    def _by(self, move: Move) -> Way:
        return Way(self.structure.problem, move.balances, move)

    def _to_a_section(self, force: Inside) -> list[Way]:
        """On each side, the free body that takes the least statics."""
        member, found = force.member, []
        for node in member.nodes:
            bodies = sides_beyond(self.structure, member, node, self.redundants)
            found.append(min((self._behind(force, node, body) for body in bodies), key=self._effort))
        return found

    def _behind(self, force: Inside, node: str, body: FreeBody) -> Way:
        problem, member = self.structure.problem, force.member
        forward = node == member.start
        cut = Segment(self.structure, member, ZERO, member.length, ZERO if forward else member.length, forward, body)
        about = point_on(problem, member, force.at) if force.effect.couple else None
        balance = Balance(body, -cut.on_face(force.effect), about, member=member, sample=problem.sample)
        return Way(problem, (balance,), cut=cut)

    def _to_an_end(self, action: Action, member: Member) -> list[Way]:
        """By a cut at that end, on each side where only the reactions and the forces at hinges are needed."""
        found = []
        for node, own in ((action.node, ()), (member.far(action.node), (member,))):
            sides = (body.holders for body in sides_beyond(self.structure, member, node, self.redundants))
            parts = (sorted([*own, *holders], key=self.structure.holders.index) for holders in sides if holders)
            bodies = (free_body(self.structure, "part", holders) for holders in parts)
            ways = [self._by(Move(self.structure, (self._isolating(action, body),), (action,))) for body in bodies]
            usable = [way for way in ways if self._gives(way, action)]
            found += sorted(usable, key=self._effort)[:1]
        return found

    def _isolating(self, action: Action, body: FreeBody) -> Balance:
        """The equation in which the other actions on that end have no part."""
        problem, member = self.structure.problem, action.member
        if action.couple:
            return Balance(body, action.direction, problem.nodes[action.node], "z", action.node, member, problem.sample)
        assert member
        axis = member.axes[action.name.effect is Effect.SHEAR]
        if is_inclined(member):
            name = "y′" if action.name.effect is Effect.SHEAR else "x′"
            return Balance(body, axis, None, name, member=member, sample=problem.sample)
        name = "x" if axis.x else "y"
        return Balance(body, AXES[name], None, name, member=member, sample=problem.sample)

    def _gives(self, way: Way, action: Action) -> bool:
        holds_it = any(term.action is action for term in way.terms[0])
        return holds_it and self._behind_reactions.issuperset(self.needs(way))

    def _effort(self, way: Way) -> tuple[int, int]:
        """The equations that must come first, and then the forces that are not reactions."""
        needed = self.needs(way)
        within = [action for action in needed if not action.restraint]
        return len(needed_moves(self.plan, needed)) + len(within), len(within)

    def _to_a_bar(self, bar: Action) -> list[Way]:
        """By one cut or one joint; or else by one of those once its neighbours are known; or else joint by joint."""
        known = {*self.structure.reactions, *self.redundants}
        if ways := self._directly(bar, known):
            return ways
        nearby = {other for node in bar.name.ends for other in self.structure.on[node] if other.bar}
        nearby |= {other for cut in cuts_through(self.structure, bar) for other in cut.bars}
        helpers = [other for other in self.structure.bars if other in nearby - {bar} and self._directly(other, known)]
        for some in [*([helper] for helper in helpers), helpers]:
            if ways := self._directly(bar, {*known, *some}):
                return ways
        for move in needed_moves(self.plan, [bar]):  # each keeps to the plan, or else two might wait for each other
            for action in move.unknowns:
                self._chosen.setdefault(action, [self._planned[action]])
        return [self._planned[bar]]

    def _directly(self, bar: Action, known: Collection[Action]) -> list[Way]:
        if at_a_joint := next(self._at_joints(bar, known), None):
            return [at_a_joint]
        sections = sections_for(self.structure, bar, known)
        both_sides = [section for section in sections if section.cut is sections[0].cut]
        return [self._by(Move(self.structure, (each.balance,), (bar,), each.left_out)) for each in both_sides]

    def _at_joints(self, bar: Action, known: Collection[Action]) -> Iterator[Way]:
        """Where the other unknown bars lie in one line, a sum across that line gives this one."""
        for node in bar.name.ends:
            others = [action for action in self.structure.on[node] if action is not bar and action not in known]
            if not others or not bar.direction.cross(others[0].direction):
                continue
            if not any(other.direction.cross(others[0].direction) for other in others):
                joint = free_body(self.structure, "joint", [node])
                balance = force_sum_across(self.structure.problem, joint, others[0].direction)
                yield self._by(Move(self.structure, (balance,), (bar,), tuple(others)))
