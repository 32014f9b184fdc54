"""Where in the structure a response acts: as one of its actions, or at a section within a member."""

from __future__ import annotations

from solutionbook.algebra import ONE, ZERO, Value
from solutionbook.algebra.vector import AXES
from solutionbook.mechanics.actions import Action, Structure
from solutionbook.mechanics.sections import Effect, effects_in
from solutionbook.methods.influence.lines.path import asked
from solutionbook.problem.along import AtSection, Side
from solutionbook.problem.influence import Response
from solutionbook.problem.loads import NodeLoad
from solutionbook.problem.model import Member, Problem
from solutionbook.problem.quantities import Effect as Kind
from solutionbook.problem.quantities import Name, Role
from solutionbook.problem.readers.runs import Leg, Runs
from solutionbook.records import record


@record
class Inside:
    """A force at a section strictly within a member, at a distance from the member's start."""

    member: Member
    at: Value
    effect: Effect


@record
class Target:
    response: Response
    force: Action | Inside | None  # None where there is no such force, as for the moment at a hinge
    factor: Value = ONE  # the response is this times the force


def responses_of(problem: Problem) -> list[Response]:
    """Those that the file names. A section at a node where the force jumps stands for both of its sides."""
    return list(dict.fromkeys(side for each in asked(problem).responses for side in sides_of(problem, each)))


def sides_of(problem: Problem, response: Response) -> list[Response]:
    if isinstance(response, AtSection) and response.section.side is Side.ON:
        legs = _legs_at(problem, response)
        if len(legs) == 2 and _jumps_at(problem, legs[0][0].far, response):
            return [response.on(Side.BEFORE), response.on(Side.AFTER)]
    return [response]


def _jumps_at(problem: Problem, node: str, response: AtSection) -> bool:
    """Whether something acts at the node, other than a force that stands on the line's own jump."""
    if len(problem.members_at[node]) > 2:
        return True
    restraints = [restraint for restraint in problem.restraints if restraint.node == node]
    loads = list(problem.each(NodeLoad, node))
    if response.effect is Kind.BENDING:
        return any(each.couple for each in restraints) or any(load.couple for load in loads)
    if response.effect is Kind.AXIAL or problem.kind != "beam":
        return bool(restraints or loads) or node in asked(problem).deck
    held = any(restraint.direction.y for restraint in restraints)
    return held or (asked(problem).floor_beams and node in asked(problem).deck)


def _legs_at(problem: Problem, response: AtSection) -> list[tuple[Leg, Value]]:
    """The one or two members that hold the section, each with the distance to it from the member's start."""
    section, deck = response.section, sorted(problem.nodes, key=lambda node: problem.number(problem.nodes[node].x))
    run = Runs(problem).between(*(section.ends or (deck[0], deck[-1])))
    distance = section.at if section.ends else section.at - problem.nodes[deck[0]].x
    holding = (leg for leg in run.legs if min(map(problem.number, (distance - leg.offset, leg.reach - distance))) >= 0)
    return [(leg, leg.local(distance)) for leg in holding]


def target_of(structure: Structure, response: Response) -> Target:
    if isinstance(response, AtSection):
        return _at_a_section(structure, response)
    assert isinstance(response, Name)
    if action := structure.named(response):
        return Target(response, action)
    if response.role is Role.REACTION and not response.couple:  # a component of an inclined roller's reaction
        for action in structure.reactions:
            if action.node == response.node and action.restraint and action.restraint.axis == "n":
                along = action.restraint.direction if response.axis == "n" else AXES[response.axis]
                return Target(response, action, action.direction.dot(along))
    return Target(response, None)


def _at_a_section(structure: Structure, response: AtSection) -> Target:
    problem = structure.problem
    leg, at = _legs_at(problem, response)[-1 if response.section.side is Side.AFTER else 0]
    member, bending = leg.member, response.effect is Kind.BENDING
    factor = -ONE if bending and not leg.forward else ONE  # seen from its other end, a member is upside down
    if at not in (ZERO, member.length):
        effect = next(effect for effect in effects_in(problem) if effect.kind is response.effect)
        return Target(response, Inside(member, at, effect), factor)
    node = member.end if at else member.start
    if bending:
        factor *= problem.sense if at else -problem.sense
    return Target(response, structure.named(Name(response.head, node, member.far(node))), factor)
