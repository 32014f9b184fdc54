"""Checks that a table shows the working's own numbers, and not others made from them for the table alone."""

from collections.abc import Iterator

from solutionbook.algebra import Value
from solutionbook.trace import Inline, Quantity, Table
from solutionbook.trace.tree import Const, Div, Expr, Mul, Neg
from solutionbook.verify.page.reading import blocks_in
from solutionbook.verify.page.tally import Item, Tally
from solutionbook.verify.page.working import Groundwork

FEW_DATA = 2


def check_tables(ground: Groundwork, tally: Tally) -> None:
    for step, table in blocks_in(ground.solution, Table):
        cells = list(_numbers(table))
        strays = [cell for cell in cells if not _is_grounded(ground, table, cell)]
        # A datum, such as a load's position, need not enter the working. Most of a table cannot be such data.
        if all(map(_is_datum, strays)) and len(strays) <= max(FEW_DATA, len(cells) // 2):
            strays = []
        shown = ", ".join(str(cell.value if isinstance(cell, Quantity) else cell) for cell in strays[:3])
        tally.note(Item.TABLE, not strays, f"a table in step {step.number} shows {shown}, which the working lacks")


def _is_datum(cell: Quantity | Value) -> bool:
    return isinstance(cell, Quantity) and cell.formula is None


def _numbers(table: Table) -> Iterator[Quantity | Value]:
    for row in table.rows:
        for cell in row:
            yield from (part for part in _parts(cell) if isinstance(part, Quantity | Value))


def _parts(content: Inline) -> tuple[object, ...]:
    return content if isinstance(content, tuple) else (content,)


def _is_grounded(ground: Groundwork, table: Table, cell: Quantity | Value) -> bool:
    """The audit holds a cell to its formula. Here the formula must do more than multiply one number by a constant."""
    if isinstance(cell, Value):
        return ground.holds(cell)
    if cell.name and ground.solution.values.get(cell.name) is cell:
        return True
    if cell.formula is not None:
        factors = _factors(cell.formula)
        worked = [factor for factor in factors if not _is_constant(factor)]
        if len(worked) > 1 or (worked and not isinstance(worked[0], Quantity)):
            return True
        if worked and isinstance(source := worked[0], Quantity) and _is_copy(table, cell, source):
            return _is_grounded(ground, table, source)
        numbers = [factor for factor in factors if isinstance(factor, Quantity)]
        if len(numbers) > 1 and (any(n.inline for n in numbers) or set(numbers) <= ground.quantities):
            return True  # one term of a longer formula, such as an integral over its EI
    return cell in ground.quantities or ground.holds(cell.value)


def _factors(formula: Expr) -> list[Expr]:
    if isinstance(formula, Mul | Neg | Div):
        return [factor for child in formula.children for factor in _factors(child)]
    return [formula]


def _is_constant(factor: Expr) -> bool:
    return isinstance(factor, Const) or (isinstance(factor, Quantity) and not (factor.formula or factor.symbol))


def _is_copy(table: Table, cell: Quantity, source: Quantity) -> bool:
    """Whether it has the same digits: only a sign or letters are taken out, or the factor that the caption gives."""
    if cell.value is source.value or sorted(map(abs, cell.value.terms.values())) == sorted(
        map(abs, source.value.terms.values())
    ):
        return True
    factors = (part for part in _parts(table.caption) if isinstance(part, Value))
    return any(cell.value * factor == source.value for factor in factors)
