"""The bound PDF is read back by qpdf, which is told not to repair it."""

from io import BytesIO

import pikepdf
import typst

from solutionbook.book.document import Entry, Opening
from solutionbook.book.exports.binding import Binding
from solutionbook.book.packed import packed

AWKWARD = "see (object 3 0 R) and \\ 4 0 R )"


def _entry(number, opens=None):
    return Entry(number, None, "beam.yaml", "", f"Poutre à {AWKWARD}", "", "", "", opens=opens)


def _bound(folios):
    address = AWKWARD.replace("\\", "\\\\")
    run = typst.compile(f'= One\n== Step\n#link("https://example.com/{address}")[x]\n#pagebreak()\n= Two'.encode())
    stream = BytesIO()
    binding = Binding(stream)
    binding.add(run, [_entry(1, Opening("Part")), _entry(2)])
    binding.add(run, [_entry(3), _entry(4)])
    assert binding.pages == [1, 2, 3, 4]
    binding.open_with(typst.compile(b'#link("page:5")[Problem 3]'), 2)
    binding.finish(typst.compile(b"#pagebreak()".join([b"x"] * folios)), "Σ (book)")
    return pikepdf.open(stream, attempt_recovery=False)


def test_a_bound_book_is_a_sound_pdf_whose_links_and_bookmarks_lead_to_their_pages():
    book = _bound(folios=6)
    assert book.check_pdf_syntax() == []
    places = {page.obj.objgen: place for place, page in enumerate(book.pages, 1)}
    contents, part = book.open_outline().root
    assert (contents.title, part.title, str(book.docinfo.Title)) == ("Contents", "Part", "Σ (book)")
    assert [places[mark.destination[0].objgen] for mark in part.children] == [3, 4, 5, 6]
    assert part.children[0].title == f"Problem 1. Poutre à {AWKWARD}"
    assert [step.title for step in part.children[0].children] == ["Step"]
    assert (part.is_closed, part.children[0].is_closed) == (False, True)
    assert places[book.pages[0].Annots[0].Dest[0].objgen] == 5
    assert len({page.Resources.XObject.Folio.objgen for page in book.pages}) == 6


def test_text_that_looks_like_a_reference_is_left_alone():
    book = _bound(folios=6)
    assert str(book.pages[4].Annots[0].A.URI).endswith(AWKWARD)


def test_too_few_folios_leave_the_last_pages_without():
    book = _bound(folios=2)
    assert book.check_pdf_syntax() == []
    assert book.pages[5].Resources.XObject.Folio.read_bytes() == b""


def test_packed_markup_comes_back_as_it_was():
    text = "M = −27.60 kN·m \ud800" * 50
    assert (str(packed(text)), len(packed(text))) == (text, len(text))
