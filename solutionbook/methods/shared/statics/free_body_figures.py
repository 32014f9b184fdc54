"""Free bodies on the page: each is drawn above its equations, and several small ones share a row."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from statistics import fmean

from solutionbook.algebra import ZERO
from solutionbook.mechanics.actions import Action, Structure
from solutionbook.mechanics.free_bodies import FreeBody
from solutionbook.mechanics.sections import Effect, Segment
from solutionbook.mechanics.statics import Move
from solutionbook.problem.loads import Load
from solutionbook.problem.model import Member
from solutionbook.trace import Figure, Inline, Letter, Panel, Quantity, Worksheet
from solutionbook.trace.drawings.common import Arrow
from solutionbook.trace.drawings.free_body import CutFace, FreeBodyDiagram, MomentCentre

ROW = 480  # points: the width of the text, and one gap between panels
FURTHEST = 8  # lines between a body and its own equations

# What an action is labelled with: its symbol if it is unknown, its size if it is known, or None to leave it out.
Labels = Callable[[Action], Letter | Quantity | None]


class FreeBodyRows:
    """Call `draw` for a body and then write its equations. The bodies of one row stand above all their equations."""

    def __init__(self, work: Worksheet) -> None:
        self.work = work
        self._row: list[Panel] = []
        self._room = 0
        self._step = 0
        self._first_block = 0  # of those that follow the row

    def draw(self, drawing: FreeBodyDiagram, caption: Inline = ()) -> None:
        if self.work.writing:
            self.add(Panel(drawing, caption), _width(drawing))

    def add(self, panel: Panel, width: int) -> None:
        """Any panel that takes about this many points."""
        if not self.work.writing:
            return
        is_far = self.work.block_count - self._first_block > FURTHEST
        if width > self._room or self._step != self.work.step_number or is_far:
            self._row, self._room, self._step = [], ROW, self.work.step_number
            self.work.add(Figure(self._row))  # the row's later bodies join the same list
            self._first_block = self.work.block_count
        self._row.append(replace(panel, blocks_before=self.work.block_count - self._first_block))
        self._room -= width

    def end_row(self) -> None:
        """The next body starts a row of its own, as it must after a heading."""
        self._room = 0


def _width(drawing: FreeBodyDiagram) -> int:
    """About how many points a body takes with its labels. A wrong guess only makes a row wrap."""
    sideways = [arrow for arrow in drawing.arrows if arrow.couple or arrow.direction.x]
    known = sum(isinstance(arrow.label, Quantity) for arrow in sideways)
    labels = 70 + 32 * min(known, 2)
    if not drawing.pieces and all(drawing.whole.members[a.member].bar for a in drawing.arrows if a.member):
        return 122 if drawing.axis else 116
    if not drawing.pieces:
        return 116 + 35 * min(sum(a.couple and isinstance(a.label, Quantity) for a in drawing.arrows), 2)
    if drawing.pieces > 1:
        return labels + 45 * min(drawing.pieces, 8) + 30
    name = drawing.cut.member if drawing.cut else drawing.members[0]
    x, y, _ = drawing.whole.members[name].axes[0].numbers(drawing.whole.sample)
    longest = 85 if drawing.cut else 100
    if abs(y) * longest > abs(x) * 52:  # steep, so its height sets the scale, and its labels stand above and below
        return 100 + round(52 * abs(x / y))
    if drawing.cut:  # one end has only the short symbols of the face
        return 100 + 12 * len(drawing.cut.arrows) + 36 * min(known, 1)
    return labels + longest


def arrow_for(structure: Structure, action: Action, size: Quantity) -> Arrow:
    """Drawn the way it really acts. A long formula is left to the text: its arrow is positive and bears its symbol."""
    member = action.member.name if action.member else None
    if size.symbol and is_long(size):
        return Arrow(action.node, action.direction, size.symbol, action.couple, member)
    if structure.problem.number(size.value) < 0:
        label = Quantity(-size.value, -size, dimension=size.dimension)
        return Arrow(action.node, -action.direction, label, action.couple, member)
    label = Quantity(size.value, size, dimension=size.dimension)
    return Arrow(action.node, action.direction, label, action.couple, member)


def is_long(size: Quantity) -> bool:
    """Whether its value is a sum in letters, which is too long for an arrow's label and may have either sign."""
    return bool(size.value.denominator) or len({letters for letters, _ in size.value.terms}) > 1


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


def drawing_for_plan(plan: Sequence[Move], body: FreeBody, loads: Iterable[Load], labels: Labels) -> FreeBodyDiagram:
    """A joint's couples, and the end actions of a body in space, are drawn only if its equations hold them."""
    structure = plan[0].structure
    own = [move for move in plan if any(balance.body is body for balance in move.balances)]
    counted = {term.action for move in own for terms in move.terms for term in terms}

    def crowds(action: Action) -> bool:
        if structure.problem.plane:
            return body.kind == "joint" and action.couple
        return bool(action.member) and not action.bar

    def label(action: Action) -> Letter | Quantity | None:
        return None if crowds(action) and action not in counted else labels(action)

    return body_drawing(structure, body, loads, label)


def title_of(structure: Structure, body: FreeBody) -> str:
    """`Whole structure`, `Part ABC`, `Member AB`, `Joint B`, or for a truss the side of a section."""
    names = body.nodes
    if body.member:
        return f"Member {body.member.label}"
    if body.kind == "joint":
        return f"Joint {names[0]}"
    if body.kind == "whole":
        return "Half structure" if structure.problem.symmetry else "Whole structure"
    if is_known_by_its_side(structure, body):
        return f"{_side(structure, names)} part"
    joiner = "" if all(len(name) == 1 for name in names) else "-"
    shown = names if len(names) < 9 else [*names[:7], "…"]
    return f"Part {joiner.join(shown)}"


def is_known_by_its_side(structure: Structure, part: FreeBody) -> bool:
    """Of a truss, where its joints are too many to list, or would read as one number."""
    return not structure.beams and (len(part.nodes) > 4 or "".join(part.nodes).isdigit())


def _side(structure: Structure, nodes: Sequence[str]) -> str:
    """Where these joints lie, compared with the whole."""
    own, every = [structure.points[node] for node in nodes], structure.points.values()
    x, y = (fmean(point[axis] for point in own) - fmean(point[axis] for point in every) for axis in (0, 1))
    if abs(x) >= abs(y):
        return "Left" if x < 0 else "Right"
    return "Lower" if y < 0 else "Upper"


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
    kept = segment.kept
    arrows = [
        Arrow(kept, segment.on_face(effect), label, effect.couple, style="unknown") for effect, label in on_face.items()
    ]
    first, last = map(structure.problem.number, segment.limits)
    if segment.body_ahead:
        far_end = member.length if segment.forward else ZERO
        face = CutFace(member.name, kept, segment.position, far_end, first + 0.3 * (last - first), arrows)
    else:
        face = CutFace(member.name, kept, segment.position, segment.origin, first + 0.7 * (last - first), arrows)
    return replace(body_drawing(structure, segment.body, loads, labels), cut=face)
