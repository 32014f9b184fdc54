"""A floor with its columns fixed at their far ends, solved in floats for the rotations of its joints.

Moments on members' ends are counterclockwise here, and bending moments are positive when they sag.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from solutionbook.problem.loads import NodeLoad
from solutionbook.problem.model import Member, Problem
from solutionbook.verify.independent.loading import ABOUT_Z, Array, Loading, integral

End = tuple[str, str]  # the near node and the far one
Moments = dict[End, float]


class SpanLoads:
    """A span or an overhang, under dead load alone or with live load."""

    def __init__(self, problem: Problem, span: End, tip: str | None) -> None:
        self.problem, self.span, self.tip = problem, span, tip
        self.member = problem.between(*span)
        self.loading = Loading.of(problem, self.member)
        self.reactions = self.loading.simple_reactions()

    def free_moment(self, share: float) -> float:
        """Of a simple span, at this share of its length from its left end."""
        forward = self.member.start == self.span[0]
        x = self.loading.length * (share if forward else 1 - share)
        moment = self.reactions[1] * x + integral(self.loading.terms[1], x, 1)
        return float(moment if forward else -moment)

    def held_moments(self) -> Moments:
        """With the joints clamped."""
        start, end, length = self.member.start, self.member.end, self.loading.length
        if self.tip is None:
            first, last = self.loading.simple_slopes(ABOUT_Z)
            return {(start, end): -(4 * first + 2 * last) / length, (end, start): -(2 * first + 4 * last) / length}
        root, outward = self.member.far(self.tip), 1 if self.tip == self.span[1] else -1
        upward = -self.reactions[1 if self.tip == start else 7] * self.loading.axes[1, 1]
        couple = 0.0
        for load in self.problem.each(NodeLoad, self.tip):
            if load.couple:
                couple += self.problem.number(load.size * load.direction.z)
            else:
                upward += self.problem.number(load.size * load.direction.y)
        return {(root, self.tip): -(couple + outward * upward * length), (self.tip, root): couple}


class FloorModel:
    def __init__(self, problem: Problem, nodes: Sequence[str]) -> None:
        self.problem, self.spans = problem, list(pairwise(nodes))
        level = {problem.between(*span) for span in self.spans}
        self.columns = [(n, m.far(n)) for n in nodes for m in problem.members_at[n] if m not in level]
        held = {near for near, _ in self.columns} | {r.node for r in problem.reactions if r.axis == "y"}
        self.supports = [node for node in nodes if node in held]
        clamped = {restraint.node for restraint in problem.reactions if restraint.couple}
        self._joints = {node: i for i, node in enumerate(node for node in self.supports if node not in clamped)}
        dead = replace(problem, loads=tuple(load for load in problem.loads if load.case != "live"))
        self.loads: dict[tuple[End, bool], SpanLoads] = {}  # by span, and by whether it has live load
        for span in self.spans:
            tip = next((node for node in span if node not in held), None)
            self.loads[span, False], self.loads[span, True] = SpanLoads(dead, span, tip), SpanLoads(problem, span, tip)
        self._held = {key: loads.held_moments() for key, loads in self.loads.items()}
        bending = [*(span for span in self.spans if set(span) <= held), *self.columns]
        self._stiffness = {
            end: self._relative(problem.between(*each)) for each in bending for end in (each, each[::-1])
        }
        self._matrix = self._joint_stiffnesses()

    def end_moments(self, live: Collection[End], exact: bool) -> Moments:
        """With live load on these spans: exactly, or after every joint has been let turn twice."""
        moments = dict.fromkeys(self._stiffness, 0.0)
        for span in self.spans:
            moments |= self._held[span, span in live]
        unbalanced = np.zeros(len(self._joints))
        for (near, _), moment in moments.items():
            if near in self._joints:
                unbalanced[self._joints[near]] += moment
        if exact:
            own = carried = np.asarray(np.linalg.solve(self._matrix, -unbalanced), dtype=np.float64)
        else:  # what a joint's second turn would carry to its neighbours is left out
            carried = -unbalanced / self._matrix.diagonal()
            own = carried - (unbalanced + self._matrix @ carried) / self._matrix.diagonal()
        for (near, far), stiffness in self._stiffness.items():
            moments[near, far] += stiffness * (4 * self._turn(own, near) + 2 * self._turn(carried, far))
        return moments

    def _turn(self, rotations: Array, node: str) -> float:
        return float(rotations[self._joints[node]]) if node in self._joints else 0.0

    def _relative(self, member: Member) -> float:
        assert member.EI
        return self.problem.number(member.EI) / self.problem.number(member.length)

    def _joint_stiffnesses(self) -> Array:
        matrix = np.zeros((len(self._joints), len(self._joints)))
        for (near, far), stiffness in self._stiffness.items():
            if near in self._joints:
                matrix[self._joints[near], self._joints[near]] += 4 * stiffness
                if far in self._joints:
                    matrix[self._joints[near], self._joints[far]] += 2 * stiffness
        return matrix
