"""How the joints of a plane beam or frame can translate while its members keep their lengths.

sways = Sways(Skeleton(problem))
sways.modes               # in each, its `lead` (ux_B) is one and the other leads are held
sways.drifts              # for a regular building, each storey with all above it; otherwise None
sways.imposed             # what settlement, temperature and lack of fit do while every lead is held
mode.moves["C"], mode.chords["AB"], mode.work(problem.loads)
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from solutionbook.algebra import ONE, ZERO, Value, Vector, total
from solutionbook.algebra.linear import Echelon
from solutionbook.algebra.vector import AXES
from solutionbook.mechanics.resultants import resultants
from solutionbook.mechanics.skeleton import Skeleton
from solutionbook.problem.errors import InputError
from solutionbook.problem.loads import Load, NodeLoad, Resultant
from solutionbook.problem.model import Member, Problem
from solutionbook.problem.quantities import Name
from solutionbook.records import record

Key = tuple[str, str]  # a node and an axis
IMPOSED: Key = ("", "")  # the column of the right-hand sides


def span_of(problem: Problem, member: Member) -> Vector:
    return problem.nodes[member.end] - problem.nodes[member.start]


@record(eq=False)
class Translation:
    """The joints move without turning, so that an overhang goes with its root."""

    skeleton: Skeleton
    moves: Mapping[str, Vector]  # only the nodes that move

    def move(self, node: str) -> Vector:
        return self.moves.get(node, Vector())

    @cached_property
    def chords(self) -> dict[str, Value]:
        """The rotation of each chord that turns, in the problem's convention."""
        problem, found = self.skeleton.problem, {}
        for member in self.skeleton.members:
            if relative := self.move(member.end) - self.move(member.start):
                span = span_of(problem, member)
                found[member.name] = span.cross(relative).z * problem.sense / span.dot(span)
        return {name: chord for name, chord in found.items() if chord}

    def travel(self, resultant: Resultant) -> Value:
        """How far a load moves along itself, or a couple turns, if every member stays straight."""
        load, problem = resultant.load, self.skeleton.problem
        if isinstance(load, NodeLoad):
            return ZERO if load.couple else self.move(load.node).dot(load.direction)
        member = problem.members[load.member]
        if resultant.couple:
            return self.chords.get(member.name, ZERO) * load.direction.z * problem.sense
        start, end = (self.move(node).dot(load.direction) for node in member.nodes)
        return start + (end - start) * resultant.at / member.length

    def work(self, loads: Iterable[Load]) -> Value:
        return total(resultant.size * self.travel(resultant) for resultant in resultants(loads))


@record(eq=False)
class Sway(Translation):
    lead: Name

    @property
    def node(self) -> str:
        assert self.lead.node
        return self.lead.node

    @property
    def direction(self) -> Vector:
        return AXES[self.lead.axis]

    @cached_property
    def turned(self) -> list[Member]:
        return [self.skeleton.problem.members[name] for name in self.chords]

    @cached_property
    def shearing(self) -> bool:
        """Whether one piece slides at right angles to the members that hold it, as a floor does on its columns."""
        slides = all(move == self.direction for move in self.moves.values())
        return slides and not any(member.axes[0].dot(self.direction) for member in self.turned)


class Sways:
    def __init__(self, skeleton: Skeleton, leads: Sequence[Name] = ()) -> None:
        """`leads` are translations that must each lead a mode, and they come first."""
        self.skeleton, self.problem = skeleton, skeleton.problem
        self._axes = [axis for axis in "xy" if axis in self.problem.freedoms]
        rows = self._constraints()
        self._leads = self._chosen(rows, leads)
        self._echelon = Echelon(rows, passive=[*self._leads, IMPOSED])
        self._possible = not any(map(self._echelon.reduced, rows))
        self.modes = [
            Sway(skeleton, self._moves((node, axis)), Name.displacement(axis, node)) for node, axis in self._leads
        ]

    @cached_property
    def imposed(self) -> Translation:
        if not self._possible:
            raise self.problem.error(
                "members that do not stretch cannot follow this support movement or change of length.",
                "loads",
                "Give them `EA`, or `E` and `A`.",
            )
        return Translation(self.skeleton, self._moves(IMPOSED))

    @cached_property
    def drifts(self) -> list[Sway] | None:
        """Each mode with the floors that stand on it, where that leaves every column turning in one mode only."""
        if len(self.modes) < 2 or not all(mode.shearing and mode.direction.x for mode in self.modes):
            return None
        floors = {node: mode for mode in self.modes for node in mode.moves}
        found: dict[Sway, Sway] = {}
        for mode in sorted(self.modes, key=lambda mode: -self._height(mode.node)):
            moves = dict(mode.moves)
            for column in mode.turned:
                foot, head = sorted(column.nodes, key=self._height)
                if foot in mode.moves and floors.get(head) in found:
                    moves |= found[floors[head]].moves
            found[mode] = Sway(self.skeleton, moves, mode.lead)
        columns = [name for drift in found.values() for name in drift.chords]
        if len(columns) > len(set(columns)):
            return None
        return [found[mode] for mode in self.modes]

    def _height(self, node: str) -> float:
        return self.problem.number(self.problem.nodes[node].y)

    def _constraints(self) -> list[dict[Key, Value]]:
        """One equation for each support that holds a translation, and one for each member's length."""

        def along(node: str, direction: Vector) -> dict[Key, Value]:
            return {(node, axis): getattr(direction, axis) for axis in self._axes}

        problem = self.problem
        rows = [
            along(restraint.node, restraint.direction) | {IMPOSED: -problem.movement(restraint)}
            for restraint in problem.reactions
            if not restraint.couple and restraint.spring is None
        ]
        for (near, far), ratio in self.skeleton.across.items():  # the far end moves as the near end's mirror image
            rows += [{(far, axis): ONE, (near, axis): Value(-ratio if axis == "x" else ratio)} for axis in self._axes]
        if "x" not in self._axes:
            return rows
        for member in self.skeleton.members:
            span, growth = span_of(problem, member), problem.elongation(member) * member.length
            rows.append(along(member.end, span) | along(member.start, -span) | {IMPOSED: -growth})
        return rows

    def _chosen(self, rows: list[dict[Key, Value]], leads: Sequence[Name]) -> list[Key]:
        """A teacher's choice: each floor by its leftmost joint from the bottom up, and then what can still drop."""
        echelon = Echelon(rows, passive=[IMPOSED])
        chosen = [(name.node or "", name.axis) for name in leads]
        for name, key in zip(leads, chosen, strict=True):
            if key[1] not in self._axes or not echelon.add({key: ONE}):
                raise InputError(
                    f"`{name}` is not an independent displacement: the supports, the members' lengths and the "
                    "unknowns before it already decide it.",
                    name.place or self.problem.places.get("unknowns"),
                    "Take it out of `unknowns`, or leave `unknowns` out to have them chosen.",
                )
        nodes = sorted(self.skeleton.nodes, key=self._bottom_up)
        axes = self._axes[::-1] if self.problem.kind == "beam" else self._axes
        for axis in axes:
            for node in nodes:
                if echelon.add({(node, axis): ONE}):
                    chosen.append((node, axis))
        return chosen

    def _bottom_up(self, node: str) -> tuple[float, float]:
        x, y, _ = self.problem.nodes[node].numbers(self.problem.sample)
        return y, x

    def _moves(self, key: Key) -> dict[str, Vector]:
        """How the nodes move when this one lead is one and the others are held."""
        sizes = self._echelon.completed({key: ONE})
        moves = {}
        for node in self.problem.nodes:
            joint = self.skeleton.roots.get(node, node)
            if move := Vector(sizes.get((joint, "x"), ZERO), sizes.get((joint, "y"), ZERO)):
                moves[node] = move
        return moves
