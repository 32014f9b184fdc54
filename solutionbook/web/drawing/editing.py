"""A problem's text while it is edited, with the changes that several of the editor's tools share."""

from collections.abc import Mapping
from itertools import count
from string import ascii_uppercase

from solutionbook.algebra import ZERO, Value
from solutionbook.problem.errors import InputError
from solutionbook.problem.keywords import LOAD_KEYS, MEMBER_KEYS
from solutionbook.problem.quantities import end_name
from solutionbook.problem.text.document import as_meant
from solutionbook.problem.text.tree import Node
from solutionbook.web.drawing.outline import load_entries
from solutionbook.web.drawing.plan import AXES, NEAR, Entry, Link, Plan, Point, fields, spelt
from solutionbook.web.drawing.yaml_text import Path, YamlText, flow_list, flow_map, scalar

NAME_LISTS = ("find", "redundants", "unknowns")


def source_of(node: Node) -> str:
    """An entry as one line of YAML."""
    if node.mapping is not None:
        return flow_map({source_of(key): source_of(value) for key, value in node.mapping})
    if node.sequence is not None:
        return flow_list([source_of(item) for item in node.sequence])
    return "{}" if node.scalar is None else scalar(node.scalar)


class Editing:
    def __init__(self, text: str) -> None:
        self._plan = Plan(text)  # the reader's limits come before any other parsing
        self.yaml = YamlText(as_meant(text))
        self._planned = self.yaml.text
        if self.yaml.has_aliases():
            raise InputError("this text uses a YAML alias (`*name`).", mend="Change it on the YAML tab.")

    @property
    def plan(self) -> Plan:
        """Of the text as it now is."""
        if self._planned != self.yaml.text:
            self._plan, self._planned = Plan(self.yaml.text), self.yaml.text
        return self._plan

    def bracket(self, *keys: str) -> None:
        """Put brackets round a list that was typed without them, so that its items can be edited."""
        for key in keys:
            section = self.plan.section(key)
            if section.value.scalar is not None:
                self.yaml.set(section.path, flow_list([source_of(item) for item in section.value.words(key)]))
            elif key == "loads" and section.value.mapping is not None:
                self.yaml.set(section.path, flow_list([source_of(section.value)]))

    def put(self, key: str, name: str, source: str) -> None:
        """Set a name under `nodes`, `members` or `supports`, whether the file has a map there or a list of maps."""
        section = self.plan.section(key)
        if entry := next((entry for entry in self.plan.entries(key) if entry.name == name), None):
            self.yaml.set(entry.path, source)
        elif section.value.sequence is not None:
            self.yaml.append(section.path, flow_map({name: source}))
        else:
            self.yaml.set((*section.path, name), source)

    def drop(self, key: str, name: str) -> None:
        self.bracket(key)
        if entry := next((entry for entry in self.plan.entries(key) if entry.name == name), None):
            self.yaml.remove(entry.path)

    def place(self, coordinates: Mapping[str, tuple[Value, Value]]) -> None:
        """Move nodes. A coordinate that does not change keeps its spelling."""
        plan, sources = self.plan, dict[Path, str]()
        for name, pair in coordinates.items():
            entry = plan.nodes[name]
            changed = [axis for axis in AXES if pair[axis] != plan.coordinates[name][axis]]
            if len(entry.value.sequence or ()) == len(AXES):
                sources |= {(*entry.path, axis): scalar(spelt(pair[axis])) for axis in changed}
            elif changed:
                sources[entry.path] = self._point_source(pair)
        self.yaml.replace(sources)

    def node_at(self, point: Point) -> str:
        """The node that is there, or else a new one, which divides any member that it lies on."""
        if name := self.plan.node_at(point):
            return name
        if abs(point.imag) > NEAR and self.plan.kind == "beam":
            self.leave_the_line()
        plan = self.plan
        name, link = _free_name(plan), plan.link_at(point)
        self.put("nodes", name, self._point_source(_coordinates_at(plan, point, link)))
        if link and link.entry:
            self._divide(link, name)
        return name

    def leave_the_line(self, kind: str = "frame") -> None:
        """Turn a beam into a frame or a truss: its nodes gain a y, and its members are listed."""
        plan = self.plan
        ends = sorted(plan.points, key=lambda name: plan.points[name].real)
        for entry in load_entries(plan):  # only a beam can place a load by its own x
            given = fields(entry, LOAD_KEYS)
            if not given.keys() & {"node", "member"} and len(ends) > 1:
                self._measure_from(ends[0], given)
                self.yaml.set((*entry.path, "member"), end_name(ends[0], ends[-1]))
        bare = [entry for entry in plan.nodes.values() if entry.value.scalar is not None]
        self.yaml.replace({entry.path: flow_list([source_of(entry.value), "0"]) for entry in bare})
        self.list_members()
        self.yaml.set(plan.section("structure").path, kind)

    def list_members(self) -> None:
        """Write out a beam's members where the text leaves them unsaid."""
        if unsaid := [end_name(link.start, link.end) for link in self.plan.links if not link.entry]:
            self.yaml.set(self.plan.section("members").path, flow_list(unsaid))

    def add_member(self, start: str, end: str, properties: str = "{}") -> None:
        self.bracket("members")
        section, name = self.plan.section("members"), end_name(start, end)
        if section.value.mapping is not None:
            self.yaml.set((*section.path, name), properties)
        else:
            self.yaml.append(section.path, scalar(name) if properties == "{}" else flow_map({name: properties}))

    def properties_of(self, start: str, end: str) -> Entry:
        """A member's map of properties, made if it has none."""
        self.list_members()
        self.bracket("members")
        link = self.plan.link_between(start, end)
        if not link or not link.entry:
            raise InputError(f"there is no member {end_name(start, end)}.")
        if isinstance(link.entry.path[-1], int):
            self.yaml.set(link.entry.path, flow_map({link.entry.name: "{}"}))
            return self.properties_of(start, end)
        return link.entry

    def forget_the_lost(self, before: Plan) -> None:
        """Remove whatever stood on, or named, a node or a member that has gone."""
        for name in before.nodes.keys() - self.plan.nodes.keys():
            self.drop("supports", name)
            self.drop("hinges", name)
        self.bracket("loads", *NAME_LISTS)
        for entry in reversed(load_entries(self.plan)):
            self._forget_in_load(entry, before)
        for key in NAME_LISTS:
            for entry in reversed(self.plan.entries(key)):
                where = entry.name.partition("_")[2]  # as typed, since an unfinished problem cannot read its names
                if _is_node_or_member(before, where) and not _is_node_or_member(self.plan, where):
                    self.yaml.remove(entry.path)

    def _forget_in_load(self, entry: Entry, before: Plan) -> None:
        for key, target in fields(entry, LOAD_KEYS).items():
            if key not in ("node", "member"):
                continue
            names = [item.word(key) for item in target.value.words(key)]
            kept = [name for name in names if _can_be_loaded(self.plan, name) or not _can_be_loaded(before, name)]
            if not kept:
                self.yaml.remove(entry.path)
            elif kept != names:
                self.yaml.set(target.path, flow_list([scalar(name) for name in kept]))

    def _measure_from(self, node: str, given: Mapping[str, Entry]) -> None:
        origin = self.plan.coordinates[node][0]
        for key in given.keys() & {"at", "from", "to"} if origin else ():
            position = self.plan.length(given[key].value.word("a position"))
            self.yaml.set(given[key].path, scalar(spelt(position - origin)))

    def _divide(self, link: Link, node: str) -> None:
        """Both halves keep the member's properties, and a hinge stays at its own end."""
        assert link.entry
        before = self.plan
        given = {key: entry.value for key, entry in fields(link.entry, MEMBER_KEYS).items()}
        hinges = [item.word("a hinge") for item in given.pop("hinge").words("`hinge`")] if "hinge" in given else []
        for kept, ends in ((link.start, (link.start, node)), (link.end, (node, link.end))):
            properties = {key: source_of(value) for key, value in given.items()}
            if kept in hinges:
                properties["hinge"] = scalar(kept)
            self.add_member(*ends, flow_map(properties))
        self.drop("members", link.entry.name)
        self.forget_the_lost(before)

    def _point_source(self, pair: tuple[Value, Value]) -> str:
        x, y = (scalar(spelt(coordinate)) for coordinate in pair)
        return x if self.plan.kind == "beam" else flow_list([x, y])


def _coordinates_at(plan: Plan, point: Point, link: Link | None) -> tuple[Value, Value]:
    """On an inclined member, the new node is put exactly on its line."""
    x, y = plan.coordinate_at(point.real, 0), plan.coordinate_at(point.imag, 1)
    if plan.kind == "beam":
        return x, ZERO
    if link:
        (x0, y0), (x1, y1) = plan.coordinates[link.start], plan.coordinates[link.end]
        if x1 != x0 and y1 != y0:
            y = y0 + (y1 - y0) * (x - x0) / (x1 - x0)
    return x, y


def _free_name(plan: Plan) -> str:
    if plan.nodes and all(name.isdigit() for name in plan.nodes):
        return str(max(map(int, plan.nodes)) + 1)
    names = (f"{letter}{lap or ''}" for lap in count() for letter in ascii_uppercase)
    return next(name for name in names if name not in plan.nodes)


def _can_be_loaded(plan: Plan, name: str) -> bool:
    return name in plan.nodes or plan.run(name) is not None


def _is_node_or_member(plan: Plan, name: str) -> bool:
    run = plan.run(name)
    return name in plan.nodes or bool(run and plan.link_between(*run))
