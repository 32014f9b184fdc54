"""The mistakes that students often make in a method. It declares each with `work.claim`, and marking looks for them.

    work.claim(UsualSlip("You seem to have taken the whole span for half of it.", {thrust: w * span**2 / (2 * rise)}))
    work.claim(left_out("You seem to have left out the weight of the cable.", tension, weight))

Nothing is printed. A slip is named only to a student whose number it reproduces, in its own line or in a later one.
"""

from collections.abc import Mapping

from solutionbook.records import record
from solutionbook.trace.claims import Claim
from solutionbook.trace.tree import Expr, Quantity, add, expr


@record(eq=False)
class UsualSlip(Claim):
    hint: str  # whole sentences, which give no value away; marking adds the number of the step
    formulas: Mapping[Quantity, Expr]  # what each result is worked by instead, in terms of earlier quantities


def left_out(hint: str, result: Quantity, *omitted: Expr) -> UsualSlip:
    """The result's sum without the terms that are, or that hold, one of the omitted quantities or trees."""
    terms = (result.formula or expr(0)).summands
    return UsualSlip(hint, {result: add(term for term in terms if not _holds(term, omitted))})


def _holds(tree: Expr, parts: tuple[Expr, ...]) -> bool:
    return any(tree is part for part in parts) or any(_holds(child, parts) for child in tree.children)
