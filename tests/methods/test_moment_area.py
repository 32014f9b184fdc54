import pytest
from determinate_beams import LAYOUTS, awkward_beam, beam, own_work, results, solved
from random_structures import random_beam, some_features

from solutionbook.algebra import Value
from solutionbook.trace import Figure
from solutionbook.trace.drawings.curves import Tangent

METHOD = "moment-area"
P, L, n = map(Value.letter, "PLn")
EI = Value.letter("E") * Value.letter("I")
OFF_CENTRE = beam(
    {"A": 0, "C": 9, "B": 12}, {"A": "pin", "B": "roller"}, {"point": 8, "node": "C"}, find=["uy_C", "uy_max"]
)


def test_an_off_centre_load():
    found = results(OFF_CENTRE, METHOD)
    slope = Value(8 * 9 * 3 * (12 + 3)) / (6 * 12 * EI)  # Pab(L + b)/6LEI
    assert (found["rz_A"], found["t_B_A"]) == (-slope, 12 * slope)
    assert found["uy_C"] == Value(-8 * 9**2 * 3**2) / (3 * 12 * EI)
    assert found["x_uy_max"] ** 2 == (12**2 - 3**2) // 3


def test_the_drawn_tangents_have_the_deviations_that_are_worked():
    solution = solved(OFF_CENTRE, METHOD)
    figures = [block for step in solution.steps for block in step.blocks if isinstance(block, Figure)]
    tangents = [panel.drawing for figure in figures for panel in figure.panels if isinstance(panel.drawing, Tangent)]
    drawn = [y - t.touches[1] - t.slope * (x - t.touches[0]) for t in tangents for x, y, _ in t.deviations]
    worked = [solution.problem.number(solution.values[name].value) for name in ("t_B_A", "t_C_A", "t_A_level")]
    assert drawn == pytest.approx(worked)


@pytest.mark.parametrize(("convention", "sense"), [("ccw", 1), ("cw", -1)])
def test_a_stepped_cantilever_in_letters(convention, sense):
    problem = beam({"A": 0, "B": "L", "C": "2*L"}, {"A": "fixed"}, {"point": "P", "node": "C"}, convention=convention)
    found = results(problem | {"members": {"AB": {"EI": "n*EI"}, "BC": {}}, "symbols": ["P", "L", "n"]}, METHOD)
    assert found["uy_C"] == found["uy_max"] == -P * L**3 * (7 / n + 1) / (3 * EI)
    assert found["rz_C"] == -sense * P * L**2 * (3 / n + 1) / (2 * EI)


def test_a_settlement_alone_turns_the_beam_without_bending_it():
    found = results(beam({"A": 0, "B": 5}, {"A": "pin", "B": "roller"}, {"settlement": "10 mm", "node": "B"}), METHOD)
    assert (found["rz_A"] * 500, found["uy_max"] * 100, found["x_uy_max"]) == (-1, -1, 5)
    assert "A_1" not in found


@pytest.mark.parametrize("seed", range(len(LAYOUTS), 2 * len(LAYOUTS)))
def test_every_kind_of_support_agrees_with_the_independent_solution(seed):
    problem = awkward_beam(seed)
    assert set(problem["find"]) <= own_work(solved(problem, METHOD))


@pytest.mark.parametrize("seed", range(6, 12))
def test_random_beams_agree_with_the_independent_solution(seed):
    problem = random_beam(seed, determinate=True, **some_features(seed, without=("inclined_rollers",)))
    assert "uy_max" in own_work(solved(problem, METHOD))
