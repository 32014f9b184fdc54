"""The joints of an iteration: which ends turn together, and how each joint's moment is shared among them.

joints = Joints(work, skeleton, released)     # `released` ends keep a known moment, so their far ends take ¾
write_factors(joints, DISTRIBUTION)           # fills `stiffness` and `factors`; see `factors.py`
joints.groups["B"], joints.factors["B", "A"]
"""

from collections.abc import Collection
from fractions import Fraction
from functools import cached_property

from solutionbook.algebra import ONE, Value
from solutionbook.algebra import polynomial as poly
from solutionbook.mechanics.skeleton import End, Skeleton, ends_of
from solutionbook.problem.model import Member
from solutionbook.problem.quantities import end_name
from solutionbook.trace import Quantity, Worksheet, given

NEVER_CLOSES = (
    "the members' stiffnesses differ by letters, so the iteration has no numbers to settle on. Slope-deflection "
    "solves it in letters"
)
SPRING = ""  # the far node of the end that stands for a rotational spring


def label_of(end: End) -> str:
    """An end as it stands in a quantity's name."""
    return end_name(*end) if end[1] != SPRING else f"{end[0]}_spring"


def subscript_of(end: End) -> str:
    return end_name(*end) if end[1] != SPRING else f"{end[0]},spring"


def place_of(end: End) -> str:
    """An end as it stands in a quantity's meaning."""
    return f"on {end_name(*end)} at {end[0]}" if end[1] != SPRING else f"on the spring at {end[0]}"


class Joints:
    def __init__(self, work: Worksheet, skeleton: Skeleton, released: Collection[End] = ()) -> None:
        self.work, self.skeleton, self.problem = work, skeleton, skeleton.problem
        self.released = dict.fromkeys(released)
        # The ends that turn together, by the name of their joint. A hinged end that is not released is its own joint.
        self.groups: dict[str, list[End]] = {}
        for node in skeleton.turning:
            ends = skeleton.rigid_ends(node)
            if node in skeleton.coils:
                ends.append((node, SPRING))
            if ends[0] not in self.released:
                self.groups[node] = ends
        self.groups |= {f"{end_name(*end)}_hinge": [end] for end in skeleton.hinged if end not in self.released}
        self.joint_of = {end: joint for joint, ends in self.groups.items() for end in ends}
        self.stiffness: dict[End, Quantity] = {}
        self.factors: dict[End, Quantity] = {}

    @cached_property
    def ends(self) -> list[End]:
        """Joint by joint, as the columns of a table: overhangs and rotational springs too."""
        found = []
        for node in self.skeleton.nodes:
            found += [(node, member.far(node)) for member in self.problem.members_at[node]]
            if node in self.skeleton.coils:
                found.append((node, SPRING))
        return found

    @cached_property
    def reference(self) -> Value:
        """The rigidity that counts as I = 1: the letters that all members share, or else the least number."""
        rigidities = [member.EI for member in self.skeleton.members if member.EI]
        shared = poly.common_letters({key: size for each in rigidities for key, size in each.terms.items()})
        if shared:
            return Value.from_terms({(shared, 1): Fraction(1)})
        numbers = [each.resolved() for each in rigidities]
        if any(each.letters for each in numbers):
            return ONE
        return min(numbers, key=self.problem.number, default=ONE)

    @cached_property
    def sample(self) -> str:
        """The joint whose factors are worked in full."""
        return max(self.groups, key=lambda joint: len(self.groups[joint]) > 1)

    @property
    def lettered(self) -> bool:
        """Whether letters are left in the factors."""
        return any(factor.value.letters for factor in self.factors.values())

    def ends_at(self, joint: str) -> list[End]:
        """Every end whose moment enters this joint's balance: those that turn with it, and its overhangs."""
        return [*self.groups[joint], *self.skeleton.overhangs_at(joint)]

    def is_propped(self, member: Member) -> bool:
        """Whether one of its ends is released."""
        return any(end in self.released for end in ends_of(member))

    def share_of_stiffness(self, member: Member) -> Fraction:
        """Of its 4EI/L: ¾ if it is propped, and ½ or 3/2 if it crosses an axis of symmetry."""
        for end in ends_of(member):
            if end in self.skeleton.across:
                return Fraction(self.skeleton.stiffness_across(end), 4)
        return Fraction(3, 4) if self.is_propped(member) else Fraction(1)

    def carries(self, end: End) -> bool:
        """Whether half of a moment that turns this end reaches the far one."""
        return end[1] != SPRING and end[::-1] not in self.released and end not in self.skeleton.across

    def inertia(self, member: Member) -> Quantity:
        """Its relative I."""
        assert member.EI
        return given("I", (member.EI / self.reference).resolved())
