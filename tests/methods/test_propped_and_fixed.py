"""The area methods on propped cantilevers and fixed beams, and every deflection method at each depth."""

import pytest
from determinate_beams import OVERHANGING, PROPPED_OR_FIXED, awkward_beam, beam, own_work, results, solved, wording
from figures.inspection import faults

from solutionbook.algebra import Value
from solutionbook.figures.compose import scenes
from solutionbook.methods.shared.area_method.beam_axis import area_objection
from solutionbook.problem.read import read_problem
from solutionbook.trace import Figure

AREA_METHODS = ["conjugate-beam", "moment-area"]
w, P, L, a, d = map(Value.letter, "wPLad")
EI = Value.letter("E") * Value.letter("I")
SPAN, UNIFORM = {"A": 0, "B": "L"}, {"udl": "w", "member": "AB"}
PROPPED, FIXED = {"A": "fixed", "B": "roller"}, {"A": "fixed", "B": "fixed"}


@pytest.mark.parametrize("method", AREA_METHODS)
def test_closed_forms(method):
    """The usual tables of propped cantilevers and of fixed-end moments."""
    found = results(beam(SPAN, PROPPED, UNIFORM, symbols=["w", "L"], find=["rz_B"]), method)
    assert (found["Ry_B"], found["rz_B"]) == (3 * w * L / 8, w * L**3 / (48 * EI))
    load = {"point": "P", "member": "AB", "at": "a"}
    found = results(beam(SPAN, FIXED, load, symbols=["P", "L", "a"], convention="ccw"), method)
    assert (found["Mz_A"], found["Mz_B"]) == (P * a * (L - a) ** 2 / L**2, -P * a**2 * (L - a) / L**2)
    found = results(beam(SPAN, FIXED, {"settlement": "d", "node": "B"}, symbols=["d", "L"], convention="ccw"), method)
    assert found["Mz_A"] == found["Mz_B"] == 6 * EI * d / L**2


@pytest.mark.parametrize("method", AREA_METHODS)
def test_without_a_displacement_to_find_there_is_one_diagram(method):
    solution = solved(beam({"A": 0, "B": 6}, PROPPED, {"udl": 8, "member": "AB"}), method)
    assert [step.title for step in solution.steps if "M/EI" in step.title] == ["The M/EI diagram by parts"]
    # wL⁴/8 and L³/3, the deflections of a cantilever's tip.
    assert (solution.values["Qarea_0"].value, solution.values["Qarea_1"].value) == (-1296 / EI, 72 / EI)


@pytest.mark.parametrize("seed", range(18))
def test_random_beams_agree_with_the_independent_solution(seed):
    problem = awkward_beam(seed, layouts=PROPPED_OR_FIXED)
    solution = solved(problem, AREA_METHODS[seed // 6 % 2])
    assert set(problem["find"]) <= own_work(solution)
    figures = [block for step in solution.steps[:7] for block in step.blocks if isinstance(block, Figure)]
    assert [fault for figure in figures for scene in scenes(figure, solution.problem) for fault in faults(scene)] == []


@pytest.mark.parametrize(
    ("supports", "more"),
    [
        ({"A": "pin", "B": "roller", "C": "roller"}, {}),
        ({"A": "fixed", "B": "roller", "C": "roller"}, {}),
        ({"A": "fixed", "C": "fixed"}, {"hinges": ["B"]}),
        ({"A": "roller", "B": "fixed"}, {}),
    ],
)
def test_other_indeterminate_beams_are_refused(supports, more):
    problem = read_problem(beam({"A": 0, "B": 4, "C": 7}, supports, {"udl": 1, "member": "AC"}, **more))
    assert "propped cantilevers and beams fixed at both ends" in area_objection(problem)


@pytest.mark.parametrize(
    ("method", "layouts"),
    [
        *((method, each) for method in AREA_METHODS for each in (OVERHANGING, PROPPED_OR_FIXED)),
        ("standard-cases", OVERHANGING),
    ],
)
def test_depths_change_the_words_and_never_the_values(method, layouts):
    problem = awkward_beam(0, True, layouts) | {"find": ["uy_E", "rz_B"]}
    brief, normal, full = (solved(problem | {"detail": detail}, method) for detail in ("brief", "normal", "full"))
    values = [{name: each.value for name, each in solution.values.items()} for solution in (brief, normal, full)]
    assert values[0] == values[1] == values[2]
    assert all(step.blocks for solution in (brief, normal, full) for step in solution.steps)
    assert len(wording(brief)) < 0.7 * len(wording(normal)) < 0.7 * len(wording(full))
