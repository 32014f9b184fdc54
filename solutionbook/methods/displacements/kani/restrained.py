"""The structure with every joint held: the moments that the iteration starts from, and whether it will sway."""

from collections.abc import Mapping, Sequence

from solutionbook.algebra import Value, total
from solutionbook.mechanics.skeleton import End
from solutionbook.mechanics.sway import Sway
from solutionbook.methods.shared.iteration.joint_stiffness import Joints
from solutionbook.methods.shared.joints.known_moments import applied_couple
from solutionbook.methods.shared.writing.prose import with_unit, worded
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.dimension import MOMENT
from solutionbook.trace import Inline, Letter, Quantity, Table, add

WRITTEN_OUT = 8  # joints
ACROSS = 6  # joints in a row of their table


def joint_moments(joints: Joints, starts: Mapping[End, Quantity]) -> dict[str, Quantity]:
    """The sum of the fixed-end moments at each joint."""
    work, skeleton = joints.work, joints.skeleton
    if joints.groups:
        less = ", less the couple applied to it" if any(map(skeleton.couple, joints.groups)) else ""
        work.say(*worded(f"The moment $U$ that holds a joint against turning is the sum of the moments at it{less}."))
    repeats = Repeats(work, len(joints.groups), most=WRITTEN_OUT)
    found = {}
    for index, joint in enumerate(joints.groups):
        terms = [*(starts[end] for end in joints.ends_at(joint)), -applied_couple(skeleton, joint)]
        formula = add(term for term in terms if term.value)
        meaning = f"the sum of the fixed-end moments at {joint}"
        with repeats.working(index):
            found[joint] = work.line(f"U_{joint}", formula, MOMENT, meaning, symbol=Letter("U", joint))
    if repeats.tabulated:
        cells: list[Inline] = [item for pair in found.items() for item in pair]
        rows = [cells[i : i + 2 * ACROSS] for i in range(0, len(cells), 2 * ACROSS)]
        caption = with_unit(work.problem, "The sums at all the joints", MOMENT)
        work.add(Table([["joint", Letter("U")] * ACROSS], rows, caption, stub=0))
    return found


def is_symmetric(joints: Joints, modes: Sequence[Sway], starts: Mapping[End, Quantity]) -> bool:
    """Whether the frame and its moments are their own mirror image, and no load drives a sway."""
    problem, skeleton = joints.problem, joints.skeleton
    if skeleton.across:  # it is half of a structure, and only one side has a span that crosses the axis
        return False
    image = _mirror_images(joints)

    def is_mirrored(end: End) -> bool:
        twin = image[end[0]], image[end[1]]
        if twin not in skeleton.ends:
            return False
        held_alike = all((end in ends) == (twin in ends) for ends in (joints.released, joints.joint_of))
        member, other = problem.between(*end), problem.between(*twin)
        turned_alike = all(mode.chords.get(member.name) == mode.chords.get(other.name) for mode in modes)
        return held_alike and turned_alike and member.EI == other.EI and starts[end].value == -starts[twin].value

    def outside_moment(node: str) -> Value:
        return total(starts[end].value for end in skeleton.overhangs_at(node)) - skeleton.couple(node)

    if any(mode.work(problem.loads) for mode in modes) or not all(map(is_mirrored, skeleton.ends)):
        return False
    return all(outside_moment(joint) == -outside_moment(image[joint]) for joint in joints.groups)


def _mirror_images(joints: Joints) -> dict[str, str]:
    """About the vertical through the frame's middle. A node without an image has the empty name."""
    problem = joints.problem
    places = {(problem.nodes[node].x, problem.nodes[node].y): node for node in joints.skeleton.nodes}
    xs = [x for x, _ in places]
    twice_the_middle = min(xs, key=problem.number) + max(xs, key=problem.number)
    return {node: places.get((twice_the_middle - x, y), "") for (x, y), node in places.items()}
