from fractions import Fraction

import pytest
from random_structures import random_beam, random_frame, some_features

from solutionbook.algebra import Value
from solutionbook.methods.registry import objections, work_out
from solutionbook.pipeline import solve_problem
from solutionbook.problem.errors import InputError
from solutionbook.problem.read import read_problem
from solutionbook.trace import Table, Text
from solutionbook.trace.printing.printer import Printer
from solutionbook.trace.walk import all_quantities
from solutionbook.verify.comparison import compare

TWO_SPANS = {
    "structure": "beam",
    "convention": "cw",
    "nodes": {"A": 0, "B": 4, "C": 7},
    "supports": {"A": "fixed", "B": "roller", "C": "roller"},
    "loads": [{"udl": 60, "member": "AB"}, {"point": 100, "member": "BC", "at": 1.5}],
}
THREE_SPANS = {
    "structure": "beam",
    "shortcuts": False,  # or only half of it would be worked
    "nodes": {"A": 0, "B": 5, "C": 10, "D": 15},
    "supports": {"A": "pin", "B": "roller", "C": "roller", "D": "roller"},
    "loads": [{"udl": 12, "member": "all"}],
}
PORTAL = {
    "structure": "frame",
    "shortcuts": False,
    "nodes": {"A": [0, 0], "B": [0, 4], "C": [4, 4], "D": [4, 0]},
    "members": ["AB", "BC", "CD"],
    "supports": {"A": "fixed", "D": "fixed"},
    "loads": [{"point": 14, "node": "B", "direction": "right"}],
}
IN_LETTERS = THREE_SPANS | {
    "symbols": ["w", "P", "L"],
    "nodes": {"A": 0, "B": "L", "C": "2L", "D": "3L"},
    "loads": [{"udl": "w", "member": "all"}],
}


def solved(problem):
    return solve_problem(read_problem(problem), ["moment-distribution"]).solutions[0]


def numbers(solution):
    return {name: solution.problem.number(quantity.value) for name, quantity in solution.values.items()}


def blocks(parts, kind):
    return [block for part in parts for block in part.blocks if isinstance(block, kind)]


def tables(solution):
    printer = Printer(solution.problem)
    found = ([t.head[-1], *t.rows] for t in blocks(solution.steps, Table) if t.rows[0][0] == "FEM")
    return [[[printer.text(cell, units=False) for cell in row] for row in rows] for rows in found]


def test_the_classic_table():
    # Before the audit, which adds a decimal for the sake of a point of contraflexure.
    (table,) = tables(work_out(read_problem(TWO_SPANS), "moment-distribution"))
    assert table == [
        ["DF", "0", "0.5", "0.5", "1"],
        ["FEM", "−80.00", "80.00", "−37.50", "37.50"],
        ["release C", "", "", "−18.75", "−37.50"],
        ["balance", "", "−11.88", "−11.88", ""],
        ["carry over", "−5.94", "", "", ""],
        ["final", "−85.94", "68.13", "−68.13", "0"],
    ]


def test_a_table_that_closes_is_exact():
    assert solved(TWO_SPANS).values["M_BA"].value == Fraction(545, 8)


def test_without_modified_stiffness_the_end_is_balanced_like_any_joint():
    found = numbers(solved(TWO_SPANS | {"modified": False}))
    assert found["DF_BA"] == pytest.approx(3 / 7)
    assert found["BAL1_CB"] == -37.5
    assert found["M_BA"] == pytest.approx(68.125, abs=0.09)


def test_three_equal_spans_give_a_tenth_in_a_short_table():
    solution = solved(THREE_SPANS)
    assert numbers(solution)["M_BC"] == pytest.approx(12 * 25 / 10, rel=1e-12)
    assert sum(row[0] == "balance" for row in tables(solution)[0]) <= 6


def test_a_swaying_portal():
    found = numbers(solved(PORTAL))
    assert (found["M_AB"], found["M_BA"]) == pytest.approx((14 * 4 * 2 / 7, 14 * 4 * 3 / 14), rel=1e-3)
    assert found["F_1_0"] == -14


def test_a_symmetrical_load_needs_no_trial_sway():
    solution = solved(PORTAL | {"loads": [{"udl": 9, "member": "BC"}]})
    assert numbers(solution)["M_BC"] == pytest.approx(9 * 16 / 18, rel=1e-3)
    assert len(tables(solution)) == 1


def test_a_rotational_spring_shares_the_moment():
    spring = {"restrain": ["x", "y"], "spring": {"rz": "EI/2"}}
    beam = {"structure": "beam", "nodes": {"A": 0, "B": 6}, "supports": {"A": spring, "B": "roller"}}
    assert solved(beam | {"loads": [{"udl": 8, "member": "AB"}]}).values["Mz_A"].value == 8 * 36 // 16


def test_loads_in_letters_stay_as_factors():
    loads = [*IN_LETTERS["loads"], {"point": "P", "member": "BC", "at": "L/2"}]
    moment = solved(IN_LETTERS | {"loads": loads}).values["M_BC"].value
    assert moment.number({"w": 1, "P": 0, "L": 1}) == pytest.approx(1 / 10, rel=1e-3)
    assert moment.number({"w": 0, "P": 1, "L": 1}) == pytest.approx(3 / 40, rel=1e-3)


def test_one_factor_stands_outside_the_table():
    assert tables(solved(IN_LETTERS))[0][1][1].startswith("0.0833")


def test_lettered_factors_are_taken_only_where_the_table_closes():
    letters = {"symbols": ["w", "a", "b"], "loads": [{"udl": "w", "member": "AB"}]}
    supports = {"A": "pin", "B": "roller", "C": "roller"}
    two = THREE_SPANS | letters | {"nodes": {"A": 0, "B": "a", "C": "a+b"}, "supports": supports}
    w, a, b = map(Value.letter, "wab")
    assert solved(two).values["M_BC"].value == w * a**3 / (8 * (a + b))
    three = THREE_SPANS | letters | {"nodes": {"A": 0, "B": "a", "C": "a+b", "D": "2a+b"}}
    with pytest.raises(InputError, match="Slope-deflection"):
        solved(three)
    assert objections(read_problem(three))["moment-distribution"]


def test_a_run_cut_short_states_its_error():
    solution = solved(THREE_SPANS | {"cycles": 1})
    printer = Printer(solution.problem)
    (sentence,) = (words for text in blocks(solution.checks, Text) if "%" in (words := printer.text(text.parts)))
    stated = float(sentence.partition("more than ")[2].partition("%")[0]) / 100
    assert "after one cycle" in sentence
    assert stated == pytest.approx(compare(solution.problem, numbers(solution)).worst, rel=0.2)


def test_a_long_run_prints_its_first_and_last_cycles_and_still_adds_up():
    solution = solved(THREE_SPANS | {"cycles": 40})
    (table,) = tables(solution)
    assert "cycles 9 to 38" in [row[0] for row in table]
    assert sum(float(row[3].replace("−", "-") or 0) for row in table[1:-1]) == pytest.approx(30, abs=0.1)
    assert numbers(solution)["M_BC"] == pytest.approx(30, rel=1e-12)


def test_every_entry_is_named_and_carries_a_slip_forward():
    solution = solved(THREE_SPANS | {"cycles": 2})
    assert all(quantity.meaning for name, quantity in solution.values.items() if name.startswith(("BAL", "CO", "REL")))
    slipped, mine = solution.values["CO1_BC"], {}
    for quantity in all_quantities(solution):
        own = quantity.formula.estimate(lambda q, x: mine[q], 0) if quantity.formula else quantity.value.number()
        mine[quantity] = own + 7 * (quantity is slipped)
        if quantity is solution.values["M_BC"]:
            break
    assert own - numbers(solution)["M_BC"] == pytest.approx(7 * (1 - 4 / 7))


@pytest.mark.parametrize("seed", range(24))
def test_random_structures_agree_with_the_independent_solution(seed):
    features = some_features(seed, without=("EA",))
    shape = ("rectangular", "gable", "inclined-legs", "ring")[seed % 4]
    if seed % 3 == 0:
        problem = random_beam(seed, **features) | {"find": ["rz_A", "uy_max"]}
    else:
        storeys = 2 if shape == "rectangular" else 1
        problem = random_frame(seed, shape=shape, storeys=storeys, **features) | {"find": ["ux_B"]}
    solution = solved(problem | {"modified": seed % 5 > 0, "convention": ("cw", "ccw")[seed % 7 < 3]})
    assert compare(solution.problem, numbers(solution), 1e-3).passed


def test_a_spring_under_a_joint_that_cannot_move_carries_nothing():
    frame = {
        "structure": "frame",
        "nodes": {"A": [0, 0], "B": [0, 3], "C": [4, 3]},
        "members": ["AB", "BC"],
        "section": {"EI": 20000},
        "supports": {"A": "fixed", "B": {"spring": {"y": 900}}, "C": "fixed"},
        "loads": [{"udl": 12, "member": "BC"}],
    }
    (solution,) = solve_problem(read_problem(frame), ["moment-distribution"]).solutions
    assert not solution.values["Ry_B"].value
