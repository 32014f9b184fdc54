"""Checks the arrows and words that say which way a result acts. They are spelt out afresh here."""

from itertools import pairwise
from math import isclose

from solutionbook.algebra import Value
from solutionbook.problem.model import Problem
from solutionbook.problem.quantities import Effect, Name, Role
from solutionbook.trace import Quantity, Solution, Table
from solutionbook.trace.printing.printer import Printer
from solutionbook.verify.page.reading import blocks_in
from solutionbook.verify.page.tally import Item, Tally

Words = tuple[str, str]  # for a positive value, and for a negative one

AXIAL = ("tension", "compression")
BENDING = ("sagging", "hogging")
UPWARD = ("↑", "↓")
# By the signs of x and y.
PLANE_ARROWS = {
    (1, 0): "→", (1, 1): "↗", (0, 1): "↑", (-1, 1): "↖", (-1, 0): "←", (-1, -1): "↙", (0, -1): "↓", (1, -1): "↘"
}  # fmt: skip


def check_senses(solution: Solution, tally: Tally) -> None:
    problem, values = solution.problem, solution.numbers
    for name, quantity in solution.values.items():
        if quantity.sense and isinstance(quantity.identity, Name):
            words = quantity.sense.positive, quantity.sense.negative
            tally.note(Item.SENSE, words == _expected(problem, quantity.identity), f"{name} has the wrong sense")
    printer = Printer(problem)
    for answer in solution.answers:
        if answer.sense and answer.name in values and (printed := printer.sense(answer).strip("()")):
            word = answer.sense.positive if values[answer.name or ""] > 0 else answer.sense.negative
            tally.note(Item.SENSE, printed == word, f"{answer.name} is printed with the wrong sense")
    for step, table in blocks_in(solution, Table):
        if step.common:
            _check_bars(solution, table, tally)


def _check_bars(solution: Solution, table: Table, tally: Tally) -> None:
    """`tension` or `compression`, and the number before it, speak of the last bar that the row names."""
    values = solution.numbers
    for row in table.rows:
        bar = ""
        for before, cell in pairwise(("", *row)):
            if not isinstance(cell, str):
                continue
            if f"N_{cell}" in values:
                bar = cell
            elif bar and cell in AXIAL:
                force = values[f"N_{bar}"]
                tally.note(Item.SENSE, cell == AXIAL[force < 0], f"bar {bar} is not in {cell}")
                if isinstance(before, Quantity | Value):
                    shown = solution.problem.number(before.value if isinstance(before, Quantity) else before)
                    tally.note(Item.TABLE, isclose(abs(shown), abs(force)), f"bar {bar} has the wrong force")


def _expected(problem: Problem, name: Name) -> Words:
    if name.role is Role.SPAN_MOMENT:
        return BENDING
    if name.effect is Effect.AXIAL:
        return AXIAL
    if name.couple and problem.plane:
        return ("↻", "↺") if problem.convention == "cw" else ("↺", "↻")
    if name.axis == "n":
        normal = next(r.direction for r in problem.restraints if r.node == name.node and r.axis == "n")
        x, y, _ = ((size > 0) - (size < 0) for size in normal.numbers(problem.sample))
        return PLANE_ARROWS[x, y], PLANE_ARROWS[-x, -y]
    if problem.plane:
        return ("→", "←") if name.axis == "x" else UPWARD
    if name.axis == "z" and not name.couple:
        return UPWARD
    word = "about" if name.couple else "along"
    return f"{word} +{name.axis}", f"{word} −{name.axis}"
