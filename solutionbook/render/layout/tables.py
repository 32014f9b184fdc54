"""A table with its columns aligned, and fitted to the page: wrapped, a little smaller, or split between head groups."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate
from typing import Literal, TypeVar

from solutionbook.records import record
from solutionbook.render.layout.boxes import is_loose, items_of
from solutionbook.render.layout.breaking import chunks
from solutionbook.render.layout.widths import BOLD, boxes_width, runs_width, text_width
from solutionbook.render.look import ROOM
from solutionbook.trace.blocks import Inline, Span, Stated, Strong, Table
from solutionbook.trace.printing.notation import MINUS, Digits, Fenced
from solutionbook.trace.printing.printer import Printer, Run
from solutionbook.trace.tree import Quantity

Align = Literal["left", "center"]
T = TypeVar("T")

USUAL = 0.95  # a table's size beside the text's
SHRUNK = 0.78  # the least, before it is split
GAPS = (1.4, 0.8)  # ems between columns: for choice, and at the least
NARROWEST_WRAP = 9.0  # a column is never wrapped to less
SHORT = 16  # rows; such a table stays on one page
LONGEST_TOTALLED = 36  # rows; as many as a page holds under a heading, a caption and the table's head
FOLDED = 10  # rows; such a table, if narrow, is set in parts side by side
FOLDED_ON_SCREEN = 30  # where length costs little, and a phone has no width to spare
MOST_FOLDS = 5


@record
class Cell:
    runs: tuple[Run, ...]
    span: int = 1
    name: str | None = None  # of the quantity in it
    before: float = 0  # ems of blank that bring its decimal point under the others
    after: float = 0


@record
class Column:
    align: Align
    width: float
    least: float  # what it can be wrapped to
    wraps: bool = False


@record
class TableRow:
    cells: tuple[Cell, ...]
    ruled: bool = False
    strong: bool = False


@record
class SetTable:
    head: tuple[tuple[Cell, ...], ...]
    rows: tuple[TableRow, ...]
    columns: tuple[Column, ...]
    caption: tuple[Run, ...]
    stub: int
    scale: float = USUAL
    gap: float = GAPS[0]
    kind = "table"

    @property
    def short(self) -> bool:
        """Whether it stays on one page. One that adds up to a total does so as long as a page holds it."""
        totalled = any(row.strong for row in self.rows)
        return self.lines <= (LONGEST_TOTALLED if totalled else SHORT)

    @property
    def floats(self) -> bool:
        """It is kept whole but is long, so what follows it may move up to fill the page before."""
        return self.short and self.lines > SHORT

    @property
    def lines(self) -> int:
        return len(self.rows) * (2 if any(column.wraps for column in self.columns) else 1)

    @property
    def width(self) -> float:
        return self.scale * sum(column.width + self.gap for column in self.columns)

    def placed(self, cells: Sequence[Cell]) -> list[tuple[int, Cell]]:
        """Each cell of a row with the column where it starts."""
        return list(zip(accumulate((cell.span for cell in cells), initial=0), cells, strict=False))


def printed(table: Table, printer: Printer) -> SetTable:
    def cell(content: Inline | Span) -> Cell:
        if isinstance(content, Span):
            return replace(cell(content.content), span=content.columns)
        return Cell(printer.inline(content, units=False), name=name_in(content))

    head = [[cell(content) for content in cells] for cells in table.head]
    body = [
        [Cell(runs, name=name_in(content)) for runs, content in zip(texts, cells, strict=True)]
        for texts, cells in zip(printer.cells(table), table.rows, strict=True)
    ]
    count = max((sum(cell.span for cell in cells) for cells in (*head, *body)), default=0)
    for cells in (*head, *body):
        cells += [Cell(())] * (count - sum(cell.span for cell in cells))
    heads = [_by_column(cells) for cells in head]
    bodies = [_by_column(cells) for cells in body]
    columns = []
    for j in range(count):
        own = {i: cells[j] for i, cells in enumerate(bodies) if j in cells and cells[j].span == 1 and cells[j].runs}
        aligned = _on_the_point(own, table.strong) if j >= table.stub and not table.formulas else None
        for i, padded in (aligned or {}).items():
            bodies[i][j] = own[i] = padded
        titles = [cells[j] for cells in heads if j in cells and cells[j].span == 1]
        columns.append(_column(titles, own, table.strong, j < table.stub, bool(aligned)))
    rows = tuple(TableRow(tuple(cells.values()), i in table.rules, i in table.strong) for i, cells in enumerate(bodies))
    widened = _under_spans(columns, heads)
    return SetTable(tuple(map(tuple, head)), rows, widened, printer.inline(table.caption), table.stub)


def name_in(content: Inline) -> str | None:
    parts = content if isinstance(content, tuple) else (content,)
    held = (part.quantity if isinstance(part, Stated) else part for part in parts)
    return next((part.name for part in held if isinstance(part, Quantity) and part.name), None)


def fitted(table: SetTable, room: float = ROOM) -> list[SetTable]:
    """One table, or its parts from left to right."""
    if whole := _squeezed(table, room):
        return [whole]
    groups = _groups(table, room)
    fewest = len(_packed(table, groups, room))
    parts = next(found for share in range(10, 21) if len(found := _packed(table, groups, room * share / 20)) == fewest)
    tables = [_part(table, columns, first=not i) for i, columns in enumerate(parts)]
    tables = [_squeezed(part, room) or replace(part, scale=SHRUNK, gap=GAPS[1]) for part in tables]
    return [replace(part, scale=min(other.scale for other in tables)) for part in tables]


def folded(table: SetTable, paged: bool = True) -> SetTable:
    """A long narrow list in parts, side by side. Rules and totals mean that its rows must be read in order."""
    gutter = Column("left", 1.0, 1.0)
    spacer = table.scale * (gutter.width + table.gap)
    fitting = int((0.97 * ROOM + spacer) / (table.width + spacer))
    parts = min(fitting, max(2, len(table.rows) // FOLDED), MOST_FOLDS)
    listed = table.head and not any(row.ruled or row.strong for row in table.rows)
    if parts < 2 or not listed or len(table.rows) < (FOLDED if paged else FOLDED_ON_SCREEN):
        return table
    height, blank = -(-len(table.rows) // parts), TableRow((Cell(()),) * len(table.columns))
    padded, between = (*table.rows, *[blank] * (parts * height - len(table.rows))), Cell((), before=gutter.width)
    rows = tuple(TableRow(_beside([row.cells for row in padded[i::height]], between)) for i in range(height))
    head = tuple(_beside([cells] * parts, between) for cells in table.head)
    return replace(table, head=head, rows=rows, columns=_beside([table.columns] * parts, gutter))


def _beside(parts: Sequence[Sequence[T]], between: T) -> tuple[T, ...]:
    return tuple(item for part in parts for item in (between, *part))[1:]


def _by_column(cells: Sequence[Cell]) -> dict[int, Cell]:
    return dict(zip(accumulate((cell.span for cell in cells), initial=0), cells, strict=False))


def _point(cell: Cell) -> float | None:
    """How far into a number its decimal point stands, or would; None for anything else."""
    first = cell.runs[0]
    if isinstance(first, str | Strong):
        return None
    items = items_of(first)
    signed = items[0] == MINUS
    number = items[signed]
    if not isinstance(number, Digits) or any(is_loose(item, "+−×=") or isinstance(item, Fenced) for item in items):
        return None
    whole = number.text.partition(".")[0]
    return text_width(f"−{whole}" if signed else whole)


def _on_the_point(cells: dict[int, Cell], strong: Sequence[int]) -> dict[int, Cell] | None:
    """None unless the column is one of numbers; a dash or a short word among them is let be."""
    points = {i: point for i, cell in cells.items() if (point := _point(cell)) is not None}
    others = [cell for i, cell in cells.items() if i not in points]
    if len(points) <= len(others) or any(not isinstance(run, str | Strong) for cell in others for run in cell.runs):
        return None
    weights = {i: BOLD if i in strong else 1 for i in points}
    rests = {i: (runs_width(cells[i].runs) - point) * weights[i] for i, point in points.items()}
    points = {i: point * weights[i] for i, point in points.items()}
    left, right = max(points.values()), max(rests.values())
    return {i: replace(cells[i], before=round(left - points[i], 2), after=round(right - rests[i], 2)) for i in points}


def _least(cell: Cell) -> float:
    sizes = [0.0]
    for run in cell.runs:
        if isinstance(run, str | Strong):
            sizes += [min(text_width(word), 20) for word in (run if isinstance(run, str) else run.text).split()]
        else:
            sizes += map(boxes_width, chunks(items_of(run), NARROWEST_WRAP))
    return max(sizes)


def _column(titles: list[Cell], cells: dict[int, Cell], strong: Sequence[int], stub: bool, numbers: bool) -> Column:
    sizes = {i: runs_width(c.runs) * (BOLD if i in strong else 1) + c.before + c.after for i, c in cells.items()}
    body = max(sizes.values(), default=0)
    least = body
    if body > NARROWEST_WRAP and not numbers:
        least = max(NARROWEST_WRAP, *(_least(cells[i]) for i, size in sizes.items() if size > NARROWEST_WRAP))
    wordy = any(isinstance(run, str) and len(run) > 12 for cell in cells.values() for run in cell.runs)
    align: Align = "left" if not numbers and (stub or wordy or not titles or body > 14) else "center"
    heading = max((runs_width(title.runs) for title in titles), default=0)
    least_heading = heading if heading < 5 else max(map(_least, titles))
    return Column(align, max(body, heading), max(least, least_heading))


def _under_spans(columns: list[Column], heads: list[dict[int, Cell]]) -> tuple[Column, ...]:
    for cells in heads:
        for start, cell in cells.items():
            under = slice(start, start + cell.span)
            short = runs_width(cell.runs) - sum(c.width + GAPS[1] for c in columns[under]) + GAPS[1]
            if cell.span > 1 and short > 0:
                more = short / cell.span
                columns[under] = [replace(c, width=c.width + more, least=c.least + more) for c in columns[under]]
    return tuple(columns)


def _squeezed(table: SetTable, room: float) -> SetTable | None:
    """The first that fits: closer columns, slightly smaller type, wrapped cells, smaller type still."""
    count = len(table.columns)
    natural, least = sum(c.width for c in table.columns), sum(c.least for c in table.columns)
    for scale, wrap in ((USUAL, False), (0.88, False), (0.88, True), (0.83, False), (SHRUNK, False), (SHRUNK, True)):
        free = room * 0.985 / scale - count * GAPS[1]
        if natural <= free:
            return replace(table, scale=scale, gap=round(min(GAPS[0], GAPS[1] + (free - natural) / max(count, 1)), 2))
        if wrap and least <= free:
            return replace(table, columns=_wrapped(table.columns, free), scale=scale, gap=GAPS[1])
    return None


def _wrapped(columns: Sequence[Column], room: float) -> tuple[Column, ...]:
    """The widest columns give way first."""
    cap = max(column.width for column in columns)
    while sum(max(column.least, min(column.width, cap)) for column in columns) > room and cap > 0:
        cap -= max(0.25, cap / 50)
    sizes = [max(column.least, min(column.width, cap)) for column in columns]
    return tuple(
        replace(column, width=round(size, 2), wraps=True) if size < column.width else column
        for column, size in zip(columns, sizes, strict=True)
    )


def _needs(table: SetTable, columns: Sequence[int]) -> float:
    """Parts of a split table are set a little above the smallest size, and wrap only their long formulas."""
    shown = [table.columns[j] for j in (*range(table.stub), *columns)]
    return 0.84 * sum(max(column.least, min(column.width, 14)) + GAPS[1] for column in shown)


def _groups(table: SetTable, room: float) -> list[list[int]]:
    """Columns that stay together, unless they are too many for a page by themselves."""
    first = table.head[0] if table.head else [Cell(())] * len(table.columns)
    groups = [list(range(max(start, table.stub), start + cell.span)) for start, cell in table.placed(first)]
    return [part for g in groups if g for part in ([g] if _needs(table, g) <= room else [[j] for j in g])]


def _packed(table: SetTable, groups: list[list[int]], room: float) -> list[list[int]]:
    parts: list[list[int]] = [[]]
    for group in groups:
        if parts[-1] and _needs(table, parts[-1] + group) > room:
            parts.append([])
        parts[-1] += group
    return parts


def _part(table: SetTable, columns: list[int], first: bool) -> SetTable:
    kept = {*range(table.stub), *columns}

    def cut(cells: Sequence[Cell]) -> tuple[Cell, ...]:
        spans = ((cell, len(kept.intersection(range(start, start + cell.span)))) for start, cell in table.placed(cells))
        return tuple(cell if span == cell.span else replace(cell, span=span) for cell, span in spans if span)

    def filled(cells: Sequence[Cell]) -> bool:
        return any(cell.runs for start, cell in table.placed(cells) if start + cell.span > table.stub)

    rows = [replace(row, cells=cut(row.cells)) for row in table.rows]
    while len(rows) > 1 and not filled(rows[-1].cells) and filled(table.rows[len(rows) - 1].cells):
        rows.pop()  # the blank corner of a triangular table
    return replace(
        table,
        head=tuple(map(cut, table.head)),
        rows=tuple(rows),
        columns=tuple(table.columns[j] for j in sorted(kept)),
        caption=table.caption if first else _continued(table.caption),
    )


def _continued(caption: tuple[Run, ...]) -> tuple[Run, ...]:
    return (*caption, " (continued)") if caption else ("(continued)",)
