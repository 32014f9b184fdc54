"""A floor as a line with stubs of its columns: under a pattern of live load, or with its envelope of moments."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from math import ceil

from solutionbook.figures.drawer import draw, parts
from solutionbook.figures.primitives.canvas import SMALL, Canvas
from solutionbook.figures.primitives.labels import around
from solutionbook.figures.primitives.scene import (
    BLUE,
    DOWN,
    GREY,
    LEFT,
    PALE,
    PALE_BLUE,
    RED,
    RIGHT,
    THIN,
    UP,
    Pen,
    Point,
)
from solutionbook.trace.blocks import Drawing
from solutionbook.trace.drawings.envelope import Envelope, FloorJoint, LivePattern, SpanEnvelope

MEMBER = Pen(1.3)
COLUMN, DEAD, LIVE = 21, 4, 10  # heights
ORDINATE = 62  # of the largest moment
NARROWEST = (42, 95)  # a span on average: in a pattern, and in an envelope


def _runs(count: int, width: float, narrowest: float) -> list[slice]:
    step = ceil(count / ceil(count * narrowest / (width - 40)))
    return [slice(start, start + step) for start in range(0, count, step)]


@parts.register
def split_pattern(pattern: LivePattern, width: float) -> list[Drawing]:
    runs = _runs(len(pattern.live), width, NARROWEST[0])
    return [LivePattern(pattern.joints[run.start : run.stop + 1], pattern.live[run]) for run in runs]


@parts.register
def split_envelope(envelope: Envelope, width: float) -> list[Drawing]:
    whole = replace(
        envelope, peak=max(abs(size) for span in envelope.spans for size in (*span.largest, *span.smallest))
    )
    runs = _runs(len(whole.spans), width, NARROWEST[1])
    return [replace(whole, joints=whole.joints[run.start : run.stop + 1], spans=whole.spans[run]) for run in runs]


def _places(joints: Sequence[FloorJoint], width: float) -> list[float]:
    return [(joint.x - joints[0].x) / (joints[-1].x - joints[0].x) * width for joint in joints]


@draw.register
def draw_pattern(pattern: LivePattern, canvas: Canvas) -> None:
    xs = _places(pattern.joints, min(canvas.width - 40, 85 * len(pattern.live)))
    for (left, right), live in zip(pairwise(xs), pattern.live, strict=True):
        canvas.polygon((left, right, right + DEAD * UP, left + DEAD * UP), THIN._replace(colour=GREY), PALE)
        if live:
            low, high = DEAD * UP, (DEAD + LIVE) * UP
            canvas.polygon((left + low, right + low, right + high, left + high), THIN._replace(colour=BLUE), PALE_BLUE)
        if right - left > 36:
            words = "dead + live" if right - left > 50 else "live"
            canvas.text(words if live else "dead", (left + right) / 2 + (DEAD + LIVE * live) * UP, UP, SMALL)
    canvas.line((xs[0], xs[-1]), MEMBER)
    for joint, x in zip(pattern.joints, xs, strict=True):
        for way in (UP,) * joint.above + (DOWN,) * joint.below:
            _fixed_column(canvas, x, way)
        if joint.propped:
            canvas.polygon((x, x - 4 - 7j, x + 4 - 7j))
        canvas.label(joint.name, around(x + 3 * joint.propped, DOWN + RIGHT, 1))


def _fixed_column(canvas: Canvas, at: Point, way: Point) -> None:
    far = at + COLUMN * way
    canvas.line((at, far), MEMBER)
    canvas.line((far - 6, far + 6))
    for offset in (-6, -3, 0, 3):
        canvas.line((far + offset + 3, far + offset + 3 * way), Pen(0.4))


@draw.register
def draw_envelope(envelope: Envelope, canvas: Canvas) -> None:
    xs = _places(envelope.joints, min(canvas.width - 70, 150 * len(envelope.spans)))
    rise = (DOWN if envelope.sagging_below else UP) * ORDINATE / (envelope.peak or 1)
    canvas.line((xs[0], xs[-1]), MEMBER)
    for (left, right), span in zip(pairwise(xs), envelope.spans, strict=True):
        _span(canvas, span, left, right, rise)
    for joint, x in zip(envelope.joints, xs, strict=True):
        canvas.label(joint.name, around(x, rise / abs(rise), 2), rank=0)


def _span(canvas: Canvas, span: SpanEnvelope, left: float, right: float, rise: Point) -> None:
    number, sagging = canvas.printer.problem.number, rise / abs(rise)
    upper, lower = (
        [left + (right - left) * share + size * rise for share, size in zip(span.shares, sizes, strict=True)]
        for sizes in (span.largest, span.smallest)
    )
    canvas.tint((*upper, *lower[::-1]), PALE_BLUE)
    canvas.line(upper, Pen(0.9, BLUE))
    canvas.line(lower, Pen(0.9, RED, (3, 1.5)))
    for x, point in ((left, lower[0]), (right, lower[-1])):
        canvas.line((x, point))
    for share, size in span.at_ends:
        at, inward = left + (right - left) * share + number(size) * rise, LEFT if share else RIGHT
        canvas.label(size, around(at + 3 * inward, (inward - sagging) / abs(inward - sagging)), SMALL)
    for size, way in zip(span.at_middle, (sagging, -sagging), strict=False):
        at = (left + right) / 2 + number(size) * rise
        canvas.circle(at, 1.1, THIN, THIN.colour)
        canvas.label(size, around(at, way, 1), SMALL)
