"""Tension coefficients. Forces expected are worked in the comments, or come from the independent solver."""

from pathlib import Path

import pytest
from random_structures import random_space_truss, random_truss

import solutionbook
from solutionbook.pipeline import solve_problem
from solutionbook.problem.read import read_problem
from solutionbook.resources import PROBLEMS
from solutionbook.verify.independent.reference import reference

METHOD = "tension-coefficients"
FINK = Path(__file__).parents[1] / "cases" / "lines" / "fink-truss-by-sections.yaml"
# At C: −4t_AC − 4t_BC = 0 and 3t_BC − 12 = 0, so t_BC = 4 and t_AC = −4.
BRACKET = {
    "structure": "truss",
    "nodes": {"A": [0, 0], "B": [0, 3], "C": [4, 0]},
    "members": ["AC", "BC"],
    "supports": {"A": "pin", "B": "pin"},
    "loads": [{"point": 12, "node": "C"}],
    "method": METHOD,
}


def assert_agrees(source):
    problem = read_problem(source)
    (solution,), expected = solve_problem(problem, [METHOD]).solutions, reference(problem).values
    for name, bar in problem.members.items():
        coefficient = problem.number(solution.values[f"t_{name}"].value)
        assert coefficient * problem.number(bar.length) == pytest.approx(expected[f"N_{name}"], abs=1e-6)
    return [step.title for step in solution.steps]


def test_a_bracket_gives_its_coefficients_lengths_and_forces():
    values = solutionbook.solve(BRACKET).values
    assert [values[name].expr for name in ("t_AC", "t_BC", "L_BC", "N_AC", "N_BC")] == ["-4", "4", "5", "-16", "20"]


def test_a_bracket_in_letters_gives_closed_forms():
    nodes = {"A": [0, 0], "B": [0, "h"], "C": ["a", 0]}
    source = BRACKET | {"nodes": nodes, "symbols": ["P", "a", "h"], "loads": [{"point": "P", "node": "C"}]}
    values = solutionbook.solve(source).values
    assert (values["t_BC"].expr, values["t_AC"].expr) == ("P/h", "-P/h")


def test_reactions_come_first_only_where_the_joints_need_them():
    on_two_supports = assert_agrees(PROBLEMS / "roof-truss-by-joints.yaml")
    assert on_two_supports.index("Reactions") < on_two_supports.index("Tension coefficients")
    from_a_wall = assert_agrees(PROBLEMS / "wall-bracket-by-tension-coefficients.yaml")
    assert from_a_wall.index("Tension coefficients") < from_a_wall.index("Reactions at the supports")


def test_a_fink_truss_gets_past_its_joints_with_three_unknowns():
    assert_agrees(FINK)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("build", [random_truss, random_space_truss])
def test_random_trusses_agree_with_the_independent_solver(build, seed):
    assert_agrees(build(seed, determinate=True, inclined_rollers=seed % 2, springs=seed % 3 == 0))


@pytest.mark.parametrize(
    ("name", "wrong", "hint"),
    [("N_BC", 4, "coefficient for the force"), ("N_BC", 0.8, "divided"), ("t_BC", 20, "given the bar's force")],
)
def test_a_usual_slip_is_named(name, wrong, hint):
    assert hint in solutionbook.check(BRACKET, {name: wrong}).marks[name].hint


@pytest.mark.parametrize(("example", "reason"), [("two-spans", "trusses only"), ("cross-braced-panel", "degree 1")])
def test_a_refusal_gives_its_cause(example, reason):
    with pytest.raises(solutionbook.InputError, match=reason):
        solutionbook.solve(PROBLEMS / f"{example}.yaml", METHOD)
