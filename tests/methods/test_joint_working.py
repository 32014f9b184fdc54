"""The pages of the methods that work by joints: free bodies, displacement triangles, and the three depths."""

import pytest

from solutionbook.figures.compose import scenes
from solutionbook.pipeline import solve_problem
from solutionbook.problem.read import read_problem
from solutionbook.problem.readers.options import at_detail
from solutionbook.render.formats.data import block_data
from solutionbook.resources import PROBLEMS
from solutionbook.trace import Figure, Line, Matrix, MatrixEquation
from solutionbook.trace.drawings.free_body import FreeBodyDiagram
from solutionbook.trace.drawings.triangle import DisplacementTriangle

METHODS = ("slope-deflection", "stiffness", "moment-distribution", "kani")
PORTAL = {
    "structure": "frame",
    "convention": "cw",
    "nodes": {"A": [0, 0], "B": [0, 4], "C": [6, 4], "D": [6, -2]},
    "members": ["AB", "BC", "CD"],
    "supports": {"A": "fixed", "D": "pin"},
    "loads": [{"udl": 6, "member": "AB", "direction": "right"}, {"point": 10, "node": "B", "direction": "right"}],
}
RAKING_LEG = PORTAL | {
    "nodes": {"A": [0, 0], "B": [3, 4], "C": [8, 4], "D": [8, 0]},
    "loads": [{"point": 40, "member": "BC", "at": 2}],
}


def solved(problem, method, detail="normal"):
    return solve_problem(read_problem(problem | {"detail": detail}), [method]).solutions[0]


def own_blocks(solution):
    return [block for step in solution.steps if not step.common for block in step.blocks]


def numbers(solution):
    return {name: solution.problem.number(quantity.value) for name, quantity in solution.values.items()}


def drawings(blocks, kind):
    panels = (panel for block in blocks if isinstance(block, Figure) for panel in block.panels)
    return [panel.drawing for panel in panels if isinstance(panel.drawing, kind)]


def texts(solution):
    return [str(block_data(block, solution.problem)) for block in own_blocks(solution)]


@pytest.mark.parametrize("method", METHODS)
def test_a_sway_equation_follows_the_free_bodies_of_a_column_and_of_the_beam(method):
    solution = solved(PORTAL, method)
    place = next(i for i, text in enumerate(texts(solution)) if "Beam BC, ΣF_x" in text)
    before = [drawing.members for drawing in drawings(own_blocks(solution)[:place], FreeBodyDiagram)]
    assert ["AB"] in before and before[-1] == ["BC"]


def test_a_joint_is_drawn_with_the_opposites_of_its_end_moments():
    joints = [d for d in drawings(own_blocks(solved(PORTAL, "slope-deflection")), FreeBodyDiagram) if not d.members]
    assert [joint.joints for joint in joints[:2]] == [["B"], ["C"]]
    assert all(arrow.couple and arrow.direction.z == 1 for arrow in joints[0].arrows)  # counterclockwise


def test_the_storey_shear_takes_in_a_loaded_column():
    solution = solved(PORTAL, "kani")
    found = numbers(solution)
    assert (found["Vheld_F_BA"], found["Q_1"]) == (-6 * 4 / 2, 6 * 4 / 2 + 10)  # wL/2 at each fixed end
    sums = [block for block in own_blocks(solution) if isinstance(block, Line) and block.quantity.name == "SUM2_B"]
    assert solution.values["SWAY1_AB"] in sums[0].quantity.formula.leaves()


@pytest.mark.parametrize("method", ["slope-deflection", "moment-distribution"])
def test_inclined_legs_have_a_displacement_triangle_and_a_moment_centre(method):
    solution = solved(RAKING_LEG, method)
    found, blocks = numbers(solution), own_blocks(solution)
    # The leg is a 3-4-5 triangle. Its line meets the upright 5 × 4/3 above C.
    assert [found[f"across_{name}_1"] for name in ("AB", "BC", "CD")] == [5 / 4, 3 / 4, 1]
    assert (found["arm_s1_B"], found["arm_s1_C"]) == pytest.approx((25 / 3, 20 / 3))
    assert drawings(blocks, DisplacementTriangle)[0].points == {(0, 0): "A, D", (1, -0.75): "B′", (1, 0): "C′"}
    centre = next(drawing.centres[0] for drawing in drawings(blocks, FreeBodyDiagram) if drawing.centres)
    assert centre.point.numbers(solution.problem.sample)[:2] == pytest.approx((8, 4 + 20 / 3))
    assert all(scenes(block, solution.problem) for block in blocks if isinstance(block, Figure))


def test_the_apex_of_a_gable_follows_from_both_rafters():
    nodes = {"A": [0, 0], "B": [0, 4], "C": [4, 7], "D": [10, 4], "E": [10, 0]}
    gable = PORTAL | {"nodes": nodes, "members": ["AB", "BC", "CD", "DE"], "supports": {"A": "fixed", "E": "pin"}}
    found = numbers(solved(gable, "slope-deflection"))
    # With B moved by one and D held: 4(u − 1) + 3v = 0 and −6u + 3v = 0.
    assert (found["u_s1_C"], found["v_s1_C"]) == pytest.approx((0.4, 0.8))


@pytest.mark.parametrize("method", [*METHODS, "two-cycle"])
def test_three_depths_name_the_same_quantities_and_grow(method):
    floor = PORTAL | {"floor": ["B", "C"], "loads": [{"udl": 9, "member": "BC", "case": "live"}]}
    depths = [solved(floor if method == "two-cycle" else PORTAL, method, each) for each in ("brief", "normal", "full")]
    brief, normal, full = (" ".join(texts(solution)) for solution in depths)
    assert depths[0].values.keys() == depths[1].values.keys() == depths[2].values.keys()
    assert all(step.blocks for solution in depths for step in solution.steps)
    assert len(brief) < 0.7 * len(normal) < 0.7 * len(full)
    for origin in ("Where the stiffness of a member comes from", "Where the formulas come from"):
        assert origin in full and origin not in normal


def test_in_full_the_matrix_of_all_the_joints_is_partitioned():
    problem = read_problem(PROBLEMS / "cross-braced-panel.yaml")
    solution = solve_problem(at_detail(problem, "full"), ["stiffness"]).solutions[0]
    items = (item for block in own_blocks(solution) if isinstance(block, MatrixEquation) for item in block.items)
    (whole,) = (item for item in items if isinstance(item, Matrix) and item.row_rules)
    factor = problem.number(whole.factor.value) if whole.factor else 1
    sizes = [[factor * problem.number(entry.value) for entry in row] for row in whole.rows]
    assert len(sizes) == 2 * len(problem.nodes) and whole.row_rules == (len(solution.unknowns),)
    assert sizes[0][0] == pytest.approx(problem.number(solution.values["S_1_1"].value))
    # Moving every joint by one in both directions strains no bar.
    assert [sum(row) for row in sizes] == pytest.approx([0] * len(sizes), abs=1e-9 * sizes[0][0])
