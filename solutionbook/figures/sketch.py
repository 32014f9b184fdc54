from solutionbook.figures.canvas import Canvas
from solutionbook.figures.drawer import draw
from solutionbook.figures.structure import Structure
from solutionbook.figures.supports import draw_supports
from solutionbook.trace import drawings


@draw.register(drawings.Sketch)
@draw.register(drawings.Diagram)
@draw.register(drawings.BarForces)
@draw.register(drawings.FreeBodies)
@draw.register(drawings.SignSketch)
def _outline(drawing: drawings.Sketch, canvas: Canvas) -> None:
    structure = Structure(drawing.problem, canvas)
    structure.members()
    draw_supports(structure)
    structure.hinges()
    structure.names()
