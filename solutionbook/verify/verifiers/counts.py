"""Checks of the degrees of indeterminacy, against the ranks of the independent solver's matrices."""

from collections.abc import Iterator

import numpy as np

from solutionbook.trace import Check, Solution
from solutionbook.verify.independent.assembly import Assembly
from solutionbook.verify.independent.loading import Array
from solutionbook.verify.independent.reference import Reference, reference
from solutionbook.verify.wording import independent_check


def verify(solution: Solution) -> Iterator[Check]:
    expected, values = _counts(reference(solution.problem)), solution.numbers
    compared = [name for name in expected if name in values]
    wrong = [name for name in compared if values[name] not in expected[name]]
    faults = [f"{name} = {values[name]:g}, not {expected[name][0]:g}" for name in wrong]
    sentence = f"The ranks of an independent stiffness model's matrices give the same {len(compared)} counts."
    yield independent_check(len(compared), faults, sentence)


def _counts(solved: Reference) -> dict[str, tuple[float, ...]]:
    """The values that each name may have."""
    problem, assembly = solved.problem, solved.assembly
    degree = solved.values["dsi"]
    supports = sum(len(held) for held in assembly.supports.values())
    external = min(degree, max(supports - _rigid_body_motions(assembly), 0))
    stretching = _freedoms_with_axial_strain(assembly)
    along = [restraint for restraint in problem.restraints if restraint.axis == "x"]
    if problem.kind == "beam" and "x" not in problem.freedoms:  # the model has no freedom along the beam
        stretching += len(problem.nodes) - sum(restraint.spring is None for restraint in along)
    kinematic = solved.values.accepted("dki")
    return {
        "dsi": (degree,),
        "dsi_external": (external,),
        "dsi_internal": (degree - external,),
        "dsi_general": (degree + len(along) - 1,),
        "dki": kinematic,
        "dki_axial": (stretching, stretching - (kinematic[0] - kinematic[-1])),
    }


def _rigid_body_motions(assembly: Assembly) -> int:
    problem = assembly.problem
    if problem.kind in ("beam", "grid"):
        return len(problem.freedoms)
    return 3 if problem.plane else 6


def _freedoms_with_axial_strain(assembly: Assembly) -> int:
    held = [row for row, mode in enumerate(assembly.modes) if not mode.flexibility and mode.strain != "axial"]
    constraints = np.vstack([assembly.matrix[held], assembly.idle.T])
    return len(assembly.angular) - _rank(constraints)


def _rank(matrix: Array) -> int:
    return int(np.linalg.matrix_rank(matrix)) if matrix.size else 0
