"""How the bodies of a released truss are drawn, and how the joints of a space truss are resolved."""

import pytest

from solutionbook.mechanics.actions import structure_of
from solutionbook.mechanics.statics import plan_statics
from solutionbook.methods.registry import work_out
from solutionbook.problem.read import read_problem
from solutionbook.resources import PROBLEMS
from solutionbook.trace import Figure
from solutionbook.trace.drawings.free_body import FreeBodyDiagram


@pytest.mark.parametrize("method", ["flexibility", "flexibility-matrix", "least-work"])
def test_a_redundant_bar_is_drawn_cut_in_the_whole_released_truss(method):
    solution = work_out(read_problem(PROBLEMS / "cross-braced-panel.yaml"), method)
    (bar,) = [name.where for name in solution.redundants]
    figures = [block for step in solution.steps for block in step.blocks if isinstance(block, Figure)]
    drawings = [panel.drawing for figure in figures for panel in figure.panels]
    whole = [drawing for drawing in drawings if isinstance(drawing, FreeBodyDiagram) and bar in drawing.members]
    assert whole
    assert all([cut.member for cut in drawing.released_bars] == [bar] for drawing in whole)


def test_a_joint_in_space_is_resolved_across_two_bars_and_needs_no_simultaneous_equations():
    structure = structure_of(read_problem(PROBLEMS / "wall-bracket-by-tension-coefficients.yaml"))
    assert max(len(move.unknowns) for move in plan_statics(structure, ())) > 1
    assert max(len(move.unknowns) for move in plan_statics(structure, (), may_shorten=lambda: True)) == 1


def test_a_tripod_is_solved_from_its_apex():
    solution = work_out(read_problem(PROBLEMS / "space-truss-tripod.yaml"), "equilibrium")
    assert [step.title for step in solution.steps[1:3]] == ["Bar forces", "Reactions"]
    assert "det" not in solution.values
    # At right angles to AD and BD, along (4, 4, 3): (16 + 8 + 12)/6 × N_CD = 9 × 4 − 60 × 3.
    assert solution.values["N_CD"].value == -24
