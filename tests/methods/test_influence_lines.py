"""Influence lines by statics and by the Müller-Breslau principle. Expected values are closed forms."""

import pytest

import solutionbook

METHODS = ["influence-line", "muller-breslau"]
SPAN = {"structure": "beam", "nodes": {"A": 0, "B": 10}, "supports": {"A": "pin", "B": "roller"}}
OVERHANG = {**SPAN, "nodes": {"A": 0, "B": 10, "C": 13}}
TWO_SPANS = {**SPAN, "nodes": {"A": 0, "B": 10, "C": 20}, "supports": {"A": "pin", "B": "roller", "C": "roller"}}
PRATT = {
    "structure": "truss",
    "nodes": {**{f"L{i}": [3 * i, 0] for i in range(7)}, **{f"U{i}": [3 * i, 4] for i in range(1, 6)}},
    "members": [
        *(f"L{i}-L{i + 1}" for i in range(6)),
        *(f"U{i}-U{i + 1}" for i in range(1, 5)),
        *(f"L{i}-U{i}" for i in range(1, 6)),
        *["L0-U1", "U5-L6", "U1-L2", "U2-L3", "L3-U4", "L4-U5"],
    ],
    "supports": {"L0": "pin", "L6": "roller"},
    "deck": [f"L{i}" for i in range(7)],
}


def assert_gives(problem, method, expected):
    values = solutionbook.solve(problem, method).values
    assert {name: values[name].value for name in expected} == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("method", METHODS)
def test_a_span_with_an_overhang(method):
    # ab/L under the section; −a/L and b/L beside it; −ac/L and 1 + c/L at the tip.
    expected = {"M(4)@4": 2.4, "V(4)@4-": -0.4, "V(4)@4+": 0.6, "M(4)@13": -1.2, "Ry_B@13": 1.3, "M(4)@5/2": 1.5}
    assert_gives({**OVERHANG, "influence": ["Ry_B", "M(4)", "V(4)"], "ordinates": ["5/2"]}, method, expected)


@pytest.mark.parametrize("method", METHODS)
def test_the_shear_at_a_support_has_a_line_for_each_side(method):
    expected = {"V(10-)@10-": -1, "V(10-)@10+": 0, "V(10-)@13": -0.3, "V(10+)@10+": 1, "V(10+)@13": 1, "V(0)@0": 1}
    assert_gives({**OVERHANG, "influence": ["V(10)", "V(0)"]}, method, expected)


@pytest.mark.parametrize("method", METHODS)
def test_a_load_on_the_section_gives_both_sides(method):
    problem = {**SPAN, "influence": ["V(4)", "M(4)"], "loads": [{"point": 10, "at": 4}, {"udl": 2}]}
    assert_gives(problem, method, {"V(4-)": 8, "V(4+)": -2, "M(4)": 48})  # R_A = 6 + 10


@pytest.mark.parametrize("method", METHODS)
def test_a_couple_and_a_varying_load(method):
    loads = [{"moment": 20, "at": 7, "direction": "cw"}, {"linear": [0, 6]}]
    assert_gives({**SPAN, "influence": ["Ry_B"], "loads": loads}, method, {"Ry_B": 22})  # C/L + wL/3


@pytest.mark.parametrize("method", METHODS)
def test_floor_beams_cut_off_the_peak_and_the_jump(method):
    girder = {**SPAN, "nodes": {"A": 0, "C": 2, "D": 6, "B": 10}, "deck": list("ACDB"), "influence": ["M(4)", "V(4)"]}
    expected = {"M(4)@2": 1.2, "M(4)@6": 1.6, "M(4)@4": 1.4, "V(4)@2": -0.2, "V(4)@6": 0.4, "zero_V(4)": 10 / 3}
    assert_gives(girder, method, expected)


@pytest.mark.parametrize("method", METHODS)
def test_a_pratt_truss(method):
    # A chord is the moment over the depth, a diagonal the shear over sin θ = 0.8, and a hanger takes its own joint.
    expected = {"N_L2-L3@6": 1, "N_U2-L3@6": -1 / 3 / 0.8, "N_U2-L3@9": 0.5 / 0.8, "N_L1-U1@3": 1, "N_L1-U1@6": 0}
    assert_gives({**PRATT, "influence": ["N_L2-L3", "N_U2-L3", "N_L1-U1"]}, method, expected | {"zero_N_U2-L3": 7.2})


@pytest.mark.parametrize("method", METHODS)
def test_two_equal_spans(method):
    expected = {f"M(10)@{a}": -a * (100 - a * a) / 400 for a in (2.5, 5, 7.5)}
    expected |= {f"Ry_B@{a}": a * (300 - a * a) / 2000 for a in (2.5, 5, 7.5)} | {"M(10)": -25, "Ry_B": 25}
    assert_gives({**TWO_SPANS, "influence": ["M(10)", "Ry_B"], "loads": [{"udl": 2}]}, method, expected)


@pytest.mark.parametrize("method", METHODS)
def test_fixed_and_propped_beams_in_letters(method):
    beam = {"structure": "beam", "symbols": ["L"], "nodes": {"A": 0, "B": "L"}, "influence": ["Mz_A", "Ry_B"]}
    fixed = solutionbook.solve({**beam, "supports": {"A": "fixed", "B": "fixed"}}, method).values
    assert (fixed["Mz_A@L/2"].expr, fixed["Mz_A@L/4"].expr) == ("L/8", "9*L/64")  # ab²/L²
    propped = solutionbook.solve({**beam, "supports": {"A": "fixed", "B": "roller"}}, method).values
    assert propped["Ry_B@L/2"].value == 5 / 16


@pytest.mark.parametrize("method", METHODS)
def test_the_thrust_of_a_two_hinged_portal(method):
    nodes = {"A": [0, 0], "B": [0, 4], "C": [8, 4], "D": [8, 0]}
    portal = {"structure": "frame", "nodes": nodes, "members": ["AB", "BC", "CD"], "supports": {"A": "pin", "D": "pin"}}
    thrust = 3 * 2 * 6 / (2 * 4 * (2 * 4 + 3 * 8))  # 3ab/(2h(2h + 3L))
    assert_gives({**portal, "deck": "BC", "influence": ["Rx_A"]}, method, {"Rx_A@2": thrust})


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("problem", [OVERHANG, TWO_SPANS])
def test_every_depth_names_the_same_quantities(method, problem):
    asked = {**problem, "influence": ["Ry_A", "M(4)"], "loads": [{"udl": 2}]}
    brief, normal, full = (solutionbook.solve({**asked, "detail": d}, method) for d in ("brief", "normal", "full"))
    assert list(brief.values) == list(normal.values) == list(full.values)
    lengths = [sum(len(step.text) for step in solution.steps) for solution in (brief, normal, full)]
    assert lengths[0] < lengths[1] < lengths[2]
    assert all(step.text for step in brief.steps)


@pytest.mark.parametrize(
    ("problem", "message"),
    [
        ({**SPAN, "influence": ["uy(2)"]}, "cannot have an influence line"),
        ({**SPAN, "influence": ["M(12)"]}, "off the beam"),
        ({**SPAN, "influence": ["M(2)"], "ordinates": [11]}, "never reaches"),
        ({**SPAN, "find": ["M(2)@3"]}, "not an ordinate that the file asks for"),
        ({**SPAN, "find": ["max_M(2)"]}, "comes from `moving`"),
        ({**SPAN, "deck": ["A", "B"]}, "asks for none"),
        ({**SPAN, "influence": ["M(2)"], "deck": ["A"]}, "two or more nodes"),
        ({**PRATT, "influence": ["N_L0-L1"], "deck": None}, "needs a `deck`"),
        ({**PRATT, "influence": ["N_L0-L1"], "deck": ["L1", "U1"]}, "the same x"),
        ({**PRATT, "influence": ["N_L0-L1"], "deck": "L0-L6"}, "level members that bend"),
        ({**SPAN, "method": "muller-breslau"}, "no quantity under `influence`"),
        ({**TWO_SPANS, "influence": ["Ry_B"], "loads": [{"settlement": 0.01, "node": "B"}]}, "does not apply"),
    ],
)
def test_what_cannot_be_done_is_refused_with_the_cause(problem, message):
    with pytest.raises(solutionbook.InputError, match=message):
        solutionbook.solve(problem)


def test_a_result_that_the_lines_do_not_give_is_warned_of():
    with pytest.warns(UserWarning, match="does not give `rz_A`"):
        solutionbook.solve({**SPAN, "influence": ["Ry_A"], "find": ["rz_A"]})


@pytest.mark.parametrize(
    ("answers", "hint"),
    [
        ({"V(4)@4-": 0.6}, "wrong way round"),
        ({"area1_M(4)": 24}, "half"),
        ({"V(4)": 2 * (0.8 + 1.8)}, "below the base line"),
    ],
)
def test_the_usual_slips_get_their_hints(answers, hint):
    marks = solutionbook.check({**SPAN, "influence": ["M(4)", "V(4)"], "loads": [{"udl": 2}]}, answers)
    assert hint in marks.marks[marks.first_wrong].hint


@pytest.mark.parametrize("method", METHODS)
def test_a_wrong_peak_is_carried_into_the_effect(method):
    problem = {**SPAN, "influence": ["M(4)"], "loads": [{"udl": 2}]}
    marks = solutionbook.check(problem, {"M(4)@4": 3.1, "M(4)": 31}, method).marks
    assert [mark.status for mark in marks.values()] == ["wrong", "carried"]
