"""Which orders are needed, and which follow from the others or from the letters being positive.

Lines are drawn out from the sample in many seeded directions. An order is needed if at some point on them it is the
only one that fails. The points include those where each line first leaves the region, so a close pair is told apart.
"""

from collections.abc import Sequence
from random import Random
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from solutionbook.algebra import Value
from solutionbook.algebra.polynomial import Terms, without_roots
from solutionbook.algebra.value import Known, Radical
from solutionbook.problem.expressions.ordering import letters_in
from solutionbook.problem.model import Problem
from solutionbook.trace.orders import Order

Array = NDArray[np.float64]

DIRECTIONS = 160
DISTANCES = np.array([0.1, 0.25, 0.5, 0.8, 1.2, 1.7, 2.3, 3, 4, 5.5, 7])  # in natural logarithms of a letter's size
ROUNDS = 3  # the later ones start from other points of the region, to see into its corners
HALVINGS = 10
NOISE = 1e-10  # as a share of an order's terms


def needed(problem: Problem, orders: Sequence[Order]) -> list[Order]:
    """Of two that say the same, the shorter is kept. The problem's own assumptions are taken as given."""
    if not orders:
        return []
    given = [Order(smaller, larger) for smaller, larger in problem.assumptions]
    shortest_first = sorted(orders, key=lambda order: (_length(order), not order.step, order.step))
    failures = _Region(problem, [*given, *shortest_first]).failures()
    counts, kept = failures.sum(axis=0), []
    for order, fails in zip(shortest_first[::-1], failures[len(given) :][::-1], strict=True):
        if (counts[fails] == 1).any():
            kept.append(order)
        else:
            counts -= fails
    return kept[::-1]


def _length(order: Order) -> int:
    sides = (order.smaller, order.larger)
    roots = sum(isinstance(name, Radical) for side in sides for name in side.letters)
    return sum(len(side.terms) + len(side.denominator) for side in sides) + 4 * roots


class _Region:
    """The values of the letters for which all the orders hold. A point is a column of logarithms."""

    def __init__(self, problem: Problem, orders: Sequence[Order]) -> None:
        self.orders = orders
        self.names = sorted({name for order in orders for side in order.sides for name in letters_in(side)})
        self.centre = np.log([[Value.letter(name).number(problem.sample)] for name in self.names])
        self._terms: dict[int, list[tuple[float, tuple[tuple[str, int], ...]]]] = {}

    def failures(self) -> NDArray[np.bool_]:
        """For each order, the points at which it fails."""
        random = Random(crc32(" ".join(self.names).encode()))  # the site leaves NumPy's own out, for its size
        starts, found = self.centre.repeat(DIRECTIONS, axis=1), []
        for _ in range(ROUNDS if len(self.names) > 1 else 1):
            ways = np.array([random.gauss() for _ in range(starts.size)]).reshape(starts.shape)
            ways /= np.linalg.norm(ways, axis=0)
            failed = self._failing(np.hstack([starts + distance * ways for distance in DISTANCES]))
            outside = failed.any(axis=0).reshape(len(DISTANCES), DIRECTIONS)
            first = np.where(outside.any(axis=0), outside.argmax(axis=0), len(DISTANCES) - 1)
            near, far = np.where(first, DISTANCES[first - 1], 0), DISTANCES[first]
            for _ in range(HALVINGS):
                middle = (near + far) / 2
                left = self._failing(starts + middle * ways).any(axis=0)
                near, far = np.where(left, near, middle), np.where(left, middle, far)
            found += [failed, self._failing(starts + far * ways)]
            starts = starts + ways * np.minimum(near, 2) * [random.uniform(0.5, 0.95) for _ in range(DIRECTIONS)]
        return np.hstack(found)

    def _failing(self, points: Array) -> NDArray[np.bool_]:
        letters = dict(zip(self.names, np.exp(points), strict=True))
        rows = []
        with np.errstate(all="ignore"):
            for order in self.orders:
                (smaller, scale), (larger, other_scale) = (self._at(side, letters) for side in order.sides)
                holds = larger - smaller >= -NOISE * (scale + other_scale)  # false too for the root of a negative
                rows.append(~np.broadcast_to(holds, points.shape[1]))
        return np.array(rows)

    def _at(self, value: Value, letters: dict[str, Array]) -> tuple[Array, Array]:
        """Its numbers, and the size of its terms."""
        total, scale = self._sum(value.terms, id(value.terms), letters)
        for factor, times in value.denominator:
            divisor = self._sum(dict(factor), id(factor), letters)[0] ** times
            total, scale = total / divisor, scale / abs(divisor)
        return total, scale

    def _sum(self, terms: Terms, key: int, letters: dict[str, Array]) -> tuple[Array, Array]:
        if key not in self._terms:  # the orders keep their terms alive, so no key is used again
            self._terms[key] = [(float(size), powers) for (powers, _), size in without_roots(terms).items()]
        total = scale = np.zeros(1)
        for size, powers in self._terms[key]:
            term = np.array([size])
            for name, power in powers:
                term = term * self._letter(name, letters) ** power
            total, scale = total + term, scale + abs(term)
        return total, scale

    def _letter(self, name: str, letters: dict[str, Array]) -> Array:
        if name not in letters and isinstance(name, Radical):
            letters[name] = np.sqrt(self._at(name.radicand, letters)[0])
        elif name not in letters and isinstance(name, Known):
            letters[name] = self._at(name.value, letters)[0]
        return letters[name]
