"""How examination problems read: cables, building frames, collapse and influence lines. Values are closed forms."""

import math

import pytest

import solutionbook
from solutionbook.algebra import ONE
from solutionbook.pipeline import solve_problem
from solutionbook.problem.dimension import FORCE
from solutionbook.problem.read import read_problem
from solutionbook.trace.printing.printer import Printer
from solutionbook.trace.printing.units import unit_of

CABLE = {"structure": "cable", "nodes": {1: [0, 20], 2: [100, 45]}, "lowest": 0, "loads": [{"udl": 0.6}]}
PORTAL = {
    "structure": "frame",
    "method": "portal",
    "nodes": {"A": [0, 0], "B": [0, 4], "C": [6, 4], "D": [6, 0]},
    "members": ["AB", "BC", "CD"],
    "supports": {"A": "fixed", "D": "fixed"},
    "loads": [{"point": 12, "node": "B", "direction": "right"}],
}
PROPPED = {
    "structure": "beam",
    "method": "plastic-collapse",
    "symbols": ["Mp"],
    "nodes": {1: 0, 2: 6},
    "section": {"Mp": "Mp"},
    "supports": {1: "fixed", 2: "roller"},
    "loads": [{"udl": 15}],
}


def page(problem):
    return " ".join(step.text for step in solutionbook.solve(problem).steps)


def question(problem):
    report = solve_problem(read_problem(problem))
    return Printer(report.problem).text(report.question[0].parts)


def test_a_cables_numbered_supports_are_called_joints():
    assert "from joint 1 to joint 2" in question(CABLE)


def test_a_single_bay_has_no_inner_or_outer_column():
    text = page(PORTAL)
    assert "Each column" in text
    assert "inner" not in text


def test_a_section_that_is_asked_of_the_portal_method_is_worked_and_not_disowned():
    problem = PORTAL | {"find": ["M(BC at 1)"]}
    # The beam's moment runs from Ph/4 = 12 at B to zero at midspan.
    assert solutionbook.solve(problem).values["M(BC at 1)"].value == pytest.approx(8)
    assert "no section is worked" not in page(problem)


def test_the_plastic_moment_needed_may_be_asked_for_and_is_a_decimal():
    problem = PROPPED | {"find": ["Mp_needed", "load_factor"]}
    needed = 15 * 6**2 / (6 + 4 * math.sqrt(2))
    assert solutionbook.solve(problem).values["Mp_needed"].value == pytest.approx(needed)
    text = page(problem)
    assert f"{needed:.2f} kN·m" in text
    assert "√" not in text
    assert "over member 1–2" in question(problem)


def test_an_overhang_has_one_mechanism_with_its_hinge_at_the_root():
    beam = {"nodes": {"A": 0, "B": 4, "C": 7}, "supports": {"A": "pin", "B": "roller"}}
    solution = solutionbook.solve(PROPPED | beam)
    assert solution.values["Mp_needed"].value == pytest.approx(15 * 3**2 / 2)
    assert solution.values["hinges_possible"].value == 2
    assert "(cantilever BC). The hinge is at B." in page(PROPPED | beam)


def test_a_cantilever_with_a_lifted_tip_may_still_hinge_within_its_length():
    # From the tip, M = 45x − 15x²/2 peaks at x = 3 with 67.5, and is zero at the wall.
    loads = [{"udl": 15}, {"point": 45, "node": 2, "direction": "up"}]
    values = solutionbook.solve(PROPPED | {"supports": {1: "fixed"}, "loads": loads}).values
    assert values["Mp_needed"].value == pytest.approx(67.5)


@pytest.mark.parametrize(("span", "unit"), [("L", ""), (8, "kN")])
def test_the_unit_load_has_a_unit_only_where_the_question_has_numbers(span, unit):
    beam = {"structure": "beam", "nodes": {"A": 0, "B": span}, "supports": {"A": "pin", "B": "roller"}}
    problem = read_problem(beam | {"symbols": ["L"], "influence": ["Ry_A"]})
    assert unit_of(problem, ONE, FORCE) == unit
