"""Every quantity that a solution holds, printed or behind a printed one."""

from collections.abc import Iterator

from solutionbook.trace.blocks import (
    Equation,
    Heading,
    Line,
    Matrix,
    MatrixEquation,
    Numbers,
    Span,
    Stated,
    Table,
    Text,
)
from solutionbook.trace.functions import Solved, System
from solutionbook.trace.solution import Solution
from solutionbook.trace.tree import Expr, Quantity


def quantities_in(item: object) -> Iterator[Quantity]:
    """Those that stand in a block, a cell or a sequence of them. A figure only repeats what the text has."""
    inside: object = ()
    match item:
        case Expr():
            yield from item.leaves()
        case list() | tuple():
            for each in item:
                yield from quantities_in(each)
        case Line():
            inside = (item.quantity, item.lead, item.solves, item.note)
        case Equation():
            inside = (item.left, item.right, item.also, item.general, item.lead)
        case Text(parts) | Heading(parts):
            inside = parts
        case Table():
            inside = (item.head, item.rows)
        case Stated(content) | Numbers(content) | Span(content):
            inside = content
        case MatrixEquation():
            inside = item.items
        case Matrix():
            inside = item.rows
    if inside:
        yield from quantities_in(inside)


def all_quantities(solution: Solution, printed: bool = False) -> list[Quantity]:
    """In the order in which they were worked, so each comes after those in its formula.

    With `printed`, a named result that is only in the JSON is left out.
    """
    blocks = [each.blocks for each in solution.steps] + [each.blocks for each in solution.checks]
    waiting = [*(solution.answers if printed else solution.values.values()), *quantities_in(blocks)]
    found, systems = set(waiting), set[System]()
    while waiting:
        formula = waiting.pop().formula
        source = formula.system if isinstance(formula, Solved) else None  # whose unknowns all have the same leaves
        if formula and source not in systems:
            systems |= {source} if source else set()
            fresh = set(formula.leaves()) - found
            found |= fresh
            waiting += fresh
    return sorted(found, key=lambda quantity: quantity.serial)
