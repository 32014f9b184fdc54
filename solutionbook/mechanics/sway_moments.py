"""The exact end moments of a plane frame under horizontal joint loads, from the equations of its joints."""

from collections.abc import Iterator, Mapping

from solutionbook.algebra import ONE, ZERO, Value, total
from solutionbook.algebra.linear import Echelon, solve_sparse
from solutionbook.problem.loads import NodeLoad
from solutionbook.problem.model import Member, Problem
from solutionbook.records import record

Freedom = tuple[str, str]  # a node, and `x`, `y` or `rz`
Row = dict[Freedom, Value]


@record
class Proportions:
    """A member's properties as pure numbers: its length over a unit length, and its stiffnesses over a unit of EI/L."""

    length: Value
    bending: Value | None  # EI/L; None if it is rigid
    axial: Value | None  # EA/L, times the square of the unit length; None if it does not stretch


def end_moments(problem: Problem, members: Mapping[Member, Proportions]) -> dict[tuple[Member, str], Value]:
    """On each end of each member that bends, counterclockwise, and as a multiple of the unit length."""
    ties = Echelon(_ties(problem, members))
    bends = {member: [ties.reduced(row) for row in _end_rotations(member, own)] for member, own in members.items()}
    matrix: dict[Freedom, Row] = {}
    for member, own in members.items():
        if own.bending:
            for i, first in enumerate(bends[member]):
                for j, second in enumerate(bends[member]):
                    _add_product(matrix, first, second, own.bending * (4 if i == j else 2))
        if own.axial:
            stretch = ties.reduced(_stretch(member))
            _add_product(matrix, stretch, stretch, own.axial)
    moved = _solved(matrix, ties.reduced(_loads(problem)))
    moments = {}
    for member, own in members.items():
        if own.bending:
            start, end = (total(size * moved[key] for key, size in row.items()) for row in bends[member])
            moments[member, member.start] = own.bending * (4 * start + 2 * end)
            moments[member, member.end] = own.bending * (2 * start + 4 * end)
    return moments


def _ties(problem: Problem, members: Mapping[Member, Proportions]) -> Iterator[Row]:
    """The movements that cannot happen. A column that is hinged to its support turns freely there."""
    for restraint in problem.restraints:
        hinged = all(restraint.node in member.hinges for member in problem.members_at[restraint.node])
        if not (restraint.couple and hinged):
            yield {(restraint.node, restraint.axis): ONE}
    for member, own in members.items():
        if own.axial is None:
            yield _stretch(member)
        if own.bending is None:
            yield from _end_rotations(member, own)


def _stretch(member: Member) -> Row:
    along = member.axes[0]
    start, end = member.nodes
    return {(end, "x"): along.x, (end, "y"): along.y, (start, "x"): -along.x, (start, "y"): -along.y}


def _end_rotations(member: Member, own: Proportions) -> list[Row]:
    """How far each end turns from the chord."""
    across = member.axes[1] / own.length
    start, end = member.nodes
    chord = {(start, "x"): across.x, (start, "y"): across.y, (end, "x"): -across.x, (end, "y"): -across.y}
    return [{(node, "rz"): ONE, **chord} for node in member.nodes]


def _loads(problem: Problem) -> Row:
    return {
        (node, "x"): total(load.size * load.direction.x for load in problem.each(NodeLoad, node))
        for node in problem.nodes
    }


def _add_product(matrix: dict[Freedom, Row], first: Row, second: Row, stiffness: Value) -> None:
    for key, size in first.items():
        row, scaled = matrix.setdefault(key, {}), stiffness * size
        for other, factor in second.items():
            row[other] = row.get(other, ZERO) + scaled * factor


def _solved(matrix: Mapping[Freedom, Row], loads: Row) -> Row:
    index = {key: number for number, key in enumerate(matrix)}
    rows = [{index[key]: size for key, size in row.items() if size} for row in matrix.values()]
    return dict(zip(matrix, solve_sparse(rows, [loads.get(key, ZERO) for key in matrix]), strict=True))
