"""The left half of a symmetric structure, with the supports that stand for the right half.

Under symmetric loads a point on the axis neither turns nor moves sideways. Under antisymmetric loads it does not move
up or down. Whatever lies on the axis is shared, so the half has half of its stiffness and half of its load.
"""

from collections.abc import Iterator
from dataclasses import replace

from solutionbook.algebra import ZERO, Value, Vector
from solutionbook.algebra.vector import AXES
from solutionbook.mechanics.moved_loads import movable_on, moved
from solutionbook.mechanics.symmetry import Mirror
from solutionbook.methods.shared.renaming import free_node_names
from solutionbook.problem.loads import Load, Misfit, Movement, NodeLoad, PointLoad, SpreadLoad, Temperature
from solutionbook.problem.model import Member, Problem, Restraint, Symmetry
from solutionbook.problem.quantities import Name, Role

HALF = Value(1) / 2


class HalfStructure:
    """With `whole_spans`, a span across the axis is kept whole. Otherwise it is cut there, at a new node."""

    def __init__(self, mirror: Mirror, whole_spans: bool = False) -> None:
        self.mirror = mirror
        self.whole = replace(mirror.problem, loads=mirror.loads)
        self.cuts: dict[tuple[str, str], str] = {}  # each cut member as (near node, new node), and its real far node
        self.left_out = [member for member in mirror.on_axis if self._only_props(member)]
        self._nodes = {node: point for node, point in self.whole.nodes.items() if mirror.side(node) <= 0}
        self._members: list[Member] = []
        self._loads: list[Load] = []
        self._beyond: dict[str, str] = {}
        self._taken_names = mirror.reserved | set(self.whole.nodes)
        self._new_names = free_node_names(self._taken_names)
        for member in self.whole.members.values():
            self._take(member, whole_spans)
        self.problem = self._assembled()

    @property
    def on_axis(self) -> list[str]:
        """The half's nodes that lie on the axis."""
        return [node for node, point in self.problem.nodes.items() if point.x == self.mirror.x]

    def whole_name(self, name: Name) -> Name | None:
        """What the whole structure calls the same result, if it has one."""
        if name.node is None or name.node not in self.whole.nodes:
            return None
        if name.far:
            return replace(name, far=self.cuts.get(name.ends, name.far))
        if name.role is Role.REACTION:
            supports = {restraint.axis for restraint in self.whole.restraints if restraint.node == name.node}
            return name if {name.freedom, "n"} & supports else None
        return name

    def _take(self, member: Member, whole_spans: bool) -> None:
        mirror = self.mirror
        if member in mirror.on_axis:
            self._take_from_axis(member)
        elif member not in mirror.crossing:
            if min(map(mirror.side, member.nodes)) < 0:
                self._keep(member)
        elif whole_spans:
            near, far = sorted(member.nodes, key=mirror.side)
            self._nodes[far], self._beyond[far] = self.whole.nodes[far], near
            self._keep(member)
        elif not (member.bar and mirror.sign < 0 and not member.axes[0].y):  # that bar is its own opposite: no force
            self._cut(member)

    def _keep(self, member: Member) -> None:
        self._members.append(member)
        self._loads += self.whole.loads_on(member)

    def _take_from_axis(self, member: Member) -> None:
        """Symmetric loads only stretch it, and antisymmetric loads only bend it."""
        if member in self.left_out or (member.bar and self.mirror.sign < 0):
            return
        rigidity = member.EI and member.EI * HALF
        hinges = frozenset(member.nodes) if self.mirror.sign > 0 else member.hinges
        stretching = member.EA and member.EA * HALF
        self._members.append(replace(member, EIy=rigidity, EIz=rigidity, EA=stretching, hinges=hinges, typed={}))
        for load in self.whole.loads_on(member):
            self._loads.append(load if isinstance(load, Temperature | Misfit) else load.scaled(HALF))

    def _only_props(self, column: Member) -> bool:
        """Whether, under symmetric loads, this column on the axis does no more than hold its top at one level."""
        whole = self.whole
        if self.mirror.sign < 0 or column.EA is not None or any(whole.loads_on(column)):
            return False
        foot, head = sorted(column.nodes, key=lambda node: whole.number(whole.nodes[node].y))
        if any(restraint.node == head and restraint.axis == "y" for restraint in whole.reactions):
            return False
        for restraint in whole.reactions:
            if restraint.node == foot and restraint.axis == "y":
                alone = len(whole.members_at[foot]) == 1
                return alone and not restraint.spring and not whole.movement(restraint)
        below = (member for member in whole.members_at[foot] if member is not column and member in self.mirror.on_axis)
        return any(map(self._only_props, below))

    def _cut(self, member: Member) -> None:
        """Two diagonals that cross on the axis share one new node."""
        whole = self.whole
        near, far = sorted(member.nodes, key=self.mirror.side)
        share = (self.mirror.x - whole.nodes[near].x) / (whole.nodes[far].x - whole.nodes[near].x)
        point = whole.nodes[near] + (whole.nodes[far] - whole.nodes[near]) * share
        earlier = (node for _, node in self.cuts if self._nodes[node] == point)
        node = next(earlier, None) or next(self._new_names)
        self._nodes[node], self.cuts[near, node] = point, far
        along = member.away_from(near)
        hinges = frozenset({near, node}) if member.bar else member.hinges - {far}
        axes = (along, AXES["z"].cross(along), AXES["z"])
        part = replace(member, start=near, end=node, length=member.length * share, axes=axes, hinges=hinges)
        self._members.append(part)
        forward = member.start == near
        for load in movable_on(whole, member.name):
            self._loads += self._part_of(
                moved(load, part.name, ZERO if forward else member.length, forward), part, share
            )

    def _part_of(self, load: Load, part: Member, share: Value) -> Iterator[Load]:
        """What falls on the near part of a cut member."""
        number = self.whole.number
        if isinstance(load, Misfit):
            yield load.scaled(share)
        elif isinstance(load, PointLoad) and load.at == part.length:
            yield NodeLoad(part.end, load.size * HALF, load.direction, load.couple, case=load.case)
        elif isinstance(load, PointLoad):
            if number(load.at) < number(part.length):
                yield load
        elif not isinstance(load, SpreadLoad) or number(load.stop) <= number(part.length):
            yield load
        elif number(load.start) < number(part.length):
            last = load.intensity(part.length)
            yield replace(load, stop=part.length, sizes=(load.sizes[0], last))

    def _assembled(self) -> Problem:
        used = {node for member in self._members for node in member.nodes}
        nodes = {node: point for node, point in self._nodes.items() if node in used}
        restraints = tuple(restraint for node in nodes for restraint in self._supports_at(node))
        half = replace(
            self.whole,
            nodes=nodes,
            members={member.name: member for member in self._members},
            restraints=restraints,
            find_along=(),  # sections are on the whole structure, so the closing steps work them
            loads=(*self._joint_loads(nodes), *self._loads),
            symmetry=Symmetry(self.mirror.x, self.mirror.sign, self._taken_names, self._beyond),
        )
        return replace(half, find=tuple(dict.fromkeys(self._wanted(half))))

    def _joint_loads(self, nodes: dict[str, Vector]) -> Iterator[Load]:
        for load in self.whole.loads:
            if isinstance(load, NodeLoad | Movement) and load.node in nodes and load.node not in self._beyond:
                shared = isinstance(load, NodeLoad) and not self.mirror.side(load.node)
                yield load.scaled(HALF) if shared else load

    def _supports_at(self, node: str) -> list[Restraint]:
        if node in self._beyond:
            return []
        own = [restraint for restraint in self.whole.restraints if restraint.node == node]
        if self._nodes[node].x == self.mirror.x:
            return self._supports_on_axis(node, own)
        pin = self.mirror.lone_pin
        if not pin or node not in (pin.node, self.mirror.image[pin.node]):
            return own
        roller = [restraint for restraint in own if restraint is not pin]
        return roller if self.mirror.sign > 0 else [self._restraint(node, "x"), *roller]

    def _supports_on_axis(self, node: str, own: list[Restraint]) -> list[Restraint]:
        """Half of each real support that has something to hold, and what the other half of the structure does."""
        free = ("y",) if self.mirror.sign > 0 else ("x", "rz")
        held = {r.axis: replace(r, spring=r.spring and r.spring * HALF) for r in own if r.axis in free}
        added = self._symmetric_holds(node) if self.mirror.sign > 0 else self._antisymmetric_holds(node)
        held |= {axis: self._restraint(node, axis) for axis in added}
        return [held[axis] for axis in ("x", "y", "rz") if axis in held]

    def _symmetric_holds(self, node: str) -> Iterator[str]:
        members = [member for member in self._members if node in member.nodes]
        yield "x"
        if any(node not in member.hinges and not member.bar for member in members):
            yield "rz"
        loose_end = node not in self.whole.nodes and len(members) == 1 and members[0].bar  # its support carries nothing
        if loose_end or any(node in column.nodes for column in self.left_out):
            yield "y"

    def _antisymmetric_holds(self, node: str) -> Iterator[str]:
        """A column that does not stretch keeps its top level with its foot, so only the foot is held."""
        height = self.whole.number(self._nodes[node].y)
        columns = (m for m in self.mirror.on_axis if node in m.nodes and m.EA is None)
        if not any(self.whole.number(self.whole.nodes[column.far(node)].y) < height for column in columns):
            yield "y"

    def _restraint(self, node: str, axis: str) -> Restraint:
        return Restraint(node, axis, AXES["z"] * self.whole.sense if axis == "rz" else AXES[axis])

    def _wanted(self, half: Problem) -> Iterator[Name]:
        """The displacements asked for, each on the left. Those that symmetry makes zero are not."""
        near_parts = {(near, far): node for (near, node), far in self.cuts.items()}
        for name in self.whole.find:
            image = self.mirror.image_of(name)
            if name.role is not Role.DISPLACEMENT or not image or image == (name, -1):
                continue
            if (self.mirror.side(name.node or ""), self.mirror.side(name.far) if name.far else 0) > (0, 0):
                name = image[0]
            if name.far:
                name = replace(name, far=near_parts.get(name.ends, name.far))
            if name.node in half.nodes and (not name.far or name.far in half.nodes):
                yield name
