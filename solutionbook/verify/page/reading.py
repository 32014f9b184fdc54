"""The blocks and drawings of a solution, by their type."""

from collections.abc import Iterator
from typing import TypeVar

from solutionbook.problem.model import Problem
from solutionbook.trace import Figure, Solution, Step
from solutionbook.trace.blocks import Drawing

B = TypeVar("B")
D = TypeVar("D", bound=Drawing)


def blocks_in(solution: Solution, kind: type[B]) -> Iterator[tuple[Step, B]]:
    for step in solution.steps:
        for block in step.blocks:
            if isinstance(block, kind):
                yield step, block


def drawings_by_step(solution: Solution) -> Iterator[tuple[Step, Drawing]]:
    for step, figure in blocks_in(solution, Figure):
        for panel in figure.panels:
            yield step, panel.drawing


def is_final(solution: Solution, step: Step, drawn: Problem) -> bool:
    """Whether a drawing of this structure shows the solved problem, and not a released structure or a unit load."""
    laid_flat = drawn.kind != solution.problem.kind  # a line of beams from a grid or a space frame
    return step.common and (laid_flat or not set(drawn.loads).isdisjoint(solution.problem.loads))


def drawings_in(solution: Solution, kind: type[D]) -> Iterator[D]:
    return (drawing for _, drawing in drawings_by_step(solution) if isinstance(drawing, kind))
