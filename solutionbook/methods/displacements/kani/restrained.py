"""The structure with every joint held: the moments that the iteration starts from, and its stations."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from solutionbook.mechanics.skeleton import End, ends_of
from solutionbook.mechanics.sway import Sway
from solutionbook.methods.displacements.kani.stations import Contribution, Key, Station
from solutionbook.methods.displacements.kani.storeys import Storey
from solutionbook.methods.shared.iteration.joint_stiffness import Joints, place_of
from solutionbook.methods.shared.joints.known_moments import applied_couple
from solutionbook.methods.shared.writing.prose import with_unit, worded
from solutionbook.problem.dimension import MOMENT
from solutionbook.problem.model import Member, end_name
from solutionbook.trace import Expr, Inline, Letter, Quantity, Table, add, expr

WRITTEN_OUT = 8  # joints
ACROSS = 6  # joints in a row of their table


def joint_moments(joints: Joints, starts: Mapping[End, Quantity]) -> dict[str, Quantity]:
    work, skeleton, found = joints.work, joints.skeleton, dict[str, Quantity]()
    if joints.groups:
        less = ", less the couple applied to it" if any(map(skeleton.couple, joints.groups)) else ""
        work.say(*worded(f"The moment $U$ that holds a joint against turning is the sum of the moments at it{less}."))
    for joint, ends in joints.groups.items():
        terms = [*(starts[end] for end in (*ends, *skeleton.overhangs_at(joint))), -applied_couple(skeleton, joint)]
        formula, meaning = add(term for term in terms if term.value), f"the sum of the fixed-end moments at {joint}"
        with work.silently(len(joints.groups) > WRITTEN_OUT and len(found) > 1):
            found[joint] = work.line(f"U_{joint}", formula, MOMENT, meaning, symbol=Letter("U", joint))
    if len(found) > WRITTEN_OUT:
        cells: list[Inline] = [item for pair in found.items() for item in pair]
        rows = [cells[i : i + 2 * ACROSS] for i in range(0, len(cells), 2 * ACROSS)]
        caption = with_unit(work.problem, "The sums at all the joints", MOMENT)
        work.add(Table([["joint", Letter("U")] * ACROSS], rows, caption, stub=0))
    return found


def sways_by_symmetry(joints: Joints, modes: Sequence[Sway], starts: Mapping[End, Quantity]) -> bool:
    """False if the frame and its moments are their own mirror image, and no load drives a sway."""
    problem, skeleton = joints.problem, joints.skeleton
    places = {(problem.nodes[node].x, problem.nodes[node].y): node for node in skeleton.nodes}
    width = min((x for x, _ in places), key=problem.number) + max((x for x, _ in places), key=problem.number)
    image = {node: places.get((width - x, y), "") for (x, y), node in places.items()}

    def mirrored(end: End) -> bool:
        twin = image[end[0]], image[end[1]]
        if twin not in skeleton.ends or any(
            (end in each) != (twin in each) for each in (joints.released, joints.joint_of)
        ):
            return False
        member, other = problem.between(*end), problem.between(*twin)
        turned_alike = all(mode.chords.get(member.name) == mode.chords.get(other.name) for mode in modes)
        return member.EI == other.EI and starts[end].value == -starts[twin].value and turned_alike

    def carried(node: str) -> Expr:
        return add(starts[end] for end in skeleton.overhangs_at(node)) - applied_couple(skeleton, node)

    if any(mode.work(problem.loads) for mode in modes) or not all(map(mirrored, skeleton.ends)):
        return True
    return any(carried(joint).value != -carried(image[joint]).value for joint in joints.groups)


def sway_keys(storeys: Sequence[Storey]) -> dict[Member, list[Key]]:
    found: dict[Member, list[Key]] = {}
    for storey in storeys:
        for column in storey.columns:
            found.setdefault(column, []).append((column.name, storey.number))
    return found


def stations_of(joints: Joints, moments: Mapping[str, Quantity], storeys: Sequence[Storey]) -> list[Station]:
    swaying, found = sway_keys(storeys), []
    for joint, ends in joints.groups.items():
        station = Station(f"joint {joint}", joint, "ROT", moments[joint])
        for end in ends:
            far: list[Key] = [end[::-1]] if end[::-1] in joints.joint_of else []
            station.inputs.extend((expr(1), key) for key in (*far, *swaying.get(joints.problem.between(*end), ())))
            name, meaning = end_name(*end), f"the rotation contribution {place_of(end)}"
            station.outputs[end] = Contribution(joints.factors[end], name, Letter("M′", name), meaning)
        found.append(station)
    return found + [_storey_station(joints, storey, swaying) for storey in storeys]


def _storey_station(joints: Joints, storey: Storey, swaying: Mapping[Member, list[Key]]) -> Station:
    station = Station(storey.title, f"s{storey.number}", "SWAY", storey.moment)
    for column, ratio in storey.ratios.items():
        own, shared = (column.name, storey.number), len(swaying[column]) > 1
        station.inputs.extend((ratio, end) for end in ends_of(column) if end in joints.joint_of)
        weight = Fraction(2, 3) * storey.share(column) * ratio
        station.inputs.extend((weight, key) for key in swaying[column] if key != own)
        label = f"s{storey.number}_{column.name}" if shared else column.name
        symbol = Letter("M″", f"{column.name},{storey.number}" if shared else column.name)
        meaning = f"the displacement contribution of {column.name}" + (f" from {storey.title}" if shared else "")
        station.outputs[own] = Contribution(storey.factors[column], label, symbol, meaning)
    return station
