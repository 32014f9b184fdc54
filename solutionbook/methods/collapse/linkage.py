"""The exact movement of a structure whose members stay straight between their hinges."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import cached_property

from solutionbook.algebra import ONE, ZERO, Value, Vector, calculus, total
from solutionbook.algebra.linear import Echelon
from solutionbook.methods.collapse.sites import ON_POINT, Site
from solutionbook.problem.model import Member, Problem, Restraint
from solutionbook.records import record
from solutionbook.trace.printing.numbers import floats

Row = dict[Hashable, Value]  # coefficients of a node's freedoms, `(node, "x")`, and of the hinges' unknowns


@record
class Lever:
    """The unknown that stands for a hinge's rotation times its position, which keeps the equations linear."""

    site: Site


@record(eq=False)
class Piece:
    """The part of a member between two hinges, which moves as a rigid body."""

    member: Member
    start: Value
    stop: Value
    after: tuple[float, int]  # the position and the side of the hinge at its start
    origin: Vector  # how the member's start would move, if it belonged to this piece
    rotation: Value  # counterclockwise

    def movement(self, at: Value) -> Vector:
        return self.origin + self.member.axes[1] * (self.rotation * at)


class Linkage:
    """The conditions that any mechanism of a structure must meet."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.lengths = [self._along(member) for member in problem.members.values()]
        self.supports = {restraint: _held_by(restraint) for restraint in problem.reactions}
        if "x" not in problem.freedoms:
            self.lengths = [{(node, "x"): ONE} for node in problem.nodes]
        # At each rigid end, the sagging kink between the joint and the member's chord.
        self.kinks: dict[tuple[Member, str], Row] = {}
        for member in problem.members.values():
            chord = self.chord(member)
            for node, sign in zip(member.nodes, (ONE, -ONE), strict=True):
                if not member.bar and node not in member.hinges:
                    self.kinks[member, node] = {key: size * sign for key, size in chord.items()} | {(node, "rz"): -sign}
        rows = [*self.lengths, *self.supports.values(), *self.kinks.values()]
        self.freedoms = list(dict.fromkeys(key for row in rows for key in row))

    def chord(self, member: Member) -> Row:
        """The counterclockwise rotation of the line between a member's ends."""
        span = self.problem.nodes[member.end] - self.problem.nodes[member.start]
        return _relative(member, Vector(-span.y, span.x) / span.dot(span))

    def movements(self, hinges: Sequence[Site], placed: Mapping[Site, Value]) -> list[Row]:
        """A basis of the ways to move. A hinge under a spread load that is not `placed` may lie anywhere."""
        sliding = [site for site in hinges if site.segment and site not in placed]
        echelon: Echelon[Hashable] = Echelon([*self.supports.values(), *self.lengths])
        for (member, node), kink in self.kinks.items():
            row = {key: -size for key, size in kink.items()}
            for site in (site for site in hinges if site.member is member):
                share = ZERO if site in sliding else placed.get(site, site.at) / member.length
                row[site] = ONE - share if node == member.start else share
                if site in sliding:
                    row[Lever(site)] = (-1 if node == member.start else 1) / member.length
            echelon.add(row)
        unknowns = [*self.freedoms, *hinges, *map(Lever, sliding)]
        return [echelon.completed({key: ONE}) for key in unknowns if key not in echelon.rows]

    def moving_support(self, restraint: Restraint, rigid: bool = False) -> Row | None:
        """A unit movement along one reaction, or None if members would have to stretch.

        Every joint is pinned or, if the structure is to stay `rigid`, only those at the supports.
        """
        unit, supported = "unit", {other.node for other in self.supports}
        rows = [*(row for other, row in self.supports.items() if other is not restraint), *self.lengths]
        rows += [kink for (_, node), kink in self.kinks.items() if rigid and node not in supported]
        echelon: Echelon[Hashable] = Echelon(rows, passive=[unit])
        if not echelon.add(self.supports[restraint] | {unit: -ONE}):
            return None
        return echelon.completed({unit: ONE})

    def _along(self, member: Member) -> Row:
        return _relative(member, self.problem.nodes[member.end] - self.problem.nodes[member.start])


@record(eq=False)
class Motion:
    """One movement, per unit θ. While a hinge is being placed, its position is x and the rest are functions of x."""

    linkage: Linkage
    sizes: Row
    positions: Mapping[Site, Value]  # of the hinges
    found: float = 0.0  # the number for x

    def number(self, value: Value) -> float:
        return calculus.value_at(floats(value, self.linkage.problem.sample), self.found)

    def scaled(self, factor: Value) -> "Motion":
        return Motion(
            self.linkage, {key: size * factor for key, size in self.sizes.items()}, self.positions, self.found
        )

    def rotation(self, site: Site) -> Value:
        return self.sizes.get(site, ZERO)

    def of_node(self, node: str) -> Vector:
        return Vector(*(self.sizes.get((node, axis), ZERO) for axis in ("x", "y", "rz")))

    def chord(self, member: Member) -> Value:
        if not any((node, axis) in self.sizes for node in member.nodes for axis in "xy"):
            return ZERO
        return total(size * self.sizes.get(key, ZERO) for key, size in self.linkage.chord(member).items())

    def kinks(self) -> dict[tuple[Member, str], Value]:
        """At each rigid end where the chord and the joint turn differently."""
        rows = self.linkage.kinks.items()
        turns = (
            (end, total(size * self.sizes[key] for key, size in row.items() if key in self.sizes)) for end, row in rows
        )
        return {end: turn for end, turn in turns if turn}

    @cached_property
    def pieces(self) -> dict[Member, list[Piece]]:
        return {member: list(self._pieces(member)) for member in self.linkage.problem.members.values()}

    def piece_at(self, member: Member, at: Value, side: int = ON_POINT) -> Piece:
        place = self.number(at), side
        return [piece for piece in self.pieces[member] if piece.after <= place][-1]

    def _pieces(self, member: Member) -> Iterator[Piece]:
        within = {site: at for site, at in self.positions.items() if site.member is member and not site.node}
        rotation = self.chord(member) - total(self.rotation(s) * (1 - at / member.length) for s, at in within.items())
        moved = self.of_node(member.start)
        origin, start, after = Vector(moved.x, moved.y), ZERO, (-1.0, ON_POINT)
        for site in sorted(within, key=lambda site: (self.number(within[site]), site.side)):
            yield Piece(member, start, within[site], after, origin, rotation)
            start, after = within[site], (self.number(within[site]), site.side)
            origin -= member.axes[1] * (self.rotation(site) * start)
            rotation += self.rotation(site)
        yield Piece(member, start, member.length, after, origin, rotation)


def _held_by(restraint: Restraint) -> Row:
    parts = zip(("x", "y", "rz"), restraint.direction, strict=True)
    return {(restraint.node, axis): size for axis, size in parts if size}


def _relative(member: Member, direction: Vector) -> Row:
    """The movement of a member's end past its start, along this vector."""
    parts = [(axis, size) for axis, size in (("x", direction.x), ("y", direction.y)) if size]
    return {(node, axis): size * sign for node, sign in zip(member.nodes, (-1, 1), strict=True) for axis, size in parts}
