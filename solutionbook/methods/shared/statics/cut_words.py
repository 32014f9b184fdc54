"""Why one equation of a cut gives one bar, and where its moment centre lies."""

from collections.abc import Iterable

from solutionbook.algebra import Value, Vector
from solutionbook.mechanics.actions import Action
from solutionbook.mechanics.free_bodies import NORMAL, Balance, FreeBody, span_of
from solutionbook.mechanics.statics import Move
from solutionbook.methods.shared.writing.prose import agreeing, listed
from solutionbook.problem.dimension import LENGTH
from solutionbook.problem.model import Problem
from solutionbook.trace import Expr, Line, Part, Worksheet, add, derived, given


def bars_of(body: FreeBody) -> list[Action]:
    """Those that were cut to free it."""
    return [action for action, _, _ in body.boundary if action.bar]


def labels_of(actions: Iterable[Action]) -> str:
    return listed(action.name.label if action.bar else f"the reaction at {action.node}" for action in actions)


def explain_equation(work: Worksheet, move: Move) -> None:
    (balance,), others = move.balances, move.left_out
    if balance.body.kind != "part" or balance.axis_name == NORMAL:  # an inclined axis is introduced with its cosines
        return
    opening = f"For {labels_of(move.unknowns)}, "
    if balance.about is None:
        way = "vertical" if balance.axis_name == "y" else "horizontal"
        reason = f": {labels_of(others)} {agreeing(others, 'has', 'have')} no {way} part" if others else ""
        work.say(f"{opening}sum the {way} forces{reason}.")
    elif balance.node in work.problem.nodes:
        reason = f", through which {labels_of(others)} {agreeing(others, 'passes', 'pass')}" if others else ""
        work.say(f"{opening}take moments about joint {balance.node}{reason}.")
    else:
        work.state(f"{opening}take moments about {balance.node}, where the lines of {labels_of(others)} meet.")
        _locate_centre(work, move, balance)


def _locate_centre(work: Worksheet, move: Move, balance: Balance) -> None:
    """From the vertical gap between the two lines at a joint, and the rate at which that gap closes."""
    assert balance.about is not None
    problem = work.problem
    lines = [(span_of(problem, action), node) for action, node, _ in balance.body.boundary if action in move.left_out]
    (first, start), *rest = lines
    second, joint = next(line for line in rest if line[0].cross(first))
    offset = balance.about - problem.nodes[joint]
    if first.x and second.x and offset.x:
        between = problem.nodes[joint] - problem.nodes[start]
        gap = given(None, size_of(problem, between.y - between.x * first.y / first.x), LENGTH)
        slopes = sorted((first, second), key=lambda span: -problem.number(span.y / span.x))
        closing = add([_slope(problem, slopes[0]), -_slope(problem, slopes[1])])
        work.state(
            f"At {joint} these lines are ", gap, " apart vertically. That gap, over the difference of their slopes, is "
            f"the horizontal distance to {balance.node}:",
        )  # fmt: skip
        work.add(Line(derived(gap / closing, "d", LENGTH), in_letters=False))
    work.state(f"{balance.node} lies ", *_place(problem, offset), f" {joint}.")


def size_of(problem: Problem, value: Value) -> Value:
    return -value if problem.number(value) < 0 else value


def _slope(problem: Problem, span: Vector) -> Expr:
    """Rise over run."""
    if not span.y:
        return add([])
    ratio = given(None, size_of(problem, span.y)) / given(None, size_of(problem, span.x))
    return ratio if problem.number(span.y / span.x) > 0 else -ratio


def _place(problem: Problem, offset: Vector) -> list[Part]:
    """`4 m to the left of and 2 m below`."""
    parts: list[Part] = []
    for distance, words in ((offset.x, ("to the right of", "to the left of")), (offset.y, ("above", "below"))):
        if distance:
            way = words[0] if problem.number(distance) > 0 else words[1]
            parts += [" and ", given(None, size_of(problem, distance), LENGTH), f" {way}"]
    return parts[1:]
