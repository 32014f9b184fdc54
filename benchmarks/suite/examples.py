"""Every example by every method that applies, against the two-span beam. The slowest pairs, nearest their bar first."""

import subprocess
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from benchmarks.bench import PROBLEMS, Bench, Result

LISTED = 12


def run(bench: Bench) -> Iterator[Result]:
    yield Result("two-span beam", bench.two_spans)
    first = {}
    for problem in sorted(PROBLEMS.glob("*.yaml")):
        bar = 4 if has_letters_or_roots(problem) else 2
        for method in bench.methods_for(problem):
            cost = bench.solve(problem, method, once=True)
            first[problem, method] = Result(f"{problem.stem} by {method}", cost, bench.two_spans, most_ratio=bar)
    # One run of each finds the suspects, and only those are measured properly.
    ranked = sorted(first, key=lambda pair: pressure(first[pair]), reverse=True)
    suspects = [pair for place, pair in enumerate(ranked) if place < LISTED or not first[pair].met]
    again = []
    for pair in suspects:
        cost, yardstick = bench.beside_two_spans(*pair)
        again.append(replace(first[pair], cost=cost, against=yardstick))
    yield from sorted(again, key=pressure, reverse=True)


def pressure(result: Result) -> tuple[bool, float]:
    return bool(result.fault), result.ratio / (result.most_ratio or 1)


def has_letters_or_roots(problem: Path) -> bool:
    """Letters besides those of a section, or a member whose length is a square root."""
    script = (
        "import sys; from solutionbook.problem.read import read_problem; problem = read_problem(sys.argv[1]);"
        "print(int(bool(problem.symbols) or any(m.length.fraction is None for m in problem.members.values())))"
    )
    return bool(int(subprocess.check_output([sys.executable, "-c", script, problem])))
