"""The forces in and on a structure, from its named results and the loads alone. Figures are held to these."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from solutionbook.problem.model import Member, Problem
from solutionbook.verify.equilibrium import end_action, reaction
from solutionbook.verify.independent.element import bending_planes
from solutionbook.verify.independent.loading import Array, Loading, Term

ALONG, TWIST = 0, 3  # places among the six components


class Forces:
    def __init__(self, problem: Problem, values: Mapping[str, float]) -> None:
        self.problem, self.values = problem, values
        self._ends: dict[tuple[Member, int], Array] = {}

    def on_end(self, member: Member, end: int) -> Array:
        """The six actions on its start (0) or its end (1), in its own axes. One that has no name is NaN."""
        if (member, end) not in self._ends:
            self._ends[member, end] = end_action(self.problem, self.values, member, end).or_nan()
        return self._ends[member, end]

    def on_support(self, node: str) -> Array:
        return reaction(self.problem, self.values, node).or_nan()

    def along(self, member: Member, kind: str) -> list[list[Term]]:
        """A diagram as Macaulay terms, for each plane of bending that it may be in."""
        start, loads = self.on_end(member, 0).tolist(), Loading.of(self.problem, member).terms
        if kind in ("axial", "torque"):
            index = ALONG if kind == "axial" else TWIST
            return [[term._replace(size=-term.size) for term in (Term(start[index], 0.0, 0), *loads[index])]]
        found = []
        for across, turn, sign in bending_planes(self.problem):
            terms = [Term(start[across], 0.0, 0), *loads[across]]
            if kind == "moment":
                terms = [Term(-sign * start[turn], 0.0, 0), *(term._replace(order=term.order + 1) for term in terms)]
            found.append(terms)
        return found

    @cached_property
    def _largest(self) -> tuple[float, float]:
        members = [Loading.of(self.problem, member) for member in self.problem.members.values()]
        actions = np.abs(np.nan_to_num([self.on_end(member, 0) for member in self.problem.members.values()]))
        length = max(loading.length for loading in members)
        force = max(actions[:, :3].max(), actions[:, 3:].max() / length, *(loading.size for loading in members))
        return float(force), float(force * length)

    def scale(self, couple: bool) -> float:
        """The order of size of the structure's forces, or of its moments."""
        return self._largest[couple]
