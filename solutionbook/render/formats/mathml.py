"""Notation as MathML Core. Spacing is stated outright, since a line is cut into many `math` elements to let it wrap."""

import re
from collections.abc import Iterable
from functools import lru_cache
from html import escape
from unicodedata import normalize

from solutionbook.render.layout.boxes import IMPLIES_GAP, PRIMES, RELATIONS, Box, Delimiter, MatrixBlock, is_tall
from solutionbook.render.templating import printable
from solutionbook.trace.printing.notation import (
    Big,
    Digits,
    Fenced,
    Frac,
    Gap,
    Grid,
    Ident,
    Operator,
    Row,
    Scripts,
    Surd,
    Words,
)

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_TIGHT = ' lspace="0" rspace="0"'


def to_mathml(boxes: Iterable[Box], display: bool = False) -> str:
    style = ' displaystyle="true"' if display else ""
    return f"<math{style}>{''.join(map(_box, boxes))}</math>"


@lru_cache(maxsize=2048)
def _token(tag: str, text: str, attributes: str = "") -> str:
    return f"<{tag}{attributes}>{escape(printable(text))}</{tag}>"


def _box(box: Box) -> str:
    """Always one element."""
    match box:
        case Digits(text):
            return _token("mn", text)
        case Ident(text):
            return _letter(text) if len(text) == 1 else f"<mrow>{''.join(map(_letter, text))}</mrow>"
        case Words(text):
            return _words(text)
        case Operator(text, tight):
            return _operator(text, tight)
        case Gap(em):
            return f'<mspace width="{em}em"></mspace>'
        case Row(items):
            return f"<mrow>{''.join(map(_box, items))}</mrow>"
        case Frac(top, bottom):
            return f"<mfrac>{_box(top)}{_box(bottom)}</mfrac>"
        case Scripts(Ident(text), sub, None) if text.endswith(tuple(PRIMES)):
            # A prime is drawn already raised. With no width, it stands over the subscript.
            prime = f'<mpadded width="0">{_letter(text[-1])}</mpadded>'
            return _scripted(f"<mrow>{_box(Ident(text[:-1]))}{prime}</mrow>", sub, None)
        case Scripts(base, sub, sup):
            return _scripted(_box(base), sub, sup)
        case Surd(body):
            return f"<msqrt>{_box(body)}</msqrt>"
        case Fenced(body, opening, closing):
            fence = _TIGHT + ("" if is_tall(body) else ' stretchy="false"')
            return f"<mrow>{_token('mo', opening, fence)}{_box(body)}{_token('mo', closing, fence)}</mrow>"
        case Big(sign, lower, upper):
            glyph = _token("mo", sign.replace("Σ", "∑"), _TIGHT + ' movablelimits="false"')
            return f"<mrow>{_scripted(glyph, lower, upper)}{_box(Gap())}</mrow>"
        case Delimiter(sign, tall=False):
            return _token("mo", sign, _TIGHT + ' stretchy="false"')
        case Delimiter(sign):
            strut = '<mspace height="1.35em" depth="0.85em"></mspace>'
            return f"<mrow>{_token('mo', sign, _TIGHT)}{strut}</mrow>"
        case Grid(rows) | MatrixBlock(Grid(rows)):
            table = "".join(f"<mtr>{''.join(f'<mtd>{_box(cell)}</mtd>' for cell in cells)}</mtr>" for cells in rows)
            return f"<mrow><mo>[</mo><mtable>{table}</mtable><mo>]</mo></mrow>"
    raise TypeError(box)


@lru_cache(maxsize=2048)
def _words(text: str) -> str:
    """The fonts have no raised digits for `m²`."""
    written = ""
    for base, power in re.findall(f"([^{_RAISED}]+)([{_RAISED}]*)", text.replace(" ", "\u00a0")):
        written += _scripted(_token("mtext", base), None, Digits(normalize("NFKC", power)) if power else None)
    return written if written.count("<mtext") == 1 else f"<mrow>{written}</mrow>"


@lru_cache(maxsize=2048)
def _letter(letter: str) -> str:
    """Greek capitals are upright, as in the PDF."""
    if letter in PRIMES:
        return _token("mtext", letter)
    return _token("mi", letter, ' mathvariant="normal"' if "Α" <= letter <= "Ω" else "")


@lru_cache(maxsize=2048)
def _operator(sign: str, tight: bool) -> str:
    if tight:
        return _token("mo", sign, _TIGHT if sign in "−×" else f'{_TIGHT} stretchy="false"')
    space = 0.28 if sign in RELATIONS else 0.22
    if sign == "⇒":
        space = round(space + IMPLIES_GAP, 2)
    left, right = (0, 0.17) if sign == "," else (space, space)
    rigid = ' stretchy="false"' if sign in "⇒→" else ""
    return _token("mo", sign, f' lspace="{left}em" rspace="{right}em"{rigid}')


def _scripted(base: str, sub: Box | None, sup: Box | None) -> str:
    scripts = {name: _box(script) for name, script in (("sub", sub), ("sup", sup)) if script}
    if not scripts:
        return base
    tag = "m" + "".join(scripts)
    return f"<{tag}>{base}{''.join(scripts.values())}</{tag}>"
