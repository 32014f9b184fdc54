"""What a file may not mean is said by every front end, and the problem is solved as it is written."""

import json
import subprocess
import sys

import pytest

import solutionbook
from solutionbook.problem.read import read_problem_text
from solutionbook.web.jobs import do
from solutionbook.web.messages import Job

BEAM = "structure: beam\nnodes: {A: 0, B: 4, C: 8}\nsupports: {A: fixed}\n"
DOUBTFUL = BEAM + "members: {AB: {EI: 2}, BC: {EI: EI}}\nloads: [{point: 5, node: C}]\n"
WORDS = "line 4: `EI: 2` is taken as a number, but BC has the letter I. For a relative stiffness, write `EI: 2EI`."


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ("members: {AB: {I: 1.5}, BC: }", "write `I: 1.5I`"),
        ("members: {AB: {EA: 3}, BC: {EA: EA}}", "write `EA: 3EA`"),
        ("symbols: [x]\nsection: {EI: x*EI}", "`x` is declared"),
        ("loads: [{udl: 1, case: liev}]", "Did you mean `live`?"),
        ("loads: [{udl: 1, case: wind}]\nfactors: {wnid: 2}", "Did you mean `wind`?"),
    ],
)
def test_a_likely_slip_is_warned_of_once(more, words):
    (warning,) = read_problem_text(BEAM + more).warnings
    assert words in warning


@pytest.mark.parametrize(
    "more",
    [
        "members: {AB: {EI: 2}, BC: {EI: 1}}",
        "members: {AB: {EI: 2EI}, BC: }",
        "members: {AB: {EI: 9000 kNm^2}, BC: }",
        "section: {EA: 5000}",
        "loads: [{udl: 1, case: wind}, {udl: 2, case: D}]",
    ],
)
def test_what_is_plain_gets_no_warning(more):
    assert not read_problem_text(BEAM + more).warnings


@pytest.fixture
def file(tmp_path):
    (tmp_path / "problems").mkdir()
    path = tmp_path / "problems" / "beam.yaml"
    path.write_text(DOUBTFUL)
    return path


def test_python_warns(file):
    with pytest.warns(UserWarning, match="write `EI: 2EI`"):
        assert solutionbook.solve(file).values["Mz_A"].value == 40


@pytest.mark.parametrize("command", ["solve", "book"])
def test_the_command_line_warns_and_goes_on(file, tmp_path, command):
    source = file if command == "solve" else file.parent
    arguments = [sys.executable, "-m", "solutionbook", command, source, "-o", tmp_path / "out.json"]
    run = subprocess.run(arguments, capture_output=True, text=True, check=True, cwd=tmp_path)
    assert run.stderr.count(WORDS) == 1


def test_the_web_page_is_sent_the_warnings():
    assert json.loads(do(Job("drawing", DOUBTFUL)).body)["warnings"] == [WORDS]
