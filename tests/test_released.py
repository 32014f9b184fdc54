"""The two promises: stored files open whole, and names, values and draws stay as they were released.

Each folder of tests/released holds the files of one released format, and what that release gave for them. Format 1
is commit b4ec2f1. This data is never renewed.
"""

import json
import math
from collections import defaultdict
from pathlib import Path

import pytest
from click.testing import CliRunner

import solutionbook
from solutionbook.cli import cli
from solutionbook.problem.read import read_problem

RELEASED = Path(__file__).parent / "released" / "format-1"
SECTION = {"E": 300, "I": 50, "A": 70, "G": 110, "J": 90, "EI": 15000, "EA": 21000, "GJ": 9900}
ITERATIONS = {"moment-distribution", "kani", "two-cycle"}  # their figures may move within their own error


def rows(name):
    return [json.loads(line) for line in (RELEASED / f"{name}.jsonl").read_text("utf-8").splitlines()]


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    """A folder with every released problem, answer, roster and book file."""
    folder = tmp_path_factory.mktemp("released")
    for row in rows("files"):
        file = folder / row["name"]
        file.parent.mkdir(exist_ok=True)
        file.write_text(row["text"], "utf-8")
    return folder


def number(expr, letters):
    return float(eval(str(expr), {"__builtins__": {}, "sqrt": math.sqrt, "pi": math.pi, **letters}))


def assert_as_released(solution, released, letters):
    assert not released.keys() - solution.values.keys(), f"names lost by {solution.method}"
    wanted = {name: number(expr, letters) for name, (expr, _) in released.items()}
    largest = defaultdict(float)
    for name, (_, unit) in released.items():
        largest[unit] = max(largest[unit], abs(wanted[name]))
    for name, (_, unit) in released.items():
        value, label = solution.values[name], f"{name} by {solution.method}"
        margin = 3e-3 * largest[unit] if solution.method in ITERATIONS else 1e-12
        assert number(value.expr, letters) == pytest.approx(wanted[name], rel=1e-7, abs=margin), label
        assert value.unit == unit, label


@pytest.mark.parametrize("row", rows("values"), ids=lambda row: row["file"])
def test_a_released_problem_keeps_its_names_and_values(stored, row):
    file = stored / row["file"]
    problem = read_problem(file)
    letters = SECTION | {"x": 0.7} | {symbol: problem.sample[symbol] for symbol in problem.symbols}
    assert list(solutionbook.solve(file).by_method) == row["own"]
    by_method = solutionbook.solve(file, list(row["values"])).by_method
    for method, released in row["values"].items():
        assert_as_released(by_method[method], released, letters)


@pytest.mark.parametrize("row", rows("answers"), ids=lambda row: f"{row['file']}-by-{row['method']}")
def test_the_json_lists_every_released_answer(stored, row, tmp_path):
    written = solutionbook.solve(stored / row["file"], row["method"]).save(tmp_path / "out.json")
    (solution,) = json.loads(written.read_text("utf-8"))["solutions"]
    assert set(row["answers"]) <= set(solution["answers"])


@pytest.mark.parametrize("row", rows("marks"), ids=lambda row: row["answers"])
def test_a_released_sheet_of_answers_keeps_its_marks(stored, row):
    marked = solutionbook.check(stored / row["file"], stored / row["answers"], row["method"])
    assert {name: mark.status for name, mark in marked.marks.items()} == row["marks"]


@pytest.mark.parametrize("row", rows("draws"), ids=lambda row: " ".join(row["arguments"]))
def test_a_seed_draws_the_released_numbers(stored, row, tmp_path, monkeypatch):
    monkeypatch.chdir(stored)
    out = tmp_path / "book.json"
    words = ["book", "question-bank/BOOK.yaml", "--no-cache", "--jobs=1", f"--output={out}", *row["arguments"]]
    assert CliRunner().invoke(cli, words).exit_code == 0
    problems = json.loads(out.read_text("utf-8"))["problems"]
    drawn = [[each["number"], each.get("student", {}).get("id"), each["parameters"]] for each in problems]
    assert drawn == row["draws"]
