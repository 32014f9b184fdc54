"""Castigliano's second theorem: a displacement is the derivative of the energy with respect to a dummy load there."""

from collections.abc import Sequence

from solutionbook.algebra import ZERO
from solutionbook.mechanics.actions import Action
from solutionbook.methods.forces.least_work.energy import ENERGY, Energy
from solutionbook.methods.forces.least_work.expressions import Expressions, partial, quiet_state
from solutionbook.methods.forces.least_work.terms import BARS, EnergyTerm
from solutionbook.methods.shared.closing.displacements import UnitLoad, pointed_unit_load, write_displacement
from solutionbook.methods.shared.force_method.bar_table import FEW_BARS
from solutionbook.methods.shared.force_method.case_figures import cutting_rule
from solutionbook.methods.shared.force_method.released import Released
from solutionbook.methods.shared.force_method.states import State
from solutionbook.methods.shared.force_method.virtual_work import VirtualWork
from solutionbook.methods.shared.statics.end_forces import moment_sense
from solutionbook.methods.shared.statics.load_case import REAL, Tag
from solutionbook.methods.shared.writing.prose import agreeing, listed_parts, plural, worded
from solutionbook.problem.dimension import FORCE, MOMENT
from solutionbook.problem.loads import NodeLoad, PointLoad
from solutionbook.problem.model import Detail
from solutionbook.problem.quantities import Name
from solutionbook.trace import (
    Expr,
    Inline,
    Letter,
    Quantity,
    add,
    derived,
    given,
    part,
)
from solutionbook.trace.naming import describe

AT_ONCE = 3  # dummy loads; with more, the expressions outgrow a table


def find_by_castigliano(released: Released, redundants: Sequence[Quantity], names: Sequence[Name]) -> None:
    if not names:
        return
    tag = Tag("Q0", "with the redundants known and no dummy load") if redundants else REAL
    base = quiet_state(released, released.problem.loads, dict(zip(released.redundants, redundants, strict=True)), tag)
    marks = [str(number) if len(names) > 1 else "" for number in range(1, len(names) + 1)]
    for first in range(0, len(names), AT_ONCE):
        dummies = {name: Letter("Q", mark) for name, mark in list(zip(names, marks, strict=True))[first:][:AT_ONCE]}
        released.work.step("Forces in terms of " + agreeing(dummies, "a dummy load", "dummy loads"))
        loads = {pointed_unit_load(VirtualWork(released), base, name): dummy for name, dummy in dummies.items()}
        _differentiate(_apply(base, loads), list(loads))


def _apply(base: State, dummies: dict[UnitLoad, Letter]) -> Energy:
    released, work, problem = base.released, base.released.work, base.released.problem
    added: list[Inline] = []
    for unit, dummy in dummies.items():
        kind = "couple" if unit.load.couple else "force"
        added.append(
            worded("a {} {} at {} for {}", kind, dummy, unit.name.node or "", describe(problem, unit.name).symbol)
        )
    work.state(*worded("Add {}, as drawn, to be set to zero after differentiating.", listed_parts(added)))
    if released.redundants:
        work.say(
            "The redundants keep the values just found, as loads on the released structure. The energy is stationary "
            "with respect to them, so their own change adds nothing."
        )
    arrows = [unit.arrow(dummy, "unknown") for unit, dummy in dummies.items()]
    labels: dict[Action, Inline] = {action: Letter("X", str(i)) for i, action in enumerate(released.redundants, 1)}
    work.figure(released.sketch(labels, True, arrows), "The real loads and the dummy " + plural("load", len(arrows)))
    work.say(f"{moment_sense(problem)} {cutting_rule(released)}")
    rates = [_rate(released, unit.load, dummy, unit.name) for unit, dummy in dummies.items()]
    energy = Energy(Expressions(base, rates, list(dummies.values()), arrows))
    energy.show_forces([rate.case.tag.per for rate in rates], every_reaction=not released.redundants)
    return energy


def _rate(released: Released, load: NodeLoad | PointLoad, dummy: Letter, name: Name) -> State:
    tag = Tag(f"u{dummy.sub}", f"per unit of the dummy load for {name}", MOMENT if load.couple else FORCE)
    return quiet_state(released, [load], {action: given(None, ZERO) for action in released.redundants}, tag)


def _differentiate(energy: Energy, units: Sequence[UnitLoad]) -> None:
    work, problem, dummies = energy.work, energy.problem, energy.expressions.variables
    work.step(plural("Displacement", len(units)) + " by Castigliano's theorem")
    work.say("The derivative of the strain energy with respect to a load is the displacement along that load.")
    energy.show_formulas(dummies[0] if len(dummies) == 1 else Letter("Q", "i"))
    work.say("Set ", *listed_parts(dummies), " to zero in the forces, and leave out the terms that are zero.")
    for index, unit in enumerate(units):
        elastic = _elastic(energy, index, unit.name)
        imposed = energy.imposed_terms(index, str(unit.name), describe(problem, unit.name).dimension)
        write_displacement(work, unit, add([elastic, *imposed]), partial(ENERGY, dummies[index]))


def _elastic(energy: Energy, index: int, name: Name) -> Expr:
    stores = [store for store in energy.stores if store.force.constant.value and index in store.force.slopes]
    terms = {store: _term(energy, store, index) for store in stores}
    bars = {store: term for store, term in terms.items() if store.kind is BARS}
    if len(bars) <= FEW_BARS:
        energy.show_bar_terms(energy.expressions.variables[index], {})
        return add(map(part, terms.values()))
    others = [part(term) for store, term in terms.items() if store not in bars]
    return add([*others, _bar_sum(energy, bars, energy.expressions.variables[index], name)])


def _term(energy: Energy, store: EnergyTerm, index: int) -> Expr:
    force, slope = store.force.constant, store.force.slopes[index]
    if energy.work.detail is not Detail.FULL:
        return store.work_of(force, slope)
    workings, term = store.work_in_full(force, slope, store.lead)
    energy.work.add(*workings)
    return term


def _bar_sum(energy: Energy, bars: dict[EnergyTerm, Expr], dummy: Letter, name: Name) -> Quantity:
    work = energy.work
    cells = [
        work.define(f"{name}_{bar.name}", term, meaning=f"the share of bar {bar.name} in {name}")
        for bar, term in bars.items()
    ]
    total = derived(add(cells))
    energy.show_bar_terms(dummy, dict(zip(bars, cells, strict=True)), total)
    return total
