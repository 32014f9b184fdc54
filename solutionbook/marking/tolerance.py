"""How near is near enough."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import replace
from functools import cached_property
from itertools import zip_longest

from solutionbook.algebra import Value
from solutionbook.marking.rework import Changes, Graph, Polynomial, Reading, scaled
from solutionbook.methods.shared.iteration.convergence import ACCURACY
from solutionbook.methods.shared.iteration.limit import Converged
from solutionbook.problem.quantities import Role
from solutionbook.trace import Quantity
from solutionbook.trace.printing.numbers import figures_for, last_place
from solutionbook.trace.worksheet import EXACT

TOLERANCE = 0.01
ZERO_FLOOR = 0.5  # what should be zero may miss by this much of the tolerance on the largest of its kind
SMALL_FLOOR = 0.1  # and by this much, what is left of an iteration or of the student's own rounded figures
LEFT_IN_A_TABLE = 0.003  # of its largest moment, once the carry-overs are small enough to stop
MATCH = 0.004  # three figures
ROUGH_MATCH = 0.05


def head_of(quantity: Quantity) -> str:
    """A key that the quantities of one family share, such as all the distribution factors."""
    return quantity.identity.head if quantity.identity else ""


class Gauge:
    def __init__(self, graph: Graph, tolerance: float = TOLERANCE) -> None:
        self.graph, self.tolerance = graph, tolerance
        self._iterated = graph.solution.accuracy != EXACT
        self._scales: dict[Hashable, list[float]] = {}
        self._kinds: dict[Hashable, list[Quantity]] = defaultdict(list)
        self._answers = set(graph.solution.answers)
        for quantity in graph.solution.values.values():
            for kind in self._kinds_of(quantity):
                self._kinds[kind].append(quantity)
            if quantity in self._answers:
                self._kinds["answers", quantity.dimension].append(quantity)

    def rebase(self, changes: Changes) -> None:
        """From here on these count as the true values."""
        self.graph.rebase(changes)
        self._scales.clear()

    def agrees(self, quantity: Quantity, given: Reading, expected: Reading, carried: bool = False) -> bool:
        """Within the tolerance at every sample of the letters."""
        allowed = self.allowance(quantity, expected, carried)
        return all(gap <= most * (1 + 1e-9) for gap, most in zip(self.gaps(given, expected), allowed, strict=True))

    def accepts(self, given: Value, quantity: Quantity) -> bool:
        """Whether it is right."""
        return self.agrees(quantity, self.graph.read(given), self.graph.true(quantity))

    def nearly(self, quantity: Quantity, given: Reading, expected: Reading, share: float) -> bool:
        """Within this share of itself: a closer match, for a guess at what the student did that may fit by chance."""
        sizes = zip(self.gaps(given, expected), given, self.scale(quantity), strict=True)
        return all(gap <= share * max(self.size(own), SMALL_FLOOR * scale) for gap, own, scale in sizes)

    def reproduces(self, quantity: Quantity, given: Reading, worked: Reading, share: float) -> bool:
        """Whether a slip that gives `worked` explains their value. Two values are not alike for both being small."""
        if not (self.nearly(quantity, given, worked, share) and self.agrees(quantity, given, worked)):
            return False
        sizes = zip(self.gaps(given, worked), given, self.scale(quantity), strict=True)
        return all(gap <= ROUGH_MATCH * self.size(own) + 1e-12 * scale for gap, own, scale in sizes)

    def matches(self, given: Value, quantity: Quantity, sign: int = 1) -> bool:
        """Whether it is this quantity's true value, or with `sign` −1 the opposite. Zero tells nothing."""
        true = scaled(self.graph.true(quantity), sign)
        return bool(quantity.value) and self.nearly(quantity, self.graph.read(given), true, MATCH)

    def gaps(self, one: Reading, other: Reading) -> list[float]:
        pairs = zip(one, other, strict=True)
        return [self.size(tuple(a - b for a, b in zip_longest(*pair, fillvalue=0.0))) for pair in pairs]

    def size(self, polynomial: Polynomial) -> float:
        """Of a function of x, that of its largest term along the longest member."""
        if len(polynomial) == 1:
            return abs(polynomial[0])
        return max(abs(size) * self.graph.span**power for power, size in enumerate(polynomial))

    def allowance(self, quantity: Quantity, expected: Reading, carried: bool = False) -> list[float]:
        if quantity.role is Role.DEGREE:
            return [1e-6] * len(expected)
        tabled, found = quantity.rounding.decimals is not None, []
        for polynomial, scale, place in zip(expected, self.scale(quantity), self._place(quantity), strict=True):
            size = self.size(polynomial)
            floor = SMALL_FLOOR if carried or tabled or (self._iterated and quantity.sense) else 0
            if size <= scale * (1e-3 if floor else 1e-9) and not tabled:
                floor = ZERO_FLOOR
            found.append(max(self.tolerance * max(size, floor * scale), place, 1e-12 * scale))
        return list(map(max, found, self._left_over(quantity))) if quantity in self._from_a_limit else found

    def _left_over(self, quantity: Quantity) -> list[float]:
        """How far from an iteration's limit a student is who stops after the usual few cycles."""
        if quantity.rounding.decimals is not None:
            return [LEFT_IN_A_TABLE * scale for scale in self.scale(quantity)]
        answers = [self.graph.true(other) for other in (quantity, *self._kinds["answers", quantity.dimension])]
        return [ACCURACY * max(map(self.size, sample)) for sample in zip(*answers, strict=True)]

    @cached_property
    def _from_a_limit(self) -> set[Quantity]:
        """What is worked from the limit of an iteration."""
        found: set[Quantity] = set()
        for quantity in self.graph.order if self._iterated else ():
            if isinstance(quantity.formula, Converged) or not found.isdisjoint(self.graph.leaves(quantity)):
                found.add(quantity)
        return found

    def scale(self, quantity: Quantity) -> list[float]:
        """The largest of its kind, which is the narrowest kind that has anything but zeros."""
        for kind in [*self._kinds_of(quantity)[:-1], ("answers", quantity.dimension), quantity.dimension]:
            if kind not in self._scales:
                readings = (self.graph.true(other) for other in self._kinds[kind])
                self._scales[kind] = [max(map(self.size, sample)) for sample in zip(*readings, strict=True)]
            if any(self._scales[kind]):
                return self._scales[kind]
        return [1e-9] * len(self.graph.samples)

    @staticmethod
    def _kinds_of(quantity: Quantity) -> list[Hashable]:
        table: list[Hashable] = [quantity.rounding] if quantity.rounding.decimals is not None else []
        return [*table, (quantity.step, head_of(quantity), quantity.dimension), quantity.dimension]

    def _place(self, quantity: Quantity) -> list[float]:
        """An entry of an iteration table is right to a unit in its last printed place."""
        if quantity.rounding.decimals is None:
            return [0.0] * len(self.graph.samples)
        figures = figures_for(self.graph.problem, quantity, replace(quantity.rounding, extra=0))
        return list(map(self.size, self.graph.read(last_place(quantity.value, figures))))
