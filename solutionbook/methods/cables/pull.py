"""The cable's horizontal pull, from whichever datum fixes its shape."""

from solutionbook.algebra import Value
from solutionbook.methods.cables import figures
from solutionbook.methods.cables.beam import SimpleBeam
from solutionbook.methods.cables.refusals import in_compression
from solutionbook.methods.cables.span import chord_level
from solutionbook.methods.shared.writing.prose import worded
from solutionbook.problem.along import THRUST
from solutionbook.problem.dimension import LENGTH
from solutionbook.problem.model import Detail
from solutionbook.trace import Equation, Letter, Quantity, Worksheet, given
from solutionbook.trace.usual_slips import UsualSlip


def find_pull(work: Worksheet, beam: SimpleBeam) -> Quantity:
    span, cable = beam.span, beam.span.cable
    work.step("The horizontal pull")
    law = Equation(Letter("H") * Letter("d"), beam.symbol)
    work.say(*worded("The loads are vertical, so the horizontal part $H$ of the tension is the same all along. "))
    if cable.girder:
        work.state(*worded("Let {} be the moment of a simple beam under the hangers' pull.", beam.symbol))
    work.state(*worded("The cable has no moment, so where it is $d$ below its chord, {}.", law))
    known_at = {"sag": span.middle, "through": cable.at}.get(cable.fixed_by)
    with work.from_detail(Detail.BRIEF if span.uniform else Detail.NORMAL):  # a brief solution draws the cable once
        if span.uniform and cable.fixed_by == "lowest" and span.left.y != span.right.y:
            work.figure(figures.free_body_with_lowest(span), "The cable as a free body, with its lowest point")
        else:
            work.figure(figures.free_body(span, known_at), "The cable as a free body, with its chord")
    with work.from_detail(Detail.FULL):
        work.state(
            *worded(
                "To see why, replace each support's forces by a vertical one and one along the chord. The vertical "
                "ones balance the loads, so they are the simple beam's reactions. Now take moments about a point of "
                "the cable, for all that is to its left. The vertical forces give {}. The force along the chord has "
                "the horizontal part $H$, and passes $d$ above the point, so it gives {} the other way.",
                law.right,
                law.left,
            )
        )
    match cable.fixed_by:
        case "sag":
            return _from_depth(work, beam, span.middle, given("d", cable.size, LENGTH))
        case "through":
            return _from_point(work, beam)
        case "pull":
            return work.line(THRUST, cable.size, lead="It is given:")
        case "lowest":
            from solutionbook.methods.cables.pull_from_lowest import pull_from_lowest

            return pull_from_lowest(work, beam)
        case "length":
            from solutionbook.methods.cables.pull_from_length import pull_from_length

            return pull_from_length(work, beam)


def _from_point(work: Worksheet, beam: SimpleBeam) -> Quantity:
    cable = beam.span.cable
    level = given(None, cable.size, LENGTH)
    formula = chord_level(beam.span, cable.at) - level
    meaning = "the depth of the given point below the chord"
    depth = work.line("d_given", formula, LENGTH, meaning, symbol="d", lead="The chord's level, less the point's:")
    if beam.span.left.y != beam.span.right.y:
        for support in (beam.span.left, beam.span.right):
            hint = "You seem to have measured the depth from the level of a support. Measure it from the chord."
            work.claim(UsualSlip(hint, {depth: given(None, support.y, LENGTH) - level}))
    return _from_depth(work, beam, cable.at, depth)


def _from_depth(work: Worksheet, beam: SimpleBeam, x: Value, depth: Quantity) -> Quantity:
    span, problem = beam.span, work.problem
    key, where = ("mid", "at midspan") if x == span.middle else ("given", "at the given point")
    if junction := next((piece.ends[1] for piece in span.pieces if piece.stop == x), None):
        key, where = junction, f"at {junction}"
    moment = beam.moment_at(x, key, where, f"A{where[1:]}:")
    if not depth.value:
        cause = "the cable would lie on its chord there, and no pull can keep a loaded cable straight."
        if not moment.value:
            cause = "the cable meets its chord there whatever its pull is, so this fixes nothing."
        raise problem.error(cause, span.cable.fixed_by, "Give a point that is off the chord.")
    if work.sign(moment.value) * work.sign(depth.value) <= 0:
        raise in_compression(problem, work.sign(moment.value))
    pull = work.line(THRUST, moment / depth)
    if span.uniform and x == span.middle:
        hint = "You seem to have taken the whole span for half of it."
        work.claim(UsualSlip(hint, {moment: span.uniform * span.length**2 / 2}))
    return pull
