"""Results that symmetry gives: each is its mirror image, or the opposite of it, as `Worksheet.images` says."""

from collections.abc import Sequence
from dataclasses import replace

from solutionbook.methods.shared.writing.matrix_algebra import packed
from solutionbook.methods.shared.writing.prose import listed_parts, with_unit
from solutionbook.problem.model import Member
from solutionbook.problem.quantities import Name
from solutionbook.trace import Equation, Inline, Quantity, Stated, Worksheet

IN_A_SENTENCE = 6
IN_A_ROW = 3
MOST_LISTED = 24  # past this many, the closing table of forces says it better


def follows_by_symmetry(work: Worksheet, name: Name) -> bool:
    """Whether its image is known, or it is the opposite of itself and so zero."""
    if name not in work.images:
        return False
    image, sign = work.images[name]
    return sign < 0 if image == name else _known(work, image) is not None


def mirrored_members(work: Worksheet) -> list[Member]:
    """The bending members that lie wholly on the right of an axis of symmetry."""
    problem, found = work.problem, []
    for member in problem.members.values():
        images = [work.images.get(Name("V", node, member.far(node))) for node in member.nodes]
        opposite = [problem.nodes[image[0].ends[0]] for image in images if image]
        offsets = [
            problem.number(problem.nodes[node].x - point.x) for node, point in zip(member.nodes, opposite, strict=False)
        ]
        if offsets and min(offsets) >= 0 and max(offsets) > 0:
            found.append(member)
    return found


def define_by_symmetry(work: Worksheet, name: Name) -> Quantity:
    image, sign = work.images[name]
    twin = _known(work, image)
    if twin is None:
        return work.define(name, 0)
    return work.define(name, sign * twin)


def state_images(work: Worksheet, images: Sequence[Quantity], opening: str = "By symmetry, ") -> None:
    """`M_CB = −M_BC = −36 kN·m` for each: in a sentence, or in a table for each unit."""
    if len(images) > MOST_LISTED:
        work.state(f"{opening}each of the others has the size of its mirror image.")
    elif len(images) > IN_A_SENTENCE:
        for dimension in dict.fromkeys(image.dimension for image in images):
            cells = [statement_of(image) for image in images if image.dimension == dimension]
            caption = with_unit(work.problem, "By symmetry", dimension)
            work.add(replace(packed(cells, IN_A_ROW, caption), formulas=True))
    elif images:
        work.state(opening, *listed_parts([statement_of(image) for image in images]), ".")


def statement_of(result: Quantity) -> Inline:
    """A result that is a simple multiple of another."""
    if not result.value or not result.symbol or not result.formula:
        return Stated(result)
    return Equation(result.symbol, result.formula, in_letters=True), " = ", result


def _known(work: Worksheet, name: Name) -> Quantity | None:
    """A bar's force may have been found under its other name."""
    if str(name) not in work.values and name.far and work.problem.between(*name.ends).bar:
        name = Name(name.head, name.far, name.node)
    return work.values.get(str(name))
