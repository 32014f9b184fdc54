"""A cable: its two supports, the datum that fixes its shape, and its girder."""

from dataclasses import replace
from typing import get_args

from solutionbook.algebra import ZERO, Value
from solutionbook.algebra.vector import AXES
from solutionbook.problem.along import AtSection
from solutionbook.problem.cable import Cable, Datum, cable_of, supports_of
from solutionbook.problem.dimension import FORCE, LENGTH
from solutionbook.problem.errors import InputError
from solutionbook.problem.expressions.expression import value_of
from solutionbook.problem.expressions.ordering import Ordering
from solutionbook.problem.expressions.scope import Scope
from solutionbook.problem.keywords import GIRDERS
from solutionbook.problem.loads import Force
from solutionbook.problem.model import Problem, Restraint
from solutionbook.problem.quantities import Role
from solutionbook.problem.readers.curves import CurveReader, Given, nodes_from_the_left, spanning
from solutionbook.problem.readers.positions import Positions
from solutionbook.problem.readers.runs import Runs
from solutionbook.problem.readers.supports import read_supports
from solutionbook.problem.text.tree import Node, listed

DATA: tuple[Datum, ...] = get_args(Datum)
OF_THE_CABLE = ("H", "T", "y", "Tmax", "lowest", "length")
OF_THE_GIRDER = ("M", "V", "Mmax", "Mmin", "Vmax")
_NOT_FOR_CABLES = {
    "section": "its shape and forces do not depend on its section",
    "hinges": "it turns freely everywhere, and a girder's hinge is at midspan",
    "redundants": "statics alone solves it",
    **dict.fromkeys(("influence", "moving", "deck", "ordinates"), "its shape changes as a load moves"),
}
# In a problem in letters, what is drawn: the sag and the length as shares of the span, and the pull as a force.
_USUAL_SAG, _USUAL_LENGTH, _USUAL_PULL = 0.17, 1.12, 25.0


def _structure(given: Given, blank: Problem, scope: Scope, ordering: Ordering) -> tuple[Problem, Scope]:
    for key, reason in _NOT_FOR_CABLES.items():
        if not given[key].empty:
            raise given[key].error(f"a cable has no `{key}`: {reason}.", "Remove it.")
    nodes = nodes_from_the_left(given["nodes"], blank, scope, ordering)
    if len(nodes) != 2:
        mend = "Give a point that it passes through as `through: [x, y]`, and place each load by its x, with `at`."
        raise given["nodes"].error("a cable's nodes are its two supports.", mend)
    left, right = nodes
    if not given["girder"].empty:
        given["girder"].keyword(GIRDERS, "a kind of girder")
    problem = spanning(blank, nodes, Cable(left, right, girder=not given["girder"].empty))
    pins = tuple(Restraint(node, axis, AXES[axis]) for node in nodes for axis in "xy")
    if not given["supports"].empty:
        held = read_supports(given["supports"], problem, scope)
        if {(r.node, r.axis, r.spring) for r in held} != {(r.node, r.axis, None) for r in pins}:
            raise given["supports"].error("a cable is pinned at both of its ends.", "Remove `supports`.")
    return replace(problem, restraints=pins), scope


def _finish(given: Given, problem: Problem, positions: Positions) -> Problem:
    _check_loads(given, problem)
    _check_find(given["find"], problem)
    keys = [key for key in DATA if not given[key].empty]
    if len(keys) != 1:
        choices = f"Give one of {listed(DATA, 'or')}, as in `sag: 4`."
        if keys:
            raise given[keys[1]].error(f"`{keys[0]}` fixes the cable's shape already, so `{keys[1]}` cannot.", choices)
        raise given["structure"].error("nothing fixes how low the cable hangs.", choices)
    (key,) = keys
    at, size = ZERO, ZERO
    match key:
        case "through":
            at, size = _through(given[key], problem, positions)
        case "sag":
            size = value_of(given[key], LENGTH, positions.scope)
            _scale_depth(problem, positions, size)
        case "lowest":
            size = _lowest(given[key], problem, positions)
        case "pull":
            size = _pull(given[key], problem, positions)
        case "length":
            size = _length(given[key], problem, positions)
    return replace(problem, curve=replace(cable_of(problem), fixed_by=key, size=size, at=at))


def _check_loads(given: Given, problem: Problem) -> None:
    for load in problem.stated_loads:
        place = load.place or given["loads"].place
        if not isinstance(load, Force):
            raise InputError(f"a cable takes only forces, and this is {load.called}.", place, "Remove it.")
        if load.couple:
            raise InputError("a cable takes only forces, and this is a couple.", place, "Remove it.")
        if load.direction.x:
            raise InputError("a cable's loads must be vertical.", place, "Remove `direction`, or write `up`.")


def _check_find(find: Node, problem: Problem) -> None:
    heads = (*OF_THE_CABLE, *OF_THE_GIRDER) if cable_of(problem).girder else OF_THE_CABLE
    strangers = [str(name) for name in problem.find if name.role is not Role.REACTION]
    for name in problem.find_along:
        if name.head in OF_THE_GIRDER and name.head not in heads:
            mend = "Ask for its tension, as in `T(2)`, or add `girder: three-hinged`."
            raise find.error(f"a cable carries no moment or shear, so it has no `{name}`.", mend)
        if isinstance(name, AtSection) and name.section.ends:
            raise find.error("a section of a cable is placed by its x alone.", f"Write it as `{name.head}(2)`.")
        if name.head not in heads:
            strangers.append(str(name))
    if strangers:
        mend = "It has `H`, `Tmax`, `length`, `x_lowest`, `T(x)` and `y(x)`, and its girder has `M(x)` and `V(x)`."
        raise find.error(f"a cable has no `{strangers[0]}`.", mend)


def _span(problem: Problem) -> float:
    left, right = supports_of(problem)
    return problem.number(right.x - left.x)


def _steepness(problem: Problem) -> float:
    """Of the chord. Letters are sized against it, so that the lowest point lies between the supports, as is usual."""
    left, right = supports_of(problem)
    return abs(problem.number(right.y - left.y)) / _span(problem)


def _scale_depth(problem: Problem, positions: Positions, depth: Value) -> None:
    positions.ordering.scale(depth, max(_USUAL_SAG, _steepness(problem) / 2) * _span(problem))


def _through(node: Node, problem: Problem, positions: Positions) -> tuple[Value, Value]:
    parts = node.items("`through`")
    if node.mapping is not None:
        fields = node.fields(("x", "y"), "`through`")
        parts = tuple(fields[axis] for axis in "xy" if axis in fields)
    if len(parts) != 2:
        raise node.error("`through` is a point of the cable.", "Write its coordinates, as in `through: [4, 6]`.")
    run = Runs(problem).beam
    distance = positions.read(parts[0], run, "point")
    if distance in (ZERO, run.length):
        raise parts[0].error("this point is in line with a support, so it fixes nothing.", "Choose one between them.")
    positions.note(run.legs[0], distance)
    y = value_of(parts[1], LENGTH, positions.scope, "a coordinate")
    _scale_depth(problem, positions, y)
    return run.as_written(distance), y


def _lowest(node: Node, problem: Problem, positions: Positions) -> Value:
    y = value_of(node, LENGTH, positions.scope, "a coordinate")
    _scale_depth(problem, positions, y)
    for name, support in problem.nodes.items():
        if positions.compare(y, support.y) > 0:
            mend = "`lowest` is a y, measured upward as under `nodes`. A depth below the chord is `sag`."
            raise node.error(f"the lowest point cannot be above the support {name}.", mend)
    if all(support.y == y for support in problem.nodes.values()):
        mend = "Put it below the supports."
        raise node.error("the cable would be straight, and no pull can keep a loaded cable straight.", mend)
    return y


def _pull(node: Node, problem: Problem, positions: Positions) -> Value:
    pull = value_of(node, FORCE, positions.scope)
    positions.ordering.scale(pull, _USUAL_PULL / (1 + 5 * _steepness(problem)))
    if positions.compare(ZERO, pull) >= 0:
        raise node.error("the pull must be positive, since a cable cannot carry compression.", "Give its size.")
    return pull


def _length(node: Node, problem: Problem, positions: Positions) -> Value:
    length = value_of(node, LENGTH, positions.scope)
    left, right = supports_of(problem)
    chord = positions.length_of(right - left)
    positions.ordering.scale(length, _USUAL_LENGTH * problem.number(chord))
    if (order := positions.compare(chord, length)) >= 0:
        size = repr(chord) if chord.letters else f"{chord.number():.7g} {problem.units.length}"
        cause = "is shorter than its chord, so it cannot reach from one support to the other"
        if not order:
            cause = "is just as long as its chord, and no pull can keep a loaded cable straight"
        raise node.error(f"the cable {cause}.", f"Make it longer than the chord, which is {size}.")
    return length


READER = CurveReader(_structure, _finish)
