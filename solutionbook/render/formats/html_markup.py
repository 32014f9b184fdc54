"""Text and notation as HTML. A writer chooses how mathematics and figures appear; the templates call it `write`."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from html import escape
from itertools import groupby, pairwise
from typing import TYPE_CHECKING

from markupsafe import Markup

from solutionbook.records import record
from solutionbook.render.formats.mathml import to_mathml
from solutionbook.render.formats.tex_markup import to_tex
from solutionbook.render.layout import matrices
from solutionbook.render.layout.boxes import RELATIONS, Box, MatrixBlock, bare_number, is_loose, items_of
from solutionbook.render.layout.breaking import Chunk, chunks, stages
from solutionbook.render.layout.sheet import Picture
from solutionbook.render.layout.tables import Cell, SetTable
from solutionbook.render.layout.widths import boxes_width, width
from solutionbook.render.look import ROOM
from solutionbook.render.templating import printable
from solutionbook.trace.blocks import Strong
from solutionbook.trace.printing.notation import Gap, Grid, Math
from solutionbook.trace.printing.printer import Run

if TYPE_CHECKING:
    from solutionbook.figures.primitives.scene import Scene

PHONE = 15.0  # ems left for mathematics on a narrow screen
PHONE_FIGURE = 290  # points
WHOLE_FRACTION = 30.0  # up to this width a fraction stays one, and on a phone its line scrolls
LONGEST_HEAD = 4.5


def text(words: str) -> str:
    """Safe in an attribute too."""
    return escape(printable(words))


def inline_svg(scene: Scene) -> str:
    from solutionbook.figures.painters.svg import to_svg

    return to_svg(scene)


@record
class Drawn:
    html: Markup
    width: int  # points
    screen: str  # `any`, `wide` or `narrow`
    last: bool  # of its figure, so that the caption follows it


@record
class Writer:
    """For a browser: MathML in short pieces, between which a line may wrap, and figures as inline SVG."""

    figure: Callable[[Scene], str] = inline_svg
    for_phones: bool = True  # whether a wide figure is also laid out a second time, for a narrow screen
    room = ROOM
    paged = False  # whether lines and tables come already fitted to a page

    def formula(self, boxes: Sequence[Box], display: bool) -> str:
        return to_mathml(boxes, display)

    def words(self, words: str) -> str:
        return text(words).replace("\n", "<br>")

    def runs(self, runs: Iterable[Run], room: float = PHONE) -> Markup:
        return Markup("".join(self._run(run, room) for run in runs))

    def math(self, boxes: Sequence[Box], display: bool = True) -> Markup:
        """On one line."""
        written: list[str] = []
        for is_matrix, group in groupby(boxes, lambda box: isinstance(box, Grid | MatrixBlock)):
            alike = tuple(group)
            written += map(self._matrix, alike) if is_matrix else [self.formula(alike, display)]
        return Markup("".join(written))

    def flowing(self, math: Math, tail: Iterable[Run] = ()) -> Markup:
        """A displayed line that the browser breaks: each `=` and what follows stays together while it can."""
        boxes, scale = matrices.fitted(items_of(math), ROOM - 4)  # so that even a large matrix prints whole
        parts = _kept_together(stages(boxes))
        if boxes_width(boxes) <= PHONE:
            head, parts = "", [tuple(boxes)]
        else:
            first = stages(parts[0])
            aligned = boxes_width(first[0]) <= LONGEST_HEAD and len(first) + len(parts) > 2
            head = ""
            if aligned:
                head = str(self.math(first[0]))
                parts[0] = parts[0][len(first[0]) :]
        words = f'<span class="tail">{said}</span>' if (said := self.runs(tail)) else ""
        arrow, words = (words, "") if len(said) == 1 else ("", words)  # an arrow never wraps away from its number
        *before, last = [stage for stage in parts if stage] or [()]
        written = "".join([*map(self._stage, before), self._stage(last, arrow)])
        rest = f'<div class="stages{"" if head else " hanging"}">{written}{words}</div>'
        size = f' style="font-size:{scale}em"' if scale < 1 else ""
        return Markup(f'<div class="working"{size}>{head}{rest}</div>')

    def _stage(self, stage: Chunk, arrow: str = "") -> Markup:
        if boxes_width(stage) <= PHONE:
            return Markup(f'<span class="term">{self.math(stage)}{arrow}</span>')
        sign = stage[: is_loose(stage[0], RELATIONS)]
        terms = self._terms(stage[len(sign) :], True, PHONE, arrow)
        return Markup(f'<div class="stage">{self.math(sign)}<div class="terms">{terms}</div></div>')

    def answer(self, math: Math) -> Markup:
        return Markup(self._terms(items_of(math), True, 2 * PHONE if self.paged else PHONE))

    def cells(self, row: Sequence[Cell], table: SetTable, head: bool = False) -> Markup:
        written = []
        for start, cell in table.placed(row):
            column, tag = table.columns[start], "th" if head or start < table.stub else "td"
            wraps = column.wraps and cell.span == 1
            content = str(self.runs(cell.runs, column.width - 1 if wraps else ROOM))
            if cell.before or cell.after:
                content = f'<span style="padding:0 {cell.after}em 0 {cell.before}em">{content}</span>'
            if cell.span > 1 and content:
                content = f'<span class="spanning">{content}</span>'
            attributes = _classes(left=column.align == "left" and cell.span == 1, wraps=wraps)
            if cell.span > 1:
                attributes += f' colspan="{cell.span}"'
            if wraps:
                attributes += f' style="width:{column.width}em;min-width:{column.width}em"'
            if cell.name:
                attributes += f' data-name="{text(cell.name)}"'
            written.append(f"<{tag}{attributes}>{content}</{tag}>")
        return Markup("".join(written))

    def figures(self, picture: Picture) -> list[Drawn]:
        scenes = picture.scenes()
        if not self.for_phones or all(scene.width <= PHONE_FIGURE * 1.2 for scene in scenes):
            return self._drawn(scenes, "any")
        return self._drawn(scenes, "wide") + self._drawn(picture.scenes(PHONE_FIGURE), "narrow")

    def _drawn(self, scenes: list[Scene], screen: str) -> list[Drawn]:
        return [Drawn(Markup(self.figure(scene)), round(scene.width), screen, scene is scenes[-1]) for scene in scenes]

    def _run(self, run: Run, room: float) -> str:
        if isinstance(run, str):
            return self.words(run)
        if isinstance(run, Strong):
            return f"<strong>{self.words(run.text)}</strong>"
        if number := bare_number(run):
            return number
        return self._terms(items_of(run), False, room) if width(run) > room else str(self.math([run], False))

    def _terms(self, boxes: Sequence[Box], display: bool, room: float, arrow: str = "") -> str:
        cut = chunks(boxes, room, WHOLE_FRACTION if display else room)
        if len(cut) > 1 and len(boxes) > 1 and is_loose(cut[1][0], "=≈") and boxes_width(cut[0]) <= LONGEST_HEAD:
            cut[:2] = [cut[0] + cut[1]]
        terms = [str(self.math(chunk, display)) for chunk in cut]
        terms[-1:] = [last + arrow for last in terms[-1:]]
        return "".join(f'<span class="term">{term}</span>' for term in terms)

    def _matrix(self, box: Box) -> str:
        """A table whose brackets are the borders of two narrow columns, so that labels can stand outside them."""
        block = MatrixBlock(box) if isinstance(box, Grid) else box
        assert isinstance(block, MatrixBlock)
        grid, rows = block.grid, []
        corner = "<td></td>" * (2 if grid.row_labels else 1)
        if block.note:
            rows.append(f'<tr><th class="note" colspan="{len(grid.rows[0]) + 2}"><i>{text(block.note)}</i></th></tr>')
        if grid.column_labels:
            labels = "".join(f'<th scope="col">{self._run(label, 99)}</th>' for label in grid.column_labels)
            rows.append(f"<tr>{corner}{labels}<td></td></tr>")
        above = len(rows)
        for i, entries in enumerate(grid.rows):
            label = "".join(f'<th scope="row">{self._run(label, 99)}</th>' for label in grid.row_labels[i : i + 1])
            cells = "".join(
                f"<td{_classes(entry=True, parted=j in grid.column_rules)}>{self._run(entry, 99)}</td>"
                for j, entry in enumerate(entries)
            )
            kind = _classes(first=not i, last=i + 1 == len(grid.rows), ruled=i in grid.row_rules)
            brackets = f"<td{_classes(opens=block.opens)}></td>", f"<td{_classes(closes=block.closes)}></td>"
            rows.append(f"<tr{kind}>{label}{brackets[0]}{cells}{brackets[1]}</tr>")
        # As much blank below as the labels take above keeps the entries centred on the line, without costing room.
        shift = f' style="top:-{0.7 * above:.1f}em;margin:{0.7 * above:.1f}em 0 -{0.7 * above:.1f}em"' if above else ""
        return f'<span class="matrix"{shift}><table>{"".join(rows)}</table></span>'


def _kept_together(parts: list[Chunk]) -> list[Chunk]:
    """Neither a short `= 0` nor the left-hand side after a `⇒` deserves a line to itself."""
    found = parts[:1]
    for before, stage in pairwise(parts):
        if boxes_width(stage) < 2.5 or (is_loose(before[0], "⇒") and not is_loose(stage[0], "⇒")):
            found[-1] += stage
        else:
            found.append(stage)
    return found


def _classes(**flags: bool) -> str:
    names = " ".join(name for name, flag in flags.items() if flag)
    return f' class="{names}"' if names else ""


class TexWriter(Writer):
    """For a page that runs MathJax and may drop our stylesheet, as a learning management system does."""

    def formula(self, boxes: Sequence[Box], display: bool) -> str:
        after_something = (Gap(0), *boxes) if is_loose(boxes[0], "+−×=≈⇒") else boxes
        style = "\\displaystyle " if display else ""
        return "\\(" + style + escape(to_tex(after_something), quote=False) + "\\)"

    def words(self, words: str) -> str:
        """MathJax finds no delimiter across a tag, so a `\\(` or `$$` in the author's text stays text."""
        return re.sub(r"[\\$]", r"<span>\g<0></span>", super().words(words))

    def math(self, boxes: Sequence[Box], display: bool = True) -> Markup:
        return Markup(self.formula(boxes, display))

    def flowing(self, math: Math, tail: Iterable[Run] = ()) -> Markup:
        return Markup(" ").join([*map(self.math, chunks(items_of(math), 2 * PHONE)), self.runs(tail)])
