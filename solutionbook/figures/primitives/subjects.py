"""What labels name, and the rule that keeps them from being misread.

A label must be nearer to its own subject than to any other subject of that kind. Where no such place is clear, it
gets a leader. A label that is given no subject names the points of its spots, and is told apart from the other labels
of its size and colour.
"""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from enum import IntEnum, auto
from math import copysign, hypot, inf
from typing import NamedTuple

from solutionbook.figures.primitives.scene import Point, Text, dot

NEAR = 14  # points; a subject further than this from a label is not taken for that label's
TOGETHER = 9  # two ordinates whose tips are this close are told apart by the side on which each label stands


class Kind(IntEnum):
    JOINT = auto()
    MEMBER = auto()
    ORDINATE = auto()
    COUPLE = auto()


FURTHEST: dict[Hashable, float] = {Kind.MEMBER: 12, Kind.ORDINATE: 8}  # to a label, past which it needs a leader


class Subject(NamedTuple):
    """Something on the canvas that a label names, or might be taken to name."""

    kind: Hashable  # only subjects of one kind are mistaken for each other
    points: Sequence[Point]
    line: bool = False  # it is the whole line between its two points
    side: Point = 0j  # if it is not zero, the label must lie this way from the first point

    def admits(self, point: Point) -> bool:
        """Whether a label that is centred here lies on the right side."""
        return dot(point - self.points[0], self.side) >= 0


def joint(point: Point) -> Subject:
    return Subject(Kind.JOINT, (point,))


def member(start: Point, stop: Point) -> Subject:
    return Subject(Kind.MEMBER, (start, stop), line=True)


def ordinate(tip: Point, side: Point = 0j) -> Subject:
    return Subject(Kind.ORDINATE, (tip,), side=side)


def level_ordinate(first: Point, last: Point) -> Subject:
    """The top of a rectangle, short of its corners, where the next ordinates stand."""
    inset = (last - first) * 0.15
    return Subject(Kind.ORDINATE, (first + inset, last - inset), line=True)


def at_spots(kind: Hashable, spots: Sequence[tuple[Point, Point]]) -> Subject:
    """A drawer puts a label's spots on the thing that it names, so they outline that thing."""
    return Subject(kind, [point for point, _ in spots])


class Subjects:
    """Every subject on a canvas, each with the words of its label. Two with the same words cannot be confused."""

    def __init__(self) -> None:
        self._by_kind: dict[Hashable, list[tuple[Point, float, Subject, str | None]]] = defaultdict(list)

    def add(self, subject: Subject, words: str | None = None) -> None:
        """It is kept with a circle that holds it, by which most subjects are seen at once to be far from a label."""
        points = subject.points
        centre = sum(points) / len(points)
        radius = max([abs(point - centre) for point in points])
        self._by_kind[subject.kind].append((centre, radius, subject, words))

    def is_unmistakable(self, text: Text, subject: Subject) -> bool:
        """Whether a reader would take this text to name its subject without a leader."""
        kind, line = subject.kind, text.lettering
        centre = text.at(complex(line.width, line.ascent - line.descent) / 2)
        if subject.side and not subject.admits(centre):
            return False
        radius = abs(complex(line.width, line.ascent + line.descent)) * text.size / 2  # of a circle round the text
        gap = _gap(text, centre, subject) if kind in FURTHEST else None
        if gap is not None and gap > FURTHEST[kind]:
            return False
        for rival in self._rivals(subject, line.plain, centre, radius + (NEAR if gap is None else 1.25 * gap + 1.5)):
            gap = _gap(text, centre, subject) if gap is None else gap
            if kind is Kind.MEMBER:  # the eye follows a member along its length, so any other must be plainly further
                least, away = 1.25 * gap + 1.5, to_line(centre, *rival.points)
                if away < radius + least and (
                    _gap(text, centre, rival) < least or away < to_line(centre, *subject.points)
                ):
                    return False
            elif _gap(text, centre, rival) < gap + 0.5 and not _on_other_side(rival, subject, centre):
                return False
        return True

    def _rivals(self, subject: Subject, words: str, point: Point, reach: float) -> list[Subject]:
        """The others about this point that a label with these words could be taken to name."""
        near = [each for each in self._by_kind[subject.kind] if abs(each[0] - point) < each[1] + reach]
        if not near or (len(near) == 1 and near[0][3] == words):
            return []
        alike = [subject.points, *(other.points for _, _, other, said in near if said == words)]
        return [other for _, _, other, _ in near if other.points not in alike]


def _on_other_side(rival: Subject, subject: Subject, label: Point) -> bool:
    return not rival.admits(label) and abs(rival.points[0] - subject.points[0]) < TOGETHER


def to_line(point: Point, start: Point, stop: Point) -> float:
    """The distance to the nearest point between two others."""
    span = stop - start
    share = max(0.0, min(1.0, dot(point - start, span) / (abs(span) ** 2 or 1)))
    return abs(start + span * share - point)


def _gap(text: Text, centre: Point, subject: Subject) -> float:
    """From the edge of the text to the subject, measured in the text's own axes."""
    line, way = text.lettering, text.way
    half_width, half_height = line.width * text.size / 2, (line.ascent + line.descent) * text.size / 2
    points = [(point - centre) / way for point in subject.points]
    if subject.line:
        # The nearest point of a line that misses a box is one of its ends, or faces the corner nearest to the line.
        start, span = points[0], points[1] - points[0]
        foot = start - span * (start / span).real if span else start
        corner = complex(copysign(half_width, foot.real), copysign(half_height, foot.imag))
        share = ((corner - start) / span).real if span else 0
        points.append(start + span * max(0.0, min(1.0, share)))
    least = inf
    for point in points:
        across, up = abs(point.real) - half_width, abs(point.imag) - half_height
        distance = hypot(across if across > 0 else 0, up if up > 0 else 0)
        if distance < least:
            least = distance
    return least
