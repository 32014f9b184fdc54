"""A moment or M/EI diagram split into the simple areas that a student knows by heart.

strips = [Strip(start, stop, left_ordinate, right_ordinate, loads=(w, w)), ...]
areas = simple_areas(work, strips, MOMENT)   # named A_1, xbar_1, ...
show_areas(work, areas, "A")                 # each shape's formula, then the table
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal

from solutionbook.algebra import ONE, ZERO, Value
from solutionbook.algebra.calculus import at, derivative
from solutionbook.methods.shared.writing.prose import with_unit, worded
from solutionbook.problem.dimension import LENGTH, Dimension
from solutionbook.problem.model import Detail, Problem
from solutionbook.records import record
from solutionbook.trace import (
    Expr,
    Inline,
    Letter,
    Line,
    Numbers,
    Part,
    Quantity,
    Table,
    Worksheet,
    expr,
    given,
    letters,
)
from solutionbook.trace.drawings.curves import Band


@record(eq=False)
class Strip:
    """A length of the diagram within which no load begins or ends and EI does not change."""

    start: Value  # from wherever the centroids are to be measured
    stop: Value
    left: Expr  # the ordinates at its ends, sagging positive, and already divided by `rigidity`
    right: Expr
    loads: tuple[Value, Value] = (ZERO, ZERO)  # the downward intensity at its ends
    rigidity: Value = ONE
    note: Inline = ()  # beside the name of each of its shapes
    origin: str = ""  # the name of the point at its start
    free_end: Literal["start", "stop"] | None = None  # of a cantilever, from which it is then drawn load by load

    @property
    def base(self) -> Value:
        return self.stop - self.start

    def chord(self, x: Value) -> Value:
        return self.left.value + (self.right.value - self.left.value) * x / self.base

    def function(self, x: Value) -> Value:
        """The ordinate at x from the strip's start."""
        base, (first, last) = self.base, self.loads
        free = first * x * (base - x) / 2 + (last - first) * x * (base**2 - x**2) / (6 * base)
        return self.chord(x) + free / self.rigidity


@record
class Shape:
    """Its area is `share` of base times height, and its centroid lies `lever` of the base from its tall end."""

    name: str
    share: tuple[int, int]
    lever: tuple[int, int]
    where: str = "its tall end"


RECTANGLE = Shape("rectangle", (1, 1), (1, 2), "either end")
TRIANGLE = Shape("triangle", (1, 2), (1, 3))
HALF_PARABOLA = Shape("half parabola", (2, 3), (3, 8))
SPANDREL = Shape("parabolic spandrel", (1, 3), (1, 4))
CUBIC_SPANDREL = Shape("cubic spandrel", (1, 4), (1, 5))
# What a load adds to the chord. Their height is wb².
SEGMENT = Shape("parabolic segment", (1, 12), (1, 2), "either end")
CUBIC_SEGMENT = Shape("cubic segment", (1, 24), (7, 15), "the heavier end")


@record(eq=False)
class Area:
    shape: Shape
    strip: Strip
    size: Quantity
    centroid: Quantity
    start: Value
    stop: Value
    edges: tuple[Value, Value]  # the curves that bound it, with x from the strip's start
    zero: Line | None = None  # finds its base, if it stops where the diagram crosses the axis


@record
class _Portion:
    shape: Shape
    height: Expr  # of a segment, its load
    tall_right: bool
    edges: tuple[Value, Value]
    extent: tuple[Expr, Expr] | None = None  # its start and its base, where it covers only part of the strip
    zero: Line | None = None


def share_of(whole: Expr, share: tuple[int, int]) -> Expr:
    return share[0] * whole / share[1]


def simple_areas(
    work: Worksheet, strips: Sequence[Strip], ordinate: Dimension, tag: str = "", first: int = 1
) -> list[Area]:
    """Named `A{tag}_n` and `xbar{tag}_n`. It prints only the line for each zero at which it divides a strip."""
    areas: list[Area] = []
    for strip in strips:
        for cut in [cut for cut in _portions(work, strip, tag) if cut.height.value]:
            areas.append(_named(work, strip, cut, ordinate, tag, first + len(areas)))
    return areas


def _named(work: Worksheet, strip: Strip, cut: _Portion, ordinate: Dimension, tag: str, number: int) -> Area:
    start, base = cut.extent or (given(None, strip.start), given(None, strip.base))
    shape, (top, bottom) = cut.shape, cut.shape.lever
    if shape in (SEGMENT, CUBIC_SEGMENT):
        size = cut.height * base**3 / (shape.share[1] * expr(1 if strip.rigidity == ONE else strip.rigidity))
    else:
        size = share_of(base * cut.height, shape.share)
    lever = share_of(base, (bottom - top if cut.tall_right else top, bottom))
    what = f"area {number}, a {shape.name}"
    area = work.define(f"A{tag}_{number}", size, ordinate * LENGTH, what, symbol=Letter("A", str(number)))
    centroid = work.define(
        f"xbar{tag}_{number}", start + lever if start.value else lever, LENGTH,
        f"the position of the centroid of {what}", symbol=Letter("x", str(number)),
    )  # fmt: skip
    return Area(shape, strip, area, centroid, start.value, start.value + base.value, cut.edges, cut.zero)


def _portions(work: Worksheet, strip: Strip, tag: str) -> Iterator[_Portion]:
    x, (first, last) = work.problem.x, strip.loads
    if not first and not last:
        yield from _at_the_zero(work, strip, tag) or _under_the_chord(work.problem, strip)
    elif whole := _from_a_vertex(work.problem, strip):
        yield from whole
    elif strip.free_end:
        yield from _as_a_cantilever(work.problem, strip)
    else:
        yield from _under_the_chord(work.problem, strip)
        rising = abs(work.problem.number(last)) > abs(work.problem.number(first))
        least, most = (first, last) if rising else (last, first)
        parabola = replace(strip, loads=(least, least)).function(x)
        yield _Portion(SEGMENT, given(None, least), False, (strip.chord(x), parabola))
        excess = given(None, most) - given(None, least) if least else given(None, most)
        yield _Portion(CUBIC_SEGMENT, excess, rising, (parabola, strip.function(x)))


def _as_a_cantilever(problem: Problem, strip: Strip) -> Iterator[_Portion]:
    """From the free end: a rectangle for the moment there, a triangle for the shear, and spandrels for the load."""
    from_start = strip.free_end == "start"
    near, far = (strip.left, strip.right) if from_start else (strip.right, strip.left)
    first, last = strip.loads if from_start else strip.loads[::-1]
    base, rigidity = given(None, strip.base), given(None, strip.rigidity)
    parabola = given(None, -first) * base**2 / (2 * rigidity)
    cubic = given(None, first - last) * base**2 / (6 * rigidity)
    shear = (far.value - near.value - parabola.value - cubic.value) * strip.rigidity / strip.base
    heights = {
        RECTANGLE: near,
        TRIANGLE: given(None, shear) * base / rigidity,
        SPANDREL: parabola,
        CUBIC_SPANDREL: cubic,
    }
    share = problem.x / strip.base if from_start else 1 - problem.x / strip.base
    for power, (shape, height) in enumerate(heights.items()):
        yield _Portion(shape, height, from_start, (ZERO, height.value * share**power))


def _opposed(problem: Problem, strip: Strip) -> bool:
    return problem.number(strip.left.value) * problem.number(strip.right.value) < 0


def _under_the_chord(problem: Problem, strip: Strip) -> list[_Portion]:
    """A rectangle and a triangle, or two triangles on the whole base if the ends differ in sign."""
    left, right, chord = strip.left, strip.right, strip.chord(problem.x)
    if _opposed(problem, strip):
        rising = right.value * problem.x / strip.base
        return [
            _Portion(TRIANGLE, left, False, (ZERO, chord - rising)),
            _Portion(TRIANGLE, right, True, (ZERO, rising)),
        ]
    tall_right = abs(problem.number(right.value)) > abs(problem.number(left.value))
    low, high = (left, right) if tall_right else (right, left)
    triangle = _Portion(TRIANGLE, high - low if low.value else high, tall_right, (low.value, chord))
    return [_Portion(RECTANGLE, low, False, (ZERO, low.value)), triangle]


def _at_the_zero(work: Worksheet, strip: Strip, tag: str) -> list[_Portion]:
    """A straight line that crosses the axis makes two triangles, if the letters leave no doubt where."""
    problem, left, right = work.problem, strip.left, strip.right
    if not _opposed(problem, strip) or len(right.value.terms) > 1 or (left.value / right.value).letters:
        return []
    start, base = given(None, strip.start), given(None, strip.base)
    origin: tuple[Part, ...] = (strip.origin,) if strip.origin else (problem.x, " = ", given(None, strip.start, LENGTH))
    near = work.define(
        f"b{tag}_zero", base * left / (left - right), LENGTH, "the base of the triangle before the diagram's zero",
        symbol="b",
    )  # fmt: skip
    zero = Line(near, "Crossing the axis, by similar triangles:", in_letters=False, note=("from ", *origin))
    work.add(zero)
    edges = ZERO, strip.chord(problem.x)
    beyond = start + near if start.value else near, base - near
    return [_Portion(TRIANGLE, left, False, edges, (start, near), zero), _Portion(TRIANGLE, right, True, edges, beyond)]


def _from_a_vertex(problem: Problem, strip: Strip) -> list[_Portion]:
    """A curve that is level at one end is a spandrel or a half parabola, standing on a rectangle."""
    curve, (first, last) = strip.function(problem.x), strip.loads
    ends = ((ZERO, strip.left, strip.right, first), (strip.base, strip.right, strip.left, last))
    for position, vertex, other, load in ends:
        if at(derivative(curve), position) or _opposed(problem, strip):
            continue
        falling = abs(problem.number(vertex.value)) > abs(problem.number(other.value))
        if first != last and (load or falling):
            continue
        low, high = (other, vertex) if falling else (vertex, other)
        spandrel = SPANDREL if first == last else CUBIC_SPANDREL
        shape = HALF_PARABOLA if falling else spandrel
        rest = _Portion(shape, high - low if low.value else high, falling == bool(position), (low.value, curve))
        return [_Portion(RECTANGLE, low, False, (ZERO, low.value)), rest]
    return []


def band_of(area: Area) -> Band:
    return Band(area.strip.start, area.start, area.stop, area.edges, area.size.symbol or (), _peak_of(area))


def _peak_of(area: Area) -> tuple[Value, Value] | None:
    """Where a segment is tallest, and how tall. Every other shape is tallest at an end."""
    base, height = area.strip.base, area.edges[1] - area.edges[0]
    if area.shape is SEGMENT:
        x = base / 2
    elif area.shape is CUBIC_SEGMENT:
        from_light_end = base / Value(3).sqrt()
        heavy_right = area.centroid.value - area.start == base * 8 / 15
        x = from_light_end if heavy_right else base - from_light_end
    else:
        return None
    return x, at(height, x)


def show_areas(work: Worksheet, areas: Sequence[Area], origin: str, explain: bool = True) -> None:
    """`origin` is the point from which the strips were measured."""
    if not areas:
        return
    if explain:
        cancel = "The diagram is the sum of its parts: where their signs differ, they partly cancel."
        work.say(*shape_rules(areas), cancel if overlap(work.problem, areas) else "")
    rows: list[list[Inline]] = []
    for area in areas:
        size, centroid = area.size, area.centroid
        assert size.symbol and size.formula and centroid.formula
        shape: Inline = worded("{} ({})", area.shape.name, area.strip.note) if area.strip.note else area.shape.name
        rows.append([size.symbol, shape, Numbers(size.formula), size, Numbers(centroid.formula), centroid])
    lettered = any(area.size.value.letters for area in areas)
    size_head = Letter("A") if lettered else with_unit(work.problem, Letter("A"), areas[0].size.dimension)
    head = ["", "shape", "area", size_head, f"centroid, from {origin}", with_unit(work.problem, Letter("x"), LENGTH)]
    work.add(Table([head], rows, "Simple areas and their centroids"))
    if explain:
        with work.from_detail(Detail.FULL):
            work.say(*_shapes_by_integration(areas))


def overlap(problem: Problem, areas: Sequence[Area]) -> bool:
    """Whether two areas of opposite sign stand on the same base."""
    signs = {(area.strip, area.start, problem.number(area.size.value) > 0) for area in areas}
    return len(signs) > len({(strip, start) for strip, start, _ in signs})


def _shapes_by_integration(areas: Sequence[Area]) -> Iterator[Part]:
    """Where the formulas of the shapes come from."""
    b, h, w, u, n = letters("b h w u n")
    shapes = {area.shape for area in areas}
    if shapes - {SEGMENT, CUBIC_SEGMENT}:
        yield from worded(
            "These formulas come from integrating. At a distance $u$ from its thin end, a shape of degree $n$ has the "
            "ordinate {}. Its area is then {}, and its centroid lies {} from its tall end. The degree is 0 for a "
            "rectangle, 1 for a triangle, 2 for a parabolic spandrel and 3 for a cubic one. ",
            h * Letter("u", "", "n") / Letter("b", "", "n"), b * h / (n + 1), b / (n + 2),
        )  # fmt: skip
    if HALF_PARABOLA in shapes:
        yield "A half parabola is a rectangle less a spandrel. "
    if SEGMENT in shapes:
        yield from worded(
            "A parabolic segment is the moment of a simple span under a uniform load, {}. Its area is two thirds of "
            "its base times its height, {}. ", w * u * (b - u) / 2, w * b**2 / 8,
        )  # fmt: skip
    if CUBIC_SEGMENT in shapes:
        yield from worded(
            "A cubic segment is the moment of a simple span under a triangular load, {} at a distance $u$ from the "
            "light end. Its integral over the base is {}. ", w * u * (b**2 - u**2) / (6 * b), w * b**3 / 24,
        )  # fmt: skip


def shape_rules(areas: Sequence[Area]) -> list[Part]:
    """The formulas of the shapes that occur."""
    b, h, w = letters("b h w")
    parts: list[Part] = []
    over = Letter("EI") if any(area.strip.rigidity != ONE for area in areas) else expr(1)
    for shape in dict.fromkeys(area.shape for area in areas):
        if shape in (SEGMENT, CUBIC_SEGMENT):
            load = "A uniform load " if shape is SEGMENT else "A load that rises from zero to "
            height = w * b**2 / ((8 if shape is SEGMENT else expr(Value(243).sqrt())) * over)
            area = w * b**3 / (shape.share[1] * over)
            parts += [load, w, f" adds a {shape.name}, of height ", height, " and area ", area]
        else:
            sizes: list[Part] = [] if h in parts else [" of base ", b, " and height ", h]
            parts += [f"A {shape.name}", *sizes, " has area ", share_of(b * h, shape.share)]
        parts += [", with its centroid ", share_of(b, shape.lever), f" from {shape.where}. "]
    return parts
