"""The independent solution's forces and movements anywhere along a straight run of a plane structure's members."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from solutionbook.problem.along import AtSection, Ends, Side
from solutionbook.problem.quantities import Effect
from solutionbook.problem.readers.runs import Leg, Runs
from solutionbook.verify.independent.loading import ABOUT_Z, Term, integral, turning_points
from solutionbook.verify.independent.reference import Reference

NEAR = 1e-9  # positions this close, as a share of the run, are one


class Walk:
    """Positions are as a file gives them: a beam's own x, or the distance from the first of `ends`."""

    def __init__(self, solved: Reference, ends: Ends | None) -> None:
        self.solved, self.problem = solved, solved.problem
        runs = Runs(self.problem)
        run = runs.between(*ends) if ends else runs.beam
        self.legs = {leg: self.problem.number(run.as_written(leg.offset)) for leg in run.legs}
        self.start, self.length = self.legs[run.legs[0]], self.problem.number(run.length)

    def value(self, name: AtSection) -> list[float]:
        """On the side that it names, or else on each side."""
        x, side = self.problem.number(name.section.at), name.section.side
        if name.effect:
            return self.forces(name.effect, x, side)
        return [self._movement(name, leg, u) for leg, u, _ in self._sides(x, side)]

    def forces(self, effect: Effect, x: float, side: Side = Side.ON) -> list[float]:
        found = []
        for leg, u, past in self._sides(x, side):
            edge = u + NEAR * self.length * (1 if past else -1)
            passed = [term._replace(at=min(term.at, u)) for term in self._terms(leg, effect) if term.at <= edge]
            found.append(integral(passed, u, effect is Effect.BENDING))
        return found

    def outline(self, effect: Effect) -> list[tuple[float, float]]:
        """(position, ordinate) on both sides of every break and at every peak, in order."""
        points = []
        for leg, start in self.legs.items():
            length = self.problem.number(leg.member.length)
            own = turning_points(self._terms(leg, effect), length, effect is Effect.BENDING)
            own.sort(key=lambda point: round(point[0] / length, 11))
            if leg.forward:
                points += [(start + u, height) for u, height in own]
            else:
                points += [(start + length - u, height) for u, height in reversed(own)]
        return points

    def sign_changes(self, least: float) -> list[tuple[float, float]]:
        """Pairs of positions between which the moment changes sign. A moment below `least` has none."""
        signed = [(x, moment) for x, moment in self.outline(Effect.BENDING) if abs(moment) > least]
        return [(left, right) for (left, before), (right, after) in pairwise(signed) if before * after < 0]

    def _sides(self, x: float, side: Side) -> Iterator[tuple[Leg, float, bool]]:
        """Each with its distance from the member's start, and whether it lies just past that."""
        near = NEAR * self.length
        for leg, start in self.legs.items():
            length = self.problem.number(leg.member.length)
            along = min(max(x - start, 0.0), length)
            u = along if leg.forward else length - along
            if side is not Side.AFTER and near < x - start <= length + near:
                yield leg, u, not leg.forward
            if side is not Side.BEFORE and -near <= x - start < length - near:
                yield leg, u, leg.forward

    def _terms(self, leg: Leg, effect: Effect) -> list[Term]:
        placed = self.solved.assembly.members[leg.member.name]
        actions, loads = placed.actions(self.solved.forces), placed.element.loading.terms
        if effect is Effect.AXIAL:
            return [term._replace(size=-term.size) for term in (Term(float(actions[0]), 0.0, 0), *loads[0])]
        terms = [Term(float(actions[1]), 0.0, 0), Term(-float(actions[5]), 0.0, -1), *loads[1]]
        if effect is Effect.BENDING and not leg.forward:  # seen from its end, a member is upside down
            return [term._replace(size=-term.size) for term in terms]
        return terms

    def _movement(self, name: AtSection, leg: Leg, u: float) -> float:
        problem, member = self.problem, leg.member
        placed, own = self.solved.assembly.members[member.name], Leg(member, member.start, leg.offset)
        ends, rigidity = placed.displacements(self.solved.displacements), placed.element.rigidity(ABOUT_Z)
        curve = [t._replace(size=t.size / rigidity) for t in self._terms(own, Effect.BENDING)] if rigidity else []
        curve += [Term(problem.number(problem.curvature(member)), 0.0, -1), Term(ends[5], 0.0, -2)]
        if name.couple:
            return problem.sense * integral(curve, u, 2)
        along = ends[0] + problem.number(problem.elongation(member)) * u / placed.element.length
        if member.EA:
            along += integral(self._terms(own, Effect.AXIAL), u, 1) / problem.number(member.EA)
        moved = np.array([along, ends[1] + integral(curve, u, 3), 0.0]) @ placed.element.axes
        return float(moved["xy".index(name.axis)])
