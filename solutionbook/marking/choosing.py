"""Which of a problem's methods a student's answers belong to, and which route through it."""

from collections.abc import Sequence
from dataclasses import replace

from solutionbook.marking.answers import Source, answers_document, filled_entries
from solutionbook.marking.choices.fit import Fit
from solutionbook.marking.choices.rerouting import best_fit, by_general_route
from solutionbook.marking.marks import Marks, mark, require_tolerance
from solutionbook.marking.names import own_name
from solutionbook.marking.tolerance import TOLERANCE, head_of
from solutionbook.problem.errors import InputError
from solutionbook.problem.quantities import Working
from solutionbook.problem.text.document import Node
from solutionbook.trace import Solution
from solutionbook.trace.solution import Evidence
from solutionbook.verify.checks import checked


def mark_by_best_fit(
    solutions: Sequence[Solution], source: Source, tolerance: float = TOLERANCE, reveal: bool = True
) -> Marks:
    """By the solution that has most of their names. `D_1` means two things, so the marks settle a tie."""
    require_tolerance(tolerance)
    sheet = answers_document(source)
    names = [key.word("a name") for key, _ in filled_entries(sheet)]
    if not names:
        raise sheet.error("there are no answers here.", "Write a value after a name, as in `M_AB: -85.9`.")
    lacking = [sum(own_name(name, solution) is None for name in names) for solution in solutions]
    marked, refusals = list[Marks](), []
    # Among equals, a misspelt `FEM_AX` is best refused by a method that has some FEM.
    heads = {Working.spelt(name).head for name in names}
    foreign = [len(heads - set(map(head_of, solution.values.values()))) for solution in solutions]
    for count, _, solution in sorted(zip(lacking, foreign, solutions, strict=True), key=lambda row: row[:2]):
        if marked and (count > min(lacking) or (marked[-1].first_wrong is None and marked[-1].solution.accuracy)):
            break
        try:
            marked.append(_by_their_route(solution, sheet, tolerance, reveal))
        except InputError as refusal:
            refusals.append(refusal)
    if not marked:
        raise refusals[0]
    # An approximate method can agree with a wrong value, so it does not win a tie.
    exact = [marks for marks in marked if marks.solution.accuracy is not None] or marked
    return min(exact, key=_mistakes)


def _by_their_route(solution: Solution, sheet: Node, tolerance: float, reveal: bool) -> Marks:
    """A slip can look like a choice. So a choice is assumed only where it leaves fewer mistakes than ours does."""
    ours = Fit(solution, sheet, tolerance)
    theirs = best_fit(ours)
    if theirs.refusals and ours.refusals:
        raise theirs.refusals[0]
    if theirs.refusals or not theirs.notes:
        marks = mark(solution, ours.as_read, tolerance, reveal)
    else:
        marks = _marks_of(theirs, reveal)
        if marks.first_wrong and not ours.refusals:
            marks = min(mark(solution, ours.as_read, tolerance, reveal), marks, key=_mistakes)
    if _mistakes(marks) > 1 and marks.solution.shortened and not ours.refusals:
        # One slip that the short route cannot carry, as when it breaks the symmetry, shows as several.
        general = (_marks_of(fit, reveal) for fit in by_general_route(ours) if not fit.refusals)
        return min([marks, *general], key=_mistakes)
    return marks


def _marks_of(fit: Fit, reveal: bool) -> Marks:
    solution = fit.solution if _is_checked(fit.solution) else checked(fit.solution)
    marks = mark(solution, fit.answers, fit.tolerance, reveal)
    return replace(marks, notes=(*fit.notes, *marks.notes))


def _mistakes(marks: Marks) -> int:
    return sum(each.status == "wrong" for each in marks.marks)


def _is_checked(solution: Solution) -> bool:
    return any(check.evidence is Evidence.INDEPENDENT for check in solution.checks)
