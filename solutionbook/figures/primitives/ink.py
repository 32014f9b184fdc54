"""Where the ink is: a grid of cells that says quickly whether a box is clear."""

from collections import defaultdict
from math import floor

from solutionbook.figures.primitives.scene import RIGHT, Box, Point, Text

CELL = 40

Edges = tuple[float, float, float, float]  # of a box, in the order of `Box`, which is slower to make

# A bounding box, and the ends of the line that runs across it; without them, the whole box is inked.
_Mark = tuple[float, float, float, float, tuple[Point, Point] | None]


class Ink:
    def __init__(self) -> None:
        self._cells: dict[tuple[int, int], list[_Mark]] = defaultdict(list)
        self._marks: list[_Mark] = []
        self._words: list[Box] = []

    def add_words(self, text: Text) -> None:
        box = text.box
        self._words.append(box)
        if text.way == RIGHT:
            self.add_box(box)
            return
        corners = text.corners
        for start, stop in zip(corners, corners[1:] + corners[:1], strict=True):
            self.add_line(start, stop, 0.3)

    def add_box(self, box: Box) -> None:
        self._add((*box, None))

    def add_line(self, start: Point, stop: Point, margin: float) -> None:
        left, right = (start.real, stop.real) if start.real < stop.real else (stop.real, start.real)
        bottom, top = (start.imag, stop.imag) if start.imag < stop.imag else (stop.imag, start.imag)
        slanted = right - left > 0.5 and top - bottom > 0.5
        self._add((left - margin, bottom - margin, right + margin, top + margin, (start, stop) if slanted else None))

    def _add(self, mark: _Mark) -> None:
        self._marks.append(mark)
        left, bottom, right, top, _ = mark
        first, lowest, last, highest = floor(left / CELL), floor(bottom / CELL), floor(right / CELL), floor(top / CELL)
        if first == last and lowest == highest:  # as each short piece of a curve is
            self._cells[first, lowest].append(mark)
            return
        for column in range(first, last + 1):
            for row in range(lowest, highest + 1):
                self._cells[column, row].append(mark)

    @property
    def bounds(self) -> Box:
        if not self._marks:
            return Box(0, 0, 0, 0)
        lefts, bottoms, rights, tops, _ = zip(*self._marks, strict=True)
        box = Box(min(lefts), min(bottoms), max(rights), max(tops))
        self._marks = [
            (*box, None)
        ]  # the cells keep the marks themselves, so the next call need not go over them again
        return box

    def touches(self, box: Edges) -> bool:
        left, bottom, right, top = box
        rows = range(floor(bottom / CELL), floor(top / CELL) + 1)
        for column in range(floor(left / CELL), floor(right / CELL) + 1):
            for row in rows:
                for x0, y0, x1, y1, line in self._cells.get((column, row), ()):
                    if x0 < right and left < x1 and y0 < top and bottom < y1 and (not line or _crosses(*line, box)):
                        return True
        return False

    def touches_turned(self, box: Box, origin: Point, way: Point) -> bool:
        """The same for a box in axes that start at `origin` and whose x runs this way."""
        corners = [origin + complex(x, y) * way for x in (box.left, box.right) for y in (box.bottom, box.top)]
        left, bottom, right, top = Box.around(corners)
        rows = range(floor(bottom / CELL), floor(top / CELL) + 1)
        for column in range(floor(left / CELL), floor(right / CELL) + 1):
            for row in rows:
                for x0, y0, x1, y1, line in self._cells.get((column, row), ()):
                    if x0 < right and left < x1 and y0 < top and bottom < y1:
                        outline = line or [complex(x, y) for x in (x0, x1) for y in (y0, y1)]
                        turned = [(point - origin) / way for point in outline]
                        if Box.around(turned).overlaps(box) and (not line or _crosses(turned[0], turned[1], box)):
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
        half = complex(abs(span.real), abs(span.imag)) / (2 * steps) + margin * (1 + 1j)
        for step in range(steps):
            middle = start + span * (step + 0.5) / steps
            low, high = middle - half, middle + half
            if self.touches((low.real, low.imag, high.real, high.imag)):
                return True
        return False


def _crosses(start: Point, stop: Point, box: Edges) -> bool:
    """Given that their bounding boxes overlap: whether the box lies on both sides of the line."""
    left, bottom, right, top = box
    span, offset = stop - start, complex(left + right, bottom + top) / 2 - start
    reach = (abs(span.imag) * (right - left + 1) + abs(span.real) * (top - bottom + 1)) / 2
    return abs(span.real * offset.imag - span.imag * offset.real) < reach
