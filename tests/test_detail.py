"""The three depths, by every way in."""

import json

import pytest
from books import PROPPED, as_json, write
from click.testing import CliRunner

import solutionbook
from solutionbook.cli import cli


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("beam.yaml", PROPPED)


def steps_in(file):
    return json.loads(file.read_text("utf-8"))["solutions"][0]["steps"]


def steps_at(detail, tmp_path):
    """As a file that gives the depth itself has them."""
    return steps_in(solutionbook.solve(write("own.yaml", f"{PROPPED}detail: {detail}\n")).save(tmp_path / "own.json"))


def test_a_deeper_solution_says_more(tmp_path):
    brief, normal = (len(json.dumps(steps_at(detail, tmp_path))) for detail in ("brief", "normal"))
    assert brief < normal


def test_save_takes_a_depth_and_leaves_the_solution_as_it_was(tmp_path):
    solution = solutionbook.solve("beam.yaml")
    assert steps_in(solution.save("brief.json", detail="brief")) == steps_at("brief", tmp_path)
    assert steps_in(solution.save("usual.json")) == steps_at("normal", tmp_path)
    with pytest.raises(solutionbook.InputError, match="Did you mean `brief`"):
        solution.save("no.json", detail="breif")


def test_the_flag_wins_over_the_file(tmp_path):
    write("full.yaml", f"{PROPPED}detail: full\n")
    assert CliRunner().invoke(cli, ["solve", "full.yaml", "--detail", "brief", "-o", "out.json"]).exit_code == 0
    assert steps_in(tmp_path / "out.json") == steps_at("brief", tmp_path)


def test_a_book_its_problem_and_the_flag_each_win_over_the_one_before(tmp_path):
    def steps(*words):
        return [problem["solutions"][0]["steps"] for problem in as_json("BOOK.yaml", "--no-cache", *words)["problems"]]

    write("BOOK.yaml", "detail: brief\nproblems: [beam.yaml, {file: beam.yaml, detail: normal}]\n")
    brief, normal = steps_at("brief", tmp_path), steps_at("normal", tmp_path)
    assert steps() == [brief, normal]
    assert steps("--detail", "brief") == [brief, brief]
