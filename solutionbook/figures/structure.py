"""The bare structure: members, hinges and node names, and which ways round each node are still free."""

from cmath import rect
from collections import Counter
from collections.abc import Iterable, Sequence
from math import pi

from solutionbook.figures import symbols
from solutionbook.figures.canvas import SMALL, Canvas
from solutionbook.figures.labels import Spot, around, beside
from solutionbook.figures.scene import BLACK, DOWN, GREY, LEFT, RIGHT, UP, Pen, Point, dot, unit
from solutionbook.figures.spread import Band
from solutionbook.figures.view import View
from solutionbook.problem.model import Member, NodeLoad, Problem
from solutionbook.trace.blocks import Inline
from solutionbook.trace.tree import Letter

BEAM, BAR, RIGID = Pen(1.9), Pen(1.0), Pen(3.4)
COMPASS = [UP, DOWN, LEFT, RIGHT, *(rect(1, pi / 4 * step) for step in (3, 1, 5, 7))]


def pen_of(member: Member) -> Pen:
    return BAR if member.bar else RIGID if member.EI is None else BEAM


class Structure:
    """A problem on a canvas. Whatever is drawn at a node adds its direction to `taken`."""

    def __init__(self, problem: Problem, canvas: Canvas, view: View | None = None) -> None:
        self.problem, self.canvas, self.view = problem, canvas, view or View(problem, canvas)
        self.taken = {node: self.member_ways(node) for node in problem.nodes}
        self.grounded: dict[str, Point] = {}  # the way from a node to its support
        self.walls: set[str] = set()  # the nodes that are built in
        self.couples: Counter[str] = Counter()  # curved arrows round each node
        self.bands: list[Band] = []
        self.tails: list[tuple[Point, Point, float]] = []  # point loads on members: where, which way and how long

    def member_ways(self, node: str) -> list[Point]:
        return [self.view.away(member, node) for member in self.problem.members_at[node]]

    def crowding(self, node: str, way: Point) -> float:
        """The cosine of the angle to the nearest thing at this node."""
        return max((dot(way, other) for other in self.taken[node]), default=-1)

    def freest(self, node: str, ways: Sequence[Point] = COMPASS, enough: float = -1) -> Point:
        """The first way that is no more crowded than `enough`, or else the least crowded."""
        return min(ways, key=lambda way: max(round(self.crowding(node, way), 2), enough))

    def members(self, pen: Pen | None = None, without: Iterable[str] = ()) -> None:
        for name in [name for name in self.problem.members if name not in without]:
            self.member(self.problem.members[name], *self.view.ends[name], pen)

    def member(self, member: Member, start: Point, stop: Point, pen: Pen | None = None) -> None:
        pen = pen or pen_of(member)
        lap = unit(stop - start) * pen.width / 2 * (not member.bar)  # squares off the corner at a rigid joint
        self.canvas.line((start - lap, stop + lap), pen)

    def hinges(self, radius: float = symbols.HINGE_RADIUS) -> None:
        """A circle on the node where all is pinned, and otherwise just inside each pinned member."""
        clamped = {restraint.node for restraint in self.problem.restraints if restraint.couple}
        turned = {load.node for load in self.problem.each(NodeLoad) if load.couple}
        for node, members in self.problem.members_at.items():
            pinned = [member for member in members if member.bar or node in member.hinges]
            joined = len(members) - len(pinned)
            whole = not joined or (joined == 1 and node not in clamped | turned)
            if pinned and whole and (node not in clamped or all(member.bar for member in pinned)):
                symbols.hinge(self.canvas, self.view.nodes[node], radius)
                continue
            for member in pinned:
                symbols.hinge(
                    self.canvas, self.view.nodes[node] + self.view.away(member, node) * (radius + 1.5), radius
                )

    def names(self, quiet: bool = False) -> None:
        """`quiet` names are small and grey, and give way to everything else."""
        for node, point in self.view.nodes.items():
            outward = unit(point - self.view.centre) * 0.15 + (DOWN if self.problem.kind == "beam" else UP * 0.3) * 0.3
            ways = sorted(COMPASS, key=lambda way: max(self.crowding(node, way), 0.1) - dot(way, outward))
            spots = [(point + way * gap, way) for gap in (1.5, 5, 9) for way in ways]
            if into := self.grounded.get(node):
                sides = sorted((into * 1j, into * -1j), key=lambda side: -dot(side, outward + 0.01))
                by_support = [
                    (point + into * depth + side * gap, side) for depth, gap in ((7.5, 8), (8, 11)) for side in sides
                ]
                spots = (
                    [*by_support, *spots]
                    if into == DOWN and self.problem.kind == "beam"
                    else [*spots[:8], *by_support, *spots[8:]]
                )
            if quiet:
                self.canvas.label(node, spots, SMALL, GREY, optional=True, rank=3)
            else:
                self.canvas.label(node, spots, rank=0.2, target=point)

    def note(self, node: str, content: Inline, colour: str = BLACK) -> None:
        point = self.view.nodes[node]
        way = self.freest(node)
        spots = [spot for radius in (3, 11, 18) for spot in around(point, way, radius)]
        self.canvas.label(content, spots, SMALL, colour, rank=2, target=point)

    def beside(self, member: Member, inside: bool = False) -> list[Spot]:
        """Spots along a member, away from any bar that crosses its middle."""
        (start, stop), side = self.view.ends[member.name], self.view.outside(member) * (-1 if inside else 1)
        probes = [(start + stop) / 2 + side * step for step in (7, -7)]
        crossed = member.bar and all(self.canvas.ink.blocks(probe, probe, 3) for probe in probes)
        return beside(start, stop, side, crossed=crossed)

    def member_note(self, member: Member, content: Inline, inside: bool = False, rank: float = 1) -> None:
        """One that has no room beside its member goes to the foot of the figure."""
        spots = self.beside(member, inside)
        self.canvas.label(content, spots, SMALL, optional=True, rank=rank, footnote=(member.name, content))

    def axes(self) -> None:
        """Small x, y and z axes at the bottom left of an oblique view. Draw them last."""
        if self.problem.plane:
            return
        box = self.canvas.place_labels()
        origin = complex(box.left - 30, box.bottom + 6)
        for corner in (complex(box.left, box.top - 30), complex(box.right - 32, box.bottom + 6)):
            if not self.canvas.ink.blocks(corner + 13 + 13j, corner + 13 + 13j, 24):
                origin = corner
        for name, axis in zip("xyz", self.view.axes, strict=True):
            tip = origin + unit(axis) * 18
            symbols.arrow(self.canvas, origin, tip, Pen(0.5, GREY))
            self.canvas.label(Letter(name), around(tip, unit(axis)), SMALL, GREY)
