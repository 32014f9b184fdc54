"""Slopes and deflections of a determinate beam by the two moment-area theorems."""

from functools import partial

from solutionbook.methods.declaration import Method
from solutionbook.methods.deflections.moment_area.tangents import AREA, ARM, Curve, deviation_symbol
from solutionbook.methods.shared.area_method.beam_axis import Beam, Point, beam_objection
from solutionbook.methods.shared.area_method.beam_results import Results
from solutionbook.methods.shared.area_method.curvature import M_OVER_EI, Curvature
from solutionbook.methods.shared.area_method.level_point import point_at, slices, why_there
from solutionbook.methods.shared.closing.elastic_curve import Place
from solutionbook.methods.shared.closing.finish import finish_briefly
from solutionbook.methods.shared.closing.largest_deflection import Peak, searches, work_out_peaks, zero_slope
from solutionbook.methods.shared.statics.end_forces import reactions_by_statics
from solutionbook.methods.shared.writing.prose import plural
from solutionbook.problem.dimension import ANGLE, LENGTH
from solutionbook.trace import Equation, Letter, Sigma, Stated, Strong, Worksheet, add, given

LEVEL = "m"  # the point where the tangent is level


def solve(work: Worksheet) -> None:
    reactions_by_statics(work)
    beam = Beam(work.problem)
    diagram, results = Curvature(work, beam), Results(work, beam)
    results.note_supports()
    curve = Curve(diagram, results)
    _theorems(work)
    work.step(plural("Reference tangent", len(curve.segments)))
    if beam.hinges:
        work.say("The slope jumps at a hinge, so neither theorem may be carried across one.")
    curve.fix_tangents()
    if results.wanted:
        _wanted(curve)
    if results.largest:
        work.step("Largest deflection")
        work.say("The deflection is largest where the tangent is level, unless an end or a hinge moves further.")
        work_out_peaks(work, searches(work, curve.arcs, every_span=True), partial(_peak, curve))


def _theorems(work: Worksheet) -> None:
    work.step("The two theorems")
    work.say(
        Strong("First theorem. "), "From a point P to a point Q on its right, the tangent to the elastic curve turns "
        "counterclockwise by the area of the ", M_OVER_EI, " diagram between them: ",
        Equation(Letter("θ", "Q/P"), Sigma(AREA)), ".",
        " Rotations here are positive clockwise, so it is subtracted." if work.problem.sense < 0 else "",
    )  # fmt: skip
    work.say(
        Strong("Second theorem. "), "Q lies above the tangent at P by the moment of that area about Q: ",
        Equation(deviation_symbol("Q", "P"), Sigma(AREA * ARM)), ", where ", ARM, " is the distance from each centroid "
        "to Q. This holds with Q on either side of P.",
    )  # fmt: skip


def _wanted(curve: Curve) -> None:
    work, results = curve.work, curve.results
    results.open_step()
    rules = []
    if results.slopes_wanted:
        rules.append("A slope is that of the reference tangent, changed by the area between the two points. ")
    if results.deflections_wanted:
        rules.append(
            "A deflection is the height of the reference tangent at the point, plus the point's deviation from it."
        )
    work.say(*rules)
    for point in results.points():
        work.heading(f"At {point.name}")
        wanted = results.at(point)
        for side in (side for name, side in wanted if name.couple):
            curve.draw_for(point, side, any(not name.couple for name, _ in wanted))
        for name, side in wanted:
            earlier = work.values.get(str(name))
            size = work.problem.sense * curve.slope(point, side) if name.couple else curve.deflection(point)
            if earlier:
                work.say("As found above, ", Stated(earlier), ".")
            results.publish(name, size)


def _peak(curve: Curve, place: Place) -> Peak:
    work, diagram, sense = curve.work, curve.diagram, curve.problem.sense
    if point := point_at(diagram, curve.arcs, place):
        return _peak_at_a_point(curve, point)
    piece, x = diagram.pieces[place.arc], work.problem.x
    start = piece.start
    work.say(
        f"The slope changes sign between {start.name} and {piece.stop.name}. Let the tangent be level at a section ",
        Letter(LEVEL), ", a distance ", x, f" from {start.name}.",
    )  # fmt: skip
    slope, height = curve.slope(start, "right"), curve.deflection(start)
    areas = slices(diagram, piece)
    formula = add([sense * slope, *(sense * area.size for area in areas)])
    function = work.line(f"thetax_{start.name}", formula, ANGLE, f"the slope at x from {start.name}", symbol="θ")
    root = zero_slope(work, function, place.u, piece.stop.x - start.x, start.name, start.name)
    work.say(
        f"The tangent there is level, so the deviation of {start.name} from it is the difference of their heights."
    )
    curve.draw_tangent(curve.touch(place.arc, place.u), LEVEL, start)
    deviation = work.line(
        f"t_{start.name}_level", add(area.moment(root, False) for area in areas), LENGTH,
        f"the deviation of {start.name} from the level tangent", symbol=deviation_symbol(start.name, LEVEL),
        general=add(area.moment_in_letters(given(None, x), False) for area in areas),
    )  # fmt: skip
    return Peak(given(None, curve.beam.origin + start.x) + root, height - deviation, height - deviation)


def _peak_at_a_point(curve: Curve, point: Point) -> Peak:
    if reason := why_there(curve.results, point):
        curve.work.say(f"The elastic curve is farthest from the axis {reason}.")
    else:
        curve.slope(point, "left")
        curve.work.say(f"The tangent is level at {point.name}.")
    deflection = curve.deflection(point)
    return Peak(given(None, curve.beam.origin + point.x), deflection, deflection)


METHOD = Method(
    title="Moment-area method",
    objection=beam_objection,
    solve=solve,
    close=finish_briefly,
    verifier="elastic",
)
