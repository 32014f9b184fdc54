"""Directions in words or degrees, as unit vectors."""

from fractions import Fraction

from solutionbook.algebra import Vector
from solutionbook.algebra.angles import cosine, sine
from solutionbook.algebra.vector import AXES
from solutionbook.problem.dimension import ANGLE
from solutionbook.problem.errors import InputError
from solutionbook.problem.expressions.expression import read_quantity
from solutionbook.problem.expressions.operations import in_degrees
from solutionbook.problem.expressions.scope import Scope
from solutionbook.problem.keywords import DIRECTIONS, SENSES, SIGNED_AXES
from solutionbook.problem.model import FREEDOMS, Kind
from solutionbook.problem.text.tree import Node, quoted


def degrees(node: Node, scope: Scope) -> Fraction:
    angle = read_quantity(node.word("an angle"), ANGLE, scope, node.place)
    number = angle.value.without_pi().fraction
    if number is None:
        raise node.error("an angle must be a plain number of degrees.", "Write it as a number, such as `30`.")
    return in_degrees(number) if angle.dimension or angle.value.has_pi else number


def force_direction(kind: Kind, node: Node | None, scope: Scope, normal: Vector | None = None) -> Vector:
    """`normal` points to the bottom of the member that carries the load, if one does."""
    up = AXES["z" if "z" in FREEDOMS[kind] else "y"]
    if node is None:
        return -up
    word = _word(node, scope)
    if word == "normal":
        if normal is None:
            raise node.error("`normal` needs a member to be at right angles to.", "Give a word or an angle instead.")
        return normal
    if isinstance(word, Fraction):
        direction = Vector(cosine(word), sine(word))
    else:
        direction = {"up": up, "down": -up, "right": AXES["x"], "left": -AXES["x"]}.get(word) or _signed_axis(word)
    if any(part and axis not in FREEDOMS[kind] for axis, part in zip("xyz", direction, strict=True)):
        where = "at right angles to its plane, `down` or `up`" if kind == "grid" else "in its own plane, x and y"
        message = f"nothing can act towards {quoted(node.word('a direction'))} in a {kind}."
        raise node.error(message, f"A {kind} is loaded {where}. For more, use a space structure.")
    return direction


def turning_axis(kind: Kind, node: Node | None, load: Node, what: str) -> Vector:
    plane = "z" not in FREEDOMS[kind]
    axes = "`x`, `-x`, `y` or `-y`" if kind == "grid" else "`x`, `-x`, `y`, `-y`, `z` or `-z`"
    mend = "Write `direction: cw` or `direction: ccw`." if plane else f"Give its axis as `direction`: {axes}."
    if kind.endswith("truss"):
        raise load.error(f"a {what} cannot act on a truss, whose joints are pins.", "Remove it, or use a frame.")
    if node is None:
        raise load.error(f"this {what} does not say which way it turns.", mend)
    try:
        word = node.keyword(SENSES | SIGNED_AXES, f"a direction of a {what}")
    except InputError as error:
        raise node.error(error.message, mend) from None
    axis = {"ccw": "z", "cw": "-z"}.get(word, word) if plane else word
    if axis in SENSES or "r" + axis[-1] not in FREEDOMS[kind]:
        raise node.error(f"a {what} in a {kind} cannot have the direction `{word}`.", mend)
    return _signed_axis(axis)


def _word(node: Node, scope: Scope) -> str | Fraction:
    try:
        return node.keyword(DIRECTIONS, "a direction of a force")
    except InputError as error:
        text = node.word("`direction`")
        if text.isalpha() and text not in scope.names:
            raise node.error(error.message, f"{error.mend} An angle in degrees from x will also do.") from None
    return degrees(node, scope)


def _signed_axis(word: str) -> Vector:
    return -AXES[word[1]] if word.startswith("-") else AXES[word]
