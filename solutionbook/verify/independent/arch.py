"""An arch as a chain of thousands of short straight pieces, in floats. It shares nothing with the methods.

The unknowns are the three forces and three displacements at the left springing, the kink at the hinge and the force in
the tie. The forces follow piece by piece from statics, and the displacements from each piece's strains. The conditions
at the supports, the hinge and the tie then make one small linear system.
"""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from solutionbook.problem.arch import arch_of, rib_of
from solutionbook.problem.loads import Distributed, NodeLoad, PointLoad, SpreadLoad, Temperature
from solutionbook.problem.model import Problem, Restraint
from solutionbook.verify.independent.loading import Array
from solutionbook.verify.independent.solver import Unsolvable

PIECES = 3000
# Each response is a row for each of these: its part that is in proportion to an unknown, and last the loads' part.
FX, FY, MZ, UX, UY, RZ, KINK, TIE, LOADS = range(9)
_UNIT: list[Array] = list(np.eye(9))


class Chain:
    """Points are complex numbers, and `marks` are values of x at which it must have a joint."""

    def __init__(self, problem: Problem, marks: Iterable[float] = (), pieces: int = PIECES) -> None:
        self.problem, self.arch, self.rib = problem, arch_of(problem), rib_of(problem)
        self._nodes = {name: complex(*point.numbers(problem.sample)[:2]) for name, point in problem.nodes.items()}
        self.start, self.end = self._nodes[self.arch.left], self._nodes[self.arch.right]
        self._lay_out(marks, pieces)
        self._hinge = self.joint(self._nodes[self.arch.third].real)
        self._carry_the_forces()
        self._add_up_the_strains()
        self._unknowns = self._solve()

    def joint(self, x: float) -> int:
        return int(np.abs(self.points.real - x).argmin())

    def moments(self, after: bool) -> Array:
        """Sagging, at each joint: just before it or just after it."""
        moments: Array = self._unknowns @ (self._after if after else self._before)[1]
        return moments

    def resolved(self, after: bool) -> Array:
        """At each joint, the axial force and the radial shear, in two rows."""
        along = self._unknowns @ (self._after if after else self._before)[0] / self.tangents
        return np.array([-along.real, along.imag])

    def displacements(self, after: bool) -> Array:
        """At each joint, the movements along x and y and the rotation, in three rows."""
        moved, turned = self._unknowns @ self._moved, self._unknowns @ self._turned
        if not after:
            turned[self._hinge] -= self._unknowns[KINK]
        return np.array([moved.real, moved.imag, turned * self.problem.sense])

    def reaction(self, restraint: Restraint) -> float:
        return float(self._unknowns @ self._reaction(restraint.node, restraint.axis)) * (
            self.problem.sense if restraint.couple else 1
        )

    @property
    def tie_force(self) -> float:
        return float(self._unknowns[TIE])

    @property
    def thrust(self) -> float:
        """The horizontal part of the tie's force, or else the push of the right support."""
        if self.arch.tie:
            return self.tie_force * self._chord.real
        return -float(self._unknowns @ self._reaction(self.arch.right, "x"))

    @property
    def _chord(self) -> complex:
        return (self.end - self.start) / abs(self.end - self.start)

    def _lay_out(self, marks: Iterable[float], pieces: int) -> None:
        number, three = self.problem.number, np.array(list(self._nodes.values())) - self.start
        loaded = [number(at) for load in self.problem.loads_on(self.rib) for at in load.positions]
        fixed = np.clip([*three.real, *loaded, *(mark - self.start.real for mark in marks)], 0, three[-1].real)
        if self.arch.shape == "circle":
            rows = np.column_stack([2 * three.real[1:], 2 * three.imag[1:]])
            centre = complex(*np.linalg.solve(rows, np.abs(three[1:]) ** 2))
            first, last = np.arccos(np.clip((three.real[[0, -1]] - centre.real) / abs(centre), -1, 1))
            x = _merged(centre.real + abs(centre) * np.cos(np.linspace(first, last, pieces + 1)), fixed)
            y = centre.imag + np.sqrt(np.maximum(abs(centre) ** 2 - (x - centre.real) ** 2, 0))
            y[[0, -1]] = three.imag[[0, -1]]
            self.tangents = (x + 1j * y - centre) * -1j / abs(centre)
        else:
            bow, tilt = np.linalg.solve(np.column_stack([three.real[1:] ** 2, three.real[1:]]), three.imag[1:])
            x = _merged(np.linspace(0, three[-1].real, pieces + 1), fixed)
            y = (bow * x + tilt) * x
            self.tangents = np.exp(1j * np.arctan(2 * bow * x + tilt))
        self.points = self.start + x + 1j * y

    def _carry_the_forces(self) -> None:
        """The resultant of all that is left of each joint, and its clockwise moment about that joint."""
        number, arms = self.problem.number, self.points - self.start
        at_joints, couples = np.zeros(len(arms), complex), np.zeros(len(arms))
        middles, on_pieces = (arms.real[1:] + arms.real[:-1]) / 2, np.zeros(len(arms) - 1)
        for load in self.problem.forces:
            x, y, z = load.direction.numbers(self.problem.sample)
            if isinstance(load, NodeLoad | PointLoad):
                at = self._nodes[load.node].real if isinstance(load, NodeLoad) else self.start.real + number(load.at)
                at_joints[self.joint(at)] += number(load.size) * complex(x, y)
                couples[self.joint(at)] += number(load.size) * z
            else:
                on_pieces += y * self._intensity(load, middles) * np.diff(arms.real)
        self.total_load = float(
            np.abs(at_joints).sum() + np.abs(on_pieces).sum() + np.abs(couples).sum() / arms[-1].real
        )
        turning = couples + (arms.conj() * at_joints).imag  # counterclockwise, about the left springing
        forces = np.cumsum(at_joints) + 1j * np.cumsum(np.append(0, on_pieces))
        about_start = np.cumsum(turning) + np.cumsum(np.append(0, on_pieces * middles))
        self._after = self._state(forces, about_start)
        self._before = self._state(forces - at_joints, about_start - turning)

    def _state(self, forces: Array, about_start: Array) -> tuple[Array, Array]:
        resultants, turning = np.zeros((9, len(forces)), complex), np.zeros((9, len(forces)))
        resultants[FX], resultants[FY], resultants[TIE], resultants[LOADS] = 1, 1j, self._chord, forces
        turning[MZ], turning[LOADS] = 1, about_start
        return resultants, ((self.points - self.start).conj() * resultants).imag - turning

    def _intensity(self, load: Distributed, x: Array) -> Array:
        number = self.problem.number
        start, stop = number(load.start), number(load.stop)
        if isinstance(load, SpreadLoad):
            sizes = np.interp(x, [start, stop], [number(size) for size in load.sizes])
        else:
            sizes = np.polyval([number(size) for size in reversed(load.coefficients)], x).astype(float)
        return np.where((x > start) & (x < stop), sizes, 0)

    def _add_up_the_strains(self) -> None:
        number, steps = self.problem.number, np.diff(self.points)
        lengths, heats = np.abs(steps), list(self.problem.each(Temperature))
        assert self.rib.EI
        forces, moments = (
            (after[:, :-1] + before[:, 1:]) / 2 for after, before in zip(self._after, self._before, strict=True)
        )
        bends = moments * ((steps.real if self.arch.secant else lengths) / number(self.rib.EI))
        bends[LOADS] += lengths * sum(number(heat.curvature) for heat in heats)
        strains = np.zeros_like(bends)
        if self.rib.EA:
            strains = -(forces * (steps / lengths).conj()).real / number(self.rib.EA)
        strains[LOADS] += sum(number(heat.strain) for heat in heats)
        self._turned = np.hstack([np.zeros((9, 1)), np.cumsum(bends, axis=1)])
        self._turned[RZ] += 1
        self._turned[KINK, self._hinge :] += 1
        moves = steps * (strains + 1j * (self._turned[:, :-1] + bends / 2))
        self._moved = np.hstack([np.zeros((9, 1)), np.cumsum(moves, axis=1)])
        self._moved[UX] += 1
        self._moved[UY] += 1j

    def _reaction(self, node: str, axis: str) -> Array:
        if node == self.arch.left:
            return _UNIT[{"x": FX, "y": FY, "rz": MZ}[axis]]
        force = self._chord * _UNIT[TIE] - self._after[0][:, -1]
        row: Array = {"x": force.real, "y": force.imag, "rz": self._after[1][:, -1]}[axis]
        return row

    def _solve(self) -> Array:
        rows = [self._after[1][:, self._hinge] if self.arch.hinged else _UNIT[KINK], self._tie_condition()]
        held = {(restraint.node, restraint.axis): restraint for restraint in self.problem.restraints}
        for node, joint in ((self.arch.left, 0), (self.arch.right, -1)):
            moved = {"x": self._moved[:, joint].real, "y": self._moved[:, joint].imag, "rz": self._turned[:, joint]}
            for axis, row in moved.items():
                if restraint := held.get((node, axis)):
                    movement = self.problem.number(self.problem.movement(restraint))
                    rows.append(row - _UNIT[LOADS] * movement * (self.problem.sense if restraint.couple else 1))
                else:
                    rows.append(self._reaction(node, axis))
        matrix = np.array(rows)
        matrix /= np.abs(matrix[:, :LOADS]).max(axis=1, keepdims=True)
        try:
            return np.append(np.linalg.solve(matrix[:, :LOADS], -matrix[:, LOADS]), 1)
        except np.linalg.LinAlgError as error:
            raise Unsolvable("the arch is a mechanism") from error

    def _tie_condition(self) -> Array:
        tie = self.arch.tie
        if tie is None:
            return _UNIT[TIE]
        stretch: Array = ((self._moved[:, -1] - self._moved[:, 0]) / self._chord).real
        if tie.EA is None:
            return stretch
        return stretch - _UNIT[TIE] * abs(self.end - self.start) / self.problem.number(tie.EA)


def _merged(grid: Array, fixed: Array) -> Array:
    """The fixed points in order, with those of the grid that are not too near one."""
    near = 1e-9 * fixed.max()
    fixed = np.sort(fixed)
    fixed = fixed[np.append(True, np.diff(fixed) > near)]
    clear = np.abs(grid[:, None] - fixed).min(axis=1) > near
    return np.sort(np.concatenate([grid[clear], fixed]))
