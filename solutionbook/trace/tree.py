"""The printed formula is the computation: a small tree over earlier quantities.

A tree gives its exact `value`, prints in letters or with numbers put in, and can be `estimate`d again in floats
from other inputs, which is all that the audit and the marking of a student's work need.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import count
from math import prod
from typing import NamedTuple

from solutionbook.algebra import ONE, Number, Value, total
from solutionbook.problem.along import Along
from solutionbook.problem.dimension import NUMBER, Dimension
from solutionbook.problem.quantities import Name, Role, Working
from solutionbook.records import record

Lookup = Callable[["Quantity", float], float]  # a quantity's number; the second argument is x, for a function of it


class Expr:
    """In arithmetic, an int or a Fraction is an exact constant, and a Value is a number without a symbol."""

    by_hand = True  # whether a reader could work it from the page, so that its printed numbers must suffice

    @property
    def children(self) -> tuple[Expr, ...]:
        return ()

    @property
    def summands(self) -> tuple[Expr, ...]:
        return self.terms if isinstance(self, Add) else (self,)

    @cached_property
    def value(self) -> Value:
        return self.evaluate()

    def evaluate(self) -> Value:
        raise TypeError(f"{type(self).__name__} is only for show, and has no value")

    def estimate(self, lookup: Lookup, x: float) -> float:
        raise TypeError(f"{type(self).__name__} is only for show, and has no value")

    def leaves(self) -> Iterator[Quantity]:
        """The quantities that stand in this formula, without looking into their own."""
        if (found := self.__dict__.get("_leaves")) is None:  # kept, as the checks ask several times
            found, waiting = [], list(self.children[::-1])
            while waiting:
                if isinstance(node := waiting.pop(), Quantity):
                    found.append(node)
                else:
                    waiting += node.children[::-1]
            self.__dict__["_leaves"] = found
        return iter(found)

    def __add__(self, other: Term) -> Expr:
        return add([self, other])

    def __radd__(self, other: Term) -> Expr:
        return add([other, self])

    def __sub__(self, other: Term) -> Expr:
        return add([self, -expr(other)])

    def __rsub__(self, other: Term) -> Expr:
        return add([other, -self])

    def __mul__(self, other: Term) -> Expr:
        return multiply([self, other])

    def __rmul__(self, other: Term) -> Expr:
        return multiply([other, self])

    def __truediv__(self, other: Term) -> Expr:
        below = expr(other)
        return self if is_constant(below, 1) or is_constant(self, 0) else Div(self, below)

    def __rtruediv__(self, other: Term) -> Expr:
        return expr(other) / self

    def __pow__(self, power: int) -> Expr:
        return self if power == 1 else Pow(self, power)

    def __neg__(self) -> Expr:
        if isinstance(self, Const):
            return Const(-self.number)
        return self.body if isinstance(self, Neg) else Neg(self)


Term = Expr | Number


@record
class Letter(Expr):
    """A symbol with no value: an unknown, or part of a general formula. Words (`FEM`, `DSI`) print upright."""

    base: str
    sub: str = ""
    sup: str = ""


def letter(text: str) -> Letter:
    """`M_AB`, `θ_B`, `M′_AB`, `B_X^T`."""
    rest, _, sup = text.partition("^")
    base, _, sub = rest.partition("_")
    return Letter(base, sub, sup)


def letters(text: str) -> list[Letter]:
    return [letter(word) for word in text.split()]


@dataclass(eq=False)
class Rounding:
    """How a method asks for a number to be printed. The entries of an iteration table share one."""

    decimals: int | None = None  # a fixed number of decimals, in place of significant figures
    exact: bool = False  # a fraction where it is tidy, even in a problem without letters
    extra: int = 0  # further figures, or further decimals
    settled: bool = False  # further decimals would be an iteration's error, so it is never given any


class Spelling(NamedTuple):
    """The digits that were chosen for a number of this size: it is printed as `digits` × 10 to the power `place`."""

    size: float
    digits: int
    place: int


@record
class Sense:
    """What a sign means: `↑` and `↓`, `tension` and `compression`."""

    positive: str
    negative: str


_serial = count()


@dataclass(eq=False)
class Quantity(Expr):
    """A number on the page, or a polynomial in x. It is given, or it is the value of its formula."""

    amount: Value
    formula: Expr | None = field(default=None, repr=False)
    symbol: Letter | None = None
    dimension: Dimension = NUMBER
    name: str | None = None  # in the JSON and in a student's answers
    meaning: str = ""
    sense: Sense | None = None
    step: int = 0  # the number of the step that works it out
    inline: bool = False  # worked inside the line that uses it
    rounding: Rounding = field(default_factory=Rounding)
    serial: int = field(default_factory=lambda: next(_serial))  # a formula holds only earlier quantities
    identity: Name | Along | Working | None = None  # what `name` spells; None for data and for nameless results
    # `trace.rounding` sets these, once the solution is finished:
    spelt: tuple[Spelling, ...] = ()
    approximate: bool = False  # its line, worked from the printed numbers, misses its last figure
    converted: Quantity | None = field(default=None, repr=False)  # a deflection again, in mm or in

    @property
    def role(self) -> Role | None:
        return self.identity.role if self.identity else None

    @property
    def value(self) -> Value:
        return self.amount

    def estimate(self, lookup: Lookup, x: float) -> float:
        return lookup(self, x)

    def leaves(self) -> Iterator[Quantity]:
        yield self

    def scaled(self, factor: Number, symbol: Letter | None = None) -> Quantity:
        """The same printed digits with a sign or letters taken out, as when EI cancels from an equation."""
        formula = self * (Quantity(factor, rounding=Rounding(exact=True)) if isinstance(factor, Value) else factor)
        return Quantity(formula.value, formula, symbol, rounding=self.rounding)


def given(symbol: str | Letter | None, value: Number, dimension: Dimension = NUMBER) -> Quantity:
    """Data from the question or its geometry."""
    return Quantity(Value.of(value), None, letter(symbol) if isinstance(symbol, str) else symbol, dimension)


def derived(formula: Term, symbol: str | Letter | None = None, dimension: Dimension = NUMBER) -> Quantity:
    """A nameless result, printed as its value alone: a cell of a table whose head gives the formula."""
    tree = expr(formula)
    return Quantity(tree.value, tree, letter(symbol) if isinstance(symbol, str) else symbol, dimension)


def part(formula: Term) -> Quantity:
    """A part of a line that is shown worked, and then as its value: `∫… + ∫… = −281.3 − 11373`."""
    tree = expr(formula)
    return Quantity(tree.value, tree, inline=True)


@record
class Const(Expr):
    """Part of the formula itself, like the 12 of wL²/12. It is never rounded."""

    number: Fraction

    def evaluate(self) -> Value:
        return Value(self.number)

    def estimate(self, lookup: Lookup, x: float) -> float:
        return self.number.numerator / self.number.denominator


@record(eq=False)
class Add(Expr):
    terms: tuple[Expr, ...]

    @property
    def children(self) -> tuple[Expr, ...]:
        return self.terms

    def evaluate(self) -> Value:
        return total(term.value for term in self.terms)

    def estimate(self, lookup: Lookup, x: float) -> float:
        return sum([term.estimate(lookup, x) for term in self.terms])


@record(eq=False)
class Mul(Expr):
    factors: tuple[Expr, ...]

    @property
    def children(self) -> tuple[Expr, ...]:
        return self.factors

    def evaluate(self) -> Value:
        return prod((factor.value for factor in self.factors[1:]), start=self.factors[0].value)

    def estimate(self, lookup: Lookup, x: float) -> float:
        product = 1.0
        for factor in self.factors:
            product *= factor.estimate(lookup, x)
        return product


@record(eq=False)
class Div(Expr):
    top: Expr
    bottom: Expr

    @property
    def children(self) -> tuple[Expr, ...]:
        return self.top, self.bottom

    def evaluate(self) -> Value:
        return self.top.value / self.bottom.value

    def estimate(self, lookup: Lookup, x: float) -> float:
        return self.top.estimate(lookup, x) / self.bottom.estimate(lookup, x)


@record(eq=False)
class Unary(Expr):
    body: Expr

    @property
    def children(self) -> tuple[Expr, ...]:
        return (self.body,)


class Neg(Unary):
    def evaluate(self) -> Value:
        return -self.body.value

    def estimate(self, lookup: Lookup, x: float) -> float:
        return -self.body.estimate(lookup, x)


@record(eq=False)
class Pow(Unary):
    power: int

    def evaluate(self) -> Value:
        return self.body.value**self.power

    def estimate(self, lookup: Lookup, x: float) -> float:
        return self.body.estimate(lookup, x) ** self.power


def expr(term: Term) -> Expr:
    if isinstance(term, Expr):
        return term
    return Quantity(term) if isinstance(term, Value) else _constant(term)


@lru_cache(maxsize=256)
def _constant(number: int | Fraction) -> Const:
    return Const(Fraction(number))


def is_constant(tree: Expr, number: int) -> bool:
    return isinstance(tree, Const) and tree.number == number


def add(terms: Iterable[Term]) -> Expr:
    flat: list[Expr] = []
    for term in map(expr, terms):
        if isinstance(term, Add):
            flat += term.terms
        elif not isinstance(term, Const) or term.number:
            flat.append(term)
    return Add(tuple(flat)) if len(flat) > 1 else flat[0] if flat else expr(0)


def multiply(factors: Iterable[Term]) -> Expr:
    """Signs of constants and of negated factors come to the front, so `sign * formula` prints as a person writes it."""
    flat: list[Expr] = []
    negative = False
    for factor in map(expr, factors):
        if isinstance(factor, Quantity):  # most are, and need none of the tests below
            flat.append(factor)
            continue
        if isinstance(factor, Neg) or (isinstance(factor, Const) and factor.number < 0):
            factor, negative = -factor, not negative
        if is_constant(factor, 0):
            return factor
        flat += factor.factors if isinstance(factor, Mul) else [] if is_constant(factor, 1) else [factor]
    product = Mul(tuple(flat)) if len(flat) > 1 else flat[0] if flat else expr(1)
    return -product if negative else product


def times(coefficient: Value, tree: Term, sign: float | None = None) -> Expr:
    """A geometric factor times a formula, written without a `1 ×`. `sign` brings a negative factor's minus in front."""
    if not coefficient:
        return expr(0)
    if (sign if sign is not None else coefficient.fraction or 1) < 0:
        return -times(-coefficient, tree, 1)
    return expr(tree) if coefficient == ONE else multiply([coefficient, tree])
