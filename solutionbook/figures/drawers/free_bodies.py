"""The members pulled apart, each with its loads and the actions on its ends."""

from dataclasses import replace
from itertools import accumulate, pairwise
from typing import NamedTuple

from solutionbook.figures.drawer import Sizing, draw, parts, sizing
from solutionbook.figures.layout import PAGE
from solutionbook.figures.parts.actions import end_actions
from solutionbook.figures.parts.loads import draw_loads
from solutionbook.figures.parts.structure import Structure
from solutionbook.figures.primitives.canvas import Canvas
from solutionbook.figures.primitives.labels import around
from solutionbook.figures.primitives.scene import Point, unit
from solutionbook.figures.primitives.subjects import joint
from solutionbook.figures.primitives.view import View, in_rows, only, outline_of
from solutionbook.problem.model import Member, Problem
from solutionbook.trace.blocks import Drawing
from solutionbook.trace.drawings.common import FreeBodies

SHORTEST = 58  # points of a typical member, below which the members are drawn one by one
SHORTEST_BRACKET = 34  # points, for its two ends to be labelled
CORNER_SHARE = 0.6  # of the gap, where members part both sideways and upward
SIDES, ENDS = 116, 96  # points for the arrows and labels outside a frame: across, and up and down


class Gaps(NamedTuple):
    """Half the gap at a joint, in points."""

    inner: float  # between members side by side
    outer: float  # between the end of a beam and an outer column
    level: float  # between members one above another


# A frame that is too wide for the first closes up sideways, and its columns drop clear of its beams' arrows instead.
FRAME_GAPS = (Gaps(58, 58, 51), Gaps(50, 20, 60), Gaps(43, 0, 64))
COUPLE_GAPS = (Gaps(30, 30, 24),)  # where no force acts on an end


def _spreading(problem: Problem, gaps: Gaps) -> tuple[dict[str, Point], Point]:
    """How far each member moves, to open a gap at each column and each level, and how much the whole grows."""
    nodes = outline_of(problem).nodes
    xs = _shifts(problem, {node: round(point.real, 6) for node, point in nodes.items()}, gaps.inner, gaps.outer)
    ys = _shifts(problem, {node: round(point.imag, 6) for node, point in nodes.items()}, gaps.level, gaps.level)
    return {name: complex(xs[name], ys[name]) for name in problem.members}, complex(max(xs.values()), max(ys.values()))


def _shifts(problem: Problem, places: dict[str, float], inner: float, outer: float) -> dict[str, float]:
    """Along one axis. Bars' ends need less room, and the foot of a short leg none, so that the legs stay level."""
    steps = sorted(set(places.values()))
    bending = {places[node] for member in problem.members.values() if not member.bar for node in member.nodes}
    halves = dict.fromkeys(steps, 0.0)
    halves |= {places[node]: inner for node, members in problem.members_at.items() if len(members) > 1}
    halves |= {steps[0]: outer, steps[-1]: outer}
    halves |= {step: min(half, 36) for step, half in halves.items() if step not in bending}
    halves |= {step: halves[step] * CORNER_SHARE for step in steps[1:-1] if _has_only_corners(problem, places, step)}
    moved = dict(zip(steps, accumulate(map(sum, pairwise(halves.values())), initial=0.0), strict=True))
    shifts = {}
    for name, member in problem.members.items():
        low, high = sorted(places[node] for node in member.nodes)
        shifts[name] = (moved[low] + halves[low] + moved[high] - halves[high]) / 2
    least = min(shifts.values())
    return {name: shift - least for name, shift in shifts.items()}


def _has_only_corners(problem: Problem, places: dict[str, float], step: float) -> bool:
    """Whether no member lies in this line of joints or runs on through it, as at the eaves of a gable."""
    nodes = outline_of(problem).nodes
    for node in (node for node, place in places.items() if place == step):
        ends = [member.far(node) for member in problem.members_at[node]]
        slopes = [abs(places[far] - step) / abs(nodes[far] - nodes[node]) for far in ends]
        if not all(slopes) or sum(slope > 0.7 for slope in slopes) > 1:
            return False
    return True


def _free_end(problem: Problem, member: Member) -> str | None:
    """Of a bracket or an overhang on a frame, which may be drawn longer than it is."""
    if problem.kind != "frame" or len(problem.members) == 1:
        return None
    held = {restraint.node for restraint in problem.restraints}
    return next((node for node in member.nodes if len(problem.members_at[node]) == 1 and node not in held), None)


def _lengthened(problem: Problem, member: Member, start: Point, stop: Point) -> tuple[Point, Point]:
    more = unit(stop - start) * max(0, SHORTEST_BRACKET - abs(stop - start))
    free = _free_end(problem, member)
    if free == member.start:
        return start - more, stop
    return (start, stop + more) if free else (start, stop)


def _layout(drawing: FreeBodies, width: float) -> tuple[Gaps, float]:
    """The widest gaps that leave the members long enough to read, and the scale with them."""
    problem, outline = drawing.problem, outline_of(drawing.problem)
    if len(problem.members) == 1:
        return FRAME_GAPS[0], outline.zoom * (110 if outline.box.width > outline.box.height else 75) / outline.typical
    if outline.flat:
        half = 58 if "x" in problem.freedoms else 38
        gaps = Gaps(half, half, 0)
        return gaps, _scale(problem, gaps, width - 20 - 2 * half, 115)
    usual = 90 if outline.box.height < 1.25 * outline.typical else 70
    choices = COUPLE_GAPS if all(arrow.couple for arrow in drawing.arrows) else FRAME_GAPS
    scales = {gaps: _scale(problem, gaps, width - SIDES, usual) for gaps in choices}
    best = next((gaps for gaps in scales if _is_readable(problem, scales[gaps])), max(scales, key=scales.__getitem__))
    return best, scales[best]


def _scale(problem: Problem, gaps: Gaps, width: float, usual: float) -> float:
    """That at which a typical member has its `usual` length, or less if the whole would not fit."""
    outline, (_, growth) = outline_of(problem), _spreading(problem, gaps)
    across = (width - growth.real) / (outline.box.width or 1e-9)
    up = (PAGE - ENDS - growth.imag) / (outline.box.height or 1e-9)
    return min(across, up, outline.zoom * usual / outline.typical)


def _is_readable(problem: Problem, scale: float, share: float = 1) -> bool:
    outline = outline_of(problem)
    held = [member for member in problem.members.values() if not _free_end(problem, member)]
    shortest = min((abs(outline.nodes[m.end] - outline.nodes[m.start]) for m in held), default=outline.typical)
    return scale * min(outline.typical, 2.2 * shortest) >= share * SHORTEST * outline.zoom


@sizing.register
def _(drawing: FreeBodies) -> Sizing:
    return Sizing(whole=True, continued="")


@parts.register
def _(drawing: FreeBodies, width: float) -> list[Drawing]:
    def fits(problem: Problem) -> bool:
        """A frame's members may be a little short, for it to keep its shape."""
        _, scale = _layout(replace(drawing, problem=problem), width)
        return _is_readable(problem, scale, 1 if problem.kind == "beam" else 0.7)

    problem = drawing.problem
    if problem.plane and fits(problem):
        return [drawing]
    rows = in_rows(problem, width, least_span=130) if problem.kind == "beam" else []
    if not rows or not all(map(fits, rows)):
        rows = [only(problem, [member]) for member in problem.members.values()]
    return [replace(drawing, problem=row) for row in rows]


@draw.register
def _(drawing: FreeBodies, canvas: Canvas) -> None:
    problem = drawing.problem
    gaps, scale = _layout(drawing, canvas.width)
    view = View(problem, canvas, scale)
    shifts, growth = _spreading(problem, gaps)
    view.centre += growth / 2
    for name, shift in shifts.items():
        start, stop = _lengthened(problem, problem.members[name], *view.ends[name])
        view.ends[name] = start + shift, stop + shift
    structure = Structure(problem, canvas, view)
    structure.members()
    draw_loads(structure, at_nodes=False)
    acting: dict[tuple[str | None, str], list[int]] = {}
    for i, arrow in enumerate(drawing.arrows):
        acting.setdefault((arrow.member, arrow.node), []).append(i)
    for name, member in problem.members.items():
        for node in member.nodes:
            face, inward, side = view.end(member, node), view.away(member, node), -view.outside(member)
            side = -1j if abs(inward.imag) < 0.01 else side
            end_actions(canvas, view, face, -inward, [drawing.arrows[i] for i in acting.get((name, node), ())])
            spots = [(face + inward * step, unit(way + inward)) for step in (0, 4) for way in (side, -side)]
            canvas.label(node, [*spots, *around(face, -inward)], rank=0.5, target=face, names=joint(face))
    structure.axes()
