"""What must hold of the independent solver on any structure, and of the generators that draw them."""

import pytest
from random_structures import GENERATORS, mirrored_names, other_convention, random_frame, some_features

from solutionbook.problem.read import read_problem
from solutionbook.verify.comparison import compare
from solutionbook.verify.equilibrium import residuals
from solutionbook.verify.independent.reference import reference

SEEDS = range(8)


def solved(problem):
    return reference(read_problem(problem))


@pytest.mark.parametrize("determinate", [False, True])
@pytest.mark.parametrize("generator", GENERATORS)
def test_every_body_is_in_equilibrium(generator, determinate):
    for seed in SEEDS:
        found = solved(generator(seed, determinate=determinate, **some_features(seed)))
        assert (found.values["dsi"] == 0) == determinate
        sums = residuals(found.problem, found.values)
        assert {residual.body for residual in sums} == {"structure", "joint", "member"}
        assert max(residual.gap for residual in sums) < 1e-11


@pytest.mark.parametrize("generator", GENERATORS)
def test_the_direction_of_a_name_changes_nothing(generator):
    for seed in SEEDS:
        problem = generator(seed, **some_features(seed))
        found = solved(problem)
        # Out of the plane, a member end's bending actions are in axes that follow the member's name.
        local = () if found.problem.plane else ("V", "M")
        names = [n for n in found.values if not n.startswith(local) or n.split("_")[1] in found.problem.nodes]
        assert compare(solved(mirrored_names(problem)), {name: found.values[name] for name in names}, 1e-9).passed


@pytest.mark.parametrize("generator", GENERATORS[:2])
def test_the_convention_turns_only_end_moments_and_rotations(generator):
    for seed in SEEDS:
        problem = generator(seed, **some_features(seed))
        turned = {n: -v if n.startswith(("M_", "Mz_", "rz_")) else v for n, v in solved(problem).values.items()}
        assert compare(solved(other_convention(problem)), turned, 1e-9).passed


def test_members_that_do_not_stretch_are_the_limit_of_a_large_EA():
    for seed in SEEDS:
        problem = random_frame(seed, sway=seed % 2 == 0, **some_features(seed, without=["EA"]))
        stiff = solved(problem | {"section": {"EA": 1e13}}).values
        assert compare(solved(problem), {n: v for n, v in stiff.items() if n != "dki"}, 1e-6).passed
