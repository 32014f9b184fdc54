"""Simultaneous equations, solved as a person would: directly, by Cramer's rule, or by elimination."""

from collections.abc import Sequence
from dataclasses import replace

from solutionbook.algebra import ONE, Value
from solutionbook.algebra import polynomial as poly
from solutionbook.algebra.linear import Singular
from solutionbook.algebra.source import SECTION_LETTERS
from solutionbook.algebra.value import Known
from solutionbook.mechanics.stability import static_indeterminacy
from solutionbook.methods.shared.writing.matrix_algebra import packed, weighted
from solutionbook.methods.shared.writing.repeats import MANY
from solutionbook.problem.along import Along
from solutionbook.problem.dimension import NUMBER, Dimension
from solutionbook.problem.model import Detail, Problem
from solutionbook.problem.quantities import Name
from solutionbook.records import record
from solutionbook.trace import (
    Brackets,
    Equation,
    Expr,
    Inline,
    Letter,
    Line,
    Matrix,
    MatrixEquation,
    Numbers,
    Part,
    Quantity,
    Sense,
    Text,
    Worksheet,
    add,
    derived,
    part,
)
from solutionbook.trace.functions import Solved, System

WRITTEN_OUT = 4
IN_THE_MARGIN = 2  # multiples that fit in front of their reduced equation


@record
class Unknown:
    name: str | Name | Along
    symbol: Letter
    dimension: Dimension = NUMBER
    meaning: str = ""
    sense: Sense | None = None
    resolve: bool = False  # whether its value takes that of a known EI

    def define(self, work: Worksheet, formula: Expr) -> Quantity:
        return work.define(
            self.name, formula, self.dimension, self.meaning, symbol=self.symbol, sense=self.sense, resolve=self.resolve
        )


def is_large(problem: Problem) -> bool:
    """Whether its closing steps are sampled and tabulated."""
    if problem.curve:
        return False
    return len(problem.members) > MANY or static_indeterminacy(problem) > MANY


Rows = list[list[Quantity]]  # each equation's coefficients, and last its right-hand side


def rigidity_factor(values: Sequence[Value]) -> Value:
    """The EI or 1/EA that all these values share, or one."""
    shared = {
        tuple(item for item in letters if isinstance(item[0], Known) or item[0] in SECTION_LETTERS)
        for value in values
        for letters, _ in value.terms
    }
    return Value.from_terms({(shared.pop(), 1): ONE.terms[poly.UNIT]}) if len(shared) == 1 else ONE


def without_factor(quantities: Sequence[Quantity], factor: Value) -> list[Quantity]:
    return list(quantities) if factor == ONE else [quantity.scaled(1 / factor) for quantity in quantities]


def linear_sum(coefficients: Sequence[Expr], unknowns: Sequence[Expr]) -> Expr:
    return add(size * unknown for size, unknown in zip(coefficients, unknowns, strict=False) if size.value)


def matrix_form(
    matrix: Sequence[Sequence[Quantity]], unknowns: Sequence[Letter], right: Sequence[Expr]
) -> MatrixEquation:
    return MatrixEquation([Matrix(matrix), Matrix([[u] for u in unknowns]), "=", Matrix([[size] for size in right])])


def solve_equations(
    work: Worksheet, matrix: Sequence[Sequence[Quantity]], right: Sequence[Quantity], unknowns: Sequence[Unknown]
) -> list[Quantity]:
    """Solve `matrix · unknowns = right` on the page. The caller has printed the equations, labelled (1), (2) …"""
    rows = [[*entries, size] for entries, size in zip(matrix, right, strict=True)]
    if len(rows) > MANY:
        return _solved_without_working(work, rows, unknowns)
    if len(rows) == 2 and all(entry.value for entries in matrix for entry in entries):
        return _by_cramer(work, rows, unknowns)
    rows = _eliminated(work, rows, unknowns) if len(rows) <= WRITTEN_OUT else _reduced(work, rows, unknowns)
    return _back_substituted(work, rows, unknowns)


def solve_by_elimination(
    work: Worksheet, matrix: Sequence[Sequence[Quantity]], right: Sequence[Quantity], unknowns: Sequence[Unknown]
) -> list[Quantity]:
    """Like `solve_equations`, but two equations are not solved by Cramer's rule, as suits small whole coefficients."""
    if len(matrix) > 2:
        return solve_equations(work, matrix, right, unknowns)
    rows = [[*entries, size] for entries, size in zip(matrix, right, strict=True)]
    return _back_substituted(work, _eliminated(work, rows, unknowns), unknowns)


def _by_cramer(work: Worksheet, rows: Rows, unknowns: Sequence[Unknown]) -> list[Quantity]:
    (a, b, e), (c, d, f) = rows
    work.say("Solve by Cramer's rule, starting with the determinant of the coefficients.")
    determinant = work.line(
        "det", a * d - b * c, meaning="the determinant of the coefficients", symbol="det", in_letters=False
    )
    if not determinant.value:
        raise Singular
    found = [u.define(work, top / determinant) for u, top in zip(unknowns, (e * d - b * f, a * f - e * c), strict=True)]
    work.add(*(Line(quantity, in_letters=False) for quantity in found))
    return found


def _pivot_first(rows: Rows, labels: list[str], column: int) -> None:
    best = next((i for i in range(column, len(rows)) if rows[i][column].value), None)
    if best is None:
        raise Singular
    rows[column], rows[best], labels[column], labels[best] = rows[best], rows[column], labels[best], labels[column]


def _eliminated(work: Worksheet, rows: Rows, unknowns: Sequence[Unknown]) -> Rows:
    labels, symbols = [str(i + 1) for i in range(len(rows))], [unknown.symbol for unknown in unknowns]
    for k in range(len(rows)):
        _pivot_first(rows, labels, k)
        later = [i for i in range(k + 1, len(rows)) if rows[i][k].value]
        if later:
            work.say("Eliminate ", symbols[k], f" with equation ({labels[k]}).")
        for i in later:
            ratio = rows[i][k] / rows[k][k]
            rest = [derived(rows[i][j] - ratio * rows[k][j]) for j in range(k + 1, len(rows) + 1)]
            multiple = derived(ratio) if work.problem.symbols else ratio  # a fraction of fractions in letters cancels
            lead: Inline = (f"({labels[i]}) − ({labels[k]}) × ", Numbers(Brackets(multiple)), ":")
            if ratio.value in (1, -1):
                lead = f"({labels[i]}) {'−' if ratio.value == 1 else '+'} ({labels[k]}):"
            rows[i], labels[i] = (
                [*(derived(0) for _ in range(k + 1)), *rest],
                (labels[i] + "′").replace("′′", "″").replace("″′", "‴"),
            )
            work.add(Equation(linear_sum(rows[i], symbols), rows[i][-1], lead, label=labels[i]))
    return rows


def _reduced(work: Worksheet, rows: Rows, unknowns: Sequence[Unknown]) -> Rows:
    """Gauss's compact scheme: each equation is reduced once, by all those above it."""
    upper: Rows = []
    ratios: Rows = []
    numbers: list[int] = []
    for i in range(len(rows)):
        # The equations of statics need not hold their own unknown; such a one waits for a later turn.
        tries = ((n, *_cleared(row, upper)) for n, row in enumerate(rows, 1) if n not in numbers)
        if not (found := next((each for each in tries if each[2][i].value), None)):
            raise Singular
        numbers.append(found[0])
        ratios.append(found[1])
        upper.append(found[2])
    _write_reduced(work, upper, ratios, numbers, [unknown.symbol for unknown in unknowns])
    return upper


def _cleared(entries: Sequence[Quantity], upper: Rows) -> tuple[list[Quantity], list[Quantity]]:
    """The multiples of the reduced equations that clear their unknowns from this one, and what is left of it."""
    ratios: list[Quantity] = []
    left = [derived(0) for _ in upper]
    for j, entry in enumerate(entries):
        rest = entry - linear_sum(ratios, [above[j] for above in upper])
        if j < len(upper):
            ratios.append(derived(rest / upper[j][j]))
        else:
            left.append(derived(rest) if any(ratio.value for ratio in ratios) else entry)
    return ratios, left


def _write_reduced(work: Worksheet, upper: Rows, ratios: Rows, numbers: list[int], symbols: Sequence[Letter]) -> None:
    used = [{j: ratio for j, ratio in enumerate(row) if ratio.value} for row in ratios]
    labels = [f"{number}" + ("′" if row else "") for number, row in zip(numbers, used, strict=True)]
    if numbers != sorted(numbers):
        order = ", ".join(f"({number})" for number in numbers)
        work.say(f"So that each equation holds the unknown whose turn it is, take them in the order {order}.")
    if not any(used):
        return
    multiples = [(i, j, ratio) for i, row in enumerate(used) for j, ratio in row.items()]
    i, j, example = next((each for each in multiples if _is_good_example(each[2])), multiples[0])
    work.say(
        "Solve by Gauss elimination. Take each equation in turn, and clear the unknowns before its own from left to "
        "right. To clear one, subtract a multiple of the equation that begins with it: what is left of its "
        f"coefficient, over that equation's first. In ({numbers[i]}), for example, the multiple of ({labels[j]}) that "
        "clears ", symbols[j], " is:",
    )  # fmt: skip
    with work.from_detail(Detail.NORMAL):
        work.add(Line(example, in_letters=False))
    for i, row in enumerate(used):
        recipe: list[Part] = [f"({numbers[i]})"]
        for j, ratio in row.items():
            sign, size = (" + ", ratio.scaled(-1)) if work.problem.number(ratio.value) < 0 else (" − ", ratio)
            times: list[Part] = [] if size.value == ONE else [Numbers(Brackets(size)), "\u00a0×\u00a0"]
            recipe += [sign, *times, f"({labels[j]})"]
        reduced = Equation(linear_sum(upper[i], symbols), upper[i][-1], label=labels[i])
        if row and max(map(len, used)) > IN_THE_MARGIN:
            work.add(Text((*recipe, ":")), reduced)
        elif row:
            work.add(replace(reduced, lead=(*recipe, ":")))


def _is_good_example(ratio: Quantity) -> bool:
    """Whether a multiple's coefficient was there from the start, and one earlier multiple has altered it."""
    return ratio.formula is not None and sum(bool(leaf.value) for leaf in ratio.formula.leaves()) == 4


def _back_substituted(work: Worksheet, rows: Rows, unknowns: Sequence[Unknown]) -> list[Quantity]:
    count = len(rows)
    coupled = any(rows[i][j].value for i in range(count) for j in range(i + 1, count))
    if coupled:
        work.say("Substitute back, from the last unknown to the first.")
    found: dict[int, Quantity] = {}
    for i in reversed(range(count)) if coupled else range(count):
        known = {j: rows[i][j].scaled(-1) for j in range(i + 1, count) if rows[i][j].value and found[j].value}
        top = add([rows[i][-1], weighted(known, found)])
        found[i] = unknowns[i].define(work, (part(top) if len(known) > 2 else top) / rows[i][i])
        work.add(Line(found[i], in_letters=False))
    return [found[i] for i in range(count)]


def _solved_without_working(work: Worksheet, rows: Rows, unknowns: Sequence[Unknown]) -> list[Quantity]:
    sparse: list[dict[int, Expr]] = [{j: e for j, e in enumerate(entries[:-1]) if e.value} for entries in rows]
    system = System(tuple(sparse), tuple(entries[-1] for entries in rows))
    found = [unknown.define(work, Solved(system, i)) for i, unknown in enumerate(unknowns)]
    work.state(f"Gauss elimination of {len(rows)} equations is work for a spreadsheet or a computer. It gives:")
    work.add(packed([(unknown.symbol, " = ", size) for unknown, size in zip(unknowns, found, strict=True)], 4))
    work.say("Any equation can be checked with a calculator by putting these values back. For the first:")
    with work.from_detail(Detail.NORMAL):
        work.add(Line(derived(linear_sum(rows[0][:-1], found)), in_letters=False, note=("as the right side requires",)))
    return found
