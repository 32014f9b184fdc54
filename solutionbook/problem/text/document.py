"""YAML or JSON text, or Python data, as a tree of located entries."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from typing import Any

from solutionbook.problem import limits
from solutionbook.problem.errors import InputError, Place
from solutionbook.problem.text.encoding import check_size, read_text
from solutionbook.problem.text.syntax import place_of, syntax_error
from solutionbook.problem.text.tree import Node, quoted

__all__ = ["Node", "as_meant", "from_data", "parse", "read_text", "require_known_format"]

_PASTED = str.maketrans(
    {
        **dict.fromkeys("\xa0\u2002\u2003\u2007\u2008\u2009\u200a\u202f\u3000\x0b\x0c", " "),
        **dict.fromkeys("\r\x85\u2028\u2029", "\n"),
        **dict.fromkeys("\u200b\u2060\ufeff\xad", ""),
    }
)
_SPLIT_IT = "Check that it is the right file, or split it into several."
_DECIMAL_POINT = "Write decimals with a point (`2.5`) and thousands with nothing (`1500`)."


def parse(text: str, file: str) -> Node:
    from ruamel.yaml import YAML
    from ruamel.yaml.error import YAMLError

    check_size(len(text), file)
    text = as_meant(text)
    lines = text.split("\n")
    # The parser is slow enough that a huge file has to be turned away by its punctuation alone.
    separators = re.findall(r"[,\[{]|: |^ *- ", re.sub(r"(?m)^ *#.*", "", text), re.MULTILINE)
    limits.at_most(len(separators), limits.ENTRIES, "entries in the file", Place(file), _SPLIT_IT)
    longest = max(map(len, re.split("[\n,]", text)))
    limits.at_most(longest, 2 * limits.TEXT_CHARACTERS, "characters on one line", Place(file), "Shorten it.")
    try:
        return _Composer(YAML(typ="safe", pure=True).parse(text), file, lines).document()
    except YAMLError as error:
        raise syntax_error(error, file, lines) from None
    except (ValueError, OverflowError, AssertionError):  # an escape past Unicode's end, or an unknown %YAML version
        raise InputError("this is not valid YAML.", Place(file), "Check its `\\` escapes and `%` lines.") from None


def from_data(data: object, file: str) -> Node:
    """Dicts, lists, text and numbers, as `json.load` would give them."""
    place, count = Place(file), 0

    def convert(item: object, depth: int) -> Node:
        nonlocal count
        count += 1
        limits.at_most(count, limits.ENTRIES, "entries", place, _SPLIT_IT)
        limits.at_most(depth, limits.NESTING, "levels of nesting", place, "Flatten it.")
        if isinstance(item, Mapping):
            return Node(place, mapping=tuple((convert(k, depth + 1), convert(v, depth + 1)) for k, v in item.items()))
        if isinstance(item, Iterable) and not isinstance(item, str | bytes):
            return Node(place, sequence=tuple(convert(entry, depth + 1) for entry in item))
        if isinstance(item, int) and item.bit_length() > 1000:
            raise InputError("a number is too large.", place, f"The limit is 1e{limits.MAGNITUDE}.")
        if isinstance(item, float):  # so that 0.1 + 0.2 is the 0.3 that was meant
            return Node(place, f"{item:.15g}")
        return Node(place, None if item is None else _printable(str(item)))

    return convert(data, 0)


def require_known_format(document: Node, noun: str) -> None:
    """Refuse any `format` but 1. Call this before reading the other keys, which a later format may have added to."""
    for key, entry in document.mapping or ():
        if (key.scalar or "").lower() == "format" and entry.word("`format`") not in ("1", "1.0"):
            message = f"this {noun} is in format {quoted(entry.word('`format`'))}, but only format 1 can be read."
            raise entry.error(message, "Write `format: 1`, or upgrade solutionbook.")


def as_meant(text: str) -> str:
    """Undo what pasting from a document does, keeping every character in its line and column."""
    text = text.replace("\r\n", "\n").translate(_PASTED)
    if text.lstrip().startswith("```"):
        text = re.sub(r"(?m)^```\w* *$", "", text)
    if text.lstrip().startswith("{"):
        text = text.replace("\t", " ")
    lines = (line.rstrip(" \t") for line in text.split("\n"))
    return "\n".join(_line_as_meant(line) if "\t" in line or not line.isascii() else line for line in lines)


def _line_as_meant(line: str) -> str:
    body = line.lstrip(" \t")
    indent, body = line[: len(line) - len(body)], body.replace("\t", " ")
    body = re.sub(r"^[−–—•](?= +(\{|\w+: ))", "-", body)
    body = re.sub(r'^((?:- )?\w+: +)[“„]([^“”"\\]*)[”“]$', r'\1"\2"', body)
    return (indent.replace("\t", " ") if body.startswith("#") else indent) + body


def _printable(text: str) -> str:
    """JSON writes a character outside the basic plane as two halves; control characters fit no report."""
    whole = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ufffe\uffff]", " ", whole)


class _Composer:
    def __init__(self, events: Iterator[Any], file: str, lines: list[str]) -> None:
        self.events, self.file, self.lines = events, file, lines
        self.anchors: dict[str, tuple[Node, int]] = {}
        self.entries = self.aliases = 0

    def document(self) -> Node:
        roots = [self.node(next(self.events), 0) for event in self.events if _kind(event) == "DocumentStart"]
        roots = [root for root in roots if not root.empty]
        if len(roots) > 1:
            raise roots[1].error("a second document starts here, after `---`.", "Give each one a file of its own.")
        return roots[0] if roots else Node(Place(self.file))

    def node(self, event: Any, depth: int) -> Node:
        place, before = place_of(event.start_mark, self.file, self.lines), self.entries
        limits.at_most(depth, limits.NESTING, "levels of nesting", place, "Look for brackets that are not closed.")
        if _kind(event) == "Alias":
            return self.alias(event.anchor, place)
        if event.tag and not re.fullmatch(r"tag:yaml.org,2002:(str|int|float|map|seq)", str(event.tag)):
            mend = 'Remove it, or put text that starts with `!` in "double quotes".'
            raise InputError("YAML tags, which start with `!`, are not read.", place, mend)
        self.count(1, place)
        if _kind(event) == "Scalar":
            blank = not event.style and event.value in ("", "~", "null", "Null", "NULL")
            node = Node(place, None if blank else _printable(event.value))
        else:
            node = self.collection(event, place, depth)
        if event.anchor:
            self.anchors[event.anchor] = node, self.entries - before
        return node

    def collection(self, start: Any, place: Place, depth: int) -> Node:
        children = []
        while not _kind(event := next(self.events)).endswith("End"):
            children.append(self.node(event, depth + 1))
        _check_round_brackets(children)
        if _kind(start) == "SequenceStart":
            _check_commas_in_list(children)
            return Node(place, sequence=tuple(children))
        pairs = [_pair(key, entry) for key, entry in zip(children[::2], children[1::2], strict=True)]
        for (_, earlier), (key, entry) in pairwise(pairs):
            if entry.empty and _split_number(earlier, key):
                typed = quoted(f"{earlier.scalar},{key.scalar}")
                raise earlier.error(f"inside braces a comma ends the value, so {typed} is cut in two.", _DECIMAL_POINT)
        return Node(place, mapping=_merged(pairs))

    def alias(self, name: str, place: Place) -> Node:
        if name not in self.anchors:
            mend = 'Define it earlier with `&`, or put text that starts with `*` in "double quotes".'
            raise InputError(f"the alias {quoted('*' + name)} stands for nothing.", place, mend)
        self.aliases += 1
        limits.at_most(self.aliases, limits.ALIASES, "aliases", place, "Write the entries out.")
        node, size = self.anchors[name]
        self.count(size, place)
        return node

    def count(self, more: int, place: Place) -> None:
        self.entries += more
        things = "entries once the aliases are written out" if self.aliases else "entries in the file"
        limits.at_most(self.entries, limits.ENTRIES, things, place, _SPLIT_IT)


def _kind(event: object) -> str:
    return type(event).__name__.removesuffix("Event")


def _pair(key: Node, entry: Node) -> tuple[Node, Node]:
    if entry.empty and key.scalar and ":" in key.scalar:  # `{A:0}`, which YAML takes for one key
        name, _, rest = key.scalar.partition(":")
        return Node(key.place, name), Node(key.place, rest or None)
    return key, Node(key.place) if entry.empty else entry


def _merged(pairs: list[tuple[Node, Node]]) -> tuple[tuple[Node, Node], ...]:
    """With YAML's `<<: *anchor` written out."""
    found = [pair for pair in pairs if pair[0].scalar != "<<"]
    for source in (item for key, entry in pairs if key.scalar == "<<" for item in entry.items("`<<`")):
        given = {key.scalar for key, _ in found}
        found += [pair for pair in source.entries("what `<<` merges") if pair[0].scalar not in given]
    return tuple(found)


def _check_round_brackets(items: list[Node]) -> None:
    """Inside braces or square brackets, YAML cuts `(8, 4)` at its comma."""
    for item in items:
        if item.scalar and re.fullmatch(r"(\w+:)?\([^()]*", item.scalar):
            rest = item.place.text[(item.place.column or 1) - 1 :]
            if rest.startswith(f"{item.scalar},") and (found := re.match(r"(?:\w+:)?\(([^()]*)\)", rest)):
                raise item.in_round_brackets(found[1])


def _split_number(first: Node, second: Node) -> bool:
    """Whether only a comma, with digits on both sides, parts two entries."""
    column = (second.place.column or 0) - 1
    around = second.place.text[max(column - 2, 0) : column + 1]
    return first.scalar is not None and re.fullmatch("[0-9],[0-9]", around) is not None


def _check_commas_in_list(items: list[Node]) -> None:
    """`[1,5]` is two numbers, but `[1,5, 2]` was surely not meant as three."""
    if len(items) < 3 or not all(re.match("[-−]?[0-9]", item.scalar or "") for item in items):
        return
    split = [first for first, second in pairwise(items) if _split_number(first, second)]
    spaced = any(item.place.text[: (item.place.column or 1) - 1].endswith((", ", "; ")) for item in items[1:])
    if split and spaced:
        mend = f"{_DECIMAL_POINT} Put a space after each comma that parts two values."
        raise split[0].error("inside brackets a comma ends the value, so this number is cut in two.", mend)
