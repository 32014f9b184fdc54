"""The member actions Q: those that deform a member or a spring, numbered and drawn."""

from collections.abc import Iterator
from dataclasses import replace

from solutionbook.mechanics.actions import Action
from solutionbook.methods.shared.fixed_ends.actions import at_end, bending_planes
from solutionbook.methods.shared.force_method.released import Released
from solutionbook.methods.shared.writing.matrix_algebra import enumerated
from solutionbook.methods.shared.writing.prose import listed, worded
from solutionbook.methods.shared.writing.repeats import MANY
from solutionbook.problem.model import Detail, Member
from solutionbook.problem.quantities import Effect
from solutionbook.trace import (
    Equation,
    Inline,
    Letter,
    Text,
)
from solutionbook.trace.drawings.common import Arrow, FreeBodies, Sketch
from solutionbook.trace.naming import describe

_KINDS = {Effect.BENDING: "the end moments", Effect.TORSION: "the torques", Effect.AXIAL: "the axial forces"}


class MemberActions:
    def __init__(self, released: Released) -> None:
        self.work, self.problem, self.structure = released.work, released.problem, released.structure
        springs = [a for a in self.structure.reactions if a.restraint and a.restraint.spring is not None]
        self.actions = [*(a for member in self.problem.members.values() for a in self._of(member)), *springs]
        self.base = "P" if "Q" in self.problem.symbols else "Q"
        self.symbols = [Letter(self.base, str(i + 1)) for i in range(len(self.actions))]

    def _of(self, member: Member) -> Iterator[Action]:
        """Those along which it deforms."""
        problem, names = self.problem, []
        for plane in bending_planes(problem, member):
            if plane.rigidity or plane.curving(problem, member):
                names += [at_end(plane.moment, member, node) for node in member.nodes]
        names += [at_end("T", member, member.start)]
        if member.EA or problem.elongation(member):
            names += [at_end("N", member, member.start)]
        return (action for name in names if (action := self.structure.named(name)))

    def introduce(self) -> None:
        work, problem = self.work, self.problem
        if not self.actions:
            work.state("No member can deform, so there is no member action to number.")
            return
        effects = {action.name.effect for action in self.actions if action.member}
        kinds = [words for effect, words in _KINDS.items() if effect in effects]
        if any(action.restraint for action in self.actions):
            kinds.append("the springs' reactions")
        flat = problem.plane or not self.structure.beams
        introduction = (
            *worded("Number the actions {} that deform the structure: {}. ", Letter(self.base), listed(kinds)),
            *self._left_out(),
            "" if flat else "Moments are about each member's own axes, by the right-hand rule. ",
            "A torque is positive when it points out of its member. " if Effect.TORSION in effects else "",
            "Tension is positive. " if Effect.AXIAL in effects else "",
        )
        symbols = [describe(problem, action.name).symbol for action in self.actions]
        listing = enumerated("action", [Equation(*pair) for pair in zip(self.symbols, symbols, strict=True)])
        if isinstance(listing, Text) and work.detail > Detail.BRIEF:
            work.say(*introduction, *listing.parts)
        else:
            work.say(*introduction)
            work.add(listing)
        with work.from_detail(Detail.NORMAL):
            self._draw()

    def _left_out(self) -> Iterator[str]:
        problem, beams = self.problem, self.structure.beams
        if any(member.hinges for member in beams):
            yield "A hinged end has no moment. "
        if "x" in problem.freedoms and any(not m.EA and not problem.elongation(m) for m in problem.members.values()):
            yield "The axial force in a member that does not stretch does no work, and is left out. "
        if any(not member.EI and not problem.curvature(member) for member in beams):
            yield "The moments in a member that does not bend do no work, and are left out. "

    def _draw(self) -> None:
        problem, numbered = replace(self.problem, loads=()), list(zip(self.actions, self.symbols, strict=True))
        arrows = [
            Arrow(a.node, a.direction, q, a.couple, a.member.name if a.member else None, "unknown") for a, q in numbered
        ]
        springs = [arrow for arrow in arrows if not arrow.member]
        if problem.plane and self.structure.beams and len(problem.members) <= MANY and not springs:
            ends = []
            for (action, _), arrow in zip(numbered, arrows, strict=True):
                pull = replace(arrow, direction=-arrow.direction) if action.bar else arrow
                other = replace(pull, node=action.name.far or "", direction=-pull.direction)
                ends += [pull] if action.couple else [pull, other]
            self.work.figure(FreeBodies(problem, ends), "The member actions, in their positive senses")
            return
        on_member: dict[str, list[Letter]] = {}
        for action, symbol in numbered:
            if action.member:
                on_member.setdefault(action.member.name, []).append(symbol)
        notes: dict[str, Inline] = {
            name: (found[0], ", " if len(found) == 2 else " to ", found[-1]) if found[1:] else found[0]
            for name, found in on_member.items()
        }
        self.work.figure(Sketch(problem, arrows=springs, member_notes=notes), "The actions of each member")
