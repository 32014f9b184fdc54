"""Where Kani's −½ and −3/2 come from."""

from fractions import Fraction

from solutionbook.methods.shared.writing.prose import worded
from solutionbook.trace import Equation, Sigma, Worksheet, expr, letters


def derive_rotation_factors(work: Worksheet) -> None:
    held, near, far, sway, rigidity, span, turn = letters("U_n M′_nf M′_fn M″_nf EI L θ_n")
    words = (
        "To see why, call {} the rotation contribution $M′_nf$. A joint's turn gives twice that to its own end of the "
        "member, and once that to the far end. The end moments at the joint add up to zero, so with $U_n$ for its "
        "fixed-end moments and $M″$ for those of any sway:"
    )
    work.say(*worded(words, 2 * rigidity * turn / span))
    balance = Equation(held + 2 * Sigma(near) + Sigma(far) + Sigma(sway), expr(0))
    shared = Fraction(-1, 2) * (held + Sigma(far) + Sigma(sway))
    work.add(Equation(Sigma(near), shared, general=balance, in_letters=True))
    work.say("All the ends at a joint turn alike, so they share this total by their stiffnesses.")


def derive_displacement_factors(work: Worksheet) -> None:
    """For a storey whose columns are alike in length and fixed at both ends."""
    shear, height, near, far, sway = letters("Q h M′_nf M′_fn M″_nf")
    words = (
        "To see where these come from, take a storey whose columns are of one length. A column's two end moments hold "
        "three times each rotation contribution and twice its displacement contribution $M″$. Over all the columns "
        "they must balance the moment of the storey shear:"
    )
    work.say(*worded(words))
    moment = -work.problem.sense * (shear * height)
    balance = Equation(moment + 3 * Sigma(near + far) + 2 * Sigma(sway), expr(0))
    shared = Fraction(-3, 2) * (-work.problem.sense * (shear * height / 3) + Sigma(near + far))
    work.add(Equation(Sigma(sway), shared, general=balance, in_letters=True))
    work.say("All the columns sway alike, so they share this total by their stiffnesses.")
