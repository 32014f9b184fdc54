"""The flexibility method, also called the force method or consistent deformation."""

from collections.abc import Sequence

from solutionbook.methods.declaration import WITH_POLYNOMIALS, Method, Reduction, no_objection
from solutionbook.methods.limits import most_redundants
from solutionbook.methods.shared.closing.finish import finish
from solutionbook.methods.shared.force_method.coefficients import (
    coefficient_symbol,
    flexibility_coefficients,
    tabulate_cases,
)
from solutionbook.methods.shared.force_method.compatibility import IN_LETTERS, Condition, solve_compatibility
from solutionbook.methods.shared.force_method.released import Released
from solutionbook.methods.shared.force_method.releases import choose_and_release
from solutionbook.methods.shared.force_method.superposition import superpose
from solutionbook.methods.shared.force_method.system import (
    ForceSystem,
    movement_dimension,
    no_redundant,
    work_out_cases,
)
from solutionbook.methods.shared.force_method.virtual_work import VirtualWork
from solutionbook.methods.shared.writing.prose import worded
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.trace import (
    Equation,
    Inline,
    Letter,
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

MOST_ANSWERS = 6  # rows of a flexibility matrix that are repeated among the answers


def solve(work: Worksheet) -> Released | None:
    released = choose_and_release(work, draws_cases=True)
    if not released:
        no_redundant(work)
        return None
    system = work_out_cases(released)
    virtual_work = VirtualWork(released)
    tabulate_cases(system, virtual_work)
    displacements = _displacements(system, virtual_work)
    flexibilities = flexibility_coefficients(system, virtual_work)
    if not work.problem.loads:
        _matrix_alone(system, flexibilities)
        return released
    redundants = _compatibility(system, virtual_work, displacements, flexibilities)
    superpose(system, redundants)
    return released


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
        terms = [coefficient_symbol(i, j, count) * symbol for j, symbol in enumerate(symbols)]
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
