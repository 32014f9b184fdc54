"""The columns of a table that hold plain numbers, each of which is printed with one number of decimals."""

from collections.abc import Mapping

from solutionbook.algebra import Value
from solutionbook.algebra.calculus import split_variable
from solutionbook.problem.model import Problem
from solutionbook.trace.blocks import Table
from solutionbook.trace.printing.numbers import (
    LONGEST_WHOLE,
    SMALLEST_PLAIN,
    decimal_terms,
    digits_at,
    figures_for,
    is_whole_at,
    leading_place,
    shortest_place,
)
from solutionbook.trace.tree import Expr, Quantity, Rounding


def number_columns(table: Table) -> dict[int, dict[int, Quantity | Value]]:
    """The columns that hold plain numbers, as their cells by row. An iteration table has decimals of its own."""
    columns: dict[int, dict[int, Quantity | Value]] = {}
    others = set[int]()
    for i, cells in enumerate(() if table.formulas else table.rows):
        for j, cell in enumerate(cells):
            if isinstance(cell, Quantity | Value):
                value = cell.value if isinstance(cell, Quantity) else cell
                fixed = isinstance(cell, Quantity) and cell.rounding.decimals is not None
                if fixed or value.denominator or len(decimal_terms(value.terms)) > 1 or _varies(value):
                    others.add(j)
                elif value:
                    columns.setdefault(j, {})[i] = cell
    return {j: cells for j, cells in columns.items() if j not in others and len(cells) > 1}


def _varies(value: Value) -> bool:
    return any(letters and split_variable(letters)[0] for letters, _ in value.terms)


def padded_cells(problem: Problem, cells: Mapping[int, Quantity | Value]) -> dict[int, Quantity]:
    """The exact cells of a column that have fewer decimals than another cell, each with as many as that one."""
    exact: dict[int, Value] = {}
    decimals: dict[int, int] = {}
    for i, cell in cells.items():
        quantity = cell if isinstance(cell, Quantity) else Quantity(cell, formula=Expr())
        figures, (size,) = figures_for(problem, quantity), decimal_terms(quantity.value.terms).values()
        if figures.fractions(quantity.value) or not SMALLEST_PLAIN <= leading_place(size) < LONGEST_WHOLE:
            continue
        place = figures.place(size)
        if is_whole_at(size, place):
            exact[i], place = quantity.value, shortest_place(digits_at(size, place), place)
        decimals[i] = -place
    most = max(decimals.values(), default=0)
    if len(exact) == len(decimals) and any(value.letters for value in exact.values()):
        return {}  # EI and 1.5EI read better than 1.0EI
    return {i: Quantity(value, rounding=Rounding(most)) for i, value in exact.items() if decimals[i] < most}
