"""A joint of a plane truss as a free body."""

from solutionbook.algebra import Vector
from solutionbook.figures.drawer import draw
from solutionbook.figures.parts.actions import PENS, straight
from solutionbook.figures.primitives import symbols
from solutionbook.figures.primitives.canvas import Canvas
from solutionbook.figures.primitives.labels import around
from solutionbook.figures.primitives.scene import DOWN, RIGHT, UP, Point, dot, unit
from solutionbook.trace.drawings.common import JointBody

CLEAR, LENGTH = 2.8, 25
NEAR, IN_LINE = 0.8, 0.95  # cosines of the angle between two arrows
SIDESTEP = 12


@draw.register
def _(joint: JointBody, canvas: Canvas) -> None:
    def on_page(direction: Vector) -> Point:
        x, y, _ = direction.numbers(canvas.printer.problem.sample)
        return unit(RIGHT * x + UP * y)

    taken = [on_page(direction) for direction, _ in joint.pulls]
    for way, (_, label) in zip(taken, joint.pulls, strict=True):
        straight(canvas, way * CLEAR, way * LENGTH, way, label, PENS["unknown"])
    for force in joint.forces:
        way = on_page(force.direction)
        crowding = {out: max(dot(out, other) for other in taken) for out in (-way, way)}
        out = -way if crowding[-way] < NEAR else min(crowding, key=crowding.__getitem__)
        # With a bar on both sides, the force stands beside one of them, and further out.
        start = out * CLEAR if crowding[out] < IN_LINE else out * (LENGTH + SIDESTEP * 1j)
        straight(canvas, start, start + out * (LENGTH - CLEAR), way, force.label, PENS[force.style])
        taken.append(out)
    symbols.hinge(canvas, 0j)
    away = -sum(taken)
    canvas.label(joint.node, around(0j, unit(away) if abs(away) > 0.1 else DOWN, CLEAR), rank=0.5)
