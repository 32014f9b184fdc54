"""Every method passes its checks on seeded problems with couples at hinges, springs and free nodes."""

from functools import cache

import pytest
from awkward_structures import awkward_beam, awkward_frame, awkward_truss, live_floor, travelled_beam, windy_building
from plastic_structures import random_beam as plastic_beam
from random_structures import random_frame, some_features

import solutionbook
from solutionbook.catalogue import METHOD_NAMES
from solutionbook.methods.registry import objections, work_out
from solutionbook.problem.read import read_problem
from solutionbook.verify.checks import checked

SEEDS = {
    awkward_beam: 15,
    awkward_frame: 4,
    awkward_truss: 3,
    live_floor: 2,
    travelled_beam: 4,
    windy_building: 2,
    plastic_beam: 2,
}


@cache
def problems():
    found = []
    for generator, count in SEEDS.items():
        for seed in range(count):
            data = generator(seed)
            if generator is awkward_beam and seed % 3 == 0:
                data["find"] = [f"uy_{node}" for node in data["nodes"] if node not in data["supports"]][:1]
            problem = read_problem(data | {"title": f"{generator.__name__}({seed})"})
            found.append((problem, objections(problem)))
    return found


@pytest.mark.parametrize("method", METHOD_NAMES)
def test_each_method_passes_its_checks(method):
    taken = [problem for problem, refused in problems() if not refused[method]]
    assert taken, "add a generator of problems that this method takes"
    for problem in taken:
        assert all(check.passed for check in checked(work_out(problem, method)).checks), problem.title


@pytest.mark.parametrize("method", ["moment-distribution", "kani"])
@pytest.mark.parametrize("cycles", [1, 3])
def test_a_shortened_iteration_passes_its_checks(method, cycles):
    # After one cycle these frames have moments that are still zero, though their limits are not.
    frames = [awkward_frame(1), awkward_frame(21), random_frame(21, determinate=True, **some_features(21))]
    for data in [*frames, live_floor(1)]:
        problem = read_problem(data | {"cycles": cycles})
        if not objections(problem)[method]:
            assert all(check.passed for check in checked(work_out(problem, method)).checks)


@pytest.mark.parametrize("convention", ["ccw", "cw"])
@pytest.mark.parametrize("member", ["BC", "BA"])
def test_column_analogy_takes_a_couple_on_a_hinged_end(member, convention):
    beam = {
        "structure": "beam",
        "nodes": {"A": 0, "B": 5, "C": 10},
        "hinges": ["B"],
        "supports": {"A": "fixed", "C": "fixed"},
        "loads": [{"moment": 10, "member": member, "at": 0, "direction": "cw"}],
        "convention": convention,
    }
    values = solutionbook.solve(beam, "column-analogy").values
    # The tips of two cantilevers meet: CL²/2EI = 2VL³/3EI, so the hinge carries V = 3C/4L.
    assert abs(float(values["Ry_A"])) == pytest.approx(1.5)
    assert float(values["M_BC"]) == float(values["M_BA"]) == 0
