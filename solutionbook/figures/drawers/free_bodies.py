"""The members pulled apart, each with its loads and the actions on its ends."""

from dataclasses import replace
from itertools import accumulate, pairwise

from solutionbook.figures.drawer import Sizing, draw, parts, sizing
from solutionbook.figures.parts.actions import end_actions
from solutionbook.figures.parts.loads import draw_loads
from solutionbook.figures.parts.structure import Structure
from solutionbook.figures.primitives.canvas import Canvas
from solutionbook.figures.primitives.labels import around
from solutionbook.figures.primitives.scene import Point, unit
from solutionbook.figures.primitives.view import TALLEST, View, in_rows, only, outline_of
from solutionbook.problem.model import Problem
from solutionbook.trace.blocks import Drawing
from solutionbook.trace.drawings.common import FreeBodies

SHORTEST = 58  # points of a typical member, below which the members are drawn one by one


def _spreading(problem: Problem) -> tuple[dict[str, Point], Point]:
    """How far each member moves, to open a gap at each column and each level, and how much the whole grows."""
    outline = outline_of(problem)
    half_gap = 38 if outline.flat and "x" not in problem.freedoms else 58
    xs, wider = _gaps(problem, {node: round(point.real, 6) for node, point in outline.nodes.items()}, half_gap)
    ys, taller = _gaps(problem, {node: round(point.imag, 6) for node, point in outline.nodes.items()}, 51)
    return {name: complex(xs[name], ys[name]) for name in problem.members}, complex(wider, taller)


def _gaps(problem: Problem, places: dict[str, float], half_gap: float) -> tuple[dict[str, float], float]:
    """Along one axis. Bars' ends need less room, and the foot of a short leg none, so that the legs stay level."""
    steps = sorted(set(places.values()))
    bending = {places[node] for member in problem.members.values() if not member.bar for node in member.nodes}
    parted = {places[node] for node, members in problem.members_at.items() if len(members) > 1} | {steps[0], steps[-1]}
    halves = dict.fromkeys(steps, 0.0)
    for step in parted:
        halves[step] = half_gap if step in bending else min(half_gap, 36)
    moved = dict(zip(steps, accumulate(map(sum, pairwise(halves.values())), initial=0.0), strict=True))
    shifts = {}
    for name, member in problem.members.items():
        low, high = sorted(places[node] for node in member.nodes)
        shifts[name] = (moved[low] + halves[low] + moved[high] - halves[high]) / 2
    return shifts, moved[steps[-1]]


def _scale(problem: Problem, width: float) -> float:
    outline = outline_of(problem)
    if len(problem.members) == 1:
        return outline.zoom * (110 if outline.box.width > outline.box.height else 75) / outline.typical
    _, growth = _spreading(problem)
    across = (width - (20 if outline.flat else 60) - growth.real) / (outline.box.width or 1e-9)
    up = (TALLEST - growth.imag) / (outline.box.height or 1e-9)
    storeys = outline.box.height / outline.typical
    usual = 90 if storeys < 1.25 else 70
    if outline.flat:
        usual = 115
    return min(across, up, outline.zoom * usual / outline.typical)


@sizing.register
def _(drawing: FreeBodies) -> Sizing:
    return Sizing(continued="")


@parts.register
def _(drawing: FreeBodies, width: float) -> list[Drawing]:
    def fits(problem: Problem) -> bool:
        outline = outline_of(problem)
        return _scale(problem, width) * min(outline.typical, 2.2 * outline.shortest) >= SHORTEST * outline.zoom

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
    view = View(problem, canvas, _scale(problem, canvas.width))
    shifts, growth = _spreading(problem)
    view.centre += growth / 2
    for name, shift in shifts.items():
        start, stop = view.ends[name]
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
            canvas.label(node, [*spots, *around(face, -inward)], rank=0.5)
    structure.axes()
