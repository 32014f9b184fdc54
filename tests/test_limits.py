"""Large, lettered and ill-conditioned problems are solved rightly or refused clearly."""

from itertools import pairwise

import pytest

from solutionbook import InputError, solve
from solutionbook.methods.registry import objections
from solutionbook.pipeline import solve_problem
from solutionbook.problem.read import read_problem
from solutionbook.render.formats import html


def beam(count, supports, **more):
    nodes = {f"N{i}": i for i in range(count + 1)}
    return {"structure": "beam", "nodes": nodes, "supports": supports, "loads": [{"udl": 8, "member": "all"}]} | more


def gable(apex, far, symbols, **more):
    return {
        "structure": "frame",
        "symbols": symbols,
        "nodes": {"A": [0, 0], "B": [0, "h"], "C": [apex, "h + a"], "D": [far, "h"], "E": [far, 0]},
        "members": ["AB", "BC", "CD", "DE"],
        "supports": {"A": "fixed", "E": "fixed"},
        "loads": [{"udl": "w", "member": ["BC", "CD"], "per": "projection"}],
    } | more


def test_a_gable_in_letters_is_solved():
    assert solve(gable("L", "2L", ["w", "L", "h", "a"]), "stiffness").values["Ry_A"].expr == "w*L"


def test_a_gable_in_too_many_letters_is_refused():
    members = {"AB": {"I": "I1"}, "BC": None, "CD": None, "DE": None}
    with pytest.raises(InputError, match="letters grow too long"):
        solve(gable("b", "b + L", ["w", "L", "h", "a", "b", "I1"], members=members), "flexibility")


def test_too_many_redundants_are_sent_to_another_method():
    problem = beam(110, {f"N{i}": "pin" for i in range(111)}, loads=[{"udl": 8, "member": "N0-N1"}])  # no symmetry
    with pytest.raises(InputError, match=r"(?s)up to 100 redundants, and there are 109.*`stiffness`"):
        solve(problem, "flexibility")


def test_a_finely_divided_beam_is_not_offered_to_the_iterations():
    propped = beam(40, {"N0": "fixed", "N40": "roller"})
    assert objections(read_problem(propped))["kani"] is None  # its pieces are alike, so they are worked as one span
    tapered = {f"N{i}-N{i + 1}": {"I": 80 - i} for i in range(40)}
    found = objections(read_problem(propped | {"members": tapered}))
    assert "there are 39" in found["moment-distribution"]
    assert "there are 39" in found["kani"]
    assert found["stiffness"] is None


def test_a_wide_system_of_equations_keeps_its_symmetry():
    lines, count = "ABCDEF", 6
    nodes = {f"{line}{j}": [2 * i, 2 * j] for i, line in enumerate(lines) for j in range(count)}
    members = [f"{line}{j}-{line}{j + 1}" for line in lines for j in range(count - 1)]
    members += [f"{one}{j}-{other}{j}" for one, other in pairwise(lines) for j in range(count)]
    grid = {"structure": "grid", "nodes": nodes, "members": members, "section": {"GJ": "EI/2"}}
    grid |= {"supports": dict.fromkeys(["A0", "A5", "F0", "F5"], "pin"), "loads": [{"udl": 5, "member": "all"}]}
    assert solve(grid, "stiffness").values["Rz_A0"].value == pytest.approx(5 * 2 * len(members) / 4, rel=1e-12)


def test_many_loads_on_a_member():
    def loaded(count):
        loads = [{"point": 2, "member": "N0-N1", "at": f"{2 * i + 1}/{2 * count}"} for i in range(count)]
        return beam(1, {"N0": "pin", "N1": "roller"}, loads=loads, find=["rz_N1"], section={"EI": 1})

    slope = sum(2 * at * (1 - at * at) / 6 for at in ((i + 0.5) / 26 for i in range(26)))
    assert solve(loaded(26), "unit-load").values["rz_N1"].value == pytest.approx(slope)
    with pytest.raises(InputError, match="too many loads on N0-N1"):
        solve(loaded(101))


def test_a_method_that_runs_out_of_figures_is_refused_and_another_serves():
    kinked = {
        "structure": "frame",
        "nodes": {"A": [0, 0], "B": [3, 1.000001], "C": [6, 2]},
        "members": ["AB", "BC"],
        "supports": {"A": "fixed", "C": "fixed"},
        "loads": [{"point": 1, "node": "B"}, {"udl": 2, "member": "AB"}],
    }
    with pytest.raises(InputError, match="more figures than a calculator"):
        solve(kinked, "column-analogy")
    values = solve(kinked, "stiffness").values
    assert values["Ry_A"].value + values["Ry_C"].value == pytest.approx(1 + 2 * 10**0.5, rel=1e-5)
    report = solve_problem(read_problem(kinked), ["stiffness", "all"])
    assert "column-analogy" not in [solution.method for solution in report.solutions]
    assert "column-analogy has to subtract" in html.problem_html(report).partition("Methods left out")[2]


@pytest.mark.parametrize("method", ["flexibility", "flexibility-matrix", "least-work", "stiffness"])
def test_a_twisting_couple_at_a_hinge_passes_through_it(method):
    shaft = {
        "structure": "grid",
        "nodes": {"A": [0, 0], "B": [2, 0], "C": [8, 0]},
        "members": ["AB", "BC"],
        "hinges": ["B"],
        "section": {"EI": 10, "GJ": 6},
        "supports": {"A": "fixed", "C": "fixed"},
        "loads": [{"moment": 4, "member": "AB", "at": 2, "direction": "x"}],
    }
    values = solve(shaft, method).values
    assert [values[name].value for name in ("T_AB", "T_BA", "T_BC")] == [3, 3, -1]


def test_a_name_of_the_working_is_not_called_unknown():
    with pytest.raises(InputError, match="belongs to a method's working"):
        solve(beam(1, {"N0": "fixed"}, find=["dsi"]))


def test_a_sliver_of_a_member_is_solved_or_blamed():
    sliver = beam(2, {"N0": "pin", "N3": "fixed"}, nodes={"N0": 0, "N1": 9, "N2": 9.000001, "N3": 12})
    assert solve(sliver, "kani").values["Ry_N0"].value == 3 * 8 * 12 / 8  # 3wL/8, with the pieces as one span
    sliver["members"] = {"N0-N1": None, "N1-N2": {"I": "2I"}, "N2-N3": None}
    with pytest.raises(InputError, match=r"N1-N2 in bending is about .* times as stiff as N0-N1"):
        solve(sliver, "kani")
    solutions = solve(sliver, "all").by_method
    assert "kani" not in solutions
    assert solutions["stiffness"].values["Ry_N0"].value == pytest.approx(3 * 8 * 12 / 8)
