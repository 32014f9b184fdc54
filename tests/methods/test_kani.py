import re
from itertools import combinations

import pytest
from random_structures import random_beam, random_frame, some_features

from solutionbook.algebra import Value
from solutionbook.figures.compose import scenes
from solutionbook.figures.primitives.scene import Text
from solutionbook.methods.displacements.kani import objection
from solutionbook.pipeline import solve_problem
from solutionbook.problem.errors import InputError
from solutionbook.problem.read import read_problem
from solutionbook.trace import Figure
from solutionbook.trace.drawings.scheme import Scheme
from solutionbook.trace.walk import all_quantities
from solutionbook.verify.comparison import compare

PORTAL = {
    "structure": "frame",
    "shortcuts": False,  # or only half of it would be worked
    "convention": "cw",
    "nodes": {"A": [0, 0], "B": [0, 4], "C": [4, 4], "D": [4, 0]},
    "members": ["AB", "BC", "CD"],
    "supports": {"A": "fixed", "D": "fixed"},
    "loads": [{"point": 12, "node": "B", "direction": "right"}],
}
SOFT_BEAM = PORTAL | {"members": {"AB": {}, "BC": {"EI": "EI/1000"}, "CD": {}}, "supports": {"A": "pin", "D": "pin"}}
RIGID_SUPPORTS = ("EA", "springs", "inclined_rollers")


def solved(problem):
    return solve_problem(read_problem(problem), ["kani"]).solutions[0]


def numbers(solution):
    return {name: solution.problem.number(quantity.value) for name, quantity in solution.values.items()}


def test_factors_and_the_first_cycles_of_a_portal():
    found = numbers(solved(PORTAL))
    assert (found["RF_BA"], found["nu_s1_AB"], found["Mr_1"]) == (-1 / 4, -3 / 4, 12 * 4 / 3)
    assert (found["SWAY1_AB"], found["ROT2_BA"], found["ROT2_CB"]) == (-12, 3, (12 - 3) / 4)
    assert (found["M_AB"], found["M_BA"]) == pytest.approx((-48 * 2 / 7, -48 * 3 / 14), rel=1e-3)


def test_a_pinned_column_is_half_as_long_again():
    found = numbers(solved(PORTAL | {"supports": {"A": "fixed", "D": "pin"}}))
    whole = 1 / 4 + 3 / 4 * (2 / 3) ** 2 * 3 / 16
    assert (found["C_s1_CD"], found["RF_CD"]) == pytest.approx((2 / 3, -3 / 14))
    assert found["nu_s1_CD"] == pytest.approx(-3 / 2 * 2 / 3 * 3 / 16 / whole)


def test_a_symmetrical_frame_is_not_swayed():
    found = numbers(solved(PORTAL | {"loads": [{"udl": 9, "member": "BC"}]}))
    assert "Mr_1" not in found
    assert found["M_BA"] == pytest.approx(9 * 16 / 18, rel=1e-3)


def test_unsupported_joints_within_a_span():
    beam = {"structure": "beam", "nodes": {"A": 0, "B": 2, "C": 4, "D": 6}, "supports": {"A": "fixed", "D": "fixed"}}
    found = numbers(solved(beam | {"loads": [{"point": 9, "node": "B"}, {"point": 9, "node": "C"}], "find": ["uy_B"]}))
    assert found["M_AB"] == pytest.approx(2 * 9 * 6 / 9, rel=1e-3)


def test_a_slow_iteration_goes_on_and_names_only_its_first_and_last_cycles():
    found = numbers(solved(SOFT_BEAM))
    cycles = [int(name[3:-2]) for name in found if re.fullmatch(r"SUM\d+_B", name)]
    assert found["M_BC"] == pytest.approx(12 * 4 / 2, rel=1e-3)
    assert len(cycles) < 12 and max(cycles) > 1000


def test_a_slip_carries_through_the_cycles_that_are_not_printed():
    solution, mine = solved(SOFT_BEAM), {}

    def lookup(quantity, x):
        return mine[quantity]

    for quantity in all_quantities(solution):
        own = quantity.formula.estimate(lookup, 0) if quantity.formula else quantity.value.number()
        mine[quantity] = own * (3 if quantity is solution.values["Mr_1"] else 1)
        if quantity is solution.values["M_BC"]:
            break
    assert own == pytest.approx(3 * 24, rel=2e-3)


def test_a_run_cut_short_is_no_failure():
    solution = solved(PORTAL | {"cycles": 2})
    assert solution.accuracy is None
    assert "ROT2_BA" in solution.values and "ROT3_BA" not in solution.values


def test_lettered_factors_are_taken_only_where_one_cycle_is_exact():
    nodes = {"A": [0, 0], "B": [0, "h"], "C": ["l", "h"]}
    letters = {"symbols": ["w", "h", "l"], "loads": [{"udl": "w", "member": "BC"}]}
    knee = PORTAL | letters | {"nodes": nodes, "members": ["AB", "BC"], "supports": {"A": "fixed", "C": "fixed"}}
    w, h, span = map(Value.letter, "whl")
    assert solved(knee).values["M_BA"].value == w * span**3 / (12 * (span + h))
    with pytest.raises(InputError, match="Slope-deflection"):
        solved(PORTAL | letters | {"nodes": nodes | {"D": ["l", 0]}})


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"nodes": PORTAL["nodes"] | {"D": [7, 0]}}, "CD is inclined"),
        ({"supports": {"A": "fixed", "D": {"spring": {"y": 500}}}}, "springs"),
        ({"supports": {"A": "fixed", "D": {"type": "roller", "angle": 30}}}, "inclined roller"),
    ],
)
def test_objections(change, reason):
    assert reason in objection(read_problem(PORTAL | change))


@pytest.mark.parametrize(("storeys", "bays"), [(1, 1), (2, 2), (5, 4)])
def test_no_two_numbers_of_the_scheme_touch(storeys, bays):
    solution = solved(random_frame(3, rectangular=True, storeys=storeys, bays=bays))
    figures = (block for step in solution.steps for block in step.blocks if isinstance(block, Figure))
    (scheme,) = (figure for figure in figures if isinstance(figure.panels[0].drawing, Scheme))
    for scene in scenes(scheme, solution.problem):
        texts = [shape for shape in scene.shapes if isinstance(shape, Text)]
        assert min(text.size for text in texts) > 6
        for a, b in combinations((text.box for text in texts), 2):
            assert a.right <= b.left or b.right <= a.left or a.top <= b.bottom or b.top <= a.bottom


@pytest.mark.parametrize("seed", range(24))
def test_random_structures_agree_with_the_independent_solution(seed):
    features = some_features(seed, without=RIGID_SUPPORTS)
    if seed % 3 == 0:
        problem = random_beam(seed, **features) | {"find": ["rz_A"]}
    else:
        size = {"storeys": 1 + seed % 2, "bays": 1 + seed % 4 // 2}
        problem = random_frame(seed, rectangular=True, sway=seed % 8 > 0, **size, **features) | {"find": ["ux_B"]}
    solution = solved(problem | {"modified": seed % 5 > 0, "convention": ("cw", "ccw")[seed % 7 < 3]})
    assert compare(solution.problem, numbers(solution), 1e-3).passed
