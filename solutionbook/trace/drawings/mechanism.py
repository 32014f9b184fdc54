"""A collapse mechanism, and the places where plastic hinges may form. Points are complex, in the problem's units."""

from collections.abc import Sequence

from solutionbook.problem.model import Problem
from solutionbook.records import record
from solutionbook.trace.blocks import Drawing, Inline


@record
class Dot:
    """A plastic hinge on a member. One that is `inset` is drawn just inside the end, to tell it from the joint."""

    member: str
    at: float
    label: Inline
    movement: complex = 0j
    inset: int = 0  # 1 towards the member's end, and −1 towards its start
    tilt: float = 0.0  # the rotation of the piece along which it is inset


@record
class Link:
    """A straight piece of a mechanism."""

    ends: tuple[complex, complex]
    movements: tuple[complex, complex]


@record
class Centre:
    """The point about which a piece turns, and the ends of that piece."""

    point: complex
    label: Inline
    ends: tuple[complex, complex]


@record
class MechanismDrawing(Drawing, drawer="mechanism"):
    """Without links, it only marks the dots on the structure."""

    problem: Problem
    dots: Sequence[Dot]
    links: Sequence[Link] = ()
    centres: Sequence[Centre] = ()
