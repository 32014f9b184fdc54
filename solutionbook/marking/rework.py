"""The trace worked again in floats, from other numbers or with other formulas."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from math import isfinite, nan
from operator import attrgetter
from random import Random

import numpy as np

from solutionbook.algebra import Sample, Value
from solutionbook.algebra.calculus import value_at
from solutionbook.problem.model import Problem
from solutionbook.trace import At, Expr, Integral, Quantity, Solution
from solutionbook.trace.functions import Root, Solved, System
from solutionbook.trace.printing.numbers import floats
from solutionbook.trace.tree import Lookup
from solutionbook.trace.walk import all_quantities

Polynomial = tuple[float, ...]  # in x, from the constant term up
Reading = tuple[Polynomial, ...]  # one for each sample of the letters
Changes = dict[Quantity, Reading]  # whatever differs from the solution

SAMPLES = 3
SAMPLES_OF_A_SECTION = 2  # where the only letters are those of EI
DEGREE = 5  # of a deflection under a linear load
_NODES = np.linspace(0, 1, DEGREE + 1)
_FIT = np.linalg.inv(np.vander(_NODES, increasing=True))


def samples_of(problem: Problem) -> tuple[Sample, ...]:
    """Several, so that `wL/2` cannot pass for `P` by the luck of one. All keep the order of the lengths."""
    found, random = [problem.sample], Random(0)
    for attempt in range(200 if problem.sample else 0):
        spread = 0.3 * 0.97**attempt
        other = {name: size * random.uniform(1 - spread, 1 + spread) for name, size in sorted(problem.sample.items())}
        if all(smaller.number(other) < larger.number(other) for smaller, larger in problem.assumptions):
            found.append(other)
        if len(found) == (SAMPLES if problem.symbols else SAMPLES_OF_A_SECTION):
            break
    return tuple(found)


def scaled(reading: Reading, factor: float) -> Reading:
    return tuple(tuple(size * factor for size in polynomial) for polynomial in reading)


class Graph:
    """Every quantity of a solution, in the order of the working, with what it is worked from."""

    def __init__(self, solution: Solution, samples: Sequence[Sample] = ()) -> None:
        self.solution, self.problem = solution, solution.problem
        self.samples = tuple(samples) or samples_of(self.problem)
        self.order = all_quantities(solution)
        self.span = max(self.problem.number(member.length) for member in self.problem.members.values())
        self.effort = 0  # numbers read so far, by which the searches for a slip are bounded
        self._true: Changes = {}
        self._met_a_function = False  # in the formula that is being worked
        self._leaves: dict[Quantity | System, tuple[Quantity, ...]] = {}
        self._solved: dict[tuple[System, tuple[Reading | None, ...]], list[list[float]]] = {}

    def read(self, value: Value) -> Reading:
        return tuple(floats(value, sample) for sample in self.samples)

    def true(self, quantity: Quantity) -> Reading:
        if quantity not in self._true:
            self._true[quantity] = self.read(quantity.value)
        return self._true[quantity]

    def rebase(self, changes: Changes) -> None:
        """From here on these count as the true values."""
        self._true |= changes

    def current(self, quantity: Quantity, changes: Changes) -> Reading:
        return changes.get(quantity) or self.true(quantity)

    def leaves(self, quantity: Quantity) -> tuple[Quantity, ...]:
        found = self._leaves.get(quantity)
        if found is None:
            key = quantity.formula.system if isinstance(quantity.formula, Solved) else quantity
            if key not in self._leaves:
                self._leaves[key] = tuple(dict.fromkeys(quantity.formula.leaves())) if quantity.formula else ()
            found = self._leaves[quantity] = self._leaves[key]
        return found

    @cached_property
    def owner(self) -> dict[Quantity, Quantity]:
        """For a nameless quantity, the first named one that it goes into. A named one is its own."""
        found: dict[Quantity, Quantity] = {}
        for named in (quantity for quantity in self.order if quantity.name):
            waiting = [named]
            while waiting:
                found[quantity := waiting.pop()] = named
                waiting += [leaf for leaf in self.leaves(quantity) if leaf not in found]
        return found

    def behind(self, quantities: Iterable[Quantity], stop: Callable[[Quantity], bool] | None = None) -> list[Quantity]:
        """All that these are worked from, the nearest first. The search takes in a `stop`, but goes no further."""
        found = dict.fromkeys(leaf for quantity in quantities for leaf in self.leaves(quantity))
        waiting = list(found)
        for quantity in waiting:
            if not (stop and stop(quantity)):
                fresh = [leaf for leaf in self.leaves(quantity) if leaf not in found]
                found |= dict.fromkeys(fresh)
                waiting += fresh
        self.effort += len(waiting) // 4
        return waiting

    def rework(
        self, quantities: Iterable[Quantity], changes: Changes, formulas: Mapping[Quantity, Expr] | None = None
    ) -> Changes:
        """Brings these up to date in `changes`, in the order given. `formulas` take the place of their own."""
        lookups = [self._lookup(changes, index) for index in range(len(self.samples))]
        formulas, changed = formulas or {}, changes.keys()
        for quantity in quantities:
            leaves, formula = self.leaves(quantity), formulas.get(quantity)
            if formula is None and changed.isdisjoint(leaves):
                continue
            formula = formula or quantity.formula
            if type(formula) is Solved:
                key = formula.system, tuple(map(changes.get, formula.leaves() if quantity in formulas else leaves))
                changes[quantity] = tuple((found[formula.index],) for found in self._solutions(key, changes))
            elif formula:
                self.effort += (len(leaves) + 1) * len(lookups)
                changes[quantity] = self._worked(formula, lookups, changes)
        return changes

    def _worked(self, formula: Expr, lookups: Sequence[Lookup], changes: Changes) -> Reading:
        """Most formulas hold no function of x, and one pass over them is enough."""
        self._met_a_function = False
        reading = tuple([_number(formula, lookup) for lookup in lookups])
        if self._met_a_function and self._varies(formula, changes):
            return tuple(self._function(formula, lookup) for lookup in lookups)
        return reading

    def _solutions(self, key: tuple[System, tuple[Reading | None, ...]], changes: Changes) -> list[list[float]]:
        """All the unknowns of a system share one solve."""
        system = key[0]
        if (found := self._solved.get(key)) is None:
            self.effort += len(system.entries) * len(self.samples)
            try:
                found = [system.estimate(self._lookup(changes, index)) for index in range(len(self.samples))]
            except (ZeroDivisionError, OverflowError):
                found = [[nan] * len(system.right)] * len(self.samples)
            self._solved[key] = found
        self.effort += len(key[1]) // 8
        return found

    def _lookup(self, changes: Changes, index: int) -> Lookup:
        changed, known = changes.get, self._true.get

        def lookup(quantity: Quantity, x: float) -> float:
            polynomial = (changed(quantity) or known(quantity) or self.true(quantity))[index]
            if len(polynomial) == 1:
                return polynomial[0]
            self._met_a_function = True
            return value_at(polynomial, x)

        return lookup

    def _varies(self, tree: Expr, changes: Changes) -> bool:
        match tree:
            case Quantity():
                return len(self.current(tree, changes)[0]) > 1
            case Root() | Solved():
                return False
            case At(position=position):
                return self._varies(position, changes)
            case Integral():
                return any(self._varies(limit, changes) for limit in tree.children[1:])
        return any(self._varies(child, changes) for child in tree.children)

    def _function(self, formula: Expr, lookup: Lookup) -> Polynomial:
        heights = [_number(formula, lookup, x * self.span)[0] for x in _NODES.tolist()]
        if not all(map(isfinite, heights)):
            return (nan,)
        return tuple(size / self.span**power for power, size in enumerate((_FIT @ heights).tolist()))


def _number(formula: Expr, lookup: Lookup, x: float = 0.0) -> Polynomial:
    """Not a number where the student's values leave none, as when they make the equations singular."""
    try:
        found = formula.estimate(lookup, x)
    except (ZeroDivisionError, OverflowError):
        return (nan,)
    return (found if isfinite(found) else nan,)


def in_order(quantities: Iterable[Quantity]) -> list[Quantity]:
    return sorted(quantities, key=attrgetter("serial"))
