"""The table of forces in every case on a released structure, and the flexibility coefficients from it."""

from solutionbook.methods.shared.force_method.flexibility_table import flexibility_table
from solutionbook.methods.shared.force_method.system import (
    ForceSystem,
    flexibility_dimension,
)
from solutionbook.methods.shared.force_method.virtual_work import VirtualWork
from solutionbook.methods.shared.writing.prose import plural, worded
from solutionbook.methods.shared.writing.repeats import MANY, Repeats
from solutionbook.trace import (
    Expr,
    Inline,
    Letter,
    Line,
    Part,
    Quantity,
    Table,
    add,
    derived,
)
from solutionbook.trace.tree import is_constant

ONE_TABLE = 2  # up to this many redundants, the bars' products for f stand beside those for Δ
MOST_IN_FULL = 6  # coefficients with several kinds of term that are all written out
MOST_TABULATED = 4  # redundants whose products n·n·L/EA fit a table
ZEROS_WRITTEN = 3  # with more redundants, a coefficient that is zero gets no line

Coefficients = dict[tuple[int, int], Quantity]


def coefficient_symbol(i: int, j: int, count: int) -> Letter:
    separator = "," if count > 9 else ""
    return Letter("f", f"{i + 1}{separator}{j + 1}")


def _upper_triangle(count: int) -> list[tuple[int, int]]:
    return [(i, j) for i in range(count) for j in range(i, count)]


def tabulate_cases(system: ForceSystem, virtual_work: VirtualWork) -> None:
    """The forces in every case, with the bars' products beside them."""
    work, real, units = virtual_work.work, system.real, system.units
    pairs = [(real, unit) for unit in units if real]
    if len(units) > MANY:
        with work.silently():
            virtual_work.bar_table.write((), pairs)
    elif len(units) <= ONE_TABLE:
        pairs += [(units[i], units[j]) for i, j in _upper_triangle(len(units))]
    virtual_work.tabulate(system.tabulated, pairs)


def flexibility_coefficients(system: ForceSystem, virtual_work: VirtualWork) -> list[list[Quantity]]:
    work, units, count = virtual_work.work, system.units, len(system.units)
    repeats = Repeats(work, count)
    work.step(plural("Flexibility coefficient", count))
    if count > 1:
        words = "$f_ij$ is the displacement along $X_i$ caused by $X_j$ = 1. "
        words += "By Maxwell's reciprocal theorem, $f_ji$ = $f_ij$. "
    else:
        words = "$f_11$ is the displacement along $X_1$ caused by $X_1$ = 1. "
    rule = () if system.real else virtual_work.product_rule()  # or else the step before has given it
    work.say(*worded(words), *rule)
    if count <= MOST_TABULATED:
        virtual_work.bar_table.write((), [(units[i], units[j]) for i, j in _upper_triangle(count)])
    kinds = virtual_work.terms(units[0], units[0])
    by_kind = Repeats(work, len(_upper_triangle(count)), most=MOST_IN_FULL)
    if len(kinds) > 1 and count <= MANY and by_kind.tabulated:
        matrix = _coefficients_by_kind(system, virtual_work, by_kind)
    else:
        matrix = _coefficients_one_by_one(system, virtual_work, repeats)
    rows = [[matrix[i, j] for j in range(count)] for i in range(count)]
    if repeats.tabulated and work.problem.loads:
        work.say("The rest are worked in the same way.")
        work.add(flexibility_table([dict(enumerate(row)) for row in rows]))
    return rows


def _coefficients_one_by_one(system: ForceSystem, virtual_work: VirtualWork, repeats: Repeats) -> Coefficients:
    work, units = virtual_work.work, system.units
    matrix: Coefficients = {}
    any_zero = False
    for i, j in _upper_triangle(len(units)):
        with repeats.working(j):
            product = virtual_work.product(units[i], units[j])
            matrix[i, j] = matrix[j, i] = _coefficient(system, virtual_work, i, j, product.formula)
            if i != j and is_constant(product.formula, 0) and len(units) > ZEROS_WRITTEN:
                any_zero = True
                continue
            is_repeat = j > 0 and product.is_long
            work.add(*product.workings)
            work.add(Line(matrix[i, j], general=None if is_repeat else product.general, in_letters=False))
    if any_zero and not repeats.tabulated:
        work.state("The other coefficients are zero: their two unit cases load no part of the structure in common.")
    return matrix


def _coefficients_by_kind(system: ForceSystem, virtual_work: VirtualWork, repeats: Repeats) -> Coefficients:
    """The first few in full, and then a table of what bending, twisting and stretching add to each."""
    work, units = virtual_work.work, system.units
    matrix: Coefficients = {}
    rows: list[list[Inline]] = []
    kinds: list[Part] = []
    for number, (i, j) in enumerate(_upper_triangle(len(units))):
        with repeats.working(number):
            terms = virtual_work.terms(units[i], units[j])
            kinds, shares = list(terms), [_share(virtual_work, term.formula) for term in terms.values()]
            whole = virtual_work.product(units[i], units[j]) if repeats.is_shown(number) else None
            formula = whole.formula if whole else add(shares)
            matrix[i, j] = matrix[j, i] = coefficient = _coefficient(system, virtual_work, i, j, formula)
            if whole:
                work.add(
                    *whole.workings, Line(coefficient, general=None if number else whole.general, in_letters=False)
                )
        rows.append([coefficient.symbol or "", *shares, coefficient])
    work.add(Table([["", *kinds, "sum"]], rows, "What each kind of force adds to each coefficient"))
    return matrix


def _share(virtual_work: VirtualWork, formula: Expr) -> Quantity:
    return Quantity(formula.value.resolved(), formula) if virtual_work.mixed else derived(formula)


def _coefficient(system: ForceSystem, virtual_work: VirtualWork, i: int, j: int, formula: Expr) -> Quantity:
    work, redundants = virtual_work.work, system.released.redundants
    coefficient = work.define(
        f"f_{i + 1}_{j + 1}",
        formula,
        flexibility_dimension(redundants[i], redundants[j]),
        f"the displacement along X_{i + 1} caused by X_{j + 1} = 1",
        symbol=coefficient_symbol(i, j, len(redundants)),
        resolve=virtual_work.mixed,
    )
    work.alias(f"f_{j + 1}_{i + 1}", coefficient)
    return coefficient
