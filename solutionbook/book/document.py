"""A book, a student's paper or a marker's key, as the templates see it."""

from collections.abc import Sequence
from dataclasses import field, replace
from textwrap import shorten

from solutionbook.book.model import EDITIONS, Book, Edition, Student, Theory
from solutionbook.book.packed import Packed
from solutionbook.book.solving import Worked
from solutionbook.records import record

MOST_METHODS = 4  # named under a problem's title


@record
class Opening:
    """The head of a part."""

    title: str
    instructions: str = ""


@record
class Entry:
    """A theory question, or one variant of a problem."""

    number: int
    variant: int | None
    file: str  # its name; a theory question has none
    title: str
    summary: str  # for the contents: its title, or the start of its question
    byline: str
    marks: str
    markup: str | Packed
    files: dict[str, bytes] = field(default_factory=dict, repr=False)  # that the body includes
    worked: bool = False  # with its whole solution
    opens: Opening | None = None
    listed: bool = True  # in the contents
    own_page: bool = False
    boxes: tuple[tuple[str, str], ...] = ()  # for a student's answers: each one's name, and what it means

    @property
    def body(self) -> str:
        return str(self.markup)

    @property
    def theory(self) -> bool:
        return not self.file

    @property
    def name(self) -> str:
        return f"{'Question' if self.theory else 'Problem'} {self.number}"

    @property
    def label(self) -> str:
        return f"{self.name}, variant {self.variant}" if self.variant else self.name

    @property
    def heading(self) -> str:
        return f"{self.label}. {self.title}" if self.title else self.label


@record
class Document:
    title: str
    edition: str
    course: str
    institution: str
    instructions: str
    marks: str  # in all
    entries: tuple[Entry, ...]
    student: str = ""  # a student's own copy is short, and starts under its title with no contents

    @property
    def byline(self) -> str:
        return " · ".join(filter(None, (self.course, self.edition, self.marks)))


def whole_book(book: Book, edition: Edition, worked: Sequence[Worked], student: Student | None = None) -> Document:
    parts = {item.number: part for part in book.parts for item in part.items}
    entries, part = list[Entry](), None
    for each in worked:
        entry = entry_of(each, edition)
        if parts[entry.number] is not part:
            part = parts[entry.number]
            headed = part.title or part.instructions
            entry = replace(entry, opens=Opening(part.title, part.instructions) if headed else None)
        after = entries[-1] if entries else None
        own_page = edition == "solutions" and after is not None and not (entry.theory and after.theory)
        entries.append(replace(entry, listed=not after or after.number != entry.number, own_page=own_page))
    marks = {each.item.number: each.item.marks for each in worked}.values()
    total = _marks(sum(filter(None, marks))) if None not in marks else ""
    heads = book.title, EDITIONS[edition], book.course, book.institution, book.instructions
    return Document(*heads, total, tuple(entries), str(student or ""))


def entry_of(worked: Worked, edition: Edition) -> Entry:
    item, markup = worked.item, worked.product.data[edition]
    body = str(markup) if worked.product.files else ""  # only to see which of them it includes
    methods = worked.product.data["methods"]
    methods = methods if len(methods) <= MOST_METHODS else [f"{len(methods)} methods"] * (edition == "solutions")
    facts = (worked.values,) if edition == "key" else (*methods, worked.source)
    asked = worked.product.data.get("asked", ()) if edition == "questions" else ()
    return Entry(
        item.number,
        worked.variant,
        "" if isinstance(item, Theory) else item.file.name,
        worked.title,
        worked.title or (shorten(item.question, 68, placeholder=" …") if isinstance(item, Theory) else ""),
        " · ".join(filter(None, facts)),
        "" if item.marks is None else _marks(item.marks),
        markup,
        {name: content for name, content in worked.product.files.items() if name in body},
        edition == "solutions" and not isinstance(item, Theory),
        boxes=tuple((box["name"], box["words"]) for box in asked),
    )


def _marks(marks: float) -> str:
    return f"{marks:g} mark{'s' * (marks != 1)}"
