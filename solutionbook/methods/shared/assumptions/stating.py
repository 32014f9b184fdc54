"""Add to a solution the inequalities under which it holds, on its page and for its `assumes`."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from solutionbook.algebra.effort import bounded_effort
from solutionbook.methods.shared.assumptions.gathering import orders_of
from solutionbook.methods.shared.assumptions.pruning import needed
from solutionbook.methods.shared.assumptions.simplifying import simplified
from solutionbook.methods.shared.writing.prose import listed_parts
from solutionbook.problem.expressions.ordering import known_sign, letters_in
from solutionbook.problem.model import Problem
from solutionbook.trace import Block, Equation, Inline, Solution, Text, given
from solutionbook.trace.orders import Order

MOST_IN_A_SENTENCE = 4  # terms of one inequality
CONSEQUENCE = "Other values of the letters may change a sign, an extreme or the shape of a diagram."


def with_assumptions(solution: Solution) -> Solution:
    """Its `Order` claims become the few that say it all. Each step states those that it is the first to need."""
    problem = solution.problem
    with bounded_effort():
        orders = _distinct(order for order in orders_of(solution) if _is_open(order))
    every = _fewest(problem, orders)
    on_the_page = [order for order in orders if order.step]
    stated = every if len(on_the_page) == len(orders) else _fewest(problem, on_the_page)
    steps = tuple(
        replace(step, blocks=(*step.blocks, *_statement([order for order in stated if order.step == step.number])))
        for step in solution.steps
    )
    claims = (*(claim for claim in solution.claims if not isinstance(claim, Order)), *every)
    return replace(solution, steps=steps, claims=claims)


def _is_open(order: Order) -> bool:
    """False where it plainly holds for all positive letters. Pruning finds the less plain cases."""
    if not any(map(letters_in, order.sides)):
        return False
    if order.smaller.denominator or order.larger.denominator:
        return True  # a difference of such fractions is slow to work out
    return known_sign((order.larger - order.smaller).resolved()) is None


def _distinct(orders: Iterable[Order]) -> list[Order]:
    """Each once, with the earliest step of the page that needs it."""
    found: dict[tuple[str, ...], Order] = {}
    for order in sorted(orders, key=lambda order: (not order.step, order.step)):
        found.setdefault(tuple(side.spelling() for side in order.sides), order)
    return list(found.values())


def _fewest(problem: Problem, orders: Sequence[Order]) -> list[Order]:
    """Pruned before they are simplified too, since to factor a sum is slow."""
    binding = needed(problem, orders)
    short = _distinct(each for order in binding for each in simplified(problem, order))
    return needed(problem, short) if len(short) > 1 else short


def _statement(orders: Sequence[Order]) -> list[Block]:
    if not orders:
        return []
    if all(sum(len(side.terms) for side in order.sides) <= MOST_IN_A_SENTENCE for order in orders):
        inequalities: list[Inline] = [(order.larger, " > ", order.smaller) for order in orders]
        return [Text(("This step assumes that ", *listed_parts(inequalities), f". {CONSEQUENCE}"))]
    lines = [Equation(given(None, order.larger), given(None, order.smaller), relation=">") for order in orders]
    return [Text((f"{CONSEQUENCE} This step assumes that:",)), *lines]
