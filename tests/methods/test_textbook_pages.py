"""Textbook questions, and what their pages must say. Each expected formula is the standard closed form."""

import pytest

import solutionbook
from solutionbook.pipeline import solve_problem
from solutionbook.problem.read import read_problem
from solutionbook.trace import Stated, Text
from solutionbook.trace.drawings.influence import EnvelopeDrawing
from solutionbook.trace.printing.printer import Printer

WARREN = {
    "structure": "truss",
    "symbols": ["P", "a", "h"],
    "nodes": {"A": [0, 0], "B": ["2a", 0], "C": ["4a", 0], "D": ["a", "h"], "E": ["3a", "h"]},
    "members": ["AB", "BC", "AD", "DB", "BE", "EC", "DE"],
    "supports": {"A": "pin", "C": "roller"},
    "loads": [{"point": "P", "node": "B"}],
    "find": ["N_DE", "N_DB"],
}


def arch(span, rise, **more):
    nodes = {"A": [0, 0], "C": [f"{span}/2", rise], "B": [span, 0]}
    return {"structure": "arch", "nodes": nodes, "shape": "parabola", "supports": {"A": "pin", "B": "pin"}} | more


def only_solution(problem):
    (solution,) = solve_problem(read_problem(problem)).solutions
    return solution


def answer(problem, name):
    solution = only_solution(problem)
    return Printer(solution.problem).text(Stated(solution.values[name], answer=True))


def question(problem):
    report = solve_problem(read_problem(problem))
    return " ".join(Printer(report.problem).text(block.parts) for block in report.question if isinstance(block, Text))


def working(problem):
    return "\n".join(step.text for step in solutionbook.solve(problem).steps)


def test_a_truss_that_is_solved_by_cuts_is_headed_so():
    assert only_solution(WARREN).title == "Method of sections"
    assert only_solution(WARREN | {"shortcuts": False}).title == "Unit-load method"


def test_a_cosine_in_letters_has_its_root_below_the_line():
    assert "h/√(a² + h²)" in working(WARREN)


def test_tension_coefficients_are_asked_for():
    assert "the tension coefficient of each bar" in question(WARREN | {"method": "tension-coefficients"})


def test_the_distance_beyond_a_lettered_load_stays_a_factor():
    problem = {
        "structure": "beam",
        "symbols": ["P", "L", "a"],
        "nodes": {"A": 0, "B": "L"},
        "supports": {"A": "pin", "B": "roller"},
        "loads": [{"point": "P", "at": "a"}],
        "find": ["uy(a)", "rz_A"],
        "method": "double-integration",
    }
    assert "−Pa²(L − a)²" in answer(problem, "uy(a)")  # Pa²b²/3LEI
    assert "−Pa(L − a)(2L − a)" in answer(problem, "rz_A")  # Pab(L + b)/6LEI


def test_a_result_with_pi_has_its_sense():
    loads = [{"point": "W", "node": "C"}]
    semicircle = arch("2*R", "R", shape="circle", symbols=["W", "R"], loads=loads, find=["uy_C"])
    deflection = answer(semicircle, "uy_C")
    assert "WR³(3π² − 8π − 4)" in deflection and deflection.endswith("↓")


def test_an_arch_names_numbered_nodes_as_joints():
    nodes, supports = {"1": [0, 0], "2": [40, 16], "3": [100, -20]}, {"1": "pin", "3": "pin"}
    problem = arch(100, 16, nodes=nodes, supports=supports, hinges=["2"], loads=[{"udl": 2}])
    assert "hinged at joints 1, 2 and 3" in question(problem)
    assert "the chord 1–3" in working(problem)


def test_the_envelope_of_an_arch_has_its_peaks_labelled():
    solution = only_solution(arch(40, 8, hinges=["C"], moving={"axles": [100]}, find=["Mmax"]))
    panels = [panel for step in solution.steps for block in step.blocks for panel in getattr(block, "panels", ())]
    (envelope,) = [panel.drawing for panel in panels if isinstance(panel.drawing, EnvelopeDrawing)]
    # WL/6√3 at L(3 − √3)/6, and −WL/16 at the quarter point.
    expected = [40 * (3 - 3**0.5) / 6, 4000 / (6 * 3**0.5), 10, -250]
    assert [size for each in envelope.ordinates for size in (each.x, each.height)] == pytest.approx(expected, 1e-5)
