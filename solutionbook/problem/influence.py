"""What a file asks of a load that travels, and the names of the results: `M(2)@9`, `max_M(2)`."""

from __future__ import annotations

from solutionbook.algebra import ZERO, Value
from solutionbook.problem.along import Along, Section
from solutionbook.problem.quantities import Head, Name, Role
from solutionbook.records import record

Response = Name | Along  # a reaction, a bar's force or a force at a section: whatever has an influence line


@record
class Moving:
    """Axles, a uniform load of a given length, or one that covers whatever parts are worst. All act downward."""

    axles: tuple[Value, ...] = ()  # from left to right
    gaps: tuple[Value, ...] = ()
    udl: Value | None = None
    length: Value | None = None  # of the uniform load, which then has no axles with it
    reversible: bool = False

    @property
    def offsets(self) -> list[Value]:
        """Each axle's distance from the leftmost."""
        found = [ZERO] if self.axles else []
        for gap in self.gaps:
            found.append(found[-1] + gap)
        return found

    @property
    def may_turn(self) -> bool:
        """Whether turning it round is allowed, and makes a difference."""
        return self.reversible and (self.axles, self.gaps) != (self.axles[::-1], self.gaps[::-1])


@record
class Influence:
    responses: tuple[Response, ...] = ()
    ordinates: tuple[Section, ...] = ()  # further positions to tabulate, by the structure's x
    deck: tuple[str, ...] = ()  # the nodes that the load passes, from left to right. Empty on an arch without a deck
    floor_beams: bool = False  # the load reaches only those nodes, and not the members between them
    moving: Moving | None = None


@record
class Ordinate(Along):
    """`M(2)@9`: a response under a unit downward load at x = 9. At a jump, the position has a side."""

    response: Response
    position: Section
    head = "ordinate"

    @property
    def kind(self) -> Head:
        return Head(Role.ORDINATE)

    def __str__(self) -> str:
        return f"{self.response}@{self.position}"


@record
class Worst(Along):
    """`max_M(2)` or `min_M(2)`: an extreme of a response under the moving load and the dead load."""

    response: Response
    largest: bool
    head = "worst"

    @property
    def kind(self) -> Head:
        return Head(Role.EXTREME, self.response.axis, self.response.couple, self.response.effect)

    def __str__(self) -> str:
        return f"{'max' if self.largest else 'min'}_{self.response}"
