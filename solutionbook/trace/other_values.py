"""Textbooks differ in what they mean by some names. A method declares each other meaning with `work.claim`."""

from collections.abc import Mapping

from solutionbook.algebra import Value
from solutionbook.records import record
from solutionbook.trace.claims import Claim
from solutionbook.trace.tree import Quantity


@record(eq=False)
class OtherValues(Claim):
    """Values that a student may rightly give for these quantities, taken together. They lead to the same results."""

    note: str  # tells the student what was assumed
    values: Mapping[Quantity, Value]
