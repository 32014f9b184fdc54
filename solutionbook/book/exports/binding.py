"""Several PDFs as one, with one tree of bookmarks, contents that link to their pages, and continuous folios.

Each is written out as it is added, so a long book takes little more memory than a short one.
"""

from collections.abc import Sequence
from io import BytesIO
from typing import IO, NamedTuple

from pikepdf import Array, Dictionary, Name, Page, Pdf, String

from solutionbook.book.document import Entry
from solutionbook.book.exports.bookmarks import Bookmark, bookmarks_of, write_bookmarks
from solutionbook.book.exports.pdf_writer import Copier, PdfWriter, spelt, stream_object

LINK = "page:"  # the contents are set before their pages exist, so they link to `page:12`
_NO_FOLIO = stream_object(b"<< /Type /XObject /Subtype /Form /BBox [ 0 0 0 0 ] /Length 0 >>", b"")


def page_count(pdf: bytes) -> int:
    with Pdf.open(BytesIO(pdf)) as opened:
        return len(opened.pages)


class _Leaf(NamedTuple):
    """The numbers of two objects of the book: a page, and the folio that is laid over it."""

    page: int
    folio: int


class Binding:
    def __init__(self, stream: IO[bytes]) -> None:
        self.pages: list[int] = []  # where each entry starts, from 1, without the contents
        self._writer = PdfWriter(stream)
        self._tree = self._writer.reserve()  # the parent of every page
        self._opening = self._add_code(b"q\n")
        self._closing = self._add_code(b"\nQ /Folio Do\n")
        self._leaves: list[_Leaf] = []
        self._bookmarks: list[Bookmark] = []
        self._part: Bookmark | None = None

    @property
    def length(self) -> int:
        return len(self._leaves)

    def add(self, pdf: bytes, entries: Sequence[Entry]) -> None:
        """The PDF has one bookmark at its top level for each entry, with those of its steps beneath."""
        with Pdf.open(BytesIO(pdf)) as source:
            leaves = self._leaves_for(source)
            moved = {old.obj.objgen: new.page for old, new in zip(source.pages, leaves, strict=True)}
            marks = bookmarks_of(source, moved)
            self._copy_pages(source, Copier(source, self._writer), leaves)
        if len(marks) != len(entries):  # an instructor's template has headings of its own
            marks = [Bookmark("", leaves[0].page) for _ in entries]
        places = {leaf.page: place for place, leaf in enumerate(leaves, self.length + 1)}
        for entry, mark in zip(entries, marks, strict=True):
            self.pages.append(places[mark.page])
            self._bookmark(entry, mark)
        self._leaves += leaves

    def open_with(self, contents: bytes, length: int) -> None:
        """`length` is the number of pages that the contents allowed for themselves."""
        with Pdf.open(BytesIO(contents)) as source:
            first = source.pages[0]
            while len(source.pages) < length:
                source.add_blank_page(page_size=(float(first.mediabox[2]), float(first.mediabox[3])))
            leaves, copier = self._leaves_for(source), Copier(source, self._writer)
            self._leaves[:0] = leaves
            for page in source.pages:
                self._point_links(page, copier)
            self._copy_pages(source, copier, leaves)
        self._bookmarks.insert(0, Bookmark("Contents", leaves[0].page))

    def finish(self, folios: bytes, title: str) -> None:
        """`folios` has a page for each of the book's, blank but for its number."""
        writer = self._writer
        with Pdf.open(BytesIO(folios)) as source:
            pairs = zip(source.pages, self._leaves, strict=False)
            Copier(source, writer).copy((page.as_form_xobject(), leaf.folio) for page, leaf in pairs)
            for leaf in self._leaves[len(source.pages) :]:  # an instructor's template has too few
                writer.write(leaf.folio, _NO_FOLIO)
        pages = b" ".join(b"%d 0 R" % leaf.page for leaf in self._leaves)
        writer.write(self._tree, b"<< /Type /Pages /Count %d /Kids [ %b ] >>" % (self.length, pages))
        catalogue = b"<< /Type /Catalog /Pages %d 0 R /Outlines %d 0 R /PageMode /UseOutlines /Lang (en) >>"
        catalogue %= self._tree, write_bookmarks(writer, self._bookmarks)
        writer.finish(writer.add(catalogue), writer.add(spelt(Dictionary(Title=String(title)))))

    def _add_code(self, code: bytes) -> int:
        return self._writer.add(stream_object(b"<< /Length %d >>" % len(code), code))

    def _leaves_for(self, source: Pdf) -> list[_Leaf]:
        return [_Leaf(self._writer.reserve(), self._writer.reserve()) for _ in source.pages]

    def _copy_pages(self, source: Pdf, copier: Copier, leaves: Sequence[_Leaf]) -> None:
        """Each is made to draw its folio, which is written later."""
        tree, opening, closing = map(copier.reference, (self._tree, self._opening, self._closing))
        pages = [page.obj for page in source.pages]
        for page, leaf in zip(pages, leaves, strict=True):
            code = page.get(Name.Contents, Array())
            page.Contents = Array([opening, *(code.as_list() if isinstance(code, Array) else [code]), closing])
            # Pages may share their resources, and each needs a folio of its own.
            resources = dict(page.get(Name.Resources, Dictionary()).as_dict())
            forms = dict(resources.get("/XObject", Dictionary()).as_dict())
            resources["/XObject"] = Dictionary(forms | {"/Folio": copier.reference(leaf.folio)})
            page.Resources, page.Parent = Dictionary(resources), tree
        copier.copy((page, leaf.page) for page, leaf in zip(pages, leaves, strict=True))

    def _point_links(self, page: Page, copier: Copier) -> None:
        for link in page.obj.get(Name.Annots, Array()).as_list():
            address = str(link.get(Name.A, Dictionary()).get(Name.URI, ""))
            if address.startswith(LINK):
                del link[Name.A]
                target = self._leaves[int(address.removeprefix(LINK)) - 1]
                link[Name.Dest] = Array([copier.reference(target.page), Name.Fit])

    def _bookmark(self, entry: Entry, mark: Bookmark) -> None:
        mark.title = f"{entry.label}. {entry.summary}"
        if entry.opens and entry.opens.title:
            self._part = Bookmark(entry.opens.title, mark.page, mark.view, is_open=entry.listed)
            self._bookmarks.append(self._part)
        (self._part.children if self._part else self._bookmarks).append(mark)
