"""Moment distribution: lock the joints, then let each turn in its turn until all are in balance."""

from collections.abc import Mapping
from functools import partial

from solutionbook.mechanics.skeleton import End
from solutionbook.mechanics.sway import Sways
from solutionbook.methods.declaration import WITH_POLYNOMIALS, Method, Reduction
from solutionbook.methods.displacements.moment_distribution.choices import CHOICES
from solutionbook.methods.displacements.moment_distribution.sway import SwayCorrection
from solutionbook.methods.displacements.moment_distribution.tables import Tables
from solutionbook.methods.limits import most_sways
from solutionbook.methods.shared.fixed_ends.moments import fixed_end_moments
from solutionbook.methods.shared.iteration.convergence import Limits, close_iteration, has_letters
from solutionbook.methods.shared.iteration.factors import DISTRIBUTION, stiffness_sentences, write_factors
from solutionbook.methods.shared.iteration.joint_stiffness import SPRING, Joints, label_of, place_of
from solutionbook.methods.shared.iteration.member_rotations import displacements_asked_for
from solutionbook.methods.shared.joints.derivations import derive_member_stiffness
from solutionbook.methods.shared.joints.known_moments import objection, pinned_moment
from solutionbook.methods.shared.joints.sway import DrawnSway, sway_step, why_no_sway
from solutionbook.methods.shared.joints.unknowns import JointUnknowns, skeleton_of
from solutionbook.methods.shared.writing.prose import agreeing, nodes_named
from solutionbook.problem.dimension import MOMENT
from solutionbook.trace import Letter, Quantity, Worksheet

MOST_FLOOR_SWAYS = 3  # a taller building is swayed storey by storey, which keeps its corrections from cancelling


def solve(work: Worksheet) -> Limits:
    skeleton = skeleton_of(work.problem)
    sways = Sways(skeleton)
    joints = Joints(work, skeleton, skeleton.pinned if work.problem.options.modified else ())

    _distribution_factors(joints, sways)
    drawn = _independent_sways(work, sways)
    fixed = fixed_end_moments(work, sways) | _spring_moments(work, sways)
    tables = Tables(work, joints, _known_moments(joints, fixed))
    correction = SwayCorrection(tables, sways, drawn)
    if drawn and work.problem.loads:
        correction.write(fixed)
    else:
        work.step("Distribution")
        tables.name_results(tables.without_sway(fixed))
        _springs_without_sway(work, sways)
    tables.check_balance()
    explanation = "Each sway is its trial size times its correction factor."
    displacements_asked_for(work, sways, fixed, drawn, correction.size_of, explanation)
    return tables.limits


def _distribution_factors(joints: Joints, sways: Sways) -> None:
    work = joints.work
    work.step("Stiffnesses and distribution factors")
    derive_member_stiffness(work, bool(joints.released), swaying=bool(sways.modes or sways.imposed.chords))
    if not joints.groups:
        work.state("No joint has two members that share its moment, so there is nothing to distribute.")
    work.say(*_sharing_sentences(joints, sways))
    write_factors(joints, DISTRIBUTION)
    for end in joints.ends:
        if end not in joints.factors:
            factor = 1 if end in joints.released else 0
            work.define(f"DF_{label_of(end)}", factor, meaning=f"the distribution factor {place_of(end)}")


def _sharing_sentences(joints: Joints, sways: Sways) -> list[str]:
    found = []
    if not sways.modes and joints.problem.kind == "frame":
        found.append(why_no_sway(sways) + " ")
    if joints.groups:
        found.append(
            "A joint that turns shares its unbalanced moment among its members in proportion to their stiffnesses, "
            "and half of each share is carried over to the member's far end: the carry-over factor is ½. "
        )
    found += stiffness_sentences(joints, carried=True)
    clamps = list(joints.skeleton.clamps)
    if clamps and joints.groups:
        supports = agreeing(clamps, "support at {} does", "supports at {} do").format(nodes_named(clamps))
        found.append(f"The fixed {supports} not turn, so DF\u00a0=\u00a00 there.")
    return found


def _independent_sways(work: Worksheet, sways: Sways) -> list[DrawnSway]:
    modes = sways.modes
    if not modes:
        return []
    if len(modes) > MOST_FLOOR_SWAYS and sways.drifts:
        modes = sways.drifts
    return sway_step(work, sways, modes, chords=not all(mode.shearing for mode in modes))


def _spring_moments(work: Worksheet, sways: Sways) -> dict[End, Quantity]:
    """A rotational spring whose base turns takes a moment while its joint is locked."""
    unknowns = JointUnknowns(sways, [])
    found = {}
    for node, spring in sways.skeleton.coils.items():
        if work.problem.movement(spring):
            found[node, SPRING] = work.line(
                f"FEM_{node}_spring",
                -unknowns.spring_reaction(spring, ()),
                MOMENT,
                f"the moment on the spring at {node}, locked",
                symbol=Letter("FEM", f"{node},spring"),
                resolve=True,
                lead="Turning against its base:",
            )
    return found


def _known_moments(joints: Joints, fixed: Mapping[End, Quantity]) -> dict[End, Quantity]:
    """The final moments that statics gives: at released ends and on overhangs."""
    released = {end: pinned_moment(joints.work, joints.skeleton, end) for end in joints.released}
    return released | {end: fixed[end] for end in joints.skeleton.overhangs}


def _springs_without_sway(work: Worksheet, sways: Sways) -> None:
    """Without sway, a spring is strained only by what is imposed. Statics could not tell it from a rigid support."""
    for spring in sways.skeleton.springs:
        reaction = JointUnknowns(sways, []).spring_reaction(spring, ())
        work.line(spring.quantity, reaction, lead=f"The spring at {spring.node}, whose joint cannot sway:")


METHOD = Method(
    title="Moment distribution",
    objection=objection,
    solve=solve,
    close=partial(close_iteration, solve),
    loads=WITH_POLYNOMIALS,
    verifier="iteration",
    limits=(most_sways(12),),
    objects_late=has_letters,
    choices=CHOICES,
    reductions=(Reduction.MERGED_SPANS, Reduction.HALF_FOR_DISPLACEMENTS),
)
