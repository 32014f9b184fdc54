import pytest
import random_structures
from random_structures import random_beam, some_features

from solutionbook.algebra import Value
from solutionbook.methods.registry import work_out
from solutionbook.problem.read import read_problem
from solutionbook.trace import Line, Matrix, MatrixEquation
from solutionbook.verify.checks import checked
from solutionbook.verify.independent.matrices import flexibility_matrix
from solutionbook.verify.independent.reference import reference

w, P, L, k, d, E = map(Value.letter, "wPLkdE")
EI, EA = E * Value.letter("I"), E * Value.letter("A")
KINDS = ["beam", "frame", "truss", "grid", "space_frame", "space_truss"]
SPAN = {
    "structure": "beam",
    "symbols": ["w", "P", "L", "k", "d"],
    "nodes": {"A": 0, "B": "L"},
    "supports": {"A": "fixed", "B": "roller"},
    "loads": [{"udl": "w", "member": "AB"}],
}


def solved(problem):
    return checked(work_out(read_problem(problem), "flexibility-matrix"))


def values_of(problem):
    return {name: quantity.value for name, quantity in solved(problem).values.items()}


def test_a_propped_cantilever():
    values = values_of(SPAN | {"shortcuts": False})
    assert (values["W_1"], values["W_2"]) == (-w * L / 2, w * L**2 / 12)
    assert values["B_1_X1"] == -L
    assert values["f_1_1"] == L**3 / (3 * EI)
    assert values["D_1"] == -w * L**4 / (8 * EI)
    assert values["X_1"] == 3 * w * L / 8
    assert values["rz_B"] == w * L**3 / (48 * EI)


def test_an_end_moment_as_redundant_gets_its_fixed_end_value_back():
    values = values_of(SPAN | {"redundants": ["M_AB"]})
    assert values["Xp_1"] == w * L**2 / 24
    assert values["X_1"] == values["M_AB"] == w * L**2 / 8
    assert values["D_1"] == -w * L**3 / (24 * EI)


def test_a_spring_adds_its_own_flexibility():
    values = values_of(SPAN | {"supports": {"A": "fixed", "B": {"spring": {"y": "k"}}}})
    assert values["f_1_1"] == L**3 / (3 * EI) + 1 / k


@pytest.mark.parametrize("redundant", ["Ry_B", "Mz_A"])
def test_a_prop_sinks_whether_or_not_it_is_released(redundant):
    values = values_of(SPAN | {"loads": [{"settlement": "d", "node": "B"}], "redundants": [redundant]})
    assert values["Ry_B"] == -3 * EI * d / L**3


def test_a_determinate_beam_gives_its_displacements():
    tip = {"supports": {"A": "fixed"}, "loads": [{"point": "P", "node": "B"}], "find": ["rz_B"]}
    values = values_of(SPAN | tip)
    assert values["uy_B"] == -P * L**3 / (3 * EI)
    assert values["rz_B"] == -P * L**2 / (2 * EI)


def test_without_loads_a_determinate_beam_gives_its_flexibility_matrix():
    answers = solved(SPAN | {"supports": {"A": "fixed"}, "loads": []}).answers
    assert [answer.value for answer in answers] == [L**3 / (3 * EI), L**2 / (2 * EI), L / EI]


def test_a_redundant_without_flexibility_is_settled_last():
    push = {"point": "P", "member": "AB", "at": "L/4", "direction": "right"}
    problem = SPAN | {"supports": {"A": "fixed", "B": "fixed"}, "redundants": ["Rx_B", "Ry_B", "Mz_B"]}
    values = values_of(problem | {"loads": [*SPAN["loads"], push]})
    assert values["f_1_1"] == 0
    assert [values[f"X_{i}"] for i in (1, 2, 3)] == [-P / 4, w * L / 2, -w * L**2 / 12]


def test_a_bar_made_too_long_is_forced_into_a_square_panel():
    panel = {
        "structure": "truss",
        "symbols": ["L", "d"],
        "nodes": {"A": [0, 0], "B": ["L", 0], "C": ["L", "L"], "D": [0, "L"]},
        "members": ["AB", "BC", "CD", "DA", "AC", "BD"],
        "supports": {"A": "pin", "B": "roller"},
        "loads": [{"misfit": "d", "member": "AC"}],
    }
    assert values_of(panel)["N_AC"] == -EA * d / (2 * L * (1 + Value(2).sqrt()))


def test_a_skew_beam_without_torsion_is_loaded_about_its_own_axes():
    grid = {
        "structure": "grid",
        "nodes": {"A": [0, 0], "B": [3, 4]},
        "section": {"EI": "EI", "GJ": 0},
        "members": ["AB"],
        "supports": {"A": "fixed", "B": "pin"},
        "loads": [{"udl": 8, "member": "AB"}],
    }
    assert values_of(grid)["Rz_B"] == 15


@pytest.mark.parametrize("spans", [3, 4, 6, 10, 30])
def test_equal_spans_between_fixed_ends_at_every_size_of_inverse(spans):
    supports = {f"N{i}": "roller" if 0 < i < spans else "fixed" for i in range(spans + 1)}
    nodes = {name: 6 * i for i, name in enumerate(supports)}
    solution = solved(
        {"structure": "beam", "nodes": nodes, "supports": supports, "loads": [{"udl": 2, "member": "all"}]}
    )
    assert solution.values["M_N1-N2"].value == 6
    blocks = [block for step in solution.steps for block in step.blocks]
    matrices = [item for block in blocks if isinstance(block, MatrixEquation) for item in block.items]
    assert all(len(item.rows) <= 30 for item in matrices if isinstance(item, Matrix))
    assert sum(isinstance(block, Line) for block in blocks) < 250


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("kind", KINDS)
def test_random_structures_agree_with_the_independent_solution(kind, seed):
    written = getattr(random_structures, f"random_{kind}")(seed, determinate=seed == 3, **some_features(seed))
    solution, problem = solved(written), read_problem(written)
    values = {name: problem.number(quantity.value) for name, quantity in solution.values.items()}
    expected = reference(problem).values
    scale = max(abs(expected[reaction.name]) for reaction in problem.reactions)
    for reaction in problem.reactions:
        assert values[reaction.name] == pytest.approx(expected[reaction.name], abs=1e-6 * scale)
    for number, name in enumerate(solution.redundants, 1):
        assert values[f"X_{number}"] == values[str(name)]


@pytest.mark.parametrize("seed", range(6))
def test_the_coefficients_are_those_of_the_released_structure(seed):
    written = random_beam(seed, spans=4, **some_features(seed, ["inclined_rollers"]))
    solution, problem = solved(written), read_problem(written)
    values = {name: problem.number(quantity.value) for name, quantity in solution.values.items()}
    flexibilities, displacements = flexibility_matrix(problem, solution.redundants)
    for i, row in enumerate(flexibilities, 1):
        assert values[f"D_{i}"] == pytest.approx(displacements[i - 1], rel=1e-6, abs=1e-10)
        assert [values[f"f_{i}_{j + 1}"] for j in range(len(row))] == pytest.approx(row, rel=1e-6, abs=1e-12)
