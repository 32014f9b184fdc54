"""Cuts through a plane truss, and the one equation of a cut that gives the force in a chosen bar."""

from __future__ import annotations

from collections import deque
from collections.abc import Collection, Iterator, Sequence
from string import ascii_uppercase

from solutionbook.algebra import Vector
from solutionbook.algebra.vector import AXES
from solutionbook.mechanics.actions import Action, Structure
from solutionbook.mechanics.free_bodies import Balance, FreeBody, force_sum_across, free_body
from solutionbook.problem.loads import NodeLoad
from solutionbook.records import record

MOST_BARS = 4  # a K truss is cut through four bars; most trusses need three


@record(eq=False)
class TrussCut:
    """Bars whose removal parts a truss in two."""

    bars: tuple[Action, ...]
    sides: tuple[FreeBody, FreeBody]


@record(eq=False)
class Section:
    """One side of a cut, and an equation of it in which `bar` is the only unknown."""

    cut: TrussCut
    bar: Action
    balance: Balance
    left_out: tuple[Action, ...]  # the other unknowns, which meet at its moment centre or lie across its axis


@record
class _LineOfAction:
    node: str
    point: Vector
    direction: Vector

    def passes_through(self, point: Vector) -> bool:
        return not (point - self.point).cross(self.direction)

    def is_parallel_to(self, other: _LineOfAction) -> bool:
        return not self.direction.cross(other.direction)

    def meeting(self, other: _LineOfAction) -> Vector:
        reach = (other.point - self.point).cross(other.direction).z / self.direction.cross(other.direction).z
        return self.point + self.direction * reach


def cuts_through(structure: Structure, bar: Action, most: int = MOST_BARS) -> list[TrussCut]:
    """Every cut through this bar and at most `most` bars in all, the smallest first. None just isolates a joint."""
    start, end = bar.name.ends
    found, waiting, seen = [], deque([frozenset([bar])]), set()
    while waiting:
        removed = waiting.popleft()
        reached = _paths_from(structure, start, removed, end)
        if end not in reached:
            found.append(_cut(structure, removed, reached))
        elif len(removed) < most:  # the cut must also pass through some bar of this path
            larger = [removed | {other} for other in reached[end]]
            waiting += [bars for bars in larger if bars not in seen]
            seen.update(larger)
    return [cut for cut in found if cut]


def _paths_from(
    structure: Structure, start: str, removed: Collection[Action], goal: str | None = None
) -> dict[str, tuple[Action, ...]]:
    """The shortest chain of bars to each joint that can be reached. The search stops at the goal."""
    paths: dict[str, tuple[Action, ...]] = {start: ()}
    waiting = deque([start])
    while waiting and goal not in paths:
        node = waiting.popleft()
        for bar in structure.on[node]:
            if bar.member and bar not in removed and bar.member.far(node) not in paths:
                paths[bar.member.far(node)] = (*paths[node], bar)
                waiting.append(bar.member.far(node))
    return paths


def _cut(structure: Structure, removed: Collection[Action], reached: Collection[str]) -> TrussCut | None:
    """None unless every bar removed joins the two sides, and each side is one piece of several joints."""
    near = [node for node in structure.problem.nodes if node in reached]
    far = [node for node in structure.problem.nodes if node not in reached]
    if min(len(near), len(far)) < 2 or len(_paths_from(structure, far[0], removed)) < len(far):
        return None
    if any(sum(node in reached for node in bar.name.ends) != 1 for bar in removed):
        return None
    bars = tuple(bar for bar in structure.bars if bar in removed)
    return TrussCut(bars, (free_body(structure, "part", near), free_body(structure, "part", far)))


def sections_for(structure: Structure, bar: Action, known: Collection[Action], most: int = MOST_BARS) -> list[Section]:
    """Each way to find this bar's force from one equation of one cut, the easiest first."""
    cuts = cuts_through(structure, bar, most)
    found = [section for cut in cuts for side in cut.sides for section in _sections(structure, cut, side, bar, known)]
    return sorted(found, key=lambda section: effort(structure, section))


def effort(structure: Structure, section: Section) -> tuple[int, int, int]:
    """The number of bars cut, then of factors in the equation, and then of joints to draw."""
    problem, balance = structure.problem, section.balance
    loads = [load for node in balance.body.nodes for load in problem.each(NodeLoad, node)]
    terms = [*balance.action_terms(problem), *(term for load in loads for term in balance.terms_of(problem, load))]
    return len(section.cut.bars), sum(1 + len(term.factors) for term in terms), len(balance.body.holders)


def _sections(
    structure: Structure, cut: TrussCut, side: FreeBody, bar: Action, known: Collection[Action]
) -> Iterator[Section]:
    nodes = structure.problem.nodes
    lines = {
        action: _LineOfAction(node, nodes[node], action.direction)
        for action, node, _ in side.boundary
        if action is bar or action not in known
    }
    sought = lines.pop(bar)
    if balance := _equation_without(structure, side, sought, list(lines.values())):
        yield Section(cut, bar, balance, tuple(lines))


def _equation_without(
    structure: Structure, side: FreeBody, sought: _LineOfAction, others: Sequence[_LineOfAction]
) -> Balance | None:
    """Moments about the point where the others meet, or, if they are parallel, forces at right angles to them."""
    problem = structure.problem
    if not others:
        return force_sum_across(problem, side, AXES["x"] if sought.direction.y else AXES["y"])
    first = others[0]
    crossing = [line for line in others if not line.is_parallel_to(first)]
    if not crossing and not sought.is_parallel_to(first):
        return force_sum_across(problem, side, first.direction)
    centre = first.meeting(crossing[0]) if crossing else first.point
    if sought.passes_through(centre) or not all(line.passes_through(centre) for line in others):
        return None
    return moments_about(structure, side, centre)


def moments_about(structure: Structure, side: FreeBody, centre: Vector) -> Balance:
    problem = structure.problem
    return Balance(side, AXES["z"] * problem.sense, centre, "z", _name_of(structure, centre), sample=problem.sample)


def meeting_point(structure: Structure, first: Action, second: Action) -> Vector:
    """Of the lines of two bars that are not parallel. Their projections keep roots out of the arithmetic."""
    nodes = structure.problem.nodes
    ends = (first.name.ends, second.name.ends)
    lines = [_LineOfAction(start, nodes[start], nodes[end] - nodes[start]) for start, end in ends]
    return lines[0].meeting(lines[1])


def _name_of(structure: Structure, point: Vector) -> str:
    """The joint that stands there, or else a letter that no joint has."""
    nodes = structure.problem.nodes
    joints = [node for node, position in nodes.items() if not position - point]
    spare = [letter for letter in ("O", *reversed(ascii_uppercase), "O′") if letter not in nodes]
    return [*joints, *spare][0]
