from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solutionbook.algebra import ONE, ZERO, TooLarge, Value, total
from solutionbook.algebra.effort import bounded_effort
from solutionbook.algebra.refinement import refined_solution
from solutionbook.algebra.source import python_source

a, b, c = map(Value.letter, "abc")
slope = (a * a + b * b).sqrt()
atoms = st.sampled_from([a, b, c, 1 / a, slope, Value(3), Value(Fraction(-5, 7)), a + 2 * b])
sums = st.builds(lambda p, q, r, s: p * q + r * s, atoms, atoms, atoms, atoms)


@settings(derandomize=True, deadline=None, max_examples=60)
@given(sums, st.sampled_from([a + b, 3 * a * a + 2 * b * c, slope + c, 2 * a * slope + 3 * c * c]))
def test_a_factor_of_the_numerator_always_cancels(top, factor):
    assert not (top * factor / factor).denominator


def test_a_multiple_of_a_surd_cancels_though_it_holds_no_root():
    assert ((a * a + b * b - c * c) / (slope + c)).terms == (slope - c).terms


def test_effort_is_bounded_only_where_it_is_asked_to_be():
    many = total(map(Value.letter, "abcdefghijklmnopqrst"))

    def work():
        return [many * many for _ in range(250)]

    with bounded_effort(), pytest.raises(TooLarge):
        work()
    assert len(work()[-1].terms) == 20 * 21 // 2


def test_refinement_recovers_known_unknowns_with_their_letters_and_zeros():
    count = 30
    rows = [{j: c * (Fraction(1, 1 + abs(i - j)) + (i == j)) for j in range(count)} for i in range(count)]
    unknowns = [(a * Fraction(i, 7) + b / 3) * (i % 3) for i in range(count)]
    right = [total(size * unknowns[j] for j, size in row.items()) for row in rows]
    found = refined_solution(rows, right)
    assert found == unknowns
    assert not found[3].terms


def test_refinement_leaves_singular_and_lettered_systems_to_elimination():
    assert refined_solution([{0: ONE, 1: ONE}, {0: ONE, 1: ONE}], [ONE, ZERO]) is None
    assert refined_solution([{0: a}, {1: b}], [ONE, ONE]) is None


def test_a_symbol_that_is_a_keyword_is_still_python():
    assert eval(python_source(3 * Value.letter("lambda") / 8), {"lambda_": 16}) == 6
