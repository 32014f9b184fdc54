"""The marker's key to a class's papers, and the blank sheet on which the class returns its answers."""

from collections.abc import Sequence
from dataclasses import replace

from solutionbook.book.document import Document, Entry, entry_of, whole_book
from solutionbook.book.editions import set_table
from solutionbook.book.form import Form
from solutionbook.book.model import Book, Exercise, Student
from solutionbook.book.solving import Drawing, Worked
from solutionbook.book.spreadsheet import to_csv
from solutionbook.trace import Table


def markers_key(book: Book, drawing: Drawing, worked: Sequence[Worked], form: Form) -> Document:
    """A problem that varies has a table with a row for each student. One that does not is printed once."""
    entries = []
    for theirs in _by_problem(worked):
        entry = entry_of(theirs[0], "key")
        entries.append(_tabulated(entry, theirs, form) if theirs[0].student else entry)
    return replace(whole_book(book, "key", worked), instructions=drawing.in_words, entries=tuple(entries))


def returns_sheet(students: Sequence[Student], worked: Sequence[Worked]) -> bytes:
    """As `mark` reads it: a row for each student, and a column for each answer."""
    problems = [theirs for theirs in _by_problem(worked) if isinstance(theirs[0].item, Exercise)]
    headings = [f"{theirs[0].item.number}: {name}" for theirs in problems for name in _asked(theirs)]
    return to_csv(
        [["Student ID", "Name", *headings], *([each.id, each.name, *[""] * len(headings)] for each in students)]
    )


def _by_problem(worked: Sequence[Worked]) -> list[list[Worked]]:
    found: dict[int, list[Worked]] = {}
    for each in worked:
        found.setdefault(each.item.number, []).append(each)
    return list(found.values())


def _asked(theirs: Sequence[Worked]) -> dict[str, str]:
    """Each name that any student is asked for, with its unit."""
    return {box["name"]: box["unit"] for each in theirs for box in each.product.data["asked"]}


def _tabulated(entry: Entry, theirs: Sequence[Worked], form: Form) -> Entry:
    asked = _asked(theirs)
    head = ["student", *theirs[0].drawn, *(f"{name} ({unit})" if unit else name for name, unit in asked.items())]
    rows = []
    for each in theirs:
        values = {box["name"]: box["value"] for box in each.product.data["asked"]}
        drawn = [each.spelt(name).replace("-", "−") for name in each.drawn]
        rows.append([str(each.student), *drawn, *(values.get(name, "") for name in asked)])
    table = set_table(Table([head], rows), form)
    return replace(entry, byline=theirs[0].product.data["signs"], markup=table, files={})
