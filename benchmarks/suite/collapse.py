"""Plastic collapse of a frame of three bays and three storeys, against the two-span beam."""

from collections.abc import Iterator

from benchmarks.bench import Bench, Result

FLOORS = (1, 2, 3)
COLUMNS = {"A": 0, "B": 6, "C": 11, "D": 18}


def frame() -> dict[str, object]:
    columns = [f"{line}{floor - 1}-{line}{floor}" for floor in FLOORS for line in COLUMNS]
    beams = [f"{left}{floor}-{right}{floor}" for floor in FLOORS for left, right in ("AB", "BC", "CD")]
    wind = [{"point": 50, "node": f"A{floor}", "direction": "right"} for floor in FLOORS]
    return {
        "structure": "frame",
        "nodes": {f"{line}{floor}": [x, 4 * floor] for floor in (0, *FLOORS) for line, x in COLUMNS.items()},
        "members": {name: {"Mp": 200} for name in columns} | {name: {"Mp": 150} for name in beams},
        "supports": {f"{line}0": "fixed" for line in COLUMNS},
        "loads": [{"udl": 30, "member": beams}, *wind],
    }


def run(bench: Bench) -> Iterator[Result]:
    yield Result("two-span beam", bench.two_spans)
    cost = bench.solve(bench.write("three-by-three", frame()), "plastic-collapse")
    yield Result("three bays and three storeys", cost, bench.two_spans, most_ratio=10)
