"""Long mathematics in lines: broken at `⇒` and `=` first, then at `+` and `−`, then inside brackets and products."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from solutionbook.records import record
from solutionbook.render.layout.boxes import RELATIONS, Box, Delimiter, MatrixBlock, is_loose, is_tall, items_of
from solutionbook.render.layout.widths import boxes_width, width
from solutionbook.trace.printing.notation import SLASH, Digits, Fenced, Frac, Gap, Grid, Ident, Math, Scripts, Surd, row

Chunk = tuple[Box, ...]  # stays on one line

HANG = 1.5  # ems: how far a continuation stands in where there is no `=` to stand under
UNDER_RELATION = 1.35  # and how much further one that starts with `+` does
STRAY = 2.2  # ems: too little for a line of its own
LONGEST_HEAD = 0.22  # as a share of the line, the longest left-hand side under whose `=` the others are aligned


@record
class SetLine:
    boxes: Chunk
    under: Chunk = ()  # the line starts after a blank as wide as these,
    indent: float = 0  # and this many ems more


def stages(boxes: Sequence[Box]) -> list[Chunk]:
    """Each but the first starts with its `=` or `⇒`."""
    return _cut(boxes, RELATIONS)


def chunks(boxes: Sequence[Box], room: float, whole: float = 0) -> list[Chunk]:
    """The terms of a sum, with any wider than `room` cut further. A fraction or root up to `whole` stays one."""
    return [chunk for term in _cut(boxes, {*RELATIONS, "+", "−"}) for chunk in _fitted(term, room, whole)]


def opened(math: Math, room: float) -> Chunk:
    """For a sentence or a cell, where the typesetter breaks at operators by itself but never inside brackets."""
    items = items_of(math)
    return items if width(math) <= room else tuple(box for chunk in chunks(items, room) for box in chunk)


def broken(boxes: Sequence[Box], room: float, tail: float = 0) -> list[SetLine]:
    """`tail` is the width of the words that follow the last line."""
    if boxes_width(boxes) + tail <= room:
        return [SetLine(tuple(boxes))]
    clauses = _cut(boxes, "⇒")
    lines = _clause(clauses[0], room, tail if len(clauses) == 1 else 0)
    for i, clause in enumerate(clauses[1:], 2):
        after, last = tail if i == len(clauses) else 0, lines[-1]
        if len(lines) > 1 and _reach(last) + boxes_width(clause) + after <= room:
            lines[-1] = SetLine(last.boxes + clause, last.under, last.indent)
        else:
            lines += _clause(clause, room, after)
    return lines


def _clause(boxes: Chunk, room: float, tail: float) -> list[SetLine]:
    """A chain of equal things, with the `=` of each new line under the first."""
    parts = stages(boxes)
    aligned = len(parts) > 1 and boxes_width(parts[0]) <= LONGEST_HEAD * room and not _has_matrix(parts[0])
    under, indent = (parts[0], 0.0) if aligned else ((), HANG)
    if aligned:
        parts[:2] = [parts[0] + parts[1]]
    parts = _without_a_stray(parts)
    lines: list[SetLine] = []
    for i, stage in enumerate(parts):
        need = boxes_width(stage) + (tail if i == len(parts) - 1 else 0)
        if lines and _reach(lines[-1]) + need <= room:
            lines[-1] = SetLine(lines[-1].boxes + stage, lines[-1].under, lines[-1].indent)
            continue
        first = SetLine((), under, indent) if lines else SetLine(())
        if _reach(first) + boxes_width(stage) <= room:
            lines.append(SetLine(stage, first.under, first.indent))
        else:
            lines += _filled(stage, first, SetLine((), under, indent + UNDER_RELATION * bool(i or aligned)), room)
    return lines


def _filled(stage: Chunk, first: SetLine, later: SetLine, room: float) -> list[SetLine]:
    lines, reach = [first], _reach(first)
    head = len(later.under) if not first.under else 0  # a left-hand side is never left alone on its line
    pieces = chunks(stage[head:], room - _reach(later))
    if boxes_width((tidier := _without_a_stray(pieces))[-1]) <= room - _reach(later):
        pieces = tidier
    pieces[0] = stage[:head] + pieces[0]
    for piece in pieces:
        size = boxes_width(piece)
        if lines[-1].boxes and (reach + size > room or _is_later_block(piece[0])):
            lines.append(later)
            reach = _reach(later)
        lines[-1] = SetLine(lines[-1].boxes + piece, lines[-1].under, lines[-1].indent)
        reach += size
    return lines


def _without_a_stray(pieces: list[Chunk]) -> list[Chunk]:
    """A closing `= 0` stays with the term before it."""
    if len(pieces) > 1 and boxes_width(pieces[-1]) < STRAY and is_loose(pieces[-1][0], "=≈"):
        return [*pieces[:-2], pieces[-2] + pieces[-1]]
    return pieces


def _reach(line: SetLine) -> float:
    return boxes_width(line.under) + line.indent + boxes_width(line.boxes)


def _has_matrix(boxes: Chunk) -> bool:
    return any(isinstance(box, Grid | MatrixBlock) for box in boxes)


def _is_later_block(box: Box) -> bool:
    return isinstance(box, MatrixBlock) and bool(box.note) and not box.opens


def _cut(boxes: Sequence[Box], signs: frozenset[str] | set[str] | str) -> list[Chunk]:
    starts = [0, *(i for i, box in enumerate(boxes) if i and is_loose(box, signs))]
    return [tuple(boxes[start:stop]) for start, stop in zip(starts, [*starts[1:], len(boxes)], strict=True)]


def _fitted(term: Chunk, room: float, whole: float) -> list[Chunk]:
    if not term or boxes_width(term) <= room:
        return [term]
    at = max(range(len(term)), key=lambda i: width(term[i]))
    factors = _factors(term)
    inside = _unfolded(term[at]) if isinstance(term[at], Fenced) or width(term[at]) > whole else ()
    if inside and (len(factors) == 1 or width(term[at]) > 0.6 * room):
        return chunks((*term[:at], *inside, *term[at + 1 :]), room, whole)
    return [term] if len(factors) == 1 else [chunk for factor in factors for chunk in _fitted(factor, room, whole)]


def _factors(term: Chunk) -> list[Chunk]:
    """A product parts at `×`, at a comma, between matrices, and between one bracket and the next."""
    found: list[Chunk] = [term[:1]]
    for before, box in pairwise(term):
        closed = isinstance(before, Fenced | Grid | MatrixBlock) or (isinstance(before, Delimiter) and not before.opens)
        if is_loose(box, "×·") or is_loose(before, ",") or (closed and isinstance(box, Fenced | Grid | MatrixBlock)):
            found.append(())
        found[-1] += (box,)
    return found


def _unfolded(box: Box) -> Chunk:
    """The same mathematics with its inside at the top level, where a line can break; nothing if it has no inside."""
    match box:
        case Fenced(body, opening, closing):
            tall = is_tall(body)
            return Delimiter(opening, True, tall), *items_of(body), Delimiter(closing, False, tall)
        case Frac(top, bottom) if width(bottom) < 0.4 * width(top) and width(bottom) < 10:
            return Frac(Digits("1"), bottom), _bracketed(top)
        case Frac(top, bottom):
            return _bracketed(top), Gap(), SLASH, Gap(), _bracketed(bottom)
        case Surd(body):
            return _unfolded(Scripts(Fenced(body, "[", "]"), sup=row(Digits("1"), SLASH, Digits("2"))))
        case Scripts(Fenced() as base, sub, sup):
            return *_unfolded(base), Scripts(Gap(0), sub, sup)
    return ()


def _bracketed(math: Math) -> Math:
    return math if isinstance(math, Digits | Ident | Fenced) else Fenced(math, "[", "]")
