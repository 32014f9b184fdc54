"""The numbers of a page as a student meets them. `calculator` reworks the printed text, and shares no code with it."""

import re
from collections import Counter
from fractions import Fraction
from functools import cache
from math import floor

import pytest
from calculator import NUMBER, claims, number

from solutionbook.pipeline import solve_problem
from solutionbook.problem.read import read_problem
from solutionbook.render.formats.data import block_data
from solutionbook.resources import PROBLEMS
from solutionbook.trace import Figure, Line, Stated, Table
from solutionbook.trace.printing.notation import plain
from solutionbook.trace.printing.printer import Printer
from solutionbook.trace.tree import Spelling
from solutionbook.trace.worksheet import EXACT
from solutionbook.verify.audit import audit

GABLE = {
    "structure": "frame",
    "nodes": {"A": [0, 0], "B": [0, 4], "C": [5, 6], "D": [10, 4], "E": [10, 0]},
    "members": ["AB", "BC", "CD", "DE"],
    "supports": {"A": "pin", "E": "pin"},
    "loads": [{"udl": 12, "member": "BC"}],
    "method": "flexibility",
}
CANTILEVER = {
    "structure": "beam",
    "nodes": {"A": 0, "B": 3},
    "members": ["AB"],
    "supports": {"A": "fixed"},
    "loads": [{"point": 10, "node": "B"}],
    "find": ["uy_B"],
    "method": "unit-load",
}


@cache
def examples():
    problems = (read_problem(path) for path in sorted(PROBLEMS.glob("*.yaml")))
    return [solve_problem(problem).solutions[0] for problem in problems if not problem.symbols]


def blocks_of(solution):
    return [block for each in (*solution.steps, *solution.checks) for block in each.blocks]


def lines_of(solution):
    printer = Printer(solution.problem)
    return [plain(printer.display(block).math) for block in blocks_of(solution) if isinstance(block, Line)]


def text_of(mapping):
    """The question, the working and the answers."""
    report = solve_problem(read_problem(mapping))
    (solution,), problem = report.solutions, report.problem
    parts = [str(block_data(block, problem)) for block in (*report.question, *blocks_of(solution))]
    return "\n".join([*parts, *(Printer(problem).text(Stated(each, answer=True)) + ";" for each in solution.answers)])


def test_a_calculator_reproduces_every_line_that_is_not_marked_as_approximate():
    found = [(line, *claim) for solution in examples() for line in lines_of(solution) for claim in claims(line)]
    assert len(found) > 800
    assert [line for line, sign, exact in found if sign == "=" and not exact] == []
    signs = Counter(sign for line, sign, _ in found if not line.endswith(" 0"))
    assert signs["≈"] < 0.05 * signs.total()


def test_halves_in_a_table_that_closes_round_away_from_zero():
    text = text_of(
        {
            "structure": "beam",
            "nodes": {"A": 0, "B": 4, "C": 7},
            "supports": {"A": "fixed", "B": "roller", "C": "roller"},
            "loads": [{"udl": 60, "member": "AB"}, {"point": 100, "member": "BC", "at": 1.5}],
            "method": "moment-distribution",
        }
    )
    # One balance gives M_BA = 80 − 23.75/2 = 68.125. Statics then gives R_B = 188.255 and a peak of 43.132.
    assert all(figures in text for figures in ("M_BA = 68.13 kN", "R_B = 188.3 kN", "43.13 kN"))
    assert not re.search(r"68\.12\b|188\.2\b", text)


def test_an_exact_answer_is_its_true_value_correctly_rounded():
    count = 0
    for solution in (each for each in examples() if each.accuracy == EXACT):
        for answer in (each for each in solution.answers if each.value.fraction):
            text = plain(Printer(solution.problem).results(answer)[0])
            shown, unit = number(re.search(NUMBER, text)[0])
            assert shown == floor(abs(answer.value.fraction) / unit + Fraction(1, 2)) * unit, (solution.method, text)
            count += 1
    assert count > 100


def test_every_spelling_is_within_a_unit_of_the_truth():
    results = (block.quantity for each in examples() for block in blocks_of(each) if isinstance(block, Line))
    spellings = [spelling for result in results for spelling in result.spelt]
    assert len(spellings) > 500
    assert [each for each in spellings if abs(each.digits - each.size / 10.0**each.place) >= 1] == []


def test_the_calculator_sees_a_line_that_is_off_in_its_last_place():
    assert list(claims("R = 2 × 18.00 = 35.99 kN")) == [("=", False)]
    assert list(claims("3R − 10 × 2 = 0 ⇒ R = 6.667 kN")) == [("=", True)]
    assert list(claims("M = 3(2 + 0.333x) = 6 + 0.998x")) == [("=", False)]


def test_figures_do_not_balloon():
    numbers = [number for solution in examples() for number in re.findall(r"\d+\.\d+", " ".join(lines_of(solution)))]
    lengths = Counter(len(number.replace(".", "").lstrip("0")) for number in numbers)
    assert sum(count for length, count in lengths.items() if length > 6) < 0.01 * len(numbers)
    assert sum(count for length, count in lengths.items() if length > 5) < 0.2 * len(numbers)


def test_a_column_has_one_number_of_decimals():
    counts = []
    for solution in examples():
        for table in (block for block in blocks_of(solution) if isinstance(block, Table) and not block.formulas):
            if solution.method in ("moment-distribution", "kani", "two-cycle"):
                continue  # their tables go by rows, with factors above moments
            for cells in zip(*block_data(table, solution.problem)["rows"], strict=False):
                numbers = [cell for cell in cells if re.fullmatch(r"−?\d+(\.\d+)?", cell) and cell != "0"]
                if len(numbers) > 1:
                    counts.append(len({len(number.partition(".")[2]) for number in numbers}))
    assert len(counts) > 30
    assert counts.count(1) > 0.95 * len(counts)  # a very small entry may keep more


def test_a_length_has_one_spelling_in_the_text_the_tables_and_the_figures():
    (spelling,) = set(re.findall(r"5\.38\d*", text_of(GABLE)))  # √29
    solution = solve_problem(read_problem(GABLE)).solutions[0]
    panel = next(block for block in blocks_of(solution) if isinstance(block, Figure)).panels[0]
    assert Printer(solution.problem, panel.spellings).text(solution.problem.members["BC"].length) == spelling


def test_the_audit_refuses_a_result_that_is_misspelt():
    solution = solve_problem(read_problem(GABLE)).solutions[0]
    assert audit(solution).passed
    lines = (block.quantity for block in blocks_of(solution) if isinstance(block, Line))
    result = next(q for q in lines if q.name == "X_1")
    ((size, digits, place),) = result.spelt
    result.spelt, result.approximate = (Spelling(size, digits + 5, place),), False
    assert "does not follow from its printed numbers" in audit(solution).fault


def test_a_deflection_is_converted_and_given_as_a_size_and_a_sense():
    # PL³/3EI = 10 × 27/(3 × 9000) = 0.01 m
    text = text_of(CANTILEVER | {"section": {"EI": 9000}})
    assert "−0.01 m = −0.01 × 1000 mm = −10 mm, or 10 mm ↓" in text
    assert "= 0.01 m = 10 mm\u00a0↓;" in text


def test_a_result_over_a_rigidity_has_its_unit():
    assert "= 90 kN·m³/EI\u00a0↓;" in text_of(CANTILEVER)  # PL³/3


@pytest.mark.parametrize("method", ["moment-distribution", "slope-deflection", "stiffness"])
def test_letters_take_no_units_and_are_not_redefined(method):
    text = text_of(
        {
            "structure": "frame",
            "symbols": ["P", "L", "w"],
            "nodes": {"A": [0, 0], "B": [0, "L"], "C": ["2L", "L"], "D": ["2L", 0]},
            "members": ["AB", "BC", "CD"],
            "supports": {"A": "pin", "D": "pin"},
            "loads": [{"udl": "2w", "member": "BC"}, {"point": "P", "node": "B", "direction": "right"}],
            "method": method,
        }
    )
    assert not re.search(r"kN|\bL = 2L|\bw = 2w|\b3/4L", text)
    assert "ℓ = 2L" in text


def test_numbered_nodes_read_as_joints_and_bars():
    text = text_of(
        {
            "structure": "truss",
            "nodes": {"1": [0, 0], "2": [-4, 3], "3": [0, 3], "4": [4, 3]},
            "members": ["1-2", "1-3", "1-4"],
            "section": {"EA": 20000},
            "supports": {"2": "pin", "3": "pin", "4": "pin"},
            "loads": [{"point": 8, "node": "1"}, {"misfit": -0.001, "member": "1-3"}],
            "method": "stiffness",
        }
    )
    assert "pinned at joints 2, 3 and 4. It carries 8 kN at joint 1. Bar 1–3 was made" in text
    assert not re.search(r"Bar 1\d|\['1\d'", text)
