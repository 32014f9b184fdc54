"""The head of a report: the question, its figure, the sign convention, and the data that the working quotes."""

from collections.abc import Iterator, Sequence
from typing import Any

from solutionbook.algebra import Vector
from solutionbook.methods.curves import curve_kind
from solutionbook.methods.declaration import Gives, Method
from solutionbook.methods.registry import method_for
from solutionbook.methods.report.loading import loading_notes
from solutionbook.methods.report.sections import sections
from solutionbook.methods.report.statement import statement
from solutionbook.methods.shared.closing.asked import is_answered_by_cuts
from solutionbook.methods.shared.writing.geometry import direction_cosines
from solutionbook.methods.shared.writing.prose import listed_parts
from solutionbook.problem.combination import as_pictured, as_stated
from solutionbook.problem.loads import Force, Movement, OnNode
from solutionbook.problem.model import Problem
from solutionbook.trace import (
    Block,
    Figure,
    Inline,
    Letter,
    Panel,
    Part,
    Table,
    Text,
    given,
)
from solutionbook.trace.drawings.common import SignSketch, Sketch


def question(problem: Problem, names: Sequence[str] = ()) -> tuple[Block, ...]:
    """The head of a report by these methods. It holds no result, so it serves for a question paper too."""
    methods = [method_for(problem, name) for name in names or problem.methods if name != "all"]
    if problem.statement:
        words = [Text((paragraph,)) for paragraph in problem.statement.split("\n\n")]
        if notes := loading_notes(problem):
            words.append(Text(notes))
    elif problem.curve:
        words = [Text(tuple(curve_kind(problem).statement(as_stated(problem), methods)))]
    else:
        words = [Text(statement(as_stated(problem), methods))]
    figure = question_figure(problem)
    if problem.curve:
        kind = curve_kind(problem)
        return (*words, figure, Text((kind.convention(problem), " ", *_assumptions(problem))), *kind.data(problem))
    if methods and all(method.gives is Gives.COUNTS for method in methods):
        return (*words, Figure(figure.panels[:1]))
    return (
        *words,
        figure,
        Text((*_convention(problem), *_assumptions(problem))),
        *sections(problem),
        *_geometry(problem, methods),
        *_inclined_forces(problem),
        *_member_axes(problem),
    )


def question_figure(problem: Problem) -> Figure:
    """The structure, and beside it the sign convention. Nothing is solved, so an unstable structure is drawn too."""
    if problem.curve:
        return curve_kind(problem).figure(as_pictured(problem))
    return Figure([Panel(Sketch(as_pictured(problem), dimensions=True, rigidities=True)), Panel(SignSketch(problem))])


def _convention(problem: Problem) -> Iterator[str]:
    yield from _positive_senses(problem)
    if problem.kind == "beam":
        yield "Sagging moments are positive. "
    if "x" in problem.freedoms:
        yield "Tension is positive. "
    if problem.kind in ("frame", "space-frame"):
        stretching = [member for member in problem.members.values() if member.EA]
        if not stretching:
            yield "The members do not stretch. "
        elif len(stretching) < len(problem.members):
            yield "Members without EA do not stretch. "


def _positive_senses(problem: Problem) -> Iterator[str]:
    bends = any(not member.bar for member in problem.members.values())
    if not problem.plane:
        if bends:
            yield (
                "Forces and displacements are positive along the axes, "
                "and moments and rotations by the right-hand rule. "
            )
        else:
            yield "Forces and displacements are positive along the axes. "
        return
    if "x" in problem.freedoms:
        yield "Reactions and displacements are positive upward and to the right. "
    else:
        yield "Reactions and displacements are positive upward. "
    if bends:
        turning = "clockwise" if problem.convention == "cw" else "counterclockwise"
        yield f"End moments and rotations are positive {turning}. "


def _assumptions(problem: Problem) -> tuple[Part, ...]:
    orders: list[Inline] = [(smaller, " < ", larger) for smaller, larger in problem.assumptions]
    return ("It is assumed that ", *listed_parts(orders), ".") if orders else ()


def _is_inclined(direction: Vector) -> bool:
    return sum(1 for component in direction if component) > 1


def _geometry(problem: Problem, methods: Sequence[Method[Any]]) -> Iterator[Block]:
    """Unless every method tabulates what it needs of the members' slopes."""
    by_cuts = is_answered_by_cuts(problem)
    if not methods or not all(method.own_geometry or (by_cuts and method.cuts_for_few_bars) for method in methods):
        yield from direction_cosines(problem, problem.members.values())


def _inclined_forces(problem: Problem) -> Iterator[Block]:
    """The cosines by which the working resolves them."""
    found = {f"reaction at {r.node}": [r.direction] for r in problem.restraints if r.axis == "n"}
    for load in problem.loads:
        if not isinstance(load, Force | Movement) or not _is_inclined(load.direction):
            continue
        what = "movement" if isinstance(load, Movement) else "load"
        where = f"at {load.node}" if isinstance(load, OnNode) else f"on {load.member}"
        found.setdefault(f"{what} {where}", []).append(load.direction)
    axes = "xy" if problem.plane else "xyz"
    rows: list[list[Inline]] = [
        [what, *(given(None, getattr(direction, axis)) for axis in axes)]
        for what, directions in found.items()
        for direction in dict.fromkeys(directions)
    ]
    if rows:
        head: list[Inline] = ["", *(("along ", Letter(axis)) for axis in axes)]
        yield Table([head], rows, "Direction cosines of the inclined loads and reactions")


def _member_axes(problem: Problem) -> Iterator[Block]:
    beams = [member for member in problem.members.values() if not member.bar]
    if problem.kind == "grid":
        axes = "A member's own x′ axis runs from its first node to its second, z′ is up, and y′ is to its left. "
        yield Text((axes, "The moment on either end of a member is positive about y′."))
    elif problem.kind == "space-frame" and beams:
        rows = [[member.label, *map(_direction, member.axes)] for member in beams]
        yield Table([["member", *(Letter(f"{axis}′") for axis in "xyz")]], rows, "The members' own (local) axes")
        yield Text(("The moments on either end of a member are positive about its own y′ and z′.",))


def _direction(axis: Vector) -> Inline:
    """`−y` for a direction along an axis, and otherwise its three cosines."""
    if _is_inclined(axis):
        return "(", axis.x, ", ", axis.y, ", ", axis.z, ")"
    name, size = next((name, size) for name, size in zip("xyz", axis, strict=True) if size)
    return "−" if size == -1 else "+", Letter(name)
