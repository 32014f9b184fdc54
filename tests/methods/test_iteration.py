"""What moment distribution and Kani's method share: settled figures, fractions in letters, and joints in turn."""

import re

import pytest
from random_structures import random_beam, random_frame, some_features

import solutionbook
from solutionbook.algebra import Value
from solutionbook.pipeline import solve_problem
from solutionbook.problem.errors import InputError
from solutionbook.problem.read import read_problem
from solutionbook.render.formats.data import block_data
from solutionbook.trace import Stated, Text

METHODS = ("kani", "moment-distribution")
SINKING = {
    "structure": "beam",
    "convention": "cw",
    "nodes": {"A": 0, "B": 6, "C": 11, "D": 15},
    "section": {"EI": 24000},
    "supports": {"A": "fixed", "B": "roller", "C": "roller", "D": "fixed"},
    "loads": [{"udl": 20, "member": "AB"}, {"point": 80, "member": "BC", "at": 2}, {"settlement": 0.01, "node": "B"}],
}
UNEQUAL_PORTAL = {
    "structure": "frame",
    "nodes": {"A": [0, 0], "B": [0, 5], "C": [6, 5], "D": [6, 2]},
    "members": {"AB": {"I": "2I"}, "BC": {"I": "3I"}, "CD": {"I": "I"}},
    "supports": {"A": "fixed", "D": "pin"},
    "loads": [{"udl": 8, "member": "AB", "direction": "right"}, {"point": 60, "member": "BC", "at": 2}],
}
FIRST_OF_THREE_SPANS = {
    "structure": "beam",
    "convention": "cw",
    "shortcuts": False,
    "nodes": {"A": 0, "B": 6, "C": 12, "D": 18},
    "supports": {"A": "pin", "B": "roller", "C": "roller", "D": "roller"},
    "loads": [{"udl": 14, "member": "AB"}],
}


def solved(problem, method="moment-distribution"):
    return solve_problem(read_problem(problem), [method]).solutions[0]


def numbers(solution):
    return {name: solution.problem.number(quantity.value) for name, quantity in solution.values.items()}


def printed(solution, kind):
    blocks = (block_data(block, solution.problem) for step in solution.steps for block in step.blocks)
    return [block for block in blocks if block["kind"] == kind]


def distribution_rows(solution):
    return next(table["rows"] for table in printed(solution, "table") if table["rows"][0][0] == "FEM")


def answer_figures(solution):
    texts = {q.name: block_data(Text((Stated(q, answer=True),)), solution.problem)["text"] for q in solution.answers}
    return {name: re.search(r"= (\d+\.?\d*)", text)[1] for name, text in texts.items()}


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("problem", [SINKING, UNEQUAL_PORTAL], ids=["beam", "portal"])
def test_every_answer_is_within_a_unit_of_its_last_place(problem, method):
    exact = numbers(solved(problem, "stiffness"))  # in fractions, and checked by the independent solver
    figures = answer_figures(solved(problem, method))
    for name, figure in figures.items():
        assert abs(float(figure) - abs(exact[name])) <= 10 ** -len(figure.partition(".")[2]), name
    assert figures["M_BA"] == figures["M_BC"] and figures["M_CB"] == figures["M_CD"]


def test_a_table_has_two_decimals_and_runs_until_they_are_used_up():
    rows = distribution_rows(solved(SINKING))
    assert all(re.fullmatch(r"|0|−?\d+\.\d\d", cell) for row in rows for cell in row[1:])
    assert max(abs(float(cell.replace("−", "-") or 0)) for cell in rows[-2][1:]) < 0.05


@pytest.mark.parametrize("method", METHODS)
def test_in_letters_the_limit_is_a_fraction(method):
    letters = {"symbols": ["w", "L"], "nodes": {"A": 0, "B": "L", "C": "2L", "D": "3L"}}
    solution = solved(FIRST_OF_THREE_SPANS | letters | {"loads": [{"udl": "w", "member": "AB"}]}, method)
    w, span = map(Value.letter, "wL")
    # By the three-moment equation: 4M_B + M_C = wL²/4 and M_B + 4M_C = 0.
    assert solution.values["M_BA"].value == w * span**2 / 15
    assert any("converge to the fractions" in text["text"] for text in printed(solution, "text"))


def test_in_turn_a_joint_is_balanced_with_what_was_just_carried_to_it():
    solution = solved(FIRST_OF_THREE_SPANS | {"balancing": "in-turn"})
    found = numbers(solution)
    # By hand: U_B = wL²/8 = 63, of which BC takes 4/7. Half of that unbalances C, where CB takes 4/7.
    assert (found["BAL1_BC"], found["U_C"], found["BAL1_CB"]) == pytest.approx((-36, -18, 72 / 7))
    assert found["M_BA"] == pytest.approx(14 * 36 / 15)
    assert [row[0] for row in distribution_rows(solution)][2:6] == [
        "balance B",
        "carry over",
        "balance C",
        "carry over",
    ]


def test_in_turn_a_run_cut_short_closes_with_every_joint_in_balance():
    found = numbers(solved(FIRST_OF_THREE_SPANS | {"balancing": "in-turn", "cycles": 1}))
    assert (found["M_BA"], found["M_BC"], found["M_CB"]) == pytest.approx((36, -36, -18 + 72 / 7))


def test_an_unknown_way_of_balancing_is_refused():
    with pytest.raises(InputError, match="in-turn"):
        read_problem(SINKING | {"balancing": "backwards"})


def test_a_slip_in_turn_is_carried():
    problem = FIRST_OF_THREE_SPANS | {"balancing": "in-turn", "method": "moment-distribution"}
    # The whole of BC's share is carried over, in place of half.
    marks = solutionbook.check(problem, {"BAL1_BC": -36, "CO1_CB": -36, "BAL1_CB": 144 / 7}).marks
    assert [mark.status for mark in marks.values()] == ["right", "wrong", "carried"]


def test_a_student_who_stops_after_a_few_cycles_is_right():
    problem = UNEQUAL_PORTAL | {"method": "moment-distribution"}
    early = numbers(solved(problem | {"cycles": 4}))
    sheet = {name: size for name, size in early.items() if name.startswith("Msum") and size}
    assert {mark.status for mark in solutionbook.check(problem, sheet).marks.values()} == {"right"}


def test_a_sum_that_is_still_zero_counts_towards_the_stated_error():
    frame = {
        "structure": "frame",
        "nodes": {"A": [0, 0], "Z": [0, 2.5], "B": [0, 5], "C": [7, 0], "D": [7, 5]},
        "members": ["AZ", "ZB", "BD", "CD"],
        "supports": {"A": "fixed", "C": "fixed"},
        "loads": [{"udl": 10, "member": "BD"}, {"point": 8, "node": "D", "direction": "right"}],
    }
    assert solved(frame | {"cycles": 1}).accuracy is None  # the verifier has agreed with the limit that it claims


@pytest.mark.parametrize("seed", range(8))
def test_in_turn_and_together_reach_the_exact_moments(seed):
    features = some_features(seed, without=("EA",))
    problem = random_beam(seed, **features) if seed % 2 else random_frame(seed, rectangular=True, storeys=1, **features)
    problem |= {"modified": seed % 3 > 0}
    exact = {
        name: size for name, size in numbers(solved(problem, "stiffness")).items() if re.fullmatch(r"M_\w\w", name)
    }
    for balancing in ("together", "in-turn"):
        found = numbers(solved(problem | {"balancing": balancing}))
        assert {name: found[name] for name in exact} == pytest.approx(exact, abs=1e-7)
