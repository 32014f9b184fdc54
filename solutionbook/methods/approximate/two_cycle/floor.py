"""The substitute frame: one floor, cut out with its columns fixed at their far ends."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

from solutionbook.algebra.vector import AXES
from solutionbook.mechanics.skeleton import End, Skeleton
from solutionbook.methods.declaration import DoesNotApply
from solutionbook.methods.shared.writing.prose import abridged
from solutionbook.problem.loads import Force, Imposed, Load, NodeLoad, forces_among
from solutionbook.problem.model import Member, Problem, Restraint
from solutionbook.records import record


@record
class Floor:
    whole: Problem
    nodes: Sequence[str]  # from left to right, with the tips of overhangs

    @cached_property
    def spans(self) -> list[Member]:
        """Overhangs too."""
        return [self.whole.between(*pair) for pair in pairwise(self.nodes)]

    @cached_property
    def columns(self) -> list[End]:
        """Each from its end at the floor."""
        at = self.whole.members_at
        return [(node, member.far(node)) for node in self.nodes for member in at[node] if member not in self.spans]

    @cached_property
    def supports(self) -> list[str]:
        held = {node for node, _ in self.columns} | {r.node for r in self.whole.reactions if r.axis == "y"}
        return [node for node in self.nodes if node in held]

    @cached_property
    def loads(self) -> dict[Member, list[Load]]:
        """Those that bend each span. One on the tip of an overhang goes with the overhang."""
        found: dict[Member, list[Load]] = {}
        for span in self.spans:
            tips = (node for node in span.nodes if node not in self.supports)
            own = forces_among(self.whole.loads_on(span))
            acting = [*own, *(load for tip in tips for load in self.whole.each(NodeLoad, tip))]
            found[span] = [load for load in acting if _bends(load)]
        return found

    @cached_property
    def frame(self) -> Problem:
        whole, feet = self.whole, [far for _, far in self.columns]
        axes = {"x": AXES["x"], "y": AXES["y"], "rz": AXES["z"] * whole.sense}
        fixed = (Restraint(foot, axis, direction) for foot in feet for axis, direction in axes.items())
        members = [*self.spans, *(whole.between(*end) for end in self.columns)]
        return replace(
            whole,
            nodes={node: whole.nodes[node] for node in (*self.nodes, *feet)},
            members={member.name: member for member in members},
            restraints=(*(r for r in whole.restraints if r.node in self.nodes), *fixed),
            loads=tuple(load for loads in self.loads.values() for load in loads),
        )

    @cached_property
    def skeleton(self) -> Skeleton:
        return Skeleton(self.frame)

    def is_overhang(self, span: Member) -> bool:
        return any(node not in self.supports for node in span.nodes)

    def beside(self, node: str) -> list[End]:
        """The ends of the spans at a support, the left one first."""
        return [(node, span.far(node)) for span in self.spans if node in span.nodes]


def _bends(load: Force) -> bool:
    return bool(load.direction.y or load.direction.z)


def floor_of(problem: Problem) -> Floor:
    """Raises `DoesNotApply` where there is no one floor that the method can take."""
    floors, named = _floors(problem), problem.options.floor
    chosen = [nodes for nodes in floors if set(named) <= set(nodes)]
    if not floors:
        raise DoesNotApply("it takes a level floor, and no member here is level")
    if not chosen:
        raise DoesNotApply(f"`floor` must name joints along one level floor, and {abridged(named)} are not")
    if len(chosen) > 1:
        raise DoesNotApply(f"it takes one floor at a time: choose it with `floor: [{', '.join(floors[0])}]`")
    floor = Floor(problem, chosen[0])
    if reason := _objection(floor):
        raise DoesNotApply(reason)
    return floor


def _floors(problem: Problem) -> list[list[str]]:
    """Each run of level members, from the lowest up."""
    following = {}
    for member in problem.members.values():
        if not member.axes[0].y:
            left, right = sorted(member.nodes, key=lambda node: problem.number(problem.nodes[node].x))
            following[left] = right
    floors = [[node] for node in following if node not in following.values()]
    for nodes in floors:
        while nodes[-1] in following:
            nodes.append(following[nodes[-1]])
    return sorted(floors, key=lambda nodes: problem.number(problem.nodes[nodes[0]].y))


def _objection(floor: Floor) -> str | None:
    problem = floor.whole
    members = [*floor.spans, *(problem.between(*end) for end in floor.columns)]
    if odd := [m.name for m in members if m.bar or m.hinges or m.EI is None]:
        return f"it takes rigidly joined members with a finite `EI`, and {odd[0]} is not one"
    if inclined := [m.name for m in members[len(floor.spans) :] if m.axes[0].x]:
        return f"it takes upright columns, and {inclined[0]} is inclined"
    held = {restraint.node for restraint in problem.reactions}
    if loose := [far for _, far in floor.columns if far not in held and len(problem.members_at[far]) == 1]:
        return f"it fixes the far end of every column, and nothing holds {loose[0]}"
    if any(r.node in floor.nodes and (r.spring is not None or r.axis == "n") for r in problem.reactions):
        return "it takes no springs or inclined rollers along the floor"
    guided = [node for node in floor.nodes if any(r.node == node and r.couple for r in problem.reactions)]
    if unheld := [node for node in (*floor.nodes[1:-1], *guided) if node not in floor.supports]:
        return f"it needs a column or a support at every joint of the floor, and {unheld[0]} has none"
    if len(floor.supports) < 2:
        return "it needs a span between two supports"
    if any(isinstance(load, Imposed) for load in problem.loads):
        return "it takes dead and live loads only, and no support movement, temperature or lack of fit"
    if couples := [node for node in floor.supports if any(load.couple for load in problem.each(NodeLoad, node))]:
        return f"it takes loads on the spans, and there is a couple on joint {couples[0]}"
    if not any(floor.loads.values()):
        return "no load acts on the floor's spans"
    return None
