"""The elastic curve, worked outward from a reference tangent in each of its segments."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from solutionbook.algebra.calculus import value_at
from solutionbook.methods.shared.area_method.beam_axis import Point, Side, distance
from solutionbook.methods.shared.area_method.beam_results import Results
from solutionbook.methods.shared.area_method.curvature import Curvature
from solutionbook.methods.shared.area_method.level_point import arcs_of
from solutionbook.methods.shared.closing.elastic_curve import Arc
from solutionbook.methods.shared.writing.repeats import is_many
from solutionbook.problem.dimension import ANGLE, LENGTH
from solutionbook.problem.model import Detail
from solutionbook.problem.quantities import Name, end_name
from solutionbook.records import record
from solutionbook.trace import Expr, Letter, Quantity, Sigma, add, expr, letters
from solutionbook.trace.drawings.curves import Tangent

MOST_FIGURES = 8
STEPS = 12  # along each arc of the drawn curve
AREA, ARM = letters("A d")

Touch = tuple[float, float, float]  # a position on the drawn curve, its deflection and its slope


@record(eq=False)
class Segment:
    """From one support, hinge or end to the next."""

    start: Point
    stop: Point

    @property
    def name(self) -> str:
        return end_name(self.start.name, self.stop.name)

    @property
    def ends(self) -> tuple[Point, Point]:
        return self.start, self.stop

    def holds(self, point: Point) -> bool:
        return self.start.index <= point.index <= self.stop.index

    def other(self, end: Point) -> Point:
        return self.stop if end is self.start else self.start

    def inward(self, end: Point) -> Side:
        return "right" if end is self.start else "left"


class Curve:
    """Slopes are counterclockwise here. Each is printed in the problem's convention when it is first needed."""

    def __init__(self, diagram: Curvature, results: Results) -> None:
        self.diagram, self.results, self.work, self.beam = diagram, results, diagram.work, diagram.beam
        beam, self.problem = self.beam, diagram.problem
        joints = {*results.held, *(point for point, _ in results.clamped), *beam.hinges, beam.first, beam.last}
        self.segments = [Segment(*ends) for ends in pairwise(point for point in beam.points if point in joints)]
        self.arcs = arcs_of(diagram, results)
        self.references: dict[Segment, Point] = {}
        self._deflections = dict(results.held)
        self._slopes = {beam.slope_name(*key): slope for key, slope in results.clamped.items()}
        self._deviations: dict[tuple[Point, Point], Quantity] = {}
        self._drawn: set[tuple[Point, Point, bool]] = set()
        self._figures = 0

    def fix_tangents(self) -> None:
        """A segment is settled by two of the four values at its ends, and passes the other two to its neighbours."""
        waiting, wanted = list(self.segments), self.results.points()
        needed = [r for r in waiting if self.results.largest or any(r.holds(point) for point in wanted)] or waiting[:1]
        while any(segment in waiting for segment in needed):
            segment = next(segment for segment in waiting if sum(map(len, self._settled(segment))) >= 2)
            waiting.remove(segment)
            if len(self.segments) > 1:
                self.work.heading(f"From {segment.start.name} to {segment.stop.name}")
            self._fix(segment, *self._settled(segment))

    def _settled(self, segment: Segment) -> tuple[list[Point], list[Point]]:
        """The ends whose deflection, and those whose slope, is known or follows from a neighbour."""
        reached = {end for other in self.references for end in other.ends}
        level = [end for end in segment.ends if end in self._deflections or end in reached]
        clamped = [end for end in segment.ends if (end, segment.inward(end)) in self.results.clamped]
        return level, [
            end for end in segment.ends if end in clamped or (end in reached and end not in self.beam.hinges)
        ]

    def _fix(self, segment: Segment, level: Sequence[Point], turned: Sequence[Point]) -> None:
        work, origin = self.work, (turned or level)[0]
        far, side = segment.other(origin), segment.inward(origin)
        for end in (end for end in level if end not in self._deflections):
            work.say(f"First find the height of {end.name}, from the tangent on its other side.")
            self.deflection(end)
        if turned:
            why = f"{self._why_known(origin, side)} " if work.detail > Detail.BRIEF else ""
            work.state(f"{why}Measure from the tangent at {origin.name}.")
            self.slope(origin, side)
        else:
            work.say(
                f"The slope is not known at either end, but the heights of {origin.name} and {far.name} are. The "
                f"deviation of {far.name} from the tangent at {origin.name} therefore gives that tangent's slope."
            )
        if not turned:
            self._draw(segment, origin, far)
            self._slope_from_the_chord(origin, far, side)
        elif origin not in level:
            work.say(f"The height of {origin.name} follows from that of {far.name}.")
            self._draw(segment, origin, far)
            self._height_from_the_far_end(origin, far, side)
        self.references[segment] = origin

    def _why_known(self, point: Point, side: Side) -> str:
        if (point, side) not in self.results.clamped:
            return f"The beam is continuous at {point.name}, so the tangent there is the same on both sides."
        if self.results.clamped[point, side].value:
            return f"The tangent at {point.name} turns with its support."
        return f"The support at {point.name} keeps the tangent there level."

    def _slope_from_the_chord(self, origin: Point, far: Point, side: Side) -> None:
        sense, deviation = self.problem.sense, self.deviation(far, origin)
        rise = add(term for term in (self._deflections[far], -self._deflections[origin], -deviation) if term.value)
        formula = sense * (rise / distance(origin, far))
        length = Letter("L", end_name(origin.name, far.name))
        name = self.beam.slope_name(origin, side)
        self._slopes[name] = sense * self.results.record(name, formula, sense * (rise / length))

    def _height_from_the_far_end(self, origin: Point, far: Point, side: Side) -> None:
        deviation = self.deviation(far, origin)
        along, general = self._along_the_tangent(origin, far, side)
        height = self._deflections[far]
        name = Name("uy", origin.name)
        self._deflections[origin] = self.results.record(name, height - along - deviation, height - general - deviation)

    def _along_the_tangent(self, origin: Point, point: Point, side: Side) -> tuple[Expr, Expr]:
        """How far the tangent rises on the way to a point, and the same in letters."""
        slope = self.slope(origin, side) * (1 if point.index > origin.index else -1)
        slope = slope if slope.value else expr(0)
        return slope * distance(origin, point), slope * Letter("L", end_name(origin.name, point.name))

    def _segment_of(self, point: Point, side: Side | None) -> Segment:
        """One whose tangent is fixed. With a side, the slope on that side of a hinge is what is wanted."""
        found = [segment for segment in self.references if segment.holds(point)]
        if side and point in self.beam.hinges:
            return next(segment for segment in found if point is (segment.stop if side == "left" else segment.start))
        return found[0]

    def deviation(self, point: Point, origin: Point) -> Quantity:
        """The second theorem."""
        if (point, origin) not in self._deviations:
            meaning = f"the deviation of {point.name} from the tangent at {origin.name}"
            self._deviations[point, origin] = self.work.line(
                f"t_{point.name}_{origin.name}", add(self.diagram.moments(origin, point)), LENGTH, meaning,
                symbol=deviation_symbol(point.name, origin.name), general=Sigma(AREA * ARM),
            )  # fmt: skip
        return self._deviations[point, origin]

    def slope(self, point: Point, side: Side) -> Expr:
        name, sense = self.beam.slope_name(point, side), self.problem.sense
        if name not in self._slopes:
            segment = self._segment_of(point, side)
            origin = self.references[segment]
            left, right = sorted((origin, point), key=lambda each: each.index)
            change = self.work.line(
                f"dtheta_{right.name}_{left.name}", add(area.size for area in self.diagram.between(left, right)), ANGLE,
                f"the change of slope from {left.name} to {right.name}, counterclockwise",
                symbol=Letter("θ", f"{right.name}/{left.name}"),
            )  # fmt: skip
            formula = (
                sense * self.slope(origin, segment.inward(origin)) + sense * (1 if point is right else -1) * change
            )
            self._slopes[name] = sense * self.results.record(name, formula, formula)
        return self._slopes[name]

    def deflection(self, point: Point) -> Expr:
        if point not in self._deflections:
            segment = self._segment_of(point, None)
            origin = self.references[segment]
            self._draw(segment, origin, point)
            deviation, height = self.deviation(point, origin), self._deflections[origin]
            along, general = self._along_the_tangent(origin, point, segment.inward(origin))
            name = Name("uy", point.name)
            self._deflections[point] = self.results.record(
                name, height + along + deviation, height + general + deviation
            )
        return self._deflections[point]

    def draw_for(self, point: Point, turned: Side | None, moved: bool) -> None:
        """One figure for all that is still to be found at a point."""
        if turned and self.beam.slope_name(point, turned) not in self._slopes:
            segment = self._segment_of(point, turned)
            moved = moved and point not in self._deflections and segment is self._segment_of(point, None)
            self._draw(segment, self.references[segment], point, moved, turned=True)

    def _draw(self, segment: Segment, origin: Point, point: Point, moved: bool = True, turned: bool = False) -> None:
        if not is_many(self.problem, len(self._drawn) + 1, MOST_FIGURES) and (origin, point, moved) not in self._drawn:
            self._drawn.add((origin, point, moved))
            side = segment.inward(origin)
            second = self._touch(point, "left" if side == "right" else "right") if turned else None
            self.draw_tangent(self._touch(origin, side), origin.name, point, moved, second)

    def _touch(self, point: Point, side: Side) -> Touch:
        index = point.index - (side == "left")
        return self.touch(index, self.arcs[index].stop if side == "left" else 0)

    def touch(self, index: int, u: float) -> Touch:
        arc = self.arcs[index]
        return arc.x(u) - self.arcs[0].origin, value_at(arc.deflection, u), value_at(arc.slope, u)

    def draw_tangent(
        self, touch: Touch, name: str, point: Point, moved: bool = True, second: Touch | None = None
    ) -> None:
        self._figures += 1
        if self.work.detail is Detail.BRIEF and self._figures > 1:
            return
        curve = _sampled(self.arcs)
        x, y, _ = self._touch(point, self.beam.sides(point)[0])
        tangent = Tangent(
            replace(self.problem, loads=()), curve, touch[:2], touch[2], ("tangent at ", name),
            [(x, y, deviation_symbol(point.name, name))] if moved else [],
            [(point.x, point.name)] if point.name not in self.beam.nodes else [],
            (*second, f"tangent at {point.name}") if second else None,
        )  # fmt: skip
        shown = f"the deviation of {point.name} from the tangent at {name}"
        shown = shown if moved else f"its tangents at {name} and {point.name}"
        self.work.figure(tangent, f"The elastic curve, exaggerated, and {shown}")


def _sampled(arcs: Sequence[Arc]) -> list[tuple[float, float]]:
    """Points of the elastic curve, with x from the beam's left end."""
    steps = ((arc, arc.stop * step / STEPS) for arc in arcs for step in range(STEPS + 1))
    return [(arc.x(u) - arcs[0].origin, value_at(arc.deflection, u)) for arc, u in steps]


def deviation_symbol(point: str, origin: str) -> Letter:
    return Letter("t", f"{point}/{origin}")
