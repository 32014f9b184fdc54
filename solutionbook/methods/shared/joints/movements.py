"""The geometry of a sway or a settlement on the page: how each joint moves, and what that does across a member."""

from collections.abc import Sequence

from solutionbook.mechanics.sway import Translation, span_of
from solutionbook.methods.shared.fixed_ends.member_loads import signed
from solutionbook.methods.shared.writing.prose import listed_parts
from solutionbook.problem.dimension import LENGTH
from solutionbook.problem.model import Member
from solutionbook.trace import (
    Brackets,
    Equation,
    Expr,
    Inline,
    Letter,
    Quantity,
    Stated,
    Table,
    Worksheet,
    add,
    expr,
    given,
    letters,
)

IN_A_SENTENCE = 5


def movement_across(shape: Translation, member: Member) -> tuple[Expr, bool]:
    """The relative movement across a member, and whether that is still to be divided by the length."""
    problem = shape.skeleton.problem
    span = span_of(problem, member)

    def relative(base: str, axis: str, sign: int) -> Expr:
        plus, minus = (member.end, member.start)[::sign]
        ends = [given(Letter(base, node), getattr(shape.move(node), axis), LENGTH) for node in (plus, minus)]
        return add(term for term in (ends[0], -ends[1]) if term.value)

    if not (span.x and span.y):
        sign = problem.sense * (1 if problem.number(span.x - span.y) > 0 else -1)
        return (relative("v", "y", sign) if span.x else relative("u", "x", sign)), False
    lifting = given("L_x", span.x, LENGTH) * relative("v", "y", 1)
    sliding = given("L_y", span.y, LENGTH) * relative("u", "x", 1)
    return (lifting - sliding if problem.sense > 0 else sliding - lifting), True


def show_joint_movements(work: Worksheet, shapes: Sequence[Translation], heads: Sequence[Letter] = ()) -> None:
    """How each joint moves, and for each inclined member the condition that settles it."""
    problem, skeleton = work.problem, shapes[0].skeleton
    joints = [node for node in skeleton.nodes if any(node in shape.moves for shape in shapes)]
    u, v, lx, ly = letters("u v L_x L_y")
    inclined = [m for m in skeleton.members if all(tuple(span_of(problem, m))[:2]) and set(m.nodes) & set(joints)]
    grows = not heads and any(map(problem.elongation, skeleton.members))
    sideways = problem.kind == "frame" or any(move.x for shape in shapes for move in shape.moves.values())
    if not sideways and not heads and len(joints) <= IN_A_SENTENCE:
        moves = [Stated(given(Letter("v", node), shapes[0].move(node).y, LENGTH)) for node in joints]
        work.state("Taking upward movement as positive, ", *listed_parts(moves), ".")
        return
    if not sideways:
        work.state("Let a joint move up by ", v, ".")
    else:
        work.state("Let a joint move ", u, " to the right and ", v, " up. A member's two ends move equally ",
                   "along it", ", but for its change of length." if grows else ".")  # fmt: skip
    if inclined:
        work.say("For an inclined member, whose projections are ", lx, " and ", ly, ", that means:")
    for member in inclined:
        span = span_of(problem, member)
        du, dv = (Brackets(Letter(base, member.end) - Letter(base, member.start)) for base in "uv")
        growth = Quantity(problem.elongation(member)) * Quantity(member.length)
        left = signed(problem, span.x, du) + signed(problem, span.y, dv)
        work.add(Equation(left, growth if growth.value and not heads else expr(0), f"{member.label}:"))
    axes = [(u, "x"), (v, "y")] if sideways else [(v, "y")]
    unit = f" ({problem.units.length})" if not heads and not problem.symbols else ""
    names: list[tuple[str | Expr, ...]] = [(" for ", head, " = 1") for head in heads] or [(unit,)]
    rows: list[list[Inline]] = [
        [(base, *name), *(Quantity(getattr(shape.move(node), axis)) for node in joints)]
        for shape, name in zip(shapes, names, strict=True)
        for base, axis in axes
    ]
    work.add(Table([["joint", *joints]], rows, "Movements of the joints"))
