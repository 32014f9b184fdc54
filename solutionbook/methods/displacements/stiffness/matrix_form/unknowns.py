"""The numbered unknowns of the member-matrix form, and every joint displacement in terms of them."""

from collections.abc import Iterator
from dataclasses import replace

from solutionbook.algebra import ONE, ZERO, Value, Vector
from solutionbook.algebra.linear import Echelon
from solutionbook.mechanics.rank import Elimination
from solutionbook.mechanics.stability import MOVES, idle_rotations
from solutionbook.methods.shared.fixed_ends.actions import End, bending_planes
from solutionbook.methods.shared.writing.prose import listed
from solutionbook.methods.shared.writing.repeats import MANY, is_many
from solutionbook.problem.errors import InputError
from solutionbook.problem.model import Member, Problem
from solutionbook.problem.quantities import HEADS, Name
from solutionbook.records import record
from solutionbook.trace.naming import direction_of

Combination = dict[Name, Value]  # a combination of joint displacements
IMPOSED = Name("imposed")  # stands for the number one in a constraint


@record
class Motion:
    """So much of each unknown, and what is imposed while the unknowns are zero."""

    shares: dict[int, Value]
    imposed: Value = ZERO


class Unknowns:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._heads = [Name.displacement(freedom, "").head for freedom in problem.freedoms]
        self._directions = {head: direction_of(problem, Name(head, "")) for head in self._heads}
        self.asked = self._asked()
        self.own_ends: list[End] = [(problem.between(n.node or "", n.far), n.node or "") for n in self.asked if n.far]
        joints = [Name(head, node) for node in _band_order(problem) for head in self._heads]
        self._place = {name: place for place, name in enumerate(dict.fromkeys([*self.asked, *joints]))}
        self._constraints: Echelon[Name] = Echelon()
        self.held = [name for row in self._supports() if (name := self._constrain(row))]
        self.tied = [
            name for m in problem.members.values() for row in self._undeformed(m) if (name := self._constrain(row))
        ]
        self.idle, self.arbitrary = self._leave_out_idle(joints)
        self.names = [name for name in self._place if name not in self._constraints.rows]
        self.motions = {name: Motion({i: ONE}) for i, name in enumerate(self.names)} | {IMPOSED: Motion({}, ONE)}
        for name, rest in reversed(self._constraints.rows.items()):
            self.motions[name] = self.motion({other: -size for other, size in rest.items()})

    @property
    def large(self) -> bool:
        """Whether repeated calculations are sampled and tabulated."""
        return is_many(self.problem, len(self.names))

    def place_of(self, name: Name) -> int:
        """Its place in the order of all the joints' displacements."""
        return self._place[name]

    def along(self, node: str, direction: Vector, couple: bool = False, member: Member | None = None) -> Combination:
        """A joint's displacement along a direction, or its rotation about one. With `member`, that of its end."""
        far = member.far(node) if member and couple and (member, node) in self.own_ends else None
        heads = (head for head in self._heads if HEADS[head].couple == couple)
        return {Name(head, node, far): size for head in heads if (size := direction.dot(self._directions[head]))}

    def apart(self, member: Member, direction: Vector) -> Combination:
        """How far the member's second end moves along a direction, less its first."""
        return self.along(member.start, -direction) | self.along(member.end, direction)

    def motion(self, combination: Combination) -> Motion:
        shares, imposed = dict[int, Value](), ZERO
        for name, size in combination.items():
            imposed += size * self.motions[name].imposed
            for i, share in self.motions[name].shares.items():
                shares[i] = shares.get(i, ZERO) + size * share
        return Motion({i: shares[i] for i in sorted(shares) if shares[i]}, imposed)

    def _asked(self) -> list[Name]:
        found: list[Name] = []
        for name in self.problem.unknowns:
            hinged = name.far and name.node in self.problem.between(name.node or "", name.far).hinges
            if hinged and not self.problem.plane:
                message = f"`{name}` is at a hinged end, which is left free to turn and is not an unknown."
                raise InputError(message, name.place, "Remove it, or ask for it in `find`.")
            own = name if hinged else replace(name, far=None)
            if own in found:
                raise InputError(f"`{name}` is the same rotation as `{own}`.", name.place, "Remove one of them.")
            found.append(own)
        return found

    def _supports(self) -> Iterator[Combination]:
        for support in (support for support in self.problem.reactions if support.spring is None):
            yield self.along(support.node, support.direction, support.couple) | {
                IMPOSED: -self.problem.movement(support)
            }

    def _undeformed(self, member: Member) -> Iterator[Combination]:
        problem, along = self.problem, member.axes[0]
        if member.EA is None and "x" in problem.freedoms:
            yield self.apart(member, along) | {IMPOSED: -problem.elongation(member)}
        for plane in (plane for plane in bending_planes(problem, member) if plane.rigidity is None):
            against_chord = self.apart(member, along.cross(plane.axis) / member.length)
            free = plane.curving(problem, member) * member.length / 2
            for node, turn in zip(member.nodes, (-free, free), strict=True):
                if node not in member.hinges or (member, node) in self.own_ends:
                    yield self.along(node, plane.axis, True, member) | against_chord | {IMPOSED: -turn}

    def _constrain(self, row: Combination) -> Name | None:
        """Eliminates the last displacement in the row, so that the user's own and the earliest stay unknowns."""
        rest = self._constraints.reduced(row)
        names = sorted((name for name in rest if name != IMPOSED), key=self._place.__getitem__)
        if not names:
            return None
        if names[-1] in self.asked:
            why = f"follows from {listed(f'`{name}`' for name in names[:-1])}" if names[1:] else "cannot move"
            message = f"`{names[-1]}` {why}, given the supports and the members that do not stretch or bend."
            raise InputError(message, self.asked[self._place[names[-1]]].place, "Remove it from `unknowns`.")
        self._constraints.passive = set(rest) - {names[-1]}
        self._constraints.add(rest)
        return names[-1]

    def _leave_out_idle(self, joints: list[Name]) -> tuple[list[Name], set[Name]]:
        """One rotation is set to zero for each way of turning that nothing resists. Also: all that take part in one."""
        parts: dict[Name, dict[int, float]] = {}
        for index, mode in enumerate(idle_rotations(self.problem)):
            for (holder, axis), size in mode.items():
                if isinstance(holder, str) and abs(size) > MOVES:
                    parts.setdefault(Name(axis, holder), {})[index] = size
        for name in (name for name in self.asked if name in parts):
            message = f"no member resists the rotation `{name}`, so it is not an unknown."
            raise InputError(message, name.place, "Remove it from `unknowns`.")
        modes: Elimination[int] = Elimination()
        chosen = [name for name in joints if name in parts and modes.add(parts[name])]
        return [pivot for name in chosen if (pivot := self._constrain({name: ONE}))], set(parts)


def _band_order(problem: Problem) -> list[str]:
    """The file's order, unless there are many joints and spreading out from one end keeps neighbours closer."""
    written = list(problem.nodes)
    if len(written) <= MANY:
        return written

    def spread_from(first: str) -> list[str]:
        found, seen = [], set()
        for seed in (first, *written):
            queue = [] if seed in seen else [seed]
            seen.add(seed)
            for node in queue:
                fresh = [far for m in problem.members_at[node] if (far := m.far(node)) not in seen]
                seen.update(fresh)
                queue += sorted(fresh, key=lambda far: len(problem.members_at[far]))
            found += queue
        return found

    def band(order: list[str]) -> int:
        place = {node: index for index, node in enumerate(order)}
        return max(abs(place[m.start] - place[m.end]) for m in problem.members.values())

    return min(written, spread_from(spread_from(written[0])[-1])[::-1], key=band)
