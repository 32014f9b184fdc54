"""Several PDFs as one, with one tree of bookmarks, contents that link to their pages, and continuous folios."""

from collections.abc import Sequence
from io import BytesIO
from typing import Any

import pikepdf
from pikepdf import Array, Name, OutlineItem, Pdf

from solutionbook.book.document import Entry

LINK = "page:"  # the contents are set before their pages exist, so they link to `page:12`


def page_count(pdf: bytes) -> int:
    with Pdf.open(BytesIO(pdf)) as opened:
        return len(opened.pages)


class Binding:
    def __init__(self) -> None:
        self.pages: list[int] = []  # where each entry starts, from 1, without the contents
        self.length = 0
        self._book = Pdf.new()
        self._bookmarks: list[OutlineItem] = []
        self._part: OutlineItem | None = None

    def add(self, pdf: bytes, entries: Sequence[Entry]) -> None:
        """The PDF has one bookmark at its top level for each entry, with those of its steps beneath."""
        source = Pdf.open(BytesIO(pdf))
        self._book.pages.extend(source.pages)
        added = self._book.pages[self.length :]
        pairs = enumerate(zip(source.pages, added, strict=True), self.length + 1)
        moved = {old.obj.objgen: (number, new.obj) for number, (old, new) in pairs}

        def copied(mark: OutlineItem) -> tuple[int, OutlineItem]:
            page, *view = _destination(source, mark)
            number, new = moved[page.objgen]
            copy = OutlineItem(mark.title, Array([new, *view]))
            copy.children += (copied(child)[1] for child in mark.children)
            copy.is_closed = True
            return number, copy

        marks = [copied(mark) for mark in source.open_outline().root]
        if len(marks) != len(entries):  # an instructor's template has headings of its own
            marks = [(self.length + 1, OutlineItem("", Array([added[0].obj, Name.Fit]))) for _ in entries]
        for entry, (number, mark) in zip(entries, marks, strict=True):
            self.pages.append(number)
            self._bookmark(entry, mark)
        self.length += len(added)

    def open_with(self, contents: bytes, length: int) -> None:
        """`length` is the number of pages that the contents allowed for themselves."""
        source = Pdf.open(BytesIO(contents))
        while len(source.pages) < length:
            source.add_blank_page(page_size=(float(source.pages[0].mediabox[2]), float(source.pages[0].mediabox[3])))
        for index, page in enumerate(source.pages):
            self._book.pages.insert(index, page)
        self.length += length
        pages = list(self._book.pages)
        for page in pages[:length]:
            for link in page.obj.get(Name.Annots, Array()):
                address = str(link.get(Name.A, pikepdf.Dictionary()).get(Name.URI, ""))
                if address.startswith(LINK):
                    del link[Name.A]
                    link[Name.Dest] = Array([pages[int(address.removeprefix(LINK)) - 1].obj, Name.Fit])
        self._bookmarks.insert(0, OutlineItem("Contents", Array([pages[0].obj, Name.Fit])))

    def bound(self, folios: bytes, title: str) -> bytes:
        """`folios` has a page for each of the book's, blank but for its number."""
        source = Pdf.open(BytesIO(folios))
        opening, closing = (self._book.make_stream(code) for code in (b"q\n", b"\nQ /Folio Do\n"))
        for page, folio in zip(list(self._book.pages), list(source.pages), strict=False):
            stamp = self._book.copy_foreign(folio.as_form_xobject())
            page.add_resource(stamp, Name.XObject, Name("/Folio"))
            page.contents_add(opening, prepend=True)
            page.contents_add(closing)
        with self._book.open_outline() as outline:
            outline.root.extend(self._bookmarks)
        self._book.docinfo[Name.Title] = title
        self._book.Root.PageMode, self._book.Root.Lang = Name.UseOutlines, pikepdf.String("en")
        out = BytesIO()
        self._book.save(out, min_version="1.7", deterministic_id=True, fix_metadata_version=False)
        return out.getvalue()

    def _bookmark(self, entry: Entry, mark: OutlineItem) -> None:
        mark.title = f"{entry.label}. {entry.summary}"
        if entry.opens and entry.opens.title:
            self._part = OutlineItem(entry.opens.title, mark.destination)
            self._part.is_closed = not entry.listed
            self._bookmarks.append(self._part)
        (self._part.children if self._part else self._bookmarks).append(mark)


def _destination(source: Pdf, mark: OutlineItem) -> list[Any]:
    """A page and a view of it."""
    target: Any = mark.destination if mark.action is None else mark.action[Name.D]
    if isinstance(target, pikepdf.String):
        target = pikepdf.NameTree(source.Root.Names.Dests)[str(target)]
    return list(target)
