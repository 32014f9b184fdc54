"""The redundants or the unknowns that a solution numbers, and which others a student's sheet may mean by them.

Our coefficients give those of any other choice by a change of coordinates, so nothing is solved in the search.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice, product
from math import prod

import numpy as np

from solutionbook.marking.rework import Graph
from solutionbook.mechanics.actions import structure_of
from solutionbook.mechanics.redundants import choose_redundants, other_redundants
from solutionbook.mechanics.stability import action_row
from solutionbook.problem.quantities import Name, Role, Working
from solutionbook.records import record
from solutionbook.trace import Quantity, Solution

MOST_TRIED = 3000
NEAR = 0.006
NUMBERED = (Role.REDUNDANT, Role.NUMBERED_DISPLACEMENT, Role.FLEXIBILITY, Role.STIFFNESS, Role.RESTRAINT_ACTION)


@record
class Numbered:
    field: str  # of the problem, and its key in the file
    names: Sequence[Name]
    unknown: Role  # the roles in: coefficient × unknown + load = 0
    coefficient: Role
    load: Role
    least_to_turn: int = 2  # reversed values, for a sense to be taken as chosen

    def key(self, number: int) -> str:
        return str(Working.of(self.unknown, number))


def numbered_in(solution: Solution) -> Numbered | None:
    problem = solution.problem
    if solution.unknowns:
        return Numbered(
            "unknowns", solution.unknowns, Role.NUMBERED_DISPLACEMENT, Role.STIFFNESS, Role.RESTRAINT_ACTION
        )
    if not solution.redundants:
        return None
    theirs = problem.redundants and "redundants" not in problem.places  # then no sense is ours
    roles = Role.REDUNDANT, Role.FLEXIBILITY, Role.NUMBERED_DISPLACEMENT
    return Numbered("redundants", solution.redundants, *roles, least_to_turn=1 if theirs else 2)


def numbers_in(quantity: Quantity, count: int) -> list[int]:
    """The redundants or unknowns that its name counts, up to this one: 1 and 2 for `f_1_2`, and 2 for `m2_AB`."""
    if not isinstance(quantity.identity, Working) or quantity.role not in (*NUMBERED, Role.OTHER):
        return []
    parts = (quantity.identity.head, *quantity.identity.indices)
    numbers = (int(match[1]) for part in parts if (match := re.fullmatch(r"\D*(\d+)", part)))
    return [number for number in numbers if 0 < number <= count]


@record
class Entry:
    """A number on the sheet that stands in the equations."""

    role: Role
    places: tuple[int, ...]  # from zero
    sizes: tuple[float, ...]  # as written, and with EI put back


def entries_of(numbered: Numbered, sizes: Mapping[str, float], rigidity: float) -> list[Entry]:
    entries = []
    for text, size in sizes.items():
        name = Working.spelt(text)
        count = 2 if name.role is numbered.coefficient else 1
        if name.role not in (numbered.unknown, numbered.coefficient, numbered.load) or len(name.indices) != count:
            continue
        if all(index.isdecimal() and 0 < int(index) <= len(numbered.names) for index in name.indices):
            places = tuple(int(index) - 1 for index in name.indices)
            entries.append(Entry(name.role, places, (abs(size), abs(size * rigidity), abs(size / rigidity))))
    return entries


class Coordinates:
    """Everything that could be numbered, each with its true value and with how it depends on our own choice."""

    def __init__(self, graph: Graph, numbered: Numbered) -> None:
        self.graph, self.numbered, self.count = graph, numbered, len(numbered.names)
        ours = [graph.solution.values[numbered.key(number + 1)] for number in range(self.count)]
        candidates = dict(zip(numbered.names, ours, strict=True))
        if numbered.unknown is Role.REDUNDANT:
            candidates |= {name: force for name, force in self._forces().items() if name not in candidates}
        self.names = list(candidates)
        self.values = np.array([self._true(quantity) for quantity in candidates.values()])
        self.rates = self._rates()
        self.compliance = self.rates @ np.linalg.pinv(self._matrix()) @ self.rates.T

    def better_choices(self, entries: Sequence[Entry], or_as_good: bool) -> Iterator[tuple[Name, ...]]:
        """Those that match more of the entries than ours does, the best first."""
        ours = self._matches(np.arange(self.count)[None], entries)[0]
        ranked: list[tuple[int, list[int]]] = []
        for size in self._sizes(entries):
            if choices := self._choices(size, entries):
                ranked += zip(self._matches(np.array(choices), entries).tolist(), choices, strict=True)
        for matches, choice in sorted(ranked, key=lambda pair: -pair[0]):
            if matches > ours or (or_as_good and matches == ours and choice != list(range(self.count))):
                yield tuple(self.names[index] for index in choice)

    def _sizes(self, entries: Sequence[Entry]) -> range:
        """There are always as many redundants. A student who releases the pinned ends has fewer unknowns."""
        least = self.count
        if self.numbered.unknown is not Role.REDUNDANT:
            least = max((place + 1 for entry in entries for place in entry.places), default=self.count)
        return range(self.count, max(least, self.count - 4) - 1, -1)

    def _choices(self, size: int, entries: Sequence[Entry]) -> list[list[int]]:
        """In each place, whatever has the student's value for it; or anything, where they give none or a wrong one."""
        every = self._distinct()
        matching: dict[int, list[int]] = {}
        for entry in entries:
            if entry.role is self.numbered.unknown:
                near = _near(self.values, entry)
                matching[entry.places[0]] = [index for index in every if near[index]]
        pools = [matching.get(place) or every for place in range(size)]
        if prod(map(len, pools)) > MOST_TRIED:
            pools = [matching.get(place) or [place] for place in range(size)]
        found = [choice for choice in self._standard() if len(choice) == size]
        return found + [list(choice) for choice in islice(product(*pools), MOST_TRIED) if len(set(choice)) == size]

    def _standard(self) -> list[list[int]]:
        if self.numbered.unknown is not Role.REDUNDANT:
            return []
        structure = structure_of(self.graph.problem)
        spans = choose_redundants(structure, simple_spans=True)
        choices = ([action.name for action in actions] for actions in (spans, other_redundants(structure, spans)))
        return [list(map(self.names.index, names)) for names in choices if set(names) <= set(self.names)]

    def _distinct(self) -> list[int]:
        """One of each set that are the same but for sign, as the two moments at a joint are. Statics fixes the rest."""
        found: dict[tuple[float, ...], int] = {}
        for index, (rates, value) in enumerate(zip(self.rates, self.values, strict=True)):
            if (moving := rates[np.abs(rates) > 1e-9]).size:
                found.setdefault(tuple(np.round(np.append(rates, value) * np.sign(moving[0]), 7).tolist()), index)
        return list(found.values())

    def _matches(self, choices: np.ndarray, entries: Sequence[Entry]) -> np.ndarray:
        """For each choice, how many of the entries it gives in size. It is −1 if it leaves a mechanism."""
        matrices = np.linalg.pinv(self.compliance[choices[:, :, None], choices[:, None, :]], hermitian=True)
        unknowns = self.values[choices]
        by_role = {
            self.numbered.unknown: unknowns,
            self.numbered.coefficient: matrices,
            self.numbered.load: (matrices @ unknowns[:, :, None])[:, :, 0],
        }
        matches = sum(_near(by_role[entry.role][(slice(None), *entry.places)], entry).astype(int) for entry in entries)
        return np.where(np.linalg.matrix_rank(self.rates[choices], tol=1e-7) == choices.shape[1], matches, -1)

    def _forces(self) -> dict[Name, Quantity]:
        """Nobody cuts a beam to release its shear."""
        problem, values = self.graph.problem, self.graph.solution.values
        actions = structure_of(problem).actions
        if problem.kind == "beam":
            actions = [action for action in actions if action.restraint or action.couple or action.bar]
        return {action.name: values[str(action.name)] for action in actions if str(action.name) in values}

    def _true(self, quantity: Quantity) -> float:
        return self.graph.true(quantity)[0][0]

    def _matrix(self) -> np.ndarray:
        matrix = np.zeros((self.count, self.count))
        for i, j in product(range(self.count), repeat=2):
            if entry := self.graph.solution.values.get(str(Working.of(self.numbered.coefficient, i + 1, j + 1))):
                matrix[i, j] = matrix[j, i] = self._true(entry)
        return matrix

    def _rates(self) -> np.ndarray:
        """How much each changes for a unit of each of our own. For forces, statics tells."""
        if self.numbered.unknown is not Role.REDUNDANT:
            return np.eye(self.count)
        structure = structure_of(self.graph.problem)
        rows = [action_row(structure, action) for action in structure.actions]
        freedoms = dict.fromkeys(freedom for row in rows for freedom in row)
        equations = np.array([[row.get(freedom, 0.0) for row in rows] for freedom in freedoms])
        equations /= [structure.size if action.couple else 1 for action in structure.actions]
        places = {action: place for place, action in enumerate(structure.actions)}
        named = [places[action] for action in map(structure.named, self.names) if action]
        ours = named[: self.count]
        rest = [place for place in places.values() if place not in ours]
        rates = np.zeros((len(places), self.count))
        rates[ours] = np.eye(self.count)
        rates[rest] = np.linalg.lstsq(equations[:, rest], -equations[:, ours], rcond=None)[0]
        return rates[named]


def _near(values: np.ndarray, entry: Entry) -> np.ndarray:
    gaps = np.abs(np.abs(values)[:, None] - np.array(entry.sizes))
    near: np.ndarray = (gaps <= NEAR * np.array(entry.sizes) + 1e-13).any(axis=1)
    return near
