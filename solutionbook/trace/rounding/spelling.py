"""Choose a solution's digits, and write them where the printer finds them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from solutionbook.algebra import Value
from solutionbook.records import record
from solutionbook.trace.blocks import Block, Equation, Figure, Heading, Line, Panel, Span, Table, Text
from solutionbook.trace.printing.numbers import spellings_in
from solutionbook.trace.printing.units import in_small_unit
from solutionbook.trace.rounding.choice import DigitChooser
from solutionbook.trace.rounding.columns import columns_of
from solutionbook.trace.rounding.mending import mend_last_places
from solutionbook.trace.rounding.numerals import Numeral, Numerals
from solutionbook.trace.solution import Solution
from solutionbook.trace.tree import Expr, Quantity, Spelling
from solutionbook.trace.walk import page_blocks, printed_items, printed_lines, with_sources
from solutionbook.trace.worksheet import EXACT


@record
class Rounded:
    solution: Solution
    on_page: Mapping[Quantity, tuple[float, ...]]  # each quantity of the page or behind it, in floats
    short_of_figures: bool  # some line needs more figures than a calculator has


def with_digits(solution: Solution) -> Rounded:
    """The solution with every number spelt. Its quantities are the same objects, and are changed."""
    blocks = page_blocks(solution)
    items_of = {id(block): list(printed_items(block)) for block in blocks}
    items = [item for own in items_of.values() for item in own]
    conversions = _conversions(solution, blocks)
    lines = set(printed_lines(blocks))
    visible = {*(item for item in items if isinstance(item, Quantity)), *solution.answers, *lines, *conversions}
    visible |= {leaf for line in lines if line.formula for leaf in line.formula.leaves()}
    quantities = [*with_sources(visible.difference(conversions)), *conversions]
    numerals = Numerals(solution.problem, quantities, visible)
    for value in (item for item in items if isinstance(item, Value)):
        for numeral in numerals.of_value(value):
            numeral.visible = True
    for answer in solution.answers:
        for numeral in numerals.readings[answer].numerals:
            numeral.answer = True
    columns = [column for block in blocks if isinstance(block, Table) for column in columns_of(block, numerals)]
    for column in columns:
        column.shorten_small_entries()

    chooser = DigitChooser(numerals, lines, columns, iterated=solution.accuracy != EXACT)
    chooser.choose(quantities)
    mend_last_places(chooser)
    for quantity in quantities:
        if own := numerals.readings[quantity].numerals:
            quantity.spelt = tuple([_spelling(numeral) for numeral in own if _is_unusual(numeral, quantity)])
        quantity.approximate = quantity in chooser.approximate
    spellings = {size: _spelling(numeral) for size, numeral in numerals.plain.items() if _is_unusual(numeral)}
    for numeral in (numeral for table in numerals.tabled.values() for numeral in table.values()):
        if numeral.visible and numeral.named and not numeral.exact:  # a figure may label a table's sum
            spellings.setdefault(numeral.true, _spelling(numeral))
    steps = solution.steps
    if spellings:
        bare = {key for key, own in items_of.items() if Value in map(type, own)}
        changed = {id(b): _respelt(b, spellings) for b in blocks if id(b) in bare or isinstance(b, Figure)}
        steps = tuple(replace(step, blocks=tuple(changed.get(id(b), b) for b in step.blocks)) for step in steps)
    on_page = {quantity: reading.true for quantity, reading in numerals.readings.items()}
    return Rounded(replace(solution, steps=steps), on_page, bool(chooser.short_of_figures))


def _conversions(solution: Solution, blocks: Sequence[Block]) -> list[Quantity]:
    """Each deflection again in mm or inches, which is a line of its own to a calculator."""
    results = [block.quantity for block in blocks if isinstance(block, Line)]
    for quantity in results:
        quantity.converted = in_small_unit(solution.problem, quantity)
    return list(dict.fromkeys(quantity.converted for quantity in results if quantity.converted))


def _spelling(numeral: Numeral) -> Spelling:
    return Spelling(numeral.true, numeral.digits, numeral.place)


def _is_unusual(numeral: Numeral, quantity: Quantity | None = None) -> bool:
    """Whether the printer has to be told. It needs no help with a short number that is exact."""
    if not numeral.visible:
        return False
    if quantity and (quantity.rounding.extra or quantity.rounding.decimals is not None):
        return True
    return not numeral.exact or numeral.place != numeral.usual_place or numeral.table is not None


def respelt(blocks: Iterable[Block], spellings: Mapping[float, Spelling]) -> tuple[Block, ...]:
    """A bare value cannot hold a spelling, so it becomes a quantity. A figure's panels are handed all the spellings."""
    return tuple(_respelt(block, spellings) for block in blocks)


_WORDED_FIELDS: dict[type, tuple[str, ...]] = {
    Text: ("parts",),
    Heading: ("parts",),
    Line: ("lead", "note"),
    Equation: ("lead",),
    Table: ("head", "rows", "caption"),
    Span: ("content",),
    Figure: ("panels", "caption"),
}


def _respelt(item: Any, spellings: Mapping[float, Spelling]) -> Any:
    if isinstance(item, (str, Expr)):
        return item
    if isinstance(item, Value):
        spelt = spellings_in(item, spellings)
        return Quantity(item, spelt=spelt) if spelt else item
    if isinstance(item, (list, tuple)):
        parts = [_respelt(part, spellings) for part in item]
        return item if all(new is old for new, old in zip(parts, item, strict=True)) else type(item)(parts)
    if isinstance(item, Panel):
        return replace(item, caption=_respelt(item.caption, spellings), spellings=spellings)
    fields = {name: _respelt(getattr(item, name), spellings) for name in _WORDED_FIELDS.get(type(item), ())}
    changes = {name: new for name, new in fields.items() if new is not getattr(item, name)}
    return replace(item, **changes) if changes else item
