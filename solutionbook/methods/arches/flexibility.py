"""Two-hinged, tied and fixed arches by the flexibility method: the redundants close the gaps of the released arch."""

from solutionbook.methods.arches.axis import Axis
from solutionbook.methods.arches.redundants import Argument, method_by
from solutionbook.methods.shared.writing.prose import worded


def _two_hinged(axis: Axis) -> None:
    axis.work.say(*worded(
        "The springings of the released arch spread by $Δ$, and each unit of thrust closes them by $f$. A unit pull "
        "on them causes the moment {}, so virtual work gives both.",
        axis.rise_symbol,
    ))  # fmt: skip
    axis.work.state(*worded("Compatibility: $Δ$ − $f$$H$ = 0."))
    axis.work.say(
        *worded("From bending alone, $H$ = ∫$M_0${} d$s$/$EI$ ÷ ∫{}² d$s$/$EI$.", axis.rise_symbol, axis.rise_symbol)
    )


def _fixed(axis: Axis) -> None:
    axis.work.say(*worded(
        "In the released arch a gap $Δ$ opens between the two arms along each redundant, and each unit of that "
        "redundant closes it by $f$. Their unit moments are $y_1$, $x_1$ and 1, so virtual work gives these."
    ))  # fmt: skip
    axis.work.state("Compatibility: the redundants close all three gaps.")


ARGUMENT = Argument("Compatibility", _two_hinged, _fixed)

METHOD = method_by(ARGUMENT, "The flexibility method")
