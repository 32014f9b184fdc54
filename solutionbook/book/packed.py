"""Markup that waits to be printed. A long book has much of it, and compressed it takes a tenth of the room."""

import zlib

from solutionbook.records import record


@record
class Packed:
    compressed: bytes
    length: int  # in characters

    def __str__(self) -> str:
        return zlib.decompress(self.compressed).decode(errors="surrogatepass")

    def __len__(self) -> int:
        return self.length


def packed(text: str) -> Packed:
    return Packed(zlib.compress(text.encode(errors="surrogatepass"), level=1), len(text))
