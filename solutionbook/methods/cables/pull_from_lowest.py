"""The pull of a cable whose lowest level is given, though not where it reaches that level."""

from solutionbook.algebra import Value
from solutionbook.algebra.calculus import derivative, float_roots, root_near
from solutionbook.methods.cables.beam import SimpleBeam
from solutionbook.methods.cables.refusals import in_compression, no_formula
from solutionbook.methods.cables.span import RISE, Piece, Span, chord_level, chord_rise
from solutionbook.methods.shared.writing.places import joints_in_words
from solutionbook.methods.shared.writing.prose import worded
from solutionbook.problem.along import THRUST
from solutionbook.problem.dimension import FORCE, LENGTH, MOMENT
from solutionbook.trace import Equation, Expr, Letter, Quantity, Sqrt, Worksheet, derived, expr, given
from solutionbook.trace.functions import Extreme, Root
from solutionbook.trace.printing.numbers import floats
from solutionbook.trace.usual_slips import UsualSlip


def pull_from_lowest(work: Worksheet, beam: SimpleBeam) -> Quantity:
    span = beam.span
    if span.uniform:
        if work.sign(span.uniform.value) < 0:
            raise in_compression(work.problem, -1)
        return _of_parabola(work, beam, span.uniform)
    work.say(
        *worded(
            "The cable touches the lowest level at one point. Each point where it might do so gives a trial pull "
            "$M_0$/$d$. A smaller pull would let that point hang too low, so the largest of them is the true one."
        )
    )
    trials = [*_at_a_support(work, beam), *(_at_junction(work, beam, piece) for piece in span.pieces[:-1])]
    trials += [trial for piece in span.pieces if piece.intensity for trial in _within(work, beam, piece)]
    largest = Extreme(tuple(trials), True, work.problem.sample)
    if not trials or work.sign(largest.value) <= 0:
        raise in_compression(work.problem, -1)
    return work.line(THRUST, largest if len(trials) > 1 else trials[0])


def _of_parabola(work: Worksheet, beam: SimpleBeam, load: Expr) -> Quantity:
    span, cable, sample = beam.span, beam.span.cable, work.problem.sample
    if span.left.y == span.right.y:
        moment = beam.moment_at(span.middle, "mid", "at midspan", "At midspan:")
        return work.line(THRUST, moment / given("d", span.left.y - cable.size, LENGTH))
    nodes = sorted(work.problem.nodes, key=lambda node: work.problem.nodes[node].y == cable.size)
    near, far = (given(Letter("h", node), work.problem.nodes[node].y - cable.size, LENGTH) for node in nodes)
    first, second = (joints_in_words([node]) for node in nodes)
    work.state(
        *worded(
            "Let the lowest point be {} below {} and {} below {}, and {} from {} horizontally. ",
            near.symbol or "",
            first,
            far.symbol or "",
            second,
            Letter("l", nodes[0]),
            first,
        )
    )
    work.say(
        *worded(
            "The cable is level there, so its tension is $H$. Moments about a support, for the part between it and "
            "that point, give {}. So the parts' spans are in the ratio of the roots of the two heights.",
            Equation(Letter("H") * near, load * Letter("l", nodes[0]) ** 2 / 2),
        )
    )
    share: Expr = span.length
    if far.value:
        share = span.length * Sqrt(near, sample) / (Sqrt(near, sample) + Sqrt(far, sample))
    meaning = f"the horizontal distance from {nodes[0]} to the lowest point"
    reach = work.line(f"l_{nodes[0]}", share, LENGTH, meaning)
    hint = "You seem to have divided the span in the ratio of the heights. Use the ratio of their square roots."
    work.claim(UsualSlip(hint, {reach: span.length * near / (near + far)}))
    work.claim(UsualSlip("You seem to have put the lowest point at midspan.", {reach: span.length / 2}))
    return work.line(THRUST, load * reach**2 / (2 * near))


def _trial(work: Worksheet, key: str, where: str, formula: Expr) -> Quantity:
    meaning = f"the pull that would put the lowest level {where}"
    return work.line(f"Htrial_{key}", formula, FORCE, meaning, symbol=Letter("H", key))


def _depth(span: Span, place: Value | Quantity) -> Expr:
    """From the chord down to the lowest level."""
    return chord_level(span, place) - given(None, span.cable.size, LENGTH)


def _at_a_support(work: Worksheet, beam: SimpleBeam) -> list[Quantity]:
    """Where a support is at the lowest level, the cable is taken to be level as it reaches it."""
    span = beam.span
    for node, reaction in zip(work.problem.nodes, beam.reactions, strict=True):
        if work.problem.nodes[node].y == span.cable.size:
            work.state(f"{node} is at the lowest level, so try the cable level there.")
            rise = given(RISE, span.left.y + span.right.y - 2 * span.cable.size, LENGTH)
            return [_trial(work, node, f"at {node}", reaction * span.length / rise)]
    return []


def _at_junction(work: Worksheet, beam: SimpleBeam, piece: Piece) -> Quantity:
    name, moment = piece.ends[1], beam.moment_at_junction(piece)
    meaning = f"the depth from the chord to the lowest level at {name}"
    depth = work.line(f"dtrial_{name}", _depth(beam.span, piece.stop), LENGTH, meaning, symbol="d")
    return _trial(work, name, f"at {name}", moment / depth)


def _within(work: Worksheet, beam: SimpleBeam, piece: Piece) -> list[Quantity]:
    """Under a spread load, M₀/d is largest where its derivative is zero."""
    span, problem = beam.span, work.problem
    moment, depth = beam.moment(span.variable, piece), _depth(span, span.variable)
    condition = beam.shear(span.variable, piece) * depth - chord_rise(span, moment)
    if span.left.y == span.right.y:
        condition = derived(derivative(moment.value))
    start, stop = map(problem.number, (piece.start, piece.stop))
    edge, trials = 1e-7 * (stop - start), list[Quantity]()
    for guess in float_roots(floats(condition.value, problem.sample), start + edge, stop - edge):
        root = root_near(condition.value, guess, span.length.value, problem.sample)
        if root is None:
            raise no_formula(problem, "the position of the lowest point")
        key = piece.name + "′" * len(trials)
        meaning = f"the moment in the equivalent simple beam along {piece.label}"
        work.line(f"M0_{key}", moment, MOMENT, meaning, symbol="M_0", lead=f"Along {piece.label}:")
        work.line(f"dtrial_{key}", depth, LENGTH, "the depth from the chord to the lowest level", symbol="d")
        function = derived(condition)
        lead = worded("$M_0$/$d$ has zero slope where")
        meaning = f"the position in {piece.label} at which the cable would be level"
        equation = Equation(function, expr(0), lead)
        x = work.line(
            f"xtrial_{key}", Root(function, root, guess), LENGTH, meaning, symbol="x", lead=lead, solves=equation
        )
        there = beam.moment_at(x, f"{key}_level", f"at the trial point in {piece.label}", "There:")
        below = work.line(f"dtrial_{key}_level", _depth(span, x), LENGTH, "the depth at the trial point", symbol="d")
        trials.append(_trial(work, key, f"within {piece.label}", there / below))
    return trials
