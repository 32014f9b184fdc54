"""Least work and Castigliano's theorem, against closed forms and the independent solver."""

from math import sqrt

import pytest
import random_structures as draw

from solutionbook.pipeline import solve_problem
from solutionbook.problem.errors import InputError
from solutionbook.problem.read import read_problem
from solutionbook.trace import Equation
from solutionbook.trace.printing.notation import plain
from solutionbook.trace.printing.printer import Printer
from solutionbook.verify.independent.reference import reference

PROPPED = {
    "structure": "beam",
    "section": {"EI": 1000},
    "nodes": {"A": 0, "B": 4},
    "supports": {"A": "fixed", "B": "roller"},
    "loads": [{"udl": 6, "member": "AB"}],
}


def solved(data):
    return solve_problem(read_problem(data), ["least-work"]).solutions[0]


def assert_gives(data, **expected):
    solution = solved(data)
    found = {name: solution.problem.number(solution.values[name].value) for name in expected}
    assert found == pytest.approx(expected, rel=1e-9, abs=1e-12)


def test_propped_cantilever():
    w, L, EI = 6, 4, 1000
    assert_gives(PROPPED, X_1=3 * w * L / 8, D_1=-w * L**4 / (8 * EI), f_1_1=L**3 / (3 * EI), Mz_A=w * L**2 / 8)


def test_the_page_has_the_redundant_in_the_moment_and_differentiates_the_energy():
    solution = solved(PROPPED)
    printer = Printer(solution.problem)
    equations = [block for step in solution.steps for block in step.blocks if isinstance(block, Equation)]
    lines = [plain(printer.display(block).math).replace(" ", "") for block in equations]
    assert any(line.startswith("M=") and "X" in line for line in lines)
    assert any(line.startswith("∂U") and "∫" in line and "X" in line for line in lines)


def test_two_hinged_portal():
    w, L, h = 20, 6, 4
    portal = {
        "structure": "frame",
        "nodes": {"A": [0, 0], "B": [0, h], "C": [L, h], "D": [L, 0]},
        "members": ["AB", "BC", "CD"],
        "supports": {"A": "pin", "D": "pin"},
        "loads": [{"udl": w, "member": "BC"}],
    }
    assert_gives(portal, Rx_A=w * L**3 / (4 * h * (2 * h + 3 * L)))


def test_a_sinking_prop_puts_its_movement_on_the_right():
    assert_gives(PROPPED | {"loads": [{"settlement": 0.01, "node": "B"}]}, Ry_B=-3 * 1000 * 0.01 / 4**3)


def test_a_spring_stores_energy():
    stiffness = 3 * 1000 / 4**3  # as stiff as the cantilever, so it takes half of a rigid prop's force
    assert_gives(PROPPED | {"supports": {"A": "fixed", "B": {"spring": {"y": stiffness}}}}, Ry_B=3 * 6 * 4 / 16)


def test_a_bar_made_too_long():
    panel = {
        "structure": "truss",
        "section": {"EA": 1000},
        "nodes": {"A": [0, 0], "B": [1, 0], "C": [1, 1], "D": [0, 1]},
        "members": ["AB", "BC", "CD", "DA", "AC", "BD"],
        "supports": {"A": "pin", "B": "roller"},
        "loads": [{"misfit": 0.002, "member": "AC"}],
    }
    assert_gives(panel, N_AC=-0.002 * 1000 / (2 + 2 * sqrt(2)))


def test_a_redundant_that_stores_no_energy_comes_from_the_limit():
    loads = [{"point": 12, "member": "AB", "at": 1, "direction": "right"}]
    assert_gives(PROPPED | {"supports": {"A": "pin", "B": "pin"}, "loads": loads}, Rx_A=-9, Rx_B=-3)


def test_dummy_loads_on_a_determinate_beam():
    cantilever = PROPPED | {"supports": {"A": "fixed"}, "find": ["uy_B", "rz_B"]}
    assert_gives(cantilever, uy_B=-6 * 4**4 / 8000, rz_B=-6 * 4**3 / 6000)
    assert any("Castigliano" in step.title for step in solved(cantilever).steps)


def test_a_dummy_couple_after_the_redundant_is_known():
    assert_gives(PROPPED | {"find": ["rz_B"]}, rz_B=6 * 4**3 / 48000)


def test_without_loads_there_is_no_energy():
    with pytest.raises(InputError, match="no strain energy"):
        solved(PROPPED | {"loads": []})


@pytest.mark.parametrize("determinate", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_agrees_with_the_independent_solver(seed, determinate):
    data = draw.GENERATORS[seed % 6](seed, determinate=determinate, **draw.some_features(seed))
    data["find"] = [f"{'uy' if seed % 6 < 3 else 'uz'}_{node}" for node in list(data["nodes"])[-(1 + seed % 4) :]]
    solution = solved(draw.other_convention(draw.mirrored_names(data)) if seed >= 6 else data)
    problem, expected = solution.problem, reference(solution.problem).values
    for name in [*data["find"], *(restraint.name for restraint in problem.reactions if restraint.axis != "n")]:
        assert problem.number(solution.values[name].value) == pytest.approx(expected[name], rel=1e-6, abs=1e-8), name
