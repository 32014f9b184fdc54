from fractions import Fraction as F

import pytest

from solutionbook.algebra import Value
from solutionbook.problem.errors import InputError
from solutionbook.problem.read import build_problem, meets_requirements, parameter_choices, read_problem_text
from solutionbook.problem.text.document import parse

L, a, b, c, h = map(Value.letter, "Labch")
SYMBOLS = "symbols: [P, L, a, b, c, h]\n"


def beam(nodes, *positions):
    loads = "".join(f"  - {{point: P, member: AB, at: {at}}}\n" for at in positions)
    return read_problem_text(f"{SYMBOLS}structure: beam\nnodes: {nodes}\nloads:\n{loads}")


@pytest.mark.parametrize(
    ("nodes", "positions", "expected"),
    [
        ("{A: 0, B: a + b}", ["a"], set()),
        ("{A: 0, B: L}", ["2L/3", "L/3"], set()),
        ("{A: 0, B: L}", ["a"], {(a, L)}),
        ("{A: 0, B: a}", ["L"], {(L, a)}),
        ("{A: 0, B: 6}", ["h"], {(h, Value(6))}),
        ("{A: 0, B: L}", ["100"], {(Value(100), L)}),
        ("{A: 0, B: L}", ["c", "b", "a"], {(c, b), (b, a), (a, L)}),
        ("{A: 0, B: L}", ["a", "L - a"], {(a, L - a)}),
        ("{A: 0, B: L, C: a, D: b}", [], {(L, a), (a, b)}),
    ],
)
def test_the_files_order_decides_and_the_sample_keeps_it(nodes, positions, expected):
    problem = beam(nodes, *positions)
    assert set(problem.assumptions) == expected
    assert all(problem.number(smaller) < 0.97 * problem.number(larger) for smaller, larger in expected)
    assert all(0 < problem.number(load.at) < problem.number(problem.members["AB"].length) for load in problem.loads)


def test_a_position_that_the_letters_put_off_the_member():
    with pytest.raises(InputError, match="only a long"):
        beam("{A: 0, B: a, C: L}", "L")


def test_members_in_line_are_not_folded_back_over_each_other():
    problem = read_problem_text(SYMBOLS + "structure: frame\nnodes: {A: [0, 0], B: [L, 0], C: [a, 0]}\nmembers: AC, CB")
    assert (problem.members["CB"].length, problem.assumptions) == (L - a, ((a, L),))


def test_the_sample_is_generic_and_well_scaled():
    text = "structure: frame\nnodes: {A: [0, 0], B: [0, h], C: [L, h]}\nmembers: [AB, BC]\nsection: {A: A}"
    problem = read_problem_text(SYMBOLS + text)
    member = problem.members["BC"]
    assert len(set(problem.sample.values())) == len(problem.sample) == 11
    assert min(problem.sample.values()) > 0
    assert 10 < problem.number(member.EA * member.length**2 / member.EI) < 1000


VARIED = parse(
    """
structure: beam
title: "{w} kN/m over {L}m, {other} and {{ this }}"
statement: B sinks {d}, that is, {d} mm.
parameters:
  w: {from: 10, to: 11, step: 0.25}
  L: {choose: [6, 3, 6]}
  n: {from: 1, to: 1e12}
  d: {from: 10 mm, to: 12 mm}
  a: L/2 + 2
require: [a < L]
nodes: {A: 0, B: L}
loads: [{point: w, member: AB, at: a}]
""",
    "varied.yaml",
)


def test_the_choices_of_each_parameter():
    choices = parameter_choices(VARIED)
    assert {name: len(values) for name, values in choices.items()} == {"w": 5, "L": 2, "n": 10**12, "d": 3}
    assert (choices["w"][1], choices["n"][-1], choices["d"][2]) == (F("10.25"), 10**12, F("0.012"))
    assert list(choices["w"][3:]) == [F("10.75"), 11]


def test_first_values_hold_and_fill_the_text():
    problem = build_problem(VARIED)
    assert (problem.loads[0].size, problem.loads[0].at) == (10, 5)
    assert problem.title == "10 kN/m over 6m, {other} and {{ this }}"
    assert problem.statement == "B sinks 10 mm, that is, 10 mm."


def test_a_formula_follows_the_drawn_values():
    problem = build_problem(VARIED, {"L": Value(8), "w": Value(F("10.5"))})
    assert (problem.loads[0].at, problem.parameters["a"]) == (6, 6)
    assert problem.title.startswith("10.5 kN/m over 8m")


def test_requirements():
    assert meets_requirements(VARIED)
    assert not meets_requirements(VARIED, {"L": Value(3)})
    with pytest.raises(InputError, match="line 11: the parameters do not meet `a < L`"):
        build_problem(VARIED, {"L": Value(3)})
    with pytest.raises(InputError, match="no parameter `q`"):
        build_problem(VARIED, {"q": Value(3)})
