"""Text and notation as TeX. `to_tex` keeps to what both LaTeX and MathJax understand."""

import re
from collections.abc import Callable, Iterable
from unicodedata import name, normalize

from solutionbook.render.layout.boxes import Box, Delimiter, MatrixBlock, is_tall, primes_raised
from solutionbook.render.layout.widths import width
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

_COMMANDS = [
    "×",
    "times",
    "·",
    "cdot",
    "ℓ",
    "ell",
    "≈",
    "approx",
    "≤",
    "le",
    "≥",
    "ge",
    "≠",
    "ne",
    "±",
    "pm",
    "⇒",
    "Rightarrow",
    "→",
    "rightarrow",
    "←",
    "leftarrow",
    "↑",
    "uparrow",
    "↓",
    "downarrow",
    "↗",
    "nearrow",
    "↖",
    "nwarrow",
    "↘",
    "searrow",
    "↙",
    "swarrow",
    "↺",
    "circlearrowleft",
    "↻",
    "circlearrowright",
    "↔",
    "leftrightarrow",
    "∂",
    "partial",
    "∫",
    "int",
    "√",
    "surd",
    "∞",
    "infty",
    "∑",
    "Sigma",
    "⋯",
    "cdots",
    "ε",
    "varepsilon",
    "φ",
    "varphi",
    "ς",
    "varsigma",
    "λ",
    "lambda",
    "Λ",
    "Lambda",
]
SYMBOLS = {
    **{c: f"\\{name(c).split()[-1].lower()} " for c in "αβγδζηθικμνξπρστυχψω"},
    **{c: f"\\{name(c).split()[-1].title()} " for c in "ΓΔΘΞΠΣΥΦΨΩ"},
    **{c: f"\\mathrm{{{latin}}}" for c, latin in zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX", strict=True)},
    **{c: f"\\{command} " for c, command in zip(_COMMANDS[::2], _COMMANDS[1::2], strict=True)},
    **{c: f"{{}}^{{{normalize('NFKC', c).replace('−', '-')}}}" for c in "⁰¹²³⁴⁵⁶⁷⁸⁹⁻ᵀ"},
    **{c: f"{{}}_{{{normalize('NFKC', c)}}}" for c in "₀₁₂₃₄₅₆₇₈₉"},
    **{"−": "-", "ο": "o", "′": "{}'", "″": "{}''", "‴": "{}'''"},
}
_SPECIAL = {
    **{c: f"\\{c}" for c in "#$%&_{}"},
    **{c: f"{{{c}}}" for c in "[]*"},  # or a command before them might take them as its own
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "`": r"\textasciigrave{}",
    "\n": r"\leavevmode\newline{}",
    "\u00a0": "~",
    "·": r"\ensuremath{{\cdot}}",
    "½": r"\textonehalf{}",
    "\u200b": r"\allowbreak{}",
}
_LIGATURE = re.compile(r"([-<>,'])(?=\1)")
# What pdflatex reads from UTF-8 and finds in Latin Modern.
_LATIN = re.compile("[ -~¡-ÿĀ-ĥĨ-ķĹ-ľŁ-ňŊ-ťŨ-žȘ-ț–—‘’“”„…€•]")
LACKING = re.compile(r"\\lacking\{(.)\}")


def text(words: str) -> str:
    spaced = re.sub(r"\S{40,}", lambda word: "\u200b".join(word[0]), normalize("NFC", printable(words)))
    return _LIGATURE.sub(r"\1{}", "".join(map(_character, spaced)))


def _character(c: str) -> str:
    if c in _SPECIAL:
        return _SPECIAL[c]
    if c in SYMBOLS:
        return f"\\ensuremath{{{{{SYMBOLS[c]}}}}}"
    if _LATIN.match(c):
        return c
    return " " if c.isspace() else f"\\lacking{{{c}}}{{{ord(c):04X}}}"


def to_tex(boxes: Iterable[Box], portable: bool = True) -> str:
    """Mathematics, without its `$`. Unless it is `portable`, it may use what latex/style.tex defines."""
    return "".join(_box(box, portable) for box in boxes).strip()


def _box(box: Box, portable: bool) -> str:
    def inner(math: Box) -> str:
        return _box(math, portable)

    match box:
        case Digits(number):
            return number.replace("−", "-")
        case Ident(letters):
            return "".join(c if c.isascii() and c.isalnum() else _upright(c, portable) for c in letters)
        case Words(words):
            return _upright(words, portable)
        case Operator("⇒"):
            return r" \;\,\Rightarrow\,\; "
        case Operator(sign, tight):
            glyph = _glyph(sign, portable)
            return f"{{{glyph}}}" if tight else f" {glyph} "
        case Gap(0):
            return "{}"
        case Gap(em):
            return r"\," if em < 0.2 else r"\;"
        case Row(items):
            return "".join(map(inner, items))
        case Frac(top, bottom):
            return f"\\frac{{{inner(top)}}}{{{inner(bottom)}}}"
        case Scripts():
            raised = primes_raised(box)
            base = inner(raised.base)
            simple = isinstance(raised.base, Fenced) or base.isalnum()
            return (base if simple else f"{{{base}}}") + _scripts(raised.sub, raised.sup, inner)
        case Surd(body):
            return f"\\sqrt{{{inner(body)}}}"
        case Fenced(body, opening, closing):
            left, right = (r"\left", r"\right") if is_tall(body) else ("", "")
            return f"{{{left}{_fence(opening)}{inner(body)}{right}{_fence(closing)}}}"
        case Big(sign, lower, upper):
            return (r"\int" if sign == "∫" else r"\sum\nolimits") + _scripts(lower, upper, inner) + " "
        case Delimiter(sign, opens, tall):
            return (r"\biggl" if opens else r"\biggr") * tall + _fence(sign)
        case Grid() | MatrixBlock():
            block = box if isinstance(box, MatrixBlock) else MatrixBlock(box)
            return _array(block.grid, inner) if portable else _matrix(block, inner)


def _fence(sign: str) -> str:
    return {"⟨": r"\langle ", "⟩": r"\rangle "}.get(sign, sign)


def _scripts(sub: Box | None, sup: Box | None, inner: Callable[[Box], str]) -> str:
    return (f"_{{{inner(sub)}}}" if sub else "") + (f"^{{{inner(sup)}}}" if sup else "")


def _upright(words: str, portable: bool) -> str:
    """MathJax has no text commands, so its special characters go by their numbers."""

    def written(part: str) -> str:
        if part in SYMBOLS:
            return f"{{{SYMBOLS[part]}}}"
        if not portable:
            return f"\\text{{{text(part)}}}"
        return f"\\unicode{{{ord(part)}}}" if part in "#$%&_{}\\^~" else f"\\text{{{printable(part)}}}"

    return "".join(map(written, filter(None, re.split(f"([{''.join(SYMBOLS)}#$%&_{{}}\\\\^~])", words))))


def _glyph(sign: str, portable: bool) -> str:
    if len(sign) == 1 and sign in "+=<>/,:":
        return sign
    if set(sign) == {"′"}:
        return "\\prime " * len(sign)
    return SYMBOLS.get(sign) or _upright(sign, portable)


def _body(rows: Iterable[Iterable[str]], rules: Iterable[int] = ()) -> str:
    lines = (" & ".join(f"{{{cell}}}" for cell in cells) for cells in rows)
    return r" \\ ".join(rf"\hline {line}" if i in rules else line for i, line in enumerate(lines))


def _columns(count: int, rules: Iterable[int]) -> str:
    return "".join("|c" if j in rules else "c" for j in range(count))


def _array(grid: Grid, inner: Callable[[Box], str]) -> str:
    """Labels go inside the brackets, ruled off, since nothing here can be measured."""
    left, top = bool(grid.row_labels), bool(grid.column_labels)
    rows = [[*map(inner, grid.row_labels[i : i + 1]), *map(inner, cells)] for i, cells in enumerate(grid.rows)]
    rows = [[""] * left + list(map(inner, grid.column_labels))] * top + rows
    across = [1] * top + [rule + top for rule in grid.row_rules]
    down = [1] * left + [rule + left for rule in grid.column_rules]
    return (
        f"\\left[\\begin{{array}}{{{_columns(max(map(len, rows)), down)}}}{_body(rows, across)}\\end{{array}}\\right]"
    )


def _matrix(block: MatrixBlock, inner: Callable[[Box], str]) -> str:
    """The labels above are set in a copy of the matrix with no height, so that they take its columns' widths."""
    grid = block.grid
    entries = [list(map(inner, cells)) for cells in grid.rows]
    labels = [f"\\mlabel{{{inner(label)}}}" for label in grid.column_labels]
    widest = [max(column, key=width) for column in zip(*grid.rows, strict=True)]
    above = _body([[f"\\atleast{{{label}}}{{{inner(w)}}}" for label, w in zip(labels, widest, strict=False)]])
    for j, label in enumerate(labels[: len(widest)]):
        entries[0][j] = f"\\atleast{{{entries[0][j]}}}{{{label}}}"
    arguments = (
        _body([f"\\mlabel{{{inner(label)}}}"] for label in grid.row_labels),
        above,
        _columns(len(widest), grid.column_rules),
        _body(entries, grid.row_rules),
        "[" if block.opens else ".",
        "]" if block.closes else ".",
        text(block.note),
    )
    return "\\labelled" + "".join(f"{{{argument}}}" for argument in arguments)
