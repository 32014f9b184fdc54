"""The public names (`Ry_B`, `M_AB`, `uy_C`): how each is printed, what it measures and what its sign means."""

from math import atan2, pi

from solutionbook.algebra import Vector
from solutionbook.algebra.vector import AXES
from solutionbook.problem.dimension import ANGLE, FORCE, LENGTH, MOMENT, Dimension
from solutionbook.problem.model import Name, Problem, end_name
from solutionbook.records import record
from solutionbook.trace.tree import Letter, Sense

TENSION = Sense("tension", "compression")
SAGGING = Sense("sagging", "hogging")


@record
class Description:
    symbol: Letter
    dimension: Dimension
    meaning: str
    sense: Sense | None = None


def sense_along(problem: Problem, direction: Vector, couple: bool = False) -> Sense | None:
    x, y, z = direction.numbers(problem.sample)
    if problem.plane and couple:
        return Sense(*("↺↻" if z > 0 else "↻↺"))
    if problem.plane:
        octant = round(atan2(y, x) / (pi / 4)) if not (x and y) else {1: 1, 2: 3, 3: 5, 0: 7}[_quadrant(x, y)]
        return Sense("→↗↑↖←↙↓↘"[octant % 8], "←↙↓↘→↗↑↖"[octant % 8])
    if not couple and not x and not y:
        return Sense(*("↑↓" if z > 0 else "↓↑"))
    axes = [(axis, size) for axis, size in zip("xyz", (x, y, z), strict=True) if size]
    if len(axes) > 1:
        return None
    word, (axis, size) = "about" if couple else "along", axes[0]
    return Sense(*(f"{word} {sign}{axis}" for sign in ("+−" if size > 0 else "−+")))


def _quadrant(x: float, y: float) -> int:
    return (1 if x > 0 else 2) if y > 0 else (0 if x > 0 else 3)


def direction_of(problem: Problem, name: Name) -> Vector:
    """The positive direction of a reaction or a displacement; for a moment or a rotation, its axis."""
    axis = name.head[-1]
    if axis == "n":
        return next(r.direction for r in problem.restraints if r.node == name.node and r.axis == "n")
    return AXES[axis] * (problem.sense if name.head[0] in "Mr" else 1)


def describe(problem: Problem, name: Name) -> Description:
    if name.node is None:
        return Description(Letter("δ", "max"), LENGTH, "the largest deflection", sense_along(problem, AXES["y"]))
    if name.far and name.head[0] != "r":
        return _member_action(problem, name.head, name.node, name.far)
    kind, axis = name.head[0], name.head[-1]
    couple = kind in "Mr"
    place = end_name(name.node, name.far) if name.far else name.node
    only_one = problem.plane if couple else problem.kind == "grid" or (problem.kind == "beam" and axis == "y")
    if kind == "R" and problem.kind == "beam" and "x" in problem.freedoms:
        only_one = False
    sub = place if only_one or axis == "n" else place + ("," if len(place) > 1 else "") + axis
    where = f"end {name.node} of {place}" if name.far else name.node
    along = "" if couple and problem.plane else f" {'about' if couple else 'along'} {axis}"
    base, dimension, what = {
        "R": ("R", FORCE, "the reaction at"),
        "M": ("M", MOMENT, "the reaction moment at"),
        "u": ("δ", LENGTH, "the displacement of"),
        "r": ("θ", ANGLE, "the rotation of"),
    }[kind]
    meaning = f"{what} {where}{' at right angles to the rolling surface' if axis == 'n' else along}"
    return Description(Letter(base, sub), dimension, meaning, sense_along(problem, direction_of(problem, name), couple))


def _member_action(problem: Problem, head: str, near: str, far: str) -> Description:
    end = end_name(near, far)
    if head[1:] in ("mid", "max", "min"):
        what = {"mid": "the moment at the middle of", "max": "the largest moment in", "min": "the smallest moment in"}
        sense = SAGGING if problem.nodes[near].y == problem.nodes[far].y and _rightwards(problem, near, far) else None
        return Description(Letter("M", f"{end},{head[1:]}"), MOMENT, f"{what[head[1:]]} {end}", sense)
    letter = Letter(head[0], f"{end},{head[1]}" if head[1:] else end)
    local = f" ({'about' if head[0] == 'M' else 'along'} local {head[1]})" if head[1:] else ""
    where = f"{end} at {near}{local}"
    if head == "N":
        bar = problem.between(near, far).bar
        return Description(letter, FORCE, f"the force in bar {end}" if bar else f"the axial force in {where}", TENSION)
    if head[0] == "V":
        return Description(letter, FORCE, f"the shear force in {where}")
    if head == "T":
        return Description(letter, MOMENT, f"the torque in {where}")
    sense = sense_along(problem, AXES["z"] * problem.sense, couple=True) if problem.plane else None
    return Description(letter, MOMENT, f"the moment on {where}", sense)


def _rightwards(problem: Problem, near: str, far: str) -> bool:
    return problem.number(problem.nodes[far].x - problem.nodes[near].x) > 0
