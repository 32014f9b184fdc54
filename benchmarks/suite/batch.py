"""30 variants of a two-span beam to one PDF, on one core with no cache, against anaStruct solving and plotting them."""

from collections.abc import Iterator

from benchmarks.bench import ANASTRUCT, Bench, Result
from benchmarks.book_variants import variants_to_pdf

VARIANTS = 30
EACH_LOAD = f"""
import runpy, sys
solve_and_plot = runpy.run_path(sys.argv[1])["solve_and_plot"]
for udl in range(10, 10 + {VARIANTS}):
    solve_and_plot(udl)
"""


def run(bench: Bench) -> Iterator[Result]:
    anastruct, ours = bench.in_turn(
        lambda: bench.python("-c", EACH_LOAD, ANASTRUCT, once=True), lambda: variants_to_pdf(bench, VARIANTS)
    )
    yield Result("anaStruct", anastruct)
    yield Result("solutionbook", ours, anastruct, most_ratio=0.18)
