"""The method of sections. Forces expected are worked in the comments, or come from the independent solver."""

from dataclasses import replace
from itertools import pairwise
from random import Random

import pytest
from random_structures import random_truss

import solutionbook
from solutionbook.figures.drawers.cut_truss import _crosses, cut_line
from solutionbook.figures.primitives.view import View
from solutionbook.mechanics.actions import structure_of
from solutionbook.mechanics.trusses.cut_plan import plan_cuts
from solutionbook.methods.registry import work_out
from solutionbook.pipeline import solve_problem
from solutionbook.problem.read import read_problem
from solutionbook.resources import PROBLEMS
from solutionbook.verify.independent.reference import reference


def truss(nodes, members, supports, loads):
    return {"structure": "truss", "nodes": nodes, "members": members.split(), "supports": supports, "loads": loads}


SPAN = {"A": [0, 0], "B": [4, 0], "C": [8, 0], "D": [12, 0], "E": [16, 0], "F": [4, 3], "G": [8, 3], "H": [12, 3]}
ENDS, AT_B_AND_C = {"A": "pin", "E": "roller"}, [{"point": 30, "node": ["B", "C"]}]
PRATT = truss(SPAN, "AB BC CD DE AF FG GH HE BF CG DH FC HC", ENDS, AT_B_AND_C)
HOWE = truss(SPAN, "AB BC CD DE AF FG GH HE BF CG DH BG DG", ENDS, AT_B_AND_C)
THREE_BARS = PRATT | {"find": ["N_FG", "N_FC", "N_BC"]}
NESTED = truss(
    {"A": [0, 0], "B": [12, 0], "C": [6, 9], "D": [4, 2], "E": [8, 2], "F": [6, 5]},
    "AB BC CA DE EF FD AE BF CD",
    {"A": "pin", "B": "roller"},
    [{"point": 30, "node": "F"}, {"point": 10, "node": "C", "direction": "x"}],
)
THREE_HINGED = truss(
    {"A": [0, 0], "B": [0, 4], "C": [3, 2], "D": [6, 6], "E": [9, 3], "F": [12, 5], "G": [12, 1]},
    "AB AC BC BD CD DE DF EF EG FG",
    {"A": "pin", "G": "pin"},
    [{"point": 30, "node": "D"}, {"point": 10, "node": "B", "direction": "x"}],
)
COMPLEX = truss(
    {"A": [0, 0], "B": [6, 0], "C": [8, 3], "D": [5, 7], "E": [1, 6], "F": [-2, 3]},
    "AB BC CD DE EF FA AD BE CF",
    {"A": "pin", "B": "roller"},
    [{"point": 30, "node": "D"}],
)
CANTILEVER = truss(
    {"A": [0, 0], "B": [4, 0], "C": [8, 0], "D": [12, 0], "E": [0, 3], "F": [4, 3], "G": [8, 3]},
    "AB BC CD EF FG GD BF CG EB FC",
    {"A": "pin", "E": "pin"},
    [{"point": 12, "node": "D"}],
)
K_TRUSS = PROBLEMS / "k-truss-by-sections.yaml"


def titles(solution):
    return [step.title for step in solution.steps[1:]]


def number(solution, name):
    return solution.problem.number(solution.values[name].value)


def by_sections(source):
    return solve_problem(read_problem(source), ["sections"]).solutions[0]


def plan(source):
    problem = read_problem(source)
    structure = structure_of(problem)
    return plan_cuts(structure, [structure.named(name) for name in problem.find])


def test_three_bars_of_a_panel_take_one_cut_and_the_reactions_of_one_side():
    solution = by_sections(THREE_BARS)
    assert titles(solution) == ["Reactions", "Section a–a"]
    assert "Ry_E" not in solution.values
    # R_A = 37.5. About C, 37.5 × 8 − 30 × 4 = 180; about F, 37.5 × 4 = 150; and the shear is 7.5.
    assert [number(solution, name) for name in THREE_BARS["find"]] == pytest.approx([-180 / 3, 7.5 / 0.6, 150 / 3])


@pytest.mark.parametrize(
    "source", [THREE_BARS, HOWE | {"find": ["N_FG", "N_BG", "N_BC"]}, PROBLEMS / "sloping-chord-by-sections.yaml"]
)
def test_each_of_three_cut_bars_has_an_equation_to_itself(source):
    moves = [move for move in plan(source) if move.unknowns[0].bar]
    assert len({move.balances[0].body for move in moves}) == 1
    assert [sum(action.bar for action in move.forces) for move in moves] == [1, 1, 1]


def test_a_k_truss_takes_a_bent_cut_for_its_chords_and_a_straight_one_for_its_diagonals():
    solution = by_sections(K_TRUSS)
    assert titles(solution) == ["Reactions", "Section a–a", "Section b–b"]
    assert number(solution, "N_CD") == pytest.approx((48 * 8 - 24 * 4) / 6)  # moments about I


def test_a_cantilever_is_cut_without_finding_any_reaction():
    solution = by_sections(CANTILEVER | {"find": ["N_FG", "N_BC"]})
    assert titles(solution) == ["Section a–a"]
    assert number(solution, "N_BC") == pytest.approx(-12 * 8 / 3)  # moments about F


@pytest.mark.parametrize("source", [HOWE, NESTED, THREE_HINGED, COMPLEX, CANTILEVER])
def test_every_bar_can_be_found_alone(source):
    expected = reference(read_problem(source)).values
    for bar in source["members"]:
        solution = by_sections(source | {"find": [f"N_{bar}"]})
        assert number(solution, f"N_{bar}") == pytest.approx(expected[f"N_{bar}"], abs=1e-6)


@pytest.mark.parametrize("seed", range(12))
def test_random_trusses_agree_with_the_independent_solver(seed):
    source = random_truss(seed, determinate=True, panels=2 + seed % 3, inclined_rollers=seed % 2, springs=seed % 3 == 0)
    problem = read_problem(source)
    names = [f"N_{bar}" for bar in Random(seed).sample(sorted(problem.members), 3)]
    solution, expected = by_sections(source | {"find": names}), reference(problem).values
    assert [number(solution, name) for name in names] == pytest.approx([expected[name] for name in names], abs=1e-6)


def test_a_truss_in_letters_gives_closed_forms():
    nodes = {name: [f"{x // 4}a", "h" if y else 0] for name, (x, y) in SPAN.items()} | {"A": [0, 0]}
    source = THREE_BARS | {"nodes": nodes, "symbols": ["P", "a", "h"], "loads": [{"point": "P", "node": "C"}]}
    found = solutionbook.solve(source | {"find": ["N_GF"]}, "sections").values["N_GF"].expr
    assert eval(found, {"P": 7, "a": 5, "h": 2}) == pytest.approx(-7 * 5 / 2)  # (P/2) × 2a / h


def test_a_displacement_and_several_load_cases_are_worked_too():
    cases = [{"point": 30, "node": "B"}, {"point": 20, "node": "C", "case": "live"}]
    assert number(by_sections(THREE_BARS | {"loads": cases}), "Ry_E[live]") == pytest.approx(10)
    moving = PRATT | {"find": ["N_FG", "uy_C"], "section": {"EA": 1000}}
    assert number(by_sections(moving), "uy_C") == pytest.approx(reference(read_problem(moving)).values["uy_C"])


@pytest.mark.parametrize(
    ("source", "reason"),
    [
        (PRATT, "`find` names none"),
        (THREE_BARS | {"supports": {"A": "pin", "E": "pin"}}, "indeterminate, to degree 1"),
        (PROBLEMS / "space-truss-tripod.yaml", "plane trusses only"),
    ],
)
def test_a_refusal_gives_its_cause(source, reason):
    with pytest.raises(solutionbook.InputError, match=reason):
        solutionbook.solve(source, "sections")


@pytest.mark.parametrize("method", ["equilibrium", "unit-load", "flexibility", "flexibility-matrix", "least-work"])
def test_a_few_bars_are_cut_by_the_other_methods_too_and_every_name_stays(method):
    short, general = (solutionbook.solve(THREE_BARS | {"shortcuts": flag}, method) for flag in (True, False))
    assert titles(short) == ["Reactions", "Section a–a"]
    assert "Section a–a" not in titles(general)
    assert {name: value.expr for name, value in short.values.items()} == {
        name: value.expr for name, value in general.values.items()
    }


def test_many_bars_are_found_joint_by_joint():
    problem = read_problem(PRATT | {"find": [f"N_{bar}" for bar in PRATT["members"][:7]]})
    assert "Bar forces" in titles(work_out(problem, "equilibrium"))


@pytest.mark.parametrize(
    ("name", "wrong", "hint"),
    [("N_FC", 7.5, "one component"), ("N_FC", 7.5 / 0.8, "sine and the cosine"), ("N_FG", 40, "left out the reaction")],
)
def test_a_usual_slip_is_named(name, wrong, hint):
    assert hint in solutionbook.check(THREE_BARS | {"method": "sections"}, {name: wrong}).marks[name].hint


@pytest.mark.parametrize("source", [THREE_BARS, K_TRUSS, NESTED | {"find": ["N_AE"]}])
def test_the_line_of_a_cut_crosses_the_cut_bars_and_no_other(source):
    problem = replace(read_problem(source), loads=())
    view = View(problem, None, scale=21.3)
    for body in {move.balances[0].body for move in plan(source) if move.balances[0].body.kind == "part"}:
        line = cut_line(view, body.nodes)
        pieces = list(pairwise(line))
        crossed = [name for name, ends in view.ends.items() for piece in pieces if _crosses(piece, ends)]
        assert sorted(crossed) == sorted(action.member.name for action, _, _ in body.boundary if action.bar)
