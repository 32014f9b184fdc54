"""A report: the question, one or several solutions, and what several have in common."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from solutionbook.algebra import Value, Vector
from solutionbook.algebra.value import Known
from solutionbook.methods.shared.equations import MANY
from solutionbook.methods.shared.prose import listed_parts, with_unit
from solutionbook.methods.statement import statement
from solutionbook.problem.dimension import FORCE, LENGTH, RIGIDITY
from solutionbook.problem.model import Member, Problem
from solutionbook.trace import (
    Block,
    Figure,
    Inline,
    Letter,
    Panel,
    Part,
    Quantity,
    Report,
    Solution,
    Step,
    Table,
    Text,
    given,
)
from solutionbook.trace.drawings import SignSketch, Sketch


def compose(problem: Problem, solutions: Sequence[Solution]) -> Report:
    closing: list[Step] = []
    if len(solutions) > 1:
        whole = [solution for solution in solutions if any(step.common for step in solution.steps)]
        best = min(whole, key=lambda s: (s.accuracy or 1, -sum(step.common for step in s.steps)), default=None)
        steps = [*(step for step in (best.steps if best else ()) if step.common), *_comparison(problem, solutions)]
        closing = [replace(step, number=number) for number, step in enumerate(steps, 1)]
    asked = question(problem, [solution.method for solution in solutions])
    return Report(problem, asked, tuple(solutions), tuple(closing))


def question(problem: Problem, methods: Sequence[str] = ()) -> tuple[Block, ...]:
    """It holds no result, so it serves for a question paper too."""
    methods = list(methods or problem.methods)
    words = tuple(problem.statement.split("\n\n")) if problem.statement else ()
    blocks: list[Block] = [Text((paragraph,)) for paragraph in words] or [Text(statement(problem, methods))]
    panels = [Panel(Sketch(problem, dimensions=True, rigidities=True))]
    if methods == ["indeterminacy"]:
        return (*blocks, Figure(panels))
    blocks += [Figure([*panels, Panel(SignSketch(problem))]), Text((_convention(problem), *_assumptions(problem)))]
    return (*blocks, *_sections(problem), *_geometry(problem), *_member_axes(problem))


def _convention(problem: Problem) -> str:
    bending = any(not member.bar for member in problem.members.values())
    if not problem.plane:
        moments = ", and moments and rotations by the right-hand rule" * bending
        return f"Forces and displacements are positive along the axes{moments}. " + "Tension is positive. " * (
            problem.kind != "grid"
        )
    turning = "clockwise" if problem.convention == "cw" else "counterclockwise"
    return (
        f"Reactions and displacements are positive upward{' and to the right' * ('x' in problem.freedoms)}. "
        + f"End moments and rotations are positive {turning}. " * bending
        + ("Sagging moments are positive. " if problem.kind == "beam" else "Tension is positive. ")
        + "Members without EA do not stretch. "
        * (problem.kind == "frame" and any(not m.EA for m in problem.members.values()))
    )


def _assumptions(problem: Problem) -> tuple[Part, ...]:
    orders: list[Inline] = [(smaller, " < ", larger) for smaller, larger in problem.assumptions]
    return ("It is assumed that ", *listed_parts(orders), ".") if orders else ()


def _sections(problem: Problem) -> Iterator[Block]:
    """Rigidities that were given as numbers, in the problem's units."""
    groups: dict[tuple[object, ...], list[Member]] = {}
    for member in problem.members.values():
        groups.setdefault((member.EIy, member.EIz, member.EA, member.GJ, *member.typed.items()), []).append(member)
    rigidities = {"EI": RIGIDITY, "EIy": RIGIDITY, "EA": FORCE, "GJ": RIGIDITY}
    firsts = [members[0] for members in groups.values()]
    used = [key for key in rigidities if any(_is_numeric(getattr(member, key)) for member in firsts)]
    used = [key for key in used if key != "EIy" or any(m.EIy and m.EIy != m.EIz for m in firsts)]
    if not used:
        return
    typed = [key for key in ("E", "I", "A", "G", "J") if any(key in member.typed for member in firsts)]
    rows: list[list[Inline]] = [
        [
            "all" if len(groups) == 1 else ", ".join(m.name for m in members[:MANY]) + " …" * (len(members) > MANY),
            *(_with_powers(members[0].typed.get(key, "")) for key in typed),
            *(_rigidity(getattr(members[0], key)) for key in used),
        ]
        for members in groups.values()
    ]
    head = [with_unit(problem, Letter(key[:2], key[2:]), rigidities[key]) for key in used]
    yield Table([["members", *map(Letter, typed), *head]], rows, "Sections")


def _with_powers(typed: str) -> str:
    return re.sub(
        r"\^(\d+)\b(?!\.)", lambda power: power[1].translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")), typed
    )


def _is_numeric(value: Value | None) -> bool:
    return bool(value and not value.resolved().letters)


def _rigidity(value: Value | None) -> Inline:
    if value is None:
        return ""
    number = Quantity(value.resolved())
    return (value, " = ", number) if any(isinstance(name, Known) for name in value.letters) else number


def _geometry(problem: Problem) -> Iterator[Block]:
    """Lengths and direction cosines, which the working quotes."""
    inclined = [member for member in problem.members.values() if sum(map(bool, member.axes[0])) > 1]
    if not inclined:
        return
    axes = "xy" if problem.plane or problem.kind == "grid" else "xyz"
    rows: list[list[Inline]] = []
    for member in inclined:
        span = problem.nodes[member.end] - problem.nodes[member.start]
        sizes = [*(getattr(span, a) for a in axes), member.length, *(getattr(member.axes[0], a) for a in axes)]
        rows.append([member.name, *(given(None, size) for size in sizes)])
    spans = [Letter(f"Δ{axis}") for axis in axes]
    head = [*(with_unit(problem, each, LENGTH) for each in (*spans, Letter("L"))), *(s / Letter("L") for s in spans)]
    yield Table([["member", *head]], rows, "Lengths and direction cosines of the inclined members")


def _member_axes(problem: Problem) -> Iterator[Block]:
    beams = [member for member in problem.members.values() if not member.bar]
    if problem.kind == "grid":
        yield Text(("A member's own x′ axis runs from its first node to its second, z′ is up, and y′ is to its left.",))
    elif problem.kind == "space-frame" and beams:
        rows = [[member.name, *map(_direction, member.axes)] for member in beams]
        yield Table([["member", *(Letter(f"{axis}′") for axis in "xyz")]], rows, "The members' own (local) axes")


def _direction(axis: Vector) -> Inline:
    named = [("−" if size == -1 else "+", Letter(name)) for name, size in zip("xyz", axis, strict=True) if size]
    return named[0] if len(named) == 1 else ("(", axis.x, ", ", axis.y, ", ", axis.z, ")")


def _comparison(problem: Problem, solutions: Sequence[Solution]) -> Iterator[Step]:
    whole = [solution for solution in solutions if solution.method not in ("indeterminacy", "two-cycle")]
    names = dict.fromkeys(answer.name or "" for solution in whole for answer in solution.answers)
    shared = [
        name for name in names if not name.startswith(("X_", "D_", "f_", "S_")) and all(name in s.values for s in whole)
    ]
    if len(whole) < 2 or not shared:
        return
    rows: list[list[Inline]] = []
    for name in shared:
        first = whole[0].values[name]
        stub = (
            with_unit(problem, first.symbol or name, first.dimension)
            if not first.value.letters
            else first.symbol or name
        )
        rows.append([stub, *(solution.values[name].value for solution in whole)])
    iterated = any(not solution.values[name].value.exact for solution in whole for name in shared)
    remark = Text(("The methods agree" + ", but for what an iteration leaves over" * iterated + ".",))
    table = Table([["", *(solution.method.replace("-", " ") for solution in whole)]], rows)
    cut_short = any(solution.accuracy is None for solution in whole)
    yield Step(0, "The methods side by side", (table,) if cut_short else (remark, table))
