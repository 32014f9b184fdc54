"""A continuous beam of 30 unequal spans to its PDF, by each method that applies."""

from collections.abc import Iterator
from itertools import accumulate

from benchmarks.bench import Bench, Result

SPANS = 30


def beam() -> dict[str, object]:
    positions = accumulate((4 + span % 3 for span in range(SPANS)), initial=0)
    nodes = {f"N{index}": x for index, x in enumerate(positions)}
    return {
        "title": "Thirty spans",
        "structure": "beam",
        "nodes": nodes,
        "supports": dict.fromkeys(nodes, "roller") | {"N0": "fixed"},
        "loads": [
            {"udl": 12, "member": "all"},
            *({"point": 40, "member": f"N{span}-N{span + 1}", "at": 1.5} for span in range(0, SPANS, 4)),
        ],
    }


def run(bench: Bench) -> Iterator[Result]:
    problem = bench.write("long-beam", beam())
    for method in bench.methods_for(problem):
        yield Result(method, bench.solve(problem, method, once=True), most_seconds=30)
