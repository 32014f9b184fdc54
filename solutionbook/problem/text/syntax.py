"""The parser's complaints about a file's syntax, put as the slip that most likely caused each."""

import re
from collections.abc import Sequence
from typing import Any

from solutionbook.problem.errors import InputError, Place

_PROSE = re.compile(r"(?i) *(- )?(title|statement|source|question|answer): +[^\s\"'|>]")
_UNSPACED = re.compile(r" *(- )?\w+ *(:\S|=)| *-[{\w]")
_UNSPACED_BRACKET = re.compile(r"(\w+):(\[[^\[\]]*\]?|\{[^{}]*\}?)")
_WITH_CASE = re.compile(r"\b\w+_\w+\[\w+\]")
_DASH = re.compile(r" *-( |$)")
_KEY = re.compile(r" *[^\s#:{\[][^:{\[]*:( |$)")


def place_of(mark: Any, file: str, lines: Sequence[str]) -> Place:
    line = min(mark.line, len(lines) - 1)
    return Place(file, line + 1, mark.column + 1, lines[line])


def syntax_error(error: Exception, file: str, lines: Sequence[str]) -> InputError:
    problem, context = getattr(error, "problem", None) or "", getattr(error, "context", None) or ""
    mark = getattr(error, "problem_mark", None)
    if mark is None:
        line = "\n".join(lines).count("\n", 0, getattr(error, "position", 0)) + 1
        return InputError("this line holds a control character.", Place(file, line), "Delete the line and retype it.")
    place = place_of(mark, file, lines)
    opened = place_of(getattr(error, "context_mark", None) or mark, file, lines)
    # A block opens at the first line of its map or list, which says nothing of a fault further down.
    suspects = [place] if re.search("block (mapping|collection)", context) else [opened, place]
    if re.match(r" *\t", place.text):
        return InputError("this line is indented with a tab, which YAML forbids.", place, "Indent with spaces.")
    for at in suspects:
        if _PROSE.match(at.text) and not _starts_its_line(at, place):
            mend = 'Text that holds `: `, or starts with a bracket or a symbol, goes in "double quotes".'
            return InputError("YAML takes part of this text for its own punctuation.", at, mend)
    if "flow" in context and (named := _WITH_CASE.search(place.text)):
        mend = f'Put it in quotes: "{named[0]}".'
        return InputError(f"inside brackets or braces, YAML cuts `{named[0]}` in two.", place, mend)
    if "flow" in context:
        mend = "Look for a missing comma, or a missing `]` or `}`."
        return unspaced_bracket(place) or InputError(
            "the brackets or braces here do not close as they should.", opened, mend
        )
    if "quoted" in context:
        mend = "Close the quotes. Text with a backslash goes in 'single quotes'."
        return InputError(f"this quoted text cannot be read ({problem}).", opened, mend)
    number = place.line or 1
    for at in (_line(each, file, lines) for each in (suspects[0].line or 1, number, number - 1)):
        if _UNSPACED.match(at.text) and not _PROSE.match(at.text):
            mend = "Write `key: value` and `- item`, with a space after the colon or the dash."
            return InputError("a colon and a space, or the space after a dash, is missing here.", at, mend)
    if "simple key" not in context and (crooked := _out_of_line(number, file, lines)):
        return crooked
    mend = "Check that each line is `key: value` or `- item`, and that entries of one list or map line up."
    return InputError(f"this is not valid YAML ({problem}).", opened if "simple key" in context else place, mend)


def unspaced_bracket(place: Place) -> InputError | None:
    """`E:[8, 4]`, which YAML does not take for a key and a value."""
    found = _UNSPACED_BRACKET.search(place.text)
    if not found:
        return None
    at = Place(place.file, place.line, found.start(2) + 1, place.text)
    return InputError("a space is missing after this colon.", at, f"Write `{found[1]}: {found[2]}`.")


def _starts_its_line(at: Place, fault: Place) -> bool:
    """Whether the parser stopped at this line's very key, so that its text cannot be the cause."""
    return at is fault and (fault.column or 1) - 1 <= _indent(fault.text)


def _out_of_line(number: int, file: str, lines: Sequence[str]) -> InputError | None:
    """A dash or a key that is not under the one before it."""
    text = lines[number - 1]
    dash = bool(_DASH.match(text))
    if not dash and not _KEY.match(text):
        return None
    earlier = [(i, line) for i, line in enumerate(lines[: number - 1], 1) if (_DASH if dash else _KEY).match(line)]
    if not earlier:
        return None
    other, model = earlier[-1]
    if not dash and _DASH.match(model):
        model = model.replace("-", " ", 1)
    if _indent(model) == _indent(text):
        return None
    place = Place(file, number, _indent(text) + 1, text)
    sizes = f"It is indented by {_spaces(text)}, and line {other} by {_spaces(model)}."
    if dash:
        message = f"this dash does not line up with the one on line {other}."
        return InputError(message, place, f"{sizes} Indent all the dashes of a list alike.")
    mend = f"{sizes} Indent all the keys of one map alike, and those of the problem itself not at all."
    return InputError("this line does not line up with those before it.", place, mend)


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip(" "))


def _spaces(line: str) -> str:
    return "1 space" if _indent(line) == 1 else f"{_indent(line)} spaces"


def _line(number: int, file: str, lines: Sequence[str]) -> Place:
    return Place(file, max(number, 1), None, lines[max(number, 1) - 1])
