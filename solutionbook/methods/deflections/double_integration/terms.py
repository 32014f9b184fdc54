"""Sums of terms in Macaulay's brackets: written in x, integrated, and worked at one position."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from enum import IntEnum
from fractions import Fraction
from math import factorial

from solutionbook.algebra import ONE, Value
from solutionbook.methods.shared.writing.equations import Unknown
from solutionbook.problem.dimension import LENGTH
from solutionbook.problem.model import Problem
from solutionbook.records import record
from solutionbook.trace import Expr, Quantity, add, derived, expr, given
from solutionbook.trace.functions import Macaulay
from solutionbook.trace.tree import multiply

Found = Mapping[Unknown, Quantity]


class Rank(IntEnum):
    """The order of what acts at one node. A hinge may stand between any two."""

    LEFT_END = 0  # on the end of the member to the left
    JOINT = 1
    RIGHT_END = 2


@record(eq=False)
class Term:
    """sign × size × ⟨x − at⟩ⁿ/divisor, with x from the beam's left end. Integration raises n, and the divisor."""

    sign: int
    size: Expr | Unknown
    at: Value
    power: int
    divisor: int = 1
    rank: Rank = Rank.JOINT
    share: Value = ONE  # a further factor, as where the beam is stiffer

    def integrated(self) -> Term:
        return replace(self, power=self.power + 1, divisor=self.divisor * (self.power + 1))

    def differentiated(self) -> Term:
        return replace(self, power=self.power - 1, divisor=self.divisor // self.power)

    def solved(self, found: Found) -> Term:
        """With its unknown put in, by its size and with its sign in front."""
        return replace(self, size=found[self.size]) if isinstance(self.size, Unknown) and self.size in found else self

    @property
    def vanishes(self) -> bool:
        return not self.share or (isinstance(self.size, Expr) and not self.size.value)

    def formula(self, problem: Problem, arm: Expr) -> Expr:
        """With this in place of its bracket."""
        sign, size = self.sign, self._factor()
        if isinstance(size, Quantity) and problem.number(size.value) < 0 and len(size.value.terms) == 1:
            sign, size = -sign, derived(-size)
        if problem.symbols and isinstance(self.size, Expr):  # wL/2 over 6 is written wL/12
            return sign * derived(size * given(None, self.share / self.divisor)) * arm
        share = self.share.fraction
        if share is None or share.denominator > 20:
            return sign * multiply([given(None, self.share), size, arm]) / self.divisor
        over = Fraction(share, self.divisor)
        return sign * (multiply([over.numerator, size, arm]) / over.denominator)

    def _factor(self) -> Expr:
        """A known size loses its symbol, so that it is printed as a number beside the unknowns."""
        if isinstance(self.size, Unknown):
            return self.size.symbol
        return derived(self.size) if isinstance(self.size, Quantity) and self.size.symbol else self.size


def load_term(problem: Problem, size: Value, at: Value, power: int) -> Term:
    """The moment of an upward load `size`·(x − at)ⁿ, which is its second integral."""
    sign = -1 if problem.number(size) < 0 else 1
    return Term(sign, given(None, size * sign), at, power + 2, factorial(power + 2) // factorial(power))


def solved(terms: Iterable[Term], found: Found) -> list[Term]:
    return [term for term in (each.solved(found) for each in terms) if not term.vanishes]


def in_brackets(problem: Problem, terms: Sequence[Term]) -> Expr:
    """For show. A term that starts at the left end needs no bracket."""
    x = given(None, problem.x)

    def arm(term: Term) -> Expr:
        if term.at:
            return Macaulay(x - given(None, term.at), term.power)
        return x**term.power if term.power else expr(1)

    return add(term.formula(problem, arm(term)) for term in terms)


def opened(problem: Problem, terms: Sequence[Term], start: Value) -> Expr:
    """As a polynomial, in the stretch that begins at `start`."""
    x, formulas = given(None, problem.x), []
    for term in reached(problem, terms, start, Rank.RIGHT_END):
        arm = x - given(None, term.at) if term.at else x
        formulas.append(term.formula(problem, arm**term.power if term.power else expr(1)))
    return add(formulas)


def reached(problem: Problem, terms: Iterable[Term], x: Value, rank: int) -> list[Term]:
    """Those whose bracket is not negative at x. Of those that start at x itself, only the ones up to this rank."""
    return [term for term in terms if problem.number(x - term.at) > 0 or (term.at == x and term.rank <= rank)]


def acting_at(problem: Problem, terms: Iterable[Term], x: Value, rank: int) -> list[Term]:
    """Those that are not zero at x."""
    return [term for term in reached(problem, terms, x, rank) if term.at != x or not term.power]


def not_reached(problem: Problem, terms: Iterable[Term], x: Value) -> list[Term]:
    """The known terms whose bracket is negative at x, and so counts as zero."""
    return [term for term in terms if problem.number(term.at - x) > 0 and not isinstance(term.size, Unknown)]


def worked_at(problem: Problem, terms: Iterable[Term], x: Value) -> Expr:
    """The terms must all be acting there."""
    return add(term.formula(problem, _arm_at(term, x)) for term in terms)


def coefficient_at(terms: Iterable[Term], x: Value) -> Expr:
    """What multiplies the one unknown that these terms hold."""
    return add(term.sign * _arm_at(term, x) * given(None, term.share / term.divisor) for term in terms)


def _arm_at(term: Term, x: Value) -> Expr:
    return given(None, x - term.at, LENGTH) ** term.power if term.power else expr(1)
