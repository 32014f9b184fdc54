"""Moments at the key points of a span: from the free moment, or from a cut that is drawn above its line."""

import pytest

from solutionbook.pipeline import solve_problem
from solutionbook.problem.read import read_problem
from solutionbook.render.layout.displays import fitted
from solutionbook.render.layout.sheet import Lines, Picture, pieces
from solutionbook.trace import Figure, Line, Stated, Text
from solutionbook.trace.drawings.free_body import FreeBodyDiagram
from solutionbook.trace.printing.printer import Printer

FIXED = {"structure": "beam", "nodes": {"A": 0, "B": 6}, "supports": {"A": "fixed", "B": "fixed"}}
OVERHANG = {
    "structure": "beam",
    "nodes": {"A": 0, "B": 3, "C": 6, "D": 8},
    "supports": {"A": "pin", "C": "roller"},
    "loads": [{"point": 40, "node": "B"}, {"udl": 10, "member": "CD"}],
    "find": ["uy_B"],
}


def solved(data, method):
    return solve_problem(read_problem(data), [method]).solutions[0]


def step_of(solution, title):
    return next(step for step in solution.steps if step.title == title)


def free_moments(solution):
    """The first of the two parts of each line `M = M⁰ + M_e`."""
    lines = [b for b in step_of(solution, "Shear force and bending moment").blocks if isinstance(b, Line) and b.general]
    return [solution.problem.number(next(line.quantity.formula.leaves()).value) for line in lines]


# By the statics of a simple span of 6 m: the reaction at A times x, less the moment of the load before x.
@pytest.mark.parametrize(
    ("load", "expected"),
    [
        ({"linear": [0, 18]}, [18 * 3 - 9 * 3 / 2 * 1]),
        ({"linear": [6, 18]}, [30 * 3 - 6 * 3 * 1.5 - 6 * 3 / 2 * 1]),
        ({"udl": 12, "from": 1, "to": 4}, [21 * 1, 21 * 4 - 36 * 1.5]),
        ({"linear": [0, 12], "from": 0, "to": 3}, [12 * 3 - 18 * 1]),
        ({"moment": 30, "at": 1, "direction": "cw"}, [-5 * 1, -5 * 1 + 30]),
        ({"moment": 30, "at": 5, "direction": "ccw"}, [5 * 5, 5 * 5 - 30]),
    ],
)
def test_every_common_load_has_a_free_moment(load, expected):
    solution = solved(FIXED | {"loads": [load | {"member": "AB"}]}, "column-analogy")
    assert free_moments(solution) == pytest.approx(expected)


def test_a_load_that_runs_past_a_point_load_is_parted_there():
    loads = [{"udl": 12, "member": "AB", "from": 0, "to": 4}, {"point": 9, "member": "AB", "at": 2}]
    solution = solved(FIXED | {"loads": loads}, "column-analogy")
    assert free_moments(solution) == pytest.approx([38 * 2 - 24 * 1, 19 * 2])  # the reactions are 38 and 19


@pytest.mark.parametrize("method", ["moment-area", "conjugate-beam"])
def test_an_area_method_draws_the_cut_for_each_moment(method):
    blocks = step_of(solved(OVERHANG, method), "Bending moments").blocks
    figure, *lines = (block for block in blocks if isinstance(block, Figure | Line))
    assert [panel.caption for panel in figure.panels] == ["Left of B", "Right of C"]
    assert [line.quantity.name for line in lines] == ["Mat_B", "Mat_C"]
    left, right = (panel.drawing for panel in figure.panels)
    assert isinstance(left, FreeBodyDiagram)
    assert (left.joints, right.joints) == (["A"], ["D"])
    assert left.whole.number(left.arrows[0].label.value) == pytest.approx((40 * 3 - 20 * 1) / 6)
    assert [body.whole.number(body.cut.arrows[0].direction.z) for body in (left, right)] == [1, -1]  # both sagging


def test_each_cut_of_a_row_stays_on_the_page_of_its_first_equation():
    solution = solved(OVERHANG | {"find": []}, "equilibrium")
    found = pieces(step_of(solution, "Shear force and bending moment").blocks, solution.problem)
    picture = next(piece for piece in found if isinstance(piece, Picture))
    lines = found[found.index(picture) + 1]
    assert picture.introduces
    assert isinstance(lines, Lines)
    caption = Printer(solution.problem).text(picture.figure.panels[-1].caption)
    assert not caption.startswith("AB")
    last = next(i for i, shown in enumerate(lines.displays) if shown.name == f"SF_{caption[:2]}")
    assert all(line.joins_next for line in fitted(lines.displays)[:last])


def test_a_brief_solution_states_the_reactions_that_the_redundant_leaves_alone():
    truss = {
        "structure": "truss",
        "nodes": {"A": [0, 0], "B": [4, 0], "C": [4, 3], "D": [0, 3]},
        "members": ["AB", "BC", "CD", "DA", "AC", "BD"],
        "supports": {"A": "pin", "B": "roller"},
        "loads": [{"point": 20, "node": "D", "direction": "right"}],
        "detail": "brief",
    }
    sentences = [b for b in step_of(solved(truss, "flexibility"), "Superposition").blocks if isinstance(b, Text)]
    stated = {part.quantity.name for text in sentences for part in text.parts if isinstance(part, Stated)}
    assert stated == {"Rx_A", "Ry_A", "Ry_B"}
