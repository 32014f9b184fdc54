"""A book of 1,000 solutions against one of 100, each to PDF on one core with no cache."""

from collections.abc import Iterator

from benchmarks.bench import Bench, Result
from benchmarks.book_variants import variants_to_pdf


def run(bench: Bench) -> Iterator[Result]:
    hundred = variants_to_pdf(bench, 100)
    yield Result("100 solutions", hundred)
    yield Result("1,000 solutions", variants_to_pdf(bench, 1000), hundred, most_ratio=12, most_megabytes=1000)
