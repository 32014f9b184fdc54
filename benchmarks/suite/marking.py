"""A class with five problems each, marked on two cores with a page for each student, by the clock.

A third of the answers are wrong. The class of 300 is set beside one of 75.
"""

import csv
import json
from collections.abc import Iterator
from dataclasses import replace
from time import perf_counter

from benchmarks.bench import PROBLEMS, Bench, Cost, Result

BANK = PROBLEMS / "question-bank"
ASKED = {
    "propped-cantilever": ["Ry_B", "Mz_A"],
    "settling-support": ["M_BA", "Ry_B"],
    "pinned-portal": ["Rx_A", "M_BC"],
    "swaying-portal": ["M_AB", "M_BA", "M_CD", "M_DC"],
    "braced-panel": ["N_AC", "N_BD"],
}
SMALL, LARGE = 75, 300


def _returns(bench: Bench) -> list[list[object]]:
    """A header, and a row for each student."""
    problems = [{"file": str(BANK / f"{name}.yaml"), "ask": ask} for name, ask in ASKED.items()]
    bench.write("test", {"problems": problems})
    (bench.folder / "class.csv").write_text("id\n" + "\n".join(map(str, range(1, LARGE + 1))))
    words = ["book", "test.json", "--roster", "class.csv", "--no-cache", "--edition", "key", "-o", "key.json"]
    bench.python("-m", "solutionbook", *words, once=True)
    rows: dict[str, dict[str, float]] = {}
    for count, problem in enumerate(json.loads((bench.folder / "key.json").read_text("utf-8"))["problems"]):
        values = problem["solutions"][0]["values"]
        for name in list(ASKED.values())[problem["number"] - 1]:
            right = values[name]["value"] if name in values else 0
            row = rows.setdefault(problem["student"]["id"], {})
            row[f"{problem['number']}: {name}"] = right * (1.37 if count % 3 == 0 else 1)
    return [["id", *rows["1"]], *([student, *row.values()] for student, row in rows.items())]


def _marked(bench: Bench, rows: list[list[object]]) -> Cost:
    with (bench.folder / "returned.csv").open("w", newline="") as file:
        csv.writer(file).writerows(rows)
    start = perf_counter()
    cost = bench.python("-m", "solutionbook", "mark", "test.json", "returned.csv", "--feedback=pages", "-j2", once=True)
    return replace(cost, seconds=perf_counter() - start)


def run(bench: Bench) -> Iterator[Result]:
    rows = _returns(bench)
    small = _marked(bench, rows[: SMALL + 1])
    yield Result(f"{SMALL} students", small)
    yield Result(f"{LARGE} students", _marked(bench, rows), small, most_ratio=1.2 * LARGE / SMALL, most_seconds=120)
