"""Whether a plane structure is its own mirror image about a vertical axis, under symmetric or antisymmetric loads.

mirror = mirror_of(problem)      # None unless both match exactly
mirror.sign, mirror.image["B"]   # 1 for symmetric loads and −1 for antisymmetric ones; the node opposite B
mirror.images                    # Name("M", "C", "B") is −1 times Name("M", "B", "C")
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property

from solutionbook.algebra import ZERO, Value, Vector, total
from solutionbook.algebra.vector import AXES
from solutionbook.mechanics.actions import Action, structure_of
from solutionbook.mechanics.moved_loads import has_movable_loads, movable_on, moved
from solutionbook.mechanics.resultants import resultants
from solutionbook.mechanics.stability import eliminate
from solutionbook.problem.loads import Load, NodeLoad, PointLoad, SpreadLoad
from solutionbook.problem.model import Member, Problem, Restraint
from solutionbook.problem.quantities import Effect, Name, Role
from solutionbook.records import record


def reflected(direction: Vector, couple: bool = False) -> Vector:
    """A force's direction, or a couple's axis, as it is seen in the mirror."""
    return -direction if couple else Vector(-direction.x, direction.y)


@record(eq=False)
class Mirror:
    problem: Problem
    x: Value  # of the axis
    image: Mapping[str, str]  # of each node
    sign: int
    loads: tuple[Load, ...]  # the problem's, with each sideways load in `shared` split between the two sides
    lone_pin: Restraint | None = None  # the only horizontal restraint, which faces a roller and has no reaction
    shared: tuple[Member, ...] = ()  # floor beams along which a sideways load was split
    reserved: frozenset[str] = frozenset()  # names that no new node may take, besides the problem's own

    def side(self, node: str) -> int:
        """−1 on the left of the axis, 0 on it and 1 on its right."""
        if self.image[node] == node:
            return 0
        return 1 if self.problem.number(self.problem.nodes[node].x - self.x) > 0 else -1

    @cached_property
    def crossing(self) -> list[Member]:
        return [m for m in self.problem.members.values() if self.side(m.start) * self.side(m.end) < 0]

    @cached_property
    def on_axis(self) -> list[Member]:
        return [m for m in self.problem.members.values() if not self.side(m.start) and not self.side(m.end)]

    @cached_property
    def images(self) -> dict[Name, tuple[Name, int]]:
        """For each force, and each displacement asked for: the result opposite, and the sign that makes it this one."""
        names = [*(action.name for action in structure_of(self.problem).actions), *self.problem.find]
        return {name: image for name in names if (image := self.image_of(name))}

    def image_of(self, name: Name) -> tuple[Name, int] | None:
        """None where symmetry says nothing of this result."""
        if name.node is None:
            return None
        opposite = Name(name.head, self.image[name.node], self.image[name.far] if name.far else None)
        if name.role is Role.DISPLACEMENT:
            if name.freedom == "x" and self.lone_pin and self.sign > 0:
                return None  # the structure spreads from its pin, and not from the axis
            return opposite, self.sign if name.freedom == "y" else -self.sign
        if self.lone_pin and name == self.lone_pin.quantity:
            return name, -1
        structure = structure_of(self.problem)
        action, twin = structure.named(name), structure.named(opposite)
        if not action or not twin or (name.effect is Effect.AXIAL and action.member in self.shared):
            return None
        if action.bar:
            return twin.name, self.sign
        alike = reflected(action.direction, action.couple) == twin.direction
        return twin.name, self.sign if alike else -self.sign


def mirror_of(problem: Problem) -> Mirror | None:
    """The structure's symmetry, if its members, supports and loads all have one."""
    across = [point.x for point in problem.nodes.values()]
    width = min(across, key=problem.number) + max(across, key=problem.number)
    nodes_at = {(point.x, point.y): node for node, point in problem.nodes.items()}
    image = {node: nodes_at.get((width - x, y), "") for (x, y), node in nodes_at.items()}
    if len(image) < len(problem.nodes) or not all(image.values()) or all(image[node] == node for node in image):
        return None
    if not has_movable_loads(problem) or not all(_has_twin(problem, image, m) for m in problem.members.values()):
        return None
    unmatched = [restraint for restraint in problem.reactions if not _twin_support(problem, image, restraint)]
    if unmatched and not _is_lone_pin(problem, unmatched):
        return None
    mirror = Mirror(problem, width / 2, image, 1, problem.loads, unmatched[0] if unmatched else None)
    for candidate in _candidates(mirror):
        if _loads_match(candidate):
            return candidate
    return None


def has_undecided_axial_forces(problem: Problem) -> bool:
    """Whether the members could carry axial forces with no load, so that statics cannot find those from the moments."""
    structure = structure_of(problem)
    return bool(eliminate(structure, filter(_is_axial, structure.actions))[1])


def _is_axial(action: Action) -> bool:
    return action.name.effect is Effect.AXIAL or (action.restraint is not None and not action.couple)


def _has_twin(problem: Problem, image: Mapping[str, str], member: Member) -> bool:
    start, end = image[member.start], image[member.end]
    twin = next((other for other in problem.members_at[start] if other.far(start) == end), None)
    if twin is None or twin.hinges != {image[node] for node in member.hinges}:
        return False
    return (twin.bar, twin.EI, twin.EA) == (member.bar, member.EI, member.EA)


def _twin_support(problem: Problem, image: Mapping[str, str], restraint: Restraint) -> Restraint | None:
    direction = reflected(restraint.direction, restraint.couple)
    for other in problem.reactions:
        alike = other.node == image[restraint.node] and other.spring == restraint.spring
        if alike and other.direction in (direction, -direction):
            return other
    return None


def _is_lone_pin(problem: Problem, unmatched: list[Restraint]) -> bool:
    """A pin mirrors a roller if it is the only horizontal restraint and the loads give it nothing to hold."""
    pin = unmatched[0]
    horizontal = [restraint for restraint in problem.reactions if restraint.direction.x]
    if unmatched != [pin] or horizontal != [pin] or pin.axis != "x" or pin.spring or problem.movement(pin):
        return False
    return not total(force.size * force.load.direction.x for force in resultants(problem.loads))


def _candidates(mirror: Mirror) -> Iterator[Mirror]:
    yield mirror
    yield replace(mirror, sign=-1)
    if mirror.problem.kind == "frame":
        yield _with_sideways_loads_shared(replace(mirror, sign=-1))


def _with_sideways_loads_shared(mirror: Mirror) -> Mirror:
    """A floor that does not stretch moves as one, so a push on it bends the frame as half of it on each side does."""
    problem = mirror.problem
    loads, shared = list(problem.loads), list[Member]()
    for load in problem.each(NodeLoad):
        if not load.direction.x or load.direction.y or not mirror.side(load.node):
            continue
        nodes, beams = _floor_through(problem, load.node)
        if mirror.image[load.node] in nodes and not any(r.node in nodes for r in problem.reactions):
            loads.remove(load)
            loads += [replace(load, node=node, size=load.size / 2) for node in (load.node, mirror.image[load.node])]
            shared += beams
    if not shared or has_undecided_axial_forces(problem):
        return mirror
    return replace(mirror, loads=tuple(loads), shared=tuple(dict.fromkeys(shared)))


def _floor_through(problem: Problem, start: str) -> tuple[list[str], list[Member]]:
    """The nodes that level members which keep their length join to this one, and those members."""
    nodes, beams = [start], []
    for node in nodes:
        for member in problem.members_at[node]:
            if member.axes[0].y == ZERO and member.EA is None and member not in beams:
                beams.append(member)
                nodes.append(member.far(node))
    return nodes, beams


def _loads_match(mirror: Mirror) -> bool:
    """Whether the loads are `sign` times their own mirror image, however the file divides them."""
    problem = replace(mirror.problem, loads=mirror.loads)
    own, seen = _tally(problem.loads), _tally(_forces_in_the_mirror(mirror, problem))
    if own != {key: size * mirror.sign for key, size in seen.items()}:
        return False
    imposed = list(_imposed_pairs(mirror))
    loaded = bool(own) or any(size for size, _ in imposed)
    return loaded and all(size == image * mirror.sign for size, image in imposed)


def _forces_in_the_mirror(mirror: Mirror, problem: Problem) -> Iterator[Load]:
    for load in problem.each(NodeLoad):
        yield replace(load, node=mirror.image[load.node], direction=reflected(load.direction, load.couple))
    for member in problem.members.values():
        twin = problem.between(mirror.image[member.start], mirror.image[member.end])
        forward = twin.start == mirror.image[member.start]
        for own in movable_on(problem, member.name):
            image = moved(own, twin.name, ZERO if forward else twin.length, forward)
            if isinstance(image, PointLoad | SpreadLoad):
                yield replace(image, direction=reflected(image.direction, image.couple))


def _imposed_pairs(mirror: Mirror) -> Iterator[tuple[Value, Value]]:
    """Each support's movement, and each member's free stretch and curvature, with that of its image."""
    problem, image = mirror.problem, mirror.image
    for restraint in problem.reactions:
        if twin := _twin_support(problem, image, restraint):
            way = reflected(twin.direction, twin.couple).dot(restraint.direction)
            yield problem.movement(restraint), problem.movement(twin) * way
    for member in problem.members.values():
        other = problem.between(image[member.start], image[member.end])
        yield problem.elongation(member), problem.elongation(other)
        same_top = reflected(other.axes[1]) == member.axes[1]
        yield problem.curvature(member), problem.curvature(other) * (1 if same_top else -1)


def _tally(loads: Iterable[Load]) -> dict[Hashable, Value]:
    """The forces by place and axis. A distributed load is the steps in its size and its slope, so pieces add up."""
    sums: dict[Hashable, Value] = defaultdict(Value)
    for load in loads:
        if not isinstance(load, NodeLoad | PointLoad | SpreadLoad):
            continue
        for place, size in _concentrated(load):
            for axis, unit in AXES.items():
                if component := load.direction.dot(unit):
                    sums[load.holder, place, axis] += size * component
    return {key: size for key, size in sums.items() if size}


def _concentrated(load: NodeLoad | PointLoad | SpreadLoad) -> list[tuple[Hashable, Value]]:
    if isinstance(load, NodeLoad):
        return [("joint", load.size)]
    if isinstance(load, PointLoad):
        return [(("point", load.at), load.size)]
    first, last = (size * load.projection for size in load.sizes)
    slope = load.slope * load.projection
    steps: list[tuple[Hashable, Value]] = [(("step", load.start), first), (("step", load.stop), -last)]
    return [*steps, (("slope", load.start), slope), (("slope", load.stop), -slope)]
