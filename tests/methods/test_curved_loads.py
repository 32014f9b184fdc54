"""Loads that are polynomials in x. Expected values are closed forms, or the same load as many point loads."""

from itertools import pairwise
from random import Random

import pytest
from numpy.polynomial.legendre import leggauss

import solutionbook
from solutionbook.methods.registry import objections
from solutionbook.problem.errors import InputError
from solutionbook.problem.loads import PolynomialLoad, SpreadLoad
from solutionbook.problem.read import read_problem
from solutionbook.verify.independent.reference import reference

SPAN = {"structure": "beam", "symbols": ["w", "L"], "nodes": {"A": 0, "B": "L"}}
LETTERS = {"w": 5, "L": 3, "EI": 7}


def solved(problem, method=None):
    values = solutionbook.solve(problem, method).values
    return lambda name: eval(values[name].expr, dict(LETTERS))


def closed(form):
    return pytest.approx(eval(form, dict(LETTERS)))


@pytest.mark.parametrize("method", ["unit-load", "least-work", "stiffness"])
def test_a_cantilever_under_a_parabolic_load(method):
    found = solved(SPAN | {"supports": {"A": "fixed"}, "loads": [{"udl": "w*x^2/L^2"}], "find": ["uy_B"]}, method)
    assert found("Mz_A") == closed("w*L**2/4")
    assert found("uy_B") == closed("-13*w*L**4/(180*EI)")  # ∫ q·x²(3L − x)/6EI dx


@pytest.mark.parametrize(
    ("load", "at_a", "at_b"),
    [
        ({"udl": "w*x^2/L^2"}, "w*L**2/60", "-w*L**2/30"),  # ∫ q·x(L − x)²/L² dx and −∫ q·x²(L − x)/L² dx
        ({"udl": "w*x^2/L^2", "member": "BA"}, "w*L**2/30", "-w*L**2/60"),
        ({"udl": "4wx(L - x)/L^2"}, "w*L**2/15", "-w*L**2/15"),
        ({"udl": "w*(x/L)^8"}, "w*L**2/660", "-w*L**2/132"),
    ],
)
def test_fixed_end_moments(load, at_a, at_b):
    found = solved(SPAN | {"supports": {"A": "fixed", "B": "fixed"}, "loads": [load]}, "moment-distribution")
    assert (found("FEM_AB"), found("FEM_BA")) == (closed(at_a), closed(at_b))


def test_a_polynomial_of_the_first_degree_is_a_linear_load_that_every_method_takes():
    beam = {"structure": "beam", "nodes": {"A": 2, "B": 6}, "supports": {"A": "fixed"}}
    (load,) = read_problem(beam | {"loads": [{"udl": "3x - 1", "from": 3}]}).loads
    assert isinstance(load, SpreadLoad) and (load.start, load.stop, load.sizes) == (1, 4, (8, 17))


def test_a_method_that_cannot_take_one_says_so():
    beam = SPAN | {"supports": {"A": "fixed"}, "loads": [{"udl": "w*x^2/L^2"}], "find": ["uy_B"]}
    with pytest.raises(InputError, match="no working for a load that is a polynomial in x") as refusal:
        solutionbook.solve(beam, "moment-area")
    assert "`unit-load`" in refusal.value.mend


@pytest.mark.parametrize("udl", ["w*sin(pi*x/L)", "w*L/x", "w/(x + L)", "w*sqrt(x/L)", "w*(x/L)^0.5", "w*exp(x/L)"])
def test_any_other_function_is_refused_with_a_way_round(udl):
    with pytest.raises(InputError, match="not a polynomial"):
        read_problem(SPAN | {"loads": [{"udl": udl}]})


def test_a_declared_x_stays_a_constant_and_is_warned_of():
    problem = read_problem(SPAN | {"parameters": {"x": 2}, "loads": [{"udl": "w*x^2"}]})
    assert [repr(size) for size in problem.loads[0].sizes] == ["4*w", "4*w"]
    assert "`x` is declared, so it is a constant" in problem.warnings[0]


BEAM = {
    "structure": "beam", "nodes": {"A": 1, "B": 5, "C": 8, "D": 10}, "section": {"EI": 9000},
    "supports": {"A": "fixed", "B": "roller", "C": "roller"}, "find": ["uy_D", "uy_max"],
}  # fmt: skip
FRAME = {
    "structure": "frame", "nodes": {"A": [0, 0], "B": [3, 4], "C": [8, 4], "D": [8, 0]}, "members": ["AB", "BC", "CD"],
    "section": {"EI": 9000}, "supports": {"A": "fixed", "D": "pin"}, "find": ["ux_B"],
}  # fmt: skip
GRID = {
    "structure": "grid", "nodes": {"A": [0, 0], "B": [4, 0], "C": [4, 3]}, "members": ["AB", "BC"],
    "section": {"EI": 9000, "GJ": 4000}, "supports": {"A": "fixed", "C": "pin"}, "find": ["uz_B"],
}  # fmt: skip
RUNS = [
    (BEAM, {}, (2, 9.5)),
    (BEAM, {"member": "DB", "direction": "up"}, (0, 5)),
    (FRAME, {"member": "BA", "direction": "normal"}, (0, 5)),
    (FRAME, {"member": "AB", "direction": "right"}, (1, 4)),
    (GRID, {"member": "CB"}, (0, 2)),
]


@pytest.mark.parametrize("seed", range(len(RUNS)))
def test_every_method_that_takes_one_agrees_with_gauss_points_as_loads(seed):
    structure, where, (start, stop) = RUNS[seed]
    random = Random(seed)
    sizes = [random.randint(-3, 6) for _ in range(random.randint(2, 4))] + [random.choice((0.1, -0.25, 1))]
    udl = " + ".join(f"({size})*x^{power}" for power, size in enumerate(sizes))
    problem = structure | {"loads": [{"udl": udl, "from": start, "to": stop} | where]}
    assert all(isinstance(load, PolynomialLoad) for load in read_problem(problem).loads)

    # A reaction's influence line is a cubic between nodes, so Gauss's points on each stretch give it exactly.
    nodes = ({5, 8} if not where else {2}) if structure is BEAM else set()
    stations, points = sorted({start, stop, *nodes}), []
    for lower, upper in pairwise(stations):
        for point, weight in zip(*leggauss(5), strict=True):
            x = float(lower + (upper - lower) * (point + 1) / 2)
            intensity = sum(size * x**power for power, size in enumerate(sizes))
            points.append({"point": float(intensity * weight * (upper - lower) / 2), "at": x} | where)
    as_points = read_problem(structure | {"loads": points})
    expected = {reaction.name: reference(as_points).values[reaction.name] for reaction in as_points.reactions}

    methods = [name for name, reason in objections(read_problem(problem)).items() if not reason]
    assert {"flexibility", "least-work", "stiffness"} <= set(methods)
    for method in set(methods) - {"indeterminacy"}:
        values = solutionbook.solve(problem, method).values
        found = {name: values[name].value for name in expected}
        assert found == pytest.approx(expected, abs=2e-3 * max(map(abs, expected.values()))), method
