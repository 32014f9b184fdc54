"""The extremes under a moving load. Expected values are closed forms."""

from dataclasses import replace
from math import sqrt

import pytest
from ruamel.yaml import YAML

import solutionbook
from solutionbook.methods.influence.moving_load import curves, every_section, simple_span
from solutionbook.resources import PROBLEMS

SPAN = {"structure": "beam", "nodes": {"A": 0, "B": 10}, "supports": {"A": "pin", "B": "roller"}}
TWO_SPANS = {**SPAN, "nodes": {"A": 0, "B": 10, "C": 20}, "supports": {"A": "pin", "B": "roller", "C": "roller"}}
PAIR = {"axles": [30, 60], "gaps": [2]}


def assert_gives(problem, expected, within=1e-9):
    solution = solutionbook.solve(problem)
    assert solution.method == "moving-load"
    assert {name: solution.values[name].value for name in expected} == pytest.approx(expected, rel=within, abs=1e-9)


def test_two_axles_at_a_section():
    expected = {"max_M(4)": 60 * 2.4 + 30 * 1.2, "min_M(4)": 0, "max_V(4)": 42, "min_V(4)": -30}
    assert_gives({**SPAN, "moving": PAIR, "influence": ["M(4)", "V(4)"]}, expected)


def test_a_reversible_train_is_also_tried_turned_round():
    expected = {"max_M(4)": 60 * 2.4 + 30 * 1.6, "max_V(4)": 60 * 0.6 + 30 * 0.4}
    assert_gives({**SPAN, "moving": {**PAIR, "reversible": True}, "influence": ["M(4)", "V(4)"]}, expected)


@pytest.mark.parametrize("gap", [2, 5.8, 5.9, 12])
def test_two_equal_axles_give_way_to_one_past_a_gap_of_0_586_of_the_span(gap):
    both = gap < (2 - sqrt(2)) * 10
    expected = {"Mmax": 40 * (10 - gap / 2) ** 2 / 20, "x_Mmax": 5 - gap / 4} if both else {"Mmax": 100, "x_Mmax": 5}
    assert_gives({**SPAN, "moving": {"axles": [40, 40], "gaps": [gap]}}, expected)


def test_the_search_along_a_beam_finds_what_the_resultant_does():
    # An unloaded overhang changes nothing in the span: R(L − e)²/4L, at (L + e)/2 with e = 2/3.
    beam = {**SPAN, "nodes": {"A": 0, "B": 10, "C": 11}, "moving": PAIR, "find": ["Mmax", "Mmin", "Vmax"]}
    expected = {"Mmax": 90 * (28 / 3) ** 2 / 40, "x_Mmax": 16 / 3, "Mmin": -60, "x_Mmin": 10, "Vmax": -84, "x_Vmax": 10}
    assert_gives(beam, expected | {"Vleft_Mmax": 18, "Vright_Mmax": -42})


def test_dead_load_shifts_the_greatest_moment():
    x = (90 * (10 + 2 / 3) + 4 * 50) / (180 + 40)  # the vertex of the parabola for the moment under the heavy axle
    moment = 90 * (10 - x + 2 / 3) * x / 10 - 60 + 2 * x * (10 - x)
    assert_gives({**SPAN, "moving": PAIR, "loads": [{"udl": 4}]}, {"Mmax": moment, "x_Mmax": x})


def test_a_short_load():
    expected = {"max_M(4)": 5 * 3 * 2.4 * (1 - 3 / 20), "Mmax": 5 * 3 * (20 - 3) / 8, "x_Mmax": 5}  # wc·ab/L·(1 − c/2L)
    assert_gives({**SPAN, "moving": {"udl": 5, "length": 3}, "influence": ["M(4)"], "find": ["Mmax"]}, expected)


def test_a_long_load_covers_the_worst_spans():
    problem = {**TWO_SPANS, "moving": {"udl": 8}, "influence": ["Ry_A", "M(10)"], "find": ["Mmax"]}
    expected = {"max_Ry_A": 35, "min_Ry_A": -5, "min_M(10)": -100, "Mmax": 49 * 800 / 512, "x_Mmax": 70 / 16}
    assert_gives(problem, expected | {"Vleft_Mmax": 0})  # 7wL/16, −wL/16, −wL²/8 and 49wL²/512


def test_one_axle_on_two_spans():
    # −PL/(6√3) over the support. In a span, Pa(L − a)/L − Pa²(L² − a²)/4L³ is greatest where 2t³ − 5t + 2 = 0.
    t = 0.43232044334770
    problem = {**TWO_SPANS, "moving": {"axles": [100]}, "influence": ["M(10)"], "find": ["Mmax"]}
    assert_gives(problem, {"min_M(10)": -1000 / 6 / sqrt(3), "Mmax": 1000 * (t - 1.25 * t**2 + t**4 / 4)})
    assert_gives(problem, {"x_Mmax": 10 * t}, within=1e-6)


def test_the_shear_is_plainly_zero_at_a_smooth_peak_that_is_not_at_a_tidy_place():
    values = solutionbook.solve({**TWO_SPANS, "moving": {"udl": 4, "length": 3}}).values
    assert (values["Vleft_Mmax"].expr, values["Vright_Mmax"].expr) == ("0", "0")


def test_axles_on_both_tips_at_once():
    beam = {**SPAN, "nodes": {"C": -2, "A": 0, "B": 10, "D": 12}, "moving": {"axles": [10, 10], "gaps": [14]}}
    assert_gives({**beam, "influence": ["M(5)"]}, {"min_M(5)": -20})


def test_a_diagonal_reverses_and_a_chord_does_not():
    problem = YAML(typ="safe").load(PROBLEMS / "reversal-in-a-diagonal.yaml")
    dead = 9 / 0.8  # the panel's shear over sin θ. The line's triangles are 10.8 × 0.5 and 7.2 × 1/3, over 2 sin θ
    assert_gives(problem, {"max_N_ID": dead + 20 * 2.7 / 0.8, "min_N_ID": dead - 20 * 1.2 / 0.8})
    text = " ".join(step.text for step in solutionbook.solve(problem).steps)
    assert (text.count("The force reverses"), text.count("never in compression")) == (1, 1)


def test_letters():
    beam = {**SPAN, "symbols": ["L", "P", "d"], "nodes": {"A": 0, "B": "L"}, "influence": ["M(L/2)"]}
    solution = solutionbook.solve({**beam, "moving": {"axles": ["P", "P"], "gaps": ["d"]}})
    at = {"L": 10, "P": 40, "d": 2}
    assert eval(solution.values["Mmax"].expr, {}, at) == pytest.approx(40 * 81 / 20)
    assert eval(solution.values["max_M(L/2)"].expr, {}, at) == pytest.approx(160)
    assert all(eval(each, {}, at) for each in solution.assumes)
    assert not all(eval(each, {}, at | {"d": 7}) for each in solution.assumes)


@pytest.mark.parametrize(
    ("moving", "message"),
    [
        ({"axles": [1] * 41, "gaps": [1] * 40}, "too many axles: the limit is 40"),
        ({"axles": [1, 2]}, "one gap fewer"),
        ({"axles": [1, -2], "gaps": [1]}, "must be positive"),
        ({"axles": [1, 2], "gaps": [0]}, "must be positive"),
        ({"axles": [1], "udl": 2, "length": 3}, "moves alone"),
        ({"reversible": True}, "has no load"),
        ([10, 20], "must be a map"),
    ],
)
def test_a_bad_load_is_refused_with_the_cause(moving, message):
    with pytest.raises(solutionbook.InputError, match=message):
        solutionbook.solve({**SPAN, "moving": moving})


@pytest.mark.parametrize(
    ("more", "answers", "hint"),
    [
        ({"moving": PAIR}, {"max_M(4)": 30 * 2.4 + 60 * 1.6}, "wrong axle"),
        ({"moving": PAIR, "loads": [{"udl": 4}]}, {"max_M(4)": 180}, "dead load"),
        ({"moving": PAIR}, {"x_Mmax": 5}, "axle at midspan"),
        ({"moving": {"udl": 5, "length": 3}}, {"position_max_M(4)": 2.5}, "centred"),
    ],
)
def test_the_usual_slips_get_their_hints(more, answers, hint):
    marks = solutionbook.check({**SPAN, "influence": ["M(4)"], **more}, answers)
    assert hint in marks.marks[marks.first_wrong].hint


def test_the_sweep_catches_a_search_that_misses_the_level_point(monkeypatch):
    monkeypatch.setattr(curves, "_level_points", lambda sizes, halves: -halves[:, None])
    with pytest.raises(solutionbook.CheckFailed, match="sweep passes min_M"):
        solutionbook.solve({**TWO_SPANS, "moving": PAIR, "influence": ["M(10)"]})


def test_the_sweep_catches_the_wrong_axle(monkeypatch):
    best = simple_span.SimpleSpan._best_groups
    monkeypatch.setattr(simple_span.SimpleSpan, "_best_groups", lambda span: [replace(best(span)[0], under=0)])
    with pytest.raises(solutionbook.CheckFailed, match="sweep passes Mmax"):
        solutionbook.solve({**SPAN, "moving": PAIR})


def test_the_sweep_catches_an_envelope_that_is_too_large(monkeypatch):
    exact = every_section.EverySection.extremes
    monkeypatch.setattr(every_section.EverySection, "extremes", lambda *args: tuple(1.02 * x for x in exact(*args)))
    with pytest.raises(solutionbook.CheckFailed, match="does not reach the envelope"):
        solutionbook.solve({**SPAN, "moving": PAIR})
