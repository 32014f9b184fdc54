"""The portal and cantilever methods. Expected values are worked by hand, or come from the independent solver."""

import random
from dataclasses import replace
from itertools import pairwise

import pytest

import solutionbook
from solutionbook.methods.registry import work_out
from solutionbook.problem.read import read_problem
from solutionbook.trace.claims import ExactEndMoments
from solutionbook.verify.checks import CheckFailed, checked
from solutionbook.verify.independent.reference import reference

METHODS = ("portal", "cantilever")


def building(xs, ys, pushes, base="fixed", floors=None, **more):
    """Node `b2` is on the second column line at the second floor. `floors` gives each floor's column lines."""
    floors = floors or [range(len(xs))] * len(ys)
    nodes = {f"{'abcdefg'[i]}0": [xs[i], 0] for i in floors[0]}
    supports, members, loads = dict.fromkeys(nodes, base), [], []
    for level, (y, lines, push) in enumerate(zip(ys, floors, pushes, strict=True), 1):
        joints = [f"{'abcdefg'[i]}{level}" for i in lines]
        nodes |= {joint: [xs[i], y] for joint, i in zip(joints, lines, strict=True)}
        members += [f"{joint[0]}{level - 1}-{joint}" for joint in joints]
        members += [f"{left}-{right}" for left, right in pairwise(joints)]
        loads.append({"point": push, "node": joints[0], "direction": "right"})
    return {"structure": "frame", "nodes": nodes, "members": members, "supports": supports, "loads": loads} | more


TWO_BAYS = building([0, 4, 10], [4], [40])


def values(problem, method):
    return {name: each.value for name, each in solutionbook.solve(problem, method).values.items()}


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("base", "moment", "axial"), [("fixed", "P*h/4", "P*h/(2*L)"), ("pin", "P*h/2", "P*h/L")])
def test_one_bay_in_letters_has_the_forms_of_statics(method, base, moment, axial):
    found = solutionbook.solve(building([0, "L"], ["h"], ["P"], base, symbols=["P", "h", "L"]), method).values
    assert (found["V_a0-a1"].expr, found["M_a1-a0"].expr, found["N_a0-a1"].expr) == ("P/2", moment, axial)


def test_portal_gives_an_inner_column_twice_the_shear():
    # By hand: shears of 10, 20 and 10 over 2 m, so each beam's end moment is 20, and its shear 40/L.
    found = values(TWO_BAYS, "portal")
    assert [found[f"Rx_{line}0"] for line in "abc"] == [-10, -20, -10]
    assert [found[f"Ry_{line}0"] for line in "abc"] == pytest.approx([-10, 10 - 40 / 6, 40 / 6])


def test_find_gives_the_forces_within_a_member():
    # By hand: the beam sags by 20 at its left end, and hogs by as much at its right.
    found = values(TWO_BAYS | {"find": ["M(a1-b1 at 1)", "V(b1-a1 at 1)", "Mmin_a1-b1"]}, "portal")
    assert (found["M(a1-b1 at 1)"], found["V(b1-a1 at 1)"], found["Mmin_a1-b1"]) == (10, -10, -20)


def test_cantilever_weighs_the_columns_by_their_areas():
    # By hand: the centroid is 4.5 m along, ΣAd² = 51, and the moment about the hinges is 80.
    areas = {"a0-a1": {"EA": "EA"}, "b0-b1": {"EA": "2EA"}, "c0-c1": {"EA": "EA"}, "a1-b1": {}, "b1-c1": {}}
    found = values(TWO_BAYS | {"members": areas}, "cantilever")
    assert [found[f"N_{line}0-{line}1"] for line in "abc"] == pytest.approx([80 * d / 51 for d in (4.5, 1, -5.5)])


@pytest.mark.parametrize("seed", range(8))
def test_a_random_building_passes_its_checks_with_the_solvers_moments_beside_it(seed):
    draw = random.Random(seed)
    xs = sorted(draw.sample(range(0, 30, 3), draw.randint(2, 5)))
    floors = [range(len(xs))]
    for _ in range(draw.randint(0, 3)):
        lines = floors[-1]
        floors.append(draw.choice([lines, lines[1:], lines[:-1]]) if len(lines) > 2 else lines)
    ys = [1 + 3 * level for level in range(1, len(floors) + 1)]
    pushes = [draw.choice([-15, 10, 25]) for _ in ys]
    more = {"convention": draw.choice(["cw", "ccw"]), "detail": draw.choice(["brief", "normal", "full"])}
    more["section"] = draw.choice([{"EI": "EI"}, {"EI": 9000, "EA": 40000}])
    problem = read_problem(building(xs, ys, pushes, draw.choice(["fixed", "pin"]), floors, **more))
    for method in METHODS:
        solution = checked(work_out(problem, method))
        (claim,) = solution.claimed(ExactEndMoments)
        exact = {name: problem.number(pair[1].value) for name, pair in claim.moments.items()}
        assert exact == pytest.approx({name: reference(problem).values[name] for name in exact}, abs=1e-6)
        assert sum(size for name, size in solution.numbers.items() if name[:3] == "Rx_") == pytest.approx(-sum(pushes))


def test_two_towers_on_a_podium_each_take_their_own_load():
    problem = building([0, 4, 8, 12], [4, 7], [10, 20], floors=[range(4), range(2)])
    problem["nodes"] |= {"c2": [8, 7], "d2": [12, 7]}
    problem["members"] += ["c1-c2", "d1-d2", "c2-d2"]
    problem["loads"].append({"point": 6, "node": "d2", "direction": "right"})
    found = values(problem, "portal")
    assert (found["V_a1-a2"], found["V_d1-d2"], found["V_b0-b1"]) == (10, 3, 12)


def test_they_stay_out_of_the_comparison_of_exact_methods(tmp_path):
    solution = solutionbook.solve(TWO_BAYS, ["slope-deflection", "stiffness", *METHODS])
    page = solution.save(tmp_path / "all.html").read_text("utf-8")
    comparison = page.rpartition("The methods side by side")[2].partition("</table>")[0]
    assert "The methods agree." in comparison
    assert "Portal" not in comparison
    assert "Cantilever" not in comparison


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"loads": [{"udl": 5, "member": "a1-b1"}]}, "horizontal loads at the joints"),
        ({"supports": {"a0": "fixed", "b0": "pin", "c0": "fixed"}}, "not at one level"),
        ({"supports": {"a0": "fixed", "b0": "roller", "c0": "fixed"}}, "neither fixed nor pinned"),
        ({"nodes": TWO_BAYS["nodes"] | {"a0": [-1, 0]}}, "neither level nor upright"),
        ({"hinges": ["b1"]}, "not rigidly joined"),
    ],
)
def test_other_frames_are_refused_with_the_cause(change, cause):
    for method in METHODS:
        with pytest.raises(solutionbook.InputError, match=cause):
            solutionbook.solve(TWO_BAYS | change, method)


@pytest.mark.parametrize(("method", "other"), [METHODS, METHODS[::-1]])
def test_a_solution_in_equilibrium_fails_under_the_other_assumption(method, other):
    problem = read_problem(TWO_BAYS)
    with pytest.raises(CheckFailed, match="assumptions"):
        checked(replace(work_out(problem, method), verifier=work_out(problem, other).verifier))


@pytest.mark.parametrize("name", ["V_a1-b1", "N_b0-b1", "M_b1-c1", "Rx_c0"])
def test_a_planted_fault_is_caught(name):
    solution = work_out(read_problem(TWO_BAYS), "portal")
    solution.values[name].amount += 1
    with pytest.raises(CheckFailed, match="equilibrium"):
        checked(solution)


def test_a_wrong_exact_moment_is_caught():
    solution = work_out(read_problem(TWO_BAYS), "cantilever")
    solution.claimed(ExactEndMoments)[0].moments["M_a0-a1"][1].amount += 1
    with pytest.raises(CheckFailed, match="the exact M_a0-a1"):
        checked(solution)


@pytest.mark.parametrize(
    ("method", "answers", "hint"),
    [
        ("portal", {"V_a0-a1": 13.33}, "equally"),
        ("portal", {"M_a0-a1": 40}, "whole length"),
        ("cantilever", {"Mo_a1": 160}, "feet of the columns"),
        ("cantilever", {"xc_a1": 5}, "middle of the width"),
    ],
)
def test_a_usual_slip_is_named(method, answers, hint):
    assert hint in solutionbook.check(TWO_BAYS | {"method": method}, answers).marks[next(iter(answers))].hint
