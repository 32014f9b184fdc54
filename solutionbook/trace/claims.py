"""What a page asserts besides its named values, in a form that a verifier can test. A method calls `work.claim`."""

from collections.abc import Iterable, Mapping, Sequence

from solutionbook.records import record
from solutionbook.trace.blocks import Strong
from solutionbook.trace.tree import Quantity


class Claim:
    """A new kind of analysis adds a subclass here, and its verifier reads it with `solution.claimed`."""

    @property
    def quantities(self) -> Iterable[Quantity]:
        """Those that the verifier checks, and that a table may therefore show."""
        return ()


@record
class Limit(Claim):
    """Where an iteration that was stopped early would end, and how far the page says that it is from there."""

    values: Mapping[str, float]  # by public name
    error: float  # as a share of the largest result of each kind


@record
class ExactMoments(Claim):
    """The exact design moments of a floor, which the page sets beside the approximate ones."""

    floor: Sequence[str]  # its joints from left to right, with the tips of overhangs
    moments: Mapping[str, Quantity]  # by the name of the approximate moment
    error: float  # the largest difference, as a share of the largest moment

    @property
    def quantities(self) -> Iterable[Quantity]:
        return self.moments.values()


@record
class ExactEndMoments(Claim):
    """The exact end moments of a whole frame, which the page sets beside the estimated ones."""

    moments: Mapping[str, tuple[Quantity, Quantity]]  # by name: the estimate as the table shows it, and the exact one
    stretching: bool  # whether the members' EA was counted
    numbers: Mapping[str, float]  # taken for those letters on which the moments' ratios depend
    error: float  # the largest difference, as a share of the largest exact moment

    @property
    def quantities(self) -> Iterable[Quantity]:
        return (moment for pair in self.moments.values() for moment in pair)


@record
class Verdict(Claim):
    """Whether the deflection of a beam, between two of its nodes, is within its limit."""

    between: tuple[str, str] | None  # None for the whole beam
    words: Strong  # as they are printed
