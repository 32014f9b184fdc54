"""The order in which a person would solve the equations of equilibrium: one unknown at a time where possible."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from heapq import heappop, heappush

from solutionbook.mechanics.actions import Action, Holder, Structure
from solutionbook.mechanics.free_bodies import Balance, FreeBody, Term, balances, beam_lines, free_body, joined_to
from solutionbook.mechanics.rank import NOISE, Elimination, between, cross, dot
from solutionbook.problem.model import Member
from solutionbook.records import record

LARGEST_BLOCK = 6
MOST_PARTS = 24  # with more hinges than this, the working goes member by member


@record(eq=False)
class Move:
    """Equations that fix these unknowns, given the moves before. Nearly always there is one of each."""

    structure: Structure
    balances: tuple[Balance, ...]
    unknowns: tuple[Action, ...]

    @cached_property
    def terms(self) -> list[list[Term]]:
        return [balance.action_terms(self.structure.problem) for balance in self.balances]


@dataclass(eq=False)
class _Equation:
    balance: Balance
    row: dict[Action, float]  # only what is still unknown
    order: tuple[int, int, int]


def plan_statics(structure: Structure, known: Collection[Action], local: bool = False) -> list[Move]:
    """It stops where statics does. `local` keeps to members and joints, as suits known end moments."""
    bodies = [*([] if local else _taken_apart(structure, _large_bodies(structure, known))), *_small_bodies(structure)]
    equations = [
        _equation(balance, row, known, index)
        for index, body in enumerate(bodies)
        if any(action not in known for action, _, _ in body.boundary)
        for balance in balances(structure, body)
        if (row := _row(structure, balance))
    ]
    return list(_Planner(structure, equations).moves())


def _equation(balance: Balance, row: dict[Action, float], known: Collection[Action], place: int) -> _Equation:
    """Of one body's equations, those that lean least on other results come first."""
    unknown = {action: size for action, size in row.items() if action not in known}
    leaning = len(unknown) if balance.body.kind == "whole" else 0
    return _Equation(balance, unknown, (place, leaning, len(row)))


def _taken_apart(structure: Structure, bodies: Iterable[FreeBody]) -> list[FreeBody]:
    """A beam with several hinges is parted at every one, which is shorter than summing over the loads beyond."""
    at = structure.problem.members_at if structure.problem.kind == "beam" else {}
    hinged = [pair for node, pair in at.items() if pair[1:] and any(is_hinged(structure, m, node, ()) for m in pair)]
    return [body for body in bodies if len(hinged) < 2 or not any({*pair} <= {*body.holders} for pair in hinged)]


def _small_bodies(structure: Structure) -> Iterator[FreeBody]:
    for holder in structure.holders:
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
    for parted in (*([end, *cuts] for end in hinges), hinges):
        starts: list[Holder] = [*parted[0]] if parted is not hinges else [*structure.beams]
        for start in starts:
            found = joined_to(structure, start, lambda member, node, ends=parted: (member, node) in ends)  # type: ignore[misc]
            if 1 < len(found) < len(structure.holders):
                parts[frozenset(found)] = [holder for holder in structure.holders if holder in found]
    for holders in sorted(parts.values(), key=len):
        yield free_body(structure, "part", holders)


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
    def __init__(self, structure: Structure, equations: list[_Equation]) -> None:
        self.structure, self.equations = structure, equations
        self.holding: dict[Action, list[int]] = {}
        self.ready: list[tuple[int, tuple[int, int, int], int]] = []
        self.last: FreeBody | None = None
        for index, equation in enumerate(equations):
            for action in equation.row:
                self.holding.setdefault(action, []).append(index)
            self._offer(index)

    def moves(self) -> Iterator[Move]:
        while chosen := self._single() or self._block():
            unknowns = tuple(dict.fromkeys(action for equation in chosen for action in equation.row))
            self.last = chosen[0].balance.body
            yield Move(self.structure, tuple(equation.balance for equation in chosen), unknowns)
            for action in unknowns:
                for index in self.holding[action]:
                    del self.equations[index].row[action]
                    self._offer(index)

    def _offer(self, index: int) -> None:
        """A large body serves for reactions and bar forces; for a member's end actions it is the last resort."""
        equation = self.equations[index]
        if len(equation.row) == 1:
            (action,) = equation.row
            small = equation.balance.body.kind in ("member", "joint")
            heappush(self.ready, (1 if small else 0 if action.restraint or action.bar else 2, equation.order, index))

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


def _independent(equations: list[_Equation]) -> list[_Equation]:
    elimination: Elimination[Action] = Elimination()
    return [equation for equation in equations if elimination.add(equation.row)]
