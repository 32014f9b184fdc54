"""A shorter route on the page breaks no program, stored sheet of answers or quiz that refers to the general one."""

import json

import pytest
from click.testing import CliRunner

import solutionbook
from solutionbook import pipeline
from solutionbook.cli import cli
from solutionbook.marking.choices.rerouting import BY_GENERAL_ROUTE

# Closed forms: AD has no load along it, and the whole of AB has PL/8 = 24 kN·m. The moment at B is 3PL/32 = 18 kN·m.
LETTERED = {
    "structure": "beam",
    "nodes": {"A": 0, "D": 3, "B": 6, "C": 12},
    "supports": {"A": "pin", "B": "roller", "C": "roller"},
    "loads": [{"point": 32, "node": "D"}],
    "method": "moment-distribution",
}
# At B the column and the beam both have 4EI/L. The whole frame shares equally, and the half gives the beam a third.
# The knees take wL²/18 = 40 kN·m.
PORTAL = {
    "structure": "frame",
    "nodes": {"A": [0, 0], "B": [0, 6], "C": [6, 6], "D": [6, 0]},
    "members": ["AB", "BC", "CD"],
    "supports": {"A": "fixed", "D": "fixed"},
    "loads": [{"udl": 20, "member": "BC"}],
    "method": "moment-distribution",
}


@pytest.mark.parametrize("method", ["moment-distribution", "stiffness", "flexibility"])
def test_values_are_those_of_the_general_route(method):
    short, general = solutionbook.solve(PORTAL, method), solutionbook.solve(PORTAL | {"shortcuts": False}, method)
    assert list(short.values) == list(general.values) == list(general.working)
    assert short.working.keys() != short.values.keys()
    for name, value in general.values.items():
        if value.value is None:
            assert short.values[name].expr == value.expr
        else:
            assert short.values[name].value == pytest.approx(value.value, abs=0.1), name
    assert {name: value for step in short.steps for name, value in step.values.items()} == dict(short.values)


def test_one_name_may_have_a_value_in_each_route(tmp_path):
    solution = solutionbook.solve(PORTAL)
    assert (solution.values["DF_BC"].expr, solution.working["DF_BC"].expr) == ("1/2", "1/3")
    (saved,) = json.loads(solution.save(tmp_path / "portal.json").read_text("utf-8"))["solutions"]
    assert (saved["values"]["DF_BC"]["expr"], saved["working"]["DF_BC"]["expr"]) == ("1/2", "1/3")
    assert saved["values"]["M_BC"] == saved["working"]["M_BC"]
    assert set(saved["answers"]) <= saved["values"].keys()
    assert {value["step"] for value in saved["values"].values()} <= {step["number"] for step in saved["steps"]}


def test_the_general_route_is_worked_once_and_only_when_it_is_asked_for(tmp_path, monkeypatch):
    routes, work_out = [], pipeline.work_out

    def watched(problem, method):
        routes.append(problem.options.shortcuts)
        return work_out(problem, method)

    monkeypatch.setattr(pipeline, "work_out", watched)
    solution = solutionbook.solve(LETTERED)
    solution.save(tmp_path / "beam.html")
    assert solution.steps[0].text
    assert solution.working["FEM_AB"].value == 24
    assert routes == [True]
    assert solution.values["FEM_AD"].value == 0
    solution.save(tmp_path / "beam.json")
    assert routes == [True, False]


@pytest.mark.parametrize(
    ("problem", "answers", "general"),
    [
        (PORTAL, {"DF_BA": 0.667, "DF_BC": 0.333, "M_BC": 40}, False),
        (PORTAL, {"DF_BA": 0.5, "DF_BC": 0.5, "M_BC": 40}, True),
        (LETTERED, {"FEM_AB": 24, "M_BA": -18, "M_BD": -18}, False),
        (LETTERED, {"FEM_AD": 0, "M_BD": -18}, True),
    ],
)
def test_a_sheet_is_marked_against_the_route_that_it_fits(problem, answers, general):
    marked = solutionbook.check(problem, answers)
    assert {mark.status for mark in marked.marks.values()} == {"right"}
    assert (BY_GENERAL_ROUTE in marked.verdict) == general


@pytest.mark.parametrize(
    ("problem", "answers"),
    [
        (PORTAL, {"FEM_BC": 90, "M_BC": 60, "M_CB": -60, "Rx_D": -15}),  # wL²/8, of which two thirds stay
        (LETTERED, {"FEM_AB": 48, "FEM_BA": -24, "M_BD": -24, "M_DA": 36}),  # PL/4 at A
    ],
)
def test_a_slip_is_carried_through_a_reduction(problem, answers):
    statuses = {name: mark.status for name, mark in solutionbook.check(problem, answers).marks.items()}
    assert statuses.pop(next(iter(answers))) == "wrong"
    assert "wrong" not in statuses.values()
    assert "carried" in statuses.values()


@pytest.mark.parametrize(
    ("ask", "first_step"), [("DF_BC", "Stiffnesses"), ("M_BC", "Symmetry"), ("FEM_BC", "Symmetry")]
)
def test_a_book_that_asks_for_the_general_routes_working_keeps_that_route(tmp_path, ask, first_step):
    (tmp_path / "portal.yaml").write_text(json.dumps(PORTAL))
    (tmp_path / "BOOK.yaml").write_text(json.dumps({"problems": [{"file": "portal.yaml", "ask": [ask]}]}))
    out = tmp_path / "book.json"
    result = CliRunner().invoke(cli, ["book", str(tmp_path / "BOOK.yaml"), "--no-cache", "--jobs=1", f"--output={out}"])
    assert result.exit_code == 0, result.output
    (solution,) = json.loads(out.read_text("utf-8"))["problems"][0]["solutions"]
    assert solution["steps"][0]["title"].startswith(first_step)
    assert solution["values"]["DF_BC"]["expr"] == "1/2"


def test_a_books_key_keeps_the_general_routes_answers(tmp_path):
    (tmp_path / "portal.yaml").write_text(json.dumps(PORTAL | {"method": "flexibility"}))
    out = tmp_path / "key.json"
    words = ["book", str(tmp_path), "--no-cache", "--jobs=1", "--edition=key", f"--output={out}"]
    result = CliRunner().invoke(cli, words)
    assert result.exit_code == 0, result.output
    (solution,) = json.loads(out.read_text("utf-8"))["problems"][0]["solutions"]
    assert set(solution["answers"]) == solution["values"].keys()
    assert solution["values"]["M_BC"]["value"] == 40
    assert solution["steps"] == []
