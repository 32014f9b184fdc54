"""What Kani's scheme shows: each joint on a grid, with the numbers that stand along its members."""

from collections.abc import Mapping, Sequence

from solutionbook.mechanics.skeleton import End
from solutionbook.methods.displacements.kani.cycle_tables import GAP
from solutionbook.methods.displacements.kani.cycles import Iteration
from solutionbook.methods.displacements.kani.storeys import Storey
from solutionbook.methods.displacements.kani.sums import ContributionKind, Key, sway_keys
from solutionbook.methods.shared.iteration.joint_stiffness import Joints
from solutionbook.problem.model import Detail, Problem
from solutionbook.trace import Inline, Quantity
from solutionbook.trace.drawings.scheme import Arm, Scheme, SchemeJoint, Side

LONGEST_LIST = 6


def draw_scheme(
    joints: Joints, iteration: Iteration, starts: Mapping[End, Quantity], storeys: Sequence[Storey]
) -> None:
    words = (
        "In Kani's scheme the inner box of a joint holds the sum of its fixed-end moments, and the outer box its "
        "rotation factors. At each end of a member the fixed-end moment comes first, with the contributions listed "
        "under it."
    )
    if storeys:
        words += " The displacement contributions are listed under their factor, which is in square brackets."
    joints.work.say(words)
    joints.work.figure(_scheme(joints, iteration, starts, storeys), ("Kani's scheme", *iteration.scale.unit()))


def _scheme(joints: Joints, iteration: Iteration, starts: Mapping[End, Quantity], storeys: Sequence[Storey]) -> Scheme:
    problem, skeleton, scale = joints.problem, joints.skeleton, iteration.scale
    points = {node: _point(problem, node) for node in skeleton.nodes}
    xs = sorted({x for x, _ in points.values()})
    ys = sorted({y for _, y in points.values()})
    sums = {each.label: scale.cell(each.moment) for each in iteration.sums if each.kind is ContributionKind.ROTATION}
    swaying = sway_keys(storeys)
    found = []
    for node, (x, y) in points.items():
        ends = [end for end in joints.ends if end[0] == node]
        arms = {}
        for end in sorted(ends, key=lambda end: end[1] not in skeleton.roots):  # a member hides an overhang beside it
            start, side = scale.cell(scale.copy(starts[end])), _side(problem, end)
            if end[1] in skeleton.roots:
                arms[side] = Arm("", start)
            elif side in ("right", "down"):  # a member's displacement contributions are listed once
                arms[side] = _arm(iteration, end, start, swaying.get(problem.between(*end), ()))
            else:
                arms[side] = _arm(iteration, end, start, ())
        found.append(SchemeJoint(node, xs.index(x), ys.index(y), arms, sums.get(node), node in skeleton.clamps))
    return Scheme(problem, found)


def _arm(iteration: Iteration, end: End, start: Inline, sways: Sequence[Key]) -> Arm:
    swayed: list[Inline] = []
    for key in sways:
        swayed += [("[", iteration.factors[key], "]"), *_listed(iteration, key)]
    if end not in iteration.factors:
        return Arm(end[1], start, (), (), swayed)
    return Arm(end[1], start, iteration.factors[end], _listed(iteration, end), swayed)


def _listed(iteration: Iteration, key: Key) -> list[Inline]:
    """One contribution, cycle by cycle. Where the table has them all, a long list keeps its first few and its last."""
    cycles = iteration.cycles
    if len(cycles) > LONGEST_LIST and not iteration.large and iteration.work.detail < Detail.FULL:
        cycles = [*cycles[: LONGEST_LIST - 2], None, cycles[-1]]
    return [iteration.scale.cell(cycle.contributions[key]) if cycle else GAP for cycle in cycles]


def _point(problem: Problem, node: str) -> tuple[float, float]:
    x, y, _ = problem.nodes[node].numbers(problem.sample)
    return round(x, 9), round(y, 9)


def _side(problem: Problem, end: End) -> Side:
    """Which way the member leaves its near joint."""
    dx, dy, _ = (problem.nodes[end[1]] - problem.nodes[end[0]]).numbers(problem.sample)
    if abs(dx) >= abs(dy):
        return "right" if dx > 0 else "left"
    return "up" if dy > 0 else "down"
