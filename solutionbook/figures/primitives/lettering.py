"""Text and notation set on one line, and measured."""

import re
from collections.abc import Iterable, Iterator
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple
from unicodedata import combining, east_asian_width, normalize

from solutionbook.figures.primitives.scene import Lettering, Point, Run
from solutionbook.trace.blocks import Strong
from solutionbook.trace.printing import printer
from solutionbook.trace.printing.notation import (
    Digits,
    Fenced,
    Frac,
    Gap,
    Ident,
    Math,
    Operator,
    Row,
    Scripts,
    Surd,
    Words,
    plain,
)

# Advance widths of Computer Modern, in hundredths of an em.
_UPRIGHT = {
    28: "!',.:;[]il|′", 31: 'fj', 33: ' -', 36: 'I', 37: '"', 38: '°²³⁴', 39: '()rst', 44: 'cez', 47: '?',
    50: '$*/0123456789\\`ago{}–↑↓', 51: 'J', 53: 'kqvxy', 56: 'S^bdhnpu~', 61: 'Z', 62: 'L', 65: 'F', 68: 'EP',
    71: 'B', 72: 'CTw', 74: 'R', 75: 'AHNUVXY_', 76: 'D', 78: '&+<=>@GKOQ−×·±', 83: '#%m√', 92: 'M', 103: 'W',
}  # fmt: skip
_ITALIC = {
    26: 'l', 31: 'fij′', 33: 't', 39: 'I', 41: 'sz', 42: 'r', 46: 'bcegkqvx', 49: 'y', 51: 'adhopαβγδθφλξψ',
    52: 'J', 54: 'u', 56: 'Sn', 61: 'Z', 63: 'L', 65: 'F', 66: 'w', 68: 'EP', 70: 'B', 72: 'CT', 73: 'R',
    74: 'AHNUVXY', 76: 'D', 77: 'GKOQ', 82: 'mΔ', 90: 'M', 100: 'W',
}  # fmt: skip
_WIDTHS = [
    {letter: width / 100 for width, letters in table.items() for letter in letters} for table in (_UPRIGHT, _ITALIC)
]
SCRIPT, SUB, SUP = 0.75, -0.2, 0.38
ITALIC_CORRECTION = 0.07

ROOT_SIGN = (0.04 + 0.3j, 0.14 + 0.37j, 0.32 - 0.08j, 0.58 + 0.86j)


class _Root(Enum):
    OPEN = auto()
    CLOSE = auto()


class _Words(NamedTuple):
    text: str
    italic: bool
    rise: float


_Piece = _Words | _Root | float  # a number is a space, in ems


@lru_cache(maxsize=4096)
def advance(text: str, italic: bool = False) -> float:
    widths = _WIDTHS[italic]
    return sum([widths.get(letter) or _unlisted(letter) for letter in text])


def _unlisted(letter: str) -> float:
    if combining(letter):
        return 0
    wide = east_asian_width(letter) in "WF" or "←" <= letter <= "⋿"
    usual = 0.8 if letter.isupper() else 0.62
    return _WIDTHS[0].get(normalize("NFD", letter)[0], 1 if wide else usual)


@lru_cache(maxsize=4096)
def set_line(content: tuple[printer.Run, ...]) -> Lettering:
    runs: list[Run] = []
    roots: list[float] = []
    strokes: list[tuple[Point, ...]] = []
    x = 0.0
    for piece in _merged(piece for run in content for piece in _pieces(run, 0)):
        if piece is _Root.OPEN:
            roots.append(x)
            x += 0.62
        elif piece is _Root.CLOSE:
            start, x = roots.pop(), x + 0.12
            strokes.append((*(start + corner for corner in ROOT_SIGN), complex(x - 0.06, ROOT_SIGN[-1].imag)))
        elif isinstance(piece, _Words):
            if runs and runs[-1].italic and not piece.italic and piece.rise >= 0:
                x += ITALIC_CORRECTION * runs[-1].size
            x = _write(piece, x, runs)
        else:
            x += piece
    if runs and runs[-1].italic:
        x += ITALIC_CORRECTION
    ascent = max([0.9 if strokes else 0, *(run.offset.imag + 0.72 * run.size for run in runs if run.text != ".")])
    descent = max([0.02, *(0.22 * run.size * _descends(run.text) - run.offset.imag for run in runs)])
    return Lettering(tuple(runs), x, ascent, descent, printer.plain_runs(content), tuple(strokes))


def _write(words: _Words, x: float, runs: list[Run]) -> float:
    """The dot of `kN·m` is a raised stop, because the fonts give their own middle dot a wide space."""
    size = SCRIPT if words.rise else 1
    for part in re.split("(·)", words.text):
        text, rise = (".", words.rise + 0.2 * size) if part == "·" else (part, words.rise)
        if bare := text.strip():
            indent = advance(text[: text.index(bare)]) * size
            runs.append(Run(bare, complex(x + indent, rise), advance(bare, words.italic) * size, size, words.italic))
        x += advance(text, words.italic) * size
    return x


@lru_cache(maxsize=4096)
def _descends(text: str) -> bool:
    return any(letter in "fgjpqyQ/()[],;|" or letter > "ÿ" for letter in text.replace("−", ""))


def _merged(pieces: Iterable[_Piece]) -> list[_Piece]:
    found: list[_Piece] = []
    for piece in pieces:
        if isinstance(piece, _Words) and found and isinstance(last := found[-1], _Words) and last[1:] == piece[1:]:
            found[-1] = _Words(last.text + piece.text, last.italic, last.rise)
        else:
            found.append(piece)
    return found


def _pieces(item: printer.Run, rise: float) -> Iterator[_Piece]:
    match item:
        case Digits() | Words():
            yield _Words(item.text, False, rise)
        case str(text) | Strong(text):
            shown = text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)
            yield _Words(shown, False, rise)
        case Ident(text):
            bare = text.rstrip("′")  # the italic face has no prime, and would give way to an upright one throughout
            yield from (_Words(part, part is bare, rise) for part in (bare, text[len(bare) :]) if part)
        case Gap(em):
            yield em
        case Row(items):
            for inner in items:
                yield from _pieces(inner, rise)
        case Scripts(base, sub, sup):
            yield from _pieces(base, rise)
            yield from _pieces(sub or "", rise + SUB) if sub else ()
            yield from _pieces(sup or "", rise + SUP) if sup else ()
        case Fenced(body, opening, closing):
            for part in (opening, body, closing):
                yield from _pieces(part, rise)
        case Surd(body):
            yield from (_Root.OPEN, *_pieces(body, rise), _Root.CLOSE)
        case Frac(top, bottom):
            yield from _pieces(Row((_held(top), Operator("/", tight=True), _held(bottom))), rise)
        case _:
            yield _Words(plain(item), False, rise)


def _held(math: Math) -> Math:
    loose = isinstance(math, Row) and any(isinstance(item, Operator) for item in math.items[1:])
    return Fenced(math) if loose else math


def wrapped(content: tuple[printer.Run, ...], width: float) -> list[Lettering]:
    """Broken into lines of at most `width` ems: at spaces, and within a formula too long for a line by itself."""
    if (whole := set_line(content)).width <= width:
        return [whole] if whole.runs else []
    words: list[tuple[printer.Run, ...]] = [()]
    for run in content:
        for atom in _breakable(run, width):
            if atom == " " or (isinstance(atom, Operator) and not atom.tight):
                words.append(())
            words[-1] += (atom,)
    lines: list[tuple[printer.Run, ...]] = [()]
    for word in words:
        if lines[-1] and set_line(lines[-1] + word).width > width:
            lines.append(word[word[0] == " " :])
        else:
            lines[-1] += word
    return [line for line in map(set_line, lines) if line.runs]


def _breakable(run: printer.Run, width: float) -> Iterable[printer.Run]:
    """The pieces of a run between which a line may break."""
    if isinstance(run, str):
        return re.split("( )", run)
    if isinstance(run, Strong) or set_line((run,)).width <= width:
        return [run]
    return _atoms(run)


def _atoms(item: printer.Run) -> list[printer.Run]:
    if isinstance(item, Row):
        return [atom for inner in item.items for atom in _atoms(inner)]
    return [item.open, *_atoms(item.body), item.close] if isinstance(item, Fenced) else [item]
