"""Arches against closed forms, and against the direct-stiffness solution of a polygon that follows the axis."""

import random
from dataclasses import replace
from math import pi, sqrt

import numpy as np
import pytest

import solutionbook
from solutionbook.marking.practice import practice_page
from solutionbook.methods.registry import objections, work_out
from solutionbook.pipeline import solve_problem
from solutionbook.problem.errors import InputError
from solutionbook.problem.read import read_problem
from solutionbook.verify.checks import CheckFailed, checked
from solutionbook.verify.independent.reference import reference

PINS, FIXED, TIED = {"A": "pin", "B": "pin"}, {"A": "fixed", "B": "fixed"}, {"A": "pin", "B": "roller"}
ARCH = {"structure": "arch", "nodes": {"A": [0, 0], "C": [20, 8], "B": [40, 0]}, "supports": PINS}
PARABOLA = ARCH | {"symbols": ["w", "W", "L", "h"], "nodes": {"A": [0, 0], "C": ["L/2", "h"], "B": ["L", 0]}}
SEMICIRCLE = ARCH | {
    "symbols": ["w", "W", "R"],
    "shape": "circle",
    "nodes": {"A": [0, 0], "C": ["R", "R"], "B": ["2R", 0]},
}
WARMED = {"section": {"EI": 1e5}, "loads": [{"temperature": 30, "alpha": 1e-5}]}
LOADED = ARCH | {"loads": [{"udl": 6, "to": 20}, {"point": 50, "at": 30}], "find": ["M(10)", "N(10)", "V(10)"]}


def solved(data, method=None):
    return solve_problem(read_problem(data), [method] if method else []).solutions[0]


# The textbook formulas.
@pytest.mark.parametrize(
    ("data", "name", "formula"),
    [
        (PARABOLA | {"loads": [{"udl": "w"}], "hinges": ["C"]}, "H", "w*L**2/(8*h)"),
        (PARABOLA | {"loads": [{"udl": "w"}]}, "H", "w*L**2/(8*h)"),
        (PARABOLA | {"loads": [{"point": "W", "node": "C"}]}, "H", "25*W*L/(128*h)"),
        (PARABOLA | {"loads": [{"point": "W", "node": "C"}], "supports": FIXED}, "H", "15*W*L/(64*h)"),
        (PARABOLA | {"loads": [{"udl": "w", "member": "AC"}], "supports": FIXED}, "Mz_A", "w*L**2/64"),
        (PARABOLA | {"influence": ["H"]}, "H@L/2", "25*L/(128*h)"),
        (SEMICIRCLE | {"loads": [{"point": "W", "node": "C"}]}, "H", "W/pi"),
        (SEMICIRCLE | {"loads": [{"udl": "w"}]}, "H", "4*w*R/(3*pi)"),
    ],
)
def test_letters_give_the_books_forms(data, name, formula):
    assert repr(solved(data).values[name].value) == formula


@pytest.mark.parametrize(
    ("changes", "name", "expected"),
    [
        (WARMED, "H", 15 * 1e5 * 3e-4 / (8 * 8**2)),  # 15EIαT/8h²
        (WARMED | {"supports": FIXED}, "H", 45 * 1e5 * 3e-4 / (4 * 8**2)),  # 45EIαT/4h²
        (WARMED | {"hinges": ["C"], "find": ["uy_C"]}, "uy_C", (40**2 + 4 * 8**2) / (4 * 8) * 3e-4),  # (L² + 4h²)αT/4h
        (WARMED | {"loads": [{"settlement": 0.01, "node": "B", "direction": "right"}]}, "H", -15e3 / (8 * 64 * 40)),
        (WARMED | {"loads": [{"udl": 8}], "supports": TIED, "tie": {"EA": 1e4}}, "H", 200 / (1 + 15 * 10 / (8 * 64))),
        ({"hinges": ["C"], "loads": [{"udl": 8}], "find": ["N(0)"]}, "N(0)", -sqrt(200**2 + 160**2)),
        # Under a moving load of any length, wL²/8h, and 3wL²/160 at the quarter point.
        ({"hinges": ["C"], "influence": ["H"], "moving": {"udl": 8}}, "max_H", 200),
        ({"hinges": ["C"], "influence": ["M(10)"], "moving": {"udl": 8}}, "max_M(10)", 3 * 8 * 40**2 / 160),
        ({"influence": ["H"], "moving": {"axles": [64]}}, "max_H", 25 * 64 * 40 / (128 * 8)),
        # One load does most at (3 − √3)L/6, where the moment is WL/(6√3).
        ({"hinges": ["C"], "moving": {"axles": [60]}}, "Mmax", 60 * 40 / (6 * sqrt(3))),
        ({"hinges": ["C"], "moving": {"axles": [60]}}, "x_Mmax", (3 - sqrt(3)) * 40 / 6),
        ({"hinges": ["C"], "moving": {"axles": [60]}, "find": ["Mmin"]}, "Mmin", -60 * 40 / 16),
        # A semicircle has H = W sin²α/π.
        ({"shape": "circle", "nodes": {"A": [0, 0], "C": [8, 8], "B": [16, 0]}, "influence": ["H"]}, "H@4", 0.75 / pi),
    ],
)
def test_closed_forms(changes, name, expected):
    assert solved(ARCH | changes).numbers[name] == pytest.approx(expected)


def random_arch(seed):
    draw = random.Random(seed)
    data = {
        "structure": "arch",
        "shape": ("parabola", "circle")[seed % 2],
        "nodes": {
            "A": [0, 0],
            "C": [draw.choice([8, 12, 14]), draw.randint(4, 6)],
            "B": [24, draw.choice([0, 0, -2, 2])],
        },
        "supports": (PINS, PINS, TIED, FIXED, TIED)[seed % 5],
        "section": {"EI": 5e4, "variation": draw.choice(["secant", "uniform"])} | draw.choice([{}, {"EA": 4e5}]),
        "hinges": ["C"] if seed % 5 in (0, 4) else [],
        "loads": [
            {"point": draw.randint(10, 60), "at": draw.choice([4, 10, 18])},
            {"point": draw.randint(5, 20), "at": draw.choice([6, 16]), "direction": draw.choice(["left", "right"])},
            {"moment": draw.randint(10, 40), "at": 20, "direction": "cw"},
            {"temperature": draw.randint(-30, 30), "alpha": 1e-5},
            {"settlement": 0.01, "node": "B"},
        ],
        "find": ["uy_C", "ux_C", "Vmax", "contraflexure", "M(20)", "V(10)"],
    }
    return data | ({"tie": {"EA": 1e5}} if data["supports"] is TIED else {})


def polygon(data, pieces):
    """A frame of straight members, with a node at every whole share of 2 m."""
    (a, b), (c, d) = data["nodes"]["C"], data["nodes"]["B"]
    xs = np.linspace(0, c, pieces + 1)
    ys = np.polyval(np.polyfit([0, a, c], [0, b, d], 2), xs)
    if data["shape"] == "circle":
        u, v = np.linalg.solve([[2 * a, 2 * b], [2 * c, 2 * d]], [a * a + b * b, c * c + d * d])
        ys = v + np.sqrt(u * u + v * v - (xs - u) ** 2)
    names = [{0: "A", a: "C", c: "B"}.get(round(x, 6), f"P{index}") for index, x in enumerate(xs)]
    section = {key: size for key, size in data["section"].items() if key != "variation"}
    secants = np.hypot(1, np.diff(ys) / np.diff(xs)) ** (data["section"]["variation"] == "secant")
    ribs = {f"{names[i]}-{names[i + 1]}": section | {"EI": round(5e4 * secants[i], 2)} for i in range(pieces)}
    loads = [
        {key: size for key, size in load.items() if key != "at"}
        | ({"node": names[round(load["at"] / c * pieces)]} if "at" in load else {})
        | ({"member": list(ribs)} if "temperature" in load else {})
        for load in data["loads"]
    ]
    frame = {
        "structure": "frame",
        "nodes": {name: [round(x, 6), round(y, 6)] for name, x, y in zip(names, xs.tolist(), ys.tolist(), strict=True)},
        "members": ribs | ({"A-B": data["tie"] | {"type": "bar"}} if "tie" in data else {}),
        "loads": loads,
    }
    return reference(read_problem(frame | {key: data[key] for key in ("supports", "hinges")})).values


@pytest.mark.parametrize("seed", range(10))
def test_a_random_arch_agrees_with_a_polygon(seed):
    data = random_arch(seed)
    found, coarse, fine = solved(data).numbers, polygon(data, 12), polygon(data, 24)
    for name in ("Rx_A", "Ry_A", "Mz_A", "Mz_B", "N_AB", "uy_C", "ux_C"):
        if name in found:
            limit = (4 * fine[name] - coarse[name]) / 3  # the error falls as the square of the pieces' length
            assert found[name] == pytest.approx(limit, rel=3e-3, abs=3e-5 if name[0] == "u" else 0.05), name


@pytest.mark.parametrize("supports", [PINS, FIXED])
def test_least_work_and_every_depth_give_the_same_names_and_numbers(supports):
    data = LOADED | {"supports": supports}
    usual = solved(data).numbers
    for detail in ("brief", "full"):
        assert solved(data | {"detail": detail}, "least-work").numbers == pytest.approx(usual)


@pytest.mark.parametrize("shape", ["parabola", "circle"])
@pytest.mark.parametrize("changes", [{"hinges": ["C"]}, {}, {"supports": FIXED}])
def test_the_lines_give_what_the_loads_do(changes, shape):
    data = LOADED | changes | {"shape": shape, "nodes": {"A": [0, 1], "C": [18, 8], "B": [40, -2]}}
    names = ["H", "Ry_B", *data["find"]]
    direct, by_lines = solved(data).numbers, solved(data | {"find": [], "influence": names}).numbers
    assert [by_lines[name] for name in names] == pytest.approx([direct[name] for name in names])


@pytest.mark.parametrize(
    ("changes", "name"),
    [
        *(({"supports": FIXED}, name) for name in ("H", "Mz_B", "M(10)", "N(10)", "V(10)", "Mmax", "x_Mmax")),
        ({"section": {"variation": "uniform"}}, "H"),
        ({"find": [], "influence": ["M(10)"]}, "M(10)@10"),
        ({"find": [], "influence": ["H"], "moving": {"axles": [100, 50], "gaps": [3]}}, "max_H"),
        ({"find": ["Mmax"], "moving": {"axles": [100, 50], "gaps": [3]}}, "Mmax"),
    ],
)
def test_a_wrong_result_fails_the_independent_check(changes, name):
    problem = read_problem(LOADED | changes)
    solution = work_out(problem, solved(LOADED | changes).method)
    wrong = replace(solution.values[name], amount=solution.values[name].value * 21 / 20)
    with pytest.raises(CheckFailed, match="independent solution"):
        checked(replace(solution, values={**solution.values, name: wrong}))


def test_a_usual_slip_is_named_and_carried():
    # M₀ at the hinge is 102.5 × 20 − 120 × 10 = 850, and this student has left out the load.
    marks = solutionbook.check(LOADED | {"hinges": ["C"]}, {"Ry_A": 102.5, "M0_C": 2050, "H": 256.25}).marks
    assert [mark.status for mark in marks.values()] == ["right", "wrong", "carried"]
    assert "left out the loads" in marks["M0_C"].hint


def test_only_its_own_methods_take_an_arch():
    found = objections(read_problem(LOADED))
    assert [name for name, objection in found.items() if not objection] == ["flexibility", "least-work"]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"nodes": {"A": [0, 0], "B": [40, 0]}}, "needs three nodes"),
        ({"nodes": {"A": [0, 0], "C": [20, -1], "B": [40, 0]}}, "has no rise"),
        ({"nodes": {"A": [0, 0], "C": [20, 30], "B": [40, 0]}, "shape": "circle"}, "bulges out"),
        ({"supports": {"A": "pin", "B": "fixed"}}, "both pinned, both fixed"),
        ({"supports": TIED, "hinges": ["C"]}, "unstable"),
        ({"supports": FIXED, "hinges": ["C"]}, "has no hinge"),
        ({"tie": "rigid"}, "would carry nothing"),
        ({"members": ["AC", "CB"]}, "no `members`"),
        ({"sag": 3}, "only for `structure: cable`"),
        ({"loads": [{"point": 5, "at": 41}]}, "off the arch"),
        ({"loads": [{"udl": 5, "direction": "right"}]}, "is vertical"),
        ({"loads": [{"moment": 5, "at": 20, "direction": "cw"}], "hinges": ["C"]}, "cannot act on the hinge"),
        ({"find": ["M_AB"]}, "has no members"),
        (PARABOLA | {"section": {"variation": "uniform"}, "loads": [{"udl": "w"}], "find": []}, "must be numbers"),
    ],
)
def test_what_cannot_be_solved_is_refused_with_its_cause(changes, cause):
    with pytest.raises(InputError, match=cause):
        solved(LOADED | changes)


def test_a_circle_has_a_practice_page():
    data = LOADED | {"shape": "circle", "section": {"EI": 1e5, "EA": 2e6}, "find": ["Vmax", "contraflexure"]}
    assert "theta_A" in practice_page(solve_problem(read_problem(data)))
