"""The tree of bookmarks of a bound book: read from each PDF that goes into it, and written once at the end."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from pikepdf import Name, NameTree, Object, Pdf, String

from solutionbook.book.exports.pdf_writer import PdfWriter, spelt


@dataclass(slots=True)
class Bookmark:
    title: str
    page: int  # the number of its object in the book
    view: bytes = b"/Fit"
    children: list["Bookmark"] = field(default_factory=list)
    is_open: bool = False

    @property
    def beneath(self) -> int:
        """How many bookmarks show under it when it is open."""
        return sum(1 + child.beneath if child.is_open else 1 for child in self.children)


def bookmarks_of(source: Pdf, pages: Mapping[tuple[int, int], int]) -> list[Bookmark]:
    """`pages` has the book's number for the object of each page of the source."""
    return _children(source, source.Root.Outlines, pages) if Name.Outlines in source.Root else []


def _children(source: Pdf, parent: Object, pages: Mapping[tuple[int, int], int]) -> list[Bookmark]:
    """Not nested in its caller: a closure that calls itself would keep the whole source until the next collection."""
    found, item = [], parent.get(Name.First)
    while item is not None:
        page, *view = _destination(source, item)
        beneath = _children(source, item, pages)
        found.append(Bookmark(str(item.Title), pages[page.objgen], b" ".join(map(spelt, view)), beneath))
        item = item.get(Name.Next)
    return found


def _destination(source: Pdf, item: Object) -> list[Object]:
    """A page and a view of it."""
    target = item.Dest if Name.Dest in item else item.A.D
    if isinstance(target, String):
        target = NameTree(source.Root.Names.Dests)[str(target)]
    return list(target.as_list())


def write_bookmarks(writer: PdfWriter, bookmarks: Sequence[Bookmark]) -> int:
    """Gives the number of the tree's root."""
    root = writer.reserve()
    entries = _write_children(writer, Bookmark("", 0, children=list(bookmarks), is_open=True), root)
    writer.write(root, b"<< /Type /Outlines%b >>" % entries)
    return root


def _write_children(writer: PdfWriter, parent: Bookmark, own: int) -> bytes:
    """Gives the entries by which the parent, whose number is `own`, refers to them."""
    if not parent.children:
        return b""
    numbers = [writer.reserve() for _ in parent.children]
    for index, (child, number) in enumerate(zip(parent.children, numbers, strict=True)):
        entries = b"/Title %b /Dest [ %d 0 R %b ]" % (spelt(String(child.title)), child.page, child.view)
        if index > 0:
            entries += b" /Prev %d 0 R" % numbers[index - 1]
        if index + 1 < len(numbers):
            entries += b" /Next %d 0 R" % numbers[index + 1]
        writer.write(number, b"<< %b /Parent %d 0 R%b >>" % (entries, own, _write_children(writer, child, number)))
    count = parent.beneath if parent.is_open else -parent.beneath
    return b" /First %d 0 R /Last %d 0 R /Count %d" % (numbers[0], numbers[-1], count)
