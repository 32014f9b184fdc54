"""The drawings of a cable: as the question gives it, as a free body, and in its solved shape."""

from collections.abc import Sequence
from dataclasses import replace

from solutionbook.algebra import ONE, ZERO, Value, Vector
from solutionbook.algebra.vector import AXES
from solutionbook.methods.cables.span import Span, loaded_span, uniform_span
from solutionbook.problem.cable import cable_of, level_beam
from solutionbook.problem.dimension import LENGTH
from solutionbook.problem.loads import Load, NodeLoad, PointLoad, PolynomialLoad, SpreadLoad
from solutionbook.problem.model import Problem
from solutionbook.problem.quantities import Name
from solutionbook.trace import Inline, Letter, Quantity, given
from solutionbook.trace.drawings.cable import CableDrawing, Height, Pull
from solutionbook.trace.naming import describe

USUAL_SAG = 0.17  # of the span, for a cable that is drawn before it is solved


def question_drawing(problem: Problem) -> CableDrawing:
    cable = cable_of(problem)
    span = uniform_span(problem, given(None, ONE)) if cable.girder else loaded_span(problem)
    pull, beam = _rough_pull(span), level_beam(problem)
    drawing = replace(_bare(span, pull), beam=beam, girder=cable.girder, chord=cable.fixed_by == "sag")
    heights, stops = [*_between_supports(span), *_given_height(span, pull)], beam.loads
    if cable.fixed_by == "through":
        (member,) = beam.members
        stops += (PointLoad(member, cable.at - span.left.x, ZERO, AXES["y"]),)
    return replace(drawing, heights=heights, dimensioned=replace(beam, loads=stops))


def _rough_pull(span: Span) -> float:
    """Near enough to draw by. Data that no cable can meet get the usual sag, since the question must still be drawn."""
    hanging, cable = span.hanging, span.cable
    size, width = span.problem.number(cable.size), span.problem.number(span.length.value)
    places, pull = [], 0.0
    if cable.fixed_by == "sag":
        places = [(span.problem.number(span.middle), size)]
    elif cable.fixed_by in ("through", "lowest"):
        stations = [span.problem.number(cable.at)] if cable.fixed_by == "through" else hanging.stations()[1:-1]
        places = [(x, hanging.chord(x) - size) for x in stations]
    elif cable.fixed_by == "length":
        pull = hanging.pull_for_length(size)
    elif not (cable.girder or span.problem.symbols or span.problem.factors):
        pull = size
    pull = max([pull, *(hanging.moment(x) / depth for x, depth in places if abs(depth) > 1e-9 * width)])
    return pull if pull > 0 else hanging.pull_for_sag(USUAL_SAG * width)


def _bare(span: Span, pull: float) -> CableDrawing:
    hanging, beam = span.hanging, level_beam(span.problem)
    points = [hanging.point(x, pull) for x in hanging.stations()]
    names: list[tuple[complex, Inline]] = [(points[0], span.cable.left), (points[-1], span.cable.right)]
    return CableDrawing(beam, points, names)


def _length(size: Value, problem: Problem) -> Quantity:
    return given(None, size if problem.number(size) > 0 else -size, LENGTH)


def _between_supports(span: Span) -> list[Height]:
    if span.left.y == span.right.y:
        return []
    lower, upper = sorted((span.hanging.left, span.hanging.right), key=lambda point: point.imag)
    return [Height(lower.real, upper.imag, lower.imag, _length(span.right.y - span.left.y, span.problem), upper.real)]


def _given_height(span: Span, pull: float) -> list[Height]:
    """The sag is measured from the chord, and a point's level from that of the higher support."""
    problem, cable, hanging = span.problem, span.cable, span.hanging
    if cable.fixed_by == "sag":
        return [_dip(span, problem.number(span.middle), pull, _length(cable.size, problem))]
    if cable.fixed_by not in ("through", "lowest"):
        return []
    x = problem.number(cable.at)
    if cable.fixed_by == "lowest":
        x = min(hanging.stations(), key=lambda x: hanging.point(x, pull).imag)
    upper: Vector = max(span.left, span.right, key=lambda point: problem.number(point.y))
    if upper.y == cable.size or (cable.fixed_by == "lowest" and cable.size in (span.left.y, span.right.y)):
        return []
    guide = problem.number(upper.x) if span.left.y == span.right.y else None
    label = _length(upper.y - cable.size, problem)
    return [Height(x, problem.number(upper.y), hanging.point(x, pull).imag, label, guide)]


def _dip(span: Span, x: float, pull: float, label: Inline) -> Height:
    return Height(x, span.hanging.chord(x), span.hanging.point(x, pull).imag, label)


def _loaded(span: Span, pull: float) -> CableDrawing:
    """With the loads on the cable itself, and the names of the points between its pieces."""
    drawing = _bare(span, pull)
    inner = [(span.hanging.point(span.problem.number(p.stop), pull), p.ends[1]) for p in span.pieces[:-1]]
    drawing = replace(drawing, names=[*drawing.names, *inner])
    if span.cable.girder:
        return replace(drawing, beam=replace(drawing.beam, loads=()), spread=Letter("w", "h"))
    return drawing


def _end_pulls(span: Span) -> list[Pull]:
    left, right = span.hanging.left, span.hanging.right
    upward = [describe(span.problem, Name("Ry", node)).symbol for node in (span.cable.left, span.cable.right)]
    H = Letter("H")
    return [Pull(left, -1, H), Pull(left, 1j, upward[0]), Pull(right, 1, H), Pull(right, 1j, upward[1])]


def free_body(span: Span, known_at: Value | None) -> CableDrawing:
    """Before the pull is found. Its depth below the chord is marked where that is known, or else at its greatest."""
    hanging = span.hanging
    pull = _rough_pull(span)
    x = max(hanging.stations(), key=lambda x: abs(hanging.moment(x)))
    if known_at is not None:
        x = span.problem.number(known_at)
    heights = [_dip(span, x, pull, Letter("d"))]
    return replace(_loaded(span, pull), pulls=_end_pulls(span), chord=True, heights=heights)


def free_body_with_lowest(span: Span) -> CableDrawing:
    """Before the pull is found, with the height of each support above the lowest point."""
    hanging, pull = span.hanging, _rough_pull(span)
    lowest = min((hanging.point(x, pull) for x in hanging.stations()), key=lambda point: point.imag)
    drawing, heights = _loaded(span, pull), []
    for node, support in ((span.cable.left, hanging.left), (span.cable.right, hanging.right)):
        if span.problem.nodes[node].y != span.cable.size:
            heights.append(Height(support.real, lowest.imag, support.imag, Letter("h", node), lowest.real))
    names = [*drawing.names, (lowest, "lowest")] if len(heights) > 1 else drawing.names
    return replace(drawing, pulls=_end_pulls(span), heights=heights, names=names)


def solved_shape(
    span: Span, pull: Quantity, dips: Sequence[tuple[Value, Quantity]], lowest: Value | None
) -> CableDrawing:
    """With these depths below the chord, and a mark at the lowest point if it has no name."""
    number = span.problem.number
    drawing = _loaded(span, number(pull.value))
    heights = [_dip(span, number(x), number(pull.value), _length(dip.value, span.problem)) for x, dip in dips]
    names = list(drawing.names)
    if lowest is not None:
        names.append((span.hanging.point(number(lowest), number(pull.value)), "lowest"))
    return replace(drawing, chord=True, heights=heights, names=names, pull=pull)


def left_part(span: Span, pull: Quantity, cut: Value) -> CableDrawing:
    """From the left support to a cut within a piece, with the two components of the tension there."""
    number, hanging, left = span.problem.number, span.hanging, span.cable.left
    whole, end = _loaded(span, number(pull.value)), hanging.point(number(cut), number(pull.value))
    reach = cut - span.left.x
    beam = replace(
        whole.beam,
        nodes={left: Vector(span.left.x), span.cable.right: Vector(cut)},
        members={name: replace(member, length=reach) for name, member in whole.beam.members.items()},
        loads=tuple(part for load in whole.beam.loads if (part := _part_of(load, span, reach))),
    )
    return replace(
        whole,
        beam=beam,
        points=[*(point for point in whole.points if point.real < end.real - 1e-9 * abs(end)), end],
        names=[(point, name) for point, name in whole.names if point.real < end.real],
        pulls=[*_end_pulls(span)[:2], Pull(end, 1, Letter("H")), Pull(end, -1j, Letter("V"))],
        pull=pull,
    )


def _part_of(load: Load, span: Span, reach: Value) -> Load | None:
    """As much of it as lies within this distance of the left support."""

    def within(position: Value) -> bool:
        return span.problem.number(reach - position) > 0

    if isinstance(load, PointLoad):
        return load if within(load.at) else None
    if not isinstance(load, SpreadLoad | PolynomialLoad):
        return load if isinstance(load, NodeLoad) and load.node == span.cable.left else None
    if within(load.stop) or not within(load.start):
        return load if within(load.stop) else None
    return load.before(reach)
