"""Which columns of a table say who a student is, and which of its rows are not students."""

import re
import unicodedata
from collections.abc import Sequence

from solutionbook.book.model import Student
from solutionbook.book.spreadsheet import Row, Table
from solutionbook.problem.errors import InputError
from solutionbook.problem.text.tree import quoted

_NUMBER = "(id|idnumber|number|num|no|nr|code)"
# Patterns for a heading's letters, the most wanted first.
IDS = (
    f"student{_NUMBER}|idnumber|sisuserid|orgdefinedid",
    f"(roll|reg|regd|register|registration|enrol+ment|matric|matriculation|candidate|admission|index){_NUMBER}",
    "id|sid|uid|usn|prn|roll|identifier|matrikel(nummer|nr)|matricule|matricula",
    "userid|username|netid|login|loginid|sisloginid",
    "email|emailaddress",
)
ASKED_ID = f"(whatis|pleaseenter|enter)?your(student|roll|registration)?{_NUMBER}"  # as a form's question
NAMES = ("name|fullname|(student|candidate)s?name|nameof(the)?(student|candidate)", "student|candidate|nom|nombre")
FIRST_NAMES = ("(first|given|fore)names?|first|vorname|prenom",)
LAST_NAMES = ("(last|family|sur)name|last|nachname|apellidos?",)

_SUMMARY = re.compile(
    r"(?i)((grand|class|overall) )?(totals?|sum|count|average|mean|summe|gesamt)( (of )?students)?( ?[:=]? ?\d*)?"
)
_CANVAS_ROWS = {"Points Possible", "Manual Posting", "Muted"}
_CANVAS_TEST_STUDENT = {"Student, Test", "Test Student"}


def letters_of(heading: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", heading).casefold().replace("#", "no"))


def columns_like(patterns: Sequence[str], headings: Sequence[str]) -> list[int]:
    words = [letters_of(heading) for heading in headings]
    return [index for pattern in patterns for index, word in enumerate(words) if re.fullmatch(pattern, word)]


def has_ids(headings: Sequence[str]) -> bool:
    return bool(columns_like((*IDS, ASKED_ID), headings))


class StudentColumns:
    def __init__(self, table: Table) -> None:
        self._table, headings = table, table.header.cells
        # A form numbers its responses in a column `ID`, so one that it asked for comes before that.
        ids = columns_like((*IDS[:2], ASKED_ID, *IDS[2:]), headings)
        self._ids = ids
        students = [row for row in table.rows if not self.what_else(row)]
        self.ids = [column for column in ids if any(row[column] for row in students)] or ids
        self._names = [next(iter(columns_like(each, headings)), None) for each in (FIRST_NAMES, LAST_NAMES, NAMES)]

    @property
    def taken(self) -> set[int | None]:
        return {*self._ids, *self._names}

    def what_else(self, row: Row) -> str:
        """What the row is, if it is not a student."""
        filled = [cell for cell in row.cells if cell]
        if row.cells == self._table.header.cells:
            return "the header again"
        if _CANVAS_ROWS.intersection(filled) and not any(row[column] for column in self._ids):
            return f"Canvas's row `{next(cell for cell in filled if cell in _CANVAS_ROWS)}`"
        if filled[0] in _CANVAS_TEST_STUDENT and not row[self._ids[0]]:
            return "Canvas's test student"
        only_numbers = not any(re.search(r"[^\W\d_]", cell) for cell in filled[1:])
        if (
            _SUMMARY.fullmatch(filled[0])
            and (row[self._ids[0]] in ("", filled[0]) or len(filled) == 2)
            and (only_numbers or row is self._table.rows[-1])
        ):
            return f"the summary {quoted(filled[0])}"
        return ""

    def student(self, row: Row, column: int | None = None) -> Student:
        """`column` holds the ID, if not the usual one."""
        if row.unclosed:
            raise InputError("a cell that starts here runs on over other rows.", row.place, "Close its quotes.")
        if any(row.cells[len(self._table.header.cells) :]):
            mend = 'Put any cell that holds a comma in "double quotes".'
            raise InputError("this row has more cells than the header.", row.place, mend)
        return Student(_id(row, self.ids[0] if column is None else column), self._name(row))

    def _name(self, row: Row) -> str:
        """Beside a first name, `Name` and `Nom` are the surname."""
        first, last, whole = (row[column] for column in self._names)
        if whole and (last or first in whole):
            return whole
        return f"{first} {last or whole}".strip()


def _id(row: Row, column: int) -> str:
    # The ways in which people and programs keep leading zeros, and the decimal that a data frame adds.
    typed = re.sub(r"""^="(.*)"$|^'(.*)|^([0-9]+)[.,]0+$""", lambda form: "".join(form.groups("")), row[column])
    if not typed:
        raise InputError("this student has no ID.", row.place, "Fill it in, or remove the row.")
    if re.fullmatch(r"[0-9]([.,][0-9]+)?[eE]\+[0-9]+", typed):
        mend = "Format the column as text, paste the IDs in again, and save."
        raise InputError(f"the spreadsheet has rounded this ID to {quoted(typed)}.", row.place, mend)
    return typed
