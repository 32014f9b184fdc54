"""Slopes and deflections of a determinate beam, as the shears and moments of its conjugate beam."""

from collections.abc import Sequence
from functools import partial

from solutionbook.algebra import ZERO
from solutionbook.methods.declaration import Method
from solutionbook.methods.deflections.conjugate_beam.statics import Conjugate
from solutionbook.methods.deflections.conjugate_beam.supports import conjugate_sketch, counterpart_table
from solutionbook.methods.shared.area_method.beam_axis import Beam, Point, beam_objection
from solutionbook.methods.shared.area_method.beam_results import Results
from solutionbook.methods.shared.area_method.curvature import M_OVER_EI, Curvature
from solutionbook.methods.shared.area_method.level_point import Slice, arcs_of, point_at, slices, why_there
from solutionbook.methods.shared.closing.elastic_curve import Arc, Place
from solutionbook.methods.shared.closing.finish import finish_briefly
from solutionbook.methods.shared.closing.largest_deflection import Peak, searches, work_out_peaks, zero_slope
from solutionbook.methods.shared.statics.end_forces import reactions_by_statics
from solutionbook.problem.dimension import ANGLE, LENGTH
from solutionbook.trace import Equation, Letter, Quantity, Worksheet, add, given, letters
from solutionbook.trace.drawings.curves import Action, ConjugateBeam, FreeLength

SHEAR, MOMENT, SLOPE, DEFLECTION = letters("V′ M′ θ δ")
PEAK = Letter("M′", "max")


def solve(work: Worksheet) -> None:
    reactions_by_statics(work)
    beam = Beam(work.problem)
    diagram, results = Curvature(work, beam), Results(work, beam)
    results.note_supports()
    conjugate = Conjugate(diagram, results)
    _introduce(diagram, results)
    _reactions(conjugate)
    if results.wanted:
        _sections(conjugate)
    if results.largest:
        work.step("Largest deflection")
        work.say("The deflection is largest where the conjugate shear is zero, unless an end or a hinge moves further.")
        arcs = arcs_of(diagram, results)
        work_out_peaks(work, searches(work, arcs, every_span=True), partial(_peak, conjugate, arcs))


def _introduce(diagram: Curvature, results: Results) -> None:
    work, problem = diagram.work, diagram.problem
    work.step("The conjugate beam")
    work.say(
        "The conjugate beam has the length of the real one and carries the ", M_OVER_EI, " diagram as its load, acting "
        "upward where it is positive. Its shear ", SHEAR, " is then the real slope, counterclockwise, and its moment ",
        MOMENT, " is the real deflection, upward. So its supports must allow a shear wherever the real beam can turn, "
        "and a moment wherever it can deflect.",
    )  # fmt: skip
    work.add(counterpart_table(results))
    load = diagram.bands([piece.curvature(problem.x) for piece in diagram.pieces])
    work.figure(ConjugateBeam(conjugate_sketch(results), load), "The conjugate beam and its load")


def _reactions(conjugate: Conjugate) -> None:
    work = conjugate.work
    work.step("Reactions of the conjugate beam")
    work.say(
        "Replace each area by its resultant, at its centroid. Every force is drawn in its positive sense, so a "
        "negative area acts downward. ",
        "Take the beam apart, and begin with a part that has only two unknowns. " if len(conjugate.parts) > 1 else "",
        "The arrow beside ", Letter("ΣM"), " gives the sense in which moments are summed.",
    )  # fmt: skip
    conjugate.find_reactions()


def _sections(conjugate: Conjugate) -> None:
    work, results, sense = conjugate.work, conjugate.results, conjugate.work.problem.sense
    results.open_step()
    work.say(
        "A shear is the sum of the upward forces to the left of its section, or of the downward ones to its right. "
        "A sagging moment is positive. Then ", Equation(SLOPE, sense * SHEAR),
        ", as rotations here are positive clockwise, and " if sense < 0 else " and ",
        Equation(DEFLECTION, MOMENT), ".",
    )  # fmt: skip
    for point in results.points():
        work.heading(f"At {point.name}")
        conjugate.cut(point)
        for name, side in results.at(point):
            size, symbol = conjugate.shear(point, side) if name.couple else conjugate.moment(point)
            way = sense if name.couple else 1
            results.publish(name, way * size, way * symbol)


def _peak(conjugate: Conjugate, arcs: Sequence[Arc], place: Place) -> Peak:
    work, diagram = conjugate.work, conjugate.diagram
    if point := point_at(diagram, arcs, place):
        return _peak_at_a_point(conjugate, point)
    piece, x = diagram.pieces[place.arc], work.problem.x
    start = piece.start
    work.say(
        f"The shear changes sign between {start.name} and {piece.stop.name}. Cut the conjugate beam there, at a "
        "distance ", x, f" from {start.name}.",
    )  # fmt: skip
    conjugate.cut(start)
    (shear, shear_symbol), (moment, moment_symbol) = conjugate.shear(start, "right"), conjugate.moment(start)
    areas = slices(diagram, piece)
    meaning = f"the conjugate beam's shear at x from {start.name}"
    formula = add([shear, *(area.size for area in areas)])
    function = work.line(f"Vcx_{start.name}", formula, ANGLE, meaning, symbol=SHEAR)
    root = zero_slope(work, function, place.u, piece.stop.x - start.x, start.name, start.name)
    _draw_to_the_peak(conjugate, start, root, areas)
    largest = work.line(
        f"Mcmax_{start.name}", add([moment, shear * root, *(area.moment(root, True) for area in areas)]), LENGTH,
        "the conjugate beam's moment where its shear is zero", symbol=PEAK,
        general=add([
            moment_symbol if moment.value else 0, shear_symbol * given(None, x) if shear.value else 0,
            *(area.moment_in_letters(given(None, x), True) for area in areas),
        ]),
    )  # fmt: skip
    return Peak(given(None, conjugate.beam.origin + start.x) + root, largest, largest.symbol)


def _draw_to_the_peak(conjugate: Conjugate, start: Point, root: Quantity, areas: Sequence[Slice]) -> None:
    problem, x = conjugate.work.problem, root.value
    (shear, shear_symbol), (moment, moment_symbol) = conjugate.shear(start, "right"), conjugate.moment(start)
    actions = [Action(x - x / (area.power + 2), area.size.symbol or (), resultant=True) for area in areas]
    if shear.value:
        actions.append(Action(ZERO, shear_symbol))
    if moment.value:
        actions.append(Action(ZERO, moment_symbol, positive=False, couple=True))
    body = FreeLength(problem, ((ZERO, start.name), (x, "")), [*actions, Action(x, PEAK, couple=True)], problem.x)
    conjugate.work.figure(body, f"The conjugate beam from {start.name} to the section without shear")


def _peak_at_a_point(conjugate: Conjugate, point: Point) -> Peak:
    work, reason = conjugate.work, why_there(conjugate.results, point)
    conjugate.cut(point)
    if reason:
        work.say(f"The conjugate moment is largest {reason}.")
    else:
        conjugate.shear(point, "left")
        work.say(f"The conjugate shear is zero at {point.name}.")
    return Peak(given(None, conjugate.beam.origin + point.x), *conjugate.moment(point))


METHOD = Method(
    title="Conjugate-beam method",
    objection=beam_objection,
    solve=solve,
    close=finish_briefly,
    verifier="elastic",
)
