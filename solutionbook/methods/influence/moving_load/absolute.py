"""The extremes over every section of a beam: `Mmax`, `Mmin` and `Vmax`."""

from __future__ import annotations

from solutionbook.algebra import Value
from solutionbook.methods.influence.lines.areas import Areas
from solutionbook.methods.influence.lines.by_statics import ByStatics
from solutionbook.methods.influence.lines.fixed_loads import FixedLoads, load_positions
from solutionbook.methods.influence.lines.line import Line
from solutionbook.methods.influence.lines.showing import tabulate
from solutionbook.methods.influence.lines.target import sides_of
from solutionbook.methods.influence.moving_load.critical_section import critical_section
from solutionbook.methods.influence.moving_load.every_section import EverySection, Place
from solutionbook.methods.influence.moving_load.extremes import Extremes
from solutionbook.methods.influence.moving_load.simple_span import GREATEST, SimpleSpan, shear_beside, uniform_intensity
from solutionbook.methods.influence.moving_load.train import Live, moving_of
from solutionbook.problem.along import AtSection, Location, Overall, Section, Side
from solutionbook.problem.dimension import LENGTH
from solutionbook.problem.influence import Response
from solutionbook.problem.model import Problem
from solutionbook.trace import Expr, Letter, Quantity, add, expr, given
from solutionbook.trace.moving_claims import AtGreatestMoment

CANCELLED = 1e-5  # as a share of the largest term of a sum

# For each: the title of its step, the force at a section that it is an extreme of, and the signs that count.
ABSOLUTE = {
    GREATEST: ("Absolute maximum moment", "M", (1,)),
    Overall("Mmin"): ("Absolute minimum moment", "M", (-1,)),
    Overall("Vmax"): ("Absolute maximum shear", "V", (1, -1)),
}


def absolute_extreme(
    route: ByStatics, sections: EverySection, name: Overall, known: dict[Response, Extremes]
) -> list[Quantity]:
    """One step. It gives the extreme, its position and, with the greatest moment, the shear there."""
    work, problem = route.work, route.work.problem
    title, head, signs = ABSOLUTE[name]
    work.step(title)
    if name == GREATEST and (intensity := uniform_intensity(problem)) is not None:
        return SimpleSpan(work, intensity).greatest_moment()
    place, sign = critical_section(sections, head == "M", signs)
    position = work.define(Location(name), given(None, place.x, LENGTH))
    work.say(
        "Every section has its own worst position of the load, and the envelope below joins their results. The worst "
        "section of all is where that envelope has its extreme. Its influence line then gives the value."
    )
    response = _response_at(route, head, place)
    where = {Side.BEFORE: "just left of", Side.ON: "at", Side.AFTER: "just right of"}[response.section.side]
    node = route.path.node_at(place.x)
    work.state(f"The section is {where} ", f"{node}, where " if node else "", Letter("x"), " = ", position, ".")
    if response not in known:
        line = route.line(response)
        tabulate(line, route.path, load_positions(route.path, problem))
        known[response] = Extremes(line, route.path)
    extremes = known[response]
    found = [work.line(name, extremes.worst(sign)[0]), position]
    if name == GREATEST and extremes.live[sign].terms:
        found += _shears(route, place.x, extremes.live[sign])
    return found


def _response_at(route: ByStatics, head: str, place: Place) -> AtSection:
    """A position that is not tidy is named by its first few figures."""
    section = Section.chosen(place.x)
    if len(section.spelling) > 6 and not place.x.letters:
        section = Section(place.x, f"{place.x.number():.5g}")
    response = AtSection(head, section)
    return response.on(place.side) if len(sides_of(route.work.problem, response)) > 1 else response


def _shears(route: ByStatics, x: Value, live: Live) -> list[Quantity]:
    work, number = route.work, route.work.problem.number
    ends = sorted((point.x for point in work.problem.nodes.values()), key=number)
    sides = [side for side, end in ((Side.BEFORE, ends[0]), (Side.AFTER, ends[-1])) if x != end]
    lines = route.unwritten([AtSection("V", Section.chosen(x, side)) for side in sides])
    work.heading("The shear that goes with it")
    formulas = {side: _effect(line, route, side, live) for side, line in zip(sides, lines, strict=True)}
    if all(_is_nothing(work.problem, formula) for formula in formulas.values()):
        work.say("No point load stands on the section, so the moment has a smooth peak there, and the shear is zero.")
        formulas = dict.fromkeys(sides, expr(0))
    else:
        work.say("Leave the load where it is, and take the ordinates and areas from the shear's line for this section.")
    shears = {side: shear_beside(work, side, formula) for side, formula in formulas.items()}
    axles = [(number(axle.x.value), number(axle.load)) for axle in live.axles]
    work.claim(AtGreatestMoment(axles, [(number(start), number(stop)) for start, stop in live.covered], shears))
    return list(shears.values())


def _is_nothing(problem: Problem, formula: Expr) -> bool:
    """Whether its terms cancel, but for the last figures of a section that was found numerically."""
    terms = [abs(problem.number(term.value)) for term in formula.summands]
    return abs(problem.number(formula.value)) <= CANCELLED * max(terms)


def _effect(line: Line, route: ByStatics, side: Side, live: Live) -> Expr:
    """An axle that stands on the section is on the far side of the cut."""
    areas, terms, udl = Areas(line), list[Expr](), moving_of(line.problem).udl
    with line.work.silently():
        if line.problem.loads:
            terms.append(given(None, FixedLoads(line, route.path, areas).effects()[Side.ON].value))
        for axle in live.axles:
            terms.append(given(None, axle.load) * given(None, line.ordinate(axle.x.value, Side(-side)).value))
        for start, stop in live.covered:
            covered = areas.between(given(None, start), given(None, stop))
            terms += [given(None, udl) * given(None, area.size.value) for area in covered if udl]
    return add(terms)
