"""The bare structure: members, hinges and node names, and which ways round each node are still free."""

from cmath import rect
from collections import Counter
from collections.abc import Container, Iterable, Sequence
from functools import lru_cache
from math import pi

from solutionbook.figures.parts.spread import Band
from solutionbook.figures.primitives import subjects, symbols
from solutionbook.figures.primitives.canvas import SMALL, Canvas
from solutionbook.figures.primitives.labels import Spot, around, beside
from solutionbook.figures.primitives.scene import BLACK, DOWN, GREY, LEFT, RIGHT, UP, Pen, Point, dot, unit
from solutionbook.figures.primitives.view import View
from solutionbook.problem.loads import NodeLoad
from solutionbook.problem.model import Member, Problem
from solutionbook.trace.blocks import Inline
from solutionbook.trace.tree import Letter

BEAM, BAR, RIGID = Pen(1.9), Pen(1.0), Pen(3.4)
COMPASS = [UP, DOWN, LEFT, RIGHT, *(rect(1, pi / 4 * step) for step in (3, 1, 5, 7))]


def pen_of(member: Member) -> Pen:
    if member.bar:
        return BAR
    return RIGID if member.EI is None else BEAM


@lru_cache(maxsize=4096)  # every figure of a structure asks the same of each node
def _crowding(way: Point, taken: tuple[Point, ...]) -> float:
    return max((dot(way, other) for other in taken), default=-1)


class Structure:
    """A problem on a canvas. Whatever is drawn at a node adds its direction to `taken`."""

    def __init__(self, problem: Problem, canvas: Canvas, view: View | None = None) -> None:
        self.problem, self.canvas, self.view = problem, canvas, view or View(problem, canvas)
        self.taken = {node: self.member_ways(node) for node in problem.nodes}
        self.grounded: dict[str, Point] = {}  # the way from a node to its support
        self.walls: set[str] = set()  # the nodes whose support holds them against turning
        self.couples: Counter[str] = Counter()  # curved arrows round each node
        self.bands: list[Band] = []
        self.tails: list[tuple[Point, Point, float]] = []  # point loads on members: where, which way and how long

    def member_ways(self, node: str) -> list[Point]:
        return [self.view.away(member, node) for member in self.problem.members_at[node]]

    def crowding(self, node: str, way: Point) -> float:
        """The cosine of the angle to the nearest thing at this node."""
        return _crowding(way, tuple(self.taken[node]))

    def freest(self, node: str, ways: Sequence[Point] = COMPASS, enough: float = -1) -> Point:
        """The first way that is no more crowded than `enough`, or else the least crowded."""
        return min(ways, key=lambda way: max(round(self.crowding(node, way), 2), enough))

    def members(self, pen: Pen | None = None, without: Iterable[str] = ()) -> None:
        for name in [name for name in self.problem.members if name not in without]:
            self.member(self.problem.members[name], *self.view.ends[name], pen)

    def member(self, member: Member, start: Point, stop: Point, pen: Pen | None = None) -> None:
        pen = pen or pen_of(member)
        lap = 0 if member.bar else unit(stop - start) * pen.width / 2  # squares off the corner at a rigid joint
        self.canvas.line((start - lap, stop + lap), pen)
        self.canvas.subjects.add(self.subject(member))

    def subject(self, member: Member) -> subjects.Subject:
        return subjects.member(*self.view.ends[member.name])

    def hinges(self, without: Container[tuple[str, str | None]] = (), couples: Iterable[str] = ()) -> None:
        """A circle on the node where all is pinned, and otherwise just inside each pinned member's end.

        Where a load or one of the `couples` turns the joint, it must be plain which member turns with it.
        """
        clamped = {restraint.node for restraint in self.problem.restraints if restraint.couple}
        turned = {load.node for load in self.problem.each(NodeLoad) if load.couple}.union(couples)
        for node, members in self.problem.members_at.items():
            pinned = [m for m in members if (m.bar or node in m.hinges) and (m.name, node) not in without]
            joined = len(members) - len(pinned)
            if node in clamped:
                whole = all(member.bar for member in members)
            else:
                whole = not joined or (joined == 1 and node not in turned)
            insets = [0j] if whole and pinned else [self.view.away(member, node) * 3.8 for member in pinned]
            for inset in insets:
                symbols.hinge(self.canvas, self.view.nodes[node] + inset)

    def ticks(self) -> None:
        """Marks a node that lies along a straight line, where nothing else would show it."""
        for node, ways in self.taken.items():
            if len(ways) == 2 and dot(*ways) < -0.999:
                symbols.tick(self.canvas, self.view.nodes[node], ways[0] * 1j, 2.6)

    def names(self, quiet: bool = False) -> None:
        """`quiet` names are small and grey, and give way to everything else."""
        for node, point in self.view.nodes.items():
            spots, joint = self._name_spots(node), subjects.joint(point)
            if quiet:
                self.canvas.label(node, spots, SMALL, GREY, optional=True, rank=3, names=joint)
            else:
                self.canvas.label(node, spots, rank=0.2, target=point, names=joint)

    def _name_spots(self, node: str) -> list[Spot]:
        """On a beam, names go below it. Elsewhere they go where there is most room, and outside if that is equal."""
        point, flat = self.view.nodes[node], self.problem.kind == "beam"
        liked = unit(point - self.view.centre) * 0.15 + (DOWN * 0.3 if flat else UP * 0.1)
        ways = sorted(COMPASS, key=lambda way: max(self.crowding(node, way), 0.1) - dot(way, liked))
        near, further = ([(point + way * gap, way) for gap in gaps for way in ways] for gaps in ((1.5, 3.5), (6, 9)))
        if not (into := self.grounded.get(node)):
            return near + further
        sides = sorted((into * 1j, into * -1j), key=lambda side: -dot(side, liked + 0.01))
        steps = ((6, 6.5), (7.5, 8), (8, 10))
        by_support = [(point + into * depth + side * gap, side) for side in sides for depth, gap in steps]
        by_support.append((point + into * 15.5, into))
        return by_support + near + further if flat and into == DOWN else near + by_support + further

    def note(self, node: str, content: Inline, colour: str = BLACK) -> None:
        point = self.view.nodes[node]
        way = self.freest(node)
        spots = [spot for radius in (3, 11, 18) for spot in around(point, way, radius)]
        self.canvas.label(content, spots, SMALL, colour, rank=2, target=point, names=subjects.joint(point))

    def beside(self, member: Member, inside: bool = False) -> list[Spot]:
        """Spots along a member, away from any bar that crosses its middle."""
        (start, stop), side = self.view.ends[member.name], self.view.outside(member) * (-1 if inside else 1)
        return beside(start, stop, side, crossed=self.is_crossed(member))

    def is_crossed(self, member: Member) -> bool:
        """Whether another bar crosses this one near its middle."""
        start, stop = self.view.ends[member.name]
        probes = [(start + stop) / 2 + unit(stop - start) * step for step in (7j, -7j)]
        return member.bar and all(self.canvas.ink.blocks(probe, probe, 3) for probe in probes)

    def member_note(self, member: Member, content: Inline, inside: bool = False, rank: float = 1) -> None:
        """One that has no room beside its member, even with a leader, goes to the foot of the figure."""
        spots, footnote = self.beside(member, inside), (member.name, content)
        self.canvas.label(
            content, spots, SMALL, optional=True, rank=rank, footnote=footnote, names=self.subject(member)
        )

    def axes(self) -> None:
        """Small x, y and z axes in a free corner of an oblique view, or beside it if there is room. Draw them last."""
        if self.problem.plane:
            return
        box = self.canvas.place_labels()
        origin = complex(box.left - 30, box.bottom + 6) if box.width + 30 < self.canvas.width else None
        for corner in (complex(box.left, box.top - 30), complex(box.right - 32, box.bottom + 6)):
            if not self.canvas.ink.blocks(corner + 13 + 13j, corner + 13 + 13j, 24):
                origin = corner
        if origin is None:
            return
        for name, axis in zip("xyz", self.view.axes, strict=True):
            tip = origin + unit(axis) * 18
            symbols.arrow(self.canvas, origin, tip, Pen(0.5, GREY))
            self.canvas.label(Letter(name), around(tip, unit(axis)), SMALL, GREY)
