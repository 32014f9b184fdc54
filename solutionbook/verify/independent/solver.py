"""The stiffness equations, with whatever does not deform kept as an exact constraint.

A structure is a list of modes: ways in which a member or a support deforms. With `B` from displacements to their
deformations, `B·d = flexibility·q + free` and `Bᵀ·q = loads`, so that `K = Bᵀ·B/flexibility`.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

import numpy as np

from solutionbook.records import record
from solutionbook.verify.independent.loading import Array

Strain = Literal["axial", "bending", "torsion", "support"]

# Forces that rigid parts leave undecided make each of these energies least in turn, at a rigidity of one.
LIMITS: tuple[Strain, ...] = ("bending", "axial")
RANK_TOLERANCE = 1e-10
REFINEMENTS = 3


class Unsolvable(ValueError):
    """The structure is a mechanism, or is made to deform where it cannot."""


@record
class Mode:
    strain: Strain
    angular: bool  # its force is a moment
    rigidity: float | None  # None: it does not deform
    compliance: float = 1.0  # its flexibility at a rigidity of one
    loaded: float = 0.0  # its deformation under the member's own loads at a rigidity of one
    imposed: float = 0.0  # its deformation from temperature, lack of fit or support movement

    @property
    def flexibility(self) -> float:
        return self.compliance / self.rigidity if self.rigidity else 0.0

    @property
    def free(self) -> float:
        return self.imposed + (self.loaded / self.rigidity if self.rigidity else 0.0)


class Solver:
    """Works in angles and moments throughout: lengths are divided by `length`, so that units do not decide a rank."""

    def __init__(self, modes: Sequence[Mode], matrix: Array, angular: Sequence[bool], idle: Array, length: float):
        self._modes = modes
        self._row = np.array([1.0 if mode.angular else 1 / length for mode in modes])
        self._column = np.where(angular, 1.0, length)
        self._matrix = matrix * self._row[:, None] * self._column
        self._flexibility = np.array([mode.flexibility for mode in modes]) * self._row**2
        self._rigid = self._flexibility == 0
        self._stiffness = np.divide(1, self._flexibility, out=np.zeros(len(modes)), where=~self._rigid)
        self._constrain(idle)
        self._factorise()

    @property
    def unknowns(self) -> int:
        return int(self._sways.shape[1])

    def solve(self, loads: Array) -> tuple[Array, Array]:
        """Displacements and the modes' forces, under joint loads and every mode's free deformation."""
        free = np.array([mode.free for mode in self._modes]) * self._row
        displacements, forces = self._refined(loads[:, None] * self._column[:, None], free[:, None])
        gaps = (self._matrix @ displacements[:, 0] - free)[self._rigid]
        size = max(np.abs(free).max(), np.abs(displacements).max())
        if free[self._rigid].any() and np.abs(gaps).max(initial=0) > 1e-8 * size:
            raise Unsolvable("members that do not deform cannot take the imposed movement")
        return displacements[:, 0] * self._column, self._decided(forces[:, 0]) * self._row

    def flexibility(self, actions: Array) -> Array:
        """The displacement along each column of `actions` caused by each, with no other load."""
        scaled = actions * self._column[:, None]
        displacements, _ = self._refined(scaled, np.zeros((len(self._modes), actions.shape[1])))
        return scaled.T @ displacements

    def independent(self, actions: Array) -> bool:
        """Whether the structure can move along each column of `actions` while the others are held."""
        scaled = actions * self._column[:, None]
        motion = self._sways.T @ (scaled / np.linalg.norm(scaled, axis=0))
        return bool(motion.size) and np.linalg.matrix_rank(motion, tol=1e-8) == actions.shape[1]

    def _constrain(self, idle: Array) -> None:
        """Find the motions that the rigid modes allow, and the forces that they can hold among themselves."""
        held = np.vstack([self._matrix[self._rigid], idle.T])
        count, size = int(self._rigid.sum()), held.shape[1]
        touched = held.any(axis=0)
        left, values, right = np.linalg.svd(held[:, touched])
        rank = int((values > RANK_TOLERANCE * values.max(initial=0)).sum())
        self._inverse = np.zeros((size, count))
        self._inverse[touched] = right[:rank].T / values[:rank] @ left[:count, :rank].T
        self._self_stresses = left[:count, rank:]
        coupled = np.zeros((size, len(right) - rank))
        coupled[touched] = right[rank:].T
        self._sways = np.hstack([np.eye(size)[:, ~touched], coupled])

    def _factorise(self) -> None:
        """K = RᵀR, from the square root of K: forming K itself would square the condition of a long, thin beam."""
        root = (self._matrix * np.sqrt(self._stiffness)[:, None])[~self._rigid]
        if len(root) < self.unknowns:
            raise Unsolvable("the structure is a mechanism")
        triangle = np.linalg.qr(root @ self._sways, mode="r") if self.unknowns else np.zeros((0, 0))
        if (np.abs(np.diag(triangle)) <= 1e-12 * np.abs(root).max(initial=0)).any():
            raise Unsolvable("the structure is a mechanism")
        self._shapes = self._sways @ np.linalg.inv(triangle)

    def _refined(self, loads: Array, free: Array) -> tuple[Array, Array]:
        """Forces are corrected alongside displacements, since a stiff member's are lost in their differences."""
        matrix, stiffness = self._matrix, self._stiffness[:, None]
        displacements, forces = np.zeros_like(loads), np.zeros_like(free)
        for _ in range(REFINEMENTS):
            gaps = self._flexibility[:, None] * forces + free - matrix @ displacements
            step = self._inverse @ gaps[self._rigid]
            unbalanced = loads - matrix.T @ (forces + stiffness * (matrix @ step - gaps))
            step += self._shapes @ (self._shapes.T @ unbalanced)
            displacements += step
            forces += stiffness * (matrix @ step - gaps)
            forces[self._rigid] += self._inverse.T @ (loads - matrix.T @ forces)
        return displacements, forces

    def _decided(self, forces: Array) -> Array:
        modes = [mode for mode, rigid in zip(self._modes, self._rigid, strict=True) if rigid]
        row, stresses = self._row[self._rigid], self._self_stresses
        for strain in LIMITS:
            among = np.array([mode.strain == strain for mode in modes], dtype=bool)
            if not stresses.size or not among.any():
                continue
            _, values, right = np.linalg.svd(stresses[among])
            rank = int((values > 1e-8).sum())
            acting, stresses = stresses @ right[:rank].T, stresses @ right[rank:].T
            compliance = np.array([mode.compliance for mode in modes]) * row**2 * among
            strains = compliance * forces[self._rigid] + np.array([mode.loaded for mode in modes]) * row * among
            forces[self._rigid] -= acting @ np.linalg.solve(acting.T * compliance @ acting, acting.T @ strains)
        return forces
