"""The prop or the fixing moments that let the conjugate beam stand with too few supports."""

from solutionbook.methods.deflections.conjugate_beam.supports import conjugate_sketch, explain_conjugate
from solutionbook.methods.shared.area_method.released_beam import ReleasedBeam
from solutionbook.problem.model import Detail
from solutionbook.trace import Inline, Letter
from solutionbook.trace.drawings.curves import Action, ConjugateBeam, FreeLength


def find_redundants(released: ReleasedBeam) -> None:
    work, beam = released.work, released.beam
    root, far = released.root.name, released.far.name
    work.step("The conjugate beam")
    held = {point: released.movement(beam.prop(point)) for point in (released.root, released.far)}
    if (prop := released.redundants[0]).restraint.spring:
        held[released.far] -= prop.symbol / Letter("k")
    clamps = {(point, side): beam.clamp(point, side) for point in held for side in beam.sides(point)}
    explain_conjugate(work, beam, held, {key: released.movement(clamp) for key, clamp in clamps.items() if clamp})
    caption = f"The conjugate beam, and its load between {released.points[0].name} and {released.points[-1].name}"
    work.figure(ConjugateBeam(conjugate_sketch(beam), released.load()), caption)
    moments: Inline = (Letter("ΣM", far), ":")
    work.step("Equilibrium of the conjugate beam")
    if released.fixed:
        work.say("The conjugate beam has no support, so the fixing moments must be such that its load balances itself.")
    else:
        work.say(
            f"The conjugate beam is free to turn about {far}, so the prop must be such that its load does not turn it."
        )
    if any(condition.total.value for condition in released.conditions()) or prop.restraint.spring:
        work.say(
            "The supports move, so the known shears and moments in the table act on it too. They are on the right-hand "
            f"side: the moment of the areas about {far} is ", Letter("M′", far), " less ", Letter("M′", root),
            ", and less the moment of any shear ", Letter("V′", root), ".",
        )  # fmt: skip
    with work.from_detail(Detail.NORMAL):
        work.figure(_free_body(released), "The conjugate beam as a free body, with each area at its centroid")
    released.solve([(Letter("ΣF", "y"), ":"), moments] if released.fixed else [moments])


def _free_body(released: ReleasedBeam) -> FreeLength:
    beam, (start, *_, stop) = released.beam, released.points
    actions = [Action(area.centroid.value, area.size.symbol or (), resultant=True) for area in released.diagram.areas]
    for redundant in released.redundants:
        actions += [
            Action(area.centroid.value, (area.size.symbol or "", redundant.symbol), resultant=True)
            for area in redundant.areas
        ]
    for point in (start, stop):
        clamp, prop = beam.clamp(point, beam.sides(point)[0]), beam.prop(point)
        if not clamp or released.movement(clamp).value:
            actions.append(Action(point.x, Letter("V′", point.name), positive=point is start))
        if released.movement(prop).value or (prop and prop.spring):
            actions.append(Action(point.x, Letter("M′", point.name), positive=point is stop, couple=True))
    return FreeLength(released.problem, ((start.x, start.name), (stop.x, stop.name)), actions)
