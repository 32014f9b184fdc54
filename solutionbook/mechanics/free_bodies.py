"""Free bodies, and the terms of their equations of equilibrium, kept as the products that a person writes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import field
from fractions import Fraction
from math import prod
from typing import Literal

from solutionbook.algebra import ONE, Sample, Value, Vector
from solutionbook.algebra.vector import AXES
from solutionbook.mechanics.actions import Action, Holder, Structure
from solutionbook.mechanics.resultants import point_of, resultants
from solutionbook.problem.loads import Load, OnNode, forces_among
from solutionbook.problem.model import Member, Problem
from solutionbook.records import record

Powers = tuple[tuple[Value, int], ...]

MOST_CENTRES = 12  # the points of one body that are tried as moment centres
NORMAL, TANGENT = "n", "t"  # the names of the axes across an inclined force and along it


@record
class Term:
    """± the action (if any) × the factors / the divisor."""

    negative: bool
    factors: Powers
    divisor: int = 1
    action: Action | None = None

    @property
    def coefficient(self) -> Value:
        size = prod((factor**power for factor, power in self.factors), start=ONE)
        return size * Fraction(-1 if self.negative else 1, self.divisor)


def point_on(problem: Problem, member: Member, distance: Value) -> Vector:
    return problem.nodes[member.start] + member.axes[0] * distance


def holder_of(problem: Problem, load: Load) -> Holder:
    return load.node if isinstance(load, OnNode) else problem.members[load.member]


def loads_by_holder(problem: Problem, loads: Iterable[Load]) -> dict[Holder, list[Load]]:
    """The forces among these loads."""
    found: dict[Holder, list[Load]] = {}
    for load in forces_among(loads):
        found.setdefault(holder_of(problem, load), []).append(load)
    return found


@record(eq=False)
class FreeBody:
    kind: Literal["whole", "part", "member", "joint"]
    holders: tuple[Holder, ...]
    boundary: tuple[tuple[Action, str, int], ...]  # what acts on it from outside, where, and with which sign

    @property
    def member(self) -> Member | None:
        """Of a body that is one member."""
        first = self.holders[0] if self.kind == "member" else None
        return first if isinstance(first, Member) else None

    @property
    def nodes(self) -> list[str]:
        return list(dict.fromkeys(n for h in self.holders for n in (h.nodes if isinstance(h, Member) else (h,))))


def free_body(
    structure: Structure, kind: Literal["whole", "part", "member", "joint"], holders: Iterable[Holder]
) -> FreeBody:
    inside = dict.fromkeys(holders)
    boundary = []
    for action in dict.fromkeys(action for holder in inside for action in structure.on[holder]):
        pushes = [(action, node, sign) for holder, node, sign in action.pushes if holder in inside]
        boundary += pushes if len(pushes) == 1 else []
    return FreeBody(kind, tuple(inside), tuple(boundary))


def beam_lines(problem: Problem) -> list[list[Member]]:
    """Members that follow one another in a straight line."""
    beams = [member for member in problem.members.values() if not member.bar]
    following = {
        member: other
        for member in beams
        for other in problem.members_at[member.end]
        if not other.bar and other.start == member.end and other.axes[0] == member.axes[0]
    }
    lines = [[member] for member in beams if member not in following.values()]
    for line in lines:
        while line[-1] in following:
            line.append(following[line[-1]])
    return lines


def joined_to(
    structure: Structure, start: Holder, parted: Callable[[Member, str], bool], most: int = 10**6
) -> list[Holder]:
    """All that bending members join to this holder, without crossing the member ends that are `parted`."""
    found, seen = [start], {start}
    for holder in found:
        if isinstance(holder, Member):
            nearby: list[Holder] = [node for node in holder.nodes if not parted(holder, node)]
        else:
            nearby = [m for m in structure.problem.members_at[holder] if not m.bar and not parted(m, holder)]
        fresh = [other for other in nearby if other not in seen]
        seen.update(fresh)
        found += fresh
        if len(found) > most:
            break
    return found


@record(eq=False)
class Balance:
    """The sum over a free body of the forces along `axis`, or of the moments about `axis` through `about`."""

    body: FreeBody
    axis: Vector
    about: Vector | None = None
    axis_name: str = ""  # x, y or z; with a prime for a member's own
    node: str = ""  # where `about` is
    member: Member | None = None  # a force along one of its own axes need not be split into components
    sample: Sample = field(default_factory=dict)

    def levers(self, position: Vector, direction: Vector, couple: bool) -> Iterator[tuple[bool, Powers]]:
        """The sign, direction cosine and lever arm of each component of a unit force or couple that counts."""
        if couple and self.about is None:
            return
        for cosine, lever in self._components(position, direction, couple):
            if not cosine or not lever:
                continue
            against, behind = cosine.number(self.sample) < 0, lever.number(self.sample) < 0
            share = -cosine if against else cosine
            factors = []
            if share != ONE:
                factors.append((share, 1))
            if self.about is not None and not couple:  # a lever arm is written even where it is 1
                factors.append((-lever if behind else lever, 1))
            yield against != behind, tuple(factors)

    def _components(self, position: Vector, direction: Vector, couple: bool) -> list[tuple[Value, Value]]:
        """An inclined force is split along x and y, unless it lies along or across the member, or has no moment."""
        if couple or self.about is None:
            return [(direction.dot(self.axis), ONE)]
        offset = position - self.about
        if not offset:
            return []
        arm = self.axis.cross(offset)
        inclined = sum(map(bool, direction)) > 1
        if inclined and not self._is_square_to_member(direction) and direction.dot(arm):
            return list(zip(direction, arm, strict=True))
        return [(ONE, direction.dot(arm))]

    def _is_square_to_member(self, direction: Vector) -> bool:
        return self.member is not None and sum(bool(direction.dot(axis)) for axis in self.member.axes) == 1

    def action_terms(self, problem: Problem) -> list[Term]:
        return [
            Term(negative != (sign < 0), factors, action=action)
            for action, node, sign in self.body.boundary
            for negative, factors in self.levers(problem.nodes[node], action.direction, action.couple)
        ]

    def load_terms(self, problem: Problem, loads: Mapping[Holder, list[Load]]) -> list[Term]:
        on_body = (load for holder in self.body.holders for load in loads.get(holder, ()))
        return [term for load in on_body for term in self.terms_of(problem, load)]

    def terms_of(self, problem: Problem, load: Load) -> list[Term]:
        terms = []
        for force in resultants([load]):
            sizes = [force.height] if force.base is None else [force.height, force.base]
            if force.base is not None and not all(sizes):
                continue
            for negative, levers in self.levers(point_of(problem, force), force.load.direction, force.couple):
                terms.append(Term(negative, (*((size, 1) for size in sizes), *levers), force.divisor))
        return terms


def force_sum_across(problem: Problem, body: FreeBody, direction: Vector) -> Balance:
    """In a plane: the sum of the forces at right angles to a direction, which leaves out every force along it."""
    if not direction.y:
        return Balance(body, AXES["y"], axis_name="y", sample=problem.sample)
    if not direction.x:
        return Balance(body, AXES["x"], axis_name="x", sample=problem.sample)
    normal = AXES["z"].cross(direction)
    upward = normal if problem.number(normal.y) > 0 else -normal
    return Balance(body, upward, axis_name=NORMAL, sample=problem.sample)


def span_of(problem: Problem, bar: Action) -> Vector:
    """A bar's projections, from its first joint to its second."""
    start, end = bar.name.ends
    return problem.nodes[end] - problem.nodes[start]


def force_sum_across_two(problem: Problem, body: FreeBody, first: Action, second: Action) -> Balance | None:
    """In space: along the vector product of two bars. None if they are in line, or if their slopes hold letters."""
    if any(cosine.letters for bar in (first, second) for cosine in bar.direction):
        return None
    normal = span_of(problem, first).cross(span_of(problem, second))
    if not normal:
        return None
    return Balance(body, normal / normal.dot(normal).sqrt(problem.sample), axis_name=NORMAL, sample=problem.sample)


def force_sum_along(problem: Problem, body: FreeBody, direction: Vector) -> Balance:
    """In a plane, along an inclined direction, taken to the right."""
    rightward = direction if problem.number(direction.x) > 0 else -direction
    return Balance(body, rightward, axis_name=TANGENT, sample=problem.sample)


def balances(structure: Structure, body: FreeBody) -> list[Balance]:
    """The equations that a person might write for this body. Moments are about the points where unknowns act."""
    problem, member = structure.problem, body.member
    axes, prime = AXES, ""
    if member and (not problem.plane or is_inclined(member)):
        axes, prime = dict(zip("xyz", member.axes, strict=True)), "′"
    along = [axis for axis in "xyz" if axis in problem.freedoms]
    found = [Balance(body, axes[a], None, a + prime, member=member, sample=problem.sample) for a in along]
    nodes = member.nodes if member else dict.fromkeys(node for _, node, _ in body.boundary)
    return found + [
        Balance(body, axes[a] * problem.sense, problem.nodes[node], a + prime, node, member, problem.sample)
        for node in list(nodes)[:MOST_CENTRES]
        for a in moment_axes(problem, body)
    ]


def moment_axes(problem: Problem, body: FreeBody) -> list[str]:
    """A joint of a truss has no equation of moments, but a larger body has."""
    turning = [axis for axis in "xyz" if f"r{axis}" in problem.freedoms]
    if turning or body.kind == "joint":
        return turning
    return ["z"] if problem.plane else ["x", "y", "z"]


def is_inclined(member: Member) -> bool:
    return sum(map(bool, member.axes[0])) > 1
