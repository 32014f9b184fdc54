"""A report: the question, one or several solutions, and what several have in common."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from solutionbook.methods.declaration import Gives
from solutionbook.methods.registry import method_of
from solutionbook.methods.report.question import question
from solutionbook.methods.shared.writing.prose import with_unit
from solutionbook.problem.model import Problem
from solutionbook.trace import (
    Inline,
    Quantity,
    Report,
    Solution,
    Step,
    Table,
    Text,
)
from solutionbook.trace.blocks import Block, Strong
from solutionbook.trace.printing.numbers import is_rounded, spellings_in
from solutionbook.trace.rounding.spelling import respelt
from solutionbook.trace.solution import is_methods_own
from solutionbook.trace.walk import all_quantities, quantities_in


def compose(problem: Problem, solutions: Sequence[Solution], left_out: Sequence[tuple[str, str]] = ()) -> Report:
    """Put the question before the solutions. `left_out` has each method that `all` tried in vain, with the reason."""
    closing: list[Step] = []
    if len(solutions) > 1:
        steps = [*_common_steps(solutions), *_comparison(problem, solutions)]
        closing = [replace(step, number=number) for number, step in enumerate(steps, 1)]
    if left_out:
        reasons = (Text((Strong(f"{_title(method)}: "), why.replace("`", ""))) for method, why in left_out)
        closing.append(Step(0, "Methods left out", tuple(reasons)))
    asked = question(problem, [solution.method for solution in solutions])
    return Report(problem, _with_data_in_full(problem, asked, solutions), tuple(solutions), tuple(closing))


def _common_steps(solutions: Sequence[Solution]) -> list[Step]:
    """The steps that are the same by every method, from the most accurate solution that has the most of them."""

    def common(solution: Solution) -> list[Step]:
        return [step for step in solution.steps if step.common]

    candidates = [solution for solution in solutions if common(solution)]
    if not candidates:
        return []
    return common(min(candidates, key=lambda solution: (solution.accuracy or 1, -len(common(solution)))))


def _title(method: str) -> str:
    return method.replace("-", " ").capitalize()


def _with_data_in_full(problem: Problem, asked: Sequence[Block], solutions: Sequence[Solution]) -> tuple[Block, ...]:
    """A cosine or a converted length is first given with as many digits as any later line quotes."""
    rounded = [quantity for quantity in quantities_in(asked) if is_rounded(problem, quantity)]
    if not rounded:
        return tuple(asked)
    quoted = (q for solution in solutions for q in all_quantities(solution, printed=True) if q.formula is None)
    coarsest_first = sorted((each for quantity in quoted for each in quantity.spelt), key=lambda each: -each.place)
    spellings = {each.size: each for each in coarsest_first}
    for datum in rounded:
        if datum.rounding.extra <= 0:
            datum.spelt = spellings_in(datum.value, spellings)
    return respelt(asked, spellings)


def _comparison(problem: Problem, solutions: Sequence[Solution]) -> Iterator[Step]:
    """A table of the answers that every method gives, side by side."""
    compared = [solution for solution in solutions if method_of(solution).gives is Gives.RESPONSE]
    names = _shared_answers(compared)
    if len(compared) < 2 or not names:
        return
    rows: list[list[Inline]] = []
    for name in names:
        stub = _row_title(problem, name, compared[0].values[name])
        rows.append([stub, *(solution.values[name].value for solution in compared)])
    table = Table([["", *(_title(solution.method) for solution in compared)]], rows)
    if any(solution.accuracy is None for solution in compared):  # an iteration was cut short, so they need not agree
        yield Step(0, "The methods side by side", (table,))
        return
    remark = "The methods agree."
    if not all(solution.values[name].value.exact for solution in compared for name in names):
        remark = "The methods agree, but for what an iteration leaves over."
    yield Step(0, "The methods side by side", (Text((remark,)), table))


def _shared_answers(solutions: Sequence[Solution]) -> list[str]:
    answers = (answer for solution in solutions for answer in solution.answers)
    results = dict.fromkeys(answer.name or "" for answer in answers if not is_methods_own(answer))
    return [name for name in results if all(name in solution.values for solution in solutions)]


def _row_title(problem: Problem, name: str, quantity: Quantity) -> Inline:
    if quantity.value.letters:
        return quantity.symbol or name
    return with_unit(problem, quantity.symbol or name, quantity.dimension)
