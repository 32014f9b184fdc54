"""A mechanism as a drawing, and its movement in words."""

from collections.abc import Iterator
from dataclasses import replace

from solutionbook.algebra import Value, Vector
from solutionbook.methods.collapse.linkage import Motion, Piece
from solutionbook.methods.collapse.sites import AFTER_COUPLE, AT_END, AT_START, BEFORE_COUPLE, Site, Sites
from solutionbook.methods.collapse.virtual_work import THETA, ratio, size_of
from solutionbook.methods.shared.writing.prose import agreeing, listed, worded
from solutionbook.problem.dimension import LENGTH
from solutionbook.problem.model import Problem
from solutionbook.problem.quantities import end_label
from solutionbook.trace import Expr, Inline, Part, given
from solutionbook.trace.drawings.mechanism import Centre, Dot, Link, MechanismDrawing

FEW_MEMBERS = 6  # up to this many, a mechanism is drawn with its loads
MOST_CENTRES = 2
_INWARDS = {AT_START: 1, AFTER_COUPLE: 1, BEFORE_COUPLE: -1, AT_END: -1}


def sites_drawing(sites: Sites) -> MechanismDrawing:
    """A site at a node goes by that node's name, which the figure has already."""
    problem = sites.problem
    dots = [
        Dot(site.member.name, problem.number(site.at), "" if site.node else site.label, inset=_inset(site))
        for site in sites.all
    ]
    return MechanismDrawing(_pictured(problem), dots)


def mechanism_drawing(sites: Sites, motion: Motion) -> MechanismDrawing:
    dots = []
    for site, at in motion.positions.items():
        piece = motion.piece_at(site.member, at, AT_END * _inset(site))
        moved, tilt = _point(motion, piece.movement(at)), motion.number(piece.rotation)
        angle = _angle(motion, motion.rotation(site))
        label: Inline = angle if site.node else (f"{site.label}: ", angle)
        dots.append(Dot(site.member.name, motion.number(at), label, moved, _inset(site), tilt))
    links = [_link(motion, piece) for piece in _pieces(motion)]
    centres = [
        Centre(_point(motion, point), label, _link(motion, piece).ends)
        for label, piece, point in _centres(sites, motion)
    ]
    return MechanismDrawing(_pictured(sites.problem), dots, links, centres)


def movement_in_words(sites: Sites, motion: Motion) -> tuple[Part, ...]:
    """How far each piece turns, and about what."""
    turns: dict[Value, list[str]] = {}
    for piece in _pieces(motion):
        if piece.rotation:
            turns.setdefault(piece.rotation, []).append(_name(motion, piece))
    words: list[Part] = []
    for rotation, names in turns.items():
        sense = "counterclockwise" if motion.number(rotation) > 0 else "clockwise"
        words += [f"{listed(names)} {agreeing(names, 'turns', 'turn')} {sense} by ", _angle(motion, rotation), ". "]
    for label, piece, point in _centres(sites, motion):
        where = given(None, point.x, LENGTH), given(None, point.y, LENGTH)
        words += worded("The instantaneous centre of {} is {}, at ({}, {}). ", _name(motion, piece), label, *where)
    return tuple(words)


def _pictured(problem: Problem) -> Problem:
    return replace(problem, loads=problem.forces if len(problem.members) <= FEW_MEMBERS else ())


def _inset(site: Site) -> int:
    return 0 if site.label == site.node else _INWARDS.get(site.side, 0)


def _angle(motion: Motion, rotation: Value) -> Expr:
    return ratio(size_of(motion, rotation)) * THETA


def _point(motion: Motion, vector: Vector) -> complex:
    return complex(motion.number(vector.x), motion.number(vector.y))


def _pieces(motion: Motion) -> Iterator[Piece]:
    return (piece for pieces in motion.pieces.values() for piece in pieces if piece.start != piece.stop)


def _link(motion: Motion, piece: Piece) -> Link:
    origin, along = motion.linkage.problem.nodes[piece.member.start], piece.member.axes[0]
    start, stop = (
        _point(motion, origin) + _point(motion, along) * motion.number(at) for at in (piece.start, piece.stop)
    )
    first, last = (_point(motion, piece.movement(at)) for at in (piece.start, piece.stop))
    return Link((start, stop), (first, last))


def _name(motion: Motion, piece: Piece) -> str:
    member = piece.member
    labels = {at: site.label for site, at in motion.positions.items() if site.member is member and not site.node}
    return end_label(labels.get(piece.start, member.start), labels.get(piece.stop, member.end))


def _centres(sites: Sites, motion: Motion) -> list[tuple[str, Piece, Vector]]:
    """Of the pieces that turn about a point off the structure. A rigid body of several pieces is given once."""
    problem, found = sites.problem, dict[Vector, Piece]()
    if not sites.has_slopes or problem.x in motion.positions.values():
        return []
    for piece in _pieces(motion):
        if piece.rotation and piece.origin.dot(piece.member.axes[0]):
            point = problem.nodes[piece.member.start] + Vector(-piece.origin.y, piece.origin.x) / piece.rotation
            if point not in problem.nodes.values() and _has_hinges_at_both_ends(sites, motion, piece):
                found.setdefault(point, piece)
    if len(found) > MOST_CENTRES:
        return []
    names = ["I" + "′" * primes for primes in range(4) if "I" + "′" * primes not in problem.nodes]
    return [(name, piece, point) for name, (point, piece) in zip(names, found.items(), strict=False)]


def _has_hinges_at_both_ends(sites: Sites, motion: Motion, piece: Piece) -> bool:
    member = piece.member
    ends = zip(member.nodes, (not piece.start, piece.stop == member.length), strict=True)
    joints = [sites.at_end.get((member, node)) for node, reached in ends if reached]
    return all(site is None or site in motion.positions for site in joints)
