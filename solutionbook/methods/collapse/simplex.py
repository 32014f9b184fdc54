"""A small linear programme, by the dual simplex method. SciPy's would not run in the browser."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

BOX = 1e4  # bounds every unknown, which gives a first vertex. The caller scales its unknowns to about one
FEASIBLE = 2e-11
LEAST_PIVOT = 1e-9
MOST_PIVOTS = 20_000


class Programme:
    """Maximise the first unknown, subject to `row · unknowns ≤ limit` for each row. Rows may be added later."""

    def __init__(self, size: int) -> None:
        self._rows = np.vstack([np.eye(size), -np.eye(size)])
        self._limits = np.full(2 * size, BOX)
        self._basis = list(range(size))
        self._tilt = 1.5 + np.sin(np.arange(1, size + 1) ** 2)  # a second objective breaks ties, so it cannot cycle

    def add(self, rows: Array, limits: Array) -> None:
        self._rows = np.vstack([self._rows, rows])
        self._limits = np.concatenate([self._limits, limits])

    def solve(self) -> tuple[Array, dict[int, float]]:
        """The unknowns, and the multiplier of each binding row, by its number among the rows that were added."""
        for _ in range(MOST_PIVOTS):
            inverse = np.asarray(np.linalg.inv(self._rows[self._basis]), dtype=np.float64)
            unknowns = np.linalg.solve(self._rows[self._basis], self._limits[self._basis])
            excess = self._rows @ unknowns - self._limits
            excess[self._basis] = 0.0
            entering = int(excess.argmax())
            if excess[entering] <= FEASIBLE:
                box = 2 * len(unknowns)
                multipliers = zip(self._basis, inverse[0].tolist(), strict=True)
                return unknowns, {row - box: size for row, size in multipliers if row >= box}
            self._basis[self._leaving(inverse, entering)] = entering
        raise ArithmeticError("the simplex method did not finish")

    def _leaving(self, inverse: Array, entering: int) -> int:
        """The binding row whose multiplier is the first to fall to zero."""
        shares = self._rows[entering] @ inverse
        candidates = np.flatnonzero(shares > LEAST_PIVOT * np.abs(shares).max())
        multipliers = np.where(inverse[0] > 1e-11, inverse[0], 0.0)
        ratios = multipliers[candidates] / shares[candidates]
        tied = candidates[ratios <= ratios.min() * (1 + 1e-10)]
        return int(tied[((self._tilt @ inverse)[tied] / shares[tied]).argmin()])
