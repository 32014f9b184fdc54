"""Slopes and deflections of a beam by the two moment-area theorems."""

from functools import partial

from solutionbook.methods.declaration import Method
from solutionbook.methods.deflections.moment_area.redundants import find_redundants
from solutionbook.methods.deflections.moment_area.tangents import Curve, deviation_symbol
from solutionbook.methods.deflections.moment_area.theorems import explain_theorems
from solutionbook.methods.shared.area_method.beam_axis import Point, area_objection
from solutionbook.methods.shared.area_method.beam_results import Results
from solutionbook.methods.shared.area_method.level_point import point_at, slices, why_there
from solutionbook.methods.shared.area_method.opening import reactions_and_areas, with_results
from solutionbook.methods.shared.closing.elastic_curve import Place
from solutionbook.methods.shared.closing.finish import finish
from solutionbook.methods.shared.closing.largest_deflection import Peak, searches, work_out_peaks, zero_slope
from solutionbook.methods.shared.writing.prose import plural
from solutionbook.problem.dimension import ANGLE, LENGTH
from solutionbook.problem.model import Detail
from solutionbook.trace import Letter, Stated, add, given

LEVEL = "m"  # the point where the tangent is level


def solve(results: Results) -> None:
    work = results.work
    if not (diagram := reactions_and_areas(results, find_redundants)):
        return
    curve = Curve(diagram, results)
    if results.determinate:
        explain_theorems(work)
    work.step(plural("Reference tangent", len(curve.segments)))
    if results.beam.hinges:
        work.say("The slope jumps at a hinge, so neither theorem may be carried across one.")
    curve.fix_tangents()
    if results.wanted:
        _wanted(curve)
    if results.largest:
        work.step("Largest deflection")
        work.say("The deflection is largest where the tangent is level, unless an end or a hinge moves further.")
        work_out_peaks(work, searches(work, curve.arcs, every_span=True), partial(_peak, curve))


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
        with work.from_detail(Detail.NORMAL):
            work.heading(f"At {point.name}")
        wanted = results.at(point)
        for side in (side for name, side in wanted if name.couple):
            curve.draw_for(point, side, any(not name.couple for name, _ in wanted))
        for name, side in wanted:
            earlier = work.values.get(str(name))
            size = work.problem.sense * curve.slope(point, side) if name.couple else curve.deflection(point)
            if earlier:
                work.state("As found above, ", Stated(earlier), ".")
            results.publish(name, size)


def _peak(curve: Curve, place: Place) -> Peak:
    work, diagram, sense = curve.work, curve.diagram, curve.problem.sense
    if point := point_at(diagram, curve.arcs, place):
        return _peak_at_a_point(curve, point)
    piece, x = diagram.pieces[place.arc], work.problem.x
    start = piece.start
    work.state(
        f"The tangent is level between {start.name} and {piece.stop.name}, at a section ",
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
        curve.work.state(f"The elastic curve is farthest from the axis {reason}.")
    else:
        curve.slope(point, "left")
        curve.work.state(f"The tangent is level at {point.name}.")
    deflection = curve.deflection(point)
    return Peak(given(None, curve.beam.origin + point.x), deflection, deflection)


METHOD = Method(
    title="Moment-area method",
    objection=area_objection,
    solve=partial(with_results, solve),
    close=finish,
    verifier="elastic",
)
