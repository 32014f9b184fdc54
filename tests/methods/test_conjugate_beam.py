from itertools import pairwise

import pytest
from determinate_beams import LAYOUTS, awkward_beam, beam, own_work, results, solved, wording
from figures.inspection import paths, scene_of, words
from random_structures import random_beam, random_frame, some_features

from solutionbook.algebra import Value
from solutionbook.figures.parts.structure import BEAM
from solutionbook.figures.primitives.scene import PALE_BLUE, PALE_RED
from solutionbook.methods.shared.area_method.beam_axis import beam_objection
from solutionbook.problem.errors import InputError
from solutionbook.problem.read import read_problem
from solutionbook.trace import Figure, Table
from solutionbook.trace.drawings.curves import AreaDiagram, ConjugateBeam

METHOD = "conjugate-beam"
w, P, M, L, a = map(Value.letter, "wPMLa")
EI = Value.letter("E") * Value.letter("I")
SPAN, SIMPLE, FIXED = {"A": 0, "B": "L"}, {"A": "pin", "B": "roller"}, {"A": "fixed"}
UNIFORM = {"udl": "w", "member": "AB"}


def blocks(solution, kind):
    return [block for step in solution.steps for block in step.blocks if isinstance(block, kind)]


def shapes(problem):
    table = next(table for table in blocks(solved(problem, METHOD), Table) if "Simple areas" in table.caption)
    return [row[1] for row in table.rows]


def test_an_empty_find_gives_the_end_slopes_and_the_largest_deflection():
    solution = solved(beam(SPAN, SIMPLE, UNIFORM, symbols=["w", "L"]), METHOD)
    answers = {answer.name: answer.value for answer in solution.answers}
    assert answers["rz_A"] == -answers["rz_B"] == -w * L**3 / (24 * EI)
    assert (answers["uy_max"], answers["x_uy_max"]) == (-5 * w * L**4 / (384 * EI), L / 2)


def test_the_tip_of_a_loaded_overhang():
    nodes, load = SPAN | {"C": "L + a"}, {"point": "P", "node": "C"}
    found = results(beam(nodes, SIMPLE, load, symbols=["P", "L", "a"], find=["uy_C", "rz_B"]), METHOD)
    assert found["uy_C"] == -P * a**2 * (L + a) / (3 * EI)
    assert found["rz_B"] == found["Vc_B"] == -P * a * L / (3 * EI)


def test_the_leftmost_of_two_equal_peaks():
    couple = {"moment": "M", "member": "AB", "at": "L/2", "direction": "cw"}
    found = results(beam(SPAN, SIMPLE, couple, symbols=["M", "L"]), METHOD)
    assert found["x_uy_max"] == L / Value(12).sqrt()
    assert found["uy_max"] == M * L**2 / (72 * Value(3).sqrt() * EI)


@pytest.mark.parametrize(
    ("supports", "load", "expected", "area", "centroid"),
    [
        (SIMPLE, UNIFORM, "parabolic segment", w * L**3 / 12, L / 2),
        (SIMPLE, {"linear": [0, "w"], "member": "AB"}, "cubic segment", w * L**3 / 24, 8 * L / 15),
        (FIXED, UNIFORM, "parabolic spandrel", -w * L**3 / 6, L / 4),
        (FIXED, {"linear": ["w", 0], "member": "AB"}, "cubic spandrel", -w * L**3 / 24, L / 5),
        ({"A": "roller", "B": {"restrain": ["x", "rz"]}}, UNIFORM, "half parabola", w * L**3 / 3, 5 * L / 8),
    ],
)
def test_a_curve_that_has_a_name_is_one_area(supports, load, expected, area, centroid):
    problem = beam(SPAN, supports, load, symbols=["w", "L"])
    found = results(problem, METHOD)
    assert shapes(problem) == [expected]
    assert (found["A_1"], found["xbar_1"]) == (area / EI, centroid)


def test_a_straight_diagram_is_divided_where_it_crosses_zero():
    couples = [{"moment": size, "node": node, "direction": "cw"} for size, node in ((10, "A"), (20, "B"))]
    found = results(beam({"A": 0, "B": 6}, SIMPLE, *couples), METHOD)
    assert (found["b_zero"], found["A_1"], found["A_2"]) == (2, 10 / EI, -40 / EI)


def test_supports_and_hinges_change_places():
    nodes, supports = {"A": 0, "B": 3, "C": 7, "D": 9}, {"A": "fixed", "C": "roller"}
    solution = solved(beam(nodes, supports, {"point": 10, "node": "D"}, hinges=["B"]), METHOD)
    drawings = [panel.drawing for figure in blocks(solution, Figure) for panel in figure.panels]
    conjugate = next(drawing.problem for drawing in drawings if isinstance(drawing, ConjugateBeam))
    assert {r.name for r in conjugate.restraints} == {"Ry_B", "Rx_D", "Ry_D", "Mz_D"}
    assert {node for member in conjugate.members.values() for node in member.hinges} == {"C"}
    assert {"rz_BA", "rz_BC", "uy_B", "uy_D"} <= own_work(solution)


def test_letters_without_a_formula_for_the_peak():
    loads = UNIFORM, {"point": "P", "member": "AB", "at": "L/3"}
    problem = beam(SPAN, SIMPLE, *loads, symbols=["w", "P", "L"])
    assert "no short formula" in wording(solved(problem, METHOD))
    with pytest.raises(InputError, match="no short formula"):
        solved(problem | {"find": ["uy_max"]}, METHOD)


@pytest.mark.parametrize("seed", range(len(LAYOUTS)))
def test_every_kind_of_support_agrees_with_the_independent_solution(seed):
    problem = awkward_beam(seed)
    assert set(problem["find"]) <= own_work(solved(problem, METHOD))


@pytest.mark.parametrize("seed", range(6))
def test_random_beams_agree_with_the_independent_solution(seed):
    problem = random_beam(seed, determinate=True, **some_features(seed, without=("inclined_rollers",)))
    assert "uy_max" in own_work(solved(problem, METHOD))


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (random_frame(0, determinate=True), "beams only"),
        (beam({"A": 0, "B": 4}, {"A": "fixed", "B": "roller"}, {"udl": 1, "member": "AB"}), "indeterminate"),
        (beam({"A": 0, "B": 4}, SIMPLE), "no loads"),
        (random_beam(0, determinate=True, inclined_rollers=True, EA=True), "inclined roller"),
    ],
)
def test_objections(problem, reason):
    assert reason in beam_objection(read_problem(problem))


def overhang_drawing(kind):
    loads = {"linear": [0, 18], "member": "AB"}, {"point": 12, "node": "C"}
    solution = solved(beam({"A": 0, "B": 6, "C": 8}, SIMPLE, *loads, find=["uy_C"]), METHOD)
    drawings = [panel.drawing for figure in blocks(solution, Figure) for panel in figure.panels]
    return scene_of(next(drawing for drawing in drawings if isinstance(drawing, kind)))


def test_the_shaded_areas_are_those_of_the_table():
    """By hand: triangles of 24 × 6/2 and 24 × 2/2, and a cubic segment of area wb³/24 and height wb²/(9√3)."""
    scene, signs = overhang_drawing(AreaDiagram), {PALE_BLUE: 1, PALE_RED: -1}
    shaded = [
        signs[path.fill] * abs(sum((a.conjugate() * b).imag for a, b in pairwise((*path.points, path.points[0]))))
        for path in paths(scene)
        if path.fill in signs
    ]
    assert [-72 * area / shaded[0] for area in shaded] == pytest.approx([-72, 162, -24], rel=0.01)
    assert "41.57/EI" in words(scene)


def test_a_hogging_load_is_drawn_clear_of_the_conjugate_supports():
    found = paths(overhang_drawing(ConjugateBeam))
    level = next(path.points[0].imag for path in found if path.pen == BEAM)
    assert min(point.imag for path in found if path.fill == PALE_RED for point in path.points) > level + 10
