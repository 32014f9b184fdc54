"""A three-hinged arch by statics: the moment at the hinge is zero, and that gives the thrust."""

from __future__ import annotations

from solutionbook.methods.arches.axis import Axis, describe_axis
from solutionbook.methods.arches.closing import close
from solutionbook.methods.arches.forces import Loading
from solutionbook.methods.arches.free_bodies import at_springing, known_reaction, left_part, released, tie_pull
from solutionbook.methods.arches.reactions import (
    Beam,
    Solved,
    arch_forces,
    beam_symbol,
    keeps_beam_reactions,
    simple_beam,
    sliding_end,
    unit_thrust,
)
from solutionbook.methods.arches.scope import asks_for_no_line, may_object_late
from solutionbook.methods.declaration import WITH_POLYNOMIALS, Method
from solutionbook.methods.shared.writing.places import joints_in_words
from solutionbook.methods.shared.writing.prose import worded
from solutionbook.problem.along import THRUST
from solutionbook.problem.arch import arch_of
from solutionbook.problem.dimension import LENGTH, MOMENT
from solutionbook.problem.loads import Imposed
from solutionbook.problem.model import Problem
from solutionbook.problem.quantities import Name, end_label
from solutionbook.trace import Equation, Letter, Quantity, Worksheet, expr, given
from solutionbook.trace.drawings.arch import Action, ArchSketch
from solutionbook.trace.naming import SAGGING
from solutionbook.trace.usual_slips import UsualSlip

H = Letter("H")


def objection(problem: Problem) -> str | None:
    arch = arch_of(problem)
    if arch.hinged:
        return asks_for_no_line(problem)
    return f"the arch is statically indeterminate, to degree {3 if arch.fixed else 1}"


def solve(work: Worksheet) -> Solved:
    axis = describe_axis(work)
    beam = _vertical_reactions(axis)
    thrust = _thrust(axis, beam)
    if not keeps_beam_reactions(axis):
        work.say("The thrusts are at different levels, so they form a couple, which changes the vertical reactions.")
    return Solved(beam, arch_forces(beam, [(thrust, unit_thrust(axis))], thrust), thrust)


def _vertical_reactions(axis: Axis) -> Beam:
    work, arch, problem = axis.work, axis.arch, axis.problem
    loading = Loading(axis, problem.forces)
    work.step("Vertical reactions" if keeps_beam_reactions(axis) else "Reactions of the simple beam")
    unknowns = "three reactions and the force in the tie" if arch.tie else "four reactions"
    work.say(
        f"There are {unknowns}. The three equations of equilibrium and the hinge at {joints_in_words([arch.third])} "
        "give them all, so the arch is statically determinate and has no redundant. "
    )
    if any(isinstance(load, Imposed) for load in problem.loads):
        work.state("It follows a change of temperature or a movement of a support freely, so these cause no force.")
    sideways = bool(loading.rightward(axis.span.value, True))
    names = [restraint.quantity for restraint in problem.restraints]
    if arch.tie:
        work.say("The tie is inside the arch, so the reactions are those of a simple beam.")
        actions = [at_springing(axis, name) for name in names]
    elif axis.level and not sideways:
        work.say("The thrust has no moment about either springing, so the vertical reactions are a simple beam's.")
        actions = [at_springing(axis, name) for name in names if name.axis == "y"]
        actions += [at_springing(axis, Name("Rx", arch.left), H), at_springing(axis, Name("Rx", arch.right), H, -1)]
    else:
        end = joints_in_words([sliding_end(axis)])
        work.state(*worded("First leave out the thrust $H$ at {}, which leaves a simple beam.", end))
        kept = [r.quantity for r in released(axis, ()).restraints if r.axis == "y" or sideways]
        actions = [at_springing(axis, name, beam_symbol(axis, name)) for name in kept]
    if problem.forces:
        work.figure(ArchSketch(released(axis, problem.forces), supports=False, actions=actions), "The whole arch")
    return simple_beam(loading)


def _thrust(axis: Axis, beam: Beam) -> Quantity:
    work, arch = axis.work, axis.arch
    work.step("Horizontal thrust")
    hinge = axis.station(axis.third.x, arch.third)
    work.say(*worded(
        "The bending moment in the arch is $M$ = $M_0$ − $H${}, where $M_0$ is that of the simple beam. "
        f"At {joints_in_words([arch.third])} it is zero. Take moments about the hinge for the part to its left.",
        axis.rise_symbol,
    ))  # fmt: skip
    if axis.problem.forces:
        _draw_left_part(axis, beam)
    free = work.line(
        f"M0_{arch.third}", beam.forces.moment(hinge), MOMENT, f"the simple beam's moment at {arch.third}",
        symbol=Letter("M", f"0,{arch.third}"), sense=SAGGING, in_letters=False,
    )  # fmt: skip
    rise = hinge.rise
    balance = Equation(free - rise * H, expr(0))
    thrust = work.line(THRUST, free / rise, lead=(Letter("M", arch.third), " = 0:"), solves=balance, in_letters=False)
    reaction = beam.forces.upward * hinge.x
    work.claim(UsualSlip("You seem to have left out the loads between the springing and the hinge.", {free: reaction}))
    if not axis.level:
        hint = "You seem to have measured the hinge's height from a springing, and not from the chord."
        work.claim(UsualSlip(hint, {thrust: free / hinge.y}))
    return thrust


def _draw_left_part(axis: Axis, beam: Beam) -> None:
    arch, at = axis.arch, axis.problem.number(axis.third.x)
    actions: list[Action] = []
    for restraint in axis.problem.restraints:
        if restraint.node == arch.left and restraint.name in axis.work.values:
            actions += known_reaction(axis, restraint)
        elif restraint.node == arch.left and restraint.quantity in beam.reactions:
            actions.append(at_springing(axis, restraint.quantity, beam_symbol(axis, restraint.quantity)))
    if axis.level and not arch.tie and not beam.forces.rightward.value:
        actions.append(at_springing(axis, Name("Rx", arch.left), H))
    else:
        actions.append(tie_pull(axis, True, H))
    actions += [Action(at, -1, "", style="unknown"), Action(at, -1j, "", style="unknown")]
    sketch = left_part(beam.forces.loading, axis.third.x, False, actions, given(None, axis.third.y, LENGTH))
    caption = ". The forces in the hinge have no moment about it"
    if not axis.level:
        caption += ". The thrust acts along the chord, and $H$ is its horizontal part"
    axis.work.figure(sketch, (f"The part {end_label(arch.left, arch.third)}", *worded(caption)))


METHOD = Method(
    title="Equilibrium",
    objection=objection,
    solve=solve,
    close=close,
    verifier="arch",
    loads=WITH_POLYNOMIALS,
    objects_late=may_object_late,
    every_force=True,
)
