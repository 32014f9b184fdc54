"""Point loads, couples and distributed loads, placed on the model's own nodes and members."""

from __future__ import annotations

from collections.abc import Iterator

from solutionbook.algebra import ONE, ZERO, Value, Vector, calculus
from solutionbook.algebra.calculus import coefficients
from solutionbook.algebra.linear import Echelon
from solutionbook.problem.dimension import FORCE, MOMENT
from solutionbook.problem.expressions.ordering import known_sign
from solutionbook.problem.keywords import PER
from solutionbook.problem.loads import (
    Abscissa,
    Distributed,
    Load,
    NodeLoad,
    PointLoad,
    PolynomialLoad,
    SpreadLoad,
)
from solutionbook.problem.model import Problem
from solutionbook.problem.readers.intensities import read_linear, read_udl
from solutionbook.problem.readers.load_entry import Entry, upright
from solutionbook.problem.readers.runs import Leg, Run
from solutionbook.problem.unsupported import DISTRIBUTED_COUPLE


def concentrated_loads(entry: Entry) -> Iterator[Load]:
    couple = entry.kind == "moment"
    if couple and "member" in entry.fields and "at" not in entry.fields:
        mend = f"Add it, as in `at: 2`. {DISTRIBUTED_COUPLE.way_round}"
        raise entry.node.error("this `moment` load needs `at`, since a distributed couple cannot be stated.", mend)
    size = entry.size(MOMENT if couple else FORCE)
    _check_one_place(entry)
    if "node" in entry.fields:
        loads: list[NodeLoad | PointLoad] = [_on_node(entry, node, size, entry.direction()) for node in entry.nodes()]
    else:
        loads = [load for run in entry.runs() for load in _on_run(entry, run, size)]
    return (load for load in loads if load.size)


def _check_one_place(entry: Entry) -> None:
    given = entry.fields.keys() & {"node", "member", "at"}
    by_x = entry.problem.lies_along_x
    if given == {"node"} or ("member" in given and "node" not in given) or (given == {"at"} and by_x):
        return
    mend = "Write either `node: B`, or `member: AB, at: 2`."
    if by_x:
        mend += f" `at` alone is the {entry.problem.kind}'s own x."
    raise entry.node.error(f"this `{entry.kind}` load needs one place to act.", mend)


def _on_node(entry: Entry, node: str, size: Value, direction: Vector) -> NodeLoad:
    if entry.kind == "moment" and not entry.problem.curve and not resists_turning(entry.problem, node, direction):
        member = next((m for m in entry.problem.members_at[node] if node in m.hinges), None)
        mend = "Move it to a joint where a member can take it in bending."
        if member:
            mend = f"Say which side of the hinge it acts on: `member: {member.name_from(node)}, at: 0`."
        raise entry.node.error(f"no member at {node} can resist this couple.", mend)
    return NodeLoad(node, *upright(size, direction), entry.kind == "moment")


def _on_run(entry: Entry, run: Run, size: Value) -> list[NodeLoad | PointLoad]:
    couple = entry.kind == "moment"
    at = entry.positions.read(entry.needed("at"), run)
    leg = next((leg for leg in run.legs[:-1] if entry.positions.compare(at, leg.reach) <= 0), run.legs[-1])
    direction = entry.direction(leg)
    node = leg.near if at == leg.offset else leg.far if at == leg.reach else None
    if node and not (couple and node in leg.member.hinges and at in (ZERO, run.length)):
        return [_on_node(entry, node, size, direction)]
    _check_bends(entry, leg)
    if couple and not leg.member.GJ and direction.dot(leg.member.axes[0]):
        message = f"this couple twists {leg.member.name}, which has no torsional rigidity."
        raise entry.node.error(message, "Give the member a `GJ`, or check `direction`.")
    entry.positions.note(leg, at)
    if not node or not (twist := direction.dot(leg.member.axes[0])):
        return [PointLoad(leg.member.name, leg.local(at), *upright(size, direction), couple)]
    # A hinge passes torque on, so only the part that bends has a side.
    loads: list[NodeLoad | PointLoad] = [_on_node(entry, node, size * twist, leg.member.axes[0])]
    for axis in leg.member.axes[1:]:
        loads.append(PointLoad(leg.member.name, leg.local(at), *upright(size * direction.dot(axis), axis), True))
    return loads


def _check_bends(entry: Entry, leg: Leg) -> None:
    if not leg.member.bar or entry.lumped:
        return
    message = f"{leg.member.name} is a bar, which is loaded only at its ends."
    mend = "Make it a bending member of a frame."
    if entry.kind != "moment":
        ends = f"nodes {leg.near} and {leg.far}"
        mend = f"Add `lumped: true` to share the load between {ends}, or make it a bending member of a frame."
    raise entry.fields["member"].error(message, mend)


def distributed_loads(entry: Entry) -> Iterator[Load]:
    x, node = entry.problem.x, entry.fields[entry.kind]
    given = read_udl(node, entry.scope, x) if entry.kind == "udl" else read_linear(node, entry.scope)
    for run in entry.runs():
        start, stop = entry.positions.extent(entry.fields.get("from"), entry.fields.get("to"), run)
        if isinstance(given, Value):
            intensity = calculus.at(given, run.as_written(x))
        else:
            intensity = given[0] + (given[1] - given[0]) * (x - start) / (stop - start)
        lower, upper = (start, stop) if entry.positions.compare(start, stop) < 0 else (stop, start)
        sign = -1 if _is_negative(intensity, lower, upper) else 1
        for leg, near, far in entry.positions.covered(run, lower, upper):
            load = _on_leg(entry, run, leg, near, far, intensity * sign, entry.direction(leg) * sign)
            if intensity:
                _check_bends(entry, leg)
                yield load


def _on_leg(
    entry: Entry, run: Run, leg: Leg, near: Value, far: Value, intensity: Value, direction: Vector
) -> Distributed:
    """`near`, `far` and the x of `intensity` are distances along the run."""
    x, name, projection = entry.problem.x, leg.member.name, _projection(entry, leg, direction)
    first, last = (near, far) if leg.forward else (far, near)
    start, stop = leg.local(first), leg.local(last)
    if len(coefficients(intensity)) <= 2:
        sizes = calculus.at(intensity, first), calculus.at(intensity, last)
        return SpreadLoad(name, start, stop, sizes, direction, projection)
    origin = leg.offset if leg.forward else leg.reach
    local = coefficients(calculus.at(intensity, origin + x if leg.forward else origin - x))
    abscissa = Abscissa(run.legs[0].near, run.as_written(ZERO), run.as_written(origin), leg.forward)
    return PolynomialLoad(name, start, stop, tuple(local), direction, projection, abscissa)


def _projection(entry: Entry, leg: Leg, direction: Vector) -> Value:
    if "per" not in entry.fields or entry.fields["per"].keyword(PER, "a choice for `per`") == "length":
        return ONE
    across = (entry.problem.nodes[leg.far] - entry.problem.nodes[leg.near]).cross(direction)
    if not across:
        name = leg.member.name_from(leg.near)
        message = f"{name} lies along this load, so it has no projection for the load to act on."
        raise entry.fields["per"].error(message, "Check `direction`, or remove `per`.")
    return entry.positions.length_of(across) / leg.member.length


def _is_negative(intensity: Value, lower: Value, upper: Value) -> bool:
    """Whether a distributed load acts the other way throughout. A curve is tried at several points."""
    steps = 1 if len(coefficients(intensity)) <= 2 else 8
    sizes = (calculus.at(intensity, lower + (upper - lower) * step / steps) for step in range(steps + 1))
    return {known_sign(size) for size in sizes} <= {0, -1}


def resists_turning(problem: Problem, node: str, axis: Vector) -> bool:
    axes = [restraint.direction for restraint in problem.restraints if restraint.node == node and restraint.couple]
    for member in problem.members_at[node]:
        axes += member.axes[:1] if member.GJ else ()
        axes += () if member.bar or node in member.hinges else member.axes[1:]
    return axis in axes or not Echelon(dict(enumerate(each)) for each in axes).add(dict(enumerate(axis)))
