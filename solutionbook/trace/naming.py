"""The public names (`Ry_B`, `M_AB`, `uy_C`): how each is printed, what it measures and what its sign means."""

import re
from dataclasses import replace
from math import atan2, copysign, pi

from solutionbook.algebra import Vector
from solutionbook.algebra.vector import AXES
from solutionbook.problem.along import Along, AtSection, Contraflexure, Location, Overall, Section, Side
from solutionbook.problem.dimension import ANGLE, FORCE, LENGTH, MOMENT, Dimension
from solutionbook.problem.model import Problem
from solutionbook.problem.quantities import Effect, Name, Role, end_label
from solutionbook.records import record
from solutionbook.trace.tree import Expr, Letter, Sense, given

TENSION = Sense("tension", "compression")
SAGGING = Sense("sagging", "hogging")
ARROWS = "→↗↑↖←↙↓↘"  # counterclockwise from +x

# By role, and by whether it is a couple: the symbol, the dimension and the opening words.
_AT_A_JOINT = {
    (Role.REACTION, False): ("R", FORCE, "the reaction at"),
    (Role.REACTION, True): ("M", MOMENT, "the reaction moment at"),
    (Role.DISPLACEMENT, False): ("δ", LENGTH, "the displacement of"),
    (Role.DISPLACEMENT, True): ("θ", ANGLE, "the rotation of"),
}
_IN_A_SPAN = {
    "Mmid": ("mid", "the moment at the middle of"),
    "Mmax": ("max", "the largest moment in"),
    "Mmin": ("min", "the smallest moment in"),
}

# By head: the symbol, the dimension and the words.
_AT_A_SECTION = {
    "M": ("M", MOMENT, "the bending moment"),
    "V": ("V", FORCE, "the shear force"),
    "N": ("N", FORCE, "the axial force"),
    "ux": ("δ", LENGTH, "the horizontal displacement"),
    "uy": ("δ", LENGTH, "the deflection"),
    "rz": ("θ", ANGLE, "the slope"),
    "T": ("T", FORCE, "the tension"),
    "y": ("y", LENGTH, "the level of the cable"),
}
_OVERALL = {
    "Mmax": (Letter("M", "max"), MOMENT, "the largest bending moment"),
    "Mmin": (Letter("M", "min"), MOMENT, "the smallest bending moment"),
    "Mmid": (Letter("M", "mid"), MOMENT, "the bending moment at the middle"),
    "Vmax": (Letter("V", "max"), FORCE, "the largest shear force"),
    "H": (Letter("H"), FORCE, "the horizontal thrust"),
    "Tmax": (Letter("T", "max"), FORCE, "the greatest tension"),
    "lowest": (Letter("y", "min"), LENGTH, "the lowest level of the cable"),
    "length": (Letter("s"), LENGTH, "the length of the cable"),
}
# By the kind of structure and the head, where that kind has its own words.
_OWN_WORDS = {
    ("frame", "uy"): "the vertical displacement",
    ("frame", "rz"): "the rotation",
    ("arch", "N"): "the normal thrust",
    ("arch", "V"): "the radial shear",
    ("arch", "Vmax"): "the largest radial shear",
    ("cable", "H"): "the horizontal pull",
    ("cable", "M"): "the bending moment in the girder",
    ("cable", "V"): "the shear force in the girder",
}


@record
class Description:
    symbol: Letter
    dimension: Dimension
    meaning: str
    sense: Sense | None = None


def sense_along(problem: Problem, direction: Vector, couple: bool = False) -> Sense | None:
    """The arrows or words for a quantity that is positive in this direction, or about this axis."""
    x, y, z = direction.numbers(problem.sample)
    if problem.plane and couple:
        return _towards(z, "↺", "↻")
    if problem.plane:
        octant = _octant(x, y)
        return Sense(ARROWS[octant % 8], ARROWS[(octant + 4) % 8])
    if not couple and not x and not y:
        return _towards(z, "↑", "↓")
    axes = [(axis, size) for axis, size in zip("xyz", (x, y, z), strict=True) if size]
    if len(axes) > 1:
        return None
    axis, size = axes[0]
    word = "about" if couple else "along"
    return _towards(size, f"{word} +{axis}", f"{word} −{axis}")


def _towards(size: float, forwards: str, backwards: str) -> Sense:
    return Sense(forwards, backwards) if size > 0 else Sense(backwards, forwards)


def _octant(x: float, y: float) -> int:
    """Any slope, however slight, gets a slanting arrow."""
    return round(atan2(copysign(bool(y), y), copysign(bool(x), x)) / (pi / 4))


def direction_of(problem: Problem, name: Name) -> Vector:
    """The positive direction of a reaction or a displacement; for a moment or a rotation, its axis."""
    if name.axis == "n":
        return next(r.direction for r in problem.restraints if r.node == name.node and r.axis == "n")
    return AXES[name.axis] * (problem.sense if name.couple else 1)


def describe(problem: Problem, name: Name | Along) -> Description:
    if isinstance(name, Along):
        return _along(problem, name)
    if name.node is None:
        return Description(Letter("δ", "max"), LENGTH, "the largest deflection", sense_along(problem, AXES["y"]))
    if name.role is Role.SPAN_MOMENT:
        return _span_moment(problem, name)
    if name.role is Role.END_FORCE:
        return _end_force(problem, name)
    base, dimension, what = _AT_A_JOINT[name.role, name.couple]
    where = f"end {name.node} of {name.where}" if name.far else name.node
    meaning = f"{what} {where}{_direction_in_words(problem, name)}"
    sense = sense_along(problem, direction_of(problem, name), name.couple)
    return Description(Letter(base, _subscript(problem, name)), dimension, meaning, sense)


def _subscript(problem: Problem, name: Name) -> str:
    if not _needs_axis(problem, name):
        return name.where
    return f"{name.where},{name.axis}" if len(name.where) > 1 else name.where + name.axis


def _needs_axis(problem: Problem, name: Name) -> bool:
    """Whether the joint has other quantities with the same symbol."""
    if name.couple:
        return not problem.plane
    if name.axis == "n" or problem.kind == "grid":
        return False
    if problem.kind == "beam" and name.axis == "y":
        return name.role is Role.REACTION and "x" in problem.freedoms
    return True


def _direction_in_words(problem: Problem, name: Name) -> str:
    if name.axis == "n":
        return " at right angles to the rolling surface"
    if not name.couple:
        return f" along {name.axis}"
    return "" if problem.plane else f" about {name.axis}"


def _span_moment(problem: Problem, name: Name) -> Description:
    near, far = name.ends
    subscript, what = _IN_A_SPAN[name.head]
    level = problem.nodes[near].y == problem.nodes[far].y
    sense = SAGGING if level and _rightwards(problem, near, far) else None
    return Description(Letter("M", f"{name.where},{subscript}"), MOMENT, f"{what} {name.where}", sense)


def _end_force(problem: Problem, name: Name) -> Description:
    assert name.effect
    letter, where = Letter(name.effect.value, name.where), f"{name.where} at {name.node}"
    if name.axis:
        letter = Letter(name.effect.value, f"{name.where},{name.axis}")
        where += f" ({'about' if name.couple else 'along'} local {name.axis})"
    match name.effect:
        case Effect.AXIAL if problem.between(*name.ends).bar:
            return Description(letter, FORCE, f"the force in bar {name.label}", TENSION)
        case Effect.AXIAL:
            return Description(letter, FORCE, f"the axial force in {where}", TENSION)
        case Effect.SHEAR:
            return Description(letter, FORCE, f"the shear force in {where}")
        case Effect.TORSION:
            return Description(letter, MOMENT, f"the torque in {where}")
    sense = sense_along(problem, AXES["z"] * problem.sense, couple=True) if problem.plane else None
    return Description(letter, MOMENT, f"the moment on {where}", sense)


def _rightwards(problem: Problem, near: str, far: str) -> bool:
    return problem.number(problem.nodes[far].x - problem.nodes[near].x) > 0


def _along(problem: Problem, name: Along) -> Description:
    match name:
        case AtSection(head, section):
            base, dimension, _ = _AT_A_SECTION[head]
            meaning = f"{_what(problem, name)} {section_in_words(problem, section)}"
            symbol = section_symbol(base, section)
            if name.axis == "x" or (name.axis == "y" and problem.kind == "frame"):
                symbol = replace(symbol, sub=f"{symbol.sub},{name.axis}")
            return Description(symbol, dimension, meaning, _sense(problem, name, section.ends))
        case Overall(head, ends):
            symbol, dimension, what = _OVERALL[head]
            what = _OWN_WORDS.get((problem.kind, head), what)
            if ends:
                symbol, what = Letter(symbol.base, f"{name.label},{symbol.sub}"), f"{what} in {name.label}"
            return Description(symbol, dimension, what, _sense(problem, name, ends))
        case Location(extreme):
            known = _along(problem, extreme)
            where = f"the distance from {extreme.ends[0]} to" if extreme.ends else "the position of"
            symbol = Letter("x", f"{known.symbol.base},{known.symbol.sub}")
            return Description(symbol, LENGTH, f"{where} {known.meaning}")
        case Contraflexure(None):
            return Description(Letter("x", "0"), LENGTH, "the points of contraflexure")
        case Contraflexure(number):
            return Description(Letter("x", f"0,{number}"), LENGTH, f"point of contraflexure {number}, from the left")
    return _of_a_travelling_load(problem, name)


def _of_a_travelling_load(problem: Problem, name: Along) -> Description:
    from solutionbook.problem.influence import Ordinate, Worst  # which most solutions never need

    match name:
        case Ordinate(response, position):
            known = describe(problem, response)
            at = _position(position).replace(" ", "") + position.side.mark.replace("-", "−")
            meaning = f"{known.meaning}, under a unit load {section_in_words(problem, position)}"
            return Description(replace(known.symbol, sup=f"({at})"), known.dimension / FORCE, meaning)
        case Worst(response, largest):
            known = describe(problem, response)
            mark, word = ("max", "largest") if largest else ("min", "smallest")
            meaning = f"the {word} value of {known.meaning}"
            return replace(known, symbol=replace(known.symbol, sup=mark), meaning=meaning)
    raise TypeError(f"{name!r} has no description")


def section_symbol(base: str, section: Section) -> Letter:
    position = _position(section).replace(" ", "") + section.side.mark.replace("-", "−")
    return Letter(base, f"{end_label(*section.ends)},{position}" if section.ends else f"x={position}")


def section_in_words(problem: Problem, section: Section) -> str:
    """`at x = 2 m`, `just left of x = L/2`, `in BC at 1.5 m from B`."""
    distance = _position(section) if problem.symbols else f"{_position(section)} {problem.units.length}"
    place = f"{distance} from {section.ends[0]}" if section.ends else f"x = {distance}"
    return f"{_side_in_words(section)} {section.node or place}"


def section_in_parts(problem: Problem, section: Section) -> tuple[str | Expr, ...]:
    """The same words for a page, which sets the position as mathematics."""
    if section.node:
        return (section_in_words(problem, section),)
    distance = given(None, section.at, LENGTH)
    place = (distance, f" from {section.ends[0]}") if section.ends else (Letter("x"), "\u00a0=\u00a0", distance)
    return f"{_side_in_words(section)} ", *place


def at_section_in_parts(problem: Problem, name: AtSection) -> tuple[str | Expr, ...]:
    """Its meaning, for a page."""
    return f"{_what(problem, name)} ", *section_in_parts(problem, name.section)


def _what(problem: Problem, name: AtSection) -> str:
    return _OWN_WORDS.get((problem.kind, name.head), _AT_A_SECTION[name.head][2])


def _side_in_words(section: Section) -> str:
    if section.ends:
        words = {Side.BEFORE: "just short of", Side.ON: "at", Side.AFTER: "just past"}[section.side]
        return f"in {end_label(*section.ends)} {words}"
    return {Side.BEFORE: "just left of", Side.ON: "at", Side.AFTER: "just right of"}[section.side]


def _position(section: Section) -> str:
    """By its value, for the file may have spelt it with parameters that the reader never sees."""
    if section.node:
        return section.node
    text = repr(section.at) if section.at.letters else f"{section.at.number() + 0.0:.6g}"
    if not section.at.exact:  # a position that a search found
        text = re.sub(r"\d+\.\d+", lambda number: f"{float(f'{float(number[0]):.4g}'):g}", text)
    return text.replace("**", "^").replace("*", "").replace("-", "−")


def _sense(problem: Problem, name: Along, ends: tuple[str, str] | None) -> Sense | None:
    if name.role is Role.SECTION_MOVEMENT:
        return sense_along(problem, AXES[name.axis] * (problem.sense if name.couple else 1), name.couple)
    if name.effect is Effect.AXIAL:
        return TENSION
    if name.effect is not Effect.BENDING:
        return None
    sags = not ends or (problem.nodes[ends[0]].y == problem.nodes[ends[1]].y and _rightwards(problem, *ends))
    return SAGGING if sags else None
