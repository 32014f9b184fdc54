"""A bending moment or a shear force along a whole run of members, as one line of stretches from its start."""

from collections.abc import Iterator

from solutionbook.algebra import Value
from solutionbook.algebra.calculus import derivative, float_roots, root_near, value_at
from solutionbook.mechanics.places import run_of
from solutionbook.methods.shared.closing.section_forces import Function, Functions, x_symbol
from solutionbook.problem.along import Along, Ends
from solutionbook.problem.dimension import LENGTH
from solutionbook.problem.quantities import Effect
from solutionbook.problem.readers.runs import Leg
from solutionbook.records import record
from solutionbook.trace import At, Equation, Expr, Line, Quantity, Worksheet, derived, expr, given
from solutionbook.trace.functions import Root
from solutionbook.trace.printing.numbers import floats


@record(eq=False)
class Length:
    """One segment of a member. Its positions are from the member's start, whichever way the run goes."""

    leg: Leg
    function: Function
    shear: Function
    sign: int  # turns the member's own function into the run's
    polynomial: tuple[float, ...]  # with that sign
    limits: tuple[float, float]  # the smaller first

    @property
    def ends(self) -> tuple[Value, Value]:
        """In the order in which the run meets them."""
        start, stop = self.function.segment.start, self.function.segment.stop
        return (start, stop) if self.leg.forward else (stop, start)

    def height(self, u: float) -> float:
        return value_at(self.polynomial, u)

    def zeros(self) -> list[float]:
        return float_roots(self.polynomial, *self.limits)[:: 1 if self.leg.forward else -1]

    def turns(self) -> list[float]:
        slope = [power * size for power, size in enumerate(self.polynomial)][1:]
        return float_roots(slope, *self.limits)[:: 1 if self.leg.forward else -1]

    def ordinate(self, position: Quantity) -> Quantity:
        return derived(self.sign * At(self.function.quantity, position), dimension=self.function.quantity.dimension)


class Profile:
    def __init__(self, work: Worksheet, functions: Functions, effect: Effect, ends: Ends | None) -> None:
        self.work, self.problem, self.effect = work, work.problem, effect
        self.run = run_of(work.problem, ends)
        self.lengths = [length for leg in self.run.legs for length in self._lengths(leg, functions)]

    def _lengths(self, leg: Leg, functions: Functions) -> Iterator[Length]:
        by_kind = {effect.kind: found for effect, found in functions[leg.member].items()}
        sign = -1 if self.effect is Effect.BENDING and not leg.forward else 1
        pairs = list(zip(by_kind[self.effect], by_kind[Effect.SHEAR], strict=True))
        for function, shear in pairs if leg.forward else reversed(pairs):
            polynomial = tuple(sign * size for size in floats(function.quantity.value, self.problem.sample))
            start, stop = map(self.problem.number, (function.segment.start, function.segment.stop))
            yield Length(leg, function, shear, sign, polynomial, (start, stop))

    def along(self, length: Length, position: Quantity) -> Expr:
        """A position in a member, as the run measures it."""
        leg = length.leg
        start = self.run.as_written(leg.offset if leg.forward else leg.reach)
        if position.formula is None:
            return given(None, start + position.value * (1 if leg.forward else -1), LENGTH)
        distance = position if leg.forward else -position
        return given(None, start, LENGTH) + distance if start else distance

    def zero(self, length: Length, guess: float, wanted: Along) -> Quantity:
        return self._root(length, length.function.quantity, guess, wanted)

    def turn(self, length: Length, guess: float, wanted: Along) -> Quantity:
        """A moment turns where the shear is zero, and a shear where the load is."""
        if self.effect is Effect.BENDING:
            return self._root(length, length.shear.quantity, guess, wanted)
        return self._root(length, given(None, derivative(length.function.quantity.value)), guess, wanted)

    def _root(self, length: Length, function: Quantity, guess: float, wanted: Along) -> Quantity:
        """The one that the diagrams have found, or else a line for it."""
        problem, member = self.problem, length.leg.member
        exact = root_near(function.value, guess, member.length, problem.sample)
        if exact is None:
            mend = "Give the letters numbers under `parameters`."
            raise problem.error(f"with these letters there is no short formula for `{wanted}`.", "find", mend)
        for known in (line.quantity for line in self.work.lines):
            if isinstance(known.formula, Root) and known.formula.body is function and known.value == exact:
                return known
        root = derived(Root(function, exact, guess), x_symbol(problem), LENGTH)
        self.work.add(Line(root, f"{member.label}:", solves=Equation(function, expr(0)), note=f"from {member.start}"))
        return root
