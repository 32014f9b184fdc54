"""The compatibility equations of a force method, and their solution, including redundants that have no flexibility."""

from collections.abc import Callable, Sequence

from solutionbook.algebra import ONE, Value, total
from solutionbook.algebra.linear import Echelon
from solutionbook.methods.shared.equations import (
    MANY,
    Unknown,
    linear_sum,
    matrix_form,
    rigidity_factor,
    solve_equations,
    without_factor,
)
from solutionbook.methods.shared.prose import listed_parts
from solutionbook.methods.shared.released import State
from solutionbook.methods.shared.undecided import EQUAL_STIFFNESS
from solutionbook.methods.shared.virtual_work import TIERS, Tier, VirtualWork
from solutionbook.records import record
from solutionbook.trace import Equation, Expr, Letter, Quantity, Worksheet, add, derived, given, times

Blend = dict[int, Value]  # a combination of the redundants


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
) -> list[Quantity]:
    """One condition for each redundant. Those that bending leaves empty are replaced by limits for large rigidities."""
    work, found = virtual_work.work, dict[int, Quantity]()
    blends: dict[int, Blend] = {index: {index: ONE} for index in range(len(units))}
    pending: dict[int, Condition] = {}
    condition_of: Callable[[int], Condition] = conditions.__getitem__
    for tier in TIERS:
        if tier != "elastic":
            if tier == "rigid" and all(member.EI for member in virtual_work.released.structure.beams):
                continue
            _explain(work, tier, [unknowns[index].symbol for index in blends])
            needed = sorted({index for blend in blends.values() for index in blend})
            condition_of = {i: _limit_condition(virtual_work, real, units, i, tier) for i in needed}.__getitem__
        rows = {index: _blended(blend, condition_of) for index, blend in blends.items()}
        fixed, blends = _split(work, rows, blends)
        pending |= fixed
        if pending and not any(row.coefficients[index].value for row in pending.values() for index in blends):
            found |= _solve(work, pending, unknowns, found)
            pending = {}
        if not blends:
            break
    return [found[index] for index in range(len(units))]


def _blended(blend: Blend, condition_of: Callable[[int], Condition]) -> Condition:
    parts = [(size, condition_of(index)) for index, size in blend.items()]
    if len(parts) == 1:
        return parts[0][1]
    columns = zip(*(row.coefficients for _, row in parts), strict=True)
    coefficients = [
        derived(add(times(size, q) for (size, _), q in zip(parts, column, strict=True))) for column in columns
    ]
    return Condition(derived(add(times(size, row.constant) for size, row in parts)), coefficients)


def _split(
    work: Worksheet, rows: dict[int, Condition], blends: dict[int, Blend]
) -> tuple[dict[int, Condition], dict[int, Blend]]:
    """The conditions that say something, and the combinations of redundants that they leave free."""
    if len(rows) > MANY and _plainly_regular(work, rows):
        return rows, {}
    echelon: Echelon[int] = Echelon()
    for index, row in rows.items():
        weights = {
            j: total(row.coefficients[k].value * size for k, size in blend.items()) for j, blend in blends.items()
        }
        echelon.passive = set(blends) - {
            index
        }  # the matrix is symmetric and not negative, so a pivot is on its diagonal
        echelon.add(weights)
    free: dict[int, Blend] = {}
    for index in (index for index in rows if index not in echelon.rows):
        mix = echelon.completed({index: ONE})
        indices = {k for j in mix for k in blends[j]}
        free[index] = {
            k: s for k in sorted(indices) if (s := total(size * blends[j].get(k, 0) for j, size in mix.items()))
        }
    return {index: row for index, row in rows.items() if index not in free}, free


def _plainly_regular(work: Worksheet, rows: dict[int, Condition]) -> bool:
    """Spares a second exact elimination of a large system."""
    import numpy

    matrix = numpy.array([[work.problem.number(row.coefficients[j].value) for j in rows] for row in rows.values()])
    scale = numpy.sqrt(abs(matrix.diagonal()))
    return bool(scale.all() and numpy.linalg.cond(matrix / numpy.outer(scale, scale)) < 1e12)


def _explain(work: Worksheet, tier: Tier, symbols: Sequence[Letter]) -> None:
    work.say(
        "That leaves ", *listed_parts(symbols), " undecided: there is no flexibility in members that ",
        "do not bend. Take the limit for an equal, very large EI in every such member, which then cancels."
        if tier == "rigid"
        else f"do not stretch. {EQUAL_STIFFNESS}. It cancels, and leaves Σ n·N·L = 0.",
    )  # fmt: skip


def _limit_condition(
    virtual_work: VirtualWork, real: State | None, units: Sequence[State], index: int, tier: Tier
) -> Condition:
    work, prime = virtual_work.work, "′" if tier == "axial" else "″"

    def line(name: str, symbol: Letter, other: State | None) -> Quantity:
        if not other:
            return given(symbol, 0)
        product = virtual_work.product(other, units[index], tier)
        meaning = f"{name} for the members that do not {'stretch' if tier == 'axial' else 'bend'}, times their rigidity"
        with work.silently(not product.formula.value and other is not real):
            return work.line(f"{name}_{tier}", product.formula, meaning=meaning, symbol=symbol, general=product.general)

    constant = line(f"D_{index + 1}", Letter("Δ" + prime, str(index + 1)), real)
    names = [(f"f_{index + 1}_{j + 1}", Letter("f" + prime, f"{index + 1}{j + 1}")) for j in range(len(units))]
    return Condition(constant, [line(name, symbol, unit) for (name, symbol), unit in zip(names, units, strict=True)])


def _solve(
    work: Worksheet, rows: dict[int, Condition], unknowns: Sequence[Unknown], found: dict[int, Quantity]
) -> dict[int, Quantity]:
    sought = sorted(rows)
    symbols = [unknowns[index].symbol for index in sought]
    factor = rigidity_factor([rows[i].coefficients[j].value for i in sought for j in sought])
    matrix = [without_factor([rows[i].coefficients[j] for j in sought], factor) for i in sought]
    right = [_right_side(rows[index], factor, found) for index in sought]
    if factor != ONE:
        work.say("Put in the numbers, and multiply through by ", 1 / factor, ".")
    for number, (index, entries, side) in enumerate(zip(sought, matrix, right, strict=True), 1):
        with work.silently(len(sought) > MANY and number > 2):
            general = rows[index].general if len(unknowns) <= 4 else None
            label = str(number) if len(sought) > 1 else ""
            worked = side.formula and side.rounding is not rows[index].constant.rounding
            sides: tuple[Expr, ...] = (side.formula, side) if side.formula and worked else (side,)
            work.add(Equation(linear_sum(entries, symbols), sides[0], general=general, label=label, also=sides[1:]))
    if 1 < len(sought) <= 6:
        work.add(matrix_form(matrix, symbols, right))
    return dict(zip(sought, solve_equations(work, matrix, right, [unknowns[index] for index in sought]), strict=True))


def _right_side(row: Condition, factor: Value, found: dict[int, Quantity]) -> Quantity:
    earlier = [row.coefficients[index] * size for index, size in found.items() if row.coefficients[index].value]
    moved = row.movement if row.movement and row.movement.value else None
    if (
        not earlier
        and not moved
        and (factor == ONE or rigidity_factor([row.constant.value]) == factor or not row.constant.value)
    ):
        return row.constant.scaled(-1 / factor)
    gap = add([moved or 0, -row.constant, *(-term for term in earlier)])
    return derived(gap if factor == ONE else gap * (1 / factor))
