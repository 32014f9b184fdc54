"""YAML text that is edited in place, so that its comments, spacing and spellings stay as they were typed."""

import json
import re
from collections.abc import Mapping

from ruamel.yaml import YAML
from ruamel.yaml.nodes import MappingNode, Node, ScalarNode, SequenceNode

Path = tuple[str | int, ...]  # keys as they are spelt in the text, and places in lists


def scalar(words: str) -> str:
    """As YAML source, in quotes unless it is plainly safe without."""
    if re.fullmatch(r"-?[\w(.][\w.+*/^() -]*", words) and words == words.strip() and words.lower() != "null":
        return words
    return json.dumps(words, ensure_ascii=False)


def flow_list(sources: list[str]) -> str:
    return f"[{', '.join(sources)}]"


def flow_map(sources: Mapping[str, str]) -> str:
    return "{" + ", ".join(f"{key}: {source}" for key, source in sources.items()) + "}"


class YamlText:
    """The text is a map at its top. A `source` is one line of YAML, such as `[0, 4]`."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._root: Node = YAML(typ="safe", pure=True).compose(text)

    def find(self, path: Path) -> Node | None:
        node = self._root
        for step in path:
            index = _index(node, step)
            if index is None:
                return None
            node = _parts(node)[index][1]
        return node

    def has_aliases(self) -> bool:
        """Whether one entry stands in two places, so that an edit of one would change both."""
        seen: dict[int, Node] = {}
        waiting = [self._root]
        while waiting:
            node = waiting.pop()
            if id(node) in seen:
                return True
            seen[id(node)] = node
            waiting += (value for _, value in _parts(node))
        return False

    def set(self, path: Path, source: str) -> None:
        """Replace an entry, or add it with any maps that lead to it."""
        parent = self.find(path[:-1])
        if isinstance(parent, MappingNode | SequenceNode) and self.find(path):
            self.replace({path: source})
        elif isinstance(parent, MappingNode):
            self._add(parent, f"{scalar(str(path[-1]))}: {source}")
        else:
            self.set(path[:-1], flow_map({scalar(str(path[-1])): source}))

    def replace(self, sources: Mapping[Path, str]) -> None:
        """Replace several entries, all of which are there, in one pass."""
        splices = []
        for path, source in sources.items():
            first, value = self._entry(path)
            stop = self._entry_end(first, value)
            if first is value or _is_inline(value):
                splices.append((value.start_mark.index, stop, source))
            else:
                splices.append((first.end_mark.index, stop, f": {source}"))
        self._splice(*splices)

    def rename(self, path: Path, key: str) -> None:
        first, _ = self._entry(path)
        self._splice((first.start_mark.index, first.end_mark.index, scalar(key)))

    def append(self, path: Path, source: str, one_a_line: bool = False) -> None:
        """Add to a list. `one_a_line` lays out a list that is new at the top of the file."""
        items = self.find(path)
        if isinstance(items, SequenceNode):
            self._add(items, source)
        elif one_a_line and not _in_brackets(self._root):
            if items:
                self.remove(path)
            self._add(self._root, f"{path[-1]}:\n{' ' * self._root.start_mark.column}  - {source}")
        else:
            self.set(path, flow_list([source]))

    def remove(self, path: Path, with_parents: bool = True) -> None:
        """Remove an entry if it is there. A map or list that this empties goes too, unless `with_parents` is false."""
        parent = self.find(path[:-1])
        if parent is None or (index := _index(parent, path[-1])) is None:
            return
        parts = _parts(parent)
        if len(parts) == 1 and with_parents:
            self.remove(path[:-1])
        elif len(parts) == 1:
            self.replace({path[:-1]: "{}" if isinstance(parent, MappingNode) else "[]"})
        else:
            self._splice((*self._extent(parent, index), ""))

    def _entry(self, path: Path) -> tuple[Node, Node]:
        parent = self.find(path[:-1])
        index = _index(parent, path[-1]) if parent else None
        if parent is None or index is None:
            raise KeyError(path)
        return _parts(parent)[index]

    def _entry_end(self, first: Node, value: Node) -> int:
        if first is not value and _is_empty(value):
            colon = re.compile(r" *:").match(self.text, first.end_mark.index)
            return colon.end() if colon else int(first.end_mark.index)
        if isinstance(value, MappingNode | SequenceNode) and not value.flow_style:
            return self._entry_end(*_parts(value)[-1])
        return len(self.text[: value.end_mark.index].rstrip())  # a block of text ends after its blank lines

    def _extent(self, parent: Node, index: int) -> tuple[int, int]:
        """What to cut so that one of several entries goes, and the comments on the others stay."""
        parts = _parts(parent)
        start, stop = parts[index][0].start_mark.index, self._entry_end(*parts[index])
        if _in_brackets(parent):
            if comma := re.compile(r"\s*, *").match(self.text, stop):
                return start, comma.end()
            before = re.search(r",\s*\Z", self.text[:start])
            return before.start() if before else start, stop
        if isinstance(parent, SequenceNode):
            start = self.text.rindex("-", 0, start)
        line_start = self.text.rfind("\n", 0, start) + 1
        if self.text[line_start:start].strip():  # the first key of a map that follows a dash
            return start, parts[index + 1][0].start_mark.index
        return line_start, self._line_end(stop) + 1

    def _line_end(self, index: int) -> int:
        end = self.text.find("\n", index)
        return len(self.text) if end < 0 else end

    def _add(self, parent: Node, source: str) -> None:
        parts = _parts(parent)
        if not parts:
            at = parent.end_mark.index - 1
            self._splice((at, at, source))
        elif _in_brackets(parent):
            at = self._entry_end(*parts[-1])
            self._splice((at, at, f", {source}"))
        else:
            at = self._line_end(self._entry_end(*parts[-1]))
            if isinstance(parent, SequenceNode):
                dash = self.text.rindex("-", 0, parts[0][0].start_mark.index)
                lead = " " * (dash - self.text.rfind("\n", 0, dash) - 1) + "- "
            else:
                lead = " " * parts[0][0].start_mark.column
            self._splice((at, at, f"\n{lead}{source}"))

    def _splice(self, *splices: tuple[int, int, str]) -> None:
        for start, stop, source in sorted(splices, reverse=True):
            self.text = self.text[:start] + source + self.text[stop:]
        self._root = YAML(typ="safe", pure=True).compose(self.text)


def _parts(node: Node) -> list[tuple[Node, Node]]:
    """Each entry's first node and its value. In a list they are the same."""
    if isinstance(node, MappingNode):
        return list(node.value)
    if isinstance(node, SequenceNode):
        return [(item, item) for item in node.value]
    return []


def _index(node: Node, step: str | int) -> int | None:
    if isinstance(step, int):
        return step if isinstance(node, SequenceNode) and step < len(node.value) else None
    keys = [key.value for key, _ in node.value] if isinstance(node, MappingNode) else []
    return keys.index(step) if step in keys else None


def _in_brackets(node: Node) -> bool:
    return isinstance(node, MappingNode | SequenceNode) and bool(node.flow_style)


def _is_empty(node: Node) -> bool:
    return isinstance(node, ScalarNode) and node.start_mark.index == node.end_mark.index


def _is_inline(node: Node) -> bool:
    """Whether it is something on its key's line that can be replaced alone."""
    if isinstance(node, ScalarNode):
        return not _is_empty(node) and node.style not in ("|", ">")
    return _in_brackets(node)
