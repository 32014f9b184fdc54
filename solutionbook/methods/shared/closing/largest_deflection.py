"""A beam's largest deflection: where to work it out, and how, for a method that has no way of its own."""

from collections.abc import Callable, Sequence

from solutionbook.algebra import Value
from solutionbook.algebra.calculus import at, root_near
from solutionbook.algebra.source import SECTION_LETTERS
from solutionbook.algebra.value import Radical
from solutionbook.mechanics.deflection import Deflection, integrated, strains
from solutionbook.mechanics.sections import effects_in
from solutionbook.methods.shared.closing.deflected_shape import pieces_of
from solutionbook.methods.shared.closing.displacements import find_by_unit_load
from solutionbook.methods.shared.closing.elastic_curve import EQUAL, Arc, Place, Span, farthest, spans_of
from solutionbook.methods.shared.closing.section_forces import Function, Functions, x_symbol
from solutionbook.problem.dimension import ANGLE, LENGTH
from solutionbook.problem.model import Member, Problem
from solutionbook.problem.quantities import Name
from solutionbook.records import record
from solutionbook.trace import At, Equation, Expr, Inline, Integral, Letter, Quantity, Worksheet, expr, given, part
from solutionbook.trace.functions import Root
from solutionbook.trace.naming import describe
from solutionbook.trace.worksheet import EXACT

LARGEST = Name("uy")
FEW_SPANS = 4  # past this many, only the spans that decide the answer are worked


class NoFormula(Exception):
    """The letters give the point of zero slope no short formula."""


@record
class Peak:
    position: Expr  # the beam's own x
    deflection: Expr
    general: Expr | None = None


@record
class Search:
    span: Span
    place: Place
    overall: bool  # the largest in the whole beam


def limit_of(problem: Problem) -> Value | None:
    return problem.options.deflection_limit if problem.kind == "beam" else None


def searches(work: Worksheet, arcs: Sequence[Arc], every_span: bool = False) -> list[Search]:
    """A limit that depends on the span holds each span to its own."""
    problem, limit = work.problem, limit_of(work.problem)
    equal = EQUAL if work.accuracy == EXACT else work.accuracy or EQUAL  # an iteration leaves symmetry a little out
    overall = farthest(problem, arcs, None, equal)
    places = {span: farthest(problem, arcs, span, equal) for span in spans_of(problem)}
    top = min(places, key=lambda span: (abs(places[span].x - overall.x), -abs(places[span].size)))
    chosen = {top}
    by_span = limit is not None and "span" in limit.letters
    if (by_span or every_span) and len(places) <= FEW_SPANS:
        chosen |= {span for span, place in places.items() if abs(place.size) > 1e-9 * abs(overall.size)}
    elif by_span and limit:
        allowed = {span: problem.number(limit.substitute({"span": span.length})) for span in places}
        chosen.add(max(places, key=lambda span: abs(places[span].size) / allowed[span]))
    return [Search(span, place, span is top) for span, place in places.items() if span in chosen]


def work_out_peaks(work: Worksheet, found: Sequence[Search], peak_at: Callable[[Place], Peak]) -> None:
    """Defines `uy_max` and `x_uy_max`; with several spans, `uy_max_AB` and `x_uy_max_AB` for each first."""
    problem, several, worked = work.problem, len(found) > 1, dict[Search, Peak]()
    for search in found:
        if several:
            work.heading(search.span.heading)
        try:
            worked[search] = peak_at(search.place)
        except NoFormula:
            _without_formula(work, search)
            continue
        _assume_place(work, worked[search].position.value)
        if several:
            worked[search] = _peak_of_span(work, search.span, worked[search])
    top = next(search for search in found if search.overall)
    if top not in worked:
        return
    peak, meaning = worked[top], "where the deflection is largest"
    if several:
        work.heading("The whole beam")
        work.state(f"The deflection of largest size is that in {top.span.title}.")
    symbol, lead = Letter("x", "max"), "Position along the beam:"
    work.line("x_uy_max", peak.position, LENGTH, meaning, symbol=symbol, lead=lead, in_letters=False)
    largest = work.line(LARGEST, peak.deflection, lead="Deflection there:", general=peak.general, in_letters=False)
    if not several and len(spans_of(problem)) > 1:
        work.alias(f"uy_max_{top.span.name}", largest)
    for other in worked.values():
        rival = other.deflection.value.resolved()
        work.sign(largest.value * work.sign(largest.value) - rival * work.sign(rival))
    if _depends_on_proportions(largest.value) or _depends_on_proportions(peak.position.value):
        work.state("With other proportions between the letters, the largest deflection may lie elsewhere.")


def _depends_on_proportions(value: Value) -> bool:
    """Whether its letters are more than a scale, as they are not in 5wL⁴/384EI."""
    return len({letters for letters, _ in value.terms}) > 1 or any(isinstance(name, Radical) for name in value.letters)


def _assume_place(work: Worksheet, x: Value) -> None:
    """The formula for a peak holds only while the peak stays between the same two nodes or loads."""
    problem = work.problem
    if not x.letters:
        return
    stations = [point.x for point in problem.nodes.values()]
    for member in problem.members.values():
        positions = (position for load in problem.loads_on(member) for position in load.positions)
        stations += [problem.nodes[member.start].x + member.axes[0].x * position for position in positions]
    for station in stations:
        work.sign(x - station)


def _peak_of_span(work: Worksheet, span: Span, peak: Peak) -> Peak:
    meaning, sense = f"the largest deflection in {span.title}", describe(work.problem, LARGEST).sense
    position = work.line(
        f"x_uy_max_{span.name}", peak.position, LENGTH, f"the position of {meaning}",
        symbol=Letter("x", span.name), lead="Position along the beam:", in_letters=False,
    )  # fmt: skip
    deflection = work.line(
        f"uy_max_{span.name}", peak.deflection, LENGTH, meaning,
        symbol=Letter("δ", span.name), sense=sense, resolve=True, general=peak.general, in_letters=False,
        lead="Deflection there:",
    )  # fmt: skip
    return Peak(position, deflection, deflection.symbol)


def _without_formula(work: Worksheet, search: Search) -> None:
    problem = work.problem
    if limit_of(problem) or (search.overall and LARGEST in problem.find):
        mend = "Give the letters numbers under `parameters`, or ask for the deflection of a node."
        key = "find" if LARGEST in problem.find else "deflection_limit"
        raise problem.error("with these letters there is no short formula for the largest deflection.", key, mend)
    work.state("In letters, the point of zero slope has no short formula. With numbers, this equation would give it.")


def zero_slope(work: Worksheet, slope: Quantity, guess: float, length: Value, origin: str, name: str) -> Quantity:
    """The root of a slope that is a function of the distance from `origin`, within `length` of it."""
    problem = work.problem
    ends = (end for end in (Value(0), length) if abs(problem.number(end) - guess) < 1e-9 * problem.number(length))
    root = next((end for end in ends if not at(slope.value, end)), None)
    root = root_near(slope.value, guess, length, problem.sample) if root is None else root
    if root is None or (_is_unwieldy(root.resolved()) and not limit_of(problem) and LARGEST not in problem.find):
        raise NoFormula
    meaning = f"the distance from {origin} at which the slope is zero"
    return work.line(
        f"xS0_{name}", Root(slope, root.resolved(), guess), LENGTH, meaning,
        symbol=x_symbol(problem), lead="Zero slope:", solves=Equation(slope, expr(0)), note=f"from {origin}",
    )  # fmt: skip


def _is_unwieldy(root: Value) -> bool:
    """Not worth printing unless it was asked for."""
    radicands = [name.radicand for name in root.letters if isinstance(name, Radical)]
    return any(len(radicand.terms) > 3 or radicand.letters & SECTION_LETTERS for radicand in radicands)


def largest_deflection(work: Worksheet, functions: Functions, shape: Deflection) -> None:
    """By integrating the curvature from a node whose slope and deflection are known."""
    problem, bending = work.problem, effects_in(work.problem)[0]
    owners = [(member, index) for member, found in functions.items() for index in range(len(found[bending]))]
    found = searches(work, [arc for m in functions for arc in _arcs(problem, m, functions[m][bending], shape)])
    needed = [name for search in found for name in _needed(search.place, owners[search.place.arc][0])]
    for name in dict.fromkeys(needed):
        if str(name) not in work.values and _held(problem, name):
            work.define(name, 0)
    find_by_unit_load(work, [name for name in dict.fromkeys(needed) if str(name) not in work.values], common=True)
    work.step("Largest deflection", common=True)

    def peak_at(place: Place) -> Peak:
        member, index = owners[place.arc]
        if place.node:
            work.state(f"The elastic curve is farthest from the axis at {place.node}.")
            deflection = work.values[f"uy_{place.node}"]
            return Peak(given(None, problem.nodes[place.node].x), deflection, deflection.symbol)
        return _integrate(work, place, member, functions[member][bending][: index + 1])

    work_out_peaks(work, found, peak_at)


def _way(problem: Problem, member: Member) -> int:
    return round(problem.number(member.axes[0].x))


def _arcs(problem: Problem, member: Member, moments: Sequence[Function], shape: Deflection) -> list[Arc]:
    way, origin = _way(problem, member), problem.number(problem.nodes[member.start].x)
    curvature = strains(problem, member, effects_in(problem)[0], pieces_of(problem, moments))
    curve = integrated(integrated(curvature, shape.turn_at_start(member)[2]), way * shape.of_joint(member.start)[1])
    names = [member.start, *[None] * (len(curve) - 1), member.end]
    return [
        Arc(origin, start, stop, [way * size for size in y], (names[i], names[i + 1]), way)
        for i, (start, stop, y) in enumerate(curve)
    ]


def _needed(place: Place, member: Member) -> list[Name]:
    if place.node:
        return [Name("uy", place.node)]
    return [Name("uy", member.start), Name("rz", member.start, member.end if member.start in member.hinges else None)]


def _held(problem: Problem, name: Name) -> bool:
    held = (r for r in problem.restraints if r.node == name.node and r.axis == name.freedom)
    return not name.far and any(r.spring is None and not problem.movement(r) for r in held)


def _integrate(work: Worksheet, place: Place, member: Member, moments: Sequence[Function]) -> Peak:
    problem, x, way = work.problem, given(None, work.problem.x), _way(work.problem, member)
    height, rotation = (work.values[str(name)] for name in _needed(place, member))
    work.say(
        f"The elastic curve is farthest from the axis within {member.label}, where its slope is zero. Integrate the "
        f"curvature from {member.start} once for the slope, and again for the deflection, both positive upward."
    )
    slope: Expr = way * problem.sense * rotation
    deflection: Expr = height
    for moment in moments:
        start, stop = given(None, moment.segment.start), given(None, moment.segment.stop)
        lead: Inline = (start.value, " < ", problem.x, " < ", stop.value, ":")
        bending = part(Integral(moment.quantity, start, x)) / member.EI if member.EI else expr(0)
        thermal = expr(problem.curvature(member)) * (x - start) if problem.curvature(member) else 0
        meaning = f"along {member.name}, with x from {member.start}"
        formula = slope + way * bending + way * thermal
        turn = work.line(f"slope_{member.name}", formula, ANGLE, f"the slope {meaning}", symbol="y′", lead=lead)
        formula = deflection + Integral(turn, start, x)
        curve = work.line(
            f"curve_{member.name}", formula, LENGTH, f"the deflection {meaning}", symbol="y", in_letters=False
        )
        slope, deflection = part(At(turn, stop)), part(At(curve, stop))
    root = zero_slope(work, turn, place.u, member.length, member.start, member.name)
    return Peak(given(None, problem.nodes[member.start].x) + way * root, At(curve, root))
