"""Cables. Expected values are closed forms, or come from a shape that the test itself hangs from a known pull."""

import math
import random
from itertools import pairwise

import pytest

import solutionbook
from solutionbook.methods.registry import work_out
from solutionbook.problem.read import read_problem
from solutionbook.verify.checks import CheckFailed, checked

LEVEL = {"structure": "cable", "nodes": {"A": [0, 0], "B": [40, 0]}, "loads": [{"udl": 10}]}
SLOPING = LEVEL | {"nodes": {"A": [0, 9], "B": [60, 4]}}
BRIDGE = LEVEL | {"sag": 4, "girder": "three-hinged", "loads": [{"point": 80, "at": 10}], "find": ["M(30)", "V(10)"]}


def values(problem):
    return {name: each.value for name, each in solutionbook.solve(problem).values.items()}


def test_a_parabola_in_letters_has_the_books_forms():
    problem = LEVEL | {"symbols": ["w", "L", "d"], "nodes": {"A": [0, 0], "B": ["L", 0]}, "loads": [{"udl": "w"}]}
    found = solutionbook.solve(problem | {"sag": "d"}).values
    assert found["H"].expr == "w*L**2/(8*d)"
    # For the parabola y = x² from −1 to 1, the arc is √5 + asinh(2)/2.
    length = eval(found["length"].expr, {"sqrt": math.sqrt, "asinh": math.asinh, "L": 2, "d": 1})
    assert length == pytest.approx(math.sqrt(5) + math.asinh(2) / 2)
    for factor, status in ((4, "right"), (2, "wrong")):
        answer = f"sqrt(L^2 + 16d^2)/2 + L^2/(8d)*asinh({factor}d/L)"
        assert solutionbook.check(problem | {"sag": "d"}, {"length": answer}).marks["length"].status == status


def test_the_lowest_point_divides_the_span_as_the_roots_of_the_heights():
    found = values(SLOPING | {"lowest": 0})
    assert (found["x_lowest"], found["H"], found["Ry_A"]) == pytest.approx((36, 10 * 36**2 / (2 * 9), 360))


@pytest.mark.parametrize("loads", [[{"udl": 10}], [{"udl": 10, "to": 30}, {"udl": 10, "from": 30}]])
def test_a_cable_whose_lowest_level_is_a_support_is_level_there(loads):
    found = values(SLOPING | {"lowest": 4, "loads": loads})
    assert (found["H"], found["Ry_B"]) == pytest.approx((10 * 60**2 / (2 * 5), 0))


def test_one_load_on_a_given_length_makes_a_triangle():
    # The triangle with sides 13, 14 and 15 is 12 high.
    found = values(LEVEL | {"nodes": {"A": [0, 0], "B": [14, 0]}, "length": 28, "loads": [{"point": 56, "at": 5}]})
    assert (found["lowest"], found["H"], found["Tmax"]) == (-12, 15, 39)


def test_a_triangular_load_hangs_as_a_cubic():
    found = values(LEVEL | {"pull": 100, "loads": [{"linear": [0, 6]}]})
    assert found["x_lowest"] == pytest.approx(40 / math.sqrt(3))
    assert found["lowest"] == pytest.approx(-6 * 40**2 / (9 * math.sqrt(3)) / 100)


def test_a_load_at_the_quarter_point_of_a_girder():
    # The hangers take 4Wa/L². The moment is 3WL/32 under the load, and −WL/32 at the far quarter point.
    found = values(BRIDGE)
    assert [found[name] for name in ("w_h", "H", "Mmax", "Mmin", "M(30)")] == [2, 100, 300, -100, -100]
    assert (found["x_Mmax"], found["x_Mmin"], found["V(10-)"], found["V(10+)"]) == (10, 30, 40, -40)


@pytest.mark.parametrize("seed", range(6))
def test_every_datum_of_one_random_cable_gives_its_pull(seed):
    draw = random.Random(seed)
    origin, pull, spread = draw.choice([0, 7]), draw.randint(60, 200), draw.choice([0, 3])
    points = {x: draw.randint(5, 40) for x in draw.sample(range(2, 29), draw.randint(1, 6))}
    lift = draw.uniform(0.35, 0.6) * (sum(points.values()) + 30 * spread)

    def level(x):
        return -(lift * x - spread * x**2 / 2 - sum(size * max(x - at, 0) for at, size in points.items())) / pull

    curve = [complex(step / 100, level(step / 100)) for step in range(3001)]
    loads = [{"point": size, "at": origin + at} for at, size in points.items()] + [{"udl": spread}] * bool(spread)
    problem = LEVEL | {"nodes": {"A": [origin, 0], "B": [origin + 30, round(level(30), 12)]}, "loads": loads}
    data = {
        "pull": pull,
        "sag": level(30) / 2 - level(15),
        "through": [origin + 11, level(11)],
        "lowest": min(point.imag for point in curve),
        "length": sum(abs(second - first) for first, second in pairwise(curve)),
    }
    for key, datum in data.items():
        detail = draw.choice(["brief", "normal", "full"])
        found = values(problem | {key: datum, "detail": detail, "find": [f"y({origin + 20})"]})
        expected = (pull, lift, level(20), data["length"])
        assert (found["H"], found["Ry_A"], found[f"y({origin + 20})"], found["length"]) == pytest.approx(expected, 1e-4)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"through": [10, 2]}, "would need compression"),
        ({"sag": 4, "loads": [{"udl": 10, "direction": "up"}]}, "would need compression"),
        ({"lowest": -4, "loads": [{"point": -5, "at": 3}]}, "would need compression"),
        ({"sag": 4, "girder": "three-hinged", "loads": [{"udl": -1}]}, "would need compression"),
        ({"pull": -5}, "compression"),
        ({"length": 39}, "shorter than its chord"),
        ({"length": 40}, "just as long as its chord"),
        ({"sag": 0}, "lie on its chord"),
        ({"lowest": 1}, "cannot be above"),
        ({"through": [40, -1]}, "fixes nothing"),
        ({"through": [50, -1]}, "off the cable"),
        ({}, "nothing fixes"),
        ({"sag": 4, "pull": 9}, "already"),
        ({"sag": 4, "loads": []}, "no load"),
        ({"sag": 4, "loads": [{"point": 5, "at": 3, "direction": "left"}]}, "vertical"),
        ({"sag": 4, "find": ["M(3)"]}, "no moment or shear"),
        ({"sag": 4, "find": ["uy(3)"]}, "has no"),
        ({"sag": 4, "method": "flexibility"}, "does not apply"),
    ],
)
def test_an_impossible_cable_is_refused_with_the_cause(change, cause):
    with pytest.raises(solutionbook.InputError, match=cause):
        solutionbook.solve(LEVEL | change)


@pytest.mark.parametrize("name", ["H", "Ry_A", "Ry_B", "Tmax", "T_B", "length", "x_lowest", "w_h", "M(30)", "V(10+)"])
def test_a_planted_fault_is_caught_by_the_verifier(name):
    solution = work_out(read_problem(BRIDGE), "equilibrium")
    solution.values[name].amount += 1
    with pytest.raises(CheckFailed, match=r"equilibrium:|independent solution:"):
        checked(solution)


@pytest.mark.parametrize(
    ("problem", "answers", "hint"),
    [
        (LEVEL | {"sag": 4}, {"Tmax": 500}, "horizontal pull"),
        (LEVEL | {"sag": 12}, {"length": 49.6}, "flat parabola"),
        (SLOPING | {"lowest": 0}, {"Ry_A": 300}, "not level"),
        (SLOPING | {"lowest": 0}, {"H": 500}, "midspan"),
        (BRIDGE | {"loads": [{"point": 80, "at": 5}]}, {"w_h": 2}, "evenly"),
    ],
)
def test_a_usual_slip_is_named(problem, answers, hint):
    assert hint in solutionbook.check(problem, answers).marks[next(iter(answers))].hint


def test_an_error_in_the_pull_is_carried():
    marks = solutionbook.check(LEVEL | {"sag": 4}, {"H": 150, "Ry_A": 200, "Tmax": 250}).marks
    assert [mark.status for mark in marks.values()] == ["wrong", "right", "carried"]
