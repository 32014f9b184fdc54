"""Indeterminacy, equilibrium, unit load and flexibility, against closed forms and the independent solver."""

from math import sqrt
from random import Random

import pytest
import random_structures as draw

from solutionbook.mechanics.actions import structure_of
from solutionbook.mechanics.stability import eliminate
from solutionbook.pipeline import solve_problem
from solutionbook.problem.errors import InputError
from solutionbook.problem.read import read_problem
from solutionbook.verify.independent.reference import reference

GENERATORS = [
    draw.random_beam,
    draw.random_frame,
    draw.random_truss,
    draw.random_grid,
    draw.random_space_frame,
    draw.random_space_truss,
]
SPAN = {
    "structure": "beam",
    "symbols": ["w", "L"],
    "nodes": {"A": 0, "B": "L"},
    "loads": [{"udl": "w", "member": "AB"}],
}


def solved(data, method="flexibility"):
    return solve_problem(read_problem(data), [method]).solutions[0]


def numbers(data, method="flexibility"):
    solution = solved(data, method)
    return {name: solution.problem.number(quantity.value) for name, quantity in solution.values.items()}


def forces(data):
    """Reactions and end forces, under names that do not depend on the redundants."""
    known = reference(read_problem(data)).values
    return {name: size for name, size in numbers(data).items() if name[0] in "RMVNT" and name in known}


def exact(data, *names, method="flexibility"):
    values = solved(data, method).values
    return [repr(values[name].value) for name in names]


def test_propped_cantilever():
    data = SPAN | {"supports": {"A": "fixed", "B": "roller"}, "find": ["rz_B", "uy_max"]}
    assert exact(data, "D_1", "f_1_1", "Ry_B", "Mz_A") == ["-w*L**4/(8*EI)", "L**3/(3*EI)", "3*w*L/8", "w*L**2/8"]
    assert exact(data, "Mmax_AB", "rz_B") == ["9*w*L**2/128", "w*L**3/(48*EI)"]
    found = numbers(data)
    assert found["x_uy_max"] / read_problem(data).sample["L"] == pytest.approx((15 - sqrt(33)) / 16)


@pytest.mark.parametrize("integration", ["integrals", "diagrams"])
def test_unit_load_gives_the_tip_of_a_cantilever(integration):
    data = SPAN | {"supports": {"A": "fixed"}, "find": ["uy_B", "rz_B"], "integration": integration}
    assert exact(data, "uy_B", "rz_B", method="unit-load") == ["-w*L**4/(8*EI)", "-w*L**3/(6*EI)"]


def test_a_moment_may_be_asked_for_from_either_end():
    data = SPAN | {"supports": {"A": "pin", "B": "roller"}, "find": ["Mmax_AB", "Mmin_BA"]}
    assert exact(data, "Mmax_AB", "Mmin_BA", method="equilibrium") == ["w*L**2/8", "-w*L**2/8"]


def test_an_axial_load_between_fixed_ends_divides_by_length():
    loads = [{"point": 12, "member": "AB", "at": 2, "direction": "right"}]
    data = {"structure": "beam", "nodes": {"A": 0, "B": 6}, "supports": {"A": "fixed", "B": "fixed"}, "loads": loads}
    assert exact(data, "Rx_A", "Rx_B") == ["-8", "-4"]


def test_a_sloping_fixed_beam_whose_redundants_mix_bending_and_axial_force():
    data = {
        "structure": "frame",
        "nodes": {"A": [0, 0], "B": [4, 3]},
        "members": ["AB"],
        "supports": {"A": "fixed", "B": "fixed"},
        "loads": [{"point": 10, "member": "AB", "at": 2.5}],
    }
    assert exact(data, "Mz_A", "Rx_B", "Ry_B") == ["5", "0", "5"]


def test_a_rigid_beam_shares_its_load_by_the_limit_for_equal_rigidity():
    data = {
        "structure": "beam",
        "nodes": {"A": 0, "B": 4, "C": 8},
        "section": {"EI": "rigid"},
        "supports": {"A": "pin", "B": "roller", "C": "roller"},
        "loads": [{"udl": 8, "member": "all"}],
    }
    assert exact(data, "Ry_A", "Ry_B") == ["12", "40"]


def test_zero_force_bars_come_before_the_joints():
    data = {
        "structure": "truss",
        "nodes": {"A": [0, 0], "B": [4, 0], "C": [8, 0], "D": [4, 3]},
        "members": ["AB", "BC", "AD", "DC", "BD"],
        "supports": {"A": "pin", "C": "roller"},
        "loads": [{"point": 12, "node": "D"}],
    }
    solution = solved(data, "equilibrium")
    assert solution.steps[solution.values["N_BD"].step - 1].title == "Zero-force bars"
    assert exact(data, "N_BD", "N_AD", "N_BC", method="equilibrium") == ["0", "-10", "8"]


def test_a_long_finely_divided_cantilever_is_stable():
    nodes = {f"N{i}": i / 10 for i in range(200)}
    assert exact({"structure": "beam", "nodes": nodes, "supports": {"N0": "fixed"}}, "dsi", method="indeterminacy") == [
        "0"
    ]


def test_three_hinges_in_line_are_unstable_although_the_count_is_right():
    data = {
        "structure": "frame",
        "nodes": {"A": [0, 0], "B": [3, 0], "C": [6, 0]},
        "members": ["AB", "BC"],
        "hinges": ["B"],
        "supports": {"A": "pin", "C": "pin"},
    }
    with pytest.raises(InputError, match="B can move vertically"):
        solved(data, "indeterminacy")


def test_a_rigid_beam_cannot_follow_a_settling_support():
    data = {
        "structure": "beam",
        "nodes": {"A": 0, "B": 4},
        "section": {"EI": "rigid"},
        "supports": {"A": "fixed", "B": "roller"},
        "loads": [{"settlement": "5 mm", "node": "B"}],
    }
    with pytest.raises(InputError, match="rigid members to bend"):
        solved(data, "indeterminacy")


def test_a_frame_that_cannot_lengthen_asks_for_ea():
    data = {
        "structure": "frame",
        "nodes": {"A": [0, 0], "B": [5, 0]},
        "members": ["AB"],
        "supports": {"A": "fixed", "B": "pin"},
        "loads": [{"temperature": 20, "alpha": 1e-5, "member": "AB"}],
    }
    with pytest.raises(InputError, match="EA"):
        solved(data)


@pytest.mark.parametrize("generate", GENERATORS)
@pytest.mark.parametrize("seed", range(6))
def test_random_structures_agree_with_the_independent_solver(generate, seed):
    data = generate(seed, determinate=seed % 3 == 0, **draw.some_features(seed))
    problem = read_problem(data)
    data["find"] = [f"u{'y' if problem.plane else 'z'}_{Random(seed).choice(list(problem.nodes))}"]
    expected = reference(problem).values
    for method in ["flexibility", "indeterminacy", *(["equilibrium", "unit-load"] * (seed % 3 == 0))]:
        found = {name: size for name, size in numbers(data, method).items() if name in expected}
        assert found == pytest.approx({name: expected[name] for name in found}, rel=1e-6, abs=1e-7)
        assert method == "indeterminacy" or data["find"][0] in found


@pytest.mark.parametrize("generate", GENERATORS)
@pytest.mark.parametrize("seed", range(3))
def test_any_valid_redundants_give_the_same_forces(generate, seed):
    data = generate(seed, **draw.some_features(seed))
    structure = structure_of(read_problem(data))
    shuffled = Random(seed).sample(structure.actions, len(structure.actions))
    chosen = [str(action.name) for action in eliminate(structure, shuffled)[1]]
    assert forces(data | {"redundants": chosen}) == pytest.approx(forces(data), abs=1e-8)


@pytest.mark.parametrize("generate", GENERATORS[:3])
@pytest.mark.parametrize("seed", range(3))
def test_neither_the_convention_nor_the_direction_of_a_name_changes_the_forces(generate, seed):
    data = generate(seed, **draw.some_features(seed))
    found = {name: size for name, size in forces(data).items() if not name.startswith("Mm")}
    mirrored, turned = forces(draw.mirrored_names(data)), forces(draw.other_convention(data))
    assert {name: mirrored[name] for name in found} == pytest.approx(found, abs=1e-8)
    assert {name: turned[name] * (-1 if name[0] == "M" else 1) for name in found} == pytest.approx(found, abs=1e-8)


@pytest.mark.parametrize("method", ["equilibrium", "unit-load", "flexibility", "least-work"])
@pytest.mark.parametrize("seed", range(3))
def test_a_complex_truss_is_solved_whatever_the_order_of_its_bars(method, seed):
    """Three bars meet at every joint, so no joint can be solved alone."""
    bars = Random(seed).sample(["AF", "FB", "BC", "CD", "DE", "EA", "AC", "BE", "DF"], 9)
    truss = {
        "structure": "truss",
        "nodes": {"A": [0, 0], "B": [6, 0], "C": [7, 4], "D": [3, 7], "E": [-1, 4], "F": [3, 1]},
        "members": bars,
        "supports": {"A": "pin", "B": "roller"},
        "loads": [{"point": 10, "node": "D", "direction": "right"}],
        "find": ["ux_D"],
    }
    found, expected = numbers(truss, method), reference(read_problem(truss)).values
    assert [found[f"N_{bar}"] for bar in bars] == pytest.approx([expected[f"N_{bar}"] for bar in bars])


def test_the_redundant_of_a_fan_of_bars_is_a_bar_force():
    fan = {
        "structure": "truss",
        "nodes": {"A": [-3, 4], "B": [0, 4], "C": [3, 4], "D": [0, 0]},
        "members": ["AD", "BD", "CD"],
        "supports": dict.fromkeys("ABC", "pin"),
        "loads": [{"point": 10, "node": "D"}],
    }
    assert numbers(fan)["X_1"] == pytest.approx(10 * 0.8**2 / (1 + 2 * 0.8**3))


@pytest.mark.parametrize(("angle", "idle"), [(90, "Ry_C"), (0, "Rx_C")])
def test_a_roller_with_an_angle_gives_both_components(angle, idle):
    knee = {
        "structure": "frame",
        "nodes": {"A": [0, 0], "B": [0, 4], "C": [6, 4]},
        "members": ["AB", "BC"],
        "supports": {"A": "fixed", "C": {"type": "roller", "angle": angle}},
        "loads": [{"udl": 5, "member": "BC"}],
    }
    assert numbers(knee)[idle] == 0
