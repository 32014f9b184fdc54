"""An arch on its true curve: whole or cut, with its loads, and with its elastic centre or its line of thrust."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from solutionbook.algebra import ZERO, Value
from solutionbook.figures.drawer import Sizing, draw, sizing
from solutionbook.figures.parts import actions, supports
from solutionbook.figures.parts.dimensions import dimension
from solutionbook.figures.parts.loads import MOVEMENT, small_length, temperature_change
from solutionbook.figures.parts.spread import Band, bands_of, draw_band
from solutionbook.figures.parts.structure import BAR, BEAM
from solutionbook.figures.primitives import subjects, symbols
from solutionbook.figures.primitives.canvas import BACK, SMALL, Canvas
from solutionbook.figures.primitives.labels import around, beside
from solutionbook.figures.primitives.scene import BLACK, DASHED, DOWN, FINE, LEFT, RED, RIGHT, UP, Pen, Point, unit
from solutionbook.figures.primitives.view import View, outline_of
from solutionbook.mechanics.curves.arch_line import ArchLine
from solutionbook.problem.arch import arch_of, rib_of
from solutionbook.problem.dimension import ANGLE, FORCE, LENGTH, MOMENT
from solutionbook.problem.loads import Distributed, Movement, NodeLoad, PointLoad, Temperature
from solutionbook.trace.blocks import Inline
from solutionbook.trace.drawings.arch import Action, ArchSketch, ElasticCentre
from solutionbook.trace.tree import Letter, given

WIDEST, TALLEST = 250, 125  # points of arch
NARROWEST, SMALLER = 150, 0.85  # beside another sketch, and for one that the reader has seen before
THRUST_LINE = Pen(1.1, RED, (4, 2))
ARROW = 22
CLEAR = 16  # from the crown up to the distributed loads


@sizing.register
def _(sketch: ArchSketch) -> Sizing:
    line = ArchLine(sketch.problem)
    scale = min(WIDEST / line.span, TALLEST / (line.top - min(0, line.drop)))
    outline = outline_of(sketch.problem)
    if not (sketch.dimensions or sketch.thrust_line or sketch.cut is not None):
        scale *= SMALLER
    least_width = min(scale * line.span, NARROWEST)
    return Sizing(outline=outline, margin=60, least_width=least_width, least_scale=scale, scale_alone=scale, whole=True)


@draw.register
def _(sketch: ArchSketch, canvas: Canvas) -> None:
    picture = _Picture(sketch, canvas)
    picture.rib()
    if sketch.supports:
        picture.supports()
    for action in sketch.actions:
        picture.action(action)
    if sketch.centre:
        picture.elastic_centre(sketch.centre)
    if sketch.thrust_line:
        canvas.line([picture.point(x, y) for x, y in sketch.thrust_line], THRUST_LINE, BACK)
    if sketch.section is not None:
        picture.section(sketch.section)
    picture.loads()
    picture.imposed()
    picture.names()
    if sketch.dimensions:
        picture.dimensions()
    if sketch.cut is not None:
        picture.cut_dimensions(sketch.cut)


class _Picture:
    def __init__(self, sketch: ArchSketch, canvas: Canvas) -> None:
        self.sketch, self.canvas, self.problem = sketch, canvas, sketch.problem
        self.arch, self.line = arch_of(self.problem), ArchLine(self.problem)
        self.view = View(self.problem, canvas)
        self.stop = self.line.span if sketch.cut is None else self.problem.number(sketch.cut)
        left = self.problem.nodes[self.arch.left].x
        self.places = {node: point.x - left for node, point in self.problem.nodes.items()}
        self.curve = [self.on_axis(x) for x in self.line.stations(0, self.stop)]

    def point(self, x: float, y: float) -> Point:
        return (self.line.origin + complex(x, y)) * self.view.scale

    def on_axis(self, x: float | Value) -> Point:
        at = self.problem.number(x) if isinstance(x, Value) else x
        return self.point(at, self.line.height(at))

    def shows(self, node: str) -> bool:
        return self.problem.number(self.places[node]) <= self.stop * (1 + 1e-9)

    def rib(self) -> None:
        canvas, arch, nodes = self.canvas, self.arch, self.view.nodes
        canvas.line(self.curve, BEAM)
        if arch.tie and self.sketch.tie and self.sketch.cut is None:
            canvas.line((nodes[arch.left], nodes[arch.right]), BAR)
        for node in filter(self.shows, nodes):
            if arch.hinged if node == arch.third else not arch.fixed:
                symbols.hinge(canvas, nodes[node])
            elif node == arch.third:
                symbols.tick(canvas, nodes[node], self.line.tangent(self.problem.number(self.places[node])) * 1j)

    def supports(self) -> None:
        for node, x, outward in ((self.arch.left, 0, -1), (self.arch.right, self.line.span, 1)):
            held, at = {r.axis for r in self.problem.restraints if r.node == node}, self.view.nodes[node]
            if "rz" in held:
                supports.fixed(self.canvas, at, self.line.tangent(x) * outward)
            elif "x" in held:
                supports.pin(self.canvas, at)
            else:
                supports.roller(self.canvas, at)

    def action(self, action: Action) -> None:
        at, pen = self.on_axis(action.x), actions.PENS[action.style]
        on_cut = self.sketch.cut is not None and action.x > 0
        outward = self.line.tangent(action.x) * (1 if action.x > 0 else -1)
        if action.couple:
            facing = outward if on_cut else unit(outward + (RIGHT if action.x > 0 else LEFT) + UP * 1.6)
            spots = symbols.couple(self.canvas, at, facing, action.way.real > 0, 12, 150 if on_cut else 110, pen)
            self.canvas.label(action.label, [*spots[1:], spots[0]], colour=pen.colour, rank=0)
            return
        if on_cut:
            along = abs((action.way / outward).imag) < 0.1
            turning = any(other.couple and other.x == action.x for other in self.sketch.actions)
            out, gap = (outward, 15 if turning else 4) if along else (action.way, 3.5)
            if not turning and not along:
                out = RIGHT if action.way.real else DOWN
        elif not action.way.real:
            out, gap = DOWN, 17 if self.sketch.supports else 4
        elif (self.arch.tie and action.style == "unknown") or abs(action.way.imag) > 1e-9:
            out, gap = action.way, 4
        else:
            out, gap = RIGHT if action.x > 0 else LEFT, 6
        actions.straight(self.canvas, at + out * gap, at + out * (gap + ARROW), action.way, action.label, pen)

    def elastic_centre(self, centre: ElasticCentre) -> None:
        """The actions are those on the left arm."""
        canvas, pen, at = self.canvas, actions.PENS["unknown"], self.point(*centre.point)
        for node in (self.arch.left, self.arch.right):
            canvas.line((self.view.nodes[node], at), DASHED)
        canvas.circle(at, 1.6, None, BLACK)
        thrust, shear, moment = centre.labels
        actions.straight(canvas, at + 3, at + 3 + ARROW, RIGHT, thrust, pen)
        actions.straight(canvas, at + DOWN * 3, at + DOWN * (3 + ARROW), DOWN, shear, pen)
        canvas.label(moment, symbols.couple(canvas, at, LEFT, True, 9, 130, pen), colour=pen.colour, rank=0)

    def section(self, x: float) -> None:
        at, across = self.on_axis(x), self.line.tangent(x) * 1j
        symbols.tick(self.canvas, at, across, 4.5)
        self.canvas.label("section", around(at, across, 5), SMALL)

    def loads(self) -> None:
        cases = len({load.case for load in self.problem.loads}) > 1
        bands = self._bands(cases)
        tails: list[tuple[Point, Point]] = []
        for load in self.problem.forces:
            if not isinstance(load, NodeLoad | PointLoad):
                continue
            at = self.on_axis(load.at if isinstance(load, PointLoad) else self.places[load.node])
            label = given(None, load.size, MOMENT if load.couple else FORCE), f" ({load.case})" if cases else ""
            if self.sketch.travelling:
                label = given(None, load.size), ""
                level = min(point.imag for point in self.curve) - 27
                dimension(self.canvas, complex(self.curve[0].real, level), complex(at.real, level), Letter("x"))
                self.canvas.line((at + DOWN * 3, complex(at.real, level - 3)), FINE)
            if load.couple:
                self.canvas.circle(at, 1.6, None, BLACK)
                turn = actions.is_anticlockwise(self.view, load.direction)
                self.canvas.label(label, symbols.couple(self.canvas, at, UP, turn, 11, 270), rank=0)
            else:
                self._force(at, self.view.direction(load.direction), label, bands, tails)
        for band in bands:
            draw_band(
                self.canvas, band, [complex(at.real, band.start.imag) for at, tail in tails if tail.real == at.real]
            )

    def _bands(self, cases: bool) -> list[Band]:
        """Loads per horizontal length stand on a level line above the arch."""
        level, span = max(point.imag for point in self.curve) + CLEAR, rib_of(self.problem)
        if any(load.couple for load in self.problem.forces):  # room for its arrow and its label
            level += CLEAR
        start, stop = self.view.ends[span.name]
        self.view.ends[span.name] = complex(start.real, level), complex(stop.real, level)
        spread = [load for load in self.problem.forces if isinstance(load, Distributed)]
        bands = [replace(band, projected=True) for band in bands_of(self.view, spread, cases)]
        for edge in dict.fromkeys(position for load in spread for position in load.positions):
            foot = self.on_axis(edge)
            self.canvas.line((foot + UP * 3, complex(foot.real, level)), DASHED)
        return bands

    def _force(
        self, at: Point, way: Point, label: Inline, bands: Sequence[Band], tails: list[tuple[Point, Point]]
    ) -> None:
        """A downward load rises clear of any distributed load over it, and of any other load at its point."""
        near, far = at - way * 2.5, at - way * actions.LOAD_LENGTH
        if way == DOWN:
            over = [band for band in bands if band.start.real - 8 < at.real < band.stop.real + 8]
            tops = [band.start.imag + band.lift + band.height + 14 for band in over]
            far = complex(at.real, max([far.imag, *tops]))
        for point, tail in tails:
            if abs(point - at) < 1 and abs(unit(point - tail) - way) < 0.01:
                near, far = tail - way * 13, tail - way * 31
        tails.append((at, far))
        actions.straight(self.canvas, near, far, way, label, symbols.FORCE_PEN)

    def imposed(self) -> None:
        for move in self.problem.each(Movement):
            at, outward = self.view.nodes[move.node], LEFT if move.node == self.arch.left else RIGHT
            if move.rotation:
                turn = actions.is_anticlockwise(self.view, move.direction)
                spots = symbols.couple(self.canvas, at, outward, turn, 17, 110, MOVEMENT)
                self.canvas.label(given(None, move.size, ANGLE), spots)
                continue
            way = self.view.direction(move.direction)
            out, gap = (outward, 14) if abs(way.real) > 0.99 else (way if way.imag < 0 else -way, 18)
            label = small_length(self.problem, move.size)
            actions.straight(self.canvas, at + out * gap, at + out * (gap + 18), way, label, MOVEMENT)
        for heat in self.problem.each(Temperature):
            if heat.top == heat.bottom:
                self.canvas.footnote((*temperature_change(heat.top), " in the rib"))
            else:
                top, bottom = temperature_change(heat.top), temperature_change(heat.bottom)
                self.canvas.footnote((*top, " on top of the rib, and ", *bottom, " below"))

    def names(self) -> None:
        ways = {self.arch.left: unit(LEFT + UP * 0.8), self.arch.third: DOWN, self.arch.right: unit(RIGHT + UP * 0.8)}
        for node in filter(self.shows, ways):
            at = self.view.nodes[node]
            spots = [spot for radius in (3, 7, 12) for spot in around(at, ways[node], radius)]
            self.canvas.label(node, spots, rank=0.2, target=at, names=subjects.joint(at))

    def dimensions(self) -> None:
        canvas, nodes = self.canvas, self.problem.nodes
        span = rib_of(self.problem)
        if self.arch.tie:
            canvas.label("tie", beside(self.view.nodes[self.arch.left], self.view.nodes[self.arch.right], UP), SMALL)
        stops = {*self.places.values(), *(at for load in self.problem.loads_on(span) for at in load.positions)}
        box = canvas.place_labels()
        self._level_chain(sorted(stops, key=self.problem.number), box.bottom - 13)
        self._level_chain([ZERO, span.length], box.bottom - 28)
        levels = {point.y: self.view.nodes[node] for node, point in nodes.items()}
        heights = sorted(levels, key=self.problem.number)
        x = box.right + 10
        for height in heights:
            canvas.line((complex(x + 3, levels[height].imag), complex(x - 6, levels[height].imag)), FINE)
        for lower, upper in pairwise(heights):
            ends_of_line = complex(x, levels[lower].imag), complex(x, levels[upper].imag)
            dimension(canvas, *ends_of_line, given(None, upper - lower, LENGTH), RIGHT)

    def cut_dimensions(self, cut: Value) -> None:
        span, box = rib_of(self.problem), self.canvas.place_labels()
        stops = {ZERO, cut, *(at for load in self.problem.loads_on(span) for at in load.positions)}
        self._level_chain(sorted(stops, key=self.problem.number), box.bottom - 13)
        first, last, x = self.curve[0], self.curve[-1], box.right + 8
        if self.sketch.cut_height and abs(last.imag - first.imag) > 4:
            for end in (first, last):
                self.canvas.line((complex(x + 3, end.imag), complex(x - 6, end.imag)), FINE)
            dimension(self.canvas, complex(x, first.imag), complex(x, last.imag), self.sketch.cut_height, RIGHT)
        if any(action.couple and action.x for action in self.sketch.actions):
            self._slope_mark(last, self.line.tangent(self.stop))

    def _slope_mark(self, at: Point, tangent: Point) -> None:
        self.canvas.footnote((Letter("N"), " is along the axis, at ", Letter("θ"), " to the horizontal"))
        symbols.tick(self.canvas, at, tangent * 1j, 3.5)

    def _level_chain(self, stops: Sequence[Value], level: float) -> None:
        points = [complex(self.on_axis(stop).real, level) for stop in stops]
        for point in points:
            self.canvas.line((point + DOWN * 3, point + UP * 7), FINE)
        for (start, stop), (before, after) in zip(pairwise(points), pairwise(stops), strict=True):
            dimension(self.canvas, start, stop, given(None, after - before, LENGTH))
