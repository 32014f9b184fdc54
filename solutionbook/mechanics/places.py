"""Where a section lies: in which member, how far along it, and whether anything can jump there."""

from solutionbook.algebra import Value
from solutionbook.problem.along import Ends, Section, Side
from solutionbook.problem.loads import NodeLoad
from solutionbook.problem.model import Member, Problem
from solutionbook.problem.readers.runs import Leg, Run, Runs
from solutionbook.records import record


@record
class Spot:
    """One side of a section, in the member that holds it."""

    leg: Leg
    at: Value  # from the member's start
    side: Side  # as the run is walked; never ON

    @property
    def member(self) -> Member:
        return self.leg.member

    @property
    def past(self) -> bool:
        """Whether it lies just towards the member's end, and not just towards its start."""
        return (self.side is Side.AFTER) == self.leg.forward

    @property
    def node(self) -> str | None:
        """The member's end at which it lies, if any."""
        if not self.at:
            return self.member.start
        return self.member.end if self.at == self.member.length else None


def run_of(problem: Problem, ends: Ends | None) -> Run:
    """Without ends, the whole beam."""
    runs = Runs(problem)
    return runs.between(*ends) if ends else runs.beam


def spots_at(problem: Problem, section: Section) -> list[Spot]:
    """Just before it and just after it. At an end of its run there is only one."""
    run = run_of(problem, section.ends)
    distance = section.at if run.origin is None else section.at - run.origin
    spots = []
    for leg in run.legs:
        beyond_start, short_of_end = problem.number(distance - leg.offset), problem.number(leg.reach - distance)
        if beyond_start > 0 and short_of_end >= 0:
            spots.append(Spot(leg, leg.local(distance), Side.BEFORE))
        if beyond_start >= 0 and short_of_end > 0:
            spots.append(Spot(leg, leg.local(distance), Side.AFTER))
    return spots


def can_jump(problem: Problem, node: str, couple: bool) -> bool:
    """Whether anything acts at a node that could make a moment, or else a force, differ between its two sides."""
    members = problem.members_at[node]
    if len(members) != 2 or members[0].away_from(node) != -members[1].away_from(node):
        return len(members) != 2 or not couple or _is_acted_on(problem, node, couple)
    return _is_acted_on(problem, node, couple) or (couple and any(node in member.hinges for member in members))


def _is_acted_on(problem: Problem, node: str, couple: bool) -> bool:
    held = any(restraint.node == node and restraint.couple == couple for restraint in problem.restraints)
    return held or any(load.couple == couple for load in problem.each(NodeLoad, node))
