"""The reactions of an arch: those of the simple beam of the same span, and what the redundants add to them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from solutionbook.algebra import Value
from solutionbook.methods.arches.axis import Axis, Point
from solutionbook.methods.arches.forces import Forces, Loading
from solutionbook.methods.arches.integrands import Field
from solutionbook.problem.dimension import FORCE, MOMENT
from solutionbook.problem.quantities import Name
from solutionbook.records import record
from solutionbook.trace import Equation, Expr, Letter, Line, Quantity, add, derived, expr, times
from solutionbook.trace.naming import describe

Reactions = Mapping[Name, Expr]  # upward, to the right and counterclockwise


@record(eq=False)
class Beam:
    """The arch with one springing free to slide, so that it has no thrust."""

    forces: Forces
    reactions: Reactions


@record(eq=False)
class UnitState:
    """What a unit action does to that beam. For a redundant it is the reverse of one unit, so M = M₀ − X·m."""

    moment: Field
    axial: Field | None
    lengthening: Expr  # ∫ n ds: its work on a unit strain of the rib
    reactions: Reactions
    tie: Expr  # the horizontal part of the force that it leaves in the tie
    shear: Callable[[Point], Expr] | None = None  # the radial shear, of a redundant that causes one


@record(eq=False)
class Solved:
    beam: Beam
    forces: Forces  # in the arch itself
    thrust: Quantity


def axial_field(symbol: Letter, upward: Expr, rightward: Expr, parity: int) -> Field:
    """Under forces that are the same all along the rib."""

    def axial(point: Point, _: Value) -> Expr:
        terms = [-upward * point.sine] if upward.value else []
        return add([-rightward * point.cosine, *terms] if rightward.value else terms)

    return Field(symbol, axial, parity=parity)


def unit_thrust(axis: Axis, centre: Quantity | None = None) -> UnitState:
    """A pull along the chord, of which the horizontal part is one. With `centre`, it acts at that height above it."""
    left, right, slope = axis.arch.left, axis.arch.right, axis.chord_slope
    reactions = {
        Name("Rx", left): expr(-1),
        Name("Rx", right): expr(1),
        Name("Ry", left): -slope,
        Name("Ry", right): slope,
    }
    moment = Field(axis.rise_symbol, lambda point, _: point.rise, parity=1)
    if centre:
        moment = Field(Letter("y", "1"), lambda point, _: point.rise - centre, parity=1)
        reactions |= {Name("Mz", left): centre, Name("Mz", right): -centre}
    axial = axial_field(Letter("n", "H" if centre else ""), -slope, expr(-1), 1)

    def shear(point: Point) -> Expr:
        return point.sine - slope * point.cosine

    lengthening = axis.span + axis.drop**2 / axis.span if not axis.level else axis.span
    return UnitState(moment, axial, lengthening, {} if axis.arch.tie else reactions, expr(0), shear)


def keeps_beam_reactions(axis: Axis) -> bool:
    """Whether the thrust leaves the vertical reactions as those of the simple beam."""
    return not axis.arch.fixed and (axis.level or axis.arch.tie is not None)


def sliding_end(axis: Axis) -> str:
    """The springing that is on a roller, or is put on one."""
    pinned = {restraint.node for restraint in axis.problem.restraints if restraint.axis == "x"}
    return axis.arch.right if axis.arch.left in pinned else axis.arch.left


def simple_beam(loading: Loading, virtual: bool = False) -> Beam:
    """Write its reactions. Those of a `virtual` loading have no names."""
    axis = loading.axis
    left, right, span = axis.arch.left, axis.arch.right, axis.span
    loading.write_heights()
    pinned = Name("Rx", left if sliding_end(axis) == right else right)
    reactions: dict[Name, Expr] = {}
    if sideways := loading.rightward(span.value, True):
        reactions[pinned] = _reaction(axis, pinned, virtual, "F_x", expr(1), sideways)
    rightward = reactions.get(Name("Rx", left), expr(0))
    moments = [*loading.moments(span, axis.drop, span.value, True), -rightward * axis.drop]
    upward = _reaction(axis, Name("Ry", left), virtual, f"M_{right}", span, moments)
    forces = [upward, *loading.upward(span, span.value, True)]
    reactions |= {
        Name("Ry", left): upward,
        Name("Ry", right): _reaction(axis, Name("Ry", right), virtual, "F_y", expr(1), forces),
    }
    return Beam(Forces(loading, upward, rightward, expr(0)), reactions)


def beam_symbol(axis: Axis, name: Name, virtual: bool = False) -> Letter:
    symbol = describe(axis.problem, name).symbol
    if virtual:
        return replace(symbol, base="r", sup="" if _is_final(axis, name) or not axis.arch.hinged else "0")
    return symbol if _is_final(axis, name) else replace(symbol, sup="0")


def _is_final(axis: Axis, name: Name) -> bool:
    return keeps_beam_reactions(axis) if name.axis == "y" else axis.arch.tie is not None


def _reaction(axis: Axis, name: Name, virtual: bool, balance: str, arm: Expr, others: Sequence[Expr]) -> Quantity:
    """From the equation `reaction × arm + others = 0`."""
    work, known, symbol = axis.work, describe(axis.problem, name), beam_symbol(axis, name, virtual)
    others = [term for term in others if term.value]
    formula = add(-term for term in others) / arm
    if virtual:
        reaction = derived(formula, symbol)
    elif _is_final(axis, name):
        reaction = work.define(name, formula)
    else:
        meaning = f"{known.meaning}, in the simple beam"
        reaction = work.define(f"{name.head}0_{name.node}", formula, FORCE, meaning, symbol=symbol, sense=known.sense)
    base, _, sub = balance.partition("_")
    lead = Letter(f"Σ{base}", sub), ":"
    equation = Equation(add([symbol * arm, *others]), expr(0)) if others else None
    work.add(Line(reaction, lead, solves=equation, in_letters=False))
    return reaction


def with_redundants(beam: Beam, redundants: Sequence[tuple[Quantity, UnitState]], name: Name) -> Expr:
    """A reaction of the arch itself."""
    terms = [beam.reactions.get(name, expr(0))]
    terms += [-size * state.reactions[name] for size, state in redundants if name in state.reactions]
    return add(terms)


def arch_forces(beam: Beam, redundants: Sequence[tuple[Quantity, UnitState]], thrust: Quantity) -> Forces:
    """Write the reactions that are still unknown and the force in any tie, and give the forces in the rib."""
    axis = beam.forces.loading.axis
    work, problem, left = axis.work, axis.problem, axis.arch.left
    for restraint in problem.restraints:
        name = restraint.quantity
        if str(name) not in work.values:
            work.line(name, with_redundants(beam, redundants, name) * (problem.sense if name.couple else 1))
    work.answer(thrust, *(work.values[restraint.name] for restraint in problem.restraints))
    upward: Expr = work.values[str(Name("Ry", left))]
    if axis.arch.tie:
        upward = _with_the_tie(axis, thrust, upward)
    sagging = -problem.sense * work.values[str(Name("Mz", left))] if axis.arch.fixed else expr(0)
    rightward = beam.forces.rightward + thrust
    if beam.forces.rightward.value and not axis.arch.tie:
        rightward = work.values[str(Name("Rx", left))]
    return Forces(beam.forces.loading, upward, rightward, sagging)


def _with_the_tie(axis: Axis, thrust: Quantity, reaction: Expr) -> Expr:
    """Write the tie's force. It gives the upward force on the rib's left end, of the support and the tie together."""
    work, ends = axis.work, (axis.arch.left, axis.arch.right)
    pull = thrust if axis.level else thrust * axis.chord / axis.span
    force = work.line(Name("N", *ends), pull, meaning="the force in the tie", symbol=Letter("T"))
    work.alias(Name("N", *ends[::-1]), force)
    work.answer(force)
    if axis.level:
        return reaction
    work.say(f"The tie slopes, so it adds a vertical force to the reaction on the rib at {ends[0]}.")
    meaning = f"the upward force on the rib at {ends[0]}"
    return work.line(f"Q_{ends[0]}", reaction + thrust * axis.chord_slope, FORCE, meaning)


def write_balance(forces: Forces) -> None:
    """For the checks: moments about the third point, which found none of the reactions."""
    axis = forces.loading.axis
    work, problem, arch, span = axis.work, axis.problem, axis.arch, axis.span.value
    point = axis.station(axis.third.x)
    arms = {Name("Ry", arch.left): point.x.value, Name("Ry", arch.right): point.x.value - span}
    arms |= {Name("Rx", arch.left): -point.y.value, Name("Rx", arch.right): axis.drop.value - point.y.value}
    terms: list[Expr] = []
    for restraint in problem.restraints:
        reaction = work.values[restraint.name]
        arm = Value(-problem.sense) if restraint.couple else arms[restraint.quantity]
        if reaction.value and arm:
            terms.append(reaction * times(arm, expr(1), problem.number(arm)))
    terms += forces.loading.moments(point.x, point.y, span, True)
    if terms:
        total = derived(add(terms), Letter("ΣM", arch.third), MOMENT)
        work.force_sums = (Line(total, "The whole arch, clockwise:", in_letters=False),)
