"""Where the ink is: a grid of cells that says quickly whether a box is clear."""

from collections import defaultdict
from math import floor

from solutionbook.figures.primitives.scene import Box, Point

CELL = 40

# A bounding box, and the ends of the line that runs across it; without them, the whole box is inked.
_Mark = tuple[float, float, float, float, tuple[Point, Point] | None]


class Ink:
    def __init__(self) -> None:
        self._cells: dict[tuple[int, int], list[_Mark]] = defaultdict(list)
        self._marks: list[_Mark] = []
        self._words: list[Box] = []

    def add_words(self, box: Box) -> None:
        self._words.append(box)
        self.add_box(box)

    def add_box(self, box: Box) -> None:
        self._add((*box, None))

    def add_line(self, start: Point, stop: Point, margin: float) -> None:
        left, right = (start.real, stop.real) if start.real < stop.real else (stop.real, start.real)
        bottom, top = (start.imag, stop.imag) if start.imag < stop.imag else (stop.imag, start.imag)
        slanted = right - left > 0.5 and top - bottom > 0.5
        self._add((left - margin, bottom - margin, right + margin, top + margin, (start, stop) if slanted else None))

    def _add(self, mark: _Mark) -> None:
        self._marks.append(mark)
        rows = range(floor(mark[1] / CELL), floor(mark[3] / CELL) + 1)
        for column in range(floor(mark[0] / CELL), floor(mark[2] / CELL) + 1):
            for row in rows:
                self._cells[column, row].append(mark)

    @property
    def bounds(self) -> Box:
        if not self._marks:
            return Box(0, 0, 0, 0)
        lefts, bottoms, rights, tops, _ = zip(*self._marks, strict=True)
        return Box(min(lefts), min(bottoms), max(rights), max(tops))

    def touches(self, box: Box) -> bool:
        left, bottom, right, top = box
        rows = range(floor(bottom / CELL), floor(top / CELL) + 1)
        for column in range(floor(left / CELL), floor(right / CELL) + 1):
            for row in rows:
                for x0, y0, x1, y1, line in self._cells.get((column, row), ()):
                    if x0 < right and left < x1 and y0 < top and bottom < y1 and (not line or _crosses(*line, box)):
                        return True
        return False

    def crosses_words(self, start: Point, stop: Point) -> bool:
        left, bottom, right, top = Box.around([start, stop], 1)
        near = (box for box in self._words if box.left < right and left < box.right)
        return any(box.bottom < top and bottom < box.top and _crosses(start, stop, box) for box in near)

    def blocks(self, start: Point, stop: Point, margin: float = 2) -> bool:
        """Whether there is ink within about `margin` of this line."""
        span = stop - start
        steps = 1 if min(abs(span.real), abs(span.imag)) < 1 else int(abs(span) / 4) + 1
        pieces = ([start + span * i / steps, start + span * (i + 1) / steps] for i in range(steps))
        return any(self.touches(Box.around(piece, margin)) for piece in pieces)


def _crosses(start: Point, stop: Point, box: Box) -> bool:
    """Given that their bounding boxes overlap: whether the box lies on both sides of the line."""
    span, offset = stop - start, box.centre - start
    reach = (abs(span.imag) * (box.width + 1) + abs(span.real) * (box.height + 1)) / 2
    return abs(span.real * offset.imag - span.imag * offset.real) < reach
