"""The independent solution: every public name of a structure's response, by the direct stiffness method in floats."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property, partial

import numpy as np

from solutionbook.problem.model import FREEDOMS, Name, Problem
from solutionbook.verify.independent.assembly import DISPLACEMENTS, REACTIONS, Assembly, Placed
from solutionbook.verify.independent.element import end_actions
from solutionbook.verify.independent.loading import COMPONENTS

# What is worked out for a name: its value, then any other that the name may fairly mean.
Reading = Callable[[], tuple[float, ...]]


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
        return tuple(float(value) for value in self._readings[name]())


class Reference:
    def __init__(self, problem: Problem):
        self.problem = problem
        self.assembly = Assembly(problem)
        self.solver = self.assembly.solver()
        self.displacements, self.forces = self.solver.solve(self.assembly.loads)
        # Later names win, so that a node called AB keeps `rz_AB` from the end of the member between A and B.
        self.values = Readings(dict([*self._of_members(), *self._of_whole(), *self._of_nodes()]))

    def _of_nodes(self) -> Iterator[tuple[str, Reading]]:
        components = [COMPONENTS.index(freedom) for freedom in FREEDOMS[self.problem.kind]]
        for node in self.problem.nodes:
            yield from self._movements([Name(DISPLACEMENTS[component], node) for component in components])
        for node, held in self.assembly.supports.items():
            inclined = ["Rn"] if any(restraint.axis == "n" for restraint in held.values()) else []
            for head in [*(REACTIONS[component] for component in components), *inclined]:
                yield f"{head}_{node}", partial(self._action, Name(head, node))

    def _of_members(self) -> Iterator[tuple[str, Reading]]:
        rotations = [freedom for freedom in self.problem.freedoms if freedom.startswith("r")]
        for placed in self.assembly.members.values():
            member = placed.element.member
            for end, node in enumerate(member.nodes):
                far, name = member.far(node), member.name_from(node)
                for head in end_actions(self.problem, end):
                    yield f"{head}_{name}", partial(self._action, Name(head, node, far))
                yield from self._movements([Name(head, node, far) for head in rotations])
                sign = -1 if end and self.problem.plane else 1  # seen from the other end, a plane member is upside down
                yield f"Mmid_{name}", partial(self._midspan, placed, sign)
                yield f"Mmax_{name}", partial(self._extreme, placed, sign, max)
                yield f"Mmin_{name}", partial(self._extreme, placed, sign, min)

    def _of_whole(self) -> Iterator[tuple[str, Reading]]:
        modes, freedoms = self.assembly.matrix.shape
        rank = freedoms - self.assembly.idle.shape[1]  # the solver has found no other motion free of strain
        elements = [placed.element for placed in self.assembly.members.values()]
        hinged = sum(bool(element.rigidity(plane)) for element in elements for _, plane in element.hinges)
        yield "dsi", lambda: (modes - rank,)
        yield "dki", lambda: (self.solver.unknowns, self.solver.unknowns - hinged)
        if self.problem.kind == "beam":
            yield "x_uy_max", lambda: self._largest_deflection[:1]
            yield "uy_max", lambda: self._largest_deflection[1:]

    def _movements(self, names: list[Name]) -> Iterator[tuple[str, Reading]]:
        for name in names:
            if not self.assembly.idle.size or self.assembly.displacement(name):
                yield str(name), partial(self._displacement, name)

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
    def _largest_deflection(self) -> tuple[float, float]:
        """(x, deflection), the leftmost of equals."""
        peaks = []
        for placed in self.assembly.members.values():
            element = placed.element
            origin, way = self.problem.number(self.problem.nodes[element.member.start].x), element.axes[0, 0]
            local = element.deflection_peaks(placed.actions(self.forces), placed.displacements(self.displacements))
            peaks += [(origin + way * distance, way * deflection) for distance, deflection in local]
        softest = max(mode.flexibility for mode in self.assembly.modes if not mode.angular)
        forces = self.forces / np.array([self.assembly.length if mode.angular else 1 for mode in self.assembly.modes])
        rounding = 1e-14 * softest * np.abs(forces).max()
        largest = max(abs(deflection) for _, deflection in peaks)
        return min(peak for peak in peaks if abs(peak[1]) >= largest * (1 - 1e-11) - rounding)


def reference(problem: Problem) -> Reference:
    """Raises `Unsolvable` for a mechanism, or for a movement that members which do not deform cannot take."""
    return Reference(problem)
