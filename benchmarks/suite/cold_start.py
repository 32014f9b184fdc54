"""A two-span beam from a cold start to its PDF, against anaStruct solving the same beam and saving four plots."""

from collections.abc import Iterator

from benchmarks.bench import ANASTRUCT, TWO_SPANS, Bench, Result

WRITE_SOURCE = """
import pathlib, sys
from solutionbook.pipeline import solve_problem
from solutionbook.problem.read import read_problem
from solutionbook.render.formats.typst_pdf import source
report = solve_problem(read_problem(sys.argv[1]), ["flexibility"])
pathlib.Path("report.typ").write_text(source(report), "utf-8")
"""
TYPESET = """
import typst
compiler = typst.Compiler(font_paths=typst.Fonts(include_system_fonts=False))
compiler.compile(open("report.typ", "rb").read(), root=".", timestamp=0, pdf_tags=False)
"""


def run(bench: Bench) -> Iterator[Result]:
    anastruct, ours = bench.in_turn(
        lambda: bench.python(ANASTRUCT, once=True), lambda: bench.solve(TWO_SPANS, "flexibility", once=True)
    )
    yield Result("anaStruct", anastruct)
    yield Result("solutionbook, by flexibility", ours, anastruct, most_ratio=0.3, most_megabytes=150)
    bench.python("-c", WRITE_SOURCE, TWO_SPANS, once=True)
    yield Result("share of that: Python and Typst alone", bench.python("-c", TYPESET), ours)
    yield Result("share of that: Python alone", bench.python("-c", "pass"), ours)
