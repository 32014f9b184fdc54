"""What a book holds, and what is asked of it."""

from dataclasses import replace
from pathlib import Path
from typing import Literal

from solutionbook.records import record
from solutionbook.trace.printing.notation import Math

Edition = Literal["questions", "key", "solutions"]
EDITIONS: dict[Edition, str] = {"questions": "Questions", "key": "Answer key", "solutions": "Worked solutions"}


@record
class Exercise:
    """A problem file, as the book lists it."""

    number: int
    file: Path
    marks: float | None = None
    source: str = ""  # in place of the file's own, as are the title and the methods
    title: str = ""
    methods: tuple[str, ...] = ()
    ask: tuple[str, ...] = ()  # the quantities that a quiz asks for; none means the solution's answers
    detail: str | None = None  # in place of the file's own


@record
class Theory:
    number: int
    question: str
    answer: str
    given: tuple[Math, ...] = ()  # formulas of the question
    formulas: tuple[Math, ...] = ()  # and of the answer
    marks: float | None = None
    source: str = ""
    title: str = ""


Item = Exercise | Theory


@record
class Part:
    title: str
    instructions: str
    items: tuple[Item, ...]


@record
class Book:
    name: str  # for its files
    title: str
    parts: tuple[Part, ...]
    course: str = ""
    institution: str = ""
    instructions: str = ""
    logo: Path | None = None
    file: Path | None = None
    notes: tuple[str, ...] = ()  # for the author, on what was read and what was passed over

    @property
    def items(self) -> list[Item]:
        return [item for part in self.parts for item in part.items]

    @property
    def files(self) -> list[Path | None]:
        return [self.file, self.logo, *(item.file for item in self.items if isinstance(item, Exercise))]

    def at_detail(self, detail: str | None) -> "Book":
        """With every problem at this depth. With None it is left as it is."""
        if detail is None:
            return self

        def deepened(item: Item) -> Item:
            return replace(item, detail=detail) if isinstance(item, Exercise) else item

        return replace(self, parts=tuple(replace(part, items=tuple(map(deepened, part.items))) for part in self.parts))


@record
class Student:
    id: str
    name: str = ""

    def __str__(self) -> str:
        return f"{self.name} ({self.id})" if self.name else self.id


@record
class Failure:
    number: int
    file: str
    cause: str
    variant: int | None = None
    student: str | None = None

    def __str__(self) -> str:
        whose = f", variant {self.variant}" if self.variant else f", student {self.student}" if self.student else ""
        return f"Problem {self.number}{whose}: {self.cause}"
