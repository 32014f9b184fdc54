"""A plane beam or frame as the displacement methods see it: its overhangs, and what holds each member's ends.

skeleton = Skeleton(problem)
skeleton.members          # those left when the overhangs are taken off
skeleton.turning          # joints that rotate, simple end supports among them
skeleton.pinned           # ends whose moment is known from the start: ("C", "B") is end C of member CB
"""

from collections.abc import Collection, Iterator
from functools import cached_property

from solutionbook.algebra import Value, total
from solutionbook.problem.loads import NodeLoad
from solutionbook.problem.model import Member, Problem, Restraint

End = tuple[str, str]  # near node, far node


def ends_of(member: Member) -> tuple[End, End]:
    return (member.start, member.end), (member.end, member.start)


class Skeleton:
    def __init__(self, problem: Problem, keep: Collection[str] = ()) -> None:
        """Nodes in `keep` are never taken off with an overhang."""
        self.problem = problem
        self.overhangs: list[End] = []  # each from its inner node to its outer one, the outermost first
        self.members_at = {node: list(members) for node, members in problem.members_at.items()}
        # In a half structure, the far end of each span across the axis. It is no joint: it mirrors the near end.
        self.mirrored = problem.symmetry.beyond if problem.symmetry else {}
        supported = {restraint.node for restraint in problem.reactions}
        self._take_off_overhangs({*supported, *keep, *self.mirrored})
        stripped = {problem.between(*end) for end in self.overhangs}
        self.members = [member for member in problem.members.values() if member not in stripped]

    def _take_off_overhangs(self, stay: set[str]) -> None:
        """Remove each member that ends at a free tip, until no tip is left."""
        tips = list(self.members_at)
        for tip in tips:
            if tip in stay or len(self.members_at.get(tip, ())) != 1:
                continue
            (member,) = self.members_at.pop(tip)
            inner = member.far(tip)
            self.members_at[inner].remove(member)
            self.overhangs.append((inner, tip))
            tips.append(inner)

    @property
    def nodes(self) -> list[str]:
        return [node for node in self.members_at if node not in self.mirrored]

    @cached_property
    def across(self) -> dict[End, int]:
        """The near end of each span across an axis of symmetry, with how far its far end turns as it turns by one."""
        symmetry = self.problem.symmetry
        return {(near, far): -symmetry.sign for far, near in symmetry.beyond.items()} if symmetry else {}

    def stiffness_across(self, end: End) -> int:
        """The multiple of EI/L that turns one of those ends: 2 under symmetric loads, and 6 under antisymmetric."""
        return 4 + 2 * self.across[end]

    @cached_property
    def ends(self) -> list[End]:
        return [end for member in self.members for end in self.ends_of(member)]

    def ends_of(self, member: Member) -> list[End]:
        """Those whose moments the method finds: both, but for an end beyond the axis of symmetry."""
        return [end for end in ends_of(member) if end[0] not in self.mirrored]

    @cached_property
    def roots(self) -> dict[str, str]:
        """For each node of an overhang, the joint that the overhang springs from."""
        found: dict[str, str] = {}
        for inner, outer in reversed(self.overhangs):
            found[outer] = found.get(inner, inner)
        return found

    def overhangs_at(self, node: str) -> list[End]:
        return [end for end in self.overhangs if end[0] == node]

    def beyond(self, end: End) -> Iterator[End]:
        """This member of an overhang and all that it carries."""
        yield end
        for further in self.overhangs_at(end[1]):
            yield from self.beyond(further)

    def rigid_ends(self, node: str) -> list[End]:
        """The ends that turn with this joint, overhangs aside."""
        return [(node, member.far(node)) for member in self.members_at[node] if node not in member.hinges]

    @cached_property
    def clamps(self) -> dict[str, Restraint]:
        """Supports that allow no rotation but the one that `problem.movement` gives them."""
        return {r.node: r for r in self.problem.reactions if r.couple and r.spring is None}

    @cached_property
    def coils(self) -> dict[str, Restraint]:
        """Rotational springs."""
        return {r.node: r for r in self.problem.reactions if r.couple and r.spring is not None}

    @cached_property
    def springs(self) -> list[Restraint]:
        """Springs against translation."""
        return [r for r in self.problem.reactions if not r.couple and r.spring is not None]

    @cached_property
    def turning(self) -> list[str]:
        """The joints whose rotation is unknown."""
        unclamped = [node for node in self.nodes if node not in self.clamps]
        return [node for node in unclamped if self.rigid_ends(node) or node in self.coils]

    @cached_property
    def hinged(self) -> list[End]:
        """Ends that turn apart from their joint, and carry no moment."""
        return [(node, member.far(node)) for member in self.members for node in member.nodes if node in member.hinges]

    @cached_property
    def simple(self) -> dict[str, End]:
        """Turning joints that one end alone holds, so that its moment follows from the couple and overhangs there."""
        alone = (node for node in self.turning if node not in self.coils and len(self.rigid_ends(node)) == 1)
        return {node: self.rigid_ends(node)[0] for node in alone}

    @cached_property
    def pinned(self) -> list[End]:
        """Ends whose moment is known from the start."""
        known = {*self.hinged, *self.simple.values()}
        return [end for end in self.ends if end in known]

    def couple(self, node: str) -> Value:
        """The couple applied to this joint, in the problem's convention."""
        couples = (load for load in self.problem.each(NodeLoad, node) if load.couple)
        return total(load.size * load.direction.z for load in couples) * self.problem.sense

    def imposed_rotation(self, end: End) -> Value:
        """How far a fixed support turns this end, in the problem's convention."""
        node, _ = end
        if node not in self.clamps or node in self.problem.between(*end).hinges:
            return Value(0)
        return self.problem.movement(self.clamps[node])
