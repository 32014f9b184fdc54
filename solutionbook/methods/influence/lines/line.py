"""An influence line: polynomial pieces, with the ordinates, zeros and areas that are read from them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from itertools import pairwise

from solutionbook.algebra import ZERO, Value, calculus
from solutionbook.methods.declaration import DoesNotApply
from solutionbook.methods.influence.lines.path import asked
from solutionbook.problem.along import AtSection, Section, Side
from solutionbook.problem.dimension import FORCE, LENGTH, Dimension
from solutionbook.problem.influence import Ordinate, Response
from solutionbook.problem.loads import NodeLoad
from solutionbook.problem.model import Problem
from solutionbook.records import record
from solutionbook.trace import At, Expr, Letter, Quantity, Worksheet, expr, given
from solutionbook.trace.drawings.common import Station
from solutionbook.trace.functions import Root
from solutionbook.trace.naming import describe
from solutionbook.trace.printing.numbers import floats


@record(eq=False)
class Piece:
    """A stretch of a line between two positions. `first` and `last` are its ordinates at those."""

    start: Value
    stop: Value
    first: Expr
    last: Expr
    curve: Quantity | None = None  # a function of the distance from `origin`; None where the piece is straight
    origin: Value = ZERO

    @staticmethod
    def of(function: Quantity, start: Value, stop: Value, origin: Value = ZERO) -> Piece:
        degree = len(calculus.coefficients(function.value)) - 1
        if degree < 1:
            return Piece(start, stop, function, function)
        first, last = (At(function, given(None, x - origin)) for x in (start, stop))
        return Piece(start, stop, first, last, function if degree > 1 else None, origin)

    @cached_property
    def slope(self) -> Value:
        """Of its chord."""
        return (self.last.value - self.first.value) / (self.stop - self.start)

    def height(self, x: Value) -> Value:
        """The position may be a function, and so may the result."""
        if self.curve:
            return calculus.at(self.curve.value, x - self.origin)
        return self.first.value + self.slope * (x - self.start)


def straight_through(points: Sequence[tuple[Value, Expr]]) -> list[Piece]:
    """The pieces that join these ordinates. Two at one position are a jump."""
    return [Piece(start, stop, first, last) for (start, first), (stop, last) in pairwise(points) if start != stop]


@record(eq=False)
class Found:
    """What a method finds of a line."""

    response: Response
    pieces: Sequence[Piece]
    joint_effect: Callable[[NodeLoad], Expr]  # the response to a load of size 1 on any joint, on the path or off it
    own_side: Side = Side.ON  # where the line jumps at a node: the side whose value a load on that node gives
    beyond: Mapping[Side, Expr] | None = None  # under a load on an end node, where the line jumps there


class Line:
    """Each ordinate gets its name when it is first asked for."""

    def __init__(self, work: Worksheet, found: Found) -> None:
        self.work, self.problem, self.found = work, work.problem, found
        self.response, self.pieces = found.response, _joined(found.pieces)
        self.about = describe(self.problem, self.response)
        self.start, self.stop = self.pieces[0].start, self.pieces[-1].stop
        self.beyond = dict(found.beyond or {})
        self.section: Value | None = None  # the x of a section within a member
        self.mark: Station | None = None  # that section, as a sketch shows it
        self._ordinates: dict[tuple[Value, Side], Quantity] = {}

    @property
    def symbol(self) -> Letter:
        return self.about.symbol

    @property
    def dimension(self) -> Dimension:
        return self.about.dimension / FORCE

    @property
    def curved(self) -> bool:
        return any(piece.curve for piece in self.pieces)

    @cached_property
    def corners(self) -> list[Value]:
        return [self.start, *(piece.stop for piece in self.pieces)]

    @cached_property
    def jumps(self) -> set[Value]:
        inner = {left.stop for left, right in pairwise(self.pieces) if left.last.value != right.first.value}
        return inner | {self.start if side is Side.BEFORE else self.stop for side in self.beyond}

    def sides_at(self, x: Value) -> tuple[Side, ...]:
        return (Side.BEFORE, Side.AFTER) if x in self.jumps else (Side.ON,)

    def piece_at(self, x: Value, side: Side = Side.ON) -> Piece:
        for piece in self.pieces[:-1]:
            past = self.work.sign(x - piece.stop)
            if past < 0 or (past == 0 and side is not Side.AFTER):
                return piece
        return self.pieces[-1]

    def number_at(self, x: float) -> float:
        """The ordinate in floats, for a drawing."""
        number = self.problem.number
        piece = next((piece for piece in self.pieces if x <= number(piece.stop)), self.pieces[-1])
        return calculus.value_at(floats(piece.height(self.problem.x), self.problem.sample), x)

    def has_ordinate(self, x: Value) -> bool:
        return (x, Side.ON) in self._ordinates

    def ordinate(self, x: Value, side: Side = Side.ON) -> Quantity:
        side = side if x in self.jumps else Side.ON
        if (x, side) not in self._ordinates:
            name, formula = ordinate_name(self.problem, self.response, x, side), self._first_formula(x, side)
            if isinstance(formula, Quantity) and formula.identity == name:  # the method has worked it under this name
                named = formula
            else:
                named = self.work.define(name, formula)
            self.work.alias(Ordinate(self.response, Section.chosen(x, side)), named)
            self._ordinates[x, side] = named
        return self._ordinates[x, side]

    def _first_formula(self, x: Value, side: Side) -> Expr:
        if side in self.beyond and x == (self.start if side is Side.BEFORE else self.stop):
            return self.beyond[side]
        piece = self.piece_at(x, side)
        if x == piece.stop:
            return piece.last
        return piece.first if x == piece.start else self.within(piece, given(None, x))

    def within(self, piece: Piece, x: Quantity) -> Expr:
        """The ordinate at a position in this piece: from its curve, or by proportion from the ordinates at its ends."""
        if x.value in (piece.start, piece.stop):
            return self.ordinate(x.value, Side.AFTER if x.value == piece.start else Side.BEFORE)
        if piece.curve:
            return At(piece.curve, distance(given(None, piece.origin), x))
        first, last = self.ordinate(piece.start, Side.AFTER), self.ordinate(piece.stop, Side.BEFORE)
        start, stop, length = (given(None, each) for each in (piece.start, piece.stop, piece.stop - piece.start))
        if first.value == last.value:
            return first
        if not last.value:
            return first * distance(x, stop) / length
        if not first.value:
            return last * distance(start, x) / length
        return first + (last - first) * distance(start, x) / length

    @cached_property
    def zeros(self) -> dict[Value, Quantity]:
        """Where it crosses its base within a piece."""
        found = [formula for piece in self.pieces for formula in self._crossings(piece)]
        zeros = {}
        for number, formula in enumerate(found, 1):
            mark = str(number) if len(found) > 1 else ""
            meaning = f"a position of the load at which {self.about.meaning} is zero"
            symbol = Letter("x", f"0,{mark}" if mark else "0")
            zeros[formula.value] = self.work.define(
                f"zero{mark}_{self.response}", formula, LENGTH, meaning, symbol=symbol
            )
        return zeros

    def _crossings(self, piece: Piece) -> list[Expr]:
        if piece.curve:
            limits = (self.problem.number(x - piece.origin) for x in (piece.start, piece.stop))
            guesses = calculus.float_roots(floats(piece.curve.value, self.problem.sample), *limits)
            roots = [root_of(self.work, piece.curve, guess, piece.stop - piece.start) for guess in guesses]
            return [given(None, piece.origin) + root if piece.origin else root for root in roots]
        if self.work.sign(piece.first.value) * self.work.sign(piece.last.value) >= 0:
            return []
        first, last = self.ordinate(piece.start, Side.AFTER), self.ordinate(piece.stop, Side.BEFORE)
        if self.work.sign(first.value) < 0:
            first, last = first.scaled(-1), last
        else:
            last = last.scaled(-1)
        reach = given(None, piece.stop - piece.start) * first / (first + last)
        return [given(None, piece.start) + reach if piece.start else reach]


def ordinate_name(problem: Problem, response: Response, x: Value, side: Side = Side.ON) -> Ordinate:
    """The position is spelt as in the file, if the file has it."""
    written = [*asked(problem).ordinates]
    if isinstance(response, AtSection) and not response.section.ends:
        written.insert(0, response.section)
    position = next((each for each in written if each.at == x), None) or Section.chosen(x)
    return Ordinate(response, position.on(side))


def distance(start: Quantity, stop: Quantity) -> Quantity:
    """Between two positions. It is data unless one of them was worked out."""
    if start.formula is None and stop.formula is None:
        return given(None, stop.value - start.value, LENGTH)
    formula = stop - start if start.value else expr(stop)
    return Quantity(formula.value, formula, dimension=LENGTH)


def root_of(work: Worksheet, function: Quantity, guess: float, scale: Value) -> Quantity:
    """The root of a polynomial that is nearest to the guess."""
    root = calculus.root_near(function.value, guess, scale, work.problem.sample)
    if root is None:
        raise DoesNotApply("a position is the root of a cubic, which has no short form in these letters")
    return Quantity(root, Root(function, root, guess), dimension=LENGTH)


def _joined(pieces: Sequence[Piece]) -> list[Piece]:
    """Straight pieces that lie in one line become one."""
    joined = [pieces[0]]
    for piece in pieces[1:]:
        before = joined[-1]
        straight = not before.curve and not piece.curve
        if straight and before.last.value == piece.first.value and before.slope == piece.slope:
            joined[-1] = Piece(before.start, piece.stop, before.first, piece.last)
        else:
            joined.append(piece)
    return joined
