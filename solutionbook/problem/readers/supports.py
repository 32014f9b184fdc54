"""Supports as the reactions that they give."""

from collections.abc import Mapping

from solutionbook.algebra import Value, Vector
from solutionbook.algebra.angles import cosine, sine
from solutionbook.algebra.vector import AXES
from solutionbook.problem.dimension import ANGLE, INTENSITY, MOMENT
from solutionbook.problem.expressions.expression import value_of
from solutionbook.problem.expressions.ordering import known_sign, letters_in
from solutionbook.problem.expressions.scope import Scope
from solutionbook.problem.keywords import AXIS_NAMES, SUPPORT_KEYS, SUPPORTS
from solutionbook.problem.model import FREEDOMS, Kind, Problem, Restraint
from solutionbook.problem.names import node_named
from solutionbook.problem.readers.directions import degrees
from solutionbook.problem.text.tree import Node, listed

_ORDER = ("n", "x", "y", "z", "rx", "ry", "rz")


def read_supports(supports: Node, problem: Problem, scope: Scope) -> tuple[Restraint, ...]:
    found: list[Restraint] = []
    rigidities = [value for member in problem.members.values() if (value := member.EI or member.EA)]
    numeric = rigidities and not problem.symbols and not any(map(letters_in, rigidities))
    for key, entry in supports.entries("`supports`"):
        added = _support(problem.kind, node_named(key, problem.nodes), entry, problem.sense, scope)
        if numeric and any(restraint.spring and letters_in(restraint.spring) for restraint in added):
            message = "the rigidities are numbers, and it is not clear which member's this spring refers to."
            raise entry.error(message, "Give the spring as a number, or put the rigidity that is meant in `section`.")
        found += added
    nodes = list(problem.nodes)
    return tuple(sorted(found, key=lambda restraint: nodes.index(restraint.node)))


def _support(kind: Kind, node: str, entry: Node, sense: int, scope: Scope) -> list[Restraint]:
    what = f"the support at {node}"
    fields = {"type": entry} if entry.scalar is not None else {"restrain": entry} if entry.sequence else None
    fields = fields or entry.fields(SUPPORT_KEYS, what)
    if not fields or any(field.empty for field in fields.values()):
        raise entry.error(f"{what} does not say what it holds.", "Write `fixed`, `pin` or `roller`.")
    held = _held(kind, fields, scope)
    for item in fields["restrain"].words("`restrain`") if "restrain" in fields else ():
        axis = _axis(kind, item)
        held[axis] = AXES[axis[-1]]
    springs: dict[str, Value] = {}
    for key, stiffness in fields["spring"].entries("`spring`, as in `{y: 1200}`,") if "spring" in fields else ():
        axis = _axis(kind, key)
        if axis in held:
            raise key.error(f"{what} already holds {axis}, so a spring there cannot act.", "Keep one of the two.")
        held[axis], springs[axis] = AXES[axis[-1]], _stiffness(axis, stiffness, scope)
    if "n" in held and any(axis in held and axis not in springs for axis in "xy"):
        raise entry.error(f"{what} is an inclined roller that is also held from rolling.", "Write `pin`.")
    return [
        Restraint(node, axis, held[axis] * (sense if axis == "rz" else 1), springs.get(axis), "angle" in fields)
        for axis in _ORDER
        if axis in held
    ]


def _held(kind: Kind, fields: Mapping[str, Node], scope: Scope) -> dict[str, Vector]:
    plane = "z" not in FREEDOMS[kind]
    name = fields["type"].keyword(SUPPORTS, "a kind of support") if "type" in fields else None
    if "angle" in fields:
        if name not in ("roller", None) or not plane:
            message = "only a roller in a plane structure takes an `angle`."
            raise fields["angle"].error(message, "Remove it, or write `{type: roller, angle: 30}`.")
        angle = (degrees(fields["angle"], scope) + 90) % 180 - 90
        if angle == -90:
            return {"x": AXES["x"]}
        return {"n": Vector(-sine(angle), cosine(angle))} if angle else {"y": AXES["y"]}
    axes = {
        "fixed": FREEDOMS[kind],
        "pin": tuple(axis for axis in FREEDOMS[kind] if axis in AXES),
        "roller": ("y" if plane else "z",),
    }
    return {axis: AXES[axis[-1]] for axis in axes.get(name or "", ())}


def _axis(kind: Kind, node: Node) -> str:
    axis = node.keyword(AXIS_NAMES, "a direction that a support can hold")
    if axis not in FREEDOMS[kind]:
        raise node.error(f"a joint of a {kind} has no `{axis}` to hold.", f"It has {listed(FREEDOMS[kind])}.")
    return axis


def _stiffness(axis: str, node: Node, scope: Scope) -> Value:
    value = value_of(node, INTENSITY if axis in AXES else MOMENT / ANGLE, scope, "a spring")
    if known_sign(value) in (0, -1):
        raise node.error("a spring's stiffness must be positive.", "Give a value above zero, or remove the spring.")
    return value
