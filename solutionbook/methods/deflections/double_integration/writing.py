"""The steps that set out the bending moment, integrate it, and give the finished equations."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from solutionbook.mechanics.actions import Action, structure_of
from solutionbook.mechanics.sections import body_beyond, effects_in, segments_from_start
from solutionbook.methods.deflections.double_integration.curve import Curve, Order, Piece, common_rigidity, is_called_ei
from solutionbook.methods.deflections.double_integration.loading import Onsets, start_of
from solutionbook.methods.deflections.double_integration.terms import Found, Term, in_brackets, solved
from solutionbook.methods.shared.closing.section_forces import effect_symbol
from solutionbook.methods.shared.statics.free_body_figures import cut_drawing
from solutionbook.methods.shared.writing.equations import Unknown
from solutionbook.methods.shared.writing.places import joints_in_words
from solutionbook.methods.shared.writing.prose import agreeing, listed_parts, worded
from solutionbook.problem.dimension import INTENSITY, LENGTH
from solutionbook.problem.model import Detail, Restraint
from solutionbook.trace import Equation, Expr, Integral, Letter, Line, Part, Quantity, Worksheet, derived, expr, given
from solutionbook.trace.drawings.common import Sketch
from solutionbook.trace.functions import Macaulay


def write_moment(
    work: Worksheet, onsets: Onsets, moment: Sequence[Term], reactions: Mapping[Restraint, Expr | Unknown]
) -> None:
    problem, beam = work.problem, onsets.beam
    within = [term for term in moment if term.at != beam.last.x]
    work.step("Bending moment")
    work.state(*worded(
        "Measure {} from {}, and the deflection $y$ upward. Sagging moments are positive.",
        problem.x, joints_in_words([beam.first.name]),
    ))  # fmt: skip
    if onsets.cancelled_at:
        _carry_on(work, onsets)
    if any(term.power > 2 for term in onsets.terms):
        _write_intensity(work, onsets)
    unknown = [size.symbol for size in reactions.values() if isinstance(size, Unknown)]
    if unknown:
        work.say(
            "Statics cannot give the reactions, so carry ", *listed_parts(unknown),
            f" as {agreeing(unknown, 'an unknown', 'unknowns')}. ",
        )  # fmt: skip
    last = " in its last stretch" if any(term.at for term in within) else ""
    work.say(f"Cut the beam{last}, and sum the moments about the cut of all that lies to the left.")
    _draw_cut(work, onsets, reactions)
    work.add(Equation(Letter("M"), in_brackets(problem, within)))
    if any(term.at for term in within):
        _explain_brackets(work, within)


def _carry_on(work: Worksheet, onsets: Onsets) -> None:
    places, end = [given(None, x, LENGTH) for x in onsets.cancelled_at], joints_in_words([onsets.beam.last.name])
    work.say(
        "A term holds from where it starts to the right end, so a load cannot simply stop. At ", work.problem.x, " = ",
        *listed_parts(places), f", carry the load on to {end}, and add a second load that takes "
        "away what is not really there.",
    )  # fmt: skip
    work.figure(Sketch(onsets.as_loads(), dimensions=True), "The same loading, with every load run on to the right end")


def _write_intensity(work: Worksheet, onsets: Onsets) -> None:
    """A load that varies is set out term by term, or its moment would come from nowhere."""
    work.say(
        "Write the downward load in powers of the distance from where each part starts. Each term, integrated twice "
        "and with its sign changed, is a term of the moment."
    )
    for spread in (spread for spread in onsets.beam.spreads if spread.rise):
        first, last = (given(None, size) for size in spread.sizes)
        rise = derived((last - first) / given(None, spread.stop.x - spread.start.x), None, INTENSITY / LENGTH)
        work.add(Line(rise, ("Rise per length, from ", work.problem.x, " = ", spread.start.x, ":"), in_letters=False))
    downward = [replace(term.differentiated().differentiated(), sign=-term.sign) for term in onsets.terms]
    work.add(Equation(Letter("w"), in_brackets(work.problem, downward)))


def _draw_cut(work: Worksheet, onsets: Onsets, reactions: Mapping[Restraint, Expr | Unknown]) -> None:
    problem, beam, structure = work.problem, onsets.beam, structure_of(work.problem)
    member = beam.member_after(beam.points[-2])
    body = body_beyond(structure, member, member.start, whole=True)
    segment = replace(segments_from_start(structure, member)[-1], body=body, origin=-start_of(beam, member))

    def label(action: Action) -> Letter | Quantity | None:
        size = reactions.get(action.restraint) if action.restraint else None
        if isinstance(size, Unknown):
            return size.symbol
        return size if isinstance(size, Quantity) else None

    on_face = {effect: effect_symbol(effect) for effect in effects_in(problem) if effect.bending or effect.shear}
    work.figure(cut_drawing(segment, onsets.as_loads().loads, label, on_face), "The beam to the left of the cut")


def _explain_brackets(work: Worksheet, terms: Sequence[Term]) -> None:
    x, a = given(None, work.problem.x), Letter("a")
    work.say(*worded(
        "This one expression holds along the whole beam, because a Macaulay bracket {} counts as zero where it is "
        "negative, and as an ordinary bracket elsewhere. ", Macaulay(x - a, 1),
    ), *_couple_rule(terms, Macaulay(x - a, 0)))  # fmt: skip


def _couple_rule(terms: Sequence[Term], step: Expr) -> tuple[Part, ...]:
    if any(term.at and not term.power for term in terms):
        return worded("A couple has no lever arm, so it takes {}, which is 0 before it and 1 after it.", step)
    return ()


def explain_curvature(work: Worksheet) -> None:
    problem = work.problem
    warmed: tuple[Part, ...] = ()
    if any(map(problem.curvature, problem.members.values())):
        warmed = worded(" Temperature adds its own curvature $κ$, so {} stands beside $M$.", Letter("EI κ"))
    curvature = Equation(Letter("y″"), Letter("M") / Letter("EI"))
    work.say(*worded("For small slopes, the curvature is {}.", curvature), *warmed)
    if not is_called_ei(rigidity := common_rigidity(problem)):
        work.state(*worded("Here $EI$ stands for {}.", given(None, rigidity.resolved())))


def write_integrals(work: Worksheet, curve: Curve) -> None:
    """In the step that is open."""
    several = len(curve.pieces) > 1
    work.say(*_rules(curve))
    if curve.has_brackets:
        with work.from_detail(Detail.FULL):
            _derive(work)
    for hinge, kink in curve.kinks.items():
        work.state(f"The slope jumps at the hinge {hinge.name}. ", kink.symbol, *worded(" is $EI$ times that jump."))
    for piece in curve.pieces:
        if several or piece.share != 1:
            work.state(*_range(curve, piece), *_stiffness(piece))
        for order in Order:
            work.add(Equation(order.symbol, in_brackets(work.problem, piece.terms[order])))


def _rules(curve: Curve) -> Iterator[Part]:
    yield "Integrate twice, keeping each bracket whole. " if curve.has_brackets else "Integrate twice. "
    if len(curve.pieces) > 1:
        yield "The rigidity changes, so each length of one section is a piece with its own two constants."


def _derive(work: Worksheet) -> None:
    x, a = given(None, work.problem.x), Letter("a")
    work.say(*worded(
        "A bracket is integrated as one variable: {}, and so on for each power. Its integral is zero where it "
        "starts, so the slope and the deflection do not jump there, and the same constants serve on both sides. "
        "Opening the bracket first would lose that.",
        Equation(Integral(Macaulay(x - a, 1)), Macaulay(x - a, 2) / expr(2)),
    ))  # fmt: skip


def _range(curve: Curve, piece: Piece) -> tuple[Part, ...]:
    return f"In {piece.label}, ", piece.start.x, " ≤ ", curve.problem.x, " ≤ ", piece.stop.x


def _stiffness(piece: Piece) -> tuple[Part, ...]:
    if not piece.share:
        return (", the beam is rigid, so the moment does not bend it.",)
    if piece.share == 1:
        return worded(", the rigidity is $EI$.")
    times = given(None, 1 / piece.share)
    return worded(", the rigidity is {} times $EI$, so each term of $M$ is divided by {}.", times, times)


def write_equations(work: Worksheet, curve: Curve, found: Found) -> None:
    work.step("Slope and elastic curve")
    work.say("Put these values back.")
    for piece in curve.pieces:
        if len(curve.pieces) > 1:
            work.state(*_range(curve, piece), ":")
        for order in (Order.SLOPE, Order.DEFLECTION):
            work.add(Equation(order.symbol, in_brackets(work.problem, solved(piece.terms[order], found))))
