"""What each of the editor's tools does to a problem's text.

An edit is a map such as `{"tool": "support", "at": [4, 0], "kind": "pin"}`. Where it can, it names a place by its
coordinates, so the page may send several before it has heard what the new nodes are called.
"""

from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import Any

from solutionbook.algebra import ZERO
from solutionbook.problem.errors import InputError
from solutionbook.problem.keywords import LOAD_KEYS, MEMBER_KEYS, PARAMETER_KEYS, SUPPORTS
from solutionbook.problem.quantities import end_name
from solutionbook.problem.text.document import parse
from solutionbook.web.drawing.editing import NAME_LISTS, Editing, source_of
from solutionbook.web.drawing.outline import SETTINGS, load_entries, units_of
from solutionbook.web.drawing.plan import AXES, CURVES, FRAMEWORKS, NEAR, Plan, Point, field, fields, spelt
from solutionbook.web.drawing.yaml_text import Path, flow_list, flow_map, scalar

Edit = Mapping[str, Any]
Selection = dict[str, str | int] | None  # what the page should now show the fields of

FIRST_SIZE = "10"  # of a new load
LISTS = (*NAME_LISTS, "symbols", "linear", "hinge")


def edited(text: str, edit: Edit) -> tuple[Plan, str, Selection]:
    editing = Editing(text)
    try:
        selection = TOOLS[edit["tool"]](editing, edit)
    except (LookupError, TypeError, ValueError) as error:
        raise InputError("that change does not fit the drawing as it now is.", mend="Try it again.") from error
    return editing.plan, editing.yaml.text, selection


def _point(pair: list[float]) -> Point:
    return complex(*pair)


def _member(editing: Editing, edit: Edit) -> Selection:
    """From one point to another, joined to every node on the way."""
    if editing.plan.kind in CURVES:
        raise InputError(f"{'an arch' if editing.plan.kind == 'arch' else 'a cable'} has no members to draw.")
    first, last = _point(edit["start"]), _point(edit["end"])
    if editing.plan.kind == "beam" and max(abs(first.imag), abs(last.imag)) > NEAR:
        editing.leave_the_line()
    start, end = editing.node_at(first), editing.node_at(last)
    plan = editing.plan
    on_the_way = [name for name, point in plan.points.items() if plan.lies_on(point, start, end)]
    on_the_way.sort(key=lambda name: abs(plan.points[name] - first))
    for near, far in pairwise(on_the_way):
        if not editing.plan.link_between(near, far):
            editing.add_member(near, far)
    return None


def _move(editing: Editing, edit: Edit) -> Selection:
    plan, name, point = editing.plan, edit["node"], _point(edit["to"])
    if plan.kind == "beam":
        point = complex(point.real)
    if plan.node_at(point) not in (None, name):
        raise InputError("two nodes cannot stand in one place.")
    pair = list(plan.coordinates[name])
    for axis, size in zip(AXES, (point.real, point.imag), strict=True):
        shift = size - plan.number(pair[axis])
        if abs(shift) < NEAR:
            continue
        if pair[axis].letters & plan.declared.parameters.keys():
            pair[axis] += plan.length_at(shift, axis)
        else:
            pair[axis] = plan.coordinate_at(size, axis)
    editing.place({name: (pair[0], pair[1])})
    return {"node": name}


def _coordinate(editing: Editing, edit: Edit) -> Selection:
    pair = list(editing.plan.coordinates[edit["node"]])
    pair[edit["axis"]] = editing.plan.length(edit["value"])
    editing.place({edit["node"]: (pair[0], pair[1])})
    return {"node": edit["node"]}


def _dimension(editing: Editing, edit: Edit) -> Selection:
    """Everything beyond the dimension moves with its far end."""
    plan, axis = editing.plan, edit["axis"]
    near, far = plan.lines(axis)[edit["index"] : edit["index"] + 2]
    length = plan.length(edit["value"])
    if plan.number(length) <= 0:
        raise InputError("a dimension must be more than zero.")
    parameter = next((entry for entry in plan.entries("parameters") if entry.name == spelt(far - near)), None)
    if parameter and not length.letters and not fields(parameter, PARAMETER_KEYS):
        editing.yaml.set(parameter.path, scalar(edit["value"].strip()))
        return None
    shift = [ZERO, ZERO]
    shift[axis] = length - (far - near)
    beyond = {name: pair for name, pair in plan.coordinates.items() if plan.number(pair[axis] - far) > -NEAR}
    editing.place({name: (x + shift[0], y + shift[1]) for name, (x, y) in beyond.items()})
    return None


def _node_on_the_structure(editing: Editing, edit: Edit) -> str:
    point = _point(edit["at"])
    if not editing.plan.node_at(point) and not editing.plan.link_at(point):
        raise InputError("there is no node or member there.", mend="Point at the structure.")
    return editing.node_at(point)


def _support(editing: Editing, edit: Edit) -> Selection:
    name = _node_on_the_structure(editing, edit)
    if edit["kind"] == "wall":
        editing.put("supports", name, "{type: roller, angle: 90}")
    elif edit["kind"] == "spring":
        editing.put("supports", name, "{spring: {y: 1000}}")
    elif edit["kind"] in SUPPORTS:
        editing.put("supports", name, edit["kind"])
    else:
        editing.drop("supports", name)
    return {"node": name}


def _support_field(editing: Editing, edit: Edit) -> Selection:
    editing.put("supports", edit["node"], _source(edit["value"].strip() or "free"))
    return {"node": edit["node"]}


def _hinge(editing: Editing, edit: Edit) -> Selection:
    """Puts a hinge where there is none, and takes away one that is there."""
    name = _node_on_the_structure(editing, edit)
    editing.bracket("hinges")
    if any(entry.name == name for entry in editing.plan.entries("hinges")):
        editing.drop("hinges", name)
    else:
        editing.yaml.append(editing.plan.section("hinges").path, scalar(name))
    return {"node": name}


def _load(editing: Editing, edit: Edit) -> Selection:
    kind, plan = edit["kind"], editing.plan
    load = {kind: {"point": FIRST_SIZE, "udl": FIRST_SIZE, "moment": FIRST_SIZE, "linear": f"[0, {FIRST_SIZE}]"}[kind]}
    load |= _place_of_load(plan, _point(edit["at"]), concentrated=kind in ("point", "moment"))
    run = plan.run(load.get("member", ""))
    if kind == "moment":
        load["direction"] = "cw"
    elif run and abs((plan.points[run[1]] - plan.points[run[0]]).real) < NEAR:
        load["direction"] = "right"  # along a column, a load would not bend it
    editing.bracket("loads")
    editing.yaml.append(plan.section("loads").path, flow_map(load), one_a_line=True)
    return {"load": len(load_entries(editing.plan)) - 1}


def _place_of_load(plan: Plan, point: Point, concentrated: bool) -> dict[str, str]:
    if plan.kind in CURVES:
        return {"at": scalar(spelt(plan.length_at(point.real, 0)))} if concentrated else {}
    if concentrated and (node := plan.node_at(point)):
        return {"node": scalar(node)}
    link = plan.link_at(point)
    if not link:
        raise InputError("there is no member there.", mend="Point at the structure.")
    if plan.kind == "truss":
        raise InputError("a truss is loaded at its joints.", mend="Put a force on a joint.")
    place = {"member": scalar(end_name(link.start, link.end))}
    if concentrated:
        along = point - plan.points[link.start]
        axis = 0 if abs(along.real) > NEAR else 1
        place["at"] = scalar(spelt(plan.length_at(abs(along), axis)))
    return place


def _move_load(editing: Editing, edit: Edit) -> Selection:
    editing.bracket("loads")
    entry = load_entries(editing.plan)[edit["load"]]
    place = _place_of_load(editing.plan, _point(edit["to"]), concentrated=True)
    for key in ("node", "member", "at"):
        path = field(entry, key, LOAD_KEYS).path
        if key in place:
            editing.yaml.set(path, place[key])
        else:
            editing.yaml.remove(path)
    return {"load": edit["load"]}


def _load_field(editing: Editing, edit: Edit) -> Selection:
    editing.bracket("loads")
    entry = load_entries(editing.plan)[edit["load"]]
    _set_field(editing, field(entry, edit["key"], LOAD_KEYS).path, edit)
    return {"load": edit["load"]}


def _member_field(editing: Editing, edit: Edit) -> Selection:
    entry = editing.properties_of(*edit["nodes"])
    _set_field(editing, field(entry, edit["key"], MEMBER_KEYS).path, edit)
    return {"member": end_name(*edit["nodes"])}


def _set_field(editing: Editing, path: Path, edit: Edit) -> None:
    """To what was typed in its box. An empty box removes it."""
    typed = edit["value"].strip()
    if not typed:
        editing.yaml.remove(path, with_parents=False)
    elif edit["key"] in ("title", "statement"):
        editing.yaml.set(path, scalar(typed))
    elif edit["key"] in LISTS or (edit["key"] in ("node", "member") and "," in typed):
        items = [scalar(item.strip()) for item in typed.strip("[]").split(",") if item.strip()]
        editing.yaml.set(path, flow_list(items))
    else:
        editing.yaml.set(path, _source(typed))


def _source(typed: str) -> str:
    return source_of(parse(typed, "this box")) if typed.startswith("{") else scalar(typed)


def _delete(editing: Editing, edit: Edit) -> Selection:
    if "load" in edit:
        editing.bracket("loads")
        editing.yaml.remove(load_entries(editing.plan)[edit["load"]].path)
        return None
    before = editing.plan
    if before.kind in CURVES:
        raise InputError("these nodes give the curve its shape, so they stay.")
    if "node" in edit:
        doomed = [link for link in before.links if edit["node"] in (link.start, link.end)]
    else:
        doomed = [link for link in before.links if {link.start, link.end} == set(edit["nodes"])]
    kept = {node for link in before.links if link not in doomed for node in (link.start, link.end)}
    lost = {node for link in doomed for node in (link.start, link.end)} - kept
    if before.kind == "beam" and "node" in edit:
        lost = set()  # the spans on each side of it become one
    elif before.kind == "beam" and not lost:
        raise InputError("a beam is one piece, so only a span at its end can go.", mend="Delete a node instead.")
    for link in doomed:
        if link.entry:
            editing.drop("members", link.entry.name)
    for name in lost | ({edit["node"]} if "node" in edit else set()):
        editing.drop("nodes", name)
    if before.kind == "beam" and len(doomed) == 2 and doomed[0].entry:
        ends = [node for link in doomed for node in (link.start, link.end) if node != edit["node"]]
        editing.add_member(ends[0], ends[1], source_of(doomed[0].entry.value))
    editing.forget_the_lost(before)
    return None


def _setting(editing: Editing, edit: Edit) -> Selection:
    key, plan = edit["key"], editing.plan
    if key in units_of(plan):
        editing.yaml.set(plan.section("units").path, flow_map(units_of(plan) | {key: scalar(edit["value"])}))
    elif key == "structure":
        _change_kind(editing, edit["value"])
    elif key in SETTINGS:
        _set_field(editing, plan.section(key).path, edit)
    else:
        raise KeyError(key)
    return None


def _change_kind(editing: Editing, kind: str) -> None:
    plan = editing.plan
    if kind not in FRAMEWORKS or plan.kind not in FRAMEWORKS:
        raise InputError(f"this {plan.kind} cannot become another kind of structure.", mend="Start from a shape.")
    if plan.kind == "beam" and kind != "beam":
        editing.leave_the_line(kind)
        return
    if kind == "beam":
        if any(y for _, y in plan.coordinates.values()):
            raise InputError("a beam lies along y = 0, and these nodes do not.")
        editing.yaml.replace({plan.nodes[name].path: scalar(spelt(x)) for name, (x, _) in plan.coordinates.items()})
    editing.yaml.set(plan.section("structure").path, kind)


TOOLS: dict[str, Callable[[Editing, Edit], Selection]] = {
    "member": _member,
    "move": _move,
    "coordinate": _coordinate,
    "dimension": _dimension,
    "support": _support,
    "support-field": _support_field,
    "hinge": _hinge,
    "load": _load,
    "move-load": _move_load,
    "load-field": _load_field,
    "member-field": _member_field,
    "delete": _delete,
    "setting": _setting,
}
