"""A figure as scenes: the scale of each panel, and which panels share a row."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import zip_longest
from math import ceil
from statistics import fmean

from solutionbook.figures.drawer import Sizing, draw, load_drawer, parts, sizing
from solutionbook.figures.layout import BORDER, GUTTER, PAGE, PanelRow, Tile, joined, paged
from solutionbook.figures.primitives.canvas import NORMAL, SMALL, Canvas
from solutionbook.figures.primitives.lettering import wrapped
from solutionbook.figures.primitives.scene import Scene
from solutionbook.figures.primitives.view import Outline
from solutionbook.problem.model import Problem
from solutionbook.trace.blocks import Figure, Panel
from solutionbook.trace.printing.printer import Printer

ATTEMPTS = 3  # labels may stand out further than was allowed for, and then all is drawn again, smaller
LEAST_GAP = 120  # the narrowest rest of a row that a panel may fit itself into
LEAST_BESIDE = 0.55  # of a leading panel's scale, for another to stand beside it
MOST_COLUMNS = 4
FEW_LEADERS = 2  # to be rid of more than this, it is worth putting fewer panels in a row


def scenes(figure: Figure, problem: Problem, width: float = 470, tallest: float = PAGE) -> list[Scene]:
    """The figure's own caption is left to the caller.

    Rows go on to a further scene past the `tallest`, but stacked panels stay together as far as a page allows.
    """
    room = width - 2 * BORDER
    for panel in figure.panels:
        load_drawer(panel.drawing)
    outlines = [outline for outline in map(_outline, figure.panels) if outline]
    split = [_parts_of(panel, room) for panel in figure.panels]
    if figure.stacked and outlines and not any(outline.box.height for outline in outlines):
        pages = [page for stack in _stacked(split, problem, room) for page in paged(stack, PAGE)]
    else:
        panels = [panel for pieces in split for panel in _captioned_once(pieces)]
        whole = all(sizing(panel.drawing).whole for panel in panels)
        pages = paged(_flowing(panels, problem, room), PAGE if whole else tallest)
    printer = Printer(problem)
    captions = [printer.text(panel.caption) for panel in figure.panels if panel.caption]
    title = printer.text(figure.caption) or "; ".join(captions) or "The structure"
    return [joined(page, width, title) for page in pages]


def _parts_of(panel: Panel, room: float) -> list[Panel]:
    return [replace(panel, drawing=part) for part in parts(panel.drawing, room)]


def _captioned_once(pieces: Sequence[Panel]) -> list[Panel]:
    """The parts of one panel. Only the last keeps the caption."""
    earlier = [replace(piece, caption=sizing(piece.drawing).continued) for piece in pieces[:-1]]
    return [*earlier, pieces[-1]]


def _outline(panel: Panel) -> Outline | None:
    return sizing(panel.drawing).outline


def _tile(panel: Panel, problem: Problem, room: float, scale: float | None = None) -> Tile:
    canvas = Canvas(problem, room, scale, panel.spellings)
    draw(panel.drawing, canvas)
    box = canvas.place_labels()
    width = min(room, max(box.width, 260))
    caption = [(line, NORMAL) for line in wrapped(canvas.printer.inline(panel.caption), width / NORMAL)]
    return Tile(canvas.shapes, box, caption + [(line, SMALL) for line in canvas.notes(width)], canvas.leaders)


def _stacked(split: Sequence[Sequence[Panel]], problem: Problem, room: float) -> list[list[PanelRow]]:
    """A beam in several rows has a stack for each stretch, so that a page may break between them."""
    groups = [[panel for panel in group if panel] for group in zip_longest(*split)]
    outlines = _busiest(outline for group in groups for outline in map(_outline, group) if outline)
    scale, longest = min(each.scale(room) for each in outlines), max(each.box.width for each in outlines)
    for _ in range(ATTEMPTS):
        stacks = [_stack(group, problem, room, scale) for group in groups]
        if (excess := max(row.width for stack in stacks for row in stack if row.axis is not None) - room) <= 0:
            break
        scale *= max(0.5, 1 - (excess + 2) / (scale * longest))
    return stacks


def _stack(panels: Sequence[Panel], problem: Problem, room: float, scale: float) -> list[PanelRow]:
    tiles = [(_tile(panel, problem, room, scale), _outline(panel)) for panel in panels]
    boxes = [tile.box for tile, outline in tiles if outline]
    axis = (min(box.left for box in boxes) + max(box.right for box in boxes)) / 2 if boxes else None
    return [PanelRow([tile], axis=axis if outline else None) for tile, outline in tiles]


def _flowing(panels: Sequence[Panel], problem: Problem, room: float) -> list[PanelRow]:
    scaled = [(panel, outline) for panel in panels if (outline := _outline(panel))]
    sizings = [sizing(panel.drawing) for panel, _ in scaled]
    if len(scaled) == len(panels) and any(each.leads_row for each in sizings) and _column_count(sizings, room) > 1:
        return _led_rows(scaled, problem, room)
    tiles, columns = _in_columns(scaled, problem, room) if scaled else ([], 1)
    if columns == 1 and len(scaled) == len(panels) > 1 and len({outline.box for _, outline in scaled}) == 1:
        left, right = min(tile.box.left for tile in tiles), max(tile.box.right for tile in tiles)
        if right - left <= room:  # one structure under itself lines up
            return [PanelRow([tile], axis=(left + right) / 2) for tile in tiles]
    ready = iter(tiles)
    groups: list[list[tuple[Tile, Outline | None]]] = [[]]
    for panel in panels:
        outline, left = _outline(panel), room - sum(tile.width + GUTTER for tile, _ in groups[-1])
        tile = next(ready) if outline else _unscaled(panel, problem, room, left)
        full = outline and sum(bool(other) for _, other in groups[-1]) == columns
        if groups[-1] and (full or tile.width > left):
            groups.append([])
        groups[-1].append((tile, outline))
    return [PanelRow([tile for tile, _ in group], _alike([each for _, each in group])) for group in groups if group]


def _led_rows(scaled: Sequence[tuple[Panel, Outline]], problem: Problem, room: float) -> list[PanelRow]:
    """Each leading panel takes half the width. Beside it stands one of the others, if that is still easy to read."""
    leading = [panel for panel, _ in scaled if sizing(panel.drawing).leads_row]
    others = [panel for panel, _ in scaled if not sizing(panel.drawing).leads_row]
    extent, half = scaled[0][1].box.width, room / 2 + BORDER
    scale = _shared_scale([sizing(panel.drawing) for panel, _ in scaled], room, 2)
    rows = []
    for panel in leading:
        own_scale = scale
        tile = _tile(panel, problem, half, own_scale)
        for _ in range(ATTEMPTS):
            if tile.box.width >= half:
                break
            own_scale += (half + 1 - tile.box.width) / extent
            tile = _tile(panel, problem, half, own_scale)
        rest = room - GUTTER - tile.width
        if others and (beside := _fitted_into(rest, others[0], problem, own_scale, extent)):
            rows.append(PanelRow([tile, beside]))
            others.pop(0)
        else:
            rows.append(PanelRow([tile]))
    return rows + _flowing(others, problem, room)


def _fitted_into(width: float, panel: Panel, problem: Problem, scale: float, extent: float) -> Tile | None:
    """At this scale or a little less. `extent` is the structure's width before any scale."""
    least = LEAST_BESIDE * scale
    for _ in range(ATTEMPTS):
        tile = _tile(panel, problem, width, scale)
        if tile.width <= width:
            return tile
        scale -= (tile.width + 1 - width) / extent
        if scale < least:
            break
    return None


def _unscaled(panel: Panel, problem: Problem, room: float, left: float) -> Tile:
    """A panel that takes its size from the width alone. `left` is what remains of the current row."""
    width = left if sizing(panel.drawing).fills_gap and left > LEAST_GAP else room
    for _ in range(ATTEMPTS):
        tile = _tile(panel, problem, width)
        if tile.width <= room:
            break
        width -= tile.width - room + 4
    return tile


def _busiest(outlines: Iterable[Outline]) -> list[Outline]:
    """One for each structure: the panel with most on it sets the scale for the others."""
    return list({outline.box: outline for outline in sorted(outlines, key=lambda outline: outline.zoom)}.values())


def _in_columns(scaled: Sequence[tuple[Panel, Outline]], problem: Problem, room: float) -> tuple[list[Tile], int]:
    """The tiles, and how many go in a row: fewer than would fit, if that saves labels from needing leaders."""
    sizings = [sizing(panel.drawing) for panel, _ in scaled]
    columns = _column_count(sizings, room)
    scale = _shared_scale(sizings, room, columns)
    tiles = _at_one_scale(scaled, problem, room, columns, scale)
    leaders = sum(tile.leaders for tile in tiles)
    if columns > 1 and leaders > FEW_LEADERS and (larger := _shared_scale(sizings, room, columns - 1)) > 1.15 * scale:
        roomier = _at_one_scale(scaled, problem, room, columns - 1, larger)
        if sum(tile.leaders for tile in roomier) < leaders - FEW_LEADERS:
            return roomier, columns - 1
    return tiles, columns


def _column_count(sizings: Sequence[Sizing], room: float) -> int:
    least = fmean(each.margin for each in sizings) + max(each.least_width for each in sizings)
    columns = max(1, min(len(sizings), MOST_COLUMNS, int((room + GUTTER) / (least + GUTTER))))
    return ceil(len(sizings) / ceil(len(sizings) / columns))  # four panels go two and two


def _share(room: float, columns: int) -> float:
    return (room + GUTTER) / columns - GUTTER


def _shared_scale(sizings: Sequence[Sizing], room: float, columns: int) -> float:
    """The largest that any panel has a use for, if all of them fit at it."""
    share, margin = _share(room, columns), fmean(each.margin for each in sizings)
    outlines = _busiest(each.outline for each in sizings if each.outline)
    usual = min(outline.scale(share, margin) for outline in outlines)
    useful = max(each.scale_in_row if columns > 1 else each.scale_alone for each in sizings)
    filling = min(outline.filling_scale(share, margin) for outline in outlines)
    needed = max(each.least_scale for each in sizings)
    return max(min(usual, useful), min(filling, needed))


def _at_one_scale(
    scaled: Sequence[tuple[Panel, Outline]], problem: Problem, room: float, columns: int, scale: float
) -> list[Tile]:
    share, outlines = _share(room, columns), [outline for _, outline in scaled]
    extent = max(outline.box.width for outline in outlines) or 1e-9
    depth = max(outline.box.height for outline in outlines) or 1e-9
    for _ in range(ATTEMPTS):
        tiles = [_tile(panel, problem, share, scale) for panel, _ in scaled]
        rows = [PanelRow(tiles[first : first + columns]) for first in range(0, len(tiles), columns)]
        wide, tall = max(row.width for row in rows) - room, max(row.height for row in rows) - PAGE
        if wide <= 0 and tall <= 0:
            break
        smaller = scale - max((wide / columns + 1) / extent, (tall + 1) / depth)
        if smaller < 0.7 * scale and columns > 1:  # the panels that do not fit go on to the next row
            break
        scale = max(smaller, 0.6 * scale)
    return tiles


def _alike(outlines: Sequence[Outline | None]) -> bool:
    extents = {(outline.box.bottom, outline.box.top) if outline else None for outline in outlines}
    return len(extents) == 1 and None not in extents
