from fractions import Fraction
from math import cos, radians, sqrt

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solutionbook.algebra import ONE, ZERO, Value
from solutionbook.algebra.angles import cosine
from solutionbook.algebra.calculus import at, derivative, integral, root_near, variable
from solutionbook.algebra.linear import Singular, solve
from solutionbook.algebra.source import python_source

a, b, L = map(Value.letter, "abL")
x = variable()
SAMPLE = {"a": 1.3, "b": 2.9, "L": 4.7}
atoms = st.sampled_from([a, b, L, Value(2).sqrt(), Value(3), Value(Fraction(-5, 7)), a + b, L - a])
sums = st.builds(lambda p, q, r: p * q + r, atoms, atoms, atoms)


@given(sums, sums, sums)
def test_arithmetic_and_its_source_agree_with_floats(p, q, r):
    if not r:
        return
    value = (p - q) * p / r
    numbers = [each.number(SAMPLE) for each in (p, q, r)]
    expected = (numbers[0] - numbers[1]) * numbers[0] / numbers[2]
    assert value.number(SAMPLE) == pytest.approx(expected, abs=1e-9)
    assert eval(python_source(value), {"sqrt": sqrt, **SAMPLE}) == pytest.approx(expected, abs=1e-9)


def test_common_factors_cancel():
    assert python_source((a**2 - b**2) / (a + b)) == "a - b"


def test_roots_are_exact():
    assert python_source(ONE / (1 + Value(2).sqrt())) == "-1 + sqrt(2)"
    assert (a**2 + b**2).sqrt() ** 2 == a**2 + b**2


def test_a_sum_with_a_root_cancels():
    diagonal = (a**2 + b**2).sqrt()
    assert python_source((a**2 + b**2 - L**2) / (diagonal + L)) == python_source(diagonal - L)


def test_rounding_noise_is_zero():
    angle = Fraction(37)
    assert not cosine(angle) ** 2 + cosine(90 - angle) ** 2 - 1
    assert cosine(angle).number() == pytest.approx(cos(radians(37)))


def test_a_known_letter_stays_a_factor_until_it_meets_a_number():
    rigidity = Value.known("EI", Value(8000))
    assert python_source(100 / rigidity + 60 / rigidity) == "160/EI"
    assert 160 / rigidity + 1 == Fraction(102, 100)


def test_calculus():
    moment = a * x * (L - x) / 2
    assert integral(moment, 0, L) == a * L**3 / 12
    assert at(derivative(moment), L / 2) == ZERO
    assert root_near(3 * x**2 - L**2, 2.7, L, SAMPLE) == L / Value(3).sqrt()
    assert root_near(x**3 - 2, 1.2).number() == pytest.approx(2 ** (1 / 3))


def test_linear_systems():
    assert solve([[a, b], [b, a]], [a + b, a + b]) == [ONE, ONE]
    with pytest.raises(Singular):
        solve([[a, b], [2 * a, 2 * b]], [ONE, ONE])
