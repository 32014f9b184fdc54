"""The axis of symmetry of a half structure, as a centre line."""

from solutionbook.algebra import Vector
from solutionbook.figures.parts.structure import Structure
from solutionbook.figures.primitives.canvas import BACK
from solutionbook.figures.primitives.scene import GREY, Pen

CENTRE_LINE = Pen(0.5, GREY, (7, 2, 1.2, 2))
ABOVE, BELOW = 22, 6  # points beyond the highest and the lowest node
LEAST_LENGTH = 48


def draw_axis(structure: Structure) -> None:
    symmetry, view = structure.problem.symmetry, structure.view
    if not symmetry:
        return
    x = view.point(Vector(symmetry.x)).real
    if x > max(point.real for point in view.nodes.values()) + 1:  # in another row of a long beam
        return
    heights = [point.imag for point in view.nodes.values()]
    top = max(heights) + ABOVE
    bottom = min(min(heights) - BELOW, top - LEAST_LENGTH)
    structure.canvas.line((complex(x, bottom), complex(x, top)), CENTRE_LINE, BACK)
