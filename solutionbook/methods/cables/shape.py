"""The shape of a cable once its pull is known: its levels, its lowest point, and its drawing to scale."""

from solutionbook.algebra import Value
from solutionbook.methods.cables import figures
from solutionbook.methods.cables.beam import SimpleBeam
from solutionbook.methods.cables.sections import key_for, lead_for, sections_asked
from solutionbook.methods.cables.span import Piece, Place, chord_level
from solutionbook.methods.cables.tensions import Forces, zeros_of
from solutionbook.methods.shared.writing.prose import with_unit, worded
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.along import Along, AtSection, Location, Overall
from solutionbook.problem.dimension import LENGTH, MOMENT
from solutionbook.problem.model import Detail
from solutionbook.trace import Equation, Expr, Inline, Letter, Part, Quantity, Table, Worksheet, derived, expr, given
from solutionbook.trace.cable_claims import AtPoint
from solutionbook.trace.functions import Root
from solutionbook.trace.naming import section_in_words

FEW_POINTS = 4
MOST_DIMENSIONED = 6
LOWEST = Overall("lowest")


def find_shape(work: Worksheet, beam: SimpleBeam, forces: Forces) -> Quantity | None:
    """It gives the sag at midspan, if the cable is one parabola."""
    span = beam.span
    work.step("The shape")
    work.say(
        *worded("Each point lies {} below the chord. ", Equation(Letter("d"), beam.symbol / Letter("H"))),
        _form(beam),
    )
    dips, levels = _at_junctions(work, beam, forces.pull)
    sag = _sag(work, beam, forces.pull) if span.uniform else None
    with work.from_detail(Detail.NORMAL if len(span.pieces) <= FEW_POINTS else Detail.FULL):
        for piece in (piece for piece in span.pieces if piece.intensity):
            formula = chord_level(span, span.variable) - beam.moment(span.variable, piece) / forces.pull
            meaning = f"the level of the cable along {piece.label}"
            work.line(f"curve_{piece.name}", formula, LENGTH, meaning, symbol="y", lead=f"Along {piece.label}:")
    lowest = _lowest(work, beam, forces, levels)
    for name, x, _ in sections_asked(work, span, "y"):
        if x in levels:
            work.line(name, levels[x], lead=lead_for(work, name))
        else:
            _level(work, beam, forces.pull, name, x, key_for(name), lead_for(work, name))
    shown = [(span.middle, sag)] if sag else [pair for pair in dips if pair[1].value and len(dips) <= MOST_DIMENSIONED]
    drawing = figures.solved_shape(span, forces.pull, shown, None if lowest in levels else lowest)
    caption = "The shape of the cable, with its depths below the chord" if shown else "The shape of the cable"
    with work.from_detail(Detail.NORMAL if span.uniform else Detail.BRIEF):
        work.figure(drawing, caption)
    return sag


def _form(beam: SimpleBeam) -> str:
    span = beam.span
    if span.uniform:
        return "Under a uniform load, that makes a parabola."
    if not span.spreads:
        return "The cable is straight between its loads."
    return "The cable curves under a spread load, and has a corner under a point load."


def _sag(work: Worksheet, beam: SimpleBeam, pull: Quantity) -> Quantity:
    cable = beam.span.cable
    if cable.fixed_by == "sag":
        return given("d", cable.size, LENGTH)
    moment = beam.moment_at(beam.span.middle, "mid", "at midspan", "At midspan:")
    return work.line("d_mid", moment / pull, LENGTH, "the sag at midspan", symbol="d", lead="The sag at midspan:")


def _at_junctions(
    work: Worksheet, beam: SimpleBeam, pull: Quantity
) -> tuple[list[tuple[Value, Quantity]], dict[Value, Expr]]:
    """The depth of each point between two pieces, and its level. The levels include the supports'."""
    span, problem = beam.span, work.problem
    levels: dict[Value, Expr] = {point.x: given(None, point.y, LENGTH) for point in (span.left, span.right)}
    repeats = Repeats(work, len(span.pieces) - 1, most=FEW_POINTS)
    dips, rows = [], list[list[Inline]]()
    for index, piece in enumerate(span.pieces[:-1]):
        name = piece.ends[1]
        with repeats.working(index):
            moment = beam.moment_at_junction(piece)
        dip = work.define(f"d_{name}", moment / pull, LENGTH, f"the depth of {name} below the chord")
        chord = derived(chord_level(span, piece.stop))
        level = work.define(f"y_{name}", chord - dip, LENGTH, f"the level of {name}")
        work.claim(AtPoint("y", piece.stop, False, level))
        dips.append((piece.stop, dip))
        levels[piece.stop] = level
        rows.append([name, given(None, piece.stop), moment, dip, chord, level])
    if rows:
        M, H, d, chord_y = Letter("M", "0"), Letter("H"), Letter("d"), Letter("y", "chord")
        columns: list[Part] = [Letter("x"), M, Equation(d, M / H), chord_y, Equation(Letter("y"), chord_y - d)]
        head = [with_unit(problem, each, MOMENT if each is M else LENGTH) for each in columns]
        work.add(Table([["point", *head]], rows))
    return dips, levels


def _level(
    work: Worksheet, beam: SimpleBeam, pull: Quantity, name: Along, place: Place, key: str, lead: Inline
) -> None:
    where = section_in_words(work.problem, name.section) if isinstance(name, AtSection) else "at the lowest point"
    moment = beam.moment_at(place, key, where, lead)
    work.line(name, chord_level(beam.span, place) - moment / pull)


def _lowest(work: Worksheet, beam: SimpleBeam, forces: Forces, levels: dict[Value, Expr]) -> Value:
    """At a support, at a corner, or where a curved piece is level. It gives the x, which is the leftmost of equals."""
    span, problem = beam.span, work.problem
    places: dict[Value, tuple[Piece, Root] | None] = dict.fromkeys(levels)
    for piece in span.pieces:
        for x in (piece.start, piece.stop):
            work.sign(forces.vertical(x, piece).value)
        vertical = derived(forces.vertical(span.variable, piece))
        for x, guess in zeros_of(problem, span, vertical.value, piece, "the position of the lowest point"):
            places.setdefault(x, (piece, Root(vertical, x, guess)))
    heights = {x: span.hanging.point(problem.number(x), problem.number(forces.pull.value)).imag for x in places}
    least = min(heights.values()) + 1e-10 * (max(heights.values()) - min(heights.values()))
    x = min((x for x in places if heights[x] <= least), key=problem.number)
    if within := places[x]:
        _where_level(work, beam, forces, *within)
        return x
    name = next(piece.ends[piece.stop == x] for piece in span.pieces if x in (piece.start, piece.stop))
    position, level = work.define(Location(LOWEST), x), work.define(LOWEST, levels[x])
    work.state(*worded("The lowest point is {}, at $x$ = {} and $y$ = {}.", name, position, level))
    return x


def _where_level(work: Worksheet, beam: SimpleBeam, forces: Forces, piece: Piece, root: Root) -> None:
    span = beam.span
    work.say("The cable is level at its lowest point, so the loads to the left of it equal the reaction there.")
    if span.uniform:
        start = given(None, span.left.x, LENGTH) if span.left.x else expr(0)
        x = work.line(Location(LOWEST), start + forces.lifts[0] / span.uniform)
    else:
        equation = Equation(forces.vertical(span.variable, piece), expr(0), f"In {piece.label}:")
        x = work.line(Location(LOWEST), root, lead=equation.lead, solves=equation)
    if span.cable.fixed_by == "lowest":
        work.define(LOWEST, span.cable.size)
    else:
        _level(work, beam, forces.pull, LOWEST, x, "lowest", "There:")
