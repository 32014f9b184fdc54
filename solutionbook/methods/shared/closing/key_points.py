"""The key points of a member's moment diagram: moments under loads, peaks, points of contraflexure and extremes."""

from collections.abc import Sequence
from math import floor, log10

from solutionbook.algebra import ZERO, Value
from solutionbook.algebra.calculus import coefficients, float_roots, root_near, shape_of
from solutionbook.mechanics.sections import Effect
from solutionbook.methods.shared.closing.free_moments import SpanMoment, end_ordinate, is_whole_span, span_moment
from solutionbook.methods.shared.closing.section_forces import Function, MemberFunctions, x_symbol
from solutionbook.methods.shared.statics.load_case import LoadCase
from solutionbook.problem.dimension import LENGTH, MOMENT
from solutionbook.problem.errors import InputError
from solutionbook.problem.loads import SpreadLoad
from solutionbook.problem.model import Detail, Member
from solutionbook.problem.quantities import Name, Role
from solutionbook.trace import At, Equation, Expr, Inline, Line, Numbers, Quantity, derived, expr, given
from solutionbook.trace.drawings.common import Mark
from solutionbook.trace.functions import Extreme, Root
from solutionbook.trace.printing.numbers import floats

OPPOSITE = {"Mmid": "Mmid", "Mmax": "Mmin", "Mmin": "Mmax"}


class KeyPoints:
    """Of one bending moment in one member.

    With `by_free_moment`, a moment within the span is the free moment plus the line of the end moments. Without
    `by_cuts` the functions are not on the page, and a point of contraflexure comes from similar triangles.
    """

    def __init__(
        self, case: LoadCase, functions: MemberFunctions, effect: Effect, by_free_moment: bool, by_cuts: bool
    ) -> None:
        self.case, self.work, self.problem = case, case.work, case.work.problem
        self.effect, self.by_free_moment, self.by_cuts = effect, by_free_moment, by_cuts
        self.moments = functions[effect]
        self.shears = next(functions[other] for other in functions if other.shear and other.axis == 3 - effect.axis)
        self.member: Member = self.moments[0].segment.member
        self.marks: list[Mark] = []
        self.by_triangles: list[Inline] = []  # points of contraflexure, for one sentence on all the members
        self._ordinates: list[Expr] = []
        self._peaks = 0

    def work_out(self) -> None:
        if not self.effect.local:
            self._name_midspan()
        before = self._at_the_end(self.member.start)
        for index, (moment, shear) in enumerate(zip(self.moments, self.shears, strict=True)):
            if self.by_cuts:  # a couple may make it differ from the ordinate just before
                before = derived(At(moment.quantity, given(None, moment.segment.start)))
            after, beyond = self._at_end_of(index)
            self._ordinates += [before, after]
            self._assume_shape(moment)
            self._find_peaks(moment, shear)
            self._find_contraflexure(moment, before, after)
            before = beyond
        if not self.effect.local:
            self._name_extremes()

    def _assume_shape(self, moment: Function) -> None:
        """Which peaks and zeros there are depends on these signs, whether or not the diagram is drawn."""
        if self.problem.symbols and moment.quantity.value.exact:
            with self.work.silently():
                for value in shape_of(self.problem.sample, moment.quantity.value, *moment.segment.limits):
                    self.work.sign(value)

    def _name_midspan(self) -> None:
        """Under a spread load the free moment at the middle is what a person draws the parabola through."""
        member, middle = self.member, self.member.length / 2
        name = Name("Mmid", *member.nodes)
        if str(name) in self.work.values:
            return
        curved = self.by_free_moment and any(self.problem.each(SpreadLoad, member.name))
        whole = len(self.moments) == 1 and is_whole_span(self.case.structure, member)
        usual = curved and whole and self.work.detail > Detail.BRIEF
        wanted = name in self.problem.find or usual
        if self.by_free_moment:
            found = span_moment(self.case, member, middle)
        else:
            holding = next(each for each in self.moments if self.problem.number(each.segment.stop - middle) >= 0)
            found = SpanMoment(At(holding.quantity, given(None, middle)), None)
        with self.work.silently(not wanted):
            for each in self.moments:  # in letters, the formula depends on the side of each load on which the middle is
                self.work.sign(each.segment.stop - middle)
            symbol = None if name in self.problem.find else "M"
            lead = f"{member.label}, middle:"
            self.work.line(name, found.formula, symbol=symbol, lead=lead, general=found.general, in_letters=False)

    def _at_the_end(self, node: str) -> Quantity:
        """The ordinate at one end of the member."""
        if self.problem.plane and not self.by_cuts:
            return derived(end_ordinate(self.case, self.member, node))
        if node == self.member.start:
            return derived(At(self.moments[0].quantity, given(None, ZERO)))
        return derived(At(self.moments[-1].quantity, given(None, self.member.length)))

    def _at_end_of(self, index: int) -> tuple[Quantity, Quantity]:
        """The ordinates on both sides of a segment's end. Inside the member they get a line, or two at a couple."""
        moment = self.moments[index]
        stop = given(None, moment.segment.stop)
        if index == len(self.moments) - 1:
            ordinate = self._at_the_end(self.member.end)
            return ordinate, ordinate
        before, after = (SpanMoment(At(each.quantity, stop), None) for each in self.moments[index : index + 2])
        jumps = before.formula.value != after.formula.value
        if self.by_free_moment:
            before = span_moment(self.case, self.member, stop.value)
            after = span_moment(self.case, self.member, stop.value, after=True)
        if jumps:
            return self._under_load("just before", stop, before), self._under_load("just after", stop, after)
        ordinate = self._under_load("at", stop, before)
        return ordinate, ordinate

    def _under_load(self, side: str, x: Quantity, moment: SpanMoment) -> Quantity:
        lead: Inline = (f"{self.member.label}, {side} ", self.problem.x, " = ", x.value, ":")
        return self._moment_line("Mload", f"{side} a load", moment.formula, lead, moment.general)

    def _moment_line(self, stem: str, where: str, formula: Expr, lead: Inline, general: Expr | None = None) -> Quantity:
        name, symbol = self.member.name, self.moments[0].quantity.symbol
        meaning = f"the bending moment in {name} {where}"
        return self.work.line(
            f"{stem}_{name}", formula, MOMENT, meaning, symbol=symbol, lead=lead, general=general, in_letters=False
        )

    def _find_peaks(self, moment: Function, shear: Function) -> None:
        for root in self._roots(shear, margin=0):
            x = self._position("xV0", "the shear force is zero", root, root.guess, shear)
            self.work.add(Line(x, f"{self.member.label}, zero shear:", solves=Equation(shear.quantity, expr(0))))
            peak = self._moment_line("Mpeak", "where the shear force is zero", At(moment.quantity, x), "Peak:")
            self.marks.append(Mark(self.member.name, x.value, peak.value, x))
            self._ordinates.append(peak)
            self._peaks += 1

    def _find_contraflexure(self, moment: Function, before: Quantity, after: Quantity) -> None:
        """A brief solution leaves them out."""
        margin = 0 if moment.quantity.value.exact else 1e-3  # what an iteration leaves over at a pin is no root
        for index, root in enumerate(self._roots(moment, margin)):
            formula = root if self.by_cuts else self._by_similar_triangles(moment, before, after)
            x = self._position("xM0", "the bending moment changes sign", formula, root.guess, moment)
            if self.work.detail is Detail.BRIEF:
                continue
            self.marks.append(Mark(self.member.name, x.value, ZERO, x))
            if not self.by_cuts and self.problem.symbols:  # too long a formula for a sentence
                self.work.add(Line(x, f"{self.member.label}, contraflexure:", in_letters=False))
            elif not self.by_cuts:
                self.by_triangles.append((Numbers(formula), " = ", x, f" along {self.member.label}"))
            elif index:
                self.work.add(Line(x, "Another root:"))
            else:
                self.work.add(Line(x, "Contraflexure:", solves=Equation(moment.quantity, expr(0))))

    def _by_similar_triangles(self, moment: Function, before: Quantity, after: Quantity) -> Expr:
        start, stop = moment.segment.start, moment.segment.stop
        first, second = (self._size_of(ordinate) for ordinate in (before, after))
        share = given(None, stop - start) * first / (first + second)
        return given(None, start) + share if start else share

    def _size_of(self, ordinate: Quantity) -> Quantity:
        return ordinate.scaled(-1) if self.problem.number(ordinate.value) < 0 else ordinate

    def _roots(self, function: Function, margin: float) -> list[Root]:
        """Those within the segment, but for this share of its length at each end."""
        problem, value, length = self.problem, function.quantity.value, self.member.length
        if not _has_one_shape(value, length):
            return []
        start, stop = map(problem.number, function.segment.limits)
        edge = margin * (stop - start)
        guesses = float_roots(floats(value, problem.sample), start + edge, stop - edge)
        exact = [(root_near(value, guess, length, problem.sample), guess) for guess in guesses]
        return [Root(function.quantity, root, guess) for root, guess in exact if root is not None]

    def _position(self, stem: str, where: str, formula: Expr, guess: float, function: Function) -> Quantity:
        member, problem = self.member, self.problem
        meaning = f"the distance from {member.start} at which {where} in {member.name}"
        x = self.work.define(f"{stem}_{member.name}", formula, LENGTH, meaning, symbol=x_symbol(problem))
        if not problem.symbols:  # a position needs no more decimals than the length that it lies on
            stop = problem.number(function.segment.stop)
            x.rounding.extra = min(floor(log10(guess)) - floor(log10(stop)), 0) if guess > stop / 50 else -1
        return x

    def _name_extremes(self) -> None:
        work, problem, member = self.work, self.problem, self.member
        for head, lead, largest in (("Mmax", "Largest:", True), ("Mmin", "Smallest:", False)):
            name = Name(head, *member.nodes)
            if str(name) not in work.values and not self._has_hidden_peak():
                with work.silently(name not in problem.find):
                    formula = Extreme(tuple(self._ordinates), largest, problem.sample)
                    work.line(name, formula, lead=lead, in_letters=False)
        for name in problem.find:
            if name.role is Role.SPAN_MOMENT and {*name.ends} == {*member.nodes} and str(name) not in work.values:
                self._seen_from_the_far_end(name)

    def _has_hidden_peak(self) -> bool:
        """Whether there is a peak that the letters gave no short formula for."""
        peaks = 0
        for each in self.moments:
            slope = [power * size for power, size in enumerate(floats(each.quantity.value, self.problem.sample))][1:]
            peaks += len(float_roots(slope, *map(self.problem.number, each.segment.limits)))
        return peaks > self._peaks

    def _seen_from_the_far_end(self, name: Name) -> None:
        """In a plane, the bottom of BA is the top of AB."""
        head = OPPOSITE[name.head] if self.problem.plane else name.head
        moment = self.work.values.get(str(Name(head, *self.member.nodes)))
        if moment is None:
            mend = "Give the letters numbers under `parameters`."
            raise InputError(f"with these letters there is no short formula for `{name}`.", name.place, mend)
        self.work.add(Line(moment, in_letters=False))
        self.work.line(name, -moment if self.problem.plane else moment)


def _has_one_shape(function: Value, length: Value) -> bool:
    """Whether a root is worth printing: the function is a straight line, or its letters are only a scale."""
    sizes: Sequence[Value] = coefficients(function)
    if len(sizes) <= 2:
        return all(len(size.terms) <= 4 for size in sizes)
    if not any(size.letters for size in sizes):
        return True
    top = len(sizes) - 1
    scaled = [size.resolved() * length ** (power - top) for power, size in enumerate(sizes)]
    return len(sizes[-1].terms) == 1 and not any((size / sizes[-1]).letters for size in scaled)
