"""A bar that is cut through as a redundant, with the pair of forces on its two faces."""

from solutionbook.figures.parts import actions
from solutionbook.figures.parts.structure import Structure
from solutionbook.figures.primitives import symbols
from solutionbook.figures.primitives.labels import beside
from solutionbook.figures.primitives.scene import unit
from solutionbook.trace.drawings.common import Cut


def draw_cut_bar(structure: Structure, cut: Cut) -> None:
    """Away from any bar that crosses this one."""
    canvas, member = structure.canvas, structure.problem.members[cut.member]
    start, stop = structure.view.ends[cut.member]
    way, half = unit(stop - start), min(15, abs(stop - start) / 5) if cut.label else 3
    middles = [start + (stop - start) * share for share in (0.5, 0.72, 0.28)]
    middle = next((at for at in middles if not canvas.ink.blocks(at - way * half, at + way * half)), middles[1])
    pen = actions.PENS["unknown"]
    for end, back in ((start, -way), (stop, way)):
        face = middle + back * half
        structure.member(member, end, face)
        symbols.tick(canvas, face, way * 1j)
        if cut.label:
            symbols.arrow(canvas, face - back, middle + back * 1.5, pen)
    spots = beside(middle - way * half, middle + way * half, structure.view.outside(member), gap=2.5)
    canvas.label(cut.label, spots, colour=pen.colour, rank=0)
