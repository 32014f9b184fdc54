"""A response to a unit load anywhere on its path, by the independent solver with that load placed.

Within one member every end action is a cubic in the load's position, so four placings give all the others.
"""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

import numpy as np

from solutionbook.algebra import ONE, Value, Vector
from solutionbook.problem.along import AtSection, Side
from solutionbook.problem.influence import Response
from solutionbook.problem.loads import Distributed, Load, NodeLoad, PointLoad, SpreadLoad
from solutionbook.problem.model import Member, Problem
from solutionbook.problem.quantities import Effect, Name
from solutionbook.problem.readers.runs import Runs
from solutionbook.records import record
from solutionbook.verify.independent.assembly import Assembly
from solutionbook.verify.independent.loading import Array, integral

DOWN = Vector(y=-ONE)
FIFTHS = (1, 2, 3, 4)  # where the load is placed along a member
NEAR = 1e-9  # as a share of the path: a load this far from a jump is on that side of it


@record
class Cut:
    """A section of a member, at a distance from its start."""

    member: Member
    at: float
    effect: Effect
    sign: int = 1
    past: bool = False  # whether a load that stands on the section is on the start's side of it


class Solved:
    """The structure under some loads."""

    def __init__(self, assembly: Assembly, forces: Array) -> None:
        self.assembly, self.forces = assembly, forces

    @staticmethod
    def under(problem: Problem, loads: tuple[Load, ...]) -> Solved:
        assembly = Assembly(replace(problem, loads=loads))
        return Solved(assembly, assembly.solver().solve(assembly.loads)[1])

    def of(self, response: Name | Cut, own_loads: bool = True) -> float:
        """Without `own_loads`, a section's force is that of the actions on the member's start alone."""
        if isinstance(response, Name):
            combination = self.assembly.action(response)
            return combination.of(self.forces) if combination else 0.0
        placed = self.assembly.members[response.member.name]
        actions, loading = placed.actions(self.forces), placed.element.loading
        reach = response.at + loading.length * (NEAR if response.past else -NEAR) / 100
        along, across = ([term for term in terms if own_loads and term.at <= reach] for terms in loading.terms[:2])
        if response.effect is Effect.AXIAL:
            return -float(actions[0]) - integral(along, reach)
        if response.effect is Effect.SHEAR:
            return float(actions[1]) + integral(across, reach)
        return response.sign * (float(actions[1] * response.at - actions[5]) + integral(across, reach, 1))


class Travelling:
    def __init__(self, problem: Problem) -> None:
        assert problem.influence
        self.problem, self.deck, self.floor_beams = problem, problem.influence.deck, problem.influence.floor_beams
        self.xs = np.array([problem.number(problem.nodes[node].x) for node in self.deck])
        self.near = NEAR * float(self.xs[-1] - self.xs[0])
        self.members = [] if self.floor_beams else [problem.between(*ends) for ends in pairwise(self.deck)]
        self._on_members = [[self._placed(member, fifth) for fifth in FIFTHS] for member in self.members]
        self._known: dict[Name | Cut, tuple[Array, Array]] = {}

    def _placed(self, member: Member, fifth: int) -> Solved:
        """At this many fifths from the member's left end."""
        share = fifth if self.problem.number(member.axes[0].x) > 0 else 5 - fifth
        return Solved.under(self.problem, (PointLoad(member.name, member.length * share / 5, ONE, DOWN),))

    @cached_property
    def _on_nodes(self) -> list[Solved]:
        """At every floor beam, or else at the two ends."""
        assembly = Assembly(replace(self.problem, loads=()))
        solver, found = assembly.solver(), []
        for node in self.deck if self.floor_beams else (self.deck[0], self.deck[-1]):
            loads = np.zeros(len(assembly.loads))
            loads[assembly.columns[node][assembly.components.index(1)]] = -1.0
            found.append(Solved(assembly, solver.solve(loads)[1]))
        return found

    def located(self, response: Response) -> Name | Cut:
        if not isinstance(response, AtSection):
            assert isinstance(response, Name)
            return response
        section = response.section
        assert response.effect
        return self.cut(self.problem.number(section.at), section.side, response.effect, section.ends)

    def cut(self, position: float, side: int, effect: Effect, ends: tuple[str, str] | None = None) -> Cut:
        problem, number = self.problem, self.problem.number
        if ends is None:
            ordered = sorted(problem.nodes, key=lambda node: number(problem.nodes[node].x))
            ends, position = (ordered[0], ordered[-1]), position - number(problem.nodes[ordered[0]].x)
        legs = self._runs.between(*ends).legs
        nudged = position + (self.near if side == Side.AFTER else -self.near)
        leg = next((leg for leg in legs if nudged <= number(leg.reach)), legs[-1])
        at = position - number(leg.offset) if leg.forward else number(leg.reach) - position
        return Cut(leg.member, at, effect, 1 if leg.forward else -1, (side == Side.AFTER) == leg.forward)

    @cached_property
    def _runs(self) -> Runs:
        return Runs(self.problem)

    def ordinates(self, response: Name | Cut, xs: Array) -> Array:
        """Zero off the path. A load that is no more than a few times `near` past an end stands on that node."""
        if response not in self._known:
            placings = np.array([[each.of(response, own_loads=False) for each in row] for row in self._on_members])
            cubics = placings.reshape(-1, 4) @ _CUBIC_THROUGH_FIFTHS
            self._known[response] = np.array([each.of(response) for each in self._on_nodes]), cubics
        on_nodes, cubics = self._known[response]
        reached = (xs >= self.xs[0] - 3 * self.near) & (xs <= self.xs[-1] + 3 * self.near)
        if self.floor_beams:
            return np.asarray(np.interp(xs, self.xs, on_nodes) * reached)
        index = np.clip(np.searchsorted(self.xs, xs) - 1, 0, len(self.members) - 1)
        t, own = (xs - self.xs[index]) / np.diff(self.xs)[index], cubics[index]
        found = ((own[..., 3] * t + own[..., 2]) * t + own[..., 1]) * t + own[..., 0]
        if isinstance(response, Cut) and response.member in self.members:
            found += self._direct(response, xs) * (index == self.members.index(response.member))
        found = np.where(xs < self.xs[0], on_nodes[0], np.where(xs > self.xs[-1], on_nodes[-1], found))
        return np.asarray(found * reached)

    def _direct(self, cut: Cut, xs: Array) -> Array:
        """What the load itself adds, while it stands between the member's start and the section."""
        way = self.problem.number(cut.member.axes[0].x)
        arm = cut.at - (xs - self.problem.number(self.problem.nodes[cut.member.start].x)) * way
        if cut.effect is Effect.BENDING:
            return np.asarray(-way * cut.sign * np.maximum(arm, 0))
        return np.asarray(-way * (arm > 0) * float(cut.effect is Effect.SHEAR))

    def corners(self, response: Name | Cut) -> Array:
        """Where its line may have a kink or a jump."""
        if not isinstance(response, Cut) or response.member not in self.members:
            return self.xs
        number = self.problem.number
        x = number(self.problem.nodes[response.member.start].x) + response.at * number(response.member.axes[0].x)
        return np.sort(np.append(self.xs, x))

    def areas_to(self, response: Name | Cut, xs: Array) -> Array:
        """The area of its line from the start of the path to each position."""
        corners = self.corners(response)
        xs = np.clip(xs, corners[0], corners[-1])
        before = np.concatenate([[0.0], np.cumsum(self._areas(response, corners[:-1], corners[1:]))])
        index = np.maximum(np.searchsorted(corners, xs) - 1, 0)
        return np.asarray(before[index] + self._areas(response, corners[index], xs))

    def _areas(self, response: Name | Cut, starts: Array, stops: Array) -> Array:
        """By Gauss's rule of two points, which is exact for a cubic."""
        middles, halves = (starts + stops) / 2, (stops - starts) / 2
        first, second = (self.ordinates(response, middles + halves * side / 3**0.5) for side in (-1, 1))
        return (first + second) * halves

    def is_on_beam(self, x: float, side: int) -> bool:
        xs = [self.problem.number(point.x) for point in self.problem.nodes.values()]
        return min(xs) < x + side * self.near < max(xs)

    @cached_property
    def dead(self) -> Solved:
        """Under the problem's own loads. With floor beams, those on the deck go to them by the lever rule."""
        problem = self.problem
        if not self.floor_beams:
            return Solved.under(problem, problem.loads)
        return Solved.under(problem, tuple(each for load in problem.loads for each in self._through_the_deck(load)))

    def _through_the_deck(self, load: Load) -> list[Load]:
        problem, number = self.problem, self.problem.number
        if isinstance(load, NodeLoad):
            x = number(problem.nodes[load.node].x)
            on_a_stringer = problem.kind == "beam" and self.xs[0] <= x <= self.xs[-1]
            if not on_a_stringer or load.couple or load.direction.x:
                return [load]
            return self._shared([(x, number(load.size * load.direction.y))])
        assert isinstance(load, PointLoad | Distributed)
        member = problem.members[load.member]
        origin, way = number(problem.nodes[member.start].x), number(member.axes[0].x)
        if isinstance(load, PointLoad):
            x, size = origin + way * number(load.at), number(load.size)
            if not load.couple:
                return self._shared([(x, size * number(load.direction.y))])
            inward = origin + way * number(member.length) / 2 - x
            panel = int(np.searchsorted(self.xs, x + 1e-6 * inward)) - 1
            pair = size * number(load.direction.z) / (self.xs[panel + 1] - self.xs[panel])
            return self._shared([(self.xs[panel], -pair), (self.xs[panel + 1], pair)])
        from numpy.polynomial.legendre import leggauss

        start, stop = number(load.start), number(load.stop)
        points, weights = leggauss(7)
        ats = start + (stop - start) * (points + 1) / 2
        if isinstance(load, SpreadLoad):
            sizes = np.interp(ats, [start, stop], [number(size) for size in load.sizes])
        else:
            sizes = np.asarray(np.polyval([number(size) for size in reversed(load.coefficients)], ats), dtype=float)
        forces = sizes * weights * (stop - start) / 2 * number(load.direction.y * load.projection)
        return self._shared(list(zip((origin + way * ats).tolist(), forces.tolist(), strict=True)))

    def _shared(self, upward: list[tuple[float, float]]) -> list[Load]:
        xs, sizes = np.array(upward).T
        shares = [float(np.interp(xs, self.xs, row) @ sizes) for row in np.eye(len(self.deck))]
        return [
            NodeLoad(node, Value(Fraction(-size), exact=False), DOWN)
            for node, size in zip(self.deck, shares, strict=True)
            if size
        ]


# From four values at the fifths of a member to the coefficients of the cubic in the share of its length.
_CUBIC_THROUGH_FIFTHS = np.linalg.inv(np.vander(np.array(FIFTHS) / 5, increasing=True)).T
