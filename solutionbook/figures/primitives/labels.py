"""Finding a clear place for a label: the drawer's choices first, then close by, then further off with a leader."""

from cmath import rect
from collections.abc import Iterator, Sequence
from math import pi
from typing import NamedTuple

from solutionbook.figures.primitives.ink import Ink
from solutionbook.figures.primitives.scene import FINE, Box, Lettering, Path, Point, Shape, Text, dot, unit
from solutionbook.trace.blocks import Inline

GAP = 2.6  # from a spot to the edge of its label
CLEARANCE = 1.2  # from a label to any other ink
_TURNS = [rect(1, step * pi / 4) for step in (0, 1, -1, 2, -2, 3, -3, 4)]
_FINE_TURNS = [rect(1, sign * step * pi / 8) for step in range(9) for sign in (1, -1)][1:-1]

Spot = tuple[Point, Point]  # a point, and the unit vector from it to the label; zero centres the label on it


class Label(NamedTuple):
    lettering: Lettering
    spots: Sequence[Spot]
    size: float
    colour: str
    optional: bool  # left out rather than put where it might be misread
    rank: float  # lower ranks choose first
    target: Point  # what a leader points at
    footnote: tuple[str, Inline] | None  # whose it is and what it says, for the foot of the figure if it has no room


def around(point: Point, towards: Point, radius: float = 0) -> list[Spot]:
    """Eight spots round a point, from this direction to its opposite."""
    return [(point + towards * turn * radius, towards * turn) for turn in _TURNS]


def beside(
    start: Point, stop: Point, side: Point, both: bool = True, gap: float = 1, crossed: bool = False
) -> list[Spot]:
    """Spots along a line, from its middle outwards, on this side before the other; not where it is `crossed`."""
    groups: tuple[tuple[float, ...], ...] = ((0.5, 0.42, 0.58, 0.34, 0.66), (0.26, 0.74, 0.18, 0.82))
    if crossed:
        groups = ((0.27, 0.73, 0.33, 0.67), (0.2, 0.8))
    ways = (side, -side) if both else (side,)
    return [(start + (stop - start) * share + way * gap, way) for group in groups for way in ways for share in group]


def text_at(lettering: Lettering, size: float, colour: str, spot: Spot, gap: float = GAP) -> Text:
    point, way = spot
    width, height = lettering.width * size, (lettering.ascent + lettering.descent) * size
    shift = complex(max(-1, min(1, 3 * way.real)) * width, max(-1, min(1, 3 * way.imag)) * height) / 2
    # A wide label beside a sloping line needs more room than one beside a level line.
    short = (abs(way.real) * width + abs(way.imag) * height) / 2 - dot(shift, way)
    centre = point + shift + way * (gap + short + min(abs(way.real), abs(way.imag)))
    return Text(centre - complex(width / 2, height / 2 - lettering.descent * size), lettering, size, colour)


def placed(label: Label, ink: Ink, leader: bool = True) -> list[Shape]:
    """The text, with its leader if it needs one and may have one; nothing if there is no room."""
    for spot, gap in _near(label):
        text = text_at(label.lettering, label.size, label.colour, spot, gap)
        if not ink.touches(_padded(text)):
            return [text]
    return _with_leader(label, ink) if leader and not label.optional else []


def _padded(text: Text) -> Box:
    left, bottom, right, top = text.box
    return Box(left - CLEARANCE - 0.5, bottom - CLEARANCE, right + CLEARANCE + 0.5, top + CLEARANCE)


def _near(label: Label) -> Iterator[tuple[Spot, float]]:
    for gap in (GAP, GAP + 3.5):
        for spot in label.spots:
            yield spot, gap
    if not label.optional:
        point, way = label.spots[0]
        for gap in (GAP, GAP + 4, GAP + 8):
            for spot in around(point, way or 1j):
                yield spot, gap


def _with_leader(label: Label, ink: Ink) -> list[Shape]:
    """A leader may cross lines, but never a label."""
    first = label.spots[0][1] or 1j
    for reach in (14, 18, 24, 31, 40, 52, 68):
        for turn in _FINE_TURNS:
            way = unit(first * turn)
            start, end = label.target + way * 1.5, label.target + way * reach
            text = text_at(label.lettering, label.size, label.colour, (end, way))
            if not ink.touches(_padded(text)) and not ink.crosses_words(start, end):
                return [Path((start, end), FINE), text]
    return []
