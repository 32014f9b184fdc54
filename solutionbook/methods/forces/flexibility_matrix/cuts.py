"""The order of the statics behind B. Where it can, it finds a member action from one free body, with no shears."""

from collections.abc import Collection, Iterator, Mapping, Sequence

from solutionbook.algebra import ONE, ZERO, total
from solutionbook.algebra.linear import solve
from solutionbook.mechanics.actions import Action, Holder, Structure
from solutionbook.mechanics.free_bodies import Balance, FreeBody, free_body, joined_to
from solutionbook.mechanics.statics import Move, needed_moves
from solutionbook.methods.shared.force_method.released import Released
from solutionbook.methods.shared.statics.load_case import term_formula
from solutionbook.trace import Expr, add, times


def moves_by_cuts(released: Released, actions: Sequence[Action]) -> list[Move]:
    """The reactions and bar forces as planned, and then each member action from the simplest body that gives it."""
    structure, plan = released.structure, released.plan
    outer = [*structure.reactions, *structure.bars]
    known = {*released.redundants, *(action for move in needed_moves(plan, outer) for action in move.unknowns)}
    choices = {action: list(_choices(structure, action, known)) for action in actions if action not in known}
    enclosed = [action for action, moves in choices.items() if not any(_is_ready(move, known) for move in moves)]
    moves = needed_moves(plan, [*outer, *enclosed])
    known.update(action for move in moves for action in move.unknowns)
    for action in (action for action in choices if action not in known):
        moves.append(
            min((move for move in choices[action] if _is_ready(move, known)), key=lambda move: _effort(move, released))
        )
        known.add(action)
    return moves


def _choices(structure: Structure, action: Action, known: Collection[Action]) -> Iterator[Move]:
    problem, member = structure.problem, action.member
    assert member
    if not problem.plane and sum(map(bool, member.axes[0])) > 1:
        return  # lever arms about a skew axis are hard to see, so its joints resolve the forces first
    index = next(i for i, axis in enumerate(member.axes) if axis.dot(action.direction))
    about = problem.nodes[action.node] if action.couple else None
    node = action.node if action.couple else ""
    axis = action.direction if action.couple and problem.plane else member.axes[index]
    for body in _bodies(structure, action, known):
        balance = Balance(body, axis, about, "xyz"[index] + "′", node, sample=problem.sample)
        if problem.plane or body.kind != "joint":  # in space, a joint has no one member's axes to sum about
            yield Move(structure, (balance,), (action,))


def _bodies(structure: Structure, action: Action, known: Collection[Action]) -> Iterator[FreeBody]:
    """Its joint, and all that lies on either side of a cut through its end."""
    assert action.member
    if action.couple:
        yield free_body(structure, "joint", [action.node])
    ends = [(member, node) for member in structure.beams for node in member.nodes]
    cuts = {end for end in ends if all(each in known for each in structure.at_end(*end))}
    cuts.add((action.member, action.node))
    sides: list[Holder] = [action.member, action.node]
    for side in sides:
        yield free_body(structure, "part", joined_to(structure, side, lambda member, node: (member, node) in cuts))


def _is_ready(move: Move, known: Collection[Action]) -> bool:
    return {term.action for term in move.terms[0] if term.action not in known} == set(move.unknowns)


def _effort(move: Move, released: Released) -> int:
    """A reaction costs most, for it needs an equation of its own first."""
    actions = [term.action for term in move.terms[0] if term.action and term.action not in released.redundants]
    reactions = sum(action.restraint is not None for action in actions)
    return len(move.terms[0]) + len(move.balances[0].body.nodes) + 6 * reactions


def solve_move(move: Move, rests: Sequence[Mapping[int, Expr]]) -> list[dict[int, Expr]]:
    """Each unknown of the move, for each column. `rests` are the right-hand sides of its equations."""
    own = [[[term for term in terms if term.action is action] for action in move.unknowns] for terms in move.terms]
    if len(rests) == 1:
        below = add(map(term_formula, own[0][0]))
        unit = below.value.fraction
        return [{j: rest if unit == 1 else -rest if unit == -1 else rest / below for j, rest in rests[0].items()}]
    count = len(rests)
    matrix = [[total(term.coefficient for term in terms) for terms in row] for row in own]
    inverse = [solve(matrix, [ONE if i == k else ZERO for i in range(count)]) for k in range(count)]
    columns = sorted({j for rest in rests for j in rest})
    return [
        {j: add(times(inverse[k][i], rest[j]) for k, rest in enumerate(rests) if j in rest) for j in columns}
        for i in range(count)
    ]
