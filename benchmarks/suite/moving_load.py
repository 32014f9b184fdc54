"""Influence lines and moving loads to their PDFs, each against the two-span beam."""

from collections.abc import Iterator

from benchmarks.bench import PROBLEMS, Bench, Result

ORDINARY = {
    "influence-line": "influence-lines-of-a-hinged-beam",
    "muller-breslau": "influence-lines-of-two-spans",
    "moving-load": "lorry-on-a-simple-span",
}


def twenty_axles() -> dict[str, object]:
    nodes = {"A": 0, "B": 20, "C": 45, "D": 75, "E": 100, "F": 120}
    return {
        "title": "Twenty axles on five spans",
        "structure": "beam",
        "nodes": nodes,
        "supports": dict.fromkeys(nodes, "roller") | {"A": "pin"},
        "loads": [{"udl": 20}],
        "moving": {"axles": [80, 120, 120, 90] * 5, "gaps": ([2.4, 1.5, 1.8, 2.7] * 5)[:-1]},
        "influence": ["M(60)", "Ry_C"],
        "find": ["Mmax"],
    }


def run(bench: Bench) -> Iterator[Result]:
    for method, example in ORDINARY.items():
        yield Result(method, bench.solve(PROBLEMS / f"{example}.yaml", method), bench.two_spans, most_ratio=2)
    train = bench.solve(bench.write("twenty-axles", twenty_axles()), "moving-load")
    yield Result("twenty axles on five spans", train, bench.two_spans, most_ratio=5)
