"""A rectangular building frame as storeys: each is a floor of beams, with a column under every one of its joints."""

from collections.abc import Iterator
from functools import cached_property

from solutionbook.algebra import Value, total
from solutionbook.problem.loads import NodeLoad
from solutionbook.problem.model import Member, Problem
from solutionbook.records import record


class NotABuilding(Exception):
    """Its text is a clause that says what is out of place."""


@record(eq=False)
class Column:
    member: Member
    top: str
    foot: str
    pinned: bool  # at its foot, which is then a support

    @property
    def below_top(self) -> Value:
        """How far down its point of contraflexure is taken to be."""
        return self.member.length if self.pinned else self.member.length / 2


@record(eq=False)
class Storey:
    columns: tuple[Column, ...]  # from the left
    beams: tuple[Member, ...]

    @property
    def joints(self) -> list[str]:
        return [column.top for column in self.columns]


class Building:
    """Two towers on one podium have separate storeys. Raises `NotABuilding` for any other kind of frame."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.bases = {restraint.node for restraint in problem.restraints}
        self._require_rectangular()
        storeys = [self._storey(joints) for joints in self._floors()]
        self.storeys = sorted(storeys, key=self._place)  # from the top down, and then from the left
        self._require_stacked()

    @cached_property
    def columns(self) -> dict[Member, Column]:
        return {column.member: column for storey in self.storeys for column in storey.columns}

    def carried_by(self, storey: Storey) -> list[Storey]:
        """This storey and all that stand on it, from the top down."""
        carried, joints = [storey], set(storey.joints)
        for other in reversed(self.storeys):
            if other.columns[0].foot in joints:
                carried.insert(0, other)
                joints.update(other.joints)
        return carried

    def to_hinge(self, member: Member, node: str) -> Value:
        """The distance from this end to the member's point of contraflexure."""
        column = self.columns.get(member)
        if column is None:
            return member.length / 2
        return column.below_top if node == column.top else member.length - column.below_top

    def hinge_level(self, column: Column) -> Value:
        return self.problem.nodes[column.top].y - column.below_top

    def push(self, node: str) -> Value:
        """The load on this joint, positive to the right."""
        return total(load.size * load.direction.x for load in self.problem.each(NodeLoad, node))

    def _place(self, storey: Storey) -> tuple[float, float]:
        x, y, _ = self.problem.nodes[storey.joints[0]].numbers(self.problem.sample)
        return -y, x

    def _require_rectangular(self) -> None:
        for member in self.problem.members.values():
            if member.axes[0].x and member.axes[0].y:
                raise NotABuilding(f"{member.label} is neither level nor upright")
            if member.bar or member.hinges - self.bases:
                raise NotABuilding(f"{member.label} is not rigidly joined at both ends")
        for node in filter(self.bases.__contains__, self.problem.nodes):
            held = {r.axis for r in self.problem.restraints if r.node == node and r.spring is None}
            if not held >= {"x", "y"} or any(r.spring for r in self.problem.restraints if r.node == node):
                raise NotABuilding(f"the support at {node} is neither fixed nor pinned")
            if len(self.problem.members_at[node]) > 1 or not self._towards(node, "y", 1):
                raise NotABuilding(f"the support at {node} is not simply the foot of a column")

    def _towards(self, node: str, axis: str, way: int) -> Member | None:
        members = self.problem.members_at[node]
        return next((m for m in members if self.problem.number(getattr(m.away_from(node), axis)) * way > 0), None)

    def _floors(self) -> Iterator[list[str]]:
        """The joints of each unbroken line of beams, from the left."""
        for node in self.problem.nodes:
            if node in self.bases or self._towards(node, "x", -1):
                continue
            joints = [node]
            while beam := self._towards(joints[-1], "x", 1):
                joints.append(beam.far(joints[-1]))
            if len(joints) == 1:
                raise NotABuilding(f"no beam meets the column at {node}")
            yield joints

    def _storey(self, joints: list[str]) -> Storey:
        columns = []
        for joint in joints:
            member = self._towards(joint, "y", -1)
            if member is None:
                raise NotABuilding(f"joint {joint} has no column under it")
            foot = member.far(joint)
            clamped = any(r.couple and r.node == foot for r in self.problem.restraints) and foot not in member.hinges
            columns.append(Column(member, joint, foot, pinned=foot in self.bases and not clamped))
        return Storey(tuple(columns), tuple(map(self.problem.between, joints, joints[1:])))

    def _require_stacked(self) -> None:
        floor_of = {joint: storey for storey in self.storeys for joint in storey.joints}
        for storey in self.storeys:
            if len({floor_of.get(column.foot) for column in storey.columns}) > 1:
                first, last = storey.joints[0], storey.joints[-1]
                raise NotABuilding(f"the columns from {first} to {last} do not all stand on one floor")
        if len(self.columns) + sum(len(storey.beams) for storey in self.storeys) < len(self.problem.members):
            raise NotABuilding("some of its members lie along others")
