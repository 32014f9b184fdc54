"""One member: its modes of deformation, and its moments and deflections once its ends are known.

Bending is split into a uniform moment and a uniform shear, which do no work on each other. Their stiffnesses, EI/L and
12EI/L³, add up to the usual member matrix.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from solutionbook.algebra import Value
from solutionbook.problem.model import Member, Problem
from solutionbook.verify.independent.loading import (
    ABOUT_Y,
    ABOUT_Z,
    Array,
    Loading,
    Plane,
    Term,
    integral,
    turning_points,
)
from solutionbook.verify.independent.solver import Mode, Unsolvable


def bending_planes(problem: Problem) -> tuple[Plane, ...]:
    """The first is the one with a top and a bottom."""
    if problem.plane:
        return (ABOUT_Z,)
    return (ABOUT_Y,) if problem.kind == "grid" else (ABOUT_Y, ABOUT_Z)


def end_actions(problem: Problem, end: int) -> dict[str, tuple[int, int]]:
    """For each name at a member's start (0) or end (1): which local action on the member it is, and with what sign."""
    out = 1 if end else -1
    if problem.plane:
        return {"N": (0, out), "V": (1, -out), "M": (5, problem.sense), "T": (3, out)}
    names = {"N": (0, out), "Vy": (1, -out), "Vz": (2, -out), "T": (3, out), "My": (4, 1), "Mz": (5, 1)}
    return {**names, "V": names["Vz"], "M": names["My"]} if problem.kind == "grid" else names


class Element:
    def __init__(self, problem: Problem, member: Member):
        self.problem, self.member = problem, member
        self.loading = Loading.of(problem, member)
        self.length, self.axes = self.loading.length, self.loading.axes
        self.planes = () if member.bar else bending_planes(problem)
        self.simple_reactions = self.loading.simple_reactions()
        found = [*self._stretching(), *self._twisting(), *(m for plane in self.planes for m in self._bending(plane))]
        self.modes = [mode for mode, _ in found]
        self.matrix = np.zeros((len(found), 12))  # from the local end displacements to the modes' deformations
        for row, (_, shape) in enumerate(found):
            self.matrix[row, list(shape)] = list(shape.values())

    @property
    def hinges(self) -> list[tuple[int, Plane]]:
        """The end rotations that are the member's own and not its joint's."""
        ends = (end for end, node in enumerate(self.member.nodes) if node in self.member.hinges)
        return [(end, plane) for end in ends for plane in self.planes]

    def rigidity(self, plane: Plane) -> float | None:
        return self._number(self.member.EIz if plane == ABOUT_Z else self.member.EIy)

    def midspan_moments(self, actions: Array) -> tuple[float, float]:
        """Just before and just after the middle: they differ under a couple."""
        terms, middle = self._moment_terms(actions), self.length / 2
        before = [term for term in terms if term.at < middle * (1 - 1e-12)]
        couples = sum(t.size for t in terms if t.order < 0 and abs(t.at - middle) <= middle * 1e-12)
        return integral(before, middle, 1), integral(before, middle, 1) + couples

    def moment_range(self, actions: Array) -> tuple[float, float]:
        moments = [moment for _, moment in turning_points(self._moment_terms(actions), self.length, 1)]
        return min(moments), max(moments)

    def deflection_peaks(self, actions: Array, displacements: Array) -> list[tuple[float, float]]:
        """(distance, deflection towards the top) wherever a plane member's deflection may be largest."""
        rigidity = self.rigidity(ABOUT_Z)
        terms = [term._replace(size=term.size / rigidity) for term in self._moment_terms(actions)] if rigidity else []
        start = [Term(self._curvature(), 0.0, -1), Term(displacements[5], 0.0, -2), Term(displacements[1], 0.0, -3)]
        return turning_points([*terms, *start], self.length, 3)

    def _moment_terms(self, actions: Array) -> list[Term]:
        plane = bending_planes(self.problem)[0]
        start = [Term(float(actions[plane.across]), 0.0, 0), Term(-plane.sign * float(actions[plane.turn]), 0.0, -1)]
        return [*start, *self.loading.terms[plane.across]]

    def _stretching(self) -> Iterator[tuple[Mode, dict[int, float]]]:
        if "x" in self.problem.freedoms:
            rigidity, loaded = self._number(self.member.EA), self.loading.simple_extension(0)
            imposed = self.problem.number(self.problem.elongation(self.member))
            yield Mode("axial", False, rigidity, self.length, loaded, imposed), {0: -1, 6: 1}

    def _twisting(self) -> Iterator[tuple[Mode, dict[int, float]]]:
        if "rx" in self.problem.freedoms and self.member.GJ and not self.member.bar:
            rigidity, loaded = self._number(self.member.GJ), self.loading.simple_extension(3)
            yield Mode("torsion", True, rigidity, self.length, loaded), {3: -1, 9: 1}
        elif any(abs(term.size) > 1e-9 * self.loading.size * self.length for term in self.loading.terms[3]):
            raise Unsolvable(f"member {self.member.name} is twisted but takes no torque")

    def _bending(self, plane: Plane) -> Iterator[tuple[Mode, dict[int, float]]]:
        length, rigidity = self.length, self.rigidity(plane)
        first, last = self.loading.simple_slopes(plane)
        imposed = self._curvature() * length if plane == self.planes[0] else 0.0
        across, turn, sign = plane
        yield Mode("bending", True, rigidity, length, last - first, imposed), {turn: -sign, turn + 6: sign}
        shear = {across: 1, across + 6: -1, turn: sign * length / 2, turn + 6: sign * length / 2}
        yield Mode("bending", False, rigidity, length**3 / 12, (first + last) * length / 2), shear

    def _curvature(self) -> float:
        return self.problem.number(self.problem.curvature(self.member))

    def _number(self, value: Value | None) -> float | None:
        return None if value is None else self.problem.number(value)
