"""Text and notation as Typst source. Text only ever goes in as a string literal, where nothing is markup."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise

from solutionbook.render.layout.boxes import (
    IMPLIES_GAP,
    PRIMES,
    RELATIONS,
    Box,
    Delimiter,
    MatrixBlock,
    bare_number,
    is_loose,
    items_of,
    primes_raised,
)
from solutionbook.render.layout.breaking import chunks
from solutionbook.render.layout.tables import Cell, SetTable
from solutionbook.render.layout.widths import width
from solutionbook.render.look import ROOM
from solutionbook.render.templating import printable
from solutionbook.trace.blocks import Strong
from solutionbook.trace.printing.notation import (
    Big,
    Digits,
    Fenced,
    Frac,
    Gap,
    Grid,
    Ident,
    Math,
    Operator,
    Row,
    Scripts,
    Surd,
    Words,
)
from solutionbook.trace.printing.printer import Run

UNBROKEN = 12.0  # ems; mathematics shorter than this stays on one line of a sentence
WIDEST_MATRIX = ROOM * 1.25  # ems; a block still wider, at the smallest size, has entries that must wrap
_LONG_WORD = re.compile(r"[!-~À-ӿ]{40,}")
_LETTER = re.compile(r"[A-Za-zΑ-Ωα-ω0-9]")


def literal(text: str) -> str:
    escaped = printable(text).replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n")
    return f'"{escaped}"'


def text(words: str) -> str:
    """In markup. A word too long for any line, such as an address, may break every few letters."""
    if not _LONG_WORD.search(words):
        return f"#{literal(words)};"
    cuts = [0, *(at for word in _LONG_WORD.finditer(words) for at in range(*word.span(), 8)[1:]), len(words)]
    return "#box();".join(f"#{literal(words[start:stop])};" for start, stop in pairwise(cuts))


def runs(parts: Iterable[Run], room: float = ROOM / 2) -> str:
    return "".join(_run(run, room) for run in parts)


def cells(row: Sequence[Cell], table: SetTable, strong: bool = False) -> str:
    """One row, as arguments of `table`."""
    written = []
    for start, cell in table.placed(row):
        column = table.columns[start]
        content = _argument(cell.runs, column.width - 1 if column.wraps else ROOM)
        content = f"heavy({content})" if strong and cell.runs else content
        content = f"padded({cell.before}, {cell.after}, {content})" if cell.before or cell.after else content
        if cell.span > 1:
            content = f"spanning({cell.span}, {content})" if cell.runs else f"table.cell(colspan: {cell.span})[]"
        written.append(f"{content}, ")
    return "".join(written)


def _argument(parts: Sequence[Run], room: float) -> str:
    """In code. A number goes as a string, since Typst lays out equal strings once, and equal markup every time."""
    if len(parts) == 1 and not isinstance(parts[0], str | Strong) and (number := bare_number(parts[0])):
        return f'"{number}"'
    return f"[{runs(parts, room)}]"


def _run(run: Run, room: float) -> str:
    if isinstance(run, str):
        return text(run)
    if isinstance(run, Strong):
        return f"#strong[{text(run.text)}];"
    if number := bare_number(run):
        return f'#"{number}";'
    # Left to itself, Typst would also break inside a short bracket.
    cut = (
        [items_of(run)] if width(run) <= (min(room, UNBROKEN) if room < ROOM else room) else chunks(items_of(run), room)
    )
    return "".join(f"#box(${line(chunk)}$);" if len(chunk) > 1 else f"${line(chunk)}$" for chunk in cut)


def line(items: Sequence[Box]) -> str:
    """An operator that starts a continuation keeps the space that it would have had."""
    if not items:
        return ""
    return '""' + boxes(items) if is_loose(items[0], {*RELATIONS, *"+−×"}) else boxes(items)


def boxes(items: Iterable[Box]) -> str:
    """A space beside a string would be printed, so there is one only where two words would run together."""
    source = ""
    for item in items:
        more = _box(item)
        source += " " + more if source[-1:].isalnum() and (more[:1].isalnum() or more[:1] in "([") else more
    return source


def _box(box: Box) -> str:
    match box:
        # The common cases capture nothing, which makes them three times as quick.
        case Digits():
            return bare_number(box) or literal(box.text)
        case Operator():
            return _operator(box.text, box.tight)
        case Ident():
            return _identifier(box.text)
        case Words():
            return literal(box.text)
        case Gap(0):
            return '""'
        case Gap(em):
            return " thin " if em == Gap.em else f" #h({em}em); "
        case Row(items):
            return boxes(items)
        case Frac(top, bottom):
            return f"frac({_box(top)}, {_box(bottom)})"
        case Scripts():
            raised = primes_raised(box)
            return _box(raised.base) + _scripts(raised.sub, raised.sup)
        case Surd(body):
            return f"sqrt({_box(body)})"
        case Fenced(body, opening, closing):
            return f"({_box(body)})" if opening + closing == "()" else f"lr(\\{opening}{_box(body)}\\{closing})"
        case Big(sign, lower, upper):
            return ("integral" if sign == "∫" else "scripts(sum)") + _scripts(lower, upper)
        case Delimiter(sign, opens, tall):
            glyph = f"stretch(\\{sign}, size: #2.3em)" if tall else f"\\{sign}"
            return f'class("{"opening" if opens else "closing"}", {glyph})'
        case Grid():
            return _matrix(MatrixBlock(box))
        case MatrixBlock():
            return _matrix(box)


@lru_cache(maxsize=512)
def _identifier(name: str) -> str:
    if name.isascii() and name.isalpha():
        return " ".join(name)
    return " ".join(map(_symbol, name)).replace(' "', '"').replace('" ', '"')


def _symbol(character: str) -> str:
    if _LETTER.match(character):
        return character
    if character in PRIMES:
        return f'""^({character})'
    return f"italic({literal(character)})" if character.isalpha() else literal(character)


@lru_cache(maxsize=128)
def _operator(sign: str, tight: bool) -> str:
    if len(sign) != 1 or not sign.isprintable() or sign.isspace() or sign.isalnum():
        if sign and not sign.strip(PRIMES):
            return sign
        return literal(sign) if tight else f" {literal(sign)} "
    glyph = sign if not sign.isascii() and sign != "√" else f"\\{sign}"
    if sign == "⇒":
        return " ⇒ ".join([f" #h({IMPLIES_GAP + 0.28:.2f}em); "] * 2)
    if not tight:
        return f" {glyph} "
    return glyph if sign in "−/" + PRIMES else f'class("normal", {glyph})'


def _scripts(sub: Box | None, sup: Box | None) -> str:
    return (f"_({_box(sub)})" if sub else "") + (f"^({_box(sup)})" if sup else "")


def _matrix(block: MatrixBlock) -> str:
    """A call of `matrix`, which style.typ defines."""
    grid = block.grid
    wraps = width(grid) > WIDEST_MATRIX

    def listed(entries: Iterable[Math]) -> str:
        return "(" + "".join(f"{_argument([entry], ROOM / 2 if wraps else 99)}," for entry in entries) + ")"

    def numbers(places: Iterable[int]) -> str:
        return "(" + "".join(f"{place}," for place in places) + ")"

    return (
        f" #matrix(({''.join(listed(entries) + ',' for entries in grid.rows)}), {listed(grid.row_labels)}, "
        f"{listed(grid.column_labels)}, {numbers(grid.row_rules)}, {numbers(grid.column_rules)}, "
        f"{str(block.opens).lower()}, {str(block.closes).lower()}, {literal(block.note)}, {str(wraps).lower()}); "
    )
