"""The last step for a beam: the envelopes of the bending moment and the shear force."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import floor, log10

from solutionbook.algebra import ZERO, Value
from solutionbook.methods.influence.lines.path import unloaded
from solutionbook.methods.influence.lines.showing import SIDE_MARKS
from solutionbook.methods.influence.moving_load.every_section import EverySection, Place
from solutionbook.methods.influence.moving_load.simple_span import GREATEST
from solutionbook.methods.shared.writing.prose import AT_SAMPLE, with_unit
from solutionbook.problem.along import Location, Side
from solutionbook.problem.dimension import FORCE, LENGTH, MOMENT
from solutionbook.problem.model import Detail
from solutionbook.trace import Figure, Inline, Letter, Panel, Quantity, Rounding, Table, Worksheet, given
from solutionbook.trace.drawings.influence import EnvelopeDrawing, Labelled, StructureAbove
from solutionbook.trace.moving_claims import EnvelopePoint, Tabulated

NEGLIGIBLE = 1e-6  # as a share of the envelope: what is left by setting a section aside from its point
MOST_ROWS = 24


def draw_envelopes(work: Worksheet, sections: EverySection) -> None:
    problem = work.problem
    work.step("Envelopes")
    with_dead = ", with the dead load," if problem.loads else ""
    work.say(
        f"Each section's largest and smallest values{with_dead} are found in the same way, from its own influence "
        "line. The load stands somewhere else for each, so an envelope is not the diagram of any one loading."
    )
    places = sections.places()
    position = work.values.get(str(Location(GREATEST)))
    if position and all(place.x != position.value for place in places):
        places = sorted([*places, Place(position.value)], key=sections.at)
    moments, shears = (_sizes(sections, places, bending) for bending in (True, False))
    panels = [Panel(StructureAbove(unloaded(problem)))]
    for bending, sizes, words, dimension in (
        (True, moments, "bending moment", MOMENT),
        (False, shears, "shear force", FORCE),
    ):
        caption = with_unit(problem, f"Envelope of the {words}", dimension)
        drawing = _drawing(work, places, sizes, bending)
        panels.append(Panel(drawing, f"Envelope of the {words}{AT_SAMPLE}" if problem.symbols else caption))
    work.add(Figure(panels, "The full line is the largest value, and the dashed line the smallest", stacked=True))
    if not problem.symbols:
        with work.from_detail(Detail.NORMAL):
            _tabulate(work, places, moments, shears)


Sizes = list[tuple[float, float]]


def _sizes(sections: EverySection, places: Sequence[Place], bending: bool) -> Sizes:
    found = [sections.extremes(sections.at(place), bending) for place in places]
    least = NEGLIGIBLE * max(abs(size) for pair in found for size in pair)
    return [(_without_noise(largest, least), _without_noise(smallest, least)) for largest, smallest in found]


def _without_noise(size: float, least: float) -> float:
    return float(f"{size:.6g}") if abs(size) > least else 0.0


def _value(size: float) -> Value:
    return Value(Fraction(f"{size:.6g}"), exact=False) if size else ZERO


def _drawing(work: Worksheet, places: Sequence[Place], sizes: Sizes, bending: bool) -> EnvelopeDrawing:
    problem = work.problem
    return EnvelopeDrawing(
        problem,
        bending,
        [(problem.number(place.x), int(place.side)) for place in places],
        [largest for largest, _ in sizes],
        [smallest for _, smallest in sizes],
        list({(each.x, each.height): each for each in _labels(work, places, sizes, bending)}.values()),
    )


def _labels(work: Worksheet, places: Sequence[Place], sizes: Sizes, bending: bool) -> Iterator[Labelled]:
    """At the nodes and, for the moment, at the middle of each member or else at the absolute maximum."""
    number, greatest = work.problem.number, work.values.get(str(GREATEST))
    peak = number(work.values[str(Location(GREATEST))].value) if greatest else None
    for place, pair in zip(places, sizes, strict=True) if not work.problem.symbols else ():
        x = number(place.x)
        if place.share in (0, 10):
            size = max(pair, key=abs)
            yield from [Labelled(x, size, _value(size), place.side)] if size else ()
        elif place.share == 5 and bending and pair[0] > 0:
            near_the_peak = peak is not None and abs(peak - x) < number(places[-1].x - places[0].x) / 10
            yield from [] if near_the_peak else [Labelled(x, pair[0], _value(pair[0]), optional=True)]
    if bending and greatest and greatest.value and peak is not None:
        yield Labelled(peak, _without_noise(number(greatest.value), 0), greatest.value)


def _rounding(work: Worksheet, sizes: Sizes) -> Rounding:
    """The decimals that give an envelope's largest ordinate the problem's precision."""
    largest = max(abs(size) for pair in sizes for size in pair) or 1
    return Rounding(decimals=max(0, min(work.problem.options.precision, 6) - 1 - floor(log10(largest))))


def _tabulate(work: Worksheet, places: Sequence[Place], moments: Sizes, shears: Sizes) -> None:
    """At the tenth points of one member, the fifth points of a few, or else their ends and middles."""
    problem = work.problem
    apart = next((tenths for tenths in (1, 2, 5) if len(problem.members) * (10 // tenths + 1) <= MOST_ROWS - 6), 5)
    roundings = {True: _rounding(work, moments), False: _rounding(work, shears)}
    rows: list[list[Inline]] = []
    for index, place in enumerate(places):
        if place.share is None or place.share % apart:
            continue
        x = given(None, place.x)
        work.claim(Tabulated([x]))
        rows.append([(x, SIDE_MARKS[place.side if 0 < index < len(places) - 1 else Side.ON])])
        for bending, pair in ((True, moments[index]), (False, shears[index])):
            largest, smallest = (Quantity(_value(size), rounding=roundings[bending]) for size in pair)
            work.claim(EnvelopePoint(problem.number(place.x), int(place.side), bending, largest, smallest))
            rows[-1] += [largest, smallest]
    columns = [
        (Letter(force, "", mark), unit) for force, unit in (("M", MOMENT), ("V", FORCE)) for mark in ("max", "min")
    ]
    head = [with_unit(problem, symbol, unit) for symbol, unit in ((Letter("x"), LENGTH), *columns)]
    if len(rows) <= MOST_ROWS:
        work.add(Table([head], rows, "Ordinates of the envelopes"))
