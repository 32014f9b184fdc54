"""A class's returned answers. A row that cannot be used is reported, and stops no other."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import field
from pathlib import Path

from solutionbook.book.model import Student
from solutionbook.book.roster import identity
from solutionbook.book.spreadsheet import Row, Table, read_table
from solutionbook.book.student_columns import StudentColumns, columns_like, has_ids
from solutionbook.problem.errors import InputError, Place, did_you_mean
from solutionbook.problem.expressions.expression import read_quantity
from solutionbook.problem.expressions.scope import Scope
from solutionbook.problem.text.tree import quoted
from solutionbook.records import record

HOW = "Its first row names the columns: `Student ID`, and then one for each answer, such as `2: Ry_B`."
QUESTION_COLUMNS = ("(question|problem)(no|number)?|q",)
NO_ANSWER = ("", "-", "–", "—", "?", "...", "…", "n/a", "na")

_NUMBER = r"(?:(?:q|question|p|problem)\.? ?)?([0-9]{1,4})"
_NUMBERED = re.compile(rf"(?i){_NUMBER} ?[:.)\-–] ?(.+)")
_WITH_UNIT = re.compile(r"(.+?) ?(?: \(([^()]*)\)| \[([^\[\]]*)\]):?")
_LIKE_A_NAME = re.compile(r"[A-Za-z][A-Za-z0-9]*(_[\w-]+(\[\w+\])?|[\w]*\([^()]+\))(@\S+)?|[A-Za-z]\w{0,11}")
_SURELY_A_NAME = re.compile(r"[_(]")


@record
class Report:
    """What the instructor should know of one row, or of the header."""

    row: int | None
    words: str

    def __str__(self) -> str:
        return f"Row {self.row}: {self.words}" if self.row else self.words


@record
class Column:
    index: int
    number: int | None  # of its problem; None where a column of the table gives that
    name: str
    unit: str  # of a bare number, if the heading gives one
    sure: bool  # False for a plain word, which may be a form's own column


@record
class Submission:
    """One student's answers to one problem."""

    row: int | None
    answers: Mapping[str, str]


@record
class Returns:
    students: list[Student] = field(default_factory=list)  # as the roster has them, if there is one
    submissions: dict[tuple[Student, int], Submission] = field(default_factory=dict)  # by the problem's number
    reports: list[Report] = field(default_factory=list)
    unsure: set[str] = field(default_factory=set)  # headings that need not be quantities


def read_returns(path: Path, numbers: Sequence[int], roster: Sequence[Student] = ()) -> Returns:
    """`numbers` are those of the problems that can be marked."""
    table, first = read_table(path, has_ids)
    if first is None:
        raise InputError("this file is empty.", Place(str(path)), HOW)
    if table is None:
        raise InputError("this file has no column of student IDs.", first.place, HOW)
    reader = _Reader(table, numbers, roster)
    for row in table.rows:
        try:
            reader.read(row)
        except InputError as error:
            words = f"{error.message} The row is not marked. {error.mend}".strip()
            reader.returns.reports.append(Report(row.place.line, words))
    return reader.returns


class _Reader:
    def __init__(self, table: Table, numbers: Sequence[int], roster: Sequence[Student]) -> None:
        self.returns, self.numbers = Returns(), numbers
        self.people = StudentColumns(table)
        self.question = next(iter(columns_like(QUESTION_COLUMNS, table.header.cells)), None)
        self.columns = self._columns(table.header)
        self.on_roster = bool(roster)
        self.known = {identity(student): student for student in roster}
        self.returned: set[Student] = set()
        self.id_column = max(self.people.ids, key=lambda column: self._matches(table, column))

    def read(self, row: Row) -> None:
        if what := self.people.what_else(row):
            self.returns.reports.append(Report(row.place.line, f"passed over, as {what}."))
            return
        student, own_number = self._student(row), self._number(row)
        given: dict[int, dict[str, str]] = {}
        for column in self.columns:
            typed = row[column.index].removeprefix("'")
            if typed.casefold() not in NO_ANSWER and (number := column.number or own_number):
                given.setdefault(number, {})[column.name] = _as_meant(typed, column.unit)
        if not given:
            return
        if student not in self.returned:
            self.returned.add(student)
            self.returns.students.append(student)
        self._replace_earlier(student, row, [own_number] if self.question is not None else list(self.numbers))
        for number, answers in given.items():
            self.returns.submissions[student, number] = Submission(row.place.line, answers)

    def _replace_earlier(self, student: Student, row: Row, numbers: Sequence[int | None]) -> None:
        keys = [(student, number) for number in numbers if number]
        earlier = [self.returns.submissions.pop(key) for key in keys if key in self.returns.submissions]
        if earlier:
            words = f"a second submission from {quoted(student.id)}. It is marked, and row {earlier[0].row} is not."
            self.returns.reports.append(Report(row.place.line, words))

    def _student(self, row: Row) -> Student:
        student = self.people.student(row, self.id_column)
        if self.on_roster and identity(student) not in self.known:
            mend = did_you_mean(student.id, [each.id for each in self.known.values()])
            raise InputError(f"the roster has no student {quoted(student.id)}.", row.place, mend)
        return self.known.setdefault(identity(student), student)

    def _number(self, row: Row) -> int | None:
        if self.question is None:
            return self.numbers[0] if len(self.numbers) == 1 else None
        match = re.fullmatch(rf"(?i){_NUMBER}(?:[.,]0+|[:. ].*)?", row[self.question])
        if not match or int(match[1]) not in self.numbers:
            raise InputError(f"{quoted(row[self.question])} is not the number of a problem to mark.", row.place)
        return int(match[1])

    def _matches(self, table: Table, column: int) -> int:
        """How many of this column's IDs the roster has: a form may collect an email address as well."""
        return sum(identity(Student(row[column].removeprefix("'"))) in self.known for row in table.rows)

    def _columns(self, header: Row) -> list[Column]:
        found: dict[tuple[int | None, str], Column] = {}
        for index, heading in enumerate(header.cells):
            column = _column(index, heading)
            if not column or index in self.people.taken or index == self.question:
                continue
            if why := self._why_unusable(column, (column.number, column.name) in found):
                if column.sure:
                    self.returns.reports.append(Report(header.place.line, f"{quoted(heading)} {why}."))
                continue
            found[column.number, column.name] = column
        if not found:
            raise InputError("no column holds answers to this book's problems.", header.place, HOW)
        self.returns.unsure.update(column.name for column in found.values() if not column.sure)
        return list(found.values())

    def _why_unusable(self, column: Column, repeated: bool) -> str:
        if column.number is None and self.question is None and len(self.numbers) > 1:
            return f"does not say which problem it is of, so it is not marked. Write `{self.numbers[0]}: {column.name}`"
        if column.number is not None and column.number not in self.numbers:
            return f"is not marked, as the book has no problem {column.number} with numbers for answers"
        return "is there twice, and only the first is marked" if repeated else ""


def _column(index: int, heading: str) -> Column | None:
    numbered = _NUMBERED.fullmatch(heading)
    name, unit = (numbered[2] if numbered else heading).rstrip(" =:?"), ""
    if noted := _WITH_UNIT.fullmatch(name):
        name, note = noted[1], noted[2] or noted[3] or ""
        if note.casefold() in ("score", "feedback"):  # a form's own marking of the question
            return None
        unit = _as_unit(note.partition(",")[0].strip())
    if not numbered and not _LIKE_A_NAME.fullmatch(name):
        return None
    sure = bool(numbered or _SURELY_A_NAME.search(name))
    return Column(index, int(numbered[1]) if numbered else None, name, unit, sure)


def _as_unit(words: str) -> str:
    with suppress(InputError):
        if read_quantity(f"1 {words}", None, Scope()).dimension is not None:
            return words
    return ""


def _as_meant(typed: str, unit: str) -> str:
    if bracketed := re.fullmatch(r"\(([0-9.,]+)\)", typed):  # a spreadsheet's accounting format
        typed = f"-{bracketed[1]}"
    bare = re.fullmatch(r"[-+−]?[0-9.,]+([eE][-+]?[0-9]+)?", typed)
    return f"{typed} {unit}" if unit and bare else typed
