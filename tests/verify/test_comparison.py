import pytest

from solutionbook.problem.read import read_problem
from solutionbook.verify.comparison import compare
from solutionbook.verify.equilibrium import residuals

BEAM = {"structure": "beam", "nodes": {"A": 0, "B": 4}, "section": {"EI": 1000}}
PROPPED = BEAM | {"supports": {"A": "fixed", "B": "roller"}, "loads": [{"udl": 12, "member": "AB"}]}
FORCES = {"Ry_A": 30, "Ry_B": 18, "Mz_A": 24, "M_AB": 24, "M_BA": 0, "V_AB": 30, "V_BA": -18}
ANSWERS = FORCES | {"rz_B": 0.016, "uy_B": 0, "Mmax_AB": 13.5, "dsi": 1, "x_uy_max": (15 - 33**0.5) / 4}


def unbalanced(values):
    return {(r.body, r.name) for r in residuals(read_problem(PROPPED), values) if r.gap > 1e-9}


def test_right_values_agree_and_other_names_are_passed_over():
    comparison = compare(read_problem(PROPPED), ANSWERS | {"FEM_AB": 16, "X_1": 18})
    assert comparison.passed
    assert comparison.compared == len(ANSWERS)
    assert comparison.worst < 1e-12


@pytest.mark.parametrize("name", ANSWERS)
@pytest.mark.parametrize("error", [1e-3, float("nan")])
def test_a_wrong_value_of_any_kind_is_caught(name, error):
    comparison = compare(read_problem(PROPPED), ANSWERS | {name: ANSWERS[name] + error}, 1e-6)
    assert [row.name for row in comparison.disagreements] == [name]


def test_forces_that_are_all_zero_still_have_a_scale():
    problem = read_problem(
        BEAM | {"supports": {"A": "pin", "B": "roller"}, "loads": [{"settlement": 0.01, "node": "B"}]}
    )
    assert compare(problem, {"Ry_A": 0, "M_AB": 0, "rz_A": -0.0025}).passed
    assert not compare(problem, {"Ry_A": 1e-4}).passed


def test_a_node_keeps_its_name_from_a_member_end():
    nodes, load = {"A": 0, "B": 4, "AB": 6}, {"moment": 10, "node": "AB", "direction": "ccw"}
    problem = read_problem(BEAM | {"nodes": nodes, "supports": {"A": "fixed"}, "loads": [load]})
    assert compare(problem, {"rz_AB": 0.06, "M_AB": -10, "M_AB-B": 10}).worst < 1e-12


def test_right_forces_balance_on_every_body():
    assert len(residuals(read_problem(PROPPED), FORCES)) == 8
    assert not unbalanced(FORCES)


def test_a_wrong_force_unbalances_the_bodies_that_it_acts_on():
    assert unbalanced(FORCES | {"Ry_B": 18.01}) == {("structure", ""), ("joint", "B")}
    assert unbalanced(FORCES | {"M_AB": 24.01}) == {("member", "AB"), ("joint", "A")}


def test_an_equation_with_an_unnamed_term_is_left_out():
    found = residuals(read_problem(PROPPED), {"Ry_A": 30, "Ry_B": 18, "Mz_A": 24})
    assert [(r.body, r.equation) for r in found] == [("structure", "ΣFy"), ("structure", "ΣMz")]
