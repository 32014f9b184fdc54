"""The member-matrix form of the stiffness method."""

import pytest
import random_structures
from random_structures import other_convention, random_frame, some_features

from solutionbook.algebra import Value
from solutionbook.methods.displacements.stiffness import only_bends
from solutionbook.methods.registry import work_out
from solutionbook.problem.errors import InputError
from solutionbook.problem.read import read_problem
from solutionbook.trace import Heading, MatrixEquation
from solutionbook.verify.checks import checked
from solutionbook.verify.independent.reference import reference

w, P, L, h, k, E, G = map(Value.letter, "wPLhkEG")
EI, EA, GJ = E * Value.letter("I"), E * Value.letter("A"), G * Value.letter("J")
ROOT_TWO = Value(2).sqrt()
THREE_BARS = {
    "structure": "truss",
    "symbols": ["P", "L"],
    "nodes": {"A": ["-L", "L"], "B": [0, "L"], "C": ["L", "L"], "D": [0, 0]},
    "members": ["AD", "BD", "CD"],
    "supports": {"A": "pin", "B": "pin", "C": "pin"},
    "loads": [{"point": "P", "node": "D"}],
}
SHEAR_FRAME = {
    "structure": "frame",
    "symbols": ["P", "L", "h"],
    "nodes": {"A": [0, 0], "B": [0, "h"], "C": ["L", "h"], "D": ["L", 0]},
    "members": {"AB": {}, "BC": {"EI": "rigid"}, "DC": {}},
    "supports": {"A": "fixed", "D": "fixed"},
    "loads": [{"point": "P", "node": "B", "direction": "right"}],
}
HINGED = {
    "structure": "frame",
    "symbols": ["w", "L"],
    "nodes": {"A": [0, 0], "B": ["L", 0], "C": ["2L", 0]},
    "section": {"EI": "EI", "EA": "EA"},
    "members": ["AB", "BC"],
    "hinges": ["B"],
    "supports": {"A": "fixed", "C": "fixed"},
    "loads": [{"udl": "w", "member": "all"}],
    "find": ["uy_B", "rz_BA", "rz_BC"],
}


def solved(problem):
    problem = read_problem(problem)
    assert not only_bends(problem)
    return checked(work_out(problem, "stiffness"))


def values_of(problem):
    return {name: quantity.value for name, quantity in solved(problem).values.items()}


def test_three_bars_share_a_load():
    values = values_of(THREE_BARS)
    assert values["S_1_1"] == EA / (ROOT_TWO * L)
    assert values["S_2_2"] == EA / L * (1 + 1 / ROOT_TWO)
    assert values["S_1_2"] == 0
    assert values["N_BD"] == P / (1 + 1 / ROOT_TWO)
    assert values["N_AD"] == values["N_BD"] / 2


def test_the_users_unknowns_come_first():
    values = values_of(THREE_BARS | {"unknowns": ["uy_D"]})
    assert values["AD_1"] == -P
    assert values["S_2_2"] == EA / (ROOT_TWO * L)


def test_without_loads_the_matrix_is_the_answer():
    solution = solved(THREE_BARS | {"loads": []})
    assert [answer.name for answer in solution.answers] == ["S_1_1", "S_2_2"]


def test_a_rigid_beam_leaves_one_sway():
    values = values_of(SHEAR_FRAME)
    assert values["dki"] == 1
    assert values["S_1_1"] == 24 * EI / h**3
    assert values["M_AB"] == P * h / 4


def test_an_unknown_that_follows_from_another_is_refused():
    with pytest.raises(InputError, match="`ux_C` follows from `ux_B`"):
        solved(SHEAR_FRAME | {"unknowns": ["ux_B", "ux_C"]})


@pytest.mark.parametrize("unknowns", [[], ["rz_BA"], ["rz_BC", "rz_BA"]])
def test_a_hinge_between_fixed_ends_makes_two_cantilevers(unknowns):
    values = values_of(HINGED | ({"unknowns": unknowns} if unknowns else {}))
    assert values["uy_B"] == -w * L**4 / (8 * EI)
    assert values["rz_BA"] == -w * L**3 / (6 * EI) == -values["rz_BC"]
    assert values["M_AB"] == w * L**2 / 2


def test_a_bent_cantilever_bends_and_twists():
    grid = {
        "structure": "grid",
        "symbols": ["P", "L"],
        "nodes": {"A": [0, 0], "B": ["L", 0], "C": ["L", "L"]},
        "section": {"EI": "EI", "GJ": "GJ"},
        "members": ["AB", "BC"],
        "supports": {"A": "fixed"},
        "loads": [{"point": "P", "node": "C"}],
    }
    assert values_of(grid)["uz_C"] == -P * L**3 * (2 / (3 * EI) + 1 / GJ)


def test_a_bar_between_walls_is_compressed_by_heat_and_eased_by_movement():
    bar = {
        "structure": "truss",
        "nodes": {"A": [0, 0], "B": [4, 0]},
        "section": {"EA": 200000},
        "members": ["AB"],
        "supports": {"A": "pin", "B": "pin"},
        "loads": [
            {"temperature": 50, "alpha": 1e-5, "member": "AB"},
            {"settlement": "1 mm", "node": "B", "direction": "right"},
        ],
    }
    assert values_of(bar)["N_AB"] == -100 + 50


RIGID_BEAM = {
    "structure": "beam",
    "symbols": ["w", "L", "k"],
    "nodes": {"A": 0, "B": "L", "C": "2L"},
    "section": {"EI": "rigid"},
    "loads": [{"udl": "w", "member": "all"}],
}


def test_a_rigid_beam_loads_equal_springs_equally():
    values = values_of(RIGID_BEAM | {"supports": {node: {"spring": {"y": "k"}} for node in "ABC"}})
    assert values["Ry_A"] == values["Ry_B"] == 2 * w * L / 3


def test_a_rigid_beam_on_rigid_supports_is_the_limit_of_a_uniform_one():
    values = values_of(RIGID_BEAM | {"supports": {"A": "pin", "B": "roller", "C": "roller"}})
    assert values["Ry_B"] == 5 * w * L / 4


def test_a_rigid_beam_between_pins_shares_an_axial_load():
    push = {"point": "w*L", "node": "B", "direction": "right"}
    values = values_of(RIGID_BEAM | {"supports": {"A": "pin", "C": "pin"}, "loads": [push]})
    assert values["Rx_A"] == values["Rx_C"] == -w * L / 2


def test_a_support_cannot_sink_under_a_rigid_continuous_beam():
    sinking = {"supports": {"A": "pin", "B": "roller", "C": "roller"}, "loads": [{"settlement": "L/100", "node": "B"}]}
    with pytest.raises(InputError, match="finite `EI`"):
        solved(RIGID_BEAM | sinking)


def test_a_raking_leg_carries_the_hinged_end_of_a_rigid_beam():
    frame = {
        "structure": "frame",
        "nodes": {"A": [0, 0], "B": [0, 4], "C": [4, 4], "D": [7, 0], "E": [6, 4]},
        "members": {"AB": {}, "BC": {"EI": "rigid", "hinge": "C"}, "CD": {}, "CE": {}},
        "supports": {"A": "fixed", "D": "fixed"},
        "loads": [{"udl": 13, "member": "CE"}, {"udl": 8, "member": "BC"}],
    }
    assert_agrees(frame)


def test_a_large_frame_is_sampled():
    solution = solved(random_frame(1, storeys=4, bays=2, EA=True))
    blocks = [block for step in solution.steps for block in step.blocks]
    assert len(solution.unknowns) > 30
    assert max(sum(isinstance(block, Heading) for block in step.blocks) for step in solution.steps) <= 3
    assert sum(isinstance(block, MatrixEquation) for block in blocks) <= 15


def assert_agrees(problem):
    values, problem = solved(problem).values, read_problem(problem)
    expected = reference(problem).values
    scale = max(abs(expected[reaction.name]) for reaction in problem.reactions)
    for reaction in problem.reactions:
        assert problem.number(values[reaction.name].value) == pytest.approx(expected[reaction.name], abs=1e-6 * scale)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("kind", ["frame", "truss", "grid", "space_frame", "space_truss"])
def test_random_structures_agree_with_the_independent_solution(kind, seed):
    features = some_features(seed) | ({"EA": True} if kind == "frame" else {})
    assert_agrees(getattr(random_structures, f"random_{kind}")(seed, **features))


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("kind", ["beam", "frame"])
def test_one_rigid_member_in_either_convention(kind, seed):
    problem = getattr(random_structures, f"random_{kind}")(seed, **some_features(seed, ["settlement", "temperature"]))
    bending = [name for name, section in problem["members"].items() if section.get("type") != "bar"]
    problem["members"][bending[seed % len(bending)]]["EI"] = "rigid"
    assert_agrees(other_convention(problem) if seed % 2 else problem)
