import pytest
from awkward_structures import awkward_beam as indeterminate_beam
from determinate_beams import LAYOUTS, awkward_beam, beam, own_work, results, solved, wording

import solutionbook
from solutionbook.algebra import Value
from solutionbook.methods.registry import objections
from solutionbook.problem.loads import SpreadLoad
from solutionbook.problem.read import read_problem
from solutionbook.trace import Figure

METHOD = "double-integration"
P, L, a, w, k, d, n, t = map(Value.letter, "PLawkdnt")
EI = Value.letter("E") * Value.letter("I")
SIMPLE, PROPPED = {"A": "pin", "B": "roller"}, {"A": "fixed", "B": "roller"}
PART_LOADED = beam({"A": 0, "B": 8}, SIMPLE, {"udl": 12, "from": 0, "to": 4}, {"point": 16, "at": 6}, find=["uy(4)"])


def in_letters(supports, *loads, symbols, **more):
    return results(beam({"A": 0, "B": "L"}, supports, *loads, symbols=list(symbols), **more), METHOD)


# The expected values are the closed forms of the usual tables of beams.


def test_a_simple_span_under_a_point_load():
    found = in_letters(SIMPLE, {"point": "P", "at": "a"}, symbols="PLa", find=["rz_A", "uy(a)"])
    b = L - a
    assert found["C_1"] == found["rz_A"] * EI == -P * b * (L**2 - b**2) / (6 * L)
    assert found["uy(a)"] == -P * a**2 * b**2 / (3 * L * EI)


def test_a_fixed_beam_under_a_triangular_load():
    found = in_letters({"A": "fixed", "B": "fixed"}, {"linear": [0, "w"]}, symbols="wL", find=["uy(L/2)"])
    assert (found["Mz_A"], found["Mz_B"]) == (w * L**2 / 30, -w * L**2 / 20)
    assert found["uy(L/2)"] == -w * L**4 / (768 * EI)


def test_a_prop_that_settles_yields_or_resists_warming():
    assert in_letters(PROPPED, {"settlement": "d", "node": "B"}, symbols="dL")["Ry_B"] == -3 * EI * d / L**3
    sprung = in_letters({"A": "fixed", "B": {"spring": {"y": "k"}}}, {"udl": "w"}, symbols="wLk")
    assert sprung["Ry_B"] == 3 * w * L / 8 / (1 + 3 * EI / (k * L**3))
    warmed = {"temperature": {"top": "t", "bottom": 0}, "alpha": "a", "depth": "d"}
    assert in_letters(PROPPED, warmed, symbols="tadL")["Ry_B"] == 3 * EI * a * t / (2 * d * L)


@pytest.mark.parametrize(("convention", "sense"), [("ccw", 1), ("cw", -1)])
def test_a_step_in_the_rigidity_starts_a_new_piece(convention, sense):
    problem = beam({"A": 0, "B": "L", "C": "2*L"}, {"A": "fixed"}, {"point": "P", "node": "C"}, convention=convention)
    found = results(problem | {"members": {"AB": {"EI": "n*EI"}, "BC": {}}, "symbols": ["P", "L", "n"]}, METHOD)
    assert found["uy_C"] == found["uy_max"] == -P * L**3 * (7 / n + 1) / (3 * EI)
    assert found["rz_C"] == -sense * P * L**2 * (3 / n + 1) / (2 * EI)
    assert "C_4" in found


def test_a_hinge_adds_the_jump_in_slope():
    ends = {"A": "fixed", "C": "fixed"}
    problem = beam({"A": 0, "B": "L", "C": "2*L"}, ends, {"udl": "w"}, hinges=["B"], symbols=["w", "L"], find=["rz(L)"])
    found = results(problem, METHOD)  # two cantilevers
    assert found["rz(L+)"] == -found["rz(L-)"] == w * L**3 / (6 * EI)
    assert found["C_3"] == w * L**3 / 3


def test_a_load_that_stops_is_drawn_carried_on_and_cancelled():
    solution = solved(PART_LOADED, METHOD)
    assert "M = 40x − 12x²/2 + 12⟨x − 4⟩²/2 − 16⟨x − 6⟩" in wording(solution)
    step = next(step for step in solution.steps if step.title == "Bending moment")
    drawn = next(block for block in step.blocks if isinstance(block, Figure)).panels[0].drawing.problem
    assert [(load.start, load.stop, load.direction.y) for load in drawn.each(SpreadLoad)] == [(0, 8, -1), (4, 8, 1)]


@pytest.mark.parametrize(("ending", "bracket"), [("tex", r"\langle x - 4\rangle"), ("html", "⟨")])
def test_the_brackets_reach_the_output(tmp_path, ending, bracket):
    solutionbook.solve(PART_LOADED, METHOD).save(path := tmp_path / f"beam.{ending}")
    assert bracket.replace(" ", "") in path.read_text("utf-8").replace(" ", "")


def test_its_own_steps_find_the_reactions_and_the_movements():
    problem = beam({"A": 0, "B": 7, "C": 9}, PROPPED, {"udl": 12, "from": 1, "to": 4}, find=["uy_C", "rz(3)"])
    assert own_work(solved(problem, METHOD)) >= {"Ry_A", "Mz_A", "Ry_B", "uy_C", "rz(3)"}


@pytest.mark.parametrize(
    ("answer", "hint"),
    [
        ({"C_1": -(40 * 8**3 / 6 - 12 * 8**4 / 24 - 16 * 2**3 / 6) / 8}, "run on to the right end"),
        ({"uy(4)": f"{40 * 4**3 / 6 - 12 * 4**4 / 24 - 16 * (-2) ** 3 / 6 - 184 * 4}/EI"}, "bracket that is negative"),
    ],
)
def test_the_usual_slips_are_named(answer, hint):
    (mark,) = solutionbook.check(PART_LOADED | {"method": METHOD}, answer).marks.values()
    assert mark.status == "wrong" and hint in mark.hint


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"members": {"AB": {"EI": "rigid"}, "BC": {}}}, "rigid where its bending"),
        ({"supports": {"A": "fixed", "B": "pin"}, "section": {"EI": 1, "EA": 9}, "find": ["N_AB"]}, "how it stretches"),
        ({"supports": {"A": "fixed", "B": {"type": "roller", "angle": 30}}}, "inclined roller at B"),
    ],
)
def test_what_bending_cannot_decide_is_refused(changes, reason):
    problem = beam({"A": 0, "B": 4, "C": 6}, PROPPED, {"udl": 3}) | changes
    assert reason in objections(read_problem(problem))[METHOD]


@pytest.mark.parametrize("seed", range(len(LAYOUTS)))
@pytest.mark.parametrize("make", [awkward_beam, indeterminate_beam])
def test_random_beams_agree_with_the_independent_solution(make, seed):
    solution = solved(make(seed), METHOD)
    assert "C_1" in solution.values and all(check.passed for check in solution.checks)
