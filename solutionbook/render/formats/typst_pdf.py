"""The default PDF: Typst source from the templates, compiled in this process by the `typst` wheel."""

import re
from collections.abc import Callable
from functools import cache, lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import typst
from markupsafe import Markup

from solutionbook.problem.errors import InputError, Place
from solutionbook.render.formats import shaped_scripts, typst_markup
from solutionbook.render.layout.sheet import Picture, sheet
from solutionbook.render.look import PLAIN, Look
from solutionbook.render.templating import Templates
from solutionbook.resources import TEMPLATES
from solutionbook.trace.solution import Report

# Anything but what our own text uses, all of which Typst's built-in fonts have.
_UNUSUAL = re.compile("[^\n -~\u00a0-\u017fΑ-Ρ Σ-Ωα-ω–—‘’“”…′″⁰⁴-⁹⁻₀-₉ℓ←-↓↖-↙↺↻⇒−√∫∂≈≠≤≥]")
MOST_PROBED = 200
REMEMBERED = 10  # documents, by Typst
SMALLEST_LABEL, SMALLEST_SCALE = 7.0, 0.78  # points, and a share of its size, for a figure that shrinks to fit


def pdf(report: Report, look: Look = PLAIN, warnings: list[str] | None = None) -> bytes:
    return compiled(source(report, look), look, warnings)


def source(report: Report, look: Look = PLAIN) -> str:
    return document("typst/report.typ", look, sheet=sheet(report))


def fragment(report: Report, look: Look = PLAIN, level: int = 1) -> str:
    """The question and its solutions, without a title, for a document that includes `typst/style.typ`.

    Its headings start at `level`. It holds its own figures, so it can be pickled, cached and joined to others.
    """
    return str(templates(look.templates).call("typst/pieces.typ", "problem", sheet(report), level))


def document(template: str, look: Look, **context: Any) -> str:
    """Any template, given the `look` and the name of the `logo` as `typst/style.typ` expects them."""
    logo = look.logo_image()
    return str(templates(look.templates).render(template, look=look, logo=logo and f"logo.{logo[0]}", **context))


@lru_cache(maxsize=8)
def templates(own: Path | str | None = None) -> Templates:
    def marked(write: Callable[..., str]) -> Callable[..., Markup]:
        return lambda *arguments: Markup(write(*arguments))

    filters: dict[str, Callable[..., Any]] = {
        "literal": marked(typst_markup.literal),
        "runs": marked(typst_markup.runs),
        "math": marked(typst_markup.line),
        "cells": marked(typst_markup.cells),
        "flag": marked(lambda truth: "true" if truth else "false"),
        "images": _images,
    }
    return Templates(own, typst_markup.text, filters)


def _images(picture: Picture) -> list[Markup]:
    """Each scene as arguments of `picture`, with how far it may shrink to fit on a page."""
    from solutionbook.figures.painters.svg import to_svg

    alt, scenes = typst_markup.literal(picture.description), picture.scenes()
    smallest = SMALLEST_SCALE if picture.may_shrink else 1
    least = max([smallest, *(SMALLEST_LABEL / scene.smallest_text for scene in scenes)])
    return [
        Markup(
            f'image(bytes({typst_markup.literal(to_svg(scene))}), format: "svg", width: {scene.width:.1f}pt, '
            f"alt: {alt}), height: {scene.height:.1f}pt, least: {min(least, 1):.3f}"
        )
        for scene in scenes
    ]


def compiled(text: str, look: Look = PLAIN, warnings: list[str] | None = None) -> bytes:
    """Typst can read no file but the logo and what lies in the folder of templates."""
    unusual = "".join(sorted(set(_UNUSUAL.findall(text))))
    rules = _font_rules(unusual, warnings)
    text = rules + text
    system_fonts = bool(look.templates or rules) or not _can_show(unusual, False)
    if system_fonts and warnings is not None and not _can_show(unusual, True):
        missing = [c for c in unusual[:MOST_PROBED] if not _can_show(c, True)]
        warnings.append(
            f"No font on this computer has {' '.join(missing[:12]) or 'some of the characters'}, so the PDF shows "
            "empty boxes for them. Install a font for that script (the Noto fonts cover most), or write HTML."
        )
    logo = look.logo_image()
    if not logo:
        return _compile(text, system_fonts, TEMPLATES / "typst", look)
    with TemporaryDirectory() as folder:
        Path(folder, f"logo.{logo[0]}").write_bytes(logo[1])
        return _compile(text, system_fonts, Path(folder), look)


def forget_older_documents() -> None:
    """Free what Typst remembers of every document but the last, whose glyphs and tables the next may use again.

    Typst keeps a result until ten documents have gone by without it, and has no other way to be told to forget.
    """
    for _ in range(REMEMBERED - 1):
        _compiler(False).compile(b"", format="svg", root=TEMPLATES / "typst")


def _font_rules(characters: str, warnings: list[str] | None) -> str:
    """On one line, so that a fault in a template keeps its line number."""
    rules = []
    for script in shaped_scripts.scripts_in(characters):
        if family := shaped_scripts.family_for(script, _installed_families()):
            rules.append(shaped_scripts.font_rule(script, family))
        elif script.broken_without and warnings is not None:
            warnings.append(
                f"No font on this computer joins {script.name} letters, so the PDF shows its conjuncts and vowel signs "
                f"wrongly. Install Noto Serif {script.name}, or write HTML."
            )
    return "".join(rules)


def _installed_families() -> set[str]:
    return set(_fonts(True).families())


@cache
def _fonts(system_fonts: bool) -> typst.Fonts:
    return typst.Fonts(include_system_fonts=system_fonts)


def _compile(text: str, system_fonts: bool, root: Path, look: Look) -> bytes:
    try:
        data = _compiler(system_fonts).compile(text.encode(), root=root, timestamp=0, pdf_tags=False)
    except typst.TypstError as error:
        if look.logo and "image(logo" in error.diagnostic:
            raise InputError(f"the logo cannot be used: {error.message}.", Place(str(look.logo))) from error
        if not look.templates:
            raise
        raise InputError(
            "Typst cannot set what the templates wrote.", Place(str(look.templates)), error.diagnostic[:1500]
        ) from error
    assert isinstance(data, bytes)
    return data


@cache
def _compiler(system_fonts: bool) -> typst.Compiler:
    return typst.Compiler(font_paths=_fonts(system_fonts))


@lru_cache(maxsize=1024)
def _can_show(characters: str, system_fonts: bool) -> bool:
    """Typst passes over a missing glyph in silence, except in an archival PDF."""
    if not characters:
        return True
    try:
        probe = typst_markup.text(" ".join(characters)).encode()
        _compiler(system_fonts).compile(probe, root=TEMPLATES / "typst", pdf_standards="a-2b", timestamp=0)
    except typst.TypstError:
        return False
    return True
