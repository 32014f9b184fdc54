"""Every quantity that a solution holds, printed or behind a printed one."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from operator import attrgetter

from solutionbook.algebra import Value
from solutionbook.trace.blocks import (
    Block,
    Equation,
    Heading,
    Line,
    Matrix,
    MatrixEquation,
    Numbers,
    Part,
    Span,
    Stated,
    Table,
    Text,
)
from solutionbook.trace.functions import Solved, System
from solutionbook.trace.solution import Solution
from solutionbook.trace.tree import Expr, Quantity


def page_blocks(solution: Solution) -> list[Block]:
    """Those of its steps and of its checks."""
    groups = [each.blocks for each in solution.steps] + [each.blocks for each in solution.checks]
    return [block for group in (*groups, solution.force_sums) for block in group]


def quantities_in(item: object) -> Iterator[Quantity]:
    """Those that stand in a block, a cell or a sequence of them. A figure only repeats what the text has."""
    return (each for each in printed_items(item) if isinstance(each, Quantity))


def printed_items(item: object) -> Iterator[Quantity | Value]:
    """The same quantities, and the values that stand bare."""
    waiting = [item]
    while waiting:
        item = waiting.pop()
        if isinstance(item, (list, tuple)):
            waiting += [each for each in item[::-1] if each and not isinstance(each, str)]
        elif isinstance(item, (Quantity, Value)):
            yield item
        elif isinstance(item, Expr):
            yield from item.leaves()
        elif inside := _inside(item):
            waiting.append(inside)


def printed_lines(blocks: Iterable[Block]) -> Iterator[Quantity]:
    """The results that the page works out by hand: that of each line, of each part of a line, and of a conversion."""
    for block in blocks:
        if isinstance(block, Line):
            yield from worked_in(block.quantity)
        elif isinstance(block, Equation):
            yield from worked_in_equation(block)
        elif isinstance(block, Text):
            yield from _worked_among(block.parts)
        elif isinstance(block, Table):
            for cell in (cell for cells in block.rows for cell in cells if isinstance(cell, tuple)):
                yield from _worked_among(cell)


def worked_in_equation(equation: Equation) -> Iterator[Quantity]:
    """The numbers of its further forms that come from those of its right-hand side, as when brackets are opened."""
    if not equation.also:
        return
    sources = [leaf.value.terms for leaf in equation.right.leaves()]
    for result in (leaf for form in equation.also for leaf in form.leaves()):
        if result.formula and not result.name and all(leaf.value.terms in sources for leaf in result.formula.leaves()):
            yield from worked_in(result)


def _worked_among(parts: Sequence[Part]) -> Iterator[Quantity]:
    for index in range(len(parts) - 2):
        if result := short_line_at(parts, index):
            yield from worked_in(result)


def short_line_at(parts: Sequence[Part], index: int) -> Quantity | None:
    """The result, if a line starts here within a sentence or a cell: a formula in numbers, `=`, and its value."""
    if isinstance(parts[index], Numbers) and index + 2 < len(parts):
        sign, result = parts[index + 1 : index + 3]
        if isinstance(sign, str) and sign == " = " and isinstance(result, Quantity):
            return result
    return None


def worked_in(result: Quantity) -> Iterator[Quantity]:
    """The result of a line, with the parts that are worked inside it and its conversion to another unit."""
    formula = result.formula
    if formula is None or not formula.by_hand or isinstance(formula, Solved):
        return
    for leaf in formula.leaves():
        if leaf.inline:
            yield from worked_in(leaf)
    yield result
    if result.converted:
        yield result.converted


def _inside(item: object) -> object:
    match item:
        case Line():
            return item.quantity, item.lead, item.solves, item.note
        case Equation():
            return item.left, item.right, item.also, item.general, item.lead
        case Text(parts) | Heading(parts):
            return parts
        case Table():
            return item.head, item.rows, item.caption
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
    named = solution.answers if printed else solution.values.values()
    return with_sources({*named, *quantities_in(page_blocks(solution))})


def with_sources(quantities: Iterable[Quantity], known: Collection[Quantity] = ()) -> list[Quantity]:
    """These, and all that they were worked from, in the order of the working. The `known` hold their own sources."""
    waiting = [quantity for quantity in quantities if quantity not in known]
    found, systems = {*waiting, *known}, set[System]()
    while waiting:
        formula = waiting.pop().formula
        if formula is None or (isinstance(formula, Solved) and formula.system in systems):
            continue
        if isinstance(formula, Solved):  # its system's other unknowns have the same leaves
            systems.add(formula.system)
        for leaf in formula.leaves():
            if leaf not in found:
                found.add(leaf)
                waiting.append(leaf)
    return sorted(found, key=attrgetter("serial"))
