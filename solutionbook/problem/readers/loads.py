"""Loads as the file gives them, placed on the model's own nodes and members."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace

from solutionbook.algebra import ONE, ZERO, Value, Vector, calculus
from solutionbook.algebra.calculus import coefficients
from solutionbook.algebra.linear import Echelon
from solutionbook.problem import limits
from solutionbook.problem.dimension import ANGLE, FORCE, LENGTH, MOMENT, NUMBER, Dimension
from solutionbook.problem.expressions.expression import read_value, value_of
from solutionbook.problem.expressions.ordering import known_sign
from solutionbook.problem.expressions.scope import Scope
from solutionbook.problem.keywords import FACES, LOAD_DETAILS, LOAD_KEYS, LOAD_KINDS, PER, SENSES
from solutionbook.problem.loads import (
    Abscissa,
    Distributed,
    Load,
    MemberForce,
    Misfit,
    Movement,
    NodeLoad,
    PointLoad,
    PolynomialLoad,
    SpreadLoad,
    Temperature,
)
from solutionbook.problem.model import Problem
from solutionbook.problem.names import node_named
from solutionbook.problem.readers.cases import Cases
from solutionbook.problem.readers.directions import force_direction, turning_axis
from solutionbook.problem.readers.intensities import read_linear, read_udl
from solutionbook.problem.readers.positions import Positions
from solutionbook.problem.readers.runs import Leg, Run, Runs
from solutionbook.problem.text.tree import Node, folded, listed, spellings
from solutionbook.problem.unsupported import DISTRIBUTED_COUPLE

_DEGREES = re.compile(r"(?:(?<=[\d)])|\s)\s*(?:1?/|per)?\s*(?:(?:[°º]|deg)\s*([CF]?)|([CFK℃℉]))$")
_MOMENT_PER_LENGTH = re.compile(r"(?:N|kip|lb)[-*.· ]?(mm|cm|m|in|ft) ?/ ?\1$")
_EXAMPLES = {"member": "AB", "node": "B", "at": "2", "alpha": "1.2e-5", "depth": "0.5"}


def read_loads(loads: Node, problem: Problem, scope: Scope, positions: Positions, cases: Cases) -> tuple[Load, ...]:
    """`problem` is the structure, as yet without loads."""
    found: list[Load] = []
    runs = Runs(problem)
    for node in loads.items("`loads`"):
        entry = _Entry(node, problem, scope, positions, runs)
        case = cases.of_load(entry.fields.get("case"))
        found += (replace(load, case=case, place=node.place) for load in entry.loads())
        limits.at_most(len(found), limits.LOADS, "loads on members and nodes", node.place, "Combine some of them.")
    on_members = [load for load in found if isinstance(load, MemberForce)]
    for member, count in Counter(load.member for load in on_members).most_common(1):
        mend = "Divide it with more nodes, or replace close point loads by a `udl`."
        limits.at_most(count, limits.LOADS_ON_A_MEMBER, f"loads on {member}", loads.place, mend)
    return tuple(found)


def _upright(size: Value, direction: Vector) -> tuple[Value, Vector]:
    return (-size, -direction) if known_sign(size) == -1 else (size, direction)


def _is_negative(intensity: Value, lower: Value, upper: Value) -> bool:
    """Whether a distributed load acts the other way throughout. A curve is tried at several points."""
    steps = 1 if len(coefficients(intensity)) <= 2 else 8
    sizes = (calculus.at(intensity, lower + (upper - lower) * step / steps) for step in range(steps + 1))
    return {known_sign(size) for size in sizes} <= {0, -1}


class _Entry:
    """One entry of `loads`. A load of size zero is checked like any other, and then left out."""

    def __init__(self, node: Node, problem: Problem, scope: Scope, positions: Positions, runs: Runs) -> None:
        self.node, self.problem, self.scope = node, problem, scope
        self.positions, self._runs = positions, runs
        self.fields: Mapping[str, Node] = node.fields(LOAD_KEYS, "a load")
        kinds = [key for key in self.fields if key in LOAD_KINDS]
        if not kinds:
            raise node.error("this load does not say what it is.", f"Give its size as {listed(LOAD_KINDS, 'or')}.")
        if len(kinds) > 1:
            raise node.error(f"this load is both {listed(kinds)}.", "Give each load a line that starts with `- `.")
        self.kind = kinds[0]
        if self.is_distributed_couple():
            raise DISTRIBUTED_COUPLE.error(node.place)
        for key, field in self.fields.items():
            if key not in (self.kind, "case", *LOAD_DETAILS[self.kind]):
                mend = f"It takes {listed(LOAD_DETAILS[self.kind])}."
                raise field.error(f"`{key}` means nothing in a `{self.kind}` load.", mend)

    def is_distributed_couple(self) -> bool:
        """A couple with a length, a distributed load that turns, or either with a unit such as kN·m/m."""
        if self.kind not in ("moment", "udl", "linear"):
            return False
        if _MOMENT_PER_LENGTH.search(self.fields[self.kind].scalar or ""):
            return True
        if self.kind == "moment":
            return bool(self.fields.keys() & {"from", "to", "per"})
        return "direction" in self.fields and folded(self.fields["direction"].scalar or "") in spellings(SENSES)

    def loads(self) -> Iterator[Load]:
        if self.kind in ("point", "moment"):
            return self.concentrated()
        if self.kind in ("udl", "linear"):
            return self.spread()
        if self.kind in ("settlement", "rotation"):
            return self.movements()
        return self.temperatures() if self.kind == "temperature" else self.misfits()

    def needed(self, key: str) -> Node:
        if key not in self.fields:
            mend = f"Add it, as in `{key}: {_EXAMPLES[key]}`."
            raise self.node.error(f"this `{self.kind}` load needs `{key}`.", mend)
        return self.fields[key]

    def size(self, dimension: Dimension) -> Value:
        return value_of(self.fields[self.kind], dimension, self.scope, f"`{self.kind}`")

    def nodes(self) -> list[str]:
        names = [node_named(item, self.problem.nodes) for item in self.needed("node").words("`node`")]
        if not names or len(set(names)) < len(names):
            fault = "a node twice" if names else "no node"
            raise self.fields["node"].error(f"`node` names {fault}.", "Name each loaded node once.")
        return names

    def runs(self) -> list[Run]:
        """Those that `member` names, or else the whole of a structure that lies along x."""
        whole = None if "member" in self.fields or self.kind == "misfit" else self._runs.whole(self.node)
        runs = [whole] if whole else self._runs.read(self.needed("member"))
        if self.lumped and not any(leg.member.bar for run in runs for leg in run.legs):
            message = "`lumped` is for a load along a bar, and this load is on none."
            raise self.fields["lumped"].error(message, "Remove it: a bending member carries the load where it acts.")
        return runs

    @property
    def lumped(self) -> bool:
        return "lumped" in self.fields and self.fields["lumped"].boolean("`lumped`")

    def direction(self, leg: Leg | None = None) -> Vector:
        kind, node = self.problem.kind, self.fields.get("direction")
        if self.kind in ("moment", "rotation"):
            return turning_axis(kind, node, self.node, "couple" if self.kind == "moment" else "rotation")
        return force_direction(kind, node, self.scope, leg.bottom(self.problem.plane) if leg else None)

    def concentrated(self) -> Iterator[Load]:
        couple = self.kind == "moment"
        if couple and "member" in self.fields and "at" not in self.fields:
            mend = f"Add it, as in `at: 2`. {DISTRIBUTED_COUPLE.way_round}"
            raise self.node.error("this `moment` load needs `at`, since a distributed couple cannot be stated.", mend)
        size = self.size(MOMENT if couple else FORCE)
        self.check_one_place()
        if "node" in self.fields:
            loads: list[NodeLoad | PointLoad] = [self.on_node(node, size, self.direction()) for node in self.nodes()]
        else:
            loads = [load for run in self.runs() for load in self.on_run(run, size)]
        return (load for load in loads if load.size)

    def check_one_place(self) -> None:
        given = self.fields.keys() & {"node", "member", "at"}
        by_x = self.problem.kind == "beam"
        if given == {"node"} or ("member" in given and "node" not in given) or (given == {"at"} and by_x):
            return
        mend = "Write either `node: B`, or `member: AB, at: 2`."
        if by_x:
            mend += " `at` alone is the beam's own x."
        raise self.node.error(f"this `{self.kind}` load needs one place to act.", mend)

    def on_node(self, node: str, size: Value, direction: Vector) -> NodeLoad:
        if self.kind == "moment" and not resists_turning(self.problem, node, direction):
            member = next((m for m in self.problem.members_at[node] if node in m.hinges), None)
            mend = "Move it to a joint where a member can take it in bending."
            if member:
                mend = f"Say which side of the hinge it acts on: `member: {member.name_from(node)}, at: 0`."
            raise self.node.error(f"no member at {node} can resist this couple.", mend)
        return NodeLoad(node, *_upright(size, direction), self.kind == "moment")

    def on_run(self, run: Run, size: Value) -> list[NodeLoad | PointLoad]:
        couple = self.kind == "moment"
        at = self.positions.read(self.needed("at"), run)
        leg = next((leg for leg in run.legs[:-1] if self.positions.compare(at, leg.reach) <= 0), run.legs[-1])
        direction = self.direction(leg)
        node = leg.near if at == leg.offset else leg.far if at == leg.reach else None
        if node and not (couple and node in leg.member.hinges and at in (ZERO, run.length)):
            return [self.on_node(node, size, direction)]
        self.check_bends(leg)
        if couple and not leg.member.GJ and direction.dot(leg.member.axes[0]):
            message = f"this couple twists {leg.member.name}, which has no torsional rigidity."
            raise self.node.error(message, "Give the member a `GJ`, or check `direction`.")
        self.positions.note(leg, at)
        if not node or not (twist := direction.dot(leg.member.axes[0])):
            return [PointLoad(leg.member.name, leg.local(at), *_upright(size, direction), couple)]
        # A hinge passes torque on, so only the part that bends has a side.
        loads: list[NodeLoad | PointLoad] = [self.on_node(node, size * twist, leg.member.axes[0])]
        for axis in leg.member.axes[1:]:
            loads.append(PointLoad(leg.member.name, leg.local(at), *_upright(size * direction.dot(axis), axis), True))
        return loads

    def check_bends(self, leg: Leg) -> None:
        if not leg.member.bar or self.lumped:
            return
        message = f"{leg.member.name} is a bar, which is loaded only at its ends."
        mend = "Make it a bending member of a frame."
        if self.kind != "moment":
            ends = f"nodes {leg.near} and {leg.far}"
            mend = f"Add `lumped: true` to share the load between {ends}, or make it a bending member of a frame."
        raise self.fields["member"].error(message, mend)

    def spread(self) -> Iterator[Load]:
        x, node = self.problem.x, self.fields[self.kind]
        given = read_udl(node, self.scope, x) if self.kind == "udl" else read_linear(node, self.scope)
        for run in self.runs():
            start, stop = self.positions.extent(self.fields.get("from"), self.fields.get("to"), run)
            if isinstance(given, Value):
                intensity = calculus.at(given, run.as_written(x))
            else:
                intensity = given[0] + (given[1] - given[0]) * (x - start) / (stop - start)
            lower, upper = (start, stop) if self.positions.compare(start, stop) < 0 else (stop, start)
            sign = -1 if _is_negative(intensity, lower, upper) else 1
            for leg, near, far in self.positions.covered(run, lower, upper):
                load = self.on_leg(run, leg, near, far, intensity * sign, self.direction(leg) * sign)
                if intensity:
                    self.check_bends(leg)
                    yield load

    def on_leg(self, run: Run, leg: Leg, near: Value, far: Value, intensity: Value, direction: Vector) -> Distributed:
        """`near`, `far` and the x of `intensity` are distances along the run."""
        x, name, projection = self.problem.x, leg.member.name, self.projection(leg, direction)
        first, last = (near, far) if leg.forward else (far, near)
        start, stop = leg.local(first), leg.local(last)
        if len(coefficients(intensity)) <= 2:
            sizes = calculus.at(intensity, first), calculus.at(intensity, last)
            return SpreadLoad(name, start, stop, sizes, direction, projection)
        origin = leg.offset if leg.forward else leg.reach
        local = coefficients(calculus.at(intensity, origin + x if leg.forward else origin - x))
        abscissa = Abscissa(run.legs[0].near, run.as_written(ZERO), run.as_written(origin), leg.forward)
        return PolynomialLoad(name, start, stop, tuple(local), direction, projection, abscissa)

    def projection(self, leg: Leg, direction: Vector) -> Value:
        if "per" not in self.fields or self.fields["per"].keyword(PER, "a choice for `per`") == "length":
            return ONE
        across = (self.problem.nodes[leg.far] - self.problem.nodes[leg.near]).cross(direction)
        if not across:
            name = leg.member.name_from(leg.near)
            message = f"{name} lies along this load, so it has no projection for the load to act on."
            raise self.fields["per"].error(message, "Check `direction`, or remove `per`.")
        return self.positions.length_of(across) / leg.member.length

    def movements(self) -> Iterator[Load]:
        rotation = self.kind == "rotation"
        size, direction = _upright(self.size(ANGLE if rotation else LENGTH), self.direction())
        for node in self.nodes():
            held = [restraint for restraint in self.problem.restraints if restraint.node == node]
            if not any(r.couple == rotation and r.direction.dot(direction) for r in held):
                fault = f"the support at {node} leaves it free in that direction" if held else f"{node} has no support"
                mend = "Check `node` and `direction`. To force a movement on a node, hold it that way under `supports`."
                raise self.node.error(f"this {self.kind} cannot act: {fault}.", mend)
            if size:
                yield Movement(node, size, direction, rotation)

    def thermal_values(self) -> list[Value]:
        """Alpha, top and bottom. Degrees are not converted, since alpha's and the temperature's cancel."""
        node = self.fields["temperature"]
        faces = node.fields(FACES, "`temperature`") if node.mapping is not None else dict.fromkeys(FACES, node)
        if len(faces) < 2:
            raise node.error("this temperature needs both `top` and `bottom`.", "Write `{top: 10, bottom: 40}`.")
        values, fahrenheit = [], set()
        for entry in (self.needed("alpha"), faces["top"], faces["bottom"]):
            text = entry.word("a temperature load")
            if (unit := _DEGREES.search(text[: limits.EXPRESSION_CHARACTERS])) and unit[2] not in self.scope.names:
                text = text[: unit.start()]
                fahrenheit |= {scale in "F℉" for scale in unit.groups() if scale}
            values.append(read_value(text, NUMBER, self.scope, entry.place))
        if len(fahrenheit) > 1:
            raise self.node.error("this load mixes Celsius and Fahrenheit.", "Give it and `alpha` on one scale.")
        return values

    def temperatures(self) -> Iterator[Load]:
        alpha, top, bottom = self.thermal_values()
        depth = None
        if top != bottom or "depth" in self.fields:
            depth = value_of(self.needed("depth"), LENGTH, self.scope, "`depth`")
            if known_sign(depth) in (0, -1):
                raise self.fields["depth"].error("`depth` must be positive.", "Give the depth of the section.")
        if top == bottom and top:
            self.check_not_grid("a uniform change of temperature")
        for leg in (leg for run in self.runs() for leg in run.legs):
            if leg.member.bar and top != bottom:
                message = f"{leg.member.name} is a bar, so a difference between top and bottom does nothing to it."
                raise self.node.error(message, "Give it one temperature, the mean of the two.")
            faces = (top, bottom) if leg.forward or not self.problem.plane else (bottom, top)
            if alpha and (top or bottom):
                yield Temperature(leg.member.name, alpha, *faces, depth if top != bottom else None)

    def misfits(self) -> Iterator[Load]:
        size = self.size(LENGTH)
        self.check_not_grid("a lack of fit")
        for run in self.runs():
            yield from (Misfit(leg.member.name, size * leg.member.length / run.length) for leg in run.legs if size)

    def check_not_grid(self, what: str) -> None:
        if self.problem.kind == "grid":
            message = f"{what} cannot act on a grid, which carries no axial force."
            raise self.node.error(message, "Remove it, or use a space frame.")


def resists_turning(problem: Problem, node: str, axis: Vector) -> bool:
    axes = [restraint.direction for restraint in problem.restraints if restraint.node == node and restraint.couple]
    for member in problem.members_at[node]:
        axes += member.axes[:1] if member.GJ else ()
        axes += () if member.bar or node in member.hinges else member.axes[1:]
    return axis in axes or not Echelon(dict(enumerate(each)) for each in axes).add(dict(enumerate(axis)))
