"""The hand form, for members that do not stretch."""

import pytest
from random_structures import mirrored_names, other_convention, random_beam, random_frame, some_features

from solutionbook.algebra import Value
from solutionbook.methods.displacements.stiffness import only_bends
from solutionbook.methods.registry import work_out
from solutionbook.problem.errors import InputError
from solutionbook.problem.read import read_problem
from solutionbook.trace import Figure
from solutionbook.verify.checks import checked
from solutionbook.verify.independent.reference import reference

w, P, L, h = map(Value.letter, "wPLh")
EI = Value.letter("E") * Value.letter("I")
BEAM = {
    "structure": "beam",
    "symbols": ["w", "P", "L"],
    "nodes": {"A": 0, "B": "L", "C": "2L"},
    "supports": {"A": "fixed", "B": "roller", "C": "roller"},
    "loads": [{"udl": "w", "member": "BC"}],
}
PORTAL = {
    "structure": "frame",
    "symbols": ["P", "L", "h"],
    "nodes": {"A": [0, 0], "B": [0, "h"], "C": ["L", "h"], "D": ["L", 0]},
    "members": ["AB", "BC", "CD"],
    "supports": {"A": "fixed", "D": "fixed"},
}


def solved(problem):
    return checked(work_out(read_problem(problem), "stiffness"))


def values_of(problem):
    return {name: quantity.value for name, quantity in solved(problem).values.items()}


def assert_agrees(problem):
    model = read_problem(problem)
    assert only_bends(model)
    exact, values = reference(model).values, values_of(problem)
    for name in (name for name in exact if name.startswith("M_")):
        assert model.number(values[name]) == pytest.approx(exact[name], rel=1e-6, abs=1e-8), name
    for number, name in enumerate(problem.get("unknowns", ()), 1):
        assert model.number(values[f"D_{number}"]) == pytest.approx(exact[name], rel=1e-6, abs=1e-12), name


def test_the_unknowns_come_in_the_order_asked_for():
    values = values_of(BEAM | {"unknowns": ["rz_C", "rz_B"]})
    assert [values[name] for name in ("S_1_1", "S_1_2", "S_2_1", "S_2_2")] == [k * EI / L for k in (4, 2, 2, 8)]
    assert (values["ADL_1"], values["ADL_2"]) == (-w * L**2 / 12, w * L**2 / 12)
    assert values["dki"] == 2


def test_a_simple_end_that_is_not_named_is_left_free_to_turn():
    values = values_of(BEAM | {"unknowns": ["rz_B"]})
    assert values["S_1_1"] == 7 * EI / L
    assert values["ADL_1"] == w * L**2 / 8
    assert "D_2" not in values


def test_a_portal_without_loads_gives_its_matrix():
    solution = solved(PORTAL | {"unknowns": ["ux_C"]})
    values = {name: quantity.value for name, quantity in solution.values.items()}
    assert values["S_1_1"] == 24 * EI / h**3
    assert values["S_1_2"] == values["S_1_3"] == 6 * EI / h**2
    assert values["S_2_2"] == 4 * EI / h + 4 * EI / L
    assert len(solution.answers) == 6


def test_a_load_on_a_joint_is_in_ad_and_one_on_a_column_in_adl():
    loads = [
        {"point": "P", "node": "B", "direction": "right"},
        {"point": "2P", "member": "AB", "at": "h/2", "direction": "right"},
    ]
    values = values_of(PORTAL | {"loads": loads})
    assert (values["AD_3"], values["ADL_3"]) == (P, -P)


def test_each_unit_displacement_is_drawn():
    (step,) = (step for step in solved(PORTAL).steps if step.title == "Stiffness coefficients")
    shapes = [block.panels[0].drawing.displaced for block in step.blocks if isinstance(block, Figure)]
    assert [set(shape) for shape in shapes] == [{"AB", "BC"}, {"BC", "CD"}, {"AB", "BC", "CD"}]


@pytest.mark.parametrize("unknowns", [["uy_D"], ["rz_D", "uy_D", "rz_C"], ["rz_BA", "uy_B"], ["rz_CB"]])
def test_tips_and_hinged_ends_can_be_unknowns(unknowns):
    nodes, supports = {"A": 0, "B": 3, "C": 7, "D": 9}, {"A": "fixed", "C": {"restrain": ["y"], "spring": {"rz": 900}}}
    beam = {"structure": "beam", "nodes": nodes, "supports": supports, "hinges": ["B"], "section": {"EI": 9000}}
    assert_agrees(beam | {"loads": [{"udl": 4, "member": "all"}], "unknowns": unknowns})


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"unknowns": ["ux_B", "ux_C"]}, "not an independent displacement"),
        ({"unknowns": ["uy_B"]}, "not an independent displacement"),
        ({"unknowns": ["rz_B", "rz_BC"]}, "the same rotation"),
        ({"unknowns": ["rz_AB"]}, "held by the support"),
        ({"unknowns": ["rz_B"], "hinges": ["B"]}, "`rz_BA`"),
    ],
)
def test_unknowns_that_cannot_serve(change, fault):
    with pytest.raises(InputError, match=fault):
        solved(PORTAL | change)


@pytest.mark.parametrize("section", [{"EA": "EA"}, {"EI": "rigid"}, {"type": "bar"}])
def test_members_that_do_not_simply_bend_take_member_matrices(section):
    assert not only_bends(read_problem(PORTAL | {"members": {"AB": {}, "BC": section, "CD": {}}}))


@pytest.mark.parametrize("seed", range(20, 35))
def test_random_beams(seed):
    problem = random_beam(seed, determinate=seed % 5 == 0, **some_features(seed, without=("EA",)))
    assert_agrees((mirrored_names if seed % 2 else other_convention)(problem) | {"modified": seed % 3 > 0})


@pytest.mark.parametrize("seed", range(20, 35))
def test_random_frames(seed):
    shape = ("rectangular", "gable", "inclined-legs")[seed % 3]
    problem = random_frame(seed, shape=shape, storeys=1 + seed % 2, **some_features(seed, without=("EA",)))
    assert_agrees((mirrored_names if seed % 2 else other_convention)(problem) | {"modified": seed % 4 > 0})


def test_a_large_frame_draws_one_unknown_of_each_sort():
    problem = random_frame(2, storeys=4, bays=2)
    assert_agrees(problem)
    (step,) = (step for step in solved(problem).steps if step.title == "Stiffness coefficients")
    assert sum(isinstance(block, Figure) for block in step.blocks) == 2
