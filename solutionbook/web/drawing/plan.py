"""A plane problem as far as it has been drawn. Unlike the reader, this accepts one that is not finished."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise

from solutionbook.algebra import ZERO, Value
from solutionbook.algebra.source import python_source
from solutionbook.problem import limits
from solutionbook.problem.dimension import LENGTH
from solutionbook.problem.errors import InputError
from solutionbook.problem.expressions.expression import read_value
from solutionbook.problem.expressions.ordering import Ordering
from solutionbook.problem.keywords import PROBLEM_KEYS, STRUCTURES
from solutionbook.problem.names import node_pair
from solutionbook.problem.read import declarations_of
from solutionbook.problem.text.document import parse
from solutionbook.problem.text.tree import Node, Vocabulary, keyword
from solutionbook.records import record
from solutionbook.web.drawing.yaml_text import Path

FRAMEWORKS = ("beam", "frame", "truss")
CURVES = ("arch", "cable")
AXES = (0, 1)
STEPS_IN_A_LETTER = 4  # of the grid, where lengths are letters
NEAR = 1e-6

Point = complex


@record
class Entry:
    """Something that the text names, and where: its value is at `path`, or for a bare name the name is."""

    name: str
    path: Path
    value: Node


@record
class Link:
    start: str
    end: str
    entry: Entry | None  # None: a beam's member that the text leaves unsaid


class Plan:
    def __init__(self, text: str) -> None:
        self.document = parse(text, "Problem.yaml")
        self.declared = declarations_of(self.document)
        self.kind = self.section("structure").value.keyword(STRUCTURES, "a kind of structure")
        if self.kind not in (*FRAMEWORKS, *CURVES):
            raise InputError(f"a {self.kind} is not drawn here.", mend="Change it on the YAML tab.")
        self._ordering = self.declared.scope.ordering or Ordering()
        # Each parameter stays a letter, so that a coordinate which is written anew still follows it.
        self._scope = self.declared.scope.including({name: Value.letter(name) for name in self.declared.parameters})
        self.nodes = {entry.name: entry for entry in self.entries("nodes")}
        limits.at_most(len(self.nodes), limits.NODES, "nodes", self.section("nodes").value.place, "Use fewer.")
        self.coordinates = {name: self._coordinates(entry.value) for name, entry in self.nodes.items()}
        self.points = {name: complex(*map(self.number, pair)) for name, pair in self.coordinates.items()}
        self.links = list(self._links())

    def section(self, key: str) -> Entry:
        """A key at the top of the file, in the file's own spelling if it is there."""
        return field(Entry("", (), self.document), key, PROBLEM_KEYS)

    def entries(self, key: str) -> list[Entry]:
        """The names under a key: those of a map, or of a list of names and maps."""
        section = self.section(key)
        if section.value.mapping is not None:
            return list(_keys(section))
        found: list[Entry] = []
        for index, item in enumerate(section.value.words(f"`{key}`")):
            entry = Entry("", (*section.path, index), item)
            if item.mapping is not None:
                found += _keys(entry)
            else:
                name = "-".join(part.word("a name") for part in item.items("a name"))
                found.append(Entry(name, entry.path, Node(item.place)))
        return found

    def length(self, text: str) -> Value:
        try:
            return read_value(text, LENGTH, self._scope)
        except (InputError, LookupError):  # such as a parameter under a root, or in a power
            return read_value(text, LENGTH, self.declared.scope)

    def number(self, length: Value) -> float:
        length = length.substitute({name: each.value for name, each in self.declared.parameters.items()})
        self._ordering.scale_lengths([length], 6)
        return length.number(self._ordering.sample)

    def letter_along(self, axis: int) -> Value | None:
        """The symbol in which lengths are measured along an axis, if they are not numbers."""
        for direction in (axis, 1 - axis):
            letters = {letter for pair in self.coordinates.values() for letter in pair[direction].letters}
            if used := [symbol for symbol in self.declared.symbols if symbol in letters]:
                return Value.letter(used[0])
        return None

    def length_at(self, size: float, axis: int) -> Value:
        """A drawn length: a decimal, or a simple fraction of the axis's letter."""
        if letter := self.letter_along(axis):
            return letter * Fraction(size / self.number(letter)).limit_denominator(12)
        return Value(Fraction(f"{size:.4f}"))

    def coordinate_at(self, size: float, axis: int) -> Value:
        """The same as another node's where it is in line with one, so that the two keep in line."""
        for pair in self.coordinates.values():
            if abs(self.number(pair[axis]) - size) < NEAR:
                return pair[axis]
        return self.length_at(size, axis)

    def lines(self, axis: int) -> list[Value]:
        """The distinct coordinates along an axis, in order."""
        distinct = {round(self.number(pair[axis]), 6): pair[axis] for pair in reversed(self.coordinates.values())}
        return [distinct[size] for size in sorted(distinct)]

    def node_at(self, point: Point) -> str | None:
        return next((name for name, other in self.points.items() if abs(other - point) < NEAR), None)

    def link_at(self, point: Point) -> Link | None:
        return next((link for link in self.links if self.lies_on(point, link.start, link.end)), None)

    def link_between(self, first: str, second: str) -> Link | None:
        return next((link for link in self.links if {link.start, link.end} == {first, second}), None)

    def lies_on(self, point: Point, start: str, end: str) -> bool:
        first, last = self.points[start], self.points[end]
        if first == last:
            return False
        share = (point - first) / (last - first)
        return abs(share.imag) < 1e-4 and -NEAR < share.real < 1 + NEAR

    def run(self, name: str) -> tuple[str, str] | None:
        """The ends of a member, or of several in a straight line. None if there is no such thing."""
        try:
            start, end = node_pair(name, self.points)
        except InputError:
            return None
        reached = {start}
        for _ in self.links:
            touching = (link for link in self.links if reached & {link.start, link.end})
            ends = {node for link in touching for node in (link.start, link.end)}
            onward = {node for node in ends - reached if self._is_near_line(node, start, end)}
            if not onward:
                break
            reached |= onward
        return (start, end) if end in reached else None

    def _is_near_line(self, node: str, start: str, end: str) -> bool:
        """Within the bend that rounded coordinates give a run."""
        span = self.points[end] - self.points[start]
        return bool(span) and abs(((self.points[node] - self.points[start]) / span).imag) < 0.01

    def _coordinates(self, node: Node) -> tuple[Value, Value]:
        parts = node.items("a node")
        if node.mapping is not None:
            given = node.fields(("x", "y"), "a node")
            parts = tuple(given[axis] for axis in "xy" if axis in given)
        x, y, *_ = (*(self.length(part.word("a coordinate")) for part in parts), ZERO, ZERO)
        return x, y

    def _links(self) -> Iterator[Link]:
        entries = self.entries("members")
        limits.at_most(len(entries), limits.MEMBERS, "members", self.section("members").value.place, "Use fewer.")
        for entry in entries:
            yield Link(*node_pair(entry.name, self.points, entry.value.place), entry)
        if self.kind == "beam" and not entries:
            in_order = sorted(self.points, key=lambda name: self.points[name].real)
            yield from (Link(start, end, None) for start, end in pairwise(in_order))


def _keys(parent: Entry) -> Iterator[Entry]:
    for key, value in parent.value.mapping or ():
        yield Entry(key.word("a name"), (*parent.path, key.scalar or ""), value)


def fields(parent: Entry, keys: Vocabulary) -> Mapping[str, Entry]:
    """The entries of a map by their usual spellings. A key that is not known is left out."""
    found = {}
    for entry in _keys(parent):
        with suppress(InputError):
            found[keyword(entry.name, keys, "a key")] = entry
    return found


def field(parent: Entry, key: str, keys: Vocabulary) -> Entry:
    """One entry of a map. If it is not there it is empty, and its path says where it would go."""
    return fields(parent, keys).get(key) or Entry(key, (*parent.path, key), Node(parent.value.place))


def words_of(node: Node) -> str:
    """As a person would type it in a box: a list without its brackets."""
    if node.mapping is not None:
        return "{" + ", ".join(f"{words_of(key)}: {_nested(value)}" for key, value in node.mapping) + "}"
    if node.sequence is not None:
        return ", ".join(map(_nested, node.sequence))
    return node.scalar or ""


def _nested(node: Node) -> str:
    return f"[{words_of(node)}]" if node.sequence is not None else words_of(node)


def spelt(length: Value) -> str:
    """As it is written in a problem file: `2.5`, `4/3`, `3*L/2`."""
    if (fraction := length.fraction) is not None and (10**6 % fraction.denominator == 0 or not length.exact):
        return f"{float(fraction):.12g}"
    return python_source(length).replace("**", "^")
