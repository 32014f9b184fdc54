"""What a reader of the displacement and matrix methods relies on, beyond the right answer."""

import re
from pathlib import Path

import pytest

from solutionbook.methods.registry import work_out
from solutionbook.problem.read import read_problem
from solutionbook.trace import Equation, Line, Matrix, MatrixEquation, Table, Text
from solutionbook.trace.notation import plain
from solutionbook.trace.printer import Printer, plain_runs
from solutionbook.verify.checks import checked

PROBLEMS = Path(__file__).parents[2] / "problems"


def solved(problem, method):
    return checked(
        work_out(read_problem(PROBLEMS / f"{problem}.yaml" if isinstance(problem, str) else problem), method)
    )


def blocks_of(solution, title, kind):
    return [b for step in solution.steps if step.title.startswith(title) for b in step.blocks if isinstance(b, kind)]


def spans(count):
    nodes = {f"N{i}": 5 * i for i in range(count + 1)}
    supports = dict.fromkeys(nodes, "roller") | {"N0": "fixed"}
    return {"structure": "beam", "nodes": nodes, "supports": supports, "loads": [{"udl": 10, "member": "all"}]}


@pytest.mark.parametrize("problem", ["portal-unequal-legs", "floor-grid-point-load", "three-spans"])
def test_the_rows_of_b_need_no_shears(problem):
    solution = solved(problem, "flexibility-matrix")
    found = [equation.left.base for equation in blocks_of(solution, "Force transformation", Equation)]
    assert "Q" in found
    assert not any(base.startswith(("V", "N")) for base in found)


def test_entries_of_one_size_print_alike():
    solution = solved("floor-grid-point-load", "flexibility-matrix")
    (product, *_) = blocks_of(solution, "Flexibility of the released", MatrixEquation)
    (matrix,) = (item for item in product.items if isinstance(item, Matrix))
    printed = {}
    for entry in (entry for row in matrix.rows for entry in row if entry.value):
        printed.setdefault(abs(entry.value.number()), set()).add(Printer(solution.problem).text(entry).lstrip("−"))
    assert len(printed) > 3
    assert all(len(forms) == 1 for forms in printed.values())


def test_elimination_clears_one_more_unknown_in_each_equation():
    solution = solved(spans(7), "slope-deflection")
    reduced = blocks_of(solution, "Solving", Equation)
    assert [equation.label for equation in reduced] == [f"{i}′" for i in range(2, 7)]
    firsts = [re.search(r"N\d", plain(Printer(solution.problem).display(each).math))[0] for each in reduced]
    assert firsts == [f"N{i}" for i in range(2, 7)]


def test_equal_spans_share_their_fixed_end_working():
    solution = solved(spans(3), "moment-distribution")
    assert len(blocks_of(solution, "Fixed-end", Line)) == 2
    said = [plain_runs(Printer(solution.problem).inline(text.parts)) for text in blocks_of(solution, "Fixed-end", Text)]
    assert sum("the same numbers as N0-N1" in sentence for sentence in said) == 2


def test_many_equal_joints_share_their_rows_of_factors():
    (table,) = blocks_of(solved(spans(20), "kani"), "Stiffnesses", Table)
    assert [row[0] for row in table.rows if row[0]] == ["N1", "N19"]
