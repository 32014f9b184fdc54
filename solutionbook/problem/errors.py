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
        lines = [located(self.message, self.place), *(_excerpt(self.place) if self.place else ())]
        return "\n".join([*lines, self.mend] if self.mend else lines)


def located(message: str, place: Place | None) -> str:
    """The message after the name of its file and the number of its line."""
    if place is None:
        return message
    if place.line:
        return f"{place.file}, line {place.line}: {message}"
    return f"{place.file}: {message}"


def _excerpt(place: Place, width: int = 110) -> list[str]:
    if not place.text.strip():
        return []
    column = (place.column or 1) - 1
    start = max(len(place.text) - len(place.text.lstrip()), column - width + 30)
    lines = ["    " + place.text[start : start + width].rstrip()]
    return [*lines, " " * (4 + max(column - start, 0)) + "^"] if place.column else lines


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the choice of which the word may be a slip, a part or an extension. Empty if none."""
    from difflib import SequenceMatcher, get_close_matches

    by_lower = {choice.lower(): choice for choice in choices}
    typed = word.lower()[:80]
    close = get_close_matches(typed, by_lower, n=3, cutoff=0.6)
    shortened = [choice for choice in by_lower if len(typed) > 3 and choice.startswith(typed)]
    for near in (*sorted(close, key=lambda near: sorted(near) != sorted(typed)), *shortened):
        kept = sum(block.size for block in SequenceMatcher(None, typed, near).get_matching_blocks())
        longer = max(len(typed), len(near))
        slips = 2 if typed[:1] == near[:1] else 1
        if longer - kept <= max(slips, longer // 4) or typed in near or near in typed:
            return f"Did you mean `{by_lower[near]}`?"
    return ""
