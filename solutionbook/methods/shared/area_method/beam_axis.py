"""A beam as one line, read from its left end: its points, and the loads that bend it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count, pairwise
from string import ascii_uppercase
from typing import Literal

from solutionbook.algebra import ZERO, Value
from solutionbook.mechanics.sections import load_points
from solutionbook.mechanics.stability import static_indeterminacy
from solutionbook.methods.shared.writing.prose import kind_of
from solutionbook.problem.dimension import LENGTH
from solutionbook.problem.loads import NodeLoad, PointLoad, SpreadLoad
from solutionbook.problem.model import Member, Problem, Restraint
from solutionbook.problem.quantities import Name
from solutionbook.records import record
from solutionbook.trace import Expr, given, times

Side = Literal["left", "right"]
SIDES: tuple[Side, Side] = ("left", "right")


@record(eq=False)
class Point:
    """A node, or a place where a load stands, begins or ends."""

    name: str
    x: Value
    index: int


@record(eq=False)
class PointAction:
    """A force, positive upward, or a couple, positive counterclockwise."""

    point: Point
    size: Expr
    couple: bool = False


@record(eq=False)
class Spread:
    start: Point
    stop: Point
    sizes: tuple[Value, Value]  # downward

    @property
    def rise(self) -> Value:
        return (self.sizes[1] - self.sizes[0]) / (self.stop.x - self.start.x)

    def at(self, x: Value) -> Value:
        return self.sizes[0] + self.rise * (x - self.start.x)


def beam_objection(problem: Problem) -> str | None:
    """Why the elastic curve cannot be found from the bending moments of statics alone."""
    if reason := bending_objection(problem):
        return reason
    if degree := static_indeterminacy(problem):
        return f"it takes statically determinate beams, and this one is indeterminate to degree {degree}"
    return loading_objection(problem)


def area_objection(problem: Problem) -> str | None:
    """For the methods that also find the prop of a propped cantilever, or the fixing moments of a fixed beam."""
    if reason := bending_objection(problem):
        return reason
    degree = static_indeterminacy(problem)
    if degree and len(Beam(problem).redundants()) != degree:
        return (
            "it takes statically determinate beams, propped cantilevers and beams fixed at both ends, and this one is "
            f"indeterminate to degree {degree} in another way"
        )
    return loading_objection(problem)


def bending_objection(problem: Problem) -> str | None:
    if problem.kind != "beam":
        return f"it takes beams only, and this is a {kind_of(problem)}"
    if bars := [member.label for member in problem.members.values() if member.bar]:
        return f"it follows the bending of a beam, and {bars[0]} is a bar"
    return None


def loading_objection(problem: Problem) -> str | None:
    if inclined := [r.node for r in problem.restraints if r.axis == "n"]:
        anchored = any(r.axis == "x" and not r.spring and not problem.movement(r) for r in problem.restraints)
        if not anchored or any(member.EA for member in problem.members.values()):
            return f"the beam moves along its length, and so climbs or sinks on the inclined roller at {inclined[0]}"
    return None if problem.loads else "there are no loads"


class Beam:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.origin = min((place.x for place in problem.nodes.values()), key=problem.number)
        self.points = self._points()
        self.first, self.last = self.points[0], self.points[-1]
        self.nodes = {point.name: point for point in self.points if point.name in problem.nodes}
        self._between = [problem.between(near, far) for near, far in pairwise(self.nodes)]
        self.point_actions = list(self._point_actions())
        self.spreads = self._spreads()
        self.hinges = [point for point in self.points[1:-1] if any(self.hinged(point, side) for side in SIDES)]

    def member(self, point: Point, side: Side) -> Member | None:
        """The member just to one side of a point."""
        before = sum(node.index < point.index + (side == "right") for node in self.nodes.values())
        return self._between[before - 1] if 0 < before < len(self.nodes) else None

    def member_after(self, point: Point) -> Member:
        """The member to the right of any point but the last."""
        member = self.member(point, "right")
        assert member
        return member

    def redundants(self) -> list[Restraint]:
        """The prop of a propped cantilever, or the two fixing moments of a fixed beam. Any other beam has none."""
        props = {point: prop for point in self.nodes.values() if (prop := self.prop(point))}
        clamps = [restraint for restraint in self.problem.restraints if restraint.couple]
        fixed = [self.nodes[clamp.node] for clamp in clamps]
        if len(props) != 2 or not clamps or any(member.hinges for member in self._between):
            return []
        if not all(point in props and point in (self.first, self.last) for point in fixed):
            return []
        if any(each.spring for each in (*clamps, *(props[point] for point in fixed))):
            return []
        start, stop = props
        flexible = any(self.member_after(point).EI for point in self.points[start.index : stop.index])
        if not flexible or any(prop.axis == "n" for prop in props.values()):
            return []
        if len(clamps) == 2:
            return sorted(clamps, key=lambda clamp: self.nodes[clamp.node].index)
        return [prop for point, prop in props.items() if point not in fixed]

    def hinged(self, point: Point, side: Side) -> bool:
        member = self.member(point, side)
        return bool(member and point.name in member.hinges)

    def sides(self, point: Point) -> tuple[Side, ...]:
        if point is self.first:
            return ("right",)
        return ("left",) if point is self.last else SIDES

    def prop(self, point: Point) -> Restraint | None:
        """What holds it up."""
        return next((r for r in self.problem.restraints if r.node == point.name and r.direction.y), None)

    def clamp(self, point: Point, side: Side) -> Restraint | None:
        """What keeps this side of it from turning."""
        held = (r for r in self.problem.restraints if r.node == point.name and r.couple)
        return None if self.hinged(point, side) else next(held, None)

    def slope_name(self, point: Point, side: Side) -> Name:
        member = self.member(point, side)
        named = member and (point in self.hinges or self.hinged(point, side))
        return Name("rz", point.name, member.far(point.name) if member and named else None)

    def intensity(self, start: Point, stop: Point) -> tuple[Value, Value]:
        """Of the load between two neighbouring points, at each of them."""
        over = [s for s in self.spreads if s.start.index <= start.index and stop.index <= s.stop.index]
        return sum((s.at(start.x) for s in over), ZERO), sum((s.at(stop.x) for s in over), ZERO)

    def curvature(self, member: Member) -> Value:
        """From temperature, positive like a sagging moment's whichever way the member is named."""
        return self.problem.curvature(member) * member.axes[0].x

    def _x(self, member: Member, at: Value) -> Value:
        return self.problem.nodes[member.start].x + member.axes[0].x * at - self.origin

    def _point(self, x: Value) -> Point:
        return next(point for point in self.points if point.x == x)

    def _points(self) -> list[Point]:
        problem = self.problem
        inner = [
            self._x(member, at) for member in problem.members.values() for at in load_points(problem, member)[1:-1]
        ]
        places = [(place.x - self.origin, node) for node, place in problem.nodes.items()]
        places += zip(sorted(inner, key=problem.number), _free_names(list(problem.nodes), len(inner)), strict=False)
        places.sort(key=lambda place: problem.number(place[0]))
        return [Point(name, x, index) for index, (x, name) in enumerate(places)]

    def _point_actions(self) -> Iterator[PointAction]:
        for load in self.problem.loads:
            if isinstance(load, NodeLoad):
                point = self.nodes[load.node]
            elif isinstance(load, PointLoad):
                point = self._point(self._x(self.problem.members[load.member], load.at))
            else:
                continue
            if share := load.direction.z if load.couple else load.direction.y:
                yield PointAction(point, times(share, given(None, load.size), self.problem.number(share)), load.couple)

    def _spreads(self) -> list[Spread]:
        """A load that runs on across a node is one load."""
        found = []
        for load in (load for load in self.problem.each(SpreadLoad) if load.direction.y):
            member, down = self.problem.members[load.member], -load.direction.y * load.projection
            ends = [self._point(self._x(member, at)) for at in (load.start, load.stop)]
            way = 1 if ends[0].index < ends[1].index else -1
            (start, stop), (first, last) = ends[::way], load.sizes[::way]
            found.append(Spread(start, stop, (first * down, last * down)))
        joined: list[Spread] = []
        for spread in sorted(found, key=lambda spread: spread.start.index):
            before = next((other for other in joined if _runs_into(other, spread)), None)
            if before:
                joined.remove(before)
                spread = replace(spread, start=before.start, sizes=(before.sizes[0], spread.sizes[1]))
            joined.append(spread)
        return joined


def _runs_into(first: Spread, second: Spread) -> bool:
    return first.stop is second.start and first.sizes[1] == second.sizes[0] and first.rise == second.rise


def _free_names(nodes: Sequence[str], wanted: int) -> Iterator[str]:
    later = [letter for letter in ascii_uppercase if letter > max(nodes) and letter not in "ILMOPRV"]
    if all(len(node) == 1 for node in nodes) and len(later) >= wanted:
        return iter(later)
    return (f"P{n}" for n in count(1) if f"P{n}" not in nodes)


def distance(start: Point, stop: Point) -> Expr:
    """Between two points, in either order."""
    return given(None, stop.x - start.x if stop.index > start.index else start.x - stop.x, LENGTH)


def signed_given(problem: Problem, size: Value) -> Expr:
    """Data with its sign in front."""
    return -given(None, -size) if problem.number(size) < 0 else given(None, size)
