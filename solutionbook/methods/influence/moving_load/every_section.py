"""The extremes of the moment and the shear at any section of a beam, in floats, from the lines of its reactions."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.polynomial.legendre import leggauss

from solutionbook.algebra import Value
from solutionbook.methods.influence.lines.areas import Areas
from solutionbook.methods.influence.lines.by_statics import ByStatics
from solutionbook.methods.influence.lines.fixed_loads import FixedLoads, load_positions
from solutionbook.methods.influence.moving_load.curves import PAD, Array, Curve
from solutionbook.methods.influence.moving_load.train import moving_of, trains_of
from solutionbook.problem.along import Side
from solutionbook.records import record

ASIDE = 0.3 * PAD  # as a share of the path: how far a section lies to one side of a point
STEPS, FEW_STEPS = 20, 10  # sections to a member, where there are up to two members, and where there are more
_POINTS, _WEIGHTS = leggauss(6)  # exact for a load of the tenth degree on a straight line


@record
class Place:
    """A section."""

    x: Value
    side: Side = Side.ON
    share: int | None = None  # of its member, in tenths


class EverySection:
    """Positions in floats are measured from the start of the load's path."""

    def __init__(self, route: ByStatics) -> None:
        self.problem, self.path = route.work.problem, route.path
        self.moving, self.trains = moving_of(self.problem), trains_of(self.problem)
        number = self.problem.number
        actions = [action for action in route.structure.reactions if action.direction.y or action.couple]
        lines = route.unwritten([action.name for action in actions])
        self.reactions = [Curve.of(line, [self.distance(node.start) for node in self.path.nodes]) for line in lines]
        self.breaks, self._sizes = self.reactions[0].breaks, np.array([curve.sizes for curve in self.reactions])
        self.aside = ASIDE * self.reactions[0].length
        self._xs = np.array([self.distance(self.problem.nodes[action.node].x) for action in actions])
        self._upward, self._turning = np.array(
            [action.direction.numbers(self.problem.sample)[1:] for action in actions]
        ).T
        with lines[0].work.silently():
            fixed = [FixedLoads(line, self.path, Areas(line)) for line in lines]
            self._dead = np.array([number(each.effects()[Side.ON].value) for each in fixed])
        self._loads = fixed[0].in_floats()
        self._known: dict[tuple[float, bool], tuple[float, float]] = {}

    def distance(self, x: Value) -> float:
        return self.problem.number(x - self.path.start)

    def at(self, place: Place) -> float:
        return self.distance(place.x) + self.aside * place.side

    def places(self) -> list[Place]:
        """Along each member from the left, and on both sides of each node and each dead load."""
        problem, found = self.problem, list[Place]()
        members = sorted(problem.members.values(), key=lambda member: problem.number(problem.nodes[member.start].x))
        steps, loaded = (STEPS if len(members) <= 2 else FEW_STEPS), set(load_positions(self.path, problem))
        for member in members:
            start, stop = (problem.nodes[node].x for node in member.nodes)
            tenths = {start + member.length * step / steps: _tenths(step, steps) for step in range(1, steps)}
            inner = {x for x in loaded if min(problem.number(x - start), problem.number(stop - x)) > 0}
            found.append(Place(start, Side.AFTER, 0))
            for x in sorted({*tenths, *inner}, key=problem.number):
                sides = (Side.BEFORE, Side.AFTER) if x in inner else (Side.ON,)
                found += [Place(x, side, tenths.get(x)) for side in sides]
            found.append(Place(stop, Side.BEFORE, 10))
        return found

    def extremes(self, x: float, bending: bool) -> tuple[float, float]:
        """The largest and the smallest."""
        if (x, bending) not in self._known:
            curve = self.line(x, bending)
            placings = [curve.worst(*train.in_floats) for train in self.trains]
            largest, smallest = self.without_axles(x, bending, curve)
            largest += max([0.0, *(most.effect for most, _ in placings)])
            smallest += min([0.0, *(least.effect for _, least in placings)])
            self._known[x, bending] = largest, smallest
        return self._known[x, bending]

    def without_axles(self, x: float, bending: bool, curve: Curve) -> tuple[float, float]:
        """Under the dead load, and the uniform load at its worst."""
        number, moving = self.problem.number, self.moving
        dead, above, below = self._dead_effect(x, bending), 0.0, 0.0
        if moving.length:
            most, least = curve.worst_covered(number(moving.length))
            above, below = max(most.effect, 0), min(least.effect, 0)
        elif moving.udl:
            above, below = curve.areas()
        intensity = number(moving.udl) if moving.udl else 0
        return dead + intensity * above, dead + intensity * below

    def levers(self, x: float | Array, bending: bool) -> Array:
        """What each reaction is multiplied by: all that is left of the section counts."""
        arms = np.asarray(x)[..., None] - self._xs
        return np.asarray((arms > 0) * (arms * self._upward - self._turning if bending else self._upward))

    def line(self, x: float, bending: bool) -> Curve:
        direct = self._direct(x, bending)
        sizes = np.tensordot(self.levers(x, bending), self._sizes, 1)
        return Curve(direct.breaks, direct.sizes + sizes[self.reactions[0].piece_at(_middles(direct.breaks))])

    def _direct(self, x: float, bending: bool) -> Curve:
        """What the unit load itself adds while it is left of the section. A stringer shares it between two nodes."""
        breaks = self.breaks
        if self.path.floor_beams:
            nodes = np.concatenate([breaks[1:2], breaks[1:-1], breaks[-2:-1]])
            heights = -((x > nodes) * (x - nodes if bending else 1.0))
            slopes = np.concatenate([[0], np.diff(heights[1:-1]) / np.diff(nodes[1:-1]), [0]])
            return Curve(breaks, np.column_stack([heights[:-1] - slopes * nodes[:-1], slopes, 0 * slopes, 0 * slopes]))
        breaks = np.sort(np.append(breaks, x)) if 0 < x < breaks[-2] else breaks
        is_left = np.clip(_middles(breaks), 0, breaks[-2]) < x
        return Curve(breaks, np.outer(is_left, [-x, 1, 0, 0] if bending else [-1.0, 0, 0, 0]))

    def _dead_effect(self, x: float, bending: bool) -> float:
        if not self.problem.loads:
            return 0.0
        direct, loads = self._direct(x, bending), self._loads
        terms = [float(self.levers(x, bending) @ self._dead), *_on_the_path(direct, loads.forces, loads.couples)]
        for start, stop, intensity in loads.spreads:
            stops = np.clip(direct.breaks, start, stop)
            xs = _middles(stops)[:, None] + np.diff(stops)[:, None] * _POINTS / 2
            terms.append(float((np.polyval(intensity[::-1], xs) * direct.heights(xs)) @ _WEIGHTS @ np.diff(stops) / 2))
        for at, downward, clockwise in loads.on_joints:
            if at < x:
                terms.append(clockwise - downward * (x - at) if bending else -downward)
        return sum(terms)


def _on_the_path(
    curve: Curve, forces: list[tuple[float, float]], couples: list[tuple[float, float]]
) -> Iterator[float]:
    for x, downward in forces:
        yield downward * float(curve.heights(np.array(x)))
    for x, clockwise in couples:
        piece = int(curve.piece_at(np.array(x)))
        yield clockwise * float(curve.sizes[piece, 1])


def _middles(breaks: Array) -> Array:
    return (breaks[1:] + breaks[:-1]) / 2


def _tenths(step: int, steps: int) -> int | None:
    return None if step * 10 % steps else step * 10 // steps
