"""Where a plastic hinge may form: at joints, under point loads, and somewhere under each spread load."""

from collections.abc import Iterator, Sequence
from itertools import count, pairwise
from string import ascii_uppercase

from solutionbook.algebra import ZERO, Value, calculus, total
from solutionbook.methods.declaration import DoesNotApply
from solutionbook.problem.loads import Distributed, NodeLoad, PointLoad, SpreadLoad
from solutionbook.problem.model import Member, Problem
from solutionbook.problem.quantities import end_label
from solutionbook.records import record
from solutionbook.trace.printing.numbers import floats

AT_START, BEFORE_COUPLE, ON_POINT, AFTER_COUPLE, AT_END = -2, -1, 0, 1, 2  # the order of sites at one position


@record(eq=False)
class Segment:
    """A length of member along which the moment is one polynomial, curved one way or not at all."""

    member: Member
    start: Value
    stop: Value
    free: Value  # the sagging moment of the unfactored loads on a simple span, as a function of x
    bulge: int  # 1 if a peak in it is sagging, −1 if hogging, and 0 if it cannot have one


@record(eq=False)
class Site:
    """A possible plastic hinge. Its moment and its rotation are positive when they stretch the member's bottom."""

    label: str
    member: Member
    at: Value  # under a spread load, the middle of the segment until the hinge is placed
    free: Value  # as a segment's
    side: int = ON_POINT
    node: str | None = None  # if it is at the member's end
    segment: Segment | None = None  # if it may lie anywhere under a spread load

    @property
    def strength(self) -> Value:
        assert self.member.Mp
        return self.member.Mp


@record(eq=False)
class Run:
    """Members in a straight line between two joints. A node within it holds nothing else."""

    members: tuple[Member, ...]
    nodes: tuple[str, ...]

    @property
    def length(self) -> Value:
        return total(member.length for member in self.members)

    @property
    def label(self) -> str:
        return end_label(self.nodes[0], self.nodes[-1])


class Sites:
    """All the possible hinges of a structure, member by member."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.beams = [member for member in problem.members.values() if not member.bar]
        self.segments = {member: list(_segments(problem, member)) for member in self.beams}
        self.at_end: dict[tuple[Member, str], Site] = {}  # the two ends at a plain joint of two members share one
        for node in problem.nodes:
            self._add_joint(node)
        self.all: list[Site] = []
        labels = _fresh_labels(problem)
        for member in self.beams:
            self.all += self._own_end(member, member.start)
            self.all += self._within(member, labels)
            self.all += self._own_end(member, member.end)
        self.runs = list(self._runs())
        self.has_slopes = any(member.axes[0].x and member.axes[0].y for member in problem.members.values())

    def ends_of(self, run: Run) -> list[Site]:
        ends = (run.members[0], run.nodes[0]), (run.members[-1], run.nodes[-1])
        return [self.at_end[end] for end in ends if end in self.at_end]

    def inside(self, run: Run) -> list[Site]:
        return [
            site for site in self.all if site.member in run.members and site.node not in run.nodes[:: len(run.members)]
        ]

    def run_of(self, member: Member) -> Run:
        return next(run for run in self.runs if member in run.members)

    def _add_joint(self, node: str) -> None:
        problem = self.problem
        joined = [member for member in problem.members_at[node] if not member.bar and node not in member.hinges]
        held = any(restraint.couple and restraint.node == node for restraint in problem.restraints)
        turned = any(load.couple for load in problem.each(NodeLoad, node))
        if held or turned or len(joined) > 2:
            for member in joined:
                label = node if len(joined) == 1 else end_label(node, member.far(node))
                self.at_end[member, node] = _end_site(label, member, node)
        elif len(joined) == 2:
            weaker = min(joined, key=lambda member: problem.number(member.Mp or ZERO))
            self.at_end.update(dict.fromkeys(((member, node) for member in joined), _end_site(node, weaker, node)))

    def _own_end(self, member: Member, node: str) -> list[Site]:
        site = self.at_end.get((member, node))
        return [site] if site and site.member is member else []

    def _within(self, member: Member, labels: Iterator[str]) -> Iterator[Site]:
        loads = [load for load in self.problem.each(PointLoad, member.name) if load.couple or _across(member, load)]
        couples, forces = ([load.at for load in loads if load.couple == kind] for kind in (True, False))
        for segment in self.segments[member]:
            if segment.start in couples:
                yield Site(next(labels), member, segment.start, segment.free, AFTER_COUPLE)
            elif segment.start in forces:
                yield Site(next(labels), member, segment.start, segment.free)
            if segment.bulge:
                yield Site(next(labels), member, (segment.start + segment.stop) / 2, segment.free, segment=segment)
            if segment.stop in couples:
                yield Site(next(labels), member, segment.stop, segment.free, BEFORE_COUPLE)

    def _runs(self) -> Iterator[Run]:
        seen: set[Member] = set()
        for member in self.beams:
            if member in seen:
                continue
            members, nodes = [member], list(member.nodes)
            while before := self._continuation(members[0], nodes[0]):
                members, nodes = [before, *members], [before.far(nodes[0]), *nodes]
            while after := self._continuation(members[-1], nodes[-1]):
                members, nodes = [*members, after], [*nodes, after.far(nodes[-1])]
            seen.update(members)
            yield Run(tuple(members), tuple(nodes))

    def _continuation(self, member: Member, node: str) -> Member | None:
        others = [other for other in self.problem.members_at[node] if other is not member]
        if len(others) != 1 or others[0].bar or any(restraint.node == node for restraint in self.problem.restraints):
            return None
        return None if member.axes[0].cross(others[0].axes[0]) else others[0]


def intensity_of(load: Distributed, x: Value) -> Value:
    """Along its own direction and per length of member, as a function of x."""
    return load.intensity(x) * load.projection


def root_of(problem: Problem, function: Value, guess: float, member: Member) -> Value:
    root = calculus.root_near(function, guess, member.length, problem.sample)
    if root is None:
        raise DoesNotApply(f"the place of the greatest moment in {member.label} has no formula in these letters")
    return root


def _end_site(label: str, member: Member, node: str) -> Site:
    if node == member.start:
        return Site(label, member, ZERO, ZERO, AT_START, node)
    return Site(label, member, member.length, ZERO, AT_END, node)


def _fresh_labels(problem: Problem) -> Iterator[str]:
    """Capitals that name nothing else. I is kept for an instantaneous centre."""
    taken = {*problem.nodes, *problem.symbols, *"IMOUVW"}
    if len(problem.members) <= 8:
        yield from (name for name in ascii_uppercase if name not in taken)
    yield from (name for name in (f"S{number}" for number in count(1)) if name not in taken)


def _across(member: Member, load: NodeLoad | PointLoad | Distributed) -> Value:
    return load.direction.dot(member.axes[1])


def _segments(problem: Problem, member: Member) -> Iterator[Segment]:
    points = [load for load in problem.each(PointLoad, member.name) if load.couple or _across(member, load)]
    spread = [load for load in problem.distributed_on(member) if _across(member, load)]
    places = {ZERO, member.length, *(load.at for load in points), *(at for load in spread for at in load.positions)}
    at_far_end = calculus.at(_moment_before(problem, member, points, spread, float("inf")), member.length)
    peakless = _is_a_plain_overhang(problem, member)
    for start, stop in pairwise(sorted(places, key=problem.number)):
        middle = problem.number(start + stop) / 2
        free = _moment_before(problem, member, points, spread, middle) - at_far_end * problem.x / member.length
        curvature = calculus.derivative(calculus.derivative(free))
        changes = calculus.float_roots(floats(curvature, problem.sample), problem.number(start), problem.number(stop))
        for first, last in pairwise([start, *(root_of(problem, curvature, at, member) for at in changes), stop]):
            turning = 0 if peakless else problem.number(calculus.integral(curvature, first, last))
            yield Segment(member, first, last, free, (turning < 0) - (turning > 0))


def _is_a_plain_overhang(problem: Problem, member: Member) -> bool:
    """Whether it has a free end and all its loads push one way, so that its moment grows all the way to its root."""
    held = {restraint.node for restraint in problem.restraints}
    tips = [node for node in member.nodes if len(problem.members_at[node]) == 1 and node not in held]
    if not tips:
        return False
    points: list[NodeLoad | PointLoad] = [*problem.each(NodeLoad, tips[0]), *problem.each(PointLoad, member.name)]
    spread = list(problem.each(SpreadLoad, member.name))
    if any(load.couple for load in points) or len(spread) < len(list(problem.distributed_on(member))):
        return False
    pushes = [load.size * _across(member, load) for load in points]
    pushes += [size * _across(member, load) for load in spread for size in load.sizes]
    return len({problem.number(push) > 0 for push in pushes if push}) <= 1


def _moment_before(
    problem: Problem, member: Member, points: Sequence[PointLoad], spread: Sequence[Distributed], place: float
) -> Value:
    """The sagging moment of the loads that lie before a section near this place, as a function of x."""
    x, moment = problem.x, ZERO
    for point in points:
        if problem.number(point.at) < place:
            moment += point.size * (-point.direction.z if point.couple else _across(member, point) * (x - point.at))
    for load in spread:
        if problem.number(load.start) < place:
            stop = x if place < problem.number(load.stop) else load.stop
            intensity = intensity_of(load, x) * _across(member, load)
            force, leverage = (calculus.integral(each, load.start, stop) for each in (intensity, intensity * x))
            moment += force * x - leverage
    return moment
