"""Sound ways to a value other than the solution's own. Each gives what the student's earlier values lead to."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from math import isclose

import numpy as np

from solutionbook.marking.rework import DEGREE, Changes, Graph, Reading, in_order
from solutionbook.marking.tolerance import TOLERANCE, Gauge, head_of
from solutionbook.mechanics.actions import Action, structure_of
from solutionbook.mechanics.free_bodies import FreeBody, balances, free_body
from solutionbook.methods.registry import method_of, work_out
from solutionbook.problem.along import Along
from solutionbook.problem.errors import InputError
from solutionbook.problem.quantities import Name, Role
from solutionbook.trace import Quantity

MOST_UNKNOWNS = 8
MOST_KINDS = 4


class Statics:
    """Any equation of equilibrium that holds a force: of a joint, a member, the two together, or the whole."""

    def __init__(self, graph: Graph) -> None:
        self.graph, self.structure = graph, structure_of(graph.problem)
        values = graph.solution.values
        self.forces = {a: values[str(a.name)] for a in self.structure.actions if str(a.name) in values}
        self.actions = {quantity: action for action, quantity in self.forces.items()}
        self._equations: dict[Action, list[dict[Action, list[float]]]] = {}

    def values(self, quantity: Quantity, changes: Changes) -> Iterator[tuple[Reading, list[Quantity]]]:
        """Each with the other forces in its equation. The true forces balance, so the errors in them must too."""
        graph, action = self.graph, self.actions.get(quantity)
        if action is None:
            return
        equations = self._holding(action)
        others = {self.forces[other] for equation in equations for other in equation}
        ahead = [*others, *graph.behind(others, lambda other: other.serial <= quantity.serial)]
        changes = graph.rework(in_order({other for other in ahead if other.serial > quantity.serial}), dict(changes))
        for equation in equations:
            rest = [other for other in equation if other is not action]
            left = sum((equation[other] * self._error(self.forces[other], changes) for other in rest), 0.0)
            found = np.array(graph.true(quantity))[:, 0] - left / np.array(equation[action])
            yield tuple((size,) for size in found.tolist()), [self.forces[other] for other in rest]

    def _error(self, force: Quantity, changes: Changes) -> np.ndarray:
        """At each sample of the letters."""
        return np.subtract(self.graph.current(force, changes), self.graph.true(force))[:, 0]

    def _holding(self, action: Action) -> list[dict[Action, list[float]]]:
        if action not in self._equations:
            self._equations[action] = []
            for balance in (each for body in self._bodies(action) for each in balances(self.structure, body)):
                sizes: dict[Action, list[float]] = {}
                for term in balance.action_terms(self.graph.problem):
                    assert term.action
                    before = sizes.get(term.action, [0.0] * len(self.graph.samples))
                    pairs = zip(before, self.graph.samples, strict=True)
                    sizes[term.action] = [size + term.coefficient.number(sample) for size, sample in pairs]
                    self.graph.effort += 20
                if min(map(abs, sizes.get(action, [0.0]))) > 1e-9 and sizes.keys() <= self.forces.keys():
                    self._equations[action].append(sizes)
        return self._equations[action]

    def _bodies(self, action: Action) -> Iterator[FreeBody]:
        structure = self.structure
        for holder, _, _ in action.pushes:
            yield free_body(structure, "joint" if isinstance(holder, str) else "member", [holder])
        if action.restraint:
            members = [member for member in self.graph.problem.members_at[action.node] if not member.bar]
            yield free_body(structure, "part", [action.node, *members])
            yield free_body(structure, "whole", structure.holders)


class Convergence:
    """Where an iteration ends if it is carried on: the exact end moments for the student's fixed-end moments."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph

    @cached_property
    def _exact(self) -> Graph | None:
        if limit := method_of(self.graph.solution).choices.limit:
            with suppress(InputError):
                return Graph(work_out(self.graph.problem, limit), self.graph.samples)
        return None

    def value(self, quantity: Quantity, changes: Changes) -> Reading | None:
        if quantity.role is Role.FIXED_END_MOMENT or not self._exact or not (name := quantity.name):
            return None
        exact, ours = self._exact, self.graph.solution.values
        if (twin := exact.solution.values.get(name)) is None or not self._is_limit(twin, quantity):
            return None
        fixed = {name: other for name, other in exact.solution.values.items() if other.role is Role.FIXED_END_MOMENT}
        start = {
            other: changes[ours[name]]
            for name, other in fixed.items()
            if name in ours and ours[name] in changes and ours[name].value == other.value
        }
        region = [other for other in in_order([*exact.behind([twin]), twin]) if other not in start]
        self.graph.effort += 5 * len(region)
        return exact.current(twin, exact.rework(region, start))

    def _is_limit(self, twin: Quantity, quantity: Quantity) -> bool:
        """A result is the same in every method. Two methods' working may use one name for different things."""
        if isinstance(quantity.identity, Name | Along):
            return True
        number = self.graph.problem.number
        return isclose(number(twin.value), number(quantity.value), rel_tol=TOLERANCE)


def by_inference(
    gauge: Gauge, quantity: Quantity, changes: Changes, earlier: Mapping[Quantity, Reading], astray: Sequence[Quantity]
) -> Iterator[tuple[Reading, list[Quantity]]]:
    """From values that the student did not give, such as redundants, but that their earlier answers pin down."""
    graph, kinds = gauge.graph, defaultdict(list)
    shared = set(graph.behind(astray, earlier.__contains__))
    for other in graph.behind([quantity], earlier.__contains__):
        if other.name and other in shared and other not in earlier and len(graph.true(other)[0]) == 1:
            kinds[other.step, head_of(other)].append(other)
    hidden = [found for found in kinds.values() if len(found) <= MOST_UNKNOWNS and found[0].rounding.decimals is None]
    for found in hidden[:MOST_KINDS]:
        for unknowns in [found, *([one] for one in found if len(found) > 1)]:
            if fitted := _fitted(gauge, quantity, changes, earlier, unknowns):
                yield fitted


def _fitted(
    gauge: Gauge, quantity: Quantity, changes: Changes, earlier: Mapping[Quantity, Reading], unknowns: list[Quantity]
) -> tuple[Reading, list[Quantity]] | None:
    """Gauss-Newton on the unknowns, which is one step where the answers are linear in them."""
    graph, moved, after = gauge.graph, set(unknowns), []
    for other in in_order({*graph.behind([quantity, *earlier]), *earlier, quantity} - moved):
        if not moved.isdisjoint(graph.leaves(other)):
            moved.add(other)
            after.append(other)
    rows = [other for other in after if other in earlier]
    fixed = {other: reading for other, reading in changes.items() if other not in moved}

    def worked(sizes: np.ndarray) -> Changes:
        guesses = {q: tuple((size,) for size in column) for q, column in zip(unknowns, sizes.T.tolist(), strict=True)}
        return graph.rework(after, fixed | guesses)

    def misses(found: Changes) -> np.ndarray:
        gaps = (_padded(graph, found[row]) - _padded(graph, earlier[row]) for row in rows)
        weights = (np.array(gauge.allowance(row, earlier[row], True))[:, None] for row in rows)
        return np.hstack([gap / weight for gap, weight in zip(gaps, weights, strict=True)])

    sizes = np.array([graph.current(unknown, changes) for unknown in unknowns])[:, :, 0].T
    steps = 1e-4 * np.array([gauge.scale(unknown) for unknown in unknowns]).T
    for _ in range(3 if rows else 0):
        miss = misses(worked(sizes))
        slopes = np.stack([misses(worked(sizes + steps * unit)) - miss for unit in np.eye(len(unknowns))], axis=2)
        if not np.isfinite(slopes).all():
            break
        sizes = sizes - steps * (np.linalg.pinv(slopes, 1e-8) @ miss[:, :, None])[:, :, 0]
        if np.abs(left := misses(found := worked(sizes))).max() <= 0.5:
            return found[quantity], rows
        if not np.linalg.norm(left) < 0.5 * np.linalg.norm(miss):
            break
    return None


def _padded(graph: Graph, reading: Reading) -> np.ndarray:
    found = np.zeros((len(reading), DEGREE + 1))
    for row, polynomial in zip(found, reading, strict=True):
        row[: len(polynomial)] = [size * graph.span**power for power, size in enumerate(polynomial[: DEGREE + 1])]
    return found
