"""Dimension lines: chains outside the structure, for its nodes and for the positions of its loads."""

from collections.abc import Sequence
from itertools import groupby, pairwise

from solutionbook.algebra import ZERO, Value, Vector
from solutionbook.figures.primitives import symbols
from solutionbook.figures.primitives.canvas import SMALL, Canvas
from solutionbook.figures.primitives.labels import beside
from solutionbook.figures.primitives.scene import FINE, GREY, UP, Pen, Point, dot, unit
from solutionbook.figures.primitives.view import View
from solutionbook.problem.dimension import LENGTH
from solutionbook.problem.model import Member, Problem
from solutionbook.trace.blocks import Inline
from solutionbook.trace.tree import given

FEW = 8  # members in space, each of which may have its own dimension line
RULE = Pen(0.45, GREY)


def dimension(canvas: Canvas, start: Point, stop: Point, label: Inline, side: Point = UP) -> None:
    """A line with a head at each end, or a slash where heads would not fit, and its label on this side."""
    way = unit(stop - start)
    canvas.line((start, stop), RULE)
    for tip, out in ((start, -way), (stop, way)):
        if abs(stop - start) > 12:
            canvas.stamp([symbols.head(tip, out, 3.8, GREY)])
        else:
            symbols.tick(canvas, tip, way * (0.7 + 0.7j), 2, RULE)
    spots = beside(start, stop, side, gap=0)
    canvas.label(label, [spots[0], spots[5], ((start + stop) / 2 + side * 2.5, side), *spots[1:]], SMALL)


def draw_dimensions(canvas: Canvas, view: View) -> None:
    """After everything else, for they go outside it."""
    problem = view.problem
    if problem.kind.startswith("space"):
        _in_space(canvas, view)
        return
    stops: list[Vector] = []
    for member in problem.members.values():
        positions = _positions(problem, member)
        if problem.kind == "beam":
            stops += [problem.nodes[member.start] + member.axes[0] * at for at in positions]
        elif positions:
            _along(canvas, view, member, [ZERO, *positions, member.length])
    _chains(canvas, view, 0, stops)
    _chains(canvas, view, 1, [])


def _in_space(canvas: Canvas, view: View) -> None:
    """Chains cannot show where a point lies in three dimensions: give members' lengths, or else coordinates."""
    problem = view.problem
    square = all(sum(map(bool, member.axes[0])) == 1 for member in problem.members.values())
    few = square and len(problem.members) <= FEW
    for member in problem.members.values():
        if (positions := _positions(problem, member)) or few:
            _along(canvas, view, member, [ZERO, *positions, member.length])
    if not few:
        lettered = any(part.letters for place in problem.nodes.values() for part in place)
        opening = "coordinates: " if lettered else f"coordinates ({problem.units.length}): "
        for i, (node, place) in enumerate(problem.nodes.items()):
            lead = "" if i else opening
            x, y, z = (given(None, part) for part in place)
            canvas.footnote((f"{lead}{node} (", x, ", ", y, ", ", z, ")"), apart=not i)


def _positions(problem: Problem, member: Member) -> list[Value]:
    found = [at for load in problem.loads_on(member) for at in load.positions]
    return sorted({at for at in found if at and at != member.length}, key=problem.number)


def _along(canvas: Canvas, view: View, member: Member, positions: Sequence[Value]) -> None:
    """Beside a sloping member, on the side with more room."""
    canvas.place_labels()
    feet, side = [view.along(member, at) for at in positions], -view.outside(member)
    inner = [feet[0] + (feet[-1] - feet[0]) * share for share in (0.25, 0.75)]

    def room(way: Point) -> float:
        """The ends may cross other members, but not their labels."""
        gap = _clear(canvas, inner, way)
        while any(canvas.ink.crosses_words(feet[0] + way * at, feet[-1] + way * at) for at in (gap - 4, gap, gap + 4)):
            gap = _clear(canvas, inner, way, gap + 3)
        return gap

    gap, side = min(((room(way), way) for way in (side, -side)), key=lambda choice: choice[0])
    _chain(canvas, [foot + side * gap for foot in feet], positions, feet, side)


def _clear(canvas: Canvas, ends: Sequence[Point], out: Point, least: float = 0) -> float:
    """How far out a line can lie without touching anything."""
    level = abs(out.imag) > 0.99  # then its labels stand above it, between it and the structure
    start, stop = ends[0], ends[-1]
    gap = max(least, 17 if level else 12)
    while canvas.ink.blocks(start + out * (gap - 5 * level), stop + out * (gap - 5 * level), 7.5 if level else 5):
        gap += 2
    return gap


def _chains(canvas: Canvas, view: View, axis: int, stops: Sequence[Vector]) -> None:
    problem = view.problem
    places = [(tuple(place)[axis], place.numbers(problem.sample)) for place in (*problem.nodes.values(), *stops)]
    key = [round(numbers[axis] * view.scale, 4) for _, numbers in places]
    values = dict(zip(key, (value for value, _ in places), strict=True))
    joints = sorted(set(key[: len(problem.nodes)]))
    if len(joints) < 2:
        return
    canvas.place_labels()
    corner, out = _edge(canvas, view, axis, [numbers for _, numbers in places])
    feet: dict[float, Point] = {}  # of the extension lines: the nearest point at each position
    for at, (_, numbers) in zip(key, places, strict=True):
        if at not in feet or dot(view.point(numbers) - feet[at], out) > 0:
            feet[at] = view.point(numbers)
    edge = {at: corner + view.axes[axis] * at for at in values}
    divided = [[at for at in sorted(values) if low <= at <= high] for low, high in pairwise(joints)]
    for row in ([chain for chain in divided if len(chain) > 2], [joints]):
        gap = max((_clear(canvas, [edge[at] for at in chain], out) for chain in row), default=0)
        for chain in row:
            points = [edge[at] + out * gap for at in chain]
            _chain(canvas, points, [values[at] for at in chain], [feet[at] for at in chain], out)
        canvas.place_labels()
        edge = {at: point + out * max(0, gap - (4 if abs(out.imag) > 0.99 else 0)) for at, point in edge.items()}


def _edge(canvas: Canvas, view: View, axis: int, places: Sequence[Sequence[float]]) -> tuple[Point, Point]:
    """The edge of the bounding box along which to measure, as its point at zero, and the way outwards from it."""
    low, high = ([pick(place[i] for place in places) for i in range(2)] for pick in (min, max))
    x, y, _ = view.axes
    if axis == 0:
        return y * low[1] * view.scale, -unit(y)
    right, left = (x * high[0] * view.scale, unit(x)), (x * low[0] * view.scale, -unit(x))
    ends = [y * at * view.scale for at in (low[1], high[1])]
    gaps = [_clear(canvas, [corner + end for end in ends], out) for corner, out in (right, left)]
    return left if gaps[1] < gaps[0] - 25 else right


def _chain(canvas: Canvas, points: Sequence[Point], values: Sequence[Value], feet: Sequence[Point], out: Point) -> None:
    normal = unit(points[-1] - points[0]) * 1j
    side = normal if dot(normal, out) > 0 else -normal
    if abs(normal.real) < 0.01:
        side = UP
    for point, foot in zip(points, feet, strict=True):
        reach, longest = 3.0, abs(foot - point) - 4
        for step in (24, 4):
            while reach + step <= longest and not canvas.ink.blocks(
                point - out * reach, point - out * (reach + step), 1.5
            ):
                reach += step
        canvas.line((point + out * 3, point - out * reach), FINE)
    first = 0
    for length, equal in groupby(after - before for before, after in pairwise(values)):
        count, label = len(list(equal)), given(None, length, LENGTH)
        needed = canvas.lettering(label).width * SMALL + 6 if side == UP else 11
        if count > 1 and abs(points[first + 1] - points[first]) < needed:
            dimension(canvas, points[first], points[first + count], (f"{count} × ", label), side)
        else:
            for start, stop in pairwise(points[first : first + count + 1]):
                dimension(canvas, start, stop, label, side)
        first += count
