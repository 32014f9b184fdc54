"""An order in which the joints of a determinate truss can be solved, by sums of forces along the axes."""

from collections.abc import Collection, Iterator, Sequence
from itertools import combinations, takewhile

from solutionbook.mechanics.actions import Action, Structure
from solutionbook.mechanics.free_bodies import Balance, balances, free_body
from solutionbook.mechanics.rank import Elimination
from solutionbook.mechanics.statics import Move, plan_statics

Row = dict[Action, float]
Sums = Sequence[tuple[Balance, Row]]  # of one joint


def plan_joints(structure: Structure) -> list[Move]:
    """The reactions come first only if the joints cannot be solved without them, as a cantilever's can."""
    joints = [_sums_at(structure, node) for node in structure.problem.nodes]
    plan = list(_joint_by_joint(structure, joints, ()))
    if not _found_by(plan).issuperset(structure.bars):
        general = plan_statics(structure, ())
        plan = list(takewhile(lambda move: all(each.body.kind == "whole" for each in move.balances), general))
        plan += _joint_by_joint(structure, joints, _found_by(plan))
    while not _found_by(plan).issuperset(structure.bars):  # no joint is ready, as in a Fink truss
        plan.append(plan_statics(structure, _found_by(plan), may_shorten=lambda: True)[0])
        plan += _joint_by_joint(structure, joints, _found_by(plan))
    for sums in joints:
        plan += _solved_at(structure, sums, _found_by(plan))
    return plan


def _found_by(plan: Sequence[Move]) -> set[Action]:
    return {action for move in plan for action in move.unknowns}


def _sums_at(structure: Structure, node: str) -> Sums:
    problem = structure.problem
    return [
        (each, {term.action: problem.number(term.coefficient) for term in each.action_terms(problem) if term.action})
        for each in balances(structure, free_body(structure, "joint", [node]))
    ]


def _joint_by_joint(structure: Structure, joints: Sequence[Sums], found: Collection[Action]) -> Iterator[Move]:
    """A joint that gives all its bars goes before one that gives only some. Reactions wait, unless a bar needs them."""
    known = set(found)
    while True:
        partial: list[Move] = []
        for sums in joints:
            bars = {action for _, row in sums for action in row if action.bar and action not in known}
            moves = _up_to_the_last_bar(_solved_at(structure, sums, known)) if bars else []
            if moves and _found_by(moves) >= bars:
                break
            partial = partial or moves
        else:
            moves = partial
        if not moves:
            return
        known |= _found_by(moves)
        yield from moves


def _up_to_the_last_bar(moves: list[Move]) -> list[Move]:
    while moves and not any(action.bar for action in moves[-1].unknowns):
        moves.pop()
    return moves


def _solved_at(structure: Structure, sums: Sums, known: set[Action]) -> list[Move]:
    """All that this joint's equations give, the fewest at a time."""
    moves: list[Move] = []
    left = [(balance, {action: size for action, size in row.items() if action not in known}) for balance, row in sums]
    while move := next(_solvable(structure, [(balance, row) for balance, row in left if row]), None):
        moves.append(move)
        for _, row in left:
            for action in move.unknowns:
                row.pop(action, None)
    return moves


def _solvable(structure: Structure, sums: Sums) -> Iterator[Move]:
    for count in range(1, len(sums) + 1):
        for chosen in combinations(sums, count):
            unknowns = tuple(dict.fromkeys(action for _, row in chosen for action in row))
            elimination: Elimination[Action] = Elimination()
            if len(unknowns) == count and all(elimination.add(dict(row)) for _, row in chosen):
                yield Move(structure, tuple(balance for balance, _ in chosen), unknowns)
