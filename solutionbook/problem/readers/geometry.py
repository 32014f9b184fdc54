"""Where the nodes are and which pairs of them are members, checked for slips that would change the structure."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import cmp_to_key
from itertools import pairwise
from math import dist

from solutionbook.algebra import ZERO, Vector
from solutionbook.problem import limits
from solutionbook.problem.dimension import LENGTH
from solutionbook.problem.expressions.expression import value_of
from solutionbook.problem.expressions.ordering import Ordering, known_sign
from solutionbook.problem.expressions.scope import Scope
from solutionbook.problem.model import Kind
from solutionbook.problem.names import node_named, node_pair
from solutionbook.problem.quantities import end_name
from solutionbook.problem.text.tree import Node, quoted
from solutionbook.records import record

_SMALLER = "Model a part of the structure, or use fewer nodes: a load needs no node of its own."
_CLOSE = 1e-9  # of the structure's size


@record
class Link:
    """A member before it has a section."""

    start: str
    end: str
    key: Node
    properties: Node

    @property
    def name(self) -> str:
        return end_name(self.start, self.end)


@record
class Layout:
    nodes: Mapping[str, Vector]
    links: list[Link]
    keys: Mapping[str, Node]  # where each node is declared


def read_points(kind: Kind, nodes: Node, scope: Scope, ordering: Ordering) -> tuple[dict[str, Vector], dict[str, Node]]:
    """Where each node is, and where the file declares it."""
    entries = nodes.entries("`nodes`")
    limits.at_most(len(entries), limits.NODES, "nodes", nodes.place, _SMALLER)
    if len(entries) < 2:
        raise nodes.error("a structure needs at least two nodes.", f"Write `nodes: {{A: {_example(kind)}, B: ...}}`.")
    keys = {_node_name(key): key for key, _ in entries}
    points = {name: _point(kind, name, entry, scope) for name, (_, entry) in zip(keys, entries, strict=True)}
    coordinates = [part for point in points.values() for part in point]
    numeric = max((abs(part.number()) for part in coordinates if not part.letters), default=0)
    ordering.scale_lengths(coordinates, numeric or 6)
    return points, keys


def read_layout(kind: Kind, nodes: Node, members: Node | None, scope: Scope, ordering: Ordering) -> Layout:
    points, keys = read_points(kind, nodes, scope, ordering)
    links = _links(members, points) if members else []
    _settle_orders(points, links, ordering)
    if kind == "beam":
        names = _left_to_right(points, ordering)
        points = {name: points[name] for name in names}
        links = links or [Link(start, end, keys[end], Node(keys[end].place)) for start, end in pairwise(names)]
        links = [
            k if names.index(k.start) < names.index(k.end) else replace(k, start=k.end, end=k.start) for k in links
        ]
        links.sort(key=lambda link: names.index(link.start))
    elif not links:
        raise (members or nodes).error(f"a {kind} needs its `members`.", "List them, as in `members: [AB, BC]`.")
    layout = Layout(points, links, keys)
    _check_apart(layout, ordering)
    return layout


def _example(kind: Kind) -> str:
    return "4" if kind == "beam" else "[4, 0, 3]" if kind.startswith("space") else "[4, 3]"


def _node_name(key: Node) -> str:
    name = key.word("a node's name")
    if not re.fullmatch(r"[^\W_]\w*['′]*", name) or len(name) > limits.NAME_CHARACTERS or name in ("max", "all"):
        raise key.error(f"{quoted(name)} cannot be the name of a node.", "Use letters and digits: `A`, `B2`.")
    return name


def _point(kind: Kind, name: str, entry: Node, scope: Scope) -> Vector:
    axes = "x" if kind == "beam" else "xyz" if kind.startswith("space") else "xy"
    parts = entry.items(name)
    if entry.mapping is not None:
        given = entry.fields(tuple(axes), f"node {name}")
        parts = tuple(given[axis] for axis in axes if axis in given)
    if kind == "beam" and len(parts) == 2 and parts[1].scalar == "0":
        parts = parts[:1]
    if len(parts) != len(axes):
        needs = "one coordinate, x" if kind == "beam" else f"the coordinates [{', '.join(axes)}]"
        mend = f"Write `{name}: {_example(kind)}`, with a point and not a comma in decimals, or change `structure`."
        raise entry.error(f"node {name} of a {kind} needs {needs}.", mend)
    return Vector(*(value_of(part, LENGTH, scope, "a coordinate") for part in parts))


def _links(members: Node, points: Mapping[str, Vector]) -> list[Link]:
    pairs: list[tuple[Node, Node]] = []
    for item in (members,) if members.mapping is not None else members.words("`members`"):
        if item.sequence is not None and len(item.sequence) == 2:
            item = Node(item.place, "-".join(node_named(end, points) for end in item.sequence))
        pairs += item.entries("`members`") if item.mapping is not None else [(item, Node(item.place))]
    limits.at_most(len(pairs), limits.MEMBERS, "members", members.place, _SMALLER)
    links: dict[frozenset[str], Link] = {}
    for key, properties in pairs:
        link = Link(*node_pair(key.word("a member's name"), points, key.place), key, properties)
        ends = frozenset((link.start, link.end))
        if ends in links:
            also = f", once as {links[ends].name}" if links[ends].name != link.name else ""
            raise key.error(f"the member {link.name} is given twice{also}.", "Remove one.")
        links[ends] = link
    return list(links.values())


def _settle_orders(points: Mapping[str, Vector], links: list[Link], ordering: Ordering) -> None:
    """Where letters leave open which way a member runs, the node that the file gives first comes first."""
    rank = {name: index for index, name in enumerate(points)}
    spans = {(k.start, k.end): points[k.end] - points[k.start] for k in links}
    undecided = [ends for ends, span in spans.items() if any(known_sign(part) is None for part in span)]
    for ends in undecided:
        first, second = sorted(ends, key=rank.__getitem__)
        axes = [index for index, part in enumerate(spans[ends]) if part]
        if len(axes) == 1 and _doubles_back(first, second, axes[0], points, spans):
            first, second = second, first
        for axis in axes:
            smaller, larger = tuple(points[first])[axis], tuple(points[second])[axis]
            if len(axes) > 1 and (larger - smaller).number(ordering.sample) < 0:
                smaller, larger = larger, smaller
            root = len(axes) > 1 and not spans[ends].length(ordering.sample).letters <= set(ordering.sample)
            ordering.assume(smaller, larger, stated=not root)  # a length under a root holds for either order
    for point in points.values():
        for part in point:
            if known_sign(part) is None and len(part.terms) == 2:  # one who writes L − a means it to be positive
                ordering.assume(ZERO, part, stated=False)


def _doubles_back(
    first: str, second: str, axis: int, points: Mapping[str, Vector], members: Collection[tuple[str, str]]
) -> bool:
    """Whether putting `first` before `second` would lay this member over the next one in its line."""
    for ends in members:
        for node, sense in ((first, 1), (second, -1)):
            if node in ends and set(ends) != {first, second}:
                span = tuple(points[ends[ends[0] == node]] - points[node])
                if sum(map(bool, span)) == 1 and known_sign(span[axis]) == sense:
                    return True
    return False


def _left_to_right(points: Mapping[str, Vector], ordering: Ordering) -> list[str]:
    for first, second in pairwise(points.values()):
        ordering.compare(first.x, second.x)
    rank = {name: index for index, name in enumerate(points)}

    def compare(first: str, second: str) -> int:
        if rank[first] > rank[second]:
            return -compare(second, first)
        return ordering.compare(points[first].x, points[second].x)

    return sorted(points, key=cmp_to_key(compare))


def _check_apart(layout: Layout, ordering: Ordering) -> None:
    spots = {name: point.numbers(ordering.sample) for name, point in layout.nodes.items()}
    close = _CLOSE * max(dist(spot, next(iter(spots.values()))) for spot in spots.values())
    names = list(spots)
    for index, name in enumerate(names):
        if other := next((other for other in names[:index] if dist(spots[name], spots[other]) <= close), None):
            mend = "Move one, or make them one node. For a pin between two members, list that node under `hinges`."
            raise layout.keys[name].error(f"nodes {other} and {name} are at the same place.", mend)


def check_joined(layout: Layout, bars: Collection[str], supported: Collection[str], ordering: Ordering) -> None:
    """A bar may pass a joint, as one diagonal passes another. A bending member that does so is a slip."""
    spots = {name: point.numbers(ordering.sample) for name, point in layout.nodes.items()}
    meeting: dict[str, list[Link]] = {name: [] for name in spots}
    for link in layout.links:
        meeting[link.start].append(link)
        meeting[link.end].append(link)
    for link in layout.links:
        start, end = spots[link.start], spots[link.end]
        reach = dist(start, end) * (1 + 1e-12)
        for name, spot in spots.items():
            if dist(start, spot) + dist(spot, end) > reach or name in (link.start, link.end):
                continue
            halves = f"Write it as two members, {end_name(link.start, name)} and {end_name(name, link.end)}"
            for other in meeting[name]:
                sides = sorted((dist(start, spots[other.start]), dist(start, spots[other.end])))
                ends = sorted((dist(end, spots[other.start]), dist(end, spots[other.end])))
                along = dist(spots[other.start], spots[other.end]) * (1 - 1e-12)
                if max(sides[1] - sides[0], ends[1] - ends[0]) >= along:
                    mend = f"{halves}, and give each only once."
                    raise link.key.error(f"the member {link.name} lies over {other.name}.", mend)
            if link.name not in bars or len(meeting[name]) + (name in supported) < 2:
                raise link.key.error(f"node {name} lies on {link.name}, which does not join it.", f"{halves}.")
    for name, links in meeting.items():
        if not links:
            raise layout.keys[name].error(f"no member joins node {name}.", "Add it to `members`, or remove the node.")


def check_continuous(beam: Layout) -> None:
    for left, right in pairwise(beam.links):
        if left.end != right.start:
            missing = end_name(left.end, right.start)
            mend = (
                f"`members` must list every span. One with the common section needs only its name: `{missing}: {{}}`."
            )
            raise right.key.error(f"the beam has a gap between {left.end} and {right.start}.", mend)
