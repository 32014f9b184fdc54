"""A report: the question, one or several solutions, and what several have in common."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from solutionbook.methods.question import question
from solutionbook.methods.shared.prose import with_unit
from solutionbook.problem.model import Problem
from solutionbook.trace import (
    Inline,
    Report,
    Solution,
    Step,
    Table,
    Text,
)


def compose(problem: Problem, solutions: Sequence[Solution]) -> Report:
    closing: list[Step] = []
    if len(solutions) > 1:
        whole = [solution for solution in solutions if any(step.common for step in solution.steps)]
        best = min(whole, key=lambda s: (s.accuracy or 1, -sum(step.common for step in s.steps)), default=None)
        steps = [*(step for step in (best.steps if best else ()) if step.common), *_comparison(problem, solutions)]
        closing = [replace(step, number=number) for number, step in enumerate(steps, 1)]
    asked = question(problem, [solution.method for solution in solutions])
    return Report(problem, asked, tuple(solutions), tuple(closing))


def _comparison(problem: Problem, solutions: Sequence[Solution]) -> Iterator[Step]:
    whole = [solution for solution in solutions if solution.method not in ("indeterminacy", "two-cycle")]
    names = dict.fromkeys(answer.name or "" for solution in whole for answer in solution.answers)
    shared = [
        name for name in names if not name.startswith(("X_", "D_", "f_", "S_")) and all(name in s.values for s in whole)
    ]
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
    table = Table([["", *(solution.method.replace("-", " ").capitalize() for solution in whole)]], rows)
    cut_short = any(solution.accuracy is None for solution in whole)
    yield Step(0, "The methods side by side", (table,) if cut_short else (remark, table))
