"""Where the three-moment equation comes from, for `detail: full`."""

from solutionbook.methods.forces.three_moment.beam import Beam
from solutionbook.methods.shared.writing.prose import worded
from solutionbook.trace import Equation, Expr, Letter, Worksheet, expr, letters


def derive_the_theorem(work: Worksheet, beam: Beam) -> None:
    M, EI = letters("M EI")
    work.say(
        *worded(
            "The equation comes from the slopes at a support whose moment is $M$. A span's moment diagram is its free "
            "diagram, plus a triangle for each support moment. By the second moment-area theorem, the span's end turns "
            "by the moment of its {} diagram about the far end, divided by $L$.",
            M / EI,
        )
    )
    work.say(
        *worded(
            "The triangle for $M$ has area {}, with its centroid {} from the far end. The triangle for the far moment "
            "has its centroid {} from there. The free diagram's part is the load term $Q$, over {}. So the spans to "
            "the left and right turn by:",
            M * Letter("L") / 2, 2 * Letter("L") / 3, Letter("L") / 3, 6 * EI,
        )
    )  # fmt: skip
    turns = [Letter("θ", side) for side in "lr"]
    work.add(
        *(Equation(turn, _end_rotation(beam, side), in_letters=True) for turn, side in zip(turns, "lr", strict=True))
    )
    words = "Each is positive as a sagging span turns. The beam has no kink at the support, so {}. Multiply by {}."
    work.say(*worded(words, Equation(turns[0] + turns[1], expr(0)), 6 * EI))


def _end_rotation(beam: Beam, side: str) -> Expr:
    M, EI, L = Letter("M"), Letter("EI"), Letter("L", side)
    rigidity = EI if beam.uniform else Letter("n", side) * EI
    return M * L / (3 * rigidity) + Letter("M", side) * L / (6 * rigidity) + Letter("Q", side) / (6 * EI)
