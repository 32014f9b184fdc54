"""The redundants of a two-hinged or a fixed arch. The flexibility method and least work lead to the same integrals."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from solutionbook.methods.arches import three_hinged
from solutionbook.methods.arches.axis import Axis, describe_axis
from solutionbook.methods.arches.closing import close
from solutionbook.methods.arches.elastic_centre import fixed_end_states
from solutionbook.methods.arches.forces import Loading
from solutionbook.methods.arches.free_bodies import at_springing, released, tie_pull
from solutionbook.methods.arches.integrals import integrals_along
from solutionbook.methods.arches.integrands import Field, fields_of
from solutionbook.methods.arches.reactions import (
    Beam,
    Solved,
    UnitState,
    arch_forces,
    beam_symbol,
    simple_beam,
    sliding_end,
    unit_thrust,
)
from solutionbook.methods.arches.scope import asks_for_no_line, may_object_late
from solutionbook.methods.arches.virtual_work import Sum, imposed_terms, strain_terms, tie_terms, work_out_sums
from solutionbook.methods.declaration import WITH_POLYNOMIALS, Method
from solutionbook.methods.shared.writing.equations import (
    Unknown,
    linear_sum,
    rigidity_factor,
    solve_equations,
    without_factor,
)
from solutionbook.methods.shared.writing.prose import worded
from solutionbook.problem.along import THRUST
from solutionbook.problem.arch import arch_of
from solutionbook.problem.dimension import ANGLE, FORCE, LENGTH, MOMENT
from solutionbook.problem.quantities import Name
from solutionbook.records import record
from solutionbook.trace import Equation, Figure, Letter, Line, Panel, Quantity, Worksheet, expr
from solutionbook.trace.drawings.arch import ArchSketch
from solutionbook.trace.usual_slips import UsualSlip

H = Letter("H")


@record
class Argument:
    """How a method reasons its way to the integrals."""

    title: str  # of the step that solves for the redundants
    two_hinged: Callable[[Axis], None]  # writes the condition that gives the thrust
    fixed: Callable[[Axis], None]


@record(eq=False)
class Redundant:
    mark: str  # in the names of its displacement and its flexibility; empty where it is the only one
    unknown: Unknown
    state: UnitState


@record(eq=False)
class Compatibility:
    redundants: Sequence[Redundant]
    flexibilities: Sequence[Quantity]  # as `flexibility_sums` orders them
    solved: Solved


def method_by(argument: Argument, title: str) -> Method[Solved]:
    return Method(
        title=title,
        objection=asks_for_no_line,
        solve=lambda work: _solve(work, argument),
        close=close,
        verifier="arch",
        loads=WITH_POLYNOMIALS,
        objects_late=may_object_late,
        every_force=True,
    )


def _solve(work: Worksheet, argument: Argument) -> Solved:
    if arch_of(work.problem).hinged:
        return three_hinged.solve(work)
    return solve_redundants(describe_axis(work), argument).solved


def solve_redundants(axis: Axis, argument: Argument) -> Compatibility:
    work = axis.work
    beam = _released_arch(axis)
    loaded = _free_moments(axis, beam)
    redundants = redundants_of(axis)
    work.step(argument.title)
    (argument.fixed if axis.arch.fixed else argument.two_hinged)(axis)
    explain_the_section(axis)
    sums = [*(gap_sum(axis, each, loaded) for each in redundants), *flexibility_sums(axis, redundants)]
    worked = work_out_sums(integrals_along(axis), sums)
    gaps, flexibilities = worked[: len(redundants)], worked[len(redundants) :]
    sizes = _solved(axis, redundants, gaps, flexibilities)
    if not axis.arch.tie:
        work.step("Reactions")
        added = "redundants" if axis.arch.fixed else "thrust"
        work.say(f"Add the effect of the {added} to the reactions of the released arch.")
    found = [(size, redundant.state) for size, redundant in zip(sizes, redundants, strict=True)]
    return Compatibility(redundants, flexibilities, Solved(beam, arch_forces(beam, found, sizes[0]), sizes[0]))


def redundants_of(axis: Axis) -> list[Redundant]:
    """The thrust comes first. For a fixed arch, this writes the step that finds the elastic centre."""
    thrust = Unknown(THRUST, H)
    if not axis.arch.fixed:
        return [Redundant("", thrust, unit_thrust(axis))]
    shear = Unknown("V_e", Letter("V", "e"), FORCE, "the redundant shear at the elastic centre", resolve=True)
    moment = Unknown("M_e", Letter("M", "e"), MOMENT, "the redundant moment at the elastic centre", resolve=True)
    return [Redundant(*each) for each in zip("HVM", (thrust, shear, moment), fixed_end_states(axis), strict=True)]


def _released_arch(axis: Axis) -> Beam:
    work, arch, problem = axis.work, axis.arch, axis.problem
    work.step("Released structure")
    slides, loading = sliding_end(axis), Loading(axis, problem.forces)
    if arch.fixed:
        work.say("There are six reactions and three equations of equilibrium, so there are three redundants. ")
        work.state(f"Release the arch to a simple curved beam, on a pin at {arch.left} and a roller at {slides}.")
    elif arch.tie:
        work.say("Equilibrium gives the three reactions, but not the force in the tie. So there is one redundant. ")
        work.state(*worded("Cut the tie, which leaves a simple curved beam. The redundant is its horizontal pull $H$."))
    else:
        work.say("There are four reactions and three equations of equilibrium, so there is one redundant. ")
        work.state(
            *worded(f"Put {slides} on a roller, which leaves a simple curved beam. The redundant is the thrust $H$.")
        )
    beam = released(axis, problem.forces)
    sideways = bool(loading.rightward(axis.span.value, True))
    names = [r.quantity for r in beam.restraints if r.axis == "y" or sideways]
    actions = [at_springing(axis, name, beam_symbol(axis, name)) for name in names]
    panels = [Panel(ArchSketch(beam, actions=actions, tie=False), "Under the loads")] if problem.forces else []
    if not arch.fixed:
        pushes = [tie_pull(axis, True, H), tie_pull(axis, False, H)] if arch.tie else []
        pushes = pushes or [at_springing(axis, Name("Rx", slides), H, -1)]
        panels.append(Panel(ArchSketch(released(axis, ()), actions=pushes, tie=False), "Under the redundant"))
    if panels:
        work.add(Figure(panels))
    if not problem.forces:
        work.state("No force acts on the released arch, so it has no reactions and no bending moment.")
    with work.silently(not problem.forces):
        return simple_beam(loading)


def _free_moments(axis: Axis, beam: Beam) -> tuple[Field, Field] | None:
    if not axis.problem.forces:
        return None
    work, shear = axis.work, Letter("Q", "0") if axis.rib.EA else None
    work.state(*worded("The bending moment $M_0$ in the released arch, from the forces to the left of a section:"))
    stretches = beam.forces.stretches("M0", Letter("M", "0"), "the moment in the released arch", shear)
    if shear:
        sideways = (
            " − $P$ cos $θ$, where $P$ is their sum to the right" if any(s.rightward.value for s in stretches) else ""
        )
        work.state(*worded(f"The axial force is $N_0$ = −$Q_0$ sin $θ${sideways}."))
    return fields_of(axis, stretches, Letter("M", "0"), Letter("N", "0"))


def flexibility_sum(axis: Axis, first: Redundant, second: Redundant) -> Sum:
    marks = first.mark if first is second else first.mark + second.mark
    terms = strain_terms(axis, first.state.moment, first.state.axial, second.state) + tie_terms(axis, expr(1))
    dimension = ANGLE / MOMENT if first.unknown.dimension == MOMENT else LENGTH / FORCE
    meaning = (
        f"the flexibility for {' and '.join(marks)} at the elastic centre" if marks else "the spread under a unit pull"
    )
    return Sum(f"flex_{marks}" if marks else "flex", Letter("f", marks), dimension, meaning, terms)


def flexibility_sums(axis: Axis, redundants: Sequence[Redundant]) -> list[Sum]:
    """One for each redundant, and last the one that joins the thrust to the shear, where they are not independent."""
    sums = [flexibility_sum(axis, each, each) for each in redundants]
    uncoupled = axis.level or (axis.arch.shape == "parabola" and axis.arch.secant and not axis.rib.EA)
    if axis.arch.fixed and not uncoupled:
        sums.append(flexibility_sum(axis, *redundants[:2]))
    return sums


def gap_sum(axis: Axis, redundant: Redundant, loaded: tuple[Field, Field] | None) -> Sum:
    mark, terms = redundant.mark, imposed_terms(axis, redundant.state)
    if loaded:
        terms = [*strain_terms(axis, *loaded, redundant.state), *terms]
    dimension = ANGLE if redundant.unknown.dimension == MOMENT else LENGTH
    meaning = f"the gap at the elastic centre that {mark} closes" if mark else "the spread that the thrust must close"
    return Sum(f"Delta_{mark}" if mark else "Delta", Letter("Δ", mark), dimension, meaning, terms)


def _solved(
    axis: Axis, redundants: Sequence[Redundant], gaps: Sequence[Quantity], flexibilities: Sequence[Quantity]
) -> list[Quantity]:
    work, count = axis.work, len(redundants)
    sizes: list[Quantity] = []
    if len(flexibilities) > count:
        sizes = _coupled(axis, redundants, gaps, flexibilities)
    for index in range(len(sizes), count):
        sizes.append(redundants[index].unknown.define(work, gaps[index] / flexibilities[index]))
        work.add(Line(sizes[-1]))
    hint = "You seem to have turned the quotient upside down: the gap is divided by the flexibility."
    if gaps[0].value and len(flexibilities) == count:
        work.claim(UsualSlip(hint, {sizes[0]: flexibilities[0] / gaps[0]}))
    return sizes


def explain_the_section(axis: Axis) -> None:
    if axis.arch.secant:
        axis.work.state(*worded(
            "Since $I$ = $I_c$ sec $θ$ and d$s$ = sec $θ$ d$x$, d$s$/$EI$ becomes d$x$/$EI_c$. Among the numbers, $EI$ "
            "stands for this value at the crown."
        ))  # fmt: skip
    if not axis.rib.EA:
        return
    pull = "cos $θ$" if axis.level else f"cos $θ$ + ($y_{axis.arch.right}$/$L$) sin $θ$"
    if axis.arch.fixed:
        axis.work.state(
            *worded(
                f"The axial force is $N$ = $N_0$ − $H$$n_H$ − $V_e$$n_V$, with $n_H$ = {pull} and $n_V$ = −sin $θ$."
            )
        )
    else:
        axis.work.state(*worded(f"The axial force is $N$ = $N_0$ − $H$$n$, with $n$ = {pull}."))


def _coupled(
    axis: Axis, redundants: Sequence[Redundant], gaps: Sequence[Quantity], flexibilities: Sequence[Quantity]
) -> list[Quantity]:
    work, unknowns = axis.work, [each.unknown for each in redundants[:2]]
    work.say("The arch is not symmetric, so the thrust and the shear are found together.")
    common = rigidity_factor([each.value for each in (*gaps[:2], *flexibilities[:2], flexibilities[-1])])
    first, second, joint, *right = without_factor([*flexibilities[:2], flexibilities[-1], *gaps[:2]], common)
    matrix = [[first, joint], [joint, second]]
    for number, (row, gap) in enumerate(zip(matrix, right, strict=True), 1):
        work.add(Equation(linear_sum(row, [each.symbol for each in unknowns]), gap, label=str(number)))
    return solve_equations(work, matrix, right, unknowns)
