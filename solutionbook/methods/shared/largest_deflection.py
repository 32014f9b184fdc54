"""A beam's largest deflection, by integrating its curvature, and the comparison with a limit."""

from collections.abc import Sequence
from dataclasses import dataclass

from solutionbook.algebra import Value
from solutionbook.algebra.calculus import float_roots, root_near
from solutionbook.algebra.source import SECTION_LETTERS
from solutionbook.mechanics.deflection import Deflection, integrated, strains, value_at
from solutionbook.mechanics.sections import effects_in
from solutionbook.methods.shared.diagrams import Function, Functions, x_symbol
from solutionbook.methods.shared.displacements import find_by_unit_load
from solutionbook.problem.dimension import ANGLE, LENGTH, RIGIDITY
from solutionbook.problem.model import Member, Name, Problem
from solutionbook.trace import (
    At,
    Equation,
    Expr,
    Inline,
    Integral,
    Letter,
    Quantity,
    Sense,
    Strong,
    Worksheet,
    expr,
    given,
    part,
)
from solutionbook.trace.functions import Abs, Root
from solutionbook.trace.numbers import floats

LARGEST = Name("uy")


@dataclass(frozen=True)
class Place:
    """Where the deflection is largest: at a node, or at a point of zero slope within a segment of a member."""

    member: Member
    x: float  # from the member's start
    node: str | None = None
    segment: int = 0


def pieces_of(problem: Problem, functions: Sequence[Function]) -> list[tuple[float, float, Sequence[float]]]:
    number = problem.number
    return [
        (number(f.segment.start), number(f.segment.stop), floats(f.quantity.value, problem.sample)) for f in functions
    ]


def locate_largest(problem: Problem, functions: Functions, shape: Deflection) -> Place:
    """The leftmost of equals."""
    bending, found = effects_in(problem)[0], list[tuple[float, Place]]()
    for member in sorted(functions, key=lambda member: problem.number(problem.nodes[member.start].x)):
        curvature = strains(problem, member, bending, pieces_of(problem, functions[member][bending]))
        slope = integrated(curvature, shape.turn_at_start(member)[2])
        found.append((shape.of_joint(member.start)[1], Place(member, 0, member.start)))
        for index, (start, stop, y) in enumerate(integrated(slope, shape.of_joint(member.start)[1])):
            inside = float_roots(slope[index][2], start, stop)
            flat = abs(value_at(slope[index][2], stop)) * stop < 1e-9 * abs(value_at(y, stop))
            inside += [stop] * (flat and index < len(slope) - 1)
            found += [(value_at(y, x), Place(member, x, segment=index)) for x in inside]
        found.append((shape.of_joint(member.end)[1], Place(member, problem.number(member.length), member.end)))
    largest = max(abs(size) for size, _ in found)
    return next(place for size, place in found if abs(size) >= largest * (1 - 1e-9))


def largest_deflection(work: Worksheet, functions: Functions, shape: Deflection) -> None:
    problem, place = work.problem, locate_largest(work.problem, functions, shape)
    member, node = place.member, place.node or place.member.start
    turn = Name("rz", node, member.end if node in member.hinges else None)
    needed = [Name("uy", node), *[turn] * (not place.node)]
    if _held(problem, node) and str(needed[0]) not in work.values:
        work.define(needed[0], 0)
    find_by_unit_load(work, [name for name in needed if str(name) not in work.values], common=True)
    work.step("Largest deflection", common=True)
    position: Expr = given(None, problem.nodes[node].x)
    deflection: Expr = work.values[str(needed[0])]
    if place.node:
        work.say(f"The elastic curve has no larger turning point than its ordinate at {node}.")
    else:
        work.say(
            f"The elastic curve is farthest from the axis within {member.name}, where its slope is zero. Integrate the "
            f"curvature from {node} once for the slope, and again for the deflection, both positive upward."
        )
        slope = problem.sense * work.values[str(turn)]
        moments = functions[member][effects_in(problem)[0]][: place.segment + 1]
        x, deflection = _integrate(work, place, moments, slope, deflection)
        position += x
    work.line(
        "x_uy_max", position, LENGTH, "where the deflection is largest", symbol=Letter("x", "max"), in_letters=False
    )
    work.line(LARGEST, deflection, in_letters=False)


def _held(problem: Problem, node: str) -> bool:
    upright = (r for r in problem.restraints if r.node == node and r.axis == "y")
    return any(r.spring is None and not problem.movement(r) for r in upright)


def _integrate(
    work: Worksheet, place: Place, moments: Sequence[Function], slope: Expr, deflection: Expr
) -> tuple[Quantity, Expr]:
    problem, member, x = work.problem, place.member, given(None, work.problem.x)
    for moment in moments:
        start, stop = given(None, moment.segment.start), given(None, moment.segment.stop)
        lead: Inline = (start.value, " < ", problem.x, " < ", stop.value, ":")
        bending = part(Integral(moment.quantity, start, x)) / member.EI if member.EI else expr(0)
        thermal = expr(problem.curvature(member)) * (x - start) if problem.curvature(member) else 0
        meaning = f"along {member.name}, with x from {member.start}"
        formula = slope + bending + thermal
        turn = work.line(f"slope_{member.name}", formula, ANGLE, f"the slope {meaning}", symbol="y′", lead=lead)
        formula = deflection + Integral(turn, start, x)
        curve = work.line(
            f"curve_{member.name}", formula, LENGTH, f"the deflection {meaning}", symbol="y", in_letters=False
        )
        slope, deflection = part(At(turn, stop)), part(At(curve, stop))
    root = root_near(turn.value, place.x, member.length, problem.sample)
    if root is None:
        mend = "Give the letters numbers under `parameters`, or ask for the deflection of a node."
        raise problem.error("with these letters there is no short formula for the largest deflection.", "find", mend)
    meaning = f"the distance from {member.start} at which the slope is zero"
    found = work.line(
        f"xS0_{member.name}", Root(turn, root, place.x), LENGTH, meaning,
        symbol=x_symbol(problem), lead="Zero slope:", solves=Equation(turn, expr(0)),
    )  # fmt: skip
    return found, At(curve, found)


def compare_with_limit(work: Worksheet, limit: Value) -> None:
    problem, largest = work.problem, work.values["uy_max"]
    work.step("Deflection limit", common=True)
    length = _span_at(problem, problem.number(work.values["x_uy_max"].value))
    span, share = given("span", length), limit / Value.letter("span")
    formula = (
        span / (1 / share)
        if "span" in limit.letters and not share.letters
        else expr(limit.substitute({"span": length}))
    )
    allowed = work.line("uy_limit", formula, LENGTH, "the deflection allowed", symbol="δ_limit", sense=Sense("", ""))
    size, ratio = Abs(largest, problem.sample), largest.value / allowed.value
    if not ratio.letters:
        within = abs(problem.number(ratio)) <= 1
        work.line("uy_ratio", size / allowed, meaning="the largest deflection over the limit", symbol="ratio")
        work.say("The largest deflection ", Strong("is within the limit." if within else "exceeds the limit."))
    elif not (ratio * Value.letter("E") * Value.letter("I")).letters & SECTION_LETTERS:
        work.say("The deflection is within the limit if the rigidity is at least:")
        least = Abs(largest.scaled(Value.letter("E") * Value.letter("I")), problem.sample) / allowed
        work.answer(work.line("EI_min", least, RIGIDITY, "the least EI that meets the limit", in_letters=False))
    else:
        work.say("The deflection is within the limit if ", Equation(size, allowed, relation="≤"), ".")
    work.answer(allowed)


def _span_at(problem: Problem, x: float) -> Value:
    """Between the supports on either side, or from the last support to the tip."""
    held = {restraint.node for restraint in problem.restraints if restraint.axis in ("y", "n")}
    nodes = sorted(problem.nodes, key=lambda node: problem.number(problem.nodes[node].x))
    ends = [problem.nodes[node].x for node in nodes if node in held or node in (nodes[0], nodes[-1])]
    index = next((i for i, end in enumerate(ends) if i and problem.number(end) >= x), len(ends) - 1)
    return ends[index] - ends[index - 1]
