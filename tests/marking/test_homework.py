"""One beam, fixed at both ends and stiffer on the left, as students get it wrong by each method."""

import pytest

import solutionbook
from solutionbook.resources import PROBLEMS

BEAM = {
    "structure": "beam",
    "nodes": {"A": 0, "B": 6, "C": 11},
    "members": {"AB": {"EI": "2EI"}, "BC": {"EI": "EI"}},
    "supports": {"A": "fixed", "B": "roller", "C": "fixed"},
    "loads": [{"udl": 20, "member": "AB"}, {"point": 50, "member": "BC", "at": 2}],
}


def worked(at_b=36, at_c=-24, ratio=2, sense=1):
    """By slope-deflection, from the fixed-end moments of BC and the EI of AB, to four figures."""
    left, right = 4 * ratio / 6, 4 / 5
    turn = (60 - at_b) / (left + right)
    ab, ba, bc, cb = 60 + left * turn / 2, -60 + left * turn, at_b + right * turn, at_c + right * turn / 2
    moments = {"FEM_AB": 60, "FEM_BA": -60, "FEM_BC": at_b, "FEM_CB": at_c, "M_AB": ab, "M_BA": ba, "M_CB": cb}
    forces = {"Ry_A": 60 + (ab + ba) / 6, "Ry_C": 20 - (bc + cb) / 5}
    values = {name: sense * size for name, size in (moments | {"M_BC": bc}).items()} | forces
    return {name: f"{size:.4g}" for name, size in values.items()}


@pytest.mark.parametrize("method", ["slope-deflection", "stiffness", "moment-distribution", "kani"])
def test_reactions_are_carried_from_a_slip_made_against_the_stated_convention(method):
    marks = solutionbook.check(BEAM | {"convention": "ccw"}, worked(24, -36, sense=-1), method).marks
    assert [name for name, mark in marks.items() if mark.status == "wrong"] == ["FEM_AB", "FEM_BA", "FEM_BC", "FEM_CB"]
    assert "clockwise as positive throughout" in marks["FEM_AB"].hint
    assert "swapped a and b" in marks["FEM_BC"].hint


def test_a_separate_slip_is_still_found_in_the_other_convention():
    marks = solutionbook.check(BEAM, worked(24, -36, sense=-1) | {"Ry_C": 25}, "slope-deflection").marks
    assert (marks["Ry_A"].status, marks["Ry_C"].status) == ("carried", "wrong")


@pytest.mark.parametrize("method", ["slope-deflection", "stiffness", "moment-distribution", "kani", "three-moment"])
def test_an_ignored_section_is_named_from_the_end_moments_alone(method):
    moments = {name: size for name, size in worked(ratio=1).items() if name.startswith("M_")}
    marks = solutionbook.check(BEAM, moments, method)
    assert "differ in section" in marks.marks[marks.first_wrong].hint
    assert "separate" not in marks.verdict


def test_a_term_left_out_is_said_in_words_and_a_deflection_is_given_in_mm_too():
    # Σ n N L/EA is (2 × ⅔ × 40 × 4 + 2 × ⅚ × 50 × 5 + 60 × 3)/10⁵ = 8.1 mm, and the warm chord adds 1.6 mm.
    mark = solutionbook.check(PROBLEMS / "truss-deflection.yaml", {"uy_B": "-8.1 mm"}).marks["uy_B"]
    assert "temperature" in mark.hint
    assert mark.expected.endswith("−9.7 mm")


@pytest.mark.parametrize("name", ["EI*rz_B", "EI_theta_B", "EIθ_B", "theta_B", "rz_B"])
def test_a_rotation_may_be_given_times_its_rigidity(name):
    # EIθ = (60 − 36)/(8/6 + 4/5)
    assert solutionbook.check(BEAM, {name: 11.25}, "slope-deflection").first_wrong is None
    assert solutionbook.check(BEAM, {name: 12.5}, "slope-deflection").first_wrong == name


def test_a_symbol_from_the_page_is_led_to_its_name():
    name = "EIθB"
    with pytest.raises(solutionbook.InputError, match=r"Did you mean `rz_B`\? Write its value over EI"):
        solutionbook.check(BEAM, {name: 11.25}, "slope-deflection")


@pytest.mark.parametrize("method", ["moment-area", "conjugate-beam"])
def test_of_two_slips_that_give_a_slope_the_one_that_gives_the_deflection_too_is_named(method):
    stepped = {"nodes": {"A": 0, "B": 2, "C": 4}, "supports": {"A": "fixed"}, "loads": [{"point": 12, "node": "C"}]}
    # PL²/2EI and PL³/3EI, as if the section did not change. Rectangles for the triangles give that slope too.
    marks = solutionbook.check(
        BEAM | stepped | {"find": ["rz_C", "uy_C"]}, {"rz_C": "-96/EI", "uy_C": "-256/EI"}, method
    )
    assert "differ in section" in marks.marks["rz_C"].hint
    assert marks.marks["uy_C"].status == "carried"


def test_a_factor_taken_out_of_a_matrix_is_not_called_a_members_section():
    marks = solutionbook.check(BEAM, {"M_AB": worked(ratio=1)["M_AB"]}, "flexibility-matrix")
    assert "differ in section: one has 2EI" in marks.marks["M_AB"].hint
