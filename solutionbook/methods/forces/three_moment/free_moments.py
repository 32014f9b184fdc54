"""A span taken as simply supported: its free moment diagram, and that diagram's simple areas."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from solutionbook.algebra import ZERO, Value, total
from solutionbook.algebra.vector import AXES
from solutionbook.methods.forces.three_moment.beam import Point, Span, SpanLoad, Spread
from solutionbook.methods.shared.area_method.areas import Area, Strip, band_of, simple_areas
from solutionbook.problem.dimension import FORCE, LENGTH, MOMENT
from solutionbook.problem.model import Problem
from solutionbook.records import record
from solutionbook.trace import Expr, Inline, Letter, Panel, Quantity, Term, Worksheet, add, expr, given
from solutionbook.trace.drawings.common import Arrow, Sketch
from solutionbook.trace.drawings.curves import AreaDiagram, Band
from solutionbook.trace.naming import SAGGING

FREE_MOMENT = Letter("M", "", "0")


@record
class FreeMoments:
    span: Span
    loads: Sequence[SpanLoad]
    layers: Sequence[Sequence[Strip]]  # diagrams that add up to the span's
    areas: Sequence[Area]
    by_reaction: bool  # whether its ordinates were found from its reaction, and not from standard formulas

    def ordinate(self, at: Value, before: bool) -> Expr:
        """Just before or just after a node of the span."""
        strips = (strip for layer in self.layers for strip in layer)
        found = [
            strip.right if before else strip.left for strip in strips if at == (strip.stop if before else strip.start)
        ]
        return add(ordinate for ordinate in found if ordinate.value)

    def panels(self, with_loads: bool) -> list[Panel]:
        span, problem = self.span, self.span.problem
        points = [(span.position(node), node) for node in span.nodes]
        simple = span.simply_supported(self.loads)
        panels = [Panel(self._sketch(simple))] if with_loads else []
        for layer in self.layers:
            if areas := [band_of(area) for area in self.areas if area.strip in layer]:
                outline = [band for strip in layer for band in _outline(problem, strip)]
                cause = "Load over the whole span" if layer is self.layers[0] else "Other loads"
                panels.append(Panel(AreaDiagram(simple, outline, areas, points), cause if len(self.layers) > 1 else ""))
        return panels

    def _sketch(self, simple: Problem) -> Sketch:
        """A free body, where its reaction is to be found. A load that has a diagram of its own is left off that."""
        if not self.by_reaction:
            return Sketch(simple)
        span = self.span
        arrows = [Arrow(node, AXES["y"], _reaction_symbol(node), style="unknown") for node in (span.left, span.right)]
        loads = [load for load in self.loads if not _covers(span, load)]
        return Sketch(span.simply_supported(loads), supports=False, arrows=arrows)


def _outline(problem: Problem, strip: Strip) -> list[Band]:
    """A parabola on a level base is drawn in halves, so that its peak is labelled."""
    halved = not strip.left.value and not strip.right.value and strip.loads[0] == strip.loads[1]
    points = [strip.start, *([(strip.start + strip.stop) / 2] if halved else []), strip.stop]
    return [Band(strip.start, start, stop, (ZERO, strip.function(problem.x))) for start, stop in pairwise(points)]


def free_moments(work: Worksheet, span: Span, loads: Sequence[SpanLoad]) -> FreeMoments:
    """A load that covers a plain span has a diagram of its own, as one of the standard shapes."""
    covering = [load for load in loads if isinstance(load, Spread) and _covers(span, load)]
    others = [load for load in loads if load not in covering]
    layers = []
    if covering:
        whole = _intensities(work.problem, covering, ZERO, span.length)
        layers.append([Strip(ZERO, span.length, expr(0), expr(0), whole)])
        if whole[0] and whole[0] == whole[1]:
            _at_the_middle(work, span, whole[0])
    if others:
        layers.append(_strips(work, span, others))
    areas = simple_areas(work, [strip for layer in layers for strip in layer], MOMENT, f"_{span.name}")
    return FreeMoments(span, loads, layers, areas, bool(others) and not _single_force(span, others))


def _covers(span: Span, load: SpanLoad) -> bool:
    return isinstance(load, Spread) and len(span.members) == 1 and load.stop - load.start == span.length


def _single_force(span: Span, loads: Sequence[SpanLoad]) -> Point | None:
    """The one load, if it is a force within the span and no node stands elsewhere in it."""
    load, *more = loads
    if more or not isinstance(load, Point) or load.couple or load.at in (ZERO, span.length):
        return None
    return load if all(span.position(node) == load.at for node in span.nodes[1:-1]) else None


def _reaction_symbol(node: str) -> Letter:
    return Letter("R", node, "0")


def _strips(work: Worksheet, span: Span, loads: Sequence[SpanLoad]) -> list[Strip]:
    problem = work.problem
    places = [at for each in loads for at in ((each.at,) if isinstance(each, Point) else (each.start, each.stop))]
    ordered = sorted([*map(span.position, span.nodes), *places], key=problem.number)
    points = [ZERO, *(point for before, point in pairwise(ordered) if point != before)]
    if load := _single_force(span, loads):
        peak = _under_the_load(work, span, load)
        return [Strip(ZERO, load.at, expr(0), peak), Strip(load.at, span.length, peak, expr(0))]
    reaction = _reaction(work, span, loads)
    sides = [_ordinates(work, span, loads, reaction, at, number) for number, at in enumerate(points)]
    spreads = [load for load in loads if isinstance(load, Spread)]
    return [
        Strip(start, stop, left, right, _intensities(problem, spreads, start, stop))
        for (start, (_, left)), (stop, (right, _)) in pairwise(zip(points, sides, strict=True))
    ]


def _intensities(problem: Problem, loads: Sequence[Spread], start: Value, stop: Value) -> tuple[Value, Value]:
    middle = problem.number(start + stop) / 2
    over = [load for load in loads if problem.number(load.start) < middle < problem.number(load.stop)]
    return total(load.intensity(start) for load in over), total(load.intensity(stop) for load in over)


def _at_the_middle(work: Worksheet, span: Span, intensity: Value) -> None:
    formula = given("w", intensity) * given("L", span.length) ** 2 / 8
    work.line(
        f"M0_{span.name}_mid", formula, MOMENT, f"the free moment at the middle of {span.name} from its uniform load",
        symbol=FREE_MOMENT, sense=SAGGING, lead="Uniform load, at midspan:", in_letters=not work.problem.symbols,
    )  # fmt: skip


def _under_the_load(work: Worksheet, span: Span, load: Point) -> Quantity:
    formula = given("P", load.size) * given("a", load.at) * given("b", span.length - load.at) / given("L", span.length)
    return work.line(
        f"M0_{span.name}_1", formula, MOMENT, f"the free moment in {span.name} under its point load",
        symbol=FREE_MOMENT, sense=SAGGING, lead="Under the point load:", in_letters=not work.problem.symbols,
    )  # fmt: skip


def _reaction(work: Worksheet, span: Span, loads: Sequence[SpanLoad]) -> Quantity:
    turning = add(-term for term in moments_about(work.problem, loads, span.length))
    return work.line(
        f"R0_{span.name}", turning / given("L", span.length), FORCE, f"the free reaction of {span.name} at {span.left}",
        symbol=_reaction_symbol(span.left), lead=f"Moments about {span.right}:", in_letters=False,
    )  # fmt: skip


def _ordinates(
    work: Worksheet, span: Span, loads: Sequence[SpanLoad], reaction: Quantity, at: Value, number: int
) -> tuple[Expr, Expr]:
    """Just before and just after a point. They differ by any couple there."""
    couples = [load for load in loads if isinstance(load, Point) and load.couple and load.at == at]
    behind = list(_behind(work.problem, loads, at))

    def ordinate(formula: Expr, side: str) -> Quantity:
        lead: Inline = (f"Just {side} " if couples else "At ", work.problem.x, " = ", given(None, at, LENGTH), ":")
        name = f"M0_{span.name}_{number}" + (f"_{side}" if couples else "")
        meaning = (
            f"the free moment in {span.name} {'just ' + side if couples else 'at'} its point {number} from {span.left}"
        )
        return work.line(name, formula, MOMENT, meaning, symbol=FREE_MOMENT, lead=lead, in_letters=False)

    before: Expr = expr(0)
    if at and (couples or at != span.length):
        before = ordinate(add([reaction * at, *moments_about(work.problem, behind, at)]), "before")
    if not couples or at == span.length:
        return before, before
    return before, ordinate(add([before, *moments_about(work.problem, couples, at)]), "after")


def _behind(problem: Problem, loads: Sequence[SpanLoad], at: Value) -> Iterator[SpanLoad]:
    for load in loads:
        if problem.number(at - (load.at if isinstance(load, Point) else load.start)) > 0:
            cut = isinstance(load, Spread) and problem.number(load.stop - at) > 0
            yield load.between(load.start, at) if cut and isinstance(load, Spread) else load


def moments_about(problem: Problem, loads: Sequence[SpanLoad], at: Value) -> Iterator[Expr]:
    """Clockwise, which for loads to the left of a section is their sagging moment there."""

    def term(size: Value, arm: Value | None = None, base: Term = 1, divisor: int = 1) -> Expr:
        sign = 1 if problem.number(size) > 0 else -1
        force = sign * (given(None, size * sign) * base / divisor)
        if arm is None:
            return force
        side = 1 if problem.number(arm) > 0 else -1
        return side * force * given(None, arm * side) if arm and size else expr(0)

    for load in loads:
        if isinstance(load, Point):
            yield term(load.size) if load.couple else term(load.size, load.at - at)
        elif load.sizes[0] == load.sizes[1]:
            yield term(load.sizes[0], (load.start + load.stop) / 2 - at, load.stop - load.start)
        else:
            base = load.stop - load.start
            for thirds, size in enumerate(load.sizes, 1):
                yield term(size, load.start + base * thirds / 3 - at, base, 2)
