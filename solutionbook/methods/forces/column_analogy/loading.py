"""The load on the analogous column: the Ms/EI diagram, and the angle changes that come without force."""

from collections.abc import Mapping, Sequence

from solutionbook.algebra import ONE, Vector
from solutionbook.algebra.vector import AXES
from solutionbook.methods.forces.column_analogy.gaps import find_gaps, support_movement
from solutionbook.methods.forces.column_analogy.outline import Coordinate, Leg
from solutionbook.methods.forces.column_analogy.section import Section
from solutionbook.methods.forces.column_analogy.statical import MS
from solutionbook.methods.shared.area_method.areas import Area, Strip, show_areas, simple_areas
from solutionbook.methods.shared.writing.prose import with_unit
from solutionbook.problem.dimension import ANGLE, LENGTH, MOMENT
from solutionbook.problem.loads import Temperature
from solutionbook.problem.model import Detail, Problem
from solutionbook.records import record
from solutionbook.trace import Expr, Inline, Letter, Line, Quantity, Sigma, Table, add, derived, given, times


@record
class ColumnLoad:
    size: Quantity
    source: str
    point: Vector
    place: Mapping[Coordinate, Quantity]


@record
class Resultants:
    force: Quantity | None  # None where an infinite area takes it without stress
    moments: Mapping[Coordinate, Quantity]  # Σ P·x and Σ P·y


def load_letter(problem: Problem) -> str:
    return next((name for name in "PWN" if name not in problem.symbols), "P′")


def moment_letter(coordinate: Coordinate) -> Letter:
    return Letter("M", {"x": "y", "y": "x"}[coordinate.name])


def load_the_column(section: Section, strips: Mapping[Leg, Sequence[Strip]]) -> Resultants:
    work, P = section.work, Letter(load_letter(section.problem))
    work.step("Load on the column")
    loads = _from_statical_moments(section, strips)
    loads += _from_angle_changes(section, len(loads) + 1)
    moments = {
        (load.size, each): derived(load.size * load.place[each]) for load in loads for each in section.coordinates
    }
    if loads:
        points = [(load.size.symbol or "", load.point) for load in loads]
        with work.from_detail(Detail.NORMAL):
            work.figure(section.drawing(loads=points), "Where the loads act on the section")
        work.add(_table(section, loads, moments))
    gaps = find_gaps(section, P)
    force = None
    if section.area:
        total = add(load.size for load in loads)
        force = work.line(
            "Pc", total, ANGLE, "the whole load on the analogous column", symbol=P, general=Sigma(Letter(P.base, "i"))
        )
    found = {}
    for each in section.coordinates:
        turned = AXES["z"].cross(each.gradient)
        couples = [times(-size, gap) for size, gap in zip(turned, gaps, strict=False) if gap and size]
        in_letters = [
            times(-size, gap.symbol) for size, gap in zip(turned, gaps, strict=False) if gap and gap.symbol and size
        ]
        found[each] = work.line(
            f"P{each.name}", add([*(moments[load.size, each] for load in loads), *couples]), LENGTH,
            f"the moment ΣP·{each.name} of the load on the analogous column", symbol=moment_letter(each),
            general=add([Sigma(Letter(P.base, "i") * Letter(each.name)) if loads else 0, *in_letters]),
        )  # fmt: skip
    return Resultants(force, found)


def _from_statical_moments(section: Section, strips: Mapping[Leg, Sequence[Strip]]) -> list[ColumnLoad]:
    work, P = section.work, load_letter(section.problem)
    bent = {leg: strips[leg] for leg in section.areas if any(s.function(work.problem.x) for s in strips.get(leg, ()))}
    if not bent:
        work.state("There is no statical moment in any member that bends.")
        return []
    work.say(
        "The column carries the ", MS / Letter("EI"), " diagram, a positive moment pressing on it. Split the ", MS,
        " diagram into simple areas. Each, divided by its ", Letter("EI"), ", is a load ", Letter(P, "i"),
        " at its centroid.",
    )  # fmt: skip
    if any(all(leg.direction.numbers(work.problem.sample)[:2]) and any(s.loads) for leg in bent for s in bent[leg]):
        work.say(
            "On a sloping member, ",
            Letter("w"),
            " is the load at right angles to it, per length of the member: minus the second derivative of ",
            MS,
            ".",
        )
    areas: list[tuple[Leg, Area]] = []
    for leg, found in bent.items():
        areas += [(leg, area) for area in simple_areas(work, found, MOMENT, first=len(areas) + 1)]
    show_areas(work, [area for _, area in areas], "the end named first" if len(bent) > 1 else next(iter(bent)).start)
    return [
        _along(
            section,
            leg,
            area.centroid,
            _size(section, number, area.size / section.rigidities[leg], f"area {number}"),
            leg.name,
        )
        for number, (leg, area) in enumerate(areas, 1)
    ]


def _size(section: Section, number: int, formula: Expr, source: str) -> Quantity:
    symbol = Letter(load_letter(section.problem), str(number))
    return section.work.define(f"Pc_{number}", formula, ANGLE, f"the load on the column from {source}", symbol=symbol)


def _along(section: Section, leg: Leg, distance: Quantity, size: Quantity, source: str) -> ColumnLoad:
    place = {
        each: section.work.define(
            f"{each.name}_{size.name}",
            section.places[leg.start, each] + times(each.gradient.dot(leg.direction), distance),
            LENGTH, f"the {each.name} of {size.meaning}",
        )
        for each in section.coordinates
    }  # fmt: skip
    return ColumnLoad(size, source, section.problem.nodes[leg.start] + leg.direction * distance.value, place)


def _from_angle_changes(section: Section, first: int) -> list[ColumnLoad]:
    """A temperature gradient, and a support that turns."""
    work, problem, outline, loads = section.work, section.problem, section.outline, list[ColumnLoad]()
    lines = []
    for leg in outline.legs:
        for heat in (load for load in problem.each(Temperature, leg.member.name) if load.curvature):
            top, bottom = (heat.top, heat.bottom)[:: leg.way]
            gradient = given("T_+", bottom) - given("T_−", top)
            formula = given("α", heat.alpha) * gradient * given("L", leg.member.length) / given("h", heat.depth or ONE)
            size = _size(section, first + len(loads), formula, f"the temperature gradient in {leg.name}")
            lines.append(Line(size, f"Temperature of {leg.name}:"))
            loads.append(_along(section, leg, given(None, leg.member.length / 2), size, f"{leg.name}, heated"))
    for foot, sign in zip(outline.feet, (1, -1), strict=False):
        if foot not in outline.hinges and (turn := support_movement(problem, foot, rotation=True).z):
            formula = sign * problem.sense * given(Letter("θ", foot), turn * problem.sense)
            size = _size(section, first + len(loads), formula, f"the turning of support {foot}")
            lines.append(Line(size, f"Turning of {foot}:"))
            place = {each: section.places[foot, each] for each in section.coordinates}
            loads.append(ColumnLoad(size, f"{foot}, turned", problem.nodes[foot], place))
    if loads:
        work.say(
            "An angle change that comes without force loads the column just as ", MS / Letter("EI"),
            " does, and is positive if it bends the way that a positive moment would.",
            *(
                (" ", Letter("T", "+"), " is the temperature on the side that such a moment stretches.")
                if any(problem.curvature(leg.member) for leg in outline.legs) else ()
            ),
        )  # fmt: skip
    work.add(*lines)
    return loads


def _table(
    section: Section, loads: Sequence[ColumnLoad], moments: Mapping[tuple[Quantity, Coordinate], Quantity]
) -> Table:
    coordinates, P = section.coordinates, Letter(load_letter(section.problem), "i")
    rows: list[list[Inline]] = [
        [
            load.size.symbol or "",
            load.source,
            load.size,
            *load.place.values(),
            *(moments[load.size, each] for each in coordinates),
        ]
        for load in loads
    ]
    places = [with_unit(section.problem, Letter(each.name), LENGTH) for each in coordinates]
    head = ["load", "on", P, *places, *(P * Letter(each.name) for each in coordinates)]
    return Table([head], rows, "The loads on the column, and their moments about its axes")
