"""The equations ∂U/∂X = 0: each segment's, bar's and spring's term of a derivative, and their sum."""

from collections.abc import Sequence

from solutionbook.mechanics.actions import Action
from solutionbook.methods.forces.least_work.energy import ENERGY, Energy
from solutionbook.methods.forces.least_work.expressions import Linear, partial
from solutionbook.methods.forces.least_work.terms import BARS, EnergyTerm
from solutionbook.methods.shared.force_method.bar_table import FEW_BARS
from solutionbook.methods.shared.force_method.compatibility import Condition
from solutionbook.methods.shared.force_method.system import flexibility_dimension, movement_dimension
from solutionbook.problem.dimension import Dimension
from solutionbook.problem.model import Detail
from solutionbook.trace import (
    Brackets,
    Equation,
    Expr,
    Inline,
    Letter,
    Numbers,
    Quantity,
    add,
    derived,
    expr,
    given,
)


class Derivative:
    """Of the energy, with respect to one redundant. Its terms take the names of Δ and f."""

    def __init__(self, energy: Energy, redundants: Sequence[Action], index: int) -> None:
        self.energy, self.work, self.redundants, self.index = energy, energy.work, redundants, index
        self.variables = energy.expressions.variables
        self.symbol = partial(ENERGY, self.variables[index])
        self.stores = [store for store in energy.stores if index in store.force.slopes]
        self._workings: dict[EnergyTerm, list[Equation]] = {}  # at `detail: full`, each coefficient's integral

    def condition(self, earlier: Sequence[Condition] = ()) -> Condition:
        """Given the `earlier` conditions, it takes what it can from them by symmetry, and shows only its result."""
        work, count, in_full = self.work, len(self.variables), not earlier
        terms = {store: self._term(store, len(earlier)) for store in self.stores}
        alone = len(terms) == 1 and not self.energy.imposed
        with work.silently(not in_full):
            if count > 1:
                work.heading("With respect to ", self.variables[self.index])
            if not terms:
                work.state("No force that stores energy depends on ", self.variables[self.index], ".")
            self._show({} if alone else terms)
            if alone:
                work.add(*self._workings.get(self.stores[0], ()))
            imposed = self.energy.imposed_terms(self.index, f"D_{self.index + 1}", self._dimension(None))
        constant = self._named(None, add([*(term.constant for term in terms.values()), *imposed]))
        row = [other.coefficients[self.index] for other in earlier]
        for j, size in enumerate(row, 1):
            work.alias(f"f_{self.index + 1}_{j}", size)
        for j in range(len(earlier), count):
            row.append(self._named(j, add(term.slopes[j] for term in terms.values() if j in term.slopes)))
        whole = Linear(constant, {j: size for j, size in enumerate(row) if size.value})
        forms = [*map(self._worked, terms if alone and in_full else ()), whole.factored(self.variables)]
        added = in_full and len(terms) + len(imposed) > 1
        lead = "Adding:" if added else self.stores[0].lead if len(forms) > 1 else ""
        work.add(Equation(self.symbol, forms[0], lead, also=tuple(forms[1:])))
        movement = given(Letter("s", str(self.index + 1)), self.redundants[self.index].movement(work.problem))
        return Condition(constant, row, movement, Equation(self.symbol, movement if movement.value else expr(0)))

    def _term(self, store: EnergyTerm, first: int) -> Linear:
        force = store.force
        constant = self._coefficient(store, None, force.constant) if force.constant.value else derived(0)
        slopes = {j: self._coefficient(store, j, size) for j, size in force.slopes.items() if j >= first}
        return Linear(constant, {j: size for j, size in slopes.items() if size.value})

    def _coefficient(self, store: EnergyTerm, variable: int | None, force: Quantity) -> Quantity:
        slope = store.force.slopes[self.index]
        if self.work.detail is not Detail.FULL:
            return self._named(variable, store.work_of(force, slope), store)
        lead: Inline = "constant:" if variable is None else ("with ", self.variables[variable], ":")
        workings, formula = store.work_in_full(force, slope, lead)
        self._workings.setdefault(store, []).extend(workings)
        return self._named(variable, formula, store)

    def _named(self, variable: int | None, formula: Expr, store: EnergyTerm | None = None) -> Quantity:
        own = self.index + 1
        name = f"D_{own}" if variable is None else f"f_{own}_{variable + 1}"
        what = "the constant term" if variable is None else f"the coefficient of X_{variable + 1}"
        where = f"the share of {store.name} in " if store else ""
        name += f"_{store.name}" if store else ""
        return self.work.define(name, formula, self._dimension(variable), f"{what} of {where}∂U/∂X_{own}")

    def _dimension(self, variable: int | None) -> Dimension:
        along = self.redundants[self.index]
        return (
            movement_dimension(along) if variable is None else flexibility_dimension(along, self.redundants[variable])
        )

    def _worked(self, store: EnergyTerm) -> Expr:
        force, slope = Brackets(store.force.written(self.variables)), store.force.slopes[self.index]
        return store.work_of(force, Brackets(slope) if slope.value == -1 else slope)

    def _show(self, terms: dict[EnergyTerm, Linear]) -> None:
        bars = [store for store in terms if store.kind is BARS]
        tabulated = bars if len(bars) > FEW_BARS else []
        cells: dict[EnergyTerm, Inline] = {bar: Numbers(terms[bar].factored(self.variables)) for bar in tabulated}
        self.energy.show_bar_terms(self.variables[self.index], cells)
        for store, term in terms.items():
            if store not in tabulated:
                self.work.add(Equation(self._worked(store), term.factored(self.variables), store.lead))
                self.work.add(*self._workings.get(store, ()))
