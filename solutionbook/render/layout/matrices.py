"""A matrix equation on a page: a little smaller if that saves a break, and in blocks where no legible size fits."""

from collections.abc import Sequence
from math import ceil

from solutionbook.render.layout.boxes import Box, MatrixBlock
from solutionbook.render.layout.widths import boxes_width, column_widths, label_width, width
from solutionbook.trace.printing.notation import Digits, Grid, Math

ROW_HEIGHT = 1.4  # ems
TALLEST = 52.0  # ems: a page, less a heading and a sentence
TO_SAVE_A_BREAK = 0.75
SMALLEST = 0.72  # 7½ pt
IN_BLOCKS = 0.75
BESIDE = 3.5  # ems left free for a sign and an indent


def fitted(items: Sequence[Math], room: float) -> tuple[list[Box], float]:
    """The items with each matrix as one or more blocks, and the size at which to set them."""
    grids = [item for item in items if isinstance(item, Grid)]
    if not grids:
        return list(items), 1.0
    in_one_line = room / boxes_width(items)
    # A matrix shares its line with what stands before it, back to the previous matrix: `S = EI [`.
    before = boxes_width(items[: items.index(grids[0])])
    beside = max(BESIDE, before + 0.5) if before < 0.3 * room else BESIDE
    widest = room / (max(map(width, grids)) + beside)
    tallest = TALLEST / (ROW_HEIGHT * (max(len(grid.rows) for grid in grids) + 1))
    scale = min(1.0, in_one_line if in_one_line >= TO_SAVE_A_BREAK else widest, tallest)
    scale = int(scale * 100) / 100 if scale >= SMALLEST else IN_BLOCKS
    space, rows = room / scale - (beside if scale > in_one_line else 0), int(TALLEST / scale / ROW_HEIGHT)
    boxes: list[Box] = []
    for item in items:
        if not isinstance(item, Grid):
            boxes.append(item)
        elif len(item.rows) <= rows and width(item) <= space:
            boxes.append(MatrixBlock(item))
        else:
            boxes += _blocks(item, space, rows)
    return boxes, scale


def _blocks(grid: Grid, room: float, most_rows: int) -> list[MatrixBlock]:
    """Rows and columns without labels are given their numbers, so that a reader can put the blocks together."""
    height, breadth = len(grid.rows), len(grid.rows[0])
    row_labels, column_labels = grid.row_labels or _counted(height), grid.column_labels or _counted(breadth)
    grid = Grid(grid.rows, row_labels, column_labels, grid.row_rules, grid.column_rules)
    # Half a page at a time where the rows must part anyway, which leaves less white at the foot of a page.
    step = height if height <= most_rows else ceil(height / ceil(2 * height / most_rows))
    bands = [range(start, min(start + step, height)) for start in range(0, height, step)]
    strips = _strips(column_widths(grid), room - label_width(grid) - 0.6)
    blocks = []
    for rows in bands:
        for columns in strips:
            spans = (("row", rows, bands), ("column", columns, strips))
            note = ", ".join(_named(word, span) for word, span, every in spans if len(every) > 1)
            blocks.append(MatrixBlock(_part(grid, rows, columns), not columns.start, columns.stop == breadth, note))
    return blocks


def _counted(count: int) -> tuple[Math, ...]:
    return tuple(Digits(str(i + 1)) for i in range(count))


def _named(word: str, span: range) -> str:
    return f"{word}s {span.start + 1} to {span.stop}" if len(span) > 1 else f"{word} {span.stop}"


def _strips(widths: Sequence[float], room: float) -> list[range]:
    """As few as will do, and as even as they can be."""

    def filled(limit: float) -> list[range]:
        starts, used = [0], 0.0
        for i, size in enumerate(widths):
            if used and used + size > limit:
                starts.append(i)
                used = 0
            used += size
        return [range(start, stop) for start, stop in zip(starts, [*starts[1:], len(widths)], strict=True)]

    fewest = len(filled(room))
    return next(strips for share in range(10, 21) if len(strips := filled(room * share / 20)) == fewest)


def _part(grid: Grid, rows: range, columns: range) -> Grid:
    return Grid(
        tuple(cells[columns.start : columns.stop] for cells in grid.rows[rows.start : rows.stop]),
        grid.row_labels[rows.start : rows.stop],
        grid.column_labels[columns.start : columns.stop],
        tuple(rule - rows.start for rule in grid.row_rules if rule in rows[1:]),
        tuple(rule - columns.start for rule in grid.column_rules if rule in columns[1:]),
    )
