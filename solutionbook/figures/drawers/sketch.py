"""The structure with its supports and loads, and whatever a method adds: releases, unknowns, a displaced shape."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from solutionbook.figures.drawer import Sizing, draw, parts, sizing, to_scale
from solutionbook.figures.parts import actions
from solutionbook.figures.parts.axis import draw_axis
from solutionbook.figures.parts.cut_bar import draw_cut_bar
from solutionbook.figures.parts.dimensions import draw_dimensions
from solutionbook.figures.parts.loads import draw_imposed, draw_loads
from solutionbook.figures.parts.rigidities import label_rigidities
from solutionbook.figures.parts.structure import Structure
from solutionbook.figures.parts.supports import clamp, draw_supports
from solutionbook.figures.primitives import symbols
from solutionbook.figures.primitives.canvas import BACK, Canvas
from solutionbook.figures.primitives.labels import around
from solutionbook.figures.primitives.scene import BLUE, Box, Pen
from solutionbook.figures.primitives.view import in_rows, outline_of
from solutionbook.trace.blocks import Drawing
from solutionbook.trace.drawings.common import Arrow, Cut, Point3, Sketch, Station

DISPLACED = Pen(1.0, BLUE, (3.5, 2))


@sizing.register
def _(sketch: Sketch) -> Sizing:
    """The question's own drawing has its full size. Later ones are smaller, and a displaced shape alone is smallest."""
    size, outline = to_scale(sketch.problem), outline_of(sketch.problem)
    if sketch.dimensions or sketch.member_notes:
        return size
    if not sketch.cuts:
        size = replace(size, scale_alone=outline.modest_scale)
    if sketch.problem.loads:
        return size
    if outline.count > 20 and outline.box.height > outline.box.width:
        size = replace(size, least_width=0.4 * outline.least_width)  # a tall frame with nothing on its members
    if not (sketch.arrows or sketch.cuts or outline.flat):
        size = replace(size, scale_alone=outline.small_scale, scale_in_row=outline.small_scale)
    return size


@parts.register
def _(sketch: Sketch, width: float) -> list[Drawing]:
    return [replace(sketch, problem=row) for row in in_rows(sketch.problem, width)]


@draw.register
def _(sketch: Sketch, canvas: Canvas) -> None:
    draw_sketch(sketch, canvas)


def draw_sketch(sketch: Sketch, canvas: Canvas) -> Structure:
    """Another drawer may begin with this, and add to the structure that it gives."""
    problem = sketch.problem
    cuts = [cut for cut in sketch.cuts if cut.member in problem.members]
    structure = Structure(problem, canvas)
    structure.members(without={cut.member for cut in cuts})
    arrows = list(sketch.arrows)
    for cut in cuts:
        if cut.node:
            arrows = _cut_at_end(structure, cut, cut.node, arrows)
        else:
            draw_cut_bar(structure, cut)
    if sketch.supports:
        draw_supports(structure, values=sketch.rigidities)
    turned = [arrow.node for arrow in arrows if arrow.couple and not arrow.member]
    structure.hinges({(cut.member, cut.node) for cut in cuts}, turned)
    structure.ticks()
    draw_axis(structure)
    for node in problem.nodes:
        if node in sketch.clamps:
            clamp(canvas, structure.view.nodes[node])
    _displaced(structure, sketch.displaced)
    draw_loads(structure, arrows=arrows)
    draw_imposed(structure)
    structure.names()
    _annotate(structure, sketch)
    if sketch.rigidities:
        label_rigidities(structure)
    if sketch.dimensions:
        draw_dimensions(canvas, structure.view)
    structure.axes()
    return structure


def _annotate(structure: Structure, sketch: Sketch) -> None:
    problem = structure.problem
    for station in sketch.stations:
        if station.member in problem.members:
            _station(structure, station)
    for name, note in sketch.member_notes.items():
        if name in problem.members:
            structure.member_note(problem.members[name], note)
    for node, note in sketch.node_notes.items():
        if node in problem.nodes:
            structure.note(node, note, BLUE if sketch.displaced else actions.PENS["load"].colour)


def _station(structure: Structure, station: Station) -> None:
    member = structure.problem.members[station.member]
    at, side = structure.view.along(member, station.at), structure.view.outside(member)
    symbols.tick(structure.canvas, at, side)
    structure.canvas.label(station.label, around(at, -side, 2.5), rank=0)


def _cut_at_end(structure: Structure, cut: Cut, node: str, arrows: Sequence[Arrow]) -> list[Arrow]:
    """A gap beside the joint, with the unknowns on its two faces. It gives back the other arrows."""
    canvas, view, member = structure.canvas, structure.view, structure.problem.members[cut.member]
    here = [arrow for arrow in arrows if arrow.node == node]
    own = [arrow for arrow in here if arrow.member == cut.member]
    opposed = [(-arrow.direction, arrow.couple) for arrow in own]
    other = [arrow for arrow in here if arrow.member != cut.member and (arrow.direction, arrow.couple) in opposed]
    at, far, way = view.nodes[node], view.nodes[member.far(node)], view.away(member, node)
    stub, gap = (min(18, abs(far - at) * 0.2), min(36, abs(far - at) * 0.45)) if own else (7, 6)
    for end, face, out, acting in ((at, at + way * stub, way, other), (far, at + way * (stub + gap), -way, own)):
        structure.member(member, end, face - out)
        symbols.tick(canvas, face, way * 1j)
        actions.end_actions(canvas, view, face, out, acting, tight=True, rank=0 if acting is own else 2)
    if own:
        canvas.arcs.append(Box.around([at + way * stub, at + way * (stub + gap)], 4))
    canvas.label(cut.label, around(at + way * (stub + gap / 2), view.outside(member), 4))
    return [arrow for arrow in arrows if not any(arrow is drawn for drawn in (*own, *other))]


def _displaced(structure: Structure, displaced: Mapping[str, Sequence[Point3]]) -> None:
    view = structure.view
    moves = {name: [view.project(move) for move in series] for name, series in displaced.items()}
    largest = max((abs(move) for series in moves.values() for move in series), default=0)
    if not largest:
        return
    storeys = len({round(point.imag) for point in view.nodes.values()})
    scale = min(17 + 2 * max(0, storeys - 3), 0.2 * view.typical + 3) / largest
    if all(member.bar for member in structure.problem.members.values()):
        scale *= 0.7
    for name, series in moves.items():
        if name in view.ends and len(series) > 1:
            start, stop = view.ends[name]
            step = (stop - start) / (len(series) - 1)
            structure.canvas.line([start + step * i + move * scale for i, move in enumerate(series)], DISPLACED, BACK)
