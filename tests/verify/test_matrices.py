import numpy as np
from numpy.testing import assert_allclose

from solutionbook.problem.quantities import Name
from solutionbook.problem.read import read_problem
from solutionbook.verify.independent.matrices import flexibility_matrix, stiffness_matrix

EI = 1000
BEAM = {"structure": "beam", "nodes": {"A": 0, "B": 4}, "section": {"EI": EI}}
PROPPED = BEAM | {"supports": {"A": "fixed", "B": "roller"}, "loads": [{"udl": 12, "member": "AB"}]}
PORTAL = {
    "structure": "frame",
    "nodes": {"A": [0, 0], "B": [0, 4], "C": [6, 4], "D": [6, 0]},
    "members": ["AB", "BC", "CD"],
    "section": {"EI": EI},
    "supports": {"A": "fixed", "D": "fixed"},
}


def released(problem, *names):
    f, D = flexibility_matrix(read_problem(problem), names)
    return np.append(f, D) * EI


def test_a_released_prop_leaves_a_cantilever():
    assert_allclose(released(PROPPED, Name("Ry", "B")), [4**3 / 3, -12 * 4**4 / 8])


def test_a_released_end_moment_leaves_a_simple_span():
    assert_allclose(released(PROPPED, Name("M", "A", "B")), [4 / 3, -12 * 4**3 / 24])
    assert_allclose(released(PROPPED | {"convention": "cw"}, Name("Mz", "A")), [4 / 3, 12 * 4**3 / 24])


def test_a_released_shear_takes_the_load_on_its_member_into_account():
    assert_allclose(released(PROPPED, Name("V", "B", "A")), [4**3 / 3, 12 * 4**4 / 8])


def test_a_cut_spring_adds_its_flexibility_and_only_the_supports_that_remain_move_the_released_structure():
    loads = [{"settlement": 0.003, "node": "A"}, {"settlement": 0.01, "node": "B"}]
    problem = BEAM | {"supports": {"A": "fixed", "B": {"spring": {"y": 50}}}, "loads": loads}
    assert_allclose(released(problem, Name("Ry", "B")), [4**3 / 3 + EI / 50, -0.003 * EI])


def test_a_redundant_that_only_stretches_members_without_EA_has_no_flexibility():
    problem = PORTAL | {"nodes": {"A": [0, 0], "B": [4, 0]}, "members": ["AB"], "supports": {"A": "fixed", "B": "pin"}}
    assert_allclose(released(problem, Name("Rx", "B"), Name("Ry", "B")), [0, 0, 0, 4**3 / 3, 0, 0], atol=1e-9)


def test_releases_that_leave_a_mechanism_have_no_matrix():
    assert flexibility_matrix(read_problem(PROPPED), [Name("Ry", "A"), Name("Ry", "B")]) is None


def test_the_stiffness_of_a_portal():
    S = stiffness_matrix(read_problem(PORTAL), [Name("rz", "B"), Name("rz", "C"), Name("ux", "B")])
    assert_allclose(S / EI, [[1 + 4 / 6, 2 / 6, 6 / 16], [2 / 6, 1 + 4 / 6, 6 / 16], [6 / 16, 6 / 16, 24 / 64]])


def test_a_freedom_that_is_not_named_is_left_free():
    problem = read_problem(BEAM | {"supports": {"A": "pin", "B": "roller"}})
    assert_allclose(stiffness_matrix(problem, [Name("rz", "A")]), [[3 * EI / 4]])


def test_unknowns_that_move_together_have_no_matrix():
    assert stiffness_matrix(read_problem(PORTAL), [Name("ux", "B"), Name("ux", "C")]) is None
