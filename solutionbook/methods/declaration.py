"""What a method says of itself. The rest of the program asks this, and names no method."""

from collections.abc import Callable, Mapping, Sequence
from enum import Enum, auto
from typing import Any, Generic, Literal, TypeVar

from solutionbook.problem.loads import (
    Load,
    Misfit,
    Movement,
    NodeLoad,
    PointLoad,
    PolynomialLoad,
    SpreadLoad,
    Temperature,
)
from solutionbook.problem.model import Problem
from solutionbook.problem.quantities import Working
from solutionbook.records import record
from solutionbook.trace import Part, Worksheet

Found = TypeVar("Found")

# Why a method cannot solve this stable structure, as a clause such as `it takes beams only`; None if it can.
Objection = Callable[[Problem], str | None]


class DoesNotApply(Exception):
    """An objection that shows only once the work is under way. Its text is a clause, as an `Objection`'s is."""


class StoppedTooSoon(Exception):
    """An iteration's results are too far from their limit. The method starts again, on a clean worksheet."""

    def __init__(self, tightening: float) -> None:
        self.tightening = tightening  # what the tolerance is multiplied by


class Gives(Enum):
    COUNTS = auto()  # degrees of indeterminacy, and nothing with a sign
    RESPONSE = auto()  # the elastic forces under the problem's loads, on which all such methods agree
    OWN_RESULTS = auto()  # something else, such as an envelope


class Reduction(Enum):
    """A step before a method that makes its problem smaller. `methods.reductions` works them, in this order."""

    MERGED_SPANS = auto()  # a node within a straight span of one section is a point on it, and no joint
    HALF_FOR_DISPLACEMENTS = auto()  # half of a symmetric structure, if it has fewer unknown displacements
    HALF_FOR_FORCES = auto()  # the same, if it has fewer redundants
    MIRRORED_BARS = auto()  # a symmetric truss stays whole, and `Worksheet.images` gives half of its forces
    MIRRORED_SUPPORTS = auto()  # the same for a continuous beam, if two of its support moments are images


@record(kw_only=True, eq=False)
class Switch:
    """An option of the problem file that a student may have set otherwise. Marking solves again to find out."""

    option: str  # a field of `Options`
    notes: Mapping[Any, str]  # for each setting, what is said to a student whose sheet follows it
    matters: Callable[[Problem], bool] | None = None  # whether it changes this problem's working; None for any
    changes: Callable[[Working], bool] | None = None  # the values that it may change; None if it only adds names


@record(kw_only=True)
class Choices:
    """What a student may do differently in a method, and still be right.

    The sign convention, and the redundants or unknowns that a solution numbers, need no declaring. See also
    `trace.other_values` and `trace.usual_slips`.
    """

    scale: bool = False  # only ratios of stiffnesses count, and a trial sway may have any size
    switches: tuple[Switch, ...] = ()
    times_rigidity: bool = False  # solve for EIθ, and write that for θ
    limit: str | None = None  # iterate further, towards the end moments that this exact method gives


NO_CHOICES = Choices()

# A new kind of load is not added here, but to the `loads` of each method that has learnt to work it.
COMMON_LOADS: tuple[type[Load], ...] = (NodeLoad, PointLoad, SpreadLoad, Movement, Temperature, Misfit)
WITH_POLYNOMIALS = (*COMMON_LOADS, PolynomialLoad)


def no_objection(problem: Problem) -> None:
    """For a method that takes every structure."""


@record(kw_only=True)
class Method(Generic[Found]):
    """A method's module declares one of these as `METHOD`, and `solutionbook.catalogue` lists that module."""

    title: str
    objection: Objection
    solve: Callable[[Worksheet], Found]  # the method's own steps
    close: Callable[[Worksheet, Found], None]  # the steps after those, given what `solve` returned
    verifier: str  # the module of `solutionbook.verify.verifiers` that checks every solution by it
    loads: tuple[type[Load], ...] = COMMON_LOADS  # the kinds that it knows of; it is given no other
    live_apart: bool = False  # whether it is given the live load apart from the rest, to arrange in patterns
    limits: tuple[Objection, ...] = ()  # on size; asked only where there is no other objection
    objects_late: Callable[[Problem], bool] | None = None  # whether only a trial can tell that it applies
    gives: Gives = Gives.RESPONSE
    every_force: bool = False  # whether it finds the forces even for a question that names only displacements
    cuts_for_few_bars: bool = False  # whether sections replace it where `find` names a few bars of a determinate truss
    own_geometry: bool = False  # whether it tabulates the members' slopes itself, so that the question need not
    task: Callable[[Problem], Sequence[Part]] | None = None  # what the question asks, if not for the response
    matrix: Literal["flexibility", "stiffness"] | None = None  # what it finds when there are no loads
    choices: Choices = NO_CHOICES
    reductions: tuple[Reduction, ...] = ()  # `solve` may be given a reduced problem; `close` has the one as given

    @property
    def label(self) -> str:
        """The title as it stands in a list."""
        title = self.title.removeprefix("The ")
        return title[0].upper() + title[1:]
