"""Sketches of a sway or a unit rotation.

displaced_sketch(mode)                                   # straight chords
displaced_sketch(mode, rotations={}, clamps=joints)      # members bent between joints that do not turn
displaced_sketch(still, rotations={("B", "A"): 1})       # ends that turn, in the problem's convention
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from solutionbook.mechanics.skeleton import End, ends_of
from solutionbook.mechanics.sway import Translation
from solutionbook.problem.model import Member
from solutionbook.trace.drawings.common import Arrow, Point3, Sketch

STEPS = 12


def displaced_sketch(
    shape: Translation,
    rotations: Mapping[End, float] | None = None,
    free: Collection[End] = (),
    arrows: Sequence[Arrow] = (),
    clamps: Sequence[str] = (),
) -> Sketch:
    """`free` ends carry no moment, and turn as they will."""
    skeleton = shape.skeleton
    problem = skeleton.problem
    if rotations:
        mirrored = {end[::-1]: ratio * rotations.get(end, 0) for end, ratio in skeleton.across.items()}
        rotations = {**rotations, **mirrored}
    curves = {
        member.name: _curve(shape, member, _slopes(shape, member, rotations, free)) for member in skeleton.members
    }
    for inner, outer in skeleton.overhangs:
        member, root = problem.between(inner, outer), skeleton.roots[outer]
        turn = next(((rotations or {}).get(end, 0) for end in skeleton.rigid_ends(root)), 0) * problem.sense
        u, v, _ = shape.move(root).numbers(problem.sample)
        arms = [(problem.nodes[node] - problem.nodes[root]).numbers(problem.sample) for node in member.nodes]
        curves[member.name] = [(u - turn * y, v + turn * x, 0) for x, y, _ in arms]
    moved = {name: curve for name, curve in curves.items() if any(any(point) for point in curve)}
    return Sketch(replace(problem, loads=()), arrows=arrows, clamps=clamps, displaced=moved)


def cropped(sketch: Sketch) -> Sketch:
    """Only the members that move, for a structure too large to draw again and again."""
    problem = sketch.problem
    members = {name: member for name, member in problem.members.items() if name in sketch.displaced}
    nodes = {node: at for node, at in problem.nodes.items() if any(node in m.nodes for m in members.values())}
    if not members:
        return sketch
    restraints = tuple(restraint for restraint in problem.restraints if restraint.node in nodes)
    part = replace(problem, nodes=nodes, members=members, restraints=restraints)
    return replace(sketch, problem=part, clamps=[node for node in sketch.clamps if node in nodes])


def _slopes(
    shape: Translation, member: Member, rotations: Mapping[End, float] | None, free: Collection[End]
) -> tuple[float, float]:
    """Of its ends against the chord, counterclockwise."""
    start, end = ends_of(member)
    if rotations is None or (start in free and end in free):
        return 0, 0
    problem = shape.skeleton.problem
    chord = problem.number(shape.chords[member.name]) if member.name in shape.chords else 0
    first, last = ((rotations.get(one, 0) - chord) * problem.sense for one in (start, end))
    return -last / 2 if start in free else first, -first / 2 if end in free else last


def _curve(shape: Translation, member: Member, slopes: tuple[float, float]) -> list[Point3]:
    problem = shape.skeleton.problem
    (u0, v0, _), (u1, v1, _) = (shape.move(node).numbers(problem.sample) for node in member.nodes)
    nx, ny, _ = (member.axes[1] * member.length).numbers(problem.sample)
    points: list[Point3] = []
    for t in (step / STEPS for step in range(STEPS + 1)):
        bow = t * (1 - t) * (slopes[0] * (1 - t) - slopes[1] * t)
        points.append((u0 + (u1 - u0) * t + nx * bow, v0 + (v1 - v0) * t + ny * bow, 0))
    return points
