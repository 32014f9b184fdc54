"""Free bodies on the page: each is drawn above its equations, and several small ones share a row."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

from solutionbook.mechanics.actions import Action, Structure
from solutionbook.mechanics.free_bodies import FreeBody
from solutionbook.mechanics.sections import Effect, Segment
from solutionbook.problem.loads import Load
from solutionbook.problem.model import Member
from solutionbook.trace import Figure, Inline, Letter, Panel, Quantity, Worksheet
from solutionbook.trace.drawings.common import Arrow
from solutionbook.trace.drawings.free_body import CutFace, FreeBodyDiagram, MomentCentre

ROW = 480  # points: the width of the text, and one gap between panels

# What an action is labelled with: its symbol if it is unknown, its size if it is known, or None to leave it out.
Labels = Callable[[Action], Letter | Quantity | None]


class FreeBodyRows:
    """Call `draw` for a body and then write its equations. The bodies of one row stand above all their equations."""

    def __init__(self, work: Worksheet) -> None:
        self.work = work
        self._row: list[Panel] = []
        self._room = 0
        self._step = 0

    def draw(self, drawing: FreeBodyDiagram, caption: Inline = ()) -> None:
        if not self.work.writing:
            return
        width = _width(drawing)
        if width > self._room or self._step != self.work.step_number:
            self._row, self._room, self._step = [], ROW, self.work.step_number
            self.work.add(Figure(self._row))  # the later bodies of this row join the same list
        self._row.append(Panel(drawing, caption))
        self._room -= width

    def end_row(self) -> None:
        """The next body starts a row of its own, as it must after a heading."""
        self._room = 0


def _width(drawing: FreeBodyDiagram) -> int:
    """About how many points a body takes with its labels. A wrong guess only makes a row wrap."""
    sideways = [arrow for arrow in drawing.arrows if arrow.couple or arrow.direction.x]
    known = sum(isinstance(arrow.label, Quantity) for arrow in sideways)
    labels = 70 + 32 * min(known, 2)
    if not drawing.pieces:
        return labels + 30
    if drawing.pieces > 1:
        return labels + 45 * min(drawing.pieces, 8) + 30
    name = drawing.cut.member if drawing.cut else drawing.members[0]
    if not drawing.whole.members[name].axes[0].x:
        return labels
    return labels + (85 if drawing.cut else 100)


def arrow_for(structure: Structure, action: Action, size: Quantity) -> Arrow:
    """Drawn the way it really acts. A long formula is left to the text: its arrow is positive and bears its symbol."""
    member = action.member.name if action.member else None
    if size.symbol and is_long(size):
        return Arrow(action.node, action.direction, size.symbol, action.couple, member)
    if structure.problem.number(size.value) < 0:
        label = Quantity(-size.value, -size, dimension=size.dimension, rounding=size.rounding)
        return Arrow(action.node, -action.direction, label, action.couple, member)
    label = Quantity(size.value, size, dimension=size.dimension, rounding=size.rounding)
    return Arrow(action.node, action.direction, label, action.couple, member)


def is_long(size: Quantity) -> bool:
    """Whether its value is too long a formula to label an arrow with."""
    return bool(size.value.denominator) or len({letters for letters, _ in size.value.terms}) > 2


def body_drawing(
    structure: Structure, body: FreeBody, loads: Iterable[Load], labels: Labels, about: Sequence[str] = ()
) -> FreeBodyDiagram:
    """A body of `mechanics.free_bodies` under these loads. `about` names the nodes that are moment centres."""
    problem = structure.problem
    joints = [holder for holder in body.holders if not isinstance(holder, Member)]
    members = [holder.name for holder in body.holders if isinstance(holder, Member)]
    members += [bar.member.name for bar in structure.bars if bar.member and {*bar.member.nodes} <= {*joints}]
    arrows = [arrow for push in body.boundary if (arrow := _boundary_arrow(structure, *push, labels))]
    centres = [MomentCentre(problem.nodes[node]) for node in dict.fromkeys(about)]
    loaded = replace(problem, loads=tuple(loads))
    return FreeBodyDiagram(loaded, members, joints, arrows, centres=centres, dimensions=body.kind == "member")


def _boundary_arrow(structure: Structure, action: Action, node: str, sign: int, labels: Labels) -> Arrow | None:
    label = labels(action)
    if label is None or (isinstance(label, Quantity) and not label.value):
        return None
    if isinstance(label, Quantity):
        arrow = arrow_for(structure, action, label)
    else:
        member = action.member.name if action.member else None
        arrow = Arrow(node, action.direction, label, action.couple, member, "unknown")
    return replace(arrow, node=node, direction=arrow.direction * sign)


def cut_drawing(
    segment: Segment, loads: Iterable[Load], labels: Labels, on_face: Mapping[Effect, Inline]
) -> FreeBodyDiagram:
    """All that lies behind a cut at x in this segment, with the forces `on_face` in their positive senses."""
    structure, member = segment.structure, segment.member
    kept = member.start if segment.forward else member.end
    arrows = [
        Arrow(kept, segment.on_face(effect), label, effect.couple, style="unknown") for effect, label in on_face.items()
    ]
    first, last = map(structure.problem.number, segment.limits)
    face = CutFace(member.name, kept, segment.origin, first + 0.7 * (last - first), arrows)
    return replace(body_drawing(structure, segment.body, loads, labels), cut=face)
