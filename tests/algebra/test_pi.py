"""π is exact, yet counts as a number. Expected values are closed forms, or the same arithmetic in floats."""

from math import pi

import pytest

import solutionbook
from solutionbook.algebra import PI, Value
from solutionbook.problem.expressions.expression import Scope, read_value
from solutionbook.problem.read import read_problem
from solutionbook.trace.printing.printer import Printer

W = Value.letter("W")
BEAM = {"structure": "beam", "nodes": {"A": 0, "B": 4}, "supports": {"A": "fixed"}}


def test_pi_is_exact_and_is_no_letter():
    thrust = (4 - PI) / (PI**2 - 8)
    assert thrust.exact and not thrust.letters and thrust.fraction is None
    assert thrust * (PI**2 - 8) + PI == 4
    assert thrust.number() == pytest.approx((4 - pi) / (pi**2 - 8))
    assert repr(W / PI) == "W/pi"


def test_pi_becomes_a_decimal_beside_a_decimal_and_under_a_root():
    decimal = Value(2, exact=False)
    for value, expected in [(1 / (PI + 2) + decimal, 1 / (pi + 2) + 2), (PI * decimal, 2 * pi), (PI.sqrt(), pi**0.5)]:
        assert float(value.fraction) == pytest.approx(expected)


def test_long_sums_in_pi_give_way_to_decimals():
    found = sum(1 / (PI + n) for n in range(1, 30))
    assert float(found.fraction) == pytest.approx(sum(1 / (pi + n) for n in range(1, 30)))


def test_pi_prints_as_itself_among_letters_and_as_a_decimal_among_numbers():
    assert Printer(read_problem(BEAM | {"symbols": ["W"]})).text(W / PI) == "W/π"
    assert Printer(read_problem(BEAM)).text(2 * PI) == "6.283"
    assert Printer(read_problem(BEAM)).text(1 / (PI + 2)) == "0.1945"


def test_pi_is_read_unless_it_is_declared():
    assert read_value("2pi", None, Scope()) == read_value("2π", None, Scope()) == 2 * PI
    assert read_value("sin(pi/6)", None, Scope()) * 2 == 1
    assert read_value("pi", None, Scope(names={"pi": Value(3)})) == 3
    assert read_value("pi", None, Scope(names={"pi": W})) == W


def test_a_round_bar_deflects_by_an_expression_in_pi():
    problem = BEAM | {"section": {"E": 64, "I": "pi*2^4/64"}, "loads": [{"point": 3, "node": "B"}], "find": ["uy_B"]}
    found = solutionbook.solve(problem).values["uy_B"]
    assert (found.expr, found.value) == ("-4/pi", pytest.approx(-4 / pi))  # PL³/3EI = 3·64/(3·16π)
