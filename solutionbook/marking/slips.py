"""The search for a slip that reproduces a student's number, in its own line or in lines that they did not give."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterator
from fractions import Fraction
from functools import cached_property
from typing import Literal

from solutionbook.algebra import Value
from solutionbook.algebra.angles import PI
from solutionbook.marking.mutations import Kind, Mutation, mutations
from solutionbook.marking.rework import Changes, Graph, Reading, in_order, scaled
from solutionbook.marking.rigidity import POWERS_OF_TEN, NumericRigidity
from solutionbook.marking.tolerance import head_of
from solutionbook.problem.dimension import ANGLE, LENGTH
from solutionbook.problem.quantities import Role
from solutionbook.records import record
from solutionbook.trace import At, Expr, Quantity, expr
from solutionbook.trace.printing.units import SMALL_UNITS
from solutionbook.trace.usual_slips import UsualSlip

Formulas = dict[Quantity, Expr]
Trial = Callable[[Formulas], bool]
Fits = Callable[[Reading], bool]

# Any number is near some term dropped or turned round, so these are sought only in the line and just behind it.
VAGUE: tuple[Kind, ...] = ("term", "term sign", "sign", "power")
FAR_BACK = 100_000  # the effort that one answer may cost, in numbers read
NEARBY = 4_000


@record
class Form:
    """A way to write the right value wrongly."""

    kind: Literal["small unit", "large unit", "degrees", "times", "over", "other end"]
    rigidity: str = ""  # `EI` or `EA`, which the value is times or over


@record
class Slip:
    key: Hashable
    where: Quantity  # the named quantity whose working holds it
    mutation: Mutation | None  # None where the key is a `UsualSlip` or a `Form`
    spreads: tuple[Formulas, ...] = ()  # each way in which it may have been made, alone or in like lines too
    turned: bool = False  # and the result has the wrong sign besides

    @property
    def is_common(self) -> bool:
        """Whether so many students make it that a rough match is enough."""
        if self.mutation is None or self.mutation.kind in ("fraction", "rigidity", "swap", "small unit", "term"):
            return True
        return self.mutation.kind == "constant" and self.where.role is Role.FIXED_END_MOMENT


class Search:
    def __init__(self, graph: Graph, given: Collection[Quantity]) -> None:
        self.graph, self.given = graph, given
        self.small = SMALL_UNITS.get(graph.problem.units.length, ("", 1))[1]
        self._mutations: dict[Quantity, list[Mutation]] = {}
        self.right: set[Quantity] = set()  # the answers so far that are right
        self._regions: dict[Quantity, list[Quantity]] = {}
        self.rigidity = NumericRigidity(graph)

    def slips(
        self, quantity: Quantity, changes: Changes, formulas: Formulas, fits: Fits, effort: int
    ) -> Iterator[Slip]:
        """Those that give a value that `fits`, on top of what the student is known to have done. The nearest first."""
        graph, limit = self.graph, self.graph.effort + effort
        reproduces = self._trial(quantity, changes, formulas, fits)
        yield from self.usual_slips(quantity, changes, formulas, fits)
        for form, formula in self._as_written(quantity):
            if reproduces({quantity: formula}):
                yield Slip(form, quantity, None)
        bases = dict.fromkeys((graph.true(quantity), graph.current(quantity, changes)))
        for power in POWERS_OF_TEN:
            if quantity in self.rigidity.movements and any(fits(scaled(base, 10.0**power)) for base in bases):
                yield Slip(self.rigidity.slip(-power), quantity, None)
        tried: set[Hashable] = set()
        for holder, mutation in self._candidates(quantity):
            key, fitting = (mutation.kind, mutation.detail), []
            for spread in self._spreads(quantity, holder, mutation):
                if graph.effort > limit:
                    return
                mark = key, frozenset(spread), len(spread) == 1 and id(mutation)
                if mark not in tried and reproduces(spread):
                    fitting.append(spread)
                tried.add(mark)
            if fitting:
                yield Slip(key, graph.owner[holder], mutation, tuple(fitting))
        for mutation in self._of(quantity):
            if mutation.kind not in VAGUE and reproduces(turned := {quantity: -mutation.tree}):
                yield Slip((mutation.kind, mutation.detail), quantity, mutation, (turned,), turned=True)
        for usual in self.rigidity.slips_behind(quantity):
            yield from self._as_declared(usual, quantity, reproduces)

    def usual_slips(self, quantity: Quantity, changes: Changes, formulas: Formulas, fits: Fits) -> Iterator[Slip]:
        """Those that the method declares."""
        reproduces, limit = self._trial(quantity, changes, formulas, fits), self.graph.effort + FAR_BACK
        for usual in self.graph.solution.claimed(UsualSlip):
            if self.graph.effort < limit:
                yield from self._as_declared(usual, quantity, reproduces)

    def _as_declared(self, usual: UsualSlip, quantity: Quantity, reproduces: Trial) -> Iterator[Slip]:
        """It was not made if one of its lines is right."""
        holders = [other for other in self._region(quantity) if other in usual.formulas]
        if not holders or any(other.value for other in self.right & usual.formulas.keys()):
            return
        earlier = {other for other in self.given if other.serial < quantity.serial}
        spread = {other: tree for other, tree in usual.formulas.items() if other not in earlier}
        if reproduces(spread):
            yield Slip(usual, self.graph.owner.get(holders[0], quantity), None, (spread,))

    def _region(self, quantity: Quantity) -> list[Quantity]:
        """The lines between the student's earlier values and this one."""
        if quantity not in self._regions:
            behind = self.graph.behind([quantity], self.given.__contains__)
            self._regions[quantity] = [*in_order(other for other in behind if other not in self.given), quantity]
        return self._regions[quantity]

    def _trial(self, quantity: Quantity, changes: Changes, formulas: Formulas, fits: Fits) -> Trial:
        """A test of whether other formulas, on top of what the student is known to have done, give their value."""
        graph, region = self.graph, self._region(quantity)

        def reproduces(slipped: Formulas) -> bool:
            first = min(other.serial for other in slipped)
            later = [other for other in region if other.serial >= first]
            return fits(graph.current(quantity, graph.rework(later, dict(changes), formulas | slipped)))

        return reproduces

    def _as_written(self, quantity: Quantity) -> Iterator[tuple[Form, Expr]]:
        """The right value in the wrong form."""
        problem, formula = self.graph.problem, quantity.formula or expr(quantity.value)
        if quantity.dimension == LENGTH and self.small > 1:
            yield Form("small unit"), formula * self.small
            if quantity not in self.rigidity.movements:  # or else a wrong power of ten is the likelier cause
                yield Form("large unit"), formula / self.small
        if quantity.dimension == ANGLE:
            yield Form("degrees"), formula * (180 / PI)
        for name, rigidity in self._rigidities.items():
            yield Form("times", name), formula * rigidity
            yield Form("over", name), formula / rigidity
        if len(self.graph.true(quantity)[0]) > 1:
            for length in list(dict.fromkeys(member.length for member in problem.members.values()))[:8]:
                yield Form("other end"), At(formula, expr(length - problem.x))

    @cached_property
    def _rigidities(self) -> dict[str, Value]:
        """EI and EA as the page carries them, without any member's multiple."""
        found = {}
        for member in self.graph.problem.members.values():
            for name, value in (("EI", member.EI), ("EA", member.EA)):
                if value and len(value.terms) == 1:
                    found[name] = value / next(iter(value.terms.values())) if value.letters else value
        return found

    @cached_property
    def _multiples(self) -> set[Fraction]:
        """The 2 of each member's 2EI or 2EA."""
        members = self.graph.problem.members.values()
        values = (value for member in members for value in (member.EIy, member.EIz, member.EA, member.GJ) if value)
        return {size for value in values for size in value.terms.values()}

    def _candidates(self, quantity: Quantity) -> Iterator[tuple[Quantity, Mutation]]:
        """Line by line back from the answer. In each, a whole sign first, then the slips that have a name."""
        level, seen = [quantity], {quantity}
        for depth in range(len(self.graph.order)):
            behind = self.graph.behind(level, lambda other: other.name is not None or other in seen)
            fresh = [other for other in behind if other.formula and other not in seen and other not in self.given]
            holders = [*level, *(other for other in fresh if not other.name)]
            found = [(holder, m) for holder in holders for m in self._of(holder) if self._likely(holder, m, depth)]
            yield from sorted(found, key=lambda pair: (pair[1].kind in VAGUE, pair[0] is not quantity))
            seen.update(fresh)
            if not (level := [other for other in fresh if other.name]):
                return

    def _likely(self, holder: Quantity, mutation: Mutation, depth: int) -> bool:
        if mutation.kind == "sign" and holder.name:
            return depth <= 1 or not any(leaf.name for leaf in self.graph.leaves(holder))
        return mutation.kind not in VAGUE or depth == 0 or (depth == 1 and mutation.kind == "term")

    def _of(self, holder: Quantity) -> list[Mutation]:
        if holder not in self._mutations:
            found = mutations(holder.formula, self.small, self._multiples) if holder.formula else []
            self._mutations[holder] = sorted(found, key=lambda mutation: mutation.kind != "sign")
            self.graph.effort += 10 * len(found)
        return self._mutations[holder]

    def _spreads(self, quantity: Quantity, holder: Quantity, mutation: Mutation) -> Iterator[Formulas]:
        """The slip in this line alone; in those that share its data, as a member's two ends do; and in all its like."""
        graph, owner = self.graph, self.graph.owner[holder]
        alone = {holder: mutation.tree}
        alike = list(graph.owner) if mutation.kind == "rigidity" else self._kinds[owner.step, head_of(owner)]
        alike = [
            q for q in alike if q is not holder and (graph.owner[q] is quantity or graph.owner[q] not in self.given)
        ]
        if mutation.kind == "sign":
            alike = [other for other in alike if other.name and holder.name]
        data = {leaf for leaf in graph.leaves(holder) if leaf.formula is None}
        near = [other for other in alike if not data.isdisjoint(graph.leaves(other))]
        graph.effort += len(alike)
        if (
            owner is quantity or owner.rounding.decimals is None or len(alike) < 2
        ):  # one entry of a long table would fit by chance
            yield alone
        for others in [near] if mutation.kind in ("term", "term sign") else [near, alike]:
            again = {other: tree for other in others if (tree := self._again(other, mutation))}
            if again:
                yield alone | again

    def _again(self, holder: Quantity, mutation: Mutation) -> Expr | None:
        return next((m.tree for m in self._of(holder) if (m.kind, m.detail) == (mutation.kind, mutation.detail)), None)

    @cached_property
    def _kinds(self) -> dict[tuple[int, str], list[Quantity]]:
        found = defaultdict(list)
        for quantity, owner in self.graph.owner.items():
            found[owner.step, head_of(owner)].append(quantity)
        return found
