"""The compatibility equations of a force method, and their solution, including redundants that have no flexibility."""

from collections.abc import Callable, Sequence

from solutionbook.algebra import ONE, Value, total
from solutionbook.algebra.linear import Echelon
from solutionbook.mechanics.sections import AXIAL
from solutionbook.methods.shared.force_method.force_tables import function_table
from solutionbook.methods.shared.force_method.released import Released
from solutionbook.methods.shared.force_method.states import State
from solutionbook.methods.shared.force_method.virtual_work import STRAINS, Strain, VirtualWork
from solutionbook.methods.shared.writing.equations import (
    Unknown,
    linear_sum,
    matrix_form,
    rigidity_factor,
    solve_equations,
    without_factor,
)
from solutionbook.methods.shared.writing.prose import agreeing, listed_parts, worded
from solutionbook.methods.shared.writing.repeats import MANY, Repeats
from solutionbook.problem.model import Detail
from solutionbook.records import record
from solutionbook.trace import Equation, Expr, Inline, Letter, Quantity, Table, Worksheet, add, derived, given, times

IN_LETTERS = 4  # with more redundants, the equations are given in numbers only
PRIMES = {"rigid": "″", "axial": "′"}
Combination = dict[int, Value]  # of the redundants: a multiple of each, by its index


@record
class Condition:
    """`constant + coefficients · X = movement`."""

    constant: Quantity
    coefficients: Sequence[Quantity]
    movement: Quantity | None = None
    general: Equation | None = None


def solve_compatibility(
    virtual_work: VirtualWork,
    real: State | None,
    units: Sequence[State],
    conditions: Sequence[Condition],
    unknowns: Sequence[Unknown],
    tabulate: bool = True,
) -> list[Quantity]:
    """Solve the conditions, one for each redundant, and return the redundants.

    A redundant that loads only members that do not deform has no flexibility, so its condition says nothing. It is
    found in the limit of equal, very large rigidities. That needs the axial forces, which are printed if `tabulate`.
    """
    work, found = virtual_work.work, dict[int, Quantity]()
    combinations: dict[int, Combination] = {index: {index: ONE} for index in range(len(units))}
    pending: dict[int, Condition] = {}
    condition_of: Callable[[int], Condition] = conditions.__getitem__
    for strain in STRAINS:
        if strain != "elastic":
            if strain == "rigid" and all(member.EI for member in virtual_work.released.structure.beams):
                continue
            needed = sorted({index for combination in combinations.values() for index in combination})
            _explain(work, strain, combinations, [unknown.symbol for unknown in unknowns])
            if strain == "axial" and tabulate:
                _tabulate_axial_forces(virtual_work.released, real, units, needed)
            condition_of = _limit_conditions(virtual_work, real, units, needed, strain).__getitem__
        rows = {index: _combined(combination, condition_of) for index, combination in combinations.items()}
        fixed, combinations = _independent(work, rows, combinations)
        pending |= fixed
        if pending and not any(row.coefficients[index].value for row in pending.values() for index in combinations):
            found |= _solve(work, pending, unknowns, found)
            pending = {}
        if not combinations:
            break
    return [found[index] for index in range(len(units))]


def _combined(combination: Combination, condition_of: Callable[[int], Condition]) -> Condition:
    parts = [(size, condition_of(index)) for index, size in combination.items()]
    if len(parts) == 1:
        return parts[0][1]
    columns = zip(*(row.coefficients for _, row in parts), strict=True)
    coefficients = [
        derived(add(times(size, q) for (size, _), q in zip(parts, column, strict=True))) for column in columns
    ]
    return Condition(derived(add(times(size, row.constant) for size, row in parts)), coefficients)


def _independent(
    work: Worksheet, rows: dict[int, Condition], combinations: dict[int, Combination]
) -> tuple[dict[int, Condition], dict[int, Combination]]:
    """The conditions that say something, and the combinations of redundants that they leave free."""
    if len(rows) > MANY and _is_well_conditioned(work, rows):
        return rows, {}
    echelon: Echelon[int] = Echelon()
    for index, row in rows.items():
        weights = {
            j: total(row.coefficients[k].value * size for k, size in combination.items())
            for j, combination in combinations.items()
        }
        # The matrix is symmetric and not negative, so a pivot is on its diagonal.
        echelon.passive = set(combinations) - {index}
        echelon.add(weights)
    free: dict[int, Combination] = {}
    for index in (index for index in rows if index not in echelon.rows):
        mix = echelon.completed({index: ONE})
        indices = {k for j in mix for k in combinations[j]}
        free[index] = {
            k: s for k in sorted(indices) if (s := total(size * combinations[j].get(k, 0) for j, size in mix.items()))
        }
    return {index: row for index, row in rows.items() if index not in free}, free


def _is_well_conditioned(work: Worksheet, rows: dict[int, Condition]) -> bool:
    """A quick test in floats that the equations are independent, which spares a second exact elimination."""
    import numpy

    matrix = numpy.array([[work.problem.number(row.coefficients[j].value) for j in rows] for row in rows.values()])
    scale = numpy.sqrt(abs(matrix.diagonal()))
    return bool(scale.all() and numpy.linalg.cond(matrix / numpy.outer(scale, scale)) < 1e12)


def _explain(work: Worksheet, strain: Strain, combinations: dict[int, Combination], symbols: Sequence[Letter]) -> None:
    free = [symbols[index] for index in combinations]
    deform, rigidity = ("bend", "EI") if strain == "rigid" else ("stretch", "EA")
    prime = PRIMES[strain]
    sets = [combination for combination in combinations.values() if len(combination) > 1]
    they_load = "some sets of the redundants load" if sets else agreeing(free, "it loads", "they load")
    words = (
        f"The equations leave {{}} undecided, because {they_load} only members that do not {deform}. Take the limit "
        f"for an equal, very large {rigidity} in every such member. It cancels, so $Δ{prime}$ and $f{prime}$ are "
        "worked like $Δ$ and $f$, from those members alone and without it."
    )
    work.state(*worded(words, listed_parts(free)))
    for index, combination in combinations.items():
        if len(combination) > 1:
            values: list[Inline] = [(symbols[k], " = ", size) for k, size in combination.items()]
            work.state(
                "One such set is ", *listed_parts(values), ". The equation for ", symbols[index],
                " is the sum of theirs, in those proportions.",
            )  # fmt: skip


def _tabulate_axial_forces(
    released: Released, real: State | None, units: Sequence[State], needed: Sequence[int]
) -> None:
    """For the segments that do not stretch, and that an undecided redundant loads."""
    stiff = [segment for segment in released.segments if not segment.member.EA]
    with released.work.silently():
        loaded = [segment for segment in stiff if any(units[i].function(segment, AXIAL).value for i in needed)]
        states = [unit for unit in units if any(unit.function(segment, AXIAL).value for segment in loaded)]
    if loaded:
        released.work.add(function_table(released, [real, *states] if real else states, AXIAL, loaded))
    with released.work.silently():  # the products ask for these too, only to multiply them by zero
        for state in [real, *units] if real else units:
            for segment in stiff:
                state.function(segment, AXIAL)


def _limit_conditions(
    virtual_work: VirtualWork, real: State | None, units: Sequence[State], needed: Sequence[int], strain: Strain
) -> dict[int, Condition]:
    """With many redundants, the first is worked and the rest are tabulated."""
    work, found = virtual_work.work, {}
    sampled = Repeats(work, len(units)).tabulated and len(needed) > 1
    for index in needed:
        with work.silently(sampled and index != needed[0]):
            found[index] = _limit_condition(virtual_work, real, units, index, strain)
    if sampled:
        prime = PRIMES[strain]
        used = [j for j in range(len(units)) if any(row.coefficients[j].value for row in found.values())]
        head = [Letter("i"), Letter("Δ" + prime, "i"), *(Letter("f" + prime, f"i,{j + 1}") for j in used)]
        rows: list[list[Inline]] = [
            [str(i + 1), row.constant, *(row.coefficients[j] for j in used)] for i, row in found.items()
        ]
        work.add(Table([head], rows, "The same sums for each of these redundants; all others are zero"))
    return found


def _limit_condition(
    virtual_work: VirtualWork, real: State | None, units: Sequence[State], index: int, strain: Strain
) -> Condition:
    work, prime = virtual_work.work, PRIMES[strain]

    def line(name: str, symbol: Letter, other: State | None) -> Quantity:
        if not other:
            return given(symbol, 0)
        product = virtual_work.product(other, units[index], strain)
        meaning = (
            f"{name} for the members that do not {'stretch' if strain == 'axial' else 'bend'}, times their rigidity"
        )
        with work.silently(not product.formula.value and other is not real):
            work.add(*product.workings)
            return work.line(
                f"{name}_{strain}", product.formula, meaning=meaning, symbol=symbol, general=product.general
            )

    constant = line(f"D_{index + 1}", Letter("Δ" + prime, str(index + 1)), real)
    comma = "," if len(units) > 9 else ""
    names = [(f"f_{index + 1}_{j + 1}", Letter("f" + prime, f"{index + 1}{comma}{j + 1}")) for j in range(len(units))]
    return Condition(constant, [line(name, symbol, unit) for (name, symbol), unit in zip(names, units, strict=True)])


def _solve(
    work: Worksheet, rows: dict[int, Condition], unknowns: Sequence[Unknown], found: dict[int, Quantity]
) -> dict[int, Quantity]:
    sought = sorted(rows)
    symbols = [unknowns[index].symbol for index in sought]
    factors = {i: rigidity_factor([rows[i].coefficients[j].value for j in sought]) for i in sought}
    if len(shared := set(factors.values()) - {ONE}) > 1:
        factors, shared = dict.fromkeys(sought, ONE), set()
    matrix = [without_factor([rows[i].coefficients[j] for j in sought], factors[i]) for i in sought]
    right = [_right_side(rows[index], factors[index], found) for index in sought]
    if shared:
        where = ", wherever it appears." if ONE in factors.values() else "."
        work.say("Put in the values, and multiply through by ", 1 / shared.pop(), where)
    for number, (index, entries, side) in enumerate(zip(sought, matrix, right, strict=True), 1):
        with Repeats(work, len(sought)).working(number - 1):
            general = rows[index].general if len(unknowns) <= IN_LETTERS else None
            label = str(number) if len(sought) > 1 else ""
            sides: tuple[Expr, ...] = (side,)
            if side.formula and side.rounding is not rows[index].constant.rounding:  # more than a change of sign
                sides = (side.formula, side)
            work.add(Equation(linear_sum(entries, symbols), sides[0], general=general, label=label, also=sides[1:]))
    if 1 < len(sought) <= IN_LETTERS:
        with work.from_detail(Detail.NORMAL):
            work.add(matrix_form(matrix, symbols, right))
    return dict(zip(sought, solve_equations(work, matrix, right, [unknowns[index] for index in sought]), strict=True))


def _right_side(row: Condition, factor: Value, found: dict[int, Quantity]) -> Quantity:
    earlier = [row.coefficients[index] * size for index, size in found.items() if row.coefficients[index].value]
    moved = row.movement if row.movement and row.movement.value else None
    factor_cancels = factor == ONE or not row.constant.value or rigidity_factor([row.constant.value]) == factor
    if factor_cancels and not earlier and not moved:
        return row.constant.scaled(-1 / factor)
    gap = add([moved or 0, -row.constant, *(-term for term in earlier)])
    if factor == ONE:
        return derived(gap)
    if not gap.value.letters:  # a movement without force, so the value of EI is needed now
        return derived(gap * (1 / factor).resolved())
    formula = gap * (1 / factor)
    return Quantity(formula.value.resolved(), formula)
