"""A PDF that is written object by object, so that none of it need stay in memory.

pikepdf reads and alters the PDFs that go into it. pikepdf could also join them, but only by holding them all at once.
"""

import re
from array import array
from collections.abc import Iterable
from typing import IO

from pikepdf import Array, Dictionary, Object, Pdf, Stream

# A string is matched only so that its text is not taken for a reference. pikepdf escapes every bracket within one.
_STRING_OR_REFERENCE = re.compile(rb"\((?:\\.|[^\\)])*\)| (\d+) (\d+) R\b", re.DOTALL)


class PdfWriter:
    def __init__(self, stream: IO[bytes]) -> None:
        self._stream = stream
        self._offsets = array("q")  # of each object in the file, from number 1
        stream.write(b"%PDF-1.7\n%\xbf\xf7\xa2\xfe\n")

    def reserve(self) -> int:
        """The number of an object that others may refer to now. It must be written before the end."""
        self._offsets.append(0)
        return len(self._offsets)

    def write(self, number: int, content: bytes) -> None:
        self._offsets[number - 1] = self._stream.tell()
        self._stream.write(b"%d 0 obj\n%b\nendobj\n" % (number, content))

    def add(self, content: bytes) -> int:
        number = self.reserve()
        self.write(number, content)
        return number

    def finish(self, catalogue: int, information: int) -> None:
        start, size = self._stream.tell(), len(self._offsets) + 1
        self._stream.write(b"xref\n0 %d\n0000000000 65535 f \n" % size)
        self._stream.writelines(b"%010d 00000 n \n" % offset for offset in self._offsets)
        self._stream.write(b"trailer\n<< /Size %d /Root %d 0 R /Info %d 0 R >>\n" % (size, catalogue, information))
        self._stream.write(b"startxref\n%d\n%%%%EOF\n" % start)


class Copier:
    """Copies objects of one PDF to the writer under new numbers, together with all that they refer to."""

    def __init__(self, source: Pdf, writer: PdfWriter) -> None:
        self._source, self._writer = source, writer
        self._numbers: dict[tuple[int, int], int] = {}  # the new one, by the old one and its generation
        self._waiting: list[tuple[int, int]] = []

    def reference(self, number: int) -> Object:
        """Something to put into the source that will refer, in the copy, to the writer's object of this number."""
        stand_in = self._source.make_indirect(Dictionary())
        self._numbers[stand_in.objgen] = number
        return stand_in

    def copy(self, objects: Iterable[tuple[Object, int]]) -> None:
        """Each under the number that was reserved for it."""
        for each, number in objects:
            self._numbers[each.objgen] = number
            self._waiting.append(each.objgen)
        while self._waiting:
            old = self._waiting.pop()
            self._writer.write(self._numbers[old], self._content(self._source.get_object(old)))

    def _content(self, item: object) -> bytes:
        if isinstance(item, Stream):
            data = item.read_raw_bytes()
            entries = Dictionary({**item.stream_dict.as_dict(), "/Length": len(data)})
            return stream_object(self._content(entries), data)
        return _STRING_OR_REFERENCE.sub(self._renumbered, spelt(item))

    def _renumbered(self, match: re.Match[bytes]) -> bytes:
        if match[1] is None:
            return match[0]
        old = int(match[1]), int(match[2])
        if old not in self._numbers:
            self._numbers[old] = self._writer.reserve()
            self._waiting.append(old)
        return b" %d 0 R" % self._numbers[old]


def spelt(item: object) -> bytes:
    """As a PDF has it. pikepdf gives a number, a truth or a null as one of Python's, which only an array can spell."""
    if isinstance(item, Object):
        return item.unparse(resolved=True)
    return Array([item]).unparse().strip(b"[ ]")


def stream_object(entries: bytes, data: bytes) -> bytes:
    return b"%b\nstream\n%b\nendstream" % (entries, data)
