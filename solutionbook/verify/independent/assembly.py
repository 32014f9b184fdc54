"""Numbers the freedoms of a structure, assembles its members and supports, and locates each named quantity in them."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from solutionbook.problem.model import Problem, Restraint
from solutionbook.problem.quantities import Name
from solutionbook.records import record
from solutionbook.verify.independent.element import Element, end_actions
from solutionbook.verify.independent.loading import COMPONENTS, Array, floats, node_loads, wrench
from solutionbook.verify.independent.solver import Mode, Solver, Unsolvable

DISPLACEMENTS = ("ux", "uy", "uz", "rx", "ry", "rz")
REACTIONS = ("Rx", "Ry", "Rz", "Mx", "My", "Mz")


class Combination(NamedTuple):
    """A quantity as a weighted sum of some displacements, or of some modes' forces."""

    places: list[int]
    weights: Array
    constant: float = 0.0

    def of(self, solution: Array) -> float:
        return float(self.weights @ solution[self.places]) + self.constant

    def column(self, size: int) -> Array:
        column = np.zeros(size)
        column[self.places] = self.weights
        return column


@record
class Placed:
    element: Element
    rows: list[int]
    columns: list[int]
    transformation: Array  # from those columns to the twelve local end displacements

    def actions(self, forces: Array) -> Array:
        """The twelve local actions on the member's ends."""
        return self.element.matrix.T @ forces[self.rows] + self.element.simple_reactions

    def displacements(self, displacements: Array) -> Array:
        return self.transformation @ displacements[self.columns]


class Assembly:
    def __init__(self, problem: Problem):
        self.problem = problem
        self.components = [COMPONENTS.index(freedom) for freedom in problem.freedoms]
        count = len(self.components)
        self.columns = {node: list(range(i * count, (i + 1) * count)) for i, node in enumerate(problem.nodes)}
        self.angular = [component >= 3 for component in self.components] * len(problem.nodes)
        self.modes: list[Mode] = []
        self.members = {name: self._place(Element(problem, member)) for name, member in problem.members.items()}
        self.supports: dict[str, dict[int, Restraint]] = {restraint.node: {} for restraint in problem.restraints}
        for restraint in problem.reactions:
            self._support(restraint)
        self.matrix, self.loads = self._matrix(), self._loads()
        self.length = float(np.mean([placed.element.length for placed in self.members.values()]))
        self.extent = float(np.linalg.norm(np.ptp([floats(problem, at) for at in problem.nodes.values()], axis=0)))
        self.idle = self._idle_motions()

    def solver(self) -> Solver:
        return Solver(self.modes, self.matrix, self.angular, self.idle, self.length)

    def action(self, name: Name) -> Combination | None:
        """A reaction or a member's end action, from the modes' forces."""
        if name.node is None:
            return None
        if name.far is None:
            return self._reaction(name.head, name.node)
        placed, end = self._end(name.node, name.far)
        if (found := end_actions(self.problem, end).get(name.head)) is None:
            return None
        index, sign, element = 6 * end + found[0], found[1], placed.element
        return Combination(placed.rows, sign * element.matrix[:, index], sign * float(element.simple_reactions[index]))

    def displacement(self, name: Name) -> Combination | None:
        """Of a joint or a member's end. None where nothing decides it."""
        if name.node is None or name.head not in DISPLACEMENTS:
            return None
        component = DISPLACEMENTS.index(name.head)
        sense = self.problem.sense if component >= 3 else 1
        if name.far is None:
            found = Combination(self.columns[name.node], sense * np.equal(self.components, component).astype(float))
        else:
            placed, end = self._end(name.node, name.far)
            first = 6 * end + 3 * (component >= 3)
            weights = placed.element.axes[:, component % 3] @ placed.transformation[first : first + 3]
            found = Combination(placed.columns, sense * weights)
        if self.idle.size and np.abs(found.weights @ self.idle[found.places]).max() > 1e-7:
            return None
        return found

    def _end(self, node: str, far: str) -> tuple[Placed, int]:
        member = self.problem.between(node, far)
        return self.members[member.name], member.nodes.index(node)

    def _reaction(self, head: str, node: str) -> Combination | None:
        held = self.supports.get(node)
        if held is None or head not in (*REACTIONS, "Rn"):
            return None
        if head == "Rn":
            return Combination(list(held), np.array([float(restraint.axis == "n") for restraint in held.values()]))
        component = REACTIONS.index(head)
        weights = np.array([wrench(self.problem, r.direction, r.couple)[component] for r in held.values()])
        return Combination(list(held), weights * (self.problem.sense if component >= 3 else 1))

    def _place(self, element: Element) -> Placed:
        count, hinges = len(self.components), element.hinges
        rotation = element.loading.rotation[:, self.components]
        transformation = np.zeros((12, 2 * count + len(hinges)))
        transformation[:6, :count] = transformation[6:, count : 2 * count] = rotation
        columns = self.columns[element.member.start] + self.columns[element.member.end]
        for end, plane in hinges:
            transformation[6 * end + plane.turn] = np.arange(transformation.shape[1]) == len(columns)
            columns.append(len(self.angular))
            self.angular.append(True)
        if element.member.bar:  # its ends turn with its chord
            transformation[[5, 11]] = (transformation[7] - transformation[1]) / element.length
            transformation[[4, 10]] = (transformation[2] - transformation[8]) / element.length
        rows = list(range(len(self.modes), len(self.modes) + len(element.modes)))
        self.modes += element.modes
        return Placed(element, rows, columns, transformation)

    def _support(self, restraint: Restraint) -> None:
        """A support is a mode whose force is the reaction, and whose deformation is a movement against it."""
        number = self.problem.number
        spring = None if restraint.spring is None else number(restraint.spring)
        if spring != 0:
            self.supports[restraint.node][len(self.modes)] = restraint
            movement = number(self.problem.movement(restraint))
            self.modes.append(Mode("support", restraint.couple, spring, imposed=-movement))

    def _matrix(self) -> Array:
        matrix = np.zeros((len(self.modes), len(self.angular)))
        for placed in self.members.values():
            matrix[np.ix_(placed.rows, placed.columns)] = placed.element.matrix @ placed.transformation
        for node, held in self.supports.items():
            for row, restraint in held.items():
                along = wrench(self.problem, restraint.direction, restraint.couple)
                matrix[row, self.columns[node]] = -along[self.components]
        return matrix

    def _loads(self) -> Array:
        loads = np.zeros(len(self.angular))
        for node, columns in self.columns.items():
            loads[columns] += node_loads(self.problem, node)[self.components]
        for placed in self.members.values():
            loads[placed.columns] -= placed.transformation.T @ placed.element.simple_reactions
        return loads

    def _idle_motions(self) -> Array:
        """Motions that nothing resists and that make no mechanism: pure rotations, and a beam's sliding on rollers."""
        angular = np.array(self.angular)
        turning = self.matrix[:, angular] / np.array([1.0 if m.angular else self.length for m in self.modes])[:, None]
        values, vectors = np.linalg.eigh(turning.T @ turning)
        idle = np.zeros((len(angular), int((values < 1e-12).sum())))
        idle[angular] = vectors[:, values < 1e-12]
        held = any(restraint.axis in ("x", "n") for restraint in self.problem.restraints)
        if self.problem.kind == "beam" and "x" in self.problem.freedoms and not held:
            sliding = np.zeros(len(angular))
            sliding[[columns[0] for columns in self.columns.values()]] = 1.0
            idle = np.column_stack([idle, sliding])
        moments = self.loads * np.where(angular, 1.0, self.length)
        if np.abs(moments @ idle).max(initial=0) > 1e-8 * np.abs(moments).max():
            raise Unsolvable("a load acts along a motion that nothing resists")
        return idle
