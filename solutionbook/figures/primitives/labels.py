"""Finding a place for a label that is clear, and where it cannot be misread (see `subjects`).

The drawer's spots are tried first, then others close by, and then places further off, with a leader.
"""

from cmath import rect
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from math import pi
from operator import itemgetter
from typing import NamedTuple

from solutionbook.figures.primitives.ink import Ink
from solutionbook.figures.primitives.scene import FINE, RIGHT, Box, Lettering, Path, Point, Shape, Text, dot, unit
from solutionbook.figures.primitives.subjects import FURTHEST, Kind, Subject, Subjects
from solutionbook.trace.blocks import Inline

GAP = 2.6  # from a spot to the edge of its label
CLEARANCE = 1.7 + 1.2j  # from a label to any other ink: at its ends, and above and below
LONGEST_LEVEL = 2.6  # ems; a longer label runs along a sloping member, as it would reach towards the next one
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
    subject: Subject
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
        groups = ((0.29, 0.71, 0.26, 0.74, 0.33, 0.67), (0.2, 0.8))
    ways = (side, -side) if both else (side,)
    return [(start + (stop - start) * share + way * gap, way) for group in groups for way in ways for share in group]


def text_at(lettering: Lettering, size: float, colour: str, spot: Spot, gap: float = GAP) -> Text:
    point, way = spot
    half = complex(lettering.width, lettering.ascent + lettering.descent) * size / 2
    return _centred(lettering, size, colour, point + way * gap + _to_centre(way, half), half)


def _centred(lettering: Lettering, size: float, colour: str, centre: Point, half: Point) -> Text:
    return Text(centre - half + lettering.descent * size * 1j, lettering, size, colour)


@lru_cache(maxsize=4096)
def _to_centre(way: Point, half: Point) -> Point:
    """From a spot to the centre of a label that touches it. `half` is half of the label's width and height."""
    across, up = abs(way.real), abs(way.imag)
    shift = complex(max(-1, min(1, 3 * way.real)) * half.real, max(-1, min(1, 3 * way.imag)) * half.imag)
    # A wide label beside a sloping line needs more room than one beside a level line.
    short = across * half.real + up * half.imag - dot(shift, way)
    return shift + way * (short + min(across, up))


def placed(label: Label, ink: Ink, subjects: Subjects, leader: bool = True) -> list[Shape]:
    """The text, with its leader if it needs one and may have one; nothing if there is no room."""
    for text in _clear_places(label, ink):
        if subjects.is_unmistakable(text, label.subject):
            return [text]
    worth_a_leader = not label.optional or label.subject.kind is Kind.MEMBER
    return _with_leader(label, ink) if leader and worth_a_leader else []


def _clear_places(label: Label, ink: Ink) -> Iterator[Text]:
    """The places without a leader, best first."""
    if label.subject.kind is not Kind.MEMBER:
        yield from _level(label, ink)
        return
    start, stop = label.subject.points
    way = unit(stop - start) or RIGHT
    if way.real < -0.01 or (way.real < 0.01 and way.imag < 0):  # it reads from the left, or else from below
        way = -way
    if abs(way.imag) < 0.01:
        yield from _level(label, ink)
    elif way.real > 0.01 and label.lettering.width > LONGEST_LEVEL:
        yield from _along(label, ink, way)
        yield from _level(label, ink)
    else:
        yield from _level(label, ink)
        yield from _along(label, ink, way)


def _level(label: Label, ink: Ink) -> Iterator[Text]:
    for gap in (GAP, GAP + 3.5):
        yield from map(itemgetter(1), _clear_of(ink, label, label.spots, gap))
    if not label.optional:
        point, way = label.spots[0]
        spots = around(point, way or 1j)
        for gap in (GAP, GAP + 4) if label.subject.kind in FURTHEST else (GAP, GAP + 4, GAP + 8):
            yield from map(itemgetter(1), _clear_of(ink, label, spots, gap))


def _clear_of(ink: Ink, label: Label, spots: Iterable[Spot], gap: float) -> Iterator[tuple[Spot, Text]]:
    """The spots at which the label touches no ink, each with its text. Most are refused, so they are tested bare."""
    lettering, size = label.lettering, label.size
    half = complex(lettering.width, lettering.ascent + lettering.descent) * size / 2
    for point, way in spots:
        centre = point + way * gap + _to_centre(way, half)
        low, high = centre - half - CLEARANCE, centre + half + CLEARANCE
        if not ink.touches((low.real, low.imag, high.real, high.imag)):
            yield (point, way), _centred(lettering, size, label.colour, centre, half)


def _along(label: Label, ink: Ink, way: Point) -> Iterator[Text]:
    """Turned to run beside its member."""
    above, below = (text_at(label.lettering, label.size, label.colour, (0j, side), GAP - 0.5) for side in (1j, -1j))
    left, bottom, right, top = above.extent
    padded = Box(left - CLEARANCE.real, bottom - CLEARANCE.imag, right + CLEARANCE.real, top + CLEARANCE.imag)
    for point, side in label.spots:
        level = above if (side / way).imag > 0 else below
        start = point + level.start * way
        if not ink.touches_turned(padded, start, way):
            yield level._replace(start=start, way=way)


def _with_leader(label: Label, ink: Ink) -> list[Shape]:
    """A leader never crosses a label, and crosses lines only where no short one would keep clear of them."""
    first = unit(label.spots[0][1]) or 1j
    ways = [first * turn for turn in _FINE_TURNS]
    crossing: list[Shape] = []
    for reach in (12, 17, 24, 31, 40, 52, 68):
        if crossing and reach > 17:
            break
        for (end, way), text in _clear_of(ink, label, [(label.target + way * reach, way) for way in ways], 1.8):
            start = label.target + way * 0.8
            if not ink.crosses_words(start, end):
                found: list[Shape] = [Path((start, end), FINE), text]
                if not ink.blocks(start + way * 4, end, 0.5):
                    return found
                crossing = crossing or found
    return crossing
