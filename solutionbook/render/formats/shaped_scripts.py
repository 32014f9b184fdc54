"""Fonts for the scripts whose letters join or combine, where Typst would choose badly by itself.

Typst takes the first font that has a character. Its built-in fonts have the letters of a few such scripts, but either
cannot join them or are meant for program code. So text in those scripts is given an installed font by name.
"""

import re
from collections.abc import Collection

from solutionbook.records import record
from solutionbook.render.formats.typst_markup import literal


@record
class Script:
    name: str  # as Unicode has it
    letters: str  # a class of a regular expression
    families: tuple[str, ...]  # that serve it, though their names do not say so
    broken_without: bool  # whether the built-in fonts misspell it, rather than only set it poorly


SCRIPTS = (
    Script("Devanagari", "[\u0900-\u097f]", ("Nirmala UI", "Mangal", "Sanskrit 2003", "Gargi", "FreeSerif"), True),
    Script("Arabic", "[\u0600-\u06ff]", ("Amiri", "Geeza Pro", "Times New Roman", "DejaVu Sans"), False),
    Script("Lao", "[\u0e80-\u0eff]", ("Leelawadee UI", "Phetsarath OT", "DejaVu Sans"), False),
)


def scripts_in(text: str) -> list[Script]:
    return [script for script in SCRIPTS if re.search(script.letters, text)]


def family_for(script: Script, installed: Collection[str]) -> str | None:
    """A face with serifs first, to go with the rest of the page."""
    best = (f"Noto {style} {script.name}" for style in ("Serif", "Naskh", "Sans"))
    named = sorted(family for family in installed if script.name in family.split() and "Computer Modern" not in family)
    return next((family for family in (*best, *named, *script.families) if family in installed), None)


def font_rule(script: Script, family: str) -> str:
    """Typst source that sets a script's words in a family. The invisible joiners stay with their word."""
    word = f"{script.letters}({script.letters}|[\\u200c\\u200d])*"
    return f"#show regex({literal(word)}): set text(font: {literal(family)});"
