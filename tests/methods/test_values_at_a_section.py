import json
from dataclasses import replace
from random import Random

import pytest
from awkward_structures import awkward_beam, awkward_frame
from books import as_json, write
from determinate_beams import beam, own_work, results, solved
from random_structures import random_frame, some_features
from section_questions import with_sections

import solutionbook
from solutionbook.algebra import Value
from solutionbook.methods.registry import objections, work_out
from solutionbook.problem.read import read_problem
from solutionbook.trace import Quantity
from solutionbook.verify.checks import CheckFailed, checked

P, L, a, w = map(Value.letter, "PLaw")
EI = Value.letter("E") * Value.letter("I")
SIMPLE = {"A": "pin", "B": "roller"}
SPAN = beam({"A": 0, "B": 6}, SIMPLE, {"udl": 10}, {"point": 12, "at": 2}, section={"EI": 12000})  # R_A = 38
PROPPED = beam({"A": 0, "B": "L"}, {"A": "fixed", "B": "roller"}, {"udl": "w"}, symbols=["w", "L"])
EXACT_METHODS = ["flexibility", "stiffness", "slope-deflection", "three-moment", "least-work", "moment-area"]

# The expected values are the closed forms of the usual tables of beams, or statics that a comment shows.


@pytest.mark.parametrize("method", EXACT_METHODS)
def test_a_propped_cantilever_in_letters(method):
    found = results(PROPPED | {"find": ["M(L/2)", "uy(L/2)", "Mmax", "Mmin", "Vmax", "contraflexure"]}, method)
    assert (found["M(L/2)"], found["uy(L/2)"]) == (w * L**2 / 16, -w * L**4 / (192 * EI))
    assert (found["Mmax"], found["x_Mmax"]) == (9 * w * L**2 / 128, 5 * L / 8)
    assert (found["Mmin"], found["Vmax"], found["x_Vmax"]) == (-w * L**2 / 8, 5 * w * L / 8, 0)
    assert found["x0_1"] == L / 4 and "x0_2" not in found


@pytest.mark.parametrize("method", ["unit-load", "least-work", "conjugate-beam", "moment-area", "standard-cases"])
def test_a_method_of_deflections_uses_its_own_means(method):
    problem = beam({"A": 0, "B": "L"}, SIMPLE, {"udl": "w"}, symbols=["w", "L"], find=["uy(L/4)", "rz(L/4)"])
    solution = solved(problem, method)
    assert solution.values["uy(L/4)"].value == -19 * w * L**4 / (2048 * EI)
    assert solution.values["rz(L/4)"].value == -11 * w * L**3 / (384 * EI)
    assert ("Unit loads" in [step.title for step in solution.steps]) == (method == "unit-load")
    assert method == "least-work" or "uy(L/4)" in own_work(solution)


def test_a_jump_is_given_on_both_sides():
    found = results(SPAN | {"find": ["V(2)", "M(2)", "V(3-)"]}, "equilibrium")
    assert (found["V(2-)"], found["V(2+)"], found["M(2)"], found["V(3-)"]) == (18, 6, 56, -4)
    assert "V(2)" not in found and "M(2-)" not in found


def test_a_member_named_from_its_far_end_is_upside_down():
    found = results(SPAN | {"find": ["M(BA at 4)", "V(BA at 4-)", "Mmax_BA", "Vmax_BA"]}, "equilibrium")
    assert (found["M(BA at 4)"], found["V(BA at 4-)"], found["Vmax_BA"], found["x_Vmax_BA"]) == (-56, 6, 38, 6)


def test_the_leftmost_of_equal_extremes_and_a_change_of_sign_under_a_couple():
    couple = {"moment": 12, "at": 3, "direction": "cw"}  # V = −2 throughout, and M jumps from −6 to 6
    found = results(beam({"A": 0, "B": 6}, SIMPLE, couple, find=["Vmax", "Mmin", "contraflexure"]), "equilibrium")
    assert [found[name] for name in ("Vmax", "x_Vmax", "Mmin", "x_Mmin", "x0_1")] == [-2, 0, -6, 3, 3]


def test_each_spelling_of_one_position_is_given():
    found = results(SPAN | {"parameters": {"c": 3}, "find": ["uy(c)", "uy(mid)", "M(3000 mm)"]}, "unit-load")
    assert found["uy(c)"] == found["uy(mid)"] and found["M(3000 mm)"] == 57


def test_each_load_case_moves_a_section_alone():
    problem = beam({"A": 0, "B": "L"}, SIMPLE, {"udl": "w"}, {"point": "P", "at": "mid", "case": "live"})
    found = results(problem | {"symbols": ["w", "P", "L"], "find": ["uy(L/2)[live]"]}, "unit-load")
    assert found["uy(L/2)[live]"] == -P * L**3 / (48 * EI)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("M(7)", "off the beam"),
        ("M(AB at 7)", "the section is 7 m along AB"),
        ("V(6+)", "just off the end"),
        ("M()", "no position"),
        ("Q(2)", "not a quantity at a section"),
        ("M(2 kN)", "a length is needed"),
        ("Mmax_AZ", "no node"),
    ],
)
def test_a_bad_section_is_refused_with_its_reason(name, message):
    with pytest.raises(solutionbook.InputError, match=message):
        read_problem(SPAN | {"find": [name]})


@pytest.mark.parametrize("name", ["M(2)", "Mmax", "contraflexure"])
def test_a_frame_has_no_x_of_its_own(name):
    with pytest.raises(solutionbook.InputError, match="no x of its own"):
        read_problem(random_frame(1) | {"find": [name]})


def test_a_students_answers_may_name_any_section():
    answers = {"Ry_A": 40, "M(2.0)": 60, "V(2+)": 8, "V(1)": 17}  # the second and third follow from the first
    marks = solutionbook.check(SPAN | {"find": ["M(2)"]}, answers).marks
    assert {name: mark.status for name, mark in marks.items()} == {
        "Ry_A": "wrong", "M(2.0)": "carried", "V(2+)": "carried", "V(1)": "wrong"
    }  # fmt: skip
    with pytest.raises(solutionbook.InputError, match="jumps there"):
        solutionbook.check(SPAN, {"V(2)": 18})


def test_a_book_may_ask_for_a_section_that_the_problem_does_not(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("span.json", json.dumps(SPAN))
    write("book.json", json.dumps({"problems": [{"file": "span.json", "ask": ["M(2)", "x_Mmax"]}]}))
    values = as_json("book.json")["problems"][0]["solutions"][0]["values"]
    assert (values["M(2)"]["value"], values["x_Mmax"]["value"]) == pytest.approx((56, 2.6))


@pytest.mark.parametrize("name", ["M(L/2)", "uy(L/2)", "Mmax", "x_Mmax", "Vmax", "x0_1"])
@pytest.mark.parametrize("fault", ["wrong", "missing"])
def test_a_planted_fault_is_caught(name, fault):
    problem = read_problem(PROPPED | {"find": ["M(L/2)", "uy(L/2)", "Mmax", "Vmax", "contraflexure"]})
    solution = work_out(problem, "double-integration")
    values = dict(solution.values)
    true = values.pop(name)
    if fault == "wrong":
        values[name] = Quantity(true.value * 101 / 100, name=name, identity=true.identity)
    with pytest.raises(CheckFailed, match="independent solution"):
        checked(replace(solution, values=values))


@pytest.mark.parametrize("seed", range(12))
def test_random_sections_agree_with_the_independent_solution(seed):
    problem = with_sections(awkward_beam(seed) if seed % 3 else random_frame(seed, **some_features(seed)), seed)
    applying = objections(read_problem(problem))
    method = Random(seed).choice([m for m in [*EXACT_METHODS, "moment-distribution", "kani"] if not applying[m]])
    solution = solved(problem, method)
    assert sum("(" in name for name in solution.values) >= 9


def test_an_iteration_that_is_cut_short_states_an_error_that_holds_at_joints_and_sections():
    problem = with_sections(awkward_frame(8), 8) | {"cycles": 3}  # its sections move further than its joints
    assert solved(problem, "moment-distribution").accuracy is None
