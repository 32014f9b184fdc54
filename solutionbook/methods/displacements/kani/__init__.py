"""Kani's method: iterate on what each joint's rotation and each storey's sway contribute to the end moments."""

from collections.abc import Mapping, Sequence

from solutionbook.mechanics.skeleton import End, ends_of
from solutionbook.mechanics.sway import Sways
from solutionbook.methods.declaration import Choices, Method
from solutionbook.methods.displacements.kani import restrained
from solutionbook.methods.displacements.kani.cycles import Iteration, is_coupled
from solutionbook.methods.displacements.kani.scheme import scheme_of
from solutionbook.methods.displacements.kani.stations import Key, Station
from solutionbook.methods.displacements.kani.storeys import Storey, columns_of, write_storeys
from solutionbook.methods.limits import most_sways
from solutionbook.methods.shared.fixed_ends.moments import fixed_end_moments, release_pinned_ends
from solutionbook.methods.shared.iteration.convergence import (
    Limits,
    close_iteration,
    has_letters,
    plot_settling,
    tolerance_share,
)
from solutionbook.methods.shared.iteration.joint_stiffness import ROTATION, Joints
from solutionbook.methods.shared.iteration.member_rotations import displacements_asked_for
from solutionbook.methods.shared.iteration.table_scale import TableScale
from solutionbook.methods.shared.joints import known_moments as hand_methods
from solutionbook.methods.shared.joints.results import tabulate_end_moments
from solutionbook.methods.shared.joints.sway import DrawnSway, sway_step, why_no_sway
from solutionbook.methods.shared.joints.unknowns import skeleton_of
from solutionbook.methods.shared.writing.prose import worded
from solutionbook.methods.shared.writing.repeats import MANY
from solutionbook.problem.model import Name, Problem
from solutionbook.trace import Equation, Expr, Quantity, Sigma, Text, Worksheet, add, expr, letters

PLOTTED_CYCLES = 40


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
    share = tolerance_share(work)
    skeleton = skeleton_of(work.problem)
    sways = Sways(skeleton)
    joints = Joints(work, skeleton, skeleton.pinned if work.problem.options.modified else skeleton.hinged)
    fixed = fixed_end_moments(work, sways)
    starts = release_pinned_ends(work, skeleton, joints.released, fixed)
    moments = restrained.joint_moments(joints, starts)
    drawn = _sway(joints, sways, starts)
    _rotation_factors(joints, drawn)
    storeys = write_storeys(joints, drawn, starts) if drawn else []
    stations = restrained.stations_of(joints, moments, storeys)
    iteration = _cycles(joints, stations, storeys, starts, share)
    latest = iteration.latest if iteration else {}
    _end_moments(joints, starts, storeys, iteration)
    _check_factors(joints, storeys)

    def size_of(one: DrawnSway) -> Expr:
        storey = storeys[one.number - 1]
        return storey.size(latest[storey.reference.name, one.number]) if latest else expr(0)

    sizes = "Each sway follows from the displacement contribution of one of its members."
    displacements_asked_for(work, sways, fixed, drawn, size_of, sizes)
    return iteration.limits() if iteration else {}


def _sway(joints: Joints, sways: Sways, starts: Mapping[End, Quantity]) -> list[DrawnSway]:
    work, modes = joints.work, sways.drifts or sways.modes
    if modes and restrained.sways_by_symmetry(joints, modes, starts):
        return sway_step(work, sways, modes, chords=False)
    if modes:
        work.say("The structure and its loads are symmetrical, so it does not sway.")
    elif work.problem.kind == "frame":
        work.say(why_no_sway(sways))
    return []


def _rotation_factors(joints: Joints, drawn: Sequence[DrawnSway]) -> None:
    work, columns = joints.work, [member for one in drawn for member in columns_of(joints, one)]
    work.step("Stiffnesses and rotation factors")
    sharing = "A joint's rotation factors RF are in proportion to its members' stiffnesses, and add up to −½. "
    work.say(sharing if joints.groups else "No joint has two members that share its moment. ", *joints.sentences(False))
    joints.write(ROTATION, also=columns)


def _cycles(
    joints: Joints, stations: Sequence[Station], storeys: Sequence[Storey], starts: Mapping[End, Quantity], share: float
) -> Iteration | None:
    work = joints.work
    if not any(station.moment.value for station in stations):
        return None
    moments = [moment.value for moment in (*starts.values(), *(station.moment for station in stations))]
    iteration = Iteration(work, stations, TableScale(work.problem, moments, share, exact=not is_coupled(stations)))
    iteration.run()
    work.step("First cycle" if iteration.coupled else "Contributions")
    _explain_cycle(joints, storeys, iteration.coupled)
    iteration.write_first_cycle()
    if iteration.count > 1:
        work.step("Further cycles")
        iteration.write_table()
    elif not iteration.coupled:
        work.say("No contribution enters another's sum, so one cycle is exact.")
    swaying = restrained.sway_keys(storeys)
    work.say(
        "In Kani's scheme the inner box of a joint holds the sum of its fixed-end moments, and the outer box its "
        "rotation factors. At each end of a member the fixed-end moment comes first, with the contributions listed "
        "under it.",
        " The displacement contributions are listed under their factor, which is in square brackets."
        if storeys
        else "",
    )
    work.figure(scheme_of(joints, iteration, starts, swaying), ("Kani's scheme", *iteration.scale.unit()))
    return iteration


def _explain_cycle(joints: Joints, storeys: Sequence[Storey], coupled: bool) -> None:
    work = joints.work
    near, far, sway, factor, held, total, nu, moment, ratio = letters("M′_nf M′_fn M″_nf RF_nf U_n S ν_nf M_r C")
    if joints.groups:
        swaying = ", and the displacement contributions $M″$ of those that sway" if storeys else ""
        work.say(
            *worded("A joint's rotation adds to the moments of its members through the rotation contributions $M′$. "),
            *worded(f"To find those at joint $n$, add to $U$ the ones at its members' far ends $f${swaying}. "),
            *worded("Then multiply this sum $S$ by each rotation factor."),
        )
        terms = held + Sigma(far) + (Sigma(sway) if storeys else 0)
        work.add(Equation(near, factor * total, general=Equation(total, terms), in_letters=True))
    if storeys:
        work.say(
            "For a storey, add to the storey moment the rotation contributions at both ends of its columns. ",
            *worded("Each column's displacement contribution $M″$ is its factor times that sum."),
        )
        terms = moment + Sigma((expr(1) if all(storey.plain for storey in storeys) else ratio) * (near + far))
        work.add(Equation(sway, nu * total, general=Equation(total, terms), in_letters=True))
    if any(len(keys) > 1 for keys in restrained.sway_keys(storeys).values()):
        work.say("A member that turns in another sway too adds ", 2 * letters("m")[0] * ratio * sway / 3, " from it.")
    if coupled:
        work.say("Start with every contribution at zero, and use each new value as soon as it is found.")


def _end_moments(
    joints: Joints, starts: Mapping[End, Quantity], storeys: Sequence[Storey], iteration: Iteration | None
) -> None:
    work, members, swaying = joints.work, joints.skeleton.members, restrained.sway_keys(storeys)
    latest = iteration.latest if iteration else {}

    def contributions(end: End) -> list[tuple[int, Key]]:
        keys = [(2, end), (1, end[::-1]), *((1, key) for key in swaying.get(work.problem.between(*end), ()))]
        return [(weight, key) for weight, key in keys if key in latest]

    work.step("End moments")
    if iteration:
        _state_the_sum(joints, storeys, iteration)
    else:
        work.say("Nothing is out of balance, so these moments are already final.")
    ends = [end for member in members for end in ends_of(member) if end not in joints.released]
    for count, end in enumerate(ends):
        first = iteration.scale.copy(starts[end]) if iteration else starts[end]
        formula = add([first, *(weight * latest[key] for weight, key in contributions(end))])
        rounding = iteration.scale.rounding if iteration and formula.value else None
        with work.silently(len(members) > MANY and count > 3):
            work.line(Name("M", *end), formula, rounding=rounding, in_letters=not iteration)
    if len(members) > MANY:
        tabulate_end_moments(work, members)
    if iteration and iteration.count > 2:
        cycles = iteration.history(min(iteration.count, PLOTTED_CYCLES))
        begun = {end: work.problem.number(starts[end].value) for end in ends}
        history = {e: [begun[e] + sum(w * cycle[key] for w, key in contributions(e)) for cycle in cycles] for e in ends}
        early = f" in the first {PLOTTED_CYCLES} cycles" if iteration.count > PLOTTED_CYCLES else ""
        plot_settling(work, iteration.scale, history, early)


def _state_the_sum(joints: Joints, storeys: Sequence[Storey], iteration: Iteration) -> None:
    work, members = joints.work, joints.skeleton.members
    moment, start, near, far, sway = letters("M_nf FEM_nf M′_nf M′_fn M″_nf")
    swayed = ", and any displacement contribution" if storeys else ""
    idle = " A fixed or released end contributes nothing." if len(joints.joint_of) < 2 * len(members) else ""
    work.say(
        "From the last cycle, add to each fixed-end moment twice the contribution at its own end, "
        f"{'' if storeys else 'and '}the one at the far end{swayed}.{idle}",
        " The joints then balance, but for what the iteration leaves over." if iteration.coupled else "",
    )
    work.add(Equation(moment, start + 2 * near + far + (sway if storeys else 0), in_letters=True))


def _check_factors(joints: Joints, storeys: Sequence[Storey]) -> None:
    if joints.groups or storeys:
        turning = "The rotation factors at each joint add up to −½. " if joints.groups else ""
        corrected = ", each times $mC$," if any(not storey.plain for storey in storeys) else ""
        swaying = worded(f"The displacement factors of each storey{corrected} add up to −3/2." if storeys else "")
        passed = joints.add_up(ROTATION) and all(storey.adds_up() for storey in storeys)
        joints.work.check("factors", passed, Text((turning, *swaying)), fault="they do not add up to −1/2 and −3/2")


METHOD = Method(
    title="Kani's method",
    objection=objection,
    solve=solve,
    close=close_iteration,
    verifier="elastic",
    limits=(most_sways(30),),
    objects_late=has_letters,
    choices=Choices(scale=True, limit="slope-deflection"),
)
