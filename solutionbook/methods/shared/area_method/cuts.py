"""The free body on one side of a key point of a beam, with the bending moment on its cut face."""

from collections.abc import Sequence
from dataclasses import replace

from solutionbook.algebra.vector import AXES
from solutionbook.methods.shared.area_method.beam_axis import Beam, Point, PointAction, Side
from solutionbook.methods.shared.statics.free_body_figures import is_long
from solutionbook.problem.dimension import FORCE, MOMENT
from solutionbook.trace import Letter, Quantity
from solutionbook.trace.drawings.common import Arrow
from solutionbook.trace.drawings.free_body import CutFace, FreeBodyDiagram


def body_beside(
    beam: Beam, point: Point, side: Side, reactions: Sequence[PointAction], moment: Letter
) -> FreeBodyDiagram | None:
    """All that lies on this side of the point, without what acts at the point itself. None at the beam's end."""
    problem, member = beam.problem, beam.member(point, side)
    if member is None:
        return None
    way = 1 if side == "left" else -1
    joints = [name for name, node in beam.nodes.items() if (point.index - node.index) * way > 0]
    members = [name for name, each in problem.members.items() if {*each.nodes} <= {*joints}]
    kept = member.start if member.start in joints else member.end
    position, origin = ((each.x - beam.nodes[member.start].x) * member.axes[0].x for each in (point, beam.nodes[kept]))
    sagging = Arrow(kept, AXES["z"] * way, moment, couple=True, style="unknown")
    face = CutFace(member.name, kept, position, origin, 0, [sagging])
    arrows = [_as_it_acts(beam, each) for each in reactions if each.size.value and each.point.name in joints]
    loaded = replace(problem, loads=tuple(problem.forces))
    return FreeBodyDiagram(loaded, members, joints, arrows, face, dimensions=True)


def _as_it_acts(beam: Beam, reaction: PointAction) -> Arrow:
    """A size that is a long sum in letters is left to the text: its arrow is positive and bears its symbol."""
    direction, dimension = (AXES["z"], MOMENT) if reaction.couple else (AXES["y"], FORCE)
    size, node = reaction.size, reaction.point.name
    known = next(iter(size.leaves()))
    if known.symbol and is_long(known):
        return Arrow(node, direction if size.value == known.value else -direction, known.symbol, reaction.couple)
    if beam.problem.number(size.value) < 0:
        size, direction = -size, -direction
    return Arrow(node, direction, Quantity(size.value, size, dimension=dimension), reaction.couple)
