"""The finished record of a solution, and of a report that holds one or several."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from enum import Enum, auto
from functools import cached_property
from typing import TypeVar

from solutionbook.problem.model import Problem
from solutionbook.problem.quantities import Name, Role
from solutionbook.records import record
from solutionbook.trace.blocks import Block
from solutionbook.trace.claims import Claim
from solutionbook.trace.tree import Quantity

C = TypeVar("C", bound=Claim)


@record
class Step:
    number: int
    title: str
    blocks: tuple[Block, ...]
    common: bool = False  # the same by every method, so a report of several prints it once


class Evidence(Enum):
    """What a check rests on."""

    WORKING = auto()  # the solution's own numbers, which must be consistent
    STATICS = auto()  # the balance of the problem's loads, which is the same for every method
    INDEPENDENT = auto()  # a second solution, which shares no code with the method


@record
class Check:
    name: str
    passed: bool
    blocks: tuple[Block, ...] = ()  # what the page says of it
    fault: str = ""  # what went wrong, if it failed
    evidence: Evidence = Evidence.WORKING


@record
class Solution:
    problem: Problem
    method: str
    title: str  # `Moment distribution`
    verifier: str  # the module of `solutionbook.verify.verifiers` that checks it
    steps: tuple[Step, ...]
    values: Mapping[str, Quantity]  # in the order of the working; one quantity may have several names
    answers: tuple[Quantity, ...]
    checks: tuple[Check, ...]
    # How near the independent solution it must come, as a share of the largest value of each kind. None where the
    # method is approximate by design, or was cut short, and states its own error.
    accuracy: float | None
    listed: tuple[str, ...] = ()  # answers for programs, whether or not the page boxes them
    redundants: tuple[Name, ...] = ()  # what X_1, X_2 … stand for
    unknowns: tuple[Name, ...] = ()  # what the stiffness method's D_1, D_2 … stand for
    shortened: bool = False  # by a lecturer's shortcut, so that the general route may name other quantities
    general: Callable[[], Solution] | None = None  # works and checks that general route, once; see `trace.routes`
    force_sums: tuple[Block, ...] = ()  # ΣF and ΣM, which the page shows once the verifier has found equilibrium
    claims: tuple[Claim, ...] = ()

    @cached_property
    def numbers(self) -> dict[str, float]:
        """Each named value as a float, with the problem's sample for its letters."""
        return {name: self.problem.number(quantity.value) for name, quantity in self.values.items()}

    def claimed(self, kind: type[C]) -> list[C]:
        return [claim for claim in self.claims if isinstance(claim, kind)]


@record
class Report:
    """The question; each solution's steps, answers and checks; then whatever several solutions share."""

    problem: Problem
    question: tuple[Block, ...]
    solutions: tuple[Solution, ...]
    closing: tuple[Step, ...] = ()  # with several solutions: their `common` steps, once, and the comparison


def is_methods_own(quantity: Quantity) -> bool:
    """Whether its name counts redundants or unknowns, so that it may mean something else in another method."""
    return quantity.role in (Role.REDUNDANT, Role.NUMBERED_DISPLACEMENT, Role.FLEXIBILITY, Role.STIFFNESS)
