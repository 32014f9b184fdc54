"""What the supports, hinges, ends and changes of section require of the curve, and the unknowns that follow."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from solutionbook.algebra.linear import Singular
from solutionbook.mechanics.rank import Elimination
from solutionbook.methods.declaration import DoesNotApply
from solutionbook.methods.deflections.double_integration.curve import Curve, Order, rank_of
from solutionbook.methods.deflections.double_integration.terms import (
    Rank,
    Term,
    acting_at,
    coefficient_at,
    not_reached,
    solved,
    worked_at,
)
from solutionbook.methods.shared.area_method.beam_axis import Point, signed_given
from solutionbook.methods.shared.writing.equations import Unknown, linear_sum, solve_equations
from solutionbook.methods.shared.writing.places import joints_in_words
from solutionbook.methods.shared.writing.prose import worded
from solutionbook.problem.model import Problem, Restraint
from solutionbook.records import record
from solutionbook.trace import Equation, Expr, Letter, Line, Part, Quantity, Worksheet, derived, expr, given
from solutionbook.trace.usual_slips import UsualSlip

NEGATIVE_BRACKET = "You seem to have worked a Macaulay bracket that is negative at that point. It counts as zero."
UNDECIDED = "the beam is rigid where its bending would have to decide a reaction"


@record(eq=False)
class Condition:
    """At one point, the terms on the left add up to those on the right."""

    point: Point
    words: tuple[Part, ...]
    left: Sequence[Term]
    right: Sequence[Term] = ()
    idle: Sequence[Term] = ()  # those of the left side whose brackets are negative here

    def unknowns(self) -> list[Unknown]:
        return list(dict.fromkeys(t.size for t in (*self.left, *self.right) if isinstance(t.size, Unknown)))

    def given(self, found: Mapping[Unknown, Quantity]) -> "Condition":
        return replace(self, left=solved(self.left, found), right=solved(self.right, found))

    def coefficient(self, unknown: Unknown) -> Expr:
        return coefficient_at((term for term in self._on_the_left() if term.size is unknown), self.point.x)

    def rest(self, problem: Problem) -> Expr:
        """The known terms, taken to the right."""
        known = (term for term in self._on_the_left() if not isinstance(term.size, Unknown))
        return worked_at(problem, (replace(term, sign=-term.sign) for term in known), self.point.x)

    def rest_with_idle(self, problem: Problem) -> Expr:
        """As a student has it who works the negative brackets too."""
        return replace(self, left=[*self.left, *self.idle]).rest(problem)

    def equation(self, problem: Problem) -> Equation:
        left, right = (worked_at(problem, terms, self.point.x) for terms in (self.left, self.right))
        return Equation(left, right)

    def _on_the_left(self) -> list[Term]:
        return [*self.left, *(replace(term, sign=-term.sign) for term in self.right)]


class Conditions:
    """`reactions` has each one that stands in the bending moment or in a spring's condition."""

    def __init__(self, curve: Curve, reactions: Mapping[Restraint, Expr | Unknown]) -> None:
        self.curve, self.beam, self.problem, self.reactions = curve, curve.beam, curve.problem, reactions

    def all(self) -> list[Condition]:
        """Those of statics first, for their small coefficients make elimination easy. The rest from left to right."""
        of_shape = sorted([*self._of_changes(), *self._of_supports()], key=lambda condition: condition.point.index)
        return [*reversed(list(self._of_the_end())), *self._of_hinges(), *of_shape]

    def _of_supports(self) -> Iterator[Condition]:
        for point in self.beam.nodes.values():
            for side in self.beam.sides(point):
                if clamp := self.beam.clamp(point, side):
                    yield self._held(point, Order.SLOPE, clamp, self._terms(point, Order.SLOPE, side == "right"))
                    break
            if prop := self.beam.prop(point):
                yield self._held(point, Order.DEFLECTION, prop, self._terms(point, Order.DEFLECTION, False))

    def _terms(self, point: Point, order: Order, right: bool) -> list[Term]:
        piece = self.curve.piece_at(point.x, "right" if right else "left")
        return acting_at(self.problem, piece.terms[order], point.x, rank_of("right" if right else "left"))

    def _held(self, point: Point, order: Order, restraint: Restraint, terms: Sequence[Term]) -> Condition:
        """The right side is EI times what the support moves, less what its spring yields."""
        problem, rigidity, moves = self.problem, self.curve.rigidity.resolved(), []
        way = problem.sense if restraint.couple else 1
        symbol, what = ("$y′$", "turn") if restraint.couple else ("$y$", "move")
        words = worded(f"The support does not {what}, so {symbol} = 0.")
        if movement := problem.movement(restraint) * way:
            movement = movement if restraint.couple else movement / restraint.direction.y
            moves.append(Term(1, given(None, rigidity) * signed_given(problem, movement), point.x, 0))
            words = worded(f"The support {what}s, so {symbol} = {{}}.", given(None, movement))
        if restraint.spring:
            share = (rigidity / restraint.spring).resolved()
            moves.append(Term(-way, self.reactions[restraint], point.x, 0, share=share))
            base = ", and its base moves too" if movement else ""
            stiffness = Equation(Letter("EI") / Letter("k"), given(None, share))
            words = worded(
                f"The spring yields by its reaction over $k$, against that reaction{base}. Here {{}}.", stiffness
            )
        idle = not_reached(problem, self.curve.piece_at(point.x, "left").terms[order], point.x)
        return Condition(point, words, terms, moves, idle)

    def _of_changes(self) -> Iterator[Condition]:
        for before, _ in pairwise(self.curve.pieces):
            point = before.stop
            for order, what in ((Order.SLOPE, "slope"), (Order.DEFLECTION, "deflection")):
                if order is Order.DEFLECTION or point not in self.beam.hinges:
                    left, right = (self._terms(point, order, side) for side in (False, True))
                    yield Condition(point, (f"The {what} is the same in both pieces.",), left, right)

    def _of_hinges(self) -> Iterator[Condition]:
        for point in self.beam.nodes.values():
            for side in self.beam.sides(point):
                if self.beam.hinged(point, side):
                    rank = Rank.LEFT_END if side == "left" else Rank.JOINT
                    terms = acting_at(self.problem, self.curve.moment, point.x, rank)
                    yield Condition(point, worded("The hinge carries no moment, so $M$ = 0."), terms)

    def _of_the_end(self) -> Iterator[Condition]:
        """Past the right end there is no force. A reaction there that is not in the sum takes up what is left."""
        end, moment = self.beam.last, self.curve.moment
        left_out = [r for r in self.problem.restraints if r.node == end.name and r not in self.reactions]
        if not any(restraint.couple for restraint in left_out):
            terms = acting_at(self.problem, moment, end.x, Rank.RIGHT_END)
            yield Condition(end, worded("For equilibrium of moments, $M$ = 0 just past the end."), terms)
        if not any(not restraint.couple and restraint.direction.y for restraint in left_out):
            shear = [term.differentiated() for term in moment if term.power]
            terms = acting_at(self.problem, shear, end.x, Rank.RIGHT_END)
            yield Condition(end, worded("For vertical equilibrium, the shear $V$ = 0 just past the end."), terms)


def independent(problem: Problem, conditions: Sequence[Condition], unknowns: Sequence[Unknown]) -> list[Condition]:
    """Without those that statics has used already, or that repeat another. Raises `DoesNotApply` if too few remain."""
    rows = [{u: problem.number(each.coefficient(u).value) for u in each.unknowns()} for each in conditions]
    sizes = {unknown: max((abs(row.get(unknown, 0.0)) for row in rows), default=0.0) or 1.0 for unknown in unknowns}
    elimination, kept = Elimination[Unknown](), []
    for condition, row in zip(conditions, rows, strict=True):
        scaled = {unknown: size / sizes[unknown] for unknown, size in row.items() if size}
        largest = max(map(abs, scaled.values()), default=1.0)
        if elimination.add({unknown: size / largest for unknown, size in scaled.items()}):
            kept.append(condition)
    if len(kept) < len(unknowns):
        raise DoesNotApply(UNDECIDED)
    return kept


def solve_conditions(
    work: Worksheet, conditions: Sequence[Condition], unknowns: Sequence[Unknown]
) -> dict[Unknown, Quantity]:
    """First each condition that holds only one unknown, and then the rest together."""
    waiting = list(conditions)
    found: dict[Unknown, Quantity] = {}
    while single := next((each for each in waiting if len(_open(each.given(found))) == 1), None):
        waiting.remove(single)
        (unknown,) = _open(single.given(found))
        found[unknown] = _alone(work, single.given(found), unknown)
    if waiting:
        left = [unknown for unknown in unknowns if unknown not in found]
        found |= zip(left, _together(work, [each.given(found) for each in waiting], left), strict=True)
    return found


def _open(condition: Condition) -> list[Unknown]:
    return [unknown for unknown in condition.unknowns() if condition.coefficient(unknown).value]


def _name(work: Worksheet, condition: Condition) -> None:
    work.state(
        f"At {joints_in_words([condition.point.name])}, ",
        Equation(expr(work.problem.x), expr(condition.point.x)),
        ". ",
        *condition.words,
    )


def _alone(work: Worksheet, condition: Condition, unknown: Unknown) -> Quantity:
    problem, coefficient = work.problem, derived(condition.coefficient(unknown))
    found = unknown.define(work, condition.rest(problem) / coefficient)
    _name(work, condition)
    work.add(Line(found, solves=condition.equation(problem)))
    if condition.idle:
        work.claim(UsualSlip(NEGATIVE_BRACKET, {found: condition.rest_with_idle(problem) / coefficient}))
    return found


def _together(work: Worksheet, conditions: Sequence[Condition], unknowns: Sequence[Unknown]) -> list[Quantity]:
    problem, symbols = work.problem, [unknown.symbol for unknown in unknowns]
    matrix = [[derived(each.coefficient(unknown)) for unknown in unknowns] for each in conditions]
    sides = [derived(each.rest(problem)) for each in conditions]
    for number, (condition, row, side) in enumerate(zip(conditions, matrix, sides, strict=True), 1):
        _name(work, condition)
        is_collected = all(isinstance(term.size, Unknown) and not term.power for term in condition.left)
        first = None if is_collected and not condition.right else condition.equation(problem)
        work.add(Equation(linear_sum(row, symbols), side, general=first, label=str(number)))
        if condition.idle:
            work.claim(UsualSlip(NEGATIVE_BRACKET, {side: condition.rest_with_idle(problem)}))
    try:
        return solve_equations(work, matrix, sides, unknowns)
    except Singular:
        raise DoesNotApply(UNDECIDED) from None
