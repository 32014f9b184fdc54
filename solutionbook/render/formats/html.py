"""HTML: a whole page that needs nothing but itself, and fragments for other pages."""

from __future__ import annotations

from base64 import b64encode
from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from markupsafe import Markup

from solutionbook.problem.model import Problem
from solutionbook.render.formats import html_markup
from solutionbook.render.formats.html_markup import TexWriter, Writer
from solutionbook.render.layout.sheet import Piece, Sheet, pieces, section, sheet
from solutionbook.render.look import PLAIN, Look
from solutionbook.render.templating import Templates
from solutionbook.resources import TEMPLATES
from solutionbook.trace.blocks import Block
from solutionbook.trace.solution import Report, Step

if TYPE_CHECKING:
    from solutionbook.figures.primitives.scene import Scene

FONTS = TEMPLATES / "html" / "fonts"
BROWSER = Writer()


def page(report: Report, look: Look = PLAIN, write: Writer = BROWSER) -> str:
    return document("html/report.html", look, write, sheet=sheet(report))


def document(template: str, look: Look, write: Writer = BROWSER, **context: Any) -> str:
    """Any template, given the `look`, `logo`, `css` and `write` that `html/page.html` expects."""
    logo = look.logo_image()
    address = data_address(f"image/{logo[0].replace('svg', 'svg+xml')}", logo[1]) if logo else None
    css = Markup(stylesheet(look))
    return str(templates(look.templates).render(template, look=look, logo=address, css=css, write=write, **context))


def stylesheet(look: Look = PLAIN) -> str:
    """Fonts and rules for whatever is inside an element of class `solutionbook`. It is safe inside `<style>`."""
    ours = templates(look.templates).render("html/style.css")
    return f"{ours}\n{look.stylesheet()}".replace("</", "<\\/")


def fragment(report: Report, look: Look = PLAIN, styled: bool = True, write: Writer = BROWSER) -> str:
    """The titled report as one element, for a notebook. A page that already has the `stylesheet` needs no styling."""
    article = templates(look.templates).call("html/pieces.html", "article", sheet(report), write)
    return f"<style>{stylesheet(look)}</style>{article}" if styled else str(article)


def problem_html(report: Report, look: Look = PLAIN, level: int = 2, write: Writer = BROWSER) -> str:
    """The question and its solutions without a title, with headings from `level` down: one problem of a book."""
    return str(templates(look.templates).call("html/pieces.html", "problem", sheet(report), level, write))


def step_html(step: Step, problem: Problem, look: Look = PLAIN, level: int = 2) -> str:
    """One step with its heading. Lines and cells that hold a named quantity carry it as `data-name`."""
    return str(templates(look.templates).call("html/pieces.html", "section", section(step, problem), level))


def blocks_html(blocks: Sequence[Block], problem: Problem, look: Look = PLAIN) -> str:
    return str(templates(look.templates).call("html/pieces.html", "pieces", pieces(blocks, problem)))


def portable(content: Sheet | Sequence[Piece], figure: Callable[[Scene], str], look: Look = PLAIN) -> str:
    r"""A sheet's solutions, or some pieces such as its `question`, with `\( \)` mathematics and no stylesheet.

    `figure` returns the HTML for a scene, such as an `img` of a file that it has stored.
    """
    macro = "solutions" if isinstance(content, Sheet) else "pieces"
    return str(
        templates(look.templates).call("html/portable.html", macro, content, TexWriter(figure, for_phones=False))
    )


@lru_cache(maxsize=8)
def templates(own: Path | str | None = None) -> Templates:
    found = Templates(own, html_markup.text, {"css_string": _css_string})
    found.environment.globals |= {"browser": BROWSER, "font": _font}
    return found


def data_address(kind: str, content: bytes) -> str:
    return f"data:{kind};base64,{b64encode(content).decode()}"


@cache
def _font(name: str) -> Markup:
    return Markup(data_address("font/woff2", (FONTS / f"{Path(name).name}.woff2").read_bytes()))


def _css_string(words: str) -> Markup:
    return Markup('"' + "".join(c if c.isalnum() or c == " " else f"\\{ord(c):06x} " for c in words) + '"')
