"""The equations that a person might write for a part of a plane truss, in floats, so that many can be compared."""

from collections.abc import Iterator
from itertools import combinations

from solutionbook.algebra import Vector
from solutionbook.algebra.vector import AXES
from solutionbook.mechanics.actions import Action, Structure
from solutionbook.mechanics.free_bodies import Balance, FreeBody, force_sum_across
from solutionbook.mechanics.truss_cuts import meeting_point, moments_about
from solutionbook.problem.loads import NodeLoad
from solutionbook.records import record

NEGLIGIBLE = 1e-10
NEAR = 1.0  # truss lengths from the part; a moment centre that is further off does not fit in a figure

Force = tuple[complex, complex]  # a point on its line, in truss lengths, and its direction


@record(eq=False)
class Candidate:
    """A sum of forces at right angles to `across`, or else of moments about a joint or where two bars' lines meet."""

    body: FreeBody
    row: dict[Action, float]  # the coefficient of each bar force and reaction that it holds
    load_terms: int
    split: int  # inclined bars in a sum of moments, each of which has a term for each of its two components
    awkwardness: float  # of an inclined axis, or of a moment centre that must first be located
    across: Vector | None = None
    joint: str | None = None
    meeting: tuple[Action, Action] | None = None

    def balance(self, structure: Structure) -> Balance:
        """The same equation in exact arithmetic."""
        problem = structure.problem
        if self.across is not None:
            return force_sum_across(problem, self.body, self.across)
        if self.meeting:
            return moments_about(structure, self.body, meeting_point(structure, *self.meeting))
        assert self.joint
        return moments_about(structure, self.body, problem.nodes[self.joint])


class Candidates:
    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        origin = complex(*next(iter(structure.points.values()))[:2])
        self.points = {node: (complex(x, y) - origin) / structure.size for node, (x, y, _) in structure.points.items()}
        self.loads: dict[str, list[Force]] = {node: [] for node in self.points}
        for load in structure.problem.each(NodeLoad):
            self.loads[load.node].append((self.points[load.node], self._way(load.direction)))

    def of(self, body: FreeBody) -> Iterator[Candidate]:
        forces = {
            action: (self.points[node], sign * complex(*self.structure.directions[action][:2]))
            for action, node, sign in body.boundary
        }
        loads = [load for node in body.nodes for load in self.loads[node]]
        yield from self._force_sums(body, forces, loads)
        if body.kind != "joint":
            yield from self._moment_sums(body, forces, loads)

    def _way(self, direction: Vector) -> complex:
        return complex(*direction.numbers(self.structure.problem.sample)[:2])

    def _force_sums(self, body: FreeBody, forces: dict[Action, Force], loads: list[Force]) -> Iterator[Candidate]:
        inclined = [bar.direction for bar in forces if bar.bar and bar.direction.x and bar.direction.y]
        for across in (AXES["x"], AXES["y"], *inclined):
            way = self._way(across)
            row = {action: _cross(way, direction) for action, (_, direction) in forces.items()}
            count = sum(abs(_cross(way, direction)) > NEGLIGIBLE for _, direction in loads)
            awkwardness = 2.5 if across.x and across.y else 0
            yield Candidate(body, _without_zeros(row), count, 0, awkwardness, across=across)

    def _moment_sums(self, body: FreeBody, forces: dict[Action, Force], loads: list[Force]) -> Iterator[Candidate]:
        def about(centre: complex) -> tuple[dict[Action, float], int, int]:
            row = _without_zeros({action: _cross(point - centre, way) for action, (point, way) in forces.items()})
            count = sum(abs(_cross(point - centre, way)) > NEGLIGIBLE for point, way in loads)
            return row, count, sum(_has_two_terms(forces[action], centre) for action in row)

        joints = [node for action in forces for node in (action.member.nodes if action.member else [action.node])]
        for first, second in combinations((action for action in forces if action.bar), 2):
            centre = _meeting(forces[first], forces[second])
            if centre is None:
                continue
            if there := [node for node, point in self.points.items() if abs(point - centre) < NEGLIGIBLE]:
                joints += there
                continue
            distance = min(abs(self.points[node] - centre) for node in body.nodes)
            yield Candidate(body, *about(centre), 2 if distance <= NEAR else 30, meeting=(first, second))
        for joint in dict.fromkeys(joints):
            yield Candidate(body, *about(self.points[joint]), 0.2, joint=joint)


def _cross(first: complex, second: complex) -> float:
    return (first.conjugate() * second).imag


def _has_two_terms(force: Force, centre: complex) -> bool:
    arm, way = force[0] - centre, force[1]
    return min(abs(arm.real * way.imag), abs(arm.imag * way.real)) > NEGLIGIBLE


def _without_zeros(row: dict[Action, float]) -> dict[Action, float]:
    return {action: size for action, size in row.items() if abs(size) > NEGLIGIBLE}


def _meeting(first: Force, second: Force) -> complex | None:
    """None for parallel lines."""
    sine = _cross(first[1], second[1])
    if abs(sine) < NEGLIGIBLE:
        return None
    return first[0] + first[1] * _cross(second[0] - first[0], second[1]) / sine
