"""A figure's panels laid out in rows, and the rows shared among as few scenes as fit on pages."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from solutionbook.figures import drawers  # noqa: F401
from solutionbook.figures.canvas import NORMAL, Canvas
from solutionbook.figures.drawer import draw, parts
from solutionbook.figures.lettering import wrapped
from solutionbook.figures.scene import Box, Lettering, Scene, Shape, Text
from solutionbook.figures.view import shape_of
from solutionbook.problem.model import Problem
from solutionbook.trace.blocks import Drawing, Figure, Panel
from solutionbook.trace.drawings import SignSketch
from solutionbook.trace.printer import Printer

PAGE = 640  # the tallest scene
GUTTER, ROW_GAP, BORDER, LEADING = 16, 11, 2, 11.5


@dataclass(frozen=True)
class Tile:
    """A drawn panel, still in its own coordinates."""

    shapes: Sequence[Shape]
    box: Box
    caption: Sequence[Lettering]

    @property
    def width(self) -> float:
        return max([self.box.width, *(line.width * NORMAL for line in self.caption)])


@dataclass(frozen=True)
class Row:
    tiles: Sequence[Tile]
    level: bool = False  # the tiles show one structure, so their heights line up
    axis: float | None = None  # the x of the tile that goes on the centre line; None centres the row

    @property
    def width(self) -> float:
        if self.axis is None:
            return sum(tile.width + GUTTER for tile in self.tiles) - GUTTER
        box = self.tiles[0].box
        return max(2 * (self.axis - box.left), 2 * (box.right - self.axis), self.tiles[0].width)

    @property
    def depth(self) -> float:
        """Of the drawings, without their captions."""
        if self.level:
            return max(tile.box.top for tile in self.tiles) - min(tile.box.bottom for tile in self.tiles)
        return max(tile.box.height for tile in self.tiles)

    @property
    def height(self) -> float:
        lines = max(len(tile.caption) for tile in self.tiles)
        return self.depth + (lines * LEADING + 5 if lines else 0)


def scenes(figure: Figure, problem: Problem, width: float = 470) -> list[Scene]:
    """Usually one scene; more if the figure is taller than a page. The figure's own caption is left to the caller."""
    room = width - 2 * BORDER
    structures = [_structure(panel.drawing) for panel in figure.panels]
    stacked = figure.stacked and all(shape_of(each).box.height == 0 for each in structures if each)
    rows = (_stacked if stacked else _flowing)(figure.panels, problem, room) if figure.panels else []
    printer = Printer(problem)
    captions = [printer.text(panel.caption) for panel in figure.panels if panel.caption]
    title = printer.text(figure.caption) or "; ".join(captions) or "The structure"
    pages: list[list[Row]] = []
    for row in rows:
        if not pages or sum(each.height + ROW_GAP for each in pages[-1]) + row.height > PAGE:
            pages.append([])
        pages[-1].append(row)
    return [_scene(page, width, title) for page in pages]


def _structure(drawing: Drawing) -> Problem | None:
    """What is drawn to scale in a panel, if anything."""
    return None if isinstance(drawing, SignSketch) else getattr(drawing, "problem", None)


def _pieces(panel: Panel, room: float) -> list[Panel]:
    *first, last = parts(panel.drawing, room)
    return [*map(Panel, first), Panel(last, panel.caption)]


def _tile(panel: Panel, problem: Problem, room: float, scale: float | None = None) -> Tile:
    canvas = Canvas(problem, room, scale)
    draw(panel.drawing, canvas)
    box = canvas.finish()
    caption = wrapped(canvas.printer.inline(panel.caption), min(room, max(box.width, 200)) / NORMAL)
    return Tile(canvas.shapes, box, caption)


def _fitted(panel: Panel, problem: Problem, room: float) -> Tile:
    """Labels may stand out further than the drawer allowed for, and then it draws again, smaller."""
    tile, asked = _tile(panel, problem, room), room
    for _ in range(2):
        if tile.box.width > room:
            structure = _structure(panel.drawing)
            shape = shape_of(structure) if structure else None
            used = shape.scale(asked) * shape.box.width + shape.margin if shape else asked
            asked = used - (tile.box.width - room) - 2
            smaller = _tile(panel, problem, asked)
            tile = smaller if smaller.box.width < tile.box.width else tile
    return tile


def _stacked(panels: Sequence[Panel], problem: Problem, room: float) -> list[Row]:
    """A beam in several rows has all its panels for one stretch before those for the next."""
    split = [parts(panel.drawing, room) for panel in panels]
    rows = []
    for drawings in zip_longest(*split):
        group = [Panel(drawing, panel.caption) for drawing, panel in zip(drawings, panels, strict=True) if drawing]
        shapes = [shape_of(structure) for panel in group if (structure := _structure(panel.drawing))]
        scale = min((shape.scale(room) for shape in shapes), default=None)
        for _ in range(3):
            tiles = [_tile(panel, problem, room, scale) for panel in group]
            scaled = [tile.box for tile, panel in zip(tiles, group, strict=True) if _structure(panel.drawing)]
            left, right = min((b.left for b in scaled), default=0), max((b.right for b in scaled), default=0)
            if not scale or right - left <= room:
                break
            scale *= max(0.5, 1 - (right - left - room + 2) / (scale * max(shape.box.width for shape in shapes)))
        for tile, panel in zip(tiles, group, strict=True):
            rows.append(Row([tile], axis=(left + right) / 2 if _structure(panel.drawing) else None))
    return rows


def _flowing(panels: Sequence[Panel], problem: Problem, room: float) -> list[Row]:
    pieces = [piece for panel in panels for piece in _pieces(panel, room)]
    structures = [_structure(piece.drawing) for piece in pieces]
    least = [shape_of(structure).least_width for structure in structures if structure]
    columns = max(1, min(len(least), 4, int((room + GUTTER) / (max(least, default=room) + GUTTER))))
    columns = -(-len(least) // -(-len(least) // columns)) if least else 1  # four panels go two and two
    share = (room + GUTTER) / columns - GUTTER
    groups: list[list[tuple[Tile, Problem | None]]] = []
    for piece, structure in zip(pieces, structures, strict=True):
        last = groups[-1] if groups else []
        left = room - sum(other.width + GUTTER for other, _ in last)
        tile = _fitted(piece, problem, share if structure else left if left > 125 else room)
        full = structure and columns > 1 and sum(bool(other) for _, other in last) == columns
        if not last or full or tile.width > left:
            groups.append([])
        groups[-1].append((tile, structure))
    return [Row([tile for tile, _ in group], _alike([structure for _, structure in group])) for group in groups]


def _alike(structures: Sequence[Problem | None]) -> bool:
    extents = {shape_of(each).box[1::2] if each else None for each in structures}
    return len(extents) == 1 and None not in extents


def _scene(rows: Sequence[Row], widest: float, title: str) -> Scene:
    width = max(row.width for row in rows) + 2 * BORDER
    height = sum(row.height + ROW_GAP for row in rows) - ROW_GAP + 2 * BORDER
    shrink = min(1, widest / width, (PAGE + 2 * BORDER) / height)  # a last resort
    shapes: list[Shape] = []
    top = height - BORDER
    for row in rows:
        left = (width - row.width) / 2
        highest = max(tile.box.top for tile in row.tiles)
        for tile in row.tiles:
            middle = left + tile.width / 2 if row.axis is None else width / 2
            rise = top - highest if row.level else top - row.depth / 2 - tile.box.centre.imag
            shift = complex(middle - (tile.box.centre.real if row.axis is None else row.axis), rise)
            shapes += [shape.moved(shift * shrink, shrink) for shape in tile.shapes]
            for i, line in enumerate(tile.caption, 1):
                start = complex(middle - line.width * NORMAL / 2, top - row.depth - 2 - i * LEADING)
                shapes.append(Text(start, line, NORMAL).moved(0, shrink))
            left += tile.width + GUTTER
        top -= row.height + ROW_GAP
    return Scene(width * shrink, height * shrink, tuple(shapes), title)
