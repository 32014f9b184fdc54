"""What the editor draws and lists, as plain data. Points are pairs of numbers, with y up."""

from cmath import phase, rect
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from math import tau
from typing import Any

from solutionbook.problem.errors import InputError
from solutionbook.problem.keywords import (
    DIRECTIONS,
    LOAD_DETAILS,
    LOAD_KEYS,
    LOAD_KINDS,
    MEMBER_KEYS,
    SENSES,
    SUPPORT_KEYS,
    SUPPORTS,
    UNIT_KEYS,
)
from solutionbook.problem.quantities import end_name
from solutionbook.problem.text.tree import Node, Vocabulary, keyword
from solutionbook.web.drawing.plan import AXES, CURVES, STEPS_IN_A_LETTER, Entry, Plan, Point, fields, spelt, words_of

Data = dict[str, Any]

SETTINGS = ("title", "statement", "symbols", "convention", "detail", "redundants", "find")
PIECES = 24  # of a curve


def outline(plan: Plan) -> Data:
    supports = {entry.name: entry for entry in plan.entries("supports")}
    hinges = {entry.name for entry in plan.entries("hinges")}
    nodes = [
        {
            "name": name,
            "at": _pair(plan.points[name]),
            "typed": [spelt(coordinate) for coordinate in plan.coordinates[name]],
            "support": _support(supports[name]) if name in supports else None,
            "hinge": name in hinges,
        }
        for name in plan.nodes
    ]
    members = [
        {
            "name": end_name(link.start, link.end),
            "nodes": [link.start, link.end],
            "fields": _texts(link.entry, MEMBER_KEYS) if link.entry else {},
        }
        for link in plan.links
    ]
    curve = _curve(plan)
    return {
        "kind": plan.kind,
        "nodes": nodes,
        "members": members,
        "curve": [_pair(point) for point in curve],
        "loads": [_load(plan, entry, curve) for entry in load_entries(plan)],
        "dimensions": [list(_dimensions(plan, axis)) for axis in AXES],
        "steps": [_letter_step(plan, axis) for axis in AXES],
        "settings": _settings(plan),
    }


def load_entries(plan: Plan) -> list[Entry]:
    loads = plan.section("loads")
    return [Entry("", (*loads.path, index), item) for index, item in enumerate(loads.value.items("`loads`"))]


def _pair(point: Point) -> list[float]:
    return [point.real, point.imag]


def _texts(entry: Entry, keys: Vocabulary) -> dict[str, str]:
    return {key: words_of(each.value) for key, each in fields(entry, keys).items()}


def _usual(word: str, vocabulary: Vocabulary) -> str:
    """A keyword in its usual spelling; anything else as it is."""
    with suppress(InputError):
        return keyword(word, vocabulary, "a keyword")
    return word


def _support(entry: Entry) -> Data:
    given = _texts(entry, SUPPORT_KEYS)
    kind = _usual(entry.value.scalar or given.get("type", ""), SUPPORTS)
    if not kind:
        kind = "roller" if "angle" in given else "spring" if "spring" in given else "other"
    return {"kind": kind, "angle": given.get("angle", "0"), "typed": words_of(entry.value)}


def _dimensions(plan: Plan, axis: int) -> Iterator[Data]:
    for first, second in pairwise(plan.lines(axis)):
        yield {"from": plan.number(first), "to": plan.number(second), "typed": spelt(second - first)}


def _letter_step(plan: Plan, axis: int) -> float | None:
    letter = plan.letter_along(axis)
    return plan.number(letter) / STEPS_IN_A_LETTER if letter else None


def _settings(plan: Plan) -> dict[str, str]:
    found = {key: words_of(plan.section(key).value) for key in SETTINGS}
    found["convention"] = _usual(found["convention"], SENSES)
    return found | units_of(plan) | {"structure": plan.kind}


def units_of(plan: Plan) -> dict[str, str]:
    units = plan.declared.scope.units
    return dict(zip(UNIT_KEYS, (units.force, units.length), strict=True))


def _load(plan: Plan, entry: Entry, curve: list[Point]) -> Data:
    given = _texts(entry, LOAD_KEYS)
    kind = next((key for key in given if key in LOAD_KINDS), "")
    if "direction" in given:
        given["direction"] = _usual(_usual(given["direction"], DIRECTIONS), SENSES)
    places: list[tuple[Point, Point]] = []
    with suppress(InputError):  # it is listed all the same, so that it can be mended
        places = list(_places(plan, entry, curve))
    return {
        "kind": kind,
        "fields": given,
        "keys": [kind, *LOAD_DETAILS.get(kind, ())],
        "places": [[_pair(start), _pair(stop)] for start, stop in places],
    }


def _places(plan: Plan, entry: Entry, curve: list[Point]) -> Iterator[tuple[Point, Point]]:
    """Where a load starts and stops, on each thing that it names."""
    given = {key: each.value for key, each in fields(entry, LOAD_KEYS).items()}

    def extent(first: float, last: float) -> tuple[float, float]:
        def position(key: str, otherwise: float) -> float:
            return plan.number(plan.length(given[key].word("a position"))) if key in given else otherwise

        return position("from", position("at", first)), position("to", position("at", last))

    if "node" in given:
        names = [item.word("a node") for item in given["node"].words("`node`")]
        yield from ((plan.points[name],) * 2 for name in names if name in plan.points)
    elif "member" in given:
        for start, end in _runs(plan, given["member"]):
            origin, span = plan.points[start], plan.points[end] - plan.points[start]
            near, far = extent(0, abs(span))
            yield origin + rect(near, phase(span)), origin + rect(far, phase(span))
    elif plan.points:
        xs = [point.real for point in plan.points.values()]
        near, far = extent(min(xs), max(xs))
        level = max(point.imag for point in (*curve, *plan.points.values()))
        if near == far and curve:
            level = min(curve, key=lambda point: abs(point.real - near)).imag
        yield complex(near, level), complex(far, level)


def _runs(plan: Plan, members: Node) -> list[tuple[str, str]]:
    names = [item.word("a member") for item in members.words("`member`")]
    if names == ["all"]:
        return [(link.start, link.end) for link in plan.links]
    return [run for run in map(plan.run, names) if run]


def _curve(plan: Plan) -> list[Point]:
    """An arch's axis through its three nodes. A cable's shape is not known until it is solved, so it only hangs."""
    points = sorted(plan.points.values(), key=lambda point: point.real)
    if plan.kind not in CURVES or len({point.real for point in points}) < max(len(points), 2):
        return []
    first, last = points[0], points[-1]
    middle = points[1] if len(points) > 2 else (first + last) / 2 - 1j * (last - first).real / 6
    shares = [step / PIECES for step in range(PIECES + 1)]
    shape = next((words_of(value) for key, value in plan.document.mapping or () if key.scalar == "shape"), "")
    turn = (last - first) / (middle - first)
    if shape.startswith("circ") and abs(turn.imag) > 1e-9:
        centre = first + (middle - first) * (turn - abs(turn) ** 2) / (2j * turn.imag)
        sweep = phase((last - centre) / (first - centre)) % -tau
        return [centre + (first - centre) * rect(1, sweep * share) for share in shares]
    at = (middle - first).real / (last - first).real
    rise = (middle - first - (last - first) * at).imag / (at * (1 - at))
    return [first + (last - first) * share + 1j * rise * share * (1 - share) for share in shares]
