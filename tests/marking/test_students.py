"""What students really hand in. Each one's figures are worked here from the textbook formulas, not from the trace."""

import numpy as np
import pytest

import solutionbook
from solutionbook.problem.read import read_problem
from solutionbook.resources import PROBLEMS

# The beam's right answers are FEM_AB = −80, M_AB = −85.94, M_BA = 68.13, Ry_B = 188.3 and Ry_C = 27.29.
BEAM = {
    "structure": "beam",
    "convention": "cw",
    "nodes": {"A": 0, "B": 4, "C": 7},
    "supports": {"A": "fixed", "B": "roller", "C": "roller"},
    "loads": [{"udl": 60, "member": "AB"}, {"point": 100, "member": "BC", "at": 1.5}],
}
FIXED = {"structure": "beam", "nodes": {"A": 0, "B": 6}, "supports": {"A": "fixed", "B": "fixed"}}
CANTILEVER = FIXED | {"supports": {"A": "fixed"}, "loads": [{"point": 10, "node": "B"}], "find": ["uy_B", "rz_B"]}
JOINT_METHODS = ["slope-deflection", "stiffness", "moment-distribution", "kani"]


def check(answers, method, problem=BEAM, **options):
    rounded = {name: f"{value:.4g}" if isinstance(value, float) else value for name, value in answers.items()}
    return solutionbook.check(problem, rounded, method, **options)


def having(marks, status):
    return [name for name, mark in marks.marks.items() if mark.status == status]


def beam_from(near, far, share=0.5):
    """End moments and reactions from the fixed-end moments of AB, with `share` of B's unbalance going to AB."""
    unbalanced = far - 37.5 - 37.5 / 2
    at_a, at_b = near - share * unbalanced / 2, far - share * unbalanced
    left, right = 120 - (at_a + at_b) / 4, 50 - at_b / 3
    return {"M_AB": at_a, "M_BA": at_b, "M_BC": -at_b, "Ry_A": left, "Ry_B": 340 - left - right, "Ry_C": right}


def by_statics(prop_b, prop_c):
    wall = -(240 * 2 + 100 * 5.5 - 4 * prop_b - 7 * prop_c)
    return {"Ry_A": 340 - prop_b - prop_c, "Mz_A": wall, "M_BA": 150 - 3 * prop_c}


@pytest.mark.parametrize("method", JOINT_METHODS)
def test_the_simple_span_moment_for_the_fixed_end_one(method):
    marks = check({"M_BA": 88.1, "FEM_BC": -37.5, "FEM_BA": 120, "FEM_AB": -120}, method)
    assert [(name, mark.status) for name, mark in marks.marks.items()] == [
        ("FEM_AB", "wrong"), ("FEM_BA", "wrong"), ("FEM_BC", "right"), ("M_BA", "carried"),
    ]  # fmt: skip
    step = marks.marks["FEM_AB"].step
    assert (
        marks.marks["FEM_AB"].hint == f"You seem to have used wL²/8. With both ends fixed it is wL²/12 (step {step})."
    )
    assert marks.marks["FEM_BA"].hint == "The same slip."
    assert marks.marks["M_BA"].hint == "Follows correctly from your FEM_BA."
    assert marks.verdict.startswith(f"Your first mistake is in step {step}, ")
    assert marks.verdict.endswith("Your work after it is sound.")


@pytest.mark.parametrize("method", JOINT_METHODS)
@pytest.mark.parametrize(("near", "far"), [(-120.0, 120.0), (-120.0, 80.0), (-97.0, 97.0), (-97.0, 80.0)])
def test_a_slip_may_or_may_not_be_in_the_end_that_they_did_not_give(method, near, far):
    assert having(check({"FEM_AB": near, **beam_from(near, far)}, method), "wrong") == ["FEM_AB"]


@pytest.mark.parametrize("method", JOINT_METHODS)
def test_a_slip_is_traced_from_final_answers_alone(method):
    marks = check(beam_from(-120, 120), method)
    assert having(marks, "wrong") == ["M_AB"]
    assert "wL²/8 in FEM_" in marks.marks["M_AB"].hint
    assert "fixed-end moments" in marks.verdict or "restrained" in marks.verdict


@pytest.mark.parametrize("method", JOINT_METHODS)
def test_a_second_slip_is_found(method):
    answers = {"FEM_AB": -120, "FEM_BA": 120, **beam_from(-120, 120)}
    marks = check(answers | {"Ry_C": 31.7}, method)
    assert having(marks, "wrong") == ["FEM_AB", "FEM_BA", "Ry_C"]
    assert marks.verdict.endswith("There is a separate mistake in Ry_C.")


def test_three_quarters_forgotten():
    share = (1 / 4) / (1 / 4 + 1 / 3)
    marks = check({"DF_BA": share, "DF_BC": 1 - share, **beam_from(-80, 80, share)}, "moment-distribution")
    assert having(marks, "wrong") == ["DF_BA"]
    assert "forgotten the ¾ in k_BC" in marks.marks["DF_BA"].hint


def test_the_half_forgotten_in_carrying_over():
    marks = check({"M_AB": -80 - 23.75 / 2}, "moment-distribution")
    assert "forgotten the ½" in marks.marks["M_AB"].hint


def test_stiffnesses_on_another_scale_are_right():
    marks = check({"k_AB": "4EI/4", "k_BC": "3EI/3", "DF_BA": 0.5}, "moment-distribution")
    assert having(marks, "right") == ["k_AB", "k_BC", "DF_BA"]
    assert check({"k_AB": 1, "k_BC": 2}, "moment-distribution").first_wrong


@pytest.mark.parametrize("method", JOINT_METHODS)
def test_the_opposite_convention_to_the_one_that_the_question_states(method):
    right = beam_from(-80, 80)
    marks = check({"FEM_AB": 80, "FEM_BC": 37.5, **right, **{name: -right[name] for name in list(right)[:3]}}, method)
    assert "the question takes clockwise" in marks.marks["FEM_AB"].hint
    assert having(marks, "right") == [name for name in marks.marks if name.startswith("Ry")]
    assert "separate" not in marks.verdict


def test_one_wrong_sign_is_not_a_convention():
    marks = check({"FEM_AB": 80, "FEM_BA": 80, "FEM_BC": -37.5}, "slope-deflection")
    assert marks.marks["FEM_AB"].hint == "The size is right, but not the sign."


def test_a_and_b_swapped():
    problem = FIXED | {"loads": [{"point": 90, "member": "AB", "at": 2}]}
    marks = check({"FEM_AB": 90 * 4 * 2**2 / 36, "FEM_BA": -90 * 4**2 * 2 / 36}, "slope-deflection", problem)
    assert "swapped a and b" in marks.marks["FEM_AB"].hint
    assert marks.marks["FEM_BA"].hint == "The same slip."


def test_a_settlement_left_in_millimetres():
    problem = FIXED | {"section": {"EI": 9000}, "loads": [{"settlement": "10 mm", "node": "B"}]}
    for method in JOINT_METHODS:
        assert "in mm where" in check({"M_AB": 6 * 9000 * 10 / 36}, method, problem).marks["M_AB"].hint, method


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [("uy_B", -80.0, "in mm"), ("uy_B", -720.0, "division by EI"), ("rz_B", -1.146, "degrees")],
)
def test_the_right_value_in_the_wrong_form(name, value, words):
    assert words in check({name: value}, "unit-load", CANTILEVER | {"section": {"EI": 9000}}).marks[name].hint


def test_x_from_the_other_end():
    assert "other end" in check({"BM_AB": "-10x"}, "unit-load", CANTILEVER).marks["BM_AB"].hint


@pytest.mark.parametrize("method", ["slope-deflection", "moment-distribution", "flexibility", "stiffness"])
def test_a_stiffer_member_taken_for_an_ordinary_one(method):
    marks = check(beam_from(-80, 80), method, BEAM | {"members": {"AB": {"EI": "3EI"}, "BC": {}}})
    assert having(marks, "wrong") == [marks.first_wrong]
    assert "differ in section" in marks.marks[marks.first_wrong].hint


def test_a_segment_left_out_of_an_integral():
    b, c = np.linalg.solve([[64 / 3, 136 / 3], [136 / 3, 343 / 3]], [15760 / 3, 11373.33])
    marks = check({"D_2": "-11373.3/EI", "X_1": b, "X_2": c, **by_statics(b, c)}, "flexibility")
    assert having(marks, "wrong") == ["D_2"]
    assert "left out the term in M0_DB and m2_DB" in marks.marks["D_2"].hint


def test_a_wrong_moment_expression_is_carried_through_the_integrals():
    loads = [150 * 8 + 100 * 64 / 3 + 60 * 64, 3 * (600 + 800 + 60 * 64 / 3) + 281.25]
    b, c = np.linalg.solve([[64 / 3, 136 / 3], [136 / 3, 343 / 3]], [loads[0], loads[0] + loads[1]])
    marks = check({"M0_BA": "-150 - 100x - 60x^2", "D_1": f"-{loads[0]:.1f}/EI", "X_1": b, "X_2": c}, "flexibility")
    assert (having(marks, "wrong"), having(marks, "right")) == (["M0_BA"], [])
    assert "½" in marks.marks["M0_BA"].hint


def test_rounding_that_the_equations_magnify_is_no_mistake():
    b, c = np.linalg.solve([[21.3, 45.3], [45.3, 114]], [5250, 11700])
    figures = {"f_1_1": 21.3, "f_2_1": 45.3, "f_2_2": 114, "D_1": -5250, "D_2": -11700}
    marks = check({name: f"{size}/EI" for name, size in figures.items()} | {"X_1": b, "X_2": c}, "flexibility")
    assert (marks.first_wrong, having(marks, "carried")) == (None, ["X_1", "X_2"])
    assert "keep more figures" in marks.marks["X_2"].hint


def test_rounded_figures_written_down_and_exact_ones_used():
    b, c = np.linalg.solve([[64 / 3, 136 / 3], [136 / 3, 343 / 3]], [5000, 139855 / 12])
    marks = check({"D_1": "-5000/EI", "f_1_1": "21.3/EI", "f_2_2": "114/EI", "X_1": b, "X_2": c}, "flexibility")
    assert having(marks, "wrong") == ["D_1"]


@pytest.mark.parametrize("method", ["flexibility", "least-work", "flexibility-matrix"])
def test_the_other_forces_by_statics_from_a_wrong_reaction(method):
    right = beam_from(-80, 80)
    problem = BEAM | {"redundants": ["Ry_B", "Ry_C"]}
    marks = check({"Ry_B": right["Ry_B"], "Ry_C": 21.1, **by_statics(right["Ry_B"], 21.1)}, method, problem)
    assert (len(having(marks, "wrong")), len(having(marks, "carried"))) == (1, 3)


def test_a_reaction_from_the_sum_of_forces_where_we_took_moments():
    simple = FIXED | {"supports": {"A": "pin", "B": "roller"}, "loads": [{"point": 90, "member": "AB", "at": 2}]}
    for answers in ({"Ry_A": 53, "Ry_B": 37}, {"Ry_A": 67, "Ry_B": 23}):
        assert len(having(check(answers, "equilibrium", simple), "carried")) == 1
    assert having(check({"Ry_A": 53, "Ry_B": 41}, "equilibrium", simple), "carried") == []


def test_a_truss_whose_bar_forces_all_follow_from_one_wrong_redundant():
    panel = {
        "structure": "truss",
        "nodes": {"A": [0, 0], "B": [4, 0], "C": [4, 3], "D": [0, 3]},
        "members": ["AB", "BC", "CD", "DA", "AC", "BD"],
        "supports": {"A": "pin", "B": "roller"},
        "loads": [{"point": 40, "node": "D", "direction": "right"}],
    }
    x = -13.7
    forces = {
        "N_BD": x,
        "N_AB": -0.8 * x,
        "N_AD": -0.6 * x,
        "N_DC": -40 - 0.8 * x,
        "N_CA": 50 + x,
        "N_BC": -30 - 0.6 * x,
    }
    assert len(having(check(forces, "flexibility", panel), "carried")) == 5


@pytest.mark.parametrize("method", ["moment-distribution", "kani"])
def test_iterating_to_the_end_where_our_table_has_nothing_to_do(method):
    """Three equal spans with fixed ends balance from the start, until a fixed-end moment is wrong."""
    beam = BEAM | {
        "nodes": {"A": 0, "B": 6, "C": 12, "D": 18},
        "supports": {"A": "fixed", "B": "roller", "C": "roller", "D": "fixed"},
        "loads": [{"udl": 10, "member": "all"}],
    }
    b, c = np.linalg.solve([[8, 2], [2, 8]], [-(45 - 30), 0])
    moments = {"M_AB": -45 + 2 * b, "M_BA": 45 + 4 * b, "M_CB": 30 + 2 * b + 4 * c, "M_DC": 30 + 2 * c}
    assert having(check({"FEM_AB": -45, "FEM_BA": 45, **moments}, method, beam), "wrong") == ["FEM_AB", "FEM_BA"]


def test_other_redundants_than_those_that_the_question_names():
    answers = {"f_1_1": "4/(3EI)", "X_1": -85.94, "Ry_B": 188.3}
    marks = check(answers, "flexibility", BEAM | {"redundants": ["Ry_B", "Ry_C"]})
    assert "Mz_A" in marks.marks["X_1"].hint
    assert "The question takes X_1 = Ry_B and X_2 = Ry_C." in marks.verdict
    assert check(answers, "flexibility").first_wrong is None


@pytest.mark.parametrize("method", JOINT_METHODS)
def test_a_number_from_nowhere_gets_no_hint(method):
    assert [check({"FEM_AB": value}, method).marks["FEM_AB"].hint for value in (-83.1, -97, 12.34, -117)] == [""] * 4


@pytest.mark.parametrize(
    ("name", "value", "status"),
    [
        ("M_BA", 68.8, "right"),
        ("M_BA", 68.85, "wrong"),
        ("M_CB", 0.2, "right"),
        ("M_CB", 2, "wrong"),
        ("dki", 2.01, "wrong"),
    ],
)
def test_the_tolerance_and_its_floor(name, value, status):
    assert check({name: value}, "stiffness").marks[name].status == status


def test_letters_are_compared_at_more_than_one_sample():
    problem = CANTILEVER | {"symbols": ["P", "L"], "nodes": {"A": 0, "B": "L"}, "loads": [{"point": "P", "node": "B"}]}
    lucky = f"{read_problem(problem).sample['L']:.6f} P"
    assert [check({"Mz_A": value}, "unit-load", problem).first_wrong for value in ("PL", lucky)] == [None, "Mz_A"]


def test_values_that_leave_the_equations_without_a_solution():
    marks = check({"f_1_1": "1/EI", "f_1_2": "1/EI", "f_2_2": "1/EI", "X_1": 3, "Ry_A": 100}, "flexibility")
    assert marks.marks["X_1"].status == "wrong"


def test_a_slip_is_carried_through_equations_too_many_to_solve_on_the_page():
    spans = 16
    beam = BEAM | {
        "nodes": {f"N{i}": 6 * i for i in range(spans + 1)},
        "supports": {f"N{i}": "fixed" if i in (0, spans) else "roller" for i in range(spans + 1)},
        "loads": [{"udl": 10, "member": "N0-N1"}],
    }
    turns = np.linalg.solve(
        8 * np.eye(spans - 1) + 2 * np.eye(spans - 1, k=1) + 2 * np.eye(spans - 1, k=-1), -41.0 * np.eye(spans - 1)[0]
    )
    answers = {"FEM_N1-N0": 41, "M_N1-N0": 41 + 4 * turns[0], "M_N2-N1": 2 * turns[0] + 4 * turns[1]}
    assert having(check(answers, "slope-deflection", beam), "carried") == ["M_N1-N0", "M_N2-N1"]


def test_a_trial_sway_may_be_any_size():
    """Legs of 6 m and 4 m, the second pinned, have sway moments as 6/6² to 3/4²."""
    portal = PROBLEMS / "portal-unequal-legs.yaml"
    assert check({"FEM_s1_AB": -16, "FEM_s1_CD": -18}, "moment-distribution", portal).first_wrong is None
    assert check({"FEM_s1_AB": -16, "FEM_s1_CD": -27}, "moment-distribution", portal).first_wrong
