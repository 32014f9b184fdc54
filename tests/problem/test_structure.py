from fractions import Fraction as F

import pytest

from solutionbook.algebra import ONE, Value, Vector
from solutionbook.algebra.vector import AXES
from solutionbook.problem.model import Options
from solutionbook.problem.names import method_name, parse_name
from solutionbook.problem.quantities import Name
from solutionbook.problem.read import read_problem, read_problem_text

E, I, A = map(Value.letter, "EIA")
BEAM = "structure: beam\nnodes: {A: 0, B: 4, C: 10}\n"
KNEE = "structure: frame\nnodes: {A: [0, 0], B: [3, 4], C: [9, 4]}\n"


def test_a_beam_runs_left_to_right_however_it_is_written():
    problem = read_problem_text("structure: beam\nnodes: {C: 10, A: 0, B: 4}\nmembers: [CB, BA]", "dir/girder.yaml")
    assert list(problem.nodes) == ["A", "B", "C"]
    assert {name: member.length for name, member in problem.members.items()} == {"AB": 4, "BC": 6}
    assert problem.title == "girder"


def test_a_frame_member_keeps_its_direction():
    member = read_problem_text(KNEE + "members: [BA, BC]").members["BA"]
    assert (member.length, member.axes[0]) == (5, Vector(Value(F(-3, 5)), Value(F(-4, 5))))
    assert (member.EI, member.EA) == (E * I, None)


def test_a_dict_with_long_and_numbered_names():
    nodes = {1: [0, 0], 2: [4, 0], "top": [2, 1.5]}
    problem = read_problem({"structure": "truss", "nodes": nodes, "members": [12, "1-top", [2, "top"]]})
    assert {m.name: m.length for m in problem.members.values()} == {"12": 4, "1-top": F(5, 2), "2-top": F(5, 2)}
    assert all(m.bar and m.EI is None and m.EA == E * A for m in problem.members.values())


@pytest.mark.parametrize(
    ("section", "own", "expected"),
    [
        ("{}", "{I: 2I}", (2 * E * I, E * I)),
        ("{}", "{I: 2}", (2 * E, E * I)),
        ("{E: 200}", "{I: 2I}", (400 * I, 200 * I)),
        ("{I: 5}", "{}", (5 * E, 5 * E)),
        ("{E: 200, I: 3}", "{I: 5}", (1000, 600)),
        ("{E: 200, I: 3}", "{E: 10}", (30, 600)),
        ("{E: 200, I: 3}", "{EI: 70}", (70, 600)),
        ("{E: 200, I: 3}", "{I: 2I}", (1200, 600)),
        ("{EI: 600}", "{EI: 2EI}", (1200, 600)),
        ("{EI: 600}", "{I: 2I}", (1200, 600)),
        ("{EI: 600}", "{E: 2, I: 4}", (8, 600)),
        ("{EI: 600}", "{EI: Rigid}", (None, 600)),
        ("{E: 2, I: 2I}\nparameters: {I: 10}", "{I: 3I}", (60, 40)),
    ],
)
def test_properties_merge_one_by_one(section, own, expected):
    problem = read_problem_text(BEAM + f"members: {{AB: {own}, BC: }}\nsection: {section}")
    assert tuple(member.EI and member.EI.resolved() for member in problem.members.values()) == expected


def test_numeric_rigidities_are_multiples_of_one():
    text = "section: {E: 200 GPa}\nmembers: {AB: {I: 3e-4}, BC: {I: 2e-4}}"
    first, second = read_problem_text(BEAM + text).members.values()
    assert second.EI.letters == Value.known("EI", Value(40000)).letters
    assert (first.EI / second.EI).fraction == F(3, 2)
    assert first.typed == {"E": "200 GPa", "I": "3e-4"}


def test_bars_hinges_and_stretching():
    text = "members: {AB: {A: 2, hinge: A}, BC: , AC: {type: Tie, EA: 9}}\nhinges: B"
    members = read_problem_text(KNEE + text).members
    assert [(m.bar, m.EA, m.hinges) for m in members.values()] == [
        (False, 2 * E, {"A", "B"}),
        (False, None, {"B"}),
        (True, 9, set()),
    ]


def test_a_space_frame_bends_two_ways():
    text = "structure: space frame\nnodes: {A: [0, 0, 0], B: [0, 0, 3]}\nmembers: AB\nsection: {EIy: 2, EIz: 6, GJ: 1}"
    member = read_problem_text(text).members["AB"]
    assert (member.EIy, member.EIz, member.GJ) == (2, 6, 1)


def test_a_bar_may_pass_a_joint():
    nodes = {"A": [0, 0], "B": [4, 0], "C": [4, 4], "D": [0, 4], "M": [2, 2]}
    problem = read_problem({"structure": "truss", "nodes": nodes, "members": ["AC", "BM", "MD", "AB"]})
    assert len(problem.members_at["M"]) == 2


@pytest.mark.parametrize(
    ("support", "expected"),
    [
        ("Built-in", {"x": AXES["x"], "y": AXES["y"], "rz": -AXES["z"]}),
        ("hinged", {"x": AXES["x"], "y": AXES["y"]}),
        ("{restrain: [rz, x]}", {"x": AXES["x"], "rz": -AXES["z"]}),
        ("{type: roller, angle: 90}", {"x": AXES["x"]}),
        ("{type: roller, angle: 180}", {"y": AXES["y"]}),
        ("{type: roller, angle: 30°}", {"n": Vector(-ONE / 2, Value(3).sqrt() / 2)}),
        ("{type: roller, angle: 150}", {"n": Vector(ONE / 2, Value(3).sqrt() / 2)}),
    ],
)
def test_supports(support, expected):
    problem = read_problem_text(BEAM + f"convention: Clockwise\nsupports: {{A: {support}}}")
    assert {restraint.axis: restraint.direction for restraint in problem.restraints} == expected


@pytest.mark.parametrize(("section", "expected"), [("{}", 3 * E * I), ("{EI: 500}", 1500), ("{E: 5, I: 4}", 60)])
def test_a_spring_in_terms_of_the_section(section, expected):
    problem = read_problem_text(BEAM + f"section: {section}\nsupports: {{A: {{type: pin, spring: {{rz: 3EI}}}}}}")
    assert problem.restraints[-1].spring == expected


def test_reactions_follow_the_order_of_the_nodes():
    problem = read_problem_text(BEAM + "supports: {C: roller, A: fixed}")
    assert [reaction.name for reaction in problem.reactions] == ["Ry_A", "Mz_A", "Ry_C"]


def test_names_and_options():
    problem = read_problem_text(
        BEAM
        + """supports: {A: fixed, C: roller}
find: [uy_B, x_uy_max, uy_max, rz_BA]
redundants: Ry_C, M_A-B
method: [Force Method, slope_deflection, "Kani's method"]
precision: 5
modified: no
tolerance: 50 Nm
floor: [A, B]
deflection limit: span/360
"""
    )
    assert problem.find == (Name("uy", "B"), Name("uy"), Name("rz", "B", "A"))
    assert problem.redundants == (Name("Ry", "C"), Name("M", "A", "B"))
    assert problem.methods == ("flexibility", "slope-deflection", "kani")
    limit = Value.letter("span") / 360
    assert problem.options == Options(
        precision=5, modified=False, tolerance=ONE / 20, floor=("A", "B"), deflection_limit=limit
    )


def test_long_names():
    problem = read_problem_text("structure: beam\nnodes: {A1: 0, B1: 4}")
    assert parse_name("N_B1-A1", problem) == parse_name("N_B1A1", problem) == Name("N", "B1", "A1")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("method of consistent deformation", "flexibility"),
        ("Virtual Work", "unit-load"),
        ("three moment equation", "three-moment"),
        ("ALL", "all"),
    ],
)
def test_method_synonyms(text, expected):
    assert method_name(text) == expected
