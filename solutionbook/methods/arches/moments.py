"""The bending moment along an arch: its formulas, its extremes, its diagram and the line of thrust."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import inf

from solutionbook.algebra import Value, calculus
from solutionbook.methods.arches.axis import Axis, Circle, Station
from solutionbook.methods.arches.forces import Forces, Stretch
from solutionbook.methods.arches.scope import asks_for_movement
from solutionbook.methods.arches.zeros import SAME, NoShortForm, peaks_of_moment, peaks_of_shear, zeros_of_moment
from solutionbook.methods.declaration import DoesNotApply
from solutionbook.methods.shared.writing.prose import listed_parts, with_unit, worded
from solutionbook.problem.along import Along, Contraflexure, Location, Overall
from solutionbook.problem.dimension import FORCE, LENGTH, MOMENT
from solutionbook.records import record
from solutionbook.trace import Expr, Figure, Inline, Letter, Line, Panel, Part, Quantity, Stated, Table, derived, given
from solutionbook.trace.drawings.arch import ArchMoments, ArchSketch
from solutionbook.trace.drawings.influence import Labelled, Point
from solutionbook.trace.printing.numbers import floats

LARGEST, SMALLEST, SHEAR = Overall("Mmax"), Overall("Mmin"), Overall("Vmax")
FURTHEST = 0.75  # of the span: a line of thrust that strays further from the axis is not drawn
MOST_LABELS = 8


@record(eq=False)
class KeyPoint:
    station: Station
    value: Quantity
    is_peak: bool = False


def bending_moments(forces: Forces) -> list[Stretch]:
    """Write the steps, and give the forces in each stretch."""
    axis = forces.loading.axis
    work = axis.work
    work.step("Bending moments along the arch", common=True)
    work.say("In each stretch, take moments about a section for the forces to its left.")
    needs_upward = isinstance(axis, Circle) or bool(axis.rib.EA and asks_for_movement(axis.problem))
    shear = Letter("Q") if needs_upward or SHEAR in axis.problem.find_along else None
    stretches = forces.stretches("Mrib", Letter("M"), "the bending moment", shear)
    if any(stretch.bending.value or stretch.beyond.value for stretch in stretches):
        points = _extremes(axis, stretches)
        _draw(axis, stretches, points)
    else:
        _no_bending(axis, forces)
    if any(isinstance(name, Contraflexure) for name in axis.problem.find_along):
        _closed_form(Contraflexure(), lambda: _contraflexure(axis, stretches))
    if SHEAR in axis.problem.find_along:
        _closed_form(SHEAR, lambda: _largest_shear(axis, stretches))
    return stretches


def _closed_form(name: Along, find: Callable[[], None]) -> None:
    try:
        find()
    except NoShortForm:
        raise DoesNotApply(f"`{name}` has no short form in these letters, so give them numbers") from None


def _no_bending(axis: Axis, forces: Forces) -> None:
    work = axis.work
    if forces.rightward.value:
        work.state("The moment is zero everywhere. The line of thrust is the axis, and the rib is in pure compression.")
    else:
        work.state("The rib carries no bending moment.")
    for name in (LARGEST, SMALLEST):
        found = work.define(name, 0), work.define(Location(name), given(None, axis.origin.x))
        if name in axis.problem.find_along:
            work.answer(*found)


def _extremes(axis: Axis, stretches: Sequence[Stretch]) -> list[KeyPoint]:
    work, complete = axis.work, True
    slope = " = $Q$ − $H$ tan $θ$" if isinstance(axis, Circle) else ""
    work.state(*worded(f"An extreme lies at the end of a stretch, or where d$M$/d$x${slope} is zero."))
    points: list[KeyPoint] = []
    for stretch in stretches:
        try:
            peaks = peaks_of_moment(axis, stretch)
        except NoShortForm:
            peaks, complete = [], False
        points += _key_points(axis, stretch, peaks, stretch.moment)
    points = _distinct(points)
    _tabulate(axis, points, with_unit(axis.problem, Letter("M"), MOMENT), heights=isinstance(axis, Circle))
    if complete:
        _give(axis, LARGEST, points, lambda value: value)
        _give(axis, SMALLEST, points, lambda value: -value)
    elif asked := [name for name in (LARGEST, SMALLEST) if name in axis.problem.find_along]:
        raise DoesNotApply(f"`{asked[0]}` has no short form in these letters, so give them numbers")
    else:
        work.state("The positions of the peaks have no short form in these letters.")
    return points


def _key_points(
    axis: Axis, stretch: Stretch, peaks: Sequence[Quantity], function: Callable[[Station], Expr]
) -> list[KeyPoint]:
    for peak in peaks:  # which letters may move out of the stretch
        axis.work.sign(peak.value - stretch.start)
        axis.work.sign(stretch.stop - peak.value)
    stations = [axis.station(stretch.start), *map(axis.station, peaks), axis.station(stretch.stop)]
    return [KeyPoint(each, derived(function(each)), each.x in peaks) for each in stations]


def _distinct(points: Sequence[KeyPoint]) -> list[KeyPoint]:
    found = [points[0]]
    for point in points[1:]:
        if (point.station.x.value, point.value.value) != (found[-1].station.x.value, found[-1].value.value):
            found.append(point)
    return found


def _tabulate(
    axis: Axis, points: Sequence[KeyPoint], title: Inline, heights: bool = False, slopes: bool = False
) -> None:
    problem = axis.problem
    columns: list[list[Inline]] = [[with_unit(problem, Letter("x"), LENGTH), *(point.station.x for point in points)]]
    if heights:
        columns.append([with_unit(problem, Letter("y"), LENGTH), *(point.station.y for point in points)])
    if slopes:
        columns.append([Letter("sin θ"), *(point.station.sine for point in points)])
        columns.append([Letter("cos θ"), *(point.station.cosine for point in points)])
    columns.append([title, *(point.value for point in points)])
    head, *rows = zip(*columns, strict=True)
    axis.work.add(Table([head], rows, stub=0, formulas=bool(problem.symbols)))


def _give(axis: Axis, name: Overall, points: Sequence[KeyPoint], measure: Callable[[Value], Value]) -> None:
    """The leftmost of those at which the measure is greatest."""
    work, number = axis.work, axis.problem.number
    sizes = [number(measure(point.value.value)) for point in points]
    noise = 1e-9 * max(map(abs, sizes))
    best = next(point for point, size in zip(points, sizes, strict=True) if size >= max(sizes) - noise)
    for point in points:
        work.sign(measure(best.value.value) - measure(point.value.value))
    assert best.value.formula
    position = work.define(Location(name), _as_asked(axis, best.station.x))
    extreme = work.define(name, best.value.formula if best.value.value else best.value)
    work.add(Line(extreme, in_letters=False, note=("at ", Letter("x"), " = ", best.station.x)))
    if extreme.value or name in axis.problem.find_along:
        work.answer(extreme, position)


def _as_asked(axis: Axis, x: Quantity) -> Expr:
    """In the file's own x."""
    return given(None, axis.origin.x, LENGTH) + x if axis.origin.x else x


def _largest_shear(axis: Axis, stretches: Sequence[Stretch]) -> None:
    work = axis.work
    work.step("The largest radial shear", common=True)
    work.state(*worded(
        "The radial shear is $V$ = $Q$ cos $θ$ − $H$ sin $θ$, where $Q$ is the upward sum of the forces to the left. "
        "It is largest at the end of a stretch, or where d$V$/d$x$ is zero."
    ))  # fmt: skip
    points = [point for each in stretches for point in _key_points(axis, each, peaks_of_shear(axis, each), each.shear)]
    points = _distinct(points)
    _tabulate(axis, points, with_unit(axis.problem, Letter("V"), FORCE), slopes=True)
    _give(axis, SHEAR, points, lambda value: value * work.sign(value))


def _contraflexure(axis: Axis, stretches: Sequence[Stretch]) -> None:
    work, found = axis.work, list[Quantity]()
    work.heading("Points of contraflexure")
    step = 100 * SAME * axis.line.span
    for before, stretch in zip((None, *stretches), stretches, strict=False):
        x = axis.problem.number(stretch.start)
        if before and moment_in_floats(axis, before)(x - step) * moment_in_floats(axis, stretch)(x + step) < 0:
            found.append(given(None, stretch.start, LENGTH))
        found += zeros_of_moment(axis, stretch)
    named = [work.define(Contraflexure(number), _as_asked(axis, x)) for number, x in enumerate(found, 1)]
    work.answer(*named)
    if named:
        work.state("The moment changes sign at ", *listed_parts([Stated(each) for each in named]), ".")
    else:
        work.state("The moment does not change sign.")


def moment_in_floats(axis: Axis, stretch: Stretch) -> Callable[[float], float]:
    sizes, beyond = floats(stretch.bending.value, axis.problem.sample), axis.problem.number(stretch.beyond.value)
    return lambda x: calculus.value_at(sizes, x) - beyond * axis.line.height(x)


def _draw(axis: Axis, stretches: Sequence[Stretch], points: Sequence[KeyPoint]) -> None:
    problem, line, work = axis.problem, axis.line, axis.work
    number, origin = problem.number, line.origin.real
    upward = -1 if problem.options.diagram == "tension" else 1
    curve: list[Point] = []
    thrust_line: list[Point] = []
    for stretch in stretches:
        moment, across = moment_in_floats(axis, stretch), number(stretch.rightward.value)
        for x in line.stations(number(stretch.start), number(stretch.stop), 32):
            curve.append((origin + x, upward * moment(x)))
            thrust_line.append((x, line.height(x) + moment(x) / across if across else inf))
    extremes = [work.values[str(name)].value for name in (LARGEST, SMALLEST) if str(name) in work.values]
    labels = [
        Labelled(
            origin + number(point.station.x.value), upward * number(point.value.value), _label(axis, point),
            optional=len(points) > MOST_LABELS and point.value.value not in extremes,
        )
        for point in points
        if point.value.value
    ]  # fmt: skip
    nodes = [(number(point.x), node) for node, point in problem.nodes.items()]
    side = "below" if upward < 0 else "above"
    caption = (*_parts(with_unit(problem, "Bending moment", MOMENT)), f", with sagging {side} the line")
    panels = [Panel(ArchMoments(problem, curve, labels, nodes, upward=upward), caption)]
    if all(abs(y - line.height(x)) < FURTHEST * line.span for x, y in thrust_line):
        hinges = "" if axis.arch.fixed else ", and passes through every hinge"
        work.say(*worded(
            "The line of thrust is the path of the resultant force. It stands $M$/$H$ above the axis, so it is above "
            "where the rib sags{}.", hinges,
        ))  # fmt: skip
        sketch = ArchSketch(replace(problem, loads=()), thrust_line=thrust_line)
        panels.insert(0, Panel(sketch, "The line of thrust (dashed) over the axis"))
    else:
        work.say("The thrust is too small beside the moments for the line of thrust to be drawn near the arch.")
    work.add(Figure(panels, stacked=True))


def _label(axis: Axis, point: KeyPoint) -> Inline:
    if point.is_peak and not axis.problem.symbols:
        return point.value.value, " at ", Letter("x"), " = ", point.station.x.value
    return point.value.value


def _parts(content: Inline) -> tuple[Part, ...]:
    return content if isinstance(content, tuple) else (content,)
