"""Checks the forces that figures draw: each arrow's way and size, and each bar's force."""

from collections.abc import Iterator
from math import isclose, isnan

import numpy as np

from solutionbook.algebra import Value
from solutionbook.problem.model import Problem
from solutionbook.problem.quantities import Role
from solutionbook.trace import Quantity, Solution
from solutionbook.trace.blocks import Drawing
from solutionbook.trace.drawings.common import Arrow, BarForces, Diagram, FreeBodies, Sketch
from solutionbook.trace.drawings.free_body import FreeBodyDiagram
from solutionbook.verify.independent.loading import Loading, floats
from solutionbook.verify.page.forces import Forces
from solutionbook.verify.page.reading import drawings_by_step, is_final
from solutionbook.verify.page.tally import Item, Tally

WITH_ARROWS = (Sketch, BarForces, FreeBodies, FreeBodyDiagram)


def check_arrows(solution: Solution, forces: Forces, share: float, tally: Tally) -> None:
    problem = solution.problem
    for step, drawing in drawings_by_step(solution):
        final = isinstance(drawing, Sketch | BarForces | FreeBodies | Diagram) and is_final(
            solution, step, drawing.problem
        )
        for arrow in drawing.arrows if isinstance(drawing, WITH_ARROWS) else ():
            if not isinstance(arrow.label, Quantity):
                continue
            size = problem.number(arrow.label.value)
            fault = f"an arrow at {arrow.node} in step {step.number} is wrong"
            source = arrow.label.formula
            if isinstance(source, Quantity):
                tally.note(Item.ARROW, isclose(abs(size), abs(problem.number(source.value))), fault)
            if _shows_a_result(problem, arrow, drawing, final):
                acting = _acting(forces, arrow)
                tally.note(Item.ARROW, isnan(acting) or abs(acting - size) <= share * forces.scale(arrow.couple), fault)
        for name, force in _bar_forces(drawing) if final else ():
            gap = abs(problem.number(force) - forces.values.get(f"N_{name}", problem.number(force)))
            fault = f"the force drawn on bar {name} in step {step.number} is wrong"
            tally.note(Item.ARROW, gap <= share * forces.scale(couple=False), fault)


def _shows_a_result(problem: Problem, arrow: Arrow, drawing: Drawing, final: bool) -> bool:
    """Whether it is a force of the solved structure on a support or on a member, and not one of a trial case."""
    if arrow.style != "reaction" or arrow.node not in problem.nodes:
        return False
    source = arrow.label.formula if isinstance(arrow.label, Quantity) else None
    role = source.role if isinstance(source, Quantity) else None
    if arrow.member is None:
        return final or role is Role.REACTION
    if isinstance(drawing, FreeBodyDiagram):  # on a member that is not in the body, the arrow is the reverse
        return role is Role.END_FORCE and arrow.member in drawing.members and arrow.member in problem.members
    return final and arrow.member in problem.members


def _acting(forces: Forces, arrow: Arrow) -> float:
    """How much of the force or couple at the arrow's place acts its way. NaN if the solution does not name it."""
    problem, direction = forces.problem, floats(forces.problem, arrow.direction)
    if arrow.member:
        member = problem.members[arrow.member]
        action = forces.on_end(member, member.nodes.index(arrow.node))
        direction = Loading.of(problem, member).axes @ direction
    else:
        action = forces.on_support(arrow.node)
    parts = zip(direction.tolist(), action[3:] if arrow.couple else action[:3], strict=True)
    return float(sum(share * size for share, size in parts if abs(share) > 1e-9) / np.dot(direction, direction))


def _bar_forces(drawing: Drawing) -> Iterator[tuple[str, Value]]:
    if isinstance(drawing, BarForces):
        yield from drawing.forces.items()
    elif isinstance(drawing, Diagram):
        yield from drawing.bars
