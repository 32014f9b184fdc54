"""Ordinary arches to their PDF, against the two-span beam: at most twice its time, or four times in letters."""

from collections.abc import Iterator

from benchmarks.bench import Bench, Result

ARCH = {
    "structure": "arch",
    "nodes": {"A": [0, 0], "C": [12, 6], "B": [24, 0]},
    "supports": {"A": "pin", "B": "pin"},
    "loads": [{"udl": 15, "to": 12}, {"point": 60, "at": 18}],
    "find": ["M(6)", "N(6)", "V(6)"],
}
IN_LETTERS = {
    "symbols": ["w", "L", "h"],
    "nodes": {"A": [0, 0], "C": ["L/2", "h"], "B": ["L", 0]},
    "loads": [{"udl": "w", "to": "L/2"}],
    "find": ["M(L/4)"],
}
# Each with its method, and the multiple of the beam's time that it may take.
ARCHES = {
    "three-hinged": ({"hinges": ["C"]}, "equilibrium", 2),
    "two-hinged circle": ({"shape": "circle"}, "flexibility", 2),
    "Simpson's rule": ({"section": {"variation": "uniform"}}, "flexibility", 2),
    "fixed": ({"supports": {"A": "fixed", "B": "fixed"}}, "flexibility", 2),
    "in letters": (IN_LETTERS, "flexibility", 4),
}


def run(bench: Bench) -> Iterator[Result]:
    for number, (name, (changes, method, multiple)) in enumerate(ARCHES.items()):
        problem = bench.write(f"arch-{number}", ARCH | changes)
        yield Result(name, bench.solve(problem, method), bench.two_spans, most_ratio=multiple)
