"""What `check` would say of the values that a student is likely to type, for a page that must mark by itself."""

from collections.abc import Iterator
from itertools import chain, islice
from math import isfinite

from solutionbook.marking.answers import Answer
from solutionbook.marking.carrying import Finding
from solutionbook.marking.hints import Hints
from solutionbook.marking.rework import Reading
from solutionbook.marking.slips import Search
from solutionbook.marking.tolerance import Gauge
from solutionbook.trace import Quantity
from solutionbook.trace.usual_slips import UsualSlip

MOST_HINTS = 80  # for one quantity, the nearest slips first
EFFORT = 8_000


def foreseen_slips(gauge: Gauge, quantity: Quantity) -> list[tuple[Reading, str]]:
    """Each wrong value that a known slip gives, with a hint that does not reveal the right one."""
    kept: list[tuple[Reading, str]] = []
    for reading, hint in islice(_slips(gauge, quantity), 3 * MOST_HINTS):
        if not any(gauge.nearly(quantity, reading, earlier, 1e-6) for earlier, _ in kept):
            kept.append((reading, hint))
    return kept[:MOST_HINTS]


def _slips(gauge: Gauge, quantity: Quantity) -> Iterator[tuple[Reading, str]]:
    graph, hints, tried = gauge.graph, Hints(gauge, [], reveal=False), list[Reading]()
    answer = Answer(quantity.name or "", quantity.name or "", "", quantity.value)

    def any_value(reading: Reading) -> bool:
        tried.append(reading)
        return True

    for slip in Search(graph, {quantity}).slips(quantity, {}, {}, any_value, EFFORT):
        for reading in tried:
            numbers = list(chain.from_iterable(reading))
            telling = any(numbers) or isinstance(slip.key, UsualSlip)
            if telling and all(map(isfinite, numbers)) and not gauge.agrees(quantity, reading, graph.true(quantity)):
                yield reading, hints.of_slip(Finding(answer, quantity, "wrong", slip=slip))[1]
        tried.clear()
