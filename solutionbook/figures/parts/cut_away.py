"""The piece of a structure that a free body shows, as a small problem of its own that the usual parts can draw."""

from collections.abc import Iterator
from dataclasses import replace

from solutionbook.algebra import ZERO, Value
from solutionbook.algebra.calculus import coefficients
from solutionbook.problem.loads import Load, MemberForce, NodeLoad, PointLoad, PolynomialLoad
from solutionbook.problem.model import Member, Problem
from solutionbook.trace.drawings.free_body import CutFace, FreeBodyDiagram

FACE = "|"  # the node at a cut. No node of a problem can have this name


def cut_away(drawing: FreeBodyDiagram) -> Problem:
    whole = drawing.whole
    members = {name: whole.members[name] for name in drawing.members}
    names = [*drawing.joints, *(node for member in members.values() for node in member.nodes)]
    loads: list[Load] = [load for joint in drawing.joints for load in whole.each(NodeLoad, joint)]
    loads += [load for name in members for load in _loads_along(whole, name)]
    nodes = {name: whole.nodes[name] for name in names}
    piece = replace(whole, nodes=nodes, members=members, restraints=(), loads=tuple(loads))
    return _with_length_before(piece, whole, drawing.cut) if drawing.cut else piece


def _loads_along(whole: Problem, member: str) -> list[MemberForce]:
    forces = [load for load in whole.loads_on(whole.members[member]) if isinstance(load, MemberForce)]
    return sorted(forces, key=lambda load: not isinstance(load, PointLoad))


def _with_length_before(piece: Problem, whole: Problem, cut: CutFace) -> Problem:
    """The shortened member runs from the node that is kept to the face, and its length is a function of x."""
    member = whole.members[cut.member]
    piece = replace(piece, sample={**whole.sample, next(iter(whole.x.letters)): cut.drawn_at})
    length = distance_from(member, cut.kept, cut.position)
    along = member.away_from(cut.kept)
    short = replace(member, start=cut.kept, end=FACE, length=length, axes=(along, *member.axes[1:]))
    nodes = {**piece.nodes, cut.kept: whole.nodes[cut.kept], FACE: whole.nodes[cut.kept] + along * length}
    loads = [kept for load in _loads_along(whole, member.name) for kept in _before_the_cut(piece, member, short, load)]
    return replace(piece, nodes=nodes, members={**piece.members, short.name: short}, loads=(*piece.loads, *loads))


def distance_from(member: Member, node: str, position: Value) -> Value:
    """From this end of the member to a position that is measured from its start."""
    return position if node == member.start else member.length - position


def _before_the_cut(piece: Problem, member: Member, short: Member, load: MemberForce) -> Iterator[Load]:
    def is_kept(distance: Value) -> bool:
        return piece.number(short.length - distance) > 0

    if isinstance(load, PointLoad):
        at = distance_from(member, short.start, load.at)
        if is_kept(at):
            yield replace(load, member=short.name, at=at)
        return
    ends = [distance_from(member, short.start, end) for end in (load.start, load.stop)]
    if isinstance(load, PolynomialLoad):
        start, stop = sorted(ends, key=piece.number)
        from_kept = tuple(coefficients(load.intensity(distance_from(member, short.start, piece.x))))
        if is_kept(start):
            stop = stop if is_kept(stop) else short.length
            yield replace(load, member=short.name, start=start, stop=stop, coefficients=from_kept, abscissa=None)
        return
    (start, near), (stop, far) = sorted(zip(ends, load.sizes, strict=True), key=lambda end: piece.number(end[0]))
    if not is_kept(start):
        return
    if not is_kept(stop):
        rise = (far - near) * (short.length - start) / (stop - start) if far != near else ZERO
        stop, far = short.length, near + rise
    yield replace(load, member=short.name, start=start, stop=stop, sizes=(near, far))
