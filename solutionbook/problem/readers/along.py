"""The names of results along a structure: `M(2)`, `V(BC at 1.5-)`, `Mmax`, `Mmax_AC`, `contraflexure`."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace

from solutionbook.algebra import ZERO, Value
from solutionbook.problem import limits
from solutionbook.problem.along import (
    AT_A_SECTION,
    ONLY_IN,
    OVERALL,
    Along,
    AtSection,
    Contraflexure,
    Ends,
    Location,
    Overall,
    Section,
    Side,
)
from solutionbook.problem.errors import InputError, Place, did_you_mean
from solutionbook.problem.expressions.ordering import Ordering
from solutionbook.problem.expressions.scope import Scope
from solutionbook.problem.model import Problem
from solutionbook.problem.names import node_pair, parse_name, read_names
from solutionbook.problem.quantities import HEADS, Name, Role
from solutionbook.problem.readers.positions import Positions
from solutionbook.problem.readers.runs import Run, Runs
from solutionbook.problem.text.tree import Node, folded, listed, plain, quoted

_SIDES = {"-": Side.BEFORE, "+": Side.AFTER}
_CONTRAFLEXURE = ("contraflexure", "pointsofcontraflexure", "pointofcontraflexure", "inflection", "inflexion")
_AT_COLLAPSE = ("load_factor", "Mp_needed")  # plastic collapse gives these whether or not they are asked for


def read_find(node: Node, positions: Positions) -> tuple[tuple[Name, ...], tuple[Along, ...]]:
    """The list under `find`: the results at nodes and members' ends, and those along the structure."""
    reader = AlongReader(positions)
    at_nodes: list[Node] = []
    along: dict[str, Along] = {}
    for item in node.words("`find`"):
        whole = re.sub(r"\[[^\]]+\]$", "", item.word("a name in `find`"))  # each case's part is given with it
        if whole in _AT_COLLAPSE and any(member.Mp for member in positions.problem.members.values()):
            continue
        name = reader.name(Node(item.place, whole))
        if name is None:
            at_nodes.append(item)
            continue
        asked = name.extreme if isinstance(name, Location) else name
        along.setdefault(str(asked), asked)
        limits.at_most(len(along), limits.SECTIONS, "sections in `find`", item.place, "Ask for fewer.")
    return read_names("find", Node(node.place, sequence=tuple(at_nodes)), positions.problem), tuple(along.values())


def parse_result(text: str, problem: Problem, place: Place | None = None) -> Name | Along:
    """Any result that `find` could name, for a problem that has been read already."""
    names = {symbol: Value.letter(symbol) for symbol in problem.symbols} | dict(problem.parameters)
    ordering = Ordering.keeping(problem.sample)
    positions = Positions(problem, Scope(problem.units, names, ordering=ordering), ordering)
    return AlongReader(positions).name(Node(place or Place(problem.file), text)) or parse_name(text, problem, place)


def also_finding(problem: Problem, names: Iterable[Name | Along]) -> Problem:
    """As if its `find` named these too."""
    wanted = [*problem.wanted, *(name.extreme if isinstance(name, Location) else name for name in names)]
    along = {str(name): name for name in wanted if isinstance(name, Along)}
    at_nodes = dict.fromkeys(name for name in wanted if isinstance(name, Name))
    return replace(problem, find=tuple(at_nodes), find_along=tuple(along.values()))


class AlongReader:
    def __init__(self, positions: Positions) -> None:
        self.problem, self.positions = positions.problem, positions
        self.runs = Runs(self.problem)

    def name(self, item: Node) -> Along | None:
        """None for what is not such a name, and so may be a `Name`."""
        text = " ".join(plain(item.word("a name")).split())
        if "@" in text:
            mend = "Name the quantity under `influence`, and the position under `ordinates`, spelt in the same way."
            raise item.error(f"{quoted(text)} is not an ordinate that the file asks for.", mend)
        if re.match(r"(max|min)_", text):
            mend = "Give a `moving` load, and name the quantity under `influence`. Both of its extremes are then given."
            raise item.error(f"{quoted(text)} comes from `moving` and `influence`, and cannot be named here.", mend)
        if called := re.fullmatch(r"(\w+) ?\((.*)\)", text):
            return self._at_section(called[1], called[2].strip(), item)
        if folded(text) in _CONTRAFLEXURE:
            return self._on_a_beam(Contraflexure(), item)
        if numbered := re.fullmatch(r"x0_([1-9]\d{0,3})", text):
            return self._on_a_beam(Contraflexure(int(numbered[1])), item)
        if text.startswith("x_"):
            extreme = self._overall(text.removeprefix("x_"), item)
            return Location(extreme) if extreme and extreme.role is Role.EXTREME else None
        return self._overall(text, item)

    def section(self, text: str, item: Node) -> Section:
        """`2`, `L/2-` or `BC at 1.5`. An error points at the item."""
        side = _SIDES.get(text[-1:], Side.ON)
        if side:
            text = text[:-1].strip()
        member, at, position = text.rpartition(" at ")
        run = self._run(member, item) if at else self.runs.whole(item)
        if run is None:
            example = next(iter(self.problem.members))
            mend = f"Name the member, and the distance from its first node: `M({example} at 1.5)`."
            raise item.error(f"a {self.problem.kind} has no x of its own, so {quoted(text)} is not a section.", mend)
        position = re.sub(r"^x ?= ?", "", position)
        if not position:
            raise item.error("the brackets hold no position.", "Write one, as in `M(2)` or `M(AB at 1.5)`.")
        reaches = {run.legs[0].near: ZERO} | {leg.far: leg.reach for leg in run.legs}
        is_node = position in reaches and position[0].isalpha() and position not in self.positions.scope.names
        distance = reaches[position] if is_node else self.positions.read(Node(item.place, position), run, "section")
        if (distance, side) in ((ZERO, Side.BEFORE), (run.length, Side.AFTER)):
            whole = run.name if at else f"the {self.problem.kind}"
            raise item.error(f"`{position}{side.mark}` is just off the end of {whole}.", f"Write `{position}`.")
        for leg in run.legs:  # among the loads' positions, where letters leave the order open
            if self.positions.compare(distance, leg.reach) <= 0:
                self.positions.note(leg, distance)
                break
        return Section(
            run.as_written(distance), position, side, _ends(run) if at else None, position if is_node else None
        )

    def _at_section(self, head: str, position: str, item: Node) -> AtSection:
        heads = [each for each in AT_A_SECTION if self._has(each)]
        if head not in heads:
            message = f"{quoted(head)} is not a quantity at a section. {did_you_mean(head, heads)}".strip()
            raise item.error(message, f"A section has {listed(heads)}, as in `M(2)`.")
        name = AtSection(head, self.section(position, item))
        self._check_bends(name, name.section.ends, item)
        return name

    def _overall(self, text: str, item: Node) -> Overall | None:
        head, _, tail = text.partition("_")
        if head not in OVERALL or not self._has(head) or tail in self.problem.nodes or (tail and head in ONLY_IN):
            return None
        if not tail:
            name = Overall(head)
            self._on_a_beam(name, item, f"Name a member or a straight run, as in `{self._example(name)}`.")
            return name
        near, far = node_pair(tail, self.problem.nodes, item.place)
        if head in HEADS and any(member.far(near) == far for member in self.problem.members_at[near]):
            return None
        name = Overall(head, _ends(self._run(tail, item)))
        self._check_bends(name, name.ends, item)
        return name

    def _has(self, head: str) -> bool:
        return head not in ONLY_IN or self.problem.kind in ONLY_IN[head]

    def _example(self, name: Overall) -> Overall:
        return replace(name, ends=next(iter(self.problem.members.values())).nodes)

    def _run(self, text: str, item: Node) -> Run:
        if self.problem.curve:
            mend = "Name a section by its x, as in `M(2)`. An extreme is for the whole, as in `Mmax`."
            raise item.error(f"the {self.problem.kind} has no members, so {quoted(text)} is not one.", mend)
        return self.runs.between(*node_pair(text, self.problem.nodes, item.place), item)

    def _on_a_beam(self, name: Along, item: Node, mend: str = "The bending moment diagram marks them.") -> Along:
        if self.runs.whole(item) is None:
            raise item.error(f"a {self.problem.kind} has no x of its own, so it has no `{name}`.", mend)
        return name

    def _check_bends(self, name: Along, ends: Ends | None, item: Node) -> None:
        if not self.problem.plane:
            mend = "Put a node there, and name the member's end or the node."
            raise InputError(
                f"`{name}` is for beams and plane frames, and not a {self.problem.kind}.", item.place, mend
            )
        for leg in self.runs.between(*ends, item).legs if ends else ():
            if leg.member.bar:
                mend = f"A bar has only its axial force, `N_{leg.member.name}`."
                raise item.error(f"{leg.member.name} is a bar, so it has no `{name}`.", mend)


def _ends(run: Run) -> Ends:
    return run.legs[0].near, run.legs[-1].far
