import dataclasses
import json
import os
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import click
import pytest
from click.testing import CliRunner

from solutionbook import pipeline
from solutionbook.cli import COMMANDS, cli
from solutionbook.cli.console import tolerate_narrow_encodings
from solutionbook.resources import PROBLEMS

# The prop takes 3wL/8 = 22.5 kN.
PROPPED = """\
title: Propped cantilever
structure: beam
nodes: {A: 0, B: 6}
supports: {A: fixed, B: roller}
loads:
  - {udl: 10, member: AB}
method: flexibility
"""
LOOK = "--engine --paper --heading --logo --templates --css"
VALUES = "--set --student --seed --roster --distinct"
# Users' scripts rely on these. Add to them; never take away.
PROMISED = {
    "solve": f"file -m --method -o --output --practice --detail {VALUES} {LOOK}",
    "check": f"file answers -m --method -o --output --tolerance --no-answers {VALUES} {LOOK}",
    "serve": "file --port --no-browser",
    "book": "source -o --output --edition --variants --seed --roster --distinct --tolerance -j --jobs --scheduler "
    f"--cache --no-cache --detail --split {LOOK}",
    "site": "problems -o --output --cache",
    "mark": "source returned -o --output --seed --roster --distinct --carried --feedback --tolerance -j --jobs " + LOOK,
    "methods": "file",
    "new": "example file",
    "schema": "--book",
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("SOLUTIONBOOK_DEBUG", raising=False)
    Path("beam.yaml").write_text(PROPPED)


def run(*arguments):
    return CliRunner().invoke(cli, arguments, catch_exceptions=False)


def run_process(*arguments, stdout=subprocess.PIPE, **environment):
    command = [sys.executable, "-m", "solutionbook", *arguments]
    return subprocess.run(command, stdout=stdout, stderr=subprocess.PIPE, env=os.environ | environment)


def written():
    return sorted(str(path) for path in Path().rglob("*") if path.name != "beam.yaml")


def fail_with(monkeypatch, error):
    def work_out(problem, name):
        raise error

    monkeypatch.setattr(pipeline, "work_out", work_out)


def test_the_commands_and_flags_are_a_promise():
    commands = {name: cli.get_command(click.Context(cli), name) for name in COMMANDS}
    flags = {name: {flag for param in command.params for flag in param.opts} for name, command in commands.items()}
    assert flags == {name: set(promised.split()) for name, promised in PROMISED.items()}


@pytest.mark.parametrize("command", COMMANDS)
def test_help_gives_an_example(command):
    assert f"solutionbook {command} " in run(command, "--help").stdout.partition("Example")[2]


def test_version():
    assert run("--version").stdout == f"solutionbook {version('solutionbook')}\n"


@pytest.mark.parametrize(("typed", "hint"), [("slove", "`solve`"), ("beam.yaml", "solutionbook solve beam.yaml")])
def test_a_wrong_command_gets_a_hint(typed, hint):
    result = run(typed)
    assert result.exit_code == 2
    assert hint in result.stderr


def test_solve_prints_the_answers_and_where_it_wrote():
    result = run("solve", "beam.yaml")
    assert (result.exit_code, result.stderr) == (0, "")
    assert "22.5 kN" in result.stdout
    assert result.stdout.endswith(f"Wrote {Path('output/beam.pdf')}\n")
    assert Path("output/beam.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(("name", "mark"), [("a.html", "<math"), ("a.tex", r"\documentclass"), ("A.JSON", '"values"')])
def test_the_ending_picks_the_format(name, mark):
    assert run("solve", "beam.yaml", "-o", name).exit_code == 0
    assert mark in Path(name).read_text("utf-8")


def test_methods_on_the_command_line_take_the_place_of_the_files():
    run("solve", "beam.yaml", "-m", "stiffness", "-mslope-deflection", "-o", "a.json")
    solutions = json.loads(Path("a.json").read_bytes())["solutions"]
    assert [solution["method"] for solution in solutions] == ["stiffness", "slope-deflection"]


def test_the_look_reaches_the_report():
    Path("course.css").write_text("h1 { color: #123456 }")
    run("solve", "beam.yaml", "-o", "a.html", "--heading", "Structures II", "--css", "course.css")
    page = Path("a.html").read_text("utf-8")
    assert "Structures II" in page
    assert "#123456" in page


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["none.yaml"], "none.yaml"),
        (["none.yaml", "-o", "a.pfd"], "Did you mean `.pdf`?"),  # before the problem is even read
        (["beam.yaml", "-o", "report"], "no ending"),
        (["beam.yaml", "-o", "."], "folder"),
        (["beam.yaml", "-o", "beam.yaml"], "overwrite"),
        (["beam.yaml", "-o", "beam.yaml/a.json"], "not a folder"),
        (["beam.yaml", "-o", "a" * 300 + ".json"], "cannot"),
        (["beam.yaml", "-m", "flexability"], "`flexibility`"),
        (["beam.yaml", "-m", "standard-cases"], "stiffness"),
        (["beam.yaml", "--logo", "none.png"], "none.png"),
    ],
)
def test_bad_input_is_status_2_and_writes_nothing(arguments, words):
    result = run("solve", *arguments)
    assert (result.exit_code, result.stdout, written()) == (2, "", [])
    assert words in result.stderr
    assert Path("beam.yaml").read_text() == PROPPED


def test_a_json_problem_is_not_overwritten_under_another_spelling():
    Path("beam.json").write_text("{}")
    result = run("solve", "beam.json", "-o", str(Path("beam.json").resolve()))
    assert "overwrite" in result.stderr


def test_a_wrong_solution_is_status_3_and_no_report(monkeypatch):
    work_out = pipeline.work_out

    def with_a_wrong_reaction(problem, name):
        solution = work_out(problem, name)
        wrong = dataclasses.replace(solution.values["Ry_B"], amount=solution.values["Ry_B"].value + 1)
        return dataclasses.replace(solution, values={**solution.values, "Ry_B": wrong})

    monkeypatch.setattr(pipeline, "work_out", with_a_wrong_reaction)
    result = run("solve", "beam.yaml")
    assert (result.exit_code, result.stdout, written()) == (3, "", [])
    assert "check" in result.stderr
    assert "Sorry" not in result.stderr


def test_a_fault_of_ours_shows_its_traceback_only_when_asked(monkeypatch):
    fail_with(monkeypatch, KeyError("B"))
    result = run("solve", "beam.yaml")
    assert result.exit_code == 3
    assert result.stderr.startswith("Sorry")
    assert "Traceback" not in result.stderr
    monkeypatch.setenv("SOLUTIONBOOK_DEBUG", "1")
    assert "Traceback" in run("solve", "beam.yaml").stderr


def test_ctrl_c_is_quiet(monkeypatch):
    fail_with(monkeypatch, KeyboardInterrupt())
    result = run("solve", "beam.yaml")
    assert (result.exit_code, result.output) == (130, "")


def test_a_closed_pipe_is_quiet():
    reader, writer = os.pipe()
    os.close(reader)
    result = run_process("new", "two-spans", stdout=writer)
    os.close(writer)
    assert (result.returncode, result.stderr) == (141, b"")


def test_a_console_that_is_not_utf8_still_gets_the_answers():
    result = run_process("solve", "beam.yaml", "-o", "poutre-é.json", PYTHONIOENCODING="ascii")
    assert result.returncode == 0
    assert b"22.5 kN (up)" in result.stdout
    assert Path("poutre-é.json").exists()


def test_symbols_are_spelt_out_where_they_cannot_be_shown():
    tolerate_narrow_encodings()
    assert (
        "θ = −2×10⁻³ ↻, Δ₁ kN·m², é 梁".encode("ascii", "spell") == b"theta = -2x10^-3 (clockwise), Delta1 kN*m^2, e ?"
    )


def test_a_plain_beam_loads_no_slow_library():
    imports = run_process("solve", "beam.yaml", PYTHONPROFILEIMPORTTIME="1").stderr.decode()
    loaded = {line.rpartition("|")[2].strip() for line in imports.splitlines()}
    assert "typst" in loaded
    assert not loaded & {"sympy", "matplotlib", "weasyprint", "ziamath"}


def test_methods_says_which_apply_and_why_others_do_not():
    apply, _, others = run("methods", "beam.yaml").stdout.partition("These do not:")
    assert {"flexibility", "kani", "three-moment"} <= set(apply.split())
    (line,) = [line for line in others.splitlines() if line.split()[:1] == ["equilibrium"]]
    assert "determinate" in line


def test_new_lists_every_example():
    listed = {line.split()[0] for line in run("new").stdout.splitlines() if line}
    assert listed > {path.stem for path in PROBLEMS.glob("*.yaml")}


@pytest.mark.parametrize(
    ("file", "copy"), [((), "tee-frame.yaml"), ((".",), "tee-frame.yaml"), (("week/q1",), "week/q1.yaml")]
)
def test_new_copies_an_example_and_never_overwrites(file, copy):
    assert run("new", "tee-frame", *file).exit_code == 0
    assert Path(copy).read_bytes() == (PROBLEMS / "tee-frame.yaml").read_bytes()
    Path(copy).write_text("mine")
    assert run("new", "tee-frame", *file).exit_code == 2
    assert Path(copy).read_text() == "mine"


def test_new_offers_the_nearest_example():
    result = run("new", "t-frame")
    assert (result.exit_code, written()) == (2, [])
    assert "`tee-frame`" in result.stderr


def test_schema_is_json():
    assert "nodes" in json.loads(run("schema").stdout)["properties"]
