"""A member's loads as Macaulay terms in its local axes, in floats."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise
from math import factorial
from typing import NamedTuple, assert_never

import numpy as np
from numpy.typing import NDArray

from solutionbook.algebra import Vector
from solutionbook.problem.loads import Misfit, Movement, NodeLoad, PointLoad, PolynomialLoad, SpreadLoad, Temperature
from solutionbook.problem.model import Member, Problem
from solutionbook.records import record

Array = NDArray[np.float64]

# The six components of a force and moment, or of a displacement and rotation, in the order of every array here.
COMPONENTS = ("x", "y", "z", "rx", "ry", "rz")


class Plane(NamedTuple):
    """A plane of bending: the local deflection, the local rotation, and the sign that makes that rotation a slope."""

    across: int
    turn: int
    sign: int


ABOUT_Z = Plane(1, 5, 1)
ABOUT_Y = Plane(2, 4, -1)


class Term(NamedTuple):
    """`size·⟨x − at⟩ⁿ/n!` in the sum of the loads before x. A couple has order −1, and so acts first on the moment."""

    size: float
    at: float
    order: int


def integral(terms: Iterable[Term], x: float, times: int = 0) -> float:
    """The terms integrated from the member's start, just past x."""
    return sum(
        size * (x - at) ** (order + times) / factorial(order + times)
        for size, at, order in terms
        if at <= x and order + times >= 0
    )


def turning_points(terms: Sequence[Term], length: float, times: int) -> list[tuple[float, float]]:
    """(x, value) wherever that integral may peak: on both sides of each break, and where its slope is zero."""
    found = []
    for start, stop in pairwise(sorted({0.0, length, *(term.at for term in terms)})):
        width = stop - start
        if width < 1e-12 * length:
            continue
        powers = range(times + max([2, *(term.order for term in terms)]), -1, -1)
        piece = np.array([integral(terms, start, times - n) * width**n / factorial(n) for n in powers])
        slope = np.polyder(piece)
        slope[np.abs(slope) < 1e-13 * np.abs(slope).max()] = 0.0  # rounding in a leading term would spoil every root
        inside = (root.real for root in np.roots(slope) if abs(root.imag) < 1e-6 and 0 < root.real < 1)
        found += [(start + t * width, float(np.polyval(piece, t))) for t in (0.0, *inside, 1.0)]
    return found


def floats(problem: Problem, vector: Vector) -> Array:
    return np.array(vector.numbers(problem.sample))


def wrench(problem: Problem, direction: Vector, couple: bool) -> Array:
    """A direction as six components."""
    six = np.zeros(6)
    six[3 * couple : 3 * couple + 3] = floats(problem, direction)
    return six


def node_loads(problem: Problem, node: str) -> Array:
    """The sum of the loads on a joint, as six components."""
    six = np.zeros(6)
    for load in problem.loads_at(node):
        match load:
            case NodeLoad():
                six += problem.number(load.size) * wrench(problem, load.direction, load.couple)
            case Movement():
                pass  # it is a condition on the support
            case _:
                assert_never(load)
    return six


@record
class Loading:
    length: float
    axes: Array  # its rows are the local axes
    terms: tuple[list[Term], ...]  # along local x, y and z, then the torques

    @classmethod
    @lru_cache(maxsize=512)  # the solver, the sums of forces and the diagrams' check each ask for it
    def of(cls, problem: Problem, member: Member) -> Loading:
        axes = np.array([floats(problem, axis) for axis in member.axes])
        loading = cls(problem.number(member.length), axes, ([], [], [], []))
        for load in problem.loads_on(member):
            match load:
                case PointLoad():
                    loading._add_point(problem, load)
                case SpreadLoad():
                    loading._add_spread(problem, load)
                case PolynomialLoad():
                    loading._add_polynomial(problem, load)
                case Temperature() | Misfit():
                    pass  # they are strains, which the element takes
                case _:
                    assert_never(load)
        return loading

    @property
    def rotation(self) -> Array:
        """From six global components to local ones."""
        rotation = np.zeros((6, 6))
        rotation[:3, :3] = rotation[3:, 3:] = self.axes
        return rotation

    @property
    def size(self) -> float:
        """The order of magnitude of the loads, as a force."""
        forces = [abs(t.size) * self.length**t.order for ts in self.terms[:3] for t in ts if t.order < 2]
        curved = (terms for terms in self.terms[:3] if any(term.order > 2 for term in terms))
        forces += [abs(integral(terms, self.length * i / 16)) for terms in curved for i in range(17)]
        return max([0.0, *forces, *(abs(term.size) / self.length for term in self.terms[3])])

    def simple_reactions(self) -> Array:
        """The twelve end actions of a simple span that is held along and about its axis at its start."""
        ends = np.zeros(12)
        ends[0] = -integral(self.terms[0], self.length)
        ends[3] = -integral(self.terms[3], self.length)
        for across in (1, 2):
            ends[across] = -integral(self.terms[across], self.length, 1) / self.length
            ends[6 + across] = -integral(self.terms[across], self.length) - ends[across]
        return ends

    def simple_extension(self, component: int) -> float:
        """That span's extension (0) or twist (3), times its rigidity."""
        terms = self.terms[component]
        return integral(terms, self.length) * self.length - integral(terms, self.length, 1)

    def simple_slopes(self, plane: Plane) -> tuple[float, float]:
        """That span's end slopes, times EI."""
        length, terms = self.length, self.terms[plane.across]
        terms = [*terms, Term(-integral(terms, length, 1) / length, 0.0, 0)]
        first = -integral(terms, length, 3) / length
        return first, first + integral(terms, length, 2)

    def _add_point(self, problem: Problem, load: PointLoad) -> None:
        at = min(max(problem.number(load.at), 0.0), self.length)
        local = (self.axes @ floats(problem, load.direction) * problem.number(load.size)).tolist()
        if not load.couple:
            for component in range(3):
                self.terms[component].append(Term(local[component], at, 0))
            return
        self.terms[3].append(Term(local[0], at, 0))
        for plane in (ABOUT_Z, ABOUT_Y):
            self.terms[plane.across].append(Term(-plane.sign * local[plane.turn - 3], at, -1))

    def _add_polynomial(self, problem: Problem, load: PolynomialLoad) -> None:
        """Its Taylor series starts where the load does, and is taken off again where the load stops."""
        start, stop = problem.number(load.start), min(problem.number(load.stop), self.length)
        local = self.axes @ floats(problem, load.direction) * problem.number(load.projection)
        derivative = np.array([problem.number(size) for size in reversed(load.coefficients)])
        for order in range(1, len(load.coefficients) + 1):
            first, last = (float(np.polyval(derivative, edge)) for edge in (start, stop))
            for component, share in enumerate(local.tolist()):
                if share:
                    self.terms[component].extend([Term(share * first, start, order), Term(-share * last, stop, order)])
            derivative = np.polyder(derivative)

    def _add_spread(self, problem: Problem, load: SpreadLoad) -> None:
        start, stop = problem.number(load.start), min(problem.number(load.stop), self.length)
        local = self.axes @ floats(problem, load.direction) * problem.number(load.projection)
        for component, share in enumerate(local.tolist()):
            if share:
                first, last = (share * problem.number(size) for size in load.sizes)
                rise = (last - first) / (stop - start)
                ramp = [Term(first, start, 1), Term(rise, start, 2), Term(-last, stop, 1), Term(-rise, stop, 2)]
                self.terms[component].extend(ramp)
