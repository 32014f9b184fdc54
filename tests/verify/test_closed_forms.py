"""The independent solver against formulas from beam tables."""

from math import radians, sqrt, tan

import pytest

from solutionbook.problem.read import read_problem
from solutionbook.verify.independent.reference import reference
from solutionbook.verify.independent.solver import Unsolvable

L, EI, EA, GJ, P, W = 6, 20000, 300000, 8000, 30, 10
FIXED, PROPPED, SIMPLE = {"A": "fixed", "B": "fixed"}, {"A": "fixed", "B": "roller"}, {"A": "pin", "B": "roller"}
CANTILEVER = {"A": "fixed"}
UDL = {"udl": W, "member": "AB"}
GRADIENT = {"temperature": {"top": 10, "bottom": 40}, "depth": 0.5, "alpha": 1e-5, "member": "AB"}
CURVATURE = 1e-5 * 30 / 0.5


def solved(structure, nodes, supports, *loads, **keys):
    problem = {"structure": structure, "nodes": nodes, "supports": supports, "loads": list(loads)}
    return reference(read_problem(problem | {"section": {"EI": EI}} | keys)).values


def span(supports, *loads, **keys):
    return solved("beam", {"A": 0, "B": L}, supports, *loads, **keys)


def holds(values, **expected):
    assert {name: values[name] for name in expected} == pytest.approx(expected, rel=1e-9, abs=1e-11)


def test_uniform_load_on_a_simple_span():
    values = span(SIMPLE, UDL)
    holds(values, Rx_A=0, V_AB=W * L / 2, V_BA=-W * L / 2, rz_A=-W * L**3 / (24 * EI), dsi=0, dki=2)
    holds(values, uy_max=-5 * W * L**4 / (384 * EI), x_uy_max=L / 2)
    holds(values, Mmid_AB=W * L**2 / 8, Mmid_BA=-W * L**2 / 8, Mmin_BA=-W * L**2 / 8, Mmax_BA=0)


def test_propped_cantilever_in_the_clockwise_convention():
    values = span(PROPPED, UDL, convention="cw")
    holds(values, M_AB=-W * L**2 / 8, Mz_A=-W * L**2 / 8, rz_B=-W * L**3 / (48 * EI), Ry_B=3 * W * L / 8)
    holds(values, Mmax_AB=9 * W * L**2 / 128, Mmin_AB=-W * L**2 / 8, x_uy_max=L * (15 - sqrt(33)) / 16)


@pytest.mark.parametrize(
    ("load", "near", "far"),
    [
        ({"point": P, "at": 2}, P * 2 * 4**2 / L**2, -P * 2**2 * 4 / L**2),
        ({"linear": [0, W]}, W * L**2 / 30, -W * L**2 / 20),
        ({"udl": W, "to": L / 2}, 11 * W * L**2 / 192, -5 * W * L**2 / 192),
        ({"linear": [W, 0], "to": L / 2}, 23 * W * L**2 / 960, -7 * W * L**2 / 960),
        ({"moment": P, "at": 1, "direction": "ccw"}, P * 5 * (2 - 5) / L**2, P * (10 - 1) / L**2),
        (GRADIENT, EI * CURVATURE, -EI * CURVATURE),
    ],
)
@pytest.mark.parametrize("member", ["AB", "BA"])
def test_fixed_end_moments(load, near, far, member):
    holds(span(FIXED, load | {"member": "AB"}, members=[member]), M_AB=near, M_BA=far)


def test_support_movement():
    holds(span(FIXED, {"settlement": 0.01, "node": "B"}), M_AB=6 * EI * 0.01 / L**2, uy_B=-0.01)
    holds(span(FIXED, {"rotation": 0.002, "node": "A", "direction": "ccw"}), M_AB=8e-3 * EI / L, M_BA=4e-3 * EI / L)


def test_the_base_of_a_spring_settles():
    values = span({"A": "fixed", "B": {"spring": {"y": 500}}}, {"settlement": 0.01, "node": "B"})
    holds(values, Ry_B=-0.01 / (1 / 500 + L**3 / (3 * EI)))


def test_a_gradient_curls_a_cantilever():
    holds(span(CANTILEVER, GRADIENT), uy_max=CURVATURE * L**2 / 2, x_uy_max=L, rz_B=CURVATURE * L, M_AB=0)


def test_only_a_beam_with_EA_feels_a_change_of_length():
    warm = {"temperature": 30, "alpha": 1e-5, "member": "AB"}
    holds(span(FIXED, warm), N_AB=0)
    holds(span(FIXED, warm, section={"EI": EI, "EA": EA}), N_AB=-EA * 30e-5, dsi=3)


def test_undecided_axial_forces_are_shared_by_length():
    holds(span(FIXED, {"point": P, "member": "AB", "at": 2, "direction": "right"}), N_AB=2 * P / 3, N_BA=-P / 3)


def test_a_rigid_member_has_the_moments_of_a_very_stiff_one():
    holds(span(PROPPED, UDL, section={"EI": "rigid"}), M_AB=W * L**2 / 8, rz_B=0, dki=0)


def test_moments_in_rigid_members_are_decided_before_axial_forces():
    nodes = {"A": [0, 0], "B": [0, L], "C": [L, L], "D": [L, 0]}
    keys = {"members": ["AB", "BC", "CD"], "section": {"EI": "rigid"}}
    holds(solved("frame", nodes, {"A": "pin", "D": "pin"}, UDL | {"member": "BC"}, **keys), Rx_A=W * L / 20)


def test_an_inclined_roller_pushes_along_its_normal():
    values = span({"A": "pin", "B": {"type": "roller", "angle": 30}}, UDL)
    holds(values, Ry_B=W * L / 2, Rx_B=-W * L / 2 * tan(radians(30)), Rn_B=W * L / sqrt(3))


def test_each_side_of_a_hinge_has_its_own_rotation():
    load = {"point": P, "node": "B"}
    values = solved("beam", {"A": 0, "B": L, "C": 10}, {"A": "fixed", "C": "roller"}, load, hinges=["B"])
    holds(values, rz_BA=-P * L**2 / (2 * EI), rz_BC=P * L**3 / (3 * EI) / 4, M_BA=0, dsi=0)
    assert "rz_B" not in values


def test_the_leftmost_of_two_equal_deflections():
    supports = {"A": "pin", "B": "roller", "C": "roller"}
    values = solved("beam", {"A": 0, "B": L, "C": 2 * L}, supports, UDL | {"member": "all"}, members=["CB", "AB"])
    holds(values, x_uy_max=L * (1 + sqrt(33)) / 16)


def test_a_portal_sways():
    nodes = {"A": [0, 0], "B": [0, L], "C": [L, L], "D": [L, 0]}
    push = {"point": P, "node": "B", "direction": "right"}
    values = solved("frame", nodes, {"A": "fixed", "D": "fixed"}, push, members=["AB", "BC", "CD"])
    holds(values, M_AB=2 * P * L / 7, M_BA=3 * P * L / 14, ux_C=5 * P * L**3 / (84 * EI), N_BC=-P / 2, dsi=3, dki=3)


def test_a_load_per_projected_length():
    values = solved("frame", {"A": [0, 0], "B": [4, 3]}, SIMPLE, UDL | {"per": "projection"}, members=["AB"])
    holds(values, Ry_B=2 * W, Mmid_AB=W * 4**2 / 8, N_BA=2 * W * 0.6)


def test_three_bars_with_a_load_and_a_misfit():
    nodes, pins = {"A": [-3, 4], "B": [0, 4], "C": [3, 4], "D": [0, 0]}, dict.fromkeys("ABC", "pin")
    keys, share = {"members": ["AD", "BD", "CD"], "section": {"EA": EA}}, 1 / (1 + 2 * 0.8**3)
    holds(solved("truss", nodes, pins, {"point": P, "node": "D"}, **keys), N_BD=P * share, dsi=1, dki=2)
    holds(solved("truss", nodes, pins, {"misfit": 0.002, "member": "BD"}, **keys), uy_D=-0.002 * share)


@pytest.mark.parametrize("kind", ["grid", "space-frame"])
def test_a_bent_cantilever_bends_and_twists(kind):
    nodes = {name: at if kind == "grid" else [*at, 0] for name, at in {"A": [0, 0], "B": [4, 0], "C": [4, 3]}.items()}
    load = {"point": P, "node": "C"}
    values = solved(kind, nodes, CANTILEVER, load, members=["AB", "BC"], section={"EI": EI, "GJ": GJ})
    holds(values, uz_C=-P * (4**3 + 3**3) / (3 * EI) - P * 3**2 * 4 / GJ, Mx_A=3 * P, My_A=-4 * P)
    holds(values, T_AB=-3 * P, T_BA=-3 * P, My_AB=-4 * P, Vz_AB=P, Vz_BA=P, Mmid_AB=-2 * P, Mmid_BA=-2 * P)


def test_a_space_member_bends_about_each_axis_with_its_own_rigidity():
    loads = UDL, UDL | {"direction": "y"}, {"moment": P, "member": "AB", "at": 2, "direction": "x"}
    section = {"EIy": EI, "EIz": EI / 2, "GJ": GJ}
    values = solved(
        "space-frame", {"A": [0, 0, 0], "B": [L, 0, 0]}, CANTILEVER, *loads, members=["AB"], section=section
    )
    holds(
        values, uz_B=-W * L**4 / (8 * EI), uy_B=W * L**4 / (4 * EI), rx_B=2 * P / GJ, Mz_AB=-W * L**2 / 2, Vy_AB=-W * L
    )


def test_a_twist_that_nothing_resists_is_left_out():
    nodes, pins = {"A": [0, 0], "B": [4, 3]}, {"A": "pin", "B": "pin"}
    values = solved("grid", nodes, pins, UDL, members=["AB"], section={"EI": EI, "GJ": 0})
    holds(values, Rz_A=2.5 * W, Mmid_AB=W * 25 / 8, dsi=0, dki=2)
    assert "rx_A" not in values


def test_a_tripod():
    nodes = {"A": [3, 0, 0], "B": [0, 3, 0], "C": [0, 0, 0], "D": [0, 0, 4]}
    load = {"point": P, "node": "D", "direction": "x"}
    keys = {"members": ["AD", "BD", "CD"], "section": {"EA": EA}}
    holds(
        solved("space-truss", nodes, dict.fromkeys("ABC", "pin"), load, **keys), N_AD=-5 * P / 3, N_CD=4 * P / 3, N_BD=0
    )


def test_a_finely_divided_cantilever_in_newtons_and_millimetres():
    nodes, rigidity, length = {f"N{i}": 50 * i for i in range(200)}, 2e14, 50 * 199
    keys = {"units": {"force": "N", "length": "mm"}, "section": {"EI": rigidity}}
    values = solved("beam", nodes, {"N0": "fixed"}, UDL | {"member": "all"}, **keys)
    holds(values, uy_N199=-W * length**4 / (8 * rigidity), Mz_N0=W * length**2 / 2, dsi=0, **{"V_N198-N199": 50 * W})


def test_a_mechanism_has_no_solution():
    with pytest.raises(Unsolvable):
        solved("beam", {"A": 0, "C": 2, "B": L}, SIMPLE, {"point": P, "node": "C"}, hinges=["C"])


def test_a_frame_that_cannot_take_a_misfit_has_no_solution():
    with pytest.raises(Unsolvable):
        solved("frame", {"A": [0, 0], "B": [4, 3]}, FIXED, {"misfit": 0.002, "member": "AB"}, members=["AB"])
