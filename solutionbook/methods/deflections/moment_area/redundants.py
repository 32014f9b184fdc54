"""The prop or the fixing moments that put the far support on the tangent at the fixed end."""

from dataclasses import replace
from itertools import pairwise

from solutionbook.algebra.calculus import value_at
from solutionbook.methods.deflections.moment_area.tangents import STEPS, deviation_symbol
from solutionbook.methods.deflections.moment_area.theorems import explain_theorems
from solutionbook.methods.shared.area_method.released_beam import ReleasedBeam
from solutionbook.problem.model import Detail
from solutionbook.trace import Equation, Inline, Letter, expr
from solutionbook.trace.drawings.curves import Tangent
from solutionbook.trace.printing.numbers import floats


def find_redundants(released: ReleasedBeam) -> None:
    work = released.work
    root, far = released.root.name, released.far.name
    explain_theorems(work)
    work.step("The fixing moments" if released.fixed else "The prop")
    *turning, height = released.conditions()
    if turning and turning[0].total.value:
        work.say(f"By the first theorem, the areas add up to the rotation of {far} less that of {root}.")
    elif turning:
        work.say(f"The tangents at {root} and {far} are parallel, so by the first theorem the areas add up to zero.")
    if height.total.value or released.restraints[0].spring:
        work.say(
            f"By the second theorem, the moment of the areas about {far} is the height of {far} above the tangent at "
            f"{root}, which the movement of the supports decides."
        )
    else:
        work.say(
            f"The tangent at {root} passes through {far}, so the areas have no moment about {far} (second theorem)."
        )
    with work.from_detail(Detail.NORMAL):
        _draw_root_tangent(released)
    deviation: Inline = (deviation_symbol(far, root), ":")
    released.solve([(Letter("θ", f"{far}/{root}"), ":"), deviation] if released.fixed else [deviation])


def _between_the_supports(released: ReleasedBeam, slope: float, height: float) -> list[tuple[float, float]]:
    """Points of the elastic curve from the fixed end on, by Simpson's rule on the areas."""
    problem, number = released.problem, released.problem.number
    bands = [
        (
            number(band.start),
            number(band.stop),
            number(band.origin),
            floats(band.edges[1] - band.edges[0], problem.sample),
        )
        for band in released.load()
    ]
    ends = [number(point.x) for point in released.points]
    if released.root is not released.points[0]:
        ends.reverse()
    places = [
        start + (stop - start) * step / (3 * STEPS) for start, stop in pairwise(ends) for step in range(3 * STEPS)
    ]
    curve = [(ends[0], height)]
    for start, stop in pairwise([*places, ends[-1]]):
        middle, step = (start + stop) / 2, stop - start
        here = [(origin, sizes) for low, high, origin, sizes in bands if low <= middle < high]
        first, mid, last = (sum(value_at(sizes, x - origin) for origin, sizes in here) for x in (start, middle, stop))
        height += slope * step + (first + 2 * mid) * step**2 / 6
        slope += (first + 4 * mid + last) * step / 6
        curve.append((stop, height))
    return curve


def _draw_root_tangent(released: ReleasedBeam) -> None:
    """The elastic curve between the supports, and the tangent at the fixed end carried on to the other."""
    problem, beam, root, far = released.problem, released.beam, released.root, released.far
    height = problem.number(released.movement(beam.prop(root)).value)
    slope = problem.number(released.movement(beam.clamp(root, beam.sides(root)[0])).value)
    curve = _between_the_supports(released, slope, height)
    moved = released.conditions()[-1].total.value or released.restraints[0].spring
    symbol = deviation_symbol(far.name, root.name)
    deviation = (*curve[-1], symbol if moved else Equation(symbol, expr(0)))
    tangent = Tangent(replace(problem, loads=()), curve, curve[0], slope, f"tangent at {root.name}", [deviation])
    released.work.figure(tangent, f"The elastic curve, exaggerated, and its tangent at {root.name}")
