"""The equation of a beam's elastic curve, piece by piece, with its constants and unknown reactions."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from enum import IntEnum
from itertools import count, groupby

from solutionbook.algebra import ONE, ZERO, Value
from solutionbook.methods.deflections.double_integration.terms import Rank, Term
from solutionbook.methods.shared.area_method.beam_axis import Beam, Point, Side
from solutionbook.methods.shared.writing.equations import Unknown
from solutionbook.problem.dimension import LENGTH, MOMENT
from solutionbook.problem.model import Problem
from solutionbook.problem.quantities import end_label
from solutionbook.records import record
from solutionbook.trace import Letter

PLAIN_EI = Value.letter("E") * Value.letter("I")


class Order(IntEnum):
    """How many times the curvature has been integrated."""

    CURVATURE = 0
    SLOPE = 1
    DEFLECTION = 2

    @property
    def symbol(self) -> Letter:
        return Letter(("EI y″", "EI y′", "EI y")[self])


@record(eq=False)
class Piece:
    """A length of one rigidity. It has its own two constants."""

    start: Point
    stop: Point
    share: Value  # EI over its own rigidity, which is zero if it is rigid
    terms: Sequence[Sequence[Term]]  # by `Order`, each of EI times that function

    @property
    def label(self) -> str:
        return end_label(self.start.name, self.stop.name)


def common_rigidity(problem: Problem) -> Value:
    """What `EI` stands for: the letters that a member's rigidity is a multiple of, or else the least rigidity."""
    rigidities = [member.EI for member in problem.members.values() if member.EI]
    bare = [each / next(iter(each.terms.values())) for each in rigidities if each.letters and len(each.terms) == 1]
    return next((each for each in bare if is_called_ei(each)), min(bare or rigidities, key=problem.number))


def is_called_ei(rigidity: Value) -> bool:
    return repr(rigidity) in ("EI", repr(PLAIN_EI))


class Curve:
    def __init__(self, beam: Beam, moment: Sequence[Term], thermal: Sequence[Term]) -> None:
        self.beam, self.problem, self.moment, self.thermal = beam, beam.problem, moment, thermal
        self.rigidity = common_rigidity(self.problem)
        self.constants: list[Unknown] = []
        self.kinks: dict[Point, Unknown] = {}  # EI times the jump in slope at each hinge within a piece
        self._numbers = count(1)
        self.pieces = list(self._pieces())

    @property
    def has_brackets(self) -> bool:
        return any(term.at for piece in self.pieces for term in piece.terms[Order.DEFLECTION])

    def piece_at(self, x: Value, side: Side) -> Piece:
        """At a change of section, the one on this side."""
        for piece in self.pieces:
            if self.problem.number(piece.stop.x - x) > 0 or (piece.stop.x == x and side == "left"):
                return piece
        return self.pieces[-1]

    def _pieces(self) -> Iterator[Piece]:
        for rigidity, run in groupby(self.problem.members.values(), key=lambda member: member.EI):
            members = list(run)
            start, stop = self.beam.nodes[members[0].start], self.beam.nodes[members[-1].end]
            share = (self.rigidity / rigidity).resolved() if rigidity else ZERO
            yield Piece(start, stop, share, self._integrated(start, stop, share))

    def _integrated(self, start: Point, stop: Point, share: Value) -> list[list[Term]]:
        bending = [replace(term, share=term.share * share) for term in self.moment]
        before_its_end = [term for term in (*bending, *self.thermal) if self.problem.number(stop.x - term.at) > 0]
        curvature = [term for term in before_its_end if not term.vanishes]
        where = "" if (start, stop) == (self.beam.first, self.beam.last) else f" from {start.name} to {stop.name}"
        first = self._constant(Order.SLOPE, f"the constant of the first integration{where}")
        second = self._constant(Order.DEFLECTION, f"the constant of the second integration{where}")
        slope = [*(term.integrated() for term in curvature), Term(1, first, ZERO, 0, rank=Rank.LEFT_END)]
        deflection = [*(term.integrated() for term in slope), Term(1, second, ZERO, 0, rank=Rank.LEFT_END)]
        for hinge in (hinge for hinge in self.beam.hinges if start.index < hinge.index < stop.index):
            self.kinks[hinge] = self._constant(Order.SLOPE, f"EI times the jump in slope at the hinge {hinge.name}")
            slope.append(Term(1, self.kinks[hinge], hinge.x, 0, share=ONE))
            deflection.append(slope[-1].integrated())
        return [curvature, slope, deflection]

    def _constant(self, order: Order, meaning: str) -> Unknown:
        number = next(self._numbers)
        dimension = MOMENT * LENGTH if order is Order.SLOPE else MOMENT * LENGTH * LENGTH
        self.constants.append(Unknown(f"C_{number}", Letter("C", str(number)), dimension, meaning, resolve=True))
        return self.constants[-1]


def rank_of(side: Side) -> int:
    """Up to which the terms at a point count, just to this side of it."""
    return Rank.LEFT_END if side == "left" else Rank.RIGHT_END
