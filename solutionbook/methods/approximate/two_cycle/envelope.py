"""The largest and smallest bending moment along the floor, over all the patterns, for drawing."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from solutionbook.algebra import Value
from solutionbook.mechanics.skeleton import End
from solutionbook.methods.approximate.two_cycle.floor import Floor
from solutionbook.methods.approximate.two_cycle.free_moments import from_the_left
from solutionbook.methods.approximate.two_cycle.patterns import CASES, Pattern, loads_of
from solutionbook.problem.loads import NodeLoad, PointLoad
from solutionbook.problem.model import Member
from solutionbook.problem.quantities import end_name
from solutionbook.trace import Quantity
from solutionbook.trace.drawings.envelope import Envelope, FloorJoint, SpanEnvelope

STEPS = 16
BESIDE = Fraction(1, 10**6)  # of the span: how far on each side of a load the moment is sampled


def line_of(floor: Floor, nodes: Sequence[str]) -> list[FloorJoint]:
    problem, found = floor.whole, []
    for node in nodes:
        x, y, _ = problem.nodes[node].numbers(problem.sample)
        rises = [problem.number(problem.nodes[far].y) > y for near, far in floor.columns if near == node]
        found.append(FloorJoint(node, x, True in rises, False in rises, not rises and node in floor.supports))
    return found


def envelope_of(
    floor: Floor, moments: Mapping[Pattern, Mapping[End, Value]], values: Mapping[str, Quantity]
) -> Envelope:
    spans = []
    for span, left, right in zip(floor.spans, floor.nodes, floor.nodes[1:], strict=False):
        shares, free = _free_moments(floor, span)
        curves = [_curve(floor, (left, right), shares, free, span in p.live, ends) for p, ends in moments.items()]
        hogging = [
            values[f"M_{end_name(*end)}"].value * sign * floor.whole.sense if end[0] in floor.supports else None
            for end, sign in (((left, right), -1), ((right, left), 1))
        ]
        middle = [values.get(f"{head}_{end_name(left, right)}") for head in ("Mmid", "Mmidmin")]
        upper, lower = ([pick(ordinates) for ordinates in zip(*curves, strict=True)] for pick in (max, min))
        labels = [(at, size) for at, size in zip((0.0, 1.0), hogging, strict=True) if size]
        spans.append(SpanEnvelope(shares, upper, lower, labels, [each.value for each in middle if each]))
    return Envelope(line_of(floor, floor.nodes), spans, floor.whole.options.diagram == "tension")


def _free_moments(floor: Floor, span: Member) -> tuple[list[float], dict[bool, list[float]]]:
    """Sections as shares of the span from its left end, and the moment of the loads to their left, by live load."""
    problem, length = floor.whole, span.length
    stations = [length * Fraction(step, STEPS) for step in range(STEPS + 1)]
    stations[0], stations[-1] = length * BESIDE, length * (1 - BESIDE)
    points = (load for load in floor.loads[span] if isinstance(load, PointLoad))
    stations += [load.at + length * BESIDE * side for load in points for side in (-1, 1)]
    backwards = problem.number(span.axes[0].x) < 0
    stations.sort(key=problem.number, reverse=backwards)
    dead, live = ([from_the_left(problem, span, loads_of(floor, span, case), at) for at in stations] for case in CASES)
    shares = [abs(backwards - problem.number(at) / problem.number(length)) for at in stations]
    return shares, {False: dead, True: [sum(pair) for pair in zip(dead, live, strict=True)]}


def _curve(
    floor: Floor,
    span: End,
    shares: Sequence[float],
    free: Mapping[bool, Sequence[float]],
    live: bool,
    moments: Mapping[End, Value],
) -> list[float]:
    """The loads' moment, plus the straight line that brings it to the end moments."""
    problem, loaded = floor.whole, free[live]
    if span[0] not in floor.supports:
        return list(loaded)
    start = -problem.sense * problem.number(moments[span])
    if span[1] in floor.supports:
        stop = problem.sense * problem.number(moments[span[::-1]])
    else:
        couples = (load for load in problem.each(NodeLoad, span[1]) if load.couple and (live or load.case == "dead"))
        stop = sum(problem.number(load.size * load.direction.z) for load in couples)
    return [size + start + (stop - start - loaded[-1]) * share for share, size in zip(shares, loaded, strict=True)]
