"""Each bar with its force. Compression is heavy, tension light, and a bar without force dashed."""

from dataclasses import replace

from solutionbook.figures.drawer import Sizing, draw, parts, sizing, to_scale
from solutionbook.figures.parts.loads import draw_loads
from solutionbook.figures.parts.structure import Structure
from solutionbook.figures.parts.supports import draw_supports
from solutionbook.figures.primitives.canvas import SMALL, Canvas
from solutionbook.figures.primitives.scene import BLUE, GREY, RED, RIGHT, Pen, sign_of
from solutionbook.figures.primitives.view import in_rows, outline_of
from solutionbook.trace.blocks import Drawing
from solutionbook.trace.drawings.common import BarForces

PENS = {1: Pen(1.0, BLUE), -1: Pen(2.4, RED), 0: Pen(0.7, GREY, (3, 2))}
SENSES = {1: " (T)", -1: " (C)", 0: ""}
CROSSED = 110  # points of a typical bar, in a truss with crossed diagonals
KEY = {1: "tension (T)", -1: "compression (C)", 0: "no force"}


@sizing.register
def _(drawing: BarForces) -> Sizing:
    """Where diagonals cross, each has only half its length for its force, so the truss is drawn larger."""
    usual, outline = to_scale(drawing.problem), outline_of(drawing.problem)
    ends = [(outline.nodes[bar.start], outline.nodes[bar.end]) for bar in drawing.problem.members.values()]
    middles = {(round((start + stop).real, 6), round((start + stop).imag, 6)) for start, stop in ends}
    if len(middles) == len(ends):
        return usual
    return replace(usual, least_width=1.3 * usual.least_width, least_scale=CROSSED / outline.typical)


@parts.register
def _(drawing: BarForces, width: float) -> list[Drawing]:
    return [replace(drawing, problem=row) for row in in_rows(drawing.problem, width)]


@draw.register
def _(drawing: BarForces, canvas: Canvas) -> None:
    problem = drawing.problem
    structure = Structure(problem, canvas)
    structure.members(without=drawing.forces)
    forces = {problem.members[name]: force for name, force in drawing.forces.items() if name in problem.members}
    signs = {member: sign_of(problem.number(force)) for member, force in forces.items()}
    for member, sign in signs.items():
        structure.member(member, *structure.view.ends[member.name], PENS[sign])
    for member, sign in signs.items():
        size, sense = forces[member] * sign, SENSES[sign]
        roomy = structure.view.typical > (100 if structure.is_crossed(member) else 62)
        words = size, (sense if roomy else "")
        footnote, bar = (member.name, (size, sense)), structure.subject(member)
        canvas.label(words, structure.beside(member), SMALL, PENS[sign].colour, True, 0.5, footnote=footnote, names=bar)
    draw_supports(structure, values=False)
    structure.hinges()
    draw_loads(structure, arrows=drawing.arrows)
    structure.names()
    structure.axes()
    _key(canvas, [sign for sign in KEY if sign in signs.values()])


def _key(canvas: Canvas, signs: list[int]) -> None:
    box = canvas.place_labels()
    widths = [canvas.lettering(KEY[sign]).width * SMALL + 26 for sign in signs]
    at = complex(box.centre.real - sum(widths) / 2 + 4, box.bottom - 10)
    for sign, width in zip(signs, widths, strict=True):
        canvas.line((at, at + 14), PENS[sign])
        canvas.text(KEY[sign], at + 15, RIGHT, SMALL)
        at += width
