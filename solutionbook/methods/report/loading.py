"""The loads of a question, in words."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import assert_never

from solutionbook.algebra import ZERO, Value, Vector
from solutionbook.methods.shared.writing.places import MOST_LISTED, acute_angle, joints_in_words, members_in_words
from solutionbook.methods.shared.writing.prose import agreeing, listed_parts
from solutionbook.problem.combination import along_bars, factor_of
from solutionbook.problem.dimension import ANGLE, FORCE, INTENSITY, LENGTH, MOMENT, Dimension
from solutionbook.problem.loads import (
    Distributed,
    Force,
    Imposed,
    Load,
    Misfit,
    Movement,
    NodeLoad,
    PointLoad,
    PolynomialLoad,
    SpreadLoad,
    Temperature,
)
from solutionbook.problem.model import Problem
from solutionbook.trace import Inline, Letter, Part, Quantity, given
from solutionbook.trace.curved_loads import formula_of, origin_of
from solutionbook.trace.naming import sense_along
from solutionbook.trace.printing.printer import NO_BREAK
from solutionbook.trace.printing.units import SMALL_UNITS

_WAYS = {
    "↓": "",
    "↑": " upward",
    "→": " to the right",
    "←": " to the left",
    "↻": " clockwise",
    "↺": " counterclockwise",
}
Group = tuple[Load, list[str]]  # a load, and all the members or nodes that have one like it


def loading_in_words(problem: Problem, subject: str) -> Iterator[Part]:
    groups = _alike(problem)
    forces = [(load, places) for load, places in groups if not isinstance(load, Imposed)]
    if len(forces) > MOST_LISTED or any(_too_many_places(problem, *group) for group in forces):
        yield from (f"{subject} is loaded as shown. ", *loading_notes(replace(problem, factors={})))
    elif forces:
        yield from (f"{subject} carries ", *_series([_force(problem, *group) for group in forces]), ". ")
        if along_bars(problem, problem.loads):
            yield "Take each load along a bar to act at the bar's two joints. "
    for load, places in groups:
        if isinstance(load, Imposed):
            yield from _imposed(problem, load, places)
    yield from _factors(problem)


def loading_notes(problem: Problem) -> tuple[Part, ...]:
    """What the figure does not show of the loading, to follow an author's own statement."""
    parts: list[Part] = []
    lumped = along_bars(problem, problem.stated_loads)
    if lumped:
        groups = _alike(replace(problem, loads=tuple(lumped)))
        forces = [_force(problem, load, places) for load, places in groups if not isinstance(load, Imposed)]
        parts += ["The bars carry ", *_series(forces), ", taken to act at their joints. "]
    return (*parts, *_factors(problem))


def _factors(problem: Problem) -> Iterator[Part]:
    if problem.factors:
        factors: list[Inline] = [(factor_of(problem, case), f" on the {case} load") for case in problem.cases]
        yield from (f"Take {agreeing(factors, 'a load factor', 'load factors')} of ", *listed_parts(factors), ". ")


def _case_label(problem: Problem, load: Load) -> str:
    """Dead load goes without saying, unless it has a factor or there are cases besides live."""
    plain = not problem.factors and {"dead", "live"}.issuperset(problem.cases)
    return "" if plain and load.case == "dead" else f" ({load.case})"


def _too_many_places(problem: Problem, load: Load, places: Sequence[str]) -> bool:
    everywhere = isinstance(load, Distributed) and len(places) == len(problem.members)
    return len(places) > MOST_LISTED and not everywhere


def _series(items: Sequence[tuple[Part, ...]]) -> tuple[Part, ...]:
    """A comma before the last `and`, where the items hold an `and` of their own."""
    words = [part for item in items for part in item if isinstance(part, str)]
    if len(items) > 1 and any(" and " in part for part in words):
        return (*(part for item in items[:-1] for part in (*item, ", ")), "and ", *items[-1])
    return listed_parts(items)


def _alike(problem: Problem) -> list[Group]:
    """Loads that differ only in where they act are said once."""
    groups: dict[object, Group] = {}
    for load in problem.loads:
        likeness: object = load
        match load:
            case NodeLoad():
                likeness = load.size, load.direction, load.couple
            case SpreadLoad() if _covers_its_member(problem, load) and load.sizes[0] == load.sizes[1]:
                likeness = load.sizes, load.direction, load.projection != 1
            case PolynomialLoad() if _covers_its_member(problem, load) and load.abscissa:
                likeness = load.as_written(problem.x), load.abscissa.node, load.direction, load.projection != 1
            case Temperature():
                likeness = load.alpha, load.top, load.bottom, load.depth
        place = load.holder
        key = type(load), load.case, likeness
        twice = key in groups and place in groups[key][1]
        groups.setdefault(load if twice else key, (load, []))[1].append(place)
    return list(groups.values())


def _covers_its_member(problem: Problem, load: Distributed) -> bool:
    return load.stop - load.start == problem.members[load.member].length


def _way(problem: Problem, direction: Vector, couple: bool = False) -> str:
    """Nothing for downward, which goes without saying."""
    sense = sense_along(problem, direction, couple)
    if sense and sense.positive in _WAYS:
        return _WAYS[sense.positive]
    if not problem.plane:
        return f" {sense.positive}" if sense else " in the direction shown"
    x, y, _ = direction.numbers(problem.sample)
    vertically = "up" if y > 0 else "down"
    sideways = "right" if x > 0 else "left"
    if direction.x.letters:
        return f" {vertically} and to the {sideways}"
    return f" {vertically} and to the {sideways} (at {acute_angle(x, y)} to the horizontal)"


def _amount(value: Value, dimension: Dimension) -> Quantity:
    return given(None, value, dimension)


def _small_length(problem: Problem, size: Value) -> tuple[Part, ...]:
    """As a person gives a settlement, and then as the working needs it."""
    small = SMALL_UNITS.get(problem.units.length)
    if not small or size.letters or problem.symbols:
        return (_amount(size, LENGTH),)
    unit, factor = small
    return given(None, size * factor), f"{NO_BREAK}{unit} (", _amount(size, LENGTH), ")"


def _force(problem: Problem, load: Force, places: Sequence[str]) -> tuple[Part, ...]:
    live = _case_label(problem, load)
    match load:
        case NodeLoad() | PointLoad():
            return _concentrated(problem, load, places, live)
        case SpreadLoad():
            return _spread(problem, load, places, live)
        case PolynomialLoad():
            return _curved(problem, load, places, live)
        case _:
            assert_never(load)


def _concentrated(problem: Problem, load: NodeLoad | PointLoad, places: Sequence[str], live: str) -> tuple[Part, ...]:
    way = _way(problem, load.direction, load.couple) + live
    size: tuple[Part, ...] = (_amount(load.size, MOMENT if load.couple else FORCE), way)
    if load.couple:
        size = ("a couple of ", *size)
    if isinstance(load, NodeLoad):
        return (*size, f" {agreeing(places, 'at', 'at each of')} {joints_in_words(places)}")
    member = problem.members[load.member]
    if problem.curve:
        return (*size, " at ", *_x_is(problem, load, load.at))
    if load.at * 2 == member.length:
        return (*size, f" at the middle of {members_in_words(problem, [member.name])}")
    return (
        *size,
        f" on {members_in_words(problem, [member.name])} at ",
        _amount(load.at, LENGTH),
        f" from {joints_in_words([member.start])}",
    )


def _x_is(problem: Problem, load: PointLoad | Distributed, position: Value) -> tuple[Part, ...]:
    """On an arch or a cable, a load is placed by the structure's own x."""
    start = problem.nodes[problem.members[load.member].start]
    return Letter("x"), " = ", _amount(start.x + position, LENGTH)


def _spread(problem: Problem, load: SpreadLoad, members: Sequence[str], live: str) -> tuple[Part, ...]:
    first, last = (_amount(size, INTENSITY) for size in load.sizes)
    sizes: tuple[Part, ...] = (first,) if first.value == last.value else ("a load varying from ", first, " to ", last)
    return (*sizes, *_extent(problem, load, members, live))


def _curved(problem: Problem, load: PolynomialLoad, members: Sequence[str], live: str) -> tuple[Part, ...]:
    assert load.abscissa
    extent = _extent(problem, load, members, live)
    return "a load of ", *formula_of(problem, load), *extent, " (with ", *origin_of(load.abscissa), ")"


def _extent(problem: Problem, load: Distributed, members: Sequence[str], live: str) -> tuple[Part, ...]:
    """Its direction, and the length over which it acts."""
    if problem.curve:
        way = f"{_way(problem, load.direction)}{live}"
        if _covers_its_member(problem, load):
            return (f"{way} over the whole span",)
        return f"{way} from ", *_x_is(problem, load, load.start), " to ", *_x_is(problem, load, load.stop)
    projected = "the projected length of " if load.projection != 1 else ""
    where = members_in_words(problem, members)
    if len(members) == len(problem.members) > 1:
        where = "its whole length" if problem.kind == "beam" and not projected else "every member"
    whole = f"{_way(problem, load.direction)}{live} over {projected}{where}"
    member = problem.members[load.member]
    if _covers_its_member(problem, load):
        return (whole,)
    if load.start == ZERO:
        return whole, " for ", _amount(load.stop, LENGTH), f" from {member.start}"
    return whole, " between ", _amount(load.start, LENGTH), " and ", _amount(load.stop, LENGTH), f" from {member.start}"


def _imposed(problem: Problem, load: Imposed, places: Sequence[str]) -> Iterator[Part]:
    """The sentence for a support's movement, a lack of fit or a change of temperature."""
    if isinstance(load, Movement):
        yield from _movement(problem, load)
    elif isinstance(load, Misfit):
        yield from _misfit(problem, load)
    elif isinstance(load, Temperature):
        yield from _temperature(problem, load, places)
    else:
        assert_never(load)


def _movement(problem: Problem, load: Movement) -> tuple[Part, ...]:
    way = _way(problem, load.direction, load.rotation)
    ending = f"{way}{_case_label(problem, load)}. "
    if load.rotation:
        return f"Support {load.node} turns by ", _amount(load.size, ANGLE), ending
    verb = "moves" if way else "settles"
    return f"Support {load.node} {verb} by ", *_small_length(problem, load.size), ending


def _misfit(problem: Problem, load: Misfit) -> tuple[Part, ...]:
    opening, case = f"{members_in_words(problem, [load.member], opening=True)} was made ", _case_label(problem, load)
    if problem.number(load.size) < 0:
        return opening, *_small_length(problem, -load.size), f" too short{case}. "
    return opening, *_small_length(problem, load.size), f" too long{case}. "


def _temperature(problem: Problem, load: Temperature, places: Sequence[str]) -> Iterator[Part]:
    members = "every member" if len(places) == len(problem.members) > 2 else members_in_words(problem, places)
    members = f"the {problem.kind}" if problem.curve else members
    yield from (f"The temperature of {members} ", *_warming(problem, load))
    named = ("an expansion of ",) if load.alpha.letters else (Letter("α"), " = ")
    yield from (", with ", *named, load.alpha, f" per degree{_case_label(problem, load)}. ")


def _warming(problem: Problem, load: Temperature) -> tuple[Part, ...]:
    if load.depth and load.top != load.bottom:
        depth = _amount(load.depth, LENGTH)
        return "changes by ", load.top, "° at the top and ", load.bottom, "° at the bottom, over a depth of ", depth
    if problem.number(load.top) < 0:
        return "falls by ", -load.top, "°"
    return "rises by ", load.top, "°"
