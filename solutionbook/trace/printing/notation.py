"""Mathematics as a tree of boxes, in no particular markup. Every output format and every figure sets this tree."""

from __future__ import annotations

from solutionbook.records import record


@record
class Ident:
    """A variable: italic, with its letters close together (`EI`, `AB`)."""

    text: str


@record
class Digits:
    text: str


@record
class Words:
    """Upright text: a unit, `FEM`, `max`."""

    text: str


@record
class Operator:
    """`+ − × · = ≈ ≤ < > ⇒ /` or a comma. A `tight` one has no space round it, and no line breaks at it."""

    text: str
    tight: bool = False


@record
class Gap:
    em: float = 0.17


@record
class Row:
    items: tuple[Math, ...]


@record
class Frac:
    top: Math
    bottom: Math


@record
class Scripts:
    base: Math
    sub: Math | None = None
    sup: Math | None = None


@record
class Surd:
    body: Math


@record
class Fenced:
    body: Math
    open: str = "("
    close: str = ")"


@record
class Big:
    """`∫` or `Σ`, with limits at its side."""

    sign: str
    lower: Math | None = None
    upper: Math | None = None


@record
class Grid:
    """A matrix in square brackets, with optional labels outside them and rules before some rows and columns."""

    rows: tuple[tuple[Math, ...], ...]
    row_labels: tuple[Math, ...] = ()
    column_labels: tuple[Math, ...] = ()
    row_rules: tuple[int, ...] = ()
    column_rules: tuple[int, ...] = ()


Math = Ident | Digits | Words | Operator | Gap | Row | Frac | Scripts | Surd | Fenced | Big | Grid

MINUS = Operator("−", tight=True)
SLASH = Operator("/", tight=True)


def row(*items: Math) -> Math:
    """Rows are kept flat, so that every place where a line may break is at the top of one."""
    flat: list[Math] = []
    for item in items:
        flat += item.items if isinstance(item, Row) else (item,)
    return flat[0] if len(flat) == 1 else Row(tuple(flat))


_RAISED = str.maketrans("0123456789−T", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻ᵀ")


def plain(math: Math) -> str:
    """One line of text, for the terminal and the JSON."""
    match math:
        # The common cases capture nothing, which makes them three times as quick.
        case Digits() | Ident() | Words():
            return math.text
        case Operator():
            return math.text if math.tight else ", " if math.text == "," else f" {math.text} "
        case Row():
            kept: dict[str, str] = math.__dict__  # a line's stages are compared by their text several times
            if "plain" not in kept:
                kept["plain"] = _plain_row(math.items)
            return kept["plain"]
        case Gap():
            return " " if math.em > 0.15 else ""
        case Frac(top, bottom):
            under = _held(bottom, "+−×/")
            if isinstance(top, Digits) and under[:1].isdigit() and any(map(str.isalpha, under)):
                under = f"({under})"  # 3/4L would read as three quarters of L
            return f"{_held(top, '+−/')}/{under}"
        case Scripts(base, sub, sup):
            return plain(base) + (f"_{plain(sub)}" if sub else "") + (_raised(plain(sup)) if sup else "")
        case Surd(body):
            return f"√{plain(body)}" if isinstance(body, Digits | Ident) else f"√({plain(body)})"
        case Fenced(body, opening, closing):
            return opening + plain(body) + closing
        case Big(sign, lower, upper):
            return sign + (f"[{plain(lower)} to {plain(upper)}] " if lower and upper else "")
        case Grid(rows):
            return "[" + "; ".join(", ".join(map(plain, cells)) for cells in rows) + "]"


def _plain_row(items: tuple[Math, ...]) -> str:
    texts = list(map(plain, items))
    for index, item in enumerate(items[:-1]):
        if isinstance(item, Frac) and isinstance(items[index + 1], Ident | Scripts | Frac):
            texts[index] = f"({texts[index]})"  # or the factor after it would seem to be below the line
    return "".join(texts)


def _raised(text: str) -> str:
    raised = text.translate(_RAISED)
    return raised if all(a != b for a, b in zip(text, raised, strict=True)) else f"^{text}"


def _held(math: Math, loose: str) -> str:
    items = math.items if isinstance(math, Row) else (math,)
    split = any(isinstance(item, Operator) and item.text in loose for item in items[1:])
    return f"({plain(math)})" if split else plain(math)
