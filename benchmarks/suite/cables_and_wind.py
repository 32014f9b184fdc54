"""Cables, and the portal and cantilever methods, against the two-span beam."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.bench import Bench, Result

PROBLEMS = Path(__file__).parents[2] / "problems"
EXAMPLES = {
    "cable-with-point-loads": "equilibrium",
    "suspension-bridge": "equilibrium",
    "portal-method": "portal",
    "cantilever-method": "cantilever",
}
IN_LETTERS: dict[str, object] = {
    "structure": "cable",
    "symbols": ["w", "L", "d"],
    "nodes": {"A": [0, 0], "B": ["L", 0]},
    "sag": "d",
    "loads": [{"udl": "w"}],
}


def run(bench: Bench) -> Iterator[Result]:
    yield Result("two-span beam", bench.two_spans)
    for name, method in EXAMPLES.items():
        yield Result(name, bench.solve(PROBLEMS / f"{name}.yaml", method), bench.two_spans, most_ratio=2)
    parabola = bench.write("cable-in-letters", IN_LETTERS)
    yield Result("cable in letters", bench.solve(parabola, "equilibrium"), bench.two_spans, most_ratio=4)
