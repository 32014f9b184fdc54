"""How wide text and mathematics come out in Computer Modern, in ems. Asking the typesetter would cost far more."""

from collections.abc import Iterable
from functools import lru_cache
from string import ascii_letters
from unicodedata import east_asian_width

from solutionbook.render.layout.boxes import IMPLIES_GAP, RELATIONS, Box, Delimiter, MatrixBlock, is_tall
from solutionbook.trace.blocks import Strong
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
from solutionbook.trace.printing.printer import Run

_UPRIGHT_LETTERS = (
    "50 56 44 56 44 31 50 56 28 31 53 28 83 56 50 56 53 39 39 39 56 53 72 53 53 44 "
    "75 71 72 76 68 65 79 75 36 51 78 63 92 75 78 68 78 74 56 72 75 75 103 75 75 61"
)
_ITALIC_LETTERS = (  # with their italic corrections
    "53 44 46 54 47 58 50 58 35 43 54 30 88 60 50 53 48 46 47 36 57 50 72 57 50 50 "
    "75 78 79 83 79 78 79 91 53 66 92 68 107 91 77 78 79 78 67 73 79 80 108 88 79 74"
)
_SIGNS = {
    **dict.fromkeys("0123456789/", 0.5),
    **dict.fromkeys(".,:;[]|·!'’", 0.278),
    **dict.fromkeys("()′²³⁴", 0.389),
    **dict.fromkeys(" -\u00a0", 0.333),
    **dict.fromkeys("+−×=≈≤≥<>≠±", 0.778),
    **dict.fromkeys("⇒→←↗↖↘↙↺↻—", 1.0),
    **dict.fromkeys("ΔΣΩΦΨ%", 0.8),
}
_UPRIGHT = _SIGNS | {c: int(w) / 100 for c, w in zip(ascii_letters, _UPRIGHT_LETTERS.split(), strict=True)}
_ITALIC = _SIGNS | {c: int(w) / 100 for c, w in zip(ascii_letters, _ITALIC_LETTERS.split(), strict=True)}

BOLD = 1.15
SCRIPT = 0.8  # seven tenths of the size, in a wider cut
MATRIX_GAP = 0.9  # between the columns of a matrix
MATRIX_LABEL = 0.8  # the size of its labels


@lru_cache(maxsize=4096)
def text_width(text: str, italic: bool = False) -> float:
    known = _ITALIC if italic else _UPRIGHT
    return sum(known.get(c) or (1.0 if east_asian_width(c) in "WF" else 0.62) for c in text)


def runs_width(runs: Iterable[Run]) -> float:
    return sum(map(_run_width, runs))


def _run_width(run: Run) -> float:
    if isinstance(run, str):
        return text_width(run)
    return text_width(run.text) * BOLD if isinstance(run, Strong) else width(run)


def boxes_width(boxes: Iterable[Box]) -> float:
    return sum(map(width, boxes))


def width(box: Box) -> float:
    """Kept on the box, since breaking a line measures the same boxes many times."""
    kept: dict[str, float] = box.__dict__
    if "em_width" not in kept:
        kept["em_width"] = _measured(box)
    return kept["em_width"]


def _measured(box: Box) -> float:
    match box:
        case Digits() | Words():
            return text_width(box.text)
        case Operator():
            return _operator_width(box.text, box.tight)
        case Ident():
            return text_width(box.text, True)
        case Row():
            return boxes_width(box.items)
        case Scripts(base, sub, sup):
            return width(base) + _scripts(sub, sup)
        case Gap(em):
            return em
        case Frac(top, bottom):
            return max(width(top), width(bottom)) + 0.24
        case Fenced(body):
            return width(body) + (1.5 if is_tall(body) else 0.8)
        case Surd(body):
            return width(body) + (1.0 if is_tall(body) else 0.85)
        case Big(sign, lower, upper):
            return (1.17 if sign == "∫" else 1.62) + _scripts(lower, upper)
        case Delimiter(tall=tall):
            return 0.75 if tall else 0.4
        case Grid() as grid:
            return label_width(grid) + sum(column_widths(grid)) + 0.6
        case MatrixBlock(grid):
            return width(grid)


def _operator_width(sign: str, tight: bool) -> float:
    if sign == "⇒":
        return 1.556 + 2 * IMPLIES_GAP
    if tight:
        return text_width(sign)
    if sign == ",":
        return text_width(sign) + 0.17
    return text_width(sign) + (0.556 if sign in RELATIONS else 0.444)


def column_widths(grid: Grid) -> list[float]:
    widths = [max(map(width, column)) for column in zip(*grid.rows, strict=True)]
    for i, label in enumerate(grid.column_labels[: len(widths)]):
        widths[i] = max(widths[i], width(label) * MATRIX_LABEL)
    return [size + MATRIX_GAP for size in widths]


def label_width(grid: Grid) -> float:
    return max(map(width, grid.row_labels)) * MATRIX_LABEL + 0.5 if grid.row_labels else 0


def _scripts(*scripts: Box | None) -> float:
    return max((width(script) * SCRIPT + 0.05 for script in scripts if script), default=0)
