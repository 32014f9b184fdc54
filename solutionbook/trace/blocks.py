"""What a step is made of. Blocks hold quantities and formulas, never markup or formatted numbers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import ClassVar

from solutionbook.algebra import Value
from solutionbook.records import record
from solutionbook.trace.tree import Expr, Quantity, Spelling


@record
class Strong:
    text: str


@record
class Stated:
    """`R_B = 188.3 kN ↑`. An `answer` is given at the problem's precision, as a size and a sense."""

    quantity: Quantity
    answer: bool = False


@record
class Numbers:
    """A formula with its numbers put in, in a sentence or a cell."""

    formula: Expr


@record
class Equation:
    """`left = right` with numbers put in; its unknowns are `Letter`s. In a sentence it prints in letters."""

    left: Expr
    right: Expr
    lead: Inline = ()  # `Joint B:`
    general: Equation | None = None  # shown first, in letters, with an arrow to the numbers
    label: str = ""  # `1` prints as (1)
    in_letters: bool = False
    relation: str = "="
    also: tuple[Expr, ...] = ()  # further forms of the right-hand side: `= … = …`


# In a sentence a Quantity prints as its value and unit, and any other Expr in letters. A cell leaves the unit out.
Part = str | Strong | Stated | Numbers | Equation | Expr | Value
Inline = Part | tuple[Part, ...]


@record
class Text:
    parts: tuple[Part, ...]


@record
class Heading:
    """Within a step."""

    parts: tuple[Part, ...]


@record
class Line:
    """symbol = formula = numbers put in = result with its unit and sense.

    The formula in letters is the tree itself where each leaf has a symbol, or else `general`. With `solves`, that
    equation is shown in place of the formula: `6R − 20 × 3 = 0 ⇒ R = 10 kN`.
    """

    quantity: Quantity
    lead: Inline = ()
    general: Expr | None = None
    solves: Equation | None = None
    in_letters: bool = True
    note: Inline = ()


@record
class Span:
    """A cell of a table's head that covers several columns."""

    content: Inline
    columns: int


@record
class Table:
    """A wide table is split between the groups of its first head row, repeating the `stub` columns."""

    head: Sequence[Sequence[Inline | Span]]
    rows: Sequence[Sequence[Inline]]
    caption: Inline = ()
    stub: int = 1
    rules: tuple[int, ...] = ()  # rows with a rule above
    strong: tuple[int, ...] = ()  # rows in bold
    formulas: bool = False  # so not set on the decimal point, though some entries may be plain numbers


@record
class Matrix:
    """Entries print with their numbers put in. `factor` stands in front: the entries are what is left without it."""

    rows: Sequence[Sequence[Expr]]
    factor: Expr | None = None
    row_labels: Sequence[Expr | str] = ()
    column_labels: Sequence[Expr | str] = ()
    row_rules: tuple[int, ...] = ()
    column_rules: tuple[int, ...] = ()


@record
class MatrixEquation:
    """Matrices, formulas in letters and the signs `=`, `+`, `−` between them, read from left to right."""

    items: Sequence[Matrix | Expr | str]
    lead: Inline = ()
    note: Inline = ()


class Drawing:
    """What one panel of a figure shows. Each kind names the module of `figures.drawers` that draws it."""

    drawer: ClassVar[str]

    def __init_subclass__(cls, *, drawer: str) -> None:
        cls.drawer = drawer


@record
class Panel:
    drawing: Drawing
    caption: Inline = ()
    spellings: Mapping[float, Spelling] | None = None  # of the solution's numbers, for the labels
    blocks_before: int = 0  # of a free body: how many blocks stand between its figure and its own equations


@record
class Figure:
    """Panels flow side by side where they fit. `stacked` ones share a scale, one under another, as on a beam."""

    panels: Sequence[Panel]
    caption: Inline = ()
    stacked: bool = False


Block = Text | Heading | Line | Equation | Table | MatrixEquation | Figure
