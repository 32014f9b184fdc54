"""Moment distribution: lock the joints, then let each turn in its turn until all are in balance."""

from solutionbook.mechanics.skeleton import End
from solutionbook.mechanics.sway import Sways
from solutionbook.methods.declaration import Choices, Method
from solutionbook.methods.displacements.moment_distribution.sway import SwayCorrection
from solutionbook.methods.displacements.moment_distribution.tables import Tables
from solutionbook.methods.limits import most_sways
from solutionbook.methods.shared.fixed_ends.moments import fixed_end_moments
from solutionbook.methods.shared.iteration.convergence import Limits, close_iteration, has_letters, tolerance_share
from solutionbook.methods.shared.iteration.joint_stiffness import DISTRIBUTION, SPRING, Joints, label_of, place_of
from solutionbook.methods.shared.iteration.member_rotations import displacements_asked_for
from solutionbook.methods.shared.joints.known_moments import objection, pinned_moment
from solutionbook.methods.shared.joints.results import reaction_name
from solutionbook.methods.shared.joints.sway import sway_step, why_no_sway
from solutionbook.methods.shared.joints.unknowns import JointUnknowns, skeleton_of
from solutionbook.methods.shared.writing.prose import abridged, agreeing
from solutionbook.problem.dimension import MOMENT
from solutionbook.trace import Letter, Quantity, Worksheet

BY_FLOORS = 3  # a taller building is swayed storey by storey, which keeps its corrections from cancelling


def solve(work: Worksheet) -> Limits:
    skeleton = skeleton_of(work.problem)
    sways = Sways(skeleton)
    joints = Joints(work, skeleton, skeleton.pinned if work.problem.options.modified else ())
    _distribution_factors(work, joints, sways)
    modes = (sways.drifts if len(sways.modes) > BY_FLOORS else None) or sways.modes
    drawn = sway_step(work, sways, modes, chords=not all(mode.shearing for mode in modes)) if modes else []
    fixed = fixed_end_moments(work, sways)
    fixed |= _spring_moments(work, sways)
    known = {end: pinned_moment(work, skeleton, end) for end in joints.released}
    tables = Tables(work, joints, known | {end: fixed[end] for end in skeleton.overhangs}, tolerance_share(work))
    correction = SwayCorrection(tables, sways, drawn)
    if drawn and work.problem.loads:
        correction.write(fixed)
    else:
        work.step("Distribution")
        tables.name_results(tables.under_loads(fixed, final=True))
        _still_springs(work, sways)
    tables.check_balance()
    sizes = "Each sway is its trial size times its correction factor."
    displacements_asked_for(work, sways, fixed, drawn, correction.size_of, sizes)
    return tables.limits


def _still_springs(work: Worksheet, sways: Sways) -> None:
    """Without sway, a spring is strained only by what is imposed. Statics could not tell it from a rigid support."""
    for spring in sways.skeleton.springs:
        reaction = JointUnknowns(sways, []).spring_reaction(spring, ())
        work.line(reaction_name(spring), reaction, lead=f"The spring at {spring.node}, whose joint cannot sway:")


def _distribution_factors(work: Worksheet, joints: Joints, sways: Sways) -> None:
    work.step("Stiffnesses and distribution factors")
    clamps = list(joints.skeleton.clamps)
    still = why_no_sway(sways) + " " if not sways.modes and work.problem.kind == "frame" else ""
    sharing = (
        "A joint that turns shares its unbalanced moment among its members in proportion to their stiffnesses, and "
        "half of each share is carried over to the member's far end: the carry-over factor is ½. "
        if joints.groups
        else "No joint has two members that share its moment, so there is nothing to distribute. "
    )
    support = agreeing(clamps, "support at {} does", "supports at {} do").format(abridged(clamps))
    fixed = f"The fixed {support} not turn, so DF\u00a0=\u00a00 there." if clamps and joints.groups else ""
    work.say(still, sharing, *joints.sentences(carried=True), fixed)
    joints.write(DISTRIBUTION)
    for end in (end for end in joints.ends if end not in joints.factors):
        meaning = f"the distribution factor {place_of(end)}"
        work.define(f"DF_{label_of(end)}", int(end in joints.released), meaning=meaning)


def _spring_moments(work: Worksheet, sways: Sways) -> dict[End, Quantity]:
    """A rotational spring whose base turns is wound up while its joint is locked."""
    springs, found = JointUnknowns(sways, []), {}
    for node, coil in sways.skeleton.coils.items():
        if work.problem.movement(coil):
            formula, meaning = -springs.spring_reaction(coil, ()), f"the moment on the spring at {node}, locked"
            symbol, lead = Letter("FEM", f"{node},spring"), "Turning against its base:"
            found[node, SPRING] = work.line(
                f"FEM_{node}_spring", formula, MOMENT, meaning, symbol=symbol, resolve=True, lead=lead
            )
    return found


METHOD = Method(
    title="Moment distribution",
    objection=objection,
    solve=solve,
    close=close_iteration,
    verifier="elastic",
    limits=(most_sways(12),),
    objects_late=has_letters,
    choices=Choices(scale=True, balance_pinned_ends=True, limit="slope-deflection"),
)
