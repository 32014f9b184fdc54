"""What the page says of an equation that was chosen to leave unknowns out: an inclined axis, or a section."""

from dataclasses import replace

from solutionbook.algebra import Value, Vector
from solutionbook.mechanics.actions import Action
from solutionbook.mechanics.free_bodies import NORMAL, TANGENT, Balance, span_of
from solutionbook.mechanics.statics import Move
from solutionbook.methods.shared.statics.free_body_figures import FreeBodyRows
from solutionbook.methods.shared.writing.prose import agreeing, listed
from solutionbook.problem.dimension import LENGTH
from solutionbook.problem.loads import NodeLoad
from solutionbook.problem.model import Detail
from solutionbook.trace import Expr, Letter, Line, Part, Worksheet, add, derived, given, times
from solutionbook.trace.drawings.free_body import FreeBodyDiagram, MomentCentre
from solutionbook.trace.naming import describe


def explain_choice(work: Worksheet, move: Move, rows: FreeBodyRows | None) -> None:
    """Before the free body of a section, which starts a row of its own."""
    balance = move.balances[0]
    if not move.left_out or balance.body.kind == "joint":
        return
    if rows:
        rows.end_row()
    cut = listed(_where(action) for action, _, _ in balance.body.boundary if action.bar)
    others = listed(map(_where, move.left_out))
    stuck = "Every joint that is left has more than two unknown forces. " if work.detail > Detail.BRIEF else ""
    if balance.about is None:
        work.state(f"{stuck}Cut through {cut}. Sum the forces at right angles to {others}.")
    elif balance.node in work.problem.nodes:
        meet = agreeing(move.left_out, "passes", "pass")
        work.state(f"{stuck}Cut through {cut}. Take moments about {balance.node}, through which {others} {meet}.")
    else:
        offset = balance.about - work.problem.nodes[balance.body.nodes[0]]
        x, y = given(None, offset.x, LENGTH), given(None, offset.y, LENGTH)
        work.state(
            f"{stuck}Cut through {cut}. Take moments about {balance.node}, where the lines of {others} meet. "
            f"From {balance.body.nodes[0]} it lies at x = ", x, ", y = ", y, ".",
        )  # fmt: skip


def _where(action: Action) -> str:
    return action.member.label if action.member else f"the reaction at {action.node}"


def with_choice_marked(drawing: FreeBodyDiagram, move: Move) -> FreeBodyDiagram:
    """With the inclined axis, or with a moment centre that lies off the body."""
    balance = move.balances[0]
    if balance.axis_name == NORMAL and move.structure.problem.plane:  # an oblique view shows no right angle
        return replace(drawing, axis=(balance.axis, Letter(NORMAL)))
    if not move.left_out or balance.about is None or balance.node in balance.body.nodes:
        return drawing
    starts = [node for action, node, _ in balance.body.boundary if action in move.left_out]
    return replace(drawing, centres=[MomentCentre(balance.about, balance.node, starts)])


def write_cosines(work: Worksheet, move: Move, alone: bool = False) -> None:
    """Where the factors of a sum along an inclined axis come from, for the forces that are themselves inclined.

    Unless the move stands `alone`, a sum across a bar is followed by one along it, where that isolates the bar.
    """
    balance = move.balances[0]
    if balance.axis_name not in (NORMAL, TANGENT):
        return
    axis = Letter(balance.axis_name)
    if not work.problem.plane:
        _introduce_the_normal(work, move)
    elif balance.axis_name == NORMAL:
        _introduce_the_axes(work, move, alone)
    forces = [
        (_where(action), action.direction * sign) for action, _, sign in balance.body.boundary if not action.couple
    ]
    loads = [load for node in balance.body.nodes for load in work.problem.each(NodeLoad, node) if not load.couple]
    forces += [("the load", load.direction) for load in loads]
    written: set[Value] = set()
    for name, direction in forces:
        cosine = direction.dot(balance.axis)
        if sum(map(bool, direction)) > 1 and cosine and cosine * cosine != 1 and not {cosine, -cosine} & written:
            written.add(cosine)
            lead = (f"Cosine of {name} to ", axis, ":")
            work.add(Line(derived(_dot_product(work, direction, balance)), lead, in_letters=False))


def _introduce_the_axes(work: Worksheet, move: Move, alone: bool) -> None:
    balance, across = move.balances[0], move.left_out[0]
    cosines = ("(", given(None, balance.axis.x), ", ", given(None, balance.axis.y), ")")
    at_joint = balance.body.kind == "joint"
    opening = f"At {balance.body.nodes[0]}, resolve along " if at_joint else "Resolve along "
    square = at_joint and not alone and not move.unknowns[0].direction.dot(across.direction)
    then = (", and then along ", Letter(TANGENT), f", the line of {_where(across)}") if square else ()
    name = _where(across) if across.bar or across.restraint else describe(work.problem, across.name).symbol
    work.state(opening, Letter(NORMAL), " = ", *cosines, ", at right angles to ", name, *then, ".")


def _introduce_the_normal(work: Worksheet, move: Move) -> None:
    balance, (first, second) = move.balances[0], move.left_out
    product = span_of(work.problem, first).cross(span_of(work.problem, second))
    work.state(
        f"At {balance.body.nodes[0]}, resolve at right angles to both {_where(first)} and {_where(second)}. The vector "
        "product of their projections is ", *_components(product), ". Divided by its length, that gives ",
        Letter(NORMAL), " = ", *_components(balance.axis), ".",
    )  # fmt: skip


def _components(vector: Vector) -> tuple[Part, ...]:
    return "(", given(None, vector.x), ", ", given(None, vector.y), ", ", given(None, vector.z), ")"


def _dot_product(work: Worksheet, direction: Vector, balance: Balance) -> Expr:
    pairs = [(own, other) for own, other in zip(direction, balance.axis, strict=True) if other]
    return add(times(own, given(None, other), work.problem.number(own)) for own, other in pairs)
