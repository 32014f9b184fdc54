"""The work of a unit state on all that strains or moves an arch, as a sum of named terms."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from solutionbook.methods.arches.axis import Axis
from solutionbook.methods.arches.integrals import Integrals
from solutionbook.methods.arches.integrands import UNITY, Field, Product
from solutionbook.methods.arches.reactions import UnitState
from solutionbook.problem.along import Along
from solutionbook.problem.dimension import ANGLE, FORCE, LENGTH, RIGIDITY, Dimension
from solutionbook.problem.loads import Movement, Temperature
from solutionbook.problem.quantities import Name
from solutionbook.records import record
from solutionbook.trace import Expr, Letter, Quantity, add, expr, given, times
from solutionbook.trace.usual_slips import left_out

# By the mark that a term's name and symbol carry: what it comes from, and the lead of its line.
CAUSES = {
    "bend": ("bending", "Bending:"),
    "axial": ("the shortening of the rib", "Rib shortening:"),
    "temp": ("the change of temperature", "Temperature:"),
    "grad": ("the difference of temperature", "Temperature difference:"),
    "support": ("the movement of the supports", "Supports:"),
    "tie": ("the stretch of the tie", "Tie:"),
}


@record(eq=False)
class Term:
    """It is a formula, or else an integral that is multiplied by `factor` and divided by `rigidity`."""

    cause: str  # a key of `CAUSES`
    formula: Expr | None = None
    product: Product | None = None
    rigidity: Quantity | None = None
    factor: Expr | None = None


@record(eq=False)
class Sum:
    """A displacement or a flexibility that is still to be worked."""

    name: str | Name | Along
    symbol: Letter
    dimension: Dimension
    meaning: str
    terms: Sequence[Term]


def strain_terms(axis: Axis, moment: Field, axial: Field | None, unit: UnitState) -> list[Term]:
    """The work of the unit state on the strains from this moment and this axial force."""
    rib, secant = axis.rib, axis.arch.secant
    assert rib.EI
    rigidity = given(Letter("EI", "c" if secant else ""), rib.EI, RIGIDITY)
    terms = [Term("bend", product=Product(_without_ones([moment, unit.moment]), over_x=secant), rigidity=rigidity)]
    if rib.EA and axial and unit.axial:
        terms.append(Term("axial", product=Product((axial, unit.axial)), rigidity=given("EA", rib.EA, FORCE)))
    return terms


def _without_ones(factors: Sequence[Field]) -> tuple[Field, ...]:
    return tuple(field for field in factors if field is not UNITY)


def tie_terms(axis: Axis, pulls: Expr) -> list[Term]:
    """`pulls` is the product of the horizontal parts of the two forces in the tie."""
    tie = axis.arch.tie
    if not tie or not tie.EA or not pulls.value:
        return []
    length = axis.span if axis.level else axis.chord**3 / axis.span**2
    return [Term("tie", pulls * length / given(Letter("EA", "t"), tie.EA, FORCE))]


def imposed_terms(axis: Axis, unit: UnitState) -> list[Term]:
    """Its work on the free strain from temperature, less the work of its reactions on the supports' movements."""
    heats = [(given("α", heat.alpha), heat) for heat in axis.problem.each(Temperature)]
    strain = add(alpha * given("ΔT", (heat.top + heat.bottom) / 2) for alpha, heat in heats if heat.strain)
    curvature = add(
        alpha * (given("T_b", heat.bottom) - given("T_t", heat.top)) / given("D", heat.depth, LENGTH)
        for alpha, heat in heats
        if heat.depth
    )
    terms = [Term("temp", strain * unit.lengthening), Term("support", add(_on_movements(axis, unit)))]
    terms = [term for term in terms if term.formula and term.formula.value]
    if curvature.value:
        terms.append(Term("grad", product=Product(_without_ones([unit.moment])), factor=curvature))
    return terms


def _on_movements(axis: Axis, unit: UnitState) -> list[Expr]:
    terms = []
    for move in axis.problem.each(Movement):
        size = given(None, move.size, ANGLE if move.rotation else LENGTH)
        parts = {"Mz": move.direction.z} if move.rotation else {"Rx": move.direction.x, "Ry": move.direction.y}
        for head, share in parts.items():
            reaction = unit.reactions.get(Name(head, move.node), expr(0))
            terms.append(-times(share, reaction * size, axis.problem.number(share)))
    return [term for term in terms if term.value]


def work_out_sums(integrals: Integrals, sums: Sequence[Sum]) -> list[Quantity]:
    """Integrals of one cause are prepared together, so that they share a Simpson's table."""
    work = integrals.work
    found: dict[Sum, list[Quantity]] = {each: [] for each in sums}
    for cause in CAUSES:
        due = [(each, term) for each in sums for term in each.terms if term.cause == cause]
        products = [term.product for _, term in due if term.product]
        integral = integrals.prepare(products) if products else None
        for each, term in due:
            formula, general = term.formula, None
            if term.product and integral:
                formula = integral(term.product) * (term.factor or 1) / (term.rigidity or 1)
                general = integrals.general(term.product, term.rigidity) * (term.factor or 1)
            assert formula
            found[each].append(_write(integrals, each, term, formula, general))
    for each, parts in found.items():
        if len(parts) != 1:
            total = work.line(each.name, add(parts), each.dimension, each.meaning, symbol=each.symbol)
            _expect_omissions(integrals, each, total, parts)
            found[each] = [total]
    return [found[each][0] for each in sums]


def _write(integrals: Integrals, whole: Sum, term: Term, formula: Expr, general: Expr | None) -> Quantity:
    words, lead = CAUSES[term.cause]
    name, symbol, meaning = whole.name, whole.symbol, whole.meaning
    if len(whole.terms) > 1:
        name, meaning = f"{name}_{term.cause}", f"{meaning}: the part from {words}"
        symbol = replace(symbol, sup=term.cause)
    elif term.cause == "bend":
        lead = ""
    return integrals.work.line(name, formula, whole.dimension, meaning, symbol=symbol, lead=lead, general=general)


def _expect_omissions(integrals: Integrals, whole: Sum, total: Quantity, parts: Sequence[Quantity]) -> None:
    causes = [cause for cause in CAUSES if any(term.cause == cause for term in whole.terms)]
    for cause, omitted in zip(causes, parts, strict=True):
        integrals.work.claim(left_out(f"You seem to have left out the term for {CAUSES[cause][0]}.", total, omitted))
