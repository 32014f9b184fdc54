"""The forces at a section of a member, as functions of its position, from the free body on one side of it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import assert_never

from solutionbook.algebra import ZERO, Value, Vector
from solutionbook.mechanics.actions import Action, Holder, Structure
from solutionbook.mechanics.free_bodies import Balance, FreeBody, Powers, Term, free_body, joined_to, point_on
from solutionbook.mechanics.statics import is_hinged
from solutionbook.problem.loads import (
    Distributed,
    Load,
    MemberForce,
    OnMember,
    PointLoad,
    PolynomialLoad,
    SpreadLoad,
    forces_among,
)
from solutionbook.problem.model import Member, Problem
from solutionbook.problem.quantities import Effect as Kind
from solutionbook.records import record

LARGEST_SIDE = 14  # joints and members; past this, the member's own end actions make a shorter sum
MANY_LOADS = 24  # past this, a side is chosen by counting its loads, without writing out their terms


@record
class Effect:
    """A force at a section. It is `sign` times the sum, along or about a local axis, of all on the start's side."""

    kind: Kind
    axis: int
    sign: int
    local: str = ""  # in a space frame, the member's axis that tells it from the other of its kind

    @property
    def name(self) -> str:
        """As the head of an end action's name spells it: `M`, `Vy`."""
        return f"{self.kind.value}{self.local}"

    @property
    def bending(self) -> bool:
        return self.kind is Kind.BENDING

    @property
    def shear(self) -> bool:
        return self.kind is Kind.SHEAR

    @property
    def couple(self) -> bool:
        return self.kind in (Kind.BENDING, Kind.TORSION)

    def rigidity(self, member: Member) -> Value | None:
        """None where the member does not deform under it."""
        if self.kind is Kind.BENDING:
            return member.EIy if self.axis == 1 and member.EIy is not None else member.EIz
        if self.kind is Kind.AXIAL:
            return member.EA
        if self.kind is Kind.TORSION:
            return member.GJ or None
        return None


AXIAL = Effect(Kind.AXIAL, 0, -1)
TORQUE = Effect(Kind.TORSION, 0, -1)
_IN_A_PLANE = (Effect(Kind.BENDING, 2, -1), Effect(Kind.SHEAR, 1, 1))
_IN_A_GRID = (Effect(Kind.BENDING, 1, 1), Effect(Kind.SHEAR, 2, 1), TORQUE)
_IN_SPACE = (
    Effect(Kind.BENDING, 1, 1, "y"),
    Effect(Kind.BENDING, 2, -1, "z"),
    Effect(Kind.SHEAR, 2, 1, "z"),
    Effect(Kind.SHEAR, 1, 1, "y"),
    TORQUE,
    AXIAL,
)


def effects_in(problem: Problem) -> list[Effect]:
    """Moments are positive with tension at the bottom, and the one that a temperature gradient bends comes first."""
    if problem.kind == "grid":
        return [*_IN_A_GRID]
    if not problem.plane:
        return [*_IN_SPACE]
    if "x" in problem.freedoms:
        return [*_IN_A_PLANE, AXIAL]
    return [*_IN_A_PLANE]


@record(eq=False)
class Segment:
    """A length of member with no load beginning or ending inside it. Positions are from the member's start."""

    structure: Structure
    member: Member
    start: Value
    stop: Value
    origin: Value  # where x is zero
    forward: bool  # whether x runs towards the member's end. The free body lies behind the section
    body: FreeBody  # without the member itself
    body_ahead: bool = False  # the free body lies ahead of the section instead, so that x runs towards it

    @property
    def limits(self) -> tuple[Value, Value]:
        ends = self.start - self.origin, self.stop - self.origin
        return ends if self.forward else (-ends[1], -ends[0])

    @property
    def way(self) -> int:
        """1 if x runs towards the member's end, and −1 if towards its start."""
        return 1 if self.forward else -1

    @property
    def kept(self) -> str:
        """The member's end on the side of the free body."""
        return self.member.start if self._outward > 0 else self.member.end

    @property
    def _outward(self) -> int:
        """1 if the cut face of the free body looks towards the member's end, and −1 if towards its start."""
        return -self.way if self.body_ahead else self.way

    @property
    def position(self) -> Value:
        """Of the section at x."""
        return self.origin + self.structure.problem.x * self.way

    def x_at(self, position: Value) -> Value:
        return (position - self.origin) * self.way

    def on_face(self, effect: Effect) -> Vector:
        """The direction in which a positive force of this kind acts on the cut face of the free body."""
        return self.member.axes[effect.axis] * (-effect.sign * self._outward)

    @cached_property
    def _action_terms(self) -> dict[Effect, list[Term]]:
        return {}

    def terms(self, effect: Effect, loads: Mapping[Holder, list[Load]]) -> list[Term]:
        problem, balance = self.structure.problem, self._balance(effect)
        if effect not in self._action_terms:
            self._action_terms[effect] = balance.action_terms(problem)
        own = [term for load in self._own(loads) for term in self._own_terms(balance, load)]
        return [*self._action_terms[effect], *balance.load_terms(problem, loads), *own]

    @cached_property
    def _balances(self) -> dict[Effect, Balance]:
        return {}

    def _balance(self, effect: Effect) -> Balance:
        if effect not in self._balances:
            problem = self.structure.problem
            axis = -self.on_face(effect)
            about = point_on(problem, self.member, self.position) if effect.couple else None
            middle = {next(iter(problem.x.letters)): sum(map(problem.number, self.limits)) / 2}
            sample = {**problem.sample, **middle}
            self._balances[effect] = Balance(self.body, axis, about, member=self.member, sample=sample)
        return self._balances[effect]

    @cached_property
    def _middle(self) -> float:
        return self.structure.problem.number(self.start + self.stop) / 2

    def _behind(self, position: Value) -> bool:
        return (self.structure.problem.number(position) < self._middle) == (self._outward > 0)

    def load_count(self, loads: Mapping[Holder, list[Load]]) -> int:
        """How many lie behind the section, in whole or in part."""
        edges = (load.positions[0 if self.forward else -1] for load in self._own(loads))
        return sum(map(self._behind, edges)) + sum(len(loads.get(holder, ())) for holder in self.body.holders)

    def _own(self, loads: Mapping[Holder, list[Load]]) -> list[MemberForce]:
        return [load for load in forces_among(loads.get(self.member, ())) if isinstance(load, OnMember)]

    def _own_terms(self, balance: Balance, load: MemberForce) -> list[Term]:
        behind = [self._behind(position) for position in load.positions]
        if not any(behind):
            return []
        if all(behind) or isinstance(load, PointLoad):
            return balance.terms_of(self.structure.problem, load)
        return list(self._covering(balance, load))

    def _covering(self, balance: Balance, load: Distributed) -> Iterator[Term]:
        """The part of a load that lies behind the section, term by term: wu²/2, (w′/l)u³/6 and so on."""
        problem = self.structure.problem
        edge = load.start if self._outward > 0 else load.stop
        covered = (self.position - edge) * self._outward
        back = self.member.axes[0] * -self._outward
        moment = balance.about is not None
        cosine = (back.cross(load.direction) if moment else load.direction).dot(balance.axis)
        for power, (size, over) in enumerate(_by_power(load, self._outward > 0), 1):
            divisor = power * (power + 1) if moment else power
            if size and cosine:
                signs = [problem.number(factor) < 0 for factor in (size, cosine)]
                sizes = [-factor if sign else factor for factor, sign in zip((size, cosine), signs, strict=True)]
                cosines = Counter(each for each in (load.projection, sizes[1]) if each != 1).items()  # cos², if alike
                factors = ((sizes[0], 1), *cosines, (covered, power + moment), *over)
                yield Term(signs[0] != signs[1], factors, divisor)


def _by_power(load: Distributed, from_start: bool) -> list[tuple[Value, Powers]]:
    """For each power of the distance from one edge of the load, its coefficient as a size and further factors."""
    match load:
        case SpreadLoad():
            near, far = load.sizes if from_start else load.sizes[::-1]
            return [(near, ()), (far - near, ((load.stop - load.start, -1),))]
        case PolynomialLoad():
            return [(size, ()) for size in load.from_edge(from_start)]
        case _:
            assert_never(load)


def load_points(problem: Problem, member: Member) -> list[Value]:
    """The member's ends, and every position between where a load stands, begins or ends."""
    points = [position for load in problem.loads_on(member) for position in load.positions]
    ordered = sorted([ZERO, member.length, *points], key=problem.number)
    return [ordered[0], *(point for before, point in pairwise(ordered) if point != before)]


def _end_body(structure: Structure, member: Member, node: str) -> FreeBody:
    return FreeBody("part", (), tuple((action, node, 1) for action in structure.at_end(member, node)))


def body_beyond(structure: Structure, member: Member, node: str, whole: bool) -> FreeBody:
    """What is kept with this end of a cut member: all of a beam on that side, or else only the actions on the end."""
    if not whole:
        return _end_body(structure, member, node)
    joined = joined_to(structure, node, lambda other, _: other is member)
    return _behind(structure, [holder for holder in structure.holders if holder in joined], member, node)


def segments_from_start(structure: Structure, member: Member) -> list[Segment]:
    """With x from the member's start throughout, and its own end actions as the free body."""
    body = _end_body(structure, member, member.start)
    points = load_points(structure.problem, member)
    return [Segment(structure, member, start, stop, ZERO, True, body) for start, stop in pairwise(points)]


def segments_by_sides(structure: Structure, member: Member, loads: Mapping[Holder, list[Load]]) -> list[Segment]:
    """In a beam whose reactions are known: the same x, with all that lies on one side of the cut as the free body."""
    bending = effects_in(structure.problem)[0]
    sides = {node: body_beyond(structure, member, node, whole=True) for node in member.nodes}
    chosen = []
    for segment in segments_from_start(structure, member):
        behind = replace(segment, body=sides[member.start])
        ahead = replace(segment, body=sides[member.end], body_ahead=True)
        # Lever arms such as (L − x) cost a little, so the far side must save more than one term.
        saving = len(behind.terms(bending, loads)) - len(ahead.terms(bending, loads))
        chosen.append(ahead if saving > 1 else behind)
    return chosen


def simplest_segments(
    structure: Structure, member: Member, known: Collection[Action], loads: Mapping[Holder, list[Load]]
) -> list[Segment]:
    """Each with its origin at its own end, on the side that gives the shortest expression."""
    sides = [
        (node == member.start, body) for node in member.nodes for body in sides_beyond(structure, member, node, known)
    ]
    effect = effects_in(structure.problem)[0]

    def effort(segment: Segment) -> float:
        many = len(structure.problem.loads) > MANY_LOADS
        terms = segment.terms(effect, {} if many else loads)
        turning = {term.action for term in terms}  # a reaction along the member costs nothing
        actions = [action for action, _, _ in segment.body.boundary if action in turning or not action.restraint]
        loaded = segment.load_count(loads) if many else sum(not term.action for term in terms)
        return sum(_effort_to_find(action, known) for action in actions) + loaded

    chosen = []
    for start, stop in pairwise(load_points(structure.problem, member)):
        ways = [Segment(structure, member, start, stop, start if way else stop, way, body) for way, body in sides]
        chosen.append(min(ways, key=effort))
    return chosen


def _effort_to_find(action: Action, known: Collection[Action]) -> float:
    """As a multiple of the effort of writing down one load's term."""
    if action in known:
        return 0.3
    if action.restraint or action.bar:
        return 1.5
    return 2.5


def sides_beyond(structure: Structure, member: Member, node: str, known: Collection[Action]) -> Iterator[FreeBody]:
    """All that lies beyond this end, up to cuts or else up to hinges, if that does not lead round to the other end."""
    yield _end_body(structure, member, node)

    def cut(other: Member, end: str) -> bool:
        return other is member or all(action in known for action in structure.at_end(other, end))

    def hinged(other: Member, end: str) -> bool:
        return other is member or is_hinged(structure, other, end, known)

    for parted in (cut, hinged):
        beyond = joined_to(structure, node, parted, LARGEST_SIDE)
        if len(beyond) <= LARGEST_SIDE:
            yield _behind(structure, beyond, member, node)


def _behind(structure: Structure, holders: Collection[Holder], member: Member, node: str) -> FreeBody:
    """These joints and members, which stay joined to this end of the member that is cut."""
    body = free_body(structure, "part", holders)
    outside = [(action, at, sign) for action, at, sign in body.boundary if (action.member, at) != (member, node)]
    return replace(body, boundary=tuple(outside))
