"""The panels of a set of diagrams: on the structure itself in a plane, and flat, line by line, in three dimensions."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Literal

from solutionbook.algebra import ZERO, Value, Vector
from solutionbook.algebra.vector import AXES
from solutionbook.mechanics.free_bodies import beam_lines
from solutionbook.mechanics.sections import Effect
from solutionbook.methods.shared.closing.section_forces import WORDS
from solutionbook.methods.shared.writing.prose import with_unit, worded
from solutionbook.problem.dimension import FORCE, MOMENT
from solutionbook.problem.model import Member, Problem
from solutionbook.problem.quantities import Effect as Kind
from solutionbook.trace import Inline, Panel
from solutionbook.trace.drawings.common import Diagram, Mark, Stretch

Stretches = Mapping[str, Sequence[Stretch]]
# In the order in which the diagrams are drawn.
KINDS: dict[Kind, Literal["shear", "moment", "axial", "torque"]] = {
    Kind.SHEAR: "shear",
    Kind.BENDING: "moment",
    Kind.TORSION: "torque",
    Kind.AXIAL: "axial",
}


def diagram_panels(
    problem: Problem,
    stretches: Mapping[Effect, Stretches],
    marks: Mapping[Effect, Sequence[Mark]],
    bars: Sequence[tuple[str, Value]] = (),
) -> Iterator[tuple[list[Panel], Inline]]:
    """The panels and caption of each figure. A diagram that is zero throughout is left out."""
    side = f"on the {problem.options.diagram} side"
    effects = sorted(stretches, key=lambda effect: list(KINDS).index(effect.kind))
    views = [problem] if problem.plane else [_laid_flat(problem, line) for line in beam_lines(problem)]
    for view in views:
        panels = []
        for effect in effects:
            own = {name: found for name, found in stretches[effect].items() if name in view.members}
            if any(stretch.function for found in own.values() for stretch in found):
                own_marks = [mark for mark in marks.get(effect, ()) if mark.member in own]
                local = f", local {effect.local}" if effect.local else ""
                title = with_unit(problem, WORDS[effect.kind].capitalize() + local, MOMENT if effect.couple else FORCE)
                if effect.bending and problem.plane:
                    title = worded(f"{{}}, {side}", title)
                kind = KINDS[effect.kind]
                if kind == "axial":
                    panels.append(Panel(Diagram(view, kind, own, own_marks, bars=bars), title))
                else:
                    panels.append(Panel(Diagram(view, kind, own, own_marks, is_answer=True), title))
        if panels and problem.plane:
            yield panels, ()
        elif panels:
            yield panels, f"Diagrams along {'-'.join(view.nodes)}, with moments drawn {side}"


def _laid_flat(problem: Problem, line: Sequence[Member]) -> Problem:
    nodes, along = {line[0].start: Vector()}, ZERO
    for member in line:
        along += member.length
        nodes[member.end] = Vector(along)
    members = {member.name: replace(member, axes=(AXES["x"], AXES["y"], AXES["z"])) for member in line}
    return replace(problem, kind="beam", nodes=nodes, members=members, restraints=(), loads=())
