"""Each check is shown a corrupted value, and must catch it."""

from dataclasses import replace
from fractions import Fraction

import pytest

from solutionbook.methods.registry import work_out
from solutionbook.problem.read import read_problem
from solutionbook.trace.printing.printer import Printer
from solutionbook.trace.rounding.spelling import with_digits
from solutionbook.verify.audit import audit
from solutionbook.verify.checks import CheckFailed, checked

BEAM = {
    "structure": "beam",
    "nodes": {"A": 0, "B": 4, "C": 7},
    "supports": {"A": "fixed", "B": "roller", "C": "roller"},
    "loads": [{"udl": 60, "member": "AB"}, {"point": 100, "member": "BC", "at": 1.5}],
    "find": ["rz_B", "uy_max"],
}
TRUSS = {
    "structure": "truss",
    "nodes": {"A": [0, 0], "B": [4, 0], "C": [4, 3]},
    "members": ["AB", "BC", "AC"],
    "supports": {"A": "pin", "B": "pin"},
    "loads": [{"point": 10, "node": "C", "direction": "right"}],
}


def solved(data):
    return work_out(read_problem(data), "flexibility")


def with_wrong_result(data, name):
    """Wrong from the start, so that the audit of the arithmetic has nothing to find."""
    solution = solved(data)
    right = solution.values[name]
    wrong = replace(right, amount=right.value * Fraction(1001, 1000), formula=None)
    return replace(solution, values={key: wrong if each is right else each for key, each in solution.values.items()})


def test_a_sound_solution_passes_every_check():
    checks = {check.name: check.passed for check in checked(solved(BEAM)).checks}
    assert checks == dict.fromkeys(
        ["equilibrium", "independent solution", "count agrees with rank", "page", "audit"], True
    )


@pytest.mark.parametrize(("data", "name"), [(BEAM, "Ry_B"), (BEAM, "M_BA"), (BEAM, "V_AB"), (TRUSS, "N_AC")])
def test_equilibrium_catches_a_wrong_force(data, name):
    with pytest.raises(CheckFailed, match="equilibrium: Σ"):
        checked(with_wrong_result(data, name))


@pytest.mark.parametrize("name", ["Mz_A", "rz_B", "uy_max", "x_uy_max", "Mmax_AB", "dsi"])
def test_the_independent_solution_catches_a_wrong_result(name):
    with pytest.raises(CheckFailed, match=f"independent solution: {name} ="):
        checked(with_wrong_result(BEAM, name))


def test_the_independent_solution_catches_a_wrong_matrix():
    unloaded = {key: value for key, value in BEAM.items() if key not in ("loads", "find")}
    with pytest.raises(CheckFailed, match="f_1_2 is not"):
        checked(with_wrong_result(unloaded, "f_1_2"))


@pytest.mark.parametrize("name", ["D_1", "f_2_2", "m2_BA", "Ry_A_0", "X_1"])
def test_the_audit_catches_a_value_that_its_formula_does_not_give(name):
    solution = solved(BEAM)
    solution.values[name].amount *= Fraction(1001, 1000)
    with pytest.raises(CheckFailed, match="is not the value of its formula"):
        checked(solution)


def redundants_from_the_page(solution):
    def read(name):
        return float(Printer(solution.problem).text(solution.values[name]).partition(" ")[0].replace("−", "-"))

    d1, d2, f11, f12, f22 = map(read, ["D_1", "D_2", "f_1_1", "f_1_2", "f_2_2"])
    determinant = f11 * f22 - f12**2
    return (-d1 * f22 + f12 * d2) / determinant, (-f11 * d2 + f12 * d1) / determinant


def test_the_audit_raises_digits_until_a_calculator_agrees():
    solution = solved(BEAM)
    exact = pytest.approx((188.2552, 27.2917), abs=0.005)
    assert redundants_from_the_page(solution) != exact
    assert audit(with_digits(solution).solution).passed
    assert redundants_from_the_page(solution) == exact
