"""A class list, and the names of its students' files."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from solutionbook.book.model import Student
from solutionbook.book.running.cache import digest
from solutionbook.book.spreadsheet import read_table
from solutionbook.book.student_columns import StudentColumns, has_ids
from solutionbook.problem import limits
from solutionbook.problem.errors import InputError, Place
from solutionbook.problem.text.tree import quoted

MOST_STUDENTS = 5000
_HOW = "Its first row names the columns: `id`, and if you wish `name`. Then comes a row for each student."


def read_roster(path: Path, notes: list[str] | None = None) -> list[Student]:
    """`notes` is given a sentence for each row that is passed over."""
    table, first = read_table(path, has_ids)
    if first is None:
        raise InputError("the roster is empty.", Place(str(path)), _HOW)
    if table is None:
        raise InputError("the roster has no column of student IDs.", first.place, _HOW)
    columns, students = StudentColumns(table), dict[str, tuple[Student, Place]]()
    for row in table.rows:
        if what := columns.what_else(row):
            if notes is not None:
                notes.append(f"Line {row.place.line} of {path} is passed over, as {what}.")
            continue
        student = columns.student(row)
        if earlier := students.get(identity(student)):
            message = f"the ID {quoted(student.id)} is given twice (first on line {earlier[1].line})."
            raise InputError(message, row.place, "Give each student one row, and an ID of their own.")
        students[identity(student)] = student, row.place
    if not students:
        raise InputError("the roster lists no students.", Place(str(path)), _HOW)
    limits.at_most(len(students), MOST_STUDENTS, "students", Place(str(path)), "Split the roster.")
    return [student for student, _ in students.values()]


def identity(student: Student) -> str:
    """What their numbers are drawn from. A spreadsheet drops leading zeros, and that must not change a paper."""
    return student.id.casefold().lstrip("0") if student.id.isdecimal() else student.id.casefold()


def file_names(students: Sequence[Student]) -> dict[Student, str]:
    """Without an ending. They are distinct, and safe on every system."""
    names = {student: "-".join(filter(None, (_safe(student.id) or "id", _safe(student.name)))) for student in students}
    uses = Counter(name.casefold() for name in names.values())
    return {
        student: f"{name}-{digest(student.id)[:8]}"
        if uses[name.casefold()] > 1 or re.fullmatch(r"(?i)con|prn|aux|nul|(com|lpt)\d", name)
        else name
        for student, name in names.items()
    }


def _safe(text: str) -> str:
    kept = "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in text)
    return "-".join(kept.split()).encode()[:80].decode(errors="ignore")
