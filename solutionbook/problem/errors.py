"""Faults in what the user gave us. Each names the file, the line and the mend."""

from collections.abc import Iterable

from solutionbook.records import record


@record
class Place:
    file: str
    line: int | None = None  # from 1
    column: int | None = None  # from 1
    text: str = ""  # the line as typed


class InputError(Exception):
    """The input is at fault: a file, an unstable structure, or a method that does not apply."""

    def __init__(self, message: str, place: Place | None = None, mend: str = "") -> None:
        super().__init__(message, place, mend)
        self.message, self.place, self.mend = message, place, mend

    def __str__(self) -> str:
        place, lines = self.place, [self.message]
        if place:
            lines = [f"{place.file}{f', line {place.line}' if place.line else ''}: {self.message}"]
            lines += _excerpt(place)
        return "\n".join([*lines, self.mend] if self.mend else lines)


def _excerpt(place: Place, width: int = 110) -> list[str]:
    if not place.text.strip():
        return []
    column = (place.column or 1) - 1
    start = max(len(place.text) - len(place.text.lstrip()), column - width + 30)
    lines = ["    " + place.text[start : start + width].rstrip()]
    return [*lines, " " * (4 + max(column - start, 0)) + "^"] if place.column else lines


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest choice, or nothing when none is near."""
    from difflib import get_close_matches

    by_lower = {choice.lower(): choice for choice in choices}
    near = get_close_matches(word.lower()[:80], by_lower, n=1, cutoff=0.6)
    return f"Did you mean `{by_lower[near[0]]}`?" if near else ""
