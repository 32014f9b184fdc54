"""The force methods take a lecturer's route: the redundants, what is drawn, what is said once, and the three depths."""

import pytest
from random_structures import random_beam

from solutionbook.algebra import Value
from solutionbook.mechanics.actions import structure_of
from solutionbook.mechanics.redundants import choose_redundants, other_redundants
from solutionbook.methods.registry import work_out
from solutionbook.problem.read import read_problem
from solutionbook.trace import Between, Equation, Figure, Line, Table
from solutionbook.trace.drawings.common import Diagram
from solutionbook.trace.drawings.free_body import FreeBodyDiagram
from solutionbook.trace.printing.notation import plain
from solutionbook.trace.printing.printer import Printer
from solutionbook.verify.checks import checked

w, L = map(Value.letter, "wL")
EI = Value.letter("E") * Value.letter("I")
PROPPED = {
    "structure": "beam",
    "symbols": ["w", "L"],
    "nodes": {"A": 0, "B": "L"},
    "supports": {"A": "fixed", "B": "roller"},
    "loads": [{"udl": "w", "member": "AB"}],
}
CANTILEVER = PROPPED | {"supports": {"A": "fixed"}, "find": ["uy_B"]}
TWO_SPANS = {
    "structure": "beam",
    "nodes": {"A": 0, "B": 6, "C": 10},
    "supports": {"A": "fixed", "B": "roller", "C": "roller"},
    "loads": [{"point": 120, "member": "AB", "at": 2}, {"udl": 30, "member": "BC"}],
}
THREE_SPANS = TWO_SPANS | {
    "nodes": {"A": 0, "B": 6, "C": 10, "D": 15},
    "supports": {"A": "pin", "B": "roller", "C": "roller", "D": "roller"},
}
PORTAL = {
    "structure": "frame",
    "nodes": {"A": [0, 0], "B": [3, 4], "C": [8, 4], "D": [8, 0]},
    "members": ["AB", "BC", "CD"],
    "supports": {"A": "fixed", "D": "fixed"},
    "loads": [{"point": 30, "node": "B", "direction": "right"}, {"udl": 12, "member": "BC"}],
}
PANEL = {
    "structure": "truss",
    "nodes": {"A": [0, 0], "B": [4, 0], "C": [4, 3], "D": [0, 3]},
    "members": ["AB", "BC", "CD", "DA", "AC", "BD"],
    "supports": {"A": "pin", "B": "roller"},
    "loads": [{"point": 20, "node": "D", "direction": "right"}],
}
BENT_IN_SPACE = {
    "structure": "space-frame",
    "nodes": {"A": [0, 0, 0], "B": [0, 0, 3], "C": [4, 0, 3], "D": [4, 2, 3]},
    "members": ["AB", "BC", "CD"],
    "section": {"EI": 2000, "GJ": 1500},
    "supports": {"A": "fixed", "D": "fixed"},
    "loads": [{"point": 10, "node": "C"}],
}
EACH_METHOD = [
    ("flexibility", TWO_SPANS),
    ("flexibility-matrix", TWO_SPANS),
    ("least-work", TWO_SPANS),
    ("least-work", PANEL),
    ("three-moment", TWO_SPANS),
    ("column-analogy", PORTAL),
    ("unit-load", CANTILEVER),
]


def solved(problem, method, **options):
    return checked(work_out(read_problem(problem | options), method))


def blocks_of(solution, kind=object):
    return [block for step in solution.steps for block in step.blocks if isinstance(block, kind)]


def drawings_of(block):
    return [panel.drawing for panel in block.panels] if isinstance(block, Figure) else []


def written(solution):
    return [line.quantity.name for line in blocks_of(solution, Line)]


def heads_of(solution, table):
    return [Printer(solution.problem).text(cell) for cell in table.head[0]]


@pytest.mark.parametrize(
    ("method", "problem", "short", "general"),
    [
        ("flexibility-matrix", TWO_SPANS, ["Mz_A", "M_BA"], ["Ry_B", "Ry_C"]),
        ("flexibility", TWO_SPANS, ["Ry_B", "Ry_C"], ["Ry_B", "Ry_C"]),
        ("flexibility", THREE_SPANS, ["M_BA", "M_CB"], ["Ry_B", "Ry_C"]),
    ],
)
def test_a_teachers_redundants_are_a_shortcut(method, problem, short, general):
    assert [str(name) for name in solved(problem, method).redundants] == short
    assert [str(name) for name in solved(problem, method, shortcuts=False).redundants] == general


def test_two_spans_by_matrices_take_eight_steps_before_the_diagrams():
    assert len([step for step in solved(TWO_SPANS, "flexibility-matrix").steps if not step.common]) == 8


@pytest.mark.parametrize("seed", range(4))
def test_the_other_choice_that_is_offered_gives_the_same_reactions(seed):
    problem = random_beam(seed, spans=2)
    structure = structure_of(read_problem(problem))
    chosen = choose_redundants(structure)
    others = other_redundants(structure, chosen)
    assert len(others) == len(chosen) and set(others) != set(chosen)
    first = solved(problem, "flexibility")
    second = solved(problem, "flexibility", redundants=[str(action.name) for action in others])
    for name in (str(action.name) for action in structure.reactions):
        assert first.values[name].value == second.values[name].value


def test_a_cantilever_needs_no_reactions_until_its_redundant_is_known():
    solution = solved(PROPPED, "flexibility")
    assert not {"Ry_A_0", "Ry_A_1"} & set(written(solution))
    assert written(solution).count("Ry_A") == 1
    assert solution.values["Ry_A_0"].value == w * L  # still named; the whole load, by statics


@pytest.mark.parametrize("method", ["flexibility", "least-work", "column-analogy"])
def test_the_cuts_are_drawn_before_their_moments_are_written(method):
    def has_free_body(step):
        return any(isinstance(drawing, FreeBodyDiagram) for block in step.blocks for drawing in drawings_of(block))

    step = next(filter(has_free_body, solved(PORTAL, method).steps))
    first = next(block for block in step.blocks if isinstance(block, Figure | Line | Equation))
    assert drawings_of(first) and all(isinstance(drawing, FreeBodyDiagram) for drawing in drawings_of(first))
    cut = {
        d.cut.member for block in step.blocks for d in drawings_of(block) if isinstance(d, FreeBodyDiagram) and d.cut
    }
    assert cut == ({"AB", "BC"} if method == "column-analogy" else {"AB", "BC", "CD"})  # CD stands on a roller there


def test_a_truss_has_its_forces_and_their_products_in_one_table():
    solution = solved(PANEL, "flexibility")
    tables = [
        heads_of(solution, table)
        for step in solution.steps
        if not step.common
        for table in step.blocks
        if isinstance(table, Table)
    ]
    assert len(tables) == 1
    assert len(tables[0]) == 6  # bar, L, N, n, N·n·L and n²·L


@pytest.mark.parametrize("method", ["unit-load", "least-work"])
def test_a_unit_load_points_the_way_that_the_joint_moves(method):
    short, general = solved(CANTILEVER, method), solved(CANTILEVER, method, shortcuts=False)
    assert short.values["uy_B_along"].value == w * L**4 / (8 * EI)  # the standard case
    assert short.values["uy_B"].value == general.values["uy_B"].value == -w * L**4 / (8 * EI)
    assert short.values["mu_BA"].value == -general.values["mu_BA"].value == -short.problem.x


def test_three_moments_give_each_moment_one_symbol():
    solution = solved(TWO_SPANS, "three-moment")
    assert [answer.name for answer in solution.answers] == ["MS_A", "MS_B", "Ry_A", "Ry_B", "Ry_C"]
    assert not {"M_AB", "M_BA", "M_BC", "Mz_A"} & set(written(solution))
    asked = solved(TWO_SPANS, "three-moment", find=["Mz_A", "M_BA"])
    assert {"Mz_A", "M_BA"} <= {answer.name for answer in asked.answers}
    assert asked.values["MS_A"].symbol != asked.values["Mz_A"].symbol


def test_least_work_keeps_a_long_moment_out_of_its_table():
    def has_moments(problem):
        solution = solved(problem, "least-work")
        return any(head.split()[0] == "M" for head in heads_of(solution, blocks_of(solution, Table)[0]))

    assert has_moments(PROPPED) and not has_moments(PORTAL)


def test_a_space_frame_gives_its_formula_once_and_draws_every_diagram_of_a_case():
    solution = solved(BENT_IN_SPACE, "flexibility")
    lines = [line for line in blocks_of(solution, Line) if line.quantity.name in ("f_1_1", "f_1_2", "f_2_2")]
    assert [line.general is not None for line in lines] == [True, False]
    own = [block for step in solution.steps if not step.common for block in step.blocks]
    kinds = {(d.kind, d.axis) for block in own for d in drawings_of(block) if isinstance(d, Diagram)}
    assert kinds == {("moment", 1), ("moment", 2), ("torque", None)}


@pytest.mark.parametrize(("method", "problem"), EACH_METHOD, ids=[method for method, _ in EACH_METHOD])
def test_each_depth_says_more_and_names_the_same(method, problem):
    solutions = [solved(problem, method, detail=detail) for detail in ("brief", "normal", "full")]
    brief, normal, full = (len(blocks_of(solution)) for solution in solutions)
    assert brief < 0.75 * normal < 0.75 * full
    assert len({frozenset(solution.values) for solution in solutions}) == 1
    assert all(step.blocks for solution in solutions for step in solution.steps)


def test_in_full_an_integral_shows_its_antiderivative():
    solution = solved(PROPPED, "flexibility", detail="full")
    equations = blocks_of(solution, Equation)
    brackets = [form for each in equations for form in (each.right, *each.also) if isinstance(form, Between)]
    x = solution.problem.x
    assert [bracket.body.value for bracket in brackets] == [-w * x**4 / 8, x**3 / 3]  # ∫(−wx²/2)·x dx and ∫x² dx
    assert "[" in plain(Printer(solution.problem).display(equations[0]).math)
