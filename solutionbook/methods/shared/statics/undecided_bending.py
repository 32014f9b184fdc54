"""Moments that neither statics nor the flexible members decide, because their members do not bend."""

from solutionbook.algebra import ZERO
from solutionbook.mechanics.actions import structure_of
from solutionbook.mechanics.redundants import undecided
from solutionbook.methods.shared.force_method.compatibility import Condition, solve_compatibility
from solutionbook.methods.shared.force_method.released import Released
from solutionbook.methods.shared.force_method.states import under_redundant, with_forces
from solutionbook.methods.shared.force_method.virtual_work import VirtualWork
from solutionbook.methods.shared.statics.load_case import Tag, known_actions
from solutionbook.methods.shared.writing.equations import Unknown
from solutionbook.methods.shared.writing.prose import agreeing, listed_parts
from solutionbook.trace import Worksheet, given
from solutionbook.trace.naming import describe


def settle_rigid_members(work: Worksheet) -> None:
    """Before the closing steps, which can settle axial forces but not moments. Mostly there is nothing to do."""
    problem, structure = work.problem, structure_of(work.problem)
    rigid = [a for m in structure.beams if m.EI is None for a in structure.of_member[m] if a.bending]
    if not rigid or not problem.loads:
        return
    known = known_actions(work, structure)
    left_open = undecided(structure, known)
    only_axial = len(undecided(structure, {*known, *rigid})) == len(left_open)
    if not left_open or (only_axial and known):
        return
    unknowns = [Unknown(action.name, describe(problem, action.name).symbol) for action in left_open]
    work.step("Forces in the members that do not bend")
    work.state(
        "With the forces found so far, statics still cannot find " if known else "Statics cannot find ",
        *listed_parts([unknown.symbol for unknown in unknowns]),
        f". Work the forces with {agreeing(left_open, 'it', 'these')} set to zero, and then for a unit value of "
        f"{agreeing(left_open, 'it', 'each in turn')}.",
    )
    released, zero = Released(work, [*left_open, *known]), given(None, ZERO)
    real = with_forces(released, known | dict.fromkeys(left_open, zero), Tag("a", "with the undecided forces zero"))
    real.work_out()
    units = [under_redundant(released, index) for index in range(len(left_open))]
    for unit, unknown in zip(units, unknowns, strict=True):
        work.heading(unknown.symbol, " = 1")
        unit.work_out()
    virtual_work = VirtualWork(released)
    virtual_work.tabulate([real, *units])
    empty = [Condition(zero, [zero] * len(left_open))] * len(left_open)
    solve_compatibility(virtual_work, real, units, empty, unknowns)
