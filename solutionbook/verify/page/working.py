"""The numbers that a solution's results rest on. Whatever else the page shows must repeat one of them."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import combinations
from math import isclose

from solutionbook.algebra import ZERO, Value
from solutionbook.trace import Equation, Letter, Line, Quantity, Solution
from solutionbook.trace.functions import Solved, System
from solutionbook.trace.printing.numbers import floats
from solutionbook.trace.walk import quantities_in
from solutionbook.verify.page.reading import blocks_in

SAME = 1e-7  # as a share of a number


class Floats:
    """A set of floats, in which a number is found despite their rounding."""

    def __init__(self, numbers: Iterable[float]) -> None:
        self._sorted = sorted(numbers)

    def __contains__(self, number: float) -> bool:
        margin = SAME * abs(number)
        index = bisect_left(self._sorted, number - margin)
        return index < len(self._sorted) and self._sorted[index] <= number + margin


class Groundwork:
    """Each part is found only when a check first needs it, since most cells are named quantities themselves."""

    def __init__(self, solution: Solution) -> None:
        self.solution, self.problem = solution, solution.problem

    @cached_property
    def quantities(self) -> set[Quantity]:
        """The named ones, those of the printed lines and equations, and all in their formulas."""
        waiting = [*self.solution.values.values(), *(line.quantity for _, line in blocks_in(self.solution, Line))]
        waiting += quantities_in([equation for _, equation in blocks_in(self.solution, Equation)])
        waiting += (each for claim in self.solution.claims for each in claim.quantities)
        found, systems = set(waiting), set[System]()
        while waiting:
            formula = waiting.pop().formula
            if isinstance(formula, Solved):  # the unknowns of one system all have the same leaves
                if formula.system in systems:
                    continue
                systems.add(formula.system)
            if formula:
                fresh = set(formula.leaves()) - found
                found |= fresh
                waiting += fresh
        return found

    @cached_property
    def by_symbol(self) -> dict[Letter, list[Quantity]]:
        """The named quantities. Several may have one symbol."""
        found: dict[Letter, list[Quantity]] = {}
        for quantity in self.solution.values.values():
            if quantity.symbol:
                found.setdefault(quantity.symbol, []).append(quantity)
        return found

    def functions_like(self, polynomial: tuple[float, ...]) -> Iterator[tuple[float, ...]]:
        """The working's functions of x whose highest term is as large as this one's."""
        top = abs(polynomial[-1])
        return (each for each in self._functions.get(len(polynomial), ()) if isclose(abs(each[-1]), top))

    @cached_property
    def _functions(self) -> dict[int, list[tuple[float, ...]]]:
        x, found = self.problem.x.letters, dict[int, list[tuple[float, ...]]]()
        for quantity in self.solution.values.values():
            if quantity.value.letters & x:
                polynomial = self.polynomial(quantity.value)
                found.setdefault(len(polynomial), []).append(polynomial)
        return found

    def holds(self, value: Value) -> bool:
        """Whether the working or the problem's data has a number of this size."""
        if not value or id(value) in self._named:
            return True
        size = abs(self.problem.number(value))
        if size in self._named_numbers or -size in self._named_numbers or size in self._data:
            return True
        return size in self._numbers or -size in self._numbers

    def has_number(self, number: float) -> bool:
        """Whether the working has this number, with this sign."""
        return not number or number in self._named_numbers or number in self._numbers

    @cached_property
    def _named_numbers(self) -> Floats:
        return Floats(self.solution.numbers.values())

    def polynomial(self, value: Value) -> tuple[float, ...]:
        return floats(value, self.problem.sample)

    @cached_property
    def _named(self) -> set[int]:
        return {id(quantity.value) for quantity in self.solution.values.values()}

    @cached_property
    def _numbers(self) -> Floats:
        return Floats(self.problem.number(quantity.value) for quantity in self.quantities)

    @cached_property
    def _data(self) -> Floats:
        return Floats([1.0, *(abs(self.problem.number(value)) for value in self._given() if value)])

    def _given(self) -> Iterator[Value | None]:
        for member in self.problem.members.values():
            yield from (member.length, member.EIy, member.EIz, member.EA, member.GJ, *member.axes[0])
        for restraint in self.problem.restraints:
            yield restraint.spring
        for point in self.problem.nodes.values():
            yield from point
        for member in self.problem.members.values():
            places = {ZERO, member.length, *(at for load in self.problem.loads_on(member) for at in load.positions)}
            yield from (second - first for first, second in combinations(places, 2))
