"""The values of a problem's parameters that a book drew for one student."""

from collections.abc import Sequence
from pathlib import Path

from solutionbook.book.draws import Draw
from solutionbook.book.form import Form
from solutionbook.book.model import Book, Exercise, Part, Student
from solutionbook.book.roster import identity, read_roster
from solutionbook.book.running.batch import Batch
from solutionbook.book.solving import Drawing, solve_book
from solutionbook.problem.errors import InputError, Place, did_you_mean
from solutionbook.problem.names import method_names
from solutionbook.problem.text.tree import quoted
from solutionbook.render.look import PLAIN


def values_for(
    file: Path, student_id: str, seed: str, roster: Path | None, distinct: bool, methods: Sequence[str]
) -> Draw:
    """A draw that cannot be solved was passed over in the book, so each is solved here too."""
    student = Student(student_id.strip())
    students = [student]
    if roster:
        listed = read_roster(roster)
        place = next((index for index, each in enumerate(listed) if identity(each) == identity(student)), None)
        if place is None:
            mend = did_you_mean(student.id, [each.id for each in listed])
            raise InputError(f"the roster has no student {quoted(student.id)}.", Place(str(roster)), mend)
        student = listed[place]
        students = listed[: place + 1] if distinct else [student]
    book = Book(file.stem, "", (Part("", "", (Exercise(1, file, methods=method_names(methods)),)),))
    outcome = solve_book(book, Drawing(None, students, seed, distinct), Form("json", (), PLAIN), Batch())
    for worked in outcome.worked:
        if worked.student in (None, student):
            return dict(worked.drawn)
    raise InputError(outcome.failures[-1].cause)
