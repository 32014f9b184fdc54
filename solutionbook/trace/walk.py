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
    waiting = [item]
    while waiting:
        match item := waiting.pop():
            case str() | None:
                pass
            case Expr():
                yield from item.leaves()
            case list() | tuple():
                waiting += item[::-1]
            case _:
                waiting.append(_inside(item))


def _inside(item: object) -> object:
    match item:
        case Line():
            return item.quantity, item.lead, item.solves, item.note
        case Equation():
            return item.left, item.right, item.also, item.general, item.lead
        case Text(parts) | Heading(parts):
            return parts
        case Table():
            return item.head, item.rows
        case Stated(content) | Numbers(content) | Span(content):
            return content
        case MatrixEquation():
            return item.items
        case Matrix():
            return item.rows
    return None


def all_quantities(solution: Solution, printed: bool = False) -> list[Quantity]:
    """In the order in which they were worked, so each comes after those in its formula.

    With `printed`, a named result that is only in the JSON is left out.
    """
    blocks = [each.blocks for each in solution.steps] + [each.blocks for each in solution.checks]
    blocks.append(solution.force_sums)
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
