"""The final moments of Kani's method: fixed-end + 2 × near + far + displacement contribution."""

from collections.abc import Mapping, Sequence

from solutionbook.mechanics.skeleton import End
from solutionbook.methods.displacements.kani.cycles import Iteration
from solutionbook.methods.displacements.kani.storeys import Storey
from solutionbook.methods.displacements.kani.sums import Key, sway_keys
from solutionbook.methods.shared.iteration.convergence import is_cut_short, plot_settling
from solutionbook.methods.shared.iteration.joint_stiffness import Joints
from solutionbook.methods.shared.joints.results import tabulate_end_moments
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.quantities import Name
from solutionbook.trace import Equation, Quantity, add, letters

PLOTTED_CYCLES = 40
SHOWN = 4  # end moments that are written out where the rest are tabulated

Terms = list[tuple[int, Key]]  # the contributions to one end moment, each with its multiple


def write_end_moments(
    joints: Joints, starts: Mapping[End, Quantity], storeys: Sequence[Storey], iteration: Iteration | None
) -> None:
    """Without an iteration, nothing was out of balance."""
    work, members = joints.work, joints.skeleton.members
    ends = [end for end in joints.skeleton.ends if end not in joints.released]
    terms = _terms(joints, ends, storeys)
    work.step("End moments")
    if iteration:
        _state_the_sum(joints, storeys, iteration)
    else:
        work.state("Nothing is out of balance, so these moments are already final.")
    repeats = Repeats(work, len(members), shown=SHOWN)
    for index, end in enumerate(ends):
        with repeats.working(index):
            if iteration:
                _end_moment(iteration, end, starts[end], terms[end])
            else:
                work.line(Name("M", *end), starts[end])
    if repeats.tabulated:
        tabulate_end_moments(work, members)
    if iteration and iteration.count > 2:
        _plot(iteration, starts, terms)


def _terms(joints: Joints, ends: Sequence[End], storeys: Sequence[Storey]) -> dict[End, Terms]:
    swaying = sway_keys(storeys)
    found = {}
    for end in ends:
        turning: Terms = [(multiple, key) for multiple, key in ((2, end), (1, end[::-1])) if key in joints.joint_of]
        found[end] = turning + [(1, key) for key in swaying.get(joints.problem.between(*end), ())]
    return found


def _end_moment(iteration: Iteration, end: End, start: Quantity, terms: Terms) -> Quantity:
    contributions = [multiple * iteration.latest[key] for multiple, key in terms]
    if iteration.in_fractions:
        return iteration.work.line(Name("M", *end), add([start, *contributions]), in_letters=False)
    formula = add([iteration.scale.copy(start), *contributions])
    rounding = iteration.scale.rounding if formula.value else None
    return iteration.work.line(Name("M", *end), formula, rounding=rounding, in_letters=False)


def _state_the_sum(joints: Joints, storeys: Sequence[Storey], iteration: Iteration) -> None:
    moment, start, near, far, sway = letters("M_nf FEM_nf M′_nf M′_fn M″_nf")
    formula = start + 2 * near + far
    words = "Take the last contributions. Add to each fixed-end moment twice the contribution at its own end, "
    if storeys:
        formula += sway
        words += "the one at the far end, and any displacement contribution."
    else:
        words += "and the one at the far end."
    if len(joints.joint_of) < len(joints.skeleton.ends):
        words += " A fixed or released end contributes nothing."
    if iteration.coupled and is_cut_short(joints.problem):
        words += " The joints then balance, but for what the iteration leaves over."
    joints.work.say(words)
    joints.work.add(Equation(moment, formula, in_letters=True))


def _plot(iteration: Iteration, starts: Mapping[End, Quantity], terms: Mapping[End, Terms]) -> None:
    cycles = iteration.history(min(iteration.count, PLOTTED_CYCLES))
    history = {}
    for end, contributions in terms.items():
        start = iteration.work.problem.number(starts[end].value)
        history[end] = [start + sum(multiple * cycle[key] for multiple, key in contributions) for cycle in cycles]
    early = f" in the first {PLOTTED_CYCLES} cycles" if iteration.count > PLOTTED_CYCLES else ""
    plot_settling(iteration.work, iteration.scale, history, early)
