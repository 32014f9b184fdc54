"""A row of axles, one way round or the other, and a moving load where it stands."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from solutionbook.algebra import Value
from solutionbook.methods.influence.lines.areas import Area
from solutionbook.methods.influence.lines.path import asked
from solutionbook.methods.influence.moving_load.curves import Array
from solutionbook.problem.influence import Moving
from solutionbook.problem.model import Problem
from solutionbook.records import record
from solutionbook.trace import Expr, Quantity


def moving_of(problem: Problem) -> Moving:
    moving = asked(problem).moving
    assert moving
    return moving


@record(eq=False)
class Train:
    problem: Problem
    axles: Sequence[Value]  # from left to right
    offsets: Sequence[Value]
    turned: bool

    def number_of(self, index: int) -> int:
        """An axle keeps the number that it has in the question, whichever way the train faces."""
        return len(self.axles) - index if self.turned else index + 1

    @cached_property
    def in_floats(self) -> tuple[Array, Array]:
        """The loads and the offsets."""
        number = self.problem.number
        return np.array([number(axle) for axle in self.axles]), np.array([number(each) for each in self.offsets])


def trains_of(problem: Problem) -> list[Train]:
    """As the question gives it and, if it may be, turned round. Empty if there are no axles."""
    moving = moving_of(problem)
    if not moving.axles:
        return []
    trains = [Train(problem, moving.axles, moving.offsets, turned=False)]
    if moving.may_turn:
        other = replace(moving, axles=moving.axles[::-1], gaps=moving.gaps[::-1])
        trains.append(Train(problem, other.axles, other.offsets, turned=True))
    return trains


@record(eq=False)
class Axle:
    """One that stands on the structure."""

    number: int  # as in the question
    load: Value
    x: Quantity
    ordinate: Quantity


@record(eq=False)
class Live:
    """The moving load, or a part of it, where it does most to one response."""

    terms: Sequence[Expr] = ()  # of its effect
    axles: Sequence[Axle] = ()
    covered: Sequence[tuple[Value, Value]] = ()  # by the uniform load
    areas: Sequence[Area] = ()
    rivals: Sequence[Quantity] = ()  # the effects of the axles in other trial positions

    def __add__(self, other: Live) -> Live:
        return Live(
            [*self.terms, *other.terms],
            [*self.axles, *other.axles],
            [*self.covered, *other.covered],
            [*self.areas, *other.areas],
            [*self.rivals, *other.rivals],
        )
