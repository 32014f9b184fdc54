"""The independent solution: every public name of a structure's response, by the direct stiffness method in floats."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property, partial
from typing import Literal, NamedTuple

import numpy as np

from solutionbook.problem.model import FREEDOMS, Problem
from solutionbook.problem.quantities import Name, Role
from solutionbook.verify.independent.assembly import Assembly, Placed
from solutionbook.verify.independent.element import end_actions

Measure = Literal["force", "moment", "translation", "rotation", "position", "count"]


class Reading(NamedTuple):
    measure: Measure
    work_out: Callable[[], tuple[float, ...]]  # its value, then any other that the name may fairly mean


def measure_of(name: Name) -> Measure:
    if name.role is Role.DISPLACEMENT:
        return "rotation" if name.couple else "translation"
    return "moment" if name.couple else "force"


class Readings(Mapping[str, float]):
    """Values by name, each worked out when it is asked for."""

    def __init__(self, readings: Mapping[str, Reading]):
        self._readings = readings

    def __getitem__(self, name: str) -> float:
        return self.accepted(name)[0]

    def __contains__(self, name: object) -> bool:
        return name in self._readings

    def __iter__(self) -> Iterator[str]:
        return iter(self._readings)

    def __len__(self) -> int:
        return len(self._readings)

    def accepted(self, name: str) -> tuple[float, ...]:
        """Two values for `Mmid` under a couple, and for `dki` with and without the rotations of hinged ends."""
        return tuple(float(value) for value in self._readings[name].work_out())

    def measure(self, name: str) -> Measure:
        return self._readings[name].measure


class Reference:
    def __init__(self, problem: Problem):
        self.problem = problem
        self.assembly = Assembly(problem)
        self.solver = self.assembly.solver()
        self.displacements, self.forces = self.solver.solve(self.assembly.loads)
        # Later names win, so that a node called AB keeps `rz_AB` from the end of the member between A and B.
        self.values = Readings(dict([*self._of_members(), *self._of_whole(), *self._of_nodes()]))

    def _of_nodes(self) -> Iterator[tuple[str, Reading]]:
        freedoms = FREEDOMS[self.problem.kind]
        for node in self.problem.nodes:
            yield from self._movements([Name.displacement(freedom, node) for freedom in freedoms])
        for node, held in self.assembly.supports.items():
            inclined = ["n"] if any(restraint.axis == "n" for restraint in held.values()) else []
            yield from self._actions([Name.reaction(freedom, node) for freedom in (*freedoms, *inclined)])

    def _of_members(self) -> Iterator[tuple[str, Reading]]:
        rotations = [freedom for freedom in self.problem.freedoms if freedom in ("rx", "ry", "rz")]
        for placed in self.assembly.members.values():
            member = placed.element.member
            for end, node in enumerate(member.nodes):
                far, name = member.far(node), member.name_from(node)
                yield from self._actions([Name(head, node, far) for head in end_actions(self.problem, end)])
                yield from self._movements([Name.displacement(freedom, node, far) for freedom in rotations])
                sign = -1 if end and self.problem.plane else 1  # seen from the other end, a plane member is upside down
                yield f"Mmid_{name}", Reading("moment", partial(self._midspan, placed, sign))
                yield f"Mmax_{name}", Reading("moment", partial(self._extreme, placed, sign, max))
                yield f"Mmin_{name}", Reading("moment", partial(self._extreme, placed, sign, min))

    def _of_whole(self) -> Iterator[tuple[str, Reading]]:
        modes, freedoms = self.assembly.matrix.shape
        rank = freedoms - self.assembly.idle.shape[1]  # the solver has found no other motion free of strain
        elements = [placed.element for placed in self.assembly.members.values()]
        hinged = sum(bool(element.rigidity(plane)) for element in elements for _, plane in element.hinges)
        yield "dsi", Reading("count", lambda: (modes - rank,))
        yield "dki", Reading("count", lambda: (self.solver.unknowns, self.solver.unknowns - hinged))
        if self.problem.kind == "beam":
            yield "x_uy_max", Reading("position", lambda: self._largest_deflection[:1])
            yield "uy_max", Reading("translation", lambda: self._largest_deflection[1:])

    def _movements(self, names: list[Name]) -> Iterator[tuple[str, Reading]]:
        for name in names:
            if not self.assembly.idle.size or self.assembly.displacement(name):
                yield str(name), Reading(measure_of(name), partial(self._displacement, name))

    def _actions(self, names: list[Name]) -> Iterator[tuple[str, Reading]]:
        for name in names:
            yield str(name), Reading(measure_of(name), partial(self._action, name))

    def _action(self, name: Name) -> tuple[float]:
        combination = self.assembly.action(name)
        assert combination is not None
        return (combination.of(self.forces),)

    def _displacement(self, name: Name) -> tuple[float]:
        combination = self.assembly.displacement(name)
        assert combination is not None
        return (combination.of(self.displacements),)

    def _midspan(self, placed: Placed, sign: int) -> tuple[float, ...]:
        return tuple(sign * moment for moment in placed.element.midspan_moments(placed.actions(self.forces)))

    def _extreme(self, placed: Placed, sign: int, pick: Callable[[list[float]], float]) -> tuple[float]:
        return (pick([sign * moment for moment in placed.element.moment_range(placed.actions(self.forces))]),)

    @cached_property
    def deflection_peaks(self) -> list[tuple[float, float]]:
        """(x, deflection) wherever a beam's deflection may be largest."""
        peaks = []
        for placed in self.assembly.members.values():
            element = placed.element
            origin, way = self.problem.number(self.problem.nodes[element.member.start].x), element.axes[0, 0]
            local = element.deflection_peaks(placed.actions(self.forces), placed.displacements(self.displacements))
            peaks += [(origin + way * distance, way * deflection) for distance, deflection in local]
        return peaks

    @cached_property
    def _largest_deflection(self) -> tuple[float, float]:
        """(x, deflection), the leftmost of equals."""
        peaks = self.deflection_peaks
        softest = max(mode.flexibility for mode in self.assembly.modes if not mode.angular)
        forces = self.forces / np.array([self.assembly.length if mode.angular else 1 for mode in self.assembly.modes])
        rounding = 1e-14 * softest * np.abs(forces).max()
        largest = max(abs(deflection) for _, deflection in peaks)
        return min(peak for peak in peaks if abs(peak[1]) >= largest * (1 - 1e-11) - rounding)


def reference(problem: Problem) -> Reference:
    """Raises `Unsolvable` for a mechanism, or for a movement that members which do not deform cannot take."""
    return Reference(problem)
