"""What a reader of the working relies on, beyond the right answer."""

import re
from pathlib import Path

import pytest

from solutionbook.algebra import ZERO, Value
from solutionbook.algebra.calculus import at
from solutionbook.methods.registry import work_out
from solutionbook.methods.report.question import question
from solutionbook.pipeline import solve_problem
from solutionbook.problem.read import read_problem
from solutionbook.render.formats import html
from solutionbook.trace import Equation, Figure, Line, Matrix, MatrixEquation, Table, Text
from solutionbook.trace.drawings.common import Diagram
from solutionbook.trace.printing.notation import plain
from solutionbook.trace.printing.printer import Printer, plain_runs
from solutionbook.verify.checks import checked

PROBLEMS = Path(__file__).parents[2] / "problems"


def solved(problem, method):
    return checked(
        work_out(read_problem(PROBLEMS / f"{problem}.yaml" if isinstance(problem, str) else problem), method)
    )


def blocks_of(solution, title, kind):
    return [b for step in solution.steps if step.title.startswith(title) for b in step.blocks if isinstance(b, kind)]


def spans(count):
    nodes = {f"N{i}": 5 * i for i in range(count + 1)}
    supports = dict.fromkeys(nodes, "roller") | {"N0": "fixed"}
    return {"structure": "beam", "nodes": nodes, "supports": supports, "loads": [{"udl": 10, "member": "all"}]}


@pytest.mark.parametrize("problem", ["portal-unequal-legs", "floor-grid-point-load", "three-spans"])
def test_the_rows_of_b_need_no_shears(problem):
    solution = solved(problem, "flexibility-matrix")
    found = [equation.left.base for equation in blocks_of(solution, "Force transformation", Equation)]
    assert "Q" in found
    assert not any(base.startswith(("V", "N")) for base in found)


def test_entries_of_one_size_print_alike():
    solution = solved("floor-grid-point-load", "flexibility-matrix")
    printer = Printer(solution.problem)
    equations = blocks_of(solution, "Flexibility matrices", MatrixEquation)
    (product,) = (each for each in equations if printer.text(each.items[0]).replace(" ", "") == "FB")
    (matrix,) = (item for item in product.items if isinstance(item, Matrix))
    printed = {}
    for entry in (entry for row in matrix.rows for entry in row if entry.value):
        printed.setdefault(abs(entry.value.number()), set()).add(Printer(solution.problem).text(entry).lstrip("−"))
    assert len(printed) > 3
    assert all(len(forms) == 1 for forms in printed.values())


def test_elimination_clears_one_more_unknown_in_each_equation():
    solution = solved(spans(7), "slope-deflection")
    reduced = blocks_of(solution, "Solving", Equation)
    assert [equation.label for equation in reduced] == [f"{i}′" for i in range(2, 7)]
    firsts = [re.search(r"N\d", plain(Printer(solution.problem).display(each).math))[0] for each in reduced]
    assert firsts == [f"N{i}" for i in range(2, 7)]


def test_equal_spans_share_their_fixed_end_working():
    solution = solved(spans(3), "moment-distribution")
    assert len(blocks_of(solution, "Fixed-end", Line)) == 2
    said = [plain_runs(Printer(solution.problem).inline(text.parts)) for text in blocks_of(solution, "Fixed-end", Text)]
    assert sum("the same numbers as N0-N1" in sentence for sentence in said) == 2


def test_many_equal_joints_share_their_rows_of_factors():
    (table,) = blocks_of(solved(spans(20), "kani"), "Stiffnesses", Table)
    assert [row[0] for row in table.rows if row[0]] == ["N1", "N19"]


def test_superposition_says_where_each_ordinate_is_read_and_does_not_repeat_a_joint():
    """On legs 4 m high, a knee's moment is 4 times the thrust. The beam's end moments only balance those."""
    solution = solved("two-hinged-portal", "flexibility")
    lines = [line for line in blocks_of(solution, "Superposition", Line) if line.lead]
    assert [line.quantity.name for line in lines] == ["M_BA", "M_CB"]
    assert all(" at x = " in Printer(solution.problem).text(line.lead) for line in lines)
    thrust = abs(solution.values["X_1"].value.number())
    assert [abs(line.quantity.value.number()) for line in lines] == pytest.approx([4 * thrust] * 2)


def test_a_diagram_quotes_a_position_from_the_line_that_found_it():
    solution = solved("two-hinged-portal", "flexibility")
    drawings = [panel.drawing for figure in blocks_of(solution, "Shear force", Figure) for panel in figure.panels]
    marks = [mark for drawing in drawings if isinstance(drawing, Diagram) for mark in drawing.marks]
    assert solution.values["xM0_BC"] in [mark.worked for mark in marks]


def test_a_settlement_is_a_gap_whose_sign_is_explained():
    beam = {"structure": "beam", "nodes": {"A": 0, "B": 4}, "supports": {"A": "fixed", "B": "fixed"}}
    solution = solved(beam | {"section": {"EI": 8000}, "loads": [{"settlement": 0.01, "node": "B"}]}, "column-analogy")
    printer = Printer(solution.problem)
    words = " ".join(plain_runs(printer.inline(text.parts)) for text in blocks_of(solution, "Load on the", Text))
    assert "of support A, less that of support B" in words
    assert "is taken from" in words
    assert solution.values["Mz_A"].value == 30  # 6EIΔ/L²


def test_a_suspended_span_is_lifted_off_before_the_reactions_are_found():
    beam = {
        "structure": "beam",
        "nodes": {"A": 0, "B": 8, "C": 10, "D": 16, "E": 18, "F": 26},
        "supports": {"A": "pin", "B": "roller", "E": "roller", "F": "roller"},
        "hinges": ["C", "D"],
        "loads": [{"udl": 12, "member": "all"}],
    }
    solution = solved(beam, "equilibrium")
    leads = {Printer(solution.problem).text(line.lead).split(",")[0] for line in blocks_of(solution, "Reactions", Line)}
    assert {lead for lead in leads if not lead.startswith("Joint")} == {"CD", "Part ABC", "Part DEF"}
    assert solution.values["Ry_B"].value * 8 == 12 * 10 * 5 + 36 * 10


@pytest.mark.parametrize("method", ["flexibility", "flexibility-matrix"])
def test_a_large_flexibility_matrix_is_listed_whole(method):
    solution = solved("substitute-frame", method)
    table = blocks_of(solution, "Flexibility", Table)[-1]
    places = [(i, j) for i in range(1, 22) for j in range(i, 22)]
    held = [f"{i}, {j}" for i, j in places if (entry := solution.values.get(f"f_{i}_{j}")) and entry.value]
    assert [place for place, _ in table.rows] == held
    assert table.rows[0][1].value * 3 == 8**3  # the tip of a cantilever 8 m tall


@pytest.mark.parametrize("problem", ["substitute-frame", "two-spans"])
def test_a_function_has_no_digit_that_its_line_does_not_give(problem):
    solution = solved(problem, "flexibility")
    printer, compared = Printer(solution.problem), 0
    for line in blocks_of(solution, "Shear force", Line):
        *_, worked, result = ["", *plain(printer.display(line).math).split(" = ")]
        for number in re.findall(r"\d+\.\d+", result) if "x" in result and "x" in worked else ():
            for earlier in re.findall(r"\d+\.\d+", worked):
                if abs(float(earlier) / float(number) - 1) < 1e-3:
                    compared += 1
                    assert len(earlier) >= len(number), (worked, result)
    assert compared


def test_the_question_gives_a_cosine_with_every_digit_that_the_working_quotes():
    gable = {
        "structure": "frame",
        "nodes": {"A": [0, 0], "B": [0, 5], "C": [6, 7.5], "D": [12, 5], "E": [12, 0]},
        "members": ["AB", "BC", "CD", "DE"],
        "supports": {"A": "fixed", "E": "fixed"},
        "loads": [{"udl": 8, "member": ["BC", "CD"], "per": "projection"}],
        "find": ["uy_C"],
    }
    question, working = html.problem_html(solve_problem(read_problem(gable), ["flexibility"])).split(
        "Degree of static", 1
    )
    first, *later = (max(re.findall(r"0\.923\d*", text), key=len) for text in (question, working))
    assert len(first) > len("0.9231")
    assert later == [first]


def lettered_portal(**more):
    return {
        "structure": "frame",
        "symbols": ["w", "L", "h", "I1", "I2"],
        "nodes": {"A": [0, 0], "B": [0, "h"], "C": ["L", "h"], "D": ["L", 0]},
        "members": {"AB": {"I": "I1"}, "BC": {"I": "I2"}, "CD": {"I": "I1"}},
        "supports": {"A": "pin", "D": "pin"},
        "loads": [{"udl": "w", "member": "BC"}],
        **more,
    }


def test_a_second_moment_with_a_subscript_follows_the_modulus():
    problem = read_problem(lettered_portal())
    assert Printer(problem).text(problem.members["AB"].EI).startswith("EI")


def test_a_multiple_in_letters_is_cancelled_before_it_is_printed():
    solution = solved("knee-frame-in-letters", "flexibility")
    leads = [Printer(solution.problem).text(each.lead) for each in blocks_of(solution, "Compatibility", Equation)]
    assert "(2) − (1) × (3h/2l):" in leads  # (hl²/2)/(l³/3)


def test_the_table_of_sections_gives_bare_numbers_their_units():
    members = {"AB": {"E": 2e8, "I": 0.0002}, "BC": {"EI": "rigid"}, "CD": {"E": 2e8, "I": "3000 cm^4"}}
    problem = read_problem(lettered_portal(members=members, symbols=["w", "L", "h"]))
    (table,) = [block for block in question(problem) if isinstance(block, Table)]
    assert [row[2] for row in table.rows] == ["0.0002 m⁴", "", "3000 cm⁴"]
    assert table.rows[0][1].endswith(" kN/m²") and table.rows[1][3] == "rigid"


def test_a_case_that_bends_a_space_frame_only_in_plan_has_its_diagram():
    """A level cantilever 3 m long, with a unit force sideways at its tip: 1 × 3 at the root."""
    problem = {
        "structure": "space-frame",
        "nodes": {"A": [0, 0, 0], "B": [3, 0, 0]},
        "members": ["AB"],
        "section": {"EI": 1000, "GJ": 800},
        "supports": {"A": "fixed"},
        "loads": [{"point": 10, "node": "B", "direction": "+y"}],
        "find": ["uy_B"],
    }
    figures = blocks_of(solved(problem, "unit-load"), "", Figure)
    real, unit = [p.drawing for figure in figures for p in figure.panels if getattr(p.drawing, "axis", None) == 1]
    assert at(real.stretches["AB"][0].function, ZERO) == Value(30)
    assert at(unit.stretches["AB"][0].function, ZERO) == Value(3)
