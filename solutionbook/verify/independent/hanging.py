"""A cable followed from its left support, in floats: each piece lies along the force that it must carry."""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from math import hypot

import numpy as np

from solutionbook.verify.independent.loading import Term, integral, turning_points

POINTS = 24  # of Gauss's rule
STRIPS = 4  # in a curved piece
BESIDE = 1e-11  # of the span


class Walk:
    """Distances are horizontal, from the left support. `terms` are the upward forces, that support's among them."""

    def __init__(self, terms: Sequence[Term], span: float) -> None:
        self.terms, self.span = terms, span

    def shear(self, x: float, after: bool) -> float:
        """The sum of the upward forces to the left."""
        hair = BESIDE * self.span
        return integral(self.terms, min(max(x + (hair if after else -hair), hair), self.span - hair))

    def moment(self, x: float) -> float:
        return integral(self.terms, x, 1)

    def peaks(self, times: int) -> list[tuple[float, float]]:
        """(x, value) wherever the shear (0) or the moment (1) may peak, from the left."""
        return sorted(turning_points(self.terms, self.span, times))

    def length(self, pull: float, start: float, stop: float) -> float:
        """Of a cable with this horizontal pull, between two distances."""
        found = 0.0
        for first, last in pairwise(sorted({start, stop, *(t.at for t in self.terms if start < t.at < stop)})):
            width = last - first
            rule = _gauss() if any(term.order for term in self.terms) else [(0.5, 1.0)]
            found += width * sum(w * hypot(1, integral(self.terms, first + s * width) / pull) for s, w in rule)
        return found


@cache
def _gauss() -> list[tuple[float, float]]:
    """Shares of an interval with their weights, from the eigenvalues of Jacobi's matrix."""
    orders = np.arange(1, POINTS)
    nodes, vectors = np.linalg.eigh(np.diag(orders / np.sqrt(4.0 * orders**2 - 1), -1))
    rule = list(zip(((nodes + 1) / 2).tolist(), (vectors[0] ** 2).tolist(), strict=True))
    return [((strip + share) / STRIPS, weight / STRIPS) for strip in range(STRIPS) for share, weight in rule]
