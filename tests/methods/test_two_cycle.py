from dataclasses import replace
from random import Random

import pytest

from solutionbook.methods.approximate.two_cycle import objection
from solutionbook.methods.shared.iteration.distribution import Distribution
from solutionbook.pipeline import solve_problem
from solutionbook.problem.read import read_problem
from solutionbook.trace import Figure, Table
from solutionbook.trace.drawings.envelope import Envelope
from solutionbook.verify.checks import CheckFailed
from solutionbook.verify.independent.reference import reference

LINES = "ABCD"


def building(xs=(0, 6, 10, 15), levels=3, **more):
    """Levels 0 to `levels` − 1, of which the first and the last are fixed."""
    lines = dict(zip(LINES, xs, strict=True))
    beams = [[f"{a}{level}-{b}{level}" for a, b in ("AB", "BC", "CD")] for level in range(1, levels - 1)]
    members = {name: {"I": inertia} for floor in beams for name, inertia in zip(floor, ("3I", "2I", "2I"), strict=True)}
    loaded = list(members)
    members |= {f"{line}{level}-{line}{level + 1}": {} for line in lines for level in range(levels - 1)}
    return {
        "structure": "frame",
        "convention": "cw",
        "nodes": {f"{line}{level}": [x, 4 * level] for line, x in lines.items() for level in range(levels)},
        "members": members,
        "supports": {f"{line}{level}": "fixed" for line in lines for level in (0, levels - 1)},
        "loads": [{"udl": 15, "member": loaded}, {"udl": 10, "member": loaded, "case": "live"}],
    } | more


def solved(problem):
    return solve_problem(read_problem(problem), ["two-cycle"]).solutions[0]


def numbers(solution):
    return {name: solution.problem.number(quantity.value) for name, quantity in solution.values.items()}


def blocks(solution, kind):
    return [block for step in solution.steps for block in step.blocks if isinstance(block, kind)]


def test_the_moment_at_an_end_support():
    carried = -(75 - 20) / 3 / 2
    assert numbers(solved(building()))["M_A1-B1"] == pytest.approx(-75 + 75 / 2 + carried - carried / 2)


def test_a_floor_cut_from_a_building_is_the_same_frame():
    alone, cut = numbers(solved(building())), numbers(solved(building(levels=6, floor=["A1", "B1", "C1", "D1"])))
    assert cut == alone


def test_two_equal_spans_without_columns():
    beam = {
        "structure": "beam",
        "nodes": {"A": 0, "B": 4, "C": 8},
        "supports": {"A": "fixed", "B": "pin", "C": "fixed"},
    }
    found = numbers(
        solved(beam | {"loads": [{"udl": 3, "member": "all"}, {"udl": 6, "member": "all", "case": "live"}]})
    )
    assert found["M_BC"] == pytest.approx(9 * 16 / 12)
    assert (found["Mmid_AB"], found["Mmidmin_AB"]) == pytest.approx((18 - (14 + 8) / 2, 6 - (2 + 8) / 2))


def random_floor(seed):
    draw, xs = Random(seed), [0]
    for _ in range(3):
        xs.append(xs[-1] + draw.randint(4, 8))
    problem = building(xs, convention=draw.choice(["cw", "ccw"]))
    problem["nodes"]["T"] = [xs[-1] + 2, 4]
    problem["members"]["T-D1"] = {}
    problem["supports"]["A1"] = {"restrain": ["x"]}
    kinds = [
        {"point": 30, "at": draw.randint(1, 3)},
        {"linear": [4, 12], "from": 1, "to": 3.5},
        {"linear": [0, 9]},
        {"moment": 20, "at": 1, "direction": "cw"},
    ]
    for span in ("A1-B1", "C1-B1", "C1-D1"):
        problem["loads"].append(draw.choice(kinds) | {"member": span, "case": draw.choice(["dead", "live"])})
    problem["loads"] += [{"udl": 7, "member": "D1-T"}, {"point": 12, "node": "T", "case": "live"}]
    return problem


@pytest.mark.parametrize("seed", range(8))
def test_the_exact_moments_are_those_of_the_independent_solution(seed):
    solution = solved(random_floor(seed))
    problem, public = solution.problem, {quantity.symbol: quantity.name for quantity in solution.answers}
    assert len(public) == 7 + 6 + 8
    for symbol, spans, _, exact, _ in blocks(solution, Table)[-1].rows:
        acting = (load for load in problem.loads if load.case == "dead" or getattr(load, "member", "T") in spans)
        expected = reference(replace(problem, loads=tuple(acting))).values[public[symbol].replace("midmin", "mid")]
        assert problem.number(getattr(exact, "value", exact)) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("seed", range(4))
def test_the_envelope_holds_the_design_moments(seed):
    solution = solved(random_floor(seed))
    envelope = blocks(solution, Figure)[-1].panels[0].drawing
    assert isinstance(envelope, Envelope)
    for span in envelope.spans:
        for share, moment in span.at_ends:
            assert span.smallest[-int(share)] <= moment.number() + 1e-2
        middle = min(range(len(span.shares)), key=lambda i: abs(span.shares[i] - 0.5))
        assert all(span.smallest[middle] - 1e-2 <= m.number() <= span.largest[middle] + 1e-2 for m in span.at_middle)
    assert envelope.spans[-1].smallest[0] == pytest.approx(-(7 * 2 + 12 * 2), abs=1e-2)


def test_a_joint_left_out_of_balance_fails_the_check(monkeypatch):
    balance = Distribution.balance
    monkeypatch.setattr(Distribution, "balance", lambda table, only=None: table.cycle or balance(table, only))
    with pytest.raises(CheckFailed, match="joint balance"):
        solved(building())


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (building(levels=4), "floor: [A1, B1, C1, D1]"),
        (building(levels=4, floor=["A1", "B2"]), "one level floor"),
        (building(loads=[{"udl": 5, "member": "A1-B1"}]), "case: live"),
        (building(hinges=["B1"]), "rigidly joined"),
        (building(method="two-cycle", loads=[{"settlement": 0.01, "node": "A0"}]), "support movement"),
    ],
)
def test_objections(problem, reason):
    assert reason in objection(read_problem(problem))
