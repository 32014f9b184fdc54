"""Which of a problem's methods a student's answers belong to."""

from collections.abc import Sequence

from solutionbook.marking.answers import Source, answers_document, filled_entries, read_answers
from solutionbook.marking.marks import Marks, mark
from solutionbook.marking.names import own_name
from solutionbook.marking.tolerance import TOLERANCE, head_of
from solutionbook.problem.errors import InputError
from solutionbook.problem.quantities import Working
from solutionbook.trace import Solution


def mark_by_best_fit(
    solutions: Sequence[Solution], source: Source, tolerance: float = TOLERANCE, reveal: bool = True
) -> Marks:
    """By the method that has most of their names. `D_1` means two things, so the marks settle a tie."""
    document = answers_document(source)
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
