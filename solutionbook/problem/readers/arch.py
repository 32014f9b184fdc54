"""An arch: `nodes`, `shape`, `supports`, `hinges`, `section` and `tie`, and what it may carry and be asked."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import cast

from solutionbook.algebra import ZERO, Vector
from solutionbook.problem.along import Along, Overall
from solutionbook.problem.arch import Arch, Shape, arch_of, rib_of
from solutionbook.problem.errors import InputError
from solutionbook.problem.expressions.ordering import Ordering
from solutionbook.problem.expressions.scope import Scope
from solutionbook.problem.keywords import RIB_KEYS, SHAPES, SUPPORTS, TIE_KEYS, VARIATIONS
from solutionbook.problem.loads import Distributed, Load, Misfit, NodeLoad, PointLoad
from solutionbook.problem.model import Member, Problem
from solutionbook.problem.names import node_named
from solutionbook.problem.quantities import Effect, Name, Role
from solutionbook.problem.readers.curves import CurveReader, Given, nodes_from_the_left, spanning
from solutionbook.problem.readers.geometry import Layout, Link
from solutionbook.problem.readers.positions import Positions
from solutionbook.problem.readers.sections import hinge_names, read_members
from solutionbook.problem.readers.supports import read_supports
from solutionbook.problem.text.tree import Node, folded, spellings

_PIN, _ROLLER, _FIXED = ("x", "y"), ("y",), ("x", "y", "rz")
_TIE_SLENDERNESS = 30.0  # EA·L²/EI for a tie in letters, at which its stretch counts in the checks


def _structure(given: Given, blank: Problem, scope: Scope, ordering: Ordering) -> tuple[Problem, Scope]:
    nodes = nodes_from_the_left(given["nodes"], blank, scope, ordering)
    if len(nodes) != 3:
        mend = "Write `nodes: {A: [0, 0], C: [20, 12], B: [40, 0]}`. A load or a section needs no node."
        raise given["nodes"].error("an arch needs three nodes: its springings and one more point of its axis.", mend)
    if not given["redundants"].empty:
        message = "an arch's redundants are not chosen: they are its thrust, and the forces at its elastic centre."
        raise given["redundants"].error(message, "Remove `redundants`.")
    left, third, right = nodes
    shape = cast(Shape, "parabola" if given["shape"].empty else given["shape"].keyword(SHAPES, "a shape of arch"))
    _check_axis(nodes, shape, given["nodes"], ordering)
    section = given["section"].fields(RIB_KEYS, "an arch's `section`")
    secant = shape == "parabola"
    if variation := section.pop("variation", None):
        secant = variation.keyword(VARIATIONS, "a way for the section to vary") == "secant"
    arch = Arch(left, right, third, shape, secant, hinged=False, fixed=False)
    problem = spanning(blank, nodes, arch)
    rib = _member(problem, _as_map(section, given["section"]), Node(given["section"].place), scope)
    if rib.EI is None:
        raise given["section"].error("the rib of an arch must be able to bend.", "Give `EI` a value, or leave it out.")
    span = replace(rib_of(problem), EIy=rib.EI, EIz=rib.EI, EA=rib.EA, typed=rib.typed)
    problem = replace(problem, members={span.name: span})
    problem = _supported(problem, given, scope)
    tie = None if given["tie"].empty else _tie(problem, given["tie"], section, scope)
    fixed = any(restraint.couple for restraint in problem.restraints)
    hinged = _is_hinged(problem, given["hinges"], fixed)
    return replace(problem, curve=replace(arch, hinged=hinged, fixed=fixed, tie=tie)), scope


def _check_axis(nodes: Mapping[str, Vector], shape: Shape, place: Node, ordering: Ordering) -> None:
    left, third, right = nodes
    inner, far = nodes[third] - nodes[left], nodes[right] - nodes[left]
    if ordering.compare(ZERO, inner.y * far.x - far.y * inner.x) >= 0:
        message = f"{third} is not above the line from {left} to {right}, so the arch has no rise."
        raise place.error(message, f"Raise {third}. For a curve that hangs, write `structure: cable`.")
    if shape == "circle" and not far.y and 2 * inner.x == far.x and inner.y != inner.x:
        ordering.assume(inner.y, inner.x)  # in letters, it is less than a semicircle
    if (inner.y / far.x).letters:
        ordering.assume(3 * inner.y, far.x, stated=False)  # so that it is drawn in an arch's usual proportions
    if shape != "circle":
        return
    (a, b, _), (c, d, _) = inner.numbers(ordering.sample), far.numbers(ordering.sample)
    centre = ((c * c + d * d) * a - (a * a + b * b) * c) / (2 * (a * d - b * c))
    if centre <= min(0, d) + 1e-12 * c:
        return
    message = "this circle bulges out beyond a springing, so one x would name two points of the arch."
    raise place.error(message, f"Lower {third}, until no springing is below the centre. Or use `shape: parabola`.")


def _as_map(fields: Mapping[str, Node], place: Node) -> Node:
    return Node(place.place, mapping=tuple((Node(node.place, key), node) for key, node in fields.items()))


def _member(problem: Problem, common: Node, own: Node, scope: Scope) -> Member:
    """A straight member between the springings, read as a frame's would be."""
    arch = arch_of(problem)
    layout = Layout(problem.nodes, [Link(arch.left, arch.right, common, own)], {})
    (member,) = read_members("frame", layout, common, (), scope, problem.sample).values()
    return member


def _tie(problem: Problem, node: Node, section: Mapping[str, Node], scope: Scope) -> Member:
    """With `A` alone, it has the rib's `E`."""
    fields = node.fields(TIE_KEYS, "`tie`") if node.scalar is None else {"EA": node}
    if not fields.keys() & {"EA", "A"}:
        raise node.error("the tie needs its axial rigidity.", "Write `tie: {EA: 200000}`, or `tie: rigid`.")
    modulus = _as_map({key: entry for key, entry in section.items() if key == "E"}, node)
    tie = _member(problem, modulus, _as_map(fields | {"type": Node(node.place, "bar")}, node), scope)
    return replace(tie, EA=tie.EA and tie.EA.resolved())


def _supported(problem: Problem, given: Given, scope: Scope) -> Problem:
    arch, node = arch_of(problem), given["supports"]
    mend = (
        f"Write `supports: {{{arch.left}: pin, {arch.right}: pin}}`, both `fixed`, or `pin` and `roller` with a `tie`."
    )
    for key, entry in node.entries("`supports`"):
        if node_named(key, problem.nodes) == arch.third:
            raise key.error(f"{arch.third} is not a springing, so it cannot have a support.", mend)
        if spellings(SUPPORTS).get(folded(entry.scalar or "")) == "guided":
            raise entry.error("a springing cannot be guided.", mend)
    restraints = read_supports(node, problem, scope)
    held = {tuple(r.axis for r in restraints if r.node == end) for end in (arch.left, arch.right)}
    if any(restraint.spring for restraint in restraints):
        raise node.error("a springing cannot stand on a spring.", "For a springing that yields, give a `settlement`.")
    if held not in ({_PIN}, {_FIXED}, {_PIN, _ROLLER}):
        raise node.error("the springings of an arch are both pinned, both fixed, or a pin and a roller.", mend)
    if _ROLLER not in held and not given["tie"].empty:
        message = "both springings are held, so the tie cannot stretch and would carry nothing."
        raise given["tie"].error(message, "Make one support a `roller` and the other a `pin`, or remove `tie`.")
    return replace(problem, restraints=restraints)


def _is_hinged(problem: Problem, node: Node, fixed: bool) -> bool:
    """A pinned springing may be listed too, since it is one of the three hinges."""
    hinges = [node_named(item, problem.nodes) for item in hinge_names(node, "`hinges`")]
    if hinges and fixed:
        raise node.error("a fixed arch has no hinge.", "Remove `hinges`, or make both supports `pin`.")
    return arch_of(problem).third in hinges


def _finish(given: Given, problem: Problem, positions: Positions) -> Problem:
    arch, span = arch_of(problem), rib_of(problem)
    for load in problem.stated_loads:
        _check_load(problem, load, positions)
    responses = problem.influence.responses if problem.influence else ()
    for key, names in (("find", problem.asked), ("influence", responses)):
        for name in names:
            _check_name(problem, name, given[key])
    if not given["deck"].empty:
        raise given["deck"].error("the load travels along the whole span of an arch.", "Remove `deck`.")
    if arch.tie and arch.tie.EA and span.EI:
        positions.ordering.scale(arch.tie.EA, _TIE_SLENDERNESS * problem.number(span.EI / span.length**2))
    if problem.influence is None:
        return problem
    loads = tuple(_off_the_third_point(problem, load) for load in problem.stated_loads)
    return replace(problem, stated_loads=loads, influence=replace(problem.influence, deck=(arch.left, arch.right)))


def _off_the_third_point(problem: Problem, load: Load) -> Load:
    """A travelling load passes the third point as it does any other point of the span."""
    arch = arch_of(problem)
    if not isinstance(load, NodeLoad) or load.node != arch.third:
        return load
    at = problem.nodes[arch.third].x - problem.nodes[arch.left].x
    return PointLoad(rib_of(problem).name, at, load.size, load.direction, load.couple, case=load.case, place=load.place)


def _check_load(problem: Problem, load: Load, positions: Positions) -> None:
    arch = arch_of(problem)
    hinge = problem.nodes[arch.third].x - problem.nodes[arch.left].x
    if isinstance(load, Misfit):
        mend = "A rib that is too long acts as a springing that moves inward: give that as a `settlement`."
        raise InputError("an arch takes no `misfit`.", load.place, mend)
    if isinstance(load, Distributed) and load.direction.x:
        mend = "Remove `direction`. Give a sideways load as point loads, with `direction: right`."
        raise InputError("a distributed load on an arch is vertical, and per horizontal length.", load.place, mend)
    if isinstance(load, PointLoad | Distributed):
        for position in load.positions:  # where letters leave it open, the side of the third point is assumed
            positions.compare(position, hinge)
    on_third = isinstance(load, NodeLoad) and load.node == arch.third
    on_third = on_third or (isinstance(load, PointLoad) and load.at == hinge)
    if arch.hinged and on_third and isinstance(load, NodeLoad | PointLoad) and load.couple:
        mend = "Put it a little to one side, on the part of the rib that takes it."
        raise InputError(f"a couple cannot act on the hinge at {arch.third}.", load.place, mend)


def _check_name(problem: Problem, name: Name | Along, node: Node) -> None:
    arch = arch_of(problem)
    mend = "It has `H`, its reactions, `M(x)`, `N(x)` and `V(x)` at any x, `Mmax`, `Mmin`, `Vmax` and displacements."
    if isinstance(name, Overall) and name.head == "Mmid":
        raise node.error(f"an arch has no `{name}`.", mend)
    if not isinstance(name, Name):
        return
    if name.far and not (arch.tie and name.effect is Effect.AXIAL):
        raise node.error(f"an arch has no members, so it has no `{name}`.", mend)
    if arch.hinged and name.role is Role.DISPLACEMENT and name.couple and name.node == arch.third:
        mend = f"Ask for `rz({arch.third})`, which gives the rotation on each side."
        raise node.error(f"{arch.third} is a hinge, so it has no one rotation `{name}`.", mend)


READER = CurveReader(_structure, _finish)
