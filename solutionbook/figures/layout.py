"""Drawn panels in rows, and rows joined into a scene."""

from collections.abc import Sequence

from solutionbook.figures.primitives.scene import Box, Lettering, Scene, Shape, Text
from solutionbook.records import record

PAGE = 640  # the tallest scene
GUTTER, ROW_GAP, BORDER, LEADING = 14, 13, 2, 11


@record
class Tile:
    """A drawn panel, still in its own coordinates."""

    shapes: Sequence[Shape]
    box: Box
    caption: Sequence[tuple[Lettering, float]]  # lines and their sizes
    leaders: int

    @property
    def width(self) -> float:
        return max([self.box.width, *(line.width * size for line, size in self.caption)])


@record
class PanelRow:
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
        return self.depth + (lines * LEADING + 3 if lines else 0)


def joined(rows: Sequence[PanelRow], widest: float, title: str) -> Scene:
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
            for i, (line, size) in enumerate(tile.caption, 1):
                start = complex(middle - line.width * size / 2, top - row.depth - 0.5 - i * LEADING)
                shapes.append(Text(start, line, size).moved(0, shrink))
            left += tile.width + GUTTER
        top -= row.height + ROW_GAP
    return Scene(width * shrink, height * shrink, tuple(shapes), title)


def paged(rows: Sequence[PanelRow], tallest: float) -> list[list[PanelRow]]:
    pages: list[list[PanelRow]] = []
    for row in rows:
        if not pages or sum(each.height + ROW_GAP for each in pages[-1]) + row.height > tallest:
            pages.append([])
        pages[-1].append(row)
    return pages
