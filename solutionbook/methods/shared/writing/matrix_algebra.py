"""Sums of products, and matrices and lists on the page, for the two matrix methods."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from math import log10

from solutionbook.algebra import ONE, Value
from solutionbook.methods.shared.writing.prose import listed_parts
from solutionbook.problem.model import Problem
from solutionbook.trace import (
    Brackets,
    Expr,
    Inline,
    Letter,
    Matrix,
    Quantity,
    Rounding,
    Table,
    Text,
    add,
    derived,
    expr,
)

Sparse = dict[int, Quantity]  # a row or a column, without its zeros
Label = Expr | str
IN_A_SENTENCE = 12


def indices(*numbers: int) -> str:
    """Counted from zero, printed from one: `12`, or `3,11`."""
    return ("" if max(numbers) < 9 else ",").join(str(number + 1) for number in numbers)


def dot(first: Mapping[int, Quantity], second: Mapping[int, Quantity]) -> Expr:
    return add(size * second[key] for key, size in first.items() if key in second and second[key].value)


def weighted(weights: Mapping[int, Quantity], entries: Mapping[int, Quantity]) -> Expr:
    """Like `dot`, for weights that come from the geometry: 1 and −1 are not written."""
    terms = []
    for key, weight in weights.items():
        if key in entries:
            unit = weight.value.fraction
            terms.append(entries[key] if unit == 1 else -entries[key] if unit == -1 else weight * entries[key])
    return add(terms)


def cell(formula: Expr) -> Quantity:
    if isinstance(formula, Quantity):
        return formula
    return derived(formula)


def transposed(lines: Iterable[tuple[int, Sparse]]) -> dict[int, Sparse]:
    found: dict[int, Sparse] = {}
    for i, line in lines:
        for j, entry in line.items():
            found.setdefault(j, {})[i] = entry
    return found


def matrix_of(
    rows: Iterable[Mapping[int, Quantity]],
    columns: Sequence[int],
    labels: tuple[Sequence[Label], Sequence[Label]] = ((), ()),
    factor: Value = ONE,
) -> Matrix:
    """The factor is taken out of every entry and stands in front."""

    def shown(entry: Quantity | None) -> Expr:
        return expr(0) if entry is None else entry if factor == ONE else entry.scaled(1 / factor)

    return Matrix([[shown(row.get(j)) for j in columns] for row in rows], in_front(factor), *labels)


def in_front(factor: Value) -> Expr | None:
    if factor == ONE:
        return None
    power = round(log10(abs(factor.fraction))) if factor.fraction else 0
    return (
        expr(10) ** power
        if power and factor == Fraction(10) ** power
        else Quantity(factor, rounding=Rounding(exact=True))
    )


def factored(factor: Value, formula: Expr) -> Expr:
    """A sum whose terms lack this factor, with the factor put back in front."""
    front = in_front(factor)
    return front * Brackets(formula) if front and any(formula.leaves()) else formula


def column_of(entries: Iterable[Expr | None]) -> Matrix:
    return Matrix([[expr(0) if entry is None else entry] for entry in entries])


def units_of(problem: Problem, column: Iterable[Quantity]) -> str:
    """A note for a column of results. In a problem in letters, the letters carry the units."""
    labels = dict.fromkeys(problem.units.label(size.dimension) for size in column if not problem.symbols)
    return f"({', '.join(labels)})" if labels else ""


def transpose_of(base: str, sub: str = "") -> Letter:
    return Letter(base, sub, "T")


def packed(cells: Sequence[Inline], across: int, caption: Inline = ()) -> Table:
    """A long list of short statements, several to a row."""
    across = min(across, len(cells))
    rows = [[*cells[i : i + across], *[""] * (i + across - len(cells))] for i in range(0, len(cells), across)]
    return Table([], rows, caption, stub=0)


def enumerated(noun: str, statements: Sequence[Inline]) -> Text | Table:
    """What each number stands for: a sentence while they are few."""
    if len(statements) > IN_A_SENTENCE:
        return packed(statements, 6, f"The {noun}s")
    return Text((f"The {noun}s are " if statements[1:] else f"The {noun} is ", *listed_parts(statements), "."))
