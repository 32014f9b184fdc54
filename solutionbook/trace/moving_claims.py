"""What the page of a moving load asserts besides its named values."""

from collections.abc import Iterable, Mapping, Sequence

from solutionbook.problem.along import Side
from solutionbook.records import record
from solutionbook.trace.claims import Claim
from solutionbook.trace.tree import Quantity


@record(eq=False)
class Tabulated(Claim):
    """Cells that no later line need use: loads, positions, and the ordinates of a trial. The audit checks each."""

    cells: Sequence[Quantity]

    @property
    def quantities(self) -> Iterable[Quantity]:
        return self.cells


@record(eq=False)
class EnvelopePoint(Claim):
    """The extremes of the moment or the shear at one section of a beam."""

    x: float
    side: int
    bending: bool
    largest: Quantity
    smallest: Quantity

    @property
    def quantities(self) -> Iterable[Quantity]:
        return self.largest, self.smallest


@record(eq=False)
class AtGreatestMoment(Claim):
    """Where the moving load stands when the moment is greatest, and the shear at that section then."""

    axles: Sequence[tuple[float, float]]  # each one's x and its load
    covered: Sequence[tuple[float, float]]  # by the uniform load
    shears: Mapping[Side, Quantity]
