"""Patterns of live load, the moments that each starts from, and the exact moments that it would end at."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from solutionbook.algebra import ONE, ZERO, Value, linear, total
from solutionbook.mechanics.skeleton import End, Skeleton, ends_of
from solutionbook.methods.approximate.two_cycle.floor import Floor
from solutionbook.methods.shared.fixed_ends.derivations import derive_fixed_end_moments
from solutionbook.methods.shared.fixed_ends.moments import what_they_are, write_fixed_end
from solutionbook.methods.shared.iteration.joint_stiffness import Joints, place_of
from solutionbook.methods.shared.joints.known_moments import overhang_moments
from solutionbook.methods.shared.writing.prose import abridged
from solutionbook.methods.shared.writing.repeats import Repeats
from solutionbook.problem.dimension import MOMENT
from solutionbook.problem.loads import Load, OnMember
from solutionbook.problem.model import Detail, Member
from solutionbook.problem.quantities import end_name
from solutionbook.records import record
from solutionbook.trace import Letter, Quantity, Worksheet, add

CASES = ("dead", "live")


@record
class Pattern:
    tag: str  # in names: the support that it is worst for, or `odd` and `even`
    live: tuple[Member, ...]

    @property
    def words(self) -> str:
        return f"live load on {abridged(span.name for span in self.live)}" if self.live else "dead load alone"


def at_support(floor: Floor, node: str) -> Pattern:
    return Pattern(node, tuple(span for span in floor.spans if node in span.nodes))


def alternate(floor: Floor) -> tuple[Pattern, Pattern]:
    return Pattern("odd", tuple(floor.spans[::2])), Pattern("even", tuple(floor.spans[1::2]))


def loads_of(floor: Floor, span: Member, case: str) -> list[Load]:
    return [load for load in floor.loads[span] if load.case == case]


class FixedEnds:
    """Under dead load, and under dead plus live."""

    def __init__(self, work: Worksheet, floor: Floor) -> None:
        self.work, self.floor = work, floor
        work.step("Fixed-end moments")
        derive_fixed_end_moments(
            work, [load for loads in floor.loads.values() for load in loads if isinstance(load, OnMember)]
        )
        work.say(what_they_are(work.problem), " Dead and live load are worked apart, and then added.")
        self.dead, live = self._under("dead"), self._under("live")
        self.full: dict[End, Quantity] = {}
        with work.from_detail(Detail.NORMAL):  # the sums stand in the tables
            self._add_up(live)

    def _add_up(self, live: Mapping[End, Quantity]) -> None:
        work = self.work
        work.heading("Dead plus live load")
        repeats = Repeats(work, len(self.dead))
        for index, (end, dead) in enumerate(self.dead.items()):
            name, meaning = end_name(*end), f"the fixed-end moment {place_of(end)} under dead plus live load"
            with repeats.working(index):
                symbol = Letter("FEM", name, "total")
                self.full[end] = work.line(f"FEM_total_{name}", dead + live[end], MOMENT, meaning, symbol=symbol)
        if repeats.tabulated:
            work.state("The others are added in the same way, and stand in the tables that follow.")

    def of(self, pattern: Pattern) -> dict[End, Quantity]:
        between = self.floor.whole.between
        return {end: self.full[end] if between(*end) in pattern.live else dead for end, dead in self.dead.items()}

    def _under(self, case: str) -> dict[End, Quantity]:
        work, floor = self.work, self.floor
        loads = tuple(load for span in floor.spans for load in loads_of(floor, span, case))
        spans = [span for span in floor.spans if not floor.is_overhang(span)]
        work.heading(f"{case.capitalize()} load")
        found = write_fixed_end(work, spans, loads=loads, tag=case, brief=Repeats(work, 2 * len(spans)).tabulated)
        frame = replace(floor.frame, loads=loads)
        scratch = Worksheet(frame)
        with scratch.silently():
            statics = overhang_moments(scratch, Skeleton(frame))
        for end in floor.skeleton.overhangs:
            name, meaning = end_name(*end), f"the moment of the overhang {place_of(end)} under {case} load"
            formula, symbol, lead = (
                add([statics[end].formula or 0]),
                Letter("FEM", name, case),
                "The overhang, by statics:",
            )
            found[end] = work.line(
                f"FEM_{case}_{name}", formula, MOMENT, meaning, symbol=symbol, lead=lead, in_letters=False
            )
        return found


def end_moments(joints: Joints, fixed: Mapping[End, Quantity], exact: bool) -> dict[End, Value]:
    """Over the whole floor, with nothing written down: to the limit, or after two cycles.

    A joint's balancing moments add up to minus its unbalanced moment and all that its neighbours carry over to it.
    """
    nodes, factors = list(joints.groups), {end: factor.value for end, factor in joints.factors.items()}
    held = {node: (*joints.groups[node], *joints.skeleton.overhangs_at(node)) for node in nodes}
    first = {node: -total(fixed[end].value for end in held[node] if end in fixed) for node in nodes}
    carried = {node: {far: factors[far, node] / 2 for _, far in joints.groups[node] if far in first} for node in nodes}
    if exact:
        matrix = [[ONE if other == node else carried[node].get(other, ZERO) for other in nodes] for node in nodes]
        sent = balanced = dict(zip(nodes, linear.solve(matrix, list(first.values())), strict=True))
    else:
        sent = first
        balanced = {
            node: first[node] - total(share * first[far] for far, share in carried[node].items()) for node in nodes
        }

    def share(end: End, of: Mapping[str, Value]) -> Value:
        return factors[end] * of[end[0]] if end in factors else ZERO

    ends: Collection[End] = [*(end for member in joints.skeleton.members for end in ends_of(member)), *fixed]
    return {
        end: (fixed[end].value if end in fixed else ZERO) + share(end, balanced) + share(end[::-1], sent) / 2
        for end in dict.fromkeys(ends)
    }
