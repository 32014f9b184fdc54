"""Which of a problem's methods a student's answers belong to."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from solutionbook.marking.answers import Source, answers_document, filled_entries, read_answers
from solutionbook.marking.marks import Marks, mark
from solutionbook.marking.names import own_name
from solutionbook.marking.tolerance import TOLERANCE, head_of
from solutionbook.problem.errors import InputError
from solutionbook.problem.quantities import Working
from solutionbook.problem.text.document import Node
from solutionbook.trace import Solution
from solutionbook.trace.routes import general_route

BY_GENERAL_ROUTE = (
    "Your values follow the general route, and are marked against it. The report takes a shorter one: add "
    "`shortcuts: false` to the problem to see these steps."
)


def mark_by_best_fit(
    solutions: Sequence[Solution], source: Source, tolerance: float = TOLERANCE, reveal: bool = True
) -> Marks:
    """Against the report's own routes; or against a general route, if the answers fit that better."""
    document = answers_document(source)
    if not any(solution.general for solution in solutions):
        return _by_best_method(solutions, document, tolerance, reveal)
    with suppress(InputError):
        marks = _by_best_method(solutions, document, tolerance, reveal)
        if all(each.status == "right" for each in marks.marks):
            return marks
    general = [general_route(solution) for solution in solutions if solution.general]
    marks = _by_best_method([*solutions, *general], document, tolerance, reveal)
    if marks.solution.problem.options.shortcuts:
        return marks
    return replace(marks, notes=(*marks.notes, BY_GENERAL_ROUTE))


def _by_best_method(solutions: Sequence[Solution], document: Node, tolerance: float, reveal: bool) -> Marks:
    """By the solution that has most of their names. `D_1` means two things, so the marks settle a tie."""
    names = [key.word("a name") for key, _ in filled_entries(document)]
    if not names:
        raise document.error("there are no answers here.", "Write a value after a name, as in `M_AB: -85.9`.")
    lacking = [sum(own_name(name, solution) is None for name in names) for solution in solutions]
    marked, refusals = list[Marks](), []
    # Among equals, a misspelt `FEM_AX` is best refused by a method that has some FEM.
    heads = {Working.spelt(name).head for name in names}
    foreign = [len(heads - set(map(head_of, solution.values.values()))) for solution in solutions]
    for count, _, solution in sorted(zip(lacking, foreign, solutions, strict=True), key=lambda row: row[:2]):
        if marked and (count > min(lacking) or (marked[-1].first_wrong is None and marked[-1].solution.accuracy)):
            break
        try:
            marked.append(mark(solution, read_answers(document, solution), tolerance, reveal))
        except InputError as refusal:
            refusals.append(refusal)
    if not marked:
        raise refusals[0]
    # An approximate method can agree with a wrong value, so it does not win a tie.
    exact = [marks for marks in marked if marks.solution.accuracy is not None] or marked
    return min(exact, key=lambda marks: sum(each.status == "wrong" for each in marks.marks))
