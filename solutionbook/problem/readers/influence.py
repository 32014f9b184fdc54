"""The keys `influence`, `ordinates`, `deck` and `moving`."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import pairwise

from solutionbook.algebra import Value
from solutionbook.problem import limits
from solutionbook.problem.along import Overall, Section
from solutionbook.problem.dimension import FORCE, INTENSITY, LENGTH, Dimension
from solutionbook.problem.expressions.expression import value_of
from solutionbook.problem.expressions.ordering import known_sign
from solutionbook.problem.expressions.scope import Scope
from solutionbook.problem.influence import Influence, Moving, Response
from solutionbook.problem.keywords import MOVING_KEYS
from solutionbook.problem.model import Problem
from solutionbook.problem.names import node_named, node_pair, parse_name
from solutionbook.problem.quantities import Role
from solutionbook.problem.readers.along import AlongReader
from solutionbook.problem.readers.positions import Positions
from solutionbook.problem.readers.runs import Runs
from solutionbook.problem.text.tree import Node, listed, plain, quoted

FORCES = (Role.REACTION, Role.END_FORCE, Role.SECTION_FORCE, Role.THRUST)
_EXAMPLE = "`{axles: [100, 120], gaps: [2]}`, `{udl: 50, length: 5}` or `{udl: 10}`"


def read_influence(fields: Mapping[str, Node], positions: Positions) -> Influence:
    """For a file that has at least one of the keys."""
    problem = positions.problem
    asking = fields.get("influence") or fields.get("moving")
    if asking is None:
        key = "deck" if "deck" in fields else "ordinates"
        mend = "Name the lines to draw, as in `influence: [Ry_A, M(2)]`, or remove it."
        raise fields[key].error(f"`{key}` is for influence lines, and the file asks for none.", mend)
    if not problem.plane:
        message = f"influence lines and moving loads are for plane structures, and not a {problem.kind}."
        raise asking.error(message, "Solve it with the load at each joint in turn.")
    deck, floor_beams = _deck(fields.get("deck"), asking, positions)
    responses = _responses(fields["influence"], positions) if "influence" in fields else ()
    ordinates = _ordinates(fields["ordinates"], deck, positions) if "ordinates" in fields else ()
    moving = _moving(fields["moving"], positions) if "moving" in fields else None
    if not responses and (not moving or problem.kind not in ("beam", "arch")):
        mend = "Name a reaction, a force in a bar or a force at a section: `influence: [Ry_A, N_AB]`."
        raise asking.error("the file names no quantity under `influence`.", mend)
    return Influence(responses, ordinates, deck, floor_beams, moving)


def warn_of_results_left_out(problem: Problem, fields: Mapping[str, Node], scope: Scope) -> None:
    """The usual method for such a file gives nothing in `find` but a beam's extremes under a moving load."""
    if problem.curve or problem.methods or not problem.influence:
        return
    given: list[Response] = [*problem.influence.responses] if problem.loads else []
    given += [Overall(head) for head in ("Mmax", "Mmin", "Vmax")] if problem.influence.moving else []
    if left_out := [str(name) for name in (*problem.find, *problem.find_along) if name not in given]:
        mend = "List a force under `influence`, or name another method as well under `method`."
        scope.warn(f"the solution by influence lines does not give {listed(left_out)}.", fields["find"].place, mend)


def _responses(node: Node, positions: Positions) -> tuple[Response, ...]:
    reader, items = AlongReader(positions), node.words("`influence`")
    limits.at_most(len(items), limits.INFLUENCE_LINES, "influence lines", node.place, "Ask for fewer.")
    found: dict[str, Response] = {}
    for item in items:
        name = reader.name(item) or parse_name(item.word("a name in `influence`"), positions.problem, item.place)
        if name.role not in FORCES or name.head == "Mmid":
            mend = "Name a reaction, a force in a bar or a force at a section, such as `Ry_B`, `N_AB` or `M(2)`."
            raise item.error(f"`{name}` cannot have an influence line here.", mend)
        found.setdefault(str(name), name)
    return tuple(found.values())


def _deck(node: Node | None, asking: Node, positions: Positions) -> tuple[tuple[str, ...], bool]:
    """The nodes that the load passes, and whether it reaches those alone."""
    problem = positions.problem
    if node is None:
        if Runs(problem).whole(asking) is None:
            mend = "List the joints at which it reaches the structure, as in `deck: [A, B, C]`."
            raise asking.error(f"a {problem.kind} needs a `deck`, to say where the load travels.", mend)
        return (_from_the_left(list(problem.nodes), asking, positions) if problem.kind == "beam" else ()), False
    items = node.words("`deck`")
    if len(items) == 1 and items[0].word("`deck`") not in problem.nodes:
        return _level_run(items[0], positions), False
    names = [node_named(item, problem.nodes) for item in items]
    if len(set(names)) < max(len(names), 2):
        raise node.error("`deck` must name two or more nodes, once each.", "List them along the deck: `[A, B, C]`.")
    return _from_the_left(names, node, positions), True


def _level_run(item: Node, positions: Positions) -> tuple[str, ...]:
    """`deck: BD`, for a load that travels on the members themselves."""
    problem = positions.problem
    run = Runs(problem).between(*node_pair(item.word("`deck`"), problem.nodes, item.place), item)
    if any(leg.member.bar or leg.member.axes[0].y for leg in run.legs):
        message = f"a load can travel directly only on level members that bend, and {run.name} is not one."
        raise item.error(message, "List the nodes at which it reaches the structure, as in `deck: [A, B, C]`.")
    return _from_the_left([run.legs[0].near, *(leg.far for leg in run.legs)], item, positions)


def _from_the_left(names: list[str], node: Node, positions: Positions) -> tuple[str, ...]:
    problem = positions.problem
    ordered = sorted(names, key=lambda name: problem.number(problem.nodes[name].x))
    for left, right in pairwise(ordered):
        if not positions.compare(problem.nodes[left].x, problem.nodes[right].x):
            message = f"{left} and {right} have the same x, so the deck cannot pass through both."
            raise node.error(message, "List the nodes of one chord or one floor.")
    return tuple(ordered)


def _ordinates(node: Node, deck: tuple[str, ...], positions: Positions) -> tuple[Section, ...]:
    problem, items = positions.problem, node.words("`ordinates`")
    limits.at_most(len(items), limits.ORDINATES, "`ordinates`", node.place, "Ask for fewer.")
    xs = sorted((problem.nodes[name].x for name in deck or problem.nodes), key=problem.number)
    found = []
    for item in items:
        x, spelling = value_of(item, LENGTH, positions.scope), plain(item.word("a position"))
        if positions.compare(xs[0], x) > 0 or positions.compare(x, xs[-1]) > 0:
            first, last = Section.chosen(xs[0]), Section.chosen(xs[-1])
            message = f"the load travels from x = {first} to x = {last}, so it never reaches {quoted(spelling)}."
            raise item.error(message, "Each of the `ordinates` is an x, as under `nodes`.")
        found.append(Section(x, spelling))
    return tuple(found)


def _moving(node: Node, positions: Positions) -> Moving:
    if node.mapping is None:
        raise node.error("`moving` must be a map.", f"Write it as in {_EXAMPLE}.")
    fields = {key: each for key, each in node.fields(MOVING_KEYS, "`moving`").items() if not each.empty}
    axles = fields["axles"].words("`axles`") if "axles" in fields else ()
    gaps = fields["gaps"].words("`gaps`") if "gaps" in fields else ()
    mend = "Give a long row of like axles as a `udl`."
    limits.at_most(len(axles), limits.AXLES, "axles", fields.get("axles", node).place, mend)
    if not axles and "udl" not in fields:
        raise node.error("`moving` has no load.", f"Write it as in {_EXAMPLE}.")
    if len(gaps) != max(len(axles) - 1, 0):
        message = f"there must be one gap fewer than there are axles, but `axles` has {len(axles)} and `gaps` has"
        raise fields.get("gaps", node).error(f"{message} {len(gaps)}.", "Give the distance from each axle to the next.")
    if "length" in fields and (axles or "udl" not in fields):
        mend = "Remove `length`, and the `udl` covers whatever parts are worst. Or remove the axles."
        raise fields["length"].error("`length` is for a `udl` that moves alone.", mend)
    problem = positions.problem
    span = max(problem.number(member.length) for member in problem.members.values())

    def size(item: Node, dimension: Dimension, what: str, typical: float) -> Value:
        value = value_of(item, dimension, positions.scope, what)
        if known_sign(value) in (0, -1):
            raise item.error(f"{what} must be positive.", "A moving load acts downward. Give a value above zero.")
        positions.ordering.scale(value, typical)
        return value

    return Moving(
        axles=tuple(size(item, FORCE, "an axle's load", 10 + index) for index, item in enumerate(axles)),
        gaps=tuple(size(item, LENGTH, "a gap", 0.21 * span / len(gaps)) for item in gaps),
        udl=size(fields["udl"], INTENSITY, "`udl`", 20 / span) if "udl" in fields else None,
        length=size(fields["length"], LENGTH, "`length`", 0.23 * span) if "length" in fields else None,
        reversible="reversible" in fields and fields["reversible"].boolean("`reversible`"),
    )
