"""The steps that end every solution: what they draw, in which order, and how much each depth says."""

import re
from pathlib import Path

import pytest

from solutionbook.figures.compose import scenes
from solutionbook.methods.report.question import question
from solutionbook.pipeline import solve_problem
from solutionbook.problem.read import read_problem
from solutionbook.render.formats.data import block_data
from solutionbook.trace import Figure, Letter, Line, Quantity
from solutionbook.trace.drawings.common import Diagram
from solutionbook.trace.drawings.free_body import FreeBodyDiagram

PROBLEMS = Path(__file__).parents[2] / "problems"

TWO_SPANS = {
    "structure": "beam",
    "nodes": {"A": 0, "B": 4, "C": 7},
    "supports": {"A": "fixed", "B": "roller", "C": "roller"},
    "loads": [{"udl": 60, "member": "AB"}, {"point": 100, "member": "BC", "at": 1.5}],
}
SIMPLE = {
    "structure": "beam",
    "nodes": {"A": 0, "B": 6},
    "supports": {"A": "pin", "B": "roller"},
    "loads": [{"point": 12, "member": "AB", "at": 2}],
}
GABLE = {
    "structure": "frame",
    "nodes": {"A": [0, 0], "B": [0, 5], "C": [6, 8], "D": [12, 5], "E": [12, 0]},
    "members": ["AB", "BC", "CD", "DE"],
    "hinges": ["C"],
    "supports": {"A": "pin", "E": "pin"},
    "loads": [
        {"udl": 10, "member": ["BC", "CD"], "per": "projection"},
        {"linear": [4, 1], "member": "AB", "direction": "right"},
    ],
}
# Two triangles joined by three links, so that every joint has three bars.
COMPOUND = {
    "structure": "truss",
    "nodes": {"A": [0, 0], "B": [12, 0], "C": [6, 9], "D": [4, 2], "E": [8, 2], "F": [7, 5]},
    "members": ["AB", "BC", "CA", "DE", "EF", "FD", "AD", "BE", "CF"],
    "supports": {"A": "pin", "B": "roller"},
    "loads": [{"point": 20, "node": "D"}],
}


def solved(data, method, **options):
    return solve_problem(read_problem(data | options), [method]).solutions[0]


def blocks_of(solution):
    return [block for step in solution.steps for block in step.blocks]


def text_of(blocks, problem):
    return "\n".join(block_data(block, problem).get("text", "") for block in blocks)


def page_of(solution):
    return text_of(blocks_of(solution), solution.problem)


def drawings_of(blocks, kind):
    panels = [panel for block in blocks if isinstance(block, Figure) for panel in block.panels]
    return [panel.drawing for panel in panels if isinstance(panel.drawing, kind)]


@pytest.mark.parametrize(
    "data, method", [(TWO_SPANS, "slope-deflection"), (GABLE, "equilibrium"), (COMPOUND, "equilibrium")]
)
def test_each_unknown_is_drawn_before_the_equation_that_finds_it(data, method):
    solution = solved(data, method)
    blocks = blocks_of(solution)
    solving = [i for i, block in enumerate(blocks) if isinstance(block, Line) and block.solves and block.quantity.name]
    forces = [i for i in solving if re.match(r"[RMVN][xyz]?_", blocks[i].quantity.name)]
    assert forces
    for index in forces:
        unknowns = [a.label for body in drawings_of(blocks[:index], FreeBodyDiagram) for a in body.arrows]
        assert blocks[index].quantity.symbol in [label for label in unknowns if isinstance(label, Letter)]


def test_the_arrows_drawn_on_a_joint_balance():
    """With each unknown given its final value. A wrong arrow on the page would leave a force over."""
    solution = solved(COMPOUND, "equilibrium")
    problem, by_symbol = solution.problem, {quantity.symbol: quantity for quantity in solution.values.values()}
    bodies = drawings_of(blocks_of(solution), FreeBodyDiagram)
    assert len(bodies) > 4
    for body in bodies:
        sizes = [a.label if isinstance(a.label, Quantity) else by_symbol[a.label] for a in body.arrows]
        forces = [arrow.direction * size.value for arrow, size in zip(body.arrows, sizes, strict=True)]
        forces += [load.direction * load.size for load in problem.loads if load.node in body.joints]
        for axis in (0, 1):
            assert sum(force.numbers({})[axis] for force in forces) == pytest.approx(0, abs=1e-9)


def test_each_moment_function_of_a_determinate_frame_has_its_cut():
    solution = solved(GABLE, "equilibrium")
    cuts = [body.cut.member for body in drawings_of(blocks_of(solution), FreeBodyDiagram) if body.cut]
    assert cuts == ["AB", "BC", "CD", "DE"]
    for figure in (block for block in blocks_of(solution) if isinstance(block, Figure)):
        assert all(scene.width <= 470 for scene in scenes(figure, solution.problem))


def test_an_overhang_is_cut_from_its_free_end():
    beam = SIMPLE | {"nodes": {"A": 0, "B": 6, "C": 8}, "loads": [{"udl": 10, "member": ["AB", "BC"]}]}
    solution = solved(beam, "equilibrium")
    assert [body.cut.kept for body in drawings_of(blocks_of(solution), FreeBodyDiagram) if body.cut] == ["A", "C"]
    assert "M = −10(2 − x)²/2" in page_of(solution)  # −wu²/2, with u from the tip


def test_a_span_is_worked_as_a_simple_span_and_its_end_moments():
    page = page_of(solved(TWO_SPANS, "slope-deflection"))
    assert re.search(r"V_AB = .* = 60 × 4/2 \+ .* = 120 \+ 4\.45", page)  # wL/2, and (85.94 − 68.13)/4
    assert re.search(r"60 × 4²/8 .* = 120 − 77\.0", page)  # wL²/8, less the mean of the end moments
    assert re.search(r"100 × 3/4 .* = 75 − 34\.06", page)  # PL/4, less half the moment at B


def test_a_compound_truss_takes_one_section_and_no_simultaneous_equations():
    page = page_of(solved(COMPOUND, "equilibrium"))
    assert page.count("Cut through") == 1
    assert not re.search("Cramer|spreadsheet|limination", page)
    assert "Cut through" not in page_of(solved(COMPOUND, "equilibrium", shortcuts=False))


def test_a_rafter_joint_is_resolved_across_the_rafter():
    solution = solve_problem(read_problem(PROBLEMS / "roof-truss-by-joints.yaml"), ["equilibrium"]).solutions[0]
    assert "at right angles to FG" in page_of(solution)
    assert "Cramer" not in page_of(solution)


@pytest.mark.parametrize("method", ["conjugate-beam", "moment-area", "standard-cases", "unit-load"])
def test_a_deflection_question_gets_no_forces_or_diagrams(method):
    beam = {"structure": "beam", "nodes": {"A": 0, "B": 4}, "supports": {"A": "fixed"}, "find": ["uy_B"]}
    solution = solved(beam, method, loads=[{"udl": 10, "member": "AB"}])
    closing = [step for step in solution.steps if step.title in ("End forces", "Shear force and bending moment")]
    assert not closing
    assert not [drawing for drawing in drawings_of(blocks_of(solution), Diagram) if drawing.kind == "shear"]
    assert [solution.values[name].value for name in ("V_AB", "M_AB")] == [40, 80]  # wL and wL²/2
    assert "Draw" not in text_of(question(solution.problem, [method]), solution.problem)


def test_the_check_takes_moments_about_a_point_that_gave_no_reaction():
    report = solve_problem(read_problem(SIMPLE), ["equilibrium"])
    checks = text_of([block for check in report.solutions[0].checks for block in check.blocks], report.problem)
    assert "O is the middle of AB" in checks
    assert "ΣM_O = −8 × 3 + 4 × 3 + 12 × 1 = 0" in checks  # the reactions are Pb/L and Pa/L


@pytest.mark.parametrize(
    "data, method",
    [(TWO_SPANS, "slope-deflection"), (GABLE, "equilibrium"), (COMPOUND, "equilibrium"), (GABLE, "indeterminacy")],
)
def test_each_depth_says_more_and_names_the_same_values(data, method):
    brief, normal, full = (solved(data, method, detail=detail) for detail in ("brief", "normal", "full"))
    assert len(page_of(brief)) < len(page_of(normal)) < len(page_of(full))
    assert set(brief.values) == set(normal.values) == set(full.values)
    assert all(step.blocks for step in brief.steps[-2:])


def test_the_count_by_closed_loops_agrees():
    portal = GABLE | {"supports": {"A": "fixed", "E": "pin"}}
    page = page_of(solved(portal, "indeterminacy", detail="full"))
    assert "3 × 1 − 1 − 1 = 1" in page  # one loop, less the pin at E and the hinge at C
