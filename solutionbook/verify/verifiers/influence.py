"""Checks influence lines, and the effect of fixed loads, against the independent solver with the unit load placed."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from solutionbook.algebra import Value
from solutionbook.problem.along import AtSection
from solutionbook.problem.influence import Ordinate, Response
from solutionbook.problem.quantities import Effect, Name
from solutionbook.trace import Check, Solution
from solutionbook.trace.drawings.influence import LineDrawing
from solutionbook.trace.worksheet import EXACT
from solutionbook.verify.independent.travelling import Cut, Travelling
from solutionbook.verify.page.reading import drawings_by_step
from solutionbook.verify.wording import independent_check, with_letters


def verify(solution: Solution) -> Iterator[Check]:
    yield check_lines(solution, Travelling(solution.problem))


def check_lines(solution: Solution, travelling: Travelling) -> Check:
    problem, faults, ordinates, effects = solution.problem, [], 0, 0
    for quantity in dict.fromkeys(solution.values.values()):
        name, value = quantity.identity, solution.numbers[quantity.name or ""]
        if isinstance(name, Ordinate):
            ordinates += 1
            x = problem.number(name.position.at) + travelling.near * name.position.side
            expected = float(travelling.ordinates(travelling.located(name.response), np.array([x]))[0])
            scale = unit_scale(travelling, name.response)
        elif isinstance(name, Name | AtSection) and problem.loads:
            effects += 1
            expected, scale = (
                travelling.dead.of(travelling.located(name)),
                dead_scale(travelling) * unit_scale(travelling, name),
            )
        else:
            continue
        if not abs(value - expected) <= EXACT * scale:
            faults.append(f"{name} = {value:.7g}, not {expected:.7g}")
    for step, drawing in drawings_by_step(solution):
        if isinstance(drawing, LineDrawing) and not _is_drawn_rightly(travelling, drawing):
            faults.append(f"the line drawn in step {step.number} is wrong")
    sentence = (
        f"An independent direct-stiffness solution{with_letters(problem)} with the unit load placed along its path "
        f"agrees with all {ordinates} ordinates, and with each line as it is drawn."
    )
    if effects:
        sentence += " Under the fixed loads themselves, it agrees with what the ordinates and areas give."
    return independent_check(ordinates, faults, sentence)


def unit_scale(travelling: Travelling, response: Response | Cut) -> float:
    """The size that a unit load suggests for a response: 1 for a force, and for a moment a length of the path."""
    bending = response.effect is Effect.BENDING if isinstance(response, Cut) else response.couple
    return float(np.diff(travelling.xs).max()) if bending else 1.0


def dead_scale(travelling: Travelling) -> float:
    """The largest force that the fixed loads cause."""
    dead = travelling.dead
    ends = np.abs([placed.actions(dead.forces) for placed in dead.assembly.members.values()]).reshape(-1, 2, 3)
    force = max(ends[:, 0].max(), ends[:, 1].max() / dead.assembly.extent, np.abs(dead.assembly.loads).max())
    return float(force)


def _is_drawn_rightly(travelling: Travelling, drawing: LineDrawing) -> bool:
    """Each of its points, and each label, must be the ordinate on one side of its position."""
    if drawing.response is None:
        return True
    number = travelling.problem.number
    labels = [(each.x, number(each.label)) for each in drawing.ordinates if isinstance(each.label, Value)]
    points = [*drawing.points, *labels, *((each.x, each.height) for each in drawing.ordinates)]
    chords = [(np.add(a, b) / 2) for a, b in pairwise(drawing.points) if b[0] - a[0] > np.ptp(travelling.xs) / 15]
    xs, heights = np.array([*points, *chords]).T
    response = travelling.located(drawing.response)
    gaps = [np.abs(travelling.ordinates(response, xs + side * travelling.near) - heights) for side in (-1, 1)]
    return bool(np.minimum(*gaps).max() <= EXACT * max(unit_scale(travelling, drawing.response), *np.abs(heights)))
