"""The entries of a file, each with its place. A scalar stays the text that was typed, so `NO` is never false."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping

from solutionbook.problem import limits
from solutionbook.problem.errors import InputError, Place, did_you_mean
from solutionbook.problem.keywords import BOOLEANS
from solutionbook.problem.text.syntax import unspaced_bracket
from solutionbook.problem.unsupported import unsupported
from solutionbook.records import record

# Either the accepted words, or a map from each to its synonyms.
Vocabulary = Iterable[str] | Mapping[str, Iterable[str]]

_FULL_WIDTH = {code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}
_PLAIN = _FULL_WIDTH | dict.fromkeys(map(ord, "−–—‐‑‒﹣"), "-")


def plain(text: str) -> str:
    """Without the dashes, curly quotes and full-width letters that a word processor puts in."""
    text = text.translate(_PLAIN).strip()
    return text[1:-1].strip() if len(text) > 1 and text[0] in "“„‘«" and text[-1] in "”“’»" else text


def folded(word: str) -> str:
    """The form in which keywords are compared: no letter case, and no spaces, hyphens or underscores inside."""
    return re.sub(r"(?<=\w)[\s_-]+(?=\w)|['’]", "", plain(word).casefold())


def spellings(vocabulary: Vocabulary) -> dict[str, str]:
    """Every accepted spelling, and the word that it stands for."""
    if not isinstance(vocabulary, Mapping):
        return {word: word for word in vocabulary}
    return {spelling: word for word, others in vocabulary.items() for spelling in (word, *others)}


def keyword(word: str, vocabulary: Vocabulary, what: str, place: Place | None = None) -> str:
    known = spellings(vocabulary)
    if word in known:
        return known[word]
    wanted = folded(word)
    for spelling, meaning in known.items():
        if folded(spelling) == wanted:
            return meaning
    if feature := unsupported(wanted):
        raise feature.error(place, f"{quoted(word)} is not {what}.")
    choices, near = dict.fromkeys(known.values()), did_you_mean(word, known)
    mend = "" if near and len(choices) > 12 else f"The choices are {listed(choices)}."
    raise InputError(f"{quoted(word)} is not {what}. {near}".strip(), place, mend)


def quoted(text: str) -> str:
    text = " ".join(text.split())
    return f"`{text if len(text) <= 60 else text[:57] + '...'}`"


def listed(words: Iterable[str], last: str = "and", most: int = 30) -> str:
    shown = [f"`{word}`" for word in words]
    if len(shown) > most:
        return ", ".join(shown[:most]) + " and others"
    return f"{', '.join(shown[:-1])} {last} {shown[-1]}" if len(shown) > 1 else "".join(shown)


@record(eq=False)
class Node:
    """A scalar, a list, a map, or nothing at all. In each method, `what` names the entry for a message."""

    place: Place
    scalar: str | None = None
    sequence: tuple[Node, ...] | None = None
    mapping: tuple[tuple[Node, Node], ...] | None = None

    @property
    def empty(self) -> bool:
        return self.scalar is None and self.sequence is None and self.mapping is None

    def error(self, message: str, mend: str = "") -> InputError:
        return InputError(message, self.place, mend)

    def in_round_brackets(self, values: str) -> InputError:
        message = "a list of values goes in square brackets, and not in round ones."
        return self.error(message, f"Write {quoted(f'[{values}]')}.")

    def text(self, what: str) -> str:
        """An author's prose, as typed."""
        if self.scalar is None and not self.empty:
            raise self.error(f"{what} must be text, but this is {self._shape}.", 'Put it in "double quotes".')
        text = (self.scalar or "").strip()
        limits.at_most(len(text), limits.TEXT_CHARACTERS, f"characters in {what}", self.place, "Shorten it.")
        return text

    def word(self, what: str) -> str:
        """A name, a keyword or an expression."""
        if self.scalar is None:
            found = "none is given" if self.empty else f"this is {self._shape}"
            raise self.error(f"{what} needs a single value, but {found}.", "Write one value after the colon.")
        return plain(self.scalar)

    def keyword(self, vocabulary: Vocabulary, what: str) -> str:
        """`what` completes "... is not": "a kind of support"."""
        return keyword(self.word(what), vocabulary, what, self.place)

    def boolean(self, what: str) -> bool:
        return self.keyword(BOOLEANS, f"a setting of {what}") == "true"

    def integer(self, what: str, least: int, most: int) -> int:
        match = re.fullmatch(r"([+-]?[0-9]{1,30})(\.0*)?", self.word(what))
        if not match or not least <= int(match[1]) <= most:
            message = f"{what} cannot be {quoted(self.word(what))}."
            raise self.error(message, f"Give a whole number from {least} to {most}.")
        return int(match[1])

    def items(self, what: str) -> tuple[Node, ...]:
        """A list. One entry on its own is a list of one."""
        if self.scalar == "":
            raise self.error(f"{what} is blank.", "Fill it in, or remove it.")
        if self.scalar and (found := re.fullmatch(r"\(([^()]*,[^()]*)\)", self.scalar)):
            raise self.in_round_brackets(found[1])
        return self.sequence if self.sequence is not None else () if self.empty else (self,)

    def words(self, what: str) -> tuple[Node, ...]:
        """A list of names, with or without its brackets: `[AB, BC]` or `AB, BC`."""
        if self.mapping is not None:
            raise self.error(f"{what} must be a list, but this is a map.", "Write it in square brackets: `[A, B]`.")
        if self.scalar is None:
            return self.items(what)
        return tuple(Node(self.place, word.strip()) for word in re.split("[,;]", self.scalar) if word.strip())

    def entries(self, what: str) -> tuple[tuple[Node, Node], ...]:
        """A map whose keys are the user's own names, which keep their case. A list of maps counts as one map."""
        pairs = self.mapping or ()
        if self.sequence is not None and all(item.mapping is not None for item in self.sequence):
            pairs = tuple(pair for item in self.sequence for pair in item.mapping or ())
        elif self.mapping is None and not self.empty:
            if unspaced := unspaced_bracket(self.place):
                raise unspaced
            mend = "Write `name: value` pairs, with a space after each colon."
            raise self.error(f"{what} must be a map, but this is {self._shape}.", mend)
        seen: dict[str, Node] = {}
        for key, _ in pairs:
            _note_once(seen, key.word("a key"), key, what)
        return pairs

    def fields(self, keys: Vocabulary, what: str) -> dict[str, Node]:
        """A map with known keys in any letter case, by each key's own spelling in `keys`."""
        seen: dict[str, Node] = {}
        found = {}
        for key, entry in self.entries(what):
            name = keyword(key.word("a key"), keys, f"a key of {what}", key.place)
            _note_once(seen, name, key, what)
            found[name] = entry
        return found

    @property
    def _shape(self) -> str:
        return quoted(self.scalar) if self.scalar is not None else "a list" if self.mapping is None else "a map"


def _note_once(seen: dict[str, Node], name: str, key: Node, what: str) -> None:
    if name in seen:
        line = seen[name].place.line
        first = f" (first on line {line})" if line and line != key.place.line else ""
        raise key.error(f"{quoted(name)} is given twice in {what}{first}.", "Remove or rename one, or merge the two.")
    seen[name] = key
