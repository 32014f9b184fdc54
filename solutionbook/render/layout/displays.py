"""A run of displayed lines fitted to the page: leading words in a column, long lines broken, matrices split."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from solutionbook.records import record
from solutionbook.render.layout import matrices
from solutionbook.render.layout.boxes import MatrixBlock, is_tall, items_of
from solutionbook.render.layout.breaking import SetLine, broken
from solutionbook.render.layout.sheet import Shown
from solutionbook.render.layout.widths import boxes_width, runs_width, text_width, width
from solutionbook.render.look import ROOM
from solutionbook.trace.printing.printer import Run

INDENT = 1.5  # ems
LEAD_GAP = 0.9
TAIL_GAP = 0.5
LONGEST_LEAD = 15.0  # a longer one goes above a line that would otherwise have to break
WIDEST_BOX = 0.7  # of the room; a line with a wider one needs the width of the page
LONGEST_TAIL = 0.3  # of the room; longer words go under their line rather than break it
SPARE = 0.985  # widths are estimates


@record
class SetDisplay:
    lead: tuple[Run, ...]
    lead_width: float  # of the column that holds the lead; zero where the lead stands above the line
    lines: list[SetLine]
    tail: tuple[Run, ...]
    tail_below: bool
    label: str
    scale: float
    name: str | None
    joins_next: bool = False  # so that no line is alone on a page, away from its group

    @property
    def tall(self) -> bool:
        return any(is_tall(box) for line in self.lines for box in line.boxes)

    def sticks(self, index: int) -> bool:
        """Whether a line stays on the page of the next. No first or last line is left alone, unless it is a matrix."""
        alone = any(isinstance(box, MatrixBlock) for box in self.lines[index].boxes)
        if index + 1 == len(self.lines):
            return self.joins_next and not self.tail_below
        return not alone and index in (0, len(self.lines) - 2)


def fitted(displays: Sequence[Shown], room: float = ROOM) -> list[SetDisplay]:
    room = room * SPARE - INDENT
    found = [_set(shown, column, room) for shown, column in lead_columns(displays, room)]
    single = [len(each.lines) == 1 and not shown.has_matrix for each, shown in zip(found, displays, strict=True)]
    for i, (shown, following) in enumerate(pairwise(displays)):
        first, last = i == 0 and single[0], i + 2 == len(found) and single[-1]
        continued = bool(shown.lead) and not following.lead and single[i]
        if (first or last or continued) and not (shown.has_matrix or following.has_matrix):
            found[i] = replace(found[i], joins_next=True)
    return found


def lead_columns(displays: Sequence[Shown], room: float = ROOM - INDENT) -> list[tuple[Shown, float]]:
    """Each line with the width for its leading words: the same as its neighbours', if it can be broken to fit."""
    leads = [_lead_width(shown, room) for shown in displays]
    column = max((lead for lead in leads if lead <= LONGEST_LEAD), default=0)
    found, led = [], False
    for shown, lead in zip(displays, leads, strict=True):
        # A line without words continues the one above it, so it keeps that one's margin.
        led = 0 < lead <= LONGEST_LEAD if shown.lead else led and not shown.has_matrix
        aligned = led and _can_be_set(shown, room - column)
        led = aligned or (led and bool(shown.lead))
        found.append((shown, round(column if aligned else lead, 2)))
    return found


def _can_be_set(shown: Shown, room: float) -> bool:
    """On one line, or on several with no fraction or bracket opened up."""
    if _length(shown) <= room:
        return True
    widest = max(map(width, items_of(shown.math)), default=0)
    return not shown.has_matrix and widest + _label_width(shown) <= WIDEST_BOX * room


def _length(shown: Shown) -> float:
    return width(shown.math) + _tail_width(shown) + _label_width(shown)


def _tail_width(shown: Shown) -> float:
    return runs_width(shown.tail) + TAIL_GAP if shown.tail else 0


def _label_width(shown: Shown) -> float:
    return text_width(shown.label) + 2 if shown.label else 0


def _lead_width(shown: Shown, room: float) -> float:
    if not shown.lead:
        return 0
    lead = runs_width(shown.lead) * 1.02 + LEAD_GAP
    if lead + _length(shown) <= room or (lead <= LONGEST_LEAD * 0.7 and not shown.has_matrix):
        return lead
    return lead if lead <= LONGEST_LEAD and _can_be_set(shown, room - lead) else 0


def _set(shown: Shown, lead: float, room: float) -> SetDisplay:
    room -= lead + _label_width(shown)
    tail = _tail_width(shown)
    boxes, scale = matrices.fitted(items_of(shown.math), room)
    lines = broken(boxes, room / scale, tail / scale if tail < LONGEST_TAIL * room else 0)
    last = lines[-1]
    below = bool(tail) and (boxes_width((*last.under, *last.boxes)) + last.indent) * scale + tail > room
    return SetDisplay(shown.lead, lead, lines, shown.tail, below, shown.label, scale, shown.name, shown.stays)
