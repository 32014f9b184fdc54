"""The question in words, for a problem whose author wrote none."""

from collections.abc import Iterator

from solutionbook.algebra import Value, Vector
from solutionbook.methods.shared.prose import counted, kind_of, listed, listed_parts
from solutionbook.problem.dimension import ANGLE, FORCE, INTENSITY, LENGTH, MOMENT, Dimension
from solutionbook.problem.model import Load, Misfit, Movement, NodeLoad, PointLoad, Problem, SpreadLoad, Temperature
from solutionbook.trace import Expr, Inline, Letter, Part, Quantity, given
from solutionbook.trace.naming import describe, sense_along

MOST_LISTED = 6  # past this many supports or loads, the figure says it better
_WAYS = {
    "↓": "",
    "↑": " upward",
    "→": " to the right",
    "←": " to the left",
    "↻": " clockwise",
    "↺": " counterclockwise",
}


def statement(problem: Problem, methods: list[str]) -> tuple[Part, ...]:
    return (*_structure(problem), *_loading(problem), *_task(problem, methods))


def _structure(problem: Problem) -> Iterator[Part]:
    supports: dict[str, list[str]] = {}
    for node in dict.fromkeys(restraint.node for restraint in problem.restraints):
        supports.setdefault(_support(problem, node), []).append(node)
    supports = {
        how.replace("an ", "").replace("a ", "") + "s" if how.endswith("roller") and nodes[1:] else how: nodes
        for how, nodes in supports.items()
    }
    held = [
        f"{how} at {listed(nodes) if len(nodes) <= MOST_LISTED else counted(len(nodes), 'point')}"
        for how, nodes in supports.items()
    ]
    yield f"The {kind_of(problem)} shown is {listed(held)}. "
    beams = [member for member in problem.members.values() if not member.bar]
    if hinges := list(dict.fromkeys(node for member in beams for node in member.nodes if node in member.hinges)):
        yield f"There {'is a hinge' if len(hinges) == 1 else 'are hinges'} at {listed(hinges)}. "
    if beams and (bars := [member.name for member in problem.members.values() if member.bar]):
        yield f"{listed(bars)} {'is a pin-ended bar' if len(bars) == 1 else 'are pin-ended bars'}. "


def _support(problem: Problem, node: str) -> str:
    restraints = [restraint for restraint in problem.restraints if restraint.node == node]
    axes = {restraint.axis for restraint in restraints}
    if any(restraint.spring is not None for restraint in restraints):
        return "elastically supported"
    translations = {"z"} if problem.kind == "grid" else {"x", "y"} if problem.plane else {"x", "y", "z"}
    if axes == translations:
        return "simply supported" if problem.kind == "grid" else "pinned"
    if axes >= {*problem.freedoms, *translations}:
        return "fixed"
    if len(axes) == 1 and not restraints[0].couple:
        return "on an inclined roller" if "n" in axes else "on a roller"
    return "guided" if any(restraint.couple for restraint in restraints) else "partly restrained"


def _loading(problem: Problem) -> Iterator[Part]:
    if len(problem.loads) > MOST_LISTED:
        yield "It is loaded as shown. "
        return
    if forces := [found for load in problem.loads if (found := _force(problem, load))]:
        yield from ("It carries ", *listed_parts(forces), ". ")
    for load in problem.loads:
        yield from _imposed(problem, load)


def _way(problem: Problem, direction: Vector, couple: bool = False) -> str:
    sense = sense_along(problem, direction, couple)
    return (
        _WAYS.get(sense.positive, f" {sense.positive}" if len(sense.positive) > 1 else " (inclined)") if sense else ""
    )


def _amount(value: Value, dimension: Dimension) -> Quantity:
    return given(None, value, dimension)


def _force(problem: Problem, load: Load) -> Inline:
    live = " (live)" if load.case == "live" else ""
    if isinstance(load, NodeLoad | PointLoad):
        size = ("a couple of " * load.couple, _amount(load.size, MOMENT if load.couple else FORCE))
        size += (_way(problem, load.direction, load.couple) + live,)  # type: ignore[assignment]
        if isinstance(load, NodeLoad):
            return (*size, f" at {load.node}")
        member = problem.members[load.member]
        if load.at * 2 == member.length:
            return (*size, f" at the middle of {member.name}")
        return (*size, f" on {member.name} at ", _amount(load.at, LENGTH), f" from {member.start}")
    if not isinstance(load, SpreadLoad):
        return ()
    first, last = (_amount(size, INTENSITY) for size in load.sizes)
    sizes: tuple[Part, ...] = (first,) if first.value == last.value else ("a load varying from ", first, " to ", last)
    extent = "" if load.stop - load.start == problem.members[load.member].length else "part of "
    projected = "the projected length of " * (load.projection != 1)
    return (*sizes, f"{_way(problem, load.direction)}{live} over {extent}{projected}{load.member}")


def _imposed(problem: Problem, load: Load) -> Iterator[Part]:
    if isinstance(load, Movement):
        way = _way(problem, load.direction, load.rotation)
        verb = "turns" if load.rotation else "moves" if way else "settles"
        yield from (
            f"Support {load.node} {verb} by ",
            _amount(load.size, ANGLE if load.rotation else LENGTH),
            f"{way}. ",
        )
    elif isinstance(load, Misfit):
        short = problem.number(load.size) < 0
        size = _amount(-load.size if short else load.size, LENGTH)
        yield from (f"{load.member} was made ", size, f" too {'short' if short else 'long'}. ")
    elif isinstance(load, Temperature):
        yield from (f"The temperature of {load.member} changes by ", load.top, "°")
        if load.depth and load.top != load.bottom:
            yield from (
                " at the top and ",
                load.bottom,
                "° at the bottom, over a depth of ",
                _amount(load.depth, LENGTH),
            )
        yield from (", with α = ", load.alpha, " per degree. ")


def _task(problem: Problem, methods: list[str]) -> Iterator[Part]:
    if methods == ["indeterminacy"]:
        yield "Find its degrees of static and kinematic indeterminacy."
    elif methods == ["two-cycle"]:
        yield "Find the design moments of the floor under the worst patterns of live load."
    elif not problem.loads:
        forces = any("flexibility" in name or name == "least-work" for name in methods)
        yield (
            "Find its flexibility matrix." if forces else "Find its stiffness matrix." if "stiffness" in methods else ""
        )
    else:
        bending = any(not member.bar for member in problem.members.values())
        wanted: list[Inline] = ["the reactions", *["the bar forces"] * any(m.bar for m in problem.members.values())]
        wanted += [
            (describe(problem, name).meaning + " (", describe(problem, name).symbol, ")")
            for name in problem.find
            if name.head[0] != "R"
        ]
        yield from ("Find ", *listed_parts(wanted))
        yield ", and draw the shear force and bending moment diagrams." if bending else "."
        if problem.kind == "beam" and (limit := problem.options.deflection_limit):
            yield from (" Compare the deflection with the limit of ", _limit(limit), ".")


def _limit(limit: Value) -> Expr:
    share = limit / Value.letter("span")
    return given(None, limit, LENGTH) if share.letters else Letter("span") / given(None, 1 / share)
