"""The theorem of least work: the redundants take the values that make the strain energy a minimum."""

from collections.abc import Sequence

from solutionbook.algebra import ONE, ZERO
from solutionbook.mechanics.rank import Elimination
from solutionbook.mechanics.sections import AXIAL, effects_in
from solutionbook.methods.declaration import WITH_POLYNOMIALS, Method, Reduction
from solutionbook.methods.forces.least_work.castigliano import find_by_castigliano
from solutionbook.methods.forces.least_work.energy import ENERGY, Energy
from solutionbook.methods.forces.least_work.expressions import Expressions, partial, quiet_state
from solutionbook.methods.forces.least_work.minimum import Derivative
from solutionbook.methods.limits import most_redundants
from solutionbook.methods.shared.closing.asked import asks_how_sections_move
from solutionbook.methods.shared.closing.displacements import still_to_find
from solutionbook.methods.shared.closing.finish import finish
from solutionbook.methods.shared.force_method.compatibility import Condition, solve_compatibility
from solutionbook.methods.shared.force_method.released import Released
from solutionbook.methods.shared.force_method.releases import choose_and_release, redundant_unknowns
from solutionbook.methods.shared.force_method.states import State
from solutionbook.methods.shared.force_method.superposition import superpose
from solutionbook.methods.shared.force_method.system import (
    ForceSystem,
    movements_along,
    no_redundant,
    statics_rule,
)
from solutionbook.methods.shared.force_method.virtual_work import VirtualWork
from solutionbook.methods.shared.statics.end_forces import resultant_rule
from solutionbook.methods.shared.statics.load_case import Tag
from solutionbook.methods.shared.writing.prose import kind_of, listed_parts, plural
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.dimension import FORCE, MOMENT
from solutionbook.problem.model import Problem
from solutionbook.trace import Equation, Letter, Quantity, Worksheet, given


def objection(problem: Problem) -> str | None:
    return None if problem.loads else "there are no loads, so there is no strain energy"


def solve(work: Worksheet) -> Released | None:
    released = choose_and_release(work)
    if not released:
        return _determinate(work)
    unknowns = redundant_unknowns(work.problem, released.redundants)
    zeros = {action: given(None, ZERO) for action in released.redundants}
    base = quiet_state(released, work.problem.loads, zeros, Tag("0", "with every redundant zero"))
    system = ForceSystem(released, base, [_rate(released, i) for i in range(len(unknowns))], unknowns)
    energy = _forces(system, base)
    redundants = _least(system, energy, _derivatives(system, energy))
    back = f"Put the {'redundants' if len(redundants) > 1 else 'redundant'} back into the expression for each force."
    superpose(system, redundants, "Final forces", back)
    _movements(released, redundants)
    return released


def _movements(released: Released, redundants: Sequence[Quantity]) -> None:
    work = released.work
    if not asks_how_sections_move(work.problem):
        find_by_castigliano(released, redundants, still_to_find(work))
        return
    from solutionbook.methods.shared.closing.along.steps import released_at_points

    with released_at_points(released) as divided:
        find_by_castigliano(divided, redundants, still_to_find(work))


def _determinate(work: Worksheet) -> Released | None:
    if not still_to_find(work) and not asks_how_sections_move(work.problem):
        no_redundant(work)
        return None
    work.state(
        f"The {kind_of(work.problem)} is statically determinate: there is no redundant, and statics gives every force."
    )
    released = Released(work, ())
    _movements(released, ())
    return released


def _rate(released: Released, index: int) -> State:
    """The derivatives of the forces with respect to one redundant."""
    redundant = released.redundants[index]
    known = {action: given(None, ONE if action is redundant else ZERO) for action in released.redundants}
    tag = Tag(str(index + 1), f"per unit of X_{index + 1}", MOMENT if redundant.couple else FORCE)
    return quiet_state(released, (), known, tag)


def _forces(system: ForceSystem, base: State) -> Energy:
    released, work, several = system.released, system.released.work, len(system.units) > 1
    work.step("Forces in terms of the redundant" + ("s" if several else ""))
    work.say(
        f"Treat the redundant{'s as loads' if several else ' as a load'} of unknown size. ",
        f"{statics_rule(released)} {resultant_rule(work.problem)}",
    )
    expressions = Expressions(base, system.units, [unknown.symbol for unknown in system.unknowns])
    energy = Energy(expressions)
    if not _decides_all(energy) and AXIAL in effects_in(work.problem):
        energy = Energy(expressions, with_axial=True)
    energy.show_forces([unit.case.tag.per for unit in system.units])
    return energy


def _decides_all(energy: Energy) -> bool:
    """Whether every combination of the redundants strains something."""
    problem, elimination = energy.problem, Elimination[int]()
    x = next(iter(problem.x.letters))
    for store in energy.stores:
        for position in (0, problem.number(store.length.value)) if store.segment and store.length else (0,):
            sample = {**problem.sample, x: position}
            elimination.add({index: slope.value.number(sample) for index, slope in store.force.slopes.items()})
    return elimination.rank == len(energy.expressions.variables)


def _derivatives(system: ForceSystem, energy: Energy) -> list[Condition]:
    work, count = energy.work, len(system.units)
    repeats = Repeats(work, count, at_every_depth=True)
    by = system.unknowns[0].symbol if count == 1 else Letter("X", "i")
    work.step(plural("Strain energy and its derivative", count))
    energy.show_formulas(by)
    work.say(
        "A force that does not depend on ", by, " adds nothing, and is left out.",
        " The first two derivatives are worked in full, and the rest are alike." if repeats.tabulated else "",
    )  # fmt: skip
    conditions: list[Condition] = []
    for index in range(count):
        if repeats.tabulated and index == repeats.shown:
            work.heading("With respect to the others")
        derivative = Derivative(energy, system.released.redundants, index)
        conditions.append(derivative.condition(() if repeats.is_shown(index) else conditions))
    return conditions


def _least(system: ForceSystem, energy: Energy, conditions: Sequence[Condition]) -> list[Quantity]:
    work, several = energy.work, len(conditions) > 1
    moved = movements_along(work.problem, system.released.redundants)
    work.step("Least work")
    if moved:
        work.state(
            "The derivative of the energy with respect to a redundant is the real movement along it, in its positive "
            "sense: ", *listed_parts(moved), ".", " The others are zero." if len(moved) < len(conditions) else "",
        )  # fmt: skip
    else:
        chosen = "the redundants, so they make " if several else "the redundant, so it makes "
        work.say(
            f"Nothing moves along {chosen}", ENERGY, f" a minimum: {'each' if several else 'its'} derivative is zero."
        )
    if not _decides_all(energy):
        work.state(
            "That cannot settle everything, for members that do not deform store no energy. What is left comes from a "
            "limit, in which a capital is a force with every redundant zero and a small letter is a derivative: ",
            Equation(Letter("n", "1"), partial(Letter("N"), system.unknowns[0].symbol)), ".",
        )  # fmt: skip
    virtual_work = VirtualWork(system.released)
    return solve_compatibility(virtual_work, system.real, system.units, conditions, system.unknowns, tabulate=False)


METHOD = Method(
    title="Method of least work",
    objection=objection,
    solve=solve,
    close=finish,
    loads=WITH_POLYNOMIALS,
    verifier="elastic",
    limits=(most_redundants(100),),
    matrix="flexibility",
    cuts_for_few_bars=True,
    reductions=(Reduction.HALF_FOR_FORCES,),
)
