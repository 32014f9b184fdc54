"""Statics alone: do a solution's named forces balance the loads, overall, at each joint and on each member?"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Literal

import numpy as np

from solutionbook.problem.model import Member, Problem
from solutionbook.records import record
from solutionbook.verify.independent.assembly import REACTIONS
from solutionbook.verify.independent.element import end_actions
from solutionbook.verify.independent.loading import COMPONENTS, Array, Loading, floats, node_loads, wrench

Body = Literal["structure", "joint", "member"]
SUMS = ("ΣFx", "ΣFy", "ΣFz", "ΣMx", "ΣMy", "ΣMz")


@record
class Residual:
    body: Body
    name: str  # of the joint or the member
    equation: str  # one of SUMS. A member's are in its local axes, about its start; the whole's, about the first node
    value: float
    scale: float

    @property
    def gap(self) -> float:
        return abs(self.value) / self.scale if np.isfinite(self.value) else np.inf


@record
class Action:
    """A force and a moment. Each column of `unknown` is the direction of a part that the solution does not name."""

    known: Array
    unknown: Array

    @classmethod
    def given(cls, known: Array) -> Action:
        return cls(known, np.zeros((6, 0)))

    def or_nan(self) -> Array:
        """The six components, with NaN for each that is not named."""
        return np.where(self.unknown.any(axis=1), np.nan, self.known)

    def through(self, matrix: Array) -> Action:
        return Action(matrix @ self.known, matrix @ self.unknown)


def residuals(problem: Problem, values: Mapping[str, float], least_force: float = 0.0) -> list[Residual]:
    """One for each equation whose terms are all named. `least_force` sets the scale where every force may be zero."""
    bodies = list(_free_bodies(problem, values))
    extent = float(np.linalg.norm(np.ptp([floats(problem, at) for at in problem.nodes.values()], axis=0)))
    local = np.abs([action.known for body, _, actions in bodies if body != "structure" for action in actions])
    force = float(max(local[:, :3].max(), local[:, 3:].max() / extent, least_force)) or 1.0
    found = []
    for body, name, actions in bodies:
        sums = np.sum([action.known for action in actions], axis=0)
        unnamed = np.abs(np.hstack([action.unknown for action in actions])).sum(axis=1) > 1e-12
        arm = problem.number(problem.members[name].length) if body == "member" else extent
        moment = max(force * arm if body != "joint" else force * extent / len(problem.members), local[:, 3:].max())
        found += [
            Residual(body, name, SUMS[i], float(sums[i]), float(force if i < 3 else moment))
            for i in _components(problem, problem.members[name] if body == "member" else None)
            if not unnamed[i]
        ]
    return found


def _components(problem: Problem, member: Member | None) -> list[int]:
    return [0] if member and member.bar else [COMPONENTS.index(freedom) for freedom in problem.freedoms]


def _free_bodies(problem: Problem, values: Mapping[str, float]) -> Iterator[tuple[Body, str, list[Action]]]:
    origin = floats(problem, next(iter(problem.nodes.values())))
    to_origin = {node: _shift(floats(problem, at) - origin) for node, at in problem.nodes.items()}
    joints = {node: [_node_loads(problem, node), reaction(problem, values, node)] for node in problem.nodes}
    whole = [action.through(to_origin[node]) for node, actions in joints.items() for action in actions]
    for name, member in problem.members.items():
        loading = Loading.of(problem, member)
        to_start, to_global = _shift(np.array([loading.length, 0, 0])), loading.rotation.T
        simple = loading.simple_reactions()
        loads = Action.given(-simple[:6] - to_start @ simple[6:])
        start, end = (end_action(problem, values, member, side) for side in (0, 1))
        whole.append(loads.through(to_origin[member.start] @ to_global))
        joints[member.start].append(start.through(-to_global))
        joints[member.end].append(end.through(-to_global))
        yield "member", name, [start, end.through(to_start), loads]
    yield from (("joint", node, actions) for node, actions in joints.items())
    yield "structure", "", whole


def _shift(arm: Array) -> Array:
    """Takes an action at the tip of `arm` to its tail."""
    x, y, z = arm
    matrix = np.eye(6)
    matrix[3:, :3] = [[0, -z, y], [z, 0, -x], [-y, x, 0]]
    return matrix


def _node_loads(problem: Problem, node: str) -> Action:
    return Action.given(node_loads(problem, node))


def reaction(problem: Problem, values: Mapping[str, float], node: str) -> Action:
    """By its global components where they are named, or else along an inclined roller's normal."""
    known, unknown = np.zeros(6), np.zeros(6)
    held = [restraint for restraint in problem.reactions if restraint.node == node]
    for i, head in enumerate(REACTIONS if held else ()):
        parts = [(r.name, wrench(problem, r.direction, r.couple)[i]) for r in held]
        if f"{head}_{node}" in values:
            known[i] = values[f"{head}_{node}"] * (problem.sense if i >= 3 else 1)
        elif all(name in values for name, share in parts if share):
            known[i] = sum(values[name] * share for name, share in parts if share)
        else:
            unknown[i] = 1.0
    return Action(known, np.diag(unknown))


def end_action(problem: Problem, values: Mapping[str, float], member: Member, end: int) -> Action:
    """On the member, in its local axes."""
    node = member.nodes[end]
    spellings = [member.name_from(node), *([member.name_from(member.far(node))] if member.bar else [])]
    known, unknown = np.zeros(6), np.zeros(6)
    unknown[_components(problem, member)] = 1.0
    if not member.GJ:
        unknown[3] = 0.0
    for head, (i, sign) in end_actions(problem, end).items():
        if head in REACTIONS and spellings[0] in problem.nodes:
            continue  # a node called AB has taken `Mz_AB` for its reaction
        if name := next((f"{head}_{at}" for at in spellings if f"{head}_{at}" in values), None):
            known[i], unknown[i] = sign * values[name], 0.0
    return Action(known, np.diag(unknown))
