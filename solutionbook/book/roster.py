"""A class list, however a spreadsheet or a learning management system saved it."""

import csv
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from io import StringIO
from pathlib import Path

from solutionbook.book.model import Student
from solutionbook.book.running.cache import digest
from solutionbook.problem import limits
from solutionbook.problem.errors import InputError, Place
from solutionbook.problem.text.encoding import read_text
from solutionbook.problem.text.tree import quoted
from solutionbook.records import record

MOST_STUDENTS = 5000
MOST_TITLE_ROWS = 20  # above the header

_NUMBER = "(id|idnumber|number|num|no|nr|code)"
# Patterns for a heading's letters. For each column, the first that any heading matches is taken.
HEADINGS = {
    "id": (
        f"student{_NUMBER}|idnumber|sisuserid|orgdefinedid",
        f"(roll|reg|regd|register|registration|enrol+ment|matric|matriculation|candidate|admission|index){_NUMBER}",
        "id|sid|uid|usn|prn|roll|identifier|matrikel(nummer|nr)|matricule|matricula",
        "userid|username|netid|login|loginid|sisloginid",
        "email|emailaddress",
    ),
    "name": ("name|fullname|(student|candidate)s?name|nameof(the)?(student|candidate)", "student|candidate|nom|nombre"),
    "first": ("(first|given|fore)names?|first|vorname|prenom",),
    "last": ("(last|family|sur)name|last|nachname|apellidos?",),
}
_HOW = "Its first row names the columns: `id`, and if you wish `name`. Then comes a row for each student."


@record
class _Row:
    cells: list[str]
    place: Place

    def __getitem__(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


def read_roster(path: Path) -> list[Student]:
    if path.suffix.lower() in (".xlsx", ".xls", ".ods", ".numbers"):
        raise InputError("a roster is a CSV file, and this is a workbook.", Place(str(path)), "Save it as CSV.")
    header, rows = _table(re.sub(r"(?m)^```\w* *$", "", read_text(path)), str(path))
    columns, students = _columns(header.cells), dict[str, tuple[Student, Place]]()
    for row in rows:
        # Canvas puts the second of these under its header, and some exports repeat the header on each page.
        if row.cells == header.cells or (row[0] == "Points Possible" and not row[columns["id"]]):
            continue
        if any(row.cells[len(header.cells) :]):
            mend = 'Put a name that holds a comma in "double quotes".'
            raise InputError("this row has more cells than the header.", row.place, mend)
        student = Student(_id(row, columns["id"]), _name(row, columns))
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


def _table(text: str, file: str) -> tuple[_Row, list[_Row]]:
    """The header and the rows under it. The separator is the one under which a header is found."""
    declared = re.match(r'(?i)\s*"?sep=(.)"?[,;\t ]*\n', text)
    for separator in declared[1] if declared else ",;\t|":
        rows = _rows(text, separator, file)
        headers = [i for i, row in enumerate(rows[:MOST_TITLE_ROWS]) if _columns(row.cells)["id"] is not None]
        if headers and not (len(rows[headers[0]].cells) == 1 and re.search("[,;\t|]", rows[headers[0]][0])):
            return rows[headers[0]], rows[headers[0] + 1 :]
    first = next(iter(_rows(text, ",", file)), None)
    if first is None:
        raise InputError("the roster is empty.", Place(file), _HOW)
    raise InputError("the roster has no column of student IDs.", first.place, _HOW)


def _rows(text: str, separator: str, file: str) -> list[_Row]:
    lines, found, start = text.split("\n"), [], 1
    reader = csv.reader(StringIO(text), delimiter=separator, skipinitialspace=True)
    try:
        for cells in reader:
            if any(tidy := [_tidy(cell) for cell in cells]):
                if any(cell.count("\n") > 1 or (separator in cell and "\n" in cell) for cell in cells):
                    raise csv.Error
                found.append(_Row(tidy, Place(file, start, text=lines[start - 1])))
            start = reader.line_num + 1
    except (csv.Error, ValueError, TypeError):
        place = Place(file, start, text=lines[start - 1])
        raise InputError("a cell that starts here runs on over other rows.", place, "Close its quotes.") from None
    return found


def _tidy(cell: str) -> str:
    return " ".join(unicodedata.normalize("NFC", re.sub("[\u200b\ufeff\x00-\x08\x7f-\x9f]", "", cell)).split())


def _columns(cells: Sequence[str]) -> dict[str, int | None]:
    spelt = (unicodedata.normalize("NFKD", cell).casefold().replace("#", "no") for cell in cells)
    letters = [re.sub(r"[\W_]", "", heading) for heading in spelt]
    return {
        column: next((i for pattern in patterns for i, word in enumerate(letters) if re.fullmatch(pattern, word)), None)
        for column, patterns in HEADINGS.items()
    }


def _id(row: _Row, column: int | None) -> str:
    # The ways in which people and programs keep leading zeros, and the decimal that a data frame adds.
    typed = re.sub(r"""^="(.*)"$|^'(.*)|^([0-9]+)[.,]0+$""", lambda form: "".join(form.groups("")), row[column])
    if not typed:
        raise InputError("this student has no ID.", row.place, "Fill it in, or remove the row.")
    if re.fullmatch(r"[0-9]([.,][0-9]+)?[eE]\+[0-9]+", typed):
        mend = "Format the column as text, paste the IDs in again, and save."
        raise InputError(f"the spreadsheet has rounded this ID to {quoted(typed)}.", row.place, mend)
    return typed


def _name(row: _Row, columns: dict[str, int | None]) -> str:
    """Beside a first name, `Name` and `Nom` are the surname."""
    first, last, whole = row[columns["first"]], row[columns["last"]], row[columns["name"]]
    return whole if whole and (last or first in whole) else f"{first} {last or whole}".strip()
