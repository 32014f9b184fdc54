"""Results that symmetry gives: each is its mirror image, or the opposite of it, as `Worksheet.images` says."""

from collections.abc import Sequence

from solutionbook.methods.shared.writing.prose import listed_parts
from solutionbook.problem.quantities import Name
from solutionbook.trace import Equation, Inline, Quantity, Stated, Table, Worksheet

IN_A_SENTENCE = 2
IN_A_ROW = 2
MOST_LISTED = 24  # past this many, the closing table of forces says it better


def follows_by_symmetry(work: Worksheet, name: Name) -> bool:
    """Whether its image is known, or it is the opposite of itself and so zero."""
    if name not in work.images:
        return False
    image, sign = work.images[name]
    return sign < 0 if image == name else _known(work, image) is not None


def define_by_symmetry(work: Worksheet, name: Name) -> Quantity:
    image, sign = work.images[name]
    twin = _known(work, image)
    if twin is None:
        return work.define(name, 0)
    return work.define(name, sign * twin, rounding=twin.rounding)


def state_images(work: Worksheet, images: Sequence[Quantity], opening: str = "By symmetry") -> None:
    """`M_CB = −M_BC = −36 kN·m` for each, in a sentence or a table."""
    statements = [statement_of(image) for image in images]
    if len(statements) > MOST_LISTED:
        work.state(f"{opening}, each of the others has the size of its mirror image.")
    elif len(statements) > IN_A_SENTENCE:
        statements += [""] * (-len(statements) % IN_A_ROW)
        rows = [statements[i : i + IN_A_ROW] for i in range(0, len(statements), IN_A_ROW)]
        work.add(Table([], rows, opening, stub=0, formulas=True))
    elif statements:
        work.state(f"{opening}, ", *listed_parts(statements), ".")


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
