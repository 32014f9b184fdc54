"""Independent flexibility and stiffness coefficients, so that a wrong matrix cannot pass where there is no load."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from solutionbook.problem.model import Problem
from solutionbook.problem.quantities import Name
from solutionbook.verify.independent.assembly import Assembly, Combination
from solutionbook.verify.independent.loading import Array
from solutionbook.verify.independent.solver import Solver, Unsolvable


def flexibility_matrix(problem: Problem, redundants: Sequence[Name]) -> tuple[Array, Array] | None:
    """`f` and `D` of the released structure. None if a name is no action, or if the releases leave a mechanism.

    `D` holds the loads, temperature, lack of fit and the movement of the supports that remain. The movement of a
    released support is not in it: that stands on the right-hand side.
    """
    assembly, count = Assembly(problem), len(redundants)
    actions = [action for name in redundants if (action := assembly.action(name))]
    if not count or len(actions) < count:
        return None
    # Each release opens a gap, which is one more freedom. The load along that freedom is the redundant.
    matrix = np.column_stack([assembly.matrix, *(action.column(len(assembly.modes)) for action in actions)])
    angular = [*assembly.angular, *(name.couple for name in redundants)]
    idle = np.pad(assembly.idle, ((0, count), (0, 0)))
    try:
        released = Solver(assembly.modes, matrix, angular, idle, assembly.length)
        displacements, _ = released.solve(np.append(assembly.loads, [-action.constant for action in actions]))
    except Unsolvable:
        return None
    movements = [_support_movement(assembly, action) for action in actions]
    return released.flexibility(np.eye(len(angular))[:, -count:]), displacements[-count:] + movements


def stiffness_matrix(problem: Problem, unknowns: Sequence[Name]) -> Array | None:
    """`S`, with every other freedom left free. None unless the names are displacements that can move separately."""
    assembly = Assembly(problem)
    found = [displacement for name in unknowns if (displacement := assembly.displacement(name))]
    if not found or len(found) < len(unknowns) or not all(displacement.weights.any() for displacement in found):
        return None
    actions = np.column_stack([displacement.column(len(assembly.angular)) for displacement in found])
    solver = assembly.solver()
    if not solver.independent(actions):
        return None
    return np.asarray(np.linalg.inv(solver.flexibility(actions)), dtype=np.float64)


def _support_movement(assembly: Assembly, action: Combination) -> float:
    for row, weight in zip(action.places, action.weights, strict=True):
        if assembly.modes[row].strain == "support" and abs(weight) > 1e-12:
            return -assembly.modes[row].imposed / float(weight)
    return 0.0
