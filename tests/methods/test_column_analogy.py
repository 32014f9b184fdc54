"""The column analogy, against closed forms and the independent solver."""

import pytest
import random_structures as draw

from solutionbook.figures.compose import scenes
from solutionbook.figures.primitives.scene import Text
from solutionbook.methods.forces import column_analogy
from solutionbook.pipeline import solve_problem
from solutionbook.problem.read import read_problem
from solutionbook.trace import Figure
from solutionbook.trace.drawings.column import AnalogousColumn
from solutionbook.verify.independent.reference import reference

w, L, h = 10, 6, 4
BEAM = {
    "structure": "beam",
    "section": {"EI": 1},
    "nodes": {"A": 0, "B": L},
    "supports": {"A": "fixed", "B": "fixed"},
    "loads": [{"udl": w, "member": "AB"}],
}
PORTAL = {
    "structure": "frame",
    "section": {"EI": 1},
    "nodes": {"A": [0, 0], "B": [0, h], "C": [L, h], "D": [L, 0]},
    "members": ["AB", "BC", "CD"],
    "supports": {"A": "fixed", "D": "fixed"},
    "loads": [{"udl": w, "member": "BC"}],
}
PINNED = PORTAL | {"supports": {"A": "pin", "D": "pin"}}


def solved(data):
    return solve_problem(read_problem(data), ["column-analogy"]).solutions[0]


def assert_gives(data, **expected):
    solution = solved(data)
    found = {name: solution.problem.number(solution.values[name].value) for name in expected}
    assert found == pytest.approx(expected, rel=1e-9, abs=1e-12)


def test_fixed_beam():
    assert_gives(BEAM, Ac=L, xc=L / 2, Iy=L**3 / 12, Pc=w * L**3 / 12, Mi_A=w * L**2 / 12, M_AB=w * L**2 / 12)


def test_a_prop_is_an_infinite_area():
    assert_gives(BEAM | {"supports": {"A": "fixed", "B": "roller"}}, Iy=L**3 / 3, Mi_B=0, M_AB=w * L**2 / 8)


def test_a_turning_support_gives_the_stiffness_and_carry_over():
    assert_gives(BEAM | {"loads": [{"rotation": 1, "node": "A", "direction": "ccw"}]}, M_AB=4 / L, M_BA=2 / L)


def test_fixed_portal():
    knee = w * L**2 / (6 * (h / L + 2))
    assert_gives(PORTAL, Ac=L + 2 * h, yc=h * (L + h) / (L + 2 * h), Ixy=0, M_BC=knee, M_AB=-knee / 2)


def test_product_of_area_of_a_knee():
    knee = {"nodes": {"A": [0, 0], "B": [0, L], "C": [L, L]}, "members": ["AB", "BC"]}
    assert_gives(PORTAL | knee | {"supports": {"A": "fixed", "C": "fixed"}}, Ixy=L**3 / 8, M_BC=w * L**2 / 24)


def test_two_hinged_portal_loaded_and_heated():
    second_moment = 2 * h**3 / 3 + L * h**2
    assert_gives(PINNED, Ix=second_moment, Rx_A=w * L**3 * h / 12 / second_moment)
    heated = PINNED | {"loads": [{"temperature": 30, "alpha": 1e-5, "member": "BC"}]}
    assert_gives(heated, Rx_A=30e-5 * L / second_moment)


@pytest.mark.parametrize("second_support", ["roller", "pin"])
def test_square_box_loaded_on_top(second_support):
    box = {"nodes": {"A": [0, 0], "B": [0, L], "C": [L, L], "D": [L, 0]}, "members": ["AB", "BC", "CD", "DA"]}
    assert_gives(PORTAL | box | {"supports": {"A": "pin", "D": second_support}}, M_BC=5 * w * L**2 / 96)


def test_a_rigid_beam_has_no_width():
    members = {"AB": {}, "BC": {"EI": "rigid"}, "CD": {}}
    loads = [{"point": 8, "node": "B", "direction": "right"}]
    assert_gives(PORTAL | {"members": members, "loads": loads}, Ac=2 * h, M_AB=8 * h / 4)


def test_letters_stay_letters():
    data = BEAM | {"symbols": ["P", "a", "b"], "nodes": {"A": 0, "B": "a + b"}}
    moment = solved(data | {"loads": [{"point": "P", "member": "AB", "at": "a"}]}).values["M_AB"].value
    assert moment.number({"P": 7, "a": 2, "b": 3}) == pytest.approx(7 * 2 * 3**2 / 5**2)


def test_the_drawing_marks_each_infinite_area():
    solution = solved(PINNED)
    figures = (block for step in solution.steps for block in step.blocks if isinstance(block, Figure))
    figure = next(each for each in figures if isinstance(each.panels[0].drawing, AnalogousColumn))
    (scene,) = scenes(figure, solution.problem)
    assert [shape.lettering.plain for shape in scene.shapes if isinstance(shape, Text)].count("∞") == 2


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (draw.random_frame(0, bays=2), "has branches"),
        (draw.random_truss(0), "beams and frames only"),
        (PORTAL | {"supports": {"A": "fixed", "C": "pin", "D": "fixed"}}, "between its ends, at C"),
        (PORTAL | {"supports": {"A": "fixed", "D": {"spring": {"y": 5}}}}, "spring at D"),
        (PORTAL | {"section": {"EI": 1, "EA": 100}}, "axial strain"),
        (PORTAL | {"members": {"AB": {"EI": "rigid"}, "BC": {}, "CD": {"EI": "rigid"}}}, "too few"),
    ],
)
def test_objections_name_their_cause(data, reason):
    assert reason in column_analogy.objection(read_problem(data))


@pytest.mark.parametrize("seed", range(25))
def test_agrees_with_the_independent_solver(seed):
    features = draw.some_features(seed, without=("springs", "EA"))
    shape = (None, "rectangular", "gable", "inclined-legs", "ring")[seed % 5]
    data = draw.random_frame(seed, shape=shape, **features) if shape else draw.random_beam(seed, spans=1, **features)
    solution = solved(draw.other_convention(draw.mirrored_names(data)) if seed % 2 else data)
    problem, expected = solution.problem, reference(solution.problem).values
    for name in (f"M_{member.name_from(node)}" for member in problem.members.values() for node in member.nodes):
        assert problem.number(solution.values[name].value) == pytest.approx(expected[name], rel=1e-6, abs=1e-7), name
