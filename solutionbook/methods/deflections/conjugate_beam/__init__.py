"""Slopes and deflections of a beam, as the shears and moments of its conjugate beam."""

from collections.abc import Sequence
from functools import partial

from solutionbook.algebra import ZERO
from solutionbook.methods.declaration import Method
from solutionbook.methods.deflections.conjugate_beam.redundants import find_redundants
from solutionbook.methods.deflections.conjugate_beam.statics import Conjugate
from solutionbook.methods.deflections.conjugate_beam.supports import conjugate_sketch, explain_conjugate
from solutionbook.methods.shared.area_method.areas import band_of
from solutionbook.methods.shared.area_method.beam_axis import Point, area_objection
from solutionbook.methods.shared.area_method.beam_results import Results
from solutionbook.methods.shared.area_method.curvature import Curvature
from solutionbook.methods.shared.area_method.level_point import Slice, arcs_of, point_at, slices, why_there
from solutionbook.methods.shared.area_method.opening import reactions_and_areas, with_results
from solutionbook.methods.shared.closing.elastic_curve import Arc, Place
from solutionbook.methods.shared.closing.finish import finish
from solutionbook.methods.shared.closing.largest_deflection import Peak, searches, work_out_peaks, zero_slope
from solutionbook.problem.dimension import ANGLE, LENGTH
from solutionbook.problem.model import Detail
from solutionbook.trace import Equation, Letter, Quantity, add, given, letters
from solutionbook.trace.drawings.curves import Action, ConjugateBeam, FreeLength

SHEAR, MOMENT, SLOPE, DEFLECTION = letters("V′ M′ θ δ")
PEAK = Letter("M′", "max")


def solve(results: Results) -> None:
    work = results.work
    if not (diagram := reactions_and_areas(results, find_redundants)):
        return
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
    work, beam = diagram.work, diagram.beam
    if results.determinate:
        work.step("The conjugate beam")
        explain_conjugate(work, beam, results.held, results.clamped)
    else:
        work.step("The conjugate beam under the final diagram")
    load = [band_of(area) for area in diagram.areas]
    work.figure(ConjugateBeam(conjugate_sketch(beam), load), "The conjugate beam and its load")


def _reactions(conjugate: Conjugate) -> None:
    work = conjugate.work
    if not conjugate.has_reactions:
        return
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
        with work.from_detail(Detail.NORMAL):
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
    work.state(f"The shear is zero between {start.name} and {piece.stop.name}, at ", x, f" from {start.name}.")
    conjugate.cut(start)
    (shear, shear_symbol), (moment, moment_symbol) = conjugate.shear(start, "right"), conjugate.moment(start)
    areas = slices(diagram, piece)
    meaning = f"the conjugate beam's shear at x from {start.name}"
    formula = add([shear, *(area.size for area in areas)])
    function = work.line(f"Vcx_{start.name}", formula, ANGLE, meaning, symbol=SHEAR)
    root = zero_slope(work, function, place.u, piece.stop.x - start.x, start.name, start.name)
    with work.from_detail(Detail.NORMAL):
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
        work.state(f"The conjugate moment is largest {reason}.")
    else:
        conjugate.shear(point, "left")
        work.state(f"The conjugate shear is zero at {point.name}.")
    return Peak(given(None, conjugate.beam.origin + point.x), *conjugate.moment(point))


METHOD = Method(
    title="Conjugate-beam method",
    objection=area_objection,
    solve=partial(with_results, solve),
    close=finish,
    verifier="elastic",
)
