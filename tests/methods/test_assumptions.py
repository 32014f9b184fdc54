"""A solution in letters holds wherever its `assumes` do.

Expected values come from the same problem with numbers for its letters, which the independent solver checks.
"""

import math
from itertools import pairwise
from random import Random

import pytest

import solutionbook


def beam(symbols, nodes, supports, loads, **more):
    names = list(nodes)
    members = [first + second for first, second in pairwise(names)]
    given = {"nodes": nodes, "members": members, "supports": supports, "loads": loads}
    return {"structure": "beam", "symbols": symbols, **given, **more}


UDL = {"udl": "w", "member": "AB"}
CANTILEVER = beam(
    ["w", "P", "L"], {"A": 0, "B": "L"}, {"A": "fixed"}, [UDL, {"point": "P", "node": "B", "direction": "up"}],
    find=["Mmin_AB", "Mmax_AB"],
)  # fmt: skip
OFF_CENTRE = beam(
    ["P", "a", "b"], {"A": 0, "B": "a + b"}, {"A": "pin", "B": "roller"}, [{"point": "P", "member": "AB", "at": "a"}],
    find=["uy_max"], method="moment-area",
)  # fmt: skip
PROBLEMS = {
    "cantilever": CANTILEVER,
    "off-centre": OFF_CENTRE,
    "simple": beam(
        ["P", "L", "a"], {"A": 0, "B": "L"}, {"A": "pin", "B": "roller"}, [{"point": "P", "member": "AB", "at": "a"}],
    ),
    "overhang": beam(
        ["w", "P", "L", "a"], {"A": 0, "B": "L", "C": "L + a"}, {"A": "pin", "B": "roller"},
        [UDL, {"point": "P", "node": "C"}],
    ),
    "two-spans": beam(
        ["w", "q", "a", "b"], {"A": 0, "B": "a", "C": "a + b"}, {"A": "pin", "B": "roller", "C": "roller"},
        [UDL, {"udl": "q", "member": "BC"}], method="three-moment",
    ),
    "both-loads": beam(
        ["w", "P", "L", "a"], {"A": 0, "B": "L"}, {"A": "fixed", "B": "roller"},
        [UDL, {"point": "P", "member": "AB", "at": "a"}], method="flexibility",
    ),
    "portal": {
        "structure": "frame",
        "symbols": ["P", "w", "L", "h"],
        "nodes": {"A": [0, 0], "B": [0, "h"], "C": ["L", "h"], "D": ["L", 0]},
        "members": ["AB", "BC", "CD"],
        "supports": {"A": "pin", "D": "pin"},
        "loads": [{"udl": "w", "member": "BC"}, {"point": "P", "node": "B", "direction": "right"}],
        "method": "slope-deflection",
    },
    "truss": {
        "structure": "truss",
        "symbols": ["P", "Q", "L"],
        "nodes": {"A": [0, 0], "B": ["2L", 0], "C": ["L", "L"]},
        "members": ["AB", "AC", "BC"],
        "supports": {"A": "pin", "B": "roller"},
        "loads": [{"point": "P", "node": "C"}, {"point": "Q", "node": "C", "direction": "right"}],
    },
}  # fmt: skip
SHAPE = ("xV0_", "xM0_", "Mpeak_")
RESULTS = ("R", "M_", "N_", "Mmid", "Mmax", "Mmin", "uy_max", "x_uy_max", *SHAPE)


def value(source, letters):
    try:
        return eval(source, {"sqrt": math.sqrt, "EI": 1}, letters)
    except ValueError:  # the root of a negative number
        return False


def draws(solution, symbols, inside=True):
    random = Random(1)
    for _ in range(3000):
        letters = {name: round(math.exp(random.uniform(-1, 2.5)), 1) for name in symbols}
        if all(value(condition, letters) for condition in solution.assumes) == inside:
            yield letters


def in_numbers(problem, letters):
    return solutionbook.solve(
        {key: entry for key, entry in problem.items() if key != "symbols"} | {"parameters": letters}
    )


def page(solution):
    return "\n".join(step.text for step in solution.steps)


@pytest.mark.parametrize("name", PROBLEMS)
def test_results_hold_at_other_values_that_satisfy_the_assumptions(name):
    problem = PROBLEMS[name]
    solution = solutionbook.solve(problem)
    assert solution.assumes
    tried = 0
    for tried, letters in zip(range(1, 7), draws(solution, problem["symbols"]), strict=False):  # noqa: B007
        numbers = in_numbers(problem, letters)
        for key in (key for key in solution.values if key.startswith(RESULTS)):
            expected = value(numbers.values[key].expr, {})
            assert value(solution.values[key].expr, letters) == pytest.approx(expected, abs=1e-9), (key, letters)
        peaks = [{key for key in each.values if key.startswith("xV0_")} for each in (solution, numbers)]
        assert peaks[0] == peaks[1], letters
        for word in ("tension", "compression") if name == "truss" else ():
            assert solution.steps[-1].text.count(f"| {word}") == numbers.steps[-1].text.count(f"| {word}")
    assert tried == 6


def test_a_cantilever_does_not_claim_its_least_moment_for_all_loads():
    # By hand: M = P·s − w·s²/2 at s from the tip, which is nowhere negative only if P > wL/2.
    solution = solutionbook.solve(CANTILEVER)
    assert solution.values["Mmin_AB"].expr == "0"
    assert "2*P > w*L" in solution.assumes
    assert "This step assumes that" in page(solution)
    assert "2P > wL" in page(solution)
    assert in_numbers(CANTILEVER, {"w": 4, "L": 3, "P": 1}).values["Mmin_AB"].value == -15


def test_the_largest_deflection_says_which_side_of_the_load_it_is_on():
    # By hand: it lies in the longer part of the span.
    assert solutionbook.solve(OFF_CENTRE).assumes in (("a > b",), ("b > a",))


@pytest.mark.parametrize("name", PROBLEMS)
def test_no_assumption_is_repeated_or_always_true(name):
    problem = PROBLEMS[name]
    solution = solutionbook.solve(problem)
    outside = list(draws(solution, problem["symbols"], inside=False))
    assert len(set(solution.assumes)) == len(solution.assumes) <= 6
    assert all(any(not value(condition, letters) for letters in outside) for condition in solution.assumes)


def test_letters_that_are_only_a_scale_need_no_assumption():
    solution = solutionbook.solve(beam(["w", "L"], {"A": 0, "B": "L"}, {"A": "fixed", "B": "roller"}, [UDL]))
    assert solution.assumes == ()
    assert "assumes" not in page(solution)
