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
from solutionbook.problem.text.tree import Node, folded, listed

_ORDER = ("n", "x", "y", "z", "rx", "ry", "rz")


def read_supports(supports: Node, problem: Problem, scope: Scope) -> tuple[Restraint, ...]:
    found: list[Restraint] = []
    rigidities = [value for member in problem.members.values() if (value := member.EI or member.EA)]
    numeric = rigidities and not problem.symbols and not any(map(letters_in, rigidities))
    for key, entry in supports.entries("`supports`"):
        added = _support(problem, node_named(key, problem.nodes), entry, scope)
        if numeric and any(restraint.spring and letters_in(restraint.spring) for restraint in added):
            message = "the rigidities are numbers, and it is not clear which member's this spring refers to."
            raise entry.error(message, "Give the spring as a number, or put the rigidity that is meant in `section`.")
        found += added
    nodes = list(problem.nodes)
    return tuple(sorted(found, key=lambda restraint: nodes.index(restraint.node)))


def _support(problem: Problem, node: str, entry: Node, scope: Scope) -> list[Restraint]:
    kind, sense = problem.kind, problem.sense
    what = f"the support at {node}"
    fields = {"type": entry} if entry.scalar is not None else {"restrain": entry} if entry.sequence else None
    fields = fields or entry.fields(SUPPORT_KEYS, what)
    if not fields or any(field.empty for field in fields.values()):
        raise entry.error(f"{what} does not say what it holds.", "Write `fixed`, `pin` or `roller`.")
    held = _held(problem, node, fields, scope)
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
    angled = "angle" in fields or "n" in held
    return [
        Restraint(node, axis, held[axis] * (sense if axis == "rz" else 1), springs.get(axis), angled)
        for axis in _ORDER
        if axis in held
    ]


def _held(problem: Problem, node: str, fields: Mapping[str, Node], scope: Scope) -> dict[str, Vector]:
    kind = problem.kind
    plane = "z" not in FREEDOMS[kind]
    if "type" in fields and folded(fields["type"].word("`type`")) == "spring":
        raise fields["type"].error("a spring needs its stiffness.", f"Write `{node}: {{spring: {{y: 1200}}}}`.")
    name = fields["type"].keyword(SUPPORTS, "a kind of support") if "type" in fields else None
    if "angle" in fields:
        if name not in ("roller", None) or not plane:
            message = "only a roller in a plane structure takes an `angle`."
            raise fields["angle"].error(message, "Remove it, or write `{type: roller, angle: 30}`.")
        angle = (degrees(fields["angle"], scope) + 90) % 180 - 90
        if angle == -90:
            return {"x": AXES["x"]}
        return {"n": Vector(-sine(angle), cosine(angle))} if angle else {"y": AXES["y"]}
    if name == "guided":
        return _guided(problem, node, fields["type"])
    axes = {
        "fixed": FREEDOMS[kind],
        "pin": tuple(axis for axis in FREEDOMS[kind] if axis in AXES),
        "roller": ("y" if plane else "z",),
    }
    return {axis: AXES[axis[-1]] for axis in axes.get(name or "", ())}


def _guided(problem: Problem, node: str, entry: Node) -> dict[str, Vector]:
    """It holds the rotations and the movement along its member, and slides across that member."""
    held = {axis: AXES[axis[-1]] for axis in FREEDOMS[problem.kind] if axis not in AXES}
    lines = [member.axes[0] for member in problem.members_at[node] if not member.bar]
    if not lines:
        message = f"a guided support holds the end of a bending member, and none meets {node}."
        raise entry.error(message, "Write `roller`, with an `angle` for the surface on which it slides.")
    if problem.kind == "grid":
        return held
    along = lines[0]
    mend = f"Say what it holds, as in `{node}: {{restrain: [x, {', '.join(held)}]}}`."
    if any(line.cross(along) for line in lines):
        raise entry.error(f"the members at {node} are not in line, so it is not clear which way it slides.", mend)
    axes = [axis for axis, part in zip(AXES, along, strict=True) if part]
    if len(axes) == 1:
        return held | {axes[0]: AXES[axes[0]]}
    if not problem.plane:
        raise entry.error("in space, the member at a guided support must lie along x, y or z.", mend)
    return held | {"n": along if problem.number(along.y) > 0 else -along}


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
