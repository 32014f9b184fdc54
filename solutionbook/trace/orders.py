"""What a solution in letters assumes of them. A method makes such a claim with `work.sign`."""

from solutionbook.algebra import Value
from solutionbook.records import record
from solutionbook.trace.claims import Claim


@record(eq=False)
class Order(Claim):
    """An inequality between the letters that the solution assumes. It holds at the problem's sample."""

    smaller: Value
    larger: Value
    step: int = 0  # the step that needs it; 0 if it matters only to a value that is not on the page

    @property
    def sides(self) -> tuple[Value, Value]:
        return self.smaller, self.larger
