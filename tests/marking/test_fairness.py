"""Every valid route passes, and every usual slip is found at its own step, on seeded random problems.

A valid sheet is the working of the same problem with the choice written in its file. A slip's sheet is the right
solution of another problem: one with no load on its overhang, a prop against sway, or another EI.
"""

import re
from pathlib import Path
from random import Random

import pytest

import solutionbook

SHEETS = Path(__file__).parent / "sheets"
JOINT_METHODS = ["slope-deflection", "stiffness", "moment-distribution", "kani"]
seeds = pytest.mark.parametrize("seed", range(2))


def beam(seed):
    """Fixed at A, on rollers at B, C and D, and overhanging to E."""
    random = Random(seed)
    b, c, d = random.randint(4, 6), random.randint(11, 13), random.randint(16, 20)
    return {
        "structure": "beam",
        "nodes": {"A": 0, "B": b, "C": c, "D": d, "E": d + 2},
        "section": {"EI": random.choice([12000, 24000, 45000])},
        "supports": {"A": "fixed", "B": "roller", "C": "roller", "D": "roller"},
        "loads": [
            {"udl": random.randint(8, 30), "member": "AB"},
            {"point": random.randint(40, 90), "member": "BC", "at": 2},
            {"udl": random.randint(8, 30), "member": "CD"},
            {"point": random.randint(25, 40), "node": "E"},
        ],
    }


def frame(seed):
    random = Random(seed)
    height, span = random.randint(3, 5), random.randint(5, 8)
    return {
        "structure": "frame",
        "nodes": {"A": [0, 0], "B": [0, height], "C": [span, height], "D": [span, -1]},
        "members": ["AB", "BC", "CD"],
        "supports": {"A": "fixed", "D": "pin"},
        "loads": [
            {"udl": random.randint(8, 30), "member": "BC"},
            {"point": random.randint(10, 30), "member": "AB", "at": 2, "direction": "right"},
        ],
    }


def sheet(problem, method, names=r"(?!SF|BM|AF).*"):
    """To four figures, with the symbolic EI written in."""
    found = {}
    for name, value in solutionbook.solve(problem, method).working.items():
        if re.fullmatch(names, name) and "x" not in value.expr:
            found[name] = value.expr if value.value is None else float(f"{value.value:.4g}")
    return found


def not_right(marks):
    return [name for name, mark in marks.marks.items() if mark.status != "right"]


def wrong(marks):
    return [name for name, mark in marks.marks.items() if mark.status == "wrong"]


def step_titled(problem, method, words):
    return next(step.number for step in solutionbook.solve(problem, method).steps if words in step.title.lower())


@pytest.mark.parametrize(("structure", "seed"), [(beam, 0), (frame, 1)])
@pytest.mark.parametrize(
    ("method", "choice", "words"),
    [
        ("slope-deflection", {"convention": "cw", "modified": False}, ["clockwise", "as a joint"]),
        ("moment-distribution", {"balancing": "in-turn"}, ["one at a time"]),
        ("moment-distribution", {"convention": "cw", "modified": False, "balancing": "in-turn"}, ["clockwise", "time"]),
        ("kani", {"modified": False}, ["as a joint"]),
        ("stiffness", {"unknowns": ["rz_C", "rz_B"]}, ["D_1 = rz_C"]),
        ("flexibility", {"redundants": ["M_BA", "Mz_A"], "convention": "cw"}, ["X_2 = Mz_A", "clockwise"]),
    ],
)
def test_a_valid_route_is_right_and_is_named(seed, structure, method, choice, words):
    marks = solutionbook.check(structure(seed), sheet(structure(seed) | choice, method), method)
    assert not_right(marks) == []
    assert [word for word in words if word not in marks.verdict] == []


@pytest.mark.parametrize("method", ["flexibility", "least-work", "flexibility-matrix"])
@pytest.mark.parametrize("names", [r"[DfX](_\d)+", r"[Df](_\d)+"])
def test_other_redundants_show_in_the_coefficients_alone(method, names):
    answers = sheet(beam(3) | {"redundants": ["Ry_D", "Mz_A", "Ry_C"]}, method, names)
    marks = solutionbook.check(beam(3), answers, method)
    assert (not_right(marks), "X_1 = Ry_D" in marks.verdict) == ([], True)


@pytest.mark.parametrize(
    ("method", "choice", "name"),
    [
        ("moment-distribution", {"convention": "cw"}, "M_CB"),
        ("moment-distribution", {"modified": False}, "M_AB"),
        ("slope-deflection", {}, "FEM_BC"),
        ("flexibility", {"redundants": ["Ry_D", "Mz_A", "Ry_C"]}, "f_2_2"),
        ("flexibility", {}, "X_2"),
    ],
)
def test_one_reversed_sign_is_a_mistake_on_any_route(method, choice, name):
    answers = sheet(beam(4) | choice, method, r"(DF|FEM|M|Ry|D|X|f)(_[A-D\d]+)+")
    marks = solutionbook.check(beam(4), answers | {name: -answers[name]}, method)
    assert not_right(marks) == [name]
    assert "not the sign" in marks.marks[name].hint


def test_the_other_diagonal_of_a_panel_although_its_force_has_the_same_size():
    panel = {
        "structure": "truss",
        "nodes": {"A": [0, 0], "B": [4, 0], "C": [4, 3], "D": [0, 3]},
        "members": ["AB", "BC", "CD", "DA", "AC", "BD"],
        "supports": {"A": "pin", "B": "roller"},
        "loads": [{"point": 40, "node": "D", "direction": "right"}],
    }
    marks = solutionbook.check(panel, sheet(panel | {"redundants": ["N_AC"]}, "flexibility"), "flexibility")
    assert (not_right(marks), "X_1 = N_AC" in marks.verdict) == ([], True)


# With w = 10 and L = 6, the prop takes 3wL/8, the free tip sinks wL⁴/8EI, and a unit load moves it L³/3EI.
PROPPED = {
    "structure": "beam",
    "nodes": {"A": 0, "B": 6},
    "supports": {"A": "fixed", "B": "roller"},
    "loads": [{"udl": 10, "member": "AB"}],
}


@pytest.mark.parametrize(
    ("answers", "first_wrong"),
    [
        ({"D_1": "1620/EI", "f_1_1": "72/EI", "X_1": -22.5, "Ry_B": 22.5}, None),  # downwards
        ({"D_1": -1620, "f_1_1": 72, "X_1": 22.5}, None),  # times EI
        ({"D_1": "-90/EI", "f_1_1": "2/EI", "X_1": "45 kNm"}, None),  # the moment at the wall: wL³/24EI and L/3EI
        ({"D_1": "1620/EI", "f_1_1": "72/EI", "X_1": -22.5, "Ry_B": -22.5}, "D_1"),
        ({"D_1": -1620, "f_1_1": "72/EI"}, "D_1"),
        ({"X_1": -22.5}, "X_1"),
        ({"Mz_A": -45, "Ry_B": 22.5}, "Mz_A"),
    ],
)
def test_senses_and_a_rigidity_left_out(answers, first_wrong):
    assert solutionbook.check(PROPPED, answers, "flexibility").first_wrong == first_wrong


@pytest.mark.parametrize("method", JOINT_METHODS)
def test_the_fixed_end_moment_of_a_propped_span(method):
    assert not_right(solutionbook.check(PROPPED, {"FEM_AB": 45, "FEM_BA": 0, "M_AB": 45}, method)) == []
    assert solutionbook.check(PROPPED, {"FEM_AB": 45, "FEM_BA": -45}, method).first_wrong == "FEM_AB"
    assert solutionbook.check(PROPPED, {"FEM_AB": 30, "FEM_BA": 0}, method).first_wrong == "FEM_BA"


def assert_found(marks, words, step):
    assert len(wrong(marks)) == 1
    assert words in marks.marks[marks.first_wrong].hint
    assert f"first mistake is in step {step}," in marks.verdict


@seeds
@pytest.mark.parametrize("method", JOINT_METHODS)
def test_an_overhang_left_out(seed, method):
    problem = beam(seed)
    answers = sheet(problem | {"loads": problem["loads"][:3]}, "three-moment", "M_(AB|BA|CB)")
    step = next(each.number for each in solutionbook.solve(problem, method).steps if "M_DE" in each.values)
    assert_found(solutionbook.check(problem, answers, method), "overhang at D", step)


@seeds
@pytest.mark.parametrize(
    ("method", "step"),
    [
        ("slope-deflection", "solving"),
        ("stiffness", "equilibrium"),
        ("moment-distribution", "correction"),
        ("kani", "storey"),
    ],
)
def test_sway_ignored(seed, method, step):
    problem = frame(seed)
    propped = problem | {"supports": problem["supports"] | {"C": {"restrain": ["x"]}}}
    marks = solutionbook.check(problem, sheet(propped, "flexibility", "M_(AB|BA|CB)"), method)
    assert_found(marks, "ignored the sway", step_titled(problem, method, step))


@seeds
def test_a_carry_over_forgotten(seed):
    problem = beam(seed)
    answers = sheet(problem, "moment-distribution", "(FEM|M)_(AB|BA|CB)")
    marks = solutionbook.check(problem, answers | {"M_AB": answers["FEM_AB"]}, "moment-distribution")
    assert_found(marks, "carry over from B to A", 3)


@pytest.mark.parametrize("method", ["slope-deflection", "stiffness", "flexibility"])
@pytest.mark.parametrize(("factor", "words"), [(1000, "1,000 times too large"), (0.01, "100 times too small")])
def test_a_rigidity_out_by_a_power_of_ten(method, factor, words):
    problem = beam(5) | {"find": ["rz_B", "uy_E"]}
    answers = sheet(problem | {"section": {"EI": problem["section"]["EI"] * factor}}, method, "rz_B|uy_E|M_BA")
    marks = solutionbook.check(problem, answers, method)
    assert words in marks.marks[marks.first_wrong].hint
    assert (marks.marks["M_BA"].status, "separate" in marks.verdict) == ("right", False)


def test_a_rigidity_out_by_a_power_of_ten_where_a_support_settles():
    problem = PROPPED | {"section": {"EI": 9000}, "loads": [*PROPPED["loads"], {"settlement": 0.01, "node": "B"}]}
    marks = solutionbook.check(problem, {"M_AB": 45 + 3 * 90000 * 0.01 / 36}, "slope-deflection")  # wL²/8 + 3EIΔ/L²
    assert "10 times too large" in marks.marks["M_AB"].hint


@pytest.mark.parametrize("method", [*JOINT_METHODS, "flexibility"])
def test_zero_is_blamed_on_nothing(method):
    marks = solutionbook.check(beam(6), {"M_BA": 0, "rz_C": 0}, method)
    assert [mark.hint for mark in marks.marks.values() if mark.status == "wrong"][:1] == [""]


HINTS = {
    "wrong-ei-by-a-thousand": "1,000 times",
    "wrong-no-carry-over": "carry over",
    "wrong-overhang-left-out": "overhang",
    "wrong-sway-ignored": "sway",
    "wrong-zero": "",
}


@pytest.mark.parametrize("file", sorted(SHEETS.glob("*.answers.yaml")), ids=lambda file: file.name)
def test_a_students_sheet(file):
    problem, method = re.match(r"# (\S+) by ([\w-]+)", file.read_text("utf-8")).groups()
    marks, kind = solutionbook.check(SHEETS / problem, file, method), file.name.partition(".")[0]
    if kind not in HINTS:
        assert (not_right(marks), "marked that way" in marks.verdict) == ([], True)
        return
    (name,) = wrong(marks)
    assert HINTS[kind] in marks.marks[name].hint
    assert bool(marks.marks[name].hint) == bool(HINTS[kind])
