"""The orders that the sample decided: in an extreme, a size, the shape of a diagram or a word of sense."""

from collections.abc import Iterator

from solutionbook.algebra import ZERO, Value
from solutionbook.algebra.calculus import shape_of
from solutionbook.problem.model import Problem
from solutionbook.trace import Expr, Figure, Quantity, Solution
from solutionbook.trace.blocks import Drawing
from solutionbook.trace.drawings.common import BarForces, Diagram
from solutionbook.trace.drawings.curves import AreaDiagram, ConjugateBeam
from solutionbook.trace.functions import Abs, Extreme, Solved
from solutionbook.trace.orders import Order
from solutionbook.trace.walk import all_quantities, page_blocks, quantities_in
from solutionbook.trace.worksheet import EXACT

LEFTOVER = 2e-3  # of a diagram's largest ordinate: after an iteration, a smaller one stands for zero


def orders_of(solution: Solution) -> Iterator[Order]:
    """A step of 0 marks an order that matters only to a value that is not on the page."""
    problem = solution.problem
    yield from solution.claimed(Order)
    printed = {*quantities_in(page_blocks(solution)), *solution.answers}
    for quantity in all_quantities(solution):
        step = quantity.step if quantity in printed else 0
        if quantity.formula:
            yield from (Order(*pair, step) for pair in _decided_in(problem, quantity.formula))
        if quantity.sense and quantity in printed:  # the printer gives a sense by the signs above the line
            yield from (
                _signed(problem, Value.from_terms(dict(factor)), step) for factor, _ in quantity.value.denominator
            )
    for each in solution.steps:
        for panel in (panel for block in each.blocks if isinstance(block, Figure) for panel in block.panels):
            ordinates = list(_ordinates_of(problem, panel.drawing))
            if solution.accuracy != EXACT:
                least = LEFTOVER * max((abs(problem.number(ordinate)) for ordinate in ordinates), default=0)
                ordinates = [ordinate for ordinate in ordinates if abs(problem.number(ordinate)) > least]
            yield from (_signed(problem, ordinate, each.number) for ordinate in ordinates)


def _signed(problem: Problem, value: Value, step: int) -> Order:
    return Order(ZERO, value, step) if problem.number(value) > 0 else Order(value, ZERO, step)


def _decided_in(problem: Problem, formula: Expr) -> Iterator[tuple[Value, Value]]:
    """As (smaller, larger)."""
    if isinstance(formula, Extreme):
        for choice in formula.choices:
            yield (choice.value, formula.value) if formula.largest else (formula.value, choice.value)
    elif isinstance(formula, Abs):
        yield ZERO, formula.value
    if not isinstance(formula, Quantity | Solved):
        for child in formula.children:
            yield from _decided_in(problem, child)


def _ordinates_of(problem: Problem, drawing: Drawing) -> Iterator[Value]:
    """The values whose signs give the drawing its shape."""
    match drawing:
        case Diagram():
            for stretch in (stretch for stretches in drawing.stretches.values() for stretch in stretches):
                yield from shape_of(problem.sample, stretch.function, stretch.start, stretch.stop)
            yield from (mark.ordinate for mark in drawing.marks)
            yield from (force for _, force in drawing.bars)
        case BarForces():
            yield from drawing.forces.values()
        case AreaDiagram(stretches=bands) | ConjugateBeam(load=bands):
            for band in bands:
                for edge in band.edges:
                    yield from shape_of(problem.sample, edge, band.start - band.origin, band.stop - band.origin)
