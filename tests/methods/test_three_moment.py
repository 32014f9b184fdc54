"""The three-moment equation, against closed forms and the independent solver."""

from math import sqrt

import pytest
import random_structures as draw

from solutionbook.methods.forces import three_moment
from solutionbook.pipeline import solve_problem
from solutionbook.problem.read import read_problem
from solutionbook.verify.independent.reference import reference

EI, L = 1000, 6
TWO_SPANS = {
    "structure": "beam",
    "section": {"EI": EI},
    "nodes": {"A": 0, "B": L, "C": 2 * L},
    "supports": {"A": "pin", "B": "roller", "C": "roller"},
    "loads": [{"udl": 4, "member": "all"}],
}
FIXED = TWO_SPANS | {"nodes": {"A": 0, "B": L}, "supports": {"A": "fixed", "B": "fixed"}}


def solved(data):
    return solve_problem(read_problem(data), ["three-moment"]).solutions[0]


def assert_gives(data, **expected):
    solution = solved(data)
    found = {name: solution.problem.number(solution.values[name].value) for name in expected}
    assert found == pytest.approx(expected, rel=1e-9, abs=1e-12)


def test_two_equal_spans():
    assert_gives(TWO_SPANS, A_AB_1=4 * L**3 / 12, xbar_AB_1=L / 2, Q_BA=4 * L**3 / 4, MS_B=-4 * L**2 / 8)


@pytest.mark.parametrize(
    ("load", "left", "right"),
    [
        ({"point": 9, "member": "AB", "at": 2}, -9 * 2 * 4**2 / L**2, -9 * 2**2 * 4 / L**2),
        ({"linear": [0, 10], "member": "AB"}, -10 * L**2 / 30, -10 * L**2 / 20),
        ({"udl": 8, "member": "AB", "to": L / 2}, -11 * 8 * L**2 / 192, -5 * 8 * L**2 / 192),
        ({"moment": 12, "member": "AB", "at": L / 2, "direction": "cw"}, 3, -3),
        ({"settlement": 0.01, "node": "B"}, -6 * EI * 0.01 / L**2, 6 * EI * 0.01 / L**2),
        ({"rotation": 0.003, "node": "A", "direction": "ccw"}, -4 * EI * 0.003 / L, 2 * EI * 0.003 / L),
        ({"temperature": {"top": 0, "bottom": 20}, "depth": 0.5, "alpha": 1e-5, "member": "AB"}, -0.4, -0.4),
    ],
)
def test_fixed_ends_are_spans_of_zero_length(load, left, right):
    assert_gives(FIXED | {"loads": [load]}, MS_A=left, MS_B=right)


def test_a_couple_on_a_support_divides_between_equal_spans():
    assert_gives(TWO_SPANS | {"loads": [{"moment": 10, "node": "B", "direction": "ccw"}]}, M_BA=5, M_BC=5)


def test_an_overhang_carries_half_over_to_a_fixed_end():
    data = TWO_SPANS | {"supports": {"A": "fixed", "B": "roller"}, "loads": [{"point": 2, "node": "C"}]}
    assert_gives(data, MS_B=-2 * L, MS_A=L)


def test_a_fixed_inner_support_parts_its_spans():
    data = TWO_SPANS | {"supports": {"A": "pin", "B": "fixed", "C": "roller"}, "loads": [{"udl": 4, "member": "AB"}]}
    assert_gives(data, MS_B_left=-4 * L**2 / 8, MS_B_right=0)


def test_a_change_of_section_within_a_span():
    stepped = {"members": {"AB": {"EI": 2 * EI}, "BC": {}}, "supports": {"A": "fixed", "C": "roller"}}
    # By virtual work on the cantilever, the prop takes (5L³/12EI) / (3L³/2EI) of a load at B.
    assert_gives(TWO_SPANS | stepped | {"loads": [{"point": 18, "node": "B"}]}, Ry_C=5)


def test_letters_stay_letters():
    data = TWO_SPANS | {"symbols": ["w", "a", "b"], "nodes": {"A": 0, "B": "a", "C": "a + b"}}
    moment = solved(data | {"loads": [{"udl": "w", "member": "all"}]}).values["MS_B"].value
    assert moment.number({"w": 7, "a": 2, "b": 3}) == pytest.approx(-7 * (2**3 + 3**3) / (8 * 5))


def test_thirty_spans_show_a_sample():
    nodes = {f"N{i}": L * i for i in range(31)}
    solution = solved(TWO_SPANS | {"nodes": nodes, "supports": dict.fromkeys(nodes, "roller")})
    assert solution.values["MS_N1"].value.number() == pytest.approx(-4 * L**2 * (3 - sqrt(3)) / 12)
    assert max(len(step.blocks) for step in solution.steps) < 50


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"supports": {"A": "pin", "B": {"spring": {"y": 50}}, "C": "roller"}}, "spring at B"),
        ({"supports": {"A": "fixed", "C": "fixed"}, "hinges": ["B"]}, "hinge at B"),
        ({"supports": {"A": "fixed", "C": {"restrain": ["rz"]}}}, "the one at C does not"),
        ({"members": {"AB": {"EI": "rigid"}, "BC": {}}}, "AB is rigid"),
    ],
)
def test_objections_name_their_cause(change, reason):
    assert reason in three_moment.objection(read_problem(TWO_SPANS | change))


@pytest.mark.parametrize("seed", range(24))
def test_agrees_with_the_independent_solver(seed):
    features = draw.some_features(seed, without=("springs", "inclined_rollers", "EA"))
    data = draw.random_beam(seed, spans=1 + seed % 5, **features)
    data.pop("hinges", None)  # which leaves unsupported nodes, and changes of section at them
    solution = solved(draw.other_convention(draw.mirrored_names(data)) if seed % 2 else data)
    problem, expected = solution.problem, reference(solution.problem).values
    for name in (f"M_{member.name_from(node)}" for member in problem.members.values() for node in member.nodes):
        assert problem.number(solution.values[name].value) == pytest.approx(expected[name], rel=1e-6, abs=1e-7), name
