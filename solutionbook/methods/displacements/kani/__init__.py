"""Kani's method: iterate on what each joint's rotation and each storey's sway contribute to the end moments."""

from collections.abc import Mapping, Sequence
from functools import partial

from solutionbook.mechanics.skeleton import End
from solutionbook.mechanics.sway import Sways
from solutionbook.methods.declaration import WITH_POLYNOMIALS, Choices, Method, Reduction
from solutionbook.methods.displacements.kani.cycle_tables import explain_cycle, write_first_cycle, write_further_cycles
from solutionbook.methods.displacements.kani.cycles import Iteration
from solutionbook.methods.displacements.kani.derivations import derive_rotation_factors
from solutionbook.methods.displacements.kani.end_moments import write_end_moments
from solutionbook.methods.displacements.kani.restrained import is_symmetric, joint_moments
from solutionbook.methods.displacements.kani.scheme import draw_scheme
from solutionbook.methods.displacements.kani.storeys import Storey, columns_of, write_storeys
from solutionbook.methods.displacements.kani.sums import ContributionSum, sums_of
from solutionbook.methods.limits import most_sways
from solutionbook.methods.shared.fixed_ends.moments import fixed_end_moments, release_pinned_ends
from solutionbook.methods.shared.iteration.convergence import Limits, close_iteration, has_letters
from solutionbook.methods.shared.iteration.factors import ROTATION, factors_add_up, stiffness_sentences, write_factors
from solutionbook.methods.shared.iteration.joint_stiffness import Joints
from solutionbook.methods.shared.iteration.member_rotations import displacements_asked_for
from solutionbook.methods.shared.joints import known_moments as hand_methods
from solutionbook.methods.shared.joints.choices import PINNED_ENDS
from solutionbook.methods.shared.joints.derivations import derive_member_stiffness
from solutionbook.methods.shared.joints.sway import DrawnSway, sway_step, why_no_sway
from solutionbook.methods.shared.joints.unknowns import skeleton_of
from solutionbook.methods.shared.writing.prose import worded
from solutionbook.problem.model import Detail, Problem
from solutionbook.trace import Expr, Quantity, Text, Worksheet, expr


def objection(problem: Problem) -> str | None:
    if reason := hand_methods.objection(problem):
        return reason
    skeleton = skeleton_of(problem)
    if skeleton.springs or skeleton.coils:
        return "it takes rigid supports only, and no springs"
    if inclined := [member.name for member in skeleton.members if member.axes[0].x and member.axes[0].y]:
        return f"it takes beams and rectangular frames, and {inclined[0]} is inclined"
    if not all(mode.shearing for mode in Sways(skeleton).modes):
        return "it takes storeys that sway at right angles to their columns, which an inclined roller prevents here"
    return None


def solve(work: Worksheet) -> Limits:
    skeleton = skeleton_of(work.problem)
    sways = Sways(skeleton)
    joints = Joints(work, skeleton, skeleton.pinned if work.problem.options.modified else skeleton.hinged)

    fixed = fixed_end_moments(work, sways)
    starts = release_pinned_ends(work, skeleton, joints.released, fixed)
    moments = joint_moments(joints, starts)
    drawn = _sways(joints, sways, starts)
    _rotation_factors(joints, sways, drawn)
    storeys = write_storeys(joints, drawn, starts) if drawn else []
    iteration = _cycles(joints, sums_of(joints, moments, storeys), storeys, starts)
    write_end_moments(joints, starts, storeys, iteration)
    _check_factors(joints, storeys)
    explanation = "Each sway follows from the displacement contribution of one of its members."
    displacements_asked_for(work, sways, fixed, drawn, lambda sway: _size_of(sway, storeys, iteration), explanation)
    return iteration.limits if iteration else {}


def _sways(joints: Joints, sways: Sways, starts: Mapping[End, Quantity]) -> list[DrawnSway]:
    work, modes = joints.work, sways.drifts or sways.modes
    if modes and not is_symmetric(joints, modes, starts):
        return sway_step(work, sways, modes, chords=False)
    if modes:
        work.state("The structure and its loads are symmetrical, so it does not sway.")
    elif work.problem.kind == "frame":
        work.say(why_no_sway(sways))
    return []


def _rotation_factors(joints: Joints, sways: Sways, drawn: Sequence[DrawnSway]) -> None:
    work = joints.work
    work.step("Stiffnesses and rotation factors")
    swaying = bool(drawn or sways.imposed.chords)
    derive_member_stiffness(work, bool(joints.released), swaying)
    if joints.groups:
        opening = "A joint's rotation factors RF are in proportion to its members' stiffnesses, and add up to −½. "
        work.say(opening, *stiffness_sentences(joints, carried=False))
        with work.from_detail(Detail.FULL):
            derive_rotation_factors(work)
    else:
        work.state("No joint has two members that share its moment. ", *stiffness_sentences(joints, carried=False))
    write_factors(joints, ROTATION, also=[column for sway in drawn for column in columns_of(joints, sway)])


def _cycles(
    joints: Joints, sums: Sequence[ContributionSum], storeys: Sequence[Storey], starts: Mapping[End, Quantity]
) -> Iteration | None:
    """None if nothing is out of balance."""
    work = joints.work
    if not any(each.moment.value for each in sums):
        return None
    moments = [moment.value for moment in starts.values()] + [each.moment.value for each in sums]
    iteration = Iteration(work, sums, moments)
    iteration.run()
    if work.detail is Detail.BRIEF and iteration.coupled:
        work.step("Cycles")
        explain_cycle(iteration, storeys)
        write_further_cycles(iteration)
    else:
        work.step("First cycle" if iteration.coupled else "Contributions")
        explain_cycle(iteration, storeys)
        write_first_cycle(iteration)
        if len(iteration.cycles) > 1:
            work.step("Further cycles")
            write_further_cycles(iteration)
    if not iteration.coupled:
        work.say("No contribution enters another's sum, so one cycle is exact.")
    if work.detail > Detail.BRIEF or iteration.large:  # a large frame's table has no contributions
        draw_scheme(joints, iteration, starts, storeys)
    return iteration


def _size_of(sway: DrawnSway, storeys: Sequence[Storey], iteration: Iteration | None) -> Expr:
    if not iteration:
        return expr(0)
    storey = storeys[sway.number - 1]
    return storey.size(iteration.latest[storey.reference.name, storey.number])


def _check_factors(joints: Joints, storeys: Sequence[Storey]) -> None:
    words = "The rotation factors at each joint add up to −½. " if joints.groups else ""
    if not all(storey.uniform for storey in storeys):
        words += "The displacement factors of each storey, each times $mC$, add up to −3/2."
    elif storeys:
        words += "The displacement factors of each storey add up to −3/2."
    if words:
        passed = factors_add_up(joints, ROTATION) and all(storey.adds_up() for storey in storeys)
        joints.work.check("factors", passed, Text(worded(words)), fault="they do not add up to −1/2 and −3/2")


METHOD = Method(
    title="Kani's method",
    objection=objection,
    solve=solve,
    close=partial(close_iteration, solve),
    loads=WITH_POLYNOMIALS,
    verifier="iteration",
    limits=(most_sways(30),),
    objects_late=has_letters,
    choices=Choices(scale=True, limit="slope-deflection", switches=(PINNED_ENDS,)),
    reductions=(Reduction.MERGED_SPANS, Reduction.HALF_FOR_DISPLACEMENTS),
)
