"""The flexibility method, also called the force method or consistent deformation."""

from collections.abc import Sequence

from solutionbook.methods.declaration import Method, no_objection
from solutionbook.methods.limits import most_redundants
from solutionbook.methods.shared.closing.finish import finish
from solutionbook.methods.shared.force_method.compatibility import IN_LETTERS, Condition, solve_compatibility
from solutionbook.methods.shared.force_method.flexibility_table import flexibility_table
from solutionbook.methods.shared.force_method.released import Released
from solutionbook.methods.shared.force_method.superposition import superpose
from solutionbook.methods.shared.force_method.system import (
    ForceSystem,
    choose_and_release,
    no_redundant,
    work_out_cases,
)
from solutionbook.methods.shared.force_method.virtual_work import VirtualWork
from solutionbook.methods.shared.writing.prose import plural, worded
from solutionbook.methods.shared.writing.repeats import MANY
from solutionbook.problem.dimension import ANGLE, FORCE, LENGTH, MOMENT
from solutionbook.trace import (
    Equation,
    Inline,
    Letter,
    Line,
    Matrix,
    MatrixEquation,
    Quantity,
    Sigma,
    Table,
    Worksheet,
    add,
    expr,
    given,
    letters,
)
from solutionbook.trace.tree import is_constant


def solve(work: Worksheet) -> Released | None:
    released = choose_and_release(work)
    if not released:
        no_redundant(work)
        return None
    system = work_out_cases(released)
    virtual_work = VirtualWork(released)
    displacements = _displacements(system, virtual_work)
    flexibilities = _flexibilities(system, virtual_work)
    if work.problem.loads:
        superpose(system, _compatibility(system, virtual_work, displacements, flexibilities))
    else:
        _matrix_alone(system, flexibilities)
    return released


def _index(i: int, j: int, count: int) -> str:
    return f"{i + 1}{',' if count > 9 else ''}{j + 1}"


def _displacements(system: ForceSystem, virtual_work: VirtualWork) -> list[Quantity]:
    work, real, count = virtual_work.work, system.real, len(system.units)
    if work.problem.loads:
        work.step("Displacements of the released structure")
        index = "i" if count > 1 else "1"
        what = worded(f"$Δ_{index}$ is the displacement along $X_{index}$, found by virtual work. ")
        work.say(*what, *virtual_work.rule(real, system.units).parts)
    found = []
    with work.silently(not work.problem.loads):
        with work.silently(count > MANY):
            own = [(one, other) for i, one in enumerate(system.units) for other in system.units[i:] if count <= 2]
            virtual_work.tabulate_bars([*((real, unit) for unit in system.units), *own] if real else [])
        for i, (action, unit) in enumerate(zip(system.released.redundants, system.units, strict=True)):
            name, symbol, dimension = f"D_{i + 1}", Letter("Δ", str(i + 1)), ANGLE if action.couple else LENGTH
            with work.silently(count > MANY and i > 1):
                whole = virtual_work.displacement(name, symbol, dimension, real, unit)
                meaning = f"the displacement of the released structure along X_{i + 1}"
                general = None if is_constant(whole.general, 0) else whole.general
                found.append(
                    work.line(
                        name,
                        whole.formula,
                        dimension,
                        meaning,
                        symbol=symbol,
                        general=general,
                        resolve=virtual_work.mixed,
                    )
                )
        if count > MANY:
            rows: list[list[Inline]] = [[str(i + 1), size] for i, size in enumerate(found)]
            work.add(Table([[Letter("i"), Letter("Δ", "i")]], rows, "The displacements, each worked in the same way"))
    return found


def _flexibilities(system: ForceSystem, virtual_work: VirtualWork) -> list[list[Quantity]]:
    work, units, redundants, count = virtual_work.work, system.units, system.released.redundants, len(system.units)
    work.step(plural("Flexibility coefficient", count))
    i_, j_ = "ij" if count > 1 else "11"
    work.say(
        *worded(f"$f_{i_}{j_}$ is the displacement along $X_{i_}$ caused by $X_{j_}$ = 1. "),
        *(worded("By Maxwell's reciprocal theorem, $f_ji$ = $f_ij$. ") if count > 1 else ()),
        *(() if system.real else virtual_work.product_rule()),
    )
    pairs = [(i, j) for i in range(count) for j in range(i, count)]
    with work.silently(count > MANY):
        virtual_work.tabulate_bars([(units[i], units[j]) for i, j in pairs] if count <= 4 else [])
    matrix: dict[tuple[int, int], Quantity] = {}
    for i, j in pairs:
        product = virtual_work.product(units[i], units[j])
        dimension = (ANGLE if redundants[i].couple else LENGTH) / (MOMENT if redundants[j].couple else FORCE)
        meaning = f"the displacement along X_{i + 1} caused by X_{j + 1} = 1"
        name, symbol = f"f_{i + 1}_{j + 1}", Letter("f", _index(i, j, count))
        matrix[i, j] = matrix[j, i] = work.define(
            name, product.formula, dimension, meaning, symbol=symbol, resolve=virtual_work.mixed
        )
        work.alias(f"f_{j + 1}_{i + 1}", matrix[i, j])
        if (count <= MANY or j < 2) and (count <= 3 or i == j or not is_constant(product.formula, 0)):
            work.add(Line(matrix[i, j], general=product.general))
    if 3 < count <= MANY and any(is_constant(entry.formula or expr(1), 0) for entry in matrix.values()):
        work.say("The other coefficients are zero: their two unit cases load no part of the structure in common.")
    return [[matrix[i, j] for j in range(count)] for i in range(count)]


def _compatibility(
    system: ForceSystem,
    virtual_work: VirtualWork,
    displacements: Sequence[Quantity],
    flexibilities: Sequence[Sequence[Quantity]],
) -> list[Quantity]:
    work, redundants, count = virtual_work.work, system.released.redundants, len(system.units)
    symbols, conditions = [unknown.symbol for unknown in system.unknowns], []
    if count > MANY:
        work.say("The rest are worked in the same way.")
        work.add(flexibility_table([dict(enumerate(row)) for row in flexibilities]))
    for i, action in enumerate(redundants):
        movement = given(Letter("s", str(i + 1)), action.movement(work.problem))
        terms = [Letter("f", _index(i, j, count)) * symbol for j, symbol in enumerate(symbols)]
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
    work.say("There are no loads, so every redundant is zero. The coefficients make up the flexibility matrix.")
    symbols = [unknown.symbol for unknown in system.unknowns]
    work.add(MatrixEquation([Letter("F"), "=", Matrix(flexibilities, row_labels=symbols, column_labels=symbols)]))
    for unknown in system.unknowns:
        unknown.define(work, expr(0))
    work.answer(*(entry for i, row in enumerate(flexibilities[:6]) for entry in row[i:6]))


METHOD = Method(
    title="Flexibility method",
    objection=no_objection,
    solve=solve,
    close=finish,
    verifier="elastic",
    limits=(most_redundants(100),),
    matrix="flexibility",
)
