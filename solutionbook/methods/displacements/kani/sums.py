"""What one cycle of Kani's method adds up. It visits each joint and then each storey, and does the same at both."""

from collections.abc import Mapping, Sequence
from dataclasses import field
from enum import Enum
from fractions import Fraction

from solutionbook.mechanics.skeleton import End, ends_of
from solutionbook.methods.displacements.kani.storeys import Storey
from solutionbook.methods.shared.iteration.joint_stiffness import Joints, place_of
from solutionbook.problem.model import Member
from solutionbook.problem.quantities import end_name
from solutionbook.records import record
from solutionbook.trace import Expr, Letter, Quantity, add, expr

Key = End | tuple[str, int]  # a member's end for a rotation contribution; a member and a storey for a displacement one


class ContributionKind(Enum):
    """The value is the head of a contribution's name."""

    ROTATION = "ROT"
    DISPLACEMENT = "SWAY"


@record
class Contribution:
    factor: Quantity
    label: str  # `BA`, in names
    symbol: Letter
    meaning: str


@record(eq=False)
class ContributionSum:
    """At one joint or storey: `moment` plus the weighted `inputs`. Each output is its factor times this sum."""

    kind: ContributionKind  # of its outputs
    title: str  # `joint B`, `storey 1`
    label: str  # in names
    symbol: Letter
    moment: Quantity
    inputs: list[tuple[Expr, Key]] = field(default_factory=list)
    outputs: dict[Key, Contribution] = field(default_factory=dict)

    def formula(self, latest: Mapping[Key, Quantity]) -> Expr:
        """With the contributions found so far. Those that share a weight stand in one bracket."""
        groups: dict[Expr, list[Expr]] = {}
        for weight, key in self.inputs:
            if key in latest:
                groups.setdefault(weight, []).append(latest[key])
        return add([self.moment, *(weight * add(terms) for weight, terms in groups.items())])


def is_coupled(sums: Sequence[ContributionSum]) -> bool:
    """Whether any contribution enters another's sum, so that one cycle is not enough."""
    return any(each.inputs for each in sums)


def sway_keys(storeys: Sequence[Storey]) -> dict[Member, list[Key]]:
    """The displacement contributions of each member that sways."""
    found: dict[Member, list[Key]] = {}
    for storey in storeys:
        for column in storey.columns:
            found.setdefault(column, []).append((column.name, storey.number))
    return found


def sums_of(joints: Joints, moments: Mapping[str, Quantity], storeys: Sequence[Storey]) -> list[ContributionSum]:
    """In the order of a cycle. `moments` are the sums of the fixed-end moments at the joints."""
    swaying = sway_keys(storeys)
    at_joints = [_joint_sum(joints, joint, moments[joint], swaying) for joint in joints.groups]
    return at_joints + [_storey_sum(joints, storey, swaying) for storey in storeys]


def _joint_sum(joints: Joints, joint: str, moment: Quantity, swaying: Mapping[Member, list[Key]]) -> ContributionSum:
    found = ContributionSum(ContributionKind.ROTATION, f"joint {joint}", joint, Letter("S", joint), moment)
    for end in joints.groups[joint]:
        if end[::-1] in joints.joint_of:
            found.inputs.append((expr(1), end[::-1]))
        found.inputs.extend((expr(1), key) for key in swaying.get(joints.problem.between(*end), ()))
        name, meaning = end_name(*end), f"the rotation contribution {place_of(end)}"
        found.outputs[end] = Contribution(joints.factors[end], name, Letter("M′", name), meaning)
    return found


def _storey_sum(joints: Joints, storey: Storey, swaying: Mapping[Member, list[Key]]) -> ContributionSum:
    symbol = Letter("S", str(storey.number))
    found = ContributionSum(ContributionKind.DISPLACEMENT, storey.title, f"s{storey.number}", symbol, storey.moment)
    for column, ratio in storey.ratios.items():
        own = column.name, storey.number
        found.inputs.extend((ratio, end) for end in ends_of(column) if end in joints.joint_of)
        weight = Fraction(2, 3) * storey.pin_factor(column) * ratio
        found.inputs.extend((weight, key) for key in swaying[column] if key != own)
        found.outputs[own] = _displacement_contribution(storey, column, in_several_sways=len(swaying[column]) > 1)
    return found


def _displacement_contribution(storey: Storey, column: Member, in_several_sways: bool) -> Contribution:
    factor, name = storey.factors[column], column.name
    meaning = f"the displacement contribution of {name}"
    if not in_several_sways:
        return Contribution(factor, name, Letter("M″", name), meaning)
    symbol = Letter("M″", f"{name},{storey.number}")
    return Contribution(factor, f"s{storey.number}_{name}", symbol, f"{meaning} from {storey.title}")
