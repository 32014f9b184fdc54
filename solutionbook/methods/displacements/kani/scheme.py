"""What Kani's scheme shows: each joint on a grid, with the numbers that stand along its members."""

from collections.abc import Mapping, Sequence

from solutionbook.mechanics.skeleton import End
from solutionbook.methods.displacements.kani.cycles import Iteration
from solutionbook.methods.displacements.kani.stations import Key
from solutionbook.methods.shared.iteration.joint_stiffness import Joints
from solutionbook.problem.model import Member
from solutionbook.trace import Inline, Quantity
from solutionbook.trace.drawings.scheme import Arm, Scheme, SchemeJoint, Side


def scheme_of(
    joints: Joints, iteration: Iteration, starts: Mapping[End, Quantity], swaying: Mapping[Member, Sequence[Key]]
) -> Scheme:
    problem, skeleton, scale = joints.problem, joints.skeleton, iteration.scale
    points = {node: problem.nodes[node].numbers(problem.sample)[:2] for node in problem.nodes}
    lines = [sorted({round(points[node][axis], 9) for node in skeleton.nodes}) for axis in (0, 1)]
    sums = {station.label: scale.cell(station.moment) for station in iteration.stations if station.head == "ROT"}
    factors = {key: one.factor for station in iteration.stations for key, one in station.outputs.items()}

    def side_of(end: End) -> Side:
        dx, dy = (points[end[1]][axis] - points[end[0]][axis] for axis in (0, 1))
        return ("right" if dx > 0 else "left") if abs(dx) >= abs(dy) else "up" if dy > 0 else "down"

    def arm(end: End) -> Arm:
        start = scale.cell(scale.copy(starts[end]))
        if end[1] in skeleton.roots:
            return Arm("", start)
        sways: list[Inline] = []
        for key in swaying.get(problem.between(*end), ()) if side_of(end) in ("right", "down") else ():
            sways += [("[", factors[key], "]"), *iteration.listed(key)]
        turning = end in factors
        return Arm(end[1], start, factors[end] if turning else (), iteration.listed(end) if turning else (), sways)

    found = []
    for node in skeleton.nodes:
        ends = sorted((end for end in joints.ends if end[0] == node), key=lambda end: end[1] not in skeleton.roots)
        column, row = (lines[axis].index(round(points[node][axis], 9)) for axis in (0, 1))
        arms = {side_of(end): arm(end) for end in ends}
        found.append(SchemeJoint(node, column, row, arms, sums.get(node), node in skeleton.clamps))
    return Scheme(problem, found)
