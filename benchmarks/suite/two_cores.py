"""A book of 100 solutions on two cores against one. These seconds are by the clock, so keep the machine idle."""

from collections.abc import Iterator
from dataclasses import replace
from time import perf_counter

from benchmarks.bench import Bench, Cost, Result, median
from benchmarks.book_variants import variants_to_pdf


def run(bench: Bench) -> Iterator[Result]:
    pairs = [(_by_the_clock(bench, 1), _by_the_clock(bench, 2)) for _ in range(bench.repeats)]
    one, two = median([one for one, _ in pairs]), median([two for _, two in pairs])
    yield Result("one core", one)
    yield Result("two cores", two, one, most_ratio=1 / 1.6)


def _by_the_clock(bench: Bench, jobs: int) -> Cost:
    start = perf_counter()
    cost = variants_to_pdf(bench, 100, jobs)
    return replace(cost, seconds=perf_counter() - start)
