"""From the structure's coordinates to the page: the projection, and a scale that suits the room."""

from __future__ import annotations

from cmath import rect
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from itertools import combinations, pairwise
from math import ceil, radians
from statistics import median

from solutionbook.algebra import Value, Vector
from solutionbook.figures.primitives.canvas import Canvas
from solutionbook.figures.primitives.scene import DOWN, RIGHT, Box, Point, dot, unit
from solutionbook.figures.primitives.subjects import to_line
from solutionbook.problem.loads import OnMember
from solutionbook.problem.model import Member, Problem

TALLEST = 500  # points of structure, so that a figure and its caption fit on a page
LEAST_SPAN = 46  # of a beam's average span, below which it is drawn in rows
Axes = tuple[Point, Point, Point]
_OBLIQUE: list[Axes] = [
    (rect(1, radians(tilt)), rect(depth, radians(angle)), 1j)
    for tilt, angle, depth in ((0, 40, 0.72), (0, 55, 0.65), (0, 28, 0.72), (-12, 35, 0.75), (-20, 48, 0.7))
]


class Outline:
    """The structure as projected, before any scale."""

    def __init__(self, problem: Problem) -> None:
        places = {name: place.numbers(problem.sample) for name, place in problem.nodes.items()}
        self.flat = problem.kind == "beam"
        self.axes: Axes = (1, 1j, 0)
        if not problem.plane:
            self.axes = max(_OBLIQUE, key=lambda axes: _openness(problem, places, axes))
        self.nodes = {name: _projected(place, self.axes) for name, place in places.items()}
        self.box = Box.around(list(self.nodes.values()))
        lengths = [abs(self.nodes[m.end] - self.nodes[m.start]) for m in problem.members.values()]
        self.count, self.typical = len(lengths), median(lengths or [1]) or 1
        busiest = max((len(problem.loads_on(member)) for member in problem.members.values()), default=0)
        self.zoom = min(1.6, max(1, 0.7 + 0.18 * busiest))  # several loads on one member need room
        if problem.kind == "space-truss" and self.count > 3:
            self.zoom = 1.45  # and so do bars that cross in the view
        self.margin = 64 if self.flat else 78  # for supports, arrows and labels on both sides

    @property
    def least_width(self) -> float:
        """Without its margins, for it still to be read."""
        if self.flat:
            return max(105, 62 * self.count) * self.zoom
        member = 62 if self.count < 7 else 68
        if self.axes[2]:  # foreshortened
            member = 50
        return self.box.width * min(self._natural, self.zoom * member / self.typical)

    def scale(self, width: float, margin: float | None = None) -> float:
        return min(self._natural, self.filling_scale(width, margin))

    def filling_scale(self, width: float, margin: float | None = None) -> float:
        """The largest at which it fits."""
        across = max(width - (margin or self.margin), 50) / (self.box.width or 1e-9)
        return min(across, TALLEST / (self.box.height or 1e-9))

    @property
    def modest_scale(self) -> float:
        """For panels side by side, and for a structure that has been seen before."""
        return self._natural if self.flat else min(self._natural, max(0.8 * self._natural, 80 / self.typical))

    @property
    def small_scale(self) -> float:
        """For a frame with nothing on it."""
        return min(self._natural, max(0.65 * self._natural, 60 / self.typical))

    @cached_property
    def _natural(self) -> float:
        if self.flat:
            return self.zoom * (150 + 75 * self.count) / (self.box.width or 1)
        member = 100 if self.count < 7 else 80
        scale = max(member / self.typical, 150 / max(self.box.width, 1.3 * self.box.height, 1e-9))
        return self.zoom * min(scale, max(140 / (self.box.height or 1e-9), 72 / self.typical))


outline_of = lru_cache(maxsize=16)(Outline)


def _projected(place: Sequence[float], axes: Axes) -> Point:
    return place[0] * axes[0] + place[1] * axes[1] + place[2] * axes[2]


def _openness(problem: Problem, places: dict[str, tuple[float, float, float]], axes: Axes) -> float:
    """How far the view is from hiding one member behind another, up to the point where that no longer matters."""
    nodes = {name: _projected(place, axes) for name, place in places.items()}
    angles = [
        abs(unit(nodes[first.far(node)] - nodes[node]) - unit(nodes[second.far(node)] - nodes[node]))
        for node, members in problem.members_at.items()
        for first, second in combinations(members, 2)
    ]
    spans = [(member, nodes[member.start], nodes[member.end]) for member in list(problem.members.values())[:40]]
    typical = median([abs(stop - start) for _, start, stop in spans] or [1]) or 1
    gaps = [
        2 * to_line(point, start, stop) / typical
        for member, start, stop in spans
        for name, point in list(nodes.items())[:40]
        if name not in member.nodes
    ]
    return min([0.3, *angles, *gaps])


class View:
    """Where a problem's nodes and members lie on a canvas."""

    def __init__(self, problem: Problem, canvas: Canvas, scale: float | None = None) -> None:
        outline = outline_of(problem)
        self.problem, self.axes = problem, outline.axes
        self.scale = scale or canvas.scale or outline.scale(canvas.width)
        self.nodes = {name: point * self.scale for name, point in outline.nodes.items()}
        self.ends = {name: (self.nodes[m.start], self.nodes[m.end]) for name, m in problem.members.items()}
        self.centre = outline.box.centre * self.scale
        self.typical = outline.typical * self.scale  # the length of a typical member

    def project(self, vector: Vector | Sequence[float]) -> Point:
        """Foreshortened, but not scaled."""
        return _projected(vector.numbers(self.problem.sample) if isinstance(vector, Vector) else vector, self.axes)

    def point(self, place: Vector | Sequence[float]) -> Point:
        return self.project(place) * self.scale

    def direction(self, vector: Vector) -> Point:
        return unit(self.project(vector))

    def along(self, member: Member, at: Value | float) -> Point:
        """The point at this distance from the member's start."""
        start, stop = self.ends[member.name]
        distance = self.problem.number(at) if isinstance(at, Value) else at
        return start + (stop - start) * distance / self.problem.number(member.length)

    def end(self, member: Member, node: str) -> Point:
        return self.ends[member.name][node != member.start]

    def away(self, member: Member, node: str) -> Point:
        """From this end into the member."""
        return unit(self.nodes[member.far(node)] - self.nodes[node])

    def outside(self, member: Member) -> Point:
        """At right angles to the member, away from the middle of the structure; upwards where that says nothing."""
        start, stop = self.ends[member.name]
        normal = unit(stop - start) * 1j
        return normal if dot(normal, (start + stop) / 2 - self.centre + 0.2j - 0.1) >= 0 else -normal


def only(problem: Problem, members: Sequence[Member]) -> Problem:
    """The part of the structure that these members make, for drawing by itself."""
    names = {member.name: member for member in members}
    nodes = {node: problem.nodes[node] for member in members for node in member.nodes}
    loads = [load for load in problem.loads if load.holder in (names if isinstance(load, OnMember) else nodes)]
    restraints = tuple(restraint for restraint in problem.restraints if restraint.node in nodes)
    return replace(problem, nodes=nodes, members=names, restraints=restraints, loads=tuple(loads))


def in_rows(problem: Problem, width: float, least_span: float = LEAST_SPAN) -> list[Problem]:
    """A long beam or girder, or a very tall frame, in pieces that each start at the joints where the last one ended.

    A load at one of those joints is drawn only once.
    """
    outline = outline_of(problem)
    tall = outline.box.height > outline.box.width
    extent, way = (outline.box.height, DOWN) if tall else (outline.box.width, RIGHT)
    places = {node: round(dot(point, way), 9) for node, point in outline.nodes.items()}
    steps = sorted(set(places.values()))
    bays = outline.count if outline.flat else min(len(steps) - 1, extent / outline.typical) * (0.8 if tall else 1.15)
    rows = min(ceil(least_span * bays / (TALLEST if tall else max(width - outline.margin, least_span))), len(steps) - 1)
    if rows < 2 or not problem.plane or min(outline.box.width, outline.box.height) > extent / 2:
        return [problem]
    cuts = [steps[round((len(steps) - 1) * row / rows)] for row in range(rows + 1)]
    middles = {member: (places[member.start] + places[member.end]) / 2 for member in problem.members.values()}
    found: list[Problem] = []
    for first, last in pairwise(cuts):
        if group := [member for member, middle in middles.items() if first <= middle <= last]:
            found.append(only(problem, group))
            drawn = set(found[-1].loads)
            problem = replace(problem, loads=tuple(load for load in problem.loads if load not in drawn))
    return found
