"""The sections that `find` asks about."""

from collections.abc import Iterator

from solutionbook.algebra import Value
from solutionbook.methods.cables.span import Piece, Span
from solutionbook.problem.along import AtSection, Side
from solutionbook.trace import Inline, Worksheet
from solutionbook.trace.naming import section_in_parts


def sections_asked(
    work: Worksheet, span: Span, head: str, jumps: bool = False
) -> Iterator[tuple[AtSection, Value, Piece]]:
    """Each with its x and the piece that it lies in. What `jumps` at a point load is given on both sides of it."""
    for asked in work.problem.find_along:
        if not isinstance(asked, AtSection) or asked.head != head:
            continue
        x = asked.section.at
        names = [asked.on(Side.BEFORE), asked.on(Side.AFTER)] if jumps and span.has_point_load(x) else [asked]
        for name in names:
            if str(name) not in work.values:
                yield name, x, span.piece_at(x, after=name.section.side is Side.AFTER)


def lead_for(work: Worksheet, name: AtSection) -> Inline:
    words, *place = section_in_parts(work.problem, name.section)
    assert isinstance(words, str)
    return f"{words[0].upper()}{words[1:]}", *place, ":"


def key_for(name: AtSection) -> str:
    """Ends the names of the working at this section."""
    return f"at_{name.section}".replace(" ", "")
