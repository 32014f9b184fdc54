"""The flexibility method, also called the force method or consistent deformation."""

from collections.abc import Sequence

from solutionbook.methods.declaration import WITH_POLYNOMIALS, Method, Reduction, no_objection
from solutionbook.methods.limits import most_redundants
from solutionbook.methods.shared.closing.finish import finish
from solutionbook.methods.shared.force_method.compatibility import IN_LETTERS, Condition, solve_compatibility
from solutionbook.methods.shared.force_method.flexibility_table import flexibility_table
from solutionbook.methods.shared.force_method.released import Released
from solutionbook.methods.shared.force_method.releases import choose_and_release
from solutionbook.methods.shared.force_method.superposition import superpose
from solutionbook.methods.shared.force_method.system import (
    ForceSystem,
    flexibility_dimension,
    movement_dimension,
    no_redundant,
    work_out_cases,
)
from solutionbook.methods.shared.force_method.virtual_work import VirtualWork
from solutionbook.methods.shared.writing.prose import plural, worded
from solutionbook.methods.shared.writing.repeats import MANY, Repeats
from solutionbook.trace import (
    Equation,
    Expr,
    Inline,
    Letter,
    Line,
    Matrix,
    MatrixEquation,
    Part,
    Quantity,
    Sigma,
    Table,
    Worksheet,
    add,
    derived,
    expr,
    given,
    letters,
)
from solutionbook.trace.tree import is_constant

ONE_TABLE = 2  # up to this many redundants, the bars' products for f stand beside those for Δ
MOST_IN_FULL = 6  # coefficients with several kinds of term that are all written out
MOST_TABULATED = 4  # redundants whose products n·n·L/EA fit a table
ZEROS_WRITTEN = 3  # with more redundants, a coefficient that is zero gets no line
MOST_ANSWERS = 6  # rows of a flexibility matrix that are repeated among the answers

Coefficients = dict[tuple[int, int], Quantity]


def solve(work: Worksheet) -> Released | None:
    released = choose_and_release(work)
    if not released:
        no_redundant(work)
        return None
    system = work_out_cases(released)
    virtual_work = VirtualWork(released)
    _tabulate(system, virtual_work)
    displacements = _displacements(system, virtual_work)
    flexibilities = _flexibilities(system, virtual_work)
    if not work.problem.loads:
        _matrix_alone(system, flexibilities)
        return released
    redundants = _compatibility(system, virtual_work, displacements, flexibilities)
    superpose(system, redundants)
    return released


def _coefficient_symbol(i: int, j: int, count: int) -> Letter:
    separator = "," if count > 9 else ""
    return Letter("f", f"{i + 1}{separator}{j + 1}")


def _upper_triangle(count: int) -> list[tuple[int, int]]:
    return [(i, j) for i in range(count) for j in range(i, count)]


def _tabulate(system: ForceSystem, virtual_work: VirtualWork) -> None:
    """The forces in every case, with the bars' products beside them."""
    work, real, units = virtual_work.work, system.real, system.units
    pairs = [(real, unit) for unit in units if real]
    if len(units) > MANY:
        with work.silently():
            virtual_work.bar_table.write((), pairs)
    elif len(units) <= ONE_TABLE:
        pairs += [(units[i], units[j]) for i, j in _upper_triangle(len(units))]
    virtual_work.tabulate(system.tabulated, pairs)


def _displacements(system: ForceSystem, virtual_work: VirtualWork) -> list[Quantity]:
    """The displacement along each redundant. With no loads they are all zero, and have no step."""
    work, real, units = virtual_work.work, system.real, system.units
    repeats = Repeats(work, len(units))
    if work.problem.loads:
        work.step("Displacements of the released structure")
        i = "i" if len(units) > 1 else "1"
        definition = worded(f"$Δ_{i}$ is the displacement along $X_{i}$, found by virtual work. ")
        work.say(*definition, *virtual_work.rule(real, units))
    found = []
    with work.silently(not work.problem.loads):
        for index in range(len(units)):
            with repeats.working(index):
                found.append(_displacement(system, virtual_work, index))
        if repeats.tabulated:
            rows: list[list[Inline]] = [[str(number), size] for number, size in enumerate(found, 1)]
            work.add(Table([[Letter("i"), Letter("Δ", "i")]], rows, "The displacements, each worked in the same way"))
    return found


def _displacement(system: ForceSystem, virtual_work: VirtualWork, index: int) -> Quantity:
    name, symbol = f"D_{index + 1}", Letter("Δ", str(index + 1))
    dimension = movement_dimension(system.released.redundants[index])
    whole = virtual_work.displacement(name, symbol, dimension, system.real, system.units[index])
    meaning = f"the displacement of the released structure along X_{index + 1}"
    is_repeat = index > 0 and whole.is_long
    general = None if is_repeat or is_constant(whole.general, 0) else whole.general
    return virtual_work.work.line(
        name,
        whole.formula,
        dimension,
        meaning,
        symbol=symbol,
        general=general,
        resolve=virtual_work.mixed,
        in_letters=not is_repeat,
    )


def _flexibilities(system: ForceSystem, virtual_work: VirtualWork) -> list[list[Quantity]]:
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
        symbol=_coefficient_symbol(i, j, len(redundants)),
        resolve=virtual_work.mixed,
    )
    work.alias(f"f_{j + 1}_{i + 1}", coefficient)
    return coefficient


def _compatibility(
    system: ForceSystem,
    virtual_work: VirtualWork,
    displacements: Sequence[Quantity],
    flexibilities: Sequence[Sequence[Quantity]],
) -> list[Quantity]:
    work, redundants, count = virtual_work.work, system.released.redundants, len(system.units)
    symbols, conditions = [unknown.symbol for unknown in system.unknowns], []
    for i, action in enumerate(redundants):
        movement = given(Letter("s", str(i + 1)), action.movement(work.problem))
        terms = [_coefficient_symbol(i, j, count) * symbol for j, symbol in enumerate(symbols)]
        general = Equation(add([Letter("Δ", str(i + 1)), *terms]), movement if movement.value else expr(0))
        conditions.append(Condition(displacements[i], flexibilities[i], movement, general))
    work.step("Compatibility")
    work.say(*system.why_compatible())
    if count > IN_LETTERS:
        gap, f, X, s = letters("Δ_i f_ij X_j s_i")
        real_movement = s if any(action.movement(work.problem) for action in redundants) else expr(0)
        work.add(Equation(gap + Sigma(f * X), real_movement, worded("For each $i$:"), in_letters=True))
    return solve_compatibility(virtual_work, system.real, system.units, conditions, system.unknowns)


def _matrix_alone(system: ForceSystem, flexibilities: Sequence[Sequence[Quantity]]) -> None:
    work = system.released.work
    work.step("Flexibility matrix")
    work.state("There are no loads, so every redundant is zero. The coefficients make up the flexibility matrix.")
    symbols = [unknown.symbol for unknown in system.unknowns]
    work.add(MatrixEquation([Letter("F"), "=", Matrix(flexibilities, row_labels=symbols, column_labels=symbols)]))
    for unknown in system.unknowns:
        unknown.define(work, expr(0))
    work.answer(*(entry for i, row in enumerate(flexibilities[:MOST_ANSWERS]) for entry in row[i:MOST_ANSWERS]))


METHOD = Method(
    title="Flexibility method",
    objection=no_objection,
    solve=solve,
    close=finish,
    loads=WITH_POLYNOMIALS,
    verifier="elastic",
    limits=(most_redundants(100),),
    matrix="flexibility",
    cuts_for_few_bars=True,
    reductions=(Reduction.HALF_FOR_FORCES,),
)
