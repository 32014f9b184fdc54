"""Merged spans and half structures: the short route is taken where it should be, and agrees with the general one.

Every solution here is also checked against the independent solution of the problem as given.
"""

import random
from itertools import pairwise

import pytest
import symmetric_structures as structures

import solutionbook
from solutionbook.mechanics.symmetry import mirror_of
from solutionbook.methods.registry import objections
from solutionbook.pipeline import solve_problem
from solutionbook.problem.quantities import Name
from solutionbook.problem.read import read_problem

BY_JOINTS = ["slope-deflection", "moment-distribution", "kani", "stiffness"]
BY_FORCES = ["flexibility", "least-work", "flexibility-matrix"]
METHODS = {
    "beam": [*BY_JOINTS, *BY_FORCES, "three-moment"],
    "frame": [*BY_JOINTS, *BY_FORCES],
    "truss": ["stiffness", *BY_FORCES],
}
PORTAL = {
    "structure": "frame",
    "symbols": ["w", "P", "L"],
    "nodes": {"A": [0, 0], "B": [0, "L"], "C": ["L", "L"], "D": ["L", 0]},
    "members": ["AB", "BC", "CD"],
    "supports": {"A": "fixed", "D": "fixed"},
    "loads": [{"udl": "w", "member": "BC"}],
}
THREE_SPANS = {
    "structure": "beam",
    "nodes": {"A": 0, "B": 5, "C": 10, "D": 15},
    "supports": {"A": "pin", "B": "roller", "C": "roller", "D": "roller"},
    "loads": [{"udl": 12, "member": "AD"}],
}
LETTERED = {
    "structure": "beam",
    "nodes": {"A": 0, "D": 3, "B": 6, "E": 9, "C": 12},
    "supports": {"A": "pin", "B": "roller", "C": "roller"},
    "loads": [{"point": 32, "node": "D"}],
    "section": {"EI": 1000},
}
PRATT = {
    "structure": "truss",
    "nodes": {
        "A": [0, 0],
        "B": [4, 0],
        "C": [8, 0],
        "D": [12, 0],
        "E": [16, 0],
        "F": [4, 3],
        "G": [8, 3],
        "H": [12, 3],
    },
    "members": ["AB", "BC", "CD", "DE", "AF", "FG", "GH", "HE", "BF", "CG", "DH", "FC", "HC"],
    "supports": {"A": "pin", "E": "roller"},
    "loads": [{"point": 30, "node": node} for node in "BCD"],
}


def titles(solution):
    return [step.title for step in solution.steps]


def text(solution):
    return "\n".join(step.text for step in solution.steps)


def assert_routes_agree(data, method):
    """Returns the short route's solution."""
    problem = read_problem(data)
    (short,) = solve_problem(problem, [method]).solutions
    (general,) = solve_problem(read_problem(data | {"shortcuts": False}), [method]).solutions
    assert not general.shortened
    results = {name: q for name, q in general.values.items() if isinstance(q.identity, Name) and name in short.values}
    assert {answer.name for answer in general.answers if isinstance(answer.identity, Name)} <= results.keys()
    for name, quantity in results.items():
        largest = max(abs(problem.number(q.value)) for q in results.values() if q.dimension == quantity.dimension)
        margin = 3 * max(short.accuracy, general.accuracy) * largest + 1e-9
        assert problem.number(short.values[name].value) == pytest.approx(problem.number(quantity.value), abs=margin), (
            name
        )
    return short


def some_method(rng, data):
    refused = objections(read_problem(data))
    return rng.choice([method for method in METHODS[data["structure"]] if not refused[method]])


@pytest.mark.parametrize("sign", [1, -1], ids=["symmetric", "antisymmetric"])
@pytest.mark.parametrize("build", [structures.beam, structures.frame, structures.truss])
def test_the_half_structure_agrees_with_the_whole(build, sign):
    halved = 0
    for seed in range(8):
        rng = random.Random(seed)
        data = build(rng, sign).data()
        data["find"] = [f"uy_{rng.choice(list(data['nodes']))}"]
        steps = titles(assert_routes_agree(data, some_method(rng, data)))
        halved += ("Symmetry" if sign > 0 else "Antisymmetry") in steps
    assert halved >= 4


@pytest.mark.parametrize("build", [structures.beam, structures.frame, structures.truss])
def test_a_structure_that_is_nearly_symmetric_is_solved_whole(build):
    for seed in range(20):
        rng = random.Random(seed)
        data = structures.spoil(build(rng, rng.choice([1, -1]))).data()
        assert mirror_of(read_problem(data)) is None
        if seed < 3:
            assert not {"Symmetry", "Antisymmetry"} & set(titles(assert_routes_agree(data, some_method(rng, data))))


@pytest.mark.parametrize(
    "change",
    [
        {"supports": {"A": "fixed", "D": "pin"}},
        {"members": {"AB": None, "BC": {"hinge": "B"}, "CD": None}},
        {"loads": [{"udl": "w", "member": "BC"}, {"point": "P", "node": "B", "direction": "right"}]},
        {"loads": [{"linear": [0, "w"], "member": "BC"}]},
        {"loads": [{"moment": "P*L", "node": "B", "direction": "cw"}]},
        {"loads": [{"point": "P", "node": "B", "direction": "right"}], "section": {"EI": "EI", "EA": "EA"}},
        {"loads": [{"point": "P", "node": "B", "direction": "right"}], "supports": {"A": "pin", "D": "roller"}},
    ],
)
def test_one_difference_between_the_sides_breaks_the_symmetry(change):
    assert mirror_of(read_problem(PORTAL | change)) is None


@pytest.mark.parametrize("method", [*BY_JOINTS, *BY_FORCES])
def test_a_square_portal_under_a_uniform_load(method):
    # Closed form: wL²/18 at the knees, and half of that at the feet.
    solution = solutionbook.solve(PORTAL, method)
    assert titles(solution)[0] == "Symmetry"
    assert "does not sway" in solution.steps[0].text
    assert [solution.working[name].expr for name in ("M_BC", "M_DC")] == ["w*L**2/18", "w*L**2/36"]
    assert not any("sway" in title.lower() for title in titles(solution))


def test_a_span_across_the_axis_takes_two_or_six_times_EI_over_L():
    # With 4EI/L for the column, the beam's share is 2/(4 + 2) or 6/(4 + 6).
    pushed = PORTAL | {"loads": [{"point": "P", "node": "B", "direction": "right"}]}
    assert solutionbook.solve(PORTAL, "moment-distribution").working["DF_BC"].expr == "1/3"
    sideways = solutionbook.solve(pushed, "moment-distribution")
    assert sideways.working["DF_BC"].expr == "3/5"
    # Closed form for a square portal: 2PL/7 at each foot, and the beam passes on half of the push.
    assert [sideways.working[name].expr for name in ("M_AB", "M_DC", "N_BC")] == ["2*P*L/7", "2*P*L/7", "-P/2"]


@pytest.mark.parametrize("method", ["three-moment", "flexibility"])
def test_three_equal_spans_have_one_unknown(method):
    # Closed form: the inner supports take 1.1wL.
    solution = solutionbook.solve(THREE_SPANS, method)
    assert float(solution.working["Ry_B"]) == float(solution.working["Ry_C"]) == pytest.approx(66)
    assert "X_2" not in solution.working
    assert "(2)" not in text(solution)


def test_half_of_a_truss_is_worked():
    # By sections: the top chord takes (45 × 8 − 30 × 4)/3, and an end post 45/0.6.
    solution = solutionbook.solve(PRATT, "equilibrium")
    assert [float(solution.working[name]) for name in ("N_GH", "N_HE")] == pytest.approx([-80, -75])
    assert "Joint A" in text(solution)
    assert not any(f"Joint {node}," in text(solution) for node in "DEH")


@pytest.mark.parametrize("method", BY_JOINTS)
def test_a_lettered_load_point_is_no_joint(method):
    # Closed form for two equal spans with one central load: 3PL/32, 13PL/64 and 23PL³/1536EI.
    solution = solutionbook.solve(LETTERED | {"find": ["uy_D"]}, method)
    assert titles(solution)[0] == "Whole spans"
    assert "Displacement at D" in titles(solution)
    found = [float(solution.working[name]) for name in ("M_BD", "M_DA", "uy_D")]
    assert found == pytest.approx([-18, 39, -23 * 32 * 6**3 / 1536e3])
    assert "FEM_AB" in solution.working
    assert "FEM_AD" not in solution.working


@pytest.mark.parametrize(
    "change",
    [
        {"members": {"AD": {"EI": 2000}, "DB": None, "BE": None, "EC": None}},
        {"hinges": ["D"]},
        {"supports": LETTERED["supports"] | {"D": {"spring": {"y": 100}}}},
        {"loads": [{"temperature": {"top": 0, "bottom": 20}, "depth": 0.4, "alpha": 1e-5, "member": "AD"}]},
    ],
)
def test_a_node_where_the_span_changes_stays_a_joint(change):
    working = solutionbook.solve(LETTERED | change, "slope-deflection").working
    assert {"FEM_AD", "FEM_BC"} <= working.keys()


def lettered_frame(rng):
    """A portal with a sloping beam, and one or two lettered points on each of two members."""
    nodes = {"A": [0, 0], "B": [0, 6], "C": [12, rng.choice([6, 11])], "D": [12, 0], "E": [0, 2]}
    nodes |= {name: [12 * share, 6 + (nodes["C"][1] - 6) * share] for name, share in (("F", 0.25), ("G", 0.5))}
    members = ["".join(rng.sample(pair, 2)) for pair in pairwise("AEBFGCD")]
    rng.shuffle(members)
    loads = [
        {"point": 9, "node": "E", "direction": "right"},
        {"point": 20, "node": rng.choice("FG")},
        {"moment": 15, "node": rng.choice("EFG"), "direction": "cw"},
        {"udl": 4, "member": "BC"},
        rng.choice(
            [
                {"linear": [0, 6], "member": "BC"},
                {"settlement": 0.01, "node": "D"},
                {"point": 5, "member": "GC", "at": 1},
            ]
        ),
    ]
    return {
        "structure": "frame",
        "convention": rng.choice(["cw", "ccw"]),
        "nodes": nodes,
        "members": members,
        "section": {"EI": 20000},
        "supports": {"A": "fixed", "D": rng.choice(["fixed", "pin"])},
        "loads": rng.sample(loads, 4),
        "find": [f"{head}_{rng.choice('EFG')}" for head in ("ux", "uy", "rz")],
    }


@pytest.mark.parametrize("seed", range(10))
def test_merged_spans_agree_with_their_pieces(seed):
    method = ["slope-deflection", "stiffness", "column-analogy"][seed % 3]
    assert titles(assert_routes_agree(lettered_frame(random.Random(seed)), method))[0] == "Whole spans"


@pytest.mark.parametrize(
    "keep", [{"shortcuts": False}, {"cycles": 3}, {"unknowns": ["rz_B"]}, {"redundants": ["Ry_B"]}]
)
def test_a_file_that_refers_to_the_general_route_keeps_it(keep):
    for method in ("moment-distribution", "stiffness", "flexibility"):
        assert "Symmetry" not in titles(solutionbook.solve(THREE_SPANS | keep, method))


def test_without_loads_the_matrix_is_the_whole_structures():
    assert "S_2_2" in solutionbook.solve(PORTAL | {"loads": []}, "stiffness").working
