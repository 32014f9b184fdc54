"""From a book to its files, in the format that the ending names. Each is written whole or not at all."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from io import BytesIO
from pathlib import Path
from shutil import copyfileobj
from tempfile import SpooledTemporaryFile
from typing import Any

from solutionbook.book.class_set import RETURNS, ClassSet
from solutionbook.book.document import Document, whole_book
from solutionbook.book.exports.pdf import write_pdf
from solutionbook.book.form import Form, Markup
from solutionbook.book.markers_key import markers_key, returns_sheet
from solutionbook.book.model import EDITIONS, Book, Edition, Failure, Student
from solutionbook.book.roster import file_names
from solutionbook.book.running.batch import Batch
from solutionbook.book.running.cache import Product, digest
from solutionbook.book.solving import Drawing, Outcome, Worked, solve_book
from solutionbook.problem.errors import InputError, Place
from solutionbook.records import record
from solutionbook.render.look import Look
from solutionbook.render.output import known_ending, whole_file, write_whole

MARKUPS: dict[str, Markup] = {
    ".pdf": "typst", ".html": "html", ".tex": "latex", ".json": "json", ".csv": "csv", ".xml": "quiz", ".zip": "quiz"
}  # fmt: skip
ENDINGS = tuple(MARKUPS)
FOLDERS: dict[Edition, str] = {"questions": "papers", "solutions": "solutions"}
_FIGURE = re.compile(r"[0-9a-f]{12}-[a-z]+-figure-\d+\.pdf")
MAIN = "main"  # among a product's files, the document itself
LARGEST_HELD = 2**22  # bytes of a PDF that are kept in memory while it is bound


@record
class Order:
    output: Path
    edition: Edition | None  # None: the solutions, or with a roster all three
    drawing: Drawing
    look: Look
    tolerance: float = 0.01
    split: bool = False  # a Moodle file that is too large to upload is written in parts

    @property
    def ending(self) -> str:
        return known_ending(self.output, ENDINGS)

    @property
    def form(self) -> Form:
        markup = MARKUPS[self.ending]
        markup = "paged-html" if markup == "typst" and self.look.engine == "weasyprint" else markup
        every = bool(self.drawing.students) and markup not in ("json", "csv")
        editions = (self.edition,) if self.edition else tuple(EDITIONS) if every else ("solutions",)
        return Form(markup, editions, self.look, self.tolerance, for_class=every, solution_apart=self.ending == ".zip")

    @property
    def seed_shown(self) -> str | None:
        """The seed gives the answers away, so it goes only where they are."""
        drawn = self.drawing.variants or self.drawing.students
        return self.drawing.seed if drawn and self.edition != "questions" else None

    def check(self) -> None:
        if self.form.markup == "quiz" and self.edition == "questions":
            mend = "Use `--edition key` for a quiz without the worked solutions."
            raise InputError("a quiz must hold its answers, so it has no question edition.", self._place, mend)
        if self.form.markup == "quiz" and self.drawing.students:
            mend = "Use `--variants N`, and the quiz will draw one for each student."
            raise InputError("a quiz cannot give a variant to a named student.", self._place, mend)
        if self.split and self.ending != ".xml":
            raise InputError("only a Moodle file can be split.", self._place, "End it with .xml, or drop `--split`.")

    @property
    def _place(self) -> Place:
        return Place(str(self.output))


def look_of(book: Book, look: Look) -> Look:
    """The options win over the book's own. Paths become absolute strings, which a task can carry to any worker."""
    look = replace(look, logo=look.logo or book.logo)
    look.logo_image()  # a fault in it shows before any work, and under the name that was typed
    paths = look.logo, look.templates, look.css
    logo, templates, css = (str(Path(path).absolute()) if path else None for path in paths)
    return replace(look, logo=logo, templates=templates, css=css)


def build(book: Book, order: Order, batch: Batch) -> tuple[Outcome, list[Path]]:
    """What became of each problem, and the files that were written."""
    form = order.form
    outcome = solve_book(book, order.drawing, form, batch)
    if form.markup == "typst" and form.look.css:
        outcome.notes.append("A stylesheet has no effect on this PDF: it applies to HTML and to the WeasyPrint engine.")
    if not outcome.worked and form.markup != "json":
        return outcome, []
    if form.markup in ("json", "csv", "quiz"):
        files = _quiz(book, order, outcome) if form.markup == "quiz" else {order.output: _records(book, order, outcome)}
        for path, content in files.items():
            write_whole(path, content)
        return outcome, list(files)
    if order.drawing.students:
        with ClassSet(order.output, order.drawing, outcome).replacing() as folder:
            staged = list(_class_files(book, replace(order, output=folder / order.output.name), outcome, batch))
        return outcome, [order.output.parent / path.relative_to(folder) for path in staged]
    document = whole_book(book, form.editions[0], outcome.worked)
    if order.edition == "key" and order.drawing.variants:
        document = replace(document, instructions=f"{document.instructions}\n\n{order.drawing.in_words}")
    return outcome, [_written(document, order, outcome, batch)]


def _written(document: Document, order: Order, outcome: Outcome, batch: Batch) -> Path:
    if order.ending != ".pdf":
        return _save(Printing(document, order.ending, order.output.stem, order.look)(), order.output, outcome)
    # Bound in a nameless file, so that a run that is killed leaves nothing behind.
    with SpooledTemporaryFile(LARGEST_HELD) as bound:
        _note(write_pdf(document, order.look, batch, bound), outcome)
        bound.seek(0)
        with whole_file(order.output) as stream:
            copyfileobj(bound, stream)
    return order.output


def _class_files(book: Book, order: Order, outcome: Outcome, batch: Batch) -> Iterator[Path]:
    yield from _students_copies(book, order, outcome, batch)
    if "questions" in order.form.editions:
        returns = order.output.with_name(order.output.stem + RETURNS)
        write_whole(returns, returns_sheet(order.drawing.students, outcome.worked))
        yield returns
    if "key" in order.form.editions:
        yield _written(markers_key(book, order.drawing, outcome.worked, order.form), order, outcome, batch)


def _quiz(book: Book, order: Order, outcome: Outcome) -> dict[Path, bytes]:
    from solutionbook.book.exports import moodle, qti, quiz

    pools = quiz.pools(outcome, order.form.editions[0])
    if order.ending == ".xml":
        return moodle.moodle_files(book, pools, order.look, order.output, order.split, outcome.notes)
    return {order.output: qti.qti_zip(book, pools, order.look, order.drawing.seed, outcome.notes)}


def _records(book: Book, order: Order, outcome: Outcome) -> bytes:
    from solutionbook.book.exports import records

    edition, worked = order.form.editions[0], outcome.worked
    if students := order.drawing.students:
        worked = [replace(each, student=student) for student, own in _by_student(students, worked) for each in own]
    if order.ending == ".csv":
        return records.to_csv(worked, edition, order.seed_shown)
    return records.to_json(book, worked, outcome.failures, edition, order.seed_shown)


def _by_student(students: Sequence[Student], worked: Sequence[Worked]) -> list[tuple[Student, list[Worked]]]:
    own: dict[Student, list[Worked]] = {student: [] for student in students}
    for each in worked:
        for student in [each.student] if each.student else students:
            own[student].append(each)
    return list(own.items())


def _students_copies(book: Book, order: Order, outcome: Outcome, batch: Batch) -> Iterator[Path]:
    """They are many and short, so each is one task."""
    names, paths, tasks = file_names(order.drawing.students), list[Path](), list[Printing]()
    for student, own in _by_student(order.drawing.students, outcome.worked):
        for edition in (edition for edition in order.form.editions if edition in FOLDERS and own):
            paths.append(order.output.with_name(f"{order.output.stem}-{FOLDERS[edition]}") / names[student])
            tasks.append(Printing(whole_book(book, edition, own, student), order.ending, names[student], order.look))
    for index, product in batch.each("Writing", tasks):
        yield _save(product, Path(f"{paths[index]}{order.ending}"), outcome)


def _save(product: Product, path: Path, outcome: Outcome) -> Path:
    figures = path.parent / _figures_folder(path.stem)
    for name, content in product.files.items():
        if name != MAIN:
            write_whole(figures / name, content)
    write_whole(path, product.files[MAIN])
    if path.suffix.lower() == ".tex":  # an earlier edition's figures might give the answers away
        for file in figures.glob("*.pdf"):
            if _FIGURE.fullmatch(file.name) and file.name not in product.files:
                with suppress(OSError):
                    file.unlink()
    _note(product.data, outcome)
    return path


def _note(remarks: Mapping[str, Any], outcome: Outcome) -> None:
    outcome.notes += (note for note in dict.fromkeys(remarks["warnings"]) if note not in outcome.notes)
    outcome.failures += (Failure(**failure) for failure in remarks["failed"])


def _figures_folder(stem: str) -> str:
    """A name that LaTeX takes as it stands, and that no other document has."""
    plain = re.sub("[^A-Za-z0-9-]+", "-", stem).strip("-") or "book"
    return f"{plain}-figures" if plain == stem else f"{plain}-{digest(stem)[:6]}-figures"


@record
class Printing:
    document: Document
    ending: str
    stem: str
    look: Look

    def key(self) -> str:
        return digest(self.document, self.ending, self.stem, self.look.engine, self.look.paper, self.look.heading)

    def __call__(self) -> Product:
        warnings: list[str] = []
        failed: list[object] = []
        if self.ending == ".pdf":
            stream = BytesIO()
            remarks = write_pdf(self.document, self.look, Batch(), stream)
            files, warnings, failed = {MAIN: stream.getvalue()}, remarks["warnings"], remarks["failed"]
        elif self.ending == ".html":
            from solutionbook.render.formats import html

            files = {MAIN: html.document("html/book.html", self.look, book=self.document).encode(errors="replace")}
        else:
            from solutionbook.render.formats import latex

            folder = _figures_folder(self.stem)
            files = latex.document("latex/book.tex", MAIN, self.look, warnings, book=self.document, folder=folder)
            files[MAIN] = files.pop(f"{MAIN}.tex")
            files |= {name: content for entry in self.document.entries for name, content in entry.files.items()}
        return Product({"warnings": warnings, "failed": failed}, files, keep=not (warnings or failed))
