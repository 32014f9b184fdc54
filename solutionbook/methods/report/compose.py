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
    Report,
    Solution,
    Step,
    Table,
    Text,
)
from solutionbook.trace.blocks import Block, Strong
from solutionbook.trace.printing.numbers import floats, is_rounded
from solutionbook.trace.solution import is_methods_own
from solutionbook.trace.walk import all_quantities, quantities_in


def compose(problem: Problem, solutions: Sequence[Solution], left_out: Sequence[tuple[str, str]] = ()) -> Report:
    """`left_out` has each method that `all` tried in vain, with the reason."""
    closing: list[Step] = []
    if len(solutions) > 1:
        whole = [solution for solution in solutions if any(step.common for step in solution.steps)]
        best = min(whole, key=lambda s: (s.accuracy or 1, -sum(step.common for step in s.steps)), default=None)
        steps = [*(step for step in (best.steps if best else ()) if step.common), *_comparison(problem, solutions)]
        closing = [replace(step, number=number) for number, step in enumerate(steps, 1)]
    if left_out:
        reasons = (Text((Strong(f"{_title(method)}: "), why.replace("`", ""))) for method, why in left_out)
        closing.append(Step(0, "Methods left out", tuple(reasons)))
    asked = question(problem, [solution.method for solution in solutions])
    _give_data_in_full(problem, asked, solutions)
    return Report(problem, asked, tuple(solutions), tuple(closing))


def _title(method: str) -> str:
    return method.replace("-", " ").capitalize()


def _give_data_in_full(problem: Problem, asked: Sequence[Block], solutions: Sequence[Solution]) -> None:
    """A cosine or a converted length is first given with as many digits as any later line quotes."""
    rounded = [q for q in quantities_in(asked) if is_rounded(problem, q)]
    if not rounded:
        return
    most: dict[float, int] = {}
    for quoted in (q for solution in solutions for q in all_quantities(solution, printed=True)):
        if quoted.formula is None and quoted.rounding.extra:
            for size in map(abs, floats(quoted.value, problem.sample)):  # a lever arm is a cosine times x
                most[size] = max(most.get(size, 0), quoted.rounding.extra)
    for datum in rounded:
        datum.rounding.extra = max(datum.rounding.extra, most.get(abs(problem.number(datum.value)), 0))


def _comparison(problem: Problem, solutions: Sequence[Solution]) -> Iterator[Step]:
    whole = [solution for solution in solutions if method_of(solution).gives is Gives.RESPONSE]
    names = dict.fromkeys(answer.name or "" for solution in whole for answer in solution.answers)
    shared = [name for name in names if not is_methods_own(name) and all(name in s.values for s in whole)]
    if len(whole) < 2 or not shared:
        return
    rows: list[list[Inline]] = []
    for name in shared:
        first = whole[0].values[name]
        stub = (
            with_unit(problem, first.symbol or name, first.dimension)
            if not first.value.letters
            else first.symbol or name
        )
        rows.append([stub, *(solution.values[name].value for solution in whole)])
    iterated = any(not solution.values[name].value.exact for solution in whole for name in shared)
    remark = Text(("The methods agree, but for what an iteration leaves over." if iterated else "The methods agree.",))
    table = Table([["", *(_title(solution.method) for solution in whole)]], rows)
    cut_short = any(solution.accuracy is None for solution in whole)
    yield Step(0, "The methods side by side", (table,) if cut_short else (remark, table))
