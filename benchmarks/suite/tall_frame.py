"""A frame of ten storeys and three bays, under floor and wind loads, against the two-span beam."""

from collections.abc import Iterator

from benchmarks.bench import Bench, Result

STOREYS = 10
COLUMNS = {"A": 0, "B": 6, "C": 11, "D": 17}


def frame() -> dict[str, object]:
    floors = range(1, STOREYS + 1)
    columns = [f"{line}{floor - 1}-{line}{floor}" for floor in floors for line in COLUMNS]
    beams = [f"{left}{floor}-{right}{floor}" for floor in floors for left, right in ("AB", "BC", "CD")]
    return {
        "title": "Ten storeys and three bays",
        "structure": "frame",
        "nodes": {f"{line}{floor}": [x, 3.5 * floor] for floor in (0, *floors) for line, x in COLUMNS.items()},
        "members": {name: {"I": "I"} for name in columns} | {name: {"I": "2I"} for name in beams},
        "supports": {f"{line}0": "fixed" for line in COLUMNS},
        "loads": [
            {"udl": 25, "member": beams},
            *({"point": 10, "node": f"A{floor}", "direction": "right"} for floor in floors),
        ],
    }


def run(bench: Bench) -> Iterator[Result]:
    yield Result("two-span beam", bench.two_spans)
    problem = bench.write("tall-frame", frame())
    for method in ("kani", "stiffness"):
        yield Result(method, bench.solve(problem, method), bench.two_spans, most_ratio=10, most_megabytes=500)
