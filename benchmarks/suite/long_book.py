"""A book of 1,000 solutions against one of 100, each to PDF on one core with no cache.

Its memory must level off: ten times the solutions may take only half as much again.
"""

from collections.abc import Iterator

from benchmarks.bench import Bench, Result, median
from benchmarks.book_variants import variants_to_pdf


def run(bench: Bench) -> Iterator[Result]:
    # The short book is run on both sides of the long one, since a computer's speed drifts over that time.
    before = [variants_to_pdf(bench, 100) for _ in range(2)]
    thousand = variants_to_pdf(bench, 1000)
    hundred = median(before + [variants_to_pdf(bench, 100) for _ in range(3)])
    yield Result("100 solutions", hundred)
    yield Result("1,000 solutions", thousand, hundred, most_ratio=12, most_megabytes=round(1.5 * hundred.megabytes))
