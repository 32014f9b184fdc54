"""The ordinates of a mechanism's shape, from the unit displacement at its release by similar triangles."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from solutionbook.algebra import ONE, Value
from solutionbook.mechanics.actions import Holder
from solutionbook.mechanics.truss_cuts import sections_for
from solutionbook.methods.influence.lines.line import Piece, ordinate_name, straight_through
from solutionbook.methods.influence.lines.path import Path
from solutionbook.methods.influence.muller_breslau.mechanism import Mechanism
from solutionbook.methods.influence.muller_breslau.release import Release
from solutionbook.methods.shared.writing.prose import listed, with_unit, worded
from solutionbook.problem.along import Side
from solutionbook.problem.dimension import FORCE, LENGTH
from solutionbook.problem.influence import Response
from solutionbook.problem.quantities import Effect
from solutionbook.trace import Expr, Inline, Letter, Numbers, Quantity, Table, Worksheet, expr, given
from solutionbook.trace import Part as Words
from solutionbook.trace.moving_claims import Tabulated
from solutionbook.trace.naming import describe
from solutionbook.trace.tree import Div


@dataclass(eq=False)
class Part:
    """A rigid part, whose upward displacement is a straight line in x."""

    nodes: list[str]  # from the left
    height: Value  # at x = 0
    slope: Value
    rule: Callable[[Value], Expr] | None = None  # the formula for the size of its ordinate at x

    def at(self, x: Value) -> Value:
        return self.height + self.slope * x

    @property
    def moves(self) -> bool:
        return bool(self.height or self.slope)

    @property
    def pivot(self) -> Value:
        return -self.height / self.slope


class SimilarTriangles:
    def __init__(self, work: Worksheet, response: Response, release: Release, mechanism: Mechanism) -> None:
        self.work, self.response, self.release, self.mechanism = work, response, release, mechanism
        self.problem, self.path = release.problem, Path(release.problem)
        self.dimension = describe(work.problem, response).dimension / FORCE
        self._found: dict[tuple[Part, str], Quantity] = {}

    def pieces(self) -> list[Piece]:
        parts = self._of_a_beam() if self.problem.kind == "beam" else self._of_a_framework()
        if not parts:
            return self._from_the_joints()
        if not self.path.floor_beams:
            deck = [str(station.holder) for station in self.path.nodes]
            on_deck = [(part, [node for node in part.nodes if node in deck]) for part in parts]
            ends = [(part, node) for part, nodes in on_deck if len(nodes) > 1 for node in (nodes[0], nodes[-1])]
            return straight_through([(self._x(node), self._ordinate(part, node)) for part, node in ends])
        points = []
        for station in self.path.nodes:
            node, rise = str(station.holder), self._rise(station.holder, str(station.holder))
            part = next((part for part in parts if node in part.nodes and part.at(station.start) == rise), None)
            points.append((station.start, self._ordinate(part, node) if part else given(None, rise)))
        return straight_through(points)

    def _x(self, node: str) -> Value:
        return self.problem.nodes[node].x

    def _rise(self, holder: Holder, node: str) -> Value:
        return self.mechanism.of(holder, node).y

    def _length(self, first: Value, second: Value) -> Quantity:
        return given(None, (second - first) * (self.work.sign(second - first) or 1), LENGTH)

    def _of_a_beam(self) -> list[Part]:
        """Empty where the beam also slides along itself, and no triangle says how far."""
        action, parts = self.release.action, list[Part]()
        if action.direction.x:
            return []
        for member in sorted(self.problem.members.values(), key=lambda each: self.problem.number(self._x(each.start))):
            slope = self.mechanism.turn(member)
            height = self._rise(member, member.start) - slope * self._x(member.start)
            if parts and (parts[-1].height, parts[-1].slope) == (height, slope):
                parts[-1].nodes.append(member.end)
            else:
                parts.append(Part([*member.nodes], height, slope))
        touching = [part for part in parts if action.node in part.nodes]
        if not any(part.moves for part in parts):
            self.work.state("No member of the beam moves.")
            return parts
        self._describe([part for part in parts if part.moves])
        if action.restraint:
            self._from_a_support(touching)
        else:
            self._from_the_release(touching, expr(1))
        self._pass_on(parts)
        return parts

    def _of_a_framework(self) -> list[Part]:
        """A body that turns about its other support, or the two sides of a cut through a truss. Otherwise empty."""
        action, structure = self.release.action, self.release.structure
        if not self.path.floor_beams:
            return []
        if action.restraint and not action.couple and not action.direction.x:
            whole = self._rigid(list(self.problem.nodes))
            if whole:
                self._describe([whole])
                self._from_a_support([whole])
            return [whole] if whole else []
        for section in (
            sections_for(structure, action, structure.reactions)[:1] if action.bar and not structure.beams else ()
        ):
            sides = [part for side in section.cut.sides if (part := self._rigid(side.nodes))]
            if len(sides) == 2 and sides[0].slope and sides[1].slope and sides[0].pivot != sides[1].pivot:
                sides.sort(key=lambda part: self.problem.number(self._x(part.nodes[0])))
                self._describe(sides)
                self._from_the_release(
                    sides,
                    self._across_the_cut(sides, listed(a.name.label for a in section.left_out), section.balance.node),
                )
                return sides
        return []

    def _rigid(self, nodes: Sequence[str]) -> Part | None:
        ordered = sorted(nodes, key=lambda node: self.problem.number(self._x(node)))
        first, last = ordered[0], ordered[-1]
        if self._x(first) == self._x(last):
            return None
        slope = (self._rise(last, last) - self._rise(first, first)) / (self._x(last) - self._x(first))
        part = Part(ordered, self._rise(first, first) - slope * self._x(first), slope)
        return part if all(part.at(self._x(node)) == self._rise(node, node) for node in nodes) else None

    def _describe(self, parts: Sequence[Part]) -> None:
        words: list[Words] = []
        for part in parts:
            name = (
                f"The part from {part.nodes[0]} to {part.nodes[-1]}"
                if len(parts) > 1 or self.problem.kind == "beam"
                else "The whole"
            )
            pivots = [node for node in part.nodes if part.slope and self._x(node) == part.pivot]
            held = sorted(pivots, key=lambda node: not any(each.node == node for each in self.problem.restraints))
            if not part.slope:
                words.append(f"{name} moves without turning. ")
            elif held:
                words.append(f"{name} turns about {held[0]}. ")
            else:
                words += [f"{name} turns about ", Letter("x"), " = ", given(None, part.pivot, LENGTH), ". "]
        self.work.state(*words)

    def _across_the_cut(self, sides: Sequence[Part], others: str, centre: str) -> Expr:
        """The kink or the slip between the two sides, for a unit shortening of the bar."""
        left, right = sides
        if left.slope == right.slope:
            gap = right.height - left.height
            cosine = given(None, ONE / gap * self.work.sign(gap))
            words = (
                f"The bars {others} are parallel, so the two parts stay parallel, and slip upward or downward by {{}}."
            )
            self.work.state(*worded(words, Numbers(1 / cosine)))
            return 1 / cosine
        kink = right.slope - left.slope
        arm = given(None, ONE / kink * self.work.sign(kink), LENGTH)
        self.work.state(*worded(
            f"The lines of {others} meet at {centre}, where $x$ = {{}}, so the two parts hinge there. The cut bar "
            "passes {} from it, so the kink is {}.",
            given(None, (left.height - right.height) / kink, LENGTH), arm, Numbers(1 / arm),
        ))  # fmt: skip
        return 1 / arm

    def _from_a_support(self, parts: Sequence[Part]) -> None:
        action = self.release.action
        for part in (part for part in parts if part.moves):
            if action.couple:
                part.rule = partial(self._length, part.pivot)
            else:
                self._in_proportion(part, action.node, self._named(part, action.node, expr(1)))

    def _from_the_release(self, touching: Sequence[Part], unit: Expr) -> None:
        """`unit` is the kink or the slip between the parts on its two sides."""
        turning = [part for part in touching if part.slope]
        if len(turning) == 2:
            self._both_turn(turning, unit)
        elif turning and self.release.action.name.effect is Effect.SHEAR:
            node = self.release.action.node
            self._in_proportion(turning[0], node, self._named(turning[0], node, unit))
        elif turning:
            turning[0].rule = lambda x: _scaled(self._length(turning[0].pivot, x), unit)
        elif self.release.action.name.effect is Effect.SHEAR:
            for part in touching:
                part.rule = lambda x: unit

    def _both_turn(self, sides: Sequence[Part], unit: Expr) -> None:
        left, right = sides
        span = self._length(left.pivot, right.pivot)
        if left.slope == right.slope:
            self.work.say(
                *worded("Their pivots are {} apart, so each part's slope is the slip over that length.", span)
            )
            left.rule = lambda x: _scaled(self._length(left.pivot, x) / span, unit)
            right.rule = lambda x: _scaled(self._length(right.pivot, x) / span, unit)
            return
        hinge = (left.height - right.height) / (right.slope - left.slope)
        a, b = self._length(left.pivot, hinge), self._length(hinge, right.pivot)
        self.work.say(*worded(
            "The hinge is {} from the first pivot and {} from the second, and the pivots are {} apart. Each part takes "
            "a share of the kink, in proportion to the other's distance.", a, b, span,
        ))  # fmt: skip
        left.rule = lambda x: _scaled(self._length(left.pivot, x) * b / span, unit)
        right.rule = lambda x: _scaled(self._length(right.pivot, x) * a / span, unit)

    def _in_proportion(self, part: Part, node: str, known: Quantity) -> None:
        self._found[part, node] = known
        if part.slope:
            part.rule = lambda x: known * self._length(part.pivot, x) / self._length(part.pivot, self._x(node))
        else:
            part.rule = lambda x: known

    def _pass_on(self, parts: Sequence[Part]) -> None:
        """Outward from the release, each part carries the next by their hinge."""
        node, worked = self.release.action.node, [part for part in parts if part.rule and part.moves]
        for part in worked:
            index = parts.index(part)
            if node in (part.nodes[0], part.nodes[-1]) and not self.release.action.restraint:
                self._from_its_own_end(part, node)
            for other, hinge in ((index - 1, part.nodes[0]), (index + 1, part.nodes[-1])):
                if 0 <= other < len(parts) and parts[other].moves and not parts[other].rule:
                    self._in_proportion(parts[other], hinge, self._ordinate(part, hinge))
                    worked.append(parts[other])

    def _from_its_own_end(self, part: Part, node: str) -> None:
        """Once the ordinate at the release is known, the part's others follow from it."""
        if part.at(self._x(node)):
            self._in_proportion(part, node, self._ordinate(part, node))

    def _ordinate(self, part: Part, node: str) -> Quantity:
        if (part, node) not in self._found:
            x = self._x(node)
            same = (size for (_, at), size in self._found.items() if at == node and size.value == part.at(x))
            if known := next(same, None):
                self._found[part, node] = known
            elif part.at(x) and part.rule:
                self._found[part, node] = self._named(part, node, part.rule(x))
            else:
                self._found[part, node] = given(None, part.at(x))
        return self._found[part, node]

    def _named(self, part: Part, node: str, size: Expr) -> Quantity:
        """The triangles give its size, and the sketch its sign."""
        x, action = self._x(node), self.release.action
        formula = size if self.work.sign(size.value) == self.work.sign(part.at(x)) else -size
        side, lead = Side.ON, f"At {node}:"
        if node == action.node and action.name.effect is Effect.SHEAR:
            side = Side.AFTER if node == part.nodes[0] else Side.BEFORE
            lead = f"Just {'right' if side is Side.AFTER else 'left'} of {node}:"
        if len(self.path.stations) == len(self.problem.members) and not self.path.floor_beams:
            name = ordinate_name(self.work.problem, self.response, x, side)
            return self.work.line(name, formula, lead=lead, in_letters=False)
        meaning = f"the upward displacement of {node} in the displaced shape for {self.response}"
        return self.work.line(
            f"shape_{node}_{self.response}",
            formula,
            self.dimension,
            meaning,
            symbol=Letter("y", node),
            lead=lead,
            in_letters=False,
        )

    def _from_the_joints(self) -> list[Piece]:
        """Where the parts have no pivots that can be seen at once, the displacements of the joints are tabulated."""
        moved = {node: self.mechanism.of(node, node) for node in self.problem.nodes}
        rows: list[list[Inline]] = [
            [node, given(None, each.x), given(None, each.y)] for node, each in moved.items() if each
        ]
        if rows:
            self.work.say(
                "Every other member keeps its length and its shape, and every other support holds. "
                "That fixes how each joint moves."
            )
            self.work.claim(Tabulated([cell for row in rows for cell in row if isinstance(cell, Quantity)]))
            head = ["joint", *(with_unit(self.problem, words, self.dimension) for words in ("to the right", "upward"))]
            self.work.add(Table([head], rows, "Displacements of the joints that move"))
        points = []
        for station in self.path.stations:
            member = station.member
            nodes = (
                [self.path.left_end(member), member.far(self.path.left_end(member))]
                if member
                else [str(station.holder)]
            )
            points += [(self._x(node), given(None, self._rise(station.holder, node))) for node in nodes]
        return straight_through(points)


def _scaled(length: Expr, unit: Expr) -> Expr:
    """Times a unit displacement of 1, or of 1 over a lever arm or a cosine, as a single fraction."""
    if not isinstance(unit, Div):
        return length
    return length.top / (length.bottom * unit.bottom) if isinstance(length, Div) else length / unit.bottom
