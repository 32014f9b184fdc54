"""The structure with one response released, and a node put in where the response acts within a member."""

from __future__ import annotations

from dataclasses import replace

from solutionbook.algebra import Value
from solutionbook.mechanics.actions import Action, Structure, structure_of
from solutionbook.mechanics.free_bodies import point_on
from solutionbook.methods.influence.lines.path import Path, asked
from solutionbook.methods.influence.lines.target import Inside, Target
from solutionbook.problem.model import Member, Problem
from solutionbook.problem.quantities import Effect, Name
from solutionbook.records import record

SPARE_NAMES = ("S", "Q", "Z", "Y", "S1", "S2", "S3")


@record(eq=False)
class Release:
    problem: Problem  # without loads
    action: Action
    factor: Value  # the response is this times the action
    added: str | None = None  # the node at the section, if the problem had none there

    @property
    def structure(self) -> Structure:
        return structure_of(self.problem)

    @property
    def x(self) -> Value:
        return self.problem.nodes[self.action.node].x

    def in_words(self) -> tuple[str, str]:
        """What is taken away, and the unit displacement that is then given."""
        action, node = self.action, self.action.node
        if action.bar:
            return f"Cut bar {action.name.label}", "draw its two joints together by 1"
        if action.restraint and action.couple:
            return f"Let the support at {node} turn", "turn it through a unit angle"
        if action.restraint:
            return f"Free the support at {node} in the direction of the reaction", f"move {node} by 1 that way"
        member = f" in {action.name.label}" if not self.added and len(self.problem.members_at[node]) > 1 else ""
        if self.added:
            node = f"the section, {node}"
        if action.couple:
            return f"Put a hinge{member} at {node}", "give it a kink of unit angle"
        if action.name.effect is Effect.SHEAR:
            return (
                f"Put a slide{member} at {node}",
                "move its two faces apart by 1, keeping them parallel",
            )
        return f"Put a sleeve{member} at {node}", "draw the two faces together by 1"


def release_of(problem: Problem, target: Target) -> Release:
    force = target.force
    assert force
    if not isinstance(force, Inside):
        return Release(problem, force, target.factor)
    node = next(name for name in (*SPARE_NAMES, "S" * 30) if name not in problem.nodes)
    divided = _with_node(problem, force, node)
    action = structure_of(divided).named(Name(force.effect.name, node, force.member.start))
    assert action
    return Release(divided, action, target.factor * (problem.sense if force.effect.bending else 1), node)


def _with_node(problem: Problem, force: Inside, node: str) -> Problem:
    whole = force.member
    first = replace(whole, end=node, length=force.at, hinges=whole.hinges - {whole.end})
    second = replace(whole, start=node, length=whole.length - force.at, hinges=whole.hinges - {whole.start})
    members: dict[str, Member] = {}
    for member in problem.members.values():
        members |= {each.name: each for each in ((first, second) if member is whole else (member,))}
    nodes = {**problem.nodes, node: point_on(problem, whole, force.at)}
    if problem.kind == "beam":
        nodes = dict(sorted(nodes.items(), key=lambda item: problem.number(item[1].x)))
    influence = asked(problem)
    if any(station.holder is whole for station in Path(problem).stations):
        deck = sorted([*influence.deck, node], key=lambda name: problem.number(nodes[name].x))
        influence = replace(influence, deck=tuple(deck))
    return replace(problem, nodes=nodes, members=members, influence=influence, redundants=())
