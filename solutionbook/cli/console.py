"""A console that is not UTF-8 gets `-85.94 kN*m (clockwise)` in place of an encoding error."""

import codecs
import io
import re
import sys
import unicodedata

SPELLINGS = {
    "−": "-", "–": "-", "—": "-", "×": "x", "·": "*", "√": "sqrt", "≈": "~", "≤": "<=", "≥": ">=", "⇒": "=>",
    "↑": "(up)", "↓": "(down)", "←": "(left)", "→": "(right)", "↻": "(clockwise)", "↺": "(counterclockwise)",
    "′": "'", "‘": "'", "’": "'", "“": '"', "”": '"', "°": " deg",
}  # fmt: skip
POWER = re.compile("(?<![⁻⁰¹²³⁴-⁹])[⁻⁰¹²³⁴-⁹]")


def tolerate_narrow_encodings() -> None:
    codecs.register_error("spell", _spell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="spell")


def _spell(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    raised = "^" if POWER.match(error.object, error.start) else ""
    return raised + _in_ascii(error.object[error.start]), error.start + 1


def _in_ascii(character: str) -> str:
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(character, "")):
        return greek[2].lower() if greek[1] == "SMALL" else greek[2].title()
    parts = (SPELLINGS.get(part, part) for part in unicodedata.normalize("NFKD", character))
    return "".join(part for part in parts if part.isascii()) or "?"
