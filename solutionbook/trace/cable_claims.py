"""What the page of a cable asserts besides its public results."""

from collections.abc import Iterable, Sequence
from typing import Literal

from solutionbook.algebra import Value
from solutionbook.records import record
from solutionbook.trace.claims import Claim
from solutionbook.trace.tree import Quantity


@record
class AtPoint(Claim):
    """A quantity of the working at this x, just to its right if `after`, and otherwise just to its left."""

    head: Literal["T", "y", "M", "V"]  # as in the name of a section
    x: Value
    after: bool
    quantity: Quantity


@record
class PieceLength(Claim):
    start: Value
    stop: Value
    quantity: Quantity


@record
class Trials(Claim):
    """Pulls that were tried, each with the length of cable that it gives."""

    pairs: Sequence[tuple[Quantity, Quantity]]

    @property
    def quantities(self) -> Iterable[Quantity]:
        return (each for pair in self.pairs for each in pair)
