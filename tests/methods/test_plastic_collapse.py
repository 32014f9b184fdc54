"""Plastic collapse against closed forms, and random structures against the verifier's two bounds."""

from dataclasses import replace
from math import sqrt

import pytest
from plastic_structures import random_beam, random_frame

import solutionbook
from solutionbook.methods.registry import work_out
from solutionbook.pipeline import solve_problem
from solutionbook.problem.read import read_problem
from solutionbook.trace import Text, given
from solutionbook.trace.collapse import LowerBound, UpperBound
from solutionbook.trace.printing.printer import Printer
from solutionbook.verify.checks import CheckFailed, checked

METHOD = "plastic-collapse"
UDL = {"udl": 10, "member": "all"}
PROPPED = 6 + 4 * sqrt(2)  # wL²/Mp of a propped cantilever


def beam(places, supports, *loads, **more):
    nodes = dict(zip("ABCD", places, strict=False))
    held = dict(zip(nodes, supports.split(), strict=True))
    return {"structure": "beam", "nodes": nodes, "supports": held, "section": {"Mp": 100}, "loads": list(loads)} | more


def portal(down, across, **more):
    """4 high and 8 wide, with a load at midspan and one at the top of a column."""
    return {
        "structure": "frame",
        "nodes": {"A": [0, 0], "B": [0, 4], "C": [8, 4], "D": [8, 0]},
        "members": ["AB", "BC", "CD"],
        "section": {"Mp": 100},
        "supports": {"A": "fixed", "D": "fixed"},
        "loads": [{"point": down, "member": "BC", "at": 4}, {"point": across, "node": "B", "direction": "right"}],
    } | more


def solved(problem):
    return solve_problem(read_problem(problem), [METHOD]).solutions[0]


def prose(solution):
    blocks = (block for step in solution.steps for block in step.blocks if isinstance(block, Text))
    return " ".join(Printer(solution.problem).text(block.parts) for block in blocks)


# Each factor is the closed form of its work equation, with Mp = 100.
CLOSED_FORMS = {
    "simple span": (beam([0, 6], "pin roller", UDL), 8 * 100 / 360),
    "fixed span": (beam([0, 6], "fixed fixed", UDL), 16 * 100 / 360),
    "node at the hinge": (beam([0, 3, 6], "fixed free fixed", UDL), 16 * 100 / 360),
    "cantilever": (beam([0, 6], "fixed free", UDL), 2 * 100 / 360),
    "propped": (beam([0, 6], "fixed roller", UDL), PROPPED * 100 / 360),
    "settled": (beam([0, 6], "fixed roller", UDL, {"settlement": 0.01, "node": "B"}), PROPPED * 100 / 360),
    "triangular load": (beam([0, 6], "fixed fixed", {"linear": [0, 10]}), 18 * sqrt(3) * 100 / 360),
    "parabolic load": (beam([0, 6], "pin roller", {"udl": "x*(6 - x)", "member": "AB"}), 100 / (5 * 9 * 36 / 48)),
    "couple": (beam([0, 6], "fixed fixed", {"moment": 40, "at": 3, "direction": "cw"}), 2 * 100 / 40),
    "real hinge": (beam([0, 4, 10], "fixed free fixed", {"point": 10, "node": "B"}, hinges=["B"]), 10 / 4 + 10 / 6),
    "portal, beam": (portal(100, 10), 4 * 100 / 400),
    "portal, sway": (portal(10, 100), 4 * 100 / 400),
    "portal, combined": (portal(50, 50), 6 * 100 / 400),
    "portal, stronger beam": (portal(50, 50, members={"AB": {}, "BC": {"Mp": "1.5Mp"}, "CD": {}}), 700 / 400),
}


@pytest.mark.parametrize("name", CLOSED_FORMS)
def test_closed_form(name):
    problem, factor = CLOSED_FORMS[name]
    assert solved(problem).numbers["load_factor"] == pytest.approx(factor, rel=1e-9)


@pytest.mark.parametrize("seed", [*range(12), 22, 41, 49])
@pytest.mark.parametrize("structure", [random_beam, random_frame])
def test_both_bounds_agree_on_a_random_structure(structure, seed):
    passed = {check.name for check in solved(structure(seed)).checks if check.passed}
    assert {"independent solution", "lower bound"} <= passed


def test_a_gable_turns_about_its_instantaneous_centre():
    nodes = {"A": [0, 0], "B": [0, 4], "C": [6, 6], "D": [12, 4], "E": [12, 0]}
    shape = {"nodes": nodes, "members": ["AB", "BC", "CD", "DE"], "supports": {"A": "fixed", "E": "fixed"}}
    solution = solved(portal(0, 0) | shape | {"loads": [{"point": 50, "node": "C"}]})
    assert solution.numbers["load_factor"] == pytest.approx(100 * (1 + 2 + 2 + 1) / (50 * 6))  # hinges B, C, D, E
    assert "centre of CD is I, at (12 m, 8 m)" in prose(solution)  # where BC and ED meet


def test_a_partial_collapse_names_only_what_it_determines():
    solution = solved(portal(100, 10))
    assert "partial" in prose(solution)
    assert {"M_BC", "M_CB", "Ry_A"} <= solution.values.keys()
    assert not {"M_AB", "M_DC", "Rx_A", "Mz_A"} & solution.values.keys()
    assert solution.numbers["Ry_A"] == pytest.approx(50)  # half the load, since the beam's end moments cancel


def test_two_spans_that_fail_together_are_over_complete():
    solution = solved(beam([0, 6, 12, 18], "pin roller roller roller", UDL))
    assert "over-complete" in prose(solution)
    assert [solution.numbers[name] for name in ("hinge_AB", "hinge_DC")] == pytest.approx([6 * (sqrt(2) - 1)] * 2)


def test_letters_print_as_a_book_does():
    lettered = {"symbols": ["w", "L", "Mp"], "section": {"Mp": "Mp"}}
    solution = solved(beam([0, "L"], "fixed roller", {"udl": "w", "member": "AB"}, **lettered))
    assert Printer(solution.problem).text(solution.values["collapse_load"]).startswith("11.66M")
    assert solution.values["collapse_load"].value.exact


def test_the_section_needed_beside_a_span_of_known_strength():
    members = {"AB": {"Mp": "Mp"}, "BC": {"Mp": 30}}
    problem = beam([0, 6, 12], "fixed roller roller", {"point": 100, "at": 3}, symbols=["Mp"], members=members)
    assert solved(problem).numbers["Mp_needed"] == pytest.approx(90)  # 100 × 3 = Mp + 2Mp + 30


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"section": {}, "members": {"AB": {"Mp": 50}, "BC": {}, "CD": {}}}, "BC and CD have no plastic moment"),
        ({"loads": [{"point": 10, "node": "B"}]}, "without bending"),
        ({"loads": []}, "no force"),
        ({"section": {"Mp": -5}}, "must be positive"),
    ],
)
def test_refusal_gives_its_cause(change, reason):
    with pytest.raises(solutionbook.InputError, match=reason):
        solutionbook.solve(portal(50, 50) | change, METHOD)


def _with_claims(solution, kind, change):
    return replace(solution, claims=tuple(change(c) if isinstance(c, kind) else c for c in solution.claims))


def _locked(claim):
    return replace(claim, hinges=claim.hinges[1:])


def _unbalanced(claim):
    return replace(claim, end_moments={**claim.end_moments, "AB": (-90.0, claim.end_moments["AB"][1])})


def test_the_verifier_refuses_a_false_bound():
    solution = work_out(read_problem(portal(50, 50)), METHOD)
    with pytest.raises(CheckFailed, match="cannot turn"):
        checked(_with_claims(solution, UpperBound, _locked))
    with pytest.raises(CheckFailed, match="out of balance"):
        checked(_with_claims(solution, LowerBound, _unbalanced))
    with pytest.raises(CheckFailed, match="no mechanism has the load factor"):
        checked(replace(solution, values={**solution.values, "load_factor": given(None, 1)}))


def test_the_verifier_refuses_a_mechanism_that_is_not_the_least():
    """The beam mechanism's factor is 2, and the moments that balance it need 300 at A."""
    solution = work_out(read_problem(portal(50, 50)), METHOD)
    ends = {"AB": (-300.0, -100.0), "BC": (-100.0, -100.0), "CD": (-100.0, 100.0)}
    false = _with_claims(solution, LowerBound, lambda claim: LowerBound(ends))
    with pytest.raises(CheckFailed, match="the moment in AB exceeds Mp"):
        checked(replace(false, values={"load_factor": solution.values["lambda_1"]}))


@pytest.mark.parametrize(
    ("problem", "answer", "hint"),
    [
        (portal(50, 50), {"lambda_3": 1.0}, "every hinge the rotation"),
        (portal(50, 50), {"load_factor": 2.0}, "mechanism|largest"),
        (beam([0, 6], "fixed roller", UDL), {"load_factor": 12 * 100 / 360}, "middle of the load"),
    ],
)
def test_a_usual_slip_is_named(problem, answer, hint):
    (mark,) = solutionbook.check(problem, answer).marks.values()
    assert mark.status == "wrong"
    assert any(words in mark.hint for words in hint.split("|"))
