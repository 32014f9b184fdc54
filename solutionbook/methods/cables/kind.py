"""What a cable says of itself: its question, its figure and its signs."""

from collections.abc import Iterator, Sequence
from typing import Any

from solutionbook.methods.cables.figures import question_drawing
from solutionbook.methods.curves import CurveKind
from solutionbook.methods.declaration import Method
from solutionbook.methods.report.loading import loading_in_words
from solutionbook.methods.shared.writing.places import joints_in_words
from solutionbook.methods.shared.writing.prose import listed_parts, worded
from solutionbook.problem.along import AtSection
from solutionbook.problem.cable import cable_of, supports_of
from solutionbook.problem.dimension import FORCE, LENGTH
from solutionbook.problem.model import Problem
from solutionbook.trace import Block, Figure, Inline, Panel, Part, Text, given
from solutionbook.trace.naming import at_section_in_parts

# What the question asks for, but for the one that it gives.
_WANTED = {
    "pull": "the horizontal pull",
    "reactions": "the vertical reactions",
    "x_lowest": "the position of the lowest point",
    "tension": "the greatest tension",
    "length": "the length of the cable",
}


def _statement(problem: Problem, methods: Sequence[Method[Any]]) -> Iterator[Part]:
    cable = cable_of(problem)
    left, right = supports_of(problem)
    apart = given(None, right.x - left.x, LENGTH)
    if left.y == right.y:
        ends = joints_in_words([cable.left, cable.right])
        yield from (f"A cable hangs between {ends}, which are level and ", apart, " apart. ")
    else:
        sign = 1 if problem.number(right.y - left.y) > 0 else -1
        rise = given(None, (right.y - left.y) * sign, LENGTH)
        first, last = joints_in_words([cable.left]), joints_in_words([cable.right])
        yield from ("A cable spans ", apart, f" from {first} to {last}, which is ", rise)
        yield " higher. " if sign > 0 else " lower. "
    yield from _datum(problem)
    if cable.girder:
        yield "It is stiffened by a girder with a hinge at each end and one at midspan. "
    yield from loading_in_words(problem, "The girder" if cable.girder else "The cable")
    wanted: list[Inline] = [words for key, words in _WANTED.items() if key != cable.fixed_by]
    wanted += [at_section_in_parts(problem, name) for name in problem.find_along if isinstance(name, AtSection)]
    yield from ("Find ", *listed_parts(wanted), ".")
    if cable.girder:
        yield " Draw the girder's shear force and bending moment diagrams, and find its largest moments."


def _datum(problem: Problem) -> tuple[Part, ...]:
    cable = cable_of(problem)
    left, right = supports_of(problem)
    upper = cable.right if problem.number(right.y - left.y) > 0 else cable.left
    depth = problem.nodes[upper].y - cable.size
    upper, origin = joints_in_words([upper]), joints_in_words([cable.left])
    level: Inline = given(None, depth, LENGTH), f" below {upper}"
    if problem.number(depth) <= 0:
        level = (given(None, -depth, LENGTH), f" above {upper}") if depth else f"level with {upper}"
    match cable.fixed_by:
        case "sag":
            return worded("At midspan it hangs {} below its chord. ", given(None, cable.size, LENGTH))
        case "through":
            return worded("At {} from {} it is {}. ", given(None, cable.at - left.x, LENGTH), origin, level)
        case "lowest":
            return worded("Its lowest point is {}. ", level)
        case "pull":
            return worded("Its horizontal pull is {}. ", given(None, cable.size, FORCE))
        case "length":
            return worded("It is {} long. ", given(None, cable.size, LENGTH))


def _convention(problem: Problem) -> str:
    girder = " Sagging moments in the girder are positive." if cable_of(problem).girder else ""
    return (
        "The cable has no weight of its own and does not stretch. Loads are per horizontal length. Reactions are "
        f"positive upward.{girder}"
    )


def _data(problem: Problem) -> Iterator[Block]:
    left, _ = supports_of(problem)
    place = given(None, left.x, LENGTH), given(None, left.y, LENGTH)
    origin = joints_in_words([cable_of(problem).left])
    yield Text(worded("With $y$ upward, {} is at $x$ = {}, $y$ = {}.", origin, *place))


KIND = CurveKind(
    usual_method=lambda problem: "equilibrium",
    require_stable=lambda problem: None,  # whether it can hang at all shows only as its pull is found
    is_determinate=lambda problem: False,  # its shape depends on the loads, so their effects do not add up
    statement=_statement,
    figure=lambda problem: Figure([Panel(question_drawing(problem))]),
    convention=_convention,
    data=_data,
)
