"""A PDF of any length: runs of problems are typeset apart, on any core, and then bound with contents and folios."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import IO, Any

from solutionbook.book.document import Document, Entry
from solutionbook.book.running.batch import Batch
from solutionbook.book.running.cache import Product, digest
from solutionbook.problem.errors import InputError
from solutionbook.records import record
from solutionbook.render.look import Look

TYPESETTING = "Typesetting"
# Characters of markup in one run. Typst's memory grows with a run, and each run embeds its own copy of the fonts.
RUN = {"typst": 120_000, "weasyprint": 2_000_000}
MANY_FOLIOS = 200


@record
class Typesetting:
    template: str
    look: Look
    context: dict[str, Any]

    def key(self) -> str:
        look = self.look
        return digest(self.template, look.engine, look.paper, look.heading, self.context)

    def __call__(self) -> Product:
        warnings: list[str] = []
        failed: list[dict[str, Any]] = []
        try:
            pages = self._set(self.context, warnings)
        except InputError:
            raise
        except Exception:
            book = self.context["book"]
            entries = tuple(self._sound(entry, failed) for entry in book.entries)
            pages = self._set(self.context | {"book": replace(book, entries=entries)}, warnings)
        remarks = {"warnings": warnings, "failed": failed}
        return Product(remarks, {"pages.pdf": pages}, keep=not (warnings or failed))  # a font may yet be installed

    def _sound(self, entry: Entry, failed: list[dict[str, Any]]) -> Entry:
        """One that cannot be set keeps just its heading, so that it does not take the book with it."""
        try:
            self._set(self.context | {"book": replace(self.context["book"], entries=(entry,))}, [])
        except Exception as error:
            cause = f"solutionbook could not typeset it ({str(error)[:200]}). HTML output may work."
            failed.append({"number": entry.number, "file": entry.file, "cause": cause, "variant": entry.variant})
            return replace(entry, markup="", byline="This could not be typeset.")
        return entry

    def _set(self, context: dict[str, Any], warnings: list[str]) -> bytes:
        if self.look.engine == "weasyprint":
            from solutionbook.render.formats import html, weasy

            page = html.document(f"html/{self.template}.html", self.look, weasy.page_writer(), **context)
            return weasy.printed(page, warnings)
        from solutionbook.render.formats import typst_pdf

        source = typst_pdf.document(f"typst/{self.template}.typ", self.look, **context)
        is_long = len(source) > RUN["typst"] / 2 or context.get("count", 0) > MANY_FOLIOS
        if is_long:  # ten short ones, such as students' papers, take little room
            typst_pdf.forget_older_documents()
        return typst_pdf.compiled(source, self.look, warnings)


def write_pdf(document: Document, look: Look, batch: Batch, stream: IO[bytes]) -> dict[str, list[Any]]:
    """Gives its `warnings`, and the entries that `failed`."""
    from solutionbook.book.exports.binding import Binding, page_count

    remarks: dict[str, list[Any]] = {"warnings": [], "failed": []}

    def typeset(label: str, *tasks: Typesetting) -> Iterator[bytes]:
        for product in batch.in_order(label, tasks):
            for kind, found in remarks.items():
                found += product.data[kind]
            yield product.files["pages.pdf"]

    def contents(pages: Sequence[int]) -> Typesetting:
        """The bodies are left out: they are many, and the contents do not depend on them."""
        bare = tuple(replace(entry, markup="") for entry in document.entries)
        return Typesetting("book-contents", look, {"book": replace(document, entries=bare), "pages": list(pages)})

    runs = list(_runs(document.entries, RUN[look.engine]))
    contexts = ({"book": replace(document, entries=run), "first": run is runs[0]} for run in runs)
    bodies = typeset(TYPESETTING, *(Typesetting("book-pages", look, context) for context in contexts))
    binding = Binding(stream)
    for run, body in zip(runs, bodies, strict=True):
        binding.add(body, run)
    # The contents push every page along by their own length, which is known only once they are set.
    front, before = b"", 0
    while not document.student and (not front or page_count(front) > before):
        before = page_count(front) if front else 1
        (front,) = typeset("Contents", contents([before + page for page in binding.pages]))
    if front:
        binding.open_with(front, before)
    context = {"book": replace(document, entries=()), "count": binding.length}
    (folios,) = typeset("Page numbers", Typesetting("book-folios", look, context))
    binding.finish(folios, document.title)
    return remarks


def _runs(entries: Sequence[Entry], most: int) -> Iterator[tuple[Entry, ...]]:
    """A run starts a page, so one that flows on is let grow to twice the size before it is cut."""
    start = size = 0
    for index, entry in enumerate(entries):
        if size > (most if entry.own_page or entry.opens else 2 * most):
            yield tuple(entries[start:index])
            start, size = index, 0
        size += len(entry.markup)
    yield tuple(entries[start:])
