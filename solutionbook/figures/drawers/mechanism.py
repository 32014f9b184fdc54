"""A collapse mechanism over the outline of its structure, with a solid dot and a rotation at each plastic hinge."""

from solutionbook.figures.drawer import Sizing, draw, sizing, to_modest_scale
from solutionbook.figures.parts.loads import draw_loads
from solutionbook.figures.parts.structure import Structure
from solutionbook.figures.parts.supports import draw_supports
from solutionbook.figures.primitives import subjects
from solutionbook.figures.primitives.canvas import SMALL, Canvas
from solutionbook.figures.primitives.labels import around
from solutionbook.figures.primitives.scene import BLACK, BLUE, DASHED, GREY, Pen, unit
from solutionbook.figures.primitives.view import outline_of
from solutionbook.trace.drawings.mechanism import Centre, Dot, MechanismDrawing

AT_REST, MOVED = Pen(0.7, GREY), Pen(1.5, BLUE)
DOT_RADIUS, INSET = 2.5, 6.5
FURTHEST_CENTRE = 1.3  # from the middle of the structure, in units of its size


@sizing.register
def _(drawing: MechanismDrawing) -> Sizing:
    return to_modest_scale(drawing.problem)


@draw.register
def _(drawing: MechanismDrawing, canvas: Canvas) -> None:
    structure = Structure(drawing.problem, canvas)
    structure.members(AT_REST if drawing.links else None)
    draw_supports(structure)
    structure.hinges()
    draw_loads(structure)
    view = structure.view
    largest = max((abs(movement) for link in drawing.links for movement in link.movements), default=0.0)
    turning = max(
        (abs(link.movements[1] - link.movements[0]) / abs(link.ends[1] - link.ends[0]) for link in drawing.links),
        default=0.0,
    )
    magnified = min(min(24, 0.25 * view.typical + 4) / largest, 0.5 * view.scale / turning) if turning else 0.0
    for link in drawing.links:
        if any(link.movements):
            points = (
                end * view.scale + moved * magnified for end, moved in zip(link.ends, link.movements, strict=True)
            )
            canvas.line(points, MOVED)
    for centre in drawing.centres:
        _centre(structure, centre)
    for dot in drawing.dots:
        _dot(structure, dot, magnified)
    structure.names(quiet=bool(drawing.links))


def _dot(structure: Structure, dot: Dot, magnified: float) -> None:
    view, member = structure.view, structure.problem.members[dot.member]
    shift = dot.movement * magnified
    along = view.away(member, member.start) * (1 + 1j * dot.tilt * magnified / view.scale)
    point = view.along(member, dot.at) + shift + along * dot.inset * INSET
    structure.canvas.circle(point, DOT_RADIUS, None, BLUE)
    way = unit(shift) if abs(shift) > 1 else -view.outside(member)
    spots = [spot for radius in (DOT_RADIUS, 7) for spot in around(point, way, radius)]
    structure.canvas.label(dot.label, spots, SMALL, BLUE, rank=0.1, target=point, names=subjects.joint(point))


def _centre(structure: Structure, centre: Centre) -> None:
    """One that lies far off is left to the text."""
    view, canvas, box = structure.view, structure.canvas, outline_of(structure.problem).box
    point = centre.point * view.scale
    if abs(point - view.centre) > FURTHEST_CENTRE * max(box.width, box.height) * view.scale:
        return
    for end in centre.ends:
        canvas.line((end * view.scale, point), DASHED)
    canvas.circle(point, 1.4, None, BLACK)
    canvas.label(centre.label, around(point, unit(point - view.centre), 2), SMALL, rank=0)
