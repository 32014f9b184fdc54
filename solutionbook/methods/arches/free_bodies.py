"""The figures that stand beside an arch's equations of equilibrium."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from solutionbook.algebra import Value
from solutionbook.methods.arches.axis import Axis
from solutionbook.methods.arches.forces import Loading
from solutionbook.methods.arches.reactions import sliding_end
from solutionbook.problem.loads import Force, Load, PointLoad
from solutionbook.problem.model import Problem, Restraint
from solutionbook.problem.quantities import Name
from solutionbook.trace import Inline, Letter, Quantity
from solutionbook.trace.drawings.arch import Action, ArchSketch
from solutionbook.trace.naming import describe

_WAYS = {"x": 1 + 0j, "y": 1j}


def released(axis: Axis, loads: Sequence[Load]) -> Problem:
    """On a pin and a roller."""
    problem, slides = axis.problem, sliding_end(axis)
    kept = tuple(r for r in problem.restraints if not r.couple and (r.node, r.axis) != (slides, "x"))
    return replace(problem, restraints=kept, loads=tuple(loads), curve=replace(axis.arch, fixed=False))


def at_springing(axis: Axis, name: Name, label: Inline | None = None, sign: int = 1) -> Action:
    """A reaction in its positive sense, as an unknown."""
    x = 0 if name.node == axis.arch.left else axis.line.span
    way = complex(axis.problem.sense) if name.couple else _WAYS[name.axis]
    return Action(x, way * sign, label or describe(axis.problem, name).symbol, name.couple, "unknown")


def known_reaction(axis: Axis, restraint: Restraint) -> Iterator[Action]:
    """As it acts, with its size. One of zero is left out."""
    reaction = axis.work.values[restraint.name]
    if reaction.value:
        sign = 1 if axis.problem.number(reaction.value) > 0 else -1
        yield replace(at_springing(axis, restraint.quantity, size_of(axis, reaction), sign), style="reaction")


def size_of(axis: Axis, quantity: Quantity) -> Quantity:
    if axis.problem.number(quantity.value) > 0:
        return quantity
    return replace(quantity.scaled(-1), dimension=quantity.dimension)


def tie_pull(axis: Axis, left: bool, label: Inline) -> Action:
    """On the rib, along the chord."""
    way = complex(axis.line.span, axis.line.drop)
    return Action(0 if left else axis.line.span, way / abs(way) * (1 if left else -1), label, style="unknown")


def left_part(loading: Loading, x: Value, closed: bool, actions: Sequence[Action], height: Inline) -> ArchSketch:
    """From the left springing to a cut, with the loads on it."""
    problem = replace(loading.axis.problem, loads=tuple(_loads_before(loading, x, closed)))
    return ArchSketch(problem, supports=False, actions=actions, cut=x, cut_height=height)


def _loads_before(loading: Loading, x: Value, closed: bool) -> Iterator[Force]:
    number = loading.axis.problem.number
    for load in loading.loads:
        if isinstance(load, PointLoad):
            if closed if load.at == x else number(load.at) < number(x):
                yield load
        elif load.stop == x or number(load.stop) < number(x):
            yield load
        elif load.start == x or number(load.start) > number(x):
            continue
        else:
            yield load.before(x)


def on_the_cut(axis: Axis, x: Value) -> list[Action]:
    """M, N and V in their positive senses."""
    at = axis.problem.number(x)
    tangent = axis.line.tangent(at)
    return [
        Action(at, 1, Letter("M"), couple=True, style="unknown"),
        Action(at, tangent, Letter("N"), style="unknown"),
        Action(at, tangent * -1j, Letter("V"), style="unknown"),
    ]
