"""Two-hinged, tied and fixed arches by least work: the redundants make the strain energy least."""

from solutionbook.methods.arches.axis import Axis
from solutionbook.methods.arches.redundants import Argument, method_by
from solutionbook.methods.shared.writing.prose import worded
from solutionbook.problem.loads import Imposed
from solutionbook.trace import Equation, Expr, Letter, letters
from solutionbook.trace.trigonometry import AlongAxis

U, M, N, H, EI, EA = letters("U M N H EI EA")


def _energy(axis: Axis) -> None:
    energy: Expr = AlongAxis(M**2 / (2 * EI))
    if axis.rib.EA:
        energy += AlongAxis(N**2 / (2 * EA))
    if axis.arch.tie and axis.arch.tie.EA:
        energy += Letter("T") ** 2 * Letter("L" if axis.level else "c") / (2 * Letter("EA", "t"))
    axis.work.add(Equation(U, energy, "The strain energy:", in_letters=True))


def _imposed(axis: Axis) -> None:
    if any(isinstance(load, Imposed) for load in axis.problem.loads):
        axis.work.state(*worded(
            "With a change of temperature or a support that moves, the derivative is not zero. It is the movement "
            "that these impose along the redundant, which joins $Δ$ as a term of its own."
        ))  # fmt: skip


def _two_hinged(axis: Axis) -> None:
    work, rise = axis.work, axis.rise_symbol
    _energy(axis)
    work.say("The thrust makes this energy least. Differentiate under the integral sign.")
    work.state(*worded("With $M$ = $M_0$ − $H${}, ∂$M$/∂$H$ = −{}.", rise, rise))
    work.state(*worded("So ∂$U$/∂$H$ = $f$$H$ − $Δ$ = 0, where $f$ gathers the terms in $H$, and $Δ$ the others."))
    _imposed(axis)


def _fixed(axis: Axis) -> None:
    _energy(axis)
    axis.work.say("Each redundant makes this energy least. Differentiate under the integral sign.")
    axis.work.state(*worded(
        "∂$M$/∂$H$ = −$y_1$, ∂$M$/∂$V_e$ = −$x_1$ and ∂$M$/∂$M_e$ = −1. In each derivative of $U$, which is zero, $f$ "
        "gathers the terms in a redundant, and $Δ$ the others."
    ))  # fmt: skip
    _imposed(axis)


ARGUMENT = Argument("Least work", _two_hinged, _fixed)

METHOD = method_by(ARGUMENT, "Least work")
