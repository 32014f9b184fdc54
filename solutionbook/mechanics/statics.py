"""The order in which a person would solve the equations of equilibrium: one unknown at a time where possible."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from heapq import heappop, heappush
from itertools import combinations

from solutionbook.mechanics.actions import Action, Holder, Structure
from solutionbook.mechanics.free_bodies import (
    Balance,
    FreeBody,
    Term,
    balances,
    beam_lines,
    force_sum_across,
    force_sum_across_two,
    force_sum_along,
    free_body,
    joined_to,
)
from solutionbook.mechanics.rank import NOISE, Elimination, between, cross, dot
from solutionbook.problem.model import Member
from solutionbook.problem.quantities import Effect
from solutionbook.records import record

LARGEST_BLOCK = 6
MOST_BARS_TRIED = 40  # for a section through a truss
MOST_PARTS = 24  # with more hinges than this, the working goes member by member


@record(eq=False)
class Move:
    """Equations that fix these unknowns, given the moves before. Nearly always there is one of each."""

    structure: Structure
    balances: tuple[Balance, ...]
    unknowns: tuple[Action, ...]
    left_out: tuple[Action, ...] = ()  # unknowns that the choice of an axis or of a section keeps out of it

    @cached_property
    def terms(self) -> list[list[Term]]:
        return [balance.action_terms(self.structure.problem) for balance in self.balances]

    @property
    def forces(self) -> set[Action]:
        """All that its equations hold, known or not."""
        return {term.action for terms in self.terms for term in terms if term.action}


@dataclass(eq=False)
class _Equation:
    balance: Balance
    row: dict[Action, float]  # only what is still unknown
    order: tuple[int, int, int]


def plan_statics(
    structure: Structure, known: Collection[Action], local: bool = False, may_shorten: Callable[[], bool] | None = None
) -> list[Move]:
    """It stops where statics does. `local` keeps to members and joints, as suits known end moments.

    Where an inclined axis or a section through a truss would save solving equations together, `may_shorten` is asked.
    """
    bodies = [*([] if local else _taken_apart(structure, _large_bodies(structure, known))), *_small_bodies(structure)]
    equations = [
        _equation(balance, row, known, index)
        for index, body in enumerate(bodies)
        if any(action not in known for action, _, _ in body.boundary)
        for balance in balances(structure, body)
        if (row := _row(structure, balance))
    ]
    return list(_Planner(structure, equations, known, may_shorten).moves())


def needed_moves(plan: Sequence[Move], actions: Iterable[Action]) -> list[Move]:
    """As much of a plan of statics as these actions need."""
    place = {action: index for index, move in enumerate(plan) for action in move.unknowns}
    needed, waiting = set[int](), [action for action in actions if action in place]
    while waiting:
        if (index := place[waiting.pop()]) not in needed:
            needed.add(index)
            waiting += [term.action for terms in plan[index].terms for term in terms if term.action in place]
    return [plan[index] for index in sorted(needed)]


def _equation(balance: Balance, row: dict[Action, float], known: Collection[Action], place: int) -> _Equation:
    """Of one body's equations, those that depend least on other results come first."""
    unknown = {action: size for action, size in row.items() if action not in known}
    others = len(unknown) if balance.body.kind == "whole" else 0
    return _Equation(balance, unknown, (place, others, len(row)))


def _taken_apart(structure: Structure, bodies: Iterable[FreeBody]) -> list[FreeBody]:
    """A beam with several hinges is parted at every one, which is shorter than summing over the loads beyond."""
    at = structure.problem.members_at if structure.problem.kind == "beam" else {}
    hinged = [pair for node, pair in at.items() if pair[1:] and any(is_hinged(structure, m, node, ()) for m in pair)]
    return [body for body in bodies if len(hinged) < 2 or not any({*pair} <= {*body.holders} for pair in hinged)]


def _small_bodies(structure: Structure) -> Iterator[FreeBody]:
    """Free ends come first, for the forces there are known at sight."""
    tips = [node for node in structure.problem.nodes if structure.is_free_end(node)]
    for holder in dict.fromkeys([*tips, *structure.holders]):
        yield free_body(structure, "member" if isinstance(holder, Member) else "joint", [holder])


def _large_bodies(structure: Structure, known: Collection[Action]) -> Iterator[FreeBody]:
    """The whole; each beam of a grid that carries no torque; each side of each hinge; the parts between hinges."""
    yield free_body(structure, "whole", structure.holders)
    for line in beam_lines(structure.problem) if structure.problem.kind == "grid" else ():
        if not any(member.GJ for member in line):
            yield free_body(structure, "part", [*line, line[0].start, *(member.end for member in line)])
    hinges = [(member, node) for member in structure.beams for node in member.nodes]
    hinges = [end for end in hinges if is_hinged(structure, *end, known)]
    if len(hinges) > MOST_PARTS or not (hinges or structure.bars):
        return
    parts: dict[frozenset[Holder], list[Holder]] = {}
    cuts = [end for end in hinges if all(action in known for action in structure.at_end(*end))]
    sides = [(start, [end, *cuts]) for end in hinges for start in end]
    between_hinges = [(member, hinges) for member in structure.beams]
    for start, parted in (*sides, *between_hinges):
        found = _joined(structure, start, parted)
        if 1 < len(found) < len(structure.holders):
            parts[frozenset(found)] = [holder for holder in structure.holders if holder in found]
    for holders in sorted(parts.values(), key=len):
        yield free_body(structure, "part", holders)


def _joined(structure: Structure, start: Holder, parted: Collection[tuple[Member, str]]) -> list[Holder]:
    return joined_to(structure, start, lambda member, node: (member, node) in parted)


def is_hinged(structure: Structure, member: Member, node: str, known: Collection[Action]) -> bool:
    """Whether the bending moment at this end is known beforehand, be it zero or a redundant."""
    return all(action in known for action in structure.at_end(member, node) if action.bending)


def _row(structure: Structure, balance: Balance) -> dict[Action, float]:
    axis, row = balance.axis.numbers(structure.problem.sample), {}
    for action, node, sign in balance.body.boundary:
        direction = structure.directions[action]
        if balance.node and not action.couple:
            direction = cross(
                between(structure.points[balance.node], structure.points[node], structure.size), direction
            )
        if (balance.node or not action.couple) and abs(size := dot(direction, axis)) > NOISE / 100:
            row[action] = sign * size
    return row


class _Planner:
    def __init__(
        self,
        structure: Structure,
        equations: list[_Equation],
        known: Collection[Action],
        may_shorten: Callable[[], bool] | None,
    ) -> None:
        self.structure, self.equations, self.may_shorten = structure, equations, may_shorten
        self.known = set(known)
        self.holding: dict[Action, list[int]] = {}
        self.ready: list[tuple[int, tuple[int, int, int], int]] = []
        self.last: FreeBody | None = None
        for index, equation in enumerate(equations):
            for action in equation.row:
                self.holding.setdefault(action, []).append(index)
            self._offer(index)

    def moves(self) -> Iterator[Move]:
        waiting: list[Move] = []
        while waiting := waiting or self._moves(self._single()) or self._shortcut() or self._moves(self._block()):
            move = waiting.pop(0)
            self.last = move.balances[0].body
            self.known.update(move.unknowns)
            yield move
            for action in move.unknowns:
                for index in self.holding[action]:
                    del self.equations[index].row[action]
                    self._offer(index)

    def _moves(self, chosen: list[_Equation]) -> list[Move]:
        if not chosen:
            return []
        unknowns = tuple(dict.fromkeys(action for equation in chosen for action in equation.row))
        return [Move(self.structure, tuple(equation.balance for equation in chosen), unknowns)]

    def _shortcut(self) -> list[Move]:
        if not self.may_shorten:
            return []
        known = self.known
        joints = dict.fromkeys(e.balance.body for e in self.equations if e.row and e.balance.body.kind == "joint")
        resolved = _resolved_across_one_force if self.structure.problem.plane else _resolved_across_two_bars
        at_joints = (resolved(self.structure, joint, known) for joint in joints)
        moves = next(filter(None, at_joints), None) or _by_a_section(self.structure, known)
        return moves if moves and self.may_shorten() else []

    def _offer(self, index: int) -> None:
        """A large body serves for reactions and bar forces; for a member's end actions it is the last resort."""
        equation = self.equations[index]
        if len(equation.row) == 1:
            (action,) = equation.row
            if equation.balance.body.kind in ("member", "joint"):
                turn = 1
            elif action.restraint or action.bar:
                turn = 0
            else:
                turn = 2
            heappush(self.ready, (turn, equation.order, index))

    def _single(self) -> list[_Equation]:
        self.ready = sorted(entry for entry in self.ready if self.equations[entry[2]].row)
        if not self.ready:
            return []
        same = (e for e in self.ready if e[0] == self.ready[0][0] and self.equations[e[2]].balance.body is self.last)
        return [self.equations[(next(same, None) or heappop(self.ready))[2]]]

    def _block(self) -> list[_Equation]:
        """The fewest equations that can be solved together."""
        left = [equation for equation in self.equations if equation.row]
        by_body: dict[FreeBody, dict[Action, None]] = {}
        for equation in left:
            by_body.setdefault(equation.balance.body, {}).update(dict.fromkeys(equation.row))
        groups = [dict.fromkeys(equation.row) for equation in left] + list(by_body.values())
        for unknowns in sorted((group for group in groups if len(group) <= LARGEST_BLOCK), key=len):
            indices = sorted({index for action in unknowns for index in self.holding[action]})
            within = [e for index in indices if (e := self.equations[index]).row.keys() <= unknowns.keys()]
            if len(chosen := _independent(within)) == len(unknowns):
                return chosen
        chosen = _independent([e for e in left if e.balance.body.kind in ("member", "joint")])
        return chosen if len(chosen) == len({action for equation in left for action in equation.row}) else []


def _resolved_across_one_force(structure: Structure, joint: FreeBody, known: Collection[Action]) -> list[Move]:
    """At a joint with two unknown forces, a sum at right angles to one of them gives the other."""
    forces = [action for action, _, _ in joint.boundary if not action.couple]
    pair = [action for action in forces if action not in known]
    if len(pair) != 2 or not pair[0].direction.cross(pair[1].direction):
        return []

    def runs_through(action: Action) -> bool:
        """As a rafter does, so that a sum across it leaves out the known force in it too."""
        return any(other is not action and not other.direction.cross(action.direction) for other in forces)

    sought, across = sorted(pair, key=lambda action: (runs_through(action), action.name.effect is Effect.AXIAL))
    if across.direction.dot(across.direction) != 1:
        return []
    moves = [Move(structure, (force_sum_across(structure.problem, joint, across.direction),), (sought,), (across,))]
    if not sought.direction.dot(across.direction):  # the two are square, so a sum along the second gives it alone
        moves.append(Move(structure, (force_sum_along(structure.problem, joint, across.direction),), (across,)))
    return moves


def _resolved_across_two_bars(structure: Structure, joint: FreeBody, known: Collection[Action]) -> list[Move]:
    """At a joint of a space truss, a sum at right angles to two bars gives the one unknown out of their plane."""
    forces = [action for action, _, _ in joint.boundary]
    unknown = [action for action in forces if action not in known]
    if structure.beams or len(unknown) not in (2, 3):
        return []
    moves = []
    for pair in combinations((action for action in forces if action.bar), 2):
        sought = [action for action in unknown if action not in pair]
        balance = force_sum_across_two(structure.problem, joint, *pair) if len(sought) == 1 else None
        if balance and sought[0].direction.dot(balance.axis):
            moves.append(Move(structure, (balance,), (sought[0],), pair))
    return sorted(moves, key=lambda move: (sum(map(bool, move.balances[0].axis)), len(move.terms[0])))[:1]


def _by_a_section(structure: Structure, known: Collection[Action]) -> list[Move]:
    """The easiest section after which a joint can be solved, or else the easiest of all."""
    bars = [bar for bar in structure.bars if bar not in known]
    if structure.problem.kind != "truss" or not bars:
        return []
    from solutionbook.mechanics.truss_cuts import effort, sections_for

    def fewest_unknowns(bar: Action) -> int:
        return min(sum(action not in known for action in structure.on[node]) for node in bar.name.ends)

    tried = sorted(bars, key=fewest_unknowns)[:MOST_BARS_TRIED]
    found = [section for bar in tried for section in sections_for(structure, bar, known)[:1]]
    if not found:
        return []
    best = min(found, key=lambda section: (fewest_unknowns(section.bar) > 3, effort(structure, section)))
    return [Move(structure, (best.balance,), (best.bar,), best.left_out)]


def _independent(equations: list[_Equation]) -> list[_Equation]:
    elimination: Elimination[Action] = Elimination()
    return [equation for equation in equations if elimination.add(equation.row)]
