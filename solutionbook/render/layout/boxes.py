"""What fitting mathematics to a page adds to `notation`, and a few questions that every printer asks of it."""

from __future__ import annotations

import re
from collections.abc import Iterable

from solutionbook.records import record
from solutionbook.trace.printing.notation import (
    Big,
    Digits,
    Fenced,
    Frac,
    Grid,
    Ident,
    Math,
    Operator,
    Row,
    Scripts,
    Surd,
    Words,
    row,
)

RELATIONS = frozenset("=≈≤≥<>≠⇒→")
PRIMES = "′″‴"
IMPLIES_GAP = 0.45  # ems more on each side of `⇒`, which parts two whole equations
_NUMBER = re.compile(r"−?[0-9]+(\.[0-9]+)?")


@record
class Delimiter:
    """One half of a pair of brackets whose contents run over several lines."""

    sign: str
    opens: bool
    tall: bool


@record
class MatrixBlock:
    """A matrix, or some rows and columns of one too large for the page."""

    grid: Grid
    opens: bool = True
    closes: bool = True
    note: str = ""  # `columns 1 to 8`


Box = Math | Delimiter | MatrixBlock


def items_of(math: Math) -> tuple[Math, ...]:
    return math.items if isinstance(math, Row) else (math,)


def is_loose(box: Box, signs: Iterable[str]) -> bool:
    return isinstance(box, Operator) and not box.tight and box.text in signs


def bare_number(math: Box) -> str:
    """Its digits, if it is only a number. That looks the same as text, which is set far faster, and most cells are."""
    match math:
        case Digits():
            return math.text if _NUMBER.fullmatch(math.text) else ""
        case Row(items=(Operator(text="−"), Digits(text=text))):
            return f"−{text}" if _NUMBER.fullmatch(text) else ""
    return ""


def is_tall(math: Box) -> bool:
    match math:
        case Digits() | Operator() | Ident():  # most boxes, so they are spared the slower patterns
            return False
        case Row(items):
            return any(map(is_tall, items))
        case Fenced(body) | Surd(body) | Scripts(body):
            return is_tall(body)
        case Delimiter(tall=tall):
            return tall
    return isinstance(math, Frac | Big | Grid | MatrixBlock)


def primes_raised(math: Scripts) -> Scripts:
    """The prime of `M′` stands over the subscript, not before it."""
    base = math.base
    if not isinstance(base, Ident | Words) or not (stem := base.text.rstrip(PRIMES)) or stem == base.text:
        return math
    primes = Operator(base.text[len(stem) :], tight=True)
    return Scripts(type(base)(stem), math.sub, row(primes, math.sup) if math.sup else primes)
