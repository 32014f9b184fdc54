"""The movement of a section, by making it a named point. Any way of finding a joint's movement then finds it too."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from solutionbook.algebra import ZERO, Vector
from solutionbook.mechanics.divided import divided
from solutionbook.mechanics.places import Spot, spots_at
from solutionbook.methods.shared.renaming import free_node_names, results_in
from solutionbook.methods.shared.writing.prose import agreeing, listed_parts, plural
from solutionbook.problem.along import AtSection, Side
from solutionbook.problem.model import Member, Problem
from solutionbook.problem.quantities import Name, Role, Working
from solutionbook.trace import Equation, Worksheet
from solutionbook.trace.drawings.common import Sketch
from solutionbook.trace.naming import describe, section_in_parts


def movements_wanted(work: Worksheet) -> list[tuple[AtSection, Spot]]:
    """Those that are still to be found. The slope at a hinge is wanted on both sides."""
    wanted: dict[AtSection, Spot] = {}
    for name in work.problem.find_along:
        if isinstance(name, AtSection) and name.role is Role.SECTION_MOVEMENT:
            spots = spots_at(work.problem, name.section)
            if name.couple and len(spots) == 2 and any(spot.node in spot.member.hinges for spot in spots):
                wanted |= {name.on(spot.side): spot for spot in spots}
            else:
                wanted.setdefault(name, spots[0])
    return [(name, spot) for name, spot in wanted.items() if str(name) not in work.values]


class Points:
    """A problem with a node at each of these sections, and the names that its results have there."""

    def __init__(self, problem: Problem, wanted: Sequence[tuple[AtSection, Spot]]) -> None:
        self.given, self.problem = problem, problem
        self.new: dict[str, AtSection] = {}  # each new node, with a name that asked for it
        self._neighbour: dict[tuple[str, str], str] = {}  # for the end of a given member, the next node along it
        free = free_node_names(problem.nodes)
        nodes: dict[tuple[Member, Vector], str] = {}
        by_position = sorted(wanted, key=lambda pair: problem.number(pair[1].leg.offset + pair[1].at))
        for name, spot in by_position:
            if spot.node is None and (spot.member, self._position(spot)) not in nodes:
                node = nodes[spot.member, self._position(spot)] = next(free)
                self._divide(spot, node)
                self.new[node] = name
        self.names = {
            name: self._at_node(name, spot, spot.node or nodes[spot.member, self._position(spot)])
            for name, spot in wanted
        }
        find = dict.fromkeys([*map(self.own, problem.find), *self.names.values()])
        self.problem = replace(self.problem, find=tuple(find))

    def own(self, name: Name) -> Name:
        """A name of the given problem, as the divided one has it."""
        if name.node and name.far and name.role is not Role.SPAN_MOMENT:
            return replace(name, far=self._neighbour.get(name.ends, name.far))
        return name

    def _position(self, spot: Spot) -> Vector:
        return self.given.nodes[spot.member.start] + spot.member.axes[0] * spot.at

    def _divide(self, spot: Spot, node: str) -> None:
        start, end = spot.member.nodes
        piece, offset = self.problem.between(start, self._neighbour.get((start, end), end)), ZERO
        while self.given.number(spot.at - offset - piece.length) > 0:
            offset += piece.length
            piece = next(other for other in self.problem.members_at[piece.end] if other is not piece)
        self.problem = divided(self.problem, piece, spot.at - offset, node)
        if piece.start == start:
            self._neighbour[start, end] = node
        if piece.end == end:
            self._neighbour[end, start] = node

    def _at_node(self, name: AtSection, spot: Spot, node: str) -> Name:
        if name.couple and node in spot.member.hinges:
            return self.own(Name(name.head, node, spot.member.far(node)))
        return Name(name.head, node)

    def as_given(self, name: Name) -> Name | None:
        """None for a result at a new node, which the given problem has no name for."""
        if name.node in self.new:
            return None
        if name.far not in self.new:
            return name
        far = next((far for (near, far), node in self._neighbour.items() if (near, node) == name.ends), None)
        return replace(name, far=far)


@contextmanager
def points_at_sections(work: Worksheet) -> Iterator[Points]:
    """Within this, the worksheet's problem has a node at each section whose movement is wanted, and `find` names it."""
    points = Points(work.problem, movements_wanted(work))
    _introduce(work, points)
    borrowed = {str(points.own(name)): force for name, force in results_in(work) if points.own(name) != name}
    work.values.update(borrowed)
    work.problem = points.problem
    yield points
    work.problem = points.given
    same = []
    for name, at_node in points.names.items():
        if found := work.values.get(str(at_node)):
            same.append(Equation(describe(work.problem, name).symbol, describe(points.problem, at_node).symbol))
            work.define(name, found)
    if same:
        work.state(f"At the {plural('section', len(points.new) or 1)}, then, ", *listed_parts(same), ".")
    for key in borrowed:
        del work.values[key]
    _give_back_names(work, points)


def _introduce(work: Worksheet, points: Points) -> None:
    if not points.new:
        return
    work.step(plural("The section", len(points.new)))
    sections = {node: name.section.on(Side.ON) for node, name in points.new.items()}
    places = [(f"{node} ", *section_in_parts(points.given, section)) for node, section in sections.items()]
    work.state(f"Give {agreeing(places, 'the section', 'each section')} a name: ", *listed_parts(places), ".")
    work.figure(Sketch(replace(points.problem, loads=()), dimensions=True))


def _give_back_names(work: Worksheet, points: Points) -> None:
    """A result on the end of a divided member takes that member's name. One at a new node is only working."""
    for name, result in results_in(work):
        given = points.as_given(name)
        if given is None:
            result.identity = Working.spelt(str(name))
        elif given != name:
            about = describe(points.given, given)
            result.name, result.identity, result.symbol, result.meaning = str(given), given, about.symbol, about.meaning
            del work.values[str(name)]
            work.values.setdefault(str(given), result)
