"""Each student's own variants, drawn again, marked and scored."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from solutionbook.book.form import Form
from solutionbook.book.gradebook.marking_task import Marking
from solutionbook.book.gradebook.returns import Report, Returns
from solutionbook.book.model import Book, Exercise, Student
from solutionbook.book.running.batch import Batch
from solutionbook.book.solving import Drawing, Worked, numbered, solve_book
from solutionbook.book.variant import Variant, listing_of
from solutionbook.problem.errors import InputError
from solutionbook.problem.text.encoding import read_text
from solutionbook.problem.text.tree import quoted
from solutionbook.records import record
from solutionbook.render.look import PLAIN, Look

NOTHING_PRINTED = Form("json", (), PLAIN)
FEWEST_TO_DOUBT = 3  # students, all with nothing right, before the seed is doubted


@record
class Scheme:
    tolerance: float
    carried: float  # the share of its marks that a carried answer earns
    look: Look | None  # of the students' pages, if they get them


@record
class Graded:
    """One student's work on one problem."""

    number: int
    title: str
    parameters: Mapping[str, Any]
    marked: Mapping[str, Any]  # as `Marking` gives it
    score: float
    out_of: float


@record
class Script:
    student: Student
    problems: Sequence[Graded]

    @property
    def score(self) -> float:
        return round(sum(problem.score for problem in self.problems), 2)

    @property
    def out_of(self) -> float:
        return round(sum(problem.out_of for problem in self.problems), 2)


@record
class Gradebook:
    book: Book
    drawing: Drawing
    scripts: Sequence[Script]
    absent: Sequence[Student]  # on the roster, with no answers
    reports: Sequence[Report]


def grade(book: Book, returns: Returns, roster: Drawing, scheme: Scheme, batch: Batch) -> Gradebook:
    """`roster` has the seed, and the whole class if a roster was given."""

    def marking(exercise: Exercise, student: Student | None) -> Marking | None:
        if student is None:
            return None
        submission = returns.submissions.get((student, exercise.number))
        return Marking(submission.answers if submission else {}, scheme.tolerance, scheme.look)

    present = set(returns.students)
    students = [student for student in roster.students if student in present] or returns.students
    drawing = roster if roster.distinct else replace(roster, students=students)
    outcome = solve_book(book, drawing, NOTHING_PRINTED, batch, marking)
    if whole := [failure for failure in outcome.failures if failure.student is None]:
        raise InputError(f"The book cannot be marked. {whole[0]}")
    worked = [each for each in outcome.worked if isinstance(each.item, Exercise)]
    own = [each for each in worked if each.student in present]
    for shared in (each for each in worked if each.student is None):
        assert isinstance(shared.item, Exercise)
        listing, text = listing_of(shared.item), read_text(shared.item.file)
        tasks = [Variant(listing, text, {}, NOTHING_PRINTED, marking(shared.item, each)) for each in students]
        products = zip(students, batch.run("Marking", tasks), strict=True)
        own += (replace(shared, product=product, student=student) for student, product in products)
    reports = [*returns.reports, *(Report(None, f"{failure} It is not marked.") for failure in outcome.failures)]
    graded: dict[Student | None, list[Graded]] = {student: [] for student in students}
    for each in sorted(own, key=lambda each: each.item.number):
        if "marked" in each.product.data:
            graded[each.student].append(_graded(each, scheme.carried))
        else:
            reports.append(Report(None, f"Problem {each.item.number} of {each.student} could not be marked."))
    scripts = [Script(student, graded[student]) for student in students]
    reports += [
        *_unread(scripts, returns),
        *_doubts(book, scripts, drawing, {each.item.number for each in own if each.drawn}),
    ]
    reports.sort(key=lambda report: report.row or 0)
    return Gradebook(book, drawing, scripts, [each for each in roster.students if each not in present], reports)


def _graded(worked: Worked, carried: float) -> Graded:
    """The problem's marks are shared equally among the quantities that it asks for."""
    marked = worked.product.data["marked"]
    out_of = 1.0 if worked.item.marks is None else worked.item.marks
    shares = [{"right": 1.0, "carried": carried}.get(status, 0.0) for status in marked["statuses"].values()]
    score = out_of * sum(shares) / len(shares) if shares else 0.0
    return Graded(worked.item.number, worked.title, worked.parameters, marked, score, out_of)


def _unread(scripts: Sequence[Script], returns: Returns) -> list[Report]:
    """Each cell that could not be read; and once, each heading that is no quantity."""
    cells, headings = [], {}
    for script in scripts:
        for problem in script.problems:
            for unread in problem.marked["unread"]:
                submission, name = returns.submissions[script.student, problem.number], unread["name"]
                where = quoted(f"{problem.number}: {name}")
                if unread["known"]:
                    words = f"{where} holds {quoted(submission.answers[name])}, which earns nothing. {unread['why']}"
                    cells.append(Report(submission.row, words))
                elif name not in returns.unsure:
                    headings[where] = Report(None, f"The column {where} is not marked. {unread['why']}")
    return [*headings.values(), *cells]


def _doubts(book: Book, scripts: Sequence[Script], drawing: Drawing, varying: set[int]) -> list[Report]:
    found = []
    if theory := [item.number for item in book.items if not isinstance(item, Exercise)]:
        found.append(Report(None, f"Theory questions are left to you, and are not in the totals: {numbered(theory)}."))
    tried = [each for script in scripts for each in script.problems if each.number in varying and each.marked["marks"]]
    right = [mark["status"] == "right" for each in tried for mark in each.marked["marks"]]
    if len(tried) >= FEWEST_TO_DOUBT and sum(right) < 0.15 * len(right):
        words = f"Almost nothing is right. {drawing.in_words} Check that the papers were made in the same way."
        found.append(Report(None, words))
    return found
