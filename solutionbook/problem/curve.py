"""What an arch and a cable have in common: a curve between two supports, and no framework of members.

Such a problem has one member, which is its span: a level line as long as the horizontal distance between the supports.
Loads lie on that member, so their positions are horizontal distances from the left support.
"""

from solutionbook.algebra import Value
from solutionbook.records import record


@record(eq=False)
class Curve:
    """Each kind of curved structure adds its own shape and data to this."""

    left: str  # the nodes of the two supports
    right: str

    def meanings(self) -> dict[str, list[Value]]:
        """What its working means by some letters. A question that uses one for something else gets a stand-in."""
        return {}
