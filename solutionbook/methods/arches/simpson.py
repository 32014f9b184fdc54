"""Simpson's table, for an integral along a parabola, where ds = √(1 + tan²θ) dx leaves no tidy form."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import ceil, tan

from solutionbook.algebra import Value
from solutionbook.methods.arches.axis import Parabola
from solutionbook.methods.arches.integrands import Field, Product, ranges_of
from solutionbook.methods.declaration import DoesNotApply
from solutionbook.methods.shared.writing.prose import worded
from solutionbook.problem.dimension import LENGTH
from solutionbook.trace import Expr, Inline, Letter, Quantity, Table, add, derived, given

ACCURACY = 2e-3  # of the results, as a share of the largest of their kind. It is usually twenty times better
STRIPS = 16  # over the span, for about four figures
MORE_STRIPS = 8  # for a fixed arch, whose integrands change sign, and again for a steep one
FEWEST = 0.9  # of those strips, where that gives them a round width
STEEP = 2.0  # tan θ
WEIGHT = Letter("Δs")


def simpsons_table(axis: Parabola, products: Sequence[Product], half: bool, explain: bool) -> dict[Product, Expr]:
    """Write one table for all the products, and give the sum of each one's column."""
    work, ranges = axis.work, ranges_of(axis, products, half)
    if any(axis.station(x).tangent.value.letters for ends in ranges for x in ends):
        raise DoesNotApply(
            "its integrals need Simpson's rule, for which the slopes of the axis must be numbers. Give the rise and "
            "the loads' positions as parts of the span, as in `L/4`"
        )
    work.accuracy = ACCURACY
    if explain:
        _explain(axis)
    fields = list(dict.fromkeys(field for product in products for field in product.factors))
    rows: list[list[Inline]] = []
    rules, columns = [], {product: list[Quantity]() for product in products}
    for start, stop in ranges:
        rules.append(len(rows))
        for row, cells in _rows(axis, start, stop, fields, products):
            rows.append(row)
            for product, cell in zip(products, cells, strict=True):
                columns[product].append(cell)
    sums = {product: derived(add(cells)) for product, cells in columns.items()}
    shown = [product for product in products if product.factors]
    weight: Inline = next((sums[product] for product in products if not product.factors), "")
    rows.append(["Σ", "", "", "", weight, *("" for _ in fields), *(sums[product] for product in shown)])
    head: list[Inline] = [Letter("x"), Letter("Δx"), Letter("k"), Letter("tan θ"), WEIGHT]
    head += [*(field.symbol for field in fields), *(product.in_letters * WEIGHT for product in shown)]
    work.add(Table([head], rows, _caption(axis), rules=(*rules[1:], len(rows) - 1)))
    return dict(sums)


def _explain(axis: Parabola) -> None:
    axis.work.say(*worded("Along a parabola d$s$ = sec $θ$ d$x$, and these integrals have no tidy form. "))
    axis.work.state(*worded(
        "By Simpson's rule, with strips of width $Δx$ and multipliers $k$ = 1, 4, 2, …, 4, 1, each point stands for "
        "a length of rib $Δs$ = ($k$ $Δx$/3)·√(1 + tan²$θ$)."
    ))  # fmt: skip


def _caption(axis: Parabola) -> str:
    units = axis.problem.units
    return "Simpson's rule" if axis.problem.symbols else f"Simpson's rule, in {units.force} and {units.length}"


def _strips(axis: Parabola, length: Value) -> int:
    steep = max(abs(tan(axis.line.slope(x))) for x in (0, axis.line.span)) > STEEP
    over_the_span = STRIPS + MORE_STRIPS * (axis.arch.fixed + steep)
    needed = over_the_span * axis.problem.number(length) / axis.line.span
    least = 2 * ceil(needed * FEWEST / 2 - 1e-9)
    counts = range(least, least + 6, 2)
    tidy = (count for count in counts if (width := (length * 1000 / count).fraction) and width.denominator == 1)
    return next(tidy, 2 * ceil(needed / 2 - 1e-9))


def _rows(
    axis: Parabola, start: Value, stop: Value, fields: Sequence[Field], products: Sequence[Product]
) -> Iterator[tuple[list[Inline], list[Quantity]]]:
    """Each row as it is printed, with its term of each sum."""
    count = _strips(axis, stop - start)
    width = given(None, (stop - start) / count, LENGTH)
    for step in range(count + 1):
        multiplier = 1 if step in (0, count) else (2, 4)[step % 2]
        station = axis.station(start + width.value * step)
        weight = derived(multiplier * width * station.secant / 3)
        values = {field: _cell(field.at(station, start)) for field in fields}
        cells = [_cell(product.of([values[field] for field in product.factors]) * weight) for product in products]
        shown = [cell for product, cell in zip(products, cells, strict=True) if product.factors]
        yield (
            [station.x, "" if step else width, str(multiplier), station.tangent, weight, *values.values(), *shown],
            cells,
        )


def _cell(formula: Expr) -> Quantity:
    return formula if isinstance(formula, Quantity) else derived(formula)
