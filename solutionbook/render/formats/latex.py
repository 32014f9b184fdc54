"""LaTeX source for plain `pdflatex`, with its figures as PDF files beside it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any

from markupsafe import Markup

from solutionbook.problem.errors import InputError, Place
from solutionbook.render.formats import tex_markup
from solutionbook.render.layout.boxes import Box
from solutionbook.render.layout.breaking import opened
from solutionbook.render.layout.sheet import Picture, sheet
from solutionbook.render.layout.tables import Cell, SetTable
from solutionbook.render.look import PLAIN, ROOM, Look
from solutionbook.render.templating import Templates
from solutionbook.trace.blocks import Strong
from solutionbook.trace.printing.printer import Run
from solutionbook.trace.solution import Report

# Braces are TeX's own, so the templates use `((( value )))`, `((* statement *))` and `((= comment =))`.
SYNTAX = {
    "variable_start_string": "(((",
    "variable_end_string": ")))",
    "block_start_string": "((*",
    "block_end_string": "*))",
    "comment_start_string": "((=",
    "comment_end_string": "=))",
}


@dataclass
class Attachments:
    """The files that a document needs beside it, gathered as its template runs."""

    stem: str
    files: dict[str, bytes] = field(default_factory=dict)

    def add(self, what: str, content: bytes) -> Markup:
        name = f"{re.sub('[^A-Za-z0-9-]+', '-', self.stem).strip('-') or 'report'}-{what}"
        self.files[name] = content
        return Markup(name)

    def figures(self, picture: Picture) -> list[Markup]:
        from solutionbook.figures.painters.mpl import to_pdf

        return [self.add(f"figure-{len(self.files) + 1}.pdf", to_pdf(scene)) for scene in picture.scenes()]


def files(report: Report, stem: str, look: Look = PLAIN, warnings: list[str] | None = None) -> dict[str, bytes]:
    """`STEM.tex` and what it includes, by their names."""
    return document("latex/report.tex", stem, look, warnings, sheet=sheet(report))


def fragment(report: Report, stem: str, look: Look = PLAIN, level: int = 1) -> tuple[str, dict[str, bytes]]:
    """The question and its solutions, for a document that includes `latex/style.tex`, and its figures."""
    attached = Attachments(stem)
    source = templates(look.templates).call("latex/pieces.tex", "problem", sheet(report), attached, level)
    return str(source), attached.files


def document(template: str, stem: str, look: Look, warnings: list[str] | None, **context: Any) -> dict[str, bytes]:
    attached, logo, letterhead = Attachments(stem), look.logo_image(), Attachments(stem)
    if logo and logo[0] == "svg":
        raise InputError("LaTeX cannot include an SVG logo.", Place(str(look.logo)), "Use PNG or JPEG.")
    name = letterhead.add(f"logo.{logo[0]}", logo[1]) if logo else None
    source = templates(look.templates).render(template, look=look, logo=name, attached=attached, **context)
    if (lacking := sorted(set(tex_markup.LACKING.findall(source)))) and warnings is not None:
        warnings.append(
            f"pdflatex has no {' '.join(lacking[:12])}, and prints each one's code in a box. They are still in the "
            "source, for LuaLaTeX or XeLaTeX with a font that has them."
        )
    return {**letterhead.files, **attached.files, f"{stem}.tex": source.encode()}


@lru_cache(maxsize=8)
def templates(own: Path | str | None = None) -> Templates:
    return Templates(own, tex_markup.text, {"runs": _runs, "math": _math, "cells": _cells}, **SYNTAX)


def _math(boxes: Iterable[Box]) -> Markup:
    return Markup(tex_markup.to_tex(boxes, portable=False))


def _runs(runs: Iterable[Run], room: float = ROOM / 2) -> Markup:
    def written(run: Run) -> str:
        if isinstance(run, str):
            return tex_markup.text(run)
        return (
            f"\\textbf{{{tex_markup.text(run.text)}}}"
            if isinstance(run, Strong)
            else f"${_math(opened(run, room))}{{}}$"
        )

    return Markup("".join(map(written, runs)))


def _cells(row: Sequence[Cell], table: SetTable, strong: bool = False) -> Markup:
    written = []
    for start, cell in table.placed(row):
        column = table.columns[start]
        content = str(_runs(cell.runs, column.width - 1 if column.wraps else ROOM))
        content = f"\\heavy{{{content}}}" if strong and content else content
        if cell.before:
            content = f"\\kern{cell.before}em {content}"
        if cell.after:
            content += f"\\kern{cell.after}em"
        written.append(f"\\multicolumn{{{cell.span}}}{{c}}{{{content}}}" if cell.span > 1 else content)
    return Markup(" & ".join(written) + r" \tabularnewline")
