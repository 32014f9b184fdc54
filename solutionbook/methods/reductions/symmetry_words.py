"""What the page says of a structure's symmetry."""

from collections.abc import Sequence

from solutionbook.mechanics.symmetry import Mirror
from solutionbook.methods.reductions.half_structure import HalfStructure
from solutionbook.methods.shared.statics.images import IN_A_SENTENCE, state_images
from solutionbook.methods.shared.writing.prose import abridged, agreeing, counted, kind_of, listed, worded
from solutionbook.problem.model import Detail
from solutionbook.trace import Equation, Letter, Quantity, Worksheet, letters


def title(mirror: Mirror) -> str:
    return "Symmetry" if mirror.sign > 0 else "Antisymmetry"


def symmetry(mirror: Mirror, spreads: bool = False) -> str:
    """`spreads`: the joints of a frame can move apart, as a gable's eaves do."""
    kind, axis = kind_of(mirror.problem), _axis(mirror)
    if mirror.sign > 0:
        sentences = [f"The {kind} and its loading are symmetric about the axis {axis}."]
        if mirror.problem.kind == "frame" and spreads:
            sentences.append("So it does not sway to either side.")
        elif mirror.problem.kind == "frame" and not mirror.lone_pin:
            sentences.append("So it does not sway.")
    else:
        sentences = [f"The {kind} is symmetric about the axis {axis}."]
        if mirror.shared:
            sentences.append(
                "A floor does not stretch, so a sideways load on it can be shared equally between its two sides."
            )
        loading = "Shared so, the loading" if mirror.shared else "Its loading"
        sentences.append(f"{loading} is antisymmetric: the mirror image of each load is reversed.")
    if pin := mirror.lone_pin:
        sentences.append(
            f"The support at {pin.node} has no horizontal reaction, so it mirrors the one at {mirror.image[pin.node]}."
        )
    return " ".join(sentences)


def _axis(mirror: Mirror) -> str:
    """`through the middle of BC`."""
    if columns := [member.label for member in mirror.on_axis]:
        return f"along {abridged(columns, 3)}"
    if joints := [node for node in mirror.problem.nodes if not mirror.side(node)]:
        return f"through {abridged(joints, 3)}"
    return f"through the middle of {abridged((member.label for member in mirror.crossing), 3)}"


def mirrored_forces(mirror: Mirror) -> str:
    if mirror.problem.kind == "truss":
        relation = "the same force as" if mirror.sign > 0 else "the opposite force to"
        return f"Each bar carries {relation} its mirror image, so only half of the joints need be worked."
    relation = "equals" if mirror.sign > 0 else "is the opposite of"
    return f"Each bending moment {relation} its mirror image, so only those of one half are unknown."


def fewer_redundants(mirror: Mirror, whole: int, half: int) -> str:
    paired = "equal" if mirror.sign > 0 else "equal and opposite"
    before, after = counted(whole, "redundant"), counted(half, "redundant")
    return f"The whole has {before}. Mirror images are {paired}, so the left half is enough, with {after}."


def half_structure(half: HalfStructure) -> str:
    """What holds the half on the axis, and what it shares with the other half."""
    sentences = [
        _where_cut(half),
        _how_held(half),
        _on_the_axis(half),
    ]
    return " ".join(filter(None, sentences))


def _where_cut(half: HalfStructure) -> str:
    members: dict[str, list[str]] = {}
    for (near, node), far in half.cuts.items():
        members.setdefault(node, []).append(half.whole.between(near, far).label)
    places = [f"{listed(names)} at {node}" for node, names in members.items()]
    return f"The axis cuts {abridged(places, 4)}." if places else ""


def _how_held(half: HalfStructure) -> str:
    bends = any(not member.bar for member in half.problem.members.values())
    if half.mirror.sign < 0:
        if bends and not half.mirror.on_axis:
            return "On the axis there is no bending moment and no vertical movement, as at a roller."
        return "A point on the axis does not move up or down."
    if not bends:
        return "A joint on the axis does not move sideways."
    if not any(restraint.couple and restraint.node in half.on_axis for restraint in half.problem.restraints):
        return "The hinge on the axis does not move sideways."
    if half.problem.kind == "beam":
        return "On the axis the beam stays level."
    return "A point on the axis neither turns nor moves sideways."


def _on_the_axis(half: HalfStructure) -> str:
    mirror, sentences = half.mirror, []
    kept = [member for member in mirror.on_axis if member.name in half.problem.members]
    cut = [half.whole.between(near, far) for (near, _), far in half.cuts.items()]
    idle = [member for member in (*mirror.on_axis, *mirror.crossing) if member not in (*kept, *half.left_out, *cut)]
    for members, one, several in (
        (half.left_out, "does not bend, and acts as a support.", "do not bend, and act as supports."),
        (
            kept,
            "is shared, so the half has half of its stiffness.",
            "are shared, so the half has half their stiffness.",
        ),
        (idle, "carries no force.", "carry no force."),
    ):
        if members:
            sentences.append(f"{abridged(member.label for member in members)} {agreeing(members, one, several)}")
    shared = {*half.on_axis, *(member.name for member in kept)}
    if any(load.holder in shared for load in half.problem.forces):
        sentences.append("Each half takes half of a load on the axis.")
    return " ".join(sentences)


def state_whole_spans(work: Worksheet, mirror: Mirror) -> None:
    """Why a span across the axis takes 2EI/L or 6EI/L."""
    names = [member.label for member in mirror.crossing]
    near, far = sorted(mirror.crossing[0].nodes, key=mirror.side)
    rigidity, span = letters("EI L")
    turns = Equation(Letter("θ", far), -mirror.sign * Letter("θ", near))
    stiffness = (4 - 2 * mirror.sign) * rigidity / span
    work.state(
        *worded(
            "{} whole length $L$, and {} fixed-end moments. As {}, turning {} takes {} in place of {}, and nothing is "
            "carried over the axis.",
            f"In the working {abridged(names)} {agreeing(names, 'keeps its', 'keep their')}",
            agreeing(names, "its", "their"),
            turns,
            f"end {near}",
            stiffness,
            4 * rigidity / span,
        )
    )
    with work.from_detail(Detail.FULL):
        work.say("The end's own rotation takes the first term, and that of the far end takes the second:")
        work.add(Equation(4 * rigidity / span - mirror.sign * (2 * rigidity / span), stiffness, in_letters=True))


def state_other_half(work: Worksheet, half: HalfStructure, results: Sequence[Quantity]) -> None:
    """The results that follow from the half's."""
    mirror = half.mirror
    rule = "The right half is the mirror image of the left. "
    if mirror.sign < 0:
        rule = "The right half is the mirror image of the left, with every force reversed. "
    if any(member.name in half.problem.members for member in mirror.on_axis):
        rule += "What lies on the axis takes its share from both halves. "
    if len(results) > IN_A_SENTENCE or not results:
        work.state(rule)
        state_images(work, results)
    else:
        state_images(work, results, f"{rule}So ")
