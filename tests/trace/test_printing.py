from fractions import Fraction

import pytest

from solutionbook.algebra import Value
from solutionbook.problem.dimension import MOMENT
from solutionbook.problem.model import Problem
from solutionbook.problem.quantities import Name
from solutionbook.problem.read import read_problem
from solutionbook.trace import Integral, Line, Rounding, Worksheet, derived, expr, given, part
from solutionbook.trace.printing.notation import plain
from solutionbook.trace.printing.printer import Printer

NUMBERS = Problem("beam", {}, {}, ())
LETTERS = Problem("beam", {}, {}, (), symbols=("P", "w", "L", "h"))
P, w, L, h = map(Value.letter, ["P", "w", "L", "h"])
EI = Value.letter("E") * Value.letter("I")
x = NUMBERS.x


def line_of(formula, name="Q", problem=NUMBERS, **about):
    work = Worksheet(problem)
    display = Printer(problem).display(Line(work.define(name, formula, **about)))
    return " ".join([plain(display.math), *display.tail])


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (Value(Fraction(68125, 1000)), "68.13"),
        (Value(Fraction(-11875, 1000)), "−11.88"),
        (Value(Fraction(116546, 10)), "11655"),
        (Value(Fraction(1, 3 * 10**6)), "3.333×10⁻⁷"),
        (Value(2).sqrt(), "1.414"),
        (-Fraction(15760, 3) / EI, "−5253/EI"),
        (-150 - 100 * x - 30 * x**2, "−150 − 100x − 30x²"),
        (x - 3, "x − 3"),
    ],
)
def test_numbers_are_written_as_on_paper(value, text):
    assert Printer(NUMBERS).text(value) == text


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (69 * P / 56, "69P/56"),
        (5 * w * L**4 / 384 / EI, "5wL⁴/384EI"),
        (P * L**2 / 8 / (L + h), "PL²/[8(L + h)]"),
        (-P * (3 * h + 2 * L) / 4, "−P(2L + 3h)/4"),
    ],
)
def test_letters_come_as_tidy_fractions(value, text):
    assert Printer(LETTERS).text(value) == text


def test_a_length_that_is_a_sum_is_kept_whole():
    beam = {"structure": "beam", "symbols": ["L", "h"], "nodes": {"A": 0, "B": "L + h"}, "supports": {"A": "fixed"}}
    printer = Printer(read_problem(beam))
    assert printer.text((L + h) ** 3 / 12 / EI) == "(L + h)³/12EI"
    assert printer.text(-(L + h) * (L - h) / 2) == "(L + h)(h − L)/2"


def test_a_table_entry_keeps_its_decimals_and_has_no_negative_zero():
    entries = [derived(Value(size)) for size in (Fraction(80), Fraction(-1, 1000))]
    for entry in entries:
        entry.rounding = Rounding(decimals=2)
    assert [Printer(NUMBERS).text(entry) for entry in entries] == ["80.00", "0.00"]


def test_a_line_reads_symbol_formula_numbers_result():
    formula = -given("w", 60) * given("L", 4) ** 2 / 12
    assert line_of(formula, "FEM_AB", dimension=MOMENT) == "FEM_AB = −wL²/12 = −60 × 4²/12 = −80 kN·m"


def test_signs_never_meet():
    formula = given(None, 5) + given(None, -3) - given(None, -2) + given(None, 4) * given(None, -1) + given(None, 0)
    assert line_of(formula) == "Q = 5 − 3 − (−2) + 4(−1) = 0"


def test_parts_are_worked_before_they_are_added():
    formula = part(Integral(given(None, x) ** 2, expr(0), expr(3))) + part(given(None, 2) * 5)
    assert line_of(formula) == "Q = ∫[0 to 3] x² dx + 2 × 5 = 9 + 10 = 19"


def test_a_known_rigidity_is_put_in_at_the_end_and_a_deflection_comes_in_mm():
    deflection = given(None, -100 / Value.known("EI", Value(8000)))
    expected = "δ_B = −100/8000 = −0.0125 m = −0.0125 × 1000 mm = −12.5 mm, or 12.5 mm ↓"
    assert line_of(deflection, Name("uy", "B")) == expected
