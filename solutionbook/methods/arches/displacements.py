"""The displacements and rotations that `find` names, by the unit-load method."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from solutionbook.algebra import ONE, Value
from solutionbook.algebra.vector import AXES
from solutionbook.methods.arches.axis import Axis
from solutionbook.methods.arches.forces import Forces, Loading, Stretch
from solutionbook.methods.arches.free_bodies import released
from solutionbook.methods.arches.integrals import integrals_along
from solutionbook.methods.arches.integrands import fields_of
from solutionbook.methods.arches.reactions import Solved, UnitState, simple_beam, unit_thrust, with_redundants
from solutionbook.methods.arches.sections import give, sides_of
from solutionbook.methods.arches.virtual_work import Sum, imposed_terms, strain_terms, tie_terms, work_out_sums
from solutionbook.methods.report.statement import sought
from solutionbook.methods.shared.writing.prose import worded
from solutionbook.problem.along import AtSection, Side
from solutionbook.problem.dimension import FORCE, LENGTH, MOMENT
from solutionbook.problem.loads import PointLoad, Temperature
from solutionbook.problem.quantities import Name, Role
from solutionbook.trace import Expr, Letter, Line, Quantity, add, derived, expr, given
from solutionbook.trace.drawings.arch import ArchSketch
from solutionbook.trace.naming import describe


def find_displacements(solved: Solved, stretches: Sequence[Stretch]) -> None:
    axis = solved.forces.loading.axis
    problem = axis.problem
    for name in problem.find:
        if name.role is Role.DISPLACEMENT and name.node:
            x = problem.nodes[name.node].x - axis.origin.x
            axis.work.answer(_displacement(solved, stretches, name, x, Side.ON))
    for along in problem.find_along:
        if isinstance(along, AtSection) and along.role is Role.SECTION_MOVEMENT:
            x = along.section.at - axis.origin.x
            sides = sides_of(along.couple and axis.arch.hinged and x == axis.third.x)
            give(axis, [along], {side: _displacement(solved, stretches, along.on(side), x, side) for side in sides})


def _displacement(
    solved: Solved, stretches: Sequence[Stretch], name: Name | AtSection, x: Value, side: Side
) -> Quantity:
    axis = solved.forces.loading.axis
    work, known = axis.work, describe(axis.problem, name)
    if str(name) in work.values:
        return work.values[str(name)]
    title = sought(axis.problem, name) if isinstance(name, Name) else known.meaning
    work.step(title[0].upper() + title[1:], common=True)
    direction = AXES[name.axis] * (axis.problem.sense if name.couple else 1)
    downward = name.axis == "y" and bool(axis.problem.forces)  # the way that a loaded arch is expected to move
    load = PointLoad(axis.rib.name, x, ONE, -direction if downward else direction, name.couple)
    unit = _unit_state(axis, load, side)
    terms = [*tie_terms(axis, solved.thrust * unit.tie), *imposed_terms(axis, unit)]
    if any(stretch.bending.value or stretch.rightward.value for stretch in stretches):
        terms += strain_terms(axis, *fields_of(axis, stretches, Letter("M"), Letter("N")), unit)
    wanted = Sum(name, known.symbol, known.dimension, known.meaning, terms)
    if not downward:
        return work_out_sums(integrals_along(axis), [wanted])[0]
    symbol, meaning = replace(known.symbol, base=known.symbol.base + "′"), f"{known.meaning}, measured downward"
    (along,) = work_out_sums(integrals_along(axis), [Sum(f"{name}_along", symbol, known.dimension, meaning, terms)])
    work.say("That is measured along the unit load, which points down. Displacements are positive upward:")
    return work.line(name, -along)


def _unit_state(axis: Axis, load: PointLoad, side: Side) -> UnitState:
    work, arch = axis.work, axis.arch
    what = "couple" if load.couple else "load"
    if arch.hinged:
        work.say(f"Put a unit {what} there, and equate its work to that of its forces on the real strains.")
        work.figure(ArchSketch(replace(axis.problem, loads=(load,))), f"The unit {what}")
    else:
        work.say(
            f"Put a unit {what} there, and equate its work to that of its forces on the real strains. Any forces that "
            "balance it will do, so take those of the released arch."
        )
        work.figure(ArchSketch(released(axis, [load]), tie=False), f"The unit {what}, on the released arch")
    beam = simple_beam(Loading(axis, [load]), virtual=True)
    forces, reactions, thrust = beam.forces, beam.reactions, expr(0)
    if arch.hinged:
        hinge = axis.station(axis.third.x)
        thrust = derived(forces.moment(hinge, closed=side is Side.BEFORE) / hinge.rise, Letter("H", "1"))
        work.add(Line(thrust, f"Its thrust, from the hinge at {arch.third}:", in_letters=False))
        state = unit_thrust(axis)
        reactions = {r.quantity: with_redundants(beam, [(thrust, state)], r.quantity) for r in axis.problem.restraints}
        forces = Forces(forces.loading, forces.upward + thrust * axis.chord_slope, forces.rightward + thrust, expr(0))
    work.state(*worded("Its bending moment $m$, from the forces to the left of a section:"))
    warmed = any(heat.strain for heat in axis.problem.each(Temperature))
    shear = Letter("q") if axis.rib.EA or warmed else None
    stretches = forces.stretches(
        "m", Letter("m"), f"the moment under the unit {what}", shear, MOMENT if load.couple else FORCE
    )
    if shear:
        work.state(*worded(
            "With $p$ the sum of those forces to the right, the axial force is "
            "$n$ = −$q$ sin $θ$ − $p$ cos $θ$. Over a stretch, ∫$n$ d$s$ = −$q$ $Δy$ − $p$ $Δx$."
        ))  # fmt: skip
    moment, axial = fields_of(axis, stretches, Letter("m"), Letter("n"))
    return UnitState(moment, axial, add(_lengthening(axis, each) for each in stretches), reactions, thrust)


def _lengthening(axis: Axis, stretch: Stretch) -> Expr:
    climb = axis.station(stretch.stop).y.value - axis.station(stretch.start).y.value
    terms = (
        -stretch.upward * given(None, climb, LENGTH),
        -stretch.rightward * given(None, stretch.stop - stretch.start, LENGTH),
    )
    return add(term for term in terms if term.value)
