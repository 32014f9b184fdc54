"""Where the stiffnesses of a member come from. Only a solution in full says."""

from solutionbook.methods.shared.writing.prose import worded
from solutionbook.problem.model import Detail
from solutionbook.trace import Equation, Worksheet, expr, letters


def derive_member_stiffness(work: Worksheet, pinned: bool, swaying: bool) -> None:
    """4EI/L and the carry-over factor; 3EI/L for a `pinned` far end; 6EI/L² and 12EI/L³ for a `swaying` member."""
    if work.detail < Detail.FULL:
        return
    near, far, turn, far_turn, rigidity, span, sway, shear, moment = letters("M_nf M_fn θ_n θ_f EI L Δ V M")
    work.heading("Where the stiffness of a member comes from")
    words = (
        "Put end moments $M_nf$ and $M_fn$ on a simple span, at its near end $n$ and its far end $f$. Each gives a "
        "triangle of {}, whose area is {}. By the conjugate beam, two thirds of that area is the rotation "
        "of the moment's own end, and one third is that of the other end, the opposite way."
    )
    work.say(*worded(words, moment / rigidity, moment * span / (2 * rigidity)))
    for own, one, other in ((turn, near, far), (far_turn, far, near)):
        work.add(Equation(own, one * span / (3 * rigidity) - other * span / (6 * rigidity), in_letters=True))
    work.say(*worded("If the far end is fixed, $θ_f$ is zero. So half of the near moment is carried over to it:"))
    work.add(Equation(far, near / 2, general=Equation(far_turn, expr(0)), in_letters=True))
    work.say("Put that in the first equation. It gives the moment that turns the near end, and the one at the far end:")
    work.add(
        Equation(
            near, 4 * rigidity / span * turn, general=Equation(turn, near * span / (4 * rigidity)), in_letters=True
        ),
        Equation(far, 2 * rigidity / span * turn, in_letters=True),
    )
    if pinned:
        work.say(*worded("If the far end is pinned, $M_fn$ is zero. Nothing is carried over, and the 4 becomes 3:"))
        general = Equation(turn, near * span / (3 * rigidity))
        work.add(Equation(near, 3 * rigidity / span * turn, general=general, in_letters=True))
    if swaying:
        words = (
            "If one end moves across the member by $Δ$ while neither turns, both ends turn by {} against the chord. "
            "Each then takes a moment from its own turn and one from the other's, and the shear balances the two:"
        )
        work.say(*worded(words, -(sway / span)))
        both = -((4 * rigidity / span + 2 * rigidity / span) * (sway / span))
        work.add(
            Equation(near, both, also=(-(6 * rigidity * sway / span**2),), in_letters=True),
            Equation(
                shear,
                2 * (6 * rigidity * sway / span**2) / span,
                also=(12 * rigidity * sway / span**3,),
                in_letters=True,
            ),
        )
    if swaying and pinned:
        words = "With a pinned far end only the near end's turn counts, which gives {} and {}."
        work.say(*worded(words, -(3 * rigidity * sway / span**2), 3 * rigidity * sway / span**3))
    work.heading("This structure")
