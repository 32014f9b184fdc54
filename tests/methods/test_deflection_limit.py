from fractions import Fraction

import pytest
from determinate_beams import beam, results, solved, wording
from random_structures import mirrored_names, random_beam, random_frame

from solutionbook.algebra import Value
from solutionbook.problem.errors import InputError
from solutionbook.problem.read import read_problem

w, L = map(Value.letter, "wL")
SIMPLE = {"A": "pin", "B": "roller"}
METHODS = ["conjugate-beam", "moment-area", "unit-load"]


@pytest.mark.parametrize("method", [*METHODS, "standard-cases"])
@pytest.mark.parametrize(("limit", "allowed", "verdict"), [("span/360", 60, "is within"), ("10 mm", 100, "exceeds")])
def test_a_simple_span(method, limit, allowed, verdict):
    problem = beam({"A": 0, "B": 6}, SIMPLE, {"udl": 16, "member": "AB"}, section={"EI": 20000}, deflection_limit=limit)
    solution = solved(problem, method)
    assert solution.values["uy_ratio"].value == Fraction(5 * 16 * 6**4, 384 * 20000) * allowed
    assert f"{verdict} the limit" in wording(solution)


def test_a_lettered_rigidity_gets_its_least_value():
    load = {"udl": "w", "member": "AB"}
    problem = beam({"A": 0, "B": "L"}, SIMPLE, load, symbols=["w", "L"], deflection_limit="span/360")
    assert results(problem, "standard-cases")["EI_min"] == 360 * 5 * w * L**3 / 384


@pytest.mark.parametrize("method", METHODS)
def test_an_overhang_can_fail_though_the_span_deflects_more(method):
    load = {"udl": 16, "member": "AB"}
    problem = beam({"A": 0, "B": 6, "C": 7}, SIMPLE, load, section={"EI": 20000}, deflection_limit="span/360")
    solution = solved(problem, method)
    assert solution.values["x_uy_max"].value == 3
    assert solution.values["uy_ratio_BC"].value == Fraction(16 * 6**3, 24 * 20000) * 360
    assert "fails the limit in overhang BC." in wording(solution)


def test_the_short_span_of_a_continuous_beam_has_its_own_limit():
    supports, load = SIMPLE | {"C": "roller"}, {"udl": 10, "member": "AC"}
    problem = beam({"A": 0, "B": 8, "C": 11}, supports, load, section={"EI": 20000}, deflection_limit="span/250")
    found = results(problem, "flexibility")
    assert (found["uy_limit_AB"] * 250, found["uy_limit_BC"] * 250) == (8, 3)


def test_a_long_beam_works_only_the_spans_that_decide():
    problem = random_beam(3, determinate=True, spans=8, hinges=True) | {"deflection_limit": "span/360"}
    assert 1 <= sum(name.startswith("uy_ratio") for name in results(problem, "moment-area")) <= 2


@pytest.mark.parametrize("seed", range(4))
def test_the_largest_deflection_does_not_depend_on_how_members_are_named(seed):
    problem = random_beam(seed, partial=True, temperature=seed > 1) | {"find": ["uy_max"]}
    first, second = (results(each, "flexibility") for each in (problem, mirrored_names(problem)))
    for name in ("uy_max", "x_uy_max"):
        assert first[name].number() == pytest.approx(second[name].number())


def test_an_iteration_still_takes_the_leftmost_peak_of_a_symmetrical_beam():
    nodes, supports = {"A": 0, "B": 6, "C": 12, "D": 18}, SIMPLE | {"C": "roller", "D": "roller"}
    found = results(beam(nodes, supports, {"udl": 10, "member": "AD"}, find=["uy_max"]), "kani")
    assert found["x_uy_max"].number() == pytest.approx(0.446 * 6, rel=1e-3)


def test_only_a_beam_has_a_limit():
    with pytest.raises(InputError, match="only a beam"):
        read_problem(random_frame(0) | {"deflection_limit": "span/360"})
